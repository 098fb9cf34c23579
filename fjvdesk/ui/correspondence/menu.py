"""What this part adds to the window. Imported at start, so it imports nothing but `entries`."""

from fjvdesk.ui.entries import Action, CustomerAction, Group, InstallationAction, Pane, Submenu, WindowEntry

_LETTERS = Group.LETTERS

ENTRIES: list[WindowEntry] = [
    Pane("inform", "Månedsbesked", "correspondence.monthly:MonthPage", 35, "yearend"),
    Action("print_list", "Udskriv listen …", "correspondence.lists:print_list_in_front", 31, "Filer"),
    Action("write", "Brev til flere kunder …", "correspondence.composer:write_to_many", 30),
    Action("members", "Medlemsliste …", "correspondence.members:show_members", 23, "Rediger", submenu=Submenu.LISTS),
    Action("newcomers", "Nye kunder …", "correspondence.welcome:show_newcomers", 72, listed=False),
    InstallationAction("write", "Skriv brev …", "correspondence.composer:write_to_resident", 30, group=_LETTERS),
    InstallationAction(
        "welcome", "Velkomstbrev og aftale …", "correspondence.welcome:welcome_here", 31, group=_LETTERS
    ),
    InstallationAction(
        "heat_costs", "Varmeudgifter til mægler …", "correspondence.heat_costs:state_heat_costs", 32, group=_LETTERS
    ),
    InstallationAction(
        "own_readings", "Udlevér aflæsninger …", "correspondence.own_readings:hand_out_here", 33, group=_LETTERS
    ),
    CustomerAction("write", "Skriv brev …", "correspondence.composer:write_to_customer", 30, group=_LETTERS),
    CustomerAction("own_readings", "Udlevér aflæsninger …", "correspondence.own_readings:hand_out", 33, group=_LETTERS),
]
