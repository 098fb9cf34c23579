"""What billing cannot know about a year, and the office therefore types: its production and its costs."""

from typing import ClassVar

from pydantic import Field

from fjvdesk.core.models import Model, Number, Quantity
from fjvdesk.core.periods import year_name
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Settings


class PlantYear(Model):
    """Amounts are without VAT. What has not been typed is None."""

    produced_mwh: Quantity | None = None  # sent into the network, whether made or bought
    costs: Quantity | None = None
    other_income: Quantity | None = None  # that is not billed here, such as electricity
    brought_forward: Number | None = None  # over-recovery from earlier years; under-recovery is negative


class Plant(Settings):
    key: ClassVar[str] = "plant"
    years: dict[str, PlantYear] = Field(default_factory=dict)


def plant_year(books: Books, year: int) -> PlantYear:
    return books.settings(Plant).years.get(str(year), PlantYear())


def save_plant_year(books: Books, year: int, typed: PlantYear) -> None:
    books.save(Plant(years={**books.settings(Plant).years, str(year): typed}))
    books.log(f"Produktion og omkostninger for {year_name(books.tariff.year(year))} er ændret")
