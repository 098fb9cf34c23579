"""The next statement starts from the reading that was billed."""

from datetime import date
from decimal import Decimal as D

from fjvdesk.billing.metering.meters import Meter, Reading
from fjvdesk.billing.metering.use import Metering
from fjvdesk.core.periods import Period

MOVE = date(2026, 6, 30)
AFTER_THE_MOVE = Period(date(2026, 7, 1), date(2026, 12, 31))


def test_registers_that_are_entered_after_a_statement_serve_the_next():
    readings = [
        Reading(MOVE, D(831), D(1000), D(70000), D(35000)),
        Reading(AFTER_THE_MOVE.last, D(870), D(1200), D(84000), D(42200)),
    ]
    meter = Meter("1", "GJ", Period(), readings, billed={MOVE: Reading(MOVE, D(830))})

    use = Metering([meter]).use(AFTER_THE_MOVE)

    assert use.quantity("GJ") == 40  # from the billed 830, and not the mended 831
    assert (use.volume, use.supply_temp, use.return_temp) == (200, 70, 36)
