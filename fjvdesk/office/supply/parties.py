"""Who a document is from and to, and which supply point it is about."""

import json
import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date

from sqlalchemy import select as select_columns
from sqlmodel import col, select

from fjvdesk.core import danish
from fjvdesk.core.joining import joined
from fjvdesk.letters.model.document import Document, Receiver, Sender
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Demo, Stationery, Utility
from fjvdesk.store.bulk import among, plain_rows
from fjvdesk.store.tables.einvoices import SiteEinvoice
from fjvdesk.store.tables.register import POSTAL, Customer, Installation, Mandate, Ownership, Property, Tenancy

DENMARK = ("", "dk", "danmark", "denmark")
"""What the country of a Danish address may be, in small letters."""
_ATTENTION_PREFIX = re.compile(r"^att[.: ]+", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Site:
    """An installation with its address."""

    id: int
    number: str
    property_id: int
    street: str  # with floor and door
    postcode: str
    town: str
    references: tuple[tuple[int, str], ...] = ()  # each customer who has one for this installation alone, with it

    @property
    def address(self) -> str:
        return f"{self.street}, {self.postcode} {self.town}"


def street_of(address: str, door: str) -> str:
    return f"{address}, {door}" if door else address


def in_address_order(site: Site) -> tuple[str, str, str]:
    return site.postcode, danish.sort_key(site.street), danish.sort_key(site.number)


def sites(books: Books, installation_ids: Collection[int] | None = None) -> dict[int, Site]:
    of_installation = Installation.id, Installation.number, Installation.property_id, Installation.door
    query = select_columns(*map(col, (*of_installation, Property.address, Property.postcode, Property.town)))
    query = query.join_from(Installation, Property).where(among(Installation.id, installation_ids))
    references = _own_references(books, installation_ids)
    return {
        row.id: Site(
            id=row.id,
            number=row.number,
            property_id=row.property_id,
            street=street_of(row.address, row.door),
            postcode=row.postcode,
            town=row.town,
            references=tuple(references.get(row.id, ())),
        )
        for row in plain_rows(books.session, query)
    }


def _own_references(books: Books, installation_ids: Collection[int] | None) -> dict[int, list[tuple[int, str]]]:
    query = select(SiteEinvoice).where(
        SiteEinvoice.reference != "", among(SiteEinvoice.installation_id, installation_ids)
    )
    references: dict[int, list[tuple[int, str]]] = {}
    for row in plain_rows(books.session, query):
        references.setdefault(row.installation_id, []).append((row.customer_id, row.reference))
    return references


def customers(books: Books, customer_ids: Collection[int] | None = None) -> dict[int, Customer]:
    return {
        customer.id: customer
        for customer in books.session.exec(select(Customer).where(among(Customer.id, customer_ids)))
    }


def customers_to_read(books: Books, customer_ids: Collection[int]) -> dict[int, Customer]:
    """As `customers`, for long runs: plain rows with a customer's fields, which load faster and cannot be changed."""
    rows = plain_rows(books.session, select(Customer).where(among(Customer.id, customer_ids)))
    return {row.id: row for row in rows}


def home_sites(books: Books, customer_ids: Collection[int] | None = None) -> dict[int, Site]:
    """By customer: the latest installation that they have paid for, or else one that they own."""
    owned = select(Ownership.customer_id, Installation.id).where(Installation.property_id == Ownership.property_id)
    rented = select(Tenancy.customer_id, Tenancy.installation_id).order_by(col(Tenancy.first_day))
    latest = dict(books.session.exec(owned.where(among(Ownership.customer_id, customer_ids))).all())
    latest |= dict(books.session.exec(rented.where(among(Tenancy.customer_id, customer_ids))).all())
    site_by_id = sites(books, set(latest.values()))
    return {customer_id: site_by_id[installation_id] for customer_id, installation_id in latest.items()}


def with_mandate(books: Books, day: date) -> set[int]:
    """The customers whose bills due on `day` Betalingsservice collects."""
    running = col(Mandate.last_day).is_(None) | (col(Mandate.last_day) >= day)
    return set(books.session.exec(select(Mandate.customer_id).where(Mandate.first_day <= day, running)))


def uses_betalingsservice(books: Books) -> bool:
    """Whether the utility has a PBS number, or has any mandate on file."""
    if books.settings(Utility).bs_creditor:
        return True
    return books.session.exec(select(Mandate.id).limit(1)).first() is not None


def sender(books: Books) -> Sender:
    utility = books.settings(Utility).model_dump(exclude={"bs_creditor", "bs_debtor_group"})
    return Sender(**utility, **books.settings(Stationery).model_dump(), demo=bool(books.settings(Demo).work_date))


def both_names(customer: Customer) -> str:
    return joined(" og ", customer.name, customer.second_name)


def postal(customer: Customer, day: date | None = None) -> dict[str, str]:
    """The customer's address (the `POSTAL` columns) on `day`, or else the latest one.

    The address that a move gives holds from the move's last day.
    """
    if day and customer.moved and day < customer.moved:
        return dict(json.loads(customer.former_address))
    return {name: getattr(customer, name) for name in POSTAL}


def lines_under_name(customer: Customer) -> list[str]:
    """The second name and the attention line, with which a receiver's address begins."""
    lines = []
    if customer.second_name:
        lines.append(customer.second_name)
    if customer.attention:
        lines.append(f"Att.: {_ATTENTION_PREFIX.sub('', customer.attention)}")
    return lines


def receiver(customer: Customer, site: Site | None, *, day: date | None = None, logon: bool = False) -> Receiver:
    """The customer as a letter's receiver: at their own address on `day`, or else at the supplied one."""
    address = postal(customer, day)
    lines = lines_under_name(customer)
    # A list's attention line could once be imported only as c/o, so the same words may stand in both.
    if address["care_of"] and address["care_of"] != customer.attention:
        lines.append(f"c/o {address['care_of']}")
    if address["address"] or site is None:
        lines += [address["address"], f"{address['postcode']} {address['town']}".strip(), address["country"]]
    else:
        lines += [site.street, f"{site.postcode} {site.town}"]
    details = []
    own_reference = dict(site.references).get(customer.id) if site else None
    if reference := own_reference or customer.reference:
        details.append(("Reference", reference))
    if logon and customer.logon_id:
        details.append(("eForsyning logon-id", customer.logon_id))
    if logon and customer.pin:
        details.append(("Pinkode", customer.pin))
    return Receiver(customer.name, address=tuple(line for line in lines if line), details=tuple(details))


def addressed(
    document: Document, source: Sender, customer: Customer, site: Site | None, *, logon: bool = False
) -> Document:
    """The document with its parties and their numbers, and with the supplied address before its own subject."""
    numbers = [("Kundenr.", customer.number)]
    subject = document.subject
    if site:
        numbers.append(("Installationsnr.", site.number))
        subject = joined(" · ", site.address, subject)
    return replace(
        document,
        sender=source,
        receiver=receiver(customer, site, day=document.day, logon=logon),
        references=(*numbers, *document.references),
        subject=subject,
    )
