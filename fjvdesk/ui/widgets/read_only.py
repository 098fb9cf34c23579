"""Whether a window shows a file that can only be read, so that nothing is typed in vain."""

from PySide6.QtWidgets import QWidget

from fjvdesk.core.problems import Refused

NOTHING_CAN_CHANGE = "Filen er åbnet skrivebeskyttet, så intet kan ændres. Åbn den igen, når den er ledig."
_PROPERTY = "showsReadOnlyFile"


def set_read_only(window: QWidget, read_only: bool) -> None:
    window.setProperty(_PROPERTY, read_only)


def refuse_if_read_only(widget: QWidget) -> None:
    """Stops an action that would end in a change, before anything is chosen or typed for it."""
    if is_read_only(widget):
        raise Refused(NOTHING_CAN_CHANGE)


def is_read_only(widget: QWidget) -> bool:
    """Whether the widget belongs to a window whose file can only be read."""
    if widget.property(_PROPERTY):
        return True
    parent = widget.parentWidget()
    return parent is not None and is_read_only(parent)
