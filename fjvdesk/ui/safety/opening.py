"""What the window offers when a file cannot simply be opened."""

from pathlib import Path

from fjvdesk.core.problems import Refused
from fjvdesk.office.office import Unwritable, open_office
from fjvdesk.office.safety import restore
from fjvdesk.ui.safety.restore import choose_restore
from fjvdesk.ui.shell.window import Window
from fjvdesk.ui.widgets.basics import confirm, tell


def offer_way_out(window: Window, path: Path, refused: Refused) -> None:
    if isinstance(refused, Unwritable):
        confirm(
            window,
            str(refused),
            "Åbn skrivebeskyttet",
            lambda: window.show_office(open_office(path, window.today, read_only=True)),
        )
    elif restore.candidates(path):
        confirm(window, str(refused), "Gendan en sikkerhedskopi", lambda: choose_restore(window, path))
    else:
        tell(window, str(refused), "Filen kan ikke åbnes")
