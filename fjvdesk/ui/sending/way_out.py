"""What a preview shows and offers about the way out of its letters."""

from collections.abc import Sequence

from PySide6.QtWidgets import QDialog, QPushButton, QWidget

from fjvdesk.letters.model.document import Document
from fjvdesk.office.einvoices import routing
from fjvdesk.office.ledger import dispatches
from fjvdesk.office.sending import outbox, ways
from fjvdesk.office.sending.ways import Outgoing
from fjvdesk.store.tables.dispatches import DispatchState, Way
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.einvoices.saving import save_einvoices
from fjvdesk.ui.sending import letter_list
from fjvdesk.ui.sending.one_letter import mail_letter
from fjvdesk.ui.sending.step import send_out
from fjvdesk.ui.widgets.basics import button, column, label


class WayOut(QWidget):
    """A line on how the letters go or went. The preview places the `buttons`: first, if one of them `leads`."""

    def __init__(self, desk: Desk, letters: Sequence[Document], preview: QDialog) -> None:
        super().__init__(preview)
        self.desk = desk
        self.letters = letters
        self._preview = preview
        self._numbers = [letter.number for letter in letters if letter.number]
        self.text = label(role="muted")
        self.setLayout(column(self.text))
        waiting = self._waiting()
        self.leads = any(letter.way != Way.PAPER for letter in waiting)
        self.buttons = self._buttons(waiting)
        desk.changed.connect(self._show)
        desk.mailed.connect(self._show)
        self._show()

    def _waiting(self) -> list[Outgoing]:
        unsent = self.desk.read(ways.unsent, self._numbers) if self._numbers else []
        return [letter for letter in unsent if letter.state == DispatchState.WAITING]

    def _buttons(self, waiting: Sequence[Outgoing]) -> list[QPushButton]:
        is_one = len(self.letters) == 1
        by_mail = is_one and any(letter.way == Way.MAIL for letter in waiting)
        buttons = []
        if (self.leads and not by_mail) or (waiting and not is_one):
            buttons.append(button("&Send ud …", self._send_out, primary=self.leads))
        if is_one and outbox.can_be_mailed(self.letters[0]):
            buttons.append(button("Send på &mail …", lambda: mail_letter(self.desk, self.letters[0]), primary=by_mail))
        if is_one and not self.leads and self.desk.read(routing.einvoiced, self._numbers):
            buttons.append(button("Gem som &e-faktura …", lambda: save_einvoices(self.desk, self._numbers)))
        return buttons

    def _send_out(self) -> None:
        self._preview.accept()
        send_out(self.desk, self.letters)

    def _show(self) -> None:
        waiting = self._waiting()
        if len(self.letters) > 1:
            text = f"Ikke sendt endnu: {ways.summary(waiting)}." if waiting else ""
        elif waiting:
            text = letter_list.explanation(waiting[0])
        else:
            text = "".join(self.desk.read(dispatches.told, self._numbers).values())
        self.text.setText(text)
        self.setVisible(bool(text))
