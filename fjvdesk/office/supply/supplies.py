"""Loads the dated facts of many installations at once, in the form that `billing` takes."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from typing import Any, TypeVar, cast

from sqlmodel import SQLModel, col, select

from fjvdesk.billing.metering.degree_days import scaled
from fjvdesk.billing.metering.meters import Meter, MeterError, Reading, ReadingOrigin, Register, Rollover
from fjvdesk.billing.metering.use import Estimate, Metering, Outage
from fjvdesk.billing.pricing.motivation import Temperatures
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.billing.pricing.running import DatedPremises
from fjvdesk.billing.statements.payers import Holders, Payers
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import DAY, EARLIEST, LATEST, Period
from fjvdesk.core.units import MeterUnit
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Calculation
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site
from fjvdesk.store.bulk import among, grouped, plain_rows
from fjvdesk.store.credited import uncredited
from fjvdesk.store.readings import readings_around
from fjvdesk.store.tables.meter_facts import StoredMeterError
from fjvdesk.store.tables.metering import (
    BY_CHOICE,
    EarlierUse,
    GivenTemperatures,
    StoredEstimate,
    StoredMeter,
    StoredOutage,
    StoredRollover,
)
from fjvdesk.store.tables.register import Installation, OwnerLiability, Ownership, StoredPremises, Tenancy
from fjvdesk.store.tables.settlement import BilledReading
from fjvdesk.tariff.charge import Charge
from fjvdesk.tariff.sheet import Sheet, Tariff

R = TypeVar("R", bound=SQLModel)


@dataclass(frozen=True)
class Supply:
    """All that is known about one installation."""

    site: Site
    payers: Payers
    premises: DatedPremises
    metering: Metering
    given: Sequence[tuple[Period, Temperatures]]  # entered by hand, the latest entry first
    earlier_use: dict[int, EarlierUse]  # by heating year

    def premises_on(self, day: date) -> Premises | None:
        return next((premises for span, premises in self.premises if day in span), None)

    def temperatures(self, period: Period) -> Temperatures:
        """The temperatures entered by hand for a statement with this period, which may be none."""
        return next((given for span, given in self.given if period.last in span), Temperatures())

    def kwh_in(self, tariff: Tariff, year: int, *, to_compare: bool = False) -> Decimal | None:
        """A whole heating year's use, from the readings or else as it was imported.

        A short or long year's use is scaled to twelve months by the normal year's degree days. A meter with volume
        alone only stands for an amount of heat, so it counts when the use is wanted `to_compare`, and not for
        pricing.
        """
        days = tariff.year(year)
        use = self.metering.use_if_known(days)
        if use and (to_compare or not use.volume_alone):
            kwh = use.kwh
        elif year in self.earlier_use:
            kwh = self.earlier_use[year].kwh
        else:
            return None
        share = self.metering.normal.weight(days)
        return kwh if share == 1 else rounded(scaled(kwh, 1 / share), 0)


def load_supplies(
    books: Books,
    period: Period,
    installation_ids: Collection[int] | None = None,
    *,
    days: Iterable[date] = (),
    tariff: Tariff | None = None,
    ignoring: Collection[int] = (),
) -> dict[int, Supply]:
    """The supplies by installation id, with the readings that it takes to settle `period`.

    Not every reading is loaded: only those around the days on which a statement or one of its lines can begin or end,
    and around `days`. Use between other days would be interpolated from too few, so name them, as `month_ends` does.
    `ignoring` names statements whose billed readings should not bind, because they are about to be corrected.
    """
    tariff = tariff or books.tariff
    installations = books.session.exec(select(Installation).where(among(Installation.id, installation_ids))).all()
    payers = load_payers(books, installations)
    premises = load_premises(books, installation_ids)
    estimates = _by_installation(books, StoredEstimate, installation_ids)
    outages = _by_installation(books, StoredOutage, installation_ids)
    temperatures = _by_installation(books, GivenTemperatures, installation_ids)
    stored_meters = _by_installation(books, StoredMeter, installation_ids)
    earlier_use = _by_installation(books, EarlierUse, installation_ids)

    # Every meter is read on the days that are common to all, and each installation's on its own days too.
    all_meters = [meter for meters in stored_meters.values() for meter in meters]
    price_edges = _edges([period, *_price_periods(tariff)], period)
    common_days = {*days, *price_edges, *_earlier_year_ends(tariff, period)}
    meter_ids_by_day: dict[date, list[int]] = {}
    for day in common_days:
        meter_ids_by_day[day] = [meter.id for meter in all_meters]
    start_charges = _charges_with_start_period(tariff)
    errors = _errors_by_number(books)
    for installation_id, meters in stored_meters.items():
        spans = [meter.period for meter in meters]
        for meter in meters:
            spans += [error.period for error in errors.get(meter.number, ())]
        spans += [estimate.period for estimate in estimates.get(installation_id, ())]
        spans += [obligation.period for obligation in payers[installation_id].during(period)]
        spans += _premises_periods(premises.get(installation_id, ()), start_charges)
        within = Period(min(common_days) + DAY, max(common_days))
        for day in _edges(spans, within) - common_days:
            meter_ids_by_day.setdefault(day, []).extend(meter.id for meter in meters)
    meter_by_id = _meters(books, all_meters, meter_ids_by_day, ignoring)

    settings = books.settings(Calculation)
    supplies = {}
    for installation_id, site in parties.sites(books, installation_ids).items():
        metering = Metering(
            meters=[meter_by_id[meter.id] for meter in stored_meters.get(installation_id, ())],
            estimates=[_estimate(estimate, meter_by_id) for estimate in estimates.get(installation_id, ())],
            outages=[_outage(outage) for outage in outages.get(installation_id, ())],
            normal=settings.normal_year,
            tolerance_days=settings.reading_tolerance_days,
        )
        latest_first = reversed(temperatures.get(installation_id, []))
        supplies[installation_id] = Supply(
            site=site,
            payers=payers[installation_id],
            premises=premises.get(installation_id, []),
            metering=metering,
            given=[(given.period, Temperatures(given.supply, given.returned)) for given in latest_first],
            earlier_use={use.year: use for use in earlier_use.get(installation_id, ())},
        )
    return supplies


def month_ends(period: Period) -> list[date]:
    """The days whose readings give each month's use."""
    return [period.first - DAY, *(month.last for month in period.months())]


