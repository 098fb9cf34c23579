"""The list of members for the general assembly. It holds no PIN, telephone number, e-mail address or balance."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from pathlib import Path

from sqlmodel import select

from fjvdesk.core import danish
from fjvdesk.exchange.write_table import Cell, write_table
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site
from fjvdesk.office.supply.supplies import load_payers
from fjvdesk.store.tables.register import Installation

_TITLES = ("Kundenr", "Navn", "Rolle", "Adresse", "Postnr", "By", "Installationsnr", "Antal installationer")


class Role(StrEnum):
    OWNER = "Ejer"
    TENANT = "Lejer"
    CUSTOMER = "Kunde"  # pays for a property whose owner the register does not know


@dataclass(frozen=True)
class Member:
    customer_id: int
    number: str
    name: str
    role: Role
    sites: Sequence[Site]

    @property
    def streets(self) -> str:
        return "; ".join(site.street for site in self.sites)


def members(books: Books, day: date | None = None, *, tenants: bool = True) -> list[Member]:
    """The owners and tenants of what is supplied on that day, by name. A customer has a row for each role.

    The articles say who may vote, so tenants can be left out. Where no owner is known, the customer may be it.
    """
    day = day or books.today
    installations = [row for row in books.session.exec(select(Installation)) if day in row.period]
    sites = parties.sites(books)
    sites_by_member: dict[tuple[int, Role], list[Site]] = {}
    for installation_id, payers in load_payers(books, installations).items():
        owner_id = next((customer_id for days, customer_id in payers.owners if day in days), None)
        resident_id = payers.resident(day)
        roles = []
        if owner_id:
            roles.append((owner_id, Role.OWNER))
        if resident_id and not owner_id:
            roles.append((resident_id, Role.CUSTOMER))
        elif resident_id and resident_id != owner_id and tenants:
            roles.append((resident_id, Role.TENANT))
        for role in roles:
            sites_by_member.setdefault(role, []).append(sites[installation_id])

    customers = parties.customers_to_read(books, {customer_id for customer_id, _ in sites_by_member})
    listed = []
    for (customer_id, member_role), own_sites in sites_by_member.items():
        customer = customers[customer_id]
        member = Member(
            customer_id=customer_id,
            number=customer.number,
            name=parties.both_names(customer),
            role=member_role,
            sites=sorted(own_sites, key=parties.in_address_order),
        )
        listed.append(member)
    return sorted(listed, key=lambda member: (danish.sort_key(member.name), danish.sort_key(member.number)))


def write_members(books: Books, path: Path, day: date | None = None, *, tenants: bool = True) -> int:
    """Writes the list as CSV or XLSX, and returns the number of rows."""
    return write_table(path, _TITLES, map(_cells, members(books, day, tenants=tenants)))


def _cells(member: Member) -> list[Cell]:
    sites = member.sites
    postcodes = dict.fromkeys(site.postcode for site in sites)
    towns = dict.fromkeys(site.town for site in sites)
    return [
        member.number,
        member.name,
        member.role.value,
        member.streets,
        "; ".join(postcodes),
        "; ".join(towns),
        "; ".join(site.number for site in sites),
        len(sites),
    ]
