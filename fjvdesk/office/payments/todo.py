"""This part's entries on Huskeliste."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, timedelta

from sqlmodel import col, func, select

from fjvdesk.core import bankdays, danish
from fjvdesk.office import parties
from fjvdesk.office.books import Books
from fjvdesk.office.documents import uncredited
from fjvdesk.office.payments import answers, bank, collecting, payouts
from fjvdesk.office.payments.settings import Bookkeeping
from fjvdesk.office.payments.underway import COLLECTED_KINDS, unanswered
from fjvdesk.office.todo import Place, Todo
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.payments import Answer

_AHEAD = timedelta(35)  # before a deadline
_URGENT_BANK_DAYS = 3
_ANSWER_BANK_DAYS = 2  # after the due date
_WORKED_OUT = 50  # so few bills may all have been met by credits


def todos(books: Books) -> Iterator[Todo]:
    yield from _deliveries(books)
    for due, count in Counter(each.due for each in unanswered(books)).items():
        if books.today >= (expected := bankdays.add_bank_days(due, _ANSWER_BANK_DAYS)):
            what = f"{danish.count(count, 'opkrævning', 'opkrævninger')} til {danish.day(due)}"
            yield Todo(f"Indlæs Betalingsservices svar på {what}", Place("", action="read_delivery"), expected)
    if count := books.session.exec(select(func.count()).where(col(Answer.waiting).in_(answers.REASONS))).one():
        text = f"{danish.count(count, 'post', 'poster')} fra Betalingsservice står på ventelisten"
        yield Todo(text, Place("payments", pane="betalingsservice"))
    if count := bank.waiting_count(books):
        text = f"{danish.count(count, 'indbetaling', 'indbetalinger')} fra banken skal godkendes"
        yield Todo(text, Place("payments", pane="bank"))
    if owed := [each for each in payouts.credits(books) if not each.kept]:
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
    """Whether a bill to collect has been issued since the last delivery for that date."""
    after = max((each.last_document for each in collecting.sent(books, due)), default=0)
    query = select(StoredDocument.customer_id).where(
        StoredDocument.number > after,
        StoredDocument.due == due,
        col(StoredDocument.kind).in_(COLLECTED_KINDS),
        StoredDocument.net > 0,
        StoredDocument.day <= bankdays.late_delivery_deadline(due),
        uncredited(StoredDocument.number),
    )
    billed = set(books.session.exec(query))
    if billed and not books.settings(Bookkeeping).collect_from_all:
        billed &= parties.with_mandate(books, due)
    return bool(billed) and (len(billed) > _WORKED_OUT or bool(collecting.plan(books, due).collected))
