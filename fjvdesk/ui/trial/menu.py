"""What this part adds to the window. Imported at start, so it imports nothing but `entries`."""

from fjvdesk.ui.entries import Action, Pane, Submenu, WindowEntry

ENTRIES: list[WindowEntry] = [
    Pane("trial", "Prøveafregning", "trial.page:TrialPage", 40, "yearend"),
    Action("trial_run", "Prøveafregning", "trial.page:open_trial", 41, submenu=Submenu.STATEMENTS),
]
