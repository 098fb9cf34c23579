"""The yearly and the usage charges over a period in which sheets, prices and facts may change."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from itertools import groupby
from typing import Literal, get_args

from fjvdesk.billing.metering.meters import ORIGINS, READ
from fjvdesk.billing.metering.use import Metering, Use
from fjvdesk.billing.pricing import charges
from fjvdesk.billing.pricing.charges import Term
from fjvdesk.billing.pricing.facts import Facts, JobFacts
from fjvdesk.billing.pricing.lines import Line, joined
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.billing.pricing.year_use import measured_year
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, Period, month_end, twelve_months_from
from fjvdesk.core.problems import Missing
from fjvdesk.tariff import describe
from fjvdesk.tariff.charge import Charge
from fjvdesk.tariff.sheet import Tariff

Running = Literal["yearly", "usage"]
DatedPremises = Sequence[tuple[Period, Premises]]
Counts = Sequence[tuple[Period, int]]
"""Runs of days, each with how many times a charge counts then."""


@dataclass(frozen=True, slots=True)
class Piece:
    """Days on which one charge applies and nothing changes."""

    period: Period
    charge: Charge
    facts: Facts


class RunningCharges:
    """Cuts the period wherever anything changes, then joins the pieces that come to the same, a line for each run."""

    def __init__(
        self,
        tariff: Tariff,
        period: Period,
        premises: DatedPremises,
        metering: Metering,
        year_use: JobFacts | None = None,
    ) -> None:
        """`year_use` stands in for the measured one, in a budget."""
        self.period = period
        self.metering = metering
        # Yearly prices are for twelve months, also in the short or long year when the heating year moves.
        self.year_days = twelve_months_from(tariff.year(tariff.year_of(period.first)).first).days
        self._bases: dict[tuple[Running, Period, tuple[str, ...]], list[Line]] = {}
        self.job: JobFacts = {"meter": 1, **(year_use or measured_year(metering, period))}
        self.spans: list[tuple[Period, Facts]] = []
        for days, sheet in tariff.during(period):
            for piece in days.cut(span for span, _ in premises):
                current = next((version for span, version in premises if piece.first in span), None)
                if current is None:
                    raise Missing(f"Ejendommens arealer mangler for {piece}. Angiv dem.", field="parts")
                self.spans.append((piece, Facts(sheet, current, self.job)))

    def lines(
        self, section: Running, period: Period, only: Sequence[str] | None = None, *, limits: bool = False
    ) -> list[Line]:
        """The lines that are billed. With `limits`, it is instead what the ceilings and floors come to."""
        by_charge: dict[str, list[Piece]] = {}
        for piece in self._pieces(section, period, only, limits):
            by_charge.setdefault(piece.charge.id, []).append(piece)
        lines: list[Line] = []
        for pieces in by_charge.values():
            if pieces[0].charge.percent is not None:
                lines += self._percentages(section, pieces)
            else:
                lines += self._yearly(pieces) if section == "yearly" else self._usage(pieces)
        return lines

    def limits(self) -> Iterator[tuple[Running, Piece]]:
        """Each limit with the days on which it runs unbroken: those under `yearly` first, and in the sheet's order."""

        def rule(piece: Piece) -> object:
            charge = piece.charge
            return charge.limit, charge.applies_to, charge.of, charge.percent

        for section in get_args(Running):
            by_charge: dict[str, list[Piece]] = {}
            for piece in self._pieces(section, self.period, None, limits=True):
                by_charge.setdefault(piece.charge.id, []).append(piece)
            for pieces in by_charge.values():
                for run in _runs(pieces, rule):
                    yield section, run

    def refuse_unpriced_use(self, period: Period) -> None:
        """Use on days when none of the sheet's prices applies to the property must not be left off in silence."""
        for span, facts in self.spans:
            prices = facts.sheet.prices_on_use
            if not prices or not (days := span.overlap(period)):
                continue
            priced = []
            for charge in prices:
                if charge.period.overlap(days) and (charged := charges.span_of(charge, facts)):
                    priced.append(charged)
            for gap in days.without(priced):
                if self.metering.use(gap).kwh:
                    raise _unpriced(facts, gap)

    def _pieces(self, section: Running, period: Period, only: Sequence[str] | None, limits: bool) -> Iterator[Piece]:
        """The pieces of the section's charges, or with `limits` those of its ceilings and floors."""
        for span, facts in self.spans:
            if not (days := span.overlap(period)):
                continue
            for charge in facts.sheet.charges(section):
                if bool(charge.limit) != limits:
                    continue
                if (only is not None and charge.id not in only) or not charge.period.overlap(days):
                    continue
                charge_span = charges.span_of(charge, facts)
                running = charge_span.overlap(days) if charge_span else None
                if running:
                    yield from self._cut(section, charge, facts, running)

    def _cut(self, section: Running, charge: Charge, facts: Facts, running: Period) -> Iterator[Piece]:
        """The days that are paid for, cut where the price changes and where an estimate begins or ends."""
        edges = [price.period for price in charge.prices]
        if section == "usage":
            edges += [estimate.period for estimate in self.metering.estimates]
        resting = self.metering.resting(running) if charge.stops_without_meter else []
        for charged in running.without(resting):
            for days in charged.cut(edges):
                yield Piece(days, charge, facts)

    def _yearly(self, pieces: list[Piece]) -> Iterator[Line]:
        def terms(piece: Piece) -> tuple[Term, ...]:
            return charges.priced_terms(piece.charge, piece.facts, piece.period.first)

        def amounts(piece: Piece) -> object:
            return piece.charge.every, [(term.quantity, term.price) for term in terms(piece)]

        for run in _runs(pieces, amounts):
            counts = [(run.period, 1)]
            if run.charge.per == "meter":
                resting_too = not run.charge.stops_without_meter
                counts = [
                    (days, self.metering.meter_count(days.first, resting_too=resting_too))
                    for days in run.period.cut(self.metering.meter_periods)
                ]
            share, text = self._share(run.charge, counts)
            for term in terms(run):
                yield charges.line_of(run.charge, "yearly", term, run.period, share, text)

    def _share(self, charge: Charge, counts: Counts) -> tuple[tuple[int, int], str]:
        """How many times the price is paid, and that in words. Meters that were all there throughout are counted."""
        time_share = _months if charge.every == "month" else self._days
        share, text = time_share(counts)
        meters = counts[0][1]
        if meters > 1 and all(count == meters for _, count in counts):
            whole_run = Period(counts[0][0].first, counts[-1][0].last)
            _, time_text = time_share([(whole_run, 1)])
            text = f" × {meters} målere{time_text}"
        return share, text

    def _days(self, counts: Counts) -> tuple[tuple[int, int], str]:
        """The share of a yearly price that these days pay, and its working."""
        days = sum(period.days * count for period, count in counts)
        share = (days, self.year_days)
        if days == self.year_days:
            return share, ""
        counted = "målerdage" if any(count > 1 for _, count in counts) else "dage"
        return share, f" × {days}/{self.year_days} {counted}"

    def _usage(self, pieces: list[Piece]) -> Iterator[Line]:
        def pricing(piece: Piece) -> object:
            charge = piece.charge
            day = piece.period.first
            price = charge.bands or charges.price_on(charge, piece.facts, day)[0]
            estimated = any(day in estimate.period for estimate in self.metering.estimates)
            return charge.per, charge.above, charge.cap, price, estimated

        for run in _runs(pieces, pricing):
            charge = run.charge
            use = self.metering.use(run.period)
            per = str(charge.per)
            unit = charges.unit_of(charge, run.facts)
            # Bands and limits count from the statement's first day, also across a change of price.
            before = Decimal(0)
            if run.period.first > self.period.first and (charge.bands or charge.above or charge.cap):
                before = self.metering.use(Period(self.period.first, run.period.first - DAY)).billable(per)
            reached = before + use.billable(per)
            start = charges.limited(charge, before)
            end = charges.limited(charge, reached)
            note = joined(charges.limits_note(charge, reached, unit), _origins(use))
            if charge.bands:
                terms = list(charges.in_bands(charge, unit, start, end, note))
            else:
                price, chosen_by = charges.price_on(charge, run.facts, run.period.first)
                terms = [charges.times(charge.text, end - start, unit, price, joined(chosen_by, note))]
            for term in terms:
                if term.quantity or charge.above is None:
                    yield charges.line_of(charge, "usage", term, run.period, estimate=use.estimated)

    def _percentages(self, section: Running, pieces: list[Piece]) -> Iterator[Line]:
        def share(piece: Piece) -> object:
            return piece.charge.of, charges.terms(piece.charge, piece.facts, piece.period.first)[0].quantity

        for run in _runs(pieces, share):
            base_of = (section, run.period, run.charge.of)
            if base_of not in self._bases:
                self._bases[base_of] = self.lines(section, run.period, only=run.charge.of)
            base = self._bases[base_of]
            for term in charges.terms(run.charge, run.facts, run.period.first, base):
                yield charges.line_of(run.charge, section, term, run.period)


