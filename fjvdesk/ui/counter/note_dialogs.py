"""Writing a note, attaching files, and mending or deleting either."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from pathlib import Path

from fjvdesk.core import danish
from fjvdesk.core.periods import add_months
from fjvdesk.office.counter import attachments, notes
from fjvdesk.office.counter.attachments import LARGEST_FILE, size_text
from fjvdesk.office.counter.notes import Topic
from fjvdesk.office.register import people
from fjvdesk.store.tables.notes import Note
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.entries import Action, entries
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, confirm, holding, label, row
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, LinesEditor, PickEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values

_MAY_BE_SEEN = "Noten står ikke på brevene, men kunden kan bede om at se den."
_IMPORTABLE = (".csv", ".txt", ".tsv", ".xlsx", ".xls", ".ods", ".xml", ".json")
_WIDTH = 600


def note_on_customer(desk: Desk, customer_id: int) -> None:
    write_note(desk, Topic(customer_id))


def note_on_property(desk: Desk, installation_id: int) -> None:
    write_note(desk, desk.read(notes.topic_at, installation_id))


def attach_to_customer(desk: Desk, customer_id: int) -> None:
    choose_files(desk, Topic(customer_id))


def write_note(desk: Desk, topic: Topic) -> None:
    def submit(values: Values) -> None:
        desk.run(notes.write, _chosen_topic(topic, values), values["text"], values["follow_up"])
        day = values["follow_up"]
        desk.say(f"Noten er gemt og står på huskelisten til {danish.day(day)}." if day else "Noten er gemt.")

    form = _form(desk, topic, "Note")
    FormDialog(desk.window, "Ny note", form, submit, intro=_MAY_BE_SEEN, width=_WIDTH).open()
    form.fields["text"].editor.setFocus()


def choose_files(desk: Desk, topic: Topic) -> None:
    if path := files.ask_open(desk.window, "Vedhæft fil", "Alle filer (*)"):
        attach(desk, topic, [path])


def attach(desk: Desk, topic: Topic, paths: Sequence[Path], *, dropped: bool = False) -> None:
    """Asks what the files are, and attaches them. A table that is dropped may have been meant for importing."""
    desk.read(attachments.check, paths)

    def submit(values: Values) -> None:
        about = _chosen_topic(topic, values)
        text = values["text"]
        follow_up = values["follow_up"]
        desk.work("Vedhæfter", lambda office: office.run(attachments.attach, about, paths, text, follow_up))
        desk.say(f"{danish.count(len(paths), 'fil', 'filer')} er vedhæftet.")

    def import_instead() -> None:
        dialog.reject()
        start_import = next(entry for entry in entries(Action) if entry.id == "import").load()
        start_import(desk, paths[0])

    form = _form(desk, topic, "Beskrivelse")
    if dropped and len(paths) == 1 and paths[0].suffix.lower() in _IMPORTABLE:
        question = label("Er det aflæsninger eller en kundeliste?", "muted", wrap=False)
        form.add(holding(row(question, button("Indlæs filen i stedet …", import_instead), None)))
    names = danish.quoted([path.name for path in paths])
    intro = f"En kopi af {names} gemmes i datafilen. En fil må fylde højst {size_text(LARGEST_FILE)}."
    dialog = FormDialog(desk.window, "Vedhæft fil", form, submit, verb="Vedhæft", intro=intro, width=_WIDTH)
    dialog.open()
    form.fields["text"].editor.setFocus()


def mend_note(desk: Desk, note: Note) -> None:
    def submit(values: Values) -> None:
        customer_id = _chosen_topic(topic, values).customer_id
        desk.run(notes.mend, note.id, customer_id, values["text"], values["follow_up"])

    topic = Topic(customer_id=note.customer_id, installation_id=note.installation_id, case_id=note.case_id)
    form = _form(desk, topic, "Beskrivelse" if note.file_name else "Note")
    if not note.installation_id and not note.case_id:
        everyone = PickEditor(desk.read(people.customer_choices))
        form.add(Field("customer_id", "Kunde", everyone, required=True, hint="Vælg en anden for at flytte noten."))
    form.set_values({"customer_id": note.customer_id, "text": note.text, "follow_up": note.follow_up})
    FormDialog(desk.window, "Ret note", form, submit, intro=note.file_name or _MAY_BE_SEEN, width=_WIDTH).open()
    form.fields["text"].editor.setFocus()


def remove_note(desk: Desk, note: Note) -> None:
    text = f"Slet »{notes.summary(note)}« af {danish.day(note.day)}? Det kan ikke fortrydes."
    confirm(desk.window, text, "Slet", lambda: desk.run(notes.remove, note.id))


def _form(desk: Desk, topic: Topic, text_label: str) -> Form:
    follow_up = DayEditor()
    form = Form(
        [
            Field("text", text_label, LinesEditor(5)),
            Field("follow_up", "Følg op den", follow_up, hint="Med en dato kommer den på huskelisten."),
        ]
    )
    for text, day in _usual_days(desk.today).items():
        follow_up.add_beside(button(text, partial(follow_up.set_value, day)))
    if topic.installation_id:
        choices = desk.read(notes.people_at, topic.installation_id, topic.customer_id)
        form.add(Field("customer_id", "Handler om", ChoiceEditor(choices)))
        form.set_values({"customer_id": topic.customer_id})
    return form


def _usual_days(today: date) -> dict[str, date]:
    return {"I morgen": today + timedelta(1), "Om en uge": today + timedelta(7), "Om en måned": add_months(today, 1)}


def _chosen_topic(topic: Topic, values: Values) -> Topic:
    return replace(topic, customer_id=values.get("customer_id", topic.customer_id))
