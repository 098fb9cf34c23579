"""What adding and updating installations share during one pass over the register's file."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from decimal import Decimal

from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.source import Source, cell_text
from fjvdesk.office.importing.readings.columns import ReadingColumns
from fjvdesk.office.importing.register.carried import Carried
from fjvdesk.office.importing.register.einvoices import SiteEinvoices
from fjvdesk.office.importing.register.first_budgets import FirstBudgets
from fjvdesk.office.importing.register.gaps import Gaps
from fjvdesk.office.importing.register.groups import Turn, in_row
from fjvdesk.office.importing.register.owners import Owners
from fjvdesk.office.importing.register.people import People
from fjvdesk.office.importing.register.premises_columns import PremisesColumns
from fjvdesk.office.importing.register.readings import RegisterReadings
from fjvdesk.office.importing.register.remarks import Remarks
from fjvdesk.office.importing.register.rows import Details, RegisterRow, address_key
from fjvdesk.office.importing.register.state import RegisterState
from fjvdesk.office.importing.register.temperatures import RegisterTemperatures
from fjvdesk.office.importing.work.job import Job
from fjvdesk.office.importing.work.pending import PendingChanges


def spelt_out(source: Source, *keys: str) -> set[str]:
    """The numbers in those columns, as the file spells them."""
    numbers: set[str] = set()
    for key in keys:
        if source.has(key):
            numbers.update(cell_text(cell) for cell in source.column(key, whole=True))
    return numbers


@contextmanager
def blaming(row: RegisterRow) -> Iterator[None]:
    """Places a refusal in that one of an installation's rows."""
    try:
        yield
    except Refused as refused:
        raise Refused(*(replace(problem, row=problem.row or row.record.row) for problem in refused.problems)) from None


class Work:
    def __init__(self, job: Job, source: Source) -> None:
        self.books = job.books
        self.report = job.report
        self.source = source
        self.state = RegisterState(job.books)
        self.pending = PendingChanges(job)
        numbers = spelt_out(source, "number" if source.has("number") else "installation", "owner_number")
        self.people = People(self.state, self.pending, source.fields, numbers)
        self.owners = Owners(self.state, self.pending, self.people)
        self.einvoices = SiteEinvoices(self.state, self.pending, self.people)
        self.remarks = Remarks(self.state, self.pending)
        self.readings = RegisterReadings(job, ReadingColumns(job.books, source))
        self.temperatures = RegisterTemperatures(self.pending, self.readings.columns)
        self.carried = Carried(self.state, self.pending, source, self.readings.columns.days)
        self.budgets = FirstBudgets(job, source)
        self.gaps = Gaps(job.books, source, self.readings.columns)
        self.places = {address_key(place.address, place.postcode): place for place in self.state.properties.values()}
        self._columns = PremisesColumns(job.books.tariff)
        self.use_names = self._columns.use_names

    def premises(self, turns: list[Turn], before: Premises | None) -> Premises:
        """The premises as the installation's first row has them. The others may repeat it or leave it empty."""
        first, *others = sorted(_rows_of(turns), key=lambda row: row.record.row)
        with blaming(first):
            premises = self._columns.read(first.record, before)
        for row in others:
            with blaming(row):
                if self._columns.read(row.record, premises) != premises:
                    raise in_row(
                        row,
                        f"Række {first.record.row} er samme installation, "
                        "men har et andet areal eller andre oplysninger. Ret den ene.",
                    )
        return premises

    def earlier_use(self, turns: list[Turn], meter_unit: str, premises: Premises) -> dict[int, Details]:
        """The installation's use by year. The rows' different figures are added up, and one that is repeated counts
        once.
        """
        figures: dict[int, list[Details]] = {}
        for row in _rows_of(turns):
            unit = row.meters[0].unit if row.meters else ""
            with blaming(row):
                for year, use in self.carried.earlier_use(row.record, unit or meter_unit, premises.bbr_area).items():
                    if use not in figures.setdefault(year, []):
                        figures[year].append(use)
        return {year: _added(uses) for year, uses in figures.items()}

    def expected_use(self, turns: list[Turn], meter_unit: str, premises: Premises) -> dict[int, Decimal]:
        """The kWh that are expected, by year. The latest customer's row counts, and a 0 stands for no figure."""
        by_year = {}
        for row in _rows_of(turns):
            unit = row.meters[0].unit if row.meters else ""
            for key, year in self.budgets.years.items():
                with blaming(row):
                    kwh = self.carried.kwh_in(row.record, key, unit or meter_unit, premises.bbr_area)
                if kwh:
                    by_year[year] = kwh
        return by_year


def _rows_of(turns: list[Turn]) -> Iterator[RegisterRow]:
    for turn in turns:
        yield from turn.rows


def _added(uses: list[Details]) -> Details:
    """The sums of kWh and volume. A figure that a row lacks has no sum."""
    sums = {}
    for key in ("kwh", "volume"):
        if all(key in use for use in uses):
            sums[key] = sum(use[key] for use in uses)
    return sums
