"""This part's entries on Huskeliste."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, timedelta

from sqlmodel import col, func, select

from fjvdesk.billing.receivables.requests import RequestState, Way
from fjvdesk.core import bankdays, danish
from fjvdesk.office.ledger import accounts
from fjvdesk.office.ledger.bookkeeping import Bookkeeping
from fjvdesk.office.ledger.underway import COUNTED_ON, unanswered
from fjvdesk.office.payments import answers, bank, collecting, notices, payouts
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Place, Todo
from fjvdesk.office.supply import parties
from fjvdesk.store.tables.payments import Answer
from fjvdesk.store.tables.requests import StoredRequest

_AHEAD = timedelta(35)  # before a deadline
_URGENT_BANK_DAYS = 3
_ANSWER_BANK_DAYS = 2  # after the due date
_WORKED_OUT = 50  # so few bills may all have been met by credits


def todos(books: Books) -> Iterator[Todo]:
    yield from _deliveries(books)
    yield from _notices(books)
    settings = books.settings(Bookkeeping)
    if settings.collect_from_all and settings.agreement is None:
        text = (
            "Angiv under Bogføring, om aftalen med Betalingsservice er Total. Ellers får kunder uden aftale intet kort"
        )
        yield Todo(text, Place("", action="settings"), urgent=True)
    for due, count in Counter(_awaited(books)).items():
        if books.today >= (expected := bankdays.add_bank_days(due, _ANSWER_BANK_DAYS)):
            what = f"{danish.count(count, 'opkrævning', 'opkrævninger')} til {danish.day(due)}"
            yield Todo(f"Indlæs Betalingsservices svar på {what}", Place("", action="read_delivery"), expected)
    if count := books.session.exec(select(func.count()).where(col(Answer.waiting).in_(answers.REASONS))).one():
        text = f"{danish.count(count, 'post', 'poster')} fra Betalingsservice står på ventelisten"
        yield Todo(text, Place("payments", pane="betalingsservice"))
    if count := bank.waiting_count(books):
        text = f"{danish.count(count, 'indbetaling', 'indbetalinger')} fra banken skal godkendes"
        yield Todo(text, Place("payments", pane="bank"))
    if owed := [credit for credit in payouts.credits(books) if not credit.kept]:
        yield Todo(f"{payouts.summary(owed)} skal udbetales", Place("payments", pane="payouts"))


def _deliveries(books: Books) -> Iterator[Todo]:
    """For bills that have been issued. Issuing the rate in time has an entry of its own."""
    for due in collecting.due_dates(books):
        deadline = bankdays.delivery_deadline(due)
        if deadline - _AHEAD <= books.today and _has_unsent(books, due):
            text = f"Send opkrævningerne til {danish.day(due)} til Betalingsservice"
            urgent = books.today >= bankdays.add_bank_days(deadline, -_URGENT_BANK_DAYS)
            place = Place("payments", due.toordinal(), "betalingsservice")
            yield Todo(f"{text}. {collecting.deadline_text(books.today, due)}", place, deadline, urgent)


def _has_unsent(books: Books, due: date) -> bool:
    """Whether a 0601 for that date can still be made, and would hold anything."""
    if books.today > bankdays.late_delivery_deadline(due):
        return False
    requests = select(StoredRequest.customer_id).where(StoredRequest.due == due)
    promised = set(
        books.session.exec(requests.where(StoredRequest.state == RequestState.PROMISED, StoredRequest.way != Way.KEPT))
    )
    if len(promised) > _WORKED_OUT and not collecting.sent(books, due):
        return True
    with_slip = set(
        books.session.exec(requests.where(StoredRequest.state == RequestState.SENT, StoredRequest.way == Way.SLIP))
    )
    if with_slip and not books.settings(Bookkeeping).promises_slips:
        with_slip &= parties.with_mandate(books, due)
    return bool(promised or with_slip) and bool(collecting.plan(books, due).collected)


def _notices(books: Books) -> Iterator[Todo]:
    pending = notices.pending(books)
    place = Place("payments", pane="betalingsservice/notices")
    if missed := sum(notice.missed for notice in pending):
        who = danish.count(missed, "kunde", "kunder")
        yield Todo(f"{who} kom ikke med hos Betalingsservice som lovet. Send en betalingsbesked", place, urgent=True)
    if unasked := len(pending) - missed:
        who = danish.count(unasked, "kunde", "kunder")
        yield Todo(f"{who} skal betale eller have et beløb, som intet brev har nævnt. Send en betalingsbesked", place)


def _awaited(books: Books) -> list[date]:
    """The date of each unanswered collection. An old one no longer matters once its customer owes nothing."""
    ordered = unanswered(books)
    long_ago = books.today - COUNTED_ON
    balances = accounts.balances(books) if any(collection.due < long_ago for collection in ordered) else {}
    return [
        collection.due for collection in ordered if collection.due >= long_ago or balances.get(collection.customer_id)
    ]
