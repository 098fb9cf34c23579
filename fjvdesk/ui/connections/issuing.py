"""What comes before issuing on today's sheet."""

from collections.abc import Callable

from fjvdesk.office.connections.offers import waits_for_assumed
from fjvdesk.ui.desk import Desk


def with_assumed_settled(desk: Desk, then: Callable[[], object]) -> None:
    """Calls `then` once the office has settled any assumed values in today's sheet."""
    if desk.read(waits_for_assumed):
        from fjvdesk.ui.tariffs.assumed import show_assumed  # rarely needed, so it is not loaded with the tab

        show_assumed(desk, then)
    else:
        then()
