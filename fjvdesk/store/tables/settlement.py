"""What a statement takes in besides the heat, and what it leaves for its neighbours to build on."""

from datetime import date
from decimal import Decimal

from sqlmodel import CheckConstraint, Field

from fjvdesk.store.tables import surplus  # noqa: F401  (a foreign key below needs its table declared)
from fjvdesk.store.tables.base import APPEND_ONLY, WITHOUT_ROWID, BaseTable, Exact, Money, RowWithId


class Instalment(RowWithId, table=True):
    """An amount billed a conto, without any fee on the same bill. It lapses if its document is credited."""

    installation_id: int = Field(foreign_key="installation.id", index=True)
    customer_id: int = Field(foreign_key="customer.id", index=True)
    year: int = Field(index=True)
    rate: int | None = None
    due: date | None = None
    net: Decimal = Field(sa_type=Money)
    vat: Decimal = Field(sa_type=Money)
    document: int | None = Field(default=None, foreign_key="document.number", unique=True)  # none: an earlier system's
    kind: str = "rate"  # what `rate` counts: a RateKind
    yearly_fee: bool = False  # its bill carried the year's fee for paying monthly


class WaitingCharge(RowWithId, table=True):
    """A fee or one-off charge for the customer's next statement."""

    __tablename__ = "waiting_charge"
    installation_id: int = Field(foreign_key="installation.id", index=True)
    customer_id: int = Field(foreign_key="customer.id", index=True)
    day: date
    line: str  # JSON
    withdrawn: bool = False  # removed, but kept because a credited statement names it
    surplus_id: int | None = Field(default=None, foreign_key="surplus.id")  # the surplus that it is a share of


class Settled(RowWithId, table=True):
    """A document has taken in an instalment or a waiting charge. Crediting the document frees it again."""

    __table_args__ = (CheckConstraint("(instalment_id IS NULL) != (charge_id IS NULL)"), APPEND_ONLY)
    document: int = Field(foreign_key="document.number", index=True)
    instalment_id: int | None = Field(default=None, foreign_key="instalment.id", index=True)
    charge_id: int | None = Field(default=None, foreign_key="waiting_charge.id", index=True)


class BilledReading(BaseTable, table=True):
    """Running totals at a statement's start or end. Its neighbour uses the same, so no kWh is billed twice."""

    __tablename__ = "billed_reading"
    __table_args__ = APPEND_ONLY | WITHOUT_ROWID
    meter_id: int = Field(foreign_key="meter.id", primary_key=True)
    day: date = Field(primary_key=True)
    document: int = Field(foreign_key="document.number", primary_key=True, index=True)
    energy: Decimal = Field(sa_type=Exact)
    volume: Decimal | None = Field(default=None, sa_type=Exact)
    e8: Decimal | None = Field(default=None, sa_type=Exact)
    e9: Decimal | None = Field(default=None, sa_type=Exact)
    origin: str
