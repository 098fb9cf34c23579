"""Which way each unsent letter goes. This is the only place that decides it."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from sqlalchemy import ColumnElement
from sqlalchemy import select as select_columns
from sqlalchemy.orm import aliased
from sqlmodel import col, func, select

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.core import danish
from fjvdesk.core.mail_addresses import mail_addresses
from fjvdesk.letters.model.document import Document, thawed
from fjvdesk.office.einvoices import routing
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import among, plain_rows
from fjvdesk.store.tables.collected import CollectedPart
from fjvdesk.store.tables.dispatches import UNSENT, Dispatch, DispatchState, Way
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.register import Customer

_SHUTOFF = "Breve om lukning sendes altid på papir"
_TO_OTHER = "Brevet er ikke til kunden selv"

ONLY_ON_PAPER: dict[str, str] = {
    DocumentKind.ALTERNATIVES: _SHUTOFF,
    DocumentKind.SHUTOFF_NOTICE: _SHUTOFF,
    DocumentKind.SHUTOFF: _SHUTOFF,
    DocumentKind.OWNER_NOTICE: _SHUTOFF,
    DocumentKind.MUNICIPALITY_NOTICE: _SHUTOFF,
}
"""The kinds of letter that are never mailed, each with the reason."""

NOT_TO_THE_CUSTOMER: frozenset[str] = frozenset({DocumentKind.HEAT_COSTS})
"""The kinds that are filed under a customer but written to somebody else. They are mailed only to a typed address."""

WAY_WORDS = {Way.MAIL: "på mail", Way.EINVOICE: "som e-faktura", Way.PAPER: "til udskrift"}


@dataclass(frozen=True, slots=True)
class Outgoing:
    """A letter on its way out, with the way that it is to go or has gone."""

    id: int  # of its dispatch
    number: int | None
    kind: str
    title: str
    day: date
    customer_id: int | None
    name: str
    state: DispatchState
    way: Way
    chosen: bool  # the way is settled, and no longer follows the customer's details
    address: str  # of a mail
    note: str  # why it goes this way, or why it has not gone
    restored: bool
    credited_by: int | None  # of a collected bill: the first credit note for any of its parts
    at: datetime  # when it got its state

    @property
    def about_crediting(self) -> str:
        """That the letter has been credited, as a sentence without its full stop, or "" if it stands."""
        if self.credited_by is None:
            return ""
        what = "En af regningerne i brevet" if self.kind == DocumentKind.COLLECTED_BILL else "Dokumentet"
        return f"{what} er krediteret med nr. {self.credited_by}"


def unsent(books: Books, numbers: Collection[int] | None = None) -> list[Outgoing]:
    """The letters that have not gone, oldest first: all of them, or those among the documents `numbers`."""
    return _outgoing(books, among(Dispatch.state, UNSENT) & among(Dispatch.number, numbers))


def by_id(books: Books, dispatch_ids: Collection[int]) -> list[Outgoing]:
    return _outgoing(books, among(Dispatch.id, dispatch_ids))


def as_they_stand(books: Books, numbers: Collection[int]) -> list[Outgoing]:
    """One line for each of the documents: the sending that it waits for, or else its latest."""
    standing: dict[int | None, Outgoing] = {}
    for letter in _outgoing(books, among(Dispatch.number, numbers)):
        earlier = standing.get(letter.number)
        if earlier is None or earlier.state not in UNSENT:
            standing[letter.number] = letter
    return list(standing.values())


def latest_gone(books: Books, most: int) -> list[Outgoing]:
    """The latest sendings that have ended, well or not, with the newest first."""
    ended = select(Dispatch.id).where(~among(Dispatch.state, UNSENT))
    latest = ended.order_by(col(Dispatch.at).desc(), col(Dispatch.id).desc()).limit(most)
    letters = _outgoing(books, col(Dispatch.id).in_(latest))
    return sorted(letters, key=lambda letter: (letter.at, letter.id), reverse=True)


def _outgoing(books: Books, condition: ColumnElement[bool]) -> list[Outgoing]:
    rows = _rows(books, condition)
    refused = refused_addresses(books) if rows else set()
    as_einvoice = routing.einvoiced(books, [row.number for row in rows if row.number])
    letters = []
    for row in rows:
        paper = row if row.number else thawed(Document, row.letter)
        if row.way:
            route = _Route(Way(row.way), row.address)
        elif row.number in as_einvoice and paper.kind not in ONLY_ON_PAPER:
            route = _Route(Way.EINVOICE)
        else:
            route = _usual_route(paper.kind, row, refused)
        outgoing = Outgoing(
            id=row.id,
            number=row.number,
            kind=paper.kind,
            title=paper.title,
            day=paper.day,
            customer_id=row.customer_id,
            name=row.name or "",
            state=DispatchState(row.state),
            way=route.way,
            chosen=row.way is not None,
            address=route.address,
            note=row.note or route.reason,
            restored=row.restored,
            credited_by=row.credited_by,
            at=row.at,
        )
        letters.append(outgoing)
    return letters


def waiting(books: Books, way: Way, numbers: Collection[int] | None = None) -> list[Outgoing]:
    """The letters that are to go that way, and that nobody has sent off yet."""
    return going(unsent(books, numbers), way)


def going(letters: Iterable[Outgoing], way: Way) -> list[Outgoing]:
    """Those of the letters that wait to go that way."""
    return [letter for letter in letters if letter.way == way and letter.state == DispatchState.WAITING]


def summary(letters: Iterable[Outgoing]) -> str:
    """How the letters divide: "212 på mail, 3 som e-faktura, 85 til udskrift"."""
    counts = Counter(letter.way for letter in letters)
    return ", ".join(f"{danish.number(counts[way])} {words}" for way, words in WAY_WORDS.items() if counts[way])


def how_letters_go(books: Books, customer_id: int) -> str:
    """How the customer's ordinary letters go, as a sentence."""
    route = _usual_route(DocumentKind.STATEMENT, books.get(Customer, customer_id), refused_addresses(books))
    gets = "Får breve"
    if ean_numbers := routing.ean_numbers(books, customer_id):
        where = f"EAN {ean_numbers[0]}" if len(ean_numbers) == 1 else f"{len(ean_numbers)} EAN-numre"
        gets = f"Får e-fakturaer til {where} og andre breve"
    if route.way == Way.MAIL:
        return f"{gets} på mail til {route.address}."
    return f"{gets} på papir. {route.reason}." if route.reason else f"{gets} på papir."


