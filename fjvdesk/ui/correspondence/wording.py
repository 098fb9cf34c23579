"""The fields in which a letter or a template is worded, with the menu of merge fields."""

from functools import partial

from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from fjvdesk.office.correspondence.fields import FIELDS, About
from fjvdesk.ui.widgets.basics import holding, label, row
from fjvdesk.ui.widgets.editors import LinesEditor, TextEditor
from fjvdesk.ui.widgets.form import Field

_HINT = "Begynd en linje med - for et punkt og med # for en mellemrubrik."
_BLANK = "{?Hvad skal udfyldes}"


def wording_fields(lines: int) -> list[Field | QWidget]:
    """The fields "title" and "text", and under them the button that puts a merge field in the text."""
    text = LinesEditor(lines)
    tools = row(_fields_button(text), label(_HINT, "muted"))
    tools.setStretch(1, 1)
    return [Field("title", "Overskrift", TextEditor()), Field("text", "Tekst", text, wide=True), holding(tools)]


def _fields_button(editor: LinesEditor) -> QPushButton:
    def insert(mark: str) -> None:
        editor.text.insertPlainText(mark)
        editor.setFocus()

    fields_button = QPushButton("&Indsæt felt")
    fields_button.setAutoDefault(False)
    menu = QMenu(fields_button)
    submenus = {about: menu.addMenu(about.value) for about in About}
    for name, field in FIELDS.items():
        submenus[field.about].addAction(f"{{{name}}}\t{field.meaning}", partial(insert, f"{{{name}}}"))
    menu.addAction("Noget, du udfylder hver gang", partial(insert, _BLANK))
    fields_button.setMenu(menu)
    return fields_button
