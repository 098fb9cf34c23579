from datetime import date

import pytest

from fjvdesk.office.importing.flow import ImportRequest, import_table
from fjvdesk.office.importing.work.job import Mode
from tests.support.payments import add_sample_customers, on, saved


@pytest.fixture
def office(make_office):
    """Under Hals's sheet, three days before the deadline for the first rate of 2026."""
    return make_office("hals", date(2026, 1, 20))


@pytest.fixture
def houses(office):
    return office.run(add_sample_customers)


@pytest.fixture
def later(office, houses):
    return on(office, date(2026, 2, 12))


@pytest.fixture
def load(later, tmp_path):
    """Imports a file from the bank. Its name says nothing of its format."""
    return lambda content, mode=Mode.ALL, **how: later.run(
        import_table, ImportRequest(saved(tmp_path, content, "bank.csv"), "payments", **how), mode
    )
