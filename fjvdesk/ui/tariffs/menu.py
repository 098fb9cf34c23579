"""What this part adds to the window. Imported at start, so it imports nothing but `entries`."""

from fjvdesk.ui.entries import Action, Pane, Submenu, WindowEntry

ENTRIES: list[WindowEntry] = [
    Pane("tariffs", "Takster", "tariffs.page:TariffsPage", 50),
    Action("next_sheet", "Næste års takstblad …", "tariffs.page:start_next_year", 44, submenu=Submenu.PRICES),
    Action(
        "price_change", "Prisændring i årets løb …", "tariffs.new_prices:ask_price_change", 45, submenu=Submenu.PRICES
    ),
    Action("price_notices", "Varsel om prisstigning …", "tariffs.notices:show_notices", 46, submenu=Submenu.PRICES),
    Action("assumed", "Antagne værdier …", "tariffs.assumed:show_assumed", 47, submenu=Submenu.PRICES),
]
