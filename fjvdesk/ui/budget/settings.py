"""What budgets rest on, and the months' actual degree days."""

from datetime import date

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.office.budget.settings import Budgeting, set_degree_days, weather
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.editors import ChoiceEditor, NumberEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.settings_page import SettingsPage

_YEARS = 6


class BudgetPage(SettingsPage):
    def __init__(self, desk: Desk) -> None:
        fields: list[Field | str] = [
            "Budget for en kunde uden tidligere forbrug",
            Field("kwh_per_m2", "Årsforbrug", NumberEditor("kWh pr. opvarmet m²"), required=True),
            Field("full_load_hours", "Uden areal", NumberEditor("timer om året × effekten"), required=True),
            Field("cooling", "Afkøling", NumberEditor("°C"), required=True, hint="Giver den forventede vandmængde."),
            "Prognose",
            Field("large_back_payment", "Stor efterbetaling fra", NumberEditor("kr."), required=True),
        ]
        super().__init__(desk, Budgeting, fields)


def edit_degree_days(desk: Desk) -> None:
    """Asks for the actual degree days. Every month that has ended has a field, shown one calendar year at a time."""
    stored = desk.read(weather)
    this_month = desk.today.replace(day=1)
    latest_year = this_month.year - 1 if this_month.month == 1 else this_month.year
    years = range(latest_year, this_month.year - _YEARS, -1)
    months = _months_before(this_month, years)
    year = ChoiceEditor({number: str(number) for number in years})
    form = Form([Field("year", "År", year)])
    for month in months:
        editor = NumberEditor(f"normalt {danish.number(stored.normal.degree_days[month.month - 1])}")
        form.add(Field(month.isoformat(), danish.MONTHS[month.month - 1].capitalize(), editor))
    form.set_values({month.isoformat(): value for month, value in stored.actual.items()})

    def show_year() -> None:
        for month in months:
            form.show_field(month.isoformat(), month.year == year.value())

    def save(_: Values) -> None:
        typed = {}
        for month in months:
            try:
                typed[month] = form.fields[month.isoformat()].editor.value()
            except Refused as refused:
                year.set_value(month.year)
                raise Refused(str(refused), field=month.isoformat()) from None
        desk.run(set_degree_days, typed)

    year.changed.connect(show_year)
    show_year()
    intro = "Med månedernes faktiske graddage korrigeres budgetter, prognoser og grafer for vejret."
    FormDialog(desk.window, "Graddage", form, save, intro=intro, width=420).open()


def _months_before(this_month: date, years: range) -> list[date]:
    """The first day of every month in those years that has ended."""
    months = []
    for year in years:
        for month in range(1, 13):
            first = date(year, month, 1)
            if first < this_month:
                months.append(first)
    return months
