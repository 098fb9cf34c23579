"""The notes and attachments of a property, of a connection case, and of the whole utility."""

from PySide6.QtWidgets import QWidget

from fjvdesk.office.counter import attachments, notes
from fjvdesk.office.counter.attachments import LARGEST_FILE, ROOM_FOR_ALL, size_text
from fjvdesk.office.counter.note_list import note_events, place_of
from fjvdesk.office.counter.notes import Topic
from fjvdesk.office.counter.timeline import Event
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.counter import note_dialogs
from fjvdesk.ui.counter.event_list import EventList
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.widgets.basics import button, column, guarded, label, row
from fjvdesk.ui.widgets.dialogs import PanelDialog
from fjvdesk.ui.widgets.table import Column

_EMPTY = "Ingen noter eller filer endnu. Klik på »Ny note«, eller træk en fil herind."
_DAY: Column[Event] = Column("Dato", lambda event: event.day)
_TEXT: Column[Event] = Column("Tekst", lambda event: event.text, stretch=True)
_COLUMNS: list[Column[Event]] = [
    _DAY,
    Column("Hvad", lambda event: event.kind),
    _TEXT,
    Column("Handler om", lambda event: event.about),
    Column("Status", lambda event: event.state),
]


class PropertyNotesPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.events = EventList(desk, "Noter", _COLUMNS, _EMPTY)
        self.events.add_to_the_right(button("Vedhæft fil …", self._attach))
        self.setLayout(column(self.events))

    def refresh(self) -> None:
        self.events.show_events(
            self.desk.read(note_events, Topic(installation_id=self.subject)) if self.subject else []
        )

    def go(self, place: Place) -> None:
        self.events.go(place)

    def _attach(self) -> None:
        note_dialogs.choose_files(self.desk, self.desk.read(notes.topic_at, self.subject or 0))


class CaseNotes(QWidget):
    """A connection case's notes. A case that is not saved yet has none, and can get none."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        self.case_id: int | None = None
        self.events = EventList(desk, "Noter", [_DAY, _TEXT], _EMPTY)
        self.write = button("Ny note …", lambda: note_dialogs.write_note(desk, self.topic()))
        self.attach = button("Vedhæft fil …", lambda: note_dialogs.choose_files(desk, self.topic()))
        layout = column(row(self.write, self.attach, None), self.events)
        layout.setContentsMargins(0, 6, 0, 0)
        self.setLayout(layout)

    def topic(self) -> Topic:
        return self.desk.read(notes.topic_of_case, self.case_id)

    def show_case(self, case_id: int | None) -> None:
        self.case_id = case_id
        self.write.setEnabled(case_id is not None)
        self.attach.setEnabled(case_id is not None)
        self.events.table.view.empty = _EMPTY if case_id else "Gem sagen for at kunne skrive noter i den."
        self.events.show_events(self.desk.read(note_events, Topic(case_id=case_id)) if case_id else [])


def show_all_notes(desk: Desk) -> None:
    def reload() -> None:
        events.show_events(desk.read(note_events))
        used = desk.read(attachments.room_used)
        limits = f"En fil må fylde {size_text(LARGEST_FILE)}, og alle tilsammen {size_text(ROOM_FOR_ALL)}."
        room.setText(f"Filerne fylder {size_text(used)}. {limits}" if used else limits)

    def go(event: Event) -> None:
        if event.note:
            dialog.accept()
            desk.go(place_of(event.note))

    dialog = PanelDialog(desk, "Noter og filer")
    size: Column[Event] = Column("kB", _kilobytes, 0)
    empty = "Ingen noter eller filer endnu. Find en kunde eller en ejendom, og klik på »Ny note«."
    events = EventList(desk, "Noter og filer", [*_COLUMNS, size], empty)
    events.add_button("Gå til", go, lambda _: True)
    events.table.filter.setAccessibleName("Find note")
    events.table.filter.show()
    room = label(role="muted", wrap=False)
    dialog.arrange([events], [room, None], 1040, 620)
    follow = guarded(dialog, reload)
    desk.changed.connect(follow)
    dialog.finished.connect(lambda: desk.changed.disconnect(follow))
    reload()
    dialog.open()


def _kilobytes(event: Event) -> int | None:
    return attachments.kilobytes(event.note.file_size) if event.note and event.note.file_name else None
