"""The limits beyond which a statement is marked for a second look."""

from fjvdesk.office.yearend.settings import Checks
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.editors import NumberEditor
from fjvdesk.ui.widgets.form import Field
from fjvdesk.ui.widgets.settings_page import SettingsPage


class ChecksPage(SettingsPage):
    def __init__(self, desk: Desk) -> None:
        fields: list[Field | str] = [
            "Grænser for, hvornår en opgørelse markeres »Se efter«",
            Field("use_percent", "Forbruget afviger over", NumberEditor("% fra sidste år"), True),
            Field("balance", "Stor saldo er over", NumberEditor("kr."), True),
            Field("balance_percent", "Hvis den også er over", NumberEditor("% af opgørelsen"), True),
        ]
        super().__init__(desk, Checks, fields)
