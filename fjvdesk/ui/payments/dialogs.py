"""The dialogs that book on one customer's account."""

from PySide6.QtWidgets import QWidget

from fjvdesk.billing.receivables.ledger import Movement
from fjvdesk.core import danish
from fjvdesk.core.periods import Period, add_months
from fjvdesk.core.problems import Refused
from fjvdesk.office.ledger import accounts, situations
from fjvdesk.office.payments import booking, fate_texts, outcomes, overview, payouts
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, FlagEditor, NumberEditor, PickEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values

_OLDEST_FIRST = "De ældste regninger først"


class ClaimEditor(ChoiceEditor):
    """One of a customer's open documents, or none."""

    def __init__(self, desk: Desk, customer_id: int | None = None, none: str = _OLDEST_FIRST) -> None:
        super().__init__({})
        self.desk = desk
        self._none = none
        self._choices: dict[int | None, str] = {}
        self.show_customer(customer_id)

    def show_customer(self, customer_id: int | None) -> None:
        self._choices = {None: self._none}
        claims = self.desk.read(accounts.standing_of, customer_id).open if customer_id else []
        for claim in claims:
            if number := claim.movement.document:
                left = f"{danish.kroner(claim.left)}, forfald {danish.day(claim.due)}"
                self._choices[number] = f"Nr. {number}, {claim.movement.text}: {left}"
        self.set_choices(self._choices)

    def offer(self, number: int | None) -> None:
        """Adds a document that is no longer open."""
        self._choices.setdefault(number, f"Nr. {number}")
        self.set_choices(self._choices)


def customer_field(desk: Desk) -> Field:
    picker = PickEditor(desk.read(overview.customer_choices), "Nummer, navn eller adresse")
    return Field("customer_id", "Kunde", picker, required=True)


def payer_fields(desk: Desk, bill: str = "Dækker", none: str = _OLDEST_FIRST) -> list[Field]:
    """A customer, and which of their bills the money is for."""
    customer = customer_field(desk)
    claim = ClaimEditor(desk, none=none)

    def follow() -> None:
        try:
            claim.show_customer(customer.editor.value())
        except Refused:
            claim.show_customer(None)

    customer.editor.changed.connect(follow)
    return [customer, Field("document", bill, claim)]


def type_payment(desk: Desk, customer_id: int | None = None, document: int | None = None) -> QWidget:
    """Asks for a payment and books it. Given a customer, the amount starts as what the document or account lacks."""
    form = Form(
        [
            *payer_fields(desk),
            Field("amount", "Beløb", NumberEditor("kr."), required=True),
            Field("day", "Betalt den", DayEditor(), required=True),
            Field("voucher", "Bilag", TextEditor("Fx kontoudtog 14 eller kassebon 231")),
        ],
        {"customer_id": customer_id, "document": document, "day": desk.today},
    )
    if customer_id:
        form.set_values({"amount": desk.read(outcomes.owed, customer_id, document) or None})
    dialog = FormDialog(
        desk.window,
        "Indbetaling",
        form,
        lambda values: desk.run(booking.book_payment, **values),
        verb="Bogfør",
        outcome=lambda values: desk.read(
            outcomes.of_payment, values["customer_id"], values["amount"], values["day"], values["document"]
        ),
        then=lambda entry: desk.say(f"Indbetalingen på {danish.kroner(abs(entry.amount))} er bogført."),
    )
    dialog.open()
    form.fields["amount" if customer_id else "customer_id"].editor.setFocus()
    return dialog


def type_refund(desk: Desk, customer_id: int) -> None:
    fates = desk.read(situations.fates_of, customer_id)
    if not (credit := fates.payable):
        why = " ".join(fate_texts.summary(fates, desk.today))
        raise Refused(f"Kunden har intet til gode, der kan udbetales nu. {why}".strip())
    fields = [
        Field("amount", "Beløb", NumberEditor("kr."), required=True),
        Field("day", "Udbetalt den", DayEditor(), required=True),
        Field("voucher", "Bilag", TextEditor()),
    ]
    FormDialog(
        desk.window,
        "Udbetaling",
        Form(fields, {"amount": credit, "day": desk.today}),
        lambda values: desk.run(booking.refund, customer_id, **values),
        verb="Bogfør",
        intro=f"Kunden har {danish.kroner(credit)} til gode. Selve overførslen laver du i banken.",
    ).open()


