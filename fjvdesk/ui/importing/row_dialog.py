"""Mending one of a file's rows before it is imported."""

from collections.abc import Callable
from datetime import date

from PySide6.QtWidgets import QWidget

from fjvdesk.exchange.source import shown_cell
from fjvdesk.exchange.table import Corrections, Supplied
from fjvdesk.office.importing.flow import Opened
from fjvdesk.office.importing.lacking import lacking_fields
from fjvdesk.ui.widgets.editors import DayEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values


def ask_corrections(
    parent: QWidget,
    opened: Opened,
    number: int,
    cells: list[str],
    reason: str,
    then: Callable[[Corrections, Supplied], object],
) -> None:
    """Shows the columns that are read, and fields that the file lacks. `then` gets what was changed in each."""
    titles = opened.layout.titles
    cells = cells + [""] * len(titles)
    columns = sorted(opened.layout.columns.values())
    before = {str(position): shown_cell(cells[position]) for position in columns}
    items: list[Field | str] = [
        Field(str(position), titles[position] or f"Kolonne {position + 1}", TextEditor()) for position in columns
    ]
    shown: Values = dict(before)
    lacking = lacking_fields(opened, number, reason)
    if lacking:
        items.append("Står ikke i filen")
    for field in lacking:
        is_day = field.kind == "day"
        items.append(Field(field.key, field.title, DayEditor() if is_day else TextEditor()))
        if typed := opened.supplied.get((number, field.key)):
            shown[field.key] = date.fromisoformat(typed) if is_day else typed

    def submit(values: Values) -> tuple[Corrections, Supplied]:
        corrections = {}
        for position, text in before.items():
            if values[position] != text:
                corrections[number, int(position)] = values[position]
        supplied = {}
        for field in lacking:
            if values[field.key] or field.key in shown:
                supplied[number, field.key] = str(values[field.key] or "")
        return corrections, supplied

    FormDialog(
        parent,
        f"Ret række {number}",
        Form(items, shown),
        submit,
        verb="Brug rettelsen",
        intro=f"{reason}\nRettelsen gælder kun denne indlæsning. Filen bliver ikke ændret.",
        then=lambda changes: then(*changes),
        width=620,
    ).open()