def refused_addresses(books: Books) -> set[str]:
    """The addresses, in small letters, that have refused a mail and not taken one since."""
    ever_refused = select(Dispatch.customer_id).where(Dispatch.state == DispatchState.REFUSED)
    query = select(Dispatch.address, Dispatch.state).where(
        among(Dispatch.state, (DispatchState.REFUSED, DispatchState.SENT, DispatchState.SAVED)),
        col(Dispatch.customer_id).in_(ever_refused),
    )
    answers = books.session.exec(query.order_by(col(Dispatch.at), col(Dispatch.id)))
    latest = {address.casefold(): state for address, state in answers}
    return {address for address, state in latest.items() if state == DispatchState.REFUSED}


@dataclass(frozen=True, slots=True)
class _Route:
    way: Way
    address: str = ""
    reason: str = ""  # why a customer who wants mail gets paper


def _usual_route(kind: str, customer: Customer, refused: Collection[str]) -> _Route:
    """By mail to a customer who has chosen digital post and can be reached, and else on paper."""
    if not customer.electronic:
        return _Route(Way.PAPER)
    if kind in ONLY_ON_PAPER:
        return _Route(Way.PAPER, reason=ONLY_ON_PAPER[kind])
    if kind in NOT_TO_THE_CUSTOMER:
        return _Route(Way.PAPER, reason=_TO_OTHER)
    if not customer.email:
        return _Route(Way.PAPER, reason="Kunden har valgt digital post, men har ingen e-mailadresse")
    if not mail_addresses(customer.email):
        return _Route(Way.PAPER, reason=f"»{customer.email}« er ikke en e-mailadresse")
    if customer.email.casefold() in refused:
        return _Route(Way.PAPER, reason=f"Mail til {customer.email} er blevet afvist")
    return _Route(Way.MAIL, customer.email)


def _rows(books: Books, condition: ColumnElement[bool]) -> list[Any]:
    """The dispatches with what their ways depend on. An anonymised customer has nowhere to get letters."""
    credit_note = aliased(StoredDocument)
    parts_note = aliased(StoredDocument)
    for_a_part = select(func.min(parts_note.number)).where(
        parts_note.credits == CollectedPart.number, CollectedPart.cover == Dispatch.number
    )
    credited_by = func.coalesce(credit_note.number, for_a_part.correlate(Dispatch).scalar_subquery())
    of_document = (StoredDocument.kind, StoredDocument.title, StoredDocument.day)
    of_customer = (Customer.name, Customer.email, Customer.electronic)
    query = (
        select_columns(Dispatch, *map(col, (*of_document, *of_customer)), credited_by.label("credited_by"))
        .select_from(Dispatch)
        .outerjoin(StoredDocument, col(StoredDocument.number) == Dispatch.number)
        .outerjoin(credit_note, col(credit_note.credits) == Dispatch.number)
        .outerjoin(Customer, col(Customer.id) == Dispatch.customer_id)
        .where(condition, col(Customer.anonymised).is_(None))
        .order_by(col(Dispatch.id))
    )
    return list(plain_rows(books.session, query))
