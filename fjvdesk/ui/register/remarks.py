"""The remarks on an installation: a line on its page, and the dialog that changes them."""

from PySide6.QtWidgets import QWidget

from fjvdesk.office.register import remarks
from fjvdesk.office.register.heading import PropertyHeading
from fjvdesk.office.register.remarks import ShownRemark
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import button, label, row
from fjvdesk.ui.widgets.editors import LinesEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values

_LONGEST_SHOWN = 240
_INTRO = "Den står ikke på brevene, men kunden kan bede om at se den. Tøm feltet for at slette den."


def _title(remark: ShownRemark) -> str:
    return f"Bemærkning ({remark.from_time_of})" if remark.from_time_of else "Bemærkning"


class RemarkLine(QWidget):
    """The remarks on one line, with a button that changes them. It is hidden while there are none."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        self.installation_id = 0
        self.text = label()
        line = row(self.text, button("Ret bemærkning", lambda: edit_remarks(desk, self.installation_id)))
        line.setStretch(0, 1)
        self.setLayout(line)
        self.hide()

    def show_site(self, about: PropertyHeading) -> None:
        self.installation_id = about.site.id
        written = self.desk.read(remarks.remarks_on, about.site.id, about.payer.id if about.payer else None)
        text = " · ".join(f"{_title(remark)}: {' '.join(remark.text.split())}" for remark in written if remark.text)
        self.text.setText(text if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]} …")
        self.setVisible(bool(text))


def edit_remarks(desk: Desk, installation_id: int) -> None:
    written = {str(remark.customer_id): remark for remark in desk.read(remarks.editable_remarks, installation_id)}
    form = Form(
        [Field(key, _title(remark), LinesEditor()) for key, remark in written.items()],
        {key: remark.text for key, remark in written.items()},
    )

    def submit(values: Values) -> None:
        texts = {remark.customer_id: values[key] for key, remark in written.items()}
        desk.run(remarks.write_remarks, installation_id, texts)

    FormDialog(desk.window, "Bemærkning", form, submit, intro=_INTRO).open()
