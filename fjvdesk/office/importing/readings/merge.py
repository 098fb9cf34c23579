"""Sets a file's readings against what is on file, and keeps one a day for each meter.

The loops that every entry passes index it by number, for speed: 0 is its day, 1 its rank, 2 its row and 3: its
registers.
"""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any, Final

from sqlmodel import col, select

from fjvdesk.billing.aconto.billed_use import heat_unit
from fjvdesk.billing.metering.meters import REGISTERS
from fjvdesk.core import danish
from fjvdesk.office.importing.readings.falls import ON_FILE, falls
from fjvdesk.office.importing.readings.meter_warnings import DayNumbers, Finding, use_findings
from fjvdesk.office.importing.readings.rows import (
    DAY_AT,
    ENERGY_AT,
    ESTIMATE,
    NEARER_MIDNIGHT,
    RANK_AT,
    ROW_AT,
    TARGET,
    Entry,
    Placing,
    shown_day,
)
from fjvdesk.office.importing.work.job import ImportReport, Job
from fjvdesk.office.importing.work.pending import load
from fjvdesk.office.ledger.documents import uncredited
from fjvdesk.office.register.readings import drop_contradicted_estimates
from fjvdesk.office.supply.supplies import premises_of
from fjvdesk.store.bulk import grouped, insert_many
from fjvdesk.store.raw import Held, Raw
from fjvdesk.store.tables.base import Exact
from fjvdesk.store.tables.importing import LooseReading, MeterWarning
from fjvdesk.store.tables.metering import StoredRollover
from fjvdesk.store.tables.register import StoredPremises
from fjvdesk.store.tables.settlement import BilledReading

_MARGIN = 30  # readings on file on either side, to tell what is usual
_HOUR = 3600
# Positions in a `Held`, which is a reading on file.
_HELD_ENERGY: Final = 1
_HELD_ESTIMATED: Final = 5
_HELD_IMPORT: Final = 6
_COLUMNS = (*REGISTERS, "estimated", "import_id")


