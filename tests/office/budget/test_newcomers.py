"""What a newcomer is expected to use. The house has 130 m², which the norm makes 18.200 kWh."""

from datetime import date

import pytest

from fjvdesk.office.budget.plans import plans
from fjvdesk.office.moves.recording import Move, record_move
from fjvdesk.office.register.create import CustomerDetails
from tests.support.town import add_house, add_reading

NEWCOMER = CustomerDetails("Inge Holm")


@pytest.mark.parametrize(
    ("readings", "moves", "basis", "kwh"),
    [
        ({"2025-12-31": 100, "2026-12-31": 112}, {"2027-03-31": NEWCOMER}, "dwelling", 12000),
        ({"2025-12-31": 100, "2026-12-31": 112}, {"2026-11-30": NEWCOMER}, "dwelling", 12000),
        (
            {"2024-12-31": 85, "2025-12-31": 100, "2026-12-31": 104},
            {"2026-02-28": None, "2026-12-31": NEWCOMER},
            "dwelling",
            15000,
        ),
        ({"2025-12-31": 100, "2026-12-31": 100}, {"2026-12-31": NEWCOMER}, "area", 18200),
        ({}, {"2026-12-31": NEWCOMER}, "area", 18200),
    ],
    ids=["last year", "her own month is too little", "an empty year is passed over", "no use", "no readings"],
)
def test_a_newcomers_expected_use(office, readings, moves, basis, kwh):
    house = office.run(add_house)
    for day, mwh in readings.items():
        office.run(add_reading, house.meter, date.fromisoformat(day), mwh)
    for day, newcomer in moves.items():
        office.run(record_move, house.installation, Move(date.fromisoformat(day), newcomer))

    use = office.read(plans, 2027)[house.installation][-1].budget.use

    assert (use.basis, use.kwh) == (basis, kwh)
