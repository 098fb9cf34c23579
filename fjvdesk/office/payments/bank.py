"""The bank's lines that wait: what each seems to be, and booking it once that is confirmed."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Literal

from sqlmodel import col, func, select

from fjvdesk.billing.receivables.matching import Matcher, Payer
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.core.problems import Refused
from fjvdesk.office.ledger import accounts
from fjvdesk.office.payments import booking
from fjvdesk.office.payments.outcomes import SAME_PAYMENT_DAYS
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.documents import Entry, StoredDocument
from fjvdesk.store.tables.payments import Answer, BankLine
from fjvdesk.store.tables.register import Customer

_FROM_BETALINGSSERVICE = re.compile(r"betalingsservice|\b(p?bs|nets)\b", re.IGNORECASE)
_NEAR = timedelta(SAME_PAYMENT_DAYS)


@dataclass(frozen=True, slots=True)
class Suggestion:
    line: BankLine
    step: Literal["book", "link", "aside", ""]  # "link": it is a payment that has been booked already
    why: str
    certain: bool = False
    customer_id: int | None = None
    customer: str = ""
    document: int | None = None
    entry_id: int | None = None


def suggestions(books: Books) -> list[Suggestion]:
    lines = books.session.exec(select(BankLine).where(BankLine.state == "waiting").order_by(col(BankLine.day))).all()
    if not lines:
        return []
    payers = {row[0]: Payer(*row) for row in books.session.exec(select(Customer.id, Customer.number, Customer.name))}
    owing = accounts.standings(books, [key for key, balance in accounts.balances(books).items() if balance > 0])
    documents = books.session.exec(select(StoredDocument.number, StoredDocument.customer_id))
    matcher = Matcher(payers.values(), owing, {number: owner for number, owner in documents if owner})
    lumps, booked = _lump_sums(books, lines[0].day - _NEAR), _unlinked_payments(books, lines[0].day - _NEAR)

    def suggest(line: BankLine) -> Suggestion:
        match = matcher.match(line.text, line.amount)
        fits_lump = any(abs(day - line.day) <= _NEAR for day in lumps.get(line.amount, ()))
        if not (match and match.certain):
            if _FROM_BETALINGSSERVICE.search(line.text):
                why = "Bogført fra Betalingsservices fil" if fits_lump else "Ligner en sum fra Betalingsservice"
                return Suggestion(line, "aside", f"{why}: læg til side", certain=fits_lump)
            if fits_lump and (match is None or match.signs == ("beløb",)):
                return Suggestion(line, "aside", "Samme sum som fra Betalingsservice: læg til side")
        if match is None:
            return Suggestion(line, "", "Intet forslag: vælg kunden")
        payer = payers[match.customer_id]
        who = f"{payer.number} {payer.name}"
        for entry_id, day in (same := booked.get((payer.id, line.amount), [])):
            if abs(day - line.day) <= _NEAR:
                same.remove((entry_id, day))
                why = f"Allerede bogført {danish.day(day)}: bogføres ikke igen"
                return Suggestion(line, "link", why, False, payer.id, who, entry_id=entry_id)
        why = f"{danish.listing(match.signs).capitalize()} passer"
        why += f", dækker nr. {match.document}" if match.document else ""
        return Suggestion(line, "book", why, match.certain, payer.id, who, match.document)

    return [suggest(line) for line in lines]


def handled(books: Books) -> list[Suggestion]:
    """The lines that no longer wait, newest first."""
    query = select(BankLine, Customer.number, Customer.name).outerjoin(Customer).where(BankLine.state != "waiting")
    return [
        Suggestion(line, "", "Bogført", customer_id=line.customer_id, customer=f"{number} {name}")
        if line.state == "booked"
        else Suggestion(line, "", "Lagt til side")
        for line, number, name in books.session.exec(query.order_by(col(BankLine.day).desc()))
    ]


def waiting_count(books: Books) -> int:
    return books.session.exec(select(func.count()).where(BankLine.state == "waiting")).one()


def summary(chosen: Collection[Suggestion]) -> str:
    amounts = [each.line.amount for each in chosen if each.step == "book"]
    others = sum(each.step in ("link", "aside") for each in chosen)
    count = danish.count(len(amounts), "indbetaling", "indbetalinger")
    sentences = [f"{count} på i alt {danish.kroner(total(amounts))} bogføres."] * bool(amounts)
    sentences += [f"{danish.count(others, 'linje', 'linjer')} afsluttes uden at blive bogført."] * bool(others)
    return " ".join(sentences)


def confirm(books: Books, chosen: Sequence[Suggestion]) -> None:
    for each in chosen:
        if each.step == "book" and each.customer_id:
            book(books, each.line.id, each.customer_id, each.document)
        elif each.step == "link":
            line = _waiting(books, each.line.id)
            line.state, line.customer_id, line.entry_id = "booked", each.customer_id, each.entry_id
        elif each.step == "aside":
            set_aside(books, [each.line.id])


def book(books: Books, line_id: int, customer_id: int, document: int | None = None) -> None:
    line = _waiting(books, line_id)
    source = accounts.EntrySource(accounts.SourceKind.BANK_LINE, line.id)
    try:
        entry = booking.book_payment(
            books, customer_id, line.amount, line.day, document=document, voucher=f"Bank {line.id}", source=source
        )
    except Refused as refused:
        raise refused.at(f"{danish.day(line.day)}, {danish.kroner(line.amount)}") from None
    line.state, line.customer_id, line.entry_id = "booked", customer_id, entry.id


def set_aside(books: Books, line_ids: Collection[int]) -> None:
    """For money that is no customer's payment."""
    for line_id in line_ids:
        _waiting(books, line_id).state = "aside"


