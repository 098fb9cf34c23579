"""The list of installations. The window's start waits for this, so it is plain SQL."""

from decimal import Decimal
from typing import NamedTuple

from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.base import Money

# One that has not begun, or has ended, is shown with its first or last payer.
_LISTED = """
    WITH supplied AS (SELECT *, max(first_day, min(:today, coalesce(last_day, :today))) AS day FROM installation)
    SELECT i.id, p.address || iif(i.door = '', '', ', ' || i.door), coalesce(c.name, ''),
        (SELECT coalesce(sum(amount), 0) FROM entry WHERE customer_id = c.id AND account = 'heat'),
        coalesce(i.last_day < :today, 0)
    FROM supplied i JOIN property p ON p.id = i.property_id LEFT JOIN customer c ON c.id = coalesce(
        (SELECT customer_id FROM tenancy
            WHERE installation_id = i.id AND i.day BETWEEN first_day AND coalesce(last_day, i.day)),
        (SELECT customer_id FROM ownership
            WHERE property_id = p.id AND i.day BETWEEN first_day AND coalesce(last_day, i.day)))
"""


class ListedRow(NamedTuple):
    """A row of the list under Ejendomme: an installation with its payer, or a customer with their address."""

    id: int
    street: str
    customer: str
    balance: Decimal
    ended: bool  # the installation has left the utility, or the customer has
    is_customer: bool = False  # then the id is the customer's

    @property
    def key(self) -> tuple[int, bool]:
        return self.id, self.is_customer


def listing(books: Books) -> list[ListedRow]:
    rows = books.session.connection().exec_driver_sql(_LISTED, {"today": books.today.isoformat()}).all()
    return [
        ListedRow(installation_id, street, name, Money.loaded(owed), bool(ended))
        for installation_id, street, name, owed, ended in rows
    ]
