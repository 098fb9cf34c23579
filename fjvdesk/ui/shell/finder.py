"""The list of actions that drops down under the search field."""

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from fjvdesk.ui.shell.findable import Findable

_LETTERS_WIDE = 66


class Finder(QTreeWidget):
    """It never takes the focus: the user goes on typing, and the search field passes on the arrow keys and Enter."""

    chosen = Signal(Findable)

    def __init__(self, parent: QWidget, search: QWidget) -> None:
        super().__init__(parent)
        self._search = search
        self._findables: list[Findable] = []
        self.setAccessibleName("Handlinger")
        self.setObjectName("drawer")  # framed as what opens over the page
        self.setHeaderLabels(["Handlinger (vælg med ↓ og Enter)", ""])
        self.setRootIsDecorated(False)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
        self.itemClicked.connect(self.choose)
        self.hide()

    def offer(self, findables: list[Findable]) -> None:
        self._findables = findables
        self.clear()
        for findable in findables:
            item = QTreeWidgetItem(self, [findable.name, findable.where])
            item.setForeground(1, self.palette().placeholderText())
        self.setVisible(bool(findables))
        if findables:
            self._hang_under_the_field()

    def step(self, rows: int) -> None:
        """Moves the mark. Above the first row, nothing is marked."""
        position = min(self.currentIndex().row() + rows, len(self._findables) - 1)
        self.setCurrentIndex(self.model().index(position, 0))

    def choose(self) -> bool:
        """Starts the marked action, and says whether there was one."""
        position = self.currentIndex().row()
        if self.isHidden() or position < 0:
            return False
        self.hide()
        self.chosen.emit(self._findables[position])
        return True

    def _hang_under_the_field(self) -> None:
        parent = self.parentWidget() or self
        corner = self._search.mapTo(parent, QPoint(self._search.width(), self._search.height() + 2))
        width = min(self.fontMetrics().averageCharWidth() * _LETTERS_WIDE, corner.x())
        width = max(width, self._search.width())
        rows = self.sizeHintForRow(0) * len(self._findables)
        height = self.header().sizeHint().height() + rows + 2 * self.frameWidth()
        self.setGeometry(corner.x() - width, corner.y(), width, height)
        self.raise_()
