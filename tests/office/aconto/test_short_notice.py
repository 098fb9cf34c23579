"""Hals's rate 1 is due on 5 February."""

from datetime import date

import pytest

from fjvdesk.office.aconto import rates
from tests.support.payments import on
from tests.support.town import add_house


@pytest.mark.parametrize(("billed", "due"), [(date(2027, 1, 29), 5), (date(2027, 2, 3), 10), (date(2027, 2, 5), 12)])
def test_a_slip_gives_a_week_to_pay(office, billed, due):
    office.run(add_house)

    run = on(office, billed).run(rates.issue_rate, 2027, 1)

    assert run.documents[0].due == date(2027, 2, due)
    assert ("Forfaldsdato", f"{due:02}.02.2027") in run.documents[0].references
    assert any("under en uge" in warning for warning in run.warnings) == (due != 5)
