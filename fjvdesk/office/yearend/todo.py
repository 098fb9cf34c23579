"""This part's entries on Huskeliste."""

from collections.abc import Iterator
from datetime import date

from sqlalchemy import ColumnElement
from sqlmodel import col, func, select

from fjvdesk.core import danish
from fjvdesk.core.periods import add_months, month_end, year_name
from fjvdesk.office.ledger.statements import standing_statements
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Place, Todo
from fjvdesk.office.yearend import outdated
from fjvdesk.office.yearend.declarations import declaration
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.register import Installation, Tenancy

_MONTHS_TO_SETTLE = 2
_YEARS_WATCHED = 5


def todos(books: Books) -> Iterator[Todo]:
    tariff = books.tariff
    latest = tariff.year_of(books.today) - 1
    for year in range(latest - _YEARS_WATCHED + 1, latest + 1):
        period = tariff.year(year)
        count = _unsettled(books, year) if tariff.touches(period) else 0
        if count:
            name = year_name(period)
            due = month_end(add_months(period.last, _MONTHS_TO_SETTLE))
            waiting = danish.count(count, "installation mangler", "installationer mangler")
            yield Todo(
                f"{waiting} opgørelse for {name}", Place("yearend", year, "steps"), due, urgent=due < books.today
            )
            if year == latest and declaration(books, year).lacking:
                text = f"Indtast brændselsmiks, CO2, rangering og afgifter for {name}"
                yield Todo(text, Place("", action="declaration"), due)
    outrun = _outrun(books)
    yield from outdated.todos(books, outrun)
    if outrun:
        stale = danish.count(len(outrun), "udstedt opgørelse passer", "udstedte opgørelser passer")
        yield Todo(f"{stale} ikke efter en flytning og skal rettes", Place("", action="corrections"), urgent=True)


def _unsettled(books: Books, year: int) -> int:
    """How many installations have their last supplied day in the year on no statement."""
    period = books.tariff.year(year)
    last = func.min(func.coalesce(Installation.last_day, period.last), period.last)
    settled = select(StoredDocument.number).where(
        StoredDocument.installation_id == Installation.id,
        col(StoredDocument.last_day) == last,
        *standing_statements(None, None),
    )
    supplied = Installation.first_day <= period.last, last >= period.first
    return books.session.exec(select(func.count()).select_from(Installation).where(*supplied, ~settled.exists())).one()


def _outrun(books: Books) -> set[int]:
    """The numbers of the statements that bill a tenant for days after they left."""
    same_installation = Tenancy.installation_id == StoredDocument.installation_id
    began = col(Tenancy.first_day) <= StoredDocument.last_day
    ends: ColumnElement[date] = func.coalesce(Tenancy.last_day, StoredDocument.last_day)
    left_early = select(Tenancy.id).where(
        same_installation,
        Tenancy.customer_id == StoredDocument.customer_id,
        began,
        ends < StoredDocument.last_day,
        ends >= StoredDocument.first_day,
    )
    successor = select(Tenancy.id).where(
        same_installation, Tenancy.customer_id != StoredDocument.customer_id, began, ends >= StoredDocument.last_day
    )
    query = select(StoredDocument.number).where(*standing_statements(None, None))
    return set(books.session.exec(query.where(left_early.exists(), successor.exists())))
