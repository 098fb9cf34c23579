"""Moves and meter changes that a list dates only in its remarks, as in »indflyttet 1/7-25«."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.questions import Question
from fjvdesk.office.importing.readings.titles import TitledRegister
from fjvdesk.office.importing.register.groups import tenant_of
from fjvdesk.office.importing.register.rows import MeterRow, RegisterRow
from fjvdesk.office.importing.register.work import Work

_ON_DAY = r"[ :,]*(?:(?:den|d|pr|per)\b\.? ?)?([0-9]{1,2}[-./][0-9]{1,2}[-./ ](?:[0-9]{2}){1,2})(?![0-9])"
_MOVED_IN = re.compile(rf"\b(?:(?:ind|til)fl(?:yttet|ytning|ytter|\.)|flyttet ind){_ON_DAY}", re.IGNORECASE)
_MOVED_OUT = re.compile(rf"\b(?:(?:fra|ud)fl(?:yttet|ytning|ytter|\.)|flyttet ud){_ON_DAY}", re.IGNORECASE)
_METER_CHANGED = re.compile(
    rf"\b(?:målerskifte?|måler(?:en)? (?:er )?(?:ud)?skiftet|ny måler(?: opsat)?|skiftet måler){_ON_DAY}", re.IGNORECASE
)


def with_told_days(work: Work, rows: Sequence[RegisterRow], *, is_new: bool) -> list[RegisterRow]:
    """One installation's rows with the days that their remarks give. A date in a column of its own goes first."""
    dated = list(rows)
    if not any(row.remark for row in rows):
        return dated
    tenants = {tenant_of(row) for row in rows} - {""}
    if len(tenants) > 1:
        dated = [_with_move(work, row) for row in dated]
    elif is_new:
        dated = _with_arrival(work, dated)
    return _with_meter_change(work, dated)


def _told(pattern: re.Pattern[str], row: RegisterRow) -> date | None:
    written = pattern.search(row.remark)
    if written is None:
        return None
    try:
        return danish.parse_day(written[1].replace(" ", "."))
    except Refused:
        return None


def _is_wanted(work: Work, row: RegisterRow) -> bool:
    question = Question(
        "remarks",
        "Datoer i bemærkninger",
        f"Række {row.record.row} har »{row.remark[:40]}«. Skal flytninger og målerskift læses af bemærkningerne?",
        {"use": "Ja, brug datoerne", "skip": "Nej, gem kun teksten"},
        suggestion="use",
    )
    return work.source.answers.offer(question) == "use"


def _tell(work: Work, row: RegisterRow, meaning: str) -> None:
    work.report.warn(f"Installation {row.installation}: Bemærkningen er læst som {meaning}.", row.record.row)


def _with_move(work: Work, row: RegisterRow) -> RegisterRow:
    since = None if row.since else _told(_MOVED_IN, row)
    moved_out = None if row.moved_out else _told(_MOVED_OUT, row)
    # An arrival after the departure is the successor's.
    is_own = not (since and moved_out and moved_out <= since)
    if not (since or moved_out) or not is_own or not _is_wanted(work, row):
        return row
    if since:
        _tell(work, row, f"indflytning {danish.day(since)}")
    if moved_out:
        _tell(work, row, f"fraflytning {danish.day(moved_out)}")
    return replace(row, since=row.since or since, moved_out=row.moved_out or moved_out, remark_is_read=True)


def _with_arrival(work: Work, rows: list[RegisterRow]) -> list[RegisterRow]:
    """The rows of a lone tenant, with an arrival that a remark dates within the list's time. A departure there may be
    someone else's, and is not read.
    """
    if any(row.since for row in rows):
        return rows
    for row in rows:
        since = _told(_MOVED_IN, row)
        read_days = work.readings.columns.days
        if since is None or (read_days and since > read_days.last):
            continue
        first_day = work.gaps.first_day()
        if first_day and since > first_day and _is_wanted(work, row):
            _tell(work, row, f"indflytning {danish.day(since)}. Dagene før afregnes ikke")
            return [replace(tenant_row, since=since, remark_is_read=True) for tenant_row in rows]
    return rows


def _with_meter_change(work: Work, rows: list[RegisterRow]) -> list[RegisterRow]:
    """The rows with a meter change dated, if they have two undated meters and the remarks give one day.

    The new meter is the one that starts lowest, or else the last.
    """
    first_rows: dict[MeterRow, RegisterRow] = {}
    for row in rows:
        for meter in row.meters or ():
            first_rows.setdefault(meter, row)
    days = {day: row for row in rows if (day := _told(_METER_CHANGED, row))}
    if len(first_rows) != 2 or len(days) != 1 or any(meter.mounted or meter.removed for meter in first_rows):
        return rows
    day, telling = days.popitem()
    old, new = first_rows
    if old.number == new.number or not _is_wanted(work, telling):
        return rows
    if _start(work, first_rows[old]) < _start(work, first_rows[new]):
        new, old = first_rows
    _tell(work, telling, f"målerskift fra {old.number} til {new.number} den {danish.day(day)}")
    changed = {old: old._replace(removed=day), new: new._replace(mounted=day)}
    dated = []
    for row in rows:
        meters = row.meters and [changed[meter] for meter in row.meters]
        dated.append(replace(row, meters=meters, remark_is_read=True))
    return dated


def _start(work: Work, row: RegisterRow) -> Decimal:
    """The row's first reading, for comparing only."""
    figures = work.readings.columns.figures(row.record, TitledRegister.ENERGY)
    return figures[0] if figures else Decimal(0)
