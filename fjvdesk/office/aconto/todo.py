"""This part's entries on Huskeliste."""

from collections.abc import Iterator
from datetime import date, timedelta

from sqlmodel import select

from fjvdesk.billing.aconto.instalments import RateKind, kind_of, schedules
from fjvdesk.core import danish
from fjvdesk.core.bankdays import delivery_deadline
from fjvdesk.core.periods import DAY, year_name
from fjvdesk.office.aconto import stranded
from fjvdesk.office.aconto.runs import Run, runs
from fjvdesk.office.budget.settings import ActualDegreeDays
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Place, Todo
from fjvdesk.store.tables.register import Customer

_AHEAD = timedelta(21)  # before Betalingsservice's deadline
_URGENT = timedelta(5)
_LEFT_TO_THE_STATEMENT = timedelta(60)  # after this long, an unbilled rate is no longer mentioned


def todos(books: Books) -> Iterator[Todo]:
    today = books.today
    this_year = books.tariff.year_of(today)
    billings = books.session.exec(select(Customer.billing).distinct()).all()
    for year in (this_year - 1, this_year, this_year + 1):
        dates = schedules(books.tariff, year)
        kinds = {kind_of(billing, bool(dates[RateKind.RATE])) for billing in billings}
        if any(_is_time(due, today) for kind in kinds for due in dates[kind]):
            yield from (_to_bill(books, run) for run in runs(books, year) if run.waiting and is_due(run, today))
    yield from _stranded(books)
    if entered := books.settings(ActualDegreeDays).months:
        month = (today.replace(day=1) - DAY).replace(day=1)
        if month not in entered and today.day > 5:
            text = f"Indtast graddagene for {danish.MONTHS[month.month - 1]}"
            yield Todo(text, Place("", action="degree_days"))


def _stranded(books: Books) -> Iterator[Todo]:
    if charges := stranded.stranded_charges(books):
        count = danish.count(len(charges), "beløb venter", "beløb venter")
        yield Todo(f"{count} på en opgørelse, som kunden ikke får", Place("", action="waiting_charges"))
    if lapsed := stranded.a_conto_without_days(books):
        count = danish.count(len(lapsed), "acontobeløb", "acontobeløb")
        yield Todo(f"{count} kommer ikke på nogen opgørelse", Place("", action="lapsed_a_conto"))


def is_due(run: Run, today: date) -> bool:
    """Whether it is time to bill the run. A month's actual use can be billed only once the month is over."""
    return _is_time(run.day, today) and (run.kind != RateKind.USE or run.day < today)


def _is_time(due: date, today: date) -> bool:
    return today <= due + _LEFT_TO_THE_STATEMENT and delivery_deadline(due) - _AHEAD <= today


def _to_bill(books: Books, run: Run) -> Todo:
    name = f"{run.name} {year_name(books.tariff.year(run.year))}"
    text = f"{name} skal opkræves hos {danish.count(run.waiting, 'kunde', 'kunder')}"
    place = Place("yearend", run.year, "instalments")
    if run.kind == RateKind.USE:
        return Todo(text, place)
    if books.today > run.day:
        return Todo(f"{text}. Datoen er overskredet", place, run.day, urgent=True)
    if (deadline := run.deadline) is None:
        return Todo(text, place, run.day, urgent=books.today >= run.day - _URGENT)
    if books.today > deadline:
        return Todo(f"{text}. Betalingsservices frist er overskredet", place, run.day, urgent=True)
    return Todo(f"{text} inden Betalingsservices frist", place, deadline, urgent=books.today >= deadline - _URGENT)
