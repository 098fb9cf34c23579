import pytest

from tests.support.importing import AASE, REGISTER, SOEREN, take


@pytest.fixture
def town(office):
    """Søren with meter 07123451 in kWh, and Åse with 07123452 in MWh."""
    take(office, REGISTER, SOEREN, AASE)
    return office
