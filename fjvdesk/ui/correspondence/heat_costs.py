"""The dialog for an estate agent's enquiry about a property's heat costs."""

from functools import partial

from fjvdesk.core.progress import Cancelled
from fjvdesk.office.correspondence import heat_costs
from fjvdesk.office.correspondence.heat_costs import Enquiry, Payer
from fjvdesk.ui.connections.issuing import with_assumed_settled
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.editors import FlagEditor, LinesEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.preview import preview

_INTRO = "Brevet viser de seneste års forbrug og udgift og årets forventede udgift. Det nævner ingen beboer ved navn."


def state_heat_costs(desk: Desk, installation_id: int) -> None:
    payer = desk.read(heat_costs.payer_of, installation_id)
    fields = [
        Field("name", "Mægler", TextEditor(), required=True),
        Field("address", "Mæglerens adresse", LinesEditor(3)),
        Field("case_number", "Mæglerens sagsnr.", TextEditor()),
    ]
    if payer:
        fields.append(Field("with_arrears", "", FlagEditor("Oplys restance og ubetalte regninger"), hint=_hint(payer)))
    form = Form(fields, {"with_arrears": payer is not None and not payer.is_tenant})

    def issue(enquiry: Enquiry) -> None:
        letter = desk.run(heat_costs.issue, installation_id, enquiry)
        dialog.accept()
        preview(desk, letter)

    def show_draft(values: Values) -> None:
        enquiry = Enquiry(
            name=values["name"],
            address=[line for line in values["address"].splitlines() if line],
            case_number=values["case_number"],
            with_arrears=values.get("with_arrears", False),
        )
        draft = desk.read(heat_costs.draft, installation_id, enquiry)
        preview(desk, draft, proceed=("Udsted &brevet", partial(with_assumed_settled, desk, partial(issue, enquiry))))
        raise Cancelled  # the form stays open under the draft, so that it can still be mended

    dialog = FormDialog(desk.window, "Varmeudgifter til mægler", form, show_draft, verb="Vis brevet", intro=_INTRO)
    dialog.open()


def _hint(payer: Payer) -> str:
    if payer.is_tenant:
        return f"{payer.name} er lejer. Sælgerens fuldmagt gælder ikke en lejers konto, så spørg først lejeren."
    return f"Kræver, at {payer.name} har givet mægleren fuldmagt."
