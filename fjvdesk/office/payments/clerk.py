"""What each record from Betalingsservice means: whose it is, what it answers, and what to book."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from sqlalchemy import select as select_columns
from sqlmodel import col, select

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.core import bankdays, danish
from fjvdesk.core.money import ZERO
from fjvdesk.core.problems import Problem
from fjvdesk.exchange.betalingsservice import read
from fjvdesk.exchange.betalingsservice.read import (
    CHARGED_BACK,
    MANDATE_ENDS,
    MANDATE_RUNS,
    PAID,
    DeliveryRecord,
    Incoming,
)
from fjvdesk.exchange.betalingsservice.write import KEY_WIDTH
from fjvdesk.office.ledger import accounts
from fjvdesk.office.payments.bank_lines.booked import BY_MANDATE
from fjvdesk.office.payments.bank_lines.clues import NEAR
from fjvdesk.office.payments.mandates import MandateNews, Mandates
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import among, grouped
from fjvdesk.store.tables.documents import Entry
from fjvdesk.store.tables.payments import Answer, Collection, Delivery, DeliveryKind, WaitingReason
from fjvdesk.store.tables.register import Customer, Mandate

_MANDATE_CODES = (*MANDATE_RUNS, *MANDATE_ENDS)


@dataclass
class DeliveryReport:
    kind: str
    number: int
    added: int = 0
    changed: int = 0
    unchanged: int = 0
    received: Decimal = ZERO  # less what was charged back
    codes: Counter[str] = field(default_factory=Counter)  # of the records that were used
    waiting: int = 0
    problems: list[Problem] = field(default_factory=list)  # none of them stops the import

    @property
    def is_news(self) -> bool:
        return bool(self.added or self.changed or self.waiting)

    def __str__(self) -> str:
        what = "Betalinger" if self.kind == DeliveryKind.PAYMENTS else "Aftaler"
        counts = [(read.CODES[code], count) for code, count in sorted(self.codes.items())]
        counts += [("Til ventelisten", self.waiting), ("Allerede indlæst", self.unchanged)]
        lines = [f"{what} fra Betalingsservice, leverance {self.number}"]
        lines += [f"{name}: {danish.number(count)}" for name, count in counts if count]
        if self.kind == DeliveryKind.PAYMENTS and self.is_news:
            lines.append(f"Modtaget netto: {danish.kroner(self.received)}")
        return "\n".join(lines)


class AnswerOutcome(NamedTuple):
    customer_id: int | None = None
    collection_id: int | None = None
    entry_id: int | None = None
    waiting: str = ""  # a WaitingReason


class _Asked(NamedTuple):
    id: int
    key: str
    customer_id: int
    due: date
    amount: Decimal


class _Payment(NamedTuple):
    entry_id: int
    day: date
    amount: Decimal


def shown_key(key: str) -> str:
    """Betalingsservice's customer number without its filling of blanks and leading zeros."""
    return key.strip().lstrip("0") or "0"


