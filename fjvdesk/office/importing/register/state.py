"""The whole register as it stands on the work date, for comparing with a file or writing to one."""

from collections.abc import Iterable, Sequence
from datetime import date
from functools import cached_property

from sqlmodel import SQLModel

from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.office.importing.register.rows import MeterRow
from fjvdesk.office.importing.work.pending import Fact, load
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.supplies import premises_of
from fjvdesk.store.bulk import grouped
from fjvdesk.store.tables.einvoices import SiteEinvoice
from fjvdesk.store.tables.metering import EarlierUse, StoredMeter
from fjvdesk.store.tables.register import Customer, Installation, Ownership, Property, StoredPremises, Tenancy
from fjvdesk.store.tables.remarks import Remark
from fjvdesk.store.tables.settlement import Instalment


def holding_on(rows: Iterable[Fact], day: date) -> Fact | None:
    return next((row for row in rows if row.first_day <= day <= (row.last_day or date.max)), None)


def meter_row(meter: Fact) -> MeterRow:
    return MeterRow(meter.number, meter.unit, meter.mounted, meter.removed)


class RegisterState:
    def __init__(self, books: Books) -> None:
        self.books = books
        self.installations = load(books, Installation)
        self.properties = {row.id: row for row in load(books, Property)}
        self.premises_rows = self._by_installation(StoredPremises)

    def _by_installation(self, model: type[SQLModel]) -> dict[int, list[Fact]]:
        return grouped(load(self.books, model), lambda row: row.installation_id)

    @cached_property
    def customers(self) -> dict[int, Fact]:
        return {row.id: row for row in load(self.books, Customer)}

    @cached_property
    def tenancies(self) -> dict[int, list[Fact]]:
        return self._by_installation(Tenancy)

    @cached_property
    def ownerships(self) -> dict[int, list[Fact]]:
        return grouped(load(self.books, Ownership), lambda row: row.property_id)

    @cached_property
    def meters(self) -> dict[int, list[Fact]]:
        return self._by_installation(StoredMeter)

    @cached_property
    def earlier_use(self) -> dict[tuple[int, int], Fact]:
        return {(row.installation_id, row.year): row for row in load(self.books, EarlierUse)}

    @cached_property
    def billed_earlier(self) -> dict[tuple[int, int, int], list[Fact]]:
        """What an earlier system billed a conto, by installation, customer and year."""
        rows = (row for row in load(self.books, Instalment) if row.document is None)
        return grouped(rows, lambda row: (row.installation_id, row.customer_id, row.year))

    @cached_property
    def remarks(self) -> dict[tuple[int, int | None], Fact]:
        """By installation and customer."""
        return {(row.installation_id, row.customer_id): row for row in load(self.books, Remark)}

    @cached_property
    def site_einvoices(self) -> dict[tuple[int, int], Fact]:
        """By installation and customer."""
        return {(row.installation_id, row.customer_id): row for row in load(self.books, SiteEinvoice)}

    def day_for(self, installation: Fact) -> date:
        """The work date, or the nearest day on which it is supplied."""
        day: date = min(max(self.books.today, installation.first_day), installation.last_day or date.max)
        return day

    def tenancy(self, installation: Fact) -> Fact | None:
        return holding_on(self.tenancies.get(installation.id, ()), self.day_for(installation))

    def ownership(self, installation: Fact) -> Fact | None:
        return holding_on(self.ownerships.get(installation.property_id, ()), self.day_for(installation))

    def meters_up(self, installation: Fact) -> Sequence[Fact]:
        day = self.day_for(installation)
        rows = self.meters.get(installation.id, ())
        return [row for row in rows if (row.mounted or date.min) <= day < (row.removed or date.max)]

    def premises_row(self, installation: Fact, day: date) -> Fact | None:
        """The row that holds on that day. The earliest also holds for the time before it."""
        rows = sorted(self.premises_rows.get(installation.id, ()), key=lambda row: row.first_day)
        for row in reversed(rows):
            if row.first_day <= day:
                return row
        return rows[0] if rows else None

    def premises(self, installation: Fact, day: date) -> Premises:
        return premises_of(row.facts) if (row := self.premises_row(installation, day)) else Premises()
