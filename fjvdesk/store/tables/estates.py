"""Customers who have died or gone bankrupt."""

from datetime import date

from sqlmodel import Field

from fjvdesk.store.tables.base import BaseTable


class StoredEstate(BaseTable, table=True):
    """The customer's account holds the claim up to the cut-off. Later days are on another customer's account."""

    __tablename__ = "estate"
    customer_id: int = Field(foreign_key="customer.id", primary_key=True)
    kind: str  # a HoldReason: estate or bankruptcy
    last_day: date  # the cut-off, which is the last day that the claim covers
    next_payer: str  # a NextPayer
    successor: int | None = None  # the customer who takes over, where the office has named one
    takes_ownership: bool = False  # of the successor
    running_account: int | None = None  # the customer that was made for the estate's own use after the cut-off
    hold: int  # the estate is open for as long as this hold is in force
    claim: int | None = Field(default=None, foreign_key="document.number")  # the latest complete claim letter
    former: str  # JSON of what opening the estate changed, for taking it back
    handovers: str = "[]"  # JSON of the tenancies and ownerships that were cut
