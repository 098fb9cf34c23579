"""What was sent to and heard from Betalingsservice and the bank, and what has gone to the accounting system."""

from datetime import date
from decimal import Decimal
from enum import StrEnum

from sqlmodel import Field

from fjvdesk.store.tables.base import APPEND_ONLY, BaseTable, Money, RowWithId


class DeliveryKind(StrEnum):
    COLLECTIONS = "0601"  # sent to Betalingsservice
    PAYMENTS = "0602"
    MANDATES = "0603"


class WaitingReason(StrEnum):
    """Why a record from Betalingsservice has not been used."""

    UNKNOWN_CUSTOMER = "customer"
    UNKNOWN_CODE = "code"
    OTHER_CREDITOR = "creditor"
    NO_PAYMENT = "payment"  # it charges back a payment that is not on file
    UNKNOWN_PAYOUT = "payout"
    NO_AMOUNT = "amount"
    LIKELY_REPEAT = "repeat"  # a slip's payment that seems to have been booked from the bank or by hand
    SET_ASIDE = "aside"  # by the case handler, so it is off the waiting list


class BankLineState(StrEnum):
    WAITING = "waiting"
    BOOKED = "booked"
    SET_ASIDE = "aside"
    REPEAT = "repeat"  # confirmed to be another line over again


class Road(StrEnum):
    """The kind of file that a line of the bank came in."""

    TABLE = "table"
    CAMT_053 = "camt.053"
    CAMT_054 = "camt.054"
    FI_ADVICE = "fi"


ADVICES = (Road.CAMT_054, Road.FI_ADVICE)
"""They list payments that the statement may show as one sum."""


class Caution(StrEnum):
    """Why a line of the bank is no ordinary payment."""

    TAKEN_BACK = "taken_back"  # the bank has reversed a payment, so the amount is negative
    RETURNED = "returned"  # the bank has reversed a payout
    SUM = "sum"  # of payments that the file does not list
    MARKED = "marked"  # in a way that is not known
    OTHER_CREDITOR = "creditor"


class Delivery(RowWithId, table=True):
    """A file to or from Betalingsservice."""

    kind: str  # a DeliveryKind
    number: int  # the id in the file
    day: date  # when the file was made
    due: date | None = None  # of a 0601
    count: int
    amount: Decimal = Field(sa_type=Money)
    last_document: int = 0  # of a 0601: the bills after this one came too late for it
    withdrawn: date | None = None  # a 0601 that was never sent, or that Betalingsservice refused


class Collection(RowWithId, table=True):
    """One customer's netted amount in a 0601. Its id is the reference that comes back in a 0602."""

    __table_args__ = APPEND_ONLY
    delivery_id: int = Field(foreign_key="delivery.id", index=True)
    customer_id: int = Field(foreign_key="customer.id", index=True)
    key: str
    amount: Decimal = Field(sa_type=Money)
    automatic: bool  # by mandate; the others get a slip, and are answered only if they pay it
    text: str  # the lines shown to the payer; names no person


class Answer(RowWithId, table=True):
    """A record of a 0602, or one of a 0603 that could not be used at once."""

    delivery_id: int = Field(foreign_key="delivery.id", index=True)
    fingerprint: str = Field(unique=True)
    section: str
    code: str
    key: str
    mandate: str = ""
    due: date | None = None  # or a mandate's first day
    day: date | None = None  # paid, or a mandate's last day
    booked: date | None = None  # at the bank
    amount: Decimal = Field(sa_type=Money)
    reference: str = ""
    payout: bool = False
    customer_id: int | None = Field(default=None, foreign_key="customer.id", index=True)
    collection_id: int | None = Field(default=None, foreign_key="collection.id", index=True)
    entry_id: int | None = Field(default=None, foreign_key="entry.id")
    waiting: str = Field(default="", index=True)  # a WaitingReason, or empty once it is used


class BankLine(RowWithId, table=True):
    """Money that came in, by the bank's statement."""

    __tablename__ = "bank_line"
    fingerprint: str = Field(unique=True)
    day: date
    amount: Decimal = Field(sa_type=Money)
    text: str  # may name the payer
    state: str = Field(default=BankLineState.WAITING.value, index=True)
    customer_id: int | None = Field(default=None, foreign_key="customer.id", index=True)
    entry_id: int | None = Field(default=None, foreign_key="entry.id")  # several stand in `BankLink`
    road: str | None = None  # a Road. Lines from data format 1 have none, and came in tables
    file: int | None = None  # the same for the lines that were stored from one file
    reference: str | None = None  # the bank's own. Several are parted by spaces
    balance: Decimal | None = Field(default=None, sa_type=Money)  # of the bank account, after the line
    account: str | None = None  # the utility's, without its registration number
    caution: str | None = None  # a Caution
    same_as: int | None = Field(
        default=None, foreign_key="bank_line.id", index=True
    )  # the line that it seems to repeat
    separate: bool | None = None  # the office booked it although it looked like a sum or a part of one


class BankAccount(BaseTable, table=True):
    """Where a customer's credits are paid to."""

    __tablename__ = "bank_account"
    customer_id: int = Field(foreign_key="customer.id", primary_key=True)
    registration: str
    number: str


class LostVat(BaseTable, table=True):
    """The VAT within an amount that was written off."""

    __tablename__ = "lost_vat"
    __table_args__ = APPEND_ONLY
    entry_id: int = Field(foreign_key="entry.id", primary_key=True)
    vat: Decimal = Field(sa_type=Money)


class JournalExport(RowWithId, table=True):
    """The entries and documents of these days, up to these numbers, have gone to the accounting system."""

    __tablename__ = "journal_export"
    day: date
    first_day: date
    last_day: date
    last_entry: int
    last_document: int
