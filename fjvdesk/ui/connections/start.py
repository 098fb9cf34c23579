"""The ways into a new case, and the settings for offers."""

from fjvdesk.office.connections.settings import Offers
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.editors import NumberEditor
from fjvdesk.ui.widgets.form import Field
from fjvdesk.ui.widgets.settings_page import SettingsPage


def new_offer(desk: Desk, installation_id: int | None = None) -> None:
    desk.go(Place("connections", installation_id, "new"))


def new_development(desk: Desk) -> None:
    desk.go(Place("connections", pane="development"))


class OffersPage(SettingsPage):
    def __init__(self, desk: Desk) -> None:
        valid = Field("valid_days", "Et tilbud gælder i", NumberEditor("dage", whole=True), required=True)
        warn = Field("warn_days", "Huskelisten varsler", NumberEditor("dage før udløb", whole=True), required=True)
        super().__init__(desk, Offers, [valid, warn])
