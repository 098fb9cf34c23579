"""Telling customers of money that no letter has asked for, or whose promised date was missed."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from decimal import Decimal

from sqlmodel import col, select

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.billing.receivables.asking import Asks
from fjvdesk.billing.receivables.fates import Fate, FateKind
from fjvdesk.billing.receivables.requests import COLLECTING, RequestState, Way
from fjvdesk.core import bankdays, danish
from fjvdesk.core.money import total
from fjvdesk.core.problems import Refused
from fjvdesk.letters.bills.payment_notice import payment_notice
from fjvdesk.letters.model.document import Document
from fjvdesk.office.ledger import accounts, documents, estates, situations
from fjvdesk.office.ledger.bookkeeping import Bookkeeping
from fjvdesk.office.ledger.filing import Filing
from fjvdesk.office.payments.fate_texts import described
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.supplied import supplied_after
from fjvdesk.store.bulk import grouped
from fjvdesk.store.tables.documents import Entry
from fjvdesk.store.tables.register import Customer
from fjvdesk.store.tables.requests import StoredRequest


@dataclass(frozen=True)
class PendingNotice:
    customer: Customer
    fates: Sequence[Fate]

    @property
    def amount(self) -> Decimal:
        """Negative for a payout."""
        return total(-fate.amount if fate.kind is FateKind.PAYOUT else fate.amount for fate in self.fates)

    @property
    def missed(self) -> bool:
        return any(fate.kind is not FateKind.UNASKED and not fate.obstacle for fate in self.fates)

    @property
    def reason(self) -> str:
        return " ".join(map(described, self.fates))


def pending(books: Books, customer_ids: Collection[int] | None = None) -> list[PendingNotice]:
    """The customers who need a letter, by number."""
    all_fates = situations.fates(books, _candidates(books) if customer_ids is None else customer_ids)
    untold = {customer_id: fates.untold for customer_id, fates in all_fates.items() if fates.untold}
    notices = [PendingNotice(customer, untold[customer.id]) for customer in parties.customers(books, untold).values()]
    return sorted(notices, key=lambda notice: danish.sort_key(notice.customer.number))


def preview(books: Books, customer_ids: Collection[int], *, by_slip: bool = False) -> list[Document]:
    return documents.preview(books, _filings(books, customer_ids, by_slip))


def send(books: Books, customer_ids: Collection[int], *, by_slip: bool = False) -> list[Document]:
    """A missed draw goes with the customer's next collection, unless `by_slip`. All else gets a slip with a new date.

    Those of the customers who need no letter get none.
    """
    filings = _filings(books, customer_ids, by_slip)
    letters = documents.issue_all(books, filings)
    for filing, letter in zip(filings, letters, strict=True):
        books.log(f"{letter.title} udstedt som nr. {letter.number}", customer_id=filing.customer_id)
    return letters


def refuse_none(letters: Sequence[Document]) -> None:
    if not letters:
        raise Refused("Ingen af de valgte kunder mangler længere at få besked.")


def _filings(books: Books, customer_ids: Collection[int], by_slip: bool) -> list[Filing]:
    sender = parties.sender(books)
    homes = parties.home_sites(books, customer_ids)
    closed_estates = estates.by_customer(books, customer_ids)  # an open one gets no notice
    filings = []
    for notice in pending(books, customer_ids):
        site = homes.get(notice.customer.id)
        draft = payment_notice(notice.fates, books.today, after_estate=notice.customer.id in closed_estates)
        letter = parties.addressed(draft, sender, notice.customer, site)
        filings.append(Filing(letter, notice.customer.id, site.id if site else None, asks=Asks(by_slip=by_slip)))
    return filings


def _candidates(books: Books) -> set[int]:
    """All who may need a letter, found without working out any account.

    Money can only come to be unasked when something that had met it is taken back.
    """
    is_promise = StoredRequest.state == RequestState.PROMISED, StoredRequest.way != Way.KEPT
    promises = select(StoredRequest.customer_id).where(*is_promise)
    dates = books.session.exec(select(col(StoredRequest.due)).where(*is_promise).distinct())
    too_late = [due for due in dates if due and bankdays.late_delivery_deadline(due) < books.today]
    missed = set(books.session.exec(promises.where(col(StoredRequest.due).in_(too_late))))
    missed |= _left_without_slip(books)

    is_credit_note = (col(Entry.kind) == EntryKind.DOCUMENT) & col(Entry.settles).is_not(None)
    undoing = select(Entry.customer_id).where(
        col(Entry.kind).in_((EntryKind.REVERSAL, EntryKind.DEPOSIT_TRANSFER)) | is_credit_note
    )
    rejected = select(StoredRequest.customer_id).where(StoredRequest.state == RequestState.REJECTED)
    reopened = {*books.session.exec(undoing.distinct()), *books.session.exec(rejected)}
    released = _released(books)
    if not (missed or reopened or released):
        return set()
    balances = accounts.balances(books)
    candidates = {customer_id for customer_id in missed if balances.get(customer_id)}
    candidates.update(customer_id for customer_id in reopened if balances.get(customer_id, 0) > 0)
    candidates.update(customer_id for customer_id in released if balances.get(customer_id, 0) < 0)
    return candidates


def _left_without_slip(books: Books) -> set[int]:
    """Under a Basis agreement: those who wait for Betalingsservice to ask them, but have no mandate on the day."""
    if not books.settings(Bookkeeping).only_mandates:
        return set()
    query = select(col(StoredRequest.customer_id), col(StoredRequest.due), col(StoredRequest.way)).where(
        col(StoredRequest.way).in_(COLLECTING),
        col(StoredRequest.state).in_((RequestState.PROMISED, RequestState.SENT)),
    )
    customer_ids = set()
    for due, requests in grouped(books.session.exec(query), lambda request: request[1]).items():
        with_mandate = parties.with_mandate(books, due or books.today)
        for customer_id, _, way in requests:
            if way == Way.BETALINGSSERVICE_SLIP or customer_id not in with_mandate:
                customer_ids.add(customer_id)
    return customer_ids


def _released(books: Books) -> set[int]:
    """Those who were told that a credit is held, or that it is kept for bills that will no longer come."""
    query = select(StoredRequest.customer_id, StoredRequest.way, StoredRequest.installation_id)
    stays = StoredRequest.state == RequestState.PROMISED, col(StoredRequest.way).in_((Way.KEPT, Way.HELD))
    promises = books.session.exec(query.where(*stays)).all()
    if not promises:
        return set()
    supplied = supplied_after(books, {customer_id for customer_id, _, _ in promises}, books.today)
    released = set()
    for customer_id, way, installation_id in promises:
        installations = supplied.get(customer_id, ())
        if way == Way.HELD or not installations or (installation_id and installation_id not in installations):
            released.add(customer_id)
    return released