class Merger:
    """Takes one meter's entries at a time with `merge`, and the whole file's warnings with `finish`."""

    def __init__(self, job: Job, report: ImportReport, new_areas: Mapping[int, Decimal] | None = None) -> None:
        """`new_areas` are those of installations that may not be stored yet."""
        self.job = job
        self.report = report
        self.session = job.books.session
        self.raw = Raw(self.session)
        self.numbers = DayNumbers()
        self.rollovers = grouped(self.session.exec(select(StoredRollover)), lambda row: row.meter_id)
        self.repeated: set[int] = set()  # meters with several rows a day
        self.has_targets = False
        self.findings: list[tuple[Placing, Finding]] = []
        self.loose: list[dict[str, Any]] = []  # stored readings that a later file may have a better one for
        self.estimates: list[tuple[int, Held]] = []  # on file near the new readings, each with its meter's id
        self._sold_in = heat_unit(job.books.tariff, job.books.today)
        self._new_areas = new_areas or {}

    def merge(self, meter: Placing, entries: list[Entry]) -> None:
        """Keeps those of a meter's entries that are new and sound, and reports the rest."""
        entries = self._daily(meter, entries)
        if not entries:
            return
        first = entries[0]
        last = entries[-1]
        stored = self.raw.readings(meter.id, first[DAY_AT], last[DAY_AT], _MARGIN)
        on_file = {reading[0]: reading for reading in stored}  # by day
        # A file with several rows a day may hold only a part of its first and last day.
        edges = (first, last) if meter.id in self.repeated else ()
        if self.has_targets:
            entries = self._without_idle_targets(entries, on_file)
        series = entries
        if on_file:
            entries = self._new_or_better(meter, entries, on_file, edges)
            series = _among_those_on_file(entries, on_file)
        if entries and (fallen := falls(meter, series, self.rollovers.get(meter.id, ()))):
            for entry, message in fallen.items():
                self.report.reject(entry[ROW_AT], message)
            entries = [entry for entry in entries if entry not in fallen]
            series = [entry for entry in series if entry not in fallen]
        if entries:
            m2 = self._areas.get(meter.installation_id, Decimal(0))
            self.findings += [
                (meter, finding) for finding in use_findings(meter, series, m2, self.numbers, self._sold_in)
            ]
            self._keep(meter, entries, on_file)

    def _new_or_better(
        self, meter: Placing, entries: list[Entry], on_file: dict[str, Held], edges: tuple[Entry, ...]
    ) -> list[Entry]:
        kept = []
        for entry in entries:
            if entry[0] not in on_file:
                kept.append(entry)
            elif better := self._against(meter, entry, on_file[entry[0]], edges):
                kept.append(better)
        return kept

    def _daily(self, meter: Placing, entries: list[Entry]) -> list[Entry]:
        """For each day, the entry nearest its midnight. A day with two figures for the same moment is rejected."""
        entries.sort()
        if len({entry[0] for entry in entries}) == len(entries):
            return entries
        daily = []
        for nearest, *others in grouped(entries, lambda entry: entry[0]).values():
            rank = nearest[1]
            as_near = [other for other in others if other[1] == rank < TARGET]
            if any(rank < other[1] < TARGET for other in others):
                self.repeated.add(meter.id)
            # Only at midnight or with no time at all are two rows surely of one moment: 23:00 and 01:00 are as near.
            rivals = [other for other in as_near if other[3:] != nearest[3:]]
            if rivals and not (rank and meter.id in self.repeated):
                self._reject_rivals(meter, nearest, as_near, rivals[0])
            else:
                self.report.unchanged += len(as_near) - len(rivals)
                daily.append(nearest)
                farther = [other for other in others if other[1] != TARGET and other[3:] != nearest[3:]]
                self.report.tally.pass_over_alike(NEARER_MIDNIGHT, len(farther))
        return daily

    def _reject_rivals(self, meter: Placing, nearest: Entry, as_near: list[Entry], rival: Entry) -> None:
        for entry in (nearest, *as_near):
            other = rival if entry[ENERGY_AT:] == nearest[ENERGY_AT:] else nearest
            self.report.reject(
                entry[ROW_AT],
                f"Måler {meter.number} har også en anden aflæsning for {shown_day(nearest[DAY_AT])} "
                f"i række {other[ROW_AT]}. Slet den forkerte.",
            )

    def _without_idle_targets(self, entries: list[Entry], on_file: dict[str, Held]) -> list[Entry]:
        """Drops a month-end figure that has a reading within a day, since it may be from either end of its day."""
        read_days = {self.numbers[entry[0]] for entry in entries if entry[1] != TARGET}
        read_days |= {self.numbers[day] for day in on_file}

        def has_neighbour(day: str) -> bool:
            number = self.numbers[day]
            return not read_days.isdisjoint((number - 1, number, number + 1))

        return [entry for entry in entries if entry[1] != TARGET or not has_neighbour(entry[0])]

    def _against(self, meter: Placing, entry: Entry, stored: Held, edges: tuple[Entry, ...]) -> Entry | None:
        """What should replace the day's reading on file, if anything.

        A real reading replaces an estimate, and one nearer midnight replaces a loose one. An entry that agrees may
        fill in empty registers. Any other difference is rejected, unless the entry is plainly the poorer of the two.
        """
        if entry[3:] == stored[1:5] and not stored[5]:  # the same registers, and no estimate
            self.report.unchanged += 1
            return None
        day, rank, row = entry[:3]
        was_estimated = stored[_HELD_ESTIMATED]
        pairs = list(zip(entry[3:], stored[1:5], strict=True))
        differing = [position for position, (new, old) in enumerate(pairs) if None not in (new, old) and new != old]
        loose_rank = self._loose.get((stored[_HELD_IMPORT], meter.id, day))
        is_nearer = loose_rank is not None and rank < loose_rank
        is_farther = loose_rank is not None and rank > loose_rank
        if rank != ESTIMATE and (was_estimated or (differing and is_nearer)):
            number = self._billed.get((meter.id, day))
            if number is None:
                return entry
            self.report.reject(
                row,
                f"Dokument {number} bygger på den {'skønnede' if was_estimated else 'hidtidige'} aflæsning af måler "
                f"{meter.number} den {shown_day(day)}. Ret den under Aflæsninger, og ret derefter opgørelsen.",
            )
        elif not differing and not was_estimated and any(old is None and new is not None for new, old in pairs):
            volume, e8, e9 = (old if new is None else new for new, old in pairs[1:])
            return day, rank, row, entry[ENERGY_AT], volume, e8, e9
        elif not differing or rank == ESTIMATE or (rank and entry in edges) or is_farther:
            self.report.unchanged += 1
        else:
            register = list(REGISTERS.values())[differing[0]]
            new_text, old_text = (_shown(value or 0) for value in pairs[differing[0]])
            self.report.reject(
                row,
                f"Måler {meter.number} har allerede en aflæsning for {shown_day(day)}, hvor "
                f"{register} er {old_text} og ikke {new_text}. "
                "Slet rækken, eller ret aflæsningen under Aflæsninger.",
            )
        return None

    def _keep(self, meter: Placing, entries: list[Entry], on_file: dict[str, Held]) -> None:
        new = [entry for entry in entries if entry[0] not in on_file] if on_file else entries
        replacing = [entry for entry in entries if entry[0] in on_file] if on_file else []
        if new:
            self._report_new(meter, new)
        for entry in replacing:
            self._report_replaced(meter, entry, on_file[entry[DAY_AT]])
        if self.job.storing:
            self._store(meter.id, new, replacing, on_file)
            self._note_loose(meter.id, entries)

    def _report_new(self, meter: Placing, new: list[Entry]) -> None:
        first = new[0]
        last = new[-1]
        span = shown_day(first[DAY_AT])
        if last[DAY_AT] != first[DAY_AT]:
            span += f" til {shown_day(last[DAY_AT])}"
        latest = f"{_shown(last[ENERGY_AT])} {meter.unit}"
        count = danish.count(len(new), "aflæsning", "aflæsninger")
        self.report.add(first[ROW_AT], f"Måler {meter.number}: {count}, {span}, senest {latest}", len(new))

    def _report_replaced(self, meter: Placing, entry: Entry, stored: Held) -> None:
        before = _shown(stored[_HELD_ENERGY])
        after = _shown(entry[ENERGY_AT])
        if stored[_HELD_ESTIMATED]:
            change = f"skønnet {before} bliver til {after} {meter.unit}"
        elif before != after:
            change = f"{before} bliver til {after} {meter.unit}"
        else:
            change = "flere tællere udfyldes"
        self.report.change(entry[ROW_AT], f"Måler {meter.number} den {shown_day(entry[DAY_AT])}: {change}")

    def _store(self, meter_id: int, new: list[Entry], replacing: list[Entry], on_file: dict[str, Held]) -> None:
        import_id = self.job.record.id
        self.raw.add_readings(
            [
                (meter_id, day, energy, volume, e8, e9, int(rank == ESTIMATE), import_id)
                for day, rank, _, energy, volume, e8, e9 in new
            ]
        )
        for entry in replacing:
            key = {"meter_id": meter_id, "day": entry[DAY_AT]}
            after = _named((*entry[ENERGY_AT:], 0, import_id))
            self.raw.update("reading", key, after)
            self.job.note_changed("reading", key, _named(on_file[entry[DAY_AT]][1:]), after)
        replaced_days = {entry[DAY_AT] for entry in replacing}
        for day, stored in on_file.items():
            if stored[_HELD_ESTIMATED] and day not in replaced_days:
                self.estimates.append((meter_id, stored))

    def _note_loose(self, meter_id: int, entries: list[Entry]) -> None:
        """Notes the entries that a later file may have a better reading for.

        They are month-end figures and, for a meter with several rows a day, the last and those an hour from midnight.
        """
        import_id = self.job.record.id
        several_a_day = meter_id in self.repeated
        for entry in entries:
            if entry[1] and (entry[1] == TARGET or (several_a_day and (entry[1] >= _HOUR or entry is entries[-1]))):
                day = date.fromisoformat(entry[DAY_AT])
                self.loose.append({"import_id": import_id, "meter_id": meter_id, "day": day, "off": entry[RANK_AT]})

    def finish(self) -> None:
        report = self.report
        if self.repeated:
            report.warn("Filen har flere rækker om dagen. For hver måler bruges den, der er nærmest midnat.")
        for _, finding in self.findings:
            report.warn(finding.text, finding.row)
        news = self._news()
        report.news = len(news)
        if self.job.storing:
            insert_many(self.session, MeterWarning, [{**warning, "import_id": self.job.record.id} for warning in news])
            insert_many(self.session, LooseReading, self.loose)
            self._drop_estimates()

    def _news(self) -> list[dict[str, Any]]:
        """The warnings to store. One that has been given before, or is still open from an earlier day, is left out."""
        on_file = self.session.exec(select(MeterWarning)).all()
        given = {warning.text for warning in on_file}
        still_open = {(warning.installation_id, _undated(warning.text)) for warning in on_file if not warning.seen}
        news = []
        for meter, finding in self.findings:
            if finding.text in given or (meter.installation_id, _undated(finding.text)) in still_open:
                continue
            day = date.fromisoformat(finding.day)
            news.append(
                {"installation_id": meter.installation_id, "day": day, "kind": finding.kind, "text": finding.text}
            )
        return news

    def _drop_estimates(self) -> None:
        """Deletes the estimates that the new readings contradict, and records them so that they can be put back."""
        if not self.estimates:
            return
        meter_ids = {meter_id for meter_id, _ in self.estimates}
        for text in drop_contradicted_estimates(self.job.books, meter_ids):
            self.report.warn(text)
        for meter_id, estimate in self.estimates:
            key = {"meter_id": meter_id, "day": estimate[DAY_AT]}
            if self.raw.get("reading", key) is None:
                self.job.note_changed("reading", key, _named(estimate[1:]), {})

    @cached_property
    def _loose(self) -> dict[tuple[int | None, int, str], int]:
        """By import, meter and day: the rank of each loose reading on file."""
        return {(row.import_id, row.meter_id, str(row.day)): row.off for row in load(self.job.books, LooseReading)}

    @cached_property
    def _billed(self) -> dict[tuple[int, str], int]:
        """By meter and day: the number of the document that rests on the reading."""
        query = select(col(BilledReading.meter_id), col(BilledReading.day), col(BilledReading.document))
        rows = self.session.exec(query.where(uncredited(BilledReading.document)))
        return {(meter_id, str(day)): number for meter_id, day, number in rows}

    @cached_property
    def _areas(self) -> dict[int, Decimal]:
        query = select(StoredPremises.installation_id, StoredPremises.facts).order_by(col(StoredPremises.first_day))
        return {
            installation_id: premises_of(facts).bbr_area for installation_id, facts in self.session.exec(query)
        } | dict(self._new_areas)


def _among_those_on_file(entries: list[Entry], on_file: dict[str, Held]) -> list[Entry]:
    """The entries and the other days' real readings on file, as one series."""
    days = {entry[0] for entry in entries}
    standing = [(day, 0, ON_FILE, *stored[1:5]) for day, stored in on_file.items() if not stored[5] and day not in days]
    return sorted([*entries, *standing])


def _shown(millionths: int) -> str:
    return danish.number(Exact.loaded(millionths))


def _undated(warning: str) -> str:
    return warning.partition(" den ")[0]


def _named(values: tuple[Any, ...]) -> dict[str, Any]:
    return dict(zip(_COLUMNS, values, strict=True))
