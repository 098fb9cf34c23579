"""A list of events with the selected one in full, and the buttons that apply to it."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QPushButton, QWidget

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.office.counter import notes
from fjvdesk.office.counter.timeline import Event, EventKind
from fjvdesk.office.session.todo import Place
from fjvdesk.store.tables.notes import Note
from fjvdesk.ui.counter import note_dialogs, viewing
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.payments.dialogs import move_payment
from fjvdesk.ui.theme import Tone
from fjvdesk.ui.widgets.basics import button, column, label, row, scrolling
from fjvdesk.ui.widgets.preview import preview_issued
from fjvdesk.ui.widgets.table import Column, Table

_LINES_OF_DETAILS = 3
_LINES_OF_A_LOW_LIST = 18


class EventList(QWidget):
    def __init__(self, desk: Desk, name: str, columns: Sequence[Column[Event]], empty: str) -> None:
        super().__init__()
        self.desk = desk
        self.table = Table(name, columns, empty=empty, key=lambda event: (event.kind, event.id))
        self.table.model.tone = _tone
        self.table.model.searched = lambda event: f"{event.kind} {event.text} {event.details} {event.about}"
        self.table.selection_changed.connect(self._follow_selection)
        self.table.on_activate(self._open)
        self.details = label()
        self.details.setAlignment(Qt.AlignmentFlag.AlignTop)
        details = scrolling(self.details)
        self._details_area = details
        self._fit_details(1)
        self._buttons: list[tuple[QPushButton, Callable[[Event], object]]] = []
        self._row = row(None)
        self.add_button("Vis brevet", self._open, lambda event: event.kind is EventKind.LETTER)
        self.add_button("Flyt indbetalingen …", self._move_payment, _is_movable)
        self.add_button("Vis filen", self._open, lambda event: event.kind is EventKind.FILE)
        self._add_note_button("Gem en kopi …", viewing.save_attachment, lambda note: note.file_name)
        self._add_note_button("Fulgt op", partial(_set_followed_up, done=True), notes.awaits_follow_up)
        self._add_note_button("Følg op igen", partial(_set_followed_up, done=False), lambda note: note.followed_up)
        self._add_note_button("Ret noten …", note_dialogs.mend_note, lambda _: True)
        self._add_note_button("Slet …", note_dialogs.remove_note, lambda _: True)
        self._row.addStrut(self._buttons[0][0].sizeHint().height())  # so that the list does not jump
        self.setLayout(column(self.table, details, self._row))

    def add_button(self, text: str, action: Callable[[Event], object], when: Callable[[Event], object]) -> None:
        """Adds a button that is there while an event that `when` says yes to is selected."""

        def act() -> None:
            if event := self.table.current:
                action(event)

        widget = button(text, act)
        widget.hide()
        self._row.insertWidget(len(self._buttons), widget)
        self._buttons.append((widget, when))

    def add_to_the_right(self, widget: QWidget) -> None:
        """Adds a control to the far end of the row of buttons."""
        self._row.addWidget(widget)

    def show_events(self, events: Sequence[Event]) -> None:
        """Shows them, with the first selected unless another was. A note that has just been written is selected."""
        known = {(event.kind, event.id) for event in self.table.model.all_rows}
        self.table.set_rows(events)
        added = [event for event in events if (event.kind, event.id) not in known]
        written = [event for event in added if event.note]
        same_list = len(added) < len(events)
        if len(written) == 1 and same_list:
            self.table.select((written[0].kind, written[0].id))
        if self.table.current is None:
            self.table.view.selectRow(0)
        self._follow_selection()

    def go(self, place: Place) -> None:
        """Selects the note whose id stands after the slash in the place's pane."""
        _, _, note_id = place.pane.partition("/")
        for event in self.table.rows:
            if event.note and str(event.id) == note_id:
                self.table.select((event.kind, event.id))
                self.table.setFocus()

    def resizeEvent(self, event: QResizeEvent) -> None:
        is_low = event.size().height() < _LINES_OF_A_LOW_LIST * self.fontMetrics().lineSpacing()
        self._fit_details(1 if is_low else _LINES_OF_DETAILS)

    def _fit_details(self, lines: int) -> None:
        self._details_area.setFixedHeight(self.fontMetrics().lineSpacing() * lines + 4)

    def _add_note_button(
        self, text: str, action: Callable[[Desk, Note], object], when: Callable[[Note], object]
    ) -> None:
        self.add_button(
            text,
            lambda event: event.note and action(self.desk, event.note),
            lambda event: event.note and when(event.note),
        )

    def _follow_selection(self) -> None:
        event = self.table.current
        self.details.setText(event.details if event else "")
        for widget, when in self._buttons:
            widget.setVisible(event is not None and bool(when(event)))

    def _open(self, event: Event) -> None:
        if event.kind is EventKind.LETTER:
            preview_issued(self.desk, event.id)
        elif event.note and event.note.file_name:
            viewing.show_attachment(self.desk, event.note)
        elif event.note:
            note_dialogs.mend_note(self.desk, event.note)
        else:
            self.desk.say(f"{event.text}. Der er ikke mere at vise end det, der står under listen.")

    def _move_payment(self, event: Event) -> None:
        if event.movement:
            move_payment(self.desk, event.movement)


def _set_followed_up(desk: Desk, note: Note, *, done: bool) -> None:
    desk.run(notes.set_followed_up, note.id, done=done)


def _is_movable(event: Event) -> bool:
    return event.movement is not None and event.movement.kind == EntryKind.PAYMENT and not event.void


def _tone(event: Event) -> Tone | None:
    if event.pressing:
        return "bad"
    return "muted" if event.void or event.kind is EventKind.CHANGE else None
