"""What this part adds to the window. Imported at start, so it imports nothing but `entries`."""

from fjvdesk.ui.entries import Entry, Pane

ENTRIES: list[Entry] = [
    Pane("register", "Ejendomme", "register.tab:RegisterTab", 10),
]
