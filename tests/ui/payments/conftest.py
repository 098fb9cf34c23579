from datetime import date

import pytest

from tests.support.payments import add_sample_customers, on


@pytest.fixture
def office(make_office):
    return make_office("hals", date(2026, 2, 12))


@pytest.fixture
def houses(office):
    return on(office, date(2026, 1, 10)).run(add_sample_customers)
