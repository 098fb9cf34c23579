"""Før du udsteder: the doubts about what was about to be issued, each with a button to where it is mended."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog, QGridLayout, QWidget

from fjvdesk.core import danish
from fjvdesk.office.session.doubt import Doubt, Mend
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.widgets.basics import button, column, fit, holding, label, row, scrolling, top_window
from fjvdesk.ui.widgets.form import FormDialog

_MOST_SHOWN = 50
_WIDTH = 720
_IN_A_DIALOG = (Mend.UTILITY, Mend.WORK_DATE, Mend.CUSTOMER)


def remedy(doubt: Doubt) -> tuple[str, Place] | None:
    """The text of the button that leads to the cure, and its place. None if the cure is in the form just left."""
    installation_id = doubt.installation_id
    match doubt.mend:
        case Mend.UTILITY:
            return "Ret værkets oplysninger …", Place("", action="settings")
        case Mend.WORK_DATE:
            return "Ret arbejdsdatoen …", Place("", action="work_date")
        case Mend.OUTBOX:
            return "Åbn Udbakke …", Place("", action="outbox")
        case Mend.SHEET:
            return "Gå til takster", Place("tariffs")
        case Mend.CUSTOMER if doubt.customer_id:
            return "Ret kunden …", Place("register", doubt.customer_id, "customer/edit")
        case Mend.ADDRESS if installation_id:
            return "Ret adressen …", Place("register", installation_id, "edit_site")
        case Mend.READINGS:
            return "Gå til aflæsninger", Place("register", installation_id, "readings")
        case Mend.RATES:
            return "Tilpas rater …", Place("register", installation_id, "replan")
    return None


class DoubtsDialog(QDialog):
    """Lists the doubts and offers to issue anyway. Enter and Esc both leave everything unissued."""

    def __init__(
        self, parent: QWidget, doubts: Sequence[Doubt], go: Callable[[Place], None], insist: Callable[[], None]
    ) -> None:
        super().__init__(top_window(parent))
        self._go = go
        self._insist = insist
        grid = QGridLayout()
        grid.setColumnStretch(0, 1)
        grid.setVerticalSpacing(12)
        for line, doubt in enumerate(doubts[:_MOST_SHOWN]):
            grid.addWidget(label(doubt.text), line, 0)
            if cure := remedy(doubt):
                text, place = cure
                grid.addWidget(button(text, partial(self._mend, doubt, place)), line, 1, Qt.AlignmentFlag.AlignTop)
        if len(doubts) > _MOST_SHOWN:
            grid.addWidget(label(f"Der er {danish.number(len(doubts) - _MOST_SHOWN)} mere.", "muted"), _MOST_SHOWN, 0)
        content = holding(column(grid, None))
        cancel = button("Annullér", self.reject, primary=True)
        layout = column(
            label("Noget ser forkert ud, så intet er udstedt endnu.", "heading"),
            scrolling(content),
            row(None, button("Udsted alligevel", self._issue), cancel),
        )
        layout.setContentsMargins(16, 16, 16, 12)
        self.setLayout(layout)
        self.setWindowTitle("Før du udsteder")
        self.setWindowModality(Qt.WindowModality.WindowModal)
        self.finished.connect(self.deleteLater)
        cancel.setDefault(True)
        cancel.setFocus()
        fit(self, _WIDTH, min(content.heightForWidth(_WIDTH - 60) + 130, 560))

    def _issue(self) -> None:
        self.accept()
        self._insist()

    def _mend(self, doubt: Doubt, place: Place) -> None:
        self.reject()
        if doubt.mend not in _IN_A_DIALOG:
            _uncover_window()
        self._go(place)


def _uncover_window() -> None:
    """Closes the dialogs in front of the window, but never one with something typed in it."""
    while isinstance(dialog := QApplication.activeModalWidget(), QDialog) and not isinstance(dialog, FormDialog):
        dialog.reject()
        if dialog.isVisible():
            return
