"""A price change as one task: the sheet, the notices, the rates from then on, and one letter to each customer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from fjvdesk.core import danish
from fjvdesk.core.models import Location
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.letters.model.document import Document
from fjvdesk.office.aconto import repricing
from fjvdesk.office.aconto.repricing import Repriced
from fjvdesk.office.ledger import documents
from fjvdesk.office.ledger.documents import Filing
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.sheets import sheets_during
from fjvdesk.office.tariffs import notices
from fjvdesk.office.tariffs.notices import Notice, Notices
from fjvdesk.tariff import revise
from fjvdesk.tariff.sheet import Sheet


@dataclass(frozen=True)
class PriceChangeTask:
    """How far the office has come with the prices that begin on one day."""

    sheet_id: int
    filed: date | None
    notices: Notices
    budgets: Sequence[Repriced]  # the stored ones that do not have the new prices yet


def changed_sheet(books: Books, day: date, prices: Mapping[Location, Decimal]) -> Sheet:
    """The sheet in force on `day`, from that day on, with these prices in place of its own."""
    return revise.from_day(revise.with_prices(books.tariff.on(day), prices, since=day), day)


def task(books: Books, day: date) -> PriceChangeTask:
    return PriceChangeTask(
        sheet_id=sheets_during(books, Period(day, day))[0],
        filed=books.tariff.on(day).filed,
        notices=notices.notices(books, day),
        budgets=_budgets_behind(books, day),
    )


def letters(
    books: Books, day: date, chosen: Sequence[Notice], budgets: Sequence[Repriced], reason: str
) -> list[Filing]:
    """One letter to each customer: the notice with the new rates in it, or the rates alone if no notice is due."""
    without_notice = {(budget.site.id, budget.after.customer_id): budget for budget in budgets}
    with_rates = []
    for notice in chosen:
        budget = without_notice.pop((notice.site.id, notice.customer_id), None)
        with_rates.append(replace(notice, new_rates=budget.new_rates if budget else None))
    return [
        *notices.notice_filings(books, day, with_rates, reason),
        *repricing.letters(books, list(without_notice.values())),
    ]


def announce(books: Books, day: date, reason: str, *, new_rates: bool = True) -> list[Document]:
    """Issues the notices that wait. With `new_rates`, the rates from `day` on follow the new prices too."""
    waiting = notices.notices(books, day).waiting
    budgets = _budgets_behind(books, day) if new_rates else []
    if not waiting and not budgets:
        raise Refused("Der er ingen kunder, som mangler et varsel om denne prisændring.")
    issued = documents.issue_all(books, letters(books, day, waiting, budgets, reason))
    repricing.keep(books, budgets)
    books.log(f"{danish.count(len(issued), 'brev', 'breve')} udstedt om prisændringen {danish.day(day)}")
    return issued


def _budgets_behind(books: Books, day: date) -> list[Repriced]:
    budgets = repricing.repricing(books, books.tariff.year_of(day))
    return [budget for budget in budgets if budget.new_prices_from]
