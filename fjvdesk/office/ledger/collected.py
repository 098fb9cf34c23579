"""Collected bills: a customer who has chosen it gets one letter for the rates or statements that are issued together.

Each installation's bill is still numbered and booked by itself. The collected bill, its cover, does the asking.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from sqlmodel import col, select

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.receivables.asking import Asks
from fjvdesk.core import danish
from fjvdesk.letters.bills.collected import Part, collected_bill, with_enclosures
from fjvdesk.letters.model.document import Document
from fjvdesk.office.ledger.filing import Filing
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.ean import own_addresses
from fjvdesk.store.bulk import among
from fjvdesk.store.credited import uncredited
from fjvdesk.store.tables.collected import CollectedPart
from fjvdesk.store.tables.register import Customer

_COLLECTABLE = ({DocumentKind.INSTALMENT}, {DocumentKind.STATEMENT})


class Batch:
    """Filings that are issued together, followed by a cover for each customer whose bills are collected."""

    def __init__(self, books: Books, filings: Sequence[Filing], first_number: int) -> None:
        self._numbered = dict(enumerate(filings, first_number))
        self._parts: dict[int, list[Part]] = {}  # by the cover's number
        for numbers in _to_collect(books, self._numbered):
            self._add_cover(books, numbers, first_number + len(self._numbered))
        self.filings = list(self._numbered.values())

    def enclosed(self, worded: Mapping[int, Document]) -> dict[int, Document]:
        """The worded letters by number, with each cover holding its parts and each part knowing its cover."""
        letters = dict(worded)
        for cover_number, parts in self._parts.items():
            finished = [part._replace(bill=worded[part.number]) for part in parts]
            cover = with_enclosures(worded[cover_number], finished)
            letters[cover_number] = cover
            for part in finished:
                letters[part.number] = replace(part.bill, cover=cover)
        return letters

    def _add_cover(self, books: Books, numbers: Sequence[int], cover_number: int) -> None:
        filings = [self._numbered[number] for number in numbers]
        sites = parties.sites(books, {filing.installation_id or 0 for filing in filings})
        parts = []
        for number, filing in zip(numbers, filings, strict=True):
            street = sites[filing.installation_id or 0].street
            parts.append(Part(number, street, filing.document, filing.asks.coming))
            self._numbered[number] = replace(filing, cover=cover_number)
        parts.sort(key=lambda part: danish.sort_key(part.street))
        first = filings[0]
        asks = Asks(collected=any(filing.asks.collected for filing in filings), rate_day=first.asks.rate_day)
        self._parts[cover_number] = parts
        self._numbered[cover_number] = Filing(collected_bill(parts), first.customer_id, year=first.year, asks=asks)


def standing_parts(books: Books, cover_number: int) -> list[int]:
    """The numbers of a collected bill's parts that have not been credited."""
    query = select(CollectedPart.number).where(CollectedPart.cover == cover_number, uncredited(CollectedPart.number))
    return list(books.session.exec(query.order_by(col(CollectedPart.number))))


def covers_of(books: Books, numbers: Collection[int]) -> dict[int, int]:
    """For those of the documents that are parts of a collected bill: its number."""
    query = select(CollectedPart.number, CollectedPart.cover).where(among(CollectedPart.number, numbers))
    return dict(books.session.exec(query).all())


def _to_collect(books: Books, filings: Mapping[int, Filing]) -> list[list[int]]:
    """For each customer who gets a collected bill: the numbers of its parts.

    An installation with its own EAN number or reference is billed by itself, since an e-invoice can quote only one.
    """
    by_customer: dict[int, list[int]] = {}
    for number, filing in filings.items():
        if filing.customer_id is not None:
            by_customer.setdefault(filing.customer_id, []).append(number)
    candidates = []
    for customer_id, numbers in by_customer.items():
        if len(numbers) > 1 and _go_together([filings[number] for number in numbers]):
            candidates.append(customer_id)
    if not candidates:
        return []
    chosen = select(Customer.id).where(among(Customer.id, candidates), col(Customer.collected_bill))
    apart = own_addresses(books, candidates)
    collected = []
    for customer_id in books.session.exec(chosen):
        parts = [
            number for number in by_customer[customer_id] if (filings[number].installation_id, customer_id) not in apart
        ]
        if len(parts) > 1:
            collected.append(parts)
    return sorted(collected)


def _go_together(filings: Sequence[Filing]) -> bool:
    """Whether they are all rates or all statements, and no later letter does the asking."""
    kinds = {filing.document.kind for filing in filings}
    return kinds in _COLLECTABLE and all(filing.installation_id and not filing.more for filing in filings)
