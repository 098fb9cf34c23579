"""A year's letters and summary on their way out: on screen, as files and as a print file."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.office.sending import outbox
from fjvdesk.office.yearend import output, summary
from fjvdesk.office.yearend.rows import StatementRow
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.preview import preview, tell_of_diversions

_MOST_ON_SCREEN = 3000
Rows = Sequence[StatementRow]


def show_letters(desk: Desk, year: int, rows: Rows) -> None:
    if len(rows) > _MOST_ON_SCREEN:
        raise Refused(
            f"Der kan højst vises {danish.number(_MOST_ON_SCREEN)} breve ad gangen. "
            "Vælg færre i listen, eller gem dem som printfil."
        )
    preview(
        desk, *desk.work("Skriver brevene", lambda office: office.read(output.letters_of, year, rows), changes=False)
    )


def save_files(parent: QWidget, desk: Desk, year: int, rows: Rows) -> None:
    if folder := files.ask_folder(parent, "Vælg en mappe til opgørelserne"):
        paths = desk.work(
            "Skriver PDF-filer", lambda office: office.read(output.write_files, year, rows, folder), changes=False
        )
        desk.say(f"{danish.count(len(paths), 'fil', 'filer')} er gemt i {folder}")
        tell_of_diversions(parent, paths)


def save_print_file(parent: QWidget, desk: Desk, year: int, rows: Rows) -> None:
    if path := files.ask_save(parent, "Gem printfil", f"Opgørelser {year}.pdf", files.PDF):
        desk.work(
            "Samler printfilen", lambda office: office.read(output.write_print_file, year, rows, path), changes=False
        )
        if not desk.office.read_only:
            desk.run(outbox.record_print_file, [row.number for row in rows if row.number])
        desk.say(f"{danish.count(len(rows), 'opgørelse', 'opgørelser')} er gemt i {path}")


def show_summary(desk: Desk, year: int) -> None:
    preview(
        desk, desk.work("Lægger opgørelserne sammen", lambda office: office.read(summary.report, year), changes=False)
    )


def save_summary(parent: QWidget, desk: Desk, year: int) -> None:
    if path := files.ask_save(parent, "Gem revisors oversigt", f"Årsafregning {year}.xlsx", files.TABLES):
        desk.work(
            "Lægger opgørelserne sammen", lambda office: office.read(summary.write_summary, year, path), changes=False
        )
        desk.say(f"Oversigten er gemt i {path}")
