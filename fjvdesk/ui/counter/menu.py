"""What this part adds to the window. Imported at start, so it imports nothing but `entries`."""

from fjvdesk.ui.entries import Action, CustomerAction, Group, InstallationAction, Pane, Submenu, WindowEntry

_NAMED = "counter.actions:is_named"

ENTRIES: list[WindowEntry] = [
    Pane("timeline", "Forløb", "counter.panes:TimelinePage", 10, "customer"),
    Pane("customer_account", "Konto", "counter.panes:AccountPage", 20, "customer"),
    Pane("stays", "Adresser", "counter.panes:StaysPage", 30, "customer"),
    Pane("notes", "Noter", "counter.notes_view:PropertyNotesPage", 55, "register"),
    Action("all_notes", "Noter og filer …", "counter.notes_view:show_all_notes", 24, "Rediger", submenu=Submenu.LISTS),
    InstallationAction("note", "Ny &note …", "counter.note_dialogs:note_on_property", 0, button=True),
    CustomerAction("note", "Ny &note …", "counter.note_dialogs:note_on_customer", 0, button=True, when=_NAMED),
    CustomerAction("attach", "Vedhæft fil …", "counter.note_dialogs:attach_to_customer", 60, button=True, when=_NAMED),
    CustomerAction("edit", "Ret kunden …", "register.customers:edit_customer", 61, button=True, when=_NAMED),
    CustomerAction(
        "home", "Vis ejendommen", "counter.actions:show_home", 62, button=True, when="counter.actions:has_home"
    ),
    CustomerAction("payment", "Indbetaling …", "payments.dialogs:type_payment", 10, group=Group.PAYMENT),
    CustomerAction(
        "plan", "Betalingsordning …", "arrears.plans:agree_plan", 11, when="counter.actions:owes", group=Group.PAYMENT
    ),
    CustomerAction("hold", "Sæt i bero …", "arrears.holds:place_hold", 12, group=Group.PAYMENT),
    CustomerAction(
        "bank_account", "Bankkonto …", "payments.dialogs:edit_bank_account", 13, when=_NAMED, group=Group.PAYMENT
    ),
    CustomerAction("account_statement", "Kontoudtog …", "payments.dialogs:print_statement", 60, group=Group.LETTERS),
    CustomerAction(
        "export", "Udlevér kundens oplysninger …", "safety.personal:save_customer_data", 80, group=Group.CUSTOMER
    ),
]
