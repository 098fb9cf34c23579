"""Remembering the statements that no longer fit the facts, so that they stay on Huskeliste until they are mended."""

from collections.abc import Collection, Iterator, Sequence

from sqlmodel import col, delete, select

from fjvdesk.core import danish
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Place, Todo
from fjvdesk.office.yearend.difference import Correction
from fjvdesk.store.bulk import among, insert_many
from fjvdesk.store.credited import uncredited
from fjvdesk.store.tables.crediting import OutdatedStatement
from fjvdesk.store.tables.documents import StoredDocument

_MOST_NAMED = 3


def is_news(books: Books, installation_ids: Collection[int] | None, corrections: Sequence[Correction]) -> bool:
    """Whether `remember` would change anything."""
    return _remembered(books, installation_ids) != _blocked_by_number(corrections)


def remember(books: Books, installation_ids: Collection[int] | None, corrections: Sequence[Correction]) -> None:
    """Replaces what is known of these installations. `corrections` is all that a comparison of them found."""
    compared = select(StoredDocument.number).where(among(StoredDocument.installation_id, installation_ids))
    books.session.exec(delete(OutdatedStatement).where(col(OutdatedStatement.document).in_(compared)))
    rows = [{"document": number, "blocked": blocked} for number, blocked in _blocked_by_number(corrections).items()]
    insert_many(books.session, OutdatedStatement, rows)


def todos(books: Books, told: Collection[int] = ()) -> Iterator[Todo]:
    """The entries for the remembered statements. `told` are those that another entry already asks to have corrected."""
    remembered = _remembered(books, None)
    place = Place("", action="corrections")
    if numbers := [number for number, blocked in remembered.items() if blocked]:
        yield Todo(f"{_named(numbers)} skal rettes, men kan ikke beregnes. Se, hvad der mangler", place, urgent=True)
    if numbers := [number for number, blocked in remembered.items() if not blocked and number not in told]:
        yield Todo(f"{_named(numbers)} passer ikke længere med oplysningerne og skal rettes", place)


def _remembered(books: Books, installation_ids: Collection[int] | None) -> dict[int, bool]:
    """By the number of each outdated statement that is not credited: whether its correction is blocked."""
    query = select(OutdatedStatement.document, OutdatedStatement.blocked).join(StoredDocument)
    query = query.where(among(StoredDocument.installation_id, installation_ids), uncredited(OutdatedStatement.document))
    return dict(books.session.exec(query.order_by(col(OutdatedStatement.document))).all())


def _blocked_by_number(corrections: Sequence[Correction]) -> dict[int, bool]:
    blocked: dict[int, bool] = {}
    for correction in corrections:
        blocked |= dict.fromkeys(correction.numbers, bool(correction.obstacle))
    return blocked


def _named(numbers: Sequence[int]) -> str:
    if len(numbers) > _MOST_NAMED:
        return f"{danish.number(len(numbers))} opgørelser"
    return f"Opgørelse nr. {danish.listing([str(number) for number in numbers])}"
