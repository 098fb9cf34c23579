"""A list of statements, and beside it the selected one with its cause, its lines and its letter."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from fjvdesk.core import danish
from fjvdesk.office.session.todo import Place
from fjvdesk.office.yearend import output, review
from fjvdesk.office.yearend.issuing import IssuedRun
from fjvdesk.office.yearend.rows import StatementRow, StatementState
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.theme import Tone
from fjvdesk.ui.widgets.basics import button, column, guarded, label, row, set_role
from fjvdesk.ui.widgets.lines import LinesView, Shown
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
STATE: Column[StatementRow] = Column("Status", lambda each: each.status)
ADDRESS: Column[StatementRow] = Column("Adresse", lambda each: each.site.street)
NAME: Column[StatementRow] = Column("Kunde", lambda each: each.name, stretch=True)
CAUSE: Column[StatementRow] = Column("Årsag", lambda each: " ".join(each.reason.splitlines()), stretch=True)
PERIOD: Column[StatementRow] = Column("Periode", lambda each: str(each.period))
AMOUNTS: list[Column[StatementRow]] = [
    Column("I alt, kr.", lambda each: each.figure("total"), 2),
    Column("Saldo, kr.", lambda each: each.figure("balance"), 2),
]


def statements_table(columns: Sequence[Column[StatementRow]], *, several: bool = False) -> Table[StatementRow]:
    table = Table("Opgørelser", columns, key=lambda each: each.key, several=several)
    table.model.tone = lambda each: _TONES.get(each.state)
    table.model.searched = lambda each: (
        f"{each.site.street} {each.site.number} {each.customer_number} {each.name} {each.reason}"
    )
    return table


class StatementDetail(QWidget):
    leaving = Signal()  # for another part of the window

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk, self.year = desk, 0
        self.row: StatementRow | None = None
        self.title, self.about, self.cause = label(role="heading"), label(role="muted"), label()
        self.lines = LinesView()
        self.mend = button("", self._mend)
        self.type_in = button("", self._type_in)
        self.letter = button("Vis &brev", self.show_letter)
        self.issue = button("Udsted &denne …", self._issue)
        self.correct = button("Re&t …", self._correct)
        self.property_page = button("Åbn e&jendom", self._open_property)
        buttons = row(self.type_in, self.mend, self.letter, self.issue, self.correct, self.property_page, None)
        self.setLayout(column(self.title, self.about, self.cause, buttons, self.lines))
        self.show_row(0, None)

    def follow(self, table: Table[StatementRow]) -> None:
        table.selection_changed.connect(guarded(self, lambda: self.show_row(self.year, table.current)))
        table.on_activate(lambda chosen: self.show_letter() if chosen.figures else self._unblock())

    def show_row(self, year: int, shown: StatementRow | None) -> None:
        self.year, self.row = year, shown
        mendable = bool(shown and shown.state in (StatementState.BLOCKED, StatementState.SUSPICIOUS))
        self.mend.setVisible(mendable)
        typed = typed_remedy_for(self.desk, year, shown) if shown else None
        self.type_in.setVisible(typed is not None)
        self.type_in.setText(typed[0] if typed else "")
        self.property_page.setVisible(shown is not None and not mendable)
        self.letter.setVisible(bool(shown and shown.figures))
        self.issue.setVisible(bool(shown and shown.can_issue))
        self.correct.setVisible(bool(shown and shown.number))
        self.lines.table.view.empty = "Linjerne kan ikke beregnes endnu." if shown else ""
        self.cause.setVisible(bool(shown and shown.reason))
        self.title.setText(" · ".join(filter(None, [shown.site.street, shown.name])) if shown else "")
        if shown is None:
            self.about.setText("Vælg en opgørelse i listen for at se dens linjer.")
            self.lines.show_rows([])
            return
        kwh = shown.figure("energy_kwh")
        used = "" if kwh is None else f" · {danish.number(kwh)} kWh{' (skønnet)' if shown.estimated else ''}"
        self.about.setText(f"Inst. {shown.site.number} · {shown.period}{used}")
        self.cause.setText(shown.reason)
        set_role(self.cause, "bad" if shown.state == StatementState.BLOCKED else "warning")
        self.mend.setText(remedy_for(self.desk, shown)[0])
        bill, area = self.desk.read(review.priced, year, shown) if shown.figures else (None, None)
        self.lines.show_bill(bill, area, _after_total(shown))

    def show_letter(self) -> None:
        if shown := self.row:
            proceed = ("Udsted …", self._issue) if shown.can_issue else None
            preview(self.desk, *self.desk.read(output.letters_of, self.year, [shown]), proceed=proceed)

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
            typed[1]()

    def _mend(self) -> None:
        if self.row and self.row.state != StatementState.WAITING:
            _, mend = remedy_for(self.desk, self.row)
            self.leaving.emit()
            mend()

    def _open_property(self) -> None:
        if shown := self.row:
            self.leaving.emit()
            self.desk.go(Place("register", shown.site.id))


def _after_total(shown: StatementRow) -> list[Shown]:
    dropped, balance = shown.figure("dropped"), shown.figure("balance")
    return [
        Shown("Opkrævet aconto", shown.figure("billed"), "trækkes fra"),
        *([Shown("Småbeløb, der bortfalder", dropped, "trækkes fra")] if dropped else []),
        Shown("Til gode" if balance and balance < 0 else "Efterbetaling", balance and abs(balance), strong=True),
    ]
