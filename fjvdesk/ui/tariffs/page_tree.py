"""The list of a sheet's pages, beside the editor."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTreeWidget, QTreeWidgetItem

from fjvdesk.core.models import Location
from fjvdesk.tariff.outline import Outline

_INDENT = 12


class _Wrapping(QStyledItemDelegate):
    """Makes a row tall enough for its wrapped text, which a tree does not do by itself."""

    def __init__(self, tree: QTreeWidget) -> None:
        super().__init__(tree)
        self._tree = tree

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        depth = 2 if index.parent().isValid() else 1
        room = self._tree.viewport().width() - _INDENT * depth - 8
        text = self._tree.fontMetrics().boundingRect(0, 0, room, 0, Qt.TextFlag.TextWordWrap, index.data() or "")
        return QSize(room, text.height() + 4)


class PageTree(QTreeWidget):
    picked = Signal(object)  # by the user: a page's location

    def __init__(self) -> None:
        super().__init__()
        self.pages: dict[Location, QTreeWidgetItem] = {}
        self.setHeaderHidden(True)
        self.setIndentation(_INDENT)
        self.setWordWrap(True)
        self.setItemDelegate(_Wrapping(self))
        self.setAccessibleName("Takstbladets dele")
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("Byggemodningsbidrag") + 2 * _INDENT + 24)
        self.currentItemChanged.connect(self._picked)

    def show_outline(self, outline: Outline) -> None:
        opened = [page for page, item in self.pages.items() if item.isExpanded()]
        self.blockSignals(True)
        self.clear()
        self.pages = {}
        for page in outline.pages():
            parent = self.pages[page[:1]] if len(page) > 1 else self
            self.pages[page] = QTreeWidgetItem(parent)
            self.rename(page, outline.title(page))
            self.pages[page].setExpanded(page in opened)
        self.blockSignals(False)

    def rename(self, page: Location, title: str) -> None:
        self.pages[page].setText(0, title)

    def select(self, page: Location) -> None:
        self.blockSignals(True)
        self.setCurrentItem(self.pages[page])
        self.pages[page].setExpanded(True)
        self.blockSignals(False)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.scheduleDelayedItemsLayout()

    def _picked(self, item: QTreeWidgetItem | None) -> None:
        for page, page_item in self.pages.items():
            if page_item is item:
                self.picked.emit(page)
                return
