"""What each waiting line seems to be: a payment to book, or money that is accounted for already."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from sqlmodel import col, select

from fjvdesk.billing.receivables.matching import PayerMatch
from fjvdesk.core import danish
from fjvdesk.office.ledger import accounts
from fjvdesk.office.payments.bank_lines import sums
from fjvdesk.office.payments.bank_lines.booked import BookedPayment, BookedPayments
from fjvdesk.office.payments.bank_lines.clues import NEAR, Clues, names_betalingsservice
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import grouped
from fjvdesk.store.tables.payments import BankLine, BankLineState, Caution

CAUTIONS: dict[str, str] = {
    Caution.TAKEN_BACK: "Banken har ført en indbetaling tilbage: gør det samme på kontoen, og læg linjen til side",
    Caution.RETURNED: "En udbetaling er kommet retur: tilbagefør den på kundens konto, og læg linjen til side",
    Caution.SUM: "Sum af flere indbetalinger: indlæs bankens FI-fil eller camt.054",
    Caution.MARKED: "Banken har markeret indbetalingen: se i netbanken, om pengene er kommet",
    Caution.OTHER_CREDITOR: "Betalt til et andet FI-kreditornummer end værkets",
}


class BankStep(StrEnum):
    """What confirming a suggestion does with its line."""

    BOOK = "book"
    LINK = "link"  # to payments that have been booked already
    REPEAT = "repeat"  # it is closed as another line over again
    SET_ASIDE = "aside"
    NONE = ""


@dataclass(frozen=True, slots=True)
class Suggestion:
    line: BankLine
    step: BankStep
    why: str
    certain: bool = False
    customer_id: int | None = None
    customer: str = ""
    document: int | None = None
    entry_ids: tuple[int, ...] = ()
    in_a_sum: bool = False  # it is a sum or a part of one, and the other side is on file
    plain_repeat: bool = False  # of the same day, and nothing points to another customer

    @property
    def may_be_unbooked(self) -> bool:
        """Whether the line may be a payment that its customer's account still lacks."""
        return self.line.amount > 0 and self.step not in (BankStep.LINK, BankStep.SET_ASIDE)

    @property
    def may_count_twice(self) -> bool:
        """Whether booking the line may put the same money on the accounts a second time."""
        return self.in_a_sum or self.step in (BankStep.LINK, BankStep.REPEAT)


def suggestions(books: Books) -> list[Suggestion]:
    """One for each waiting line, oldest first."""
    waiting = select(BankLine).where(BankLine.state == BankLineState.WAITING)
    lines = books.session.exec(waiting.order_by(col(BankLine.day), col(BankLine.id))).all()
    return _Suggester(books, lines).suggest() if lines else []


