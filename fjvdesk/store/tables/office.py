"""The utility's own settings and sheets, and the log of changes."""

from datetime import date, datetime

from sqlalchemy import DateTime
from sqlmodel import Field

from fjvdesk.store.tables.base import BaseTable, RowWithId


class Setting(BaseTable, table=True):
    key: str = Field(primary_key=True)
    value: str  # JSON


class StoredSheet(RowWithId, table=True):
    """A version of a sheet. Its text never changes, because issued documents point to it."""

    __tablename__ = "sheet"
    first_day: date
    version: int = 1
    text: str  # YAML
    in_force: bool = True  # false for a draft, and once a later version has replaced it
    draft: bool = False
    assumed_accepted: bool = False
    saved_at: datetime = Field(sa_type=DateTime)


class Change(RowWithId, table=True):
    """A line of history. It has no foreign keys, since it must not keep what it tells of from being deleted."""

    at: datetime = Field(sa_type=DateTime)
    user: str
    text: str
    installation_id: int | None = Field(default=None, index=True)
    customer_id: int | None = Field(default=None, index=True)  # set whenever the text tells of a person
