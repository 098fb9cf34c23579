"""What a meter can plausibly have shown, judged by its other readings."""

import re
from datetime import date
from decimal import Decimal

from fjvdesk.billing.metering.degree_days import NormalYear, scaled
from fjvdesk.billing.metering.meters import ESTIMATED, REGISTERS, Meter, Reading
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.problems import Refused
from fjvdesk.core.units import convert

_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{3}")
_MOST_MWH_A_YEAR = Decimal(5000)  # for a meter without a history
_TIMES_THE_USUAL = 20


def typed_energy(text: str, unit: str, day: date, meter: Meter | None = None) -> Decimal:
    """The energy that somebody has typed.

    On a display in MWh or GJ, the dot in »18.123« may be a decimal point or a thousands separator. The meter's other
    readings decide, and where they cannot, the figure is refused.
    """
    typed = text.strip()
    large = danish.parse_number(text)
    if unit == "kWh" or not _EITHER_WAY.fullmatch(typed):
        return large
    fitting = [value for value in (Decimal(typed), large) if meter is None or _fits(meter, day, value)]
    if len(fitting) == 1:
        return fitting[0]
    raise Refused(
        f"Mener du {typed.replace('.', ',')} eller {large} {unit}? Skriv tallet med komma eller uden punktum."
    )


def _fits(meter: Meter, day: date, energy: Decimal) -> bool:
    """Whether the meter can have shown that energy on that day, going by its real readings before and after."""
    real = [reading for reading in meter.readings if reading.origin != ESTIMATED]
    earlier = [reading for reading in real if reading.day < day]
    later = [reading for reading in real if reading.day > day]
    if later and energy > later[0].energy:
        return False
    if not earlier:
        return True
    normal = NormalYear()
    first = earlier[0]
    last = earlier[-1]
    most_a_year = convert(_MOST_MWH_A_YEAR, "MWh", meter.unit)
    if last.energy > first.energy:
        usual = scaled(last.energy - first.energy, 1 / normal.weight(Period(first.day + DAY, last.day)))
        most_a_year = usual * _TIMES_THE_USUAL
    return 0 <= energy - last.energy <= scaled(most_a_year, normal.weight(Period(last.day + DAY, day)))


def rollover_size(before: Decimal, after: Decimal) -> Decimal | None:
    """The power of ten at which a register began again; None if it would have run half its range or more."""
    size = Decimal(10) ** len(str(int(before)))
    return size if (size - before + after) * 2 < size else None


def contradicted_estimates(meter: Meter) -> list[date]:
    """The days of the estimated readings that lie above a later real one, or below an earlier."""
    real = [reading for reading in meter.readings if reading.origin != ESTIMATED]
    days = []
    for estimate in meter.readings:
        if estimate.origin == ESTIMATED and any(_falls(meter, estimate, reading) for reading in real):
            days.append(estimate.day)
    return days


def _falls(meter: Meter, one: Reading, other: Reading) -> bool:
    """Whether any register stands lower at the later of the two readings."""
    first, last = (one, other) if one.day < other.day else (other, one)
    for register in REGISTERS:
        before = getattr(first, register)
        after = getattr(last, register)
        rolled = (
            rollover.size
            for rollover in meter.rollovers
            if rollover.register == register and first.day < rollover.day <= last.day
        )
        if before is not None and after is not None and after + sum(rolled) < before:
            return True
    return False
