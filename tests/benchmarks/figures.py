"""Measures the figures in docs/speed.md, on Linux. Run it on an idle machine.

    python -m tests.benchmarks.figures FOLDER [JOB …] [--yardstick SCRIPT …]

FOLDER keeps the demos between runs; making them takes longer than measuring.
"""

import argparse
import compileall
import os
import shutil
import subprocess
import sys
import threading
import time
from contextlib import suppress
from datetime import date, timedelta
from pathlib import Path
from statistics import median

import fjvdesk
from tests.support.payments import automatic, debits, delivery

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["QT_LOGGING_RULES"] = "*.warning=false"

JOBS = ["window", "stalls", "import", "settle", "scale", "delivery", "what_if"]


def resident_mb(pid):
    """Of a process and all its workers."""
    with suppress(OSError, IndexError):
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        children = [
            child for task in Path(f"/proc/{pid}/task").iterdir() for child in (task / "children").read_text().split()
        ]
        return pages * os.sysconf("SC_PAGE_SIZE") / 1e6 + sum(map(resident_mb, children))
    return 0


def measured(*words):
    """A whole Python process's seconds and peak megabytes."""
    peak, ended, start = [0], threading.Event(), time.perf_counter()
    with subprocess.Popen(
        [sys.executable, *map(str, words)], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
    ) as process:

        def watch():
            while not ended.wait(0.25):
                peak.append(resident_mb(process.pid))

        threading.Thread(target=watch).start()
        said = process.communicate()[1]
        ended.set()
    if process.returncode:
        sys.exit(f"{words} failed: {said.decode()}")
    return time.perf_counter() - start, max(peak)


def command(*words):
    return measured("-m", "fjvdesk", *words)


class Figures:
    def __init__(self, folder, yardsticks):
        self.folder, self.yardsticks = folder, yardsticks

    def scratch(self):
        shutil.rmtree(self.folder / "scratch", ignore_errors=True)
        (self.folder / "scratch").mkdir(parents=True)
        return self.folder / "scratch"

    def demo(self, size):
        """A fresh copy."""
        if not (path := self.folder / f"demo{size}.fjv").exists():
            command("demo", path, "--tariff", "hals", "--size", size)
        return Path(shutil.copy(path, self.scratch()))

    def against(self, seconds, job, *words):
        for script in self.yardsticks:
            least = measured(script, job, *words[:-1], self.scratch() / words[-1])[0]
            print(f"  {seconds / least:.2f} × {job} of {script.name} ({least:.1f} s)")

    def window(self):
        path = self.demo(5000)
        for script in self.yardsticks:
            pairs = [[measured(script, "window", *file)[0] for file in ([], [path])] for _ in range(9)]
            bare, ours = map(median, zip(*pairs, strict=True))
            print(f"window, 5,000: {ours:.2f} s, {ours / bare:.2f} × window of {script.name} ({bare:.2f} s)")
        times = search_times(path)
        print(f"search, each key: median {median(times):.0f} ms, slowest {max(times):.0f} ms")

    def stalls(self):
        bare = median(measured(self.yardsticks[0], "window")[0] for _ in range(5))
        tour = [sys.executable, "-m", "tests.benchmarks.stalls", self.demo(5000)]
        stalls = []
        for line in subprocess.run(tour, capture_output=True, text=True, check=True).stdout.splitlines():
            pane, occasion, *seconds = line.split()
            stalls.append((*map(float, seconds), f"{pane}, {occasion}"))
        stalls.sort(reverse=True)
        print(f"stalls, 5,000: the longest of {len(stalls)}, against a bare window's start of {bare:.2f} s")
        for stall, _, on_its_thread, _, name in stalls[:10]:
            print(f"  {name}: {stall:.2f} s, {stall / bare:.2f} × ({on_its_thread:.2f} s of the window's CPU time)")
        for *_, filled, name in stalls:
            if filled > 1:
                print(f"  {name}: calculates for {filled:.1f} s behind a progress bar")

    def import_(self):
        for days in (100, 1000):
            path, source = self.demo_register(), daily_readings(self.folder, days)
            seconds, peak = command("import", path, "readings", source, "--today", "2029-01-15")
            print(f"import, {5000 * days:,} readings: {seconds:.1f} s, {peak:.0f} MB")
            if days == 100:
                self.against(seconds, "import", source, "plain.db")

    def demo_register(self):
        path, source = self.scratch() / "empty.fjv", self.folder / "register.csv"
        rows = (f"{n};{n};Kunde {n};Vej {n};9999;By;130;0;{70_000_000 + n};kWh;01.01.2020" for n in range(1, 5001))
        titles = "Kundenr;Installationsnr;Navn;Adresse;Postnr;By;Boligareal;Erhvervsareal;Målernr;Enhed;Indflytning"
        source.write_text("\n".join([titles, *rows]), encoding="utf-8")
        command("new", path, "--tariff", "hals", "--accept-assumed")
        command("import", path, "register", source)
        return path

    def settled(self, size):
        path = self.demo(size)
        seconds, peak = command("settle", path, "--year", 2026, "--issue", "--pdf", path.parent / "pdf")
        print(f"settle, {size:,} with PDFs: {seconds:.1f} s, {peak:.0f} MB with its workers")
        return seconds

    def settle(self):
        seconds = self.settled(2000)
        for job in ("platypus", "canvas"):
            self.against(seconds, job, 2000, "")

    def scale(self):
        few = self.settled(2000)
        print(f"  {self.settled(20_000) / few:.1f} × the time for 2,000")

    def delivery(self):
        path, due = self.demo(5000), date(2027, 2, 5)
        settling = command("settle", path, "--year", 2026, "--issue")[0]
        command("bill", path, "--year", 2027, "--rate", 1, "--issue")
        writing = command("export", path, "betalingsservice", sent := path.with_name("0601.txt"), "--due", due)[0]
        paid = [automatic("0236", key, oere, reference, due=due) for key, oere, reference in debits(sent)]
        (answer := path.with_name("0602.txt")).write_bytes(delivery(paid))
        reading = command("import", path, "payments", answer, "--today", due + timedelta(5))[0]
        print(f"settle, 5,000 without PDFs: {settling:.1f} s")
        print(f"  {len(paid):,} collections written in {writing:.1f} s and read in {reading:.1f} s")

    def what_if(self):
        path = self.demo(5000)
        preview = command("settle", path, "--year", 2026)[0]
        seconds = command("simulate", path, "--year", 2026, "--tariff", "aulum")[0]
        print(f"what-if, 5,000: {seconds:.1f} s, {seconds / preview:.2f} × a preview of the year ({preview:.1f} s)")


