"""Loads the dated facts of many installations at once, in the form that `billing` takes."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Any, TypeVar, cast

from sqlmodel import SQLModel, col, select

from fjvdesk.billing.metering.degree_days import scaled
from fjvdesk.billing.metering.meters import Meter, Reading, ReadingOrigin, Register, Rollover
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
    given: Sequence[tuple[Period, Temperatures]]
    earlier_use: dict[int, EarlierUse]  # by heating year

    def premises_on(self, day: date) -> Premises | None:
        return next((premises for span, premises in self.premises if day in span), None)

    def temperatures(self, period: Period) -> Temperatures:
        """Those entered by hand for a statement with this period."""
        return next((given for span, given in self.given if period.last in span), Temperatures())

    def kwh_in(self, tariff: Tariff, year: int, *, to_compare: bool = False) -> Decimal | None:
        """A whole heating year's use, from the readings or else as it was brought in.

        A short or long year's is scaled to twelve months by the normal year's degree days. The heat that a meter with
        volume alone stands for will do `to_compare` with, but not to put a price on.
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
    """Readings are fetched for every edge that a statement within `period` can have, and for the ends of `days`.

    Use between any other days would be interpolated from too few readings, so name them, as `month_ends` does.
    `ignoring` names statements whose billed readings should not bind, because they are about to be corrected.
    """
    tariff = tariff or books.tariff
    installations = books.session.exec(select(Installation).where(among(Installation.id, installation_ids))).all()
    payers = load_payers(books, installations)
    premises = load_premises(books, installation_ids)
    estimates, outages, given, meters, earlier = (
        _by_installation(books, table, installation_ids)
        for table in (StoredEstimate, StoredOutage, GivenTemperatures, StoredMeter, EarlierUse)
    )

    changes = [period, *_price_periods(tariff)]
    common = {*days, *_edges(changes, period), *_earlier_year_ends(tariff, period)}
    wanted: dict[date, list[int]] = {day: [row.id for rows in meters.values() for row in rows] for day in common}
    limited = [
        (charge, sheet.year_starts)
        for sheet in tariff.sheets
        for charge in _cutting_use(sheet)
        if charge.has_start_period
    ]
    for key, rows in meters.items():
        spans = [each.period for each in (*rows, *estimates.get(key, ()), *payers[key].during(period))]
        spans += [span for span, _ in premises.get(key, ())]
        connected = {each.connected for _, each in premises.get(key, ()) if each.connected} if limited else ()
        spans += [charge.start_period(day, month) for day in connected for charge, month in limited]
        for day in _edges(spans, Period(min(common) + DAY, max(common))) - common:
            wanted.setdefault(day, []).extend(row.id for row in rows)
    built = _meters(books, [row for rows in meters.values() for row in rows], wanted, ignoring)

    settings, sites = books.settings(Calculation), parties.sites(books, installation_ids)
    supplies = {}
    for key, site in sites.items():
        metering = Metering(
            [built[row.id] for row in meters.get(key, ())],
            [
                Estimate(row.period, row.kwh, "kWh", row.volume, built[row.meter_id].number if row.meter_id else None)
                for row in estimates.get(key, ())
            ],
            [Outage(row.period, by_choice=row.reason in BY_CHOICE) for row in outages.get(key, ())],
            settings.normal_year,
            settings.reading_tolerance_days,
        )
        temperatures = [(row.period, Temperatures(row.supply, row.returned)) for row in reversed(given.get(key, []))]
        history = {row.year: row for row in earlier.get(key, ())}
        supplies[key] = Supply(site, payers[key], premises.get(key, []), metering, temperatures, history)
    return supplies


def month_ends(period: Period) -> list[date]:
    """The days whose readings give each month's use."""
    return [period.first - DAY, *(month.last for month in period.months())]


def load_payers(books: Books, installations: Sequence[Installation]) -> dict[int, Payers]:
    ids = [each.id for each in installations]
    tenants, liabilities = (
        _holders(books, Tenancy, "installation_id", ids),
        _by_installation(books, OwnerLiability, ids),
    )
    owners = _holders(books, Ownership, "property_id", {each.property_id for each in installations})
    return {
        each.id: Payers(
            each.period,
            tenants.get(each.id, ()),
            owners.get(each.property_id, ()),
            _liable(liabilities.get(each.id, ()), tenants.get(each.id, ()), "all"),
            _liable(liabilities.get(each.id, ()), tenants.get(each.id, ()), "fixed"),
        )
        for each in installations
    }


def payers_of(books: Books, installation_id: int) -> Payers:
    return load_payers(books, [books.get(Installation, installation_id)])[installation_id]


