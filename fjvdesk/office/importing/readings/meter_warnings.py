"""What imported readings tell of leaks, faults and unusual use. It stops no import, but goes on Huskeliste."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import groupby, pairwise
from typing import NamedTuple

from sqlmodel import col, select

from fjvdesk.billing.aconto.billed_use import reworded
from fjvdesk.core import danish
from fjvdesk.core.units import convert
from fjvdesk.office.importing.readings.falls import ON_FILE
from fjvdesk.office.importing.readings.rows import DAY_AT, ROW_AT, VOLUME_AT, Entry, Placing, shown_day
from fjvdesk.office.importing.readings.warning_kind import WarningKind
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.base import Exact
from fjvdesk.store.tables.importing import MeterWarning

_TIMES_THE_USUAL = 5
_UNNOTICED_KWH = 250  # a day: a house on a cold one
_MOST_KWH_PER_M2 = 3  # a day: about four times a poorly insulated house in hard frost
_STILL_DAYS = 14
_WINTER = ("11", "12", "01", "02", "03")
_FINE = ("", "0", "OK", "-", "NEJ", "NO", "NONE", "INGEN", "NORMAL", "AKTIV", "AFLÆST", "GODKENDT")
_BITS = {
    1: "strømmen har været væk",
    2: "lavt batteri",
    8 | 16 | 32 | 64: "en temperaturføler er uden for måleområdet",
    128: "ombyttede temperaturer",
    256: "luft i flowmåleren",
    512: "forkert flowretning",
}
_WORDS = {"LEAK": "læk", "LÆK": "læk", "BURST": "rørbrud", "WRONG_FLOW": "forkert flowretning", "BATT": "lavt batteri"}


class Finding(NamedTuple):
    day: str
    kind: WarningKind
    text: str
    row: int | None = None


def code_finding(meter: Placing, code: str, day: str) -> Finding | None:
    """What a meter's info code warns of, in words. A code that means all is well gives nothing."""
    if code.upper().strip("0") in _FINE:
        return None
    if code.isdecimal() and len(code) < 10:
        causes = [text for bits, text in _BITS.items() if int(code) & bits]
        meaning = f" På en Multical 403 eller 603 betyder det {danish.listing(causes)}." if causes else ""
    else:
        causes = [text for word, text in _WORDS.items() if word in code.upper()]
        meaning = f" Det betyder {danish.listing(causes)}." if causes else ""
    kind = WarningKind.LEAK if {"læk", "rørbrud"}.intersection(causes) else WarningKind.FAULT
    return Finding(day, kind, f"Måler {meter.number} melder »{code[:60]}« den {shown_day(day)}.{meaning}")


class DayNumbers(dict[str, int]):
    """ISO days as ordinals, each worked out once."""

    def __missing__(self, day: str) -> int:
        self[day] = date.fromisoformat(day).toordinal()
        return self[day]


