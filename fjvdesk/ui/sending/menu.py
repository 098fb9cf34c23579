"""What this part adds to the window. Imported at start, so it imports nothing but `entries`."""

from fjvdesk.ui.entries import Action, Pane, WindowEntry

ENTRIES: list[WindowEntry] = [
    Action("outbox", "Udbakke …", "sending.step:open_outbox", 32),
    Pane("mail", "Mail", "sending.settings:MailPage", 14, "settings"),
]
