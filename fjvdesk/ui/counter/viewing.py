"""Looking at an attachment, and saving a copy of it."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QBuffer, QByteArray, QSize, Qt
from PySide6.QtGui import QImage, QImageReader, QPixmap
from PySide6.QtPdf import QPdfDocument
from PySide6.QtWidgets import QWidget

from fjvdesk.core.files import safe_name, write_bytes
from fjvdesk.office.counter import attachments
from fjvdesk.store.tables.notes import Note
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, label, scrolling
from fjvdesk.ui.widgets.dialogs import PanelDialog
from fjvdesk.ui.widgets.pdf_view import PdfView

_PICTURES = (".jpg", ".jpeg", ".png", ".gif", ".bmp", ".webp")
# Any other kind is only saved, since opening it could start a program that a stranger has sent.
_OPENED_ELSEWHERE = (
    *_PICTURES,
    ".pdf",
    ".tif",
    ".tiff",
    ".heic",
    ".txt",
    ".docx",
    ".xlsx",
    ".odt",
    ".ods",
    ".eml",
    ".msg",
)
_PICTURE_ROOM = QSize(820, 580)


def show_attachment(desk: Desk, note: Note) -> None:
    """Shows a PDF or a picture here, and hands a document to the computer's own program for it."""
    content = desk.read(attachments.content_of, note.id)
    suffix = Path(note.file_name).suffix.lower()
    view = _view(suffix, content)
    if view:
        dialog = PanelDialog(desk, f"Vedhæftet fil: {note.file_name}")
        buttons = [
            button("Åbn i andet program", lambda: _open_elsewhere(desk, note, content)),
            button("Gem en kopi …", lambda: save_attachment(desk, note)),
            None,
        ]
        dialog.arrange([view], buttons, 880, 700)
        dialog.open()
    elif suffix in _OPENED_ELSEWHERE:
        _open_elsewhere(desk, note, content)
    else:
        save_attachment(desk, note)


def save_attachment(desk: Desk, note: Note) -> None:
    if path := files.ask_save(desk.window, "Gem en kopi", attachments.safe_file_name(note), "Alle filer (*)"):
        write_bytes(path, desk.read(attachments.content_of, note.id))
        desk.say(f"Filen er gemt i {path}")


def _view(suffix: str, content: bytes) -> QWidget | None:
    """A view of the file, if it is a PDF or a picture that can be read."""
    buffer = QBuffer()
    buffer.setData(QByteArray(content))
    buffer.open(QBuffer.OpenModeFlag.ReadOnly)
    if suffix == ".pdf":
        view = PdfView()
        view.show_pdf(content)
        return view if view.document().status() == QPdfDocument.Status.Ready else None
    if suffix not in _PICTURES:
        return None
    reader = QImageReader(buffer)
    reader.setAutoTransform(True)  # a telephone stores which way is up beside the picture
    image = reader.read()
    return None if image.isNull() else _picture(image)


def _picture(image: QImage) -> QWidget:
    if image.width() > _PICTURE_ROOM.width() or image.height() > _PICTURE_ROOM.height():
        image = image.scaled(
            _PICTURE_ROOM, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
        )
    picture = label()
    picture.setAccessibleName("Billedet")
    picture.setAlignment(Qt.AlignmentFlag.AlignCenter)
    picture.setPixmap(QPixmap.fromImage(image))
    return scrolling(picture)


def _open_elsewhere(desk: Desk, note: Note, content: bytes) -> None:
    path = Path(_copies().name, safe_name(desk.office.path.stem), str(note.id), attachments.safe_file_name(note))
    if not path.exists() or path.read_bytes() != content:  # Windows lets nobody replace a file that is open
        write_bytes(path, content)
    files.reveal(path)
    desk.say("En kopi af filen åbnes. Ændringer i kopien gemmes ikke i datafilen.")


@cache
def _copies() -> TemporaryDirectory[str]:
    """The folder of the copies that other programs are given. It is deleted when fjvdesk ends."""
    return TemporaryDirectory(prefix="fjvdesk-", ignore_cleanup_errors=True)
