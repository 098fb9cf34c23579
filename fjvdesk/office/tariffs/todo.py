"""What the sheets need: confirming, a successor, filing, and notice of a rise."""

from collections.abc import Iterator
from datetime import timedelta

from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, LATEST, add_months
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Place, Todo
from fjvdesk.office.tariffs import notices
from fjvdesk.office.tariffs.versions import assumed_values

# Three months' notice of a steep rise, and a month to decide on it.
_MONTHS_AHEAD = 4
_SOON = timedelta(days=31)


def todos(books: Books) -> Iterator[Todo]:
    yield from _assumed(books)
    yield from _endings(books)
    yield from _unfiled(books)
    yield from _rises(books)


def _assumed(books: Books) -> Iterator[Todo]:
    if values := assumed_values(books):
        blocking = not all(value.accepted for value in values)
        counted = danish.count(len({value.assumption.text for value in values}), "antaget værdi", "antagne værdier")
        what = "Ret eller godkend, før du udsteder" if blocking else "Ret eller bekræft"
        yield Todo(f"Takstbladet har {counted}. {what}", Place("tariffs", action="assumed"), urgent=blocking)


def _endings(books: Books) -> Iterator[Todo]:
    """A gap between two sheets, and a last sheet that has run out or soon will."""
    spans = [span for span, _ in books.tariff.spans]
    for row, span, following in zip(books.sheet_rows, spans, [*spans[1:], None], strict=True):
        place = Place("tariffs", row.id)
        if following and span.last + DAY < following.first:
            yield Todo(f"Intet takstblad gælder fra {danish.day(span.last + DAY)}. Luk hullet", place, span.last)
        elif not following and span.last < min(LATEST, add_months(books.today, _MONTHS_AHEAD)):
            ends = f"{'udløb' if span.last < books.today else 'udløber'} {danish.day(span.last)}"
            yield Todo(f"Takstbladet {ends}. Lav det næste", place, span.last, urgent=span.last < books.today + _SOON)


def _unfiled(books: Books) -> Iterator[Todo]:
    for row, (span, sheet) in zip(books.sheet_rows, books.tariff.spans, strict=True):
        if not sheet.filed and not sheet.example and span.last >= books.today:
            text = f"Takstbladet fra {danish.day(span.first)} står ikke som anmeldt til Forsyningstilsynet"
            coming = books.today <= span.first
            urgent = coming and span.first < books.today + _SOON
            yield Todo(text, Place("tariffs", row.id), span.first if coming else None, urgent)


def _rises(books: Books) -> Iterator[Todo]:
    horizon = add_months(books.today, _MONTHS_AHEAD)
    for day in notices.change_days(books):
        if books.today < day <= horizon and (deadline := notices.earliest_deadline(books, day)):
            text = f"Prisstigningen {danish.day(day)} er ikke varslet"
            yield Todo(text, Place("tariffs", action="price_notices"), deadline, urgent=deadline < books.today + _SOON)
