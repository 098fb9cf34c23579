"""Postings as an accounting system wants them: added up in vouchers with whole numbers, and with the VAT told once."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from fjvdesk.core import danish
from fjvdesk.core.money import total, vat_on
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.journal_layout import Grouping, Layout, VatForm, VoucherLine, write_lines
from fjvdesk.exchange.write_table import write_table
from fjvdesk.office.bookkeeping import journal
from fjvdesk.office.bookkeeping.journal import Posting
from fjvdesk.office.ledger.bookkeeping import LEDGER_ACCOUNTS, Bookkeeping
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import grouped

LAST_VOUCHER = 999_999_999
_ROUNDING = Decimal("0.25")  # a statement's VAT is a difference between sums that are each rounded


class Voucher(NamedTuple):
    number: int | None  # none where the postings cancel out, so that there is nothing to book
    postings: Sequence[Posting]
    lines: Sequence[VoucherLine]


class _Share(NamedTuple):
    account: str
    gross: bool
    amount: Decimal


def numbered(postings: Sequence[Posting], layout: Layout, accounts: Bookkeeping, first_number: int) -> list[Voucher]:
    """The postings gathered in vouchers, which are numbered without gaps in the order of the postings."""
    if not 1 <= first_number <= LAST_VOUCHER:
        raise Refused(f"Bilagsnummeret skal være fra 1 til {danish.number(LAST_VOUCHER)}.", field="voucher")
    vouchers = []
    number = first_number
    for gathered in grouped(postings, lambda posting: _gathered_by(posting, layout.grouping)).values():
        lines = _lines(gathered, layout, accounts, number)
        vouchers.append(Voucher(number if lines else None, gathered, lines))
        if lines:
            number += 1
    return vouchers


def write_vouchers(path: Path, layout: Layout, vouchers: Sequence[Voucher]) -> int:
    lines: list[VoucherLine] = []
    for voucher in vouchers:
        lines += voucher.lines
    return write_lines(path, layout, lines)


def write_details(books: Books, path: Path, vouchers: Sequence[Voucher], accounts: Bookkeeping) -> int:
    """The journal's own lines, each with the number of the voucher that it went into."""
    customer_numbers = journal.customer_numbers(books)
    rows = []
    for voucher in vouchers:
        for posting in voucher.postings:
            rows.append((voucher.number, *journal.cells(posting, accounts, customer_numbers)))
    return write_table(path, ("Bilag i regnskabet", *journal.TITLES), rows)


def _gathered_by(posting: Posting, grouping: Grouping) -> Hashable:
    if grouping == Grouping.MONTH:
        return posting.day.replace(day=1)
    if grouping == Grouping.DAY:
        return posting.day
    return posting.day, posting.voucher


def _lines(postings: Sequence[Posting], layout: Layout, accounts: Bookkeeping, number: int) -> list[VoucherLine]:
    """A line for each account, dated by the last posting. An account has two if only some of it bears VAT."""
    sums: dict[tuple[str, bool], Decimal] = defaultdict(Decimal)
    for own_voucher in grouped(postings, lambda posting: posting.voucher).values():
        for share in _shares(own_voucher, layout.vat_form):
            sums[share.account, share.gross] += share.amount
    day = max(posting.day for posting in postings)
    text = _text(postings, day)
    lines = []
    for account, (_, name) in LEDGER_ACCOUNTS.items():
        for gross in (True, False):
            if amount := sums[account, gross]:
                line = VoucherLine(
                    day=day,
                    voucher=number,
                    account=accounts.number(account),
                    account_name=name,
                    text=text,
                    amount=amount,
                    gross=gross,
                )
                lines.append(line)
    return lines


def _text(postings: Sequence[Posting], last_day: date) -> str:
    first = postings[0]
    if any(posting.voucher != first.voucher for posting in postings):
        return f"Varmeafregning {Period(first.day, last_day)}"
    if first.voucher.isdigit():
        return f"Nr. {first.voucher}: {first.text}"
    return first.text


def _shares(postings: Sequence[Posting], vat_form: VatForm) -> Iterator[_Share]:
    """One document's or entry's amounts by account. With codes, its VAT is moved into the amounts that bore it.

    The øre that rounding leaves go to the largest of them. VAT that is not 25 % of anything stays on its own account.
    """
    taxed = [posting for posting in postings if posting.taxable]
    if vat_form == VatForm.LINES or not taxed:
        yield from (_Share(posting.account, False, posting.amount) for posting in postings)
        return
    vat_left = total(posting.amount for posting in postings if posting.account == "vat")
    for posting in postings:
        if posting.account != "vat":
            yield _Share(posting.account, False, posting.amount - posting.taxable)
    for posting in taxed:
        vat = vat_on(posting.taxable)
        vat_left -= vat
        yield _Share(posting.account, True, posting.taxable + vat)
    if abs(vat_left) <= _ROUNDING:
        largest = max(taxed, key=lambda posting: abs(posting.taxable))
        yield _Share(largest.account, True, vat_left)
    else:
        yield _Share("vat", False, vat_left)
