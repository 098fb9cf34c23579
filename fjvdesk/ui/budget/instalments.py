"""Aconto under Afregning: the year's runs, and billing the next one."""

from datetime import date

from fjvdesk.billing.aconto.instalments import RateKind
from fjvdesk.core import danish
from fjvdesk.office.aconto import runs
from fjvdesk.office.aconto.runs import Run
from fjvdesk.office.aconto.todo import is_due
from fjvdesk.office.budget import missed
from fjvdesk.office.session.todo import Place
from fjvdesk.office.supply import parties
from fjvdesk.ui.budget.billing import BillingDialog
from fjvdesk.ui.budget.one_off import show_waiting
from fjvdesk.ui.budget.settings import edit_degree_days
from fjvdesk.ui.budget.year_page import YearPage
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.icons import Mark
from fjvdesk.ui.widgets.basics import button, column, confirm, label, row, set_role
from fjvdesk.ui.widgets.preview import preview
from fjvdesk.ui.widgets.table import Column, Table

_DEADLINE: Column[Run] = Column("Frist, Betalingsservice", lambda run: run.deadline)


class InstalmentsPage(YearPage):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        columns: list[Column[Run]] = [
            Column("Opkrævning", lambda run: run.name),
            Column("Dato", lambda run: run.day),
            _DEADLINE,
            Column("Regninger udstedt", lambda run: run.billed, 0),
            Column("Beløb, kr.", lambda run: run.amount, 2),
            Column("Ikke udstedt", lambda run: run.waiting, 0),
            Column("Status", self._status, stretch=True),
        ]
        empty = "Ingen rater i dette år. De kommer af sig selv, når der er et takstblad for året og kunder at opkræve."
        self.table = Table("Opkrævninger", columns, empty=empty, key=lambda run: (run.year, run.kind, run.number))
        self._columns = columns
        self.table.model.bold = self._is_due
        self.table.model.mark = self._mark
        self.table.selection_changed.connect(self._show_next_step)
        self.table.on_activate(lambda run: self._bill() if run.waiting else self._print())
        self.bill = button("&Gennemse og udsted …", self._bill, primary=True)
        self.letters = button("&Udskriv …", self._print)
        self.next_step = label(role="muted")
        more = (
            button("&Ventende beløb …", lambda: show_waiting(desk)),
            button("Gra&ddage …", lambda: edit_degree_days(desk)),
        )
        self.missed = label(role="warning")
        self.spread = button("&Fordel på de kommende rater …", self._spread)
        self.bring_back = button("F&ortryd fordelingen …", self._bring_back)
        passed = row(self.missed, self.spread, self.bring_back)
        passed.setStretch(0, 1)
        top = row(*self.year_row, self.bill, self.letters, None, *more)
        self.setLayout(column(top, passed, self.table, self.next_step))
        self._spread_on: date | None = None

    def show_year(self, year: int) -> None:
        year_runs = self.desk.work("Henter raterne", lambda office: office.read(runs.runs, year), changes=False)
        self._show_deadlines(self.desk.read(parties.uses_betalingsservice))
        self.table.set_rows(year_runs)
        passed = [run for run in year_runs if self._was_missed(run)]
        if year_runs and self.table.current is None:
            first = passed[0] if passed else min(year_runs, key=self._urgency)
            self.table.select((year, first.kind, first.number))
        has_coming = any(run.waiting and run.day >= self.desk.today for run in year_runs)
        self._show_missed(year, passed, has_coming)
        self._show_next_step()

    def _show_deadlines(self, wanted: bool) -> None:
        columns = [listed for listed in self._columns if wanted or listed is not _DEADLINE]
        if len(columns) != len(self.table.model.columns):
            self.table.set_columns(columns)

    def _urgency(self, run: Run) -> tuple[bool, bool, bool]:
        """Sorts the runs that are due first, then those with bills left to issue, and coming before past."""
        return not self._is_due(run), not run.waiting, run.day < self.desk.today

    def _was_missed(self, run: Run) -> bool:
        """Whether the run's date has passed with no bill issued at all."""
        return run.kind != RateKind.USE and not run.billed and bool(run.waiting) and run.day < self.desk.today

    def _show_missed(self, year: int, passed: list[Run], has_coming: bool) -> None:
        self._spread_on = None if passed else self.desk.read(missed.last_spread, year)
        text = ""
        if passed:
            names = danish.listing([danish.in_sentence(run.name) for run in passed])
            text = (
                f"Datoen er passeret for {names}. Opkræv nu, eller lad årsopgørelsen tage beløbet. "
                "Har det gamle system opkrævet det, så indlæs det som »Aconto opkrævet«."
            )
        elif self._spread_on:
            text = f"Passerede rater blev fordelt på de kommende {danish.day(self._spread_on)}."
        self.missed.setText(text)
        set_role(self.missed, "warning" if passed else "muted")
        self.missed.setVisible(bool(text))
        self.spread.setVisible(bool(passed) and has_coming)
        self.bring_back.setVisible(self._spread_on is not None)

    def _spread(self) -> None:
        year = self.year.value()

        def spread() -> None:
            self.desk.work("Fordeler raterne", lambda office: office.run(missed.spread_over_coming, year))

        text = "De passerede rater bliver ikke opkrævet. Beløbet lægges i stedet på årets kommende rater."
        confirm(self, text, "Fordel", spread)

    def _bring_back(self) -> None:
        if day := self._spread_on:
            text = "De passerede rater kan så opkræves igen, og de kommende bliver tilsvarende mindre."
            confirm(self, text, "Fortryd", lambda: self.desk.run(missed.bring_back, self.year.value(), day))

    def _is_due(self, run: Run) -> bool:
        return bool(run.waiting) and is_due(run, self.desk.today)

    def _status(self, run: Run) -> str:
        if not run.waiting:
            return "Opkrævet"
        if self._is_due(run):
            return "Skal opkræves nu"
        return "Planlagt" if run.day >= self.desk.today else "Ikke opkrævet"

    def _mark(self, run: Run) -> Mark:
        if not run.waiting:
            return Mark.DONE
        is_planned = run.day >= self.desk.today and not self._is_due(run)
        return Mark.WAITING if is_planned else Mark.WARNING

    def _show_next_step(self) -> None:
        run = self.table.current
        self.bill.setEnabled(bool(run and run.waiting))
        self.letters.setEnabled(bool(run and run.billed))
        text = ""
        if run and run.billed and run.deadline and self.desk.today <= run.day:
            text = f"Send opkrævningen under Betalinger senest {danish.day(run.deadline)}."
        elif run and run.billed and not run.has_betalingsservice and self.desk.today <= run.day:
            text = "Regninger, der ikke er sendt endnu, står under Kørsler › Udbakke."
        elif run and run.waiting:
            text = "Intet bliver bogført, før du har set regningerne og valgt at udstede dem."
        self.next_step.setText(text)

    def _bill(self) -> None:
        if run := self.table.current:
            BillingDialog(self.desk, run).open()

    def _print(self) -> None:
        if run := self.table.current:
            letters = self.desk.work(
                "Henter brevene", lambda office: office.read(runs.issued_letters, run), changes=False
            )
            preview(self.desk, *letters)


def open_instalments(desk: Desk) -> None:
    desk.go(Place("yearend", pane="instalments"))
