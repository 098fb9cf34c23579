"""Exporting the register, the readings, the meters or the statements."""

from fjvdesk.core import danish
from fjvdesk.core.files import safe_name
from fjvdesk.core.progress import Cancelled
from fjvdesk.office.importing.register.exports import EXPORTS, export_years
from fjvdesk.office.meters.listing import export_meters
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values

_KINDS = {
    "register": "Register",
    "readings": "Aflæsninger",
    "statements": "Udstedte opgørelser",
    "meters": "Målerliste",
}
_WRITERS = {**EXPORTS, "meters": export_meters}
_INTRO = (
    "Register, aflæsninger og målerliste kan indlæses igen. Registret indeholder kundernes pinkoder, "
    "så giv det ikke videre. Andre lister eksporterer du med Ctrl+E."
)


def export(desk: Desk) -> None:
    years = desk.read(export_years)
    form = Form(
        [
            Field("kind", "Indhold", ChoiceEditor(_KINDS)),
            Field("year", "Varmeår", ChoiceEditor({None: "Alle år", **years})),
        ]
    )
    form.show_field("year", False)
    form.changed.connect(lambda: form.show_field("year", form.value("kind") not in ("register", "meters")))

    def write(values: Values) -> None:
        kind = values["kind"]
        year = values.get("year")
        name = safe_name(f"{_KINDS[kind]} {years.get(year or 0, '')}")
        if not (path := files.ask_save(form, "Eksportér", f"{name}.xlsx", files.TABLES)):
            raise Cancelled
        count = desk.work("Eksporterer", lambda office: office.read(_WRITERS[kind], path, year), changes=False)
        desk.say(f"{danish.count(count, 'række', 'rækker')} er gemt i {path.name}.")

    FormDialog(desk.window, "Eksportér", form, write, verb="Gem som …", intro=_INTRO, changes=False).open()
