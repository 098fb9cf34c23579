"""Typing a year's production and costs."""

from fjvdesk.core.models import validated
from fjvdesk.office.bookkeeping import plant
from fjvdesk.office.bookkeeping.plant import PlantYear
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.editors import NumberEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values

_INTRO = (
    "Tallene giver nettab og over- eller underdækning. Beløb er uden moms. Lad et felt stå tomt, hvis det er ukendt."
)


def edit_plant_year(desk: Desk, year: int, name: str) -> None:
    fields = [
        Field("produced_mwh", "Varme sendt ud i nettet", NumberEditor("MWh"), hint="Både egen og købt varme."),
        Field("costs", "Omkostninger", NumberEditor("kr."), hint="Årets nødvendige omkostninger, med afskrivninger."),
        Field("other_income", "Andre indtægter", NumberEditor("kr."), hint="Det, der ikke faktureres her, fx elsalg."),
        Field(
            "brought_forward",
            "Overført fra tidligere år",
            NumberEditor("kr.", negative=True),
            hint="Overdækning ved årets begyndelse. Skriv underdækning med minus, og 0, hvis der ingen er.",
        ),
    ]

    def save(values: Values) -> None:
        desk.run(plant.save_plant_year, year, validated(PlantYear, values))

    form = Form(fields, desk.read(plant.plant_year, year).model_dump())
    FormDialog(desk.window, f"Produktion og omkostninger {name}", form, save, intro=_INTRO).open()
