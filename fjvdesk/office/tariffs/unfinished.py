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
    content = json.dumps(data, default=_tagged)
    books.add(UnfinishedDraft(sheet_id=sheet_id, content=content))


def kept(books: Books) -> dict[int, Data]:
    """The data of each draft with errors, by the draft's id."""
    rows = books.session.exec(select(UnfinishedDraft))
    return {row.sheet_id: json.loads(row.content, object_hook=_untagged) for row in rows}


def drop(books: Books, sheet_id: int) -> None:
    if row := books.session.get(UnfinishedDraft, sheet_id):
        books.session.delete(row)
        books.session.flush()


def _tagged(value: object) -> dict[str, str]:
    """A value that JSON has no type for, under the name of its own: {"$Decimal": "12.50"}."""
    return {f"${type(value).__name__}": str(value)}


def _untagged(mapping: Data) -> object:
    for tag, read in _READERS.items():
        if tag in mapping:
            return read(mapping[tag])
    return mapping
