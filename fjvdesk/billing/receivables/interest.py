"""Late interest: simple, on what was outstanding each day at each half-year's rate, or for each started month."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from itertools import count

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.billing.pricing.lines import Line
from fjvdesk.billing.receivables.ledger import Claim, Movement
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, rounded, total
from fjvdesk.core.periods import DAY, Period, add_months
from fjvdesk.core.problems import Missing
from fjvdesk.tariff.sheet import Arrears, Tariff

TIME_TO_CHECK = timedelta(30)  # renteloven § 3: no interest until the debtor has had this long to check the claim
_HIGHER_MARGIN_FROM = date(2013, 3, 1)


@dataclass(frozen=True)
class InterestTerms:
    tariff: Tariff
    rates: Mapping[date, Decimal]  # the lending rate in per cent, by the half-year's first day
    consumer: bool = True
    open_day: Callable[[date], date] = lambda day: day  # the first day from that one on which a payment can be made


@dataclass(frozen=True, slots=True)
class Accrual:
    """Days on which one claim's outstanding amount and its rate both stood still."""

    entry_id: int
    period: Period
    line: Line


class MissingRates(Missing):
    def __init__(self, halves: Sequence[date]) -> None:
        names = danish.listing([half_year_name(day) for day in halves])
        text = f"Nationalbankens udlånsrente for {names} mangler. Skriv den under Indstillinger › Restancer."
        super().__init__(text, field="rates")
        self.halves = halves


def half_year(day: date) -> Period:
    first = date(day.year, 1 if day.month < 7 else 7, 1)
    return Period(first, add_months(first, 6) - DAY)


def half_year_name(day: date) -> str:
    return f"{1 if day.month < 7 else 2}. halvår {day.year}"


def claim_name(movement: Movement) -> str:
    return f"{movement.text} (nr. {movement.document})" if movement.document else movement.text


def outstanding(claim: Claim, through: date) -> Iterator[tuple[Period, Decimal]]:
    """The days that bear interest, each run with what was owed. The day of a payment is the last that counts."""
    given_up = [(credit, amount) for credit, amount in claim.met if _cancels(credit, claim.movement)]
    owed = claim.movement.amount - total(amount for _, amount in given_up)
    first = max(claim.due, claim.movement.day + TIME_TO_CHECK) + DAY
    paid = sorted((credit.day, amount) for credit, amount in claim.met if (credit, amount) not in given_up)
    for day, amount in [*paid, (through, ZERO)]:
        if owed and first <= (last := min(day, through)):
            yield Period(first, last), owed
            first = last + DAY
        owed -= amount


def accrued(
    claims: Iterable[Claim], through: date, terms: InterestTerms, charged: Mapping[int, Sequence[Period]]
) -> list[Accrual]:
    """What has not been charged yet. `charged` holds the days that have, by the claim's entry."""
    accruals = []
    missing = set()
    for claim in claims:
        charged_days = charged.get(claim.movement.id, ())
        months = list(_started_months(claim, through, terms))
        for month in months:
            if month.line.amount > 0 and not any(month.period.first in days for days in charged_days):
                accruals.append(month)
        by_month = [month.line.period for month in months if month.line.period]
        for period, owed in _uncharged(claim, through, terms, [*charged_days, *by_month]):
            rules = terms.tariff.nearest(period.first).arrears
            if rules.interest_margin is None and not (terms.consumer and rules.interest_per_month):
                continue
            half = half_year(period.first).first
            if half not in terms.rates:
                missing.add(half)
                continue
            margin = _margin(claim, rules, terms.rates[half], terms.consumer)
            line = _line(claim, period, owed, terms.rates[half], margin, terms.tariff)
            if line.amount > 0:
                accruals.append(Accrual(claim.movement.id, period, line))
    if missing:
        raise MissingRates(sorted(missing))
    return accruals


def _cancels(credit: Movement, claim: Movement) -> bool:
    """What is credited was never owed, and what is written off has been given up with its interest."""
    names_it = credit.settles is not None and credit.settles == claim.document
    return credit.kind == EntryKind.WRITE_OFF or (credit.kind == EntryKind.DOCUMENT and names_it)


def _uncharged(
    claim: Claim, through: date, terms: InterestTerms, charged: Sequence[Period]
) -> Iterator[tuple[Period, Decimal]]:
    """The runs of days still to charge, with what was owed. Each lies within one half-year and one sheet."""
    for days, owed in outstanding(claim, through):
        if days.last <= terms.open_day(claim.due):
            continue
        for run in days.without(charged):
            halves = {half_year(month.first) for month in run.months()}
            sheet_spans = [span for span, _ in terms.tariff.spans]
            for piece in run.cut([*halves, *sheet_spans]):
                yield piece, owed


def _started_months(claim: Claim, through: date, terms: InterestTerms) -> Iterator[Accrual]:
    """Each month that has begun, with interest on what was owed on its first day. A consumer has none of these."""
    if terms.consumer:
        return
    runs = list(outstanding(claim, through))
    if not runs or runs[-1][0].last <= terms.open_day(claim.due):
        return
    begun = runs[0][0].first
    last = runs[-1][0].last
    for number in count():
        month = Period(add_months(begun, number), add_months(begun, number + 1) - DAY)
        if month.first > last:
            return
        rules = terms.tariff.nearest(month.first).arrears
        if rules.interest_per_month is None:
            continue
        owed = next(amount for days, amount in runs if month.first in days)
        amount = rounded(owed * rules.interest_per_month / 100)
        percent = danish.number(rules.interest_per_month)
        line = Line(
            charge="interest",
            group="interest",
            text=f"Rente af {claim_name(claim.movement)}",
            quantity=Decimal(1),
            unit="md.",
            price=amount,
            amount=amount,
            working=f"{danish.kroner(owed)} × {percent} % for {number + 1}. påbegyndte måned",
            vat=False,
            period=month,
            assumed=("Rente ved for sen betaling",) if rules.assumed else (),
        )
        yield Accrual(claim.movement.id, Period(month.first, min(month.last, last)), line)


def _margin(claim: Claim, rules: Arrears, lending: Decimal, consumer: bool) -> Decimal:
    """The points above the lending rate. A consumer never pays more than the act's margin.

    Where the sheet has only a rate per month, a consumer pays twelve times that a year, within the same ceiling.
    """
    margin = rules.interest_margin
    if margin is None:
        margin = 12 * (rules.interest_per_month or ZERO) - lending
    if not consumer:
        return margin
    return min(margin, Decimal(8 if claim.due >= _HIGHER_MARGIN_FROM else 7))


def _line(claim: Claim, period: Period, owed: Decimal, lending: Decimal, margin: Decimal, tariff: Tariff) -> Line:
    rules = tariff.nearest(period.first).arrears
    percent = lending + margin
    working = (
        f"{danish.kroner(owed)} × {danish.price(percent)} % × {period.days}/365 dage "
        f"(udlånsrente {danish.price(lending)} % + {danish.number(margin)} procentpoint)"
    )
    return Line(
        charge="interest",
        group="interest",
        text=f"Rente af {claim_name(claim.movement)}",
        quantity=Decimal(period.days),
        unit="dage",
        price=rounded(owed * percent / 36500, 6),
        amount=rounded(owed * percent * period.days / 36500),
        working=working,
        vat=False,
        period=period,
        assumed=("Rente ved for sen betaling",) if rules.assumed else (),
    )
