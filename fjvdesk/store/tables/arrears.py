"""What has been done about arrears, and the deposits that have been demanded."""

from datetime import date
from decimal import Decimal

from sqlmodel import Field

from fjvdesk.store.tables.base import APPEND_ONLY, BaseTable, Money, RowWithId


class ArrearsLetter(BaseTable, table=True):
    """A stage that has been taken. It lapses if its document is credited."""

    __tablename__ = "arrears_letter"
    __table_args__ = APPEND_ONLY
    number: int = Field(foreign_key="document.number", primary_key=True)
    customer_id: int = Field(foreign_key="customer.id", index=True)
    installation_id: int | None = Field(default=None, foreign_key="installation.id", index=True)
    kind: str  # the DocumentKind of the stage
    day: date
    deadline: date | None = None
    fee: str = ""


class InterestDays(RowWithId, table=True):
    """Days on which a claim's interest has been charged or waived. Crediting the document frees them again."""

    __tablename__ = "interest_days"
    __table_args__ = APPEND_ONLY
    customer_id: int = Field(foreign_key="customer.id", index=True)
    entry_id: int = Field(foreign_key="entry.id")
    first_day: date
    last_day: date
    document: int | None = Field(default=None, foreign_key="document.number")  # none: waived


class Shutoff(RowWithId, table=True):
    installation_id: int = Field(foreign_key="installation.id", index=True)
    customer_id: int = Field(foreign_key="customer.id")
    day: date
    document: int = Field(foreign_key="document.number")
    owner_from: date | None = None  # the first day of the owner's liability that it gave rise to
    reopened: date | None = None


class PaymentPlan(RowWithId, table=True):
    __tablename__ = "payment_plan"
    customer_id: int = Field(foreign_key="customer.id", index=True)
    day: date
    document: int = Field(foreign_key="document.number")
    parts: str  # JSON: each part's due date and amount
    entries: str  # JSON: the ids of the claims that it covers
    ended: date | None = None


class LapseInterruption(RowWithId, table=True):
    """Something that restarted the time within which a customer's debt lapses."""

    __tablename__ = "lapse_interruption"
    customer_id: int = Field(foreign_key="customer.id", index=True)
    day: date
    years: int


class DepositDemand(RowWithId, table=True):
    """A deposit that has been demanded, and what for. The money itself is on the customer's deposit account."""

    __tablename__ = "deposit_demand"
    customer_id: int = Field(foreign_key="customer.id", index=True)
    installation_id: int = Field(foreign_key="installation.id", index=True)
    as_owner: bool = False
    amount: Decimal = Field(sa_type=Money)
    due: date
    document: int = Field(foreign_key="document.number")
    closed: date | None = None
