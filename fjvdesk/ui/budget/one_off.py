"""Charging something besides the heat, and the list of what waits for a statement."""

from typing import Any

from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.core.problems import Refused
from fjvdesk.letters.model.document import Document
from fjvdesk.office.aconto import one_off, stranded
from fjvdesk.office.aconto.one_off import OneOffItem, Waiting
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import confirm
from fjvdesk.ui.widgets.dialogs import ListDialog, row_button
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, FlagEditor, NumberEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.preview import preview
from fjvdesk.ui.widgets.rows_editor import Cell, RowsEditor
from fjvdesk.ui.widgets.table import Column, Table

_WHEN = {"statement": "På opgørelsen, der dækker datoen", "invoice": "På en faktura nu"}


def charge(desk: Desk, installation_id: int) -> None:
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
    form = Form(
        [
            Field("customer", "Kunde", ChoiceEditor(payers)),
            Field("day", "Udført den", DayEditor(), required=True),
            Field("items", "", RowsEditor(cells, "Tilføj linje", least=1), hint=hint, wide=True),
            Field("when", "Opkræves", ChoiceEditor(_WHEN)),
        ],
        {"day": desk.today},
    )

    def items(values: Values) -> list[OneOffItem]:
        return [OneOffItem(**each) for each in values["items"]]

    def outcome(values: Values) -> str:
        amount = desk.read(one_off.priced, items(values), values["day"]).total
        whole = danish.kroner(amount)
        if values["when"] == "invoice" and amount < 0:
            return f"Udsteder en kreditnota på {danish.kroner(-amount)} inkl. moms."
        if values["when"] == "invoice" and not amount:
            return "Linjerne giver 0 kr., så der er intet at fakturere."
        if values["when"] == "invoice":
            return f"Udsteder en faktura på {whole} inkl. moms. Den kan kun fortrydes med en kreditnota."
        return f"Lægger {whole} inkl. moms på opgørelsen. Det kan fjernes, til den er udstedt."

    def submit(values: Values) -> Any:
        arguments = installation_id, values["customer"], items(values), values["day"]
        if values["when"] == "invoice":
            return desk.run(one_off.invoice_now, *arguments)
        return desk.run(one_off.put_on_statement, *arguments)

    def done(result: Document | Bill) -> None:
        if isinstance(result, Document):
            preview(desk, result)
        else:
            desk.say(f"{danish.kroner(result.total)} er lagt på opgørelsen.")

    FormDialog(desk.window, "Engangsbeløb", form, submit, verb="Opkræv", outcome=outcome, then=done, width=860).open()


def show_waiting(desk: Desk, installation_id: int | None = None) -> None:
    def remove(chosen: Waiting) -> None:
        text = f"Fjern »{chosen.line.text}« på {danish.kroner(chosen.line.amount)} fra opgørelsen til {chosen.name}?"
        confirm(desk.window, text, "Fjern", lambda: desk.run(one_off.remove, chosen.id))

    def bill_now(chosen: Waiting) -> None:
        kind = "kreditnota" if chosen.line.amount < 0 else "faktura"
        text = f"Udsted en {kind} på »{chosen.line.text}« til {chosen.name} i stedet for at vente på en opgørelse?"
        confirm(desk.window, text, "Udsted", lambda: preview(desk, *desk.run(stranded.bill_charge, chosen.id)))

    def pass_on(chosen: Waiting) -> None:
        text = f"Flyt »{chosen.line.text}« fra {chosen.name} til den, der hæfter for varmen {danish.day(chosen.day)}?"
        confirm(desk.window, text, "Flyt", lambda: desk.run(stranded.pass_to_payer, chosen.id))

    columns: list[Column[Waiting]] = [
        Column("Dato", lambda each: each.day),
        Column("Adresse", lambda each: each.site.street),
        Column("Kunde", lambda each: each.name),
        Column("Tekst", lambda each: each.line.text, stretch=True),
        Column("Beregning", lambda each: each.line.working + ("" if each.line.vat else ", momsfri")),
        Column("Uden moms, kr.", lambda each: each.line.amount, 2),
        Column("Venter på", lambda each: "Ingen opgørelse" if each.stranded else "Næste opgørelse"),
    ]
    empty = "Intet venter på en opgørelse. Vælg »Engangsbeløb« under »Mere« på en ejendom for at tilføje noget."
    table = Table("Ventende beløb", columns, empty=empty, key=lambda each: each.id)
    table.model.tone = lambda each: "bad" if each.stranded else None
    buttons = [
        row_button(table, "&Udsted nu …", bill_now),
        row_button(table, "Flyt til &betaleren …", pass_on, lambda each: each.stranded),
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
    confirm(desk.window, text, "Giv tilbage", lambda: preview(desk, *desk.run(stranded.give_back_all)))
