"""Estimates for a missing reading, and for days with a failed meter or none. They are proposed from history."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from sqlmodel import col, select

from fjvdesk.billing.aconto.billed_use import heat_unit
from fjvdesk.billing.aconto.budget import BudgetBasis, ExpectedUse, Norms, percent, use_from_area, use_from_history
from fjvdesk.billing.metering.degree_days import scaled
from fjvdesk.billing.metering.history import Past, UseHistory
from fjvdesk.billing.metering.meters import Meter, Reading, ReadingOrigin
from fjvdesk.billing.metering.weather import Weather
from fjvdesk.billing.pricing.lines import measure
from fjvdesk.billing.pricing.motivation import Temperatures
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core import danish
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import DAY, EARLIEST, Period, add_months
from fjvdesk.core.problems import Refused
from fjvdesk.core.progress import counted
from fjvdesk.core.units import WATER, as_billed, convert
from fjvdesk.office.budget import settings
from fjvdesk.office.budget.plans import history_of, use_set_by_hand
from fjvdesk.office.register.readings import add_reading, whole_meters
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.parties import Site
from fjvdesk.office.supply.supplies import Supply, load_supplies
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.metering import StoredEstimate, StoredMeter

_AT_A_TIME = 200  # installations whose every reading is held at once


@dataclass(frozen=True)
class ProposedEstimate:
    """Use over some days. With `after`, it is recorded as a reading on the last of them."""

    site: Site
    meter: Meter | None  # none stands in for all
    period: Period
    kwh: Decimal
    m3_per_kwh: Decimal
    temperatures: Temperatures
    basis: str
    after: Reading | None = None
    volume_alone: bool = False  # the meter counts no energy, so the kWh only stand for its water
    sold_in: str = "kWh"

    def of(self, amount: Decimal | int) -> "ProposedEstimate":
        """The same proposal with another use, given in `unit`. The water and the temperatures follow."""
        kwh = convert(Decimal(amount), self.unit, "kWh")
        return replace(self, kwh=kwh if self.volume_alone else rounded(kwh, 0))

    @property
    def unit(self) -> str:
        """What the office states the use in."""
        return WATER if self.volume_alone else self.sold_in

    @property
    def amount(self) -> Decimal:
        """The use in `unit`: whole kWh or m³, MWh with three decimals or GJ with two."""
        return rounded(self.volume, 0) if self.volume_alone else as_billed(self.kwh, "kWh", self.unit)

    @property
    def volume(self) -> Decimal:
        return rounded(self.kwh * self.m3_per_kwh)

    @property
    def reading(self) -> Reading | None:
        """The estimated reading that the use gives, if there is a reading to count on from."""
        last = self.after
        if self.meter is None or last is None:
            return None
        return Reading(
            day=self.period.last,
            energy=last.energy + as_billed(self.kwh, "kWh", self.meter.unit),
            volume=None if last.volume is None else last.volume + self.volume,
            e8=self._counted_on(last.e8, self.temperatures.supply),
            e9=self._counted_on(last.e9, self.temperatures.returned),
            origin=ReadingOrigin.ESTIMATED,
        )

    def _counted_on(self, register: Decimal | None, temperature: Decimal | None) -> Decimal | None:
        """E8 or E9 after the estimated water has run: 100 m³ at 70 °C adds 7,000."""
        if register is None or temperature is None:
            return None
        return register + rounded(self.volume * temperature)

    @property
    def text(self) -> str:
        if self.meter and (reading := self.reading):
            energy = measure(reading.energy, self.meter.unit)
            return f"Måler {self.meter.number} skønnes til {energy} den {danish.day(reading.day)}"
        return f"Skønnet forbrug {self.period}" + (f" i stedet for måler {self.meter.number}" if self.meter else "")


def unit_today(books: Books) -> str:
    return heat_unit(books.tariff, books.today)


def propose_reading(books: Books, meter_id: int, day: date) -> ProposedEstimate:
    (supply,) = _with_all_readings(books, day, [books.get(StoredMeter, meter_id).installation_id])
    meter = next(meter for meter in supply.metering.meters if meter.id == meter_id)
    if not meter.readings:
        raise Refused("Måleren har ingen aflæsning at regne videre fra. Skøn forbruget for en periode.", field="day")
    last = meter.readings[-1]
    if last.day >= day:
        raise Refused(f"Måleren er aflæst {danish.day(last.day)}, så tiden indtil da er dækket.", field="day")
    return _proposal(books, supply, meter, Period(last.day + DAY, day), last)


def propose_use(books: Books, installation_id: int, period: Period, meter_id: int | None = None) -> ProposedEstimate:
    if period.last < period.first:
        raise Refused("Perioden slutter, før den begynder.", field="last_day")
    (supply,) = _with_all_readings(books, period.last, [installation_id])
    meter = next((meter for meter in supply.metering.meters if meter.id == meter_id), None)
    return _proposal(books, supply, meter, period)


def propose_missing(books: Books, year: int, installation_ids: Collection[int] | None = None) -> list[ProposedEstimate]:
    """What it takes to give the year's ended statements their use. One without history or area gets no proposal."""
    days = books.tariff.year(year)
    days_to_fill = {}
    for installation_id, supply in load_supplies(books, days, installation_ids).items():
        heated = [obligation.period for obligation in supply.payers.during(days) if obligation.usage]
        ended = [period for period in heated if period.last <= books.today]
        if unknown := [period for period in ended if supply.metering.use_if_known(period) is None]:
            days_to_fill[installation_id] = Period(unknown[0].first, unknown[-1].last)
    ids = list(days_to_fill)
    proposals: list[ProposedEstimate] = []
    for start in counted(range(0, len(ids), _AT_A_TIME), "Skønner forbrug", books.progress):
        for supply in _with_all_readings(books, days.last, ids[start : start + _AT_A_TIME]):
            try:
                proposals += list(_filling(books, supply, days_to_fill[supply.site.id]))  # all of its own, or none
            except Refused:
                continue
    return proposals


