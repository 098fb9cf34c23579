"""What a booking will do, in words, before it is made."""

from datetime import date
from decimal import Decimal

from sqlmodel import select

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.billing.receivables.ledger import Movement, in_force
from fjvdesk.billing.receivables.write_offs import after_recovery
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.office.ledger import accounts
from fjvdesk.office.payments import booking
from fjvdesk.office.payments.bank_lines.clues import SAME_PAYMENT_DAYS
from fjvdesk.office.session.books import Books
from fjvdesk.store.credited import uncredited
from fjvdesk.store.tables.arrears import ArrearsLetter
from fjvdesk.store.tables.documents import Entry
from fjvdesk.store.tables.register import Customer


def owed(books: Books, customer_id: int, document: int | None = None) -> Decimal:
    claims = accounts.standing_of(books, customer_id).open
    return total(claim.left for claim in claims if document in (None, claim.movement.document))


def of_payment(books: Books, customer_id: int, amount: Decimal, day: date, document: int | None = None) -> str:
    movements = in_force(accounts.movements(books, [customer_id]).get(customer_id, []))
    payment = Movement(
        id=accounts.last_entry_id(books) + 1,
        kind=EntryKind.PAYMENT,
        day=day,
        due=None,
        amount=-amount,
        text="",
        document=None,
        settles=document,
        reverses=None,
    )
    after, recovered = after_recovery(movements, [payment])
    text = afterwards(books, customer_id, total(movement.amount for movement in after))
    if recovered:
        text = f"{danish.kroner(recovered)} går til gæld, der er afskrevet, og afskrivningen tilbageføres. {text}"
    for earlier in movements:
        if (
            earlier.kind == EntryKind.PAYMENT
            and earlier.amount == -amount
            and abs((earlier.day - day).days) <= SAME_PAYMENT_DAYS
        ):
            return f"{text} Bemærk: Samme beløb er allerede bogført {danish.day(earlier.day)}."
    return text


def of_moving(books: Books, entry_id: int, customer_id: int) -> str:
    payment = books.get(Entry, entry_id)
    if customer_id == payment.customer_id:
        return "Indbetalingen bliver på samme konto, men dækker den valgte regning."
    balance = accounts.standing_of(books, payment.customer_id).balance - payment.amount
    giver = afterwards(books, payment.customer_id, balance)
    text = f"{giver} {of_payment(books, customer_id, -payment.amount, payment.day)}"
    letters = select(ArrearsLetter.number).where(
        ArrearsLetter.customer_id == customer_id, ArrearsLetter.day >= payment.day, uncredited(ArrearsLetter.number)
    )
    if numbers := [str(number) for number in books.session.exec(letters)]:
        text += f" Kunden er rykket, siden pengene kom. Se, om nr. {danish.listing(numbers)} skal krediteres."
    return text


def afterwards(books: Books, customer_id: int, balance: Decimal) -> str:
    name = books.get(Customer, customer_id).name
    if balance < 0:
        return f"Derefter har {name} {danish.kroner(-balance)} til gode."
    return f"Derefter skylder {name} {danish.kroner(balance)}" if balance else f"Derefter skylder {name} ikke noget."


def of_write_off(books: Books, customer_id: int, amount: Decimal, document: int | None, deduct_vat: bool) -> str:
    vat = total(loss.vat for loss in booking.losses(books, customer_id, amount, document) if deduct_vat)
    return f"{danish.kroner(amount - vat)} bogføres som tab, og {danish.kroner(vat)} trækkes fra i momsen."
