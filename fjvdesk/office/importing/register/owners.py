"""The owners that the register's file names. It may give a property its first owner, but never another."""

from dataclasses import dataclass
from datetime import date

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.office.importing.register.fields import OWNER
from fjvdesk.office.importing.register.people import People
from fjvdesk.office.importing.register.rows import RegisterRow
from fjvdesk.office.importing.register.state import RegisterState
from fjvdesk.office.importing.work.pending import Fact, PendingChanges
from fjvdesk.store.tables.register import Ownership


@dataclass(frozen=True)
class Owners:
    state: RegisterState
    pending: PendingChanges
    people: People

    def find(self, row: RegisterRow, place: Fact | None, tenant: Fact | None, *, checking: bool = True) -> Fact | None:
        """The customer on file whom the row names as owner. Refuses an owner other than the property's own."""
        if not row.owner:
            return None
        current = self._present_owner(place) if place else None
        named = self.people.find(row.owner) if "name" in row.owner or "number" in row.owner else None
        if "number" not in row.owner and current and current.name == row.owner.get("name"):
            named = current
        elif _tenant_owns(row):
            named = tenant
        elif named is None and current is None:
            named = self.people.surely_the_same(row.owner)
        if current and named is not current:
            raise Refused(
                f"Ejendommen ejes af {current.name} ({current.number}). Et ejerskifte registreres på ejendommen."
            )
        if checking and not _tenant_owns(row):
            self.people.check(named, row.owner, OWNER)
        return named

    def _present_owner(self, place: Fact) -> Fact | None:
        """The latest owner who has taken over, or else the latest to come."""
        ownerships = self.state.ownerships.get(place.id, [])
        if not ownerships:
            return None
        begun = [ownership for ownership in ownerships if ownership.first_day <= self.state.books.today]
        latest = max(begun or ownerships, key=lambda ownership: ownership.first_day)
        return self.state.customers[latest.customer_id]

    def found_again(self, row: RegisterRow, place: Fact, tenant: Fact | None) -> Fact | None:
        """As `find`, for a row that has been checked. An earlier row of its installation may have added the owner."""
        ownerships = self.state.ownerships.get(place.id, [])
        if row.owner and ownerships and self.pending.is_new(ownerships[0]):
            return self.state.customers[ownerships[0].customer_id]
        return self.find(row, place, tenant, checking=False)

    def keep(
        self, row: RegisterRow, place: Fact, on_file: Fact | None, tenant: Fact | None, since: date
    ) -> tuple[Fact | None, list[str]]:
        """Keeps the row's owner, as the property's if it has none. Returns the owner and a phrase for each change."""
        if not row.owner:
            return None, []
        if on_file is None and _tenant_owns(row):
            on_file = tenant
        owner, changes = self.people.keep(on_file, row.owner, row.record.row, True)
        if on_file is None and "number" not in row.owner:
            self.people.warn_of_namesake(owner, row.record.row)
        phrases = [f"ejerens {change}" for change in changes]
        if place.id not in self.state.ownerships:
            first_day = row.owner_since or since
            ownership = self.pending.add(Ownership, property_id=place.id, customer_id=owner.id, first_day=first_day)
            self.state.ownerships[place.id] = [ownership]
            phrases.append(f"ejer er kunde {owner.number}")
            self.pending.log(f"{owner.name} er ejer af {place.address} fra {danish.day(first_day)}", None, owner.id)
        return owner, phrases


def _tenant_owns(row: RegisterRow) -> bool:
    if "number" in row.owner:
        return bool(row.owner["number"] == row.customer.get("number"))
    return "address" not in row.owner and "name" in row.owner and row.owner["name"] == row.customer.get("name")
