"""What a document has caused, recorded when it is issued so that crediting it can undo just that."""

from decimal import Decimal

from sqlmodel import Field

from fjvdesk.store.tables.base import APPEND_ONLY, WITHOUT_ROWID, BaseTable, Money


class RemindedClaim(BaseTable, table=True):
    """A claim that a letter about arrears was sent for. Earlier letters' fees and interest are not among them."""

    __tablename__ = "reminded_claim"
    __table_args__ = APPEND_ONLY | WITHOUT_ROWID
    document: int = Field(foreign_key="document.number", primary_key=True)
    entry_id: int = Field(foreign_key="entry.id", primary_key=True, index=True)


class PartCredit(BaseTable, table=True):
    """A credit note for a part of a bill, which still stands."""

    __tablename__ = "part_credit"
    __table_args__ = APPEND_ONLY
    document: int = Field(foreign_key="document.number", primary_key=True)
    original: int = Field(foreign_key="document.number", index=True)


class DepositRelease(BaseTable, table=True):
    """A document has closed a demand for a deposit, or lowered it."""

    __tablename__ = "deposit_release"
    __table_args__ = APPEND_ONLY | WITHOUT_ROWID
    document: int = Field(foreign_key="document.number", primary_key=True)
    demand_id: int = Field(foreign_key="deposit_demand.id", primary_key=True)
    lowered: Decimal = Field(sa_type=Money)  # zero where the demand was closed


class OutdatedStatement(BaseTable, table=True):
    """A statement that a comparison has found no longer to fit the facts. It lapses once the statement is credited."""

    __tablename__ = "outdated_statement"
    document: int = Field(foreign_key="document.number", primary_key=True)
    blocked: bool  # its replacement cannot be calculated
