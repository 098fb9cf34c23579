"""The postal address that a move gives a customer. It holds from the move, and follows when that is mended."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from fjvdesk.office.register.people import details_of, edit_customer
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.store.tables.register import POSTAL, Customer


def send_letters_to(books: Books, customer_id: int, address: Mapping[str, str], last_day: date) -> None:
    """Gives the customer this address from the move's `last_day`, so that the final statement finds them.

    An empty address stands for the supplied one.
    """
    customer = books.get(Customer, customer_id)
    entered_before = customer.moved == last_day
    former = customer.former_address if entered_before else json.dumps(parties.postal(customer, books.today))
    _set_address(books, customer, dict.fromkeys(POSTAL, "") | dict(address))
    customer.moved = last_day
    customer.former_address = former


def redate(books: Books, customer_ids: Iterable[int | None], old: date, new: date) -> None:
    for customer in _moved_on(books, customer_ids, old):
        customer.moved = new


def undo(books: Books, customer_ids: Iterable[int | None], last_day: date) -> None:
    for customer in _moved_on(books, customer_ids, last_day):
        _set_address(books, customer, json.loads(customer.former_address))
        customer.moved = None
        customer.former_address = ""


def _moved_on(books: Books, customer_ids: Iterable[int | None], last_day: date) -> list[Customer]:
    customers = parties.customers(books, [customer_id for customer_id in customer_ids if customer_id is not None])
    return [customer for customer in customers.values() if customer.moved == last_day]


def _set_address(books: Books, customer: Customer, address: Mapping[str, Any]) -> None:
    edit_customer(books, customer.id, replace(details_of(books, customer.id), **address))
