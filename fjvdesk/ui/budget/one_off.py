"""Charging something besides the heat, and the list of what waits for a statement."""

from typing import Any

from fjvdesk.billing.lines import Bill
from fjvdesk.core import danish
from fjvdesk.letters.document import Document
from fjvdesk.office.budget import one_off
from fjvdesk.office.budget.one_off import Item, Waiting
from fjvdesk.ui.budget.dialog import ListDialog
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import button, confirm
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, FlagEditor, NumberEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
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

    def items(values: Values) -> list[Item]:
        return [Item(**each) for each in values["items"]]

    def outcome(values: Values) -> str:
        whole = danish.kroner(desk.read(one_off.priced, items(values), values["day"]).total)
        if values["when"] == "invoice":
            return f"Udsteder en faktura på {whole} inkl. moms. Den kan kun fortrydes med en kreditnota."
        return f"Lægger {whole} inkl. moms på opgørelsen. Det kan fjernes, til den er udstedt."

    def submit(values: Values) -> Any:
        arguments = installation_id, values["customer"], items(values), values["day"]
        if values["when"] == "invoice":
            return desk.run(one_off.invoice_now, *arguments)
        return desk.run(one_off.put_on_statement, *arguments)

    def done(result: Document | Bill) -> None:
        from fjvdesk.ui.widgets.preview import preview

        if isinstance(result, Document):
            preview(desk, result)
        else:
            desk.say(f"{danish.kroner(result.total)} er lagt på opgørelsen.")

    FormDialog(desk.window, "Engangsbeløb", form, submit, verb="Opkræv", outcome=outcome, then=done, width=860).open()


class WaitingDialog(ListDialog):
    def __init__(self, desk: Desk, installation_id: int | None) -> None:
        super().__init__(desk, "Ventende beløb")
        self.installation_id = installation_id
        columns: list[Column[Waiting]] = [
            Column("Dato", lambda each: each.day),
            Column("Adresse", lambda each: each.site.street),
            Column("Kunde", lambda each: each.name),
            Column("Tekst", lambda each: each.line.text, stretch=True),
            Column("Beregning", lambda each: each.line.working + ("" if each.line.vat else ", momsfri")),
            Column("Uden moms, kr.", lambda each: each.line.amount, 2),
        ]
        empty = "Intet venter på en opgørelse. Vælg »Engangsbeløb« under »Mere« på en ejendom for at tilføje noget."
        self.table = Table("Ventende beløb", columns, empty=empty, key=lambda each: each.id)
        self.remove = button("&Fjern", self._remove)
        self.table.selection_changed.connect(lambda: self.remove.setEnabled(self.table.current is not None))
        self.arrange([self.table], [self.remove, None], 900, 400)
        self._load()

    def _load(self) -> None:
        self.table.set_rows(self.desk.read(one_off.waiting, self.installation_id))
        self.table.view.selectRow(0)
        self.remove.setEnabled(bool(self.table.rows))

    def _remove(self) -> None:
        if (chosen := self.table.current) is None:
            return

        def remove() -> None:
            self.desk.run(one_off.remove, chosen.id)
            self._load()

        amount = danish.kroner(chosen.line.amount)
        confirm(self, f"Fjern »{chosen.line.text}« på {amount} fra opgørelsen til {chosen.name}?", "Fjern", remove)


def show_waiting(desk: Desk, installation_id: int | None = None) -> None:
    WaitingDialog(desk, installation_id).open()
