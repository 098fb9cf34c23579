"""Works through a year a few hundred installations at a time, so that memory stays flat."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date

from fjvdesk.core.progress import Progress
from fjvdesk.office.ledger.statements import YearStatements, calculate_year
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.supplied import supplied_after
from fjvdesk.store.bulk import grouped
from fjvdesk.store.tables.register import Customer

SIZE = 400


def id_chunks(
    books: Books, installation_ids: Collection[int] | None, label: str | None
) -> Iterator[tuple[list[int], Progress]]:
    """In address order, each with a progress that counts on from the chunks before, or is silent without a label."""
    ids = [site.id for site in sorted(parties.sites(books, installation_ids).values(), key=parties.in_address_order)]
    start = 0
    for chunk in _keeping_customers_together(books, ids):

        def progress(_label: str | None, done: int, _total: int, start: int = start) -> None:
            if label:
                books.progress(label, start + done, len(ids))

        yield chunk, progress
        start += len(chunk)


def _keeping_customers_together(books: Books, ids: Sequence[int]) -> list[list[int]]:
    """A customer's installations all go in the chunk of the first, so that their statements ask for one sum."""
    chunk_of = {installation_id: place // SIZE for place, installation_id in enumerate(ids)}
    if len(ids) > SIZE:
        for installations in supplied_after(books, None, date.min).values():
            own = [installation_id for installation_id in installations if installation_id in chunk_of]
            if len(own) > 1:
                chunk_of |= dict.fromkeys(own, min(chunk_of[installation_id] for installation_id in own))
    by_chunk = grouped(ids, chunk_of.__getitem__)
    return [by_chunk[number] for number in sorted(by_chunk)]


def calculated(
    books: Books, year: int, installation_ids: Collection[int] | None, label: str | None, days: Iterable[date]
) -> Iterator[YearStatements]:
    for ids, progress in id_chunks(books, installation_ids, label):
        found = calculate_year(books, year, ids, days=days, progress=progress)
        order = {key: place for place, key in enumerate(ids)}
        found.drafts.sort(key=lambda draft: order[draft.supply.site.id])
        yield found


def customers_of(books: Books, found: YearStatements) -> dict[int, Customer]:
    payers = [*(each.customer_id for each in found.drafts), *(each.obligation.customer_id for each in found.blocked)]
    return parties.customers(books, {each for each in payers if each is not None})
