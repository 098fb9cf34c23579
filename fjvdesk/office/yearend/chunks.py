"""Works through a year a few hundred installations at a time, so that memory stays flat."""

from collections.abc import Collection, Iterable, Iterator
from datetime import date

from fjvdesk.core.progress import Progress
from fjvdesk.office.ledger.statements import YearStatements, calculate_year
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.supplied import keeping_customers_together
from fjvdesk.store.tables.register import Customer

SIZE = 400


def id_chunks(
    books: Books, installation_ids: Collection[int] | None, label: str | None
) -> Iterator[tuple[list[int], Progress]]:
    """The installations' ids in address order, a chunk at a time.

    Each chunk comes with a progress that counts on from the chunks before it. Without a label it is silent.
    """
    sites = sorted(parties.sites(books, installation_ids).values(), key=parties.in_address_order)
    ids = [site.id for site in sites]
    start = 0
    for chunk in keeping_customers_together(books, ids, SIZE):

        def progress(_label: str | None, done: int, _total: int, start: int = start) -> None:
            if label:
                books.progress(label, start + done, len(ids))

        yield chunk, progress
        start += len(chunk)


def calculated(
    books: Books, year: int, installation_ids: Collection[int] | None, label: str | None, days: Iterable[date]
) -> Iterator[YearStatements]:
    """The year's statements, calculated a chunk at a time. `days` are further days whose readings are wanted."""
    for ids, progress in id_chunks(books, installation_ids, label):
        statements = calculate_year(books, year, ids, days=days, progress=progress)
        order = {installation_id: position for position, installation_id in enumerate(ids)}
        statements.drafts.sort(key=lambda draft: order[draft.supply.site.id])
        yield statements


def customers_of(books: Books, statements: YearStatements) -> dict[int, Customer]:
    """By id: everyone who pays one of the drafts or the blocked statements."""
    customer_ids = {draft.customer_id for draft in statements.drafts}
    for blocked in statements.blocked:
        if blocked.obligation.customer_id is not None:
            customer_ids.add(blocked.obligation.customer_id)
    return parties.customers(books, customer_ids)
