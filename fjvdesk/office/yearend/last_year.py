"""What a customer was billed the year before, as the issued statement stored it."""

from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal

from sqlmodel import col, func, select

from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.billing.statements.causes import BilledYear
from fjvdesk.billing.statements.statement import Statement
from fjvdesk.core.periods import Period
from fjvdesk.office.ledger.statements import billed_lines, standing_statements
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import plain_rows
from fjvdesk.store.tables.documents import DocumentContent, StoredDocument


@dataclass(frozen=True, slots=True)
class IssuedYear:
    number: int
    billed: BilledYear


def issued_years(books: Books, year: int, installation_ids: Collection[int]) -> dict[tuple[int, int], list[IssuedYear]]:
    """The year's statements that stand, by the ids of their installation and their customer."""
    kwh = func.json_extract(DocumentContent.content, "$.figures.energy_kwh").label("kwh")
    query = select(StoredDocument, kwh).join(DocumentContent).where(*standing_statements(year, installation_ids))
    rows = plain_rows(books.session, query.order_by(col(StoredDocument.number)))
    lines = dict(billed_lines(books, [row.number for row in rows]))
    by_payer: dict[tuple[int, int], list[IssuedYear]] = {}
    for row in rows:
        period = Period(row.first_day, row.last_day)
        billed = BilledYear(period=period, bill=Bill(lines[row.number]), kwh=Decimal(row.kwh), used_in=period)
        by_payer.setdefault((row.installation_id, row.customer_id), []).append(IssuedYear(row.number, billed))
    return by_payer


def to_compare_with(statements: Collection[IssuedYear]) -> IssuedYear | None:
    """Of a customer's statements for one year at one installation, the one with the most days."""
    return max(statements, key=lambda issued: issued.billed.period.days, default=None)


def as_billed_year(statement: Statement) -> BilledYear:
    return BilledYear(period=statement.period, bill=statement.bill, kwh=statement.use.kwh, used_in=statement.period)
