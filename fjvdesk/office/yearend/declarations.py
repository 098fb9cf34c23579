"""Each year's fuel mix, greenhouse gases, ranking and taxes, as the utility has entered them."""

from typing import ClassVar

from pydantic import Field

from fjvdesk.core.periods import year_name
from fjvdesk.letters.heat.declaration import Declaration
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Settings


class Declarations(Settings):
    key: ClassVar[str] = "declarations"
    years: dict[int, Declaration] = Field(default_factory=dict)


def declaration(books: Books, year: int) -> Declaration:
    return books.settings(Declarations).years.get(year, Declaration())


def proposed_declaration(books: Books, year: int) -> tuple[int | None, Declaration]:
    """That year's, or else the latest before it as a start, with the year that it is from."""
    years = books.settings(Declarations).years
    latest = max((entered_year for entered_year in years if entered_year <= year), default=None)
    if latest is None:
        return None, Declaration()
    return latest, years[latest]


def save_declaration(books: Books, year: int, entered: Declaration) -> None:
    books.save(Declarations(years=books.settings(Declarations).years | {year: entered}))
    books.log(f"Brændselsmiks, CO2 og afgifter for {year_name(books.tariff.year(year))} gemt")