def record_proposals(books: Books, proposals: Sequence[ProposedEstimate]) -> int:
    for proposal in counted(proposals, "Gemmer skøn", books.progress):
        try:
            record_proposal(books, proposal, "Aflæsning mangler")
        except Refused as refused:
            raise refused.at(proposal.site.street) from None
    return len(proposals)


def record_proposal(books: Books, proposal: ProposedEstimate, reason: str = "") -> None:
    """Stores the proposal: as an estimated reading if it gives one, and otherwise as use over its days."""
    meter = proposal.meter
    period = proposal.period
    installation_id = proposal.site.id
    if not 0 <= proposal.kwh < 10**10:
        raise Refused(f"Forbruget kan ikke være {measure(proposal.amount, proposal.unit)}.", field="kwh")
    if meter and meter.id and (reading := proposal.reading):
        add_reading(books, meter.id, reading)
        return
    if period.last > books.today:
        raise Refused(f"Et skøn kan ikke gå ud over arbejdsdatoen, {danish.day(books.today)}.", field="last_day")
    if meter and meter.period.overlap(period) != period:
        raise Refused(f"Måler {meter.number} måler kun {meter.period}. Ret perioden.", field="first_day")
    meter_id = meter.id if meter else None
    for other in estimates_of(books, installation_id):
        shares_meter = meter_id is None or other.meter_id is None or other.meter_id == meter_id
        if shares_meter and other.period.overlap(period):
            raise Refused(f"Der er allerede et skøn for {other.period}. Slet det først.", field="first_day")
    books.add(
        StoredEstimate(
            installation_id=installation_id,
            meter_id=meter_id,
            first_day=period.first,
            last_day=period.last,
            kwh=rounded(proposal.kwh, 0),
            volume=proposal.volume,
            reason=reason,
        )
    )
    books.log(f"{proposal.text}: {measure(proposal.amount, proposal.unit)}", installation_id=installation_id)


def estimates_of(books: Books, installation_id: int) -> Sequence[StoredEstimate]:
    query = select(StoredEstimate).where(StoredEstimate.installation_id == installation_id)
    return books.session.exec(query.order_by(col(StoredEstimate.first_day))).all()


def _with_all_readings(books: Books, day: date, installation_ids: Collection[int]) -> Iterator[Supply]:
    rows = books.session.exec(select(StoredMeter).where(among(StoredMeter.installation_id, installation_ids))).all()
    meters = whole_meters(books, rows)
    year = books.tariff.year(books.tariff.year_of(day))
    for supply in load_supplies(books, year, installation_ids).values():
        whole = [replace(meters[meter.id or 0], billed=meter.billed) for meter in supply.metering.meters]
        yield replace(supply, metering=replace(supply.metering, meters=whole))


def _filling(books: Books, supply: Supply, days: Period) -> Iterator[ProposedEstimate]:
    """Proposals for the days before a meter's first reading, after its last, and without any meter."""
    metering = supply.metering
    for meter in metering.meters:
        replaced = [estimate.period for estimate in metering.estimates if estimate.meter in (None, meter.number)]
        mounted = meter.period.overlap(days)
        pieces = mounted.without(replaced) if mounted else []
        if not pieces:
            continue
        read_from = meter.readings[0].day if meter.readings else days.last
        for piece in pieces:
            unread = piece.overlap(Period(last=read_from))
            if unread and not meter.at(piece.first - DAY, metering.normal, metering.tolerance_days):
                yield _proposal(books, supply, meter, unread)
        end = pieces[-1].last
        if meter.readings and end > read_from and not meter.at(end, metering.normal, metering.tolerance_days):
            yield _proposal(books, supply, meter, Period(meter.readings[-1].day + DAY, end), meter.readings[-1])
    for gap in days.without([*metering.meter_periods, *(estimate.period for estimate in metering.estimates)]):
        yield _proposal(books, supply, None, gap)


