"""Times a utility of 600 meters that are read every day, in its first year and in its tenth.

    python -m tests.benchmarks.years FOLDER [start search page import year_end] [--rounds N]

FOLDER keeps the two files between runs; making them takes three minutes.
"""

import argparse
import os
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from datetime import date, datetime, timedelta
from math import cos, tau
from pathlib import Path
from random import Random
from statistics import median

from fjvdesk.office.demo.rates import bill_year
from fjvdesk.office.importing.flow import ImportRequest, import_table
from fjvdesk.office.office import open_office
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Demo
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.store.copies import folder_of
from tests.benchmarks.figures import command, measured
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


def fresh_copy(folder, age):
    """The file as an office has it, with yesterday's backup beside it."""
    shutil.rmtree(folder / "scratch", ignore_errors=True)
    path = folder / "scratch" / "værk.fjv"
    folder_of(path).mkdir(parents=True)
    (folder_of(path) / f"værk {datetime.now() - timedelta(1):%Y-%m-%d %H.%M.%S} ved lukning.zip").touch()
    return Path(shutil.copy(folder / f"year{age}.fjv", path))


def seconds_of(job, folder, age):
    path = fresh_copy(folder, age)
    if job == "start":
        return measured(Path(__file__).with_name("yardsticks.py"), "window", path)[0]
    if job == "import":
        next_day = date(FIRST_YEAR + age, 1, 2)
        return command("import", path, "readings", folder / f"day{age}.csv", "--today", next_day)[0]
    if job == "year_end":
        return command("settle", path, "--year", FIRST_YEAR + age - 1, "--issue", "--pdf", path.parent / "pdf")[0]
    in_window = f"from tests.benchmarks.years import in_window; in_window({job!r}, {str(path)!r})"
    return float(subprocess.run([sys.executable, "-c", in_window], capture_output=True, check=True).stdout)


def in_window(job, path):
    """Prints the median seconds of a key in the search, or of showing a property with its first pane."""
    from PySide6.QtWidgets import QApplication

    from fjvdesk.cli import main
    from fjvdesk.office.session.todo import Place
    from fjvdesk.ui.shell.window import Window
    from fjvdesk.ui.turns import any_waiting

    def timed(action, argument):
        start = time.perf_counter()
        action(argument)
        QApplication.processEvents()
        while any_waiting():
            QApplication.processEvents()
        return time.perf_counter() - start

    def work(app):
        (window,) = (widget for widget in app.topLevelWidgets() if isinstance(widget, Window))
        calm = time.monotonic() + 8
        while time.monotonic() < calm:
            app.processEvents()
            time.sleep(0.01)
        if job == "search":
            keys = [text[:length] for text in ("kunde 3", "vej 4", "700001") for length in range(1, len(text) + 1)]
            times = [timed(window.workspace.search.setText, typed) for typed in keys]
        else:
            times = [timed(window.go, Place("register", installation)) for installation in range(1, METERS, 30)]
        print(median(times), flush=True)
        os._exit(0)

    QApplication.exec = work
    main([path])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("jobs", nargs="*", default=["start", "search", "page", "import", "year_end"])
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    os.environ["XDG_CONFIG_HOME"] = str(arguments.folder / "preferences")
    if not (arguments.folder / "year10.fjv").exists():
        make_files(arguments.folder)
    for job in arguments.jobs:
        rounds = [[seconds_of(job, arguments.folder, age) for age in (1, 10)] for _ in range(arguments.rounds)]
        first, tenth = map(median, zip(*rounds, strict=True))
        print(f"{job}: {first:.3f} s in the first year, {tenth:.3f} s in the tenth, {tenth / first:.2f} ×", flush=True)
