"""Mean temperatures in a file of readings. They become the given temperatures of each payer's part of the year."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from itertools import pairwise
from typing import Final

from fjvdesk.billing.pricing.motivation import Temperatures
from fjvdesk.core import danish
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.mapping import Layout
from fjvdesk.exchange.questions import Question
from fjvdesk.exchange.source import Record, Source
from fjvdesk.exchange.table import TableFile
from fjvdesk.office.importing.readings.given import GivenMeans, checked_means, temperature
from fjvdesk.office.importing.readings.rows import DAY_AT, RANK_AT, ROW_AT, TARGET, VOLUME_AT, Entry, Placing
from fjvdesk.office.importing.readings.titles import MEAN_RETURN, MEAN_SUPPLY, says_mean
from fjvdesk.office.importing.work.job import Job
from fjvdesk.office.importing.work.pending import PendingChanges, load
from fjvdesk.store.bulk import grouped
from fjvdesk.store.raw import Raw
from fjvdesk.store.tables.register import Installation, Tenancy

QUESTION_KEY = "means"
_KEYS = (MEAN_SUPPLY, MEAN_RETURN)
_E9_AT: Final = 6  # in an `Entry`
_MARGIN = 400  # readings on file on either side of the file's: more than a year's


class Meaning(StrEnum):
    """What the temperatures beside a reading stand for."""

    YEAR = "year"
    INTERVAL = "interval"
    SKIP = "skip"


_CHOICES: dict[str, str] = {
    "": "Vælg …",
    Meaning.YEAR: "Gennemsnit siden varmeårets begyndelse eller indflytningen",
    Meaning.INTERVAL: "Gennemsnit siden forrige aflæsning",
    Meaning.SKIP: "Øjebliksværdier, som ikke skal med",
}


@dataclass(frozen=True)
class _Point:
    """A reading, in the file or on file."""

    day: date
    volume: int | None
    has_e9: bool
    row: int | None = None  # in the file


@dataclass(frozen=True)
class _Stretch:
    """One meter's readings within one payer's part of a heating year, up to the last that is in the file."""

    meter: Placing
    first_day: date  # of the payer's part
    start: _Point | None  # the reading before them
    points: Sequence[_Point]

    @property
    def has_e9(self) -> bool:
        return self.points[-1].has_e9 and (self.start is None or self.start.has_e9)


def with_one_column_each(table: TableFile, layout: Layout) -> Layout:
    """Of several columns with the same temperature, the one that is called a mean is read, or else none."""
    columns = dict(layout.columns)
    rivals = dict(layout.rivals)
    for key in _KEYS:
        if positions := rivals.pop(key, None):
            columns.pop(key, None)
            means = [position for position in positions if says_mean(layout.titles[position])]
            if len(means) == 1:
                columns[key] = means[0]
    return replace(layout, columns=columns, rivals=rivals)


class FileMeans:
    """Takes each meter's entries with `note`, and keeps the temperatures of their rows with `finish`."""

    def __init__(self, job: Job, source: Source, *, has_date_columns: bool) -> None:
        self.job = job
        self.source = source
        self.has_date_columns = has_date_columns
        self.titles = [source.title(key) for key in _KEYS if source.has(key) and source.is_filled(key)]
        self._stretches: list[_Stretch] = []

    def note(self, meter: Placing, entries: Sequence[Entry]) -> None:
        if not self.titles or self._is_passed_over(entries):
            return
        points = self._points(meter, entries)
        by_first_day = grouped(points, lambda point: self._first_day(meter.installation_id, point.day))
        mounted = date.fromisoformat(meter.first) if meter.first else None
        start = None
        for first_day, within in by_first_day.items():
            # A meter's first reading, from the day it was mounted or the part's first day, only begins the stretch.
            if start is None and within[0].day in (mounted, first_day):
                start = within.pop(0)
            last_in_file = max((point.day for point in within if point.row), default=date.min)
            covered = [point for point in within if point.day <= last_in_file]
            if covered and first_day <= last_in_file:
                self._stretches.append(_Stretch(meter, first_day, start, covered))
            start = within[-1] if within else start

    def _is_passed_over(self, entries: Sequence[Entry]) -> bool:
        """Whether the meter needs no closer look: the file has E9 throughout, or its temperatures are not wanted."""
        answers = self.source.answers
        if (answers.given.get(QUESTION_KEY) or answers.remembered.get(QUESTION_KEY)) == Meaning.SKIP:
            self._ask()
            return True
        return len(entries) > 1 and all(entry[_E9_AT] is not None for entry in entries)

    def _points(self, meter: Placing, entries: Sequence[Entry]) -> list[_Point]:
        """The meter's readings, oldest first. A row with a column for each date has its temperatures at the last."""
        sound = [entry for entry in entries if entry[RANK_AT] != TARGET]
        sound = sorted(entry for entry in sound if not self.job.report.is_rejected(entry[ROW_AT]))
        if not sound:
            return []
        points = {}
        on_file = Raw(self.job.books.session).readings(meter.id, sound[0][DAY_AT], sound[-1][DAY_AT], _MARGIN)
        for day, _, volume, _, e9, *_ in on_file:
            points[day] = _Point(date.fromisoformat(day), volume, e9 is not None)
        last_days = {entry[ROW_AT]: entry[DAY_AT] for entry in sound}
        for entry in reversed(sound):  # so that a day's best entry is the one that stays
            day = entry[DAY_AT]
            known = points.get(day, _Point(date.fromisoformat(day), None, False))
            points[day] = _Point(
                day=known.day,
                volume=known.volume if entry[VOLUME_AT] is None else entry[VOLUME_AT],
                has_e9=known.has_e9 or entry[_E9_AT] is not None,
                row=entry[ROW_AT] if last_days[entry[ROW_AT]] == day else None,
            )
        return [points[day] for day in sorted(points)]

    def _first_day(self, installation_id: int, day: date) -> date:
        """Where the statement that the day belongs to begins: at the year's start, or after the latest move."""
        tariff = self.job.books.tariff
        first_days = [tariff.year(tariff.year_of(day)).first, self._supplied_from[installation_id]]
        return max(first_days + [turn for turn in self._turns.get(installation_id, ()) if turn <= day])

    @cached_property
    def _supplied_from(self) -> dict[int, date]:
        return {installation.id: installation.first_day for installation in load(self.job.books, Installation)}

    @cached_property
    def _turns(self) -> dict[int, list[date]]:
        """By installation, the first days after someone has moved in or out."""
        turns: dict[int, list[date]] = {}
        for tenancy in load(self.job.books, Tenancy):
            days = turns.setdefault(tenancy.installation_id, [])
            days.append(tenancy.first_day)
            if tenancy.last_day:
                days.append(tenancy.last_day + DAY)
        return turns

    def finish(self) -> None:
        if not self.titles:
            return
        report = self.job.report
        titles = danish.listing([f"»{title}«" for title in self.titles])
        stretches = [stretch for stretch in self._stretches if not stretch.has_e9]
        meaning = self._meaning(stretches) if stretches else Meaning.SKIP
        if meaning is None:
            report.warn(f"{titles} er ikke læst. Svar på, hvad temperaturerne er gennemsnit for, hvis de skal med.")
        elif meaning is Meaning.SKIP:
            report.warn(f"{titles} bliver ikke brugt.")
        else:
            self._keep(stretches, meaning)

    def _meaning(self, stretches: Sequence[_Stretch]) -> Meaning | None:
        """It is evident for means that follow no other reading of the year. A bare »Retur« may be a moment's."""
        are_means = self.has_date_columns or all(map(says_mean, self.titles))
        if are_means and all(len(stretch.points) == 1 for stretch in stretches):
            return Meaning.YEAR
        return self._ask()

    def _ask(self) -> Meaning | None:
        titles = danish.listing([f"»{title}«" for title in self.titles])
        question = Question(QUESTION_KEY, "Temperaturer", f"Hvad står der i {titles}?", _CHOICES)
        answer = self.source.answers.offer(question)
        return Meaning(answer) if answer else None

    def _keep(self, stretches: Sequence[_Stretch], meaning: Meaning) -> None:
        report = self.job.report
        pending = PendingChanges(self.job)
        given = GivenMeans(pending)
        parts = grouped(stretches, lambda stretch: (stretch.meter.installation_id, stretch.first_day))
        for (installation_id, first_day), part in parts.items():
            latest = max(part, key=lambda stretch: stretch.points[-1].day)
            last = latest.points[-1]
            days = Period(first_day, last.day)
            try:
                means = checked_means(self._mean(part, MEAN_SUPPLY, meaning), self._mean(part, MEAN_RETURN, meaning))
                if means == Temperatures():
                    continue
                tell = report.change if given.on_file(installation_id, days) else report.add
                if phrase := given.keep(installation_id, days, means):
                    tell(last.row, f"Måler {latest.meter.number}: {phrase}")
            except Refused as refused:
                report.warn(f"Måler {latest.meter.number}: {refused} Temperaturerne er udeladt.", last.row)
        pending.store()

    def _mean(self, part: Sequence[_Stretch], key: str, meaning: Meaning) -> Decimal | None:
        """The mean of several meters or intervals is weighed by the water that went through in each."""
        means = []
        volumes = []
        for stretch in part:
            ends = stretch.points if meaning is Meaning.INTERVAL else stretch.points[-1:]
            for before, point in pairwise([stretch.start, *ends]):
                volume = _water(before, point)
                mean = self._temperature(point, key)
                if mean is not None or volume != 0:
                    means.append(mean)
                    volumes.append(volume)
        known = [mean for mean in means if mean is not None]
        if not known:
            return None
        if len(known) < len(means):
            raise Refused("Filen har kun temperaturer for en del af varmeåret.")
        if len(set(known)) == 1:
            return known[0]
        weights = [volume for volume in volumes if volume is not None]
        if len(weights) < len(volumes) or not sum(weights):
            raise Refused("Uden m³ ved hver aflæsning kan årets gennemsnit ikke beregnes.")
        return rounded(sum((mean * m3 for mean, m3 in zip(known, weights, strict=True)), Decimal(0)) / sum(weights))

    def _temperature(self, point: _Point | None, key: str) -> Decimal | None:
        if point is None or point.row is None:
            return None
        return temperature(Record(self.source, point.row, self._cells[point.row]), key)

    @cached_property
    def _cells(self) -> dict[int, list[str]]:
        """The rows that are needed, by number."""
        wanted: set[int | None] = set()
        for stretch in self._stretches:
            wanted.update(point.row for point in stretch.points)
        padding = [""] * len(self.source.layout.titles)
        return {number: cells + padding for number, cells in self.source.table.rows() if number in wanted}


def _water(before: _Point | None, after: _Point | None) -> int | None:
    if before is None or after is None or before.volume is None or after.volume is None:
        return None
    return after.volume - before.volume if after.volume >= before.volume else None
