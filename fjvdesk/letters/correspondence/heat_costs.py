"""What an estate agent is told of a property's heat: its costs in the latest years, this year's budget and arrears."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.pricing.lines import Bill, measure
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.core.periods import Period
from fjvdesk.letters.model.blocks import Block, Heading, Highlight, LetterColumn, LetterRow, LetterTable, Text, Together
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.passages import parts

_YEAR_COLUMNS = (
    LetterColumn("Periode", 4),
    LetterColumn("Forbrug", 3, right=True),
    LetterColumn("Udgift inkl. moms, kr.", 3, right=True),
)
_BILL_COLUMNS = (LetterColumn("Regning", 5), LetterColumn("Forfald", 2), LetterColumn("Ubetalt, kr.", 2, right=True))


@dataclass(frozen=True)
class YearCost:
    period: Period
    use: tuple[Decimal, str] | None  # with its unit
    cost: Decimal | None  # with VAT; none where no statement is known
    note: str = ""


@dataclass(frozen=True)
class UnpaidBill:
    text: str
    due: date
    amount: Decimal
    overdue: bool


@dataclass(frozen=True)
class YearAhead:
    """A whole heating year at the prices in force."""

    period: Period
    bill: Bill
    working: str


@dataclass(frozen=True)
class HeatCosts:
    years: Sequence[YearCost]  # newest first
    ahead: YearAhead | None
    unpaid: Sequence[UnpaidBill] | None  # none where the account is not disclosed
    meters: Sequence[str]
    texts: Mapping[str, str]


def heat_costs_letter(costs: HeatCosts, day: date) -> Document:
    blocks: list[Block] = []
    if latest := next((year for year in costs.years if year.cost is not None), None):
        blocks.append(Highlight(f"Varmeudgift {latest.period}", danish.kroner(latest.cost or Decimal(0)), "Inkl. moms"))
    blocks.append(Together((Heading("Forbrug og udgift"), _years(costs.years))))
    if ahead := costs.ahead:
        heading = Heading(f"Forventet udgift {ahead.period}")
        blocks.append(Together((heading, parts.bill_table(ahead.bill, ahead.period), Text(ahead.working, "small"))))
    blocks.append(Together((Heading(f"Restance pr. {danish.long_day(day)}"), *_arrears(costs.unpaid))))
    if closing := costs.texts.get("heat_costs"):
        blocks.append(Text(closing, "small"))
    return Document(
        kind=DocumentKind.HEAT_COSTS,
        title="Oplysninger om varmeudgifter",
        day=day,
        blocks=tuple(blocks),
        references=tuple(("Målernr.", number) for number in costs.meters),
        assumed=costs.ahead.bill.assumed if costs.ahead else (),
    )


def _years(years: Sequence[YearCost]) -> Block:
    if not years:
        return Text("Vi har endnu intet afsluttet varmeår for installationen.")
    rows = []
    for year in years:
        use = measure(*year.use) if year.use else "kendes ikke"
        cost = "kendes ikke" if year.cost is None else danish.amount(year.cost)
        rows.append(LetterRow((str(year.period), use, cost), year.note))
    return LetterTable(_YEAR_COLUMNS, tuple(rows))


def _arrears(unpaid: Sequence[UnpaidBill] | None) -> list[Block]:
    if unpaid is None:
        return [Text("Dette brev oplyser ikke, om der er restance.")]
    overdue = total(bill.amount for bill in unpaid if bill.overdue)
    blocks: list[Block] = [
        Text(f"Restancen er {danish.kroner(overdue)}" if overdue else "Der er ingen restance.", "strong")
    ]
    rows = []
    for bill in unpaid:
        text = bill.text if bill.overdue else f"{bill.text} (ikke i restance)"
        rows.append(LetterRow((text, danish.day(bill.due), danish.amount(bill.amount))))
    if rows:
        blocks.append(LetterTable(_BILL_COLUMNS, tuple(rows)))
    return blocks
