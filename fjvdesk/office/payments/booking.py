"""Booking by hand: payments, refunds, write-offs, the reversal of any of them, and moving a payment."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from sqlmodel import select

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.billing.receivables.ledger import Claim
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, total
from fjvdesk.core.problems import Refused
from fjvdesk.office.ledger import accounts, holds, situations
from fjvdesk.office.ledger.accounts import EntrySource, SourceKind
from fjvdesk.office.ledger.write_offs import vat_in_loss
from fjvdesk.office.payments.bank_lines import links
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.documents import Entry, StoredDocument
from fjvdesk.store.tables.payments import LostVat
from fjvdesk.store.tables.register import Customer

BY_HAND = "Indtastet"


class Loss(NamedTuple):
    """One claim's part of a write-off."""

    claim: Claim
    share: Decimal
    vat: Decimal  # within the share


def book_payment(
    books: Books,
    customer_id: int,
    amount: Decimal,
    day: date | None = None,
    *,
    document: int | None = None,
    voucher: str = "",
    source: EntrySource | None = None,
) -> Entry:
    """Books money that has come in. It meets `document` first, and then the oldest claims. The rest is a credit."""
    day = _checked(books, customer_id, amount, day)
    if document is not None:
        stored = books.session.get(StoredDocument, document)
        if stored is None or stored.customer_id != customer_id:
            raise Refused(f"Kunden har intet dokument med nummer {document}.", field="document")
    text = "Indbetaling" if document is None else f"Indbetaling til nr. {document}"
    entry = accounts.post(
        books,
        customer_id,
        EntryKind.PAYMENT,
        -amount,
        text,
        voucher or BY_HAND,
        day=day,
        settles=document,
        source=source,
    )
    return books.add(entry)


def refund(books: Books, customer_id: int, amount: Decimal, day: date | None = None, *, voucher: str = "") -> Entry:
    """Books a payout of credit. It can be no more than what is left when every bill has been met."""
    day = _checked(books, customer_id, amount, day)
    for hold in holds.in_force(books, [customer_id]).get(customer_id, []):
        if hold.document is None:
            raise Refused("Kontoen er i bero, så der udbetales ikke. Ophæv den først under Betalinger › Bero.")
    credit = min(accounts.standing_of(books, customer_id, day).credit, situations.fates_of(books, customer_id).payable)
    if amount > credit:
        raise Refused(
            f"Kunden har {danish.kroner(credit)} til gode {danish.day(day)}, når regningerne er dækket. "
            "Der kan ikke udbetales mere.",
            field="amount",
        )
    return books.add(
        accounts.post(books, customer_id, EntryKind.REFUND, amount, "Udbetaling", voucher or BY_HAND, day=day)
    )


def losses(books: Books, customer_id: int, amount: Decimal, document: int | None = None) -> list[Loss]:
    """The claims that writing `amount` off would meet, oldest first, each with its share and the VAT in that."""
    claims = accounts.standing_of(books, customer_id).open
    claims = [claim for claim in claims if document in (None, claim.movement.document)]
    owed = total(claim.left for claim in claims)
    if amount > owed:
        raise Refused(f"Der skyldes {danish.kroner(owed)} Der kan ikke afskrives mere.", field="amount")
    shares = []
    for claim in claims:
        if share := min(amount, claim.left):
            shares.append(Loss(claim, share, vat_in_loss(books, customer_id, claim, share)))
            amount -= share
    return shares


def write_off(
    books: Books,
    customer_id: int,
    amount: Decimal,
    reason: str,
    *,
    document: int | None = None,
    deduct_vat: bool = True,
) -> list[Entry]:
    """Writes `amount` off, with an entry for each claim, so that each gives back the VAT that it bore."""
    _checked(books, customer_id, amount, None)
    _log(books, customer_id, f"{danish.kroner(amount)} afskrevet", reason)
    entries = []
    for claim, share, vat in losses(books, customer_id, amount, document):
        number = claim.movement.document
        text = "Afskrivning" if number is None else f"Afskrivning af nr. {number}"
        day = max(books.today, claim.movement.day)
        entry = accounts.post(books, customer_id, EntryKind.WRITE_OFF, -share, text, BY_HAND, day=day, settles=number)
        entries.append(books.add(entry))
        books.add(LostVat(entry_id=entry.id, vat=vat if deduct_vat else ZERO))
    return entries


