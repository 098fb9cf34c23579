"""Betalingsservice: looking a due date's collections over, and writing them."""

from datetime import date

from fjvdesk.core import danish
from fjvdesk.office.ledger.bookkeeping import Bookkeeping
from fjvdesk.office.payments import answers, collecting, sending
from fjvdesk.office.payments.collecting import CollectionDraft, DeliveryDraft
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.preferences import save_settings
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page, PanesPage
from fjvdesk.ui.payments.deliveries import DELIVERY_FILES, read_delivery
from fjvdesk.ui.payments.settings import agreement_field
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, column, confirm, label, row, tell
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.widgets.form import Form, FormDialog, Values
from fjvdesk.ui.widgets.table import Column, Table

_COLUMNS: list[Column[CollectionDraft]] = [
    Column("Kundenr.", lambda collection: collection.number),
    Column("Navn", lambda collection: collection.name),
    Column("Beløb", lambda collection: collection.amount, 2),
    Column("Hvordan", lambda collection: collection.how),
    Column("Består af", lambda collection: collection.parts, stretch=True),
]


class BetalingsservicePage(PanesPage):
    host = "betalingsservice"

    def go(self, place: Place) -> None:
        """Opens the place's pane. The id is a due date's ordinal; with no id, the waiting list if anything is on it."""
        if inner := place.pane.partition("/")[2]:
            self.panes.open(inner).go(place)
            return
        waits = place.id is None and self.desk.read(answers.waiting)
        self.panes.open("waiting" if waits else "collect").go(place)


class CollectPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.plan: DeliveryDraft | None = None
        self.due = ChoiceEditor({})
        self.deadline = label(role="muted")
        self.due.box.setAccessibleName("Forfald")
        self.due.box.setMinimumContentsLength(10)
        self.due.changed.connect(self.invalidate)
        self.summary = label(role="strong")
        self.warnings = label(role="warning")
        empty = "Der er intet at opkræve den dag. Udsted først raten og opgørelserne under Afregning."
        self.table = Table("Opkrævninger", _COLUMNS, empty=empty)
        self.table.model.tone = lambda collection: "muted" if collection.left_out else None
        self.table.on_activate(lambda collection: desk.go(Place("payments", collection.customer_id, "accounts")))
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
        plan = None
        if due:
            plan = self.desk.work(
                "Samler opkrævninger", lambda office: office.read(collecting.plan, due), changes=False
            )
        self.plan = plan
        self.table.set_rows([*plan.collected, *plan.left_out] if plan else [])
        all_written = bool(plan and plan.earlier and not plan.collected)
        if all_written:
            self.table.view.empty = "Alt til den dag er skrevet. Følg svarene under Leverancer."
        else:
            self.table.view.empty = self.table.empty
        self.deadline.setText(f"{collecting.deadline_text(self.desk.today, due)}." if due and not all_written else "")
        self.summary.setText(_summary(plan) if plan else "")
        self.warnings.setText("\n".join(plan.warnings) if plan else "")
        self.warnings.setVisible(bool(self.warnings.text()))
        for action in (self.write, self.test):
            action.setEnabled(bool(plan and plan.collected))

    def go(self, place: Place) -> None:
        if place.id:
            self.due.set_value(date.fromordinal(place.id))

    def _choose(self, due: date | None) -> None:
        """Selects a due date without refreshing the page."""
        self.due.blockSignals(True)
        self.due.set_value(due)
        self.due.blockSignals(False)

    def _ask(self) -> None:
        if self.plan and self.plan.needs_agreement:
            self._ask_for_agreement()
        elif self.plan:
            once = "Hver kunde kan kun opkræves én gang til den dag, så rater og opgørelser skal være udstedt."
            confirm(self, "\n\n".join([f"Skriv {self.plan}?", once, *self.plan.warnings]), "Skriv filen", self._write)

    def _ask_for_agreement(self) -> None:
        """Asks once whether Betalingsservice sends slips, and goes on with the collections that the answer leaves."""

        def save(values: Values) -> None:
            settings = self.desk.read(Books.settings, Bookkeeping).changed(**values)
            settings = settings.changed(collect_from_all=settings.promises_slips)
            self.desk.run(save_settings, {"Bogføring": settings})

        def go_on(_: object) -> None:
            self.refresh()
            if self.plan and self.plan.collected:
                self._ask()
            else:
                tell(self, "Ingen af kunderne er tilmeldt, så der er ingen fil at skrive. Se, hvorfor, i listen.")

        intro = "Nogle af kunderne er ikke tilmeldt. Kun med aftalen Total sender Betalingsservice dem et kort."
        form = Form([agreement_field(required=True)])
        FormDialog(self, "Aftalen med Betalingsservice", form, save, verb="Fortsæt", intro=intro, then=go_on).open()

    def _write(self, *, test: bool = False) -> None:
        due = self.due.value()
        prefix = "Test " if test else ""
        name = f"{prefix}0601 {due.isoformat()}.txt"
        if not (path := files.ask_save(self, "Gem filen til Betalingsservice", name, DELIVERY_FILES)):
            return
        if test:  # a test file records nothing, so it only reads the books
            plan = self.desk.work(
                "Skriver filen", lambda office: office.read(sending.write_delivery, due, path, test=True)
            )
            advice = "Filen er mærket som test og tæller ikke som opkrævet. Bed Betalingsservice kontrollere den."
        else:
            plan = self.desk.work(
                "Skriver filen", lambda office: office.run(sending.write_delivery, due, path, test=False)
            )
            advice = "Send den til Betalingsservice, helst dagen før fristen. Programmet sender ikke selv noget."
        tell(self, f"{plan} er gemt i {path.name}.\n\n{advice}", "Filen er skrevet")


def _summary(plan: DeliveryDraft) -> str:
    sentences = []
    if plan.collected:
        sentences.append(f"{plan}.")
    sentences += plan.remarks
    return " ".join(sentences)
