"""What this part adds to the window. Imported at start, so it imports nothing but `entries`."""

from fjvdesk.ui.entries import Action, Pane, Submenu, WindowEntry

ENTRIES: list[WindowEntry] = [
    Action("import", "Indlæs fil …", "importing.start:start_import", 20, "Filer", "Ctrl+I"),
    Action(
        "import_template",
        "Gem skabelon til kundeliste …",
        "importing.template:save_template",
        21,
        "Filer",
        submenu=Submenu.IMPORTS,
    ),
    Action("import_bbr", "Indlæs mappe fra BBR …", "importing.start:start_bbr", 22, "Filer", submenu=Submenu.IMPORTS),
    Action(
        "past_imports",
        "Fortryd en indlæsning …",
        "importing.past:show_past_imports",
        23,
        "Filer",
        submenu=Submenu.IMPORTS,
    ),
    Action(
        "meter_warnings",
        "Advarsler fra målere …",
        "importing.warnings:show_warnings",
        22,
        "Rediger",
        submenu=Submenu.LISTS,
    ),
    Action("export", "Eksportér …", "importing.export:export", 30, "Filer"),
    Pane("bbr", "BBR", "importing.bbr_settings:BbrPage", 25, "settings"),
]
