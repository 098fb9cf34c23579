"""The a conto bill: an invoice that explains its amount and carries what the law asks of a heat bill."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from fjvdesk.billing.aconto.budget import Budget
from fjvdesk.billing.aconto.instalments import Rate
from fjvdesk.billing.metering.degree_days import NormalYear, scaled
from fjvdesk.billing.metering.history import UseComparison
from fjvdesk.billing.pricing.lines import Bill, Line, measure
from fjvdesk.billing.statements.statement import Statement
from fjvdesk.core import danish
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
    # What asking has made of it. The letter is worded from the account, and not from these.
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
    """Without its parties."""
    chart = use_chart(comparison, 95) or _expected_chart(budget, bill, normal)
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
    """For a month's actual use. Without its parties."""
    readings = []
    for each in month.use.stretches:
        ends = [each.meter.face("energy", end.energy) for end in (each.start, each.end)] if each.meter else []
        shown = [danish.number(end, DECIMALS[each.unit]) for end in ends] or ["", ""]
        used = measure(each.quantity(each.unit) or ZERO, each.unit)
        readings.append(LetterRow((each.name, str(each.period), *shown, used), " ".join(origin_notes(each))))
    titles = ("Start", "Slut", "Forbrug")
    columns = (
        LetterColumn("Måler", 2),
        LetterColumn("Periode", 3),
        *(LetterColumn(title, 2, right=True) for title in titles),
    )
    explained: tuple[Block, ...] = (
        Together((Heading("Sådan er beløbet beregnet"), parts.bill_table(month.bill, bill.period))),
        *([LetterTable(columns, tuple(readings))] if readings else []),
        Text(texts["monthly_use"], "small"),
    )
    unit = WATER if month.use.volume_alone else "kWh"
    working = f"{measure(month.use.quantity(unit), unit)} og faste bidrag, se beregningen"
    return _letter(bill, working, explained, use_chart(comparison, 95), month.bill.assumed, day, texts)


def unworded(bill: RateBill, day: date) -> Document:
    """Only what the bill books, which is all that it takes to find out how it will be paid."""
    net = bill.total - bill.vat
    line = Line("instalment", "instalment", bill.rate.name, ONE, "stk.", net, net, "")
    return Document("instalment", bill.rate.name, day, (), due=bill.due, booked=True, lines=(line,), vat=bill.vat)


def use_text(budget: Budget) -> str:
    use = budget.use
    sentences = [use.working]
    if budget.prices_water and not use.volume_alone:  # then the working has said it
        sentences.append(f"Vandmængden er sat til {measure(use.volume, 'm³')} om året ({use.volume_working}).")
    return " ".join(filter(None, [*sentences, budget.note]))


def budget_table(budget: Budget, period: Period) -> LetterTable:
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
    rate, net = bill.rate, bill.rate.amount - bill.rate_vat
    name = danish.in_sentence(rate.name)
    text = f"Aconto for fjernvarme, {name}"
    lines = (
        Line("instalment", "instalment", text, ONE, "stk.", net, net, f"1 stk. × {danish.kroner(net)}, {working}"),
        *bill.fees,
    )
    blocks = demand(lines, bill.vat, bill.due)
    blocks += explained
    if chart:
        blocks.append(Together((Heading("Dit forbrug"), *chart)))
    blocks.append(Text(f"{texts['advice']} {texts['complaints']}", "small"))
    return Document(
        "instalment",
        f"Aconto {year_name(bill.year)}, {name}",
        day,
        tuple(blocks),
        subject=str(bill.period),
        references=((DUE_DATE, danish.day(bill.due)),),
        due=bill.due,
        period=bill.period,
        booked=True,
        lines=lines,
        vat=bill.vat,
        assumed=tuple(dict.fromkeys([*assumed, *Bill(bill.fees).assumed])),
    )


def _rates_table(rates: Sequence[Rate], this: Rate, budget: Budget) -> LetterTable:
    rows = [
        LetterRow(
            (
                rate.name,
                danish.day(rate.due),
                "Denne regning" if rate == this else "Opkrævet" if rate.billed else "",
                danish.amount(rate.amount),
            )
        )
        for rate in rates
    ]
    if left_over := budget.total - total(rate.amount for rate in rates):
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
    months = bill.period.months()
    expected, unit = budget.use.as_measured
    values = tuple(rounded(scaled(expected, normal.weight(month)), 0) for month in months)
    return (
        BarChart(unit, month_labels(months), (Series("Forventet", values),), 95),
        Text("Vi har endnu ikke et forbrug at sammenligne med, så grafen viser det forventede.", "small"),
    )
