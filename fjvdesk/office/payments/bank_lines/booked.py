"""The payments on the accounts that no line of the bank shows yet, and which of them a line may be."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from itertools import combinations
from typing import Protocol, TypeVar

from sqlmodel import col, select

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.core.money import total
from fjvdesk.office.ledger import accounts
from fjvdesk.office.payments.bank_lines.clues import NEAR, Clues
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
    is_guessed: bool = False  # a line that names nobody is linked to it, and gives way to one that names its customer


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

    def __init__(self, books: Books, since: date, clues: Clues) -> None:
        tied = select(BankLine).where(BankLine.day >= since - 2 * NEAR, col(BankLine.entry_id).is_not(None))
        lines_by_entry = grouped(books.session.exec(tied), lambda line: line.entry_id)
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
            lines = lines_by_entry.get(entry.id, [])
            rest = -entry.amount - total(line.amount for line in lines)
            payment = BookedPayment(entry.id, entry.customer_id, entry.day, rest, code, is_begun=bool(lines))
            is_linked = entry.source_kind != accounts.SourceKind.BANK_LINE and len(lines) == 1
            if rest > 0:
                payments.append(payment)
            elif is_linked and not clues.of(lines[0].text).strength:
                payments.append(replace(payment, amount=-entry.amount, is_guessed=True))
        self._by_customer = grouped(payments, lambda payment: payment.customer_id)
        self._typed = [payment for payment in payments if payment.code is None and not payment.is_guessed]

    def take_equal(self, line: BankLine, customer_id: int | None, *, draws: bool = False) -> list[BookedPayment]:
        """The nearest payment of the line's amount. A draw comes only in a sum, so it counts only with `draws`."""
        equal = [payment for payment in self._near(line.day, customer_id, draws) if payment.amount == line.amount]
        equal.sort(key=lambda payment: (payment.is_guessed, abs(payment.day - line.day)))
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
            if payment.code is None and payment.amount and not payment.is_guessed:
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
