"""A line at the foot of the window that says what comes after an import."""

from PySide6.QtWidgets import QMainWindow

from fjvdesk.office.session.todo import Todo
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Panes
from fjvdesk.ui.widgets.basics import button, label
from fjvdesk.ui.widgets.foot_bar import FootBar


def show_next_step(desk: Desk, step: Todo) -> None:
    """Shows the step in a bar until it is used, or until something changes, since the step may then be taken."""
    window = desk.window
    if not isinstance(window, QMainWindow):
        return
    if any(panes.isVisible() and panes.current_id == "start" for panes in window.findChildren(Panes)):
        return  # Kom i gang says it already
    bar = FootBar(window)

    def go() -> None:
        bar.remove()
        desk.go(step.place)

    text = label(f"Næste trin: {step.text}", "strong")
    bar.arrange(text, button("Tag næste trin", go, primary=True), button("Skjul", bar.remove))
    desk.changed.connect(bar.deleteLater)
