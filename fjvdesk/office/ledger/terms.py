"""The utility's terms of payment on the work date."""

from datetime import date, timedelta

from fjvdesk.billing.aconto.instalments import RateKind, schedules
from fjvdesk.billing.receivables.situation import PaymentTerms
from fjvdesk.core.periods import DAY, month_end
from fjvdesk.office.ledger.bookkeeping import Bookkeeping
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Calculation


def due_date(books: Books) -> date:
    """For a bill of today. The time to pay spans a month's end, as utilities' terms of delivery have it."""
    days = timedelta(books.settings(Calculation).payment_days)
    return max(books.today + days, month_end(books.today) + DAY)


def terms_of(books: Books, kind: RateKind) -> PaymentTerms:
    """For a customer who pays that kind of rates, and so can be collected on its dates."""
    settings = books.settings(Bookkeeping)
    dates: set[date] = set()
    large_credit = "pay_out"
    if books.sheet_rows:
        year = books.tariff.year_of(books.today)
        for schedule in (schedules(books.tariff, year), schedules(books.tariff, year + 1)):
            dates.update(schedule[RateKind.RATE], schedule[kind])
        large_credit = books.tariff.nearest(books.today).instalments.large_credit
    return PaymentTerms(
        today=books.today,
        ordinary_due=due_date(books),
        collection_dates=sorted(due for due in dates if due > books.today),
        large_credit=large_credit,
        slips_from_betalingsservice=settings.promises_slips,
        only_mandates=settings.only_mandates,
        pay_out_by_mandate=settings.pay_out_by_mandate,
    )
