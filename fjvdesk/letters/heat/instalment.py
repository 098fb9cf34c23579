"""The a conto bill: an invoice that explains its amount and carries what the law asks of a heat bill."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from fjvdesk.billing.aconto.billed_use import told_unit, told_use, told_working
from fjvdesk.billing.aconto.budget import Budget
from fjvdesk.billing.aconto.instalments import Rate
from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.metering.degree_days import NormalYear, scaled
from fjvdesk.billing.metering.history import UseComparison
from fjvdesk.billing.pricing.lines import Bill, Line, measure
from fjvdesk.billing.statements.statement import Statement
from fjvdesk.core import danish
from fjvdesk.core.joining import joined
from fjvdesk.core.money import ONE, ZERO, rounded, total, vat_within
from fjvdesk.core.periods import Period, year_name
from fjvdesk.core.units import DECIMALS, WATER
from fjvdesk.letters.bills.invoice import demand
from fjvdesk.letters.heat.statement_use import origin_notes
from fjvdesk.letters.model.blocks import (
    BarChart,
    Block,
    Heading,
    LetterColumn,
    LetterRow,
    LetterTable,
    PageBreak,
    Series,
    Text,
    Together,
)
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.passages import parts
from fjvdesk.letters.passages.payment import DUE_DATE
from fjvdesk.letters.passages.use_chart import month_labels, use_chart


@dataclass(frozen=True)
class RateBill:
    """What one a conto bill charges, and how it is paid."""

    year: Period
    period: Period  # the days that it is a payment towards
    rate: Rate
    due: date  # later than the rate's own date when it is billed late
    fees: tuple[Line, ...] = ()
    # How it turns out to be paid, for the office's lists. The letter is worded from the account, and not from these.
    mandate: bool = False
    credit: Decimal = ZERO  # what the account's credit pays of it

    @property
    def rate_vat(self) -> Decimal:
        return vat_within(self.rate.amount)

    @property
    def vat(self) -> Decimal:
        return self.rate_vat + Bill(self.fees).vat

    @property
    def total(self) -> Decimal:
        return self.rate.amount + Bill(self.fees).total

    @property
    def to_pay(self) -> Decimal:
        return self.total - self.credit


def rate_letter(
    bill: RateBill,
    budget: Budget,
    rates: Sequence[Rate],
    comparison: UseComparison,
    normal: NormalYear,
    day: date,
    texts: Mapping[str, str],
) -> Document:
    """The bill for one rate of a budget, with the year's rates and the budget's working."""
    chart = use_chart(comparison, 95, told_unit(budget.bill)) or _expected_chart(budget, bill, normal)
    explained: tuple[Block, ...] = (
        Together((Heading(f"Dine rater i {year_name(bill.year)}"), _rates_table(rates, bill.rate, budget))),
        Text(texts["instalment"], "small"),
        PageBreak(first_page_only=True),
        Together((Heading("Sådan er budgettet beregnet"), Text(use_text(budget)), budget_table(budget, bill.period))),
    )
    working = f"del af budgettet på {danish.kroner(budget.total)} inkl. moms"
    return _letter(bill, working, explained, chart, budget.bill.assumed, day, texts)


def use_letter(
    bill: RateBill, month: Statement, comparison: UseComparison, day: date, texts: Mapping[str, str]
) -> Document:
    """The a conto bill for a month's actual use, with the month's working and readings."""
    explained: list[Block] = [
        Together((Heading("Sådan er beløbet beregnet"), parts.bill_table(month.bill, bill.period)))
    ]
    if month.use.stretches:
        explained.append(_readings_table(month))
    explained.append(Text(texts["monthly_use"], "small"))
    unit = WATER if month.use.volume_alone else told_unit(month.bill)
    working = f"{measure(month.use.quantity(unit), unit)} og faste bidrag, se beregningen"
    chart = use_chart(comparison, 95, told_unit(month.bill))
    return _letter(bill, working, explained, chart, month.bill.assumed, day, texts)


def _readings_table(month: Statement) -> LetterTable:
    rows = []
    for stretch in month.use.stretches:
        start = end = ""
        if stretch.meter:
            decimals = DECIMALS[stretch.unit]
            start = danish.number(stretch.meter.face("energy", stretch.start.energy), decimals)
            end = danish.number(stretch.meter.face("energy", stretch.end.energy), decimals)
        used = measure(stretch.quantity(stretch.unit) or ZERO, stretch.unit)
        rows.append(LetterRow((stretch.name, str(stretch.period), start, end, used), " ".join(origin_notes(stretch))))
    figures = parts.figure_columns("Start", "Slut", "Forbrug", width=2)
    return LetterTable((LetterColumn("Måler", 2), LetterColumn("Periode", 3), *figures), tuple(rows))


def unworded(bill: RateBill, day: date) -> Document:
    """A stand-in that books what the bill books but has no text. It is enough to find out how the bill is paid."""
    line = _line(bill.rate.name, bill.total - bill.vat, working="")
    return Document(
        kind=DocumentKind.INSTALMENT,
        title=bill.rate.name,
        day=day,
        blocks=(),
        due=bill.due,
        booked=True,
        lines=(line,),
        vat=bill.vat,
    )


def _line(text: str, net: Decimal, working: str) -> Line:
    return Line(
        charge="instalment",
        group="instalment",
        text=text,
        quantity=ONE,
        unit="stk.",
        price=net,
        amount=net,
        working=working,
    )


def use_text(budget: Budget) -> str:
    """The sentences that say what use the budget expects, and why."""
    use = budget.use
    sentences = [told_working(use, budget.bill)]
    if budget.prices_water and not use.volume_alone:  # then the working has said it
        sentences.append(f"Vandmængden er sat til {measure(use.volume, 'm³')} om året ({use.volume_working}).")
    return joined(" ", *sentences, budget.note)


def budget_table(budget: Budget, period: Period) -> LetterTable:
    """The budget's lines and sum, and any adjustment that the rates have been given."""
    if not budget.adjustment:
        return parts.bill_table(budget.bill, period, "Budget inkl. moms")
    table = parts.bill_table(budget.bill, period, "Forventet udgift inkl. moms")
    agreed = (
        LetterRow(("Tilpasning af raterne", danish.amount(budget.adjustment))),
        LetterRow(("Budget inkl. moms", danish.amount(budget.total)), style="total"),
    )
    return LetterTable(table.columns, (*table.rows, *agreed))