def use_findings(
    meter: Placing, series: Sequence[Entry], m2: Decimal, numbers: DayNumbers, sold_in: str
) -> Iterator[Finding]:
    """Warnings of high use, a standstill and impossible temperatures: at most one of each, about the new entries."""
    per_kwh = Exact.stored(convert(Decimal(1), "kWh", meter.unit))
    # The rise in energy, divided by the days between two entries.
    daily_use = [(now[3] - before[3]) // (numbers[now[0]] - numbers[before[0]]) for before, now in pairwise(series)]
    ranked = sorted(daily_use)
    limit = _most_a_day(ranked, m2, per_kwh)
    if ranked and limit is not None and ranked[-1] > limit:
        high = [
            (use, position)
            for position, use in enumerate(daily_use, 1)
            if series[position][2] != ON_FILE and use > limit
        ]
        if high:
            use, position = max(high)
            amount = reworded(f"{danish.number(use // per_kwh)} kWh", sold_in)
            text = f"Måler {meter.number} viser et usædvanligt stort forbrug, {amount}"
            yield _about_use(series[position - 1], series[position], f"{text} om dagen")
    if ranked and ranked[0] <= 0 and (still := _standstill(series, numbers)):
        yield _about_use(*still, f"Måler {meter.number} har stået stille")
    complete_ends = [entry for entry in (series[0], series[-1]) if None not in entry]
    yield from _temperatures(meter, complete_ends)


def _most_a_day(ranked: list[int], m2: Decimal, per_kwh: int) -> int | None:
    """The daily use beyond which to warn: the lower of what the area allows and five times a usual high day.

    A house of 140 m² is allowed 420 kWh. If nine days in ten are under 60 kWh, the limit is 300 kWh.
    """
    limits = []
    if m2:
        limits.append(max(int(m2), 100) * _MOST_KWH_PER_M2 * per_kwh)
    if len(ranked) >= 10:
        usual_high = ranked[len(ranked) * 9 // 10 - 1]
        limits.append(max(usual_high * _TIMES_THE_USUAL, _UNNOTICED_KWH * per_kwh))
    return min(limits, default=None)


def _standstill(series: Sequence[Entry], numbers: DayNumbers) -> tuple[Entry, Entry] | None:
    """The ends of the latest long run of equal readings that has a new one in winter, also if the meter ran again."""
    for _, run in groupby(reversed(series), key=lambda entry: entry[3]):
        readings = list(run)
        first = readings[-1]
        for reading in readings:
            day = reading[0]
            is_long = numbers[day] - numbers[first[0]] >= _STILL_DAYS
            if is_long and reading[ROW_AT] != ON_FILE and day[5:7] in _WINTER:
                return first, readings[0]
    return None


def _temperatures(meter: Placing, ends: list[Entry]) -> Iterator[Finding]:
    """Warns of impossible mean temperatures between the two ends, or over the meter's life if there is only one."""
    if not ends or ends[-1][ROW_AT] == ON_FILE:
        return
    first = ends[0]
    last = ends[-1]
    start = first[VOLUME_AT:] if first != last else (0, 0, 0)
    water, e8, e9 = ((now or 0) - (before or 0) for before, now in zip(start, last[VOLUME_AT:], strict=True))
    if water < Exact.stored(Decimal(5)) or e8 < 0 or e9 < 0:
        return
    supply = Decimal(e8) / water
    returned = Decimal(e9) / water
    if not (15 <= supply <= 130 and 5 <= returned <= supply + 1):
        text = (
            f"Måler {meter.number} giver umulige temperaturer den {shown_day(last[DAY_AT])}: fremløb "
            f"{danish.number(supply, 1)} °C og retur {danish.number(returned, 1)} °C. "
            "Kontrollér temperaturtællerne (E8 og E9)."
        )
        yield Finding(last[DAY_AT], WarningKind.TEMPERATURE, text, last[ROW_AT])


def _about_use(first: Entry, last: Entry, text: str) -> Finding:
    days = f"fra {shown_day(first[DAY_AT])} til {shown_day(last[DAY_AT])}"
    return Finding(last[DAY_AT], WarningKind.USE, f"{text} {days}.", last[ROW_AT])


@dataclass(frozen=True)
class MeterWarningRow:
    id: int
    site: Site
    day: date
    kind: str
    text: str


def open_warnings(books: Books) -> list[MeterWarningRow]:
    """The warnings that nobody has closed: leaks first, then the latest."""
    stored = books.session.exec(select(MeterWarning).where(~col(MeterWarning.seen))).all()
    sites = parties.sites(books, {warning.installation_id for warning in stored})
    rows = []
    for warning in stored:
        if site := sites.get(warning.installation_id):
            rows.append(MeterWarningRow(warning.id, site, warning.day, warning.kind, warning.text))
    return sorted(rows, key=lambda row: (row.kind != WarningKind.LEAK, date.max - row.day))


def mark_seen(books: Books, ids: Collection[int]) -> None:
    for warning in books.session.exec(select(MeterWarning).where(among(MeterWarning.id, ids))).all():
        warning.seen = True
        books.log(f"Advarsel afsluttet: {warning.text}", installation_id=warning.installation_id)
