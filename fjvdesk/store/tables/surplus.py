"""A surplus that has been paid back. Its shares are the waiting charges that name it."""

from datetime import date
from decimal import Decimal

from sqlmodel import Field

from fjvdesk.store.tables.base import Money, RowWithId


class Surplus(RowWithId, table=True):
    year: int  # the heating year whose customers share it
    text: str
    amount: Decimal = Field(sa_type=Money)  # without VAT
    shared_by: str  # a SharedBy
    day: date
    taken_back: date | None = None