def _letter(
    bill: RateBill,
    working: str,
    explained: Sequence[Block],
    chart: Sequence[Block],
    assumed: Sequence[str],
    day: date,
    texts: Mapping[str, str],
) -> Document:
    """What both kinds of a conto bill share. `explained` are the blocks that say where the amount comes from."""
    net = bill.rate.amount - bill.rate_vat
    name = danish.in_sentence(bill.rate.name)
    text = f"Aconto for fjernvarme, {name}"
    lines = (_line(text, net, f"1 stk. × {danish.kroner(net)}, {working}"), *bill.fees)
    blocks = demand(lines, bill.vat, bill.due)
    blocks += explained
    if chart:
        blocks.append(Together((Heading("Dit forbrug"), *chart)))
    blocks.append(Text(f"{texts['advice']} {texts['complaints']}", "small"))
    return Document(
        kind=DocumentKind.INSTALMENT,
        title=f"Aconto {year_name(bill.year)}, {name}",
        day=day,
        blocks=tuple(blocks),
        subject=str(bill.period),
        references=((DUE_DATE, danish.day(bill.due)),),
        due=bill.due,
        period=bill.period,
        booked=True,
        lines=lines,
        vat=bill.vat,
        assumed=tuple(dict.fromkeys([*assumed, *Bill(bill.fees).assumed])),
    )


def _rates_table(rates: Sequence[Rate], this_rate: Rate, budget: Budget) -> LetterTable:
    rows = []
    for rate in rates:
        if rate == this_rate:
            status = "Denne regning"
        elif rate.billed:
            status = "Opkrævet"
        else:
            status = ""
        rows.append(LetterRow((rate.name, danish.day(rate.due), status, danish.amount(rate.amount))))
    left_over = budget.total - total(rate.amount for rate in rates)
    if left_over:
        rows.append(LetterRow(("Opkræves ikke aconto", "", "", danish.amount(left_over))))
    rows.append(LetterRow(("Budget", "", "", danish.amount(budget.total)), style="sum"))
    columns = (
        LetterColumn("Rate", 4),
        LetterColumn("Dato", 3),
        LetterColumn("Status", 3),
        LetterColumn("Inkl. moms, kr.", 3, right=True),
    )
    return LetterTable(columns, tuple(rows))


def _expected_chart(budget: Budget, bill: RateBill, normal: NormalYear) -> tuple[Block, ...]:
    """The budget's use by month, for a customer who has no measured use to show yet."""
    months = bill.period.months()
    expected, unit = told_use(budget.use, budget.bill)
    decimals = DECIMALS[unit] if unit == "GJ" else 0
    values = tuple(rounded(scaled(expected, normal.weight(month)), decimals) for month in months)
    return (
        BarChart(unit, month_labels(months), (Series("Forventet", values),), 95),
        Text("Vi har endnu ikke et forbrug at sammenligne med, så grafen viser det forventede.", "small"),
    )
