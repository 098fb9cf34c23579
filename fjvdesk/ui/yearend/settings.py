"""The limits beyond which a statement is marked for a second look."""

from fjvdesk.office.yearend.settings import Checks
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.editors import NumberEditor
from fjvdesk.ui.widgets.form import Field
from fjvdesk.ui.widgets.settings_page import SettingsPage


class ChecksPage(SettingsPage):
    def __init__(self, desk: Desk) -> None:
        fields: list[Field | str] = [
            "Årsafregningen markerer en opgørelse »Se efter«, når",
            Field("use_percent", "forbruget afviger fra sidste års med over", NumberEditor("%"), True),
            Field("balance", "saldoen er over", NumberEditor("kr."), True),
            Field("balance_percent", "og samtidig er over", NumberEditor("% af opgørelsen"), True),
        ]
        super().__init__(desk, Checks, fields)
