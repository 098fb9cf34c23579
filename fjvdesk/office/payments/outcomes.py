"""What a booking will do, in words, before it is made."""

from datetime import date
from decimal import Decimal

from fjvdesk.billing.ledger import in_force
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.office import accounts
from fjvdesk.office.books import Books
from fjvdesk.office.payments import booking
from fjvdesk.store.tables.register import Customer

SAME_PAYMENT_DAYS = 5  # how far apart two sources may date one payment


def owed(books: Books, customer_id: int, document: int | None = None) -> Decimal:
    claims = accounts.standing_of(books, customer_id).open
    return total(claim.left for claim in claims if document in (None, claim.movement.document))


def of_payment(books: Books, customer_id: int, amount: Decimal, day: date) -> str:
    held = in_force(accounts.movements(books, [customer_id]).get(customer_id, []))
    name, after = books.get(Customer, customer_id).name, total(each.amount for each in held) - amount
    text = f"Derefter skylder {name} {danish.kroner(after)}" if after > 0 else f"Derefter skylder {name} ikke noget."
    if after < 0:
        text = f"Derefter har {name} {danish.kroner(-after)} til gode."
    for each in held:
        if each.kind == "payment" and each.amount == -amount and abs((each.day - day).days) <= SAME_PAYMENT_DAYS:
            return f"{text} Bemærk: Samme beløb er allerede bogført {danish.day(each.day)}."
    return text


def of_write_off(books: Books, customer_id: int, amount: Decimal, document: int | None, deduct_vat: bool) -> str:
    vat = total(vat for _, _, vat in booking.losses(books, customer_id, amount, document) if deduct_vat)
    return f"{danish.kroner(amount - vat)} bogføres som tab, og {danish.kroner(vat)} trækkes fra i momsen."
