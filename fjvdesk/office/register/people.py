"""Listing and editing customers."""

import re
from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields, replace
from decimal import Decimal

from sqlmodel import col, select

from fjvdesk.core import danish
from fjvdesk.core.money import ZERO
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.office.ledger import accounts
from fjvdesk.office.register.create import CustomerDetails, create_customer
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import checked_cvr
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.ean import FORMATS, checked_ean
from fjvdesk.store.bulk import plain_rows
from fjvdesk.store.customer_fields import ENTERED_FIELDS
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.register import POSTAL, Customer, Mandate, Ownership, Tenancy

BILLINGS = {
    "rates": "Aconto på takstbladets datoer",
    "monthly_rates": "Aconto hver måned",
    "monthly_actual": "Hver måned efter faktisk forbrug",
}

Who = int | CustomerDetails
"""A customer's id, or the details of a new one."""


@dataclass(frozen=True, slots=True)
class Person:
    id: int
    number: str
    name: str
    address: str  # where letters go
    phone: str
    role: str
    balance: Decimal
    installation_id: int | None  # the latest that they have paid for or owned


def people(books: Books) -> list[Person]:
    """Everyone, also those who have left."""
    homes = parties.home_sites(books)
    balances = accounts.balances(books)
    roles = _roles(books)
    everyone = []
    for customer in plain_rows(books.session, select(Customer)):
        home = homes.get(customer.id)
        person = Person(
            id=customer.id,
            number=customer.number,
            name=customer.name,
            address=", ".join(parties.receiver(customer, home, day=books.today).address),
            phone=customer.phone,
            role=_role(roles.get(customer.id, {})),
            balance=balances.get(customer.id, ZERO),
            installation_id=home.id if home else None,
        )
        everyone.append(person)
    return everyone


def _roles(books: Books) -> dict[int, dict[str, bool]]:
    """By customer: each role that they have had, and whether they still have it."""
    by_customer: dict[int, dict[str, bool]] = {}
    for role, table in (("beboer", Tenancy), ("ejer", Ownership)):
        for customer_id, last_day in books.session.exec(select(table.customer_id, col(table.last_day))):
            roles = by_customer.setdefault(customer_id, {})
            is_current = last_day is None or last_day >= books.today
            roles[role] = roles.get(role, False) or is_current
    return by_customer


def _role(roles: dict[str, bool]) -> str:
    if current := [name for name, still in roles.items() if still]:
        return danish.listing(current).capitalize()
    return f"Tidligere {danish.listing(list(roles))}" if roles else "Uden ejendom"


def customer_choices(books: Books) -> dict[int, str]:
    query = select(Customer.id, Customer.name, Customer.number).where(col(Customer.anonymised).is_(None))
    return {customer_id: f"{name} ({number})" for customer_id, name, number in books.session.exec(query)}


def details_of(books: Books, customer_id: int) -> CustomerDetails:
    customer = books.get(Customer, customer_id)
    return CustomerDetails(**{field.name: getattr(customer, field.name) for field in fields(CustomerDetails)})


def customer_for(books: Books, who: Who) -> Customer:
    return create_customer(books, _checked(who)) if isinstance(who, CustomerDetails) else _living(books, who)


def edit_customer(books: Books, customer_id: int, details: CustomerDetails) -> None:
    customer = _living(books, customer_id)
    details = _checked(replace(details, number=details.number or customer.number), customer)
    if details.number != customer.number:
        _refuse_renumbering(books, customer, details.number)
    readdressed = any(getattr(details, name) != getattr(customer, name) for name in POSTAL)
    if readdressed and customer.moved and customer.moved < books.today:
        # Undoing that move must not bring back an older address.
        customer.moved = None
        customer.former_address = ""
    changes = []
    for name, value in asdict(details).items():
        before = getattr(customer, name)
        if value != before:
            setattr(customer, name, value)
            label = ENTERED_FIELDS[name].label
            changes.append("ny pinkode" if name == "pin" else f"{label} {_in_words(before)} → {_in_words(value)}")
    if changes:
        books.log(f"Kunde {customer.number} rettet: {'; '.join(changes)}", customer_id=customer_id)


def _living(books: Books, customer_id: int) -> Customer:
    customer = books.get(Customer, customer_id)
    if customer.anonymised:
        raise Refused(f"Kunde {customer.number} er anonymiseret. Opret en ny kunde.")
    return customer


def _checked(details: CustomerDetails, before: Customer | None = None) -> CustomerDetails:
    """The details, tidied or refused. What was imported with a flaw may stay while something else is changed."""

    def changed(*names: str) -> bool:
        return any(getattr(details, name) != getattr(before, name, "") for name in names)

    problems = []
    if not details.name.strip():
        problems.append(Problem("Navnet mangler.", field="name"))
    if changed("email") and details.email and not re.fullmatch(r"[^@\s]+@[^@\s]+\.[^@\s]+", details.email):
        problems.append(Problem(f"»{details.email}« er ikke en e-mailadresse.", field="email"))
    if details.billing not in BILLINGS:
        problems.append(Problem("Vælg, hvordan kunden skal opkræves.", field="billing"))
    if changed("address", "postcode", "town", "country") and (details.address or details.postcode or details.town):
        needed = ("address", "town") if details.country else ("address", "postcode", "town")
        empty = (name for name in needed if not getattr(details, name))
        problems += (Problem("Udfyld hele adressen, eller lad den stå tom.", field=name) for name in empty)
    try:
        details = replace(details, cvr=checked_cvr(details.cvr)) if changed("cvr") else details
    except ValueError as error:
        problems.append(Problem(str(error), field="cvr"))
    try:
        details = replace(details, ean=checked_ean(details.ean))
    except ValueError as error:
        problems.append(Problem(str(error), field="ean"))
    refuse_any(problems)
    return details


def _refuse_renumbering(books: Books, customer: Customer, number: str) -> None:
    if other := books.session.exec(select(Customer).where(Customer.number == number)).first():
        raise Refused(f"Kundenummer {number} tilhører {other.name}. Vælg et andet.", field="number")
    if books.session.exec(select(StoredDocument.number).where(StoredDocument.customer_id == customer.id)).first():
        raise Refused("Kundenummeret står på udstedte dokumenter og kan ikke ændres.", field="number")


def _in_words(value: str | bool) -> str:
    if isinstance(value, bool):
        return "ja" if value else "nej"
    return f"»{(BILLINGS | FORMATS).get(value, value)}«"


def mandates(books: Books, customer_id: int) -> Sequence[Mandate]:
    query = select(Mandate).where(Mandate.customer_id == customer_id)
    return books.session.exec(query.order_by(col(Mandate.first_day))).all()
