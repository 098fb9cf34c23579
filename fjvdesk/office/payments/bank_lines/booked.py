"""The payments on the accounts that no line of the bank shows yet, and which of them a line may be."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import combinations
from typing import Protocol, TypeVar

from sqlmodel import col, func, select

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.core.money import total
from fjvdesk.office.ledger import accounts
from fjvdesk.office.payments.bank_lines.clues import NEAR
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import grouped
from fjvdesk.store.tables.bank import BankLink
from fjvdesk.store.tables.documents import Entry
from fjvdesk.store.tables.payments import Answer, BankLine

BY_MANDATE = "0236"
_MOST_COMBINED = 10  # among more amounts than this, some will make up any sum by chance


class _HasAmount(Protocol):
    @property
    def amount(self) -> Decimal: ...


T = TypeVar("T", bound=_HasAmount)


@dataclass(eq=False)
class BookedPayment:
    entry_id: int
    customer_id: int
    day: date
    amount: Decimal  # the part that no line shows
    code: str | None  # of the answer from Betalingsservice that booked it
    is_begun: bool  # a line shows another part of it


def making_up(amount: Decimal, candidates: Sequence[T]) -> Sequence[T]:
    """Two or more of the candidates that add up to the amount, as few as can be. Empty if none do."""
    smaller = [candidate for candidate in candidates if candidate.amount < amount]
    if len(smaller) > _MOST_COMBINED:
        return smaller if total(candidate.amount for candidate in smaller) == amount else ()
    for count in range(2, len(smaller) + 1):
        for chosen in combinations(smaller, count):
            if total(candidate.amount for candidate in chosen) == amount:
                return chosen
    return ()


class BookedPayments:
    """Each `take` hands a payment out once."""

    def __init__(self, books: Books, since: date) -> None:
        shown = select(BankLine.entry_id, func.sum(BankLine.amount)).where(BankLine.day >= since - 2 * NEAR)
        shown_amounts = dict(books.session.exec(shown.group_by(col(BankLine.entry_id))).all())
        query = select(Entry, Answer.code).outerjoin(Answer, col(Answer.entry_id) == Entry.id)
        query = query.where(
            Entry.day >= since,
            Entry.amount < 0,
            col(Entry.kind).in_((EntryKind.PAYMENT, EntryKind.DEPOSIT)),
            col(Entry.id).not_in(select(BankLink.entry_id)),
            accounts.unreversed(),
        )
        payments = []
        for entry, code in books.session.exec(query.order_by(col(Entry.id))):
            rest = -entry.amount - shown_amounts.get(entry.id, 0)
            if rest > 0:
                is_begun = entry.id in shown_amounts
                payments.append(BookedPayment(entry.id, entry.customer_id, entry.day, rest, code, is_begun))
        self._by_customer = grouped(payments, lambda payment: payment.customer_id)
        self._typed = [payment for payment in payments if payment.code is None]

    def take_equal(self, line: BankLine, customer_id: int | None, *, draws: bool = False) -> list[BookedPayment]:
        """The nearest payment of the line's amount. A draw comes only in a sum, so it counts only with `draws`."""
        equal = [payment for payment in self._near(line.day, customer_id, draws) if payment.amount == line.amount]
        equal.sort(key=lambda payment: abs(payment.day - line.day))
        return self._taken(equal[:1])

    def take_several(self, line: BankLine, customer_id: int | None) -> list[BookedPayment]:
        """Typed payments that make up the line's amount together."""
        typed = [payment for payment in self._near(line.day, customer_id) if not payment.code and not payment.is_begun]
        days = grouped(typed, lambda payment: payment.day)
        for candidates in (*days.values(), typed):
            if chosen := making_up(line.amount, candidates):
                return self._taken(chosen)
        return []

    def take_split(self, lines: Collection[BankLine], customer_id: int) -> dict[int, list[BookedPayment]]:
        """By line: a payment that was typed as the sum of several of the customer's lines."""
        by_line: dict[int, list[BookedPayment]] = {}
        for payment in self._by_customer.get(customer_id, ()):
            if payment.code is None and payment.amount:
                near = [line for line in lines if line.id not in by_line and abs(line.day - payment.day) <= NEAR]
                if parts := making_up(payment.amount, near):
                    by_line |= dict.fromkeys((line.id for line in parts), self._taken([payment]))
        return by_line

    def _near(self, day: date, customer_id: int | None, draws: bool = False) -> list[BookedPayment]:
        """The customer's payments around that day, or without a customer all that were typed."""
        payments = self._typed if customer_id is None else self._by_customer.get(customer_id, [])
        near = [payment for payment in payments if payment.amount and abs(payment.day - day) <= NEAR]
        return [payment for payment in near if draws or payment.code != BY_MANDATE]

    def _taken(self, payments: Sequence[BookedPayment]) -> list[BookedPayment]:
        for payment in payments:
            payment.amount = Decimal(0)
        return list(payments)
