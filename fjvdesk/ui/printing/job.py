"""One job on a printer, and how it ended."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from uuid import uuid4

from PySide6.QtCore import QBuffer, QByteArray, QIODevice, QRectF, qInstallMessageHandler
from PySide6.QtGui import QPainter
from PySide6.QtPdf import QPdfDocument
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QWidget

from fjvdesk.core.problems import Refused
from fjvdesk.core.progress import Cancelled, Progress
from fjvdesk.ui.printing import ink, windows_queue
from fjvdesk.ui.widgets.work import in_background

Side = int | None
"""What goes on one side of a sheet: a page of the PDF, counted from 0, or nothing."""

_BROKEN = (QPrinter.PrinterState.Error, QPrinter.PrinterState.Aborted)


class Ending(StrEnum):
    SENT = "sent"
    FAILED = "failed"
    CANCELLED = "cancelled"


@dataclass
class Outcome:
    ending: Ending = Ending.FAILED
    sides_taken: int = 0  # that the printer has accepted
    withdrawn: bool = False  # whether a cancelled job was taken back


@contextmanager
def opened(pdf: bytes) -> Iterator[QPdfDocument]:
    buffer = QBuffer()
    buffer.setData(QByteArray(pdf))
    buffer.open(QIODevice.OpenModeFlag.ReadOnly)
    document = QPdfDocument()
    document.load(buffer)
    try:
        yield document
    finally:
        document.close()


def send(parent: QWidget, printer: QPrinter, document: QPdfDocument, sides: Sequence[Side], title: str) -> Outcome:
    """Prints the sides as one job, with progress and Annullér."""
    # The whole sheet, unscaled, or the address would miss the envelope's window.
    printer.setFullPage(True)
    printer.setDocName(f"{title[:60]} ({uuid4().hex[:6]})")  # its own name, by which it is found in the queue
    painter = QPainter()
    if not painter.begin(printer):
        raise Refused("Printeren svarer ikke, og intet er udskrevet. Kontrollér, at den er tændt, eller gem som PDF.")
    outcome = Outcome()

    def draw_all(progress: Progress) -> bool:
        """Whether the printer took them all. It accepts a side only when the next is begun."""
        for index, side in enumerate(sides):
            progress("Udskriver", index, len(sides))
            if index and (not printer.newPage() or printer.printerState() in _BROKEN):
                return False
            outcome.sides_taken = index
            if side is not None:
                _draw(painter, printer.resolution(), document, side)
        progress("Udskriver", len(sides), len(sides))  # the last chance for Annullér
        return True

    try:
        all_drawn = in_background(parent, "Udskriver", draw_all)
    except Cancelled:
        outcome.ending = Ending.CANCELLED
        outcome.withdrawn = _withdraw(printer, painter)
        return outcome
    except BaseException:
        _withdraw(printer, painter)
        raise
    if not _end(printer, painter):
        outcome.sides_taken = 0 if all_drawn else outcome.sides_taken  # a job that is not closed may be lost whole
    elif all_drawn:
        outcome.ending = Ending.SENT
        outcome.sides_taken = len(sides)
    return outcome


def _draw(painter: QPainter, resolution: int, document: QPdfDocument, page: int) -> None:
    scale = resolution / ink.DPI
    for dots, picture in ink.inked_parts(document, page):
        place = QRectF(dots.x() * scale, dots.y() * scale, dots.width() * scale, dots.height() * scale)
        painter.drawImage(place, picture)


def _end(printer: QPrinter, painter: QPainter) -> bool:
    """Closes the job, and says whether that went well. On Windows, Qt tells of a failure here only in its log."""
    logged: list[str] = []
    earlier_handler = qInstallMessageHandler(lambda _level, _place, text: logged.append(text))
    try:
        ended = painter.end()
    finally:
        qInstallMessageHandler(earlier_handler)
    complained = any("PrintEngine" in text and "failed" in text for text in logged)
    return ended and not complained and printer.printerState() not in _BROKEN


def _withdraw(printer: QPrinter, painter: QPainter) -> bool:
    """Takes the job back before it is closed, since closing it would have it printed. Says whether it could."""
    withdrawn = printer.abort() or windows_queue.delete_job(printer.printerName(), printer.docName())
    _end(printer, painter)
    if printer.outputFormat() == QPrinter.OutputFormat.PdfFormat:
        with suppress(OSError):
            Path(printer.outputFileName()).unlink()
            withdrawn = True
    return withdrawn
