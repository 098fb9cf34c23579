"""Any table on paper: shows its rows as they will print, and prints or saves them."""

from PySide6.QtWidgets import QDialog, QWidget

from fjvdesk.core.files import safe_name, write_bytes
from fjvdesk.core.problems import Refused
from fjvdesk.letters.render.listing import Listing, render_listing
from fjvdesk.office.supply import parties
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, column, fit, label, row, top_window
from fjvdesk.ui.widgets.pdf_view import PdfView
from fjvdesk.ui.widgets.printer import print_pdf


class ListPreview(QDialog):
    def __init__(self, parent: QWidget, title: str, pdf: bytes) -> None:
        super().__init__(top_window(parent))
        self.view = PdfView()
        self.view.setAccessibleName("Listen")
        self.view.show_pdf(pdf)
        self.saved = label(role="muted", wrap=False)
        print_button = button("&Udskriv …", lambda: print_pdf(self, pdf, title), primary=True)
        buttons = row(self.saved, None, print_button, button("&Gem som PDF …", self._save), button("Luk", self.reject))
        layout = column(self.view, buttons)
        layout.setContentsMargins(10, 10, 10, 10)
        self.setLayout(layout)
        print_button.setDefault(True)
        self.setWindowTitle(title)
        self.finished.connect(self.deleteLater)
        fit(self, 960, 1000)

    def _save(self) -> None:
        if path := files.ask_save(self, "Gem som PDF", f"{safe_name(self.windowTitle())}.pdf", files.PDF):
            write_bytes(path, self.view.pdf)
            self.saved.setText(f"Gemt: {path.name}")


def preview_listing(table: QWidget, listing: Listing) -> None:
    """Shows the table's listing, dated and with the utility's name at the foot of each page."""
    desk = _desk_behind(table)
    sender = desk.read(parties.sender)
    pdf = desk.work(
        "Samler listen", lambda office: render_listing(listing, sender, office.today, office.progress), changes=False
    )
    ListPreview(table, listing.title, pdf).open()


def _desk_behind(widget: QWidget) -> Desk:
    """The desk of the file that the main window has open, so that a table need not be given one."""
    while parent := widget.parentWidget():
        widget = parent
    desks = widget.findChildren(Desk)
    if not desks:
        raise Refused("Åbn en datafil for at udskrive.")
    return desks[-1]
