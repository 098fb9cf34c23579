"""What the window has of its own."""

from fjvdesk.ui.entries import Action, Pane, WindowEntry

ENTRIES: list[WindowEntry] = [
    Pane("start", "Kom i gang", "shell.first_steps:FirstStepsPage", 5),
    Pane("yearend", "Afregning", "shell.tabs:SettlementTab", 30),
    Pane("payments", "Betalinger", "shell.tabs:PaymentsTab", 40),
    Action("new_file", "Nyt værk …", "shell.new_utility:new_file", 10, "Filer", needs_file=False, leaves_file=True),
    Action("open_file", "Åbn …", "shell.start:open_file", 11, "Filer", "Ctrl+O", needs_file=False, leaves_file=True),
    Action("demo", "Prøv en demo …", "shell.start:try_demo", 12, "Filer", needs_file=False, leaves_file=True),
    Action("close_file", "Luk filen", "shell.start:close_file", 90, "Filer", leaves_file=True),
    Action("quit", "Afslut", "shell.start:leave", 91, "Filer", "Ctrl+Q", needs_file=False),
    Action("work_date", "Arbejdsdato …", "shell.settings:change_work_date", 90, "Rediger"),
    Action("settings", "Indstillinger …", "shell.settings:open_settings", 91, "Rediger", "Ctrl+,"),
    Action("theme", "Lyst eller mørkt tema …", "shell.settings:choose_theme", 92, "Rediger", needs_file=False),
    Action("handbook", "Håndbog", "shell.handbook:open_handbook", 10, "Hjælp", "F1", needs_file=False),
    Action("first_steps", "Kom i gang", "shell.first_steps:open_first_steps", 11, "Hjælp"),
    Action("about", "Om fjvdesk", "shell.handbook:about", 20, "Hjælp", needs_file=False),
    Pane("utility", "Værket", "shell.settings:UtilityPage", 10, "settings"),
    Pane("stationery", "Brevpapir", "shell.settings:StationeryPage", 11, "settings"),
    Pane("printing", "Udskrift", "printing.settings:PrintingPage", 11, "settings"),
    Pane("texts", "Tekster", "shell.settings:TextsPage", 12, "settings"),
    Pane("calculation", "Beregning", "shell.settings:CalculationPage", 13, "settings"),
]
