"""Entering a year's fuel mix, greenhouse gases, ranking and taxes."""

from fjvdesk.core.models import validated
from fjvdesk.letters.heat.declaration import RANKINGS, Declaration
from fjvdesk.office.yearend import review
from fjvdesk.office.yearend.declarations import proposed_declaration, save_declaration
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.editors import ChoiceEditor, LinesEditor, NumberEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.rows_editor import Cell, RowsEditor


def edit_declaration(desk: Desk, year: int | None = None) -> None:
    chosen = year or desk.read(review.year_to_settle)
    source_year, proposed = desk.read(proposed_declaration, chosen)
    cells = [
        Cell("name", "Varmekilde", lambda: TextEditor("fx træflis"), required=True, stretch=1),
        Cell("percent", "Andel", lambda: NumberEditor("%"), required=True),
    ]
    ranking = ChoiceEditor({None: "Ikke oplyst", **RANKINGS})
    form = Form(
        [
            Field("fuels", "Brændselsmiks", RowsEditor(cells, "Tilføj varmekilde", least=2), wide=True),
            Field("co2_g_per_kwh", "Drivhusgasser", NumberEditor("g CO2 pr. kWh")),
            Field("ranking", "Rangering", ranking, hint="Efter Energistyrelsens model."),
            Field(
                "taxes",
                "Afgifter",
                LinesEditor(3),
                hint="Fx: Prisen indeholder energi- og CO2-afgift med 4 øre pr. kWh.",
            ),
            "Frivilligt, hvis det står på hjemmesiden",
            Field("renewable_percent", "Vedvarende energi", NumberEditor("%")),
            Field("primary_energy_factor", "Energi pr. leveret enhed", NumberEditor()),
        ],
        proposed.model_dump(),
    )

    def save(values: Values) -> None:
        desk.run(save_declaration, chosen, validated(Declaration, values))

    intro = "Loven kræver disse oplysninger på opgørelsen. De kommer med på dem, du udsteder herefter."
    if source_year not in (None, chosen):
        intro += f" Tallene er hentet fra {source_year}. Ret dem, og gem."
    name = desk.read(review.years).get(chosen, chosen)
    FormDialog(desk.window, f"Brændselsmiks, CO2 og afgifter for {name}", form, save, intro=intro).open()
