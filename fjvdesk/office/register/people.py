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
    homes, balances, roles = parties.home_sites(books), accounts.balances(books), dict[int, dict[str, bool]]()
    for name, table in (("beboer", Tenancy), ("ejer", Ownership)):
        for customer_id, last_day in books.session.exec(select(table.customer_id, col(table.last_day))):
            held = roles.setdefault(customer_id, {})
            held[name] = held.get(name, False) or last_day is None or last_day >= books.today
    return [
        Person(
            each.id,
            each.number,
            each.name,
            ", ".join(parties.receiver(each, homes.get(each.id), day=books.today).address),
            each.phone,
            _role(roles.get(each.id, {})),
            balances.get(each.id, ZERO),
            homes[each.id].id if each.id in homes else None,
        )
        for each in plain_rows(books.session, select(Customer))
    ]


def _role(held: dict[str, bool]) -> str:
    if current := [name for name, still in held.items() if still]:
        return danish.listing(current).capitalize()
    return f"Tidligere {danish.listing(list(held))}" if held else "Uden ejendom"


def customer_choices(books: Books) -> dict[int, str]:
    query = select(Customer.id, Customer.name, Customer.number).where(col(Customer.anonymised).is_(None))
    return {key: f"{name} ({number})" for key, name, number in books.session.exec(query)}


def details_of(books: Books, customer_id: int) -> CustomerDetails:
    customer = books.get(Customer, customer_id)
    return CustomerDetails(**{each.name: getattr(customer, each.name) for each in fields(CustomerDetails)})


def customer_for(books: Books, who: Who) -> Customer:
    return create_customer(books, _checked(who)) if isinstance(who, CustomerDetails) else _living(books, who)


def edit_customer(books: Books, customer_id: int, details: CustomerDetails) -> None:
    customer = _living(books, customer_id)
    details = _checked(replace(details, number=details.number or customer.number), customer)
    if details.number != customer.number:
        _refuse_renumbering(books, customer, details.number)
    readdressed = any(getattr(details, name) != getattr(customer, name) for name in POSTAL)
    if readdressed and customer.moved and customer.moved < books.today:
        customer.moved, customer.former_address = None, ""  # undoing that move must not bring back an older one
    changes = []
    for name, value in asdict(details).items():
        if value != (before := getattr(customer, name)):
            setattr(customer, name, value)
            label = ENTERED_FIELDS[name].label
            changes.append("ny pinkode" if name == "pin" else f"{label} {_shown(before)} → {_shown(value)}")
    if changes:
        books.log(f"Kunde {customer.number} rettet: {'; '.join(changes)}", customer_id=customer_id)


def _living(books: Books, customer_id: int) -> Customer:
    customer = books.get(Customer, customer_id)
    if customer.anonymised:
        raise Refused(f"Kunde {customer.number} er anonymiseret. Opret en ny kunde.")
    return customer


def _checked(details: CustomerDetails, before: Customer | None = None) -> CustomerDetails:
    """What was imported with a flaw may stay as it is while something else is changed."""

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
    refuse_any(problems)
    return details


def _refuse_renumbering(books: Books, customer: Customer, number: str) -> None:
    if other := books.session.exec(select(Customer).where(Customer.number == number)).first():
        raise Refused(f"Kundenummer {number} tilhører {other.name}. Vælg et andet.", field="number")
    if books.session.exec(select(StoredDocument.number).where(StoredDocument.customer_id == customer.id)).first():
        raise Refused("Kundenummeret står på udstedte dokumenter og kan ikke ændres.", field="number")


def _shown(value: str | bool) -> str:
    if isinstance(value, bool):
        return "ja" if value else "nej"
    return f"»{BILLINGS.get(value, value)}«"


def mandates(books: Books, customer_id: int) -> Sequence[Mandate]:
    query = select(Mandate).where(Mandate.customer_id == customer_id)
    return books.session.exec(query.order_by(col(Mandate.first_day))).all()
