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
        self._buffer = QBuffer(self)
        self._document = QPdfDocument(self)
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
        first_page = printer.fromPage() or 1  # both are 0 when all pages are wanted
        last_page = printer.toPage() or self._document.pageCount()
        pages = range(first_page - 1, last_page)
        painter = QPainter()
        if not painter.begin(printer):
            raise Refused("Printeren svarer ikke. Kontrollér, at den er tændt, eller gem som PDF.")

        def send(progress: Callable[[str, int, int], None]) -> None:
            for done, page in enumerate(pages):
                progress("Udskriver", done, len(pages))
                if done:
                    printer.newPage()
                inches = self._document.pagePointSize(page) / 72
                pixels = QSize(round(inches.width() * _PRINT_DPI), round(inches.height() * _PRINT_DPI))
                paper = QRectF(0, 0, inches.width() * printer.resolution(), inches.height() * printer.resolution())
                painter.drawImage(paper, self._document.render(page, pixels))

        try:
            in_background(self, "Udskriver", send)
        finally:
            painter.end()


class PreviewDialog(QDialog):
    """Letters to look through, print or save. `proceed` adds a button, such as Udsted, that closes it and goes on."""

    def __init__(
        self, desk: Desk, letters: Sequence[Document], proceed: tuple[str, Callable[[], object]] | None = None
    ) -> None:
        self.desk = desk
        self.letters = letters
        several = len(letters) != 1
        if several:
            pdf = desk.work(
                "Samler brevene",
                lambda office: printing.print_file(letters, len(letters), office.progress),
                changes=False,
            )
        super().__init__(top_window(desk.window))
        self.view = PdfView()
        self.saved = label(role="muted")
        self.view.show_pdf(pdf if several else render(letters[0]))
        print_button = button("&Udskriv …", self.view.print_with_dialog, primary=not proceed)
        buttons = [print_button, button("&Gem som PDF …", self.save)]
        if several:
            buttons.append(button("Gem en &fil pr. brev …", self.save_each))
        if proceed:
            verb, then = proceed
            buttons.insert(0, button(verb, lambda: self._proceed(then), primary=True))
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
                lambda office: printing.write_files(self.letters, count, folder, office.progress),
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
