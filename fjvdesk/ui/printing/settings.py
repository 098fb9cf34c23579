"""The office's choice of printing on one side or both."""

from fjvdesk.office.output.settings import Printing
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.editors import FlagEditor
from fjvdesk.ui.widgets.form import Field
from fjvdesk.ui.widgets.settings_page import SettingsPage

_HINT = (
    "Printeren og printfilen beder om udskrift på begge sider, og et brev med et ulige antal sider får en blank "
    "bagside. Slå det fra, hvis printeren kun skriver på den ene side."
)


class PrintingPage(SettingsPage):
    def __init__(self, desk: Desk) -> None:
        duplex = Field("duplex", "", FlagEditor("Udskriv på begge sider af arket"), hint=_HINT, wide=True)
        super().__init__(desk, Printing, [duplex])
