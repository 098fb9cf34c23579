"""What each customer has been asked for or promised."""

from datetime import date
from decimal import Decimal

from sqlmodel import Field

from fjvdesk.store.tables.base import Money, RowWithId


class StoredRequest(RowWithId, table=True):
    """One amount asked for or promised. Its amount and date never change: a lower amount is a new row."""

    __tablename__ = "request"
    customer_id: int = Field(foreign_key="customer.id", index=True)
    way: str
    state: str = Field(index=True)
    amount: Decimal = Field(sa_type=Money)
    due: date | None = None
    day: date
    after_entry: int
    claim: int | None = Field(default=None, foreign_key="entry.id")
    document: int | None = Field(default=None, foreign_key="document.number")
    installation_id: int | None = Field(default=None, foreign_key="installation.id")
    collection_id: int | None = Field(default=None, foreign_key="collection.id", index=True)
    payment: int | None = Field(default=None, foreign_key="entry.id")
    collectable: bool = False
    replaced: date | None = None
