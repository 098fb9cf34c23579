"""What this part adds to the window. Imported at start, so it imports nothing but `entries`."""

from fjvdesk.ui.entries import Action, Entry

ENTRIES: list[Entry] = [
    Action("assumed", "Antagne værdier …", "tariffs.assumed:show_assumed", 63),
]
