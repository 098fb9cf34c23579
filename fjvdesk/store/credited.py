"""Leaving credited documents out of a query."""

from typing import Any

from sqlalchemy import ColumnElement
from sqlalchemy.orm import aliased
from sqlmodel import select

from fjvdesk.store.tables.documents import StoredDocument

# Made once, since an alias takes longer to build than a small query takes to run.
_NOTE = aliased(StoredDocument)
_NOTES = select(_NOTE.number)


def uncredited(number: Any) -> ColumnElement[bool]:
    """For a query: the document in this column, if there is one, has no credit note."""
    return ~_NOTES.where(_NOTE.credits == number).exists()
