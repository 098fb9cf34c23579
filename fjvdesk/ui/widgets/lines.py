"""Priced lines with their sums, and the working of the one that is selected."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from PySide6.QtWidgets import QWidget

from fjvdesk.billing.pricing.area import Area
from fjvdesk.billing.pricing.lines import Bill, Line
from fjvdesk.core import danish
from fjvdesk.core.periods import EARLIEST, LATEST, Period
from fjvdesk.office.yearend.rows import StatementRow
from fjvdesk.ui.widgets.basics import column, label
from fjvdesk.ui.widgets.table import Column, Table


@dataclass(frozen=True)
class Shown:
    """One row of a `LinesView`. Its explanation stands under the table while it is selected."""

    text: str
    amount: Decimal | None
    working: str = ""
    explanation: str = ""
    strong: bool = False


class LinesView(QWidget):
    def __init__(self, empty: str = "") -> None:
        super().__init__()
        columns: list[Column[Shown]] = [
            Column("Linje", lambda line: line.text, stretch=True),
            Column("Beregning", lambda line: line.working, stretch=True),
            Column("Beløb, kr.", lambda line: line.amount, 2),
        ]
        self.table = Table("Linjer", columns, empty=empty, key=lambda line: line.text)
        self.table.model.bold = lambda line: line.strong
        self.table.view.horizontalHeader().setSectionsClickable(False)
        self.table.wrap_rows()
        self.explanation = label()
        self.table.selection_changed.connect(self._explain)
        self.setLayout(column(self.table, self.explanation))

    def show_bill(self, bill: Bill | None, area: Area | None = None, after: Sequence[Shown] = ()) -> None:
        """Shows the area, the bill's lines and its sums. `after` follows the total: a conto and the balance, say."""
        rows = []
        if bill and area:
            steps = "\n".join(f"{step.text}: {step.working} = {danish.number(step.m2)} m²" for step in area.steps)
            rows.append(Shown(area.text, None, f"{danish.number(area.m2)} m²", f"{steps}\n{_clause(area.clause)}"))
        if bill:
            rows += _shown_lines(bill.lines)
            rows.append(Shown("I alt uden moms", bill.net, strong=True))
            rows.append(Shown("Moms", bill.vat, f"25 % af {danish.kroner(bill.vat_base)}"))
            rows += [Shown("I alt inkl. moms", bill.total, strong=True), *after]
        self.show_rows(rows)

    def show_rows(self, rows: Sequence[Shown]) -> None:
        self.table.set_rows(rows)
        self.table.view.clearSpans()
        for position, line in enumerate(self.table.rows):
            if not line.working:  # its text may have that room too
                self.table.view.setSpan(position, 0, 1, 2)
        self._explain()

    def _explain(self) -> None:
        line = self.table.current
        if line:
            self.explanation.setText((line.explanation or line.working).strip())
        elif self.table.rows:
            self.explanation.setText("Vælg en linje for at se hele beregningen.")
        else:
            self.explanation.setText("")


def _shown_lines(lines: Sequence[Line]) -> list[Shown]:
    """The lines as rows. One that covers only some of the bill's days, as after a price change, names them."""
    periods = [line.period for line in lines if line.period]
    first = min((period.first for period in periods), default=EARLIEST)
    last = max((period.last for period in periods), default=LATEST)
    return [_shown_line(line, dated=line.period != Period(first, last)) for line in lines]


def _shown_line(line: Line, *, dated: bool) -> Shown:
    """A priced line as a row, explained by its period, its working, its clause and what was assumed."""
    heading = f"{line.text}, {line.period}" if line.period else line.text
    text = heading if dated else line.text
    vat_note = "" if line.vat else " (momsfri)"
    notes = [heading, f"{line.working} = {danish.kroner(line.amount)}{vat_note}", _clause(line.clause)]
    if line.assumed:
        notes.append(f"Bygger på antagne værdier: {danish.quoted(line.assumed)}")
    return Shown(
        text=f"{text} (skøn)" if line.estimate else text,
        amount=line.amount,
        working=line.working,
        explanation="\n".join(note for note in notes if note),
    )


def after_total(statement: StatementRow) -> list[Shown]:
    """The lines that lead from the total to the balance."""
    lines = [Shown("Opkrævet aconto", statement.figure("billed"), "trækkes fra")]
    if dropped := statement.figure("dropped"):
        lines.append(Shown("Småbeløb, der bortfalder", dropped, "trækkes fra"))
    balance = statement.figure("balance")
    if balance and balance < 0:
        lines.append(Shown("Til gode", abs(balance), strong=True))
    else:
        lines.append(Shown("Efterbetaling", balance, strong=True))
    return lines


def _clause(clause: str) -> str:
    return f"Takstbladet: {clause}" if clause else ""