def write_off(desk: Desk, customer_id: int, document: int | None = None) -> None:
    if not (owed := desk.read(outcomes.owed, customer_id, document)):
        raise Refused("Kunden skylder ikke noget, der kan afskrives.")
    fields = [
        Field("document", "Regning", ClaimEditor(desk, customer_id)),
        Field("amount", "Beløb", NumberEditor("kr."), required=True),
        Field("reason", "Årsag", TextEditor("Fx konkurs eller forældet"), required=True),
        Field("deduct_vat", "", FlagEditor("Tabet er konstateret, så momsen trækkes fra")),
    ]

    def outcome(values: Values) -> str:
        return desk.read(outcomes.of_write_off, customer_id, values["amount"], values["document"], values["deduct_vat"])

    FormDialog(
        desk.window,
        "Afskrivning",
        Form(fields, {"document": document, "amount": owed, "deduct_vat": True}),
        lambda values: desk.run(booking.write_off, customer_id, **values),
        verb="Afskriv",
        outcome=outcome,
    ).open()


def reverse(desk: Desk, movement: Movement) -> None:
    desk.read(booking.reversible, movement.id)
    FormDialog(
        desk.window,
        "Tilbageførsel",
        Form([Field("reason", "Årsag", TextEditor("Fx bogført to gange"), required=True)]),
        lambda values: desk.run(booking.reverse, movement.id, values["reason"]),
        verb="Tilbagefør",
        intro=f"»{movement.text}« af {danish.day(movement.day)} på {danish.kroner(abs(movement.amount))} ophæves med "
        "en ny postering. Begge bliver stående på kontoen.",
    ).open()


def move_payment(desk: Desk, movement: Movement) -> None:
    desk.read(booking.movable, movement.id)
    reason = Field("reason", "Årsag", TextEditor(), required=True)
    amount = danish.kroner(-movement.amount)
    FormDialog(
        desk.window,
        "Flyt indbetaling",
        Form([*payer_fields(desk), reason], {"reason": "Bogført på forkert kunde"}),
        lambda values: desk.run(booking.move_payment, movement.id, **values),
        verb="Flyt",
        intro=f"Indbetalingen på {amount} flyttes og beholder sin dato, {danish.day(movement.day)}.",
        outcome=lambda values: desk.read(outcomes.of_moving, movement.id, values["customer_id"]),
        then=lambda _: desk.say(f"Indbetalingen på {amount} er flyttet."),
        width=640,
    ).open()


def edit_bank_account(desk: Desk, customer_id: int) -> None:
    account = desk.read(overview.account, customer_id)
    fields = [Field("registration", "Reg.nr.", TextEditor()), Field("number", "Kontonr.", TextEditor())]
    FormDialog(
        desk.window,
        "Bankkonto",
        Form(fields, account.bank_account.model_dump() if account.bank_account else {}),
        lambda values: desk.run(payouts.set_bank_account, customer_id, **values),
        intro=f"Hertil udbetales det, {account.customer.name} har til gode. Tøm begge felter for at slette kontoen.",
    ).open()


def print_statement(desk: Desk, customer_id: int) -> None:
    from fjvdesk.ui.widgets.preview import preview  # loaded only when a letter is shown

    fields = [Field("first", "Fra", DayEditor(), required=True), Field("last", "Til", DayEditor(), required=True)]
    FormDialog(
        desk.window,
        "Kontoudtog",
        Form(fields, {"first": add_months(desk.today, -12).replace(month=1, day=1), "last": desk.today}),
        lambda values: desk.read(overview.statement_letter, customer_id, Period(**values)),
        verb="Vis brevet",
        changes=False,
        then=lambda letter: preview(desk, letter),
    ).open()
