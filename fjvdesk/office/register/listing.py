"""The list of installations, and what it can be searched by. The window's start waits for this, so it is plain SQL."""

import re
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
_PERSON = "c.number || ' ' || c.name || ' ' || replace(c.phone, ' ', '') || ' ' || c.email"
_SEARCHED = f"""
    SELECT i.id, printf(' %s %s %s %s %s %s %s %s ', p.address, i.door, p.postcode, p.town, i.number,
        (SELECT group_concat(number, ' ') FROM meter WHERE installation_id = i.id),
        (SELECT group_concat({_PERSON}, ' ') FROM tenancy JOIN customer c ON c.id = customer_id
            WHERE installation_id = i.id),
        (SELECT group_concat({_PERSON}, ' ') FROM ownership JOIN customer c ON c.id = customer_id
            WHERE property_id = p.id))
    FROM installation i JOIN property p ON p.id = i.property_id
"""
_GAP = "|"  # stands for a space, since the list's filter splits what it is given at spaces


class PropertyRow(NamedTuple):
    id: int
    street: str
    customer: str
    balance: Decimal
    ended: bool


def listing(books: Books) -> list[PropertyRow]:
    rows = books.session.connection().exec_driver_sql(_LISTED, {"today": books.today.isoformat()}).all()
    return [
        PropertyRow(installation_id, street, name, Money.loaded(owed), bool(ended))
        for installation_id, street, name, owed, ended in rows
    ]


def search_texts(books: Books) -> dict[int, str]:
    """By installation: its address and numbers, and everyone who has lived there or owned it."""
    rows = books.session.connection().exec_driver_sql(_SEARCHED).all()
    return {installation_id: text.casefold().replace(",", "").replace(" ", _GAP) for installation_id, text in rows}


def patterns(typed: str) -> list[str]:
    """What to filter by, strictest first: »Torvet 2« is an address before it is two words that stand anywhere."""
    words = " ".join(typed.casefold().replace(",", " ").split())
    house_numbers = re.sub(r" (?=[0-9])", _GAP, words)
    phone_numbers = re.sub(r"(?<=[0-9]) (?=[0-9])", "", words)
    return list(dict.fromkeys([house_numbers, phone_numbers, words]))


def is_exact(pattern: str, text: str) -> bool:
    """Whether the pattern's words are whole words in the text, as customer 1042 is and meter 7104299 is not."""
    return all(f"{_GAP}{word}{_GAP}" in text for word in pattern.split())
