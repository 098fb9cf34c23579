"""Shows letters as they will print, and prints or saves them."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QBuffer, QByteArray, QIODevice, QRectF, QSize, Qt
from PySide6.QtGui import QPageSize, QPainter
from PySide6.QtPdf import QPdfDocument
from PySide6.QtPdfWidgets import QPdfView
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QDialog, QWidget

from fjvdesk.core import danish
from fjvdesk.core.files import write_bytes
from fjvdesk.core.problems import Refused
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.render.files import file_name
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.ledger import documents
from fjvdesk.office.output import printing
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, column, fit, guarded, label, row, top_window
from fjvdesk.ui.widgets.work import in_background

_PRINT_DPI = 300


class PdfView(QPdfView):
    def __init__(self) -> None:
        super().__init__()
        self.pdf = b""
        self._buffer, self._document = QBuffer(self), QPdfDocument(self)
        self.setDocument(self._document)
        self.setPageMode(QPdfView.PageMode.MultiPage)
        self.setZoomMode(QPdfView.ZoomMode.FitToWidth)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setAccessibleName("Brevet")

    def show_document(self, document: Document | None) -> None:
        self.show_pdf(render(document) if document else b"")

    def show_pdf(self, pdf: bytes) -> None:
        scrolled = self.verticalScrollBar().value()
        self._document.close()
        self._buffer.close()
        self.pdf = pdf
        if pdf:
            self._buffer.setData(QByteArray(pdf))
            self._buffer.open(QIODevice.OpenModeFlag.ReadOnly)
            self._document.load(self._buffer)
            self.verticalScrollBar().setValue(scrolled)

    def print_with_dialog(self) -> None:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        dialog = QPrintDialog(printer, self)
        dialog.setMinMax(1, self._document.pageCount())
        if dialog.exec():
            self.print_on(printer)

    def print_on(self, printer: QPrinter) -> None:
        # The whole sheet, unscaled, or the address would miss the envelope's window.
        printer.setFullPage(True)
        pages = range((printer.fromPage() or 1) - 1, printer.toPage() or self._document.pageCount())
        painter = QPainter()
        if not painter.begin(printer):
            raise Refused("Printeren svarer ikke. Kontrollér, at den er tændt, eller gem som PDF.")

        def send(progress: Callable[[str, int, int], None]) -> None:
            for done, page in enumerate(pages):
                progress("Udskriver", done, len(pages))
                if done:
                    printer.newPage()
                size = self._document.pagePointSize(page) / 72
                pixels = QSize(round(size.width() * _PRINT_DPI), round(size.height() * _PRINT_DPI))
                paper = QRectF(0, 0, size.width() * printer.resolution(), size.height() * printer.resolution())
                painter.drawImage(paper, self._document.render(page, pixels))

        try:
            in_background(self, "Udskriver", send)
        finally:
            painter.end()


class PreviewDialog(QDialog):
    """`proceed` adds a button, such as Udsted, that closes the preview and goes on."""

    def __init__(
        self, desk: Desk, letters: Sequence[Document], proceed: tuple[str, Callable[[], object]] | None = None
    ) -> None:
        self.desk, self.letters = desk, letters
        several = len(letters) != 1
        if several:
            pdf = desk.work(
                "Samler brevene", lambda at: printing.print_file(letters, len(letters), at.progress), changes=False
            )
        super().__init__(top_window(desk.window))
        self.view, self.saved = PdfView(), label(role="muted")
        self.view.show_pdf(pdf if several else render(letters[0]))
        printer = button("&Udskriv …", self.view.print_with_dialog, primary=not proceed)
        buttons = [printer, button("&Gem som PDF …", self.save)]
        if several:
            buttons.append(button("Gem en &fil pr. brev …", self.save_each))
        if proceed:
            buttons.insert(0, button(proceed[0], lambda: self._proceed(proceed[1]), primary=True))
        layout = column(self.view, row(self.saved, *buttons, button("Luk", self.reject)))
        layout.setContentsMargins(10, 10, 10, 10)
        self.setLayout(layout)
        self.saved.setSizePolicy(self.view.sizePolicy().horizontalPolicy(), self.saved.sizePolicy().verticalPolicy())
        buttons[0].setDefault(True)
        self.setWindowTitle(danish.count(len(letters), "brev", "breve") if several else letters[0].title)
        self.finished.connect(self.deleteLater)
        fit(self, 860, 1000)

    def save(self) -> None:
        name = file_name(self.letters[0]) if len(self.letters) == 1 else "Printfil.pdf"
        if path := files.ask_save(self, "Gem som PDF", name, files.PDF):
            write_bytes(path, self.view.pdf)
            self._saved(path)

    def save_each(self) -> None:
        if folder := files.ask_folder(self, "Vælg en mappe til brevene"):
            count = len(self.letters)
            self.desk.work(
                "Skriver PDF-filer",
                lambda at: printing.write_files(self.letters, count, folder, at.progress),
                changes=False,
            )
            self._saved(folder)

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
