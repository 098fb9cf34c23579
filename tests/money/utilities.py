"""The five utilities that stories play in, and a data file that is cheap to start and to use."""

import atexit
import shutil
import tempfile
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import cache
from pathlib import Path

from sqlalchemy import StaticPool, create_engine

from fjvdesk.office.arrears.settings import ArrearsSettings
from fjvdesk.office.office import Office, create_file
from fjvdesk.office.session.sheets import sheet_texts
from fjvdesk.store.datafile import DataFile, connect
from tests.support.town import UTILITY

_YEARS_PRICED = 7


@dataclass(frozen=True)
class Utility:
    name: str
    first_year: int
    first_month: int = 1

    def first_day(self, year):
        return date(year, self.first_month, 1)

    def last_day(self, year):
        return self.first_day(year + 1) - timedelta(1)

    def year_of(self, day):
        return day.year if day.month >= self.first_month else day.year - 1

    @property
    def opens(self):
        """The day that the register is typed in: early enough to collect the first rate."""
        return self.first_day(self.first_year) - timedelta(45)

    @property
    def sheets(self):
        if self.name == "july":
            return [_with_july_year(sheet_texts("hals")[0])]
        text = sheet_texts(self.name)[0]
        if self.name in ("hals", "aalborg"):
            return [text]
        # These sheets end with their year, so they are repeated at the same prices.
        years = range(self.first_year, self.first_year + _YEARS_PRICED)
        return [text.replace(f"{self.first_year}-", f"{year}-") for year in years]


UTILITIES = {
    "hals": Utility("hals", 2026),
    "aulum": Utility("aulum", 2025),
    "kalundborg": Utility("kalundborg", 2024),
    "aalborg": Utility("aalborg", 2026),
    "july": Utility("july", 2026, first_month=7),
}


def _with_july_year(hals):
    """Hals's prices, with a year from 1 July and every credit carried to the next rates."""
    text = hals.replace("valid: {from: 2026-01-01}", "valid: {from: 2026-07-01}\nyear_starts: 7")
    text = text.replace("due: [02-05, 04-07, 07-06, 10-05]", "due: [08-05, 11-05, 02-05, 05-05]")
    return text.replace("large_credit: pay_out_by_mandate", "large_credit: carry")


@cache
def scratch_folder():
    folder = Path(tempfile.mkdtemp(prefix="fjvdesk-money-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


@cache
def _empty_file(utility):
    def enter_lending_rates(office):
        halves = [date(year, month, 1) for year in range(2027, 2035) for month in (1, 7)]
        rates = [{"first": first_day, "percent": Decimal(2)} for first_day in halves]
        office.run(lambda books: books.save(ArrearsSettings().with_rates(rates)))

    path = scratch_folder() / f"{utility.name}.fjv"
    create_file(path, utility.sheets, UTILITY, accept_assumed=True, fill=enter_lending_rates)
    return path


class KeptOpen(DataFile):
    """The process's one data file. It keeps its connection and its compiled SQL from one story to the next."""

    def __init__(self):
        # The office takes no backups of a file with this ending.
        super().__init__(scratch_folder() / "work" / "utility.part")
        self._engine = create_engine("sqlite://", creator=self._connect, poolclass=StaticPool)

    def _connect(self):
        connection = connect(self.path)
        connection.execute("PRAGMA synchronous = OFF")
        connection.execute("PRAGMA journal_mode = MEMORY")
        return connection

    def sql(self, query, *values):
        return self._engine.pool.connection.dbapi_connection.execute(query, values).fetchall()

    def transaction(self, *, write):
        self.sql("PRAGMA query_only = OFF")  # a reading transaction leaves it on
        return super().transaction(write=write)

    def let_go(self):
        self._engine.dispose()


_the_file = cache(KeptOpen)


def new_office(utility):
    """An empty office. It takes over the file of the one before it."""
    file = _the_file()
    file.let_go()
    shutil.rmtree(file.path.parent, ignore_errors=True)
    file.path.parent.mkdir()
    shutil.copyfile(_empty_file(utility), file.path)
    return Office(file, utility.opens)