def daily_readings(folder, days):
    if not (path := folder / f"readings{days}.csv").exists():
        with path.open("w", encoding="utf-8-sig") as file:
            file.write("Målernr;Dato;Energi;Enhed;Volumen;E8;E9\n")
            dates = [f"{date(2026, 1, 1) + timedelta(n):%d.%m.%Y}" for n in range(days)]
            for meter in range(1, 5001):
                for n, day in enumerate(dates, meter):
                    volume = f"{n * 125 // 100},{n * 125 % 100:02}"
                    file.write(f"{70_000_000 + meter};{day};{n * 50};kWh;{volume};{n * 85};{n * 42}\n")
    return path


def search_times(path):
    """Milliseconds from each key to the drawn list, the very first key included, in the program as it is started."""
    from PySide6.QtWidgets import QApplication

    from fjvdesk.cli import main
    from fjvdesk.ui.shell.window import Window

    times = []

    def type_searches(app):
        (window,) = (each for each in app.topLevelWidgets() if isinstance(each, Window))
        calm = time.monotonic() + 5
        while time.monotonic() < calm:
            app.processEvents()
            time.sleep(0.01)
        for text in ("hansen", "havnevej 12", "71004", "3417"):
            for typed in (text[:length] for length in range(1, len(text) + 1)):
                start = time.perf_counter()
                window.workspace.search.setText(typed)
                app.processEvents()
                times.append((time.perf_counter() - start) * 1000)
        window.show_welcome(back_up=False)

    QApplication.exec = type_searches
    main([str(path)])
    return times


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("jobs", nargs="*", default=JOBS)
    parser.add_argument("--yardstick", type=Path, nargs="*", default=[], help="other scripts like yardsticks.py")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    os.environ["XDG_CONFIG_HOME"] = str(arguments.folder / "preferences")
    compileall.compile_dir(Path(fjvdesk.__file__).parent, quiet=1)  # as an installation would be
    figures = Figures(arguments.folder, [Path(__file__).with_name("yardsticks.py"), *arguments.yardstick])
    for job in arguments.jobs:
        getattr(figures, "import_" if job == "import" else job)()
