"""Dated notes, and the files that are attached to them."""

from datetime import date, datetime

from sqlalchemy import DateTime
from sqlmodel import Field

from fjvdesk.store.tables.base import BaseTable, RowWithId


class Note(RowWithId, table=True):
    """A note of a call or the like. An attachment is a note with a file, and needs no text."""

    customer_id: int | None = Field(default=None, foreign_key="customer.id", index=True)  # none: of the building alone
    installation_id: int | None = Field(default=None, foreign_key="installation.id", index=True)
    case_id: int | None = Field(default=None, foreign_key="connection_case.id", index=True)
    day: date  # the work date
    at: datetime = Field(sa_type=DateTime)
    user: str
    text: str
    follow_up: date | None = None
    followed_up: date | None = None
    file_name: str = ""
    file_size: int = 0  # in bytes


class NoteFile(BaseTable, table=True):
    """An attachment's bytes. They stand apart so that a list of notes need not read them."""

    __tablename__ = "note_file"
    note_id: int = Field(foreign_key="note.id", primary_key=True, ondelete="CASCADE")
    content: bytes
