"""What one customer owes for one installation over a period within a heating year."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import groupby

from fjvdesk.billing.metering.use import Metering, Use
from fjvdesk.billing.pricing.area import Area
from fjvdesk.billing.pricing.facts import Facts
from fjvdesk.billing.pricing.limits import PaidDays, limit_lines
from fjvdesk.billing.pricing.lines import Bill, Line
from fjvdesk.billing.pricing.motivation import COLDEST, HOTTEST, Temperatures, Verdict, judge
from fjvdesk.billing.pricing.running import DatedPremises, RunningCharges
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused, refuse_any
from fjvdesk.tariff.motivation_rule import Motivation
from fjvdesk.tariff.sheet import Tariff
from fjvdesk.tariff.unpriced import heat_is_priced_by_zone


@dataclass(frozen=True)
class StatementFacts:
    """All that a statement is calculated from, besides the tariff."""

    period: Period
    premises: DatedPremises
    metering: Metering
    temperatures: Temperatures = field(default_factory=Temperatures)  # those given directly
    billed: Decimal = ZERO  # a conto, with VAT
    final: bool = False
    extra_lines: Sequence[Line] = ()  # fees and one-off charges
    owner_pays_yearly: Sequence[Period] = ()  # left out here, as they may be after a tenant's shut-off
    usage: bool = True  # false on that owner's statement
    motivation: bool = True  # false on a bill that the year's statement will settle


@dataclass(frozen=True)
class Statement:
    period: Period
    final: bool
    bill: Bill
    area: Area | None  # on the last day
    use: Use
    temperatures: Temperatures
    verdicts: tuple[Verdict, ...]  # of the rules that held last in the period
    billed: Decimal
    dropped: Decimal  # a final balance too small to collect or pay back
    warnings: tuple[str, ...]

    @property
    def verdict(self) -> Verdict | None:
        """The main rule's, where there are several."""
        return self.verdicts[0] if self.verdicts else None

    @property
    def balance(self) -> Decimal:
        """Positive: the customer pays."""
        return self.bill.total - self.billed - self.dropped


def settle(tariff: Tariff, facts: StatementFacts) -> Statement:
    """The statement for these facts: yearly charges, use, motivation, limits, and last the extra lines."""
    period = facts.period
    year = _heating_year(tariff, period)
    running = RunningCharges(tariff, period, facts.premises, facts.metering)
    refuse_any(problem for meter in facts.metering.meters for problem in meter.falls())
    use = facts.metering.use(period) if facts.usage else Use(())
    given = facts.temperatures
    temperatures = Temperatures(
        use.supply_temp if given.supply is None else given.supply,
        use.return_temp if given.returned is None else given.returned,
        given.cooling,
    )

    paid: PaidDays = {"yearly": period.without(facts.owner_pays_yearly), "usage": [period] if facts.usage else []}
    lines = [line for days in paid["yearly"] for line in running.lines("yearly", days)]
    if facts.usage:
        running.refuse_unpriced_use(period)
    verdicts: list[Verdict] = []
    with_motivation = facts.motivation and use.kwh > 0
    for days, rules in _rules(running, temperatures, whole_year=period == year, wanted=with_motivation):
        usage = running.lines("usage", days) if facts.usage else []
        lines += usage
        if not rules:
            continue
        days_use = use if days == period else facts.metering.use(days)
        if days_use.kwh:
            verdicts = []
            for rule in rules:
                base = [*running.lines("yearly", days, rule.of), *usage]
                verdicts.append(judge(rule, temperatures, use, days_use, base, days))
            lines += [verdict.line for verdict in verdicts]
    lines += limit_lines(running, paid, lines)

    _, closing = running.spans[-1]
    if closing.sheet.area and closing.sheet.area.assumed:
        lines = [replace(line, assumed=(*line.assumed, closing.sheet.area.text)) for line in lines]
    bill = Bill((*lines, *facts.extra_lines))
    minimum = closing.sheet.instalments.final_minimum
    balance = bill.total - facts.billed
    dropped = balance if facts.final and minimum is not None and abs(balance) < minimum else ZERO
    area = closing.area_if_known(reduced=True)
    warnings = tuple(_warnings(temperatures))
    if closing.premises.agreed_m2 is not None and closing.premises.reduced_capacity_kw is not None:
        warnings += ("Det aftalte areal gælder, så den nedsatte effekt har ingen virkning.",)
    if use.kwh:
        warnings += tuple(_doubtful_prices(closing))
    return Statement(
        period=period,
        final=facts.final,
        bill=bill,
        area=area,
        use=use,
        temperatures=temperatures,
        verdicts=tuple(verdicts),
        billed=facts.billed,
        dropped=dropped,
        warnings=warnings,
    )


def _heating_year(tariff: Tariff, period: Period) -> Period:
    if period.last < period.first:
        raise Refused(f"Perioden {period} slutter, før den begynder. Ret datoerne.")
    year = tariff.year(tariff.year_of(period.first))
    if period.last > year.last:
        raise Refused(f"Perioden {period} går ud over varmeåret, der slutter {danish.day(year.last)}. Del den i to.")
    return year


def _rules(
    running: RunningCharges, temperatures: Temperatures, whole_year: bool, wanted: bool
) -> Iterator[tuple[Period, list[Motivation]]]:
    """The period, cut only where the motivation rules change: the first that applies, and any additional ones."""
    measured = {
        **running.job,
        "supply_temp": temperatures.need_supply,
        "return_temp": temperatures.need_return,
    }

    def rules_of(span: tuple[Period, Facts]) -> list[Motivation]:
        _, span_facts = span
        facts = Facts(span_facts.sheet, span_facts.premises, measured)
        rules = [rule for rule in facts.sheet.motivation if wanted and (whole_year or not rule.whole_years_only)]
        first = next((rule for rule in rules if not rule.additional and facts.hold(rule.when)), None)
        additional = [rule for rule in rules if rule.additional and facts.hold(rule.when)]
        return [first, *additional] if first else additional

    for rules, alike in groupby(running.spans, rules_of):
        spans = [days for days, _ in alike]
        yield Period(spans[0].first, spans[-1].last), rules


def _doubtful_prices(facts: Facts) -> Iterator[str]:
    """Warnings about use that seems to have no price. It may be meant to be free, so it is not refused."""
    sheet = facts.sheet
    counts_year = any(sheet.known_facts[name].scope == "year" for charge in sheet.yearly for name in charge.facts)
    if not sheet.prices_on_use and not counts_year:
        yield "Forbruget er ikke med på opgørelsen, da takstbladet ikke har noget forbrugsbidrag."
    elif not facts.premises.zone and heat_is_priced_by_zone(sheet):
        yield "Ejendommen står uden tillægsområde, og takstbladet ser ud til kun at have en varmepris i områderne."


def _warnings(temperatures: Temperatures) -> Iterator[str]:
    supply = temperatures.supply
    returned = temperatures.returned
    for name, value in (("Fremløbstemperaturen", supply), ("Returtemperaturen", returned)):
        if value is not None and not COLDEST <= value <= HOTTEST:
            yield (
                f"{name} på {danish.number(value, 2)} °C kan ikke passe. "
                "Kontrollér volumen og målerens temperaturtællere (E8 og E9)."
            )
    if supply is not None and returned is not None and returned >= supply:
        yield (
            "Returtemperaturen er ikke lavere end fremløbet. Er følerne eller temperaturtællerne (E8 og E9) byttet om?"
        )
