"""What a move comes to: the leaver's final statement beside the newcomer's rates."""

from PySide6.QtWidgets import QWidget

from fjvdesk.billing.aconto.instalments import Rate
from fjvdesk.office.moves.move_standing import Handover, MoveStanding
from fjvdesk.office.yearend.rows import StatementRow
from fjvdesk.ui.widgets.basics import column, holding, label, row
from fjvdesk.ui.widgets.lines import Shown, after_total
from fjvdesk.ui.widgets.table import Column, Table

_SUM_COLUMNS: list[Column[Shown]] = [
    Column("Post", lambda line: line.text, stretch=True),
    Column("Beløb, kr.", lambda line: line.amount, 2),
]
_RATE_COLUMNS: list[Column[Rate]] = [
    Column("Rate", lambda rate: rate.name, stretch=True),
    Column("Dato", lambda rate: rate.due),
    Column("Beløb, kr.", lambda rate: rate.amount, 2, summed=True),
]


class MoveResult(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.leaver = label(role="heading")
        self.newcomer = label(role="heading")
        self.sums = Table("Flytteopgørelsens tal", _SUM_COLUMNS, empty="Der er ingen tal at vise endnu.")
        self.sums.model.bold = lambda line: line.strong
        self.sums.view.horizontalHeader().setSectionsClickable(False)
        self.rates = Table("Indflytterens rater", _RATE_COLUMNS, empty="Der er ingen rater resten af året.")
        self.note = label(role="muted")
        sides = row(holding(column(self.leaver, self.sums)), holding(column(self.newcomer, self.rates)))
        sides.setSpacing(14)
        sides.setStretch(0, 1)
        sides.setStretch(1, 1)
        self.setLayout(column(sides, self.note))

    def show_move(self, handover: Handover, standing: MoveStanding) -> None:
        statement = standing.statement
        self.leaver.setText(
            f"Flytteopgørelse for {statement.name}" if statement and statement.name else "Flytteopgørelse"
        )
        self.sums.set_rows(_sums(statement) if statement and statement.figures else [])
        self.newcomer.setText(f"Rater for {handover.newcomer.name}" if handover.newcomer else "Rater")
        self.rates.set_rows(standing.rates)
        self.note.setText(standing.rates_note)
        self.note.setVisible(bool(standing.rates_note))


def _sums(statement: StatementRow) -> list[Shown]:
    return [Shown(f"Varme m.m., {statement.period}", statement.figure("total")), *after_total(statement)]
