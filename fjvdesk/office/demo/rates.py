"""Bills the demo's year a conto, and has nearly everybody pay."""

from datetime import date, timedelta

from sqlmodel import select

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.core.periods import add_months
from fjvdesk.office.aconto.rates import issue_rate
from fjvdesk.office.session.books import Books, now, user_name
from fjvdesk.office.supply import parties
from fjvdesk.store.bulk import insert_many
from fjvdesk.store.tables.documents import Entry

_LATE_EVERY = 9  # of those who pay by hand, and only the last rate


def bill_year(books: Books, year: int) -> None:
    dues = books.tariff.due_dates(year)
    for number, due in enumerate(dues, 1):
        if due >= books.tariff.sheets[0].period.first:
            books.today = add_months(due, -1).replace(day=10)
            issue_rate(books, year, number)
            _pay(books, due, everyone=number < len(dues))


def _pay(books: Books, due: date, *, everyone: bool) -> None:
    mandates = parties.with_mandate(books, due)
    by_hand = 0  # how many bills so far are not collected
    payments = []
    for bill in books.session.exec(select(Entry).where(Entry.due == due)):
        automatic = bill.customer_id in mandates
        if not automatic:
            by_hand += 1
        if automatic or everyone or by_hand % _LATE_EVERY != 1:
            payments.append(
                {
                    "customer_id": bill.customer_id,
                    "kind": EntryKind.PAYMENT,
                    "day": due if automatic else due - timedelta(by_hand % 6),
                    "amount": -bill.amount,
                    "text": "Betalt via Betalingsservice" if automatic else f"Indbetaling til nr. {bill.document}",
                    "voucher": "Demo",
                    "settles": bill.document,
                    "booked_at": now(),
                    "user": user_name(),
                }
            )
    insert_many(books.session, Entry, payments)
