"""An open file: the tabs, the search field and Huskeliste."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, QTimer
from PySide6.QtGui import QIcon, QKeyEvent, QKeySequence, QResizeEvent, QShortcut
from PySide6.QtWidgets import QLineEdit, QWidget

from fjvdesk.office.session.todo import AGENDA, Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.icons import Icon, Mark, icon
from fjvdesk.ui.page import Page, Panes
from fjvdesk.ui.shell.agenda import Agenda
from fjvdesk.ui.shell.office_words import SHORTEST
from fjvdesk.ui.widgets.basics import column, guarded, holding, row
from fjvdesk.ui.widgets.cards import Notice
from fjvdesk.ui.widgets.marked import Sign
from fjvdesk.ui.widgets.read_only import NOTHING_CAN_CHANGE

if TYPE_CHECKING:
    from fjvdesk.ui.shell.findable import Findable
    from fjvdesk.ui.shell.finder import Finder

PUT_AWAY = Place("start", pane="away")
"""Going there takes the tab Kom i gang away."""

_UNTIL_MAIL_RESUMES_MS = 1500
_TAB_ICONS = {
    "start": Icon.FLAG,
    "register": Icon.HOUSE,
    "connections": Icon.DOCUMENT,
    "yearend": Icon.CALCULATOR,
    "payments": Icon.MONEY,
    "tariffs": Icon.TAG,
}
_LETTERS_FOR_ICONS = 170  # in a narrower window, the search field needs their room
_AGENDA_LETTERS = 62  # its width


class _MainTabs(Panes):
    """The window's tabs, with the search field in their corner. In a narrow window the field gives way."""

    def __init__(self, desk: Desk, search: QLineEdit, beside: QWidget) -> None:
        super().__init__(desk, "window")
        self._search = search
        self._beside = beside
        self.tabBar().setObjectName("main")
        corner = row(search, beside)
        corner.setContentsMargins(0, 0, 0, 5)
        self.setCornerWidget(holding(corner))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_search()
        super().resizeEvent(event)

    def setTabVisible(self, index: int, visible: bool) -> None:
        super().setTabVisible(index, visible)
        self._fit_search()

    def _fit_search(self) -> None:
        measure = self.fontMetrics().horizontalAdvance
        is_narrow = self.width() < _LETTERS_FOR_ICONS * self.fontMetrics().averageCharWidth()
        for position, pane in enumerate(self.panes):
            self.setTabIcon(position, QIcon() if is_narrow else icon(_TAB_ICONS.get(pane.id, Icon.LIST)))
        room = self.width() - self.tabBar().sizeHint().width() - self._beside.minimumWidth() - 12
        wanted = measure(self._search.placeholderText()) + 56
        self._search.setFixedWidth(max(min(wanted, room), 60))


