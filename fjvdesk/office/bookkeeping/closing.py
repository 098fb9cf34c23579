"""The books on a year's last day: its revenue, and the lists behind the balances, each tied to the journal."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy.orm import aliased
from sqlmodel import col, func, select

from fjvdesk.billing.kinds import AccountKind
from fjvdesk.core.money import ZERO, total
from fjvdesk.core.periods import Period
from fjvdesk.letters.reports.closing import RevenueRow, Tie
from fjvdesk.office.bookkeeping import accrual, journal
from fjvdesk.office.bookkeeping.accrual import Accrual, Revenue
from fjvdesk.office.bookkeeping.journal import Posting
from fjvdesk.office.ledger import accounts
from fjvdesk.office.ledger.bookkeeping import LEDGER_ACCOUNTS, Bookkeeping
from fjvdesk.office.session.books import Books
from fjvdesk.office.yearend.sales import YearSales, year_sales
from fjvdesk.store.tables.documents import Entry, StoredDocument
from fjvdesk.store.tables.payments import LostVat
from fjvdesk.store.tables.settlement import Instalment, Settled

REVENUE_ACCOUNTS = (
    "yearly",
    "usage",
    "motivation",
    "fee",
    "other",
    "connection",
    "extension",
    "development",
    "dropped",
    "surplus",
    "interest",
)


class VatMonth(NamedTuple):
    period: Period
    net: Decimal  # of the documents, with the a conto and what is free of VAT
    billed: Decimal
    written_off: Decimal  # negative where VAT was given back


@dataclass(frozen=True)
class Closing:
    period: Period
    sold: YearSales
    accrual: Accrual
    to_hand_over: Revenue  # of the accrual
    postings: Sequence[Posting]  # all up to the last day
    revenue: list[RevenueRow]
    debtors: dict[int, Decimal]  # by customer
    deposits: dict[int, Decimal]  # by customer; positive is held
    a_conto: list[Instalment]  # billed, and on no statement yet
    settled_earlier: list[Instalment]  # billed by an earlier system, and taken in by a statement here
    vat: list[VatMonth]
    ties: list[Tie]


def closing_of(books: Books, year: int) -> Closing:
    """The lists are made from the customers' accounts and the documents, and then held against the journal."""
    period = books.tariff.year(year)
    sold = year_sales(books, year)
    accrued = accrual.accrual_of(books, year, sold)
    postings = journal.postings(books, Period(last=period.last))
    in_year = [posting for posting in postings if posting.day in period]
    debtors = accounts.balances(books, AccountKind.HEAT, period.last)
    deposits = accounts.balances(books, AccountKind.DEPOSIT, period.last)
    a_conto, settled_earlier = _a_conto(books, period.last)
    vat = _vat(books, period)

    # The earlier system credited the account in its own journal, so here its a conto is only ever debited.
    billed_here = total(rate.net for rate in a_conto if rate.document is not None)
    listed = {
        "debtors": total(debtors.values()),
        "instalment": total(rate.net for rate in settled_earlier) - billed_here,
        "deposit": total(deposits.values()),
        "vat": -total(month.billed + month.written_off for month in vat),
    }
    return Closing(
        period=period,
        sold=sold,
        accrual=accrued,
        to_hand_over=accrual.still_to_hand_over(books, accrued),
        postings=postings,
        revenue=revenue_rows(books, accrued, in_year),
        debtors={customer_id: balance for customer_id, balance in debtors.items() if balance},
        deposits={customer_id: -balance for customer_id, balance in deposits.items() if balance},
        a_conto=a_conto,
        settled_earlier=settled_earlier,
        vat=vat,
        ties=[
            _tie(books, account, amount, in_year if account == "vat" else postings)
            for account, amount in listed.items()
        ],
    )


def revenue_rows(books: Books, accrued: Accrual, in_year: Sequence[Posting]) -> list[RevenueRow]:
    """By account: what the journal booked in the year's days, less other years' statements, plus the accrual."""
    own = {document.number for document in accrual.statement_documents(books, accrued.year)}
    others = {
        str(document.number) for document in accrual.statement_documents(books, None) if document.number not in own
    }
    booked: dict[str, Decimal] = defaultdict(lambda: ZERO)
    earlier: dict[str, Decimal] = defaultdict(lambda: ZERO)
    for posting in in_year:
        booked[posting.account] -= posting.amount
        if posting.voucher in others:
            earlier[posting.account] += posting.amount
    settings = books.settings(Bookkeeping)
    unbilled = accrued.revenue
    rows = []
    for account in REVENUE_ACCOUNTS:
        row = RevenueRow(
            account=account,
            number=settings.number(account),
            name=LEDGER_ACCOUNTS[account][1],
            booked=booked[account],
            earlier=earlier[account],
            accrued=unbilled.get(account, ZERO),
        )
        if row.booked or row.earlier or row.accrued:
            rows.append(row)
    return rows


def _tie(books: Books, account: str, listed: Decimal, postings: Sequence[Posting]) -> Tie:
    """A liability is shown as a positive amount, as its list shows it."""
    sign = 1 if account == "debtors" else -1
    posted = total(posting.amount for posting in postings if posting.account == account)
    name = "Årets salgsmoms" if account == "vat" else LEDGER_ACCOUNTS[account][1]
    return Tie(books.settings(Bookkeeping).number(account), name, ZERO + sign * listed, ZERO + sign * posted)


def _a_conto(books: Books, day: date) -> tuple[list[Instalment], list[Instalment]]:
    """The a conto that was open at the end of that day, and an earlier system's that had been settled by then."""
    note = aliased(StoredDocument)
    credited = select(note.credits).where(col(note.credits).is_not(None), note.day <= day)
    standing = select(StoredDocument.number).where(
        StoredDocument.day <= day, col(StoredDocument.number).not_in(credited)
    )
    settled = set(books.session.exec(select(Settled.instalment_id).where(col(Settled.document).in_(standing))))
    imported = col(Instalment.document).is_(None) & (col(Instalment.year) <= books.tariff.year_of(day))
    billed = select(Instalment).where(imported | col(Instalment.document).in_(standing))
    still_open = []
    settled_earlier = []
    for rate in books.session.exec(billed.order_by(col(Instalment.id))):
        if rate.id not in settled:
            still_open.append(rate)
        elif rate.document is None:
            settled_earlier.append(rate)
    return still_open, settled_earlier


def _vat(books: Books, period: Period) -> list[VatMonth]:
    losses = select(col(Entry.day), col(Entry.reverses), col(LostVat.vat))
    losses = losses.join(LostVat, col(LostVat.entry_id) == func.coalesce(Entry.reverses, Entry.id))
    lost = books.session.exec(losses).all()
    months = []
    for month in period.months():
        sums = select(func.sum(StoredDocument.net), func.sum(StoredDocument.vat))
        net, billed = books.session.exec(sums.where(col(StoredDocument.day).between(month.first, month.last))).one()
        written_off = total(vat if reverses else -vat for day, reverses, vat in lost if day in month)
        months.append(VatMonth(month, net or ZERO, billed or ZERO, written_off))
    return months