def _unpriced(facts: Facts, days: Period) -> Missing:
    """Names what each price asks of a property, since that is where the cure mostly lies."""
    sheet = facts.sheet
    terms = [f"»{charge.text}« ({describe.terms(sheet, charge)})" for charge in sheet.prices_on_use]
    lacks_zone = not facts.premises.zone and any("zone" in charge.when for charge in sheet.prices_on_use)
    cure = "Vælg ejendommens tillægsområde" if lacks_zone else "Ret ejendommens oplysninger"
    return Missing(
        f"Forbruget {days} har ingen pris: Takstbladet har kun {danish.listing(terms)}. {cure}, eller tilføj "
        "et forbrugsbidrag under Takster. Er varmen gratis, så giv det prisen 0.",
        field="zone" if lacks_zone else "sheet",
    )


def _months(counts: Counts) -> tuple[tuple[int, int], str]:
    """How many times a monthly price is paid, as a fraction, and its working.

    A whole calendar month costs the price, and part of one goes by its days: 1 January to 14 March is 2 + 14/31.
    """
    months = Fraction(0)
    whole_months = 0
    addends = []
    for period, count in counts:
        for month in period.months():
            days = month.days * count
            length = month_end(month.first).day
            months += Fraction(days, length)
            whole_months += days // length
            if days % length:
                addends.append(f"{days % length}/{length}")
    if whole_months:
        addends.insert(0, str(whole_months))
    if months.denominator == 1:
        counted = str(months)
    elif len(addends) == 1:
        counted = addends[0]
    else:
        counted = f"({' + '.join(addends)})"
    return months.as_integer_ratio(), f" × {counted} {'måned' if months <= 1 else 'måneder'}"


def _runs(pieces: list[Piece], pricing: Callable[[Piece], object]) -> list[Piece]:
    """The pieces, with adjoining ones joined where `pricing` gives the same for them."""
    if len(pieces) == 1:
        return pieces
    runs: list[Piece] = []
    for _, alike in groupby(pieces, lambda piece: (pricing(piece), piece.charge.vat)):
        first, *rest = alike
        runs.append(first)
        for piece in rest:
            if piece.period.first == runs[-1].period.last + DAY:
                runs[-1] = replace(piece, period=Period(runs[-1].period.first, piece.period.last))
            else:
                runs.append(piece)
    return runs


def _origins(use: Use) -> str:
    """Says which ends of a usage line were not simply read."""
    notes = []
    for stretch in use.stretches:
        if stretch.meter is None:
            notes.append("forbruget er skønnet")
        else:
            ends = (end for end in (stretch.start, stretch.end) if end.origin != READ)
            notes += [f"stand {danish.day(end.day)} er {ORIGINS[end.origin]}" for end in ends]
        if stretch.error:
            notes.append(f"regnet om, da måleren {stretch.error.in_words}")
    return "; ".join(dict.fromkeys(notes))
