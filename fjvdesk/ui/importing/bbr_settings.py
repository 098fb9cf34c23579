"""The settings page for BBR's use codes."""

from fjvdesk.office.importing.register.bbr import BbrUses
from fjvdesk.office.session.settings import Settings
from fjvdesk.tariff.facts import USES
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import label
from fjvdesk.ui.widgets.editors import ChoiceEditor, NumberEditor
from fjvdesk.ui.widgets.form import Field, Values
from fjvdesk.ui.widgets.rows_editor import Cell, RowsEditor
from fjvdesk.ui.widgets.settings_page import SettingsPage

_INTRO = (
    "BBR's anvendelseskode afgør, hvilken slags erhverv et areal er, fx 321 kontor, 322 butik, 323 lager og "
    "223 værksted. Her kan du give en kode en anden betydning. Det gælder fra næste indlæsning."
)


class BbrPage(SettingsPage):
    before: BbrUses

    def __init__(self, desk: Desk) -> None:
        uses = {use: name for use, name in USES.items() if use != "dwelling"}
        cells = [
            Cell("code", "Kode", lambda: NumberEditor(whole=True), required=True),
            Cell("use", "Anvendelse", lambda: ChoiceEditor(uses), stretch=1),
        ]
        super().__init__(
            desk, BbrUses, [label(_INTRO), Field("codes", "", RowsEditor(cells, "Tilføj kode"), wide=True)]
        )

    def shown(self) -> Values:
        return {"codes": [{"code": code, "use": use} for code, use in self.before.by_code.items()]}

    def edited(self) -> Settings:
        return self.before.changed(by_code={line["code"]: line["use"] for line in self.form.values()["codes"]})
