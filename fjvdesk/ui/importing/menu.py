"""What this part adds to the window. Imported at start, so it imports nothing but `entries`."""

from fjvdesk.ui.entries import Action, Pane, WindowEntry

ENTRIES: list[WindowEntry] = [
    Action("import", "Indlæs fil …", "importing.start:start_import", 20, "Filer", "Ctrl+I"),
    Action("import_template", "Gem skabelon til kundeliste …", "importing.template:save_template", 20, "Filer"),
    Action("import_bbr", "Indlæs mappe fra BBR …", "importing.start:start_bbr", 21, "Filer"),
    Action("past_imports", "Fortryd en indlæsning …", "importing.past:show_past_imports", 22, "Filer"),
    Action("meter_warnings", "Advarsler fra målere …", "importing.warnings:show_warnings", 23, "Filer"),
    Action("export", "Eksportér …", "importing.export:export", 30, "Filer"),
    Pane("bbr", "BBR", "importing.bbr_settings:BbrPage", 25, "settings"),
]
