"""The bank's lines that wait: what each seems to be, and booking it once that is confirmed."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from enum import StrEnum

from sqlmodel import col, func, select

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.billing.receivables.matching import Matcher, Payer
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.core.problems import Refused
from fjvdesk.office.ledger import accounts
from fjvdesk.office.payments import booking
from fjvdesk.office.payments.outcomes import SAME_PAYMENT_DAYS
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.documents import Entry, StoredDocument
from fjvdesk.store.tables.payments import Answer, BankLine, BankLineState
from fjvdesk.store.tables.register import Customer

_FROM_BETALINGSSERVICE = re.compile(r"betalingsservice|\b(p?bs|nets)\b", re.IGNORECASE)
_NEAR = timedelta(SAME_PAYMENT_DAYS)


class BankStep(StrEnum):
    """What confirming a suggestion does with its line."""

    BOOK = "book"
    LINK = "link"  # to a payment that has been booked already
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
    entry_id: int | None = None


def suggestions(books: Books) -> list[Suggestion]:
    lines = books.session.exec(
        select(BankLine).where(BankLine.state == BankLineState.WAITING).order_by(col(BankLine.day))
    ).all()
    if not lines:
        return []
    customers = books.session.exec(select(Customer.id, Customer.number, Customer.name))
    payers = {customer_id: Payer(customer_id, number, name) for customer_id, number, name in customers}
    debtors = [customer_id for customer_id, balance in accounts.balances(books).items() if balance > 0]
    owing = accounts.standings(books, debtors)
    documents = books.session.exec(select(StoredDocument.number, StoredDocument.customer_id))
    matcher = Matcher(payers.values(), owing, {number: owner for number, owner in documents if owner})
    since = lines[0].day - _NEAR
    lumps = _lump_sums(books, since)
    booked = _unlinked_payments(books, since)

    def suggest(line: BankLine) -> Suggestion:
        match = matcher.match(line.text, line.amount)
        fits_lump = any(abs(day - line.day) <= _NEAR for day in lumps.get(line.amount, ()))
        if not (match and match.certain):
            if _FROM_BETALINGSSERVICE.search(line.text):
                why = "Bogført fra Betalingsservices fil" if fits_lump else "Ligner en sum fra Betalingsservice"
                return Suggestion(line, BankStep.SET_ASIDE, f"{why}: læg til side", certain=fits_lump)
            if fits_lump and (match is None or match.signs == ("beløb",)):
                return Suggestion(line, BankStep.SET_ASIDE, "Samme sum som fra Betalingsservice: læg til side")
        if match is None:
            return Suggestion(line, BankStep.NONE, "Intet forslag: vælg kunden")
        payer = payers[match.customer_id]
        who = f"{payer.number} {payer.name}"
        same = booked.get((payer.id, line.amount), [])
        for entry_id, day in same:
            if abs(day - line.day) <= _NEAR:
                same.remove((entry_id, day))
                why = f"Allerede bogført {danish.day(day)}: bogføres ikke igen"
                return Suggestion(line, BankStep.LINK, why, customer_id=payer.id, customer=who, entry_id=entry_id)
        why = f"{danish.listing(match.signs).capitalize()} passer"
        if match.document:
            why += f", dækker nr. {match.document}"
        return Suggestion(
            line, BankStep.BOOK, why, certain=match.certain, customer_id=payer.id, customer=who, document=match.document
        )

    return [suggest(line) for line in lines]


def handled(books: Books) -> list[Suggestion]:
    """The lines that no longer wait, newest first."""
    query = (
        select(BankLine, Customer.number, Customer.name)
        .outerjoin(Customer)
        .where(BankLine.state != BankLineState.WAITING)
    )
    lines = []
    for line, number, name in books.session.exec(query.order_by(col(BankLine.day).desc())):
        if line.state == BankLineState.BOOKED:
            lines.append(
                Suggestion(line, BankStep.NONE, "Bogført", customer_id=line.customer_id, customer=f"{number} {name}")
            )
        else:
            lines.append(Suggestion(line, BankStep.NONE, "Lagt til side"))
    return lines


def waiting_count(books: Books) -> int:
    return books.session.exec(select(func.count()).where(BankLine.state == BankLineState.WAITING)).one()


def summary(chosen: Collection[Suggestion]) -> str:
    amounts = [suggestion.line.amount for suggestion in chosen if suggestion.step == BankStep.BOOK]
    others = sum(suggestion.step in (BankStep.LINK, BankStep.SET_ASIDE) for suggestion in chosen)
    count = danish.count(len(amounts), "indbetaling", "indbetalinger")
    sentences = []
    if amounts:
        sentences.append(f"{count} på i alt {danish.kroner(total(amounts))} bogføres.")
    if others:
        sentences.append(f"{danish.count(others, 'linje', 'linjer')} afsluttes uden at blive bogført.")
    return " ".join(sentences)


def confirm(books: Books, chosen: Sequence[Suggestion]) -> None:
    for suggestion in chosen:
        if suggestion.step == BankStep.BOOK and suggestion.customer_id:
            book(books, suggestion.line.id, suggestion.customer_id, suggestion.document)
        elif suggestion.step == BankStep.LINK:
            line = _waiting(books, suggestion.line.id)
            line.state = BankLineState.BOOKED
            line.customer_id = suggestion.customer_id
            line.entry_id = suggestion.entry_id
        elif suggestion.step == BankStep.SET_ASIDE:
            set_aside(books, [suggestion.line.id])


def book(books: Books, line_id: int, customer_id: int, document: int | None = None) -> None:
    line = _waiting(books, line_id)
    source = accounts.EntrySource(accounts.SourceKind.BANK_LINE, line.id)
    try:
        entry = booking.book_payment(
            books, customer_id, line.amount, line.day, document=document, voucher=f"Bank {line.id}", source=source
        )
    except Refused as refused:
        raise refused.at(f"{danish.day(line.day)}, {danish.kroner(line.amount)}") from None
    line.state = BankLineState.BOOKED
    line.customer_id = customer_id
    line.entry_id = entry.id


def set_aside(books: Books, line_ids: Collection[int]) -> None:
    """For money that is no customer's payment."""
    for line_id in line_ids:
        _waiting(books, line_id).state = BankLineState.SET_ASIDE


