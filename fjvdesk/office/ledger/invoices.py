"""Charging a customer something besides the heat: on an invoice now, or on the next statement."""

from collections.abc import Sequence
from datetime import date

from fjvdesk.billing.pricing.lines import Bill, Line
from fjvdesk.core import danish
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.letters.bills.invoice import invoice
from fjvdesk.letters.model.document import frozen
from fjvdesk.office.ledger.documents import Filing
from fjvdesk.office.ledger.terms import due_date as due_date
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.store.tables.register import Customer
from fjvdesk.store.tables.settlement import WaitingCharge


def draft_invoice(
    books: Books, customer_id: int, installation_id: int | None, lines: Sequence[Line], delivered: date, text: str = ""
) -> Filing:
    """Hand it to `documents.issue`. It is paid by hand, since Betalingsservice collects only on the rates' dates."""
    bill = Bill(tuple(lines))
    if bill.total <= 0:
        raise Refused("En faktura skal lyde på et beløb over 0 kr.")
    if installation_id is None:
        site = parties.home_sites(books, [customer_id]).get(customer_id)
    else:
        site = parties.sites(books, [installation_id])[installation_id]
    letter = invoice(bill, books.today, due_date(books), delivered=delivered, text=text)
    draft = parties.addressed(letter, parties.sender(books), books.get(Customer, customer_id), site)
    return Filing(draft, customer_id, installation_id, priced=Period(delivered, delivered))


def charge_later(books: Books, customer_id: int, installation_id: int, line: Line, day: date) -> WaitingCharge:
    """For the first of the customer's statements that ends on or after `day`, or else their last."""
    text = f"{line.text}, {danish.kroner(line.amount)}, lagt på næste opgørelse"
    books.log(text, installation_id=installation_id, customer_id=customer_id)
    return books.add(
        WaitingCharge(installation_id=installation_id, customer_id=customer_id, day=day, line=frozen(line))
    )