class Workspace(QWidget):
    """The tabs of an open file. The first, Kom i gang, is there only while it is needed.

    Huskeliste opens over them, under its button, so that nothing moves or is squeezed.
    """

    def __init__(self, desk: Desk, *, first_steps: bool) -> None:
        super().__init__()
        self.desk = desk
        self.agenda = Agenda(desk)
        self.search = QLineEdit()
        self.tabs = _MainTabs(desk, self.search, self.agenda.toggle)
        self.search.setPlaceholderText("Søg navn, adresse, nummer eller handling (Ctrl+K)")
        self.search.setAccessibleName("Søg")
        self.search.setTextMargins(22, 0, 0, 0)
        sign = row(Sign(Icon.SEARCH, 14, "muted"), None)
        sign.setContentsMargins(8, 0, 0, 0)
        self.search.setLayout(sign)
        self.search.setClearButtonEnabled(True)
        self.search.textChanged.connect(self._search)
        self.search.installEventFilter(self)
        self.search.returnPressed.connect(self._enter)
        self.finder: Finder | None = None
        self._before_search = Place("register")
        for key, answer in (("Down", self._down), ("Up", self._up)):
            QShortcut(QKeySequence(key), self.search, answer).setContext(Qt.ShortcutContext.WidgetShortcut)
        self._searched = ""
        QShortcut(QKeySequence("Ctrl+K"), self, self._start_search)
        for number, pane in enumerate(self.tabs.panes):
            QShortcut(QKeySequence(f"Ctrl+{number}"), self, partial(self._open_tab, pane.id))
            self.tabs.setTabToolTip(number, f"Ctrl+{number}")
        layout = column(self.tabs)
        if desk.office.read_only:
            layout.insertWidget(0, Notice(Mark.INFO, NOTHING_CAN_CHANGE))
        layout.setContentsMargins(10, 4, 10, 0)
        self.setLayout(layout)
        self.agenda.setParent(self)
        desk.changed.connect(self._forget_place)
        self.agenda.hide()
        self.agenda.toggle.toggled.connect(self._place_agenda)
        self.tabs.tabBarClicked.connect(self.agenda.put_away)
        self._resuming = QTimer(self, singleShot=True, interval=_UNTIL_MAIL_RESUMES_MS)
        self._resuming.timeout.connect(guarded(self, self._resume_mail))
        self._resuming.start()
        if not first_steps:
            self._hide_first_steps()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusIn and (register := self.tabs.pages.get("register")):
            register.expect_search()
        if event.type() == QEvent.Type.MouseButtonPress:
            self._note_place()
        if event.type() == QEvent.Type.FocusOut and self.finder:
            self.finder.hide()
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape and self.search.text():
            event.accept()  # ahead of the pages' own use of Esc
            if event.type() == QEvent.Type.KeyPress:
                self._give_up_search()
            return True
        return False

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place_agenda()

    def go(self, place: Place) -> None:
        if place.tab == "register":
            self.search.clear()
        if place == AGENDA:
            self.agenda.toggle.setChecked(True)
            self.agenda.list.setFocus()
            return
        if place == PUT_AWAY:
            self._hide_first_steps()
            return
        self.tabs.open(place.tab).go(place)

    def unsaved(self) -> str:
        """What the pages say of typed work that closing would lose."""
        sentences = [page.unsaved() for page in self.findChildren(Page)]
        return " ".join(sentence for sentence in sentences if sentence)

    def stop(self) -> None:
        self._resuming.stop()
        self.desk.closing.emit()
        self.agenda.stop()
        self.desk.changed.disconnect()

    def _place_agenda(self) -> None:
        top = self.tabs.mapTo(self, QPoint(0, self.tabs.tabBar().height())).y()
        width = min(_AGENDA_LETTERS * self.fontMetrics().averageCharWidth(), self.width() // 2)
        self.agenda.setGeometry(self.width() - width - 4, top, width, self.height() - top)
        self.agenda.raise_()

    def _resume_mail(self) -> None:
        """Goes on with the mail that was in the queue when the file was last closed."""
        from fjvdesk.office.ledger.dispatches import has_mail_underway  # late, to keep the start quick

        if not self.desk.office.read_only and self.desk.read(has_mail_underway):
            from fjvdesk.ui.sending.postman import postman_of  # late, to keep the start quick

            postman_of(self.desk).start()

    def _hide_first_steps(self) -> None:
        """Takes the tab Kom i gang away. The page that comes instead is not built until it is shown."""
        self.tabs.blockSignals(not self.isVisible())
        self.tabs.setCurrentIndex(1)
        self.tabs.setTabVisible(0, False)
        self.tabs.blockSignals(False)

    def _open_tab(self, tab: str) -> None:
        self.tabs.open(tab)
        self.tabs.tabBar().setFocus()

    def _start_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()
        self._note_place()

    def _search(self, text: str) -> None:
        self.agenda.put_away()
        if text and not self._searched:
            self._before_search = self._place_in_front()
        self._searched = text
        register = self.tabs.open("register")
        register.search(text)
        self.search.setFocus()
        self._offer_actions(text, mark_the_best=register.selected_place() is None)

    def _note_place(self) -> None:
        """The next key begins a new search, from what is shown now."""
        in_front = self._place_in_front()
        if in_front.id is not None or not self.search.text():  # a search that found nobody changes nothing
            self._before_search = in_front
            self._searched = ""

    def _forget_place(self) -> None:
        """What was shown before the search may have been deleted since."""
        self._before_search = Place(self._before_search.tab)
        self._searched = ""

    def _place_in_front(self) -> Place:
        page = self.tabs.pages.get(self.tabs.current_id)
        selected = page.selected_place() if page else None
        return selected or Place(self.tabs.current_id)

    def _offer_actions(self, text: str, *, mark_the_best: bool) -> None:
        """Lists the actions that fit. Enter takes the best of them only when no address or customer fits."""
        if len(text.strip()) < SHORTEST:
            if self.finder:
                self.finder.hide()
            return
        from fjvdesk.ui.shell.findable import find  # late, to keep the start quick
        from fjvdesk.ui.shell.finder import Finder

        if self.finder is None:
            self.finder = Finder(self, self.search)
            self.finder.chosen.connect(self._start_action)
        self.finder.offer(find(self.desk, text, self._before_search))
        if mark_the_best:
            self.finder.step(1)

    def _start_action(self, findable: "Findable") -> None:
        self._give_up_search()
        guarded(self, findable.start)()

    def _give_up_search(self) -> None:
        """Empties the field, and shows again what was shown before the search."""
        if not self.search.text():
            return
        before = self._before_search
        self.search.clear()
        page = self.tabs.open(before.tab)
        if before.id is not None:
            page.go(before)

    def _enter(self) -> None:
        if not (self.finder and self.finder.choose()):
            self._enter_list()

    def _down(self) -> None:
        if self.finder and self.finder.isVisible():
            self.finder.step(1)
        else:
            self._enter_list()

    def _up(self) -> None:
        if self.finder:
            self.finder.step(-1)

    def _enter_list(self) -> None:
        self.tabs.open("register").enter()
        self._note_place()
