"""What an earlier system billed, kept to hold a trial settlement against. Nothing is booked from it."""

from decimal import Decimal

from sqlmodel import Field

from fjvdesk.store.tables.base import BaseTable, Exact, Money


class OldStatement(BaseTable, table=True):
    """One installation's heating year. After a move it is the sum of the year's statements."""

    __tablename__ = "old_statement"
    installation_id: int = Field(foreign_key="installation.id", ondelete="CASCADE", primary_key=True)
    year: int = Field(primary_key=True)
    total: Decimal = Field(sa_type=Money)  # with VAT
    billed: Decimal | None = Field(default=None, sa_type=Money)  # a conto, with VAT
    kwh: Decimal | None = Field(default=None, sa_type=Exact)
    volume: Decimal | None = Field(default=None, sa_type=Exact)
    area: Decimal | None = Field(default=None, sa_type=Exact)
    lines: str = "{}"  # JSON: amounts by the lines' titles
    lines_with_vat: bool = False
    statements: int = 1
