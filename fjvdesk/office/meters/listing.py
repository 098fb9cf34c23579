"""The meters with what is known of them and what is due, for the window and as a table."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from sqlmodel import col, or_, select

from fjvdesk.billing.metering.control import RESULTS, CheckResult, Due, Duty, MeterTest, deciding_test, next_duty
from fjvdesk.core import danish
from fjvdesk.core.periods import add_months
from fjvdesk.exchange.write_table import Cell, write_table
from fjvdesk.office.meters.settings import MeterControl
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site
from fjvdesk.store.bulk import among, plain_rows
from fjvdesk.store.tables.meter_facts import MeterFacts, StoredMeterTest
from fjvdesk.store.tables.metering import StoredMeter
from fjvdesk.store.tables.register import Installation

DUTIES: dict[Duty, str] = {Duty.CHECK: "Kontrol", Duty.REPLACE: "Udskiftning"}
SCOPES: dict[bool, str] = {False: "Måleren", True: "Partiet"}
"""What a test holds for, by whether it is of a lot."""
MONTHS_AHEAD = 12
_TITLES = (
    *("Målernr", "Installationsnr", "Adresse", "Fabrikat", "Type", "Årgang", "Parti"),
    *("Seneste kontrol", "Resultat", "Kontrollen gælder", "Næste kontrol", "Opgave"),
)


@dataclass(frozen=True, slots=True)
class KnownMeter:
    """A meter as a thing."""

    number: str
    make: str = ""
    model: str = ""
    year: int | None = None
    lot: str = ""
    tests: tuple[MeterTest, ...] = ()  # its own and its lot's
    due: Due | None = None

    @property
    def test(self) -> MeterTest | None:
        return deciding_test(self.tests)

    @property
    def description(self) -> str:
        parts = [self.make, self.model, str(self.year or ""), f"parti {self.lot}" if self.lot else ""]
        return ", ".join(part for part in parts if part)

    @property
    def next_duty(self) -> str:
        return f"{DUTIES[self.due.duty]} {danish.day(self.due.day)}" if self.due else ""

    def is_due(self, today: date) -> bool:
        """Whether something must be done within the coming year, or is late."""
        return self.due is not None and self.due.day < add_months(today, MONTHS_AHEAD)


@dataclass(frozen=True, slots=True)
class MountedMeter:
    site: Site
    meter: KnownMeter


def known_meters(books: Books, numbers: Collection[str]) -> dict[str, KnownMeter]:
    """The meters by number. One that nothing has been entered for is there too."""
    own_tests: dict[str, list[MeterTest]] = {}
    lot_tests: dict[str, list[MeterTest]] = {}
    for stored in plain_rows(books.session, select(StoredMeterTest)):
        test = MeterTest(
            id=stored.id, day=stored.day, result=CheckResult(stored.result), lot=stored.lot, note=stored.note
        )
        if stored.lot:
            lot_tests.setdefault(stored.lot, []).append(test)
        else:
            own_tests.setdefault(stored.number, []).append(test)
    entered = plain_rows(books.session, select(MeterFacts).where(among(MeterFacts.number, numbers)))
    facts_by_number = {facts.number: facts for facts in entered}
    nothing = MeterFacts(number="")
    intervals = books.settings(MeterControl).intervals
    meters = {}
    for number in numbers:
        facts = facts_by_number.get(number, nothing)
        tests = (*own_tests.get(number, ()), *lot_tests.get(facts.lot, ()))
        meters[number] = KnownMeter(
            number=number,
            make=facts.make,
            model=facts.model,
            year=facts.year,
            lot=facts.lot,
            tests=tests,
            due=next_duty(facts.year, deciding_test(tests), intervals),
        )
    return meters


def installations_by_meter(books: Books) -> dict[str, int]:
    """The id of the installation where each meter is up, by the meter's number."""
    is_supplied = or_(col(Installation.last_day).is_(None), col(Installation.last_day) >= books.today)
    query = select(StoredMeter.number, StoredMeter.installation_id).join(Installation)
    query = query.where(col(StoredMeter.removed).is_(None), is_supplied)
    return dict(plain_rows(books.session, query))


def mounted_meters(books: Books) -> list[MountedMeter]:
    """The meters that are up, in address order."""
    installations = installations_by_meter(books)
    sites = parties.sites(books)
    meters = known_meters(books, installations)
    mounted = [MountedMeter(sites[installations[number]], meter) for number, meter in meters.items()]
    return sorted(mounted, key=lambda row: (parties.in_address_order(row.site), row.meter.number))


def export_meters(books: Books, path: Path, year: int | None = None) -> int:
    """Writes the meters that are up, as a list that can be filled in and imported. `year` is not used."""
    return write_table(path, _TITLES, map(_cells, mounted_meters(books)))


def _cells(mounted: MountedMeter) -> list[Cell]:
    meter = mounted.meter
    cells: list[Cell] = [meter.number, mounted.site.number, mounted.site.street]
    cells += [meter.make, meter.model, meter.year, meter.lot]
    test = meter.test
    cells += [test.day, RESULTS[test.result], SCOPES[bool(test.lot)]] if test else [None, None, None]
    cells += [meter.due.day, DUTIES[meter.due.duty]] if meter.due else [None, None]
    return cells
