"""Delivery 0601: the collections for one due date."""

import textwrap
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from fjvdesk.core.money import total

WIDTH = 128
TEXT_WIDTH = 60
KEY_WIDTH = 15
_ADDRESS_WIDTH = 35
ADDRESS_LINES = 5
# What lies outside ISO 8859-1 and does not come apart into a letter and an accent.
_LOOKALIKES = str.maketrans("ŁłĐđıŒœ–—−’‘“”„", 'LlDdiOo---\'\'"""')


@dataclass(frozen=True)
class Creditor:
    cvr: str
    number: str
    debtor_group: str
    heading: str  # shown to every payer


@dataclass(frozen=True, slots=True)
class Debit:
    key: str  # the customer number's 15 characters
    address: tuple[str, ...]  # the name first
    postcode: str  # empty abroad, where it belongs in `address`
    amount: Decimal  # negative is paid out
    reference: str  # a slip payment brings only its first 9 characters back
    text: Sequence[str]


def customer_key(number: str) -> str | None:
    """The key of a customer without a mandate, or None if the number cannot be one."""
    key = number.upper().rjust(KEY_WIDTH, "0")
    return key if len(key) == KEY_WIDTH and latin(key) == key else None


def latin(text: str) -> str:
    """The nearest text that the file's character set can hold, without control characters."""
    if text.isprintable() and max(text, default="") <= "\xff":
        return text
    return "".join(map(_latin_letter, unicodedata.normalize("NFC", text).translate(_LOOKALIKES)))


def _latin_letter(letter: str) -> str:
    if not letter.isprintable():
        return " "
    base = letter if letter <= "\xff" else unicodedata.normalize("NFKD", letter)[0]
    return base if base <= "\xff" else "?"


def collections_file(
    creditor: Creditor, number: int, made: date, due: date, debits: Sequence[Debit], *, test: bool = False
) -> bytes:
    """A whole 0601. `number` is the delivery's, and `made` is the day that it is written."""
    supplier = f"{creditor.cvr}{'KR9' if test else 'BS1'}0601"
    body: list[str] = []
    for debit in debits:
        body += _records(creditor, f"{due:%d%m%Y}", debit)
    texts = sum(len(debit.text) for debit in debits)
    counts = f"{len(debits):011}{_oere(total(debit.amount for debit in debits)):015}{texts:011}"
    addresses = f"{len(body) - len(debits) - texts:011}"
    lines = (
        f"BS002{supplier}{number:010}{'':19}{made:%d%m%y}",
        f"BS012{creditor.number}0112{'':5}{creditor.debtor_group}{'':19}{made:%d%m%Y}{'':14}"
        + latin(creditor.heading)[:TEXT_WIDTH],
        *body,
        f"BS092{creditor.number}011200000{creditor.debtor_group}{'':4}{counts}{'':15}{addresses}",
        f"BS992{supplier}{1:011}{counts}{0:015}{addresses}{0:034}",
    )
    return "".join(f"{line:{WIDTH}}\r\n" for line in lines).encode("latin-1")


def _records(creditor: Creditor, due: str, debit: Debit) -> Iterator[str]:
    payer = f"{creditor.debtor_group}{debit.key:{KEY_WIDTH}}{0:09}"
    for line_number, line in enumerate(_address_lines(debit.address), 1):
        yield f"BS022{creditor.number}0240{line_number:05}{payer}{line}"
    postcode = f"{debit.postcode}DK" if debit.postcode else "0000"
    yield f"BS022{creditor.number}024000009{payer}{'':15}{postcode}"
    sign = 1 if debit.amount > 0 else 2
    yield f"BS042{creditor.number}028000000{payer}{due}{sign}{_oere(debit.amount):013}{debit.reference:30}00"
    for line_number, line in enumerate(debit.text, 1):
        yield f"BS052{creditor.number}0241{line_number:05}{payer} {latin(line)[:TEXT_WIDTH]}"


def _address_lines(address: Sequence[str]) -> list[str]:
    """The address in at most five lines. A long line is wrapped while there are lines to spare, and else cut."""
    lines: list[str] = []
    for line_number, line in enumerate(map(latin, address), 1):
        still_to_come = len(address) - line_number
        room = max(1, ADDRESS_LINES - len(lines) - still_to_come)
        lines += [line] if len(line) <= _ADDRESS_WIDTH else textwrap.wrap(line, _ADDRESS_WIDTH)[:room]
    return lines[:ADDRESS_LINES]


def _oere(amount: Decimal) -> int:
    return abs(int(amount.scaleb(2)))
