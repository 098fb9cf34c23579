"""Does the office's main jobs on a demo in a scratch folder, and says which of them failed."""

import importlib
import pkgutil
import platform
import ssl
import time
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from pathlib import Path
from tempfile import TemporaryDirectory

import keyring

import fjvdesk
from fjvdesk.core import danish, faultlog
from fjvdesk.core.files import refusal
from fjvdesk.core.problems import Refused, refuse_any
from fjvdesk.core.progress import Cancelled, Progress, silent
from fjvdesk.core.version import __version__
from fjvdesk.exchange.questions import FileAnswers
from fjvdesk.exchange.read_table import read_tables
from fjvdesk.exchange.write_table import write_table
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.demo.build import create_demo
from fjvdesk.office.ledger import documents
from fjvdesk.office.ledger.numbers import last_number
from fjvdesk.office.office import open_office
from fjvdesk.office.output.printing import FileWriter
from fjvdesk.office.safety import restore
from fjvdesk.office.safety.verify import verify
from fjvdesk.office.session import backups
from fjvdesk.office.session.books import Books
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.tariff.load import shipped_names

_INSTALLATIONS = 30
_LOADED_LATE = ("stdnum.dk.cvr", "stdnum.ean", "PIL.PngImagePlugin", "PIL.JpegImagePlugin")


class Verdict(StrEnum):
    PASSED = "I orden"
    FAILED = "Fejl"
    NOT_TRIED = "Ikke prøvet"


@dataclass(frozen=True)
class Outcome:
    step: str
    verdict: Verdict
    cause: str = ""


@dataclass(frozen=True)
class Report:
    outcomes: Sequence[Outcome]
    seconds: float

    @property
    def passed(self) -> bool:
        return all(outcome.verdict == Verdict.PASSED for outcome in self.outcomes)

    @property
    def summary(self) -> str:
        verdict = "Selvtesten er bestået" if self.passed else "Selvtesten fandt fejl"
        return f"{verdict}. Den tog {danish.count(round(self.seconds), 'sekund', 'sekunder')}."

    def __str__(self) -> str:
        lines = [f"fjvdesk {__version__}, Python {platform.python_version()}, {platform.system()} {platform.release()}"]
        for outcome in self.outcomes:
            lines.append(f"{outcome.verdict}: {outcome.step}. {outcome.cause}".strip())
        return "\n".join([*lines, self.summary])


