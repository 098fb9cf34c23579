"""The actions on a page about one installation or one customer: a row of buttons, and Mere with its submenus."""

from collections import Counter
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QLayout, QMenu, QPushButton, QWidget

from fjvdesk.ui.desk import Desk
from fjvdesk.ui.entries import Group, SubjectAction
from fjvdesk.ui.icons import icon
from fjvdesk.ui.verbs import icon_for
from fjvdesk.ui.widgets.basics import button, guarded, row


class ActionBar(QWidget):
    """The buttons that there is room for. The rest join the other actions under Mere."""

    def __init__(self, desk: Desk, declared: Sequence[SubjectAction]) -> None:
        super().__init__()
        self.desk = desk
        self.subject: int | None = None
        self._declared = declared
        self._menu = QMenu(self)
        self._menu.aboutToShow.connect(guarded(self, self._hide_what_does_not_apply))
        self.more = QPushButton("&Mere")
        self.more.setMenu(self._menu)
        self.buttons: list[tuple[QPushButton, QAction]] = []
        self._button_entries = [entry for entry in declared if entry.button]
        self._applying = self._button_entries
        self._conditional: list[tuple[SubjectAction, QAction]] = []
        self._submenus: list[QMenu] = []
        for entry in self._button_entries:
            widget = button(entry.text.removesuffix(" …"), partial(self._start, entry))
            self.buttons.append((widget, self._add_item(self._menu, entry)))
        self._menu.addSeparator()
        self._fill_menu([entry for entry in declared if not entry.button])
        self._row = row(*(widget for widget, _ in self.buttons), self.more, None)
        self._row.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        self.setLayout(self._row)

    def set_subject(self, subject: int) -> None:
        self.subject = subject
        self._applying = [entry for entry in self._button_entries if entry.applies(self.desk, subject)]
        self._fit_buttons()

    def start(self, action_id: str) -> None:
        self._start(next(entry for entry in self._declared if entry.id == action_id))

    def minimumSizeHint(self) -> QSize:
        return self.more.sizeHint()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_buttons()

    def _start(self, entry: SubjectAction) -> None:
        entry.load()(self.desk, self.subject)

    def _fill_menu(self, listed: Sequence[SubjectAction]) -> None:
        """A group of several actions becomes a submenu. Any other action stands in Mere itself, after them."""
        sizes = Counter(entry.group for entry in listed)
        groups = [group for group in Group if sizes[group] > 1]
        for group in groups:
            submenu = self._menu.addMenu(group)
            self._submenus.append(submenu)
            self._add_items(submenu, [entry for entry in listed if entry.group is group])
        self._menu.addSeparator()
        self._add_items(self._menu, [entry for entry in listed if entry.group not in groups])

    def _add_items(self, menu: QMenu, listed: Sequence[SubjectAction]) -> None:
        for entry in listed:
            action = self._add_item(menu, entry)
            if entry.when:
                self._conditional.append((entry, action))

    def _add_item(self, menu: QMenu, entry: SubjectAction) -> QAction:
        action = menu.addAction(entry.text)
        if shape := icon_for(entry.text):
            action.setIcon(icon(shape))
        action.triggered.connect(guarded(self, partial(self._start, entry)))
        return action

    def _hide_what_does_not_apply(self) -> None:
        for entry, action in self._conditional:
            action.setVisible(entry.applies(self.desk, self.subject))
        for submenu in self._submenus:
            submenu.menuAction().setVisible(not submenu.isEmpty())

    def _fit_buttons(self) -> None:
        room = self.width() - self.more.sizeHint().width()
        for entry, (widget, action) in zip(self._button_entries, self.buttons, strict=True):
            applies = entry in self._applying
            if applies:
                room -= widget.sizeHint().width() + self._row.spacing()
            widget.setVisible(applies and room >= 0)
            action.setVisible(applies and room < 0)
