"""What this part adds to the window. Imported at start, so it imports nothing but `entries`."""

from fjvdesk.ui.entries import Action, Group, InstallationAction, Pane, Submenu, WindowEntry

ENTRIES: list[WindowEntry] = [
    Pane("arrears", "Restancer", "arrears.run:ArrearsPage", 40, host="payments"),
    Pane("plans", "Ordninger", "arrears.plans:PlansPage", 45, host="payments"),
    Pane("holds", "Bero", "arrears.holds:HoldsPage", 47, host="payments"),
    Pane("shutoffs", "Lukninger", "arrears.shutoffs:ShutoffsPage", 50, host="payments"),
    Pane("deposits", "Depositum", "arrears.deposits:DepositsPage", 60, host="payments"),
    Pane("arrears_settings", "Restancer", "arrears.settings:ArrearsSettingsPage", 70, host="settings"),
    Action("arrears_run", "Rykkerkørsel", "arrears.run:open_run", 12),
    Action("lending_rate", "Udlånsrente …", "arrears.settings:ask_rate", 48, submenu=Submenu.PRICES),
    InstallationAction("demand_deposit", "Kræv depositum …", "arrears.deposits:demand_deposit", 60, group=Group.PEOPLE),
]
