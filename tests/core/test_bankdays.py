from datetime import date

import pytest

from fjvdesk.core import bankdays


@pytest.mark.parametrize(
    ("due", "deadline"),
    [
        ("2026-01-02", "2025-12-18"),
        ("2026-02-05", "2026-01-23"),
        ("2026-06-30", "2026-05-21"),
        ("2027-01-01", "2026-12-21"),
    ],
)
def test_the_deadline_is_the_sixth_last_bank_day_of_the_month_before(due, deadline):
    assert bankdays.delivery_deadline(date.fromisoformat(due)) == date.fromisoformat(deadline)


def test_the_weekdays_on_which_banks_close_in_2026():
    days = map(date.fromordinal, range(date(2026, 1, 1).toordinal(), date(2027, 1, 1).toordinal()))
    closed = [f"{day:%d.%m}" for day in days if day.weekday() < 5 and not bankdays.is_bank_day(day)]

    assert " ".join(closed) == "01.01 02.04 03.04 06.04 14.05 15.05 25.05 05.06 24.12 25.12 31.12"


def test_store_bededag_is_a_bank_day_from_2024():
    assert not bankdays.is_bank_day(date(2023, 5, 5))
    assert bankdays.is_bank_day(date(2024, 4, 26))


def test_the_friday_after_ascension_is_a_working_day_but_no_bank_day():
    assert bankdays.working_day_from(date(2026, 5, 14)) == date(2026, 5, 15)
    assert bankdays.bank_day_from(date(2026, 5, 14)) == date(2026, 5, 18)
