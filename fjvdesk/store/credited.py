"""Leaving credited documents out of a query."""

from typing import Any

from sqlalchemy import ColumnElement
from sqlalchemy.orm import aliased
from sqlmodel import select

from fjvdesk.store.tables.documents import StoredDocument


def uncredited(number: Any) -> ColumnElement[bool]:
    """For a query: the document in this column, if there is one, has no credit note."""
    note = aliased(StoredDocument)
    return ~select(note.number).where(note.credits == number).exists()
