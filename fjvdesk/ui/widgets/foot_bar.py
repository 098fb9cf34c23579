"""A bar at the foot of the window, which stays there from tab to tab."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMainWindow, QSizePolicy, QToolBar, QWidget

from fjvdesk.ui.widgets.basics import holding, row


class FootBar(QToolBar):
    """It goes when the open file does."""

    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window, movable=False)
        self.toggleViewAction().setVisible(False)
        window.addToolBar(Qt.ToolBarArea.BottomToolBarArea, self)
        if workspace := window.centralWidget():
            workspace.destroyed.connect(self.deleteLater)

    def arrange(self, text: QWidget, *buttons: QWidget) -> None:
        line = row(text, *buttons)
        line.setContentsMargins(6, 2, 6, 0)
        line.setStretch(0, 1)
        content = holding(line)
        content.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.addWidget(content)

    def remove(self) -> None:
        self.hide()
        self.deleteLater()
