"""Issued documents and account entries. None of them can be changed or deleted."""

from datetime import date, datetime
from decimal import Decimal

from sqlalchemy import DateTime, Index
from sqlmodel import Field

from fjvdesk.store.tables.base import APPEND_ONLY, WITHOUT_ROWID, BaseTable, Money, RowWithId


class Letterhead(RowWithId, table=True):
    """The sender as it was, kept once for all the documents that share it."""

    __table_args__ = APPEND_ONLY
    content: str  # JSON, with the logo


class StoredDocument(BaseTable, table=True):
    __tablename__ = "document"
    __table_args__ = APPEND_ONLY
    number: int = Field(primary_key=True)
    kind: str  # a DocumentKind
    title: str
    day: date
    due: date | None = None
    customer_id: int | None = Field(default=None, foreign_key="customer.id", index=True)
    installation_id: int | None = Field(default=None, foreign_key="installation.id", index=True)
    year: int | None = Field(default=None, index=True)
    first_day: date | None = None
    last_day: date | None = None
    net: Decimal = Field(sa_type=Money)  # what it books; zero on an offer or a notice
    vat: Decimal = Field(sa_type=Money)
    slip: bool = False  # whether it asks to be paid by hand
    credits: int | None = Field(default=None, foreign_key="document.number", unique=True)
    letterhead_id: int = Field(foreign_key="letterhead.id")


class DocumentContent(BaseTable, table=True):
    """A document's figures and wording. They stand apart so that a list of documents need not read them."""

    __tablename__ = "document_content"
    __table_args__ = APPEND_ONLY
    number: int = Field(foreign_key="document.number", primary_key=True)
    content: str  # JSON, without sender, receiver and blocks
    wording: bytes  # the blocks as JSON, packed with zlib: they are most of a data file and of each of its backups
    pattern: int | None = None  # the document whose wording was the dictionary in that packing


class StoredReceiver(BaseTable, table=True):
    """All that a document says about a person. Anonymising may blank it, and nothing else may touch it."""

    __tablename__ = "receiver"
    number: int = Field(foreign_key="document.number", primary_key=True)
    content: str  # JSON; empty once anonymised


class DocumentSheet(BaseTable, table=True):
    """A sheet that a document was priced on."""

    __tablename__ = "document_sheet"
    __table_args__ = APPEND_ONLY | WITHOUT_ROWID
    number: int = Field(foreign_key="document.number", primary_key=True)
    sheet_id: int = Field(foreign_key="sheet.id", primary_key=True)


class NumberGap(RowWithId, table=True):
    """Numbers that were sent but lost with a restore, and must not be used again."""

    __tablename__ = "number_gap"
    __table_args__ = APPEND_ONLY
    first: int
    last: int
    day: date


class Entry(RowWithId, table=True):
    """One movement on a customer's account. A positive amount is owed by the customer."""

    __table_args__ = (Index("ix_entry_balance", "customer_id", "account", "amount"), APPEND_ONLY)
    customer_id: int = Field(foreign_key="customer.id")
    account: str = "heat"  # an AccountKind
    kind: str  # an EntryKind
    day: date
    due: date | None = None
    amount: Decimal = Field(sa_type=Money)
    text: str  # names no person, since it can never be blanked
    document: int | None = Field(default=None, foreign_key="document.number", unique=True)  # the one that it books
    voucher: str = ""  # for people to read; the program goes by the source
    source_kind: str | None = None  # a SourceKind
    source_id: int | None = None
    settles: int | None = Field(default=None, foreign_key="document.number")  # the one that it is meant for
    reverses: int | None = Field(default=None, foreign_key="entry.id", unique=True)
    booked_at: datetime = Field(sa_type=DateTime)
    user: str