def reversible(books: Books, entry_id: int) -> Entry:
    """The entry, if it may be reversed by hand. Otherwise the refusal says what to do instead."""
    entry = books.get(Entry, entry_id)
    if entry.kind == EntryKind.DOCUMENT:
        raise Refused(f"Dokument {entry.document} kan ikke tilbageføres. Vælg »Kreditér dokumentet« i stedet.")
    if entry.kind in (EntryKind.DEPOSIT, EntryKind.DEPOSIT_TRANSFER):
        raise Refused(f"Posteringen følger af dokument {entry.source_id}. Vælg »Kreditér dokumentet« i stedet.")
    if entry.reverses is not None:
        raise Refused("En tilbageførsel kan ikke tilbageføres. Bogfør beløbet på ny i stedet.")
    if books.session.exec(select(Entry.id).where(Entry.reverses == entry_id)).first():
        raise Refused(f"Postering {entry_id} er allerede tilbageført.")
    return entry


def reverse(books: Books, entry_id: int, reason: str) -> Entry:
    """Undoes an entry whole, once. Both stay on the account."""
    entry = reversible(books, entry_id)
    _log(books, entry.customer_id, f"Postering {entry_id} på {danish.kroner(abs(entry.amount))} tilbageført", reason)
    free_bank_lines(books, entry_id)
    return accounts.post_reversal(books, entry)


def free_bank_lines(books: Books, entry_id: int) -> None:
    """The money of a reversed entry did reach the bank, so its line must find another account."""
    for line in links.lines_of(books, entry_id):
        links.loosen(books, line)


def movable(books: Books, entry_id: int) -> Entry:
    if books.get(Entry, entry_id).kind != EntryKind.PAYMENT:
        raise Refused("Kun en indbetaling kan flyttes til en anden kunde.")
    return reversible(books, entry_id)


def move_payment(books: Books, entry_id: int, customer_id: int, reason: str, document: int | None = None) -> Entry:
    """Reverses a payment and books it on another account or bill, with the day on which it was really paid."""
    payment = movable(books, entry_id)
    if customer_id == payment.customer_id and document == payment.settles:
        raise Refused("Indbetalingen står allerede der. Vælg en anden kunde eller regning.", field="customer_id")
    amount = -payment.amount
    giver = books.get(Customer, payment.customer_id)
    receiver = books.get(Customer, customer_id)
    _log(books, giver.id, f"Indbetaling på {danish.kroner(amount)} flyttet til kunde {receiver.number}", reason)
    books.log(f"Indbetaling på {danish.kroner(amount)} flyttet fra kunde {giver.number}", customer_id=receiver.id)
    accounts.post_reversal(books, payment)
    own_lines = [line for line in links.lines_of(books, entry_id) if line.amount == amount]
    source = (
        EntrySource(SourceKind.BANK_LINE, own_lines[0].id) if own_lines else EntrySource(SourceKind.ENTRY, entry_id)
    )
    day = min(payment.day, books.today)
    moved = book_payment(books, customer_id, amount, day, document=document, voucher=payment.voucher, source=source)
    links.follow(books, entry_id, moved)
    return moved


def _checked(books: Books, customer_id: int, amount: Decimal, day: date | None) -> date:
    """The day to book on. Refuses an unknown customer, an amount of 0 or less, and a day after the work date."""
    books.get(Customer, customer_id)
    if amount <= 0:
        raise Refused("Beløbet skal være over 0 kr.", field="amount")
    if day and day > books.today:
        raise Refused(f"Datoen ligger efter arbejdsdatoen {danish.day(books.today)}.", field="day")
    return day or books.today


def _log(books: Books, customer_id: int, text: str, reason: str) -> None:
    """The reason may tell of a person, so it goes in the log and not on the entry."""
    if not reason.strip():
        raise Refused("Skriv årsagen.", field="reason")
    books.log(f"{text}: {reason}", customer_id=customer_id)
