"""Betalingsservice: looking a due date's collections over, and writing them."""

from datetime import date

from fjvdesk.core import danish
from fjvdesk.office.payments import answers, collecting, sending
from fjvdesk.office.payments.collecting import CollectionDraft, DeliveryDraft
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page, PanesPage
from fjvdesk.ui.payments.deliveries import DELIVERY_FILES, read_delivery
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, column, confirm, label, row, tell
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.widgets.table import Column, Table

_COLUMNS: list[Column[CollectionDraft]] = [
    Column("Kundenr.", lambda each: each.number),
    Column("Navn", lambda each: each.name),
    Column("Beløb", lambda each: each.amount, 2),
    Column("Hvordan", lambda each: each.how),
    Column("Består af", lambda each: each.parts, stretch=True),
]


class BetalingsservicePage(PanesPage):
    host = "betalingsservice"

    def go(self, place: Place) -> None:
        """The id is a due date's ordinal. Without one, whatever waits comes first."""
        if inner := place.pane.partition("/")[2]:
            self.panes.open(inner).go(place)
            return
        waits = place.id is None and self.desk.read(answers.waiting)
        self.panes.open("waiting" if waits else "collect").go(place)


class CollectPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.plan: DeliveryDraft | None = None
        self.due, self.deadline = ChoiceEditor({}), label(role="muted")
        self.due.box.setAccessibleName("Forfald")
        self.due.box.setMinimumContentsLength(10)
        self.due.changed.connect(self.invalidate)
        self.summary, self.warnings = label(role="strong"), label(role="warning")
        empty = "Der er intet at opkræve den dag. Udsted først raten og opgørelserne under Afregning."
        self.table = Table("Opkrævninger", _COLUMNS, empty=empty)
        self.table.model.tone = lambda each: "muted" if each.left_out else None
        self.table.on_activate(lambda each: desk.go(Place("payments", each.customer_id, "accounts")))
        self.write = button("&Skriv filen …", self._ask, primary=True)
        self.test = button("&Testfil …", lambda: self._write(test=True))
        answer = button("&Indlæs svar …", lambda: read_delivery(desk))
        top = row(label("Forfald", wrap=False), self.due, self.write, self.test, answer, self.deadline)
        top.setStretch(5, 1)
        self.setLayout(column(top, self.table, self.warnings, self.summary))

    def refresh(self) -> None:
        first_time = not self.due.keys
        self.due.set_choices({day: danish.day(day) for day in self.desk.read(collecting.due_dates)})
        if first_time:
            self._choose(self.desk.read(collecting.next_due))
        due = self.due.value()
        plan = self.plan = due and self.desk.work(
            "Samler opkrævninger", lambda at: at.read(collecting.plan, due), changes=False
        )
        self.table.set_rows([*plan.collected, *plan.left_out] if plan else [])
        done = bool(plan and plan.earlier and not plan.collected)
        self.table.view.empty = (
            "Alt til den dag er skrevet. Følg svarene under Leverancer." if done else self.table.empty
        )
        self.deadline.setText(f"{collecting.deadline_text(self.desk.today, due)}." if due and not done else "")
        self.summary.setText(" ".join([*[f"{plan}."] * bool(plan.collected), *plan.remarks]) if plan else "")
        self.warnings.setText("\n".join(plan.warnings) if plan else "")
        self.warnings.setVisible(bool(self.warnings.text()))
        for each in (self.write, self.test):
            each.setEnabled(bool(plan and plan.collected))

    def go(self, place: Place) -> None:
        if place.id:
            self.due.set_value(date.fromordinal(place.id))

    def _choose(self, due: date | None) -> None:
        self.due.blockSignals(True)
        self.due.set_value(due)
        self.due.blockSignals(False)

    def _ask(self) -> None:
        if self.plan:
            once = "Hver kunde kan kun opkræves én gang til den dag, så rater og opgørelser skal være udstedt."
            confirm(self, "\n\n".join([f"Skriv {self.plan}?", once, *self.plan.warnings]), "Skriv filen", self._write)

    def _write(self, *, test: bool = False) -> None:
        due = self.due.value()
        name = f"{'Test ' * test}0601 {due.isoformat()}.txt"
        if not (path := files.ask_save(self, "Gem filen til Betalingsservice", name, DELIVERY_FILES)):
            return
        plan = self.desk.work(
            "Skriver filen", lambda at: (at.read if test else at.run)(sending.write_delivery, due, path, test=test)
        )
        then = (
            "Filen er mærket som test og tæller ikke som opkrævet. Bed Betalingsservice kontrollere den."
            if test
            else "Send den til Betalingsservice, helst dagen før fristen. Programmet sender ikke selv noget."
        )
        tell(self, f"{plan} er gemt i {path.name}.\n\n{then}", "Filen er skrevet")
