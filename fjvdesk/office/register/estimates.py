"""Estimates for a missing reading, and for days with a failed meter or none. They are proposed from history."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from sqlmodel import col, select

from fjvdesk.billing.aconto.budget import percent, use_from_area, use_from_history
from fjvdesk.billing.metering.degree_days import scaled
from fjvdesk.billing.metering.history import UseHistory
from fjvdesk.billing.metering.meters import Meter, Reading, ReadingOrigin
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
from fjvdesk.office.budget.plans import history_of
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

    def of(self, amount: Decimal | int) -> "ProposedEstimate":
        """With another use, in `unit`. The water and the temperatures follow."""
        return replace(self, kwh=convert(Decimal(amount), self.unit, "kWh"))

    @property
    def unit(self) -> str:
        """What the office states the use in."""
        return WATER if self.volume_alone else "kWh"

    @property
    def amount(self) -> Decimal:
        """The use in whole units."""
        return rounded(self.volume, 0) if self.volume_alone else self.kwh

    @property
    def volume(self) -> Decimal:
        return rounded(self.kwh * self.m3_per_kwh)

    @property
    def reading(self) -> Reading | None:
        if self.meter is None or (last := self.after) is None:
            return None
        means = ((last.e8, self.temperatures.supply), (last.e9, self.temperatures.returned))
        e8, e9 = (None if held is None or mean is None else held + rounded(self.volume * mean) for held, mean in means)
        volume = None if last.volume is None else last.volume + self.volume
        energy = last.energy + as_billed(self.kwh, "kWh", self.meter.unit)
        return Reading(self.period.last, energy, volume, e8, e9, ReadingOrigin.ESTIMATED)

    @property
    def text(self) -> str:
        if self.meter and (reading := self.reading):
            shown = measure(reading.energy, self.meter.unit)
            return f"Måler {self.meter.number} skønnes til {shown} den {danish.day(reading.day)}"
        return f"Skønnet forbrug {self.period}" + (f" i stedet for måler {self.meter.number}" if self.meter else "")


def propose_reading(books: Books, meter_id: int, day: date) -> ProposedEstimate:
    (supply,) = _with_all_readings(books, day, [books.get(StoredMeter, meter_id).installation_id])
    meter = next(each for each in supply.metering.meters if each.id == meter_id)
    if not meter.readings:
        raise Refused("Måleren har ingen aflæsning at regne videre fra. Skøn forbruget for en periode.", field="day")
    if (last := meter.readings[-1]).day >= day:
        raise Refused(f"Måleren er aflæst {danish.day(last.day)}, så tiden indtil da er dækket.", field="day")
    return _proposal(books, supply, meter, Period(last.day + DAY, day), last)


def propose_use(books: Books, installation_id: int, period: Period, meter_id: int | None = None) -> ProposedEstimate:
    if period.last < period.first:
        raise Refused("Perioden slutter, før den begynder.", field="last_day")
    (supply,) = _with_all_readings(books, period.last, [installation_id])
    return _proposal(
        books, supply, next((each for each in supply.metering.meters if each.id == meter_id), None), period
    )


def propose_missing(books: Books, year: int, installation_ids: Collection[int] | None = None) -> list[ProposedEstimate]:
    """What it takes to give the year's ended statements their use. One without history or area gets no proposal."""
    days = books.tariff.year(year)
    wanting = {}
    for key, supply in load_supplies(books, days, installation_ids).items():
        ended = [each.period for each in supply.payers.during(days) if each.usage and each.period.last <= books.today]
        if unknown := [period for period in ended if supply.metering.use_if_known(period) is None]:
            wanting[key] = Period(unknown[0].first, unknown[-1].last)
    keys, found = list(wanting), list[ProposedEstimate]()
    for at in counted(range(0, len(keys), _AT_A_TIME), "Skønner forbrug", books.progress):
        for supply in _with_all_readings(books, days.last, keys[at : at + _AT_A_TIME]):
            try:
                found += list(_filling(books, supply, wanting[supply.site.id]))
            except Refused:
                continue
    return found


def record_proposals(books: Books, proposals: Sequence[ProposedEstimate]) -> int:
    for proposal in counted(proposals, "Gemmer skøn", books.progress):
        try:
            record_proposal(books, proposal, "Aflæsning mangler")
        except Refused as refused:
            raise refused.at(proposal.site.street) from None
    return len(proposals)


def record_proposal(books: Books, proposal: ProposedEstimate, reason: str = "") -> None:
    meter, period, key = proposal.meter, proposal.period, proposal.site.id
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
    for other in estimates_of(books, key):
        if other.period.overlap(period) and (None in (meter_id, other.meter_id) or other.meter_id == meter_id):
            raise Refused(f"Der er allerede et skøn for {other.period}. Slet det først.", field="first_day")
    books.add(
        StoredEstimate(
            installation_id=key,
            meter_id=meter_id,
            first_day=period.first,
            last_day=period.last,
            kwh=rounded(proposal.kwh, 0),
            volume=proposal.volume,
            reason=reason,
        )
    )
    books.log(f"{proposal.text}: {measure(proposal.amount, proposal.unit)}", installation_id=key)


