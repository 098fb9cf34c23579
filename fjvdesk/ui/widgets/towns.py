"""A postcode that is typed gives its town."""

from collections.abc import Mapping
from typing import Protocol, runtime_checkable

from PySide6.QtWidgets import QWidget

from fjvdesk.core.postcodes import postal_towns
from fjvdesk.ui.widgets.editors import Editor, TextEditor

_DIGITS = 4


@runtime_checkable
class KnowsTowns(Protocol):
    def towns(self) -> Mapping[str, str]:
        """The towns by their postcodes."""


def follow_postcode(postcode: Editor, town: Editor) -> None:
    """Makes the town follow the typing of the postcode. A town that the user has typed herself is left alone."""
    if not isinstance(postcode, TextEditor) or not isinstance(town, TextEditor):
        return

    def follow() -> None:
        typed_town = town.value() and town.line.isModified()
        if typed_town or len(postcode.value()) != _DIGITS:
            return
        on_file = _towns_above(postcode)
        towns = {**postal_towns(), **on_file}  # the office's own spelling goes first
        if postcode.value() in towns:
            town.set_value(towns[postcode.value()])
        elif town.value() in towns.values():  # it belongs to another postcode
            town.set_value("")

    postcode.line.short = True
    postcode.line.textEdited.connect(follow)


def _towns_above(widget: QWidget | None) -> Mapping[str, str]:
    """Asks the window that the field is in, or that its dialog belongs to."""
    while widget is not None:
        if isinstance(widget, KnowsTowns):
            return widget.towns()
        widget = widget.parentWidget()
    return {}
