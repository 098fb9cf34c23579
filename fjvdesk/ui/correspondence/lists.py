"""Filer › Udskriv listen, which prints the table that the user is looking at."""

from PySide6.QtWidgets import QWidget

from fjvdesk.core.problems import Refused
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.table import Table


def print_list_in_front(desk: Desk) -> None:
    """Prints the table that has the focus, or else the largest one that can be seen."""
    window = desk.window
    tables = [table for table in window.findChildren(Table) if table.isVisible() and table.window() is window]
    if not tables:
        raise Refused("Der er ingen liste på denne side. Gå til den liste, du vil udskrive.")
    focused = [table for table in tables if table.isAncestorOf(window.focusWidget())]
    max(focused or tables, key=_area).print_out()


def _area(widget: QWidget) -> int:
    return widget.width() * widget.height()