def take_back(books: Books, line_ids: Collection[int]) -> None:
    """Puts lines back on the waiting list. One that has booked a payment needs that reversed instead."""
    for line_id in line_ids:
        line = books.get(BankLine, line_id)
        entry = books.session.get(Entry, line.entry_id) if line.entry_id else None
        if entry and entry.source_kind == accounts.SourceKind.BANK_LINE:
            raise Refused("Linjen er bogført. Tilbagefør indbetalingen på kundens konto, så kommer den på listen igen.")
        line.state = BankLineState.WAITING
        line.customer_id = None
        line.entry_id = None


def _waiting(books: Books, line_id: int) -> BankLine:
    line = books.get(BankLine, line_id)
    if line.state != BankLineState.WAITING:
        raise Refused("Linjen er allerede behandlet.")
    return line


def _lump_sums(books: Books, since: date) -> dict[Decimal, set[date]]:
    """What Betalingsservice may have put in the bank on a day: by kind of payment or in all, gross or net."""
    day = func.coalesce(Answer.booked, Answer.day)
    query = select(Answer.delivery_id, day, Answer.code, func.sum(Entry.amount)).join(Entry).where(day >= since)
    sums: dict[tuple[object, ...], Decimal] = defaultdict(Decimal)
    days: dict[tuple[object, ...], set[date]] = {}
    for delivery_id, bank_day, code, amount in books.session.exec(
        query.group_by(col(Answer.delivery_id), day, Answer.code)
    ):
        for group in ((bank_day, code), (bank_day,), (delivery_id, code), (delivery_id,)):
            sums[group] -= amount
            days.setdefault(group, set()).add(bank_day or since)
    days_by_sum: dict[Decimal, set[date]] = {}
    for summed, amount in sums.items():
        days_by_sum.setdefault(amount, set()).update(days[summed])
    return days_by_sum


def _unlinked_payments(books: Books, since: date) -> dict[tuple[int, Decimal], list[tuple[int, date]]]:
    """By customer and amount: payments that a line of the bank may show again. Those by mandate come only in sums."""
    taken = (
        select(BankLine.entry_id).where(col(BankLine.entry_id).is_not(None)),
        select(Entry.reverses).where(col(Entry.reverses).is_not(None)),
        select(Answer.entry_id).where(col(Answer.entry_id).is_not(None), Answer.code == "0236"),
    )
    query = select(col(Entry.id), col(Entry.customer_id), col(Entry.day), col(Entry.amount)).where(
        Entry.day >= since, Entry.amount < 0
    )
    query = query.where(
        col(Entry.kind).in_((EntryKind.PAYMENT, EntryKind.DEPOSIT)),
        *(col(Entry.id).not_in(entry_ids) for entry_ids in taken),
    )
    payments: dict[tuple[int, Decimal], list[tuple[int, date]]] = {}
    for entry_id, customer_id, day, amount in books.session.exec(query):
        payments.setdefault((customer_id, -amount), []).append((entry_id, day))
    return payments
