"""Saving documents as e-invoices."""

from collections.abc import Collection
from pathlib import Path

from fjvdesk.core import danish
from fjvdesk.office.einvoices.files import Saved, save
from fjvdesk.office.output.printing import refuse_unwritable
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import confirm, tell, top_window


def save_einvoices(desk: Desk, numbers: Collection[int]) -> list[int]:
    """Asks for a folder, writes the files and records them as handed over. Returns the numbers that got a file."""
    folder = files.ask_folder(top_window(desk.window), "Vælg en mappe til e-fakturaerne")
    if folder is None:
        return []
    refuse_unwritable(folder, folder=True)
    saved = desk.work("Skriver e-fakturaer", lambda office: office.run(save, numbers, folder))
    tell_of_einvoices(desk, saved, folder)
    return [file.number for file in saved.files]


def tell_of_einvoices(desk: Desk, saved: Saved, folder: Path) -> None:
    """Says what is left to do, since a file is not a delivery."""
    problems = [f"Ikke gemt: {problem}" for problem in saved.problems]
    if not saved.files:
        tell(desk.window, "\n".join(problems), "E-fakturaerne kan ikke gemmes")
        return
    count = danish.count(len(saved.files), "e-faktura", "e-fakturaer")
    done = f"{count} er gemt i {folder}.\nFilerne er ikke sendt endnu. Aflevér dem hos værkets adgangspunkt."
    text = "\n".join([done, *problems, *saved.warnings])
    confirm(desk.window, text, "Åbn mappen", lambda: files.reveal(folder), no="Luk")