def load_payers(books: Books, installations: Sequence[Installation]) -> dict[int, Payers]:
    """Who pays for each installation and when, by its id."""
    installation_ids = [installation.id for installation in installations]
    property_ids = {installation.property_id for installation in installations}
    tenants_by_installation = _holders(books, Tenancy, Tenancy.installation_id, installation_ids)
    liabilities_by_installation = _by_installation(books, OwnerLiability, installation_ids)
    owners_by_property = _holders(books, Ownership, Ownership.property_id, property_ids)
    payers = {}
    for installation in installations:
        tenants = tenants_by_installation.get(installation.id, ())
        liabilities = liabilities_by_installation.get(installation.id, ())
        payers[installation.id] = Payers(
            supplied=installation.period,
            tenants=tenants,
            owners=owners_by_property.get(installation.property_id, ()),
            owner_pays_all=_liable(liabilities, tenants, "all"),
            owner_pays_yearly=_liable(liabilities, tenants, "fixed"),
        )
    return payers


def payers_of(books: Books, installation_id: int) -> Payers:
    return load_payers(books, [books.get(Installation, installation_id)])[installation_id]


def load_premises(books: Books, installation_ids: Collection[int] | None) -> dict[int, DatedPremises]:
    """Each installation's premises over time, with the building parts of the others on its service pipe."""
    neighbours = _neighbours_on_pipe(books, installation_ids)
    needed_ids = None if installation_ids is None else {*installation_ids, *neighbours}
    dated = _dated_premises(books, needed_ids)
    asked_ids = dated.keys() if installation_ids is None else dated.keys() & set(installation_ids)
    premises: dict[int, DatedPremises] = {}
    for installation_id in asked_ids:
        if installation_id in neighbours:
            premises[installation_id] = list(_on_same_pipe(dated[installation_id], neighbours[installation_id], dated))
        else:
            premises[installation_id] = dated[installation_id]
    return premises


@lru_cache(maxsize=2048)
def premises_of(facts: str) -> Premises:
    return Premises.model_validate_json(facts)


