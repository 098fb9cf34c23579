"""Asking for files and folders, starting where the user was last."""

from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog, QWidget

TABLES = "Regneark (*.xlsx);;CSV til Excel (*.csv)"
PDF = "PDF (*.pdf)"
DATA = "Datafil fra fjvdesk (*.fjv)"
BACKUP = "Sikkerhedskopi fra fjvdesk (*.zip *.fjv)"


def ask_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    chosen, _ = QFileDialog.getOpenFileName(parent, title, _folder(), kinds)
    return _remembered(chosen)


def ask_save(parent: QWidget, title: str, name: str, kinds: str) -> Path | None:
    """Asks where to save. A name without the suffix of one of the `kinds` gets that of the kind chosen."""
    chosen, kind = QFileDialog.getSaveFileName(parent, title, str(Path(_folder(), name)), kinds)
    if chosen and "*." in kind:
        suffix = Path(chosen).suffix.lower()
        if not suffix or f"*{suffix}" not in kinds:
            chosen += _first_suffix(kind)
    return _remembered(chosen)


def _first_suffix(kind: str) -> str:
    """The suffix that a kind of file names first: ".xlsx" for "Regneark (*.xlsx)"."""
    from_dot = kind[kind.index("*.") + 1 :]
    return from_dot.replace(")", " ").split()[0]


def ask_folder(parent: QWidget, title: str) -> Path | None:
    """Asks for a folder, which the next dialog then starts in. None if the user cancelled."""
    chosen = QFileDialog.getExistingDirectory(parent, title, _folder())
    if not chosen:
        return None
    QSettings().setValue("folder", chosen)
    return Path(chosen)


def reveal(path: Path) -> None:
    """Opens the file or folder in the computer's own program for it."""
    QDesktopServices.openUrl(QUrl.fromLocalFile(str(path)))


def _folder() -> str:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return str(QSettings().value("folder", documents))


def _remembered(chosen: str) -> Path | None:
    """The chosen path, whose folder the next dialog starts in. None if the user cancelled."""
    if not chosen:
        return None
    QSettings().setValue("folder", str(Path(chosen).parent))
    return Path(chosen)
