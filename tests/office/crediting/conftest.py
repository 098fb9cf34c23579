from datetime import date

import pytest

from fjvdesk.office.safety.verify import verify
from tests.support.debtor import add_debtor


@pytest.fixture
def office(make_office):
    """Under Hals's sheet: a reminder costs 100 kr., interest is 8,75 % until July 2026, and a MWh 643,75 kr."""
    office = make_office("hals", date(2026, 1, 5))
    yield office
    assert office.read(verify) == []


@pytest.fixture
def house(office):
    """Owes 4.000 kr. without VAT from 5 February 2026."""
    return office.run(add_debtor, "2026-02-05")
