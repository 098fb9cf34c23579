"""Which customers have died or gone bankrupt. `office.moves.estates` opens and closes an estate."""

from collections.abc import Collection, Iterator

from sqlmodel import select

from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Place, Todo
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.estates import StoredEstate
from fjvdesk.store.tables.holds import StoredHold
from fjvdesk.store.tables.register import Customer


def by_customer(books: Books, customer_ids: Collection[int] | None = None) -> dict[int, StoredEstate]:
    query = select(StoredEstate).where(among(StoredEstate.customer_id, customer_ids))
    return {estate.customer_id: estate for estate in books.session.exec(query)}


def behind(books: Books, customer_id: int) -> StoredEstate | None:
    """The estate that the customer is, or is the running account of."""
    is_theirs = (StoredEstate.customer_id == customer_id) | (StoredEstate.running_account == customer_id)
    return books.session.exec(select(StoredEstate).where(is_theirs)).first()


def is_open(books: Books, estate: StoredEstate) -> bool:
    hold = books.session.get(StoredHold, estate.hold)
    return hold is not None and hold.lifted is None


def todos(books: Books) -> Iterator[Todo]:
    for estate in by_customer(books).values():
        if estate.claim is None and is_open(books, estate):
            name = books.get(Customer, estate.customer_id).name
            place = Place("register", estate.customer_id, "customer/estate")
            yield Todo(f"{name}: Gør varmen op til skæringsdagen, og anmeld kravet.", place, estate.last_day)
