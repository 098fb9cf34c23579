"""Indstillinger › Bogføring: what Betalingsservice does, and the ledger's account numbers."""

from fjvdesk.office.ledger.bookkeeping import LEDGER_ACCOUNTS, Bookkeeping
from fjvdesk.office.session.settings import Settings
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.editors import FlagEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Values
from fjvdesk.ui.widgets.settings_page import SettingsPage


class BookkeepingPage(SettingsPage):
    def __init__(self, desk: Desk) -> None:
        items: list[Field | str] = [
            "Betalingsservice",
            Field(
                "collect_from_all",
                "",
                FlagEditor("Opkræv også kunder uden aftale"),
                hint="De får så et indbetalingskort fra Betalingsservice ud over det, der står på regningen.",
                wide=True,
            ),
            Field(
                "pay_out_by_mandate",
                "",
                FlagEditor("Udbetal tilgodehavender via Betalingsservice"),
                hint="Det kræver, at værket har aftalt det med Betalingsservice.",
                wide=True,
            ),
            "Konti i værkets regnskab",
        ]
        for account, (number, name) in LEDGER_ACCOUNTS.items():
            items.append(Field(account, name, TextEditor(f"{number} (eksempel)")))
        super().__init__(desk, Bookkeeping, items)

    def shown(self) -> Values:
        values = super().shown()
        return {**values, **values["numbers"]}

    def edited(self) -> Settings:
        values = self.form.values()
        numbers = {}
        for account in LEDGER_ACCOUNTS:
            number = values.pop(account)
            if number:
                numbers[account] = number
        return self.before.changed(**values, numbers=numbers)
