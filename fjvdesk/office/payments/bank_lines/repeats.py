"""Which of a file's lines the office has seen before: for certain, or most likely.

Lines are paired one to one, the strongest evidence first. Two lines of one file are two payments, so a payment on file
answers for at most one of them.
"""

import hashlib
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from sqlmodel import select

from fjvdesk.core import bankdays
from fjvdesk.office.payments.bank_lines.clues import NEAR, Clues
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import grouped
from fjvdesk.store.tables.payments import BankLine, Road


@dataclass(eq=False)
class Arrival:
    """A line of the file that is being read, and what it turns out to be."""

    row: int
    line: BankLine
    batch: str = ""  # the sum in the file that it is part of
    known: BankLine | None = None  # the very same line, read before
    likely: BankLine | None = None  # the payment that it seems to repeat
    is_another: bool = False  # it is known, but was taken for a repeat of a line that this file has too
    why: str = ""  # the evidence for either


@dataclass(eq=False)
class _Payment:
    """One payment on file: its own line, and those that repeat it."""

    first: BankLine
    lines: list[BankLine] = field(default_factory=list)
    is_paired: bool = False


_Keys = Callable[[BankLine], Sequence[Hashable]]
_Fits = Callable[[BankLine, BankLine, _Payment], bool]


def fingerprints(day: date, amount: Decimal, text: str) -> Iterator[str]:
    """The fingerprints of the first, the second and all later lines with that content.

    Stored lines have had them since data format 1, and keep them when their text is anonymised.
    """
    content = f"{day} {amount:.2f} {text.casefold()}"
    nth = 0
    while True:
        nth += 1
        yield hashlib.sha256(f"{content} {nth}".encode()).hexdigest()[:32]


def recognise(books: Books, arrivals: Sequence[Arrival], clues: Clues) -> None:
    """Sets `known` or `likely` on the arrivals that are on file, and gives the others their fingerprints."""
    if arrivals:
        _Pairing(books, arrivals, clues).pair()


def road_of(line: BankLine) -> Road:
    return Road(line.road or Road.TABLE)


def _references(line: BankLine) -> list[str]:
    return (line.reference or "").split()


def _differ(one: object, other: object) -> bool:
    """Whether both are known, and are not the same."""
    return one is not None and other is not None and one != other