def _proposal(
    books: Books, supply: Supply, meter: Meter | None, period: Period, after: Reading | None = None
) -> ProposedEstimate:
    """A normal year's use, scaled to the period by degree days: 20,000 kWh a year and 30 % of them give 6,000 kWh.

    The year's use comes from the readings. Without enough of them it is the use that the office set in the budget,
    or else the property's size decides. Those two are shared evenly among the meters.
    """
    weather = settings.weather(books)
    norms = settings.norms(books)
    metering = supply.metering
    beside = [other for other in metering.meters if meter and other is not meter and other.period.overlap(period)]
    payer_id = supply.payers.payer(period.last)
    history = history_of(books.tariff, supply, payer_id, period.last)
    if meter and beside:
        history = UseHistory(replace(metering, meters=[meter], estimates=(), outages=()), since=history.since)
    windows = list(_windows(history, period))
    volume_alone = meter.unit == WATER if meter else metering.volume_alone(Period())
    sold_in = heat_unit(books.tariff, period.last)

    def in_unit(kwh: Decimal) -> str:
        if volume_alone:
            return measure(rounded(convert(kwh, "kWh", WATER), 0), WATER)
        return measure(as_billed(kwh, "kWh", sold_in), sold_in)

    share = weather.weight(period)
    days = f"{period} er efter graddage {percent(share)} af et normalår"
    if measured := _measured_year(history, windows, weather, norms):
        past, use = measured
        source = f"Forbruget {past.period} var {in_unit(past.kwh)}, svarende til"
    else:
        by_hand = use_set_by_hand(books, supply.site.id, payer_id, books.tariff.year_of(period.last))
        use = by_hand or use_from_area(supply.premises_on(period.last) or Premises(), norms)
        share /= len(beside) + 1
        grounds = "det forbrug, værket har sat i budgettet," if by_hand else "ejendommens størrelse"
        source = f"Der er for få aflæsninger at regne på. Ud fra {grounds} ventes"
        if beside:
            days += f", og der er {len(beside) + 1} målere om det"
    kwh = rounded(scaled(use.kwh, share), 0)
    m3_per_kwh = use.volume / use.kwh if use.kwh else Decimal(0)
    if volume_alone:
        m3_per_kwh = convert(Decimal(1), "kWh", WATER)
    basis = f"{source} {in_unit(use.kwh)} i et normalår. {days}, altså {in_unit(kwh)}."
    if not measured and not volume_alone:
        if use.basis == BudgetBasis.HAND:
            basis += " Vandet er regnet som i budgettet."
        else:
            basis += f" Vandet er regnet med budgettets standardafkøling på {danish.number(norms.cooling)} °C."
    return ProposedEstimate(
        site=supply.site,
        meter=meter,
        period=period,
        kwh=kwh,
        m3_per_kwh=m3_per_kwh,
        temperatures=_temperatures(history, windows),
        basis=basis,
        after=after,
        volume_alone=volume_alone,
        sold_in=sold_in,
    )


def _measured_year(
    history: UseHistory, windows: Sequence[Period], weather: Weather, norms: Norms
) -> tuple[Past, ExpectedUse] | None:
    """The first window with enough readings, and a year's use by it. The payer's own days go before earlier payers'."""
    for whose in (history, replace(history, since=EARLIEST)):
        for window in windows:
            past = whose.in_year(window)
            if past and (use := use_from_history(past, weather, norms)):
                return past, use
    return None


def _windows(history: UseHistory, period: Period) -> Iterator[Period]:
    """The twelve months before, the years that were brought in, and last the twelve months after."""
    yield Period(add_months(period.first, -12), period.first - DAY)
    yield from sorted((year for year in history.earlier if year.first < period.first), reverse=True)
    yield Period(period.last + DAY, add_months(period.last, 12))


def _temperatures(history: UseHistory, windows: Iterable[Period]) -> Temperatures:
    """The mean temperatures of the first window that has any, whoever paid then."""
    whole_history = replace(history, since=EARLIEST)
    for window in windows:
        if measured := whole_history.measured(window):
            _, use = measured
            if use.return_temp is not None:
                return Temperatures(use.supply_temp, use.return_temp)
    return Temperatures()
