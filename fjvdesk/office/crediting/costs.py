"""The fees and interest that were charged because of bills that are now credited."""

from collections.abc import Collection
from dataclasses import dataclass, field

from sqlmodel import col, select

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.pricing.lines import Line
from fjvdesk.office.ledger import documents
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import among
from fjvdesk.store.credited import uncredited
from fjvdesk.store.tables.arrears import InterestDays
from fjvdesk.store.tables.crediting import RemindedClaim
from fjvdesk.store.tables.documents import Entry, StoredDocument

_VISITS = (DocumentKind.SHUTOFF, DocumentKind.REOPENING)


@dataclass
class Costs:
    whole: list[StoredDocument] = field(default_factory=list)  # letters that were about these bills alone
    interest: list[tuple[StoredDocument, list[Line]]] = field(default_factory=list)  # on letters that stand
    standing_fees: list[StoredDocument] = field(default_factory=list)  # for the office to decide on


def costs_of(books: Books, numbers: Collection[int], *, replaced: bool) -> Costs:
    """A letter falls with the last of the bills that it was about. Until then only their interest falls.

    The fee for a visit stands, since the visit was made. So does a plan whose bill is `replaced` by another.
    """
    entry_ids = set(books.session.exec(select(Entry.id).where(among(Entry.document, numbers))))
    about_these = select(RemindedClaim.document).where(among(RemindedClaim.entry_id, entry_ids))
    letters = select(StoredDocument).where(
        col(StoredDocument.number).in_(about_these), uncredited(StoredDocument.number), StoredDocument.net > 0
    )
    costs = Costs()
    for letter in books.session.exec(letters.order_by(col(StoredDocument.number))).all():
        if letter.number in numbers:
            continue
        goes_on = replaced and letter.kind == DocumentKind.PAYMENT_PLAN
        if letter.kind in _VISITS:
            costs.standing_fees.append(letter)
        elif not goes_on and _standing_claims(books, letter.number) <= entry_ids:
            costs.whole.append(letter)
        elif lines := _interest_on(books, letter.number, entry_ids):
            costs.interest.append((letter, lines))
    return costs


def _standing_claims(books: Books, letter: int) -> set[int]:
    query = select(Entry.id).join(RemindedClaim).where(RemindedClaim.document == letter, uncredited(Entry.document))
    return set(books.session.exec(query))


def _interest_on(books: Books, letter: int, entry_ids: Collection[int]) -> list[Line]:
    """The letter's lines of interest on those claims. Its days of interest were recorded in the lines' order."""
    charged = select(InterestDays.entry_id).where(InterestDays.document == letter).order_by(col(InterestDays.id))
    lines = [line for line in documents.load(books, letter).lines if line.group == "interest"]
    return [line for line, entry_id in zip(lines, books.session.exec(charged), strict=True) if entry_id in entry_ids]
