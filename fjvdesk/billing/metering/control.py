"""When a meter must next be checked or replaced."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from typing import NamedTuple


class CheckResult(StrEnum):
    AS_NEW = "as_new"  # within the limits for a new meter
    IN_USE = "in_use"  # only within the limits for a meter in use, which are twice as wide
    FAILED = "failed"


RESULTS: dict[CheckResult, str] = {
    CheckResult.AS_NEW: "Godkendt",
    CheckResult.IN_USE: "Kun driftsgrænsen overholdt",
    CheckResult.FAILED: "Kasseret",
}


class Duty(StrEnum):
    CHECK = "check"
    REPLACE = "replace"


class Intervals(NamedTuple):
    """The years that a meter may stay up: from new, and after each kind of passed test."""

    first: int
    as_new: int
    in_use: int


@dataclass(frozen=True, slots=True)
class MeterTest:
    id: int
    day: date
    result: CheckResult
    lot: str = ""  # set where a sample stood for the whole lot
    note: str = ""


class Due(NamedTuple):
    duty: Duty
    day: date


def deciding_test(tests: Sequence[MeterTest]) -> MeterTest | None:
    """The latest of a meter's own and its lot's tests. A meter that has failed its own is not saved by its lot."""
    own = [test for test in tests if not test.lot]
    latest_own = max(own, key=_in_order, default=None)
    if latest_own and latest_own.result == CheckResult.FAILED:
        return latest_own
    return max(tests, key=_in_order, default=None)


def next_duty(year: int | None, test: MeterTest | None, intervals: Intervals) -> Due | None:
    """What is due, and by when: a meter from 2017 with 9 years is checked by the end of 2026.

    A failed one is to be replaced from the day of its test. With neither a year nor a test, nothing is known.
    """
    if test is None:
        return None if year is None else Due(Duty.CHECK, date(year + intervals.first, 12, 31))
    if test.result == CheckResult.FAILED:
        return Due(Duty.REPLACE, test.day)
    years = intervals.as_new if test.result == CheckResult.AS_NEW else intervals.in_use
    return Due(Duty.CHECK, date(test.day.year + years, 12, 31))


def _in_order(test: MeterTest) -> tuple[date, int]:
    return test.day, test.id
