"""A line at the foot of the window that says what comes after an import."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMainWindow, QSizePolicy, QToolBar

from fjvdesk.office.session.todo import Todo
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Panes
from fjvdesk.ui.widgets.basics import button, holding, label, row


def show_next_step(desk: Desk, step: Todo) -> None:
    """Shows the step in a bar until it is used, or until something changes, since the step may then be taken."""
    window = desk.window
    if not isinstance(window, QMainWindow):
        return
    if any(panes.isVisible() and panes.current_id == "start" for panes in window.findChildren(Panes)):
        return  # Kom i gang says it already
    bar = QToolBar(window, movable=False)
    bar.toggleViewAction().setVisible(False)

    def remove() -> None:
        bar.hide()
        bar.deleteLater()

    def go() -> None:
        remove()
        desk.go(step.place)

    text = label(f"Næste trin: {step.text}", "strong")
    line = row(text, button("Tag næste trin", go, primary=True), button("Skjul", remove))
    line.setContentsMargins(6, 2, 6, 0)
    line.setStretch(0, 1)
    content = holding(line)
    content.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
    bar.addWidget(content)
    window.addToolBar(Qt.ToolBarArea.BottomToolBarArea, bar)
    desk.changed.connect(bar.deleteLater)
    if workspace := window.centralWidget():
        workspace.destroyed.connect(bar.deleteLater)
