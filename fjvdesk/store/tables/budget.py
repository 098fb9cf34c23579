"""Budgets that no longer follow the facts, because a rate has been billed or the office has set them."""

from datetime import date
from decimal import Decimal

from sqlmodel import Field

from fjvdesk.store.tables.base import BaseTable, Money


class StoredBudget(BaseTable, table=True):
    __tablename__ = "budget"
    year: int = Field(primary_key=True)
    installation_id: int = Field(foreign_key="installation.id", primary_key=True)
    customer_id: int = Field(foreign_key="customer.id", primary_key=True)
    total: Decimal = Field(sa_type=Money)  # with VAT
    replanned: date | None = None  # unbilled rates due before this day are given up
    content: str  # JSON: the expected use and the priced lines
