"""What backups, checking and personal data add to the window."""

from fjvdesk.ui.entries import Action, Submenu, WindowEntry

ENTRIES: list[WindowEntry] = [
    Action("backups", "Sikkerhedskopier …", "safety.backups:show_backups", 40, "Filer"),
    Action(
        "restore",
        "Gendan en sikkerhedskopi …",
        "safety.restore:choose_restore",
        41,
        "Filer",
        needs_file=False,
        leaves_file=True,
    ),
    Action("verify", "Kontrollér datafilen", "safety.backups:verify_file", 42, "Filer"),
    Action("self_test", "Selvtest", "safety.self_test:run_self_test", 19, "Hjælp", needs_file=False),
    Action(
        "export_customer",
        "Udlevér en kundes oplysninger …",
        "safety.personal:export_customer",
        26,
        "Rediger",
        submenu=Submenu.PERSONAL,
    ),
    Action(
        "anonymise",
        "Anonymisér tidligere kunder …",
        "safety.personal:anonymise_customers",
        27,
        "Rediger",
        submenu=Submenu.PERSONAL,
    ),
]
