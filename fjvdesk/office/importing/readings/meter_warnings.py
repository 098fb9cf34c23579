"""What imported readings tell of leaks, faults and unusual use. It stops no import, but goes on Huskeliste."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import groupby, pairwise
from typing import NamedTuple

from sqlmodel import col, select

from fjvdesk.core import danish
from fjvdesk.core.units import convert
from fjvdesk.office.importing.readings.falls import ON_FILE
from fjvdesk.office.importing.readings.rows import Entry, Placing, shown_day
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
    kind: str
    text: str
    row: int | None = None


def code_finding(meter: Placing, code: str, day: str) -> Finding | None:
    if code.upper().strip("0") in _FINE:
        return None
    if code.isdecimal() and len(code) < 10:
        causes = [text for bits, text in _BITS.items() if int(code) & bits]
        meaning = f" På en Multical 403 eller 603 betyder det {danish.listing(causes)}." if causes else ""
    else:
        causes = [text for word, text in _WORDS.items() if word in code.upper()]
        meaning = f" Det betyder {danish.listing(causes)}." if causes else ""
    kind = "leak" if {"læk", "rørbrud"}.intersection(causes) else "fault"
    return Finding(day, kind, f"Måler {meter.number} melder »{code[:60]}« den {shown_day(day)}.{meaning}")


class DayNumbers(dict[str, int]):
    def __missing__(self, day: str) -> int:
        self[day] = date.fromisoformat(day).toordinal()
        return self[day]


def use_findings(meter: Placing, series: Sequence[Entry], m2: Decimal, numbers: DayNumbers) -> Iterator[Finding]:
    """At most one of each kind, and only about the entries that are new."""
    per_kwh = Exact.stored(convert(Decimal(1), "kWh", meter.unit))
    daily = [(now[3] - before[3]) // (numbers[now[0]] - numbers[before[0]]) for before, now in pairwise(series)]
    ranked, limits = sorted(daily), [max(int(m2), 100) * _MOST_KWH_PER_M2 * per_kwh] if m2 else []
    if len(ranked) >= 10:
        limits.append(max(ranked[len(ranked) * 9 // 10 - 1] * _TIMES_THE_USUAL, _UNNOTICED_KWH * per_kwh))
    if daily and limits and ranked[-1] > min(limits):
        high = [(rate, at) for at, rate in enumerate(daily, 1) if series[at][2] != ON_FILE and rate > min(limits)]
        if high:
            rate, at = max(high)
            text = f"Måler {meter.number} viser et usædvanligt stort forbrug, {danish.number(rate // per_kwh)} kWh"
            yield _about(series[at - 1], series[at], "use", f"{text} om dagen")
    if ranked and ranked[0] <= 0 and (still := _standstill(series, numbers)):
        yield _about(*still, "use", f"Måler {meter.number} har stået stille")
    yield from _temperatures(meter, [each for each in (series[0], series[-1]) if None not in each])


def _standstill(series: Sequence[Entry], numbers: DayNumbers) -> tuple[Entry, Entry] | None:
    """The ends of the latest long run of equal readings that has a new one in winter, also if the meter ran again."""
    for _, run in groupby(reversed(series), key=lambda entry: entry[3]):
        readings = list(run)
        first = readings[-1]
        for reading in readings:
            is_long = numbers[reading[0]] - numbers[first[0]] >= _STILL_DAYS
            if is_long and reading[2] != ON_FILE and reading[0][5:7] in _WINTER:
                return first, readings[0]
    return None


def _temperatures(meter: Placing, ends: list[Entry]) -> Iterator[Finding]:
    """Between the two ends, or over the meter's whole life where there is only one."""
    if not ends or ends[-1][2] == ON_FILE:
        return
    start = ends[0][4:] if ends[0] != ends[-1] else (0, 0, 0)
    water, *products = ((now or 0) - (before or 0) for before, now in zip(start, ends[-1][4:], strict=True))
    if water >= Exact.stored(Decimal(5)) and min(products) >= 0:
        supply, returned = (Decimal(each) / water for each in products)
        if not (15 <= supply <= 130 and 5 <= returned <= supply + 1):
            text = (
                f"Måler {meter.number} giver umulige temperaturer den {shown_day(ends[-1][0])}: fremløb "
                f"{danish.number(supply, 1)} °C og retur {danish.number(returned, 1)} °C. Kontrollér E8 og E9."
            )
            yield Finding(ends[-1][0], "temperature", text, ends[-1][2])


def _about(first: Entry, last: Entry, kind: str, text: str) -> Finding:
    return Finding(last[0], kind, f"{text} fra {shown_day(first[0])} til {shown_day(last[0])}.", last[2])


@dataclass(frozen=True)
class MeterWarningRow:
    id: int
    site: Site
    day: date
    kind: str
    text: str


def open_warnings(books: Books) -> list[MeterWarningRow]:
    """Leaks first, then the latest."""
    rows = books.session.exec(select(MeterWarning).where(~col(MeterWarning.seen))).all()
    sites = parties.sites(books, {row.installation_id for row in rows})
    found = [
        MeterWarningRow(row.id, site, row.day, row.kind, row.text)
        for row in rows
        if (site := sites.get(row.installation_id))
    ]
    return sorted(found, key=lambda each: (each.kind != "leak", date.max - each.day))


def mark_seen(books: Books, ids: Collection[int]) -> None:
    for row in books.session.exec(select(MeterWarning).where(among(MeterWarning.id, ids))).all():
        row.seen = True
        books.log(f"Advarsel afsluttet: {row.text}", installation_id=row.installation_id)
