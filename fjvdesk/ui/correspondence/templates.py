"""Making, mending and deleting the templates of free letters."""

from collections.abc import Callable
from functools import partial

from fjvdesk.core import danish
from fjvdesk.office.correspondence import templates
from fjvdesk.office.correspondence.templates import Wording
from fjvdesk.ui.correspondence.wording import wording_fields
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import button, confirm
from fjvdesk.ui.widgets.dialogs import ListDialog, row_button
from fjvdesk.ui.widgets.editors import TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.table import Column, Table

Template = tuple[str, Wording]


def edit_template(
    desk: Desk, wording: Wording, name: str | None = None, then: Callable[[str], object] | None = None
) -> None:
    """Mends the template of that name, or without a name makes a new one. `then` gets the name that it is saved by."""
    fields = [Field("name", "Skabelonens navn", TextEditor(), required=True), *wording_fields(16)]
    form = Form(fields, {"name": name, **wording.model_dump()})

    def save(values: Values) -> str:
        new_name: str = values["name"]
        desk.run(templates.save_template, new_name, Wording(title=values["title"], text=values["text"]), name)
        return new_name

    FormDialog(desk.window, "Ret skabelon" if name else "Ny skabelon", form, save, then=then, width=760).open()


def show_templates(desk: Desk) -> None:
    columns: list[Column[Template]] = [
        Column("Navn", lambda template: template[0]),
        Column("Overskrift", lambda template: template[1].title, stretch=True),
    ]
    table = Table(
        "Skabeloner", columns, empty="Klik på »Ny« for at lave en skabelon.", key=lambda template: template[0]
    )

    def load() -> list[Template]:
        restore_button.setEnabled(bool(desk.read(templates.changed_shipped)))
        return list(desk.read(templates.templates).items())

    def mend(template: Template) -> None:
        name, wording = template
        edit_template(desk, wording, name, table.select)

    def delete(template: Template) -> None:
        name, _ = template
        text = f"Slet skabelonen »{name}«? Breve, der er udstedt med den, ændres ikke."
        confirm(table, text, "Slet skabelonen", partial(desk.run, templates.delete_template, name))

    def restore() -> None:
        names = danish.quoted(desk.read(templates.changed_shipped))
        text = f"{names} får programmets ordlyd igen, og jeres rettelser i dem går tabt. Andre skabeloner røres ikke."
        confirm(table, text, "Gendan", partial(desk.run, templates.restore_shipped))

    table.on_activate(mend)
    restore_button = button("&Gendan de medfølgende …", restore)
    buttons = [
        button("&Ny …", lambda: edit_template(desk, Wording(), then=table.select)),
        row_button(table, "&Ret …", mend),
        row_button(table, "&Slet …", delete),
        restore_button,
    ]
    ListDialog(desk, "Skabeloner", table, load, buttons).open()
