"""Ordninger: payment plans, and restarting the time before a claim lapses."""

from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, month_end
from fjvdesk.core.problems import Refused
from fjvdesk.office.arrears import lists, plans
from fjvdesk.office.arrears.lists import PLAN_STATES, PlanRow
from fjvdesk.ui.arrears.common import CustomerList
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import button, column, confirm, row
from fjvdesk.ui.widgets.dialogs import row_button
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, FlagEditor, NumberEditor, PickEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.preview import preview, preview_issued
from fjvdesk.ui.widgets.table import Column

_RUNNING = ("kept", "broken")


class PlansPage(CustomerList[PlanRow]):
    def __init__(self, desk: Desk) -> None:
        columns: list[Column[PlanRow]] = [
            Column("Aftalt", lambda each: each.plan.day),
            Column("Afdrag", lambda each: len(each.plan.parts), 0),
            Column("I alt", lambda each: each.plan.amount, 2),
            Column("Rest", lambda each: each.left, 2),
            Column("Næste beløb", lambda each: each.next.amount if each.next else None, 2),
            Column("Forfald", lambda each: each.next.due if each.next else None),
            Column("Status", lambda each: PLAN_STATES[each.state], stretch=True),
        ]
        empty = "Ingen har en betalingsordning. Klik på »Ny ordning« for at dele et beløb op i afdrag."
        super().__init__(desk, "Betalingsordninger", columns, empty, lambda each: each.plan.id)
        self.table.model.tone = lambda each: (
            "bad" if each.state == "broken" else None if each.state == "kept" else "muted"
        )
        self.table.on_activate(self._show)
        buttons = row(
            button("&Ny ordning …", lambda: agree_plan(desk), primary=True),
            row_button(self.table, "&Vis aftalen", self._show),
            row_button(self.table, "&Ophæv …", self._end, lambda each: each.state in _RUNNING),
            None,
        )
        self.setLayout(column(buttons, self.table))

    def refresh(self) -> None:
        self.show_rows(self.desk.read(lists.plan_rows))

    def _show(self, each: PlanRow) -> None:
        preview_issued(self.desk, each.plan.document)

    def _end(self, each: PlanRow) -> None:
        text = (
            f"Ophæv ordningen? Hele resten på {danish.kroner(each.left)} skal så betales, og næste brev er et varsel."
        )
        confirm(self, text, "Ophæv", lambda: self.desk.run(plans.end_plan, each.customer.id))


def agree_plan(desk: Desk, customer_id: int | None = None) -> None:
    most, debtors = desk.read(plans.most_parts), desk.read(lists.debtors)
    if not debtors:
        raise Refused("Ingen kunder skylder noget, der kan deles op i afdrag.")
    form = Form(
        [
            Field("customer_id", "Kunde", PickEditor(debtors), required=True),
            Field("parts", "Antal afdrag", NumberEditor(f"højst {most}", whole=True), required=True),
            Field("first_due", "Første afdrag", DayEditor(), True, "De næste forfalder med en måneds mellemrum."),
            Field("coming", "", FlagEditor("Også regninger, der endnu ikke er forfaldne")),
            Field("fee", "", FlagEditor("Med takstbladets gebyr")),
            Field("interest", "", FlagEditor("Med renter til i dag")),
        ],
        {"customer_id": customer_id, "parts": min(most, 3), "first_due": month_end(desk.today) + DAY}
        | {"fee": True, "interest": True},
    )

    def asked(values: Values) -> tuple[int, plans.Terms]:
        return values.pop("customer_id"), plans.Terms(**values)

    def outcome(values: Values) -> str:
        try:
            offer = desk.read(plans.draft_plan, *asked(values))
        except Refused as refused:
            return str(refused)
        return (
            f"Udsteder en aftale om {danish.kroner(offer.demand.total)}, heraf "
            f"{danish.kroner(offer.demand.bill.total)} i nyt gebyr og nye renter. "
            f"Første afdrag er {danish.kroner(offer.parts[0].amount)}"
        )

    FormDialog(
        desk.window,
        "Betalingsordning",
        form,
        lambda values: desk.run(plans.agree_plan, *asked(values)),
        verb="Udsted",
        outcome=outcome,
        then=lambda letter: preview(desk, letter),
    ).open()
    form.fields["parts" if customer_id else "customer_id"].editor.setFocus()


def interrupt_lapse(desk: Desk, customer_id: int) -> None:
    fields = [Field("years", "Grund", ChoiceEditor(plans.INTERRUPTIONS)), Field("day", "Dato", DayEditor(), True)]
    FormDialog(
        desk.window,
        "Afbryd forældelse",
        Form(fields, {"day": desk.today}),
        lambda values: desk.run(plans.interrupt_lapse, customer_id, **values),
        intro="Et krav forældes 3 år efter forfald, uanset rykkere. Den nye frist gælder de krav, der var på datoen.",
        width=620,
    ).open()