class _Pairing:
    def __init__(self, books: Books, arrivals: Sequence[Arrival], clues: Clues) -> None:
        self._arrivals = arrivals
        self._clues = clues
        days = [arrival.line.day for arrival in arrivals]
        # A line and the one that it repeats may lie apart too.
        in_reach = (BankLine.day >= min(days) - 3 * NEAR, BankLine.day <= max(days) + 3 * NEAR)
        self._stored = books.session.exec(select(BankLine).where(*in_reach)).all()
        self._by_fingerprint = {line.fingerprint: line for line in self._stored}
        self._known_ids: set[int] = set()
        self._payments: dict[int, _Payment] = {}  # by the id of each of their lines
        for first_id, lines in grouped(self._stored, lambda line: line.same_as or line.id).items():
            payment = _Payment(books.get(BankLine, first_id), lines)
            for line in lines:
                self._payments[line.id] = payment

    def pair(self) -> None:
        clue = self._clues.of
        self._by_keys("samme reference hos banken", _references, self._is_same_by_reference, certain=True)
        self._by_content(lambda line: line.text, needs_balance=True)
        self._by_content(lambda line: line.text)
        self._by_content(lambda line: "")  # the text's column was not read then
        self._part_false_repeats()
        self._by_keys("samme dato, beløb og saldo", lambda line: [line.balance], self._is_same_by_balance)
        for same_day in (True, False):
            fits = self._may_be_same_that_day if same_day else self._may_be_same
            self._by_keys("samme beløb og betalings-id", lambda line: [clue(line.text).document], fits)
            self._by_keys("samme beløb og kunde", lambda line: [clue(line.text).customer_id or line.customer_id], fits)
        self._by_keys("samme dato og beløb", lambda line: [line.day], self._may_be_same)
        self._by_keys("samme beløb en bankdag fra", lambda line: [True], self._may_be_redated)
        self._within_the_file()
        self._give_fingerprints()

    def _unpaired(self) -> list[Arrival]:
        return [arrival for arrival in self._arrivals if not arrival.known and not arrival.likely]

    def _by_keys(self, why: str, keys: _Keys, fits: _Fits, *, certain: bool = False) -> None:
        """Pairs each arrival with a stored line that has its amount and one of its keys, and that fits."""
        by_key: dict[Hashable, list[BankLine]] = {}
        for line in self._stored:
            if not self._payments[line.id].is_paired:
                for key in keys(line):
                    by_key.setdefault((line.amount, key), []).append(line)
        for arrival in self._unpaired():
            for key in keys(arrival.line):
                candidates = by_key.get((arrival.line.amount, key), [])
                if key is not None and self._take(arrival, candidates, fits, why, certain=certain):
                    break

    def _by_content(self, text_of: Callable[[BankLine], str], *, needs_balance: bool = False) -> None:
        """Pairs each arrival with a line that was stored with its day, its amount and that text."""

        def fits(new: BankLine, old: BankLine, payment: _Payment) -> bool:
            if needs_balance and (new.balance is None or new.balance != old.balance):
                return False
            has_other_text = text_of(new) != new.text
            if road_of(new) is not road_of(old) or (has_other_text and old.road):
                return False
            return not self._are_two(new, old)

        by_content = grouped(self._unpaired(), lambda arrival: _content(arrival.line, text_of(arrival.line)))
        for content, arrivals in by_content.items():
            candidates = []
            for fingerprint in fingerprints(*content):
                if fingerprint not in self._by_fingerprint:
                    break
                candidates.append(self._by_fingerprint[fingerprint])
            for arrival in arrivals:
                self._take(arrival, candidates, fits, "samme dato, beløb og tekst", certain=True)

    def _part_false_repeats(self) -> None:
        """Two different lines of one file are two payments, whatever they were thought to be before."""
        known = [(arrival, arrival.known) for arrival in self._arrivals if arrival.known]
        for together in grouped(known, lambda pair: self._payments[pair[1].id]).values():
            together.sort(key=lambda pair: pair[1].same_as is not None)
            first = together[0][0].line
            for arrival, _ in together[1:]:
                arrival.is_another = _marks(arrival.line) != _marks(first)

    def _take(self, arrival: Arrival, candidates: list[BankLine], fits: _Fits, why: str, *, certain: bool) -> bool:
        """Pairs the arrival with the first candidate that is free and fits, and says whether there was one."""
        for position, line in enumerate(candidates):
            payment = self._payments[line.id]
            # That a line is on file is a fact, also if it was wrongly thought to repeat another in this file.
            is_free = line.id not in self._known_ids if certain else not payment.is_paired
            if not is_free or not fits(arrival.line, line, payment):
                continue
            del candidates[position]
            if certain:
                arrival.known = line
                self._known_ids.add(line.id)
            else:
                arrival.likely = payment.first
            arrival.why = why
            payment.is_paired = True
            return True
        return False

    def _are_two(self, new: BankLine, old: BankLine) -> bool:
        """Whether the bank's own marks or the payment ids show that the lines are two payments."""
        if _differ(new.balance, old.balance) or _differ(new.account, old.account):
            return True
        if _differ(self._clues.of(new.text).document, self._clues.of(old.text).document):
            return True
        # Each format may have references of its own, so only those of one format can be told apart.
        are_comparable = road_of(new) is road_of(old) and new.reference and old.reference
        return bool(are_comparable) and set(_references(new)).isdisjoint(_references(old))

    def _is_same_by_reference(self, new: BankLine, old: BankLine, payment: _Payment) -> bool:
        """A table's references may be line numbers that begin anew in each file, so day and customer must agree too."""
        if self._are_two(new, old) or new.caution != old.caution:
            return False
        if road_of(new) is not road_of(old):
            return abs(new.day - old.day) <= NEAR
        customers = (self._clues.of(line.text).customer_id for line in (new, old))
        return new.day == old.day and not _differ(*customers)

    def _is_same_by_balance(self, new: BankLine, old: BankLine, payment: _Payment) -> bool:
        documents = (self._clues.of(line.text).document for line in (new, old))
        return abs(new.day - old.day) <= NEAR and not _differ(*documents)

    def _may_be_same(self, new: BankLine, old: BankLine, payment: _Payment) -> bool:
        if abs(new.day - old.day) > NEAR:
            return False
        customer_id = self._clues.of(new.text).customer_id
        for line in payment.lines:
            if self._are_two(new, line) or _differ(customer_id, self._clues.of(line.text).customer_id):
                return False
        return True

    def _may_be_same_that_day(self, new: BankLine, old: BankLine, payment: _Payment) -> bool:
        return new.day == old.day and self._may_be_same(new, old, payment)

    def _may_be_redated(self, new: BankLine, old: BankLine, payment: _Payment) -> bool:
        """Two formats may date a payment a bank day apart. One format keeps its date."""
        if abs(new.day - old.day) > NEAR or any(road_of(line) is road_of(new) for line in payment.lines):
            return False
        earlier, later = sorted((new.day, old.day))
        return later <= bankdays.add_bank_days(earlier, 1) and self._may_be_same(new, old, payment)

    def _within_the_file(self) -> None:
        """A line with the reference and all else of one above it is likely there twice, as when files are joined."""
        above: dict[Hashable, Arrival] = {}
        for arrival in self._arrivals:
            line = arrival.line
            if not line.reference and line.balance is None:
                continue
            first = above.setdefault(_marks(line), arrival)
            if first is not arrival and not arrival.known:
                arrival.likely = self._payments[first.known.id].first if first.known else first.likely or first.line
                arrival.why = f"står også i række {first.row}"

    def _give_fingerprints(self) -> None:
        new_lines = [arrival.line for arrival in self._arrivals if not arrival.known]
        for content, lines in grouped(new_lines, lambda line: _content(line, line.text)).items():
            unused = (fingerprint for fingerprint in fingerprints(*content) if fingerprint not in self._by_fingerprint)
            for line in lines:
                line.fingerprint = next(unused)


def _marks(line: BankLine) -> Hashable:
    return line.reference, line.balance, _content(line, line.text)


def _content(line: BankLine, text: str) -> tuple[date, Decimal, str]:
    return line.day, line.amount, text.casefold()
