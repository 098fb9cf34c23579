"""Kom i gang: what the office has chosen about its first steps. The steps themselves are in `start_state`."""

from enum import StrEnum
from typing import ClassVar

from fjvdesk.office.session.books import Books
from fjvdesk.office.session.overview import installation_count
from fjvdesk.office.session.settings import Settings


class StepName(StrEnum):
    UTILITY = "utility"
    TARIFF = "tariff"
    CUSTOMERS = "customers"
    READINGS = "readings"
    TRIAL = "trial"
    BILLS = "bills"
    BACKUP = "backup"


class FirstSteps(Settings):
    key: ClassVar[str] = "first_steps"
    shown: bool | None = None  # None in a file that was not made in the window
    skipped: tuple[StepName, ...] = ()


def opens_on_them(books: Books) -> bool:
    """Whether the window opens on Kom i gang.

    A file that the window made does so until the steps are done. Any other file does so while it is empty.
    """
    shown = books.settings(FirstSteps).shown
    if shown is None:
        return installation_count(books) == 0
    return shown


def show_at_opening(books: Books, shown: bool) -> None:
    books.save(books.settings(FirstSteps).changed(shown=shown))


def skip(books: Books, step: StepName) -> None:
    chosen = books.settings(FirstSteps)
    books.save(chosen.changed(skipped=(*chosen.skipped, step)))
