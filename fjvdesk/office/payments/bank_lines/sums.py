"""Lines that are the sum of payments which come one by one in another file, from the bank or Betalingsservice."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from sqlmodel import col, func, select

from fjvdesk.core.money import ZERO, total
from fjvdesk.exchange.betalingsservice.read import CHARGED_BACK, PAID
from fjvdesk.office.ledger.accounts import SourceKind
from fjvdesk.office.payments.bank_lines.clues import NEAR, Clues, names_betalingsservice
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import among, grouped
from fjvdesk.store.tables.bank import BankPart
from fjvdesk.store.tables.documents import Entry
from fjvdesk.store.tables.payments import ADVICES, Answer, BankLine, BankLineState, WaitingReason

# Of lines that fit equally well, one that has been set aside is the sum, and one that has been booked is least so.
_STATES = (BankLineState.SET_ASIDE, BankLineState.REPEAT, BankLineState.WAITING, BankLineState.BOOKED)


@dataclass(eq=False)
class SumOfLines:
    parts: Sequence[BankLine]  # each payment's own line, not a repeat of it
    files: set[int | None]  # that gave the parts
    is_stated: bool  # by a file, and not just added up here

    @property
    def day(self) -> date:
        return max(part.day for part in self.parts)


def sums_of_lines(books: Books, lines: Sequence[BankLine], clues: Clues) -> dict[int, SumOfLines]:
    """By line: the payments that it is the sum of. A payment is part of one line at most.

    A line with a payment id is no sum, and neither is one that the office has booked as a payment of its own.
    """
    by_amount = grouped(_possible_sums(books, lines, clues), lambda summed: total(part.amount for part in summed.parts))
    pairs = []
    for line in lines:
        if line.amount in by_amount and not line.same_as and not line.separate and not clues.of(line.text).document:
            pairs += [(line, summed) for summed in by_amount[line.amount] if _is_sum_of(line, summed, clues)]
    pairs.sort(key=lambda pair: (abs(pair[0].day - pair[1].day), _STATES.index(pair[0].state), not pair[1].is_stated))
    by_line: dict[int, SumOfLines] = {}
    used: set[int] = set()
    for line, summed in pairs:
        part_ids = {part.id for part in summed.parts}
        if line.id not in by_line and used.isdisjoint(part_ids):
            by_line[line.id] = summed
            used |= part_ids
    return by_line


def stated_parts(books: Books, lines: Sequence[BankLine]) -> set[int]:
    """The ids of those of the lines that a file has given as parts of a sum."""
    is_theirs = among(BankPart.line_id, [line.id for line in lines])
    return set(books.session.exec(select(BankPart.line_id).where(is_theirs)))


def _possible_sums(books: Books, lines: Sequence[BankLine], clues: Clues) -> Iterator[SumOfLines]:
    """The sums that files have stated, each day's total of an advice, and each day's total of payment ids."""
    by_id = {line.id: line for line in lines}

    def summed(members: Sequence[BankLine], *, is_stated: bool) -> SumOfLines:
        first_ids = dict.fromkeys(line.same_as or line.id for line in members)
        parts = [by_id.get(first_id) or books.get(BankLine, first_id) for first_id in first_ids]
        return SumOfLines(parts, {line.file for line in members}, is_stated)

    batches = select(BankPart.batch).where(among(BankPart.line_id, by_id))
    stated = books.session.exec(select(BankPart.batch, BankLine).join(BankLine).where(col(BankPart.batch).in_(batches)))
    sums = []
    for rows in grouped(stated, lambda row: row[0]).values():
        sums.append(summed([line for _, line in rows], is_stated=True))
    payments = [line for line in lines if line.amount > 0]
    advised = [line for line in payments if line.road in ADVICES]
    with_id = [line for line in payments if clues.of(line.text).document]
    for members in grouped(advised, lambda line: (line.road, line.day)).values():
        sums.append(summed(members, is_stated=False))
    for members in grouped(with_id, lambda line: line.day).values():
        sums.append(summed(members, is_stated=False))
    return (possible for possible in sums if len(possible.parts) > 1)


def _is_sum_of(line: BankLine, summed: SumOfLines, clues: Clues) -> bool:
    """A file does not show both a sum and its parts. A line that names a customer is the sum only of her payments."""
    if abs(line.day - summed.day) > NEAR or summed.files == {line.file}:
        return False
    customer_id = clues.of(line.text).customer_id
    if customer_id is None or (summed.is_stated and line.day == summed.day):
        return True
    return all(clues.of(part.text).customer_id == customer_id for part in summed.parts)


class Received(NamedTuple):
    """What one record of a 0602 has put in the bank."""

    delivery_id: int
    day: date
    code: str
    amount: Decimal


@dataclass
class Lump:
    """What Betalingsservice may have put in the bank in one go."""

    amount: Decimal = ZERO
    count: int = 0
    days: set[date] = field(default_factory=set)


def received_amount(code: str, amount: Decimal, *, payout: bool) -> Decimal:
    """What a record with that code brings in. A charge-back or a payout takes out."""
    if code not in (*PAID, *CHARGED_BACK):
        return ZERO
    return amount if (code in PAID) != payout else -amount


def received_since(books: Books, since: date) -> Iterator[Received]:
    """The records on file, also those that wait for their customer: their money is in the bank all the same."""
    day = func.coalesce(Answer.booked, Answer.day)
    query = select(Answer, col(Entry.amount)).outerjoin(Entry, col(Entry.id) == Answer.entry_id)
    for answer, entry_amount in books.session.exec(
        query.where(day >= since, Answer.waiting != WaitingReason.OTHER_CREDITOR)
    ):
        stated = received_amount(answer.code, answer.amount, payout=answer.payout)
        amount = stated if entry_amount is None else -entry_amount
        yield Received(answer.delivery_id, answer.booked or answer.day or since, answer.code, amount)


class Lumps:
    """Betalingsservice's sums: for a day or a delivery, by kind of payment or in all."""

    def __init__(self, records: Iterable[Received]) -> None:
        lumps: dict[Hashable, Lump] = {}
        for delivery_id, day, code, amount in records:
            if not amount:
                continue
            for group in ((day, code), (day,), (delivery_id, code), (delivery_id,)):
                lump = lumps.setdefault(group, Lump())
                lump.amount += amount
                lump.count += 1
                lump.days.add(day)
        self._by_amount = grouped(lumps.values(), lambda lump: lump.amount)

    def fitting(self, line: BankLine) -> Lump | None:
        for lump in self._by_amount.get(line.amount, ()):
            if any(abs(day - line.day) <= NEAR for day in lump.days):
                return lump
        return None


def booked_lumps(books: Books, records: Sequence[Received]) -> list[BankLine]:
    """The lines that are a sum of these records, but have been booked as one customer's payment."""
    if not records:
        return []
    lumps = Lumps(records)
    query = select(BankLine).join(Entry, col(Entry.id) == BankLine.entry_id)
    query = query.where(Entry.source_id == BankLine.id, Entry.source_kind == SourceKind.BANK_LINE)
    query = query.where(BankLine.day >= min(record.day for record in records) - NEAR)
    lines = [line for line in books.session.exec(query) if lumps.fitting(line) and not line.separate]
    if not lines:
        return []
    clues = Clues(books)
    wrongly_booked = []
    for line in lines:
        clue = clues.of(line.text)
        lump = lumps.fitting(line)
        is_nameless_sum = lump is not None and lump.count > 1 and clue.customer_id is None
        if clue.document is None and (is_nameless_sum or names_betalingsservice(line.text)):
            wrongly_booked.append(line)
    return wrongly_booked
