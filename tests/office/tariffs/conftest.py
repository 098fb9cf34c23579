import pytest

from tests.support.sheets import fill_town


@pytest.fixture
def town(office):
    office.run(fill_town)
    return office