def take_back(books: Books, line_ids: Collection[int]) -> None:
    for line in (books.get(BankLine, line_id) for line_id in line_ids):
        entry = books.session.get(Entry, line.entry_id) if line.entry_id else None
        if entry and entry.source_kind == accounts.SourceKind.BANK_LINE:
            raise Refused("Linjen er bogført. Tilbagefør indbetalingen på kundens konto, så kommer den på listen igen.")
        line.state, line.customer_id, line.entry_id = "waiting", None, None


def _waiting(books: Books, line_id: int) -> BankLine:
    line = books.get(BankLine, line_id)
    if line.state != "waiting":
        raise Refused("Linjen er allerede behandlet.")
    return line


def _lump_sums(books: Books, since: date) -> dict[Decimal, set[date]]:
    """What Betalingsservice may have put in the bank on a day: by kind of payment or in all, gross or net."""
    day = func.coalesce(Answer.booked, Answer.day)
    query = select(Answer.delivery_id, day, Answer.code, func.sum(Entry.amount)).join(Entry).where(day >= since)
    sums: dict[tuple[object, ...], Decimal] = defaultdict(Decimal)
    days: dict[tuple[object, ...], set[date]] = {}
    for delivery_id, at, code, amount in books.session.exec(query.group_by(col(Answer.delivery_id), day, Answer.code)):
        for key in ((at, code), (at,), (delivery_id, code), (delivery_id,)):
            sums[key] -= amount
            days.setdefault(key, set()).add(at or since)
    found: dict[Decimal, set[date]] = {}
    for group, amount in sums.items():
        found.setdefault(amount, set()).update(days[group])
    return found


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
    query = query.where(col(Entry.kind).in_(("payment", "deposit")), *(col(Entry.id).not_in(each) for each in taken))
    found: dict[tuple[int, Decimal], list[tuple[int, date]]] = {}
    for entry_id, customer_id, day, amount in books.session.exec(query):
        found.setdefault((customer_id, -amount), []).append((entry_id, day))
    return found
