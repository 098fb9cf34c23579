"""A document as it is frozen: its parties, what it books, and its whole wording.

The wording is kept, not composed again, so a reprint equals the original whatever has changed since.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter
from stdnum import luhn

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.pricing.lines import Line
from fjvdesk.billing.receivables.payments import Payment
from fjvdesk.core.money import ZERO, total
from fjvdesk.core.periods import Period
from fjvdesk.letters.model.blocks import Block, PaymentSlip, flattened

T = TypeVar("T")
Pairs = tuple[tuple[str, str], ...]


@dataclass(frozen=True, slots=True)
class Sender:
    """The utility as its letterhead shows it."""

    name: str = ""
    address: str = ""
    postcode: str = ""
    town: str = ""
    cvr: str = ""
    phone: str = ""
    email: str = ""
    web: str = ""
    fi_creditor: str = ""
    bank_account: str = ""
    logo: str = ""  # PNG or JPEG in base64
    window_left_mm: Decimal = Decimal(25)
    window_top_mm: Decimal = Decimal(53)
    demo: bool = False


@dataclass(frozen=True, slots=True)
class Receiver:
    """Who a letter is to. All about a person belongs here and not in the body, so that anonymising can blank it."""

    name: str = "Anonymiseret"
    address: tuple[str, ...] = ()
    details: Pairs = ()  # printed with the references: a logon-id, or the tenant that a notice is about
    text: tuple[Block, ...] = ()  # a free letter's wording, which may say anything about the person


@dataclass(frozen=True, slots=True)
class Document:
    """A letter or a report. A letter is written without its parties, which the office then fills in."""

    kind: str  # the value of a DocumentKind; it is a plain string once it has been stored
    title: str
    day: date
    blocks: tuple[Block, ...]
    sender: Sender = Sender()
    receiver: Receiver | None = None  # none on a report
    subject: str = ""  # under the title: the supplied address, the period
    references: Pairs = ()  # at the top right, after the number and the date
    number: int | None = None  # none on a draft
    report: bool = False  # for the office's own use: never numbered, and no draft either
    due: date | None = None
    period: Period | None = None
    booked: bool = False  # whether `lines` and `vat` go on the customer's account
    lines: tuple[Line, ...] = ()
    vat: Decimal = ZERO
    assumed: tuple[str, ...] = ()  # named in a notice at the end
    figures: dict[str, str] = field(default_factory=dict)  # what programs read back, such as a statement's kWh
    payments: tuple[Payment, ...] = ()  # how the letter says that its amount is paid
    cover: "Document | None" = field(default=None, compare=False)  # the collected bill that it is sent within

    @property
    def body(self) -> tuple[Block, ...]:
        """All that stands under the title: what is written to the receiver in person, and then the blocks."""
        return (*self.receiver.text, *self.blocks) if self.receiver else self.blocks

    @property
    def net(self) -> Decimal:
        return total(line.amount for line in self.lines)

    @property
    def amount(self) -> Decimal:
        return self.net + self.vat

    @property
    def has_slip(self) -> bool:
        return any(isinstance(block, PaymentSlip) for block in flattened(self.blocks))

    @property
    def payment_line(self) -> str | None:
        """The FIK line to type into a bank. A draft has none, nor has a utility without an FI creditor number."""
        if self.number is None or not self.sender.fi_creditor:
            return None
        return f"+71<{payment_id(self.number)}+{self.sender.fi_creditor}<"


def as_sent(documents: Iterable[Document]) -> Iterator[Document]:
    """What goes in the envelopes: each collected bill once, in place of the bills that it encloses."""
    covers: dict[int | None, list[Document]] = {}  # by number; a draft has none
    for document in documents:
        letter = document.cover or document
        if letter.kind == DocumentKind.COLLECTED_BILL:
            earlier = covers.setdefault(letter.number, [])
            if letter in earlier:
                continue
            earlier.append(letter)
        yield letter


def payment_id(number: int) -> str:
    """A FIK 71 payment id: the document's number in 14 digits, and a check digit."""
    digits = f"{number:014}"
    return digits + str(luhn.calc_check_digit(digits))


_adapter: Callable[[Any], TypeAdapter[Any]] = cache(TypeAdapter)


def frozen(value: Document | Sender | Receiver | Line) -> str:
    """The value as the JSON that is stored, and that `thawed` reads."""
    return _adapter(type(value)).dump_json(value).decode()


def as_json(document: Document) -> tuple[str, bytes]:
    """Its facts as JSON that SQL can query, and its blocks as JSON. Sender and receiver are stored apart."""
    facts = _adapter(Document).dump_json(document, exclude={"sender", "receiver", "blocks", "cover"})
    return facts.decode(), _adapter(tuple[Block, ...]).dump_json(document.blocks)


def from_json(facts: str, wording: bytes) -> Document:
    """The document that `as_json` wrote, still without its sender and receiver."""
    blocks = wording.decode()
    # The blocks are spliced in before the closing brace, so that the JSON is parsed only once.
    return thawed(Document, f'{facts[:-1]},"blocks":{blocks}}}')


def thawed(kind: type[T], text: str) -> T:
    value: T = _adapter(kind).validate_json(text)
    return value
