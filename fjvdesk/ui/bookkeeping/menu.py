"""What this part adds to the window. Imported at start, so it imports nothing but `entries`."""

from fjvdesk.ui.entries import Pane, WindowEntry

ENTRIES: list[WindowEntry] = [
    Pane("journal", "Finansbilag", "bookkeeping.journal:JournalPage", 80, "payments"),
]
