"""Editing the standard houses."""

from collections.abc import Sequence

from fjvdesk.billing.trials.standard_house import USUAL_HOUSES, House
from fjvdesk.core.models import validated
from fjvdesk.core.problems import Refused
from fjvdesk.office.tariffs.houses import set_standard_houses, standard_houses
from fjvdesk.tariff.facts import TYPES
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.tariffs.inputs import name_editor
from fjvdesk.ui.tariffs.ordered_rows import OrderedRows
from fjvdesk.ui.widgets.basics import button, holding, row
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.premises import narrow_number
from fjvdesk.ui.widgets.rows_editor import Cell

_INTRO = (
    "Husene vises under Takster, på det trykte takstblad og i rapporten til bestyrelsen. Standardhuset har siden "
    "september 2025 været 125 m² og 13,4 MWh. Før var det 130 m² og 18,1 MWh."
)
_HINT = "Tallene efter forbruget bruges kun, hvis takstbladet har et bidrag efter dem."
_CELLS = (
    Cell("name", "Navn", name_editor, required=True, stretch=1),
    Cell("type", "Type", lambda: ChoiceEditor(TYPES), stretch=1),
    Cell("m2", "Areal,\nm²", narrow_number, required=True),
    Cell("mwh", "Forbrug,\nMWh", narrow_number, required=True),
    Cell("heated_m3", "Rumfang,\nm³", narrow_number),
    Cell("capacity_kw", "Effekt,\nkW", narrow_number),
    Cell("capacity_mcal", "Effekt,\nMcal/h", narrow_number),
    Cell("flow_m3h", "Vand,\nm³/h", narrow_number),
    Cell("meter_size", "Måler,\nm³/h", narrow_number),
)


def ask_standard_houses(desk: Desk) -> None:
    house_rows = OrderedRows(_CELLS, "Tilføj hus", least=1)

    def show(houses: Sequence[House]) -> None:
        house_rows.set_value([house.model_dump() for house in houses])

    def save(values: Values) -> None:
        houses = []
        for number, cells in enumerate(values["houses"], 1):
            try:
                houses.append(validated(House, cells))
            except Refused as refused:
                raise Refused(f"Række {number}: {refused}", field="houses") from None
        desk.run(set_standard_houses, tuple(houses))

    show(desk.read(standard_houses))
    reset = holding(row(button("Brug de sædvanlige huse", lambda: show(USUAL_HOUSES)), None))
    form = Form([Field("houses", "", house_rows, hint=_HINT, wide=True), reset])
    FormDialog(desk.window, "Standardhuse", form, save, intro=_INTRO, width=1060).open()
