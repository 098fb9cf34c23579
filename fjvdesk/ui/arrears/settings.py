"""The intervals of the arrears run, and the lending rates."""

from datetime import date

from fjvdesk.billing.receivables.interest import half_year, half_year_name
from fjvdesk.office.arrears.settings import ArrearsSettings, set_lending_rate
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Settings
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.editors import DayEditor, FlagEditor, LinesEditor, NumberEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.rows_editor import Cell, RowsEditor
from fjvdesk.ui.widgets.settings_page import SettingsPage

_SOURCE = (
    "Nationalbankens udlånsrente pr. 1. januar og 1. juli står på nationalbanken.dk. Takstbladets tillæg lægges til."
)


class ArrearsSettingsPage(SettingsPage):
    def __init__(self, desk: Desk) -> None:
        def days(key: str, text: str, unit: str) -> Field:
            return Field(key, text, NumberEditor(unit, whole=True), required=True)

        cells = [
            Cell("first", "Halvår fra", DayEditor, required=True),
            Cell("percent", "Udlånsrente", lambda: NumberEditor("%", negative=True), required=True),
            Cell("verified", "Kontrolleret", lambda: FlagEditor("Bekræftet")),
        ]
        fields: list[Field | str] = [
            days("first_days", "Første rykker", "dage efter forfald"),
            days("pay_days", "Frist i en rykker", "dage"),
            days("between_days", "Næste brev", "dage efter det forrige"),
            days("shutoff_days", "Lukning tidligst", "dage efter varslet og en måned efter alternativerne"),
            days("plan_grace_days", "Ordning misligholdt", "dage efter et udeblevet afdrag"),
            days("lapse_warning_days", "Advar om forældelse", "dage før"),
            Field("least_arrears", "Ryk ikke for under", NumberEditor("kr."), required=True),
            Field("least_interest", "Foreslå rentenota fra", NumberEditor("kr."), required=True),
            Field("municipality", "Kommunen", LinesEditor(3), hint="Navn og adresse til brevet om en lukning."),
            "Udlånsrenter",
            Field("rates", "", RowsEditor(cells, "Tilføj halvår"), hint=_SOURCE, wide=True),
        ]
        super().__init__(desk, ArrearsSettings, fields)

    def shown(self) -> Values:
        rates = self.desk.read(Books.settings, ArrearsSettings).lending_rates.values()
        return super().shown() | {"rates": [rate.model_dump() for rate in rates]}

    def edited(self) -> Settings:
        values = self.form.values()
        rates = values.pop("rates")
        return ArrearsSettings().changed(**values).with_rates(rates)


def ask_rate(desk: Desk, day: date | None = None) -> None:
    """Asks for the lending rate of the half-year that the day is in, or else today's."""
    first = half_year(day or desk.today).first
    known = desk.read(Books.settings, ArrearsSettings).lending_rates.get(first)
    month = "januar" if first.month == 1 else "juli"
    field = Field("percent", f"Pr. {first.day}. {month} {first.year}", NumberEditor("%", negative=True), required=True)
    FormDialog(
        desk.window,
        f"Udlånsrente for {half_year_name(first)}",
        Form([field], {"percent": known.percent if known else None}),
        lambda values: desk.run(set_lending_rate, first, values["percent"]),
        intro=_SOURCE,
        width=440,
    ).open()
