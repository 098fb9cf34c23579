"""Whose payment a line is, going by its text alone."""

import re
from collections.abc import Mapping
from datetime import timedelta
from typing import NamedTuple

from sqlmodel import col, select

from fjvdesk.billing.receivables.ledger import Standing
from fjvdesk.billing.receivables.matching import Home, Matcher, Payer, documents_paid
from fjvdesk.core.money import ZERO
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.register import Customer, Installation, Ownership, Property, Tenancy

SAME_PAYMENT_DAYS = 5  # how far apart two sources may date one payment
NEAR = timedelta(SAME_PAYMENT_DAYS)
_BETALINGSSERVICE = re.compile(r"betalingsservice|\b(p?bs|nets)\b", re.IGNORECASE)


class Clue(NamedTuple):
    document: int | None  # within a payment id that has the right check digit
    customer_id: int | None

    @property
    def strength(self) -> int:
        """2 for a payment id, 1 for other signs of a customer, and 0 for none."""
        if self.document is not None:
            return 2
        return 0 if self.customer_id is None else 1


class Clues:
    def __init__(self, books: Books, owing: Mapping[int, Standing] | None = None) -> None:
        """With `owing`, the matcher also goes by what the customers owe, and by their addresses."""
        customers = books.session.exec(select(Customer.id, Customer.number, Customer.name, Customer.second_name))
        self.payers = {payer.id: payer for payer in map(Payer._make, customers)}
        documents = books.session.exec(select(StoredDocument.number, StoredDocument.customer_id))
        owners = {number: owner for number, owner in documents if owner}
        homes = [] if owing is None else _homes(books)
        self.matcher = Matcher(self.payers.values(), owing or {}, owners, homes)
        self._by_text: dict[str, Clue] = {}

    def of(self, text: str) -> Clue:
        if text not in self._by_text:
            match = self.matcher.match(text, ZERO)  # nobody's debt is 0 kr., so the amount says nothing
            document = next(documents_paid(text), None)
            self._by_text[text] = Clue(document or None, match.customer_id if match else None)
        return self._by_text[text]

    def named(self, customer_id: int | None) -> str:
        """The customer's number and name."""
        if customer_id is None:
            return ""
        payer = self.payers[customer_id]
        return f"{payer.number} {payer.name}"


def names_betalingsservice(text: str) -> bool:
    return bool(_BETALINGSSERVICE.search(text))


def _homes(books: Books) -> list[Home]:
    at_property = col(Installation.property_id) == Property.id
    rented = select(Tenancy.customer_id, Property.address, Installation.door)
    rented = rented.where(Tenancy.installation_id == Installation.id, at_property)
    owned = select(Ownership.customer_id, Property.address, Installation.door)
    owned = owned.where(Ownership.property_id == Property.id, at_property)
    return [Home(*row) for row in (*books.session.exec(rented), *books.session.exec(owned))]
