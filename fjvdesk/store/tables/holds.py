"""The customers and bills that are on hold."""

from datetime import date

from sqlmodel import Field

from fjvdesk.store.tables.base import RowWithId


class StoredHold(RowWithId, table=True):
    __tablename__ = "hold"
    customer_id: int = Field(foreign_key="customer.id", index=True)
    document: int | None = Field(default=None, foreign_key="document.number")  # none: the whole account
    reason: str  # a HoldReason
    note: str = ""  # may tell of a person
    first_day: date
    review: date
    stops_collection: bool = False
    lifted: date | None = None  # the first day without it
