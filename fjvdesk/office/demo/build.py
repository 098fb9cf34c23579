"""Makes the demo: a town with a year of history, and a year that is billed a conto, read and ready to settle."""

from datetime import timedelta
from pathlib import Path
from random import Random

from fjvdesk.core.models import validated
from fjvdesk.core.progress import Progress, silent
from fjvdesk.office.books import Books
from fjvdesk.office.demo.register import fill_register
from fjvdesk.office.demo.town import Town, words
from fjvdesk.office.office import Office, create_file
from fjvdesk.office.settings import Demo, Utility
from fjvdesk.office.sheets import sheet_texts


def create_demo(path: Path, tariff: str, size: int = 400, seed: int = 1, progress: Progress = silent) -> None:
    def fill(office: Office) -> None:
        office.watched(progress).run(_fill, size, Random(seed))

    create_file(path, sheet_texts(tariff), validated(Utility, words()["utility"]), accept_assumed=True, fill=fill)


def _fill(books: Books, size: int, chance: Random) -> None:
    sheet = books.tariff.sheets[0]
    year = books.tariff.year_of(sheet.period.first)
    books.save(Demo(work_date=books.tariff.year(year).last + timedelta(days=15)))
    fill_register(books, Town(sheet, chance, size), year)
