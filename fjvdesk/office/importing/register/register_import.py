"""Importing the register: the file's rows are gathered by installation, and each is added or brought up to date."""

from fjvdesk.core import danish
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.core.progress import counted
from fjvdesk.exchange.source import Record, Source, cell_text
from fjvdesk.office.importing.register.fields import register_fields
from fjvdesk.office.importing.register.gaps import needed_columns
from fjvdesk.office.importing.register.groups import repeated_row, turns_of
from fjvdesk.office.importing.register.known import KnownInstallations
from fjvdesk.office.importing.register.new import NewInstallations
from fjvdesk.office.importing.register.numbers import Numbers
from fjvdesk.office.importing.register.rows import RegisterRow, read_row
from fjvdesk.office.importing.register.told_days import with_told_days
from fjvdesk.office.importing.register.work import Work, spelt_out
from fjvdesk.office.importing.work import unread
from fjvdesk.office.importing.work.job import ImportKind, ImportReport, Job

MAX_ROWS = 200_000
_CONCERNS = (
    unread.AREA,
    unread.MONEY,
    unread.LEAVING,
    unread.ARRIVAL,
    unread.UNIT,
    unread.FACTOR,
    unread.METER,
    unread.READING,
)


def _take(job: Job, source: Source) -> None:
    if source.table.length > MAX_ROWS:
        message = f"Et register kan højst have {danish.number(MAX_ROWS)} rækker. Er det den rigtige fil?"
        raise Refused(Problem(message, source.table.name))
    importer = _Importer(job, source)
    for record in source.records():
        importer.gather(record)
    importer.take_installations()


REGISTER = ImportKind("register", "Register", register_fields, _take, needed_columns, _CONCERNS)


class _Importer:
    def __init__(self, job: Job, source: Source) -> None:
        self.work = Work(job, source)
        self.numbers = Numbers(self.work.state, self.work.people, spelt_out(source, "installation"))
        self.new = NewInstallations(self.work)
        self.known = KnownInstallations(self.work)
        self._rows: dict[str, list[RegisterRow]] = {}  # by installation number
        self._unread: dict[str, int] = {}  # rows that could not be read, by what ties them to others
        self._above: list[str] = []  # what ties the row above to others

    def gather(self, record: Record) -> None:
        ties = _ties(record) or self._above
        self._above = ties
        try:
            row = self.numbers.numbered(read_row(record))
        except Refused as refused:
            self.numbers.interrupt()
            self.work.report.reject(record.row, refused)
            if _ties(record) or "meter" in (problem.field for problem in refused.problems):
                self._unread |= dict.fromkeys(ties, record.row)
            return
        try:
            self._file(row)
        except Refused as refused:
            self.work.report.reject(record.row, refused)

    def _file(self, row: RegisterRow) -> None:
        if not row.installation:
            self.known.update_customer(row)
            return
        rows = self._rows.setdefault(row.installation, [])
        if same := repeated_row(row, rows):
            raise Refused(
                f"Installation {row.installation} står også i række {same.record.row}. Slet den ene, "
                "eller ret nummeret."
            )
        rows.append(row)

    def _unread_beside(self, rows: list[RegisterRow]) -> list[int]:
        """The numbers of the unreadable rows that belong with these."""
        numbers = []
        for row in rows:
            numbers += [self._unread[tie] for tie in _ties(row.record) if tie in self._unread]
        return numbers

    def take_installations(self) -> None:
        """Adds or updates each installation, and stores it all.

        An installation comes in whole or not at all, since a later file cannot add a meter or a former tenant.
        """
        work = self.work
        for number, rows in counted(list(self._rows.items()), "Kontrollerer installationer", work.books.progress):
            unread_rows = self._unread_beside(rows)
            if unread_rows:
                _hold_back(work.report, rows, unread_rows[0])
                continue
            try:
                installation = self.numbers.known(number)
                divided = [work.einvoices.divided(row, installation) for row in rows]
                turns = turns_of(with_told_days(work, divided, is_new=installation is None))
                if installation:
                    self.known.update(turns, installation)
                else:
                    self.new.add(turns)
            except Refused as refused:
                culprit = refused.problems[0].row or rows[0].record.row
                work.report.reject(culprit, refused)
                _hold_back(work.report, rows, culprit)
        for warning in work.readings.columns.warnings:
            work.report.warn(warning)
        work.pending.store()
        work.carried.post_openings()
        work.readings.store()
        work.budgets.store()


def _ties(record: Record) -> list[str]:
    """What a row has in common with the other rows of its installation, however wrong the rest of it is."""
    columns = record.source.layout.columns
    cells = {
        key: cell_text(record.cells[columns[key]])
        for key in ("installation", "street", "house", "floor", "door")
        if key in columns
    }
    if "installation" in cells:
        return [cells["installation"]] if cells["installation"] else []
    address = " ".join(cells.values()).strip().casefold()
    return [address] if address else []


def _hold_back(report: ImportReport, rows: list[RegisterRow], culprit: int) -> None:
    """Rejects an installation's other rows, with a pointer to the one that is wrong."""
    for row in rows:
        if row.record.row != culprit:
            report.reject(
                row.record.row, f"Rækken hører sammen med række {culprit} og venter på, at den bliver rettet."
            )