class _Suggester:
    def __init__(self, books: Books, waiting: Sequence[BankLine]) -> None:
        self._books = books
        self._waiting = waiting
        debtors = [customer_id for customer_id, balance in accounts.balances(books).items() if balance > 0]
        self._clues = Clues(books, accounts.standings(books, debtors))
        since = waiting[0].day - NEAR
        in_reach = (BankLine.day >= since - NEAR, BankLine.day <= waiting[-1].day + 2 * NEAR)
        nearby = books.session.exec(select(BankLine).where(*in_reach)).all()
        self._sums = sums.sums_of_lines(books, nearby, self._clues)
        self._booked_sums: dict[int, BankLine] = {}  # by each of their parts
        for line in nearby:
            if line.id in self._sums and line.state == BankLineState.BOOKED:
                self._booked_sums |= dict.fromkeys((part.id for part in self._sums[line.id].parts), line)
        self._stated_parts = sums.stated_parts(books, waiting)
        self._lumps = sums.Lumps(sums.received_since(books, since))
        self._booked = BookedPayments(books, since, self._clues)
        taken_back = [line for line in waiting if line.caution == Caution.TAKEN_BACK]
        self._taken_back = grouped(taken_back, lambda line: -line.amount)
        self._first_to_pay: dict[int, BankLine] = {}  # by the number of the bill

    def suggest(self) -> list[Suggestion]:
        by_line = {}
        undecided = []
        for line in self._waiting:
            if (
                suggestion := self._as_repeat(line)
                or self._as_sum(line)
                or self._as_part(line)
                or self._to_review(line)
            ):
                by_line[line.id] = suggestion
            else:
                undecided.append(line)
        linked = self._booked_already(undecided)
        for line in undecided:
            by_line[line.id] = self._as_booked(line, linked[line.id]) if linked.get(line.id) else self._as_payment(line)
        return [by_line[line.id] for line in self._waiting]

    def _match(self, line: BankLine) -> PayerMatch | None:
        return self._clues.matcher.match(line.text, line.amount)

    def _as_repeat(self, line: BankLine) -> Suggestion | None:
        if not line.same_as:
            return None
        first = self._books.get(BankLine, line.same_as)
        named_id = self._clues.of(line.text).customer_id
        is_elsewhere = bool(named_id and first.customer_id and named_id != first.customer_id)
        why = f"Ligner en gentagelse af en linje fra {danish.day(first.day)}"
        if is_elsewhere:
            why += f", som er bogført på {self._clues.named(first.customer_id)}"
        elif first.state == BankLineState.BOOKED:
            why += ", som er bogført"
        if first.text:
            why += f": »{first.text}«"
        match = self._match(line)
        customer_id = named_id or first.customer_id
        return Suggestion(
            line,
            BankStep.REPEAT,
            why,
            customer_id=customer_id,
            customer=self._clues.named(customer_id),
            document=match.document if match and match.certain else None,
            plain_repeat=line.day == first.day and not is_elsewhere,
        )

    def _as_sum(self, line: BankLine) -> Suggestion | None:
        clue = self._clues.of(line.text)
        if summed := self._sums.get(line.id):
            why = f"Sum af {len(summed.parts)} indbetalinger, der bogføres hver for sig: læg til side"
            certain = summed.is_stated and summed.day == line.day and clue.customer_id is None
            return Suggestion(line, BankStep.SET_ASIDE, why, certain=certain, in_a_sum=True)
        match = self._match(line)
        if (match and match.certain) or line.amount < 0:
            return None
        fits_lump = self._lumps.fitting(line) is not None
        if names_betalingsservice(line.text):
            why = "Bogført fra Betalingsservices fil" if fits_lump else "Ligner en sum fra Betalingsservice"
            return Suggestion(line, BankStep.SET_ASIDE, f"{why}: læg til side", certain=fits_lump, in_a_sum=fits_lump)
        if fits_lump and clue.customer_id is None:
            why = "Samme sum som fra Betalingsservice: læg til side"
            return Suggestion(line, BankStep.SET_ASIDE, why, in_a_sum=True)
        return None

    def _as_part(self, line: BankLine) -> Suggestion | None:
        """A part of a sum that is on the accounts. If the sum went to one customer and this is another's, it waits."""
        summed = self._booked_sums.get(line.id)
        if summed is None:
            return None
        owners = {self._clues.of(part.text).customer_id for part in self._sums[summed.id].parts}
        about = f"Del af summen på {danish.kroner(summed.amount)} fra {danish.day(summed.day)}"
        if summed.customer_id is None or owners <= {summed.customer_id, None}:
            step = BankStep.SET_ASIDE
            why = f"{about}, som er bogført: læg til side"
        else:
            step = BankStep.NONE
            why = f"{about}, som er bogført på {self._clues.named(summed.customer_id)}: tilbagefør først summen"
        customer_id = self._clues.of(line.text).customer_id
        customer = self._clues.named(customer_id)
        return Suggestion(line, step, why, customer_id=customer_id, customer=customer, in_a_sum=True)

    def _to_review(self, line: BankLine) -> Suggestion | None:
        if not line.caution:
            return None
        is_ours = line.caution not in (Caution.SUM, Caution.OTHER_CREDITOR)
        customer_id = self._clues.of(line.text).customer_id if is_ours else None
        customer = self._clues.named(customer_id)
        return Suggestion(line, BankStep.NONE, CAUTIONS[line.caution], customer_id=customer_id, customer=customer)

    def _booked_already(self, lines: Sequence[BankLine]) -> dict[int, list[BookedPayment]]:
        """By line: the payments on the accounts that it seems to be. Lines that name their customer choose first."""
        by_customer = grouped(lines, lambda line: self._clues.of(line.text).customer_id)
        nameless = by_customer.pop(None, [])
        linked = {}
        for customer_id, hers in (*by_customer.items(), (None, nameless)):
            for line in hers:
                may_be_draw = line.id in self._stated_parts and not self._clues.of(line.text).document
                linked[line.id] = self._booked.take_equal(line, customer_id, draws=may_be_draw)
            for line in hers:
                linked[line.id] = linked[line.id] or self._booked.take_several(line, customer_id)
            if customer_id is not None:
                linked |= self._booked.take_split([line for line in hers if not linked[line.id]], customer_id)
        return linked

    def _as_booked(self, line: BankLine, payments: Sequence[BookedPayment]) -> Suggestion:
        days = danish.listing([danish.day(day) for day in sorted({payment.day for payment in payments})])
        several = f" som {len(payments)} indbetalinger" if len(payments) > 1 else ""
        customer_ids = list(dict.fromkeys(payment.customer_id for payment in payments))
        return Suggestion(
            line,
            BankStep.LINK,
            f"Allerede bogført {days}{several}: bogføres ikke igen",
            customer_id=customer_ids[0] if len(customer_ids) == 1 else None,
            customer=self._clues.named(customer_ids[0]) if len(customer_ids) == 1 else f"{len(customer_ids)} kunder",
            entry_ids=tuple(payment.entry_id for payment in payments),
        )

    def _as_payment(self, line: BankLine) -> Suggestion:
        match = self._clues.matcher.match(line.text, line.amount, spoken_for=self._first_to_pay)
        if match is None:
            return Suggestion(line, BankStep.NONE, "Intet forslag: vælg kunden")
        why = f"{danish.listing(match.signs).capitalize()} passer"
        if match.document:
            first = self._first_to_pay.setdefault(match.document, line)
            if first is line:
                why += f", dækker nr. {match.document}"
            else:
                why += f", men nr. {match.document} betales også af en linje fra {danish.day(first.day)}"
        doubt = self._doubt(line, match)
        return Suggestion(
            line,
            BankStep.BOOK,
            f"{why}. {doubt}" if doubt else why,
            certain=match.certain and not doubt,
            customer_id=match.customer_id,
            customer=self._clues.named(match.customer_id),
            document=match.document,
        )

    def _doubt(self, line: BankLine, match: PayerMatch) -> str:
        """Why a payment is not to be booked unseen, whatever its payment id says."""
        if line.day > self._books.today:
            return "Datoen ligger efter arbejdsdatoen"
        for reversal in self._taken_back.get(line.amount, ()):
            if self._clues.of(reversal.text).customer_id in (None, match.customer_id):
                return f"Banken har ført samme beløb tilbage {danish.day(reversal.day)}"
        return ""