def _neighbours_on_pipe(books: Books, installation_ids: Collection[int] | None) -> dict[int, list[Installation]]:
    """For each installation on one of these installations' named service pipes: the others on that pipe."""
    pipes = select(Installation.service_pipe).where(among(Installation.id, installation_ids))
    query = select(Installation).where(Installation.service_pipe != "", col(Installation.service_pipe).in_(pipes))
    neighbours = {}
    for on_pipe in grouped(books.session.exec(query).all(), lambda installation: installation.service_pipe).values():
        for installation in on_pipe:
            neighbours[installation.id] = [other for other in on_pipe if other is not installation]
    return neighbours


def _dated_premises(books: Books, installation_ids: Collection[int] | None) -> dict[int, DatedPremises]:
    """Each version of the premises holds until the next begins. The first also holds for the days before it."""
    query = select(StoredPremises.installation_id, col(StoredPremises.first_day), StoredPremises.facts)
    query = query.where(among(StoredPremises.installation_id, installation_ids)).order_by(col(StoredPremises.first_day))
    dated: dict[int, DatedPremises] = {}
    for installation_id, versions in grouped(books.session.exec(query), lambda row: row[0]).items():
        changes = [first_day for _, first_day, _ in versions[1:]]
        periods = [Period(first, following - DAY) for first, following in pairwise([EARLIEST, *changes, LATEST + DAY])]
        dated[installation_id] = [
            (period, premises_of(facts)) for period, (_, _, facts) in zip(periods, versions, strict=True)
        ]
    return dated


def _holders(books: Books, table: type[Tenancy | Ownership], link: Any, ids: Collection[int]) -> dict[int, Holders]:
    """The tenants or owners over time, by the id in the column `link`: their installation's or their property's."""
    query = select(link, table.customer_id, col(table.first_day), col(table.last_day)).where(among(link, ids))
    holders: dict[int, Holders] = {}
    for linked_id, rows in grouped(plain_rows(books.session, query), lambda row: row[0]).items():
        holders[linked_id] = [(Period.of(first, last), customer_id) for _, customer_id, first, last in rows]
    return holders


def _liable(liabilities: Sequence[OwnerLiability], tenants: Holders, share: str) -> list[Period]:
    """The days on which the owner pays this share. A liability ends with the tenancy that it began in."""
    periods = []
    for liability in liabilities:
        for tenancy, _ in tenants:
            applies = liability.share == share and liability.first_day in tenancy
            if applies and (days := liability.period.overlap(tenancy)):
                periods.append(days)
    return periods


def _on_same_pipe(
    dated: DatedPremises, neighbours: Sequence[Installation], all_dated: Mapping[int, DatedPremises]
) -> Iterator[tuple[Period, Premises]]:
    """The premises, cut wherever a neighbour's change, each piece with the neighbours' building parts of its days."""
    others = []
    for neighbour in neighbours:
        for span, premises in all_dated.get(neighbour.id, ()):
            if days := span.overlap(neighbour.period):
                others.append((days, premises))
    for span, premises in dated:
        for piece in span.cut(days for days, _ in others):
            parts = tuple(part for days, other in others if piece.first in days for part in other.parts)
            yield piece, premises.model_copy(update={"parts_on_same_pipe": parts})


def _estimate(stored: StoredEstimate, meter_by_id: Mapping[int, Meter]) -> Estimate:
    meter_number = meter_by_id[stored.meter_id].number if stored.meter_id else None
    return Estimate(period=stored.period, energy=stored.kwh, unit="kWh", volume=stored.volume, meter=meter_number)


def _outage(stored: StoredOutage) -> Outage:
    return Outage(stored.period, by_choice=stored.reason in BY_CHOICE)


def _charges_with_start_period(tariff: Tariff) -> list[tuple[Charge, Sheet]]:
    """The charges on use that run for a time from a property's connection, each with its sheet."""
    return [(charge, sheet) for sheet in tariff.sheets for charge in _cutting_use(sheet) if charge.has_start_period]


