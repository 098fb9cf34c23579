"""What this part adds to the window. Imported at start, so it imports nothing but `entries`."""

from fjvdesk.ui.entries import Action, Group, InstallationAction, Pane, WindowEntry

_BY_CAPACITY = "connections.changes:priced_by_capacity"

ENTRIES: list[WindowEntry] = [
    Pane("connections", "Tilbud", "connections.tab:ConnectionsTab", 20),
    Pane("offers", "Tilbud", "connections.start:OffersPage", 15, "settings"),
    Action("new_offer", "Nyt tilbud", "connections.start:new_offer", 11, "Rediger", "Ctrl+T"),
    Action("new_development", "Ny byggemodning", "connections.start:new_development", 12, "Rediger"),
    Action("campaign", "Kampagne …", "connections.campaign:open_campaign", 31),
    InstallationAction("offer_here", "Nyt tilbud", "connections.start:new_offer", 50, button=True),
    InstallationAction("extension", "Udvidelse …", "connections.changes:extend", 51, group=Group.INSTALLATION),
    InstallationAction(
        "measured_peak",
        "Målt effekt …",
        "connections.changes:record_peak",
        52,
        when=_BY_CAPACITY,
        group=Group.INSTALLATION,
    ),
    InstallationAction(
        "reduced_capacity",
        "Nedsat effekt …",
        "connections.changes:reduce_capacity",
        53,
        when=_BY_CAPACITY,
        group=Group.INSTALLATION,
    ),
]
