"""Mending one of a file's rows before it is imported."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from fjvdesk.exchange.source import shown_cell
from fjvdesk.exchange.table import Corrections
from fjvdesk.office.importing.flow import Opened
from fjvdesk.ui.widgets.editors import TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values


def ask_corrections(
    parent: QWidget, opened: Opened, number: int, cells: list[str], reason: str, then: Callable[[Corrections], object]
) -> None:
    """Shows the columns that are read. `then` gets the cells that were changed."""
    titles = opened.layout.titles
    cells = cells + [""] * len(titles)
    columns = sorted(opened.layout.columns.values())
    before = {str(position): shown_cell(cells[position]) for position in columns}
    form = Form(
        [Field(str(position), titles[position] or f"Kolonne {position + 1}", TextEditor()) for position in columns],
        before,
    )

    def submit(values: Values) -> Corrections:
        return {(number, int(position)): text for position, text in values.items() if text != before[position]}

    intro = f"{reason}\nRettelsen gælder kun denne indlæsning. Filen bliver ikke ændret."
    FormDialog(
        parent, f"Ret række {number}", form, submit, verb="Brug rettelsen", intro=intro, then=then, width=620
    ).open()
