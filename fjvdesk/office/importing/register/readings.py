"""The readings on the register's rows. One that cannot be right is left out and named, but its customer comes in."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import partial

from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.problems import Refused
from fjvdesk.office.importing.readings.columns import ReadingColumns
from fjvdesk.office.importing.readings.merge import Merger
from fjvdesk.office.importing.readings.rows import Entry, Placing, placed_on
from fjvdesk.office.importing.register.groups import Turn
from fjvdesk.office.importing.register.rows import RegisterRow
from fjvdesk.office.importing.work.job import ImportReport, Job
from fjvdesk.office.importing.work.pending import Fact

_ADVICE = re.compile(r"(?<=\.) (Ret tallet|Slet rækken).*")


class RegisterReadings:
    def __init__(self, job: Job, columns: ReadingColumns) -> None:
        self.job = job
        self.columns = columns
        self._entries: dict[Placing, list[Entry]] = {}
        self._areas: dict[int, Decimal] = {}
        self._sites: dict[int | None, tuple[int, str]] = {}  # by row: the installation's id, and its name in a message

    def collect(self, installation: Fact, street: str, m2: Decimal, meters: Sequence[Fact], turns: list[Turn]) -> None:
        """Reads the readings on an installation's rows, to be stored by `store`."""
        if not self.columns.occasions:
            return
        self._areas[installation.id] = m2
        placings = [_placing(meter) for meter in meters]
        rows = [(row, turn.days) for turn in turns for row in turn.rows]
        rows_by_meter = Counter(_meter_number(row) for row, _ in rows)
        for row, days in rows:
            self._sites[row.record.row] = installation.id, f"Installation {installation.number}, {street}"
            shared = rows_by_meter[_meter_number(row)] > 1
            if row.meters:
                meter = row.meters[0]
                up = Period.of(meter.mounted + DAY if meter.mounted else None, meter.removed)
                days = days.overlap(up) or days
                shared = shared or (len(rows) > 1 and up != Period())
            unit = row.meters[0].unit if row.meters else ""
            meter_on = partial(_meter_on, row, placings)
            for outcome in self.columns.read(row.record, meter_on, unit, days, shared=shared):
                if outcome.meter and outcome.entry:
                    self._entries.setdefault(outcome.meter, []).append(outcome.entry)
                elif outcome.fault and placings and not (outcome.is_empty and shared):
                    self._leave_out(row.record.row, outcome.fault, is_empty=outcome.is_empty)

    def store(self) -> None:
        """Checks and stores the collected readings. Call it after the register is stored, since a reading needs its
        meter.
        """
        if not self._entries:
            return
        report = self.job.report
        merged = ImportReport(report.file)
        merger = Merger(self.job, merged, self._areas)
        for meter, entries in self._entries.items():
            merger.merge(meter, entries)
        merger.finish()
        report.readings = merged.added + merged.changed
        report.news = merged.news
        report.warnings += merged.warnings
        report.changes += merged.changes
        for row, fault in merged.problems:
            # The advice is for a file of readings, and the row that is pointed to is mostly this one.
            cause = _ADVICE.sub("", fault).replace(f" (række {row})", "")
            self._leave_out(row, cause)
        report.gaps.sort(key=lambda note: note.row or 0)

    def _leave_out(self, row: int | None, fault: str, *, is_empty: bool = False) -> None:
        installation_id, name = self._sites[row]
        self.job.report.lack(row, f"{name}: {fault}" if is_empty else f"{name}: {fault} Aflæsningen er udeladt.")
        if not is_empty and self.job.storing and self.job.started:
            self.job.books.log(f"Aflæsning udeladt ved indlæsning: {fault}", installation_id=installation_id)


def _placing(meter: Fact) -> Placing:
    return Placing(
        id=meter.id,
        number=meter.number,
        unit=meter.unit,
        first=str(meter.mounted or ""),
        last=str(meter.removed or "9999"),
        installation_id=meter.installation_id,
    )


def _meter_number(row: RegisterRow) -> str:
    return row.meters[0].number.lstrip("0") if row.meters else ""


def _meter_on(row: RegisterRow, placings: list[Placing], day: date) -> Placing:
    """The row's own meter, or else the installation's only one."""
    number = _meter_number(row)
    if number:
        return placed_on([meter for meter in placings if meter.number.lstrip("0") == number], day.isoformat())
    up = [meter for meter in placings if meter.first <= day.isoformat() <= meter.last]
    if len(up) != 1:
        raise Refused("Rækken siger ikke, hvilken måler der er aflæst. Udfyld Målernr.")
    return up[0]
