"""Dates and times as files spell them, and the Danish midnight that a time belongs to."""

import re
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from decimal import Decimal
from typing import NamedTuple
from zoneinfo import ZoneInfo

from fjvdesk.core import danish
from fjvdesk.core.periods import DAY
from fjvdesk.core.problems import Refused

DENMARK = ZoneInfo("Europe/Copenhagen")
ZONES: dict[str, tzinfo] = {"danish": DENMARK, "standard": timezone(timedelta(hours=1)), "utc": UTC}

_MONTHS = {name[:3]: number for number, name in enumerate(danish.MONTHS, 1)} | {"may": 5, "oct": 10}
_CLOCK = (
    r"(?:(?:t|,?\s+(?:kl\.?\s*)?)(?P<h>[0-9]{1,2})[:.](?P<min>[0-9]{2})(?:[:.](?P<s>[0-9]{2})(?:[.,][0-9]{1,9})?)?"
    r"\s*(?P<half>[ap]m)?\s*(?P<zone>z|utc|gmt|cet|cest|[-+][0-9]{2}(?::?[0-5][0-9])?)?)?"
)
_FORMS = [
    re.compile(form + _CLOCK)
    for form in (
        r"(?P<y>[0-9]{4})[-./](?P<m>[0-9]{1,2})[-./](?P<d>[0-9]{1,2})",
        r"(?P<d>[0-9]{1,2})[-./ ] ?(?P<m>[0-9]{1,2})[-./ ] ?(?P<y>[0-9]{4}|[0-9]{2})",
        r"(?P<y>(?:19|20)[0-9]{2})(?P<m>0[1-9]|1[0-2])(?P<d>[0-9]{2})",
        r"(?P<d>[0-9]{1,2})(?P<m>[0-9]{2})(?P<y>(?:19|20)[0-9]{2})",
        r"(?P<d>[0-9]{1,2})[-./ ]*(?P<m>[a-z]{3,9})[-./, ]*(?P<y>[0-9]{4}|[0-9]{2})",
        r"(?P<m>[a-z]{3,9})\.? (?P<d>[0-9]{1,2}),? (?P<y>[0-9]{4})",
    )
]
_SLASHED = re.compile(r"\s*([0-9]{1,2})/([0-9]{1,2})/")
_SERIAL = re.compile(r"[2-7][0-9]{4}([.,][0-9]{1,15})?")
_EXCEL_EPOCH = datetime(1899, 12, 30)
_NAMED_OFFSETS = {"z": 0, "utc": 0, "gmt": 0, "cet": 60, "cest": 120}


class Placeholder(Refused):
    """The date is one that a device writes when it has none."""


class Stamp(NamedTuple):
    day: date  # the one that ends at the nearest midnight
    off: int  # seconds from that midnight


def slashed(text: str) -> tuple[int, int] | None:
    """The first two numbers of a date that an American would read the other way round."""
    match = _SLASHED.match(text)
    return (int(match[1]), int(match[2])) if match else None


def parse_moment(text: str, *, month_first: bool = False) -> date | datetime:
    """A date, with its time if it has one. A bare number like 46022 is a spreadsheet's count of days."""
    typed = " ".join(text[:60].lower().split()).lstrip("'")
    if _SERIAL.fullmatch(typed):
        days = Decimal(typed.replace(",", "."))
        moment = _EXCEL_EPOCH + timedelta(seconds=round(days * 86400))
        return moment if days % 1 else moment.date()
    try:
        for form in _FORMS:
            if match := form.fullmatch(typed):
                return _built(match, month_first and slashed(typed) is not None)
    except (ValueError, KeyError):
        pass
    raise Refused(f"»{text.strip()[:40]}« er ikke en dato. Skriv fx 31.12.2026.")


def _built(match: re.Match[str], swapped: bool) -> date | datetime:
    year = int(match["y"])
    day = int(match["d"])
    month = int(match["m"]) if match["m"].isdigit() else _MONTHS[match["m"][:3]]
    if len(match["y"]) == 2:
        year += 2000 if year < 50 else 1900
    if not 1900 < year <= 2200:
        raise Placeholder(f"Året i »{match[0]}« kan ikke passe. Skriv den rigtige dato.")
    whole = date(year, day, month) if swapped else date(year, month, day)
    if match["h"] is None:
        return whole
    hour = int(match["h"])
    minute = int(match["min"])
    second = int(match["s"] or 0)
    if match["half"] and hour <= 12:
        hour %= 12
        if match["half"] == "pm":
            hour += 12
    if (hour, minute, second) == (24, 0, 0):
        whole = whole + DAY
        hour = 0
    return datetime.combine(whole, time(hour, minute, second), _zone(match["zone"]))


def _zone(text: str | None) -> tzinfo | None:
    if text is None:
        return None
    minutes = _NAMED_OFFSETS.get(text)
    if minutes is None:  # like +01, +0100 or -01:30
        minutes = int(text[1:3]) * 60 + int(text[3:].lstrip(":") or 0)
        if text[0] == "-":
            minutes = -minutes
    return timezone(timedelta(minutes=minutes))


def calendar_day(moment: date | datetime) -> date:
    if isinstance(moment, datetime):
        return (moment.astimezone(DENMARK) if moment.tzinfo else moment).date()
    return moment


def nearest_midnight(moment: date | datetime, zone: tzinfo = DENMARK) -> Stamp:
    """The Danish midnight nearest to a moment: 1 January at 00:10 ends 31 December, 600 seconds off.

    A date alone stands at its day's end. `zone` is that of a time that names none.
    """
    if not isinstance(moment, datetime):
        return Stamp(moment, 0)
    if not moment.tzinfo:
        moment = moment.replace(tzinfo=zone)
    local = moment.astimezone(DENMARK)
    since = _seconds_from_start(local.date(), local)
    until = _seconds_from_start(local.date() + DAY, local)
    return Stamp(local.date() - DAY, since) if since < until else Stamp(local.date(), until)


def _seconds_from_start(day: date, moment: datetime) -> int:
    return abs(int(datetime.combine(day, time(), DENMARK).timestamp() - moment.timestamp()))
