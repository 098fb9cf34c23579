"""Asking for files and folders, starting where the user was last."""

from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog, QWidget

TABLES = "Regneark (*.xlsx);;CSV til Excel (*.csv)"
PDF = "PDF (*.pdf)"
DATA = "Datafil fra fjvdesk (*.fjv)"


def ask_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    return _remembered(QFileDialog.getOpenFileName(parent, title, _folder(), kinds)[0])


def ask_save(parent: QWidget, title: str, name: str, kinds: str) -> Path | None:
    chosen, kind = QFileDialog.getSaveFileName(parent, title, str(Path(_folder(), name)), kinds)
    if chosen and "*." in kind and f"*{Path(chosen).suffix.lower() or '?'}" not in kinds:
        chosen += kind[kind.index("*.") + 1 :].replace(")", " ").split()[0]
    return _remembered(chosen)


def ask_folder(parent: QWidget, title: str) -> Path | None:
    return _remembered(QFileDialog.getExistingDirectory(parent, title, _folder()))


def reveal(path: Path) -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(str(path)))


def _folder() -> str:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return str(QSettings().value("folder", documents))


def _remembered(chosen: str) -> Path | None:
    if not chosen:
        return None
    QSettings().setValue("folder", str(Path(chosen).parent))
    return Path(chosen)
