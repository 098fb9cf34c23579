"""A screen that follows the books, and tabs of such screens that are built when first shown."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.entries import Pane, entries
from fjvdesk.ui.turns import in_turn
from fjvdesk.ui.widgets.basics import guarded


class Page(QWidget):
    """A screen that follows the books: `refresh` runs when it is first seen, and when it is seen after a change."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        self.subject: int | None = None  # on a pane of the property page: the installation
        self._stale = True
        desk.changed.connect(self.invalidate)

    def refresh(self) -> None:
        """Reads the books again."""

    def go(self, place: Place) -> None:
        """Selects what the place names. The page is fresh when this is called."""

    def unsaved(self) -> str:
        """A sentence about typed work that closing would lose, if there is any."""
        return ""

    def expect_search(self) -> None:
        """Gets ready, as the window's search field has got the focus."""

    def search(self, text: str) -> None:
        """Follows the window's search field."""

    def selected_place(self) -> Place | None:
        """The property or the customer that the page shows."""
        return None

    def enter(self) -> None:
        """Takes over from the search field."""

    def invalidate(self) -> None:
        """Notes that the page is out of date. It is refreshed now if it can be seen, and else when it is shown."""
        self._stale = True
        if self.isVisible():
            self.freshen()

    def freshen(self) -> None:
        """Refreshes the page if it is out of date."""
        if self._stale:
            self._stale = False
            guarded(self, self.refresh)()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        # Not from within the event: long work shows a dialog, and the page should be drawn behind it.
        in_turn(self, self.freshen)


class Panes(QTabWidget):
    """A tab for each `Pane` that names this host. A tab's page is built when it is first shown."""

    def __init__(self, desk: Desk, host: str) -> None:
        super().__init__()
        self.desk = desk
        self.subject: int | None = None
        self.panes = [pane for pane in entries(Pane) if pane.host == host]
        self.pages: dict[str, Page] = {}
        self.setDocumentMode(True)
        for pane in self.panes:
            holder = QWidget()
            QVBoxLayout(holder).setContentsMargins(0, 8, 0, 0)
            self.addTab(holder, pane.text)
        self.currentChanged.connect(lambda index: self._build(self.panes[index].id))

    def showEvent(self, event: QShowEvent) -> None:
        if self.panes:
            self._build(self.current_id)
        super().showEvent(event)

    @property
    def current_id(self) -> str:
        return self.panes[self.currentIndex()].id

    def open(self, pane_id: str) -> Page:
        """Shows that pane, and returns it fresh."""
        index = self._index_of(pane_id)
        self.setTabVisible(index, True)
        self.setCurrentIndex(index)
        page = self._build(pane_id)
        page.freshen()
        return page

    def set_subject(self, subject: int | None) -> None:
        if subject != self.subject:
            self.subject = subject
            for page in self.pages.values():
                page.subject = subject
                page.invalidate()

    def _index_of(self, pane_id: str) -> int:
        return [pane.id for pane in self.panes].index(pane_id)

    def _build(self, pane_id: str) -> Page:
        """The pane's page, which is built the first time."""
        if pane_id in self.pages:
            return self.pages[pane_id]
        index = self._index_of(pane_id)
        page_class = self.panes[index].load()
        page: Page = page_class(self.desk)
        self.pages[pane_id] = page
        page.subject = self.subject
        holder = self.widget(index)
        layout = holder.layout() if holder else None
        if layout:
            layout.addWidget(page)
        page.show()
        return page


class PanesPage(Page):
    """A tab that only holds panes. A subclass names their host."""

    host = ""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.panes = Panes(desk, self.host)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.panes)

    def go(self, place: Place) -> None:
        pane_id, _, _ = place.pane.partition("/")  # what follows a slash is for the pane itself
        page = self.panes.open(pane_id or self.panes.panes[0].id)
        page.go(place)
