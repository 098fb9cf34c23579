"""Starts the window."""

import sys
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLibraryInfo, QLocale, QSettings, QTranslator
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from fjvdesk.core.resources import bundled
from fjvdesk.ui.shell.window import Window
from fjvdesk.ui.theme import apply_theme
from fjvdesk.ui.widgets.basics import guarded


def prepare(app: QApplication) -> None:
    app.setOrganizationName("fjvdesk")
    app.setApplicationName("fjvdesk")
    app.setWindowIcon(QIcon(str(bundled("resources", "icon.svg"))))
    QLocale.setDefault(QLocale("da_DK"))
    translator = QTranslator(app)
    if translator.load("qtbase_da", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)):
        app.installTranslator(translator)
    apply_theme(app, str(QSettings().value("theme", "system")))


def run(path: Path | None, today: date | None) -> int:
    app = QApplication(sys.argv[:1])
    prepare(app)
    window = Window(today)
    last = Path(str(QSettings().value("last_file", "")))
    window.show()
    if path or last.is_file():
        guarded(window, partial(window.open_path, path or last))()
    if window.workspace is None:
        window.show_welcome()
    return app.exec()
