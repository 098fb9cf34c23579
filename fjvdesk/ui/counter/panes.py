"""The customer page's own panes: Forløb, Konto and Adresser."""

from PySide6.QtGui import QResizeEvent

from fjvdesk.office.counter.stay_list import ListedStay, listed_stays
from fjvdesk.office.counter.timeline import Event, EventKind, timeline
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.counter.event_list import EventList
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.payments.account_view import AccountView
from fjvdesk.ui.widgets.basics import column, row
from fjvdesk.ui.widgets.dialogs import row_button
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.widgets.table import Column, Table

_KIND_COLUMN = 1
_TEXT_COLUMN = 2
_SENT_COLUMN = 5
_EVERYTHING = "Hele forløbet"
_SHOWN_KINDS = {
    _EVERYTHING: tuple(EventKind),
    "Kun noter og filer": (EventKind.NOTE, EventKind.FILE),
    "Kun breve": (EventKind.LETTER,),
    "Kun betalinger": (EventKind.MONEY,),
    "Kun ændringer": (EventKind.CHANGE,),
}


class TimelinePage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        columns: list[Column[Event]] = [
            Column("Dato", lambda event: event.day),
            Column("Hvad", lambda event: event.kind),
            Column("Tekst", lambda event: event.text, stretch=True),
            Column("Beløb, kr.", lambda event: event.amount, 2),
            Column("Status", lambda event: event.state),
            Column("Sendt", lambda event: event.sent),
        ]
        empty = "Her er intet at vise. Klik på »Ny note«, eller træk en fil herind."
        self.events = EventList(desk, "Forløb", columns, empty)
        self.choice = ChoiceEditor({name: name for name in _SHOWN_KINDS})
        self.choice.box.setAccessibleName("Vis i forløbet")
        self.choice.box.setMinimumContentsLength(14)
        self.choice.changed.connect(self._fill)
        self.events.table.model.modelReset.connect(self._widen_texts)
        self.events.add_to_the_right(self.choice)
        self._all: list[Event] = []
        self._shown_for: int | None = None
        self.setLayout(column(self.events))

    def refresh(self) -> None:
        self._all = self.desk.read(timeline, self.subject) if self.subject else []
        if self.subject != self._shown_for:
            self._shown_for = self.subject
            self._show_everything()
        self._fill()

    def go(self, place: Place) -> None:
        self._show_everything()
        self.events.go(place)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a narrow window, Sendt and then Hvad give way to the text."""
        letters = event.size().width() // self.fontMetrics().averageCharWidth()
        self.events.table.view.setColumnHidden(_SENT_COLUMN, letters < 120)
        self.events.table.view.setColumnHidden(_KIND_COLUMN, letters < 105)

    def _widen_texts(self) -> None:
        """Lets each text run on into the empty cells after it."""
        table = self.events.table
        table.view.clearSpans()
        after_text = table.model.columns[_TEXT_COLUMN + 1 :]
        for line, event in enumerate(table.rows):
            width = 1
            for later_column in after_text:
                if later_column.text(event):
                    break
                width += 1
            if width > 1:
                table.view.setSpan(line, _TEXT_COLUMN, 1, width)

    def _show_everything(self) -> None:
        self.events.table.filter.clear()
        self.choice.set_value(_EVERYTHING)

    def _fill(self) -> None:
        kinds = _SHOWN_KINDS[self.choice.value()]
        self.events.show_events([event for event in self._all if event.kind in kinds])


class AccountPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.account = AccountView(desk)
        self.setLayout(column(self.account))

    def refresh(self) -> None:
        self.account.show_account(self.subject)


class StaysPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        columns: list[Column[ListedStay]] = [
            Column("Adresse", lambda stay: stay.address, stretch=True),
            Column("Forhold", lambda stay: stay.relation),
            Column("Fra", lambda stay: stay.first_day),
            Column("Til og med", lambda stay: stay.last_day),
        ]
        empty = "Kunden har ingen adresser. Find ejendommen, og vælg kunden under »Flytning« eller »Ejere«."
        self.table = Table("Kundens adresser", columns, empty=empty, key=lambda stay: stay)
        self.table.model.tone = lambda stay: "muted" if stay.is_over else None
        self.table.on_activate(self._go_there)
        self.setLayout(column(self.table, row(row_button(self.table, "Gå til adressen", self._go_there), None)))

    def refresh(self) -> None:
        self.table.set_rows(self.desk.read(listed_stays, self.subject) if self.subject else [])
        if self.table.current is None:
            self.table.view.selectRow(0)

    def _go_there(self, stay: ListedStay) -> None:
        self.desk.go(stay.place)
