"""This part's entries on Huskeliste: newcomers without a welcome, and a month that the customers are not told of."""

from collections.abc import Iterator
from datetime import date

from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, month_end
from fjvdesk.letters.correspondence.month import month_name
from fjvdesk.office.correspondence import welcome
from fjvdesk.office.correspondence.monthly import NEAR, HeatingSeason, last_ended_month
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Place, Todo

# Installations that have their readings for the month and no letter. It only counts, so that Huskeliste stays quick.
_UNINFORMED = """
    SELECT count(DISTINCT i.id) FROM meter m JOIN installation i ON i.id = m.installation_id
    WHERE m.remote AND coalesce(m.removed, :last) >= :last
    AND :last BETWEEN i.first_day AND coalesce(i.last_day, :last)
    AND EXISTS (SELECT 1 FROM reading WHERE meter_id = m.id AND day BETWEEN :last AND :after AND NOT estimated)
    AND EXISTS (SELECT 1 FROM reading WHERE meter_id = m.id AND NOT estimated
        AND (day BETWEEN :before AND :eve OR day = m.mounted AND day > :eve))
    AND NOT EXISTS (SELECT 1 FROM estimate WHERE installation_id = i.id AND first_day <= :last AND last_day > :eve)
    AND (EXISTS (SELECT 1 FROM tenancy
            WHERE installation_id = i.id AND :last BETWEEN first_day AND coalesce(last_day, :last))
        OR EXISTS (SELECT 1 FROM ownership
            WHERE property_id = i.property_id AND :last BETWEEN first_day AND coalesce(last_day, :last)))
    AND NOT EXISTS (SELECT 1 FROM document
        WHERE installation_id = i.id AND kind = 'use_information' AND last_day = :last)
"""


def todos(books: Books) -> Iterator[Todo]:
    yield from _welcomes(books)
    yield from _monthly_information(books)


def _welcomes(books: Books) -> Iterator[Todo]:
    newcomers = welcome.awaiting(books)
    if not newcomers:
        return
    first = newcomers[0]
    who = str(first.addressee) if len(newcomers) == 1 else f"{danish.number(len(newcomers))} nye kunder"
    yield Todo(f"Send velkomstbrev med aftale til {who}.", Place("", action="newcomers"), first.first_day)


def _monthly_information(books: Books) -> Iterator[Todo]:
    season = books.settings(HeatingSeason)
    month = last_ended_month(books.today)
    if not season.remind or not season.holds(month):
        return
    if count := _uninformed(books, month):
        text = f"Send månedsbesked om forbruget i {month_name(month)} til {danish.count(count, 'kunde', 'kunder')}."
        yield Todo(text, Place("yearend", pane="inform"), month_end(books.today))


def _uninformed(books: Books, month: date) -> int:
    eve = month - DAY
    last = month_end(month)
    days = {"before": eve - NEAR, "eve": eve, "last": last, "after": last + NEAR}
    books.session.flush()
    counting = books.session.connection().exec_driver_sql(_UNINFORMED, {name: str(day) for name, day in days.items()})
    return int(counting.scalar_one())
