"""Starts the window."""

import gc
import sys
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QMessageBox

from fjvdesk.core.problems import Refused
from fjvdesk.core.progress import Cancelled
from fjvdesk.core.resources import bundled
from fjvdesk.ui.ahead import ImportingAhead
from fjvdesk.ui.icons import Mark
from fjvdesk.ui.language import speak_danish
from fjvdesk.ui.shell.window import Window
from fjvdesk.ui.theme import apply_theme
from fjvdesk.ui.wheel import WheelSafeStyle
from fjvdesk.ui.widgets.basics import guarded, tell

# How long the window's thread waits for Python's lock while another thread calculates. A list asks for the lock
# once for each cell and role, so at Python's own 5 ms it takes seconds to draw.
_SWITCH_INTERVAL = 0.0001


def prepare(app: QApplication) -> None:
    """Gives the application its name, icon, language and looks."""
    app.setOrganizationName("fjvdesk")
    app.setApplicationName("fjvdesk")
    app.setWindowIcon(QIcon(str(bundled("resources", "icon.svg"))))
    speak_danish(app)
    app.setStyle(WheelSafeStyle())
    apply_theme(app, str(QSettings().value("theme", "system")))


def show_fault(window: Window, error: BaseException) -> None:
    """Tells the user of an error that nobody caught. The screen and any dialog stay as they are."""
    from fjvdesk.core.faultlog import record  # late, to keep the start quick

    if isinstance(error, Refused):
        tell(window, str(error), "Det kan ikke lade sig gøre", Mark.WARNING)
    elif not isinstance(error, Cancelled):
        message = record(error)
        if not isinstance(QApplication.activeModalWidget(), QMessageBox):  # one fault may set off many
            tell(window, message, "Uventet fejl", Mark.BAD)


def run(path: Path | None, today: date | None) -> int:
    """Opens the window on that file, or else on the one last used, and returns the exit code when it closes."""
    app = QApplication(sys.argv[:1])
    prepare(app)
    window = Window(today)
    sys.excepthook = lambda _, error, __: show_fault(window, error)
    last_file = str(QSettings().value("last_file", ""))
    window.show()
    if path or last_file:
        guarded(window, partial(window.open_path, path or Path(last_file)))()
    if window.workspace is None:
        window.show_welcome()
    gc.freeze()  # what the start has made lives on, so the collector need not look through it
    gc.enable()
    sys.setswitchinterval(_SWITCH_INTERVAL)
    ImportingAhead(window)
    return app.exec()
