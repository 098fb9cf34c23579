"""Danish public holidays, the days on which banks are open, and Betalingsservice's deadlines."""

from datetime import date, timedelta
from functools import cache

from dateutil.easter import easter

from fjvdesk.core.periods import DAY

_LAST_STORE_BEDEDAG = 2023


@cache
def public_holidays(year: int) -> frozenset[date]:
    # Maundy Thursday, Good Friday, Easter Day and Monday, Ascension, Whit Sunday and Monday.
    from_easter = [-3, -2, 0, 1, 39, 49, 50]
    if year <= _LAST_STORE_BEDEDAG:
        from_easter.append(26)
    movable = (easter(year) + timedelta(days) for days in from_easter)
    return frozenset({date(year, 1, 1), date(year, 12, 25), date(year, 12, 26), *movable})


def is_working_day(day: date) -> bool:
    """Whether it is a weekday and no holiday. For legal deadlines, 5 June and 24 and 31 December are off too."""
    customary = (day.month, day.day) in ((6, 5), (12, 24), (12, 31))
    return day.weekday() < 5 and not customary and day not in public_holidays(day.year)


def is_bank_day(day: date) -> bool:
    """Whether banks are open: on working days, except the Friday after Ascension."""
    return is_working_day(day) and day != easter(day.year) + timedelta(40)


def working_day_from(day: date) -> date:
    """That day, or the first working day after it."""
    while not is_working_day(day):
        day += DAY
    return day


def bank_day_from(day: date) -> date:
    """That day, or the first bank day after it."""
    while not is_bank_day(day):
        day += DAY
    return day


def add_bank_days(day: date, count: int) -> date:
    """The day that lies `count` bank days later. A negative count goes back."""
    step = DAY if count > 0 else -DAY
    for _ in range(abs(count)):
        day += step
        while not is_bank_day(day):
            day += step
    return day


def bank_days_between(day: date, later: date) -> int:
    """The number of bank days after `day`, up to and including `later`."""
    return sum(is_bank_day(day + timedelta(days)) for days in range(1, (later - day).days + 1))


def delivery_deadline(due: date) -> date:
    """The last day to send collections to Betalingsservice: the sixth-last bank day of the month before."""
    return add_bank_days(due.replace(day=1), -6)


def late_delivery_deadline(due: date) -> date:
    """The last day on which a late delivery is taken, at a fee: the third-last bank day of the month before."""
    return add_bank_days(due.replace(day=1), -3)
