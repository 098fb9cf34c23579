"""Årsafregning: a heating year in five steps, from readings to sending."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QPushButton, QTabBar, QWidget

from fjvdesk.core import danish
from fjvdesk.office.ledger import dispatches
from fjvdesk.office.sending import ways
from fjvdesk.office.session.todo import Place
from fjvdesk.office.yearend import review
from fjvdesk.office.yearend.causes import blocked_groups
from fjvdesk.office.yearend.review import YearReview
from fjvdesk.office.yearend.rows import StatementRow
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.icons import Icon, Mark, icon
from fjvdesk.ui.importing.start import start_import
from fjvdesk.ui.kept import Kept
from fjvdesk.ui.page import Page
from fjvdesk.ui.register.estimates import estimate_missing
from fjvdesk.ui.register.missing_readings import enter_missing
from fjvdesk.ui.sending.step import send_numbers
from fjvdesk.ui.widgets.basics import button, column, guarded, holding, label, row, scrolling, split
from fjvdesk.ui.widgets.cards import Notice, empty_out
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.widgets.menu_button import MenuButton, MenuItem
from fjvdesk.ui.yearend import detail, sending
from fjvdesk.ui.yearend.corrections import show_corrections
from fjvdesk.ui.yearend.declaration import edit_declaration
from fjvdesk.ui.yearend.issuing import ask_and_issue
from fjvdesk.ui.yearend.mending import Remedy, remedy_for_group, remedy_for_year
from fjvdesk.ui.yearend.standing import CHECKS, DRAFTS, ISSUE, PRINT, READINGS, YearEndStep, marks_of, steps_of

_MARK_NAMES = {
    Mark.DONE: "færdigt",
    Mark.OPEN: "ikke færdigt",
    Mark.WAITING: "venter",
    Mark.WARNING: "skal ses efter",
    Mark.BAD: "blokeret",
}


class StepsPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.review: YearReview | None = None
        self._reviews = Kept(desk, "Beregner opgørelser", review.review_year, review.review_again)
        self.steps: list[YearEndStep] = []
        self._marks: list[Mark] = []
        self.year = ChoiceEditor({})
        self.bar = QTabBar()
        self.advice = label()
        self.year.box.setAccessibleName("Varmeår")
        self.bar.setAccessibleName("Trin")
        self.bar.setExpanding(False)
        self.bar.setDrawBase(False)
        two_lines = 2 * self.fontMetrics().lineSpacing() + 2
        self.bar.setObjectName("steps")
        self.bar.setIconSize(QSize(18, 18))
        self.bar.setStyleSheet(f"QTabBar::tab {{ height: {two_lines}px; }}")
        for _ in range(PRINT + 1):
            self.bar.addTab("")
        self.day = ChoiceEditor({})
        self.day.box.setAccessibleName("Udstedt")
        self.day.box.setMinimumContentsLength(16)
        self.issue = button("", self._issue, primary=True)
        self.again = button("Beregn året", self.invalidate, primary=True)
        self.tools = self._tools()
        self.notices = column()
        self.notices.setSpacing(4)
        self.table = detail.statements_table([], several=True)
        self.detail = detail.StatementDetail(desk)
        self.detail.follow(self.table)
        both = split((self.table, 11), (self.detail, 10))
        both.setMinimumHeight(250)
        tools = row(self.advice, *self._in_a_row, self.again)
        tools.setStretch(0, 1)
        body = column(tools, self.notices, both)
        body.setStretch(2, 1)
        year = column(label("Varmeår", "small", wrap=False), self.year)
        year.setSpacing(0)
        head = row(year, self.bar, self._more())
        head.setStretch(1, 1)
        self.setLayout(column(head, scrolling(holding(body))))
        self.year.changed.connect(self.invalidate)
        desk.mailed.connect(guarded(self, self._show_marks))
        for signal in (self.bar.currentChanged, self.day.changed, desk.mailed):
            signal.connect(guarded(self, self._show_step))

    def refresh(self) -> None:
        first = not self.year.keys
        before = self.review
        self.year.set_choices(self.desk.read(review.years))
        if first:
            self._choose_year(self.desk.read(review.year_to_settle))
        year = self.year.value()
        self.review = None
        try:
            self.review = self._reviews.result(year)
        finally:
            self._show_review(start=before is None or before.year != year)

    def go(self, place: Place) -> None:
        if place.id in self.year.keys:
            self.year.set_value(place.id)

    def _choose_year(self, year: int) -> None:
        self.year.blockSignals(True)
        self.year.set_value(year)
        self.year.blockSignals(False)

    def _tools(self) -> dict[int, list[QWidget]]:
        """What each step shows beside its advice."""
        onward = button("&Videre", lambda: self.bar.setCurrentIndex(self.bar.currentIndex() + 1), primary=True)
        load = button("&Indlæs fil …", lambda: start_import(self.desk))
        enter = button("Indtast &eller skøn …", self._enter)
        estimate = button("&Skøn de manglende …", self._estimate)
        drafts = button("Vis &alle udkast", self._show_letters)
        save_each = button("Gem en fil &pr. kunde …", partial(self._save, sending.save_files))
        save_all = button("&Gem printfil …", partial(self._save, sending.save_print_file))
        print_out = button("&Udskriv …", self._show_letters)
        send_out = button("&Send ud …", self._send_out, primary=True)
        send: list[QWidget] = [self.day, save_each, save_all, print_out, send_out]
        self._needing_rows = [enter, estimate, drafts, self.issue, save_each, save_all, print_out, send_out]
        self._in_a_row = [load, enter, estimate, drafts, onward, self.issue, *send]
        return {
            READINGS: [load, enter, estimate, onward],
            CHECKS: [onward],
            DRAFTS: [drafts, onward],
            ISSUE: [self.issue],
            PRINT: send,
        }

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
        """Fills the tabs. With `start`, it opens on the first step that has rows."""
        self.steps = steps_of(self.review) if self.review else []
        self.bar.setVisible(bool(self.steps))
        self.bar.blockSignals(True)
        for tab, step in enumerate(self.steps):
            self.bar.setTabText(tab, f"{tab + 1}  {step.name}\n{step.count}")
        if start and self.steps:
            self.bar.setCurrentIndex(next((tab for tab, step in enumerate(self.steps) if step.rows), READINGS))
        self.bar.blockSignals(False)
        self._show_marks()
        issued = self.steps[PRINT].rows if self.steps else []
        days = sorted({statement.issued for statement in issued if statement.issued}, reverse=True)
        choices: dict[date | None, str] = {None: "Alle udstedte"}
        if start:
            self.day.set_value(None)
        self.day.set_choices(choices | {day: f"Udstedt {danish.day(day)}" for day in days})
        self._show_step()

    def _show_step(self) -> None:
        tab = self.bar.currentIndex()
        step = self.steps[tab] if self.steps else YearEndStep("", "", [], "Beregningen blev afbrudt.", "")
        rows = step.rows
        if tab == PRINT:
            day = self.day.value()
            if day is not None:
                rows = [statement for statement in rows if statement.issued == day]
            if summary := self._unsent_among(rows):
                step = replace(step, advice=summary)
        for tool in self._in_a_row:
            tool.setVisible(bool(self.steps) and tool in self.tools[tab])
            tool.setEnabled(bool(rows) or tool not in self._needing_rows)
        self.again.setVisible(not self.steps)
        self.advice.setText(step.advice if step.rows or not self.steps else "")
        self.issue.setText(f"&Udsted {danish.count(len(rows), 'opgørelse', 'opgørelser')} …")
        self._show_notices(tab)
        columns = [detail.ADDRESS, detail.CAUSE]
        if tab not in (READINGS, CHECKS):
            columns = [replace(detail.ADDRESS, stretch=True), detail.NAME, *detail.AMOUNTS]
        before = self.table.current
        self.detail.year = self.year.value()
        self.table.set_columns([detail.STATE, *columns])
        self.table.empty = self.table.view.empty = step.empty
        is_done = bool(self.steps) and self._marks[tab] is Mark.DONE
        self.table.view.empty_sign = Mark.DONE if is_done else Icon.LIST
        self.table.set_rows(rows)
        if not (before and self.table.select(before.key)) and self.table.rows:
            self.table.view.selectRow(0)
        if not self.table.rows:
            self.detail.show_row(self.year.value(), None)

    def _show_notices(self, tab: int) -> None:
        """Says each cause of blocked statements once, with one button for it, and then what the year lacks."""
        empty_out(self.notices)
        if self.review is None or tab not in (CHECKS, ISSUE):
            return
        year = self.review.year
        groups = blocked_groups(self.review.rows) if tab == CHECKS else []
        for group in groups:
            blocked = danish.count(len(group.rows), "opgørelse", "opgørelser")
            self._add_notice(Mark.BAD, f"{blocked}: {group.cause}.", remedy_for_group(self.desk, year, group))
        for warning in self.review.warnings:
            mark = Mark.BAD if warning.field == "assumed" else Mark.WARNING
            self._add_notice(mark, warning.message, remedy_for_year(self.desk, year, warning.field))

    def _add_notice(self, mark: Mark, text: str, remedy: Remedy) -> None:
        notice = Notice(mark, text, button(*remedy))
        self.notices.addWidget(notice)
        notice.show()

    def _show_marks(self) -> None:
        if self.review is None:
            return
        issued = self.steps[PRINT].rows
        is_all_issued = len(issued) == len(self.review.rows)
        self._marks = marks_of(self.review, all_sent=is_all_issued and not self._unsent_among(issued))
        for tab, mark in enumerate(self._marks):
            self.bar.setTabIcon(tab, icon(mark))
            self.bar.setAccessibleTabName(tab, f"{self.steps[tab].name}: {_MARK_NAMES[mark]}, {self.steps[tab].count}")

    def _unsent_among(self, rows: Sequence[StatementRow]) -> str:
        """What of these statements has not gone out yet, in a sentence. It is empty if all have."""
        numbers = self.desk.read(dispatches.with_covers, _numbers(rows))
        return ways.summary(self.desk.read(ways.unsent, numbers))

    def _chosen(self) -> list[StatementRow]:
        """The statements to send: the marked ones if there are several, or else all that the list shows."""
        selected = self.table.selected
        chosen = selected if len(selected) > 1 else self.table.rows
        return [statement for statement in chosen if statement.figures]

    def _show_letters(self) -> None:
        sending.show_letters(self.desk, self.year.value(), self._chosen())

    def _send_out(self) -> None:
        send_numbers(self.desk, _numbers(self._chosen()))

    def _save(self, how: Callable[[QWidget, Desk, int, sending.Rows], None]) -> None:
        how(self, self.desk, self.year.value(), self._chosen())

    def _enter(self) -> None:
        enter_missing(self.desk, self.year.value(), {unread.site.id for unread in self.steps[READINGS].rows})

    def _estimate(self) -> None:
        estimate_missing(self.desk, self.year.value(), {statement.site.id for statement in self.steps[READINGS].rows})

    def _issue(self) -> None:
        rows = self.steps[ISSUE].rows
        ask_and_issue(self.desk, self.year.value(), rows, lambda _: self._print_todays(), everyone=True)

    def _print_todays(self) -> None:
        """Goes to the last step with today's statements. Those issued earlier, such as the year's moves, have been
        sent.
        """
        self.day.set_value(self.desk.today)
        self.bar.setCurrentIndex(PRINT)


def _numbers(rows: Sequence[StatementRow]) -> list[int]:
    return [statement.number for statement in rows if statement.number]


def open_steps(desk: Desk) -> None:
    desk.go(Place("yearend", pane="steps"))
