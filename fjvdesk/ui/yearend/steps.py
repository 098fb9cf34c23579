"""Årsafregning: a heating year in five steps, from readings to print."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

from PySide6.QtWidgets import QPushButton, QTabBar, QWidget

from fjvdesk.core import danish
from fjvdesk.core.problems import Problem
from fjvdesk.office.session.todo import Place
from fjvdesk.office.yearend import review
from fjvdesk.office.yearend.review import YearReview
from fjvdesk.office.yearend.rows import StatementRow, StatementState
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.importing.start import start_import
from fjvdesk.ui.page import Page
from fjvdesk.ui.register.estimates import estimate_missing
from fjvdesk.ui.register.missing_readings import enter_missing
from fjvdesk.ui.widgets.basics import button, column, guarded, holding, label, row, scrolling, split
from fjvdesk.ui.widgets.editors import ChoiceEditor, FlagEditor
from fjvdesk.ui.widgets.menu_button import MenuButton, MenuItem
from fjvdesk.ui.yearend import detail, sending
from fjvdesk.ui.yearend.corrections import show_corrections
from fjvdesk.ui.yearend.declaration import edit_declaration
from fjvdesk.ui.yearend.issuing import ask_and_issue
from fjvdesk.ui.yearend.mending import remedy_for_year

READINGS, CHECKS, _, ISSUE, PRINT = range(5)


@dataclass(frozen=True)
class YearEndStep:
    name: str
    count: str
    rows: Sequence[StatementRow]
    advice: str
    empty: str


def steps_of(found: YearReview) -> list[YearEndStep]:
    counts, number = found.counts, danish.number
    ready, issued = found.having(StatementState.SUSPICIOUS, StatementState.READY), found.having(StatementState.ISSUED)
    none = "" if found.rows else "Ingen installationer fik varme i året. Opret eller indlæs dem under Ejendomme."
    waiting = (
        f" {number(counts[StatementState.WAITING])} venter på, at perioden slutter."
        if counts[StatementState.WAITING]
        else ""
    )
    later = " De blokerede kan udstedes senere." if counts[StatementState.BLOCKED] else ""
    estimated = sum(row.estimated for row in ready)
    return [
        YearEndStep(
            "Aflæsninger",
            f"{number(len(found.unread))} mangler" + (f", {number(estimated)} skønnet" if estimated else ""),
            found.unread,
            "Indlæs eller indtast de aflæsninger, der mangler, eller skøn dem.",
            none or f"Ingen aflæsninger mangler.{waiting}",
        ),
        YearEndStep(
            "Kontrol",
            f"{number(counts[StatementState.BLOCKED])} blokeret, "
            f"{number(counts[StatementState.SUSPICIOUS])} at se efter",
            found.having(StatementState.BLOCKED, StatementState.SUSPICIOUS),
            "En blokeret opgørelse kan ikke udstedes, før årsagen er klaret. De øvrige kan udstedes, men se dem efter.",
            none or "Intet er blokeret, og intet ser forkert ud.",
        ),
        YearEndStep(
            "Gennemsyn",
            f"{number(len(ready))} udkast",
            found.having(
                StatementState.BLOCKED, StatementState.SUSPICIOUS, StatementState.READY, StatementState.WAITING
            ),
            f"Vælg en opgørelse for at se dens linjer og brevet. Intet er gemt endnu.{waiting}",
            none or "Alle årets opgørelser er udstedt.",
        ),
        YearEndStep(
            "Udsted",
            f"{number(len(ready))} klar",
            ready,
            f"Opgørelserne i listen lyder på i alt {danish.kroner(review.sums(ready).total)}{later}",
            none or f"Ingen opgørelser er klar til at blive udstedt.{waiting}",
        ),
        YearEndStep(
            "Udskriv",
            f"{number(len(issued))} udstedt",
            issued,
            "Hele listen udskrives, medmindre du markerer flere rækker.",
            none or "Der er ikke udstedt nogen endnu.",
        ),
    ]


class StepsPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.review: YearReview | None = None
        self.steps: list[YearEndStep] = []
        self.year, self.bar, self.advice = ChoiceEditor({}), QTabBar(), label()
        self.year.box.setAccessibleName("Varmeår")
        self.bar.setAccessibleName("Trin")
        self.bar.setExpanding(False)
        self.bar.setDrawBase(False)
        two_lines = 2 * self.fontMetrics().lineSpacing() + 2
        self.bar.setStyleSheet(
            f"QTabBar::tab {{ height: {two_lines}px; padding: 3px 14px; }}"
            "QTabBar::tab:selected { background: palette(base); }"
        )
        for _ in range(PRINT + 1):
            self.bar.addTab("")
        self.day, self.paper = ChoiceEditor({}), FlagEditor("Kun kunder med papirpost")
        self.day.box.setAccessibleName("Udstedt")
        self.day.box.setMinimumContentsLength(16)
        self.issue = button("", self._issue, primary=True)
        self.again = button("Beregn året", self.invalidate, primary=True)
        self.tools = self._tools()
        self.warnings = column()
        self.table, self.detail = detail.statements_table([], several=True), detail.StatementDetail(desk)
        self.detail.follow(self.table)
        both = split((self.table, 11), (self.detail, 10))
        both.setMinimumHeight(300)
        tools = row(self.advice, *self._in_a_row, self.again)
        tools.setStretch(0, 1)
        body = column(tools, self.warnings, both)
        body.setStretch(2, 1)
        head = row(label("Varmeår", wrap=False), self.year, self.bar, self._more())
        head.setStretch(2, 1)
        self.setLayout(column(head, scrolling(holding(body))))
        self.year.changed.connect(self.invalidate)
        for signal in (self.bar.currentChanged, self.day.changed, self.paper.changed):
            signal.connect(guarded(self, self._show_step))

    def refresh(self) -> None:
        first, before = not self.year.keys, self.review
        self.year.set_choices(self.desk.read(review.years))
        if first:
            self._choose_year(self.desk.read(review.year_to_settle))
        year, self.review = self.year.value(), None
        try:
            self.review = self.desk.work(
                "Beregner opgørelser", lambda office: office.read(review.review_year, year), changes=False
            )
        finally:
            self._show_review(start=before is None or before.year != year)

    def go(self, place: Place) -> None:
        if place.id in self.year.keys:
            self.year.set_value(place.id)

    def _choose_year(self, year: int) -> None:
        self.year.blockSignals(True)
        self.year.set_value(year)
        self.year.blockSignals(False)

    def _tools(self) -> list[list[QWidget]]:
        """What each step shows beside its advice."""
        onward = button("&Videre", lambda: self.bar.setCurrentIndex(self.bar.currentIndex() + 1), primary=True)
        load = button("&Indlæs fil …", lambda: start_import(self.desk))
        enter = button("Indtast &eller skøn …", self._enter)
        estimate = button("&Skøn de manglende …", self._estimate)
        drafts = button("Vis &alle udkast", lambda: sending.show_letters(self.desk, self.year.value(), self._chosen()))
        save_each, save_all = (partial(self._save, how) for how in (sending.save_files, sending.save_print_file))
        send = [
            self.day,
            self.paper,
            button("Gem en fil &pr. kunde …", save_each),
            button("&Gem printfil …", save_all),
            button(
                "&Udskriv …", lambda: sending.show_letters(self.desk, self.year.value(), self._chosen()), primary=True
            ),
        ]
        self._needing_rows = [enter, estimate, drafts, self.issue, *send[2:]]
        self._in_a_row = [load, enter, estimate, drafts, onward, self.issue, *send]
        return [[load, enter, estimate, onward], [onward], [drafts, onward], [self.issue], send]

    def _more(self) -> QPushButton:
        desk = self.desk
        items: dict[str, Callable[[], object]] = {
            "Revisors oversigt": lambda: sending.show_summary(desk, self.year.value()),
            "Revisors oversigt som regneark …": lambda: sending.save_summary(self, desk, self.year.value()),
            "Årets brændselsmiks, CO2 og afgifter …": lambda: edit_declaration(desk, self.year.value()),
            "Find opgørelser, der skal rettes …": lambda: show_corrections(desk),
        }
        return MenuButton("&Mere", [MenuItem(text, run) for text, run in items.items()])

    def _show_review(self, *, start: bool) -> None:
        self.steps = steps_of(self.review) if self.review else []
        self.bar.setVisible(bool(self.steps))
        self.bar.blockSignals(True)
        for at, step in enumerate(self.steps):
            self.bar.setTabText(at, f"{at + 1}  {step.name}\n{step.count}")
        if start and self.steps:
            self.bar.setCurrentIndex(next((at for at, step in enumerate(self.steps) if step.rows), READINGS))
        self.bar.blockSignals(False)
        days = sorted(
            {each.issued for each in self.steps[PRINT].rows if each.issued} if self.steps else (), reverse=True
        )
        choices: dict[date | None, str] = {None: "Alle udstedte"}
        if start:
            self.day.set_value(None)
        self.day.set_choices(choices | {day: f"Udstedt {danish.day(day)}" for day in days})
        self._show_step()

    def _show_step(self) -> None:
        at = self.bar.currentIndex()
        step = self.steps[at] if self.steps else YearEndStep("", "", [], "Beregningen blev afbrudt.", "")
        rows = step.rows
        if at == PRINT:
            day, paper = self.day.value(), self.paper.value()
            rows = [each for each in rows if day in (None, each.issued) and not (paper and each.electronic)]
        for tool in self._in_a_row:
            tool.setVisible(bool(self.steps) and tool in self.tools[at])
            tool.setEnabled(bool(rows) or tool not in self._needing_rows)
        self.again.setVisible(not self.steps)
        self.advice.setText(step.advice if step.rows or not self.steps else "")
        self.issue.setText(f"&Udsted {danish.count(len(rows), 'opgørelse', 'opgørelser')} …")
        self._show_warnings(self.review.warnings if self.review and at in (CHECKS, ISSUE) else [])
        shown = [detail.ADDRESS, detail.CAUSE]
        if at not in (READINGS, CHECKS):
            shown = [replace(detail.ADDRESS, stretch=True), detail.NAME, *detail.AMOUNTS]
        before, self.detail.year = self.table.current, self.year.value()
        self.table.set_columns([detail.STATE, *shown])
        self.table.empty = self.table.view.empty = step.empty
        self.table.set_rows(rows)
        if not (before and self.table.select(before.key)) and self.table.rows:
            self.table.view.selectRow(0)
        if not self.table.rows:
            self.detail.show_row(self.year.value(), None)

    def _show_warnings(self, warnings: Sequence[Problem]) -> None:
        while (item := self.warnings.takeAt(0)) and (old := item.widget()):
            old.hide()
            old.deleteLater()
        for each in warnings:
            text = label(each.message, "bad" if each.field == "assumed" else "warning")
            line = row(text, button(*remedy_for_year(self.desk, self.year.value(), each.field)))
            line.setStretch(0, 1)
            self.warnings.addWidget(holder := holding(line))
            holder.show()

    def _chosen(self) -> list[StatementRow]:
        """The marked ones if there are several, or else all that the list shows."""
        selected = self.table.selected
        return [each for each in (selected if len(selected) > 1 else self.table.rows) if each.figures]

    def _save(self, how: Callable[[QWidget, Desk, int, sending.Rows], None]) -> None:
        how(self, self.desk, self.year.value(), self._chosen())

    def _enter(self) -> None:
        enter_missing(self.desk, self.year.value(), {unread.site.id for unread in self.steps[READINGS].rows})

    def _estimate(self) -> None:
        estimate_missing(self.desk, self.year.value(), {each.site.id for each in self.steps[READINGS].rows})

    def _issue(self) -> None:
        rows = self.steps[ISSUE].rows
        ask_and_issue(self.desk, self.year.value(), rows, lambda _: self._print_todays(), everyone=True)

    def _print_todays(self) -> None:
        """Those issued earlier, such as the year's moves, have been sent."""
        self.day.set_value(self.desk.today)
        self.bar.setCurrentIndex(PRINT)


def open_steps(desk: Desk) -> None:
    desk.go(Place("yearend", pane="steps"))
