"""Shows letters as they will print, and prints or saves them."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtWidgets import QDialog, QPushButton, QWidget

from fjvdesk.core import danish
from fjvdesk.core.files import SavedFile, write_bytes
from fjvdesk.core.problems import Refused
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.render.files import file_name
from fjvdesk.office.ledger import documents
from fjvdesk.office.output import printing
from fjvdesk.office.output.settings import is_duplex
from fjvdesk.office.sending import outbox
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.sending.way_out import WayOut
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, column, fit, guarded, holding, label, row, tell, top_window
from fjvdesk.ui.widgets.editors import ChoiceEditor, FlagEditor
from fjvdesk.ui.widgets.pdf_view import PdfView as PdfView
from fjvdesk.ui.widgets.printer import PrintRun


class PreviewDialog(QDialog):
    """Letters to look through, print or save. `proceed` adds a button, such as Udsted, that closes it and goes on."""

    def __init__(
        self, desk: Desk, letters: Sequence[Document], proceed: tuple[str, Callable[[], object]] | None = None
    ) -> None:
        self.desk = desk
        self.letters = letters
        self.run = PrintRun(desk, letters, printed=self._printed)
        super().__init__(top_window(desk.window))
        several = len(letters) != 1
        self.view = PdfView()
        self.view.show_pdf(self.run.pile.pdf)
        self.saved = label(role="muted")
        self.first = ChoiceEditor(self.run.names())
        self.first.set_accessible_name("Udskriv fra brev")
        self.first.changed.connect(self._show_first)
        self.duplex = FlagEditor("På begge sider af arket")
        self.duplex.set_value(desk.read(is_duplex))
        self.way_out = WayOut(desk, letters, self)
        buttons = self._buttons(proceed)
        layout = column(self.view, self.way_out, self._choices(), row(self.saved, *buttons, button("Luk", self.reject)))
        layout.setContentsMargins(10, 10, 10, 10)
        self.setLayout(layout)
        self.saved.setSizePolicy(self.view.sizePolicy().horizontalPolicy(), self.saved.sizePolicy().verticalPolicy())
        buttons[0].setDefault(True)
        self.setWindowTitle(danish.count(len(letters), "brev", "breve") if several else letters[0].title)
        self.finished.connect(self.deleteLater)
        fit(self, 860, 1000)

    def _choices(self) -> QWidget:
        """How to print. A single page leaves nothing to choose."""
        choices = row(self.duplex)
        if len(self.letters) > 1:
            choices.insertWidget(0, label("Udskriv fra brev", wrap=False))
            choices.insertWidget(1, self.first, 1)
        holder = holding(choices)
        if sum(self.run.pile.page_counts) == 1:
            holder.hide()
        return holder

    def _buttons(self, proceed: tuple[str, Callable[[], object]] | None) -> list[QPushButton]:
        prints_first = not (proceed or self.way_out.leads)
        buttons = [button("&Udskriv …", self.print_letters, primary=prints_first), button("&Gem som PDF …", self.save)]
        if len(self.letters) > 1:
            buttons.append(button("Gem en &fil pr. brev …", self.save_each))
        if not proceed:
            place = 0 if self.way_out.leads else len(buttons)
            buttons[place:place] = self.way_out.buttons
        else:
            verb, then = proceed
            buttons.insert(0, button(verb, lambda: self._proceed(then), primary=True))
        return buttons

    def _show_first(self) -> None:
        self.view.go_to_page(sum(self.run.pile.page_counts[: self.first.value()]))

    def print_letters(self) -> None:
        self.run.start(first=self.first.value(), duplex=self.duplex.value())

    def _printed(self, letters: list[Document]) -> None:
        self.saved.setText(f"Sendt til printeren: {danish.count(len(letters), 'brev', 'breve')}")
        numbers = [letter.number for letter in letters if letter.number]
        if numbers and not self.desk.office.read_only:
            self.desk.run(outbox.record_printed, numbers)

    def save(self) -> None:
        name = file_name(self.letters[0]) if len(self.letters) == 1 else "Printfil.pdf"
        path = files.ask_save(self, "Gem som PDF", name, files.PDF)
        if path is None:
            return
        if len(self.letters) == 1:
            write_bytes(path, self.view.pdf)
        else:
            self._save_print_file(path)
        self._saved(path)

    def _save_print_file(self, path: Path) -> None:
        count = len(self.letters)
        duplex = self.duplex.value()
        self.desk.work(
            "Samler printfilen",
            lambda office: printing.write_print_file(self.letters, count, path, office.progress, duplex=duplex),
            changes=False,
        )

    def save_each(self) -> None:
        if folder := files.ask_folder(self, "Vælg en mappe til brevene"):
            count = len(self.letters)
            saved = self.desk.work(
                "Skriver PDF-filer",
                lambda office: printing.write_files(self.letters, count, folder, office.progress),
                changes=False,
            )
            self._saved(folder)
            tell_of_diversions(self, saved)

    def _saved(self, path: Path) -> None:
        self.saved.setText(f"Gemt: {path.name}")

    def _proceed(self, then: Callable[[], object]) -> None:
        self.accept()
        guarded(self.desk.window, then)()  # by itself, so that it can be begun again without this dialog


def preview(desk: Desk, *letters: Document, proceed: tuple[str, Callable[[], object]] | None = None) -> QWidget:
    if not letters:
        raise Refused("Der er ingen breve at vise.")
    dialog = PreviewDialog(desk, letters, proceed)
    dialog.open()
    return dialog


def preview_issued(desk: Desk, number: int) -> QWidget:
    return preview(desk, desk.read(documents.load, number))


def tell_of_diversions(parent: QWidget, saved: Sequence[SavedFile]) -> None:
    """Says which files got another name because they were open, if any did."""
    if diversions := printing.diversions(saved):
        tell(parent, "\n".join(diversions), "Filerne er gemt")
