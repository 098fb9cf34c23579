"""What comes before issuing on today's sheet."""

from collections.abc import Callable

from fjvdesk.office.connections.offers import waits_for_assumed
from fjvdesk.ui.desk import Desk


def with_assumed_settled(desk: Desk, then: Callable[[], object]) -> None:
    if desk.read(waits_for_assumed):
        from fjvdesk.ui.tariffs.assumed import show_assumed

        show_assumed(desk, then)
    else:
        then()
