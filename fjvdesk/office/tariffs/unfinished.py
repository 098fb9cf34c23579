"""Keeps the editor's plain data for a draft with errors, which no sheet's YAML could hold."""

import json
from collections.abc import Callable
from datetime import date
from decimal import Decimal

from sqlmodel import select

from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.tariffs import UnfinishedDraft
from fjvdesk.tariff.write import Data

_READERS: dict[str, Callable[[str], object]] = {"$Decimal": Decimal, "$date": date.fromisoformat}


def keep(books: Books, sheet_id: int, data: Data) -> None:
    content = json.dumps(data, default=lambda value: {f"${type(value).__name__}": str(value)})
    books.add(UnfinishedDraft(sheet_id=sheet_id, content=content))


def kept(books: Books) -> dict[int, Data]:
    """By the draft's id."""
    rows = books.session.exec(select(UnfinishedDraft))
    return {row.sheet_id: json.loads(row.content, object_hook=_untagged) for row in rows}


def drop(books: Books, sheet_id: int) -> None:
    if row := books.session.get(UnfinishedDraft, sheet_id):
        books.session.delete(row)
        books.session.flush()


def _untagged(held: Data) -> object:
    return next((read(held[tag]) for tag, read in _READERS.items() if tag in held), held)
