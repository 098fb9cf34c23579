"""Booking by hand: payments, refunds, write-offs, and the reversal of any of them."""

from datetime import date
from decimal import Decimal

from sqlmodel import select

from fjvdesk.billing.ledger import Claim
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, rounded, total, vat_within
from fjvdesk.core.problems import Refused
from fjvdesk.office import accounts
from fjvdesk.office.books import Books
from fjvdesk.office.payments.underway import unanswered
from fjvdesk.store.tables.documents import Entry, StoredDocument
from fjvdesk.store.tables.payments import BankLine, LostVat
from fjvdesk.store.tables.register import Customer

BY_HAND = "Indtastet"


def book_payment(
    books: Books,
    customer_id: int,
    amount: Decimal,
    day: date | None = None,
    *,
    document: int | None = None,
    voucher: str = "",
) -> Entry:
    """It meets `document` first, and then the oldest claims. What is over stands as a credit."""
    day = _checked(books, customer_id, amount, day)
    if document is not None:
        row = books.session.get(StoredDocument, document)
        if row is None or row.customer_id != customer_id:
            raise Refused(f"Kunden har intet dokument med nummer {document}.", field="document")
    text = "Indbetaling" if document is None else f"Indbetaling til nr. {document}"
    entry = accounts.post(books, customer_id, "payment", -amount, text, voucher or BY_HAND, day=day, settles=document)
    return books.add(entry)


def refund(books: Books, customer_id: int, amount: Decimal, day: date | None = None, *, voucher: str = "") -> Entry:
    """Only of what is left when every bill has been met."""
    day = _checked(books, customer_id, amount, day)
    credit = min(accounts.standing_of(books, customer_id, at).credit for at in (day, None))
    credit = max(ZERO, credit + total(min(each.amount, ZERO) for each in unanswered(books, [customer_id])))
    if amount > credit:
        raise Refused(
            f"Kunden har {danish.kroner(credit)} til gode {danish.day(day)}, når regningerne er dækket. "
            "Der kan ikke udbetales mere.",
            field="amount",
        )
    return books.add(accounts.post(books, customer_id, "refund", amount, "Udbetaling", voucher or BY_HAND, day=day))


def losses(
    books: Books, customer_id: int, amount: Decimal, document: int | None = None
) -> list[tuple[Claim, Decimal, Decimal]]:
    """The claims that writing `amount` off would meet, oldest first, each with its share and the VAT in that."""
    claims = accounts.standing_of(books, customer_id).open
    claims = [claim for claim in claims if document in (None, claim.movement.document)]
    if amount > (owed := total(claim.left for claim in claims)):
        raise Refused(f"Der skyldes {danish.kroner(owed)} Der kan ikke afskrives mere.", field="amount")
    shares = []
    for claim in claims:
        if share := min(amount, claim.left):
            shares.append((claim, share, _vat_in(books, claim, share)))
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
    """An entry for each claim, so that each gives back the VAT that it bore."""
    _checked(books, customer_id, amount, None)
    _log(books, customer_id, f"{danish.kroner(amount)} afskrevet", reason)
    entries = []
    for claim, share, vat in losses(books, customer_id, amount, document):
        number = claim.movement.document
        text = "Afskrivning" if number is None else f"Afskrivning af nr. {number}"
        day = max(books.today, claim.movement.day)
        entry = accounts.post(books, customer_id, "write_off", -share, text, BY_HAND, day=day, settles=number)
        entries.append(books.add(entry))
        books.add(LostVat(entry_id=entry.id, vat=vat if deduct_vat else ZERO))
    return entries


def reversible(books: Books, entry_id: int) -> Entry:
    entry = books.get(Entry, entry_id)
    if entry.kind == "document":
        raise Refused(f"Dokument {entry.document} kan ikke tilbageføres. Kreditér det under ejendommens Dokumenter.")
    if entry.kind in ("deposit", "deposit_transfer"):
        raise Refused("Et depositum kan ikke tilbageføres her. Brug fanen Depositum under Betalinger.")
    if entry.reverses is not None:
        raise Refused("En tilbageførsel kan ikke tilbageføres. Bogfør beløbet på ny i stedet.")
    if books.session.exec(select(Entry.id).where(Entry.reverses == entry_id)).first():
        raise Refused(f"Postering {entry_id} er allerede tilbageført.")
    return entry


def reverse(books: Books, entry_id: int, reason: str) -> Entry:
    """Undoes an entry whole, once. Both stay on the account."""
    entry = reversible(books, entry_id)
    _log(books, entry.customer_id, f"Postering {entry_id} på {danish.kroner(abs(entry.amount))} tilbageført", reason)
    # The money did reach the bank, so its line must find another account.
    for line in books.session.exec(select(BankLine).where(BankLine.entry_id == entry_id)).all():
        line.state, line.entry_id, line.customer_id = "waiting", None, None
    reversal = accounts.post(
        books,
        entry.customer_id,
        "reversal",
        -entry.amount,
        f"Tilbageført: {entry.text}",
        f"Postering {entry_id}",
        day=max(books.today, entry.day),
        account=entry.account,
        reverses=entry_id,
    )
    return books.add(reversal)


def _checked(books: Books, customer_id: int, amount: Decimal, day: date | None) -> date:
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


def _vat_in(books: Books, claim: Claim, share: Decimal) -> Decimal:
    """An opening balance counts as heat. A statement books differences, whose VAT may be out of all proportion."""
    if claim.movement.document is None:
        return vat_within(share) if claim.movement.kind == "opening" else ZERO
    vat = books.get(StoredDocument, claim.movement.document).vat
    if share == claim.movement.amount and ZERO <= vat <= share:
        return vat
    return max(ZERO, min(rounded(share * vat / claim.movement.amount), vat_within(share)))
