from datetime import date

import pytest

from tests.support.debtor import add_debtor


@pytest.fixture
def office(make_office):
    """Under Hals's sheet, where interest is 8,75 % in the first half of 2026 and 9 % in the second."""
    return make_office("hals", date(2026, 1, 5))


@pytest.fixture
def house(office):
    """Owes 4.000 kr. from 5 February 2026."""
    return office.run(add_debtor, "2026-02-05")
