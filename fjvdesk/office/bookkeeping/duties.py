"""The reports that the authorities want after each year, with their deadlines and whether they have been sent."""

from datetime import date
from enum import StrEnum
from typing import ClassVar, NamedTuple

from pydantic import Field

from fjvdesk.core.periods import Period, add_months, month_end, year_name
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Settings


class DutyKind(StrEnum):
    BBR = "bbr"
    PRICE_REVIEW = "price_review"


_TASKS = {
    DutyKind.BBR: "Indberet forbruget for {year} til BBR",
    DutyKind.PRICE_REVIEW: "Send priseftervisningen for {year} til Forsyningstilsynet",
}


class Duty(NamedTuple):
    kind: DutyKind
    year: int
    text: str
    due: date
    done: date | None


class DutiesDone(Settings):
    key: ClassVar[str] = "duties_done"
    days: dict[str, date] = Field(default_factory=dict)  # by `_key`


def duties(books: Books, year: int) -> list[Duty]:
    """The year's duties by deadline. The heating year is taken to be the financial year."""
    period = books.tariff.year(year)
    done = books.settings(DutiesDone).days
    listed = []
    for kind, task in _TASKS.items():
        text = task.format(year=year_name(period))
        listed.append(Duty(kind, year, text, deadline(kind, period), done.get(_key(kind, year))))
    return sorted(listed, key=lambda duty: duty.due)


def deadline(kind: DutyKind, year: Period) -> date:
    """BBR gets the use within three months. The priseftervisning is due on the next 15 September.

    For a year that ends in June to November, the priseftervisning is due on the next 15 March.
    """
    last = year.last
    if kind == DutyKind.BBR:
        return month_end(add_months(last, 3))
    if 6 <= last.month <= 11:
        return date(last.year + 1, 3, 15)
    return date(last.year + 1 if last.month == 12 else last.year, 9, 15)


def tick(books: Books, duty: Duty, *, done: bool) -> None:
    """Marks the duty as done on the work date, or takes the mark away."""
    days = dict(books.settings(DutiesDone).days)
    if done:
        days[_key(duty.kind, duty.year)] = books.today
    else:
        days.pop(_key(duty.kind, duty.year), None)
    books.save(DutiesDone(days=days))
    books.log(f"{duty.text}: {'gjort' if done else 'ikke gjort alligevel'}")


def _key(kind: DutyKind, year: int) -> str:
    return f"{kind} {year}"
