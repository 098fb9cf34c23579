"""The standard houses that the office compares its prices by."""

from typing import ClassVar

from fjvdesk.billing.trials.standard_house import USUAL_HOUSES, House
from fjvdesk.core.problems import Refused
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Settings

MOST_HOUSES = 4


class StandardHouses(Settings):
    key: ClassVar[str] = "standard_houses"
    houses: tuple[House, ...] = USUAL_HOUSES


def standard_houses(books: Books) -> tuple[House, ...]:
    return books.settings(StandardHouses).houses


def set_standard_houses(books: Books, houses: tuple[House, ...]) -> None:
    if not 1 <= len(houses) <= MOST_HOUSES:
        raise Refused(f"Angiv fra 1 til {MOST_HOUSES} huse.", field="houses")
    books.save(StandardHouses(houses=houses))
