"""Which installation each row is about, also in a list that has only one number for a customer and a house."""

from collections.abc import Set
from dataclasses import replace
from functools import cached_property

from fjvdesk.core.problems import Refused
from fjvdesk.office.importing.register.people import People
from fjvdesk.office.importing.register.rows import RegisterRow, address_key
from fjvdesk.office.importing.register.state import RegisterState
from fjvdesk.office.importing.work.numbering import ByNumber
from fjvdesk.office.importing.work.pending import Fact

_Site = tuple[str, str]  # the street with its number, and the door


def _site(address: str, door: str) -> _Site:
    return address_key(address, "")[0], address_key(door, "")[0]


class Numbers:
    """Gives each row its installation's number. Give it the rows in the file's order."""

    def __init__(self, state: RegisterState, people: People, in_file: Set[str]) -> None:
        self.people = people
        self.in_file = in_file
        self.installations = ByNumber((installation.number, installation) for installation in state.installations)
        self._sites: dict[str, _Site] = {}  # by installation number, like the values of the next two
        self._of_customer: dict[str, list[str]] = {}
        self._of_meter: dict[str, str] = {}
        self._above: RegisterRow | None = None
        for installation in state.installations:
            self._sites[installation.number] = _site(
                state.properties[installation.property_id].address, installation.door
            )
            for tenancy in state.tenancies.get(installation.id, ()):
                self._of_customer.setdefault(state.customers[tenancy.customer_id].number, []).append(
                    installation.number
                )
            for meter in state.meters.get(installation.id, ()):
                self._of_meter[meter.number.lstrip("0")] = installation.number

    @cached_property
    def _at_site(self) -> dict[_Site, str]:
        return {site: number for number, site in self._sites.items()}

    def known(self, number: str) -> Fact | None:
        return self.installations.exact.get(number)

    def interrupt(self) -> None:
        """Call it after a row that could not be read, so that the next is not taken to continue the one before."""
        self._above = None

    def numbered(self, row: RegisterRow) -> RegisterRow:
        """The row with its installation's number as it is or will be on file. It is empty if the row has only a
        customer.
        """
        above = self._above
        self._above = None
        if above and _is_only_a_meter(row):
            row = replace(row, installation=above.installation, customer=above.customer, vacant=above.vacant)
        elif row.record.source.has("installation"):
            row = self._by_own_number(row)
        elif row.record.source.has("number"):
            row = replace(row, installation=self._by_customer(row))
        else:
            row = replace(row, installation=self._by_address(row))
        self._above = row if row.installation else None
        return row

    def _by_own_number(self, row: RegisterRow) -> RegisterRow:
        if not row.installation:
            raise Refused("Installationsnr mangler. Udfyld det, eller slet rækken.")
        known = self.installations.find(row.installation, self.in_file)
        return replace(row, installation=known.number) if known else row

    def _by_customer(self, row: RegisterRow) -> str:
        """The installation at the row's address that has its meter or its customer, or else a new one."""
        if "number" not in row.customer:
            raise Refused("Kundenr mangler. Udfyld det, eller slet rækken.")
        customer = self.people.find(row.customer)
        number: str = customer.number if customer else row.customer["number"]
        theirs = list(dict.fromkeys(self._of_customer.get(number, ())))
        metered = [self._of_meter.get(meter.number.lstrip("0"), "") for meter in row.meters or ()]
        if "address" not in row.place:
            return self._without_address(
                row, number, [candidate for candidate in theirs if candidate in metered] or theirs
            )
        site = _site(row.place["address"], row.supply.get("door", ""))
        there = [candidate for candidate in (*metered, *theirs) if self._sites.get(candidate) == site]
        readdressed = [candidate for candidate in theirs if candidate in metered and self.known(candidate)]
        installation = next(iter(there + readdressed), None) or self._free(number)
        self._sites.setdefault(installation, site)
        self._of_customer.setdefault(number, []).append(installation)
        for meter in row.meters or ():
            self._of_meter.setdefault(meter.number.lstrip("0"), installation)
        return installation

    def _by_address(self, row: RegisterRow) -> str:
        """In a list without numbers: the one that has the row's address, or else the next free number."""
        if "address" not in row.place:
            raise Refused("Adresse mangler. Udfyld det, eller slet rækken.")
        site = _site(row.place["address"], row.supply.get("door", ""))
        installation = self._at_site.get(site) or self._free(self.people.next_number())
        self._sites[installation] = site
        self._at_site[site] = installation
        return installation

    def _without_address(self, row: RegisterRow, number: str, theirs: list[str]) -> str:
        if not row.is_about_a_site:
            return theirs[-1] if row.remark and theirs else ""
        if len(theirs) > 1:
            raise Refused(f"Kunde {number} har flere installationer. Tilføj Installationsnr eller Adresse.")
        return theirs[0] if theirs else self._free(number)

    def _free(self, number: str) -> str:
        """That number, or the first free one after it: a customer's second house is 1001-2."""
        installation = number
        count = 1
        while installation in self._sites:
            count += 1
            installation = f"{number}-{count}"
        return installation


def _is_only_a_meter(row: RegisterRow) -> bool:
    """Offices leave the customer's cells empty, or merge them, on the row of a second meter."""
    return bool(row.meters) and not (row.installation or row.customer or row.vacant or "address" in row.place)
