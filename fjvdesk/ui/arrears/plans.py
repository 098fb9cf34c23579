"""Ordninger: payment plans, and restarting the time before a claim lapses."""

from PySide6.QtWidgets import QCheckBox, QWidget

from fjvdesk.billing.receivables.interest import claim_name
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, month_end
from fjvdesk.core.problems import Refused
from fjvdesk.office.arrears import lists, plans
from fjvdesk.office.arrears.lists import PLAN_STATES, PlanRow
from fjvdesk.office.ledger import agreed
from fjvdesk.ui.arrears.common import CustomerList
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.payments.crediting import credit_document
from fjvdesk.ui.theme import Tone
from fjvdesk.ui.widgets.basics import button, column, confirm, label, row
from fjvdesk.ui.widgets.dialogs import row_button
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, Editor, FlagEditor, NumberEditor, PickEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.preview import preview, preview_issued
from fjvdesk.ui.widgets.table import Column

_RUNNING = ("kept", "broken")


class PlansPage(CustomerList[PlanRow]):
    def __init__(self, desk: Desk) -> None:
        columns: list[Column[PlanRow]] = [
            Column("Aftalt", lambda listed: listed.plan.day),
            Column("Afdrag", lambda listed: len(listed.plan.parts), 0),
            Column("I alt", lambda listed: listed.plan.amount, 2),
            Column("Rest", lambda listed: listed.left, 2),
            Column("Næste beløb", lambda listed: listed.next.amount if listed.next else None, 2),
            Column("Forfald", lambda listed: listed.next.due if listed.next else None),
            Column("Status", lambda listed: PLAN_STATES[listed.state], stretch=True),
        ]
        empty = "Ingen har en betalingsordning. Klik på »Ny ordning« for at dele et beløb op i afdrag."
        super().__init__(desk, "Betalingsordninger", columns, empty, lambda listed: listed.plan.id)
        self.table.model.tone = _tone
        self.table.on_activate(self._show)
        buttons = row(
            button("&Ny ordning …", lambda: agree_plan(desk), primary=True),
            row_button(self.table, "&Vis aftalen", self._show),
            row_button(self.table, "&Ophæv …", self._end, lambda listed: listed.state in _RUNNING),
            row_button(self.table, "&Træk tilbage …", lambda listed: credit_document(desk, listed.plan.document)),
            None,
        )
        self.setLayout(column(buttons, self.table))

    def refresh(self) -> None:
        self.show_rows(self.desk.read(lists.plan_rows))

    def _show(self, listed: PlanRow) -> None:
        preview_issued(self.desk, listed.plan.document)

    def _end(self, listed: PlanRow) -> None:
        text = (
            f"Ophæv ordningen? Hele resten på {danish.kroner(listed.left)} skal så betales, og næste brev er et varsel."
        )
        confirm(self, text, "Ophæv", lambda: self.desk.run(plans.end_plan, listed.customer.id))


def _tone(listed: PlanRow) -> Tone | None:
    if listed.state == "broken":
        return "bad"
    return None if listed.state == "kept" else "muted"


