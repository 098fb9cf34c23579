"""What this part adds to the window. Imported at start, so it imports nothing but `entries`."""

from fjvdesk.ui.entries import Action, CustomerAction, Group, InstallationAction, Pane, Submenu, WindowEntry

ENTRIES: list[WindowEntry] = [
    Pane("register", "Ejendomme", "register.tab:RegisterTab", 10),
    Pane("areas", "Arealer", "register.areas:AreasPage", 20, "register"),
    Pane("readings", "Aflæsninger", "register.readings_page:ReadingsPage", 30, "register"),
    Pane("documents", "Dokumenter", "register.documents:DocumentsPage", 40, "register"),
    Pane("history", "Historik", "register.history:HistoryPage", 60, "register"),
    Action("new_house", "Ny ejendom …", "register.house:new_house", 10, "Rediger", "Ctrl+N"),
    Action("customers", "Kunder …", "register.customers:show_customers", 20, "Rediger"),
    Action(
        "all_changes",
        "Historik for hele værket …",
        "register.history:show_all_changes",
        25,
        "Rediger",
        submenu=Submenu.LISTS,
    ),
    InstallationAction("move", "Flytning …", "register.moves:new_move", 1, button=True),
    InstallationAction("change_meter", "Målerskift …", "register.meters:change_meter", 2, button=True),
    InstallationAction("new_reading", "Ny aflæsning …", "register.readings:new_reading", 3, button=True),
    InstallationAction("edit_customer", "Ret kunden …", "register.customers:edit_payer", 10, group=Group.PEOPLE),
    InstallationAction(
        "edit_site", "Ret adresse og installation …", "register.house:edit_site", 11, group=Group.INSTALLATION
    ),
    InstallationAction("owners", "Ejere …", "register.owners:show_owners", 12, group=Group.PEOPLE),
    InstallationAction("meters", "Målere …", "register.meter_list:show_meters", 13, group=Group.METERS),
    Action("all_meters", "Målerliste og kontrol …", "meters.overview:show_all", 21, "Rediger", submenu=Submenu.LISTS),
    Action("meters_due", "Målere til kontrol", "meters.overview:show_due", listed=False),
    InstallationAction("swap_meters", "Ombyttede målere …", "meters.faults:swap_meters", 14, group=Group.METERS),
    InstallationAction("meter_error", "Måleren viser forkert …", "meters.faults:record_error", 15, group=Group.METERS),
    InstallationAction("moves", "Flytninger …", "register.move_list:show_moves", 14, group=Group.PEOPLE),
    InstallationAction(
        "residents_estate", "Dødsbo eller konkurs …", "register.estate:show_residents_estate", 15, group=Group.PEOPLE
    ),
    CustomerAction(
        "new_estate",
        "Dødsbo eller konkurs …",
        "register.estate:show_estate",
        79,
        when="register.estate_conditions:may_get_estate",
        group=Group.CUSTOMER,
    ),
    CustomerAction(
        "estate", "Boet …", "register.estate:show_estate", 63, button=True, when="register.estate_conditions:has_estate"
    ),
    InstallationAction("remark", "Bemærkning …", "register.remarks:edit_remarks", 15, group=Group.INSTALLATION),
    InstallationAction(
        "site_ean",
        "EAN-nummer …",
        "einvoices.site:edit_address",
        16,
        when="einvoices.site:has_payer",
        group=Group.INSTALLATION,
    ),
    InstallationAction("leave", "Udtrædelse af værket …", "register.moves:leave_utility", 90, group=Group.INSTALLATION),
    InstallationAction(
        "delete_site", "Slet installationen …", "register.house:delete_installation", 91, group=Group.INSTALLATION
    ),
]
