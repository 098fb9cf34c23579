"""A utility of 600 meters that are read every day, as its file is in the first year and in the tenth."""

import shutil
import sqlite3
from contextlib import closing
from datetime import date, timedelta
from math import cos, tau
from random import Random

from fjvdesk.office.demo.rates import bill_year
from fjvdesk.office.importing.flow import ImportRequest, import_table
from fjvdesk.office.office import open_office
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Demo
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.store.copies import folder_of
from tests.support.town import new_office

METERS = 600
FIRST_YEAR = 2026
TITLES = "Kundenr;Installationsnr;Navn;Adresse;Postnr;By;Boligareal;Erhvervsareal;Målernr;Enhed;Indflytning"


def make_files(folder):
    """Makes `year1.fjv` and `year10.fjv`, each with its last year read and ready to settle, and the next day's file."""
    path = folder / "growing.fjv"
    path.unlink(missing_ok=True)
    register = folder / "register600.csv"
    rows = [f"{n};{n};Kunde {n};Vej {n};9999;By;{90 + n % 80};0;{70_000_000 + n};kWh;01.01.2026" for n in numbers()]
    register.write_text("\n".join([TITLES, *rows]), encoding="utf-8")
    with new_office(path, "hals", date(FIRST_YEAR, 1, 1)) as office:
        office.run(import_table, ImportRequest(register, "register"))
    meters = Meters()
    for age in range(1, 11):
        year = FIRST_YEAR + age - 1
        meters.read_until(date(year, 12, 31), path)
        work_date = date(year + 1, 1, 15)
        with open_office(path, work_date) as office:
            office.run(bill_year, year)
            office.run(Books.save, Demo(work_date=work_date))
            if age in (1, 10):
                shutil.copy(path, folder / f"year{age}.fjv")
                meters.write_next_day(folder / f"day{age}.csv")
            if age < 10:
                issued = office.run(issue_statements, year)
                assert len(issued.numbers) == METERS
        shutil.rmtree(folder_of(path), ignore_errors=True)


def numbers():
    return range(1, METERS + 1)


class Meters:
    """Each meter's registers in kWh, litres, E8 and E9, as the days go by."""

    def __init__(self):
        self.day = date(FIRST_YEAR - 1, 12, 30)
        self.chance = Random(1)
        self.registers = {n: [0, 0, 0, 0] for n in numbers()}

    def read_until(self, last, path):
        """Stores a day at a time, so that the pages fill as a daily import fills them."""
        with closing(sqlite3.connect(path)) as connection, connection:
            connection.execute("PRAGMA cache_size = -200000")
            while self.day < last:
                self.day += timedelta(1)
                self._advance()
                rows = [
                    (n, self.day.isoformat(), kwh * 10**6, litres * 1000, e8 * 10**6, e9 * 10**6)
                    for n, (kwh, litres, e8, e9) in self.registers.items()
                ]
                connection.executemany("INSERT INTO reading VALUES (?, ?, ?, ?, ?, ?, 0, NULL)", rows)

    def write_next_day(self, target):
        lines = ["Målernr;Dato;Energi;Enhed;Volumen;E8;E9"]
        for n, (kwh, litres, e8, e9) in self.registers.items():
            volume = litres + 2000
            figures = f"{kwh + 80};kWh;{volume // 1000},{volume % 1000 // 10:02};{e8 + 136};{e9 + 66}"
            lines.append(f"{70_000_000 + n};{self.day + timedelta(1):%d.%m.%Y};{figures}")
        target.write_text("\n".join(lines), encoding="utf-8-sig")

    def _advance(self):
        season = 1 + 0.75 * cos(tau * self.day.timetuple().tm_yday / 365)
        for registers in self.registers.values():
            kwh = round(45 * season * self.chance.uniform(0.7, 1.3))
            litres = round(kwh * 2.46) * 10
            for position, rise in enumerate((kwh, litres, round(litres * 0.068), round(litres * 0.033))):
                registers[position] += rise
