"""Choosing, looking through and issuing the letters of the arrears run."""

from collections.abc import Sequence

from fjvdesk.billing.receivables.dunning import STEPS
from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.letters.model.document import Document
from fjvdesk.office.arrears import run
from fjvdesk.office.arrears.cases import ArrearsCase
from fjvdesk.office.arrears.run import ChosenLetter
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.sending.step import send_out
from fjvdesk.ui.widgets.basics import confirm
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, FlagEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.preview import preview


def review(desk: Desk, choices: Sequence[ChosenLetter]) -> None:
    """Shows drafts of the chosen letters, with a button that issues them."""
    drafts = desk.work("Skriver udkast", lambda office: office.read(run.preview, choices), changes=False)
    _offer(desk, choices, drafts)


def choose_letter(desk: Desk, case: ArrearsCase, proposed: str) -> None:
    """Lets the user choose one customer's letter, where the proposal will not do."""
    steps = {step: STEPS[step] for step in run.LETTERS if not run.obstacle(case, step)}
    form = Form(
        [
            Field("step", "Brev", ChoiceEditor(steps)),
            Field("installation_id", "Adresse", ChoiceEditor({site.id: site.address for site in case.supplied})),
            Field(
                "shutoff_day", "Lukkedag", DayEditor(), required=True, hint="Udskydes, hvis dagen før ikke er bankdag."
            ),
            Field("fee", "", FlagEditor("Med gebyr")),
            Field("interest", "", FlagEditor("Med renter")),
        ],
        {"step": proposed, "shutoff_day": run.shutoff_day(case), "fee": True, "interest": True},
    )

    def show_what_applies() -> None:
        step = form.value("step")
        form.show_field("installation_id", step == "shutoff_notice" and len(case.supplied) > 1)
        form.show_field("shutoff_day", step == "shutoff_notice")
        for key in ("fee", "interest"):
            form.show_field(key, step not in ("alternatives", "interest"))

    def outcome(values: Values) -> str:
        try:
            return desk.read(run.charges, case, ChosenLetter(case.customer.id, **values)).text
        except Refused as refused:
            return str(refused)

    def draft(values: Values) -> tuple[list[ChosenLetter], list[Document]]:
        choices = [ChosenLetter(case.customer.id, **values)]
        return choices, desk.read(run.preview, choices)

    form.changed.connect(show_what_applies)
    show_what_applies()
    FormDialog(
        desk.window,
        f"Brev til {case.customer.name}",
        form,
        draft,
        verb="Gennemse",
        outcome=outcome,
        then=lambda drafted: _offer(desk, *drafted),
    ).open()


def waive_interest(desk: Desk, customer_id: int) -> None:
    amount = desk.read(run.uncharged_interest, customer_id)
    if not amount:
        raise Refused("Der er ingen renter at frafalde.")
    text = f"Frafald {danish.kroner(amount)} i renter, som endnu ikke er opkrævet? De kan ikke opkræves senere."
    confirm(desk.window, text, "Frafald", lambda: desk.run(run.waive_interest, customer_id))


def _offer(desk: Desk, choices: Sequence[ChosenLetter], drafts: Sequence[Document]) -> None:
    def issue() -> None:
        issued = desk.work("Udsteder breve", lambda office: office.run(run.send, choices))
        send_out(desk, issued)

    text = f"Udsted {run.summary(drafts)} {danish.once_issued(len(drafts))}"
    preview(desk, *drafts, proceed=("U&dsted …", lambda: confirm(desk.window, text, "Udsted", issue)))
