"""Ejendomme: the list that the window opens on. All else is imported and built when a row is first picked."""

from collections.abc import Sequence
from concurrent.futures import Future
from enum import StrEnum
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeySequence, QResizeEvent, QShortcut
from PySide6.QtWidgets import QApplication, QStackedWidget

from fjvdesk.core import danish
from fjvdesk.office.register.listing import ListedRow, listing
from fjvdesk.office.register.search import Indexer, SearchIndex
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.icons import Icon
from fjvdesk.ui.page import Page
from fjvdesk.ui.today.unselected import Unselected
from fjvdesk.ui.widgets.basics import button, column, guarded, holding, label, row, split
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.widgets.table import Column, Table

if TYPE_CHECKING:
    from fjvdesk.ui.counter.customer_page import CustomerPage
    from fjvdesk.ui.register.property_page import PropertyPage

_PAUSE_MS = 250  # in the typing, before a search has a page built
_CALM_MS = 150  # for the window to be drawn, before what is searched is loaded


class Listed(StrEnum):
    """What the list holds while nothing is searched for."""

    PROPERTIES = "Alle ejendomme"
    CUSTOMERS = "Alle kunder"
    FORMER = "Tidligere kunder"


class _List(Table[ListedRow]):
    """In a narrow window the balance gives way, and in the list of properties then the customer."""

    def __init__(self, name: str, empty: str, *, with_people: bool) -> None:
        columns: list[Column[ListedRow]] = [
            Column("Adresse", lambda listed: listed.street, stretch=True),
            Column("Kunde", lambda listed: listed.customer, stretch=True, keep_end=with_people),
            Column("Saldo", lambda listed: listed.balance, 2),
        ]
        sort = -1 if with_people else 0
        super().__init__(name, columns, empty=empty, key=lambda listed: listed.key, sort=sort)
        self.model.tone = lambda listed: "muted" if listed.ended else None
        self._with_people = with_people

    def resizeEvent(self, event: QResizeEvent) -> None:
        letters = event.size().width() // self.fontMetrics().averageCharWidth()
        self.view.setColumnHidden(1, letters < 40 and not self._with_people)
        self.view.setColumnHidden(2, letters < 56)


