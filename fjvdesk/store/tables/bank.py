"""How the bank's lines belong together with each other, and with payments that were booked before they came."""

from sqlmodel import Field

from fjvdesk.store.tables.base import BaseTable


class BankPart(BaseTable, table=True):
    """A line that a file gave as part of a sum. The statement may show that sum as one line."""

    __tablename__ = "bank_part"
    batch: str = Field(primary_key=True)  # the same for the parts of one sum
    line_id: int = Field(foreign_key="bank_line.id", primary_key=True)


class BankLink(BaseTable, table=True):
    """One of several booked payments that a single line of the bank shows together."""

    __tablename__ = "bank_link"
    entry_id: int = Field(foreign_key="entry.id", primary_key=True)
    line_id: int = Field(foreign_key="bank_line.id", primary_key=True)
