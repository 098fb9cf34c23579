"""Fills the demo's register and readings, in bulk."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from typing import Any

from sqlmodel import SQLModel

from fjvdesk.billing.metering.meters import Reading
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.progress import counted
from fjvdesk.core.units import EnergyUnit
from fjvdesk.office.budget.settings import weather
from fjvdesk.office.demo import heat
from fjvdesk.office.demo.town import Home, Town
from fjvdesk.office.register.create import stored_facts
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Utility
from fjvdesk.office.supply.supplies import month_ends
from fjvdesk.store.bulk import insert_many
from fjvdesk.store.tables.meter_facts import MeterFacts
from fjvdesk.store.tables.metering import StoredMeter, StoredReading
from fjvdesk.store.tables.payments import BankAccount
from fjvdesk.store.tables.register import Customer, Installation, Mandate, Ownership, Property, StoredPremises, Tenancy

_TABLES: Sequence[type[SQLModel]] = (
    Customer,
    Mandate,
    BankAccount,
    Property,
    Ownership,
    Installation,
    StoredPremises,
    Tenancy,
    StoredMeter,
    MeterFacts,
    StoredReading,
)
_UNITS: Sequence[EnergyUnit] = ("MWh", "MWh", "kWh", "kWh", "GJ")
_LOT_AGES = (2, 2, 2, 5, 5, 5, 8)  # years; the oldest lot is due for its first check
_UNREAD_EVERY = 70  # installations whose readings stop before the year ends
_CHANGED_EVERY = 45  # installations whose meter was changed in the year


def fill_register(books: Books, town: Town, year: int) -> None:
    filling = _Filling(books, town, year)
    for home in counted(town.homes(), "Bygger byen", books.progress):
        filling.add(home)
    filling.store()


class _Filling:
    """Gathers the town's rows table by table, giving them their ids, and inserts them in large batches."""

    def __init__(self, books: Books, town: Town, year: int) -> None:
        self.books = books
        self.town = town
        self.chance = town.chance
        self.year = books.tariff.year(year)
        self.utility = books.settings(Utility)
        self.days = month_ends(Period(books.tariff.year(year - 1).first, self.year.last))
        months = weather(books)
        self.shares = [float(months.weight(Period(first + DAY, last))) for first, last in pairwise(self.days)]
        self.rows: dict[type[SQLModel], list[dict[str, Any]]] = defaultdict(list)
        self.counts: dict[type[SQLModel], int] = defaultdict(int)
        self.properties: dict[str, int] = {}
        self._defaults = {table: _defaults_of(table) for table in _TABLES}

    def add(self, home: Home) -> None:
        since = date(self.year.first.year - self.chance.randint(2, 25), self.chance.randint(1, 12), 1)
        customer = self._customer(home.name, consumer=not home.business)
        if self.chance.random() < 0.86:
            mandate_key = f"{1000 + customer:015}"
            self._row(
                Mandate, customer_id=customer, number=str(900_001_000 + customer), key=mandate_key, first_day=since
            )
            self.rows[BankAccount].append(
                {"customer_id": customer, "registration": "0000", "number": f"{customer:010}"}
            )
        if home.address not in self.properties:
            town = {"postcode": self.utility.postcode, "town": self.utility.town}
            bfe = str(9_100_001 + self.counts[Property])
            self.properties[home.address] = self._row(Property, address=home.address, bfe=bfe, **town)
            owner = customer
            if home.landlord:
                owner = self._customer(home.landlord, consumer=False, address=home.address, **town)
            self._row(Ownership, property_id=self.properties[home.address], customer_id=owner, first_day=since)
        installation = self._row(
            Installation,
            number=f"{self.counts[Installation] + 1:04}",
            property_id=self.properties[home.address],
            door=home.door,
            first_day=self.year.first,  # the year before is history, which was billed elsewhere
        )
        self._row(StoredPremises, installation_id=installation, first_day=since, facts=stored_facts(home.premises))
        self._row(Tenancy, installation_id=installation, customer_id=customer, first_day=since)
        self._meters(installation, home)
        if len(self.rows[StoredReading]) > 50_000:
            self.store()

    def store(self) -> None:
        for table in _TABLES:
            insert_many(self.books.session, table, self.rows.pop(table, []))

    def _row(self, table: type[SQLModel], **values: Any) -> int:
        """Adds a row to the table, and returns its id."""
        self.counts[table] += 1
        self.rows[table].append(self._defaults[table] | values | {"id": self.counts[table]})
        return self.counts[table]

    def _customer(self, name: str, **details: Any) -> int:
        number = str(1001 + self.counts[Customer])
        contact = {"phone": f"20 00 {number[-4:-2]} {number[-2:]}", "email": f"kunde{number}@example.dk"}
        logon = {"logon_id": f"9999{number}", "pin": str(self.chance.randint(1000, 9999))}
        return self._row(Customer, number=number, name=name, **contact, **logon, **details)

    def _meters(self, installation: int, home: Home) -> None:
        habit = heat.habit(self.town.sheet, home.premises.bbr_area, self.chance)
        drift = heat.drift(self.chance)
        shares = self.shares[:-12] + [share * drift for share in self.shares[-12:]]
        spans = self._meter_spans(installation)
        for first, last in spans:
            unit = self.chance.choice(_UNITS)
            is_new = first > 0
            is_replaced = len(spans) > 1 and not is_new
            number = str(71_000_000 + 13 * self.counts[StoredMeter] + self.chance.randrange(13))
            self._describe(number, 0 if is_new else _LOT_AGES[installation % len(_LOT_AGES)])
            meter_id = self._row(
                StoredMeter,
                number=number,
                installation_id=installation,
                unit=unit,
                mounted=self.days[first] if is_new else None,
                removed=self.days[last] if is_replaced else None,
            )
            age = 0 if is_new else self.chance.uniform(0.5, 7)
            readings = heat.readings(
                habit, unit, self.days[first : last + 1], shares[first:], self.chance, age_years=age
            )
            self.rows[StoredReading] += [reading_row(meter_id, reading) for reading in readings]

    def _describe(self, number: str, age: int) -> None:
        year = self.year.first.year - age
        facts = {"number": number, "make": "Prøvemåler", "model": "Ultralyd 1,5", "year": year, "lot": f"P{year}"}
        self.rows[MeterFacts].append(facts)

    def _meter_spans(self, installation: int) -> list[tuple[int, int]]:
        """For each of an installation's meters: where in `days` its first and its last reading are."""
        last = len(self.days) - 1
        if installation % _UNREAD_EVERY == 0:
            return [(0, last - self.chance.randint(1, 3))]
        if installation % _CHANGED_EVERY == 20:
            change = last - self.chance.randint(3, 9)
            return [(0, change), (change, last)]
        return [(0, last)]


def _defaults_of(table: type[SQLModel]) -> dict[str, Any]:
    return {name: field.default for name, field in table.model_fields.items()}


def reading_row(meter_id: int, reading: Reading) -> dict[str, Any]:
    return {
        "meter_id": meter_id,
        "day": reading.day,
        "energy": reading.energy,
        "volume": reading.volume,
        "e8": reading.e8,
        "e9": reading.e9,
        "estimated": False,
    }
