"""The dialogs for a case that does not go as planned: a sale, a wrong date, a step taken by mistake."""

from collections.abc import Callable, Sequence

from fjvdesk.core import danish
from fjvdesk.letters.model.document import Document
from fjvdesk.office.connections import answers, handover, undoing
from fjvdesk.office.connections.stages import Case
from fjvdesk.office.connections.undoing import Undo
from fjvdesk.office.moves.recording import Address
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.register.customer_fields import WhoFields
from fjvdesk.ui.widgets.basics import confirm
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.preview import preview


def undo(desk: Desk, case: Case, step: Undo) -> None:
    question = f"Tag {step} tilbage i sagen om {case.row.address}?"
    text = "\n".join([question, *desk.rehearse(undoing.consequences, case.id, step)])

    def take_back() -> None:
        issued = desk.run(undoing.undo, case.id, step)
        desk.say(f"Sag {case.id}: {step} er taget tilbage.")
        _show(desk, issued)

    confirm(desk.window, text, "Tag tilbage", take_back)


def mend_days(desk: Desk, case: Case) -> None:
    days = answers.recorded_days(case)
    fields = [Field(key, text, DayEditor(), required=True) for key, text in answers.DATED_STEPS.items() if key in days]
    intro = case.address
    if case.mounted:
        intro += ". Målerens dato retter du under Ejendomme › Mere › Målere; afregningen følger med."

    def submit(values: Values) -> None:
        desk.run(answers.mend_days, case.id, values)

    FormDialog(desk.window, "Ret datoer", Form(fields, days), submit, intro=intro, width=480).open()


def sell(desk: Desk, case: Case, buyer: str = "") -> None:
    desk.read(handover.sellable_case, case.id)
    who = WhoFields(desk, "Køber", ("name", "phone", "email", "consumer"))
    payers = {True: f"{case.payer.name}, som hidtil", False: "Køberen"}
    form = Form(
        [
            Field("day", "Overtaget den", DayEditor(), required=True),
            *who.fields,
            Field("seller_pays", "Tilslutningen betales af", ChoiceEditor(payers)),
            f"Ny adresse for {case.customer.name}",
            Field("forwarding", "Adresse", TextEditor("som hidtil")),
            Field("forwarding_postcode", "Postnr.", TextEditor()),
            Field("forwarding_town", "By", TextEditor()),
        ],
        {"day": desk.today, "name": buyer, "seller_pays": bool(case.bills)},
    )
    who.attach(form)
    form.set_values({"consumer": case.project.is_home})
    form.show_field("seller_pays", bool(case.row.accepted))

    def outcome(values: Values) -> str:
        if not case.row.accepted:
            return "Køberen får sit eget kundenummer og kan få tilbuddet i sit navn."
        if values["seller_pays"]:
            return f"{case.payer.name} betaler resten af tilslutningen eller får penge tilbage. Køberen betaler varmen."
        credited = ""
        if case.bills:
            credited = f"{case.payer.name} får krediteret {danish.kroner(case.invoiced)} "
        return f"{credited}Køberen skal faktureres hele tilslutningen og betaler varmen."

    def submit(values: Values) -> list[Document]:
        return desk.run(
            handover.hand_over,
            case.id,
            values["day"],
            who.somebody(values),
            seller_pays=values.get("seller_pays", False),
            forwarding=Address(values["forwarding"], values["forwarding_postcode"], values["forwarding_town"]),
        )

    FormDialog(
        desk.window,
        "Ejerskifte i sagen",
        form,
        submit,
        verb="Overdrag",
        intro=f"{case.address} er solgt. Køberen overtager sagen.",
        outcome=outcome,
        then=lambda issued: _show(desk, issued),
    ).open()


def ask_who(desk: Desk, case: Case, name: str, corrected: Callable[[], object], sold: Callable[[], object]) -> None:
    """Asks whether a name that is typed over, after a letter has gone out, is a correction or a new owner."""
    ways = {"sold": "En ny ejer, som overtager sagen", "corrected": "Samme kunde. Navnet var skrevet forkert"}
    form = Form([Field("way", "Det nye navn er", ChoiceEditor(ways))])
    FormDialog(
        desk.window,
        "Nyt navn i sagen",
        form,
        lambda values: corrected if values["way"] == "corrected" else sold,
        verb="Fortsæt",
        intro=f"Sagens breve er sendt til {case.customer.name}. Nu står der {name or 'intet navn'}.",
        then=lambda chosen: chosen(),
    ).open()


def _show(desk: Desk, issued: Sequence[Document]) -> None:
    if issued:
        preview(desk, *issued)