class BillsEditor(Editor):
    """A tick for each of a customer's unpaid bills. Its value is the ticked entries."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        self._boxes: dict[int, QCheckBox] = {}
        self._empty = label("Vælg kunden først.", "muted")
        self._column = column(self._empty)
        self._column.setSpacing(2)
        self.setLayout(self._column)

    def show_customer(self, customer_id: int | None) -> None:
        for box in self._boxes.values():
            box.hide()
            box.deleteLater()
        self._boxes = {}
        previous: QWidget = self._empty
        candidates = self.desk.read(plans.candidates, customer_id) if customer_id else []
        for candidate in candidates:
            claim = candidate.claim
            text = f"{claim_name(claim.movement)}: {danish.kroner(claim.left)}, forfald {danish.day(claim.due)}"
            box = QCheckBox(text.replace("&", "&&"))
            box.setChecked(candidate.proposed)
            box.toggled.connect(self.changed)
            self._column.addWidget(box)
            box.show()
            self._boxes[claim.movement.id] = box
            if self.window() is not self:
                QWidget.setTabOrder(previous, box)
            previous = box
        self._empty.setText("Alt er betalt eller sendt til Betalingsservice." if customer_id else "Vælg kunden først.")
        self._empty.setVisible(not self._boxes)
        self.changed.emit()

    def value(self) -> frozenset[int]:
        return frozenset(entry_id for entry_id, box in self._boxes.items() if box.isChecked())


def agree_plan(desk: Desk, customer_id: int | None = None) -> None:
    debtors = desk.read(lists.debtors)
    if not debtors:
        raise Refused("Ingen kunder skylder noget, der kan deles op i afdrag.")
    form = _plan_form(desk, debtors)
    form.set_values({"customer_id": customer_id})

    def asked(values: Values) -> tuple[int, plans.PlanTerms]:
        terms = plans.PlanTerms(
            parts=values.get("parts"),
            monthly=values.get("monthly"),
            first_due=values["first_due"],
            bills=values["bills"],
            fee=values["fee"],
            interest=values["interest"],
        )
        return values["customer_id"], terms

    def outcome(values: Values) -> str:
        try:
            return _described(desk.read(plans.draft_plan, *asked(values)))
        except Refused as refused:
            return str(refused)

    FormDialog(
        desk.window,
        "Betalingsordning",
        form,
        lambda values: desk.run(plans.agree_plan, *asked(values)),
        verb="Udsted",
        outcome=outcome,
        then=lambda letter: preview(desk, letter),
        width=680,
    ).open()
    form.fields["parts" if customer_id else "customer_id"].editor.setFocus()


def _plan_form(desk: Desk, debtors: dict[int, str]) -> Form:
    most = desk.read(agreed.most_parts)
    customer = PickEditor(debtors)
    bills = BillsEditor(desk)
    way = ChoiceEditor({"parts": "Et antal lige store afdrag", "monthly": "Et fast beløb om måneden"})
    form = Form(
        [
            Field("customer_id", "Kunde", customer, required=True),
            Field("bills", "Regninger", bills),
            Field("way", "Deles op i", way),
            Field("parts", "Antal afdrag", NumberEditor(f"højst {most}", whole=True), required=True),
            Field("monthly", "Beløb om måneden", NumberEditor("kr."), required=True),
            Field(
                "first_due",
                "Første afdrag",
                DayEditor(),
                required=True,
                hint="De næste forfalder med en måneds mellemrum.",
            ),
            Field("fee", "", FlagEditor("Med takstbladets gebyr")),
            Field("interest", "", FlagEditor("Med renter til i dag")),
        ],
        {"parts": min(most, 3), "first_due": month_end(desk.today) + DAY, "fee": True, "interest": True},
    )

    def follow_way() -> None:
        for key in ("parts", "monthly"):
            form.show_field(key, way.value() == key)
        form.changed.emit()

    way.changed.connect(follow_way)
    customer.changed.connect(lambda: bills.show_customer(form.value("customer_id")))
    follow_way()
    return form


def _described(offer: plans.Offer) -> str:
    first = offer.parts[0]
    last = offer.parts[-1]
    text = (
        f"Udsteder en aftale om {danish.kroner(offer.demand.total)}, heraf "
        f"{danish.kroner(offer.demand.bill.total)} i nyt gebyr og nye renter. "
        f"Første afdrag er {danish.kroner(first.amount)}"
    )
    if len(offer.parts) > 1:
        text += f", og det sidste af {len(offer.parts)} er {danish.kroner(last.amount)} den {danish.day(last.due)}."
    if offer.dropped:
        text += f" Den afløser den løbende ordning, så {danish.kroner(offer.dropped)} fra den skal betales nu."
    return text


def interrupt_lapse(desk: Desk, customer_id: int) -> None:
    """Asks for the event that restarts the time before the customer's claims lapse."""
    fields = [
        Field("years", "Årsag", ChoiceEditor(plans.INTERRUPTIONS)),
        Field("day", "Dato", DayEditor(), required=True),
    ]
    FormDialog(
        desk.window,
        "Afbryd forældelse",
        Form(fields, {"day": desk.today}),
        lambda values: desk.run(plans.interrupt_lapse, customer_id, **values),
        intro="Et krav forældes 3 år efter forfald, uanset rykkere. Den nye frist gælder de krav, der var på datoen.",
        width=620,
    ).open()