def estimates_of(books: Books, installation_id: int) -> Sequence[StoredEstimate]:
    query = select(StoredEstimate).where(StoredEstimate.installation_id == installation_id)
    return books.session.exec(query.order_by(col(StoredEstimate.first_day))).all()


def _with_all_readings(books: Books, day: date, installation_ids: Collection[int]) -> Iterator[Supply]:
    rows = books.session.exec(select(StoredMeter).where(among(StoredMeter.installation_id, installation_ids))).all()
    meters, year = whole_meters(books, rows), books.tariff.year(books.tariff.year_of(day))
    for supply in load_supplies(books, year, installation_ids).values():
        whole = [replace(meters[each.id or 0], billed=each.billed) for each in supply.metering.meters]
        yield replace(supply, metering=replace(supply.metering, meters=whole))


def _filling(books: Books, supply: Supply, days: Period) -> Iterator[ProposedEstimate]:
    metering = supply.metering
    for meter in metering.meters:
        replaced = [each.period for each in metering.estimates if each.meter in (None, meter.number)]
        mounted = meter.period.overlap(days)
        if not (pieces := mounted.without(replaced) if mounted else []):
            continue
        read_from = meter.readings[0].day if meter.readings else days.last
        for piece in pieces:
            unread = piece.overlap(Period(last=read_from))
            if unread and not meter.at(piece.first - DAY, metering.normal, metering.tolerance_days):
                yield _proposal(books, supply, meter, unread)
        end = pieces[-1].last
        if meter.readings and end > read_from and not meter.at(end, metering.normal, metering.tolerance_days):
            yield _proposal(books, supply, meter, Period(meter.readings[-1].day + DAY, end), meter.readings[-1])
    for gap in days.without([*metering.meter_periods, *(each.period for each in metering.estimates)]):
        yield _proposal(books, supply, None, gap)


def _proposal(
    books: Books, supply: Supply, meter: Meter | None, period: Period, after: Reading | None = None
) -> ProposedEstimate:
    weather, norms, metering = settings.weather(books), settings.norms(books), supply.metering
    beside = [each for each in metering.meters if meter and each is not meter and each.period.overlap(period)]
    payer = supply.payers.payer(period.last)
    history = history_of(books.tariff, supply, payer, period.last)
    if meter and beside:
        history = UseHistory(replace(metering, meters=[meter], estimates=(), outages=()), since=history.since)
    windows = list(_windows(history, period))
    pasts = (each.in_year(days) for each in (history, replace(history, since=EARLIEST)) for days in windows)
    usable = ((past, use) for past in pasts if past and (use := use_from_history(past, weather, norms)))
    volume_alone = meter.unit == WATER if meter else metering.volume_alone(Period())
    unit = WATER if volume_alone else "kWh"

    def shown(kwh: Decimal) -> str:
        return measure(rounded(convert(kwh, "kWh", unit), 0), unit)

    share = weather.weight(period)
    days = f"{period} er efter graddage {percent(share)} af et normalår"
    if found := next(usable, None):
        past, use = found
        source = f"Forbruget {past.period} var {shown(past.kwh)}, svarende til"
    else:
        use, share = use_from_area(supply.premises_on(period.last) or Premises(), norms), share / (len(beside) + 1)
        source = "Der er for få aflæsninger at regne på. Ud fra ejendommens størrelse ventes"
        days += f", og der er {len(beside) + 1} målere om det" if beside else ""
    kwh = rounded(scaled(use.kwh, share), 0)
    basis = f"{source} {shown(use.kwh)} i et normalår. {days}, altså {shown(kwh)}."
    water = use.volume / use.kwh if use.kwh else Decimal(0)
    if volume_alone:
        water = convert(Decimal(1), "kWh", WATER)
    return ProposedEstimate(
        supply.site, meter, period, kwh, water, _temperatures(history, windows), basis, after, volume_alone
    )


def _windows(history: UseHistory, period: Period) -> Iterator[Period]:
    """The twelve months before, the years that were brought in, and last the twelve months after."""
    yield Period(add_months(period.first, -12), period.first - DAY)
    yield from sorted((year for year in history.earlier if year.first < period.first), reverse=True)
    yield Period(period.last + DAY, add_months(period.last, 12))


def _temperatures(history: UseHistory, windows: Iterable[Period]) -> Temperatures:
    for found in filter(None, map(replace(history, since=EARLIEST).measured, windows)):
        if (use := found[1]).return_temp is not None:
            return Temperatures(use.supply_temp, use.return_temp)
    return Temperatures()
