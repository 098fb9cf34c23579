"""A list of statements, and beside it the selected one with its cause, its lines and its letter."""

from collections.abc import Sequence
from decimal import Decimal

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from fjvdesk.billing.pricing.lines import measure
from fjvdesk.office.session.todo import Place
from fjvdesk.office.yearend import output, review
from fjvdesk.office.yearend.causes import cause_of
from fjvdesk.office.yearend.issuing import IssuedRun
from fjvdesk.office.yearend.measured import use_as_measured
from fjvdesk.office.yearend.rows import StatementRow, StatementState
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.icons import Mark
from fjvdesk.ui.theme import Tone
from fjvdesk.ui.widgets.basics import Role, button, column, guarded, label, row, set_role
from fjvdesk.ui.widgets.lines import LinesView, after_total
from fjvdesk.ui.widgets.preview import preview, preview_issued
from fjvdesk.ui.widgets.table import Column, Table
from fjvdesk.ui.yearend.corrections import show_corrections
from fjvdesk.ui.yearend.issuing import ask_and_issue
from fjvdesk.ui.yearend.mending import remedy_for, typed_remedy_for

_TONES: dict[StatementState, Tone] = {
    StatementState.BLOCKED: "bad",
    StatementState.SUSPICIOUS: "warning",
    StatementState.WAITING: "muted",
}
_CHOOSE = "Vælg en opgørelse i listen for at se dens linjer."
_CAUSE_ROLES: dict[StatementState, Role] = {StatementState.BLOCKED: "bad", StatementState.SUSPICIOUS: "warning"}
_MARKS = {
    StatementState.BLOCKED: Mark.BAD,
    StatementState.SUSPICIOUS: Mark.WARNING,
    StatementState.READY: Mark.OPEN,
    StatementState.WAITING: Mark.WAITING,
    StatementState.ISSUED: Mark.DONE,
}


def _short_cause(statement: StatementRow) -> str:
    """A blocked statement's cause as its group has it. The whole reason stands beside the list."""
    if statement.state == StatementState.BLOCKED:
        return cause_of(statement).value
    return " ".join(statement.reason.splitlines())


STATE: Column[StatementRow] = Column("Status", lambda statement: statement.status)
ADDRESS: Column[StatementRow] = Column("Adresse", lambda statement: statement.site.street)
NAME: Column[StatementRow] = Column("Kunde", lambda statement: statement.name, stretch=True, optional=True)
CAUSE: Column[StatementRow] = Column("Årsag", _short_cause, stretch=True)
PERIOD: Column[StatementRow] = Column("Periode", lambda statement: str(statement.period))
AMOUNTS: list[Column[StatementRow]] = [
    Column("I alt, kr.", lambda statement: statement.figure("total"), 2),
    Column("Saldo, kr.", lambda statement: statement.figure("balance"), 2),
]


def _searched_text(statement: StatementRow) -> str:
    site = statement.site
    return f"{site.street} {site.number} {statement.customer_number} {statement.name} {statement.reason}"


def statements_table(columns: Sequence[Column[StatementRow]], *, several: bool = False) -> Table[StatementRow]:
    table = Table("Opgørelser", columns, key=lambda statement: statement.key, several=several)
    table.model.tone = lambda statement: _TONES.get(statement.state)
    table.model.mark = lambda statement: _MARKS[statement.state]
    table.model.searched = _searched_text
    return table


class StatementDetail(QWidget):
    leaving = Signal()  # for another part of the window

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        self.year = 0
        self.row: StatementRow | None = None
        self.title = label(role="heading")
        self.about = label(role="muted")
        self.cause = label()
        self.lines = LinesView()
        self.mend = button("", self._mend)
        self.type_in = button("", self._type_in)
        self.letter = button("Vis &brev", self.show_letter)
        self.issue = button("Udsted &denne …", self._issue)
        self.correct = button("Re&t …", self._correct)
        self.property_page = button("Vis e&jendommen", self._open_property)
        buttons = row(self.type_in, self.mend, self.letter, self.issue, self.correct, self.property_page, None)
        self.setLayout(column(self.title, self.about, buttons, self.cause, self.lines))
        self.show_row(0, None)

    def follow(self, table: Table[StatementRow]) -> None:
        table.selection_changed.connect(guarded(self, lambda: self.show_row(self.year, table.current)))
        table.on_activate(lambda chosen: self.show_letter() if chosen.figures else self._unblock())

    def show_row(self, year: int, statement: StatementRow | None) -> None:
        self.year = year
        self.row = statement
        mendable = bool(statement and statement.state in (StatementState.BLOCKED, StatementState.SUSPICIOUS))
        self.mend.setVisible(mendable)
        typed = typed_remedy_for(self.desk, year, statement) if statement else None
        self.type_in.setVisible(typed is not None)
        self.type_in.setText(typed.text if typed else "")
        self.property_page.setVisible(statement is not None and not mendable)
        self.letter.setVisible(bool(statement and statement.figures))
        self.issue.setVisible(bool(statement and statement.can_issue))
        self.correct.setVisible(bool(statement and statement.number))
        self.lines.table.view.empty = "Linjerne kan ikke beregnes endnu." if statement else _CHOOSE
        self.title.setVisible(statement is not None)
        self.about.setVisible(statement is not None)
        self.cause.setVisible(bool(statement and statement.reason))
        if statement is None:
            self.title.clear()
            self.about.clear()
            self.lines.show_rows([])
            return
        self.title.setText(" · ".join(text for text in (statement.site.street, statement.name) if text))
        self.about.setText(_about(statement, self.desk.read(use_as_measured, statement)))
        self.cause.setText(statement.reason)
        set_role(self.cause, _CAUSE_ROLES.get(statement.state, "info"))
        self.mend.setText(remedy_for(self.desk, statement).text)
        bill, area = self.desk.read(review.priced, year, statement) if statement.figures else (None, None)
        self.lines.show_bill(bill, area, after_total(statement))

    def show_letter(self) -> None:
        if statement := self.row:
            proceed = ("Udsted …", self._issue) if statement.can_issue else None
            preview(self.desk, *self.desk.read(output.letters_of, self.year, [statement]), proceed=proceed)

    def _issue(self) -> None:
        def show(issued: IssuedRun) -> None:
            for number in issued.numbers:
                preview_issued(self.desk, number)

        ask_and_issue(self.desk, self.year, [self.row] if self.row else [], show, everyone=False)

    def _correct(self) -> None:
        if self.row:
            show_corrections(self.desk, [self.row.site.id], number=self.row.number)

    def _unblock(self) -> None:
        if self.row and self.row.field == "readings":
            self._type_in()
        else:
            self._mend()

    def _type_in(self) -> None:
        if self.row and (typed := typed_remedy_for(self.desk, self.year, self.row)):
            typed.run()

    def _mend(self) -> None:
        if self.row and self.row.state != StatementState.WAITING:
            remedy = remedy_for(self.desk, self.row)
            self.leaving.emit()
            remedy.run()

    def _open_property(self) -> None:
        if statement := self.row:
            self.leaving.emit()
            self.desk.go(Place("register", statement.site.id))


def _about(statement: StatementRow, use: tuple[Decimal, str] | None) -> str:
    about = f"Inst. {statement.site.number} · {statement.period}"
    if use is None:
        return about
    about += f" · {measure(*use)}"
    return f"{about} (skønnet)" if statement.estimated else about
