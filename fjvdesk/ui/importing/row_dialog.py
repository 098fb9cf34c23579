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
    before = {str(at): shown_cell(cells[at]) for at in columns}
    form = Form([Field(str(at), titles[at] or f"Kolonne {at + 1}", TextEditor()) for at in columns], before)

    def submit(values: Values) -> Corrections:
        return {(number, int(at)): text for at, text in values.items() if text != before[at]}

    intro = f"{reason}\nRettelsen gælder kun denne indlæsning. Filen bliver ikke ændret."
    FormDialog(
        parent, f"Ret række {number}", form, submit, verb="Brug rettelsen", intro=intro, then=then, width=620
    ).open()
