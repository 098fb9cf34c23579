"""Whom a free letter can be written to: one customer, a street, everyone, the owners, or those who cool worst."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from sqlmodel import select

from fjvdesk.billing.statements.payers import Payers
from fjvdesk.core import danish
from fjvdesk.office.budget.outlook import measured_year, outlooks
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site
from fjvdesk.office.supply.supplies import load_payers
from fjvdesk.store.bulk import among, grouped
from fjvdesk.store.tables.register import Installation, Ownership, Tenancy

# From the comma or the house number on. The 4 of "Christian 4. Vej" is part of the street's name.
_HOUSE_NUMBER = re.compile(r"(,|\s+[0-9]+\s?[A-Za-zÆØÅæøå]?\b(?!\. [a-zæøåA-ZÆØÅ]{3})).*$")


@dataclass(frozen=True)
class Addressee:
    """A customer, and the installation that the letter is about."""

    customer_id: int
    number: str
    name: str
    site: Site | None

    @property
    def key(self) -> tuple[int, int | None]:
        return self.customer_id, self.site.id if self.site else None

    def __str__(self) -> str:
        return f"{self.name}, {self.site.street}" if self.site else self.name


def street_name(site: Site) -> str:
    """The street with its town, since two towns can have a street of the same name: "Havnegade, 9370 Hals"."""
    return f"{_HOUSE_NUMBER.sub('', site.street)}, {site.postcode} {site.town}"


def supplied_today(books: Books, installation_ids: Collection[int] | None = None) -> dict[int, Payers]:
    """The tenants and owners of each installation that is supplied on the work date."""
    installations = books.session.exec(select(Installation).where(among(Installation.id, installation_ids))).all()
    return load_payers(books, [installation for installation in installations if books.today in installation.period])


def residents(books: Books, installation_ids: Collection[int] | None = None) -> list[Addressee]:
    """Each supplied installation's tenant, or else its owner, in the order of the addresses."""
    pairs = []
    for installation_id, payers in supplied_today(books, installation_ids).items():
        if customer_id := payers.resident(books.today):
            pairs.append((customer_id, installation_id))
    return _in_address_order(addressees(books, pairs))


def owners(books: Books, installation_ids: Collection[int] | None = None) -> list[Addressee]:
    """The owner of each supplied installation, where the register knows one."""
    pairs = []
    for installation_id, payers in supplied_today(books, installation_ids).items():
        pairs += [(customer_id, installation_id) for days, customer_id in payers.owners if books.today in days]
    return _in_address_order(addressees(books, pairs))


def everybody(books: Books) -> list[Addressee]:
    """All who can be written to: residents, owners, and former customers who are not anonymised."""
    present = _present(books)
    present_ids = {addressee.customer_id for addressee in present}
    other_ids = [customer_id for customer_id in parties.customers(books) if customer_id not in present_ids]
    return [*present, *_at_their_latest(books, other_ids)]


def customers(books: Books, customer_ids: Collection[int]) -> list[Addressee]:
    """These customers at each installation that they rent or own today. A former customer is at her latest."""
    rented = select(Tenancy.installation_id).where(among(Tenancy.customer_id, customer_ids))
    owned = select(Installation.id).where(
        Installation.property_id == Ownership.property_id, among(Ownership.customer_id, customer_ids)
    )
    installation_ids = {*books.session.exec(rented), *books.session.exec(owned)}
    present = grouped(_present(books, installation_ids), lambda addressee: addressee.customer_id)
    former_ids = [customer_id for customer_id in customer_ids if customer_id not in present]
    by_customer = present | {former.customer_id: [former] for former in _at_their_latest(books, former_ids)}
    chosen = []
    for customer_id in dict.fromkeys(customer_ids):
        chosen += by_customer.get(customer_id, [])
    return chosen


def _present(books: Books, installation_ids: Collection[int] | None = None) -> list[Addressee]:
    return _in_address_order(dict.fromkeys([*residents(books, installation_ids), *owners(books, installation_ids)]))


def _at_their_latest(books: Books, customer_ids: Collection[int]) -> list[Addressee]:
    """Each customer at the latest installation that she has paid for or owned, if there is one."""
    homes = parties.home_sites(books, customer_ids)
    pairs = []
    for customer_id in customer_ids:
        home = homes.get(customer_id)
        pairs.append((customer_id, home.id if home else None))
    return addressees(books, pairs)


def worst_cooling(books: Books) -> list[Addressee]:
    """The present payers who cool too little, the worst first.

    Where the tariff has a neutral zone, they are those outside it. Otherwise they are all whose cooling is known.
    """
    ranked = outlooks(books, measured_year(books)).by_cooling
    if any(outlook.degrees is not None for outlook in ranked):
        ranked = [outlook for outlook in ranked if outlook.degrees and outlook.degrees > 0]
    payers = supplied_today(books, {outlook.site.id for outlook in ranked})
    pairs = []
    for outlook in ranked:
        site_payers = payers.get(outlook.site.id)
        if site_payers and site_payers.payer(books.today) == outlook.customer_id:
            pairs.append((outlook.customer_id, outlook.site.id))
    return addressees(books, pairs)


def addressees(books: Books, pairs: Iterable[tuple[int, int | None]]) -> list[Addressee]:
    """An addressee for each customer's id and installation's id, in that order. The anonymised are left out."""
    unique = list(dict.fromkeys(pairs))
    people = parties.customers_to_read(books, {customer_id for customer_id, _ in unique})
    sites = parties.sites(books, {installation_id for _, installation_id in unique if installation_id})
    reachable = []
    for customer_id, installation_id in unique:
        customer = people[customer_id]
        if not customer.anonymised:
            reachable.append(Addressee(customer_id, customer.number, customer.name, sites.get(installation_id or 0)))
    return reachable


def _in_address_order(unsorted: Iterable[Addressee]) -> list[Addressee]:
    def place(addressee: Addressee) -> tuple[str, ...]:
        return parties.in_address_order(addressee.site) if addressee.site else ("", danish.sort_key(addressee.name))

    return sorted(unsorted, key=place)
