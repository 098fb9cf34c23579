"""What this part adds to the window. Imported at start, so it imports nothing but `entries`."""

from fjvdesk.ui.entries import Action, Group, InstallationAction, Pane, Submenu, WindowEntry

ENTRIES: list[WindowEntry] = [
    Pane("overview", "Overblik", "budget.overview:OverviewPage", 10, "register"),
    Pane("instalments", "Aconto", "budget.instalments:InstalmentsPage", 20, "yearend"),
    Pane("forecast", "Prognose", "budget.forecast:ForecastPage", 30, "yearend"),
    Pane("budgeting", "Budget", "budget.settings:BudgetPage", 20, "settings"),
    Action("bill_rate", "Opkræv aconto", "budget.instalments:open_instalments", 10),
    Action("forecast", "Prognose og afkøling", "budget.forecast:open_forecast", 40, submenu=Submenu.BUDGET),
    Action("degree_days", "Graddage …", "budget.settings:edit_degree_days", 40, submenu=Submenu.BUDGET),
    Action("surplus", "Betal overskud tilbage …", "budget.surplus:show_surpluses", 43, submenu=Submenu.STATEMENTS),
    Action("waiting_charges", "Ventende beløb …", "budget.one_off:show_waiting", 13, listed=False),
    Action(
        "lapsed_a_conto", "Giv aconto uden opgørelse tilbage …", "budget.one_off:give_back_a_conto", 14, listed=False
    ),
    InstallationAction("replan", "Tilpas rater …", "budget.replanning:replan", 40, group=Group.BILLS),
    InstallationAction("one_off", "Engangsbeløb …", "budget.one_off:charge", 41, group=Group.BILLS),
    InstallationAction("waiting_charges", "Ventende beløb …", "budget.one_off:show_waiting", 42, group=Group.BILLS),
    InstallationAction(
        "control_table", "Styringstabel …", "budget.replanning:print_control_table", 43, group=Group.BILLS
    ),
]
