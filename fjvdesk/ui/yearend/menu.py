"""What this part adds to the window. Imported at start, so it imports nothing but `entries`."""

from fjvdesk.ui.entries import Action, CustomerAction, Group, InstallationAction, Pane, Submenu, WindowEntry

ENTRIES: list[WindowEntry] = [
    Pane("steps", "Årsafregning", "yearend.steps:StepsPage", 10, "yearend"),
    Pane("checks", "Kontrol", "yearend.settings:ChecksPage", 30, "settings"),
    Action("settle", "Årsafregning", "yearend.steps:open_steps", 11),
    Action(
        "declaration",
        "Brændselsmiks, CO2 og afgifter …",
        "yearend.declaration:edit_declaration",
        42,
        submenu=Submenu.STATEMENTS,
    ),
    Action(
        "corrections",
        "Ret udstedte opgørelser …",
        "yearend.corrections:show_corrections",
        42,
        submenu=Submenu.STATEMENTS,
    ),
    InstallationAction("statement", "Opgørelse …", "yearend.single:show_statement", 40, group=Group.BILLS),
    InstallationAction(
        "correct", "Ret en udstedt opgørelse …", "yearend.corrections:correct_installation", 41, group=Group.BILLS
    ),
    CustomerAction("why", "Hvorfor er regningen anderledes?", "yearend.why:show_why", 1, button=True),
]
