"""A customer's readings day by day, which she may ask for, also on behalf of an energy adviser."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from pathlib import Path

from sqlmodel import col, select

from fjvdesk.billing.metering.degree_days import NormalYear
from fjvdesk.billing.metering.meters import ORIGINS, Meter, Reading
from fjvdesk.billing.metering.use import Stretch, Use
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.problems import Refused
from fjvdesk.core.units import DECIMALS
from fjvdesk.exchange.write_table import Cell, write_table
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site
from fjvdesk.office.supply.supplies import built_meters, load_payers
from fjvdesk.store.bulk import among
from fjvdesk.store.readings import all_readings
from fjvdesk.store.tables.metering import StoredMeter
from fjvdesk.store.tables.register import Customer, Installation, Ownership, Tenancy

_TITLES = (
    "Adresse",
    "Målernr",
    "Dato",
    "Målerstand",
    "Enhed",
    "Volumen (m³)",
    "Dage",
    "Forbrug",
    "Forbrug (m³)",
    "Fremløb (°C)",
    "Retur (°C)",
    "Aflæsning",
)


def paid_days(books: Books, customer_id: int) -> Iterator[tuple[int, Period]]:
    """Each installation's id with days that the customer paid for. Use on other days is somebody else's data."""
    rented = select(Installation).join(Tenancy).where(Tenancy.customer_id == customer_id)
    owned = select(Installation).where(
        Installation.property_id == Ownership.property_id, Ownership.customer_id == customer_id
    )
    installations: dict[int, Installation] = {}
    for query in (rented, owned):
        installations |= {installation.id: installation for installation in books.session.exec(query)}
    for installation_id, payers in load_payers(books, list(installations.values())).items():
        for obligation in payers.during(Period()):
            if obligation.customer_id == customer_id and obligation.usage:
                yield installation_id, obligation.period


def customer_numbered(books: Books, number: str) -> int:
    """The id of the customer with that number."""
    customer_id = books.session.exec(select(Customer.id).where(Customer.number == number)).first()
    if customer_id is None:
        raise Refused(f"Der er ingen kunde med nummer {number}.")
    return customer_id


def write_own_readings(books: Books, path: Path, customer_id: int, period: Period) -> int:
    """Writes every reading of the customer's own days in the period, with the use since the one before it."""
    paid = list(paid_days(books, customer_id))
    sites = parties.sites(books, {installation_id for installation_id, _ in paid})
    query = select(StoredMeter).where(among(StoredMeter.installation_id, sites)).order_by(col(StoredMeter.mounted))
    stored = books.session.exec(query).all()
    meters = built_meters(books, stored, all_readings(books.session, [meter.id for meter in stored]), {})
    rows: list[list[Cell]] = []
    for installation_id, days in paid:
        wanted = days.overlap(period)
        for meter in stored:
            if wanted and meter.installation_id == installation_id:
                rows += _rows(sites[installation_id], meters[meter.id], wanted)
    if not rows:
        raise Refused("Der er ingen aflæsninger i perioden for dage, som kunden har betalt for.")
    return write_table(path, _TITLES, rows)


def _rows(site: Site, meter: Meter, days: Period) -> Iterator[list[Cell]]:
    """The first row is the reading that the days begin from, if the meter was read then."""
    earlier: Reading | None = None
    for reading in meter.readings:
        if not days.first - DAY <= reading.day <= days.last:
            continue
        since: Sequence[Cell] = _use_between(meter, earlier, reading) if earlier else [None] * 5
        energy = rounded(reading.energy, DECIMALS[meter.unit])
        volume = _to_decimals(reading.volume, 2)
        yield [site.address, meter.number, reading.day, energy, meter.unit, volume, *since, ORIGINS[reading.origin]]
        earlier = reading


def _use_between(meter: Meter, earlier: Reading, later: Reading) -> list[Cell]:
    """The days, the heat, the water and the mean temperatures. The totals count a rollover, as a statement does."""
    normal = NormalYear()
    start = meter.at(earlier.day, normal, 0) or earlier
    end = meter.at(later.day, normal, 0) or later
    use = Use((Stretch(meter, meter.unit, start, end),))
    return [
        (later.day - earlier.day).days,
        use.quantity(meter.unit),
        use.volume,
        _to_decimals(use.supply_temp, 1),
        _to_decimals(use.return_temp, 1),
    ]


def _to_decimals(figure: Decimal | None, decimals: int) -> Decimal | None:
    return None if figure is None else rounded(figure, decimals)
