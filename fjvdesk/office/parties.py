"""Who a document is from and to, and which supply point it is about."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date

from sqlmodel import col, select

from fjvdesk.letters.document import Document, Receiver, Sender
from fjvdesk.office.books import Books
from fjvdesk.office.settings import Demo, Stationery, Utility
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.register import Customer, Installation, Mandate, Ownership, Property, Tenancy


@dataclass(frozen=True, slots=True)
class Site:
    """An installation with its address."""

    id: int
    number: str
    property_id: int
    street: str  # with floor and door
    postcode: str
    town: str

    @property
    def address(self) -> str:
        return f"{self.street}, {self.postcode} {self.town}"


def street_of(address: str, door: str) -> str:
    return f"{address}, {door}" if door else address


def sites(books: Books, installation_ids: Collection[int] | None = None) -> dict[int, Site]:
    rows = books.session.exec(
        select(Installation, Property).join(Property).where(among(Installation.id, installation_ids))
    )
    return {
        each.id: Site(each.id, each.number, at.id, street_of(at.address, each.door), at.postcode, at.town)
        for each, at in rows
    }


def customers(books: Books, customer_ids: Collection[int] | None = None) -> dict[int, Customer]:
    return {each.id: each for each in books.session.exec(select(Customer).where(among(Customer.id, customer_ids)))}


def home_sites(books: Books, customer_ids: Collection[int] | None = None) -> dict[int, Site]:
    """By customer: the latest installation that they have paid for, or else one that they own."""
    owned = select(Ownership.customer_id, Installation.id).where(Installation.property_id == Ownership.property_id)
    rented = select(Tenancy.customer_id, Tenancy.installation_id).order_by(col(Tenancy.first_day))
    latest = dict(books.session.exec(owned.where(among(Ownership.customer_id, customer_ids))).all())
    latest |= dict(books.session.exec(rented.where(among(Tenancy.customer_id, customer_ids))).all())
    found = sites(books, set(latest.values()))
    return {customer_id: found[installation_id] for customer_id, installation_id in latest.items()}


def with_mandate(books: Books, day: date) -> set[int]:
    """The customers whose bills due on `day` Betalingsservice collects."""
    running = col(Mandate.last_day).is_(None) | (col(Mandate.last_day) >= day)
    return set(books.session.exec(select(Mandate.customer_id).where(Mandate.first_day <= day, running)))


def sender(books: Books) -> Sender:
    utility = books.settings(Utility).model_dump(exclude={"bs_creditor", "bs_debtor_group"})
    return Sender(**utility, **books.settings(Stationery).model_dump(), demo=bool(books.settings(Demo).work_date))


def receiver(customer: Customer, site: Site | None, *, logon: bool = False) -> Receiver:
    """At the customer's own address, or else at the supplied one."""
    if customer.address or site is None:
        lines = [customer.address, f"{customer.postcode} {customer.town}".strip(), customer.country]
    else:
        lines = [site.street, f"{site.postcode} {site.town}"]
    care_of = f"c/o {customer.care_of}" if customer.care_of else ""
    codes = (("eForsyning logon-id", customer.logon_id), ("Pinkode", customer.pin)) if logon else ()
    return Receiver(customer.name, tuple(filter(None, [care_of, *lines])), tuple(pair for pair in codes if pair[1]))


def addressed(
    document: Document, source: Sender, customer: Customer, site: Site | None, *, logon: bool = False
) -> Document:
    """With its parties and their numbers, and the supplied address before any subject that it has."""
    numbers = (("Kundenr.", customer.number), *([("Installationsnr.", site.number)] if site else []))
    return replace(
        document,
        sender=source,
        receiver=receiver(customer, site, logon=logon),
        references=(*numbers, *document.references),
        subject=" · ".join(filter(None, [site.address if site else "", document.subject])),
    )
