"""A PDF on the screen."""

from PySide6.QtCore import QBuffer, QByteArray, QIODevice, QPointF, Qt
from PySide6.QtPdf import QPdfDocument
from PySide6.QtPdfWidgets import QPdfView

from fjvdesk.letters.model.document import Document
from fjvdesk.letters.render.pdf import render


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

    def go_to_page(self, page: int) -> None:
        self.pageNavigator().jump(page, QPointF())
