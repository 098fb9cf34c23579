"""Sets a file's readings against what is on file, and keeps one a day for each meter."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from sqlmodel import col, select

from fjvdesk.billing.metering.meters import REGISTERS
from fjvdesk.core import danish
from fjvdesk.office.importing.readings.falls import ON_FILE, falls
from fjvdesk.office.importing.readings.meter_warnings import DayNumbers, Finding, use_findings
from fjvdesk.office.importing.readings.rows import ESTIMATE, NEARER_MIDNIGHT, TARGET, Entry, Placing, shown_day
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
_COLUMNS = (*REGISTERS, "estimated", "import_id")


class Merger:
    def __init__(self, job: Job, report: ImportReport, new_areas: Mapping[int, Decimal] | None = None) -> None:
        """`new_areas` are those of installations that may not be stored yet."""
        self.job, self.report, self.session = job, report, job.books.session
        self.raw, self.numbers = Raw(self.session), DayNumbers()
        self.rollovers = grouped(self.session.exec(select(StoredRollover)), lambda row: row.meter_id)
        self.repeated: set[int] = set()  # meters with several rows a day
        self.has_targets = False
        self.findings: list[tuple[Placing, Finding]] = []
        self.loose: list[dict[str, Any]] = []
        self.estimates: list[tuple[int, Held]] = []
        self._new_areas = new_areas or {}

    def merge(self, meter: Placing, entries: list[Entry]) -> None:
        if not (entries := self._daily(meter, entries)):
            return
        held = {each[0]: each for each in self.raw.readings(meter.id, entries[0][0], entries[-1][0], _MARGIN)}
        edges = (entries[0], entries[-1]) if meter.id in self.repeated else ()
        if self.has_targets:
            entries = self._without_idle_targets(entries, held)
        series = entries
        if held:
            weighed = (
                self._against(meter, each, held[each[0]], edges) if each[0] in held else each for each in entries
            )
            entries = [each for each in weighed if each]
            days = {each[0] for each in entries}
            kept = [(day, 0, ON_FILE, *each[1:5]) for day, each in held.items() if not each[5] and day not in days]
            series = sorted([*entries, *kept])
        if entries and (fallen := falls(meter, series, self.rollovers.get(meter.id, ()))):
            for entry, message in fallen.items():
                self.report.reject(entry[2], message)
            entries, series = ([each for each in some if each not in fallen] for some in (entries, series))
        if entries:
            findings = use_findings(meter, series, self._areas.get(meter.installation_id, Decimal(0)), self.numbers)
            self.findings += [(meter, each) for each in findings]
            self._keep(meter, entries, held)

    def _daily(self, meter: Placing, entries: list[Entry]) -> list[Entry]:
        """For each day, the entry nearest its midnight."""
        entries.sort()
        if len({each[0] for each in entries}) == len(entries):
            return entries
        found = []
        for first, *others in grouped(entries, lambda each: each[0]).values():
            same = [each for each in others if each[1] == first[1] < TARGET]
            if any(first[1] < each[1] < TARGET for each in others):
                self.repeated.add(meter.id)
            # Only at midnight or with no time at all are two rows surely of one moment: 23:00 and 01:00 are as near.
            rivals = [each for each in same if each[3:] != first[3:]]
            if rivals and not (first[1] and meter.id in self.repeated):
                for each in (first, *same):
                    other = rivals[0] if each[3:] == first[3:] else first
                    self.report.reject(
                        each[2],
                        f"Måler {meter.number} har også en anden aflæsning for {shown_day(first[0])} "
                        f"i række {other[2]}. Slet den forkerte.",
                    )
            else:
                self.report.unchanged += len(same) - len(rivals)
                found.append(first)
                farther = [entry for entry in others if entry[1] != TARGET and entry[3:] != first[3:]]
                self.report.tally.pass_over_alike(NEARER_MIDNIGHT, len(farther))
        return found

    def _without_idle_targets(self, entries: list[Entry], held: dict[str, Held]) -> list[Entry]:
        """A month-end figure may be from either end of its day, so it serves only where no reading is near."""
        days = {self.numbers[each[0]] for each in entries if each[1] != TARGET} | {self.numbers[day] for day in held}
        return [
            each
            for each in entries
            if each[1] != TARGET or not any(self.numbers[each[0]] + step in days for step in (-1, 0, 1))
        ]

    def _against(self, meter: Placing, entry: Entry, held: Held, edges: tuple[Entry, ...]) -> Entry | None:
        """What should replace the day's reading on file, if anything."""
        day, off, row = entry[:3]
        if entry[3:] == held[1:5] and not held[5]:
            self.report.unchanged += 1
            return None
        pairs = list(zip(entry[3:], held[1:5], strict=True))
        differing = [at for at, (new, old) in enumerate(pairs) if None not in (new, old) and new != old]
        loose = self._loose.get((held[6], meter.id, day))
        if off != ESTIMATE and (held[5] or (differing and loose is not None and off < loose)):
            if (number := self._billed.get((meter.id, day))) is None:
                return entry
            self.report.reject(
                row,
                f"Dokument {number} bygger på den {'skønnede' if held[5] else 'hidtidige'} aflæsning af måler "
                f"{meter.number} den {shown_day(day)}. Ret den under Aflæsninger, og ret derefter opgørelsen.",
            )
        elif not differing and not held[5] and any(old is None and new is not None for new, old in pairs):
            volume, e8, e9 = (old if new is None else new for new, old in pairs[1:])
            return day, off, row, entry[3], volume, e8, e9
        elif not differing or off == ESTIMATE or (off and entry in edges) or (loose is not None and off > loose):
            self.report.unchanged += 1
        else:
            new, old = (danish.number(Exact.loaded(each or 0)) for each in pairs[differing[0]])
            self.report.reject(
                row,
                f"Måler {meter.number} har allerede en aflæsning for {shown_day(day)}, hvor "
                f"{list(REGISTERS.values())[differing[0]]} er {old} og ikke {new}. "
                "Slet rækken, eller ret aflæsningen under Aflæsninger.",
            )
        return None

    def _keep(self, meter: Placing, entries: list[Entry], held: dict[str, Held]) -> None:
        new = [each for each in entries if each[0] not in held] if held else entries
        replacing = [each for each in entries if each[0] in held] if held else []
        if new:
            span = " til ".join(map(shown_day, dict.fromkeys((new[0][0], new[-1][0]))))
            latest = f"{danish.number(Exact.loaded(new[-1][3]))} {meter.unit}"
            count = danish.count(len(new), "aflæsning", "aflæsninger")
            self.report.add(new[0][2], f"Måler {meter.number}: {count}, {span}, senest {latest}", len(new))
        for day, _, row, energy, *_ in replacing:
            before, after = (danish.number(Exact.loaded(each)) for each in (held[day][1], energy))
            was = f"{'skønnet ' * held[day][5]}{before} bliver til {after} {meter.unit}"
            what = "flere tællere udfyldes" if before == after and not held[day][5] else was
            self.report.change(row, f"Måler {meter.number} den {shown_day(day)}: {what}")
        if not self.job.storing:
            return
        mark, key = self.job.record.id, meter.id
        self.raw.add_readings([(key, d, e, v, e8, e9, int(off == ESTIMATE), mark) for d, off, _, e, v, e8, e9 in new])
        for entry in replacing:
            place, after_values = {"meter_id": key, "day": entry[0]}, _named((*entry[3:], 0, mark))
            self.raw.update("reading", place, after_values)
            self.job.note_changed("reading", place, _named(held[entry[0]][1:]), after_values)
        days = {each[0] for each in replacing}
        self.estimates += [(key, each) for day, each in held.items() if each[5] and day not in days]
        several = key in self.repeated
        self.loose += [
            {"import_id": mark, "meter_id": key, "day": date.fromisoformat(each[0]), "off": each[1]}
            for each in entries
            if each[1] and (each[1] == TARGET or (several and (each[1] >= _HOUR or each is entries[-1])))
        ]

    def finish(self) -> None:
        report = self.report
        if self.repeated:
            report.warn("Filen har flere rækker om dagen. For hver måler bruges den, der er nærmest midnat.")
        for _, finding in self.findings:
            report.warn(finding.text, finding.row)
        report.news = len(news := self._news())
        if self.job.storing:
            insert_many(self.session, MeterWarning, [{**each, "import_id": self.job.record.id} for each in news])
            insert_many(self.session, LooseReading, self.loose)
            self._drop_estimates()

    def _news(self) -> list[dict[str, Any]]:
        """What has been said before, or is still open from an earlier day, is not said again."""
        on_file = self.session.exec(select(MeterWarning)).all()
        said = {each.text for each in on_file}
        waiting = {(each.installation_id, each.text.partition(" den ")[0]) for each in on_file if not each.seen}
        return [
            {"installation_id": meter.installation_id, "day": date.fromisoformat(day), "kind": kind, "text": text}
            for meter, (day, kind, text, _) in self.findings
            if text not in said and (meter.installation_id, text.partition(" den ")[0]) not in waiting
        ]

    def _drop_estimates(self) -> None:
        if not self.estimates:
            return
        for text in drop_contradicted_estimates(self.job.books, {key for key, _ in self.estimates}):
            self.report.warn(text)
        for key, held in self.estimates:
            if self.raw.get("reading", place := {"meter_id": key, "day": held[0]}) is None:
                self.job.note_changed("reading", place, _named(held[1:]), {})

    @cached_property
    def _loose(self) -> dict[tuple[int | None, int, str], int]:
        return {(row.import_id, row.meter_id, str(row.day)): row.off for row in load(self.job.books, LooseReading)}

    @cached_property
    def _billed(self) -> dict[tuple[int, str], int]:
        query = select(col(BilledReading.meter_id), col(BilledReading.day), col(BilledReading.document))
        rows = self.session.exec(query.where(uncredited(BilledReading.document)))
        return {(key, str(day)): number for key, day, number in rows}

    @cached_property
    def _areas(self) -> dict[int, Decimal]:
        query = select(StoredPremises.installation_id, StoredPremises.facts).order_by(col(StoredPremises.first_day))
        return {key: premises_of(facts).bbr_area for key, facts in self.session.exec(query)} | dict(self._new_areas)


def _named(values: tuple[Any, ...]) -> dict[str, Any]:
    return dict(zip(_COLUMNS, values, strict=True))