def _premises_periods(dated: DatedPremises, start_charges: Sequence[tuple[Charge, Sheet]]) -> list[Period]:
    """The period of each version of the premises, and the start periods that their connection dates give."""
    periods = []
    for span, premises in dated:
        periods.append(span)
        if premises.connected:
            periods += [charge.start_period(premises.connected, sheet.year_starts) for charge, sheet in start_charges]
    return periods


def _by_installation(books: Books, table: type[R], ids: Collection[int] | None) -> dict[int, list[Any]]:
    rows: Iterable[Any] = books.session.exec(select(table).where(among(cast(Any, table).installation_id, ids)))
    return grouped(rows, lambda row: row.installation_id)


def _edges(spans: Iterable[Period], within: Period) -> set[date]:
    """The days whose readings bound the spans, as far as they also bound or lie `within` a period.

    A reading is of a day's end, so January is bounded by 31 December and 31 January.
    """
    days = {day for span in spans for day in (span.first - DAY, span.last)}
    return {day for day in days if within.first - DAY <= day <= within.last}


def _cutting_use(sheet: Sheet) -> list[Charge]:
    """The charges at whose first and last days the use must be known."""
    return [*sheet.usage, *(charge for charge in sheet.yearly if charge.limit)]


def _price_periods(tariff: Tariff) -> Iterator[Period]:
    for span, sheet in tariff.spans:
        yield span
        for charge in _cutting_use(sheet):
            yield from (charge.period, *(price.period for price in charge.prices))


def _earlier_year_ends(tariff: Tariff, period: Period) -> list[date]:
    """The last days of the earlier years, if a charge rests on their mean use."""
    sheet = tariff.nearest(period.last)
    year = tariff.year_of(period.first)
    if "earlier_use_mwh" not in sheet.inputs("yearly", "usage"):
        return []
    return [tariff.year(year - back).last for back in range(1, sheet.mean_use_years + 2)]


def _meters(
    books: Books, stored: Sequence[StoredMeter], meter_ids_by_day: dict[date, list[int]], ignoring: Collection[int]
) -> dict[int, Meter]:
    """The meters by id, with their readings around those days and the figures that statements have billed on them."""
    readings = readings_around(books.session, meter_ids_by_day)
    binding = select(BilledReading).where(
        among(BilledReading.meter_id, [meter.id for meter in stored]),
        uncredited(BilledReading.document),
        ~among(BilledReading.document, ignoring),
        among(BilledReading.day, map(str, meter_ids_by_day)),
    )
    billed: dict[int, dict[date, Reading]] = {}
    for billed_reading in books.session.exec(binding):
        reading = Reading(
            billed_reading.day,
            billed_reading.energy,
            billed_reading.volume,
            billed_reading.e8,
            billed_reading.e9,
            cast(ReadingOrigin, billed_reading.origin),
        )
        billed.setdefault(billed_reading.meter_id, {})[billed_reading.day] = reading
    return built_meters(books, stored, readings, billed)


def built_meters(
    books: Books,
    rows: Sequence[StoredMeter],
    readings: Mapping[int, Sequence[Reading]],
    billed: Mapping[int, Mapping[date, Reading]],
) -> dict[int, Meter]:
    """The stored meters as `billing` takes them, by id, with their rollovers and proved errors."""
    rolled = select(StoredRollover).where(among(StoredRollover.meter_id, [row.id for row in rows]))
    rollovers = grouped(books.session.exec(rolled), lambda row: row.meter_id)
    errors = _errors_by_number(books)
    meters = {}
    for meter in rows:
        meters[meter.id] = Meter(
            number=meter.number,
            unit=cast(MeterUnit, meter.unit),
            period=meter.period,
            readings=readings.get(meter.id, []),
            rollovers=[
                Rollover(rollover.day, cast(Register, rollover.counter), rollover.size)
                for rollover in rollovers.get(meter.id, ())
            ],
            billed=billed.get(meter.id, {}),
            id=meter.id,
            errors=errors.get(meter.number, ()),
        )
    return meters


def _errors_by_number(books: Books) -> dict[str, list[MeterError]]:
    """All the proved errors, which are few."""
    errors: dict[str, list[MeterError]] = {}
    for stored in books.session.exec(select(StoredMeterError)):
        errors.setdefault(stored.number, []).append(MeterError(stored.period, stored.percent, stored.in_volume))
    return errors
