"""A button that opens a menu."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QPushButton

from fjvdesk.ui.icons import icon
from fjvdesk.ui.verbs import icon_for
from fjvdesk.ui.widgets.basics import guarded


@dataclass(frozen=True)
class MenuItem:
    text: str
    run: Callable[[], object]
    when: Callable[[], object] = lambda: True  # asked as the menu opens: a false answer greys the item


class MenuButton(QPushButton):
    def __init__(self, text: str, items: Iterable[MenuItem] = ()) -> None:
        super().__init__(text)
        self._menu = QMenu(self)
        self._menu.aboutToShow.connect(guarded(self, self._grey))
        self.setMenu(self._menu)
        self.set_items(items)

    def set_items(self, items: Iterable[MenuItem]) -> None:
        self._menu.clear()
        self._items: list[tuple[MenuItem, QAction]] = []
        for item in items:
            action = self._menu.addAction(item.text, guarded(self, item.run))
            if shape := icon_for(item.text):
                action.setIcon(icon(shape))
            self._items.append((item, action))
        self.setEnabled(bool(self._items))

    def _grey(self) -> None:
        for item, action in self._items:
            action.setEnabled(bool(item.when()))