def load_premises(books: Books, installation_ids: Collection[int] | None) -> dict[int, DatedPremises]:
    """Each with the parts of the other installations on its service pipe."""
    shared = select(Installation.service_pipe).where(among(Installation.id, installation_ids))
    on_pipes = Installation.service_pipe != "", col(Installation.service_pipe).in_(shared)
    piped = books.session.exec(select(Installation).where(*on_pipes)).all()
    pipes = grouped(piped, lambda each: each.service_pipe).values()
    neighbours = {each.id: [other for other in pipe if other is not each] for pipe in pipes for each in pipe}
    wanted = None if installation_ids is None else {*installation_ids, *neighbours}
    query = select(StoredPremises.installation_id, col(StoredPremises.first_day), StoredPremises.facts)
    rows = books.session.exec(
        query.where(among(StoredPremises.installation_id, wanted)).order_by(col(StoredPremises.first_day))
    )
    own: dict[int, DatedPremises] = {}
    for key, held in grouped(rows, lambda row: row[0]).items():
        firsts = [EARLIEST, *(first for _, first, _ in held[1:]), LATEST + DAY]
        own[key] = [(Period(firsts[at], firsts[at + 1] - DAY), premises_of(row[2])) for at, row in enumerate(held)]
    return {
        key: list(_on_same_pipe(own[key], neighbours[key], own)) if key in neighbours else own[key]
        for key in (own if installation_ids is None else own.keys() & set(installation_ids))
    }


@lru_cache(maxsize=2048)
def premises_of(facts: str) -> Premises:
    return Premises.model_validate_json(facts)


def _holders(books: Books, table: type[Tenancy | Ownership], link: str, ids: Collection[int]) -> dict[int, Holders]:
    """By the installation or property that the column `link` names."""
    held = getattr(table, link)
    query = select(held, table.customer_id, col(table.first_day), col(table.last_day)).where(among(held, ids))
    return {
        key: [(Period.of(first, last), customer_id) for _, customer_id, first, last in rows]
        for key, rows in grouped(plain_rows(books.session, query), lambda row: row[0]).items()
    }


def _liable(liabilities: Sequence[OwnerLiability], tenants: Holders, share: str) -> list[Period]:
    """An owner's liability ends with the tenancy that it began in, so it never reaches a new tenant."""
    return [
        days
        for row in liabilities
        for tenancy, _ in tenants
        if row.share == share and row.first_day in tenancy and (days := row.period.overlap(tenancy))
    ]


def _on_same_pipe(
    dated: DatedPremises, neighbours: Sequence[Installation], own: dict[int, DatedPremises]
) -> Iterator[tuple[Period, Premises]]:
    others = [
        (days, premises)
        for neighbour in neighbours
        for span, premises in own.get(neighbour.id, ())
        if (days := span.overlap(neighbour.period))
    ]
    for span, premises in dated:
        for piece in span.cut(days for days, _ in others):
            parts = tuple(part for days, other in others if piece.first in days for part in other.parts)
            yield piece, premises.model_copy(update={"parts_on_same_pipe": parts})


def _by_installation(books: Books, table: type[R], ids: Collection[int] | None) -> dict[int, list[Any]]:
    rows: Iterable[Any] = books.session.exec(select(table).where(among(cast(Any, table).installation_id, ids)))
    return grouped(rows, lambda row: row.installation_id)


def _edges(spans: Iterable[Period], within: Period) -> set[date]:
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
    """What a charge on the mean of earlier years' use needs."""
    sheet, year = tariff.nearest(period.last), tariff.year_of(period.first)
    if "earlier_use_mwh" not in sheet.inputs("yearly", "usage"):
        return []
    return [tariff.year(year - back).last for back in range(1, sheet.mean_use_years + 2)]


def _meters(
    books: Books, rows: Sequence[StoredMeter], wanted: dict[date, list[int]], ignoring: Collection[int]
) -> dict[int, Meter]:
    ids = [row.id for row in rows]
    readings = readings_around(books.session, wanted)
    binding = (
        among(BilledReading.meter_id, ids),
        uncredited(BilledReading.document),
        ~among(BilledReading.document, ignoring),
    )
    billed: dict[int, dict[date, Reading]] = {}
    for pin in books.session.exec(select(BilledReading).where(*binding, among(BilledReading.day, map(str, wanted)))):
        reading = Reading(pin.day, pin.energy, pin.volume, pin.e8, pin.e9, cast(ReadingOrigin, pin.origin))
        billed.setdefault(pin.meter_id, {})[pin.day] = reading
    return built_meters(books, rows, readings, billed)


def built_meters(
    books: Books,
    rows: Sequence[StoredMeter],
    readings: Mapping[int, Sequence[Reading]],
    billed: Mapping[int, Mapping[date, Reading]],
) -> dict[int, Meter]:
    """By id, with their rollovers."""
    rolled = select(StoredRollover).where(among(StoredRollover.meter_id, [row.id for row in rows]))
    rollovers = grouped(books.session.exec(rolled), lambda row: row.meter_id)
    return {
        row.id: Meter(
            row.number,
            cast(MeterUnit, row.unit),
            row.period,
            readings.get(row.id, []),
            [Rollover(each.day, cast(Register, each.counter), each.size) for each in rollovers.get(row.id, ())],
            billed.get(row.id, {}),
            row.id,
        )
        for row in rows
    }
