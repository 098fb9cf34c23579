from datetime import date

import pytest


@pytest.fixture
def office(make_office):
    """Under Hals's sheet, three days before the deadline for the first rate of 2026."""
    return make_office("hals", date(2026, 1, 20))