class RegisterTab(Page):
    """The properties are in one list and all else in another, so that a search need not sort anything."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.properties = _List("Ejendomme", "Ingen ejendomme endnu.", with_people=False)
        self.hits = _List("Ejendomme og kunder", "", with_people=True)
        self.left = QStackedWidget()
        for table in (self.properties, self.hits):
            table.selection_changed.connect(guarded(self, self._show_selected))
            self.left.addWidget(table)
        self.listed = ChoiceEditor({listed: listed for listed in Listed})
        self.listed.box.setAccessibleName("Vis i listen")
        self.listed.changed.connect(guarded(self, self._fill))
        self.count = label(role="muted")
        self.count.setFixedHeight(self.listed.sizeHint().height())
        self.count.hide()
        self.page: PropertyPage | None = None
        self.customer_page: CustomerPage | None = None
        self._typed = ""
        self._indexer = Indexer(desk.office)
        self._index: SearchIndex | None = None
        self._coming_index: Future[SearchIndex] | None = None
        self._filling = False
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(guarded(self, self._show_selected))
        self._indexing = QTimer(self, singleShot=True, interval=_CALM_MS)
        self._indexing.timeout.connect(guarded(self, self._load_index_ahead))
        self._indexing.start()
        desk.closing.connect(self._indexing.stop)
        self.unselected = Unselected(desk)
        self.right = QStackedWidget()
        self.right.addWidget(self.unselected)
        self.today = button("Dagens overblik", self._show_today, icon=Icon.CALENDAR)
        self.today.setToolTip("Esc i listen")
        escape = QShortcut(QKeySequence("Esc"), self.left, self._show_today)
        escape.setContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        above = row(self.listed, self.count, self.today)
        above.setStretch(0, 1)
        above.setStretch(1, 1)
        lists = holding(column(above, self.left))
        self.setLayout(column(split((lists, 1), (self.right, 2))))

    @property
    def table(self) -> _List:
        """The list that is shown."""
        return self.hits if self.left.currentWidget() is self.hits else self.properties

    def refresh(self) -> None:
        self._index = None
        if self._coming_index:
            self._coming_index.cancel()
        self._coming_index = None
        rows = self.desk.read(listing)
        self._filling = True
        self.properties.set_rows(rows)
        self.unselected.set_empty(not rows)
        self._fill()

    def go(self, place: Place) -> None:
        """A pane that begins with "customer" makes the id a customer's. Any other id is an installation's."""
        if place.id is None:
            if place.pane:
                from fjvdesk.ui.register.loose_ends import show_loose_ends

                show_loose_ends(self.desk, place)
            return
        is_customer = place.pane.partition("/")[0] == "customer"
        self.listed.set_value(Listed.CUSTOMERS if is_customer else Listed.PROPERTIES)
        self.table.filter.clear()
        self._filling = True
        is_listed = self.table.select((place.id, is_customer))
        self._filling = False
        if not is_listed:
            return
        self.enter()
        page = self.customer_page if is_customer else self.page
        if page and place.pane:
            page.go(place)

    def expect_search(self) -> None:
        self._indexing.start()

    def search(self, text: str) -> None:
        """Lists the addresses and the people that fit, and selects the best."""
        self._typed = text.strip()
        self._fill(typing=True)

    def selected_place(self) -> Place | None:
        current = self.table.current
        if current is None:
            return None
        return Place("register", current.id, "customer" if current.is_customer else "")

    def enter(self) -> None:
        self._show_selected()
        self.table.setFocus()

    def _show_today(self) -> None:
        """Ends any search and lets go of the selected row."""
        self.desk.go(Place("register"))
        self.table.view.clearSelection()

    def _load_index_ahead(self) -> None:
        """So that the first key is answered at once. Behind a dialog, long work may be holding the books."""
        if QApplication.activeModalWidget() is None:
            self.freshen()
            if self._index is None and self._coming_index is None:
                self._coming_index = self.desk.aside(self._indexer.index, list(self.properties.model.all_rows))

    def _search_index(self) -> SearchIndex:
        if self._index is None and self._coming_index:
            coming = self._coming_index
            self._coming_index = None  # one that fails is not asked again
            self._index = coming.result()
        if self._index is None:
            self._index = self._indexer.index(self.properties.model.all_rows)
        return self._index

    def _fill(self, *, typing: bool = False) -> None:
        self._filling = True
        try:
            self.listed.setVisible(not self._typed)
            self.count.setVisible(bool(self._typed))
            if self._typed:
                self._list_hits(keep_selection=not typing)
            else:
                self._list_everything(after_search=typing)
        finally:
            self._filling = False
        self._show_selected(typing=typing)

    def _list_hits(self, *, keep_selection: bool) -> None:
        hits = self._search_index().find(self._typed)
        self.left.setCurrentWidget(self.hits)
        self.hits.view.empty = "Intet passer til søgningen."
        self.hits.set_rows(hits.rows)
        if hits.best and not (keep_selection and self.hits.current):
            self.hits.select(hits.best.key)
        self.count.setText(_counted(hits.rows))

    def _list_everything(self, *, after_search: bool) -> None:
        """Lists what is chosen above the list. What a search had selected stays selected when it is cleared."""
        selected = self.table.current if after_search else None
        if selected:
            self.listed.blockSignals(True)
            self.listed.set_value(Listed.CUSTOMERS if selected.is_customer else Listed.PROPERTIES)
            self.listed.blockSignals(False)
        if self.listed.value() is Listed.PROPERTIES:
            self.left.setCurrentWidget(self.properties)
        else:
            only_former = self.listed.value() is Listed.FORMER
            customers = self._search_index().customers
            self.left.setCurrentWidget(self.hits)
            self.hits.view.empty = "Ingen er fraflyttet." if only_former else "Ingen kunder endnu."
            self.hits.set_rows([listed for listed in customers if listed.ended or not only_former])
        if selected:
            self.table.select(selected.key)

    def _show_selected(self, *, typing: bool = False) -> None:
        if self._filling:
            return
        self._pause.stop()
        current = self.table.current
        self.today.setEnabled(current is not None)
        shows_customer = current is not None and current.is_customer
        shows_property = current is not None and not current.is_customer
        if self.page and not shows_property:
            self.page.show_installation(None)
        if self.customer_page and not shows_customer:
            self.customer_page.leave()
        is_built = self.customer_page if shows_customer else self.page
        if current is None:
            self.right.setCurrentIndex(0)
        elif typing and not is_built:
            self.right.setCurrentIndex(0)
            self._pause.start()
        elif shows_customer:
            self._show_customer(current.id, typing=typing)
        else:
            self._show_property(current.id, typing=typing)

    def _show_customer(self, customer_id: int, *, typing: bool) -> None:
        if self.customer_page is None:
            from fjvdesk.ui.counter.customer_page import CustomerPage

            self.customer_page = CustomerPage(self.desk)
            self.right.addWidget(self.customer_page)
        self.customer_page.show_customer(customer_id, typing=typing)
        self.right.setCurrentWidget(self.customer_page)

    def _show_property(self, installation_id: int, *, typing: bool) -> None:
        if self.page is None:
            from fjvdesk.ui.register.property_page import PropertyPage

            self.page = PropertyPage(self.desk)
            self.right.addWidget(self.page)
        self.page.show_installation(installation_id, typing=typing)
        self.right.setCurrentWidget(self.page)


def _counted(hits: Sequence[ListedRow]) -> str:
    people = sum(listed.is_customer for listed in hits)
    places = len(hits) - people
    parts = []
    if places:
        parts.append(danish.count(places, "ejendom", "ejendomme"))
    if people:
        parts.append(danish.count(people, "kunde", "kunder"))
    return f"Fundet: {danish.listing(parts)}" if parts else "Intet fundet"