class Bench:
    """What the steps work on, and what one leaves for the next."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.path = folder / "Værk på prøve.fjv"
        self.statements: Sequence[int] = ()
        self.letter = b""  # as PDF
        self.backup = Path()


@dataclass(frozen=True)
class Step:
    name: str
    take: Callable[[Bench], None]
    needs: Callable[[Bench], None] | None = None  # the earlier step that it builds on


def self_test(progress: Progress = silent, more: Sequence[Step] = ()) -> Report:
    """Takes every step whose ground holds. `more` are the steps that only the window can take."""
    start = time.monotonic()
    steps = [*_STEPS, *more]
    outcomes = []
    done: list[Callable[[Bench], None] | None] = [None]
    with TemporaryDirectory(prefix="fjvdesk-selvtest-", ignore_cleanup_errors=True) as folder:
        bench = Bench(Path(folder))
        for position, step in enumerate(steps):
            progress(step.name, position, len(steps))
            outcome = _tried(step, bench) if step.needs in done else Outcome(step.name, Verdict.NOT_TRIED)
            outcomes.append(outcome)
            if outcome.verdict == Verdict.PASSED:
                done.append(step.take)
    return Report(outcomes, time.monotonic() - start)


def _tried(step: Step, bench: Bench) -> Outcome:
    try:
        step.take(bench)
    except Cancelled:
        raise
    except Refused as refused:
        cause = str(refused)
    except OSError as error:
        cause = str(refusal(error, error.filename or ""))
    except Exception as error:
        faultlog.record(error)
        cause = f"{type(error).__name__}: {error}. Se {faultlog.log_path()}"  # a demo has no secrets
    else:
        return Outcome(step.name, Verdict.PASSED)
    return Outcome(step.name, Verdict.FAILED, cause)


def load_every_part(_: Bench) -> None:
    """Parts are loaded on first use, so a missing library would else show only when its button is pressed."""
    for module in pkgutil.walk_packages(fjvdesk.__path__, "fjvdesk."):
        if not module.name.endswith("__main__"):
            importlib.import_module(module.name)
    for name in _LOADED_LATE:
        importlib.import_module(name)
    ssl.create_default_context()


def make_demo(bench: Bench) -> None:
    create_demo(bench.path, shipped_names()[0], _INSTALLATIONS)


def settle(bench: Bench) -> None:
    def last_year(books: Books) -> Sequence[int]:
        return issue_statements(books, books.tariff.year_of(books.today) - 1).numbers

    with open_office(bench.path) as office:
        bench.statements = office.run(last_year)
        refuse_any(office.read(verify))
    if len(bench.statements) != _INSTALLATIONS:
        raise Refused(f"Der blev udstedt {len(bench.statements)} opgørelser i stedet for {_INSTALLATIONS}.")


def draw_letter(bench: Bench) -> None:
    with open_office(bench.path) as office:
        bench.letter = render(office.read(documents.load, bench.statements[0]))
    if not bench.letter.startswith(b"%PDF-"):
        raise Refused("Brevet blev ikke til en PDF.")


def write_with_workers(bench: Bench) -> None:
    folder = bench.folder / "Opgørelser"

    def write(books: Books) -> None:
        with closing(FileWriter(folder)) as writer:
            writer.start_workers()
            writer.write(documents.load_all(books, bench.statements), len(bench.statements))
            writer.finish(silent)

    with open_office(bench.path) as office:
        office.read(write)
    files = [path for path in folder.glob("*.pdf") if path.stat().st_size]
    if len(files) != len(bench.statements):
        raise Refused(f"Der blev skrevet {len(files)} filer i stedet for {len(bench.statements)}.")


def use_spreadsheet(bench: Bench) -> None:
    path = bench.folder / "Prøve.xlsx"
    write_table(path, ["Navn", "Beløb"], [["Søren Åby", Decimal("12.50")]])
    (table,) = read_tables(path, FileAnswers())
    if not any("Søren Åby" in cells for _, cells in table.rows()):
        raise Refused("Regnearket indeholdt ikke det, der blev skrevet.")


def find_keyring(_: Bench) -> None:
    """Windows always has a place for the mail's password. Other systems may rightly lack one."""
    if platform.system() == "Windows" and keyring.get_keyring().priority <= 0:
        raise Refused("Windows' legitimationsstyring blev ikke fundet, så der kan ikke sendes mail.")


def back_up(bench: Bench) -> None:
    with open_office(bench.path) as office:
        bench.backup = office.read(backups.back_up, "selvtest").path


def restore_backup(bench: Bench) -> None:
    with open_office(bench.path) as office:
        number = office.read(last_number)
    restored = bench.folder / "Gendannet.fjv"
    restore.restore(bench.backup, restored, number)
    with open_office(restored) as office:
        refuse_any(office.read(verify))
        if office.read(last_number) != number:
            raise Refused("Den gendannede fil har ikke alle dokumenterne.")


_STEPS = (
    Step("Indlæs alle programmets dele", load_every_part),
    Step("Opret en demo", make_demo),
    Step("Afregn året", settle, needs=make_demo),
    Step("Tegn et brev", draw_letter, needs=settle),
    Step("Skriv opgørelserne med flere processer", write_with_workers, needs=settle),
    Step("Skriv og læs et regneark", use_spreadsheet),
    Step("Se efter et sted til mailens adgangskode", find_keyring),
    Step("Tag en sikkerhedskopi", back_up, needs=make_demo),
    Step("Gendan kopien", restore_backup, needs=back_up),
)
