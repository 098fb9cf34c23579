"""Importing a file of readings: a row for each reading, or a row for each meter with a column for each date."""

from collections.abc import Sequence
from datetime import date

from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.core.progress import counted
from fjvdesk.core.units import WATER
from fjvdesk.exchange.mapping import ImportField
from fjvdesk.exchange.source import Record, Source
from fjvdesk.exchange.spool import Spool, spooled
from fjvdesk.office.importing.readings.columns import ReadingColumns
from fjvdesk.office.importing.readings.fields import FIELDS, READING_UNITS, reading_unit
from fjvdesk.office.importing.readings.means import FileMeans, with_one_column_each
from fjvdesk.office.importing.readings.merge import Merger
from fjvdesk.office.importing.readings.meter_warnings import code_finding
from fjvdesk.office.importing.readings.rows import Entry, Meters, Placing, ReadingRows, placed_on
from fjvdesk.office.importing.readings.titles import TEMPERATURE_FIELDS, TitledRegister, column_fields
from fjvdesk.office.importing.work import unread
from fjvdesk.office.importing.work.job import ImportKind, Job
from fjvdesk.office.session.books import Books


def _fields(books: Books) -> Sequence[ImportField]:
    return [*FIELDS, *column_fields(unless="energy"), *TEMPERATURE_FIELDS]


def _has_date_columns(source: Source) -> bool:
    return not source.has("energy") and bool(source.keys_of(TitledRegister.ENERGY))


def _needs(books: Books, source: Source) -> list[str]:
    if _has_date_columns(source):
        return ["meter", source.keys_of(TitledRegister.ENERGY)[0]]
    if not source.has("energy") and any(meter.unit == WATER for meter in Meters(books).by_id.values()):
        return ["meter", "day", "volume"]
    return ["meter", "day", "energy"]


def _take(job: Job, source: Source) -> None:
    merger = Merger(job, job.report)
    means = FileMeans(job, source, has_date_columns=_has_date_columns(source))
    if _has_date_columns(source):
        for meter, entries in _column_entries(job, source).items():
            merger.merge(meter, entries)
            means.note(meter, entries)
    else:
        _merge_rows(job, source, merger, means)
    merger.finish()
    means.finish()


def _merge_rows(job: Job, source: Source, merger: Merger, means: FileMeans) -> None:
    spool: Spool[Entry]
    with spooled() as spool:
        rows = ReadingRows(job, source, spool)
        rows.read()
        merger.repeated = rows.repeated
        merger.has_targets = source.has("target_day")
        for meter_id in counted(spool.keys(), "Kontrollerer målere", job.books.progress):
            entries = spool.take(meter_id)
            merger.merge(rows.meters.by_id[meter_id], entries)
            means.note(rows.meters.by_id[meter_id], entries)
    for (meter_id, code), day in rows.codes.items():
        meter = rows.meters.by_id[meter_id]
        if finding := code_finding(meter, code, day):
            merger.findings.append((meter, finding))


def _column_entries(job: Job, source: Source) -> dict[Placing, list[Entry]]:
    """Each meter's entries, from a file with a column for each date."""
    columns = ReadingColumns(job.books, source)
    if not columns.occasions and columns.warnings:
        raise Refused(*columns.warnings)
    for warning in columns.warnings:
        job.report.warn(warning)
    for key in ("day", "volume", "e8", "e9"):
        if source.has(key):
            job.report.warn(f"Kolonnen »{source.title(key)}« bliver ikke brugt, da aflæsningerne står som kolonner.")
    meters = Meters(job.books)
    entries: dict[Placing, list[Entry]] = {}
    for record in source.records():
        try:
            for meter, entry in _row_entries(job, record, columns, meters):
                entries.setdefault(meter, []).append(entry)
        except Refused as refused:
            job.report.reject(record.row, refused)
    return entries


def _row_entries(job: Job, record: Record, columns: ReadingColumns, meters: Meters) -> list[tuple[Placing, Entry]]:
    placings = meters.placings_of(record)
    stated = record.text("unit")
    if stated and reading_unit(stated) not in READING_UNITS:
        raise record.refusal("unit", f"»{stated[:40]}« er ikke en energienhed. Skriv kWh, MWh eller GJ.")

    def meter_on(day: date) -> Placing:
        return placed_on(placings, day.isoformat())

    outcomes = list(columns.read(record, meter_on, reading_unit(stated), Period()))
    if faults := [outcome.fault for outcome in outcomes if outcome.fault and not outcome.is_empty]:
        raise Refused(*faults)
    for outcome in outcomes:
        if outcome.fault:
            job.report.lack(record.row, f"Måler {placings[0].number}: {outcome.fault}")
    return [(outcome.meter, outcome.entry) for outcome in outcomes if outcome.meter and outcome.entry]


READINGS = ImportKind(
    "readings", "Aflæsninger", _fields, _take, _needs, (unread.LITRES, unread.FACTOR), with_one_column_each
)
