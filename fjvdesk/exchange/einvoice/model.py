"""What an e-invoice says, whichever dialect it is written in."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from fjvdesk.core.money import total
from fjvdesk.core.periods import Period


@dataclass(frozen=True, slots=True)
class Party:
    name: str
    cvr: str  # a buyer's may be empty
    street: str  # with its number
    postcode: str
    town: str
    contact: str = ""
    phone: str = ""
    email: str = ""


@dataclass(frozen=True, slots=True)
class InvoiceLine:
    """Its quantity times its price is its amount. The price is never negative, and the quantity never 0."""

    text: str
    working: str
    quantity: Decimal
    unit_code: str  # of UN/ECE Recommendation 20
    price: Decimal
    amount: Decimal
    has_vat: bool


class Means(StrEnum):
    """How an invoice is paid, by its code in UN/CEFACT's list 4461."""

    AS_AGREED = "1"
    TRANSFER = "42"
    SLIP = "93"
    SET_OFF = "97"


@dataclass(frozen=True, slots=True)
class PaymentMeans:
    means: Means
    name: str = ""
    payment_id: str = ""  # a slip's 15 digits, or a transfer's message
    account: str = ""  # the FI creditor number, or the bank account
    branch: str = ""  # the bank account's registration number


@dataclass(frozen=True, slots=True)
class Attachment:
    name: str
    pdf: bytes


@dataclass(frozen=True, slots=True)
class Einvoice:
    """An invoice, or a credit note with its signs turned, so that the total is never negative."""

    number: int
    day: date
    is_credit_note: bool
    note: str
    seller: Party
    buyer: Party
    ean: str
    reference: str
    order_number: str
    account_string: str
    period: Period | None
    corrects: tuple[int, date] | None  # the number and date of an earlier document
    lines: tuple[InvoiceLine, ...]
    vat: Decimal
    prepaid: Decimal  # the part of the amount that is not to be paid
    due: date
    payment: PaymentMeans | None  # none on a credit note
    terms: str  # how it is paid, in words
    attachment: Attachment

    @property
    def net(self) -> Decimal:
        return total(line.amount for line in self.lines)

    @property
    def amount(self) -> Decimal:
        return self.net + self.vat

    @property
    def payable(self) -> Decimal:
        return self.amount - self.prepaid

    def base(self, has_vat: bool) -> Decimal:
        """The sum of the lines with VAT, or of those without."""
        return total(line.amount for line in self.lines if line.has_vat == has_vat)
