"""Charging something besides the heat, and the list of what waits for a statement."""

from decimal import Decimal
from enum import StrEnum

from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.core.problems import Refused
from fjvdesk.letters.model.document import Document
from fjvdesk.office.aconto import one_off, stranded
from fjvdesk.office.aconto.one_off import OneOffItem, Waiting
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.sending.step import send_out
from fjvdesk.ui.widgets.basics import confirm
from fjvdesk.ui.widgets.dialogs import ListDialog, row_button
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, FlagEditor, NumberEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.preview import preview
from fjvdesk.ui.widgets.rows_editor import Cell, RowsEditor
from fjvdesk.ui.widgets.table import Column, Table


class _Billed(StrEnum):
    """Where a one-off charge is billed."""

    STATEMENT = "statement"
    INVOICE = "invoice"


_WHEN = {_Billed.STATEMENT: "På opgørelsen, der dækker datoen", _Billed.INVOICE: "På en faktura nu"}


def charge(desk: Desk, installation_id: int) -> None:
    """Asks for fees or work to charge a customer, on their statement or on an invoice now."""

    def outcome(values: Values) -> str:
        amount = desk.read(one_off.priced, _items(values), values["day"]).total
        return _what_happens(amount, values["when"])

    def submit(values: Values) -> Document | Bill:
        arguments = installation_id, values["customer"], _items(values), values["day"]
        if values["when"] is _Billed.INVOICE:
            return desk.run(one_off.invoice_now, *arguments)
        return desk.run(one_off.put_on_statement, *arguments)

    def done(result: Document | Bill) -> None:
        if isinstance(result, Document):
            preview(desk, result)
        else:
            desk.say(f"{danish.kroner(result.total)} er lagt på opgørelsen.")

    form = _charge_form(desk, installation_id)
    FormDialog(desk.window, "Engangsbeløb", form, submit, verb="Opkræv", outcome=outcome, then=done, width=860).open()


def _charge_form(desk: Desk, installation_id: int) -> Form:
    payers = desk.read(one_off.payer_choices, installation_id)
    fees = {"": "Egen linje", **desk.read(one_off.fee_choices)}

    def fee_editor() -> ChoiceEditor:
        editor = ChoiceEditor(fees)
        editor.box.view().setMinimumWidth(editor.box.view().sizeHintForColumn(0) + 30)
        return editor

    cells = [
        Cell("fee", "Gebyr eller arbejde", fee_editor, stretch=3),
        Cell("text", "Tekst", TextEditor, stretch=2),
        Cell("quantity", "Antal", lambda: NumberEditor(placeholder="1")),
        Cell("price", "Pris uden moms", lambda: NumberEditor(negative=True)),
        Cell("vat_free", "Momsfri", lambda: FlagEditor("")),
    ]
    hint = "Prisen skrives kun ved egne linjer og ved det, der betales efter regning."
    return Form(
        [
            Field("customer", "Kunde", ChoiceEditor(payers)),
            Field("day", "Udført den", DayEditor(), required=True),
            Field("items", "", RowsEditor(cells, "Tilføj linje", least=1), hint=hint, wide=True),
            Field("when", "Opkræves", ChoiceEditor(_WHEN)),
        ],
        {"day": desk.today},
    )


def _items(values: Values) -> list[OneOffItem]:
    return [OneOffItem(**cells) for cells in values["items"]]


def _what_happens(amount: Decimal, billed: _Billed) -> str:
    if billed is _Billed.STATEMENT:
        return f"Lægger {danish.kroner(amount)} inkl. moms på opgørelsen. Det kan fjernes, til den er udstedt."
    if amount < 0:
        return f"Udsteder en kreditnota på {danish.kroner(-amount)} inkl. moms."
    if not amount:
        return "Linjerne giver 0 kr., så der er intet at fakturere."
    return f"Udsteder en faktura på {danish.kroner(amount)} inkl. moms. Den kan kun fortrydes med en kreditnota."


def show_waiting(desk: Desk, installation_id: int | None = None) -> None:
    """Lists the one-off charges that wait for a statement, at one installation or at all."""

    def remove(waiting: Waiting) -> None:
        text = f"Fjern »{waiting.line.text}« på {danish.kroner(waiting.line.amount)} fra opgørelsen til {waiting.name}?"
        confirm(desk.window, text, "Fjern", lambda: desk.run(one_off.remove, waiting.id))

    def bill_now(waiting: Waiting) -> None:
        kind = "kreditnota" if waiting.line.amount < 0 else "faktura"
        text = f"Udsted en {kind} på »{waiting.line.text}« til {waiting.name} i stedet for at vente på en opgørelse?"
        confirm(desk.window, text, "Udsted", lambda: preview(desk, *desk.run(stranded.bill_charge, waiting.id)))

    def pass_on(waiting: Waiting) -> None:
        text = (
            f"Flyt »{waiting.line.text}« fra {waiting.name} til den, der hæfter for varmen {danish.day(waiting.day)}?"
        )
        confirm(desk.window, text, "Flyt", lambda: desk.run(stranded.pass_to_payer, waiting.id))

    columns: list[Column[Waiting]] = [
        Column("Dato", lambda waiting: waiting.day),
        Column("Adresse", lambda waiting: waiting.site.street),
        Column("Kunde", lambda waiting: waiting.name),
        Column("Tekst", lambda waiting: waiting.line.text, stretch=True),
        Column("Beregning", lambda waiting: waiting.line.working + ("" if waiting.line.vat else ", momsfri")),
        Column("Uden moms, kr.", lambda waiting: waiting.line.amount, 2),
        Column("Venter på", lambda waiting: "Ingen opgørelse" if waiting.stranded else "Næste opgørelse"),
    ]
    empty = "Intet venter på en opgørelse. Tilføj noget på en ejendom med Mere › Rater og opgørelser › Engangsbeløb."
    table = Table("Ventende beløb", columns, empty=empty, key=lambda waiting: waiting.id)
    table.model.tone = lambda waiting: "bad" if waiting.stranded else None
    buttons = [
        row_button(table, "&Udsted nu …", bill_now),
        row_button(table, "Flyt til &betaleren …", pass_on, lambda waiting: waiting.stranded),
        row_button(table, "&Fjern …", remove),
    ]
    ListDialog(
        desk, table.name, table, lambda: desk.read(one_off.waiting, installation_id), buttons, size=(1000, 400)
    ).open()


def give_back_a_conto(desk: Desk) -> None:
    """Asks before crediting the a conto that no statement will take in."""
    if not (lapsed := desk.read(stranded.a_conto_without_days)):
        raise Refused("Al opkrævet aconto kommer på en opgørelse. Der er intet at give tilbage.")
    amount = danish.kroner(total(rate.instalment.net + rate.instalment.vat for rate in lapsed))
    text = (
        f"Der er opkrævet {amount} aconto hos kunder, som ikke har dage i det pågældende varmeår. Giv beløbet tilbage "
        f"med {danish.count(len(lapsed), 'kreditnota', 'kreditnotaer')}? Er en flyttedato forkert, så ret den i stedet."
    )
    confirm(desk.window, text, "Giv tilbage", lambda: send_out(desk, desk.run(stranded.give_back_all)))
