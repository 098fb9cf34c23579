"""Reading and confirming the contract's terms, once, before the first offer."""

from collections.abc import Callable

from fjvdesk.office.session.texts import shipped_texts
from fjvdesk.office.supply import contract
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.editors import LinesEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values

_INTRO = (
    "Loven kræver, at en ny kunde får disse vilkår på skrift. Teksterne er forslag: Ret det, der ikke passer til "
    "værkets vedtægter og bestemmelser. Du bliver kun spurgt denne gang og kan senere rette dem under "
    "Indstillinger › Tekster."
)


def with_terms_confirmed(desk: Desk, then: Callable[[], object]) -> None:
    if not desk.read(contract.awaits_confirming):
        then()
        return
    terms = desk.read(contract.own_terms)
    fields = []
    for key in terms:
        name = shipped_texts()[key].name.removeprefix("Aftale, ").capitalize()
        fields.append(Field(key, name, LinesEditor(2)))

    def submit(values: Values) -> None:
        desk.run(contract.confirm_terms, values)

    form = Form(fields, terms)
    FormDialog(
        desk.window, "Aftalevilkår", form, submit, verb="Godkend", intro=_INTRO, then=lambda _: then(), width=1100
    ).open()
