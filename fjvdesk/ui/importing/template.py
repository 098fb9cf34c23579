"""Saving an empty list to fill in."""

from fjvdesk.office.importing.register.template import write_template
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import tell, top_window

_HOW = (
    "Skriv en række for hver kunde. Kundenr, Navn, Adresse, et areal og Målernr skal udfyldes; resten må stå tomt.\n"
    "Har en ejendom to målere, eller er der flyttet i årets løb, så skriv en række for hver.\n"
    "Gem regnearket, og vælg Filer › Indlæs fil."
)


def save_template(desk: Desk) -> None:
    parent = top_window(desk.window)
    if path := files.ask_save(parent, "Gem skabelon til kundeliste", "Kundeliste.xlsx", files.TABLES):
        desk.read(write_template, path)
        tell(parent, f"Skabelonen er gemt som {path.name}. Åbn den i Excel.\n\n{_HOW}", "Skabelon til kundeliste")
