"""What this part adds to the window. Imported at start, so it imports nothing but `entries`."""

from fjvdesk.ui.entries import Pane, WindowEntry

ENTRIES: list[WindowEntry] = [
    Pane("journal", "Finansbilag", "bookkeeping.journal:JournalPage", 80, "payments"),
    Pane("closing", "Årsafslutning", "bookkeeping.closing:ClosingPage", 70, "yearend"),
    Pane("figures", "Nøgletal", "bookkeeping.figures:FiguresPage", 71, "yearend"),
]
