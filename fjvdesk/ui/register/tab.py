"""Ejendomme: the list that the window opens on. All else is imported and built when a row is first picked."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QStackedWidget

from fjvdesk.office.register.listing import PropertyRow, is_exact, listing, patterns, search_texts
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.widgets.basics import button, column, guarded, holding, label, row, split
from fjvdesk.ui.widgets.table import Column, Table

if TYPE_CHECKING:
    from fjvdesk.ui.register.property_page import PropertyPage

_PAUSE_MS = 250  # in the typing, before a search has the property page built
_BEGIN = "Registret er tomt. Indlæs kunderne fra et regneark, eller opret den første ejendom her."
_PICK = "Vælg en ejendom i listen, eller søg på navn, adresse, telefon, kunde- eller målernummer."


class _List(Table[PropertyRow]):
    """The properties. In a narrow window the balance and then the customer give way to the house numbers."""

    def resizeEvent(self, event: QResizeEvent) -> None:
        letters = event.size().width() // self.fontMetrics().averageCharWidth()
        self.view.setColumnHidden(1, letters < 40)
        self.view.setColumnHidden(2, letters < 56)


class RegisterTab(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        columns: list[Column[PropertyRow]] = [
            Column("Adresse", lambda site: site.street, stretch=True),
            Column("Kunde", lambda site: site.customer, stretch=True),
            Column("Saldo", lambda site: site.balance, 2),
        ]
        self.table = _List("Ejendomme", columns, empty="Ingen ejendomme endnu.", key=lambda site: site.id, sort=0)
        self.table.model.tone = lambda site: "muted" if site.ended else None
        self.table.model.searched = self._search_text
        self.table.selection_changed.connect(guarded(self, self._show_selected))
        self.page: PropertyPage | None = None
        self._texts: dict[int, str] | None = None
        self._searching = False
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(guarded(self, self._show_selected))
        self.hint = label(role="muted")
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.begin = button("Indlæs fra fil …", lambda: desk.go(Place("", action="import")), primary=True)
        create = button("Ny ejendom …", lambda: desk.go(Place("", action="new_house")))
        self.right = QStackedWidget()
        self.right.addWidget(holding(column(None, self.hint, row(None, self.begin, create, None), None)))
        self.setLayout(column(split((self.table, 1), (self.right, 2))))
        # So that the first key is answered at once.
        QTimer.singleShot(_PAUSE_MS, self, guarded(self, self._search_texts))

    def refresh(self) -> None:
        self._texts = None
        rows = self.desk.read(listing)
        self.table.set_rows(rows)
        self.hint.setText(_PICK if rows else _BEGIN)
        self.begin.setVisible(not rows)

    def go(self, place: Place) -> None:
        if place.id is None:
            if place.pane:
                from fjvdesk.ui.register.loose_ends import show_loose_ends

                show_loose_ends(self.desk, place)
            return
        if place.pane == "customer":  # then the id is a customer's
            from fjvdesk.ui.register.customers import edit_customer

            edit_customer(self.desk, place.id)
            return
        self.table.filter.clear()
        if self.table.select(place.id):
            self._show_selected()
            self.table.setFocus()
            if self.page and place.pane:
                self.page.go(place)

    def search(self, text: str) -> None:
        """Filters by the first way of reading the text that finds something, and selects the best hit."""
        self._searching = True
        try:
            for pattern in patterns(text):
                self.table.search(pattern)
                if self.table.rows:
                    break
            if pattern and self.table.rows:
                self.table.select(self._best_hit(pattern).id)
        finally:
            self._searching = False
        self._show_selected(typing=True)

    def enter(self) -> None:
        self._show_selected()
        self.table.setFocus()

    def _best_hit(self, pattern: str) -> PropertyRow:
        """The first row that fits the pattern exactly, or else the first row."""
        for hit in self.table.rows:
            if is_exact(pattern, self._search_text(hit)):
                return hit
        return self.table.rows[0]

    def _search_texts(self) -> dict[int, str]:
        if self._texts is None:
            self._texts = self.desk.read(search_texts)
        return self._texts

    def _search_text(self, listed: PropertyRow) -> str:
        return self._search_texts().get(listed.id, "")

    def _show_selected(self, *, typing: bool = False) -> None:
        if self._searching:
            return
        current = self.table.current
        if typing and self.page is None:
            self._pause.start()
            return
        if current and self.page is None:
            from fjvdesk.ui.register.property_page import PropertyPage

            self.page = PropertyPage(self.desk)
            self.right.addWidget(self.page)
        if self.page:
            self.page.show_installation(current.id if current else None, typing=typing)
        self.right.setCurrentIndex(1 if current else 0)
