"""Bank: the statement's incoming payments, each with a suggestion to confirm."""

from collections.abc import Sequence

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.office.payments import bank, outcomes
from fjvdesk.office.payments.bank import Suggestion
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.payments.dialogs import payer_fields
from fjvdesk.ui.theme import Tone
from fjvdesk.ui.widgets.basics import button, column, confirm, label, row
from fjvdesk.ui.widgets.editors import FlagEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.table import Column, Table

_COLUMNS: list[Column[Suggestion]] = [
    Column("Dato", lambda suggestion: suggestion.line.day),
    Column("Tekst i banken", lambda suggestion: suggestion.line.text, stretch=True),
    Column("Beløb", lambda suggestion: suggestion.line.amount, 2),
    Column("Kunde", lambda suggestion: suggestion.customer),
    Column("Forslag", lambda suggestion: suggestion.why, stretch=True),
]


def _tone(suggestion: Suggestion) -> Tone | None:
    if suggestion.certain:
        return "good"
    return "warning" if suggestion.may_count_twice or suggestion.line.caution else None


class BankPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        empty = (
            "Ingen indbetalinger venter. Hent kontoudtoget (CSV eller camt) eller FI-filen i netbanken, og indlæs det."
        )
        self.table = Table(
            "Indbetalinger", _COLUMNS, empty=empty, key=lambda suggestion: suggestion.line.id, several=True
        )
        self.table.model.tone = _tone
        self.table.on_activate(self._choose)
        self.table.selection_changed.connect(self._enable)
        self.show_handled = FlagEditor("Vis de behandlede")
        self.show_handled.changed.connect(self.invalidate)
        self.certain = button("Godkend de &sikre", lambda: self._confirm(self._certain()))
        self.repeats = button("Afslut gen&tagelserne", lambda: self._confirm(self._plain_repeats()))
        self.detail = label()
        self.take_back = button("Sæt på listen igen", lambda: desk.run(bank.take_back, self._selected_ids()))
        self.on_selected = (
            button("&Godkend de valgte", lambda: self._confirm(self.table.selected)),
            button("&Vælg kunde …", lambda: self._choose(self.table.selected[0])),
            button("&Læg til side", lambda: desk.run(bank.set_aside, self._selected_ids())),
        )
        load = button("&Indlæs kontoudtog …", self._import, primary=True)
        top = row(load, self.certain, *self.on_selected, self.take_back, None, self.show_handled)
        bottom = row(self.detail, self.repeats)
        bottom.setStretch(0, 1)
        self.setLayout(column(top, self.table, bottom))
        self._enable()  # all the buttons at once would widen a small window

    def refresh(self) -> None:
        lines = bank.handled if self.show_handled.value() else bank.suggestions
        self.table.set_rows(self.desk.work("Finder kunderne", lambda office: office.read(lines), changes=False))
        if self.table.rows and not self.table.current:
            self.table.select(self.table.rows[0].line.id)
        self._enable()

    def _enable(self) -> None:
        """Shows the buttons that suit the list: one for the handled lines, and the others for those that wait."""
        shows_handled = self.show_handled.value()
        has_selection = bool(self.table.current)
        for action in (*self.on_selected, self.certain):
            action.setVisible(not shows_handled)
            action.setEnabled(has_selection)
        self.take_back.setVisible(shows_handled)
        self.take_back.setEnabled(has_selection)
        count = len(self._certain())
        self.certain.setEnabled(bool(count))
        self.certain.setText(f"Godkend de &sikre ({danish.number(count)})")
        repeats = len(self._plain_repeats())
        self.repeats.setVisible(bool(repeats))
        self.repeats.setText(f"Afslut gen&tagelserne ({danish.number(repeats)})")
        current = self.table.current
        self.detail.setText(f"{current.line.text}\n{current.why}." if current else "")

    def _plain_repeats(self) -> list[Suggestion]:
        return [suggestion for suggestion in self.table.rows if suggestion.plain_repeat]

    def _certain(self) -> list[Suggestion]:
        return [suggestion for suggestion in self.table.rows if suggestion.certain]

    def _selected_ids(self) -> list[int]:
        return [suggestion.line.id for suggestion in self.table.selected]

    def _import(self) -> None:
        from fjvdesk.ui.importing.start import start_import  # loaded only when a file is read

        start_import(self.desk, kind="payments")

    def _confirm(self, suggestions: Sequence[Suggestion]) -> None:
        if not (text := bank.summary(suggestions)):
            raise Refused("Der er intet forslag at godkende. Vælg selv kunden, eller læg linjen til side.")
        confirm(
            self,
            text,
            "Godkend",
            lambda: self.desk.work("Bogfører", lambda office: office.run(bank.confirm, suggestions)),
        )

    def _choose(self, suggestion: Suggestion) -> None:
        line = suggestion.line
        if self.show_handled.value():
            self.desk.go(Place("payments", line.customer_id, "accounts"))
            return
        if line.amount < 0:
            raise Refused(f"{suggestion.why}.")
        fields = payer_fields(self.desk)
        intro = f"{danish.kroner(line.amount)} kom ind {danish.day(line.day)}: {line.text}"
        if suggestion.may_count_twice or line.caution:
            intro += f"\n\n{suggestion.why}."
        if suggestion.may_count_twice:
            fields.append(Field("separate", "", FlagEditor("Det er en anden indbetaling, som ikke er bogført")))

        def book(values: Values) -> None:
            if suggestion.may_count_twice and not values["separate"]:
                raise Refused("Sæt flueben, hvis du har set i banken, at pengene er kommet to gange.", field="separate")
            self.desk.run(bank.book, line.id, **values)

        FormDialog(
            self,
            "Indbetaling fra banken",
            Form(fields, {"customer_id": suggestion.customer_id, "document": suggestion.document}),
            book,
            verb="Bogfør",
            intro=intro,
            outcome=lambda values: self.desk.read(outcomes.of_payment, values["customer_id"], line.amount, line.day),
        ).open()