class Clerk:
    """Works out what each record means, in memory until `store`."""

    def __init__(self, books: Books, records: Sequence[DeliveryRecord], report: DeliveryReport) -> None:
        self._books = books
        self._records = records
        self._report = report
        self._batch = accounts.Batch(books)
        self.repeated_entries: set[int] = set()  # payments on the accounts that a record seems to repeat
        # By what a charge-back knows them by: customer, code, due date and amount.
        self._payments: dict[tuple[int, str, date | None, Decimal], list[_Payment]] = {}
        if any(record.code in CHARGED_BACK for record in records):
            self._load_payments()

    def take(self, record: DeliveryRecord, delivery: int, made: date, customer_id: int | None = None) -> AnswerOutcome:
        """Uses one record: books its payment or charge-back, or notes its mandate. Or says why it must wait."""
        is_chosen = customer_id is not None
        customer_id = customer_id or self.customer(record)
        if customer_id is None:
            return AnswerOutcome(waiting=WaitingReason.UNKNOWN_CUSTOMER)
        if record.code in _MANDATE_CODES:
            return self._mandate(record, made, customer_id)
        asked = self._answered(record, customer_id)
        outcome = AnswerOutcome(customer_id, asked.id if asked else None)
        day = record.day or record.booked or record.due or made
        voucher = f"BS {delivery}"
        paid_as = CHARGED_BACK.get(record.code, record.code)
        payments = self._payments.setdefault((customer_id, paid_as, record.due, record.amount), [])
        entry_id = None
        amount = ZERO
        if record.code in PAID:
            paid_out = bool(asked and asked.amount < 0)
            if not record.amount:
                return outcome._replace(waiting=WaitingReason.NO_AMOUNT)
            if record.payout and not paid_out:
                return outcome._replace(waiting=WaitingReason.UNKNOWN_PAYOUT)
            if not paid_out and not is_chosen and self._repeats_a_slip(record, customer_id, day):
                return outcome._replace(waiting=WaitingReason.LIKELY_REPEAT)
            if paid_out:
                amount = record.amount
                text = "Udbetalt via Betalingsservice"
                entry_id = self._batch.add(customer_id, EntryKind.REFUND, amount, text, voucher, day)
            else:
                amount = -record.amount
                text = "Betalt via Betalingsservice"
                due = asked.due if asked else record.due
                entry_id = self._batch.add(customer_id, EntryKind.PAYMENT, amount, text, voucher, day, due=due)
            payments.append(_Payment(entry_id, day, amount))
        elif record.code in CHARGED_BACK:
            if not payments:
                return outcome._replace(waiting=WaitingReason.NO_PAYMENT)
            payment = payments.pop()
            amount = -payment.amount
            text = "Tilbageført af Betalingsservice"
            day = max(day, payment.day)
            entry_id = self._batch.add(
                customer_id, EntryKind.REVERSAL, amount, text, voucher, day, reverses=payment.entry_id
            )
        self._report.added += 1
        self._report.received -= amount
        self._report.codes[record.code] += 1
        return outcome._replace(entry_id=entry_id)

    def _repeats_a_slip(self, record: DeliveryRecord, customer_id: int, day: date) -> bool:
        """Whether a slip's payment seems to be on the account already, from the bank's statement or typed.

        A draw beside such a payment is mostly a customer who has paid twice, so it is booked with a warning.
        """
        same = self._other_payments.get((customer_id, record.amount), [])
        earlier = next((payment for payment in same if abs(payment.day - day) <= NEAR), None)
        if earlier is None:
            return False
        same.remove(earlier)
        if record.code != BY_MANDATE:
            self.repeated_entries.add(earlier.entry_id)
            return True
        message = (
            f"Kunde {shown_key(record.key)}: {danish.kroner(record.amount)} er trukket, og samme beløb er bogført "
            f"{danish.day(earlier.day)}. Er det den samme betaling, så tilbagefør den første på kundens konto."
        )
        self._report.problems.append(Problem(message))
        return False

    @cached_property
    def _other_payments(self) -> dict[tuple[int, Decimal], list[_Payment]]:
        """By customer and amount: the payments around the records' days that Betalingsservice has not reported."""
        days = [record.day or record.booked or record.due for record in self._records]
        since = min((day for day in days if day), default=self._books.today) - NEAR
        answered = select(Answer.entry_id).where(col(Answer.entry_id).is_not(None))
        query = select(Entry).where(Entry.kind == EntryKind.PAYMENT, Entry.day >= since, accounts.unreversed())
        payments: dict[tuple[int, Decimal], list[_Payment]] = {}
        for entry in self._books.session.exec(query.where(col(Entry.id).not_in(answered))):
            payment = _Payment(entry.id, entry.day, entry.amount)
            payments.setdefault((entry.customer_id, -entry.amount), []).append(payment)
        return payments

    def customer(self, record: DeliveryRecord) -> int | None:
        """Whose record it is: by the collection that it answers, or else by its customer number."""
        for asked in self._collections.get(record.key, ()):
            if record.reference == f"{asked.id:09}":
                return asked.customer_id
        exact, loose = self._keys
        candidates = loose.get(shown_key(record.key).upper(), [])
        return exact.get(record.key) or (candidates[0] if len(candidates) == 1 else None)

    def unlisted(self, incoming: Incoming, made: date, name: str) -> Iterable[Problem]:
        """A full list that lacks someone is only remarked on: it is the cancellations that end a mandate."""
        if any(placed.record.section == "0210" for placed in incoming.records):
            named = {self.customer(placed.record) for placed in incoming.records}
            if lacking := len(self._mandates.running(made) - named):
                who = danish.count(lacking, "kunde", "kunder")
                yield Problem(f"{who} står med en aftale her, men ikke på listen fra Betalingsservice.", name, 1)

    def store(self) -> None:
        self._batch.store()
        if any(record.code in _MANDATE_CODES for record in self._records):
            self._mandates.store()

    def _mandate(self, record: DeliveryRecord, made: date, customer_id: int) -> AnswerOutcome:
        last_day = record.day or (made if record.code in MANDATE_ENDS else None)
        first_day = min(record.due or made, last_day or date.max)
        news = self._mandates.note(customer_id, record.key, record.mandate, first_day, last_day)
        if news is MandateNews.ADDED:
            self._report.added += 1
        elif news is MandateNews.CHANGED:
            self._report.changed += 1
        else:
            self._report.unchanged += 1
        if news is not MandateNews.UNCHANGED:
            self._report.codes[record.code] += 1
        return AnswerOutcome(customer_id)

    def _answered(self, record: DeliveryRecord, customer_id: int) -> _Asked | None:
        """The collection that a record answers: by its reference, or else by its due date or the bank day after."""
        collections = [asked for asked in self._collections.get(record.key, ()) if asked.customer_id == customer_id]
        matches = [asked for asked in collections if record.reference == f"{asked.id:09}"]
        matches = matches or [
            asked for asked in collections if record.due in (asked.due, bankdays.bank_day_from(asked.due))
        ]
        return matches[-1] if matches else None

    @cached_property
    def _collections(self) -> dict[str, list[_Asked]]:
        columns = (Collection.id, Collection.key, Collection.customer_id, Delivery.due, Collection.amount)
        query = select_columns(*map(col, columns)).join(Delivery).order_by(col(Collection.id))
        rows = self._books.session.execute(query.where(among(Collection.key, {record.key for record in self._records})))
        return grouped(map(_Asked._make, rows), lambda asked: asked.key)

    @cached_property
    def _mandates(self) -> Mandates:
        return Mandates(self._books)

    @cached_property
    def _keys(self) -> tuple[dict[str, int], dict[str, list[int]]]:
        """The exact keys, of which a mandate's weighs most, and the numbers without their filling."""
        session = self._books.session
        numbers = session.exec(select(Customer.number, Customer.id)).all()
        taught = (
            select(Answer.key, Answer.customer_id)
            .where(Answer.waiting == "", col(Answer.collection_id).is_(None))
            .distinct()
        )
        exact = {key: customer_id for key, customer_id in session.exec(taught) if customer_id and key.strip("0 ")}
        exact |= {key: collections[-1].customer_id for key, collections in self._collections.items()}
        exact |= {number.upper().ljust(KEY_WIDTH): customer_id for number, customer_id in numbers}
        exact |= dict(session.exec(select(Mandate.key, Mandate.customer_id).order_by(col(Mandate.first_day))).all())
        loose: dict[str, list[int]] = {}
        for number, customer_id in numbers:
            loose.setdefault(shown_key(number).upper(), []).append(customer_id)
        return exact, loose

    def _load_payments(self) -> None:
        columns = (Entry.customer_id, Entry.id, Entry.day, Answer.code, Answer.due, Entry.amount)
        undone = select(Entry.reverses).where(col(Entry.reverses).is_not(None))
        keys = {record.key for record in self._records if record.code in CHARGED_BACK}
        query = select_columns(*map(col, columns)).join(Answer, col(Answer.entry_id) == Entry.id)
        query = query.where(col(Answer.code).in_(PAID), among(Answer.key, keys), col(Entry.id).not_in(undone))
        for customer_id, entry_id, day, code, due, amount in self._books.session.execute(query):
            self._payments.setdefault((customer_id, code, due, abs(amount)), []).append(_Payment(entry_id, day, amount))
