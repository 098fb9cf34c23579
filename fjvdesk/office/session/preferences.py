"""Changing settings."""

from collections.abc import Mapping

from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Demo, Settings


def save_settings(books: Books, by_name: Mapping[str, Settings]) -> None:
    """Saves the settings that have changed, and logs each under the name that it is given by."""
    for name, settings in by_name.items():
        if settings.model_dump() != books.settings(type(settings)).model_dump():
            books.save(settings)
            books.log(f"Indstillinger ændret: {name}")


def set_demo_date(books: Books) -> None:
    """Lets a demo remember its work date. A real utility's file is left as it is."""
    if books.settings(Demo).work_date:
        books.save(Demo(work_date=books.today))
