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
        held = self.state.ownerships.get(place.id, []) if place else []
        begun = [each for each in held if each.first_day <= self.state.books.today] or held
        current = self.state.customers[max(begun, key=lambda each: each.first_day).customer_id] if held else None
        found = self.people.find(row.owner) if "name" in row.owner or "number" in row.owner else None
        if "number" not in row.owner and current and current.name == row.owner.get("name"):
            found = current
        elif _tenant_owns(row):
            found = tenant
        if current and found is not current:
            raise Refused(
                f"Ejendommen ejes af {current.name} ({current.number}). Et ejerskifte registreres på ejendommen."
            )
        if checking and not _tenant_owns(row):
            self.people.check(found, row.owner, OWNER)
        return found

    def found_again(self, row: RegisterRow, place: Fact, tenant: Fact | None) -> Fact | None:
        """As `find`, for a row that has been checked. An earlier row of its installation may have added the owner."""
        ownerships = self.state.ownerships.get(place.id, [])
        if row.owner and ownerships and self.pending.is_new(ownerships[0]):
            return self.state.customers[ownerships[0].customer_id]
        return self.find(row, place, tenant, checking=False)

    def keep(
        self, row: RegisterRow, place: Fact, found: Fact | None, tenant: Fact | None, since: date
    ) -> tuple[Fact | None, list[str]]:
        if not row.owner:
            return None, []
        owner, said = self.people.keep(
            found or (tenant if _tenant_owns(row) else None), row.owner, row.record.row, True
        )
        said = [f"ejerens {each}" for each in said]
        if place.id not in self.state.ownerships:
            first_day = row.owner_since or since
            ownership = self.pending.add(Ownership, property_id=place.id, customer_id=owner.id, first_day=first_day)
            self.state.ownerships[place.id] = [ownership]
            said.append(f"ejer er kunde {owner.number}")
            self.pending.log(f"{owner.name} er ejer af {place.address} fra {danish.day(first_day)}", None, owner.id)
        return owner, said


def _tenant_owns(row: RegisterRow) -> bool:
    if "number" in row.owner:
        return bool(row.owner["number"] == row.customer.get("number"))
    return "address" not in row.owner and "name" in row.owner and row.owner["name"] == row.customer.get("name")
