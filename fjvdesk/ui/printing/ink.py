"""A page as the opaque pictures that hold its ink.

Windows redraws a transparent picture at the printer's full resolution, and white paper need not be sent at all.
"""

from collections.abc import Iterator

from PySide6.QtCore import QPoint, QRect, QSize, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtPdf import QPdfDocument

DPI = 300


def inked_parts(document: QPdfDocument, page: int) -> Iterator[tuple[QRect, QImage]]:
    """Each line of text or figure on white, with its place on the page in dots."""
    inches = document.pagePointSize(page) / 72
    picture = document.render(page, QSize(round(inches.width() * DPI), round(inches.height() * DPI)))
    if picture.isNull():
        raise MemoryError
    for place in _bands(picture):
        part = QImage(place.size(), QImage.Format.Format_RGB32)
        part.fill(Qt.GlobalColor.white)
        with QPainter(part) as painter:
            painter.drawImage(QPoint(0, 0), picture, place)
        yield place, part


def _bands(picture: QImage) -> Iterator[QRect]:
    """The smallest rectangle around each run of rows with ink. Blank rows part them, so no seam can show."""
    alpha = picture.convertToFormat(QImage.Format.Format_Alpha8)
    dots = bytes(alpha.constBits())
    stride = alpha.bytesPerLine()
    width = alpha.width()
    blank = bytes(width)
    top = 0
    columns = 0  # the band's rows laid over each other, a byte for each dot
    for y in range(alpha.height() + 1):
        row = dots[y * stride : y * stride + width]
        if row and row != blank:
            columns |= int.from_bytes(row, "little")
            continue
        if columns:
            overlaid = columns.to_bytes(width, "little")
            left = width - len(overlaid.lstrip(b"\0"))
            yield QRect(left, top, len(overlaid.strip(b"\0")), y - top)
        top = y + 1
        columns = 0
