"""Huskeliste: what is due, worked out from the books each time."""

from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True)
class Place:
    """Somewhere in the window."""

    tab: str  # "register", "connections", "yearend", "payments" or "tariffs"; empty for only an action
    id: int | None = None  # what to select there: an installation, a case, a year, a customer, a sheet
    pane: str = ""  # a part of that tab, and after a slash a part of that again
    action: str = ""  # the id of a menu action to start


AGENDA = Place("agenda")
"""Going there opens Huskeliste beside the tab that is shown."""


@dataclass(frozen=True)
class Todo:
    text: str
    place: Place
    due: date | None = None
    urgent: bool = False
