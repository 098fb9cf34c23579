"""How and when letters leave the office. The rows that have not gone yet are the outbox."""

from datetime import datetime
from enum import StrEnum

from sqlalchemy import DateTime
from sqlmodel import Field

from fjvdesk.store.tables.base import RowWithId


class Way(StrEnum):
    MAIL = "mail"
    EINVOICE = "einvoice"
    PAPER = "paper"
    OTHER = "other"  # the office says that it has gone, without the program's help


class DispatchState(StrEnum):
    WAITING = "waiting"  # nobody has sent it off yet
    QUEUED = "queued"  # a mail that goes as soon as the server and the limits allow
    SENDING = "sending"  # being handed to the mail server
    UNKNOWN = "unknown"  # the mail server may or may not have taken it
    SENT = "sent"
    SAVED = "saved"  # as a file that the office sends itself: a mail for its own mail program, or a print file
    REFUSED = "refused"  # the address does not take mail; a new row waits in its place
    WITHHELD = "withheld"  # the office has chosen not to send it


UNSENT = (DispatchState.WAITING, DispatchState.QUEUED, DispatchState.SENDING, DispatchState.UNKNOWN)


class Dispatch(RowWithId, table=True):
    """One sending of one letter. A letter that is sent again gets another row."""

    number: int | None = Field(default=None, foreign_key="document.number", index=True)
    letter: str = ""  # JSON of a letter that has no number, such as an account statement
    customer_id: int | None = Field(default=None, index=True)
    state: str = Field(index=True)  # a DispatchState
    way: str | None = None  # a Way; none while it follows the customer's details
    address: str = ""  # of a mail
    note: str = ""  # what went wrong, often in the mail server's own words
    restored: bool = False  # it was unsent in a copy of the data file, so it may have gone since
    at: datetime = Field(sa_type=DateTime)  # when it got its state
    user: str
