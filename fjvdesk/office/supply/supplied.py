"""Which customers will get more bills, and which are waiting for a statement."""

from collections.abc import Collection, Sequence
from datetime import date
from typing import NamedTuple

from sqlmodel import col, func, select

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.core.periods import Period
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import among, grouped
from fjvdesk.store.credited import uncredited
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.register import Installation, Ownership, Tenancy
from fjvdesk.store.tables.settlement import Instalment

_FOR_GOOD = date(9000, 1, 1)  # whoever is supplied after this day has no end date


class Settling(NamedTuple):
    """The days that a statement settles for a customer at an installation."""

    customer_id: int
    installation_id: int
    period: Period


def supplied_after(books: Books, customer_ids: Collection[int] | None, day: date) -> dict[int, set[int]]:
    """By customer: the installations that they rent after that day, or own without a tenant."""
    running = func.coalesce(Installation.last_day, date.max) > day
    still_let = func.coalesce(Tenancy.last_day, date.max) > day
    rented = select(Tenancy.customer_id, Tenancy.installation_id).join(Installation)
    rented = rented.where(among(Tenancy.customer_id, customer_ids), running, still_let)
    owned = select(Ownership.customer_id, Installation.id).where(
        among(Ownership.customer_id, customer_ids),
        Ownership.property_id == Installation.property_id,
        func.coalesce(Ownership.last_day, date.max) > day,
        running,
        ~select(Tenancy.id).where(Tenancy.installation_id == Installation.id, still_let).exists(),
    )
    supplied: dict[int, set[int]] = {}
    for query in (rented, owned):
        for customer_id, installation_id in books.session.exec(query):
            supplied.setdefault(customer_id, set()).add(installation_id)
    return supplied


def keeping_customers_together(books: Books, ids: Sequence[int], size: int) -> list[list[int]]:
    """The installations in chunks. A customer's all go in that of the first, so that their bills ask for one sum."""
    chunk_of = {installation_id: position // size for position, installation_id in enumerate(ids)}
    if len(ids) > size:
        for installations in supplied_after(books, None, date.min).values():
            in_this_run = [installation_id for installation_id in installations if installation_id in chunk_of]
            if len(in_this_run) > 1:
                first_chunk = min(chunk_of[installation_id] for installation_id in in_this_run)
                chunk_of |= dict.fromkeys(in_this_run, first_chunk)
    by_chunk = grouped(ids, chunk_of.__getitem__)
    return [by_chunk[number] for number in sorted(by_chunk)]


def awaiting_statement(
    books: Books, customer_ids: Collection[int], coming: Sequence[Settling] = (), crediting: Collection[int] = ()
) -> set[int]:
    """The customers who are owed a statement that has not been issued.

    They were billed a conto at an address that they leave, or their statement has been credited.
    `coming` are statements that are about to be issued, and `crediting` documents that are about to be credited.
    """
    if not customer_ids:
        return set()
    statements = StoredDocument.kind == DocumentKind.STATEMENT, among(StoredDocument.customer_id, customer_ids)
    stands = uncredited(StoredDocument.number) & ~among(StoredDocument.number, crediting)
    years = select(StoredDocument.customer_id, StoredDocument.installation_id, StoredDocument.year)
    reopened = set(books.session.exec(years.where(*statements, ~stands)))
    candidates = reopened | _billed_where_they_leave(books, customer_ids)
    if not candidates:
        return set()

    from fjvdesk.office.supply.supplies import load_payers  # it loads all of metering, which most runs do without

    installation_ids = {installation_id or 0 for _, installation_id, _ in candidates}
    installations = books.session.exec(select(Installation).where(among(Installation.id, installation_ids))).all()
    payers = load_payers(books, installations)
    issued = select(StoredDocument).where(*statements, stands, col(StoredDocument.installation_id).in_(payers))
    settled: dict[tuple[int | None, int | None], list[Period]] = {}
    for document in books.session.exec(issued):
        period = Period.of(document.first_day, document.last_day)
        settled.setdefault((document.customer_id, document.installation_id), []).append(period)
    for statement in coming:
        settled.setdefault((statement.customer_id, statement.installation_id), []).append(statement.period)

    awaiting = set()
    for candidate in candidates:
        customer_id, installation_id, year = candidate
        if customer_id is None or installation_id is None or year is None:
            continue
        periods = settled.get((customer_id, installation_id), ())
        for obligation in payers[installation_id].during(books.tariff.year(year)):
            is_due = obligation.customer_id == customer_id and (obligation.final or candidate in reopened)
            if is_due and not any(period.overlap(obligation.period) for period in periods):
                awaiting.add(customer_id)
    return awaiting


def _billed_where_they_leave(books: Books, customer_ids: Collection[int]) -> set[tuple[int, int, int]]:
    """The customer, installation and year of the a conto bills at addresses where the customer does not stay."""
    staying = supplied_after(books, customer_ids, _FOR_GOOD)
    query = select(Instalment.customer_id, Instalment.installation_id, Instalment.year).distinct()
    billed = books.session.exec(query.where(among(Instalment.customer_id, customer_ids)))
    return {
        (customer_id, installation_id, year)
        for customer_id, installation_id, year in billed
        if installation_id not in staying.get(customer_id, ())
    }
