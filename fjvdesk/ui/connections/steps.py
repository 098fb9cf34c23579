"""What can be done with a case, and the small dialogs that record it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial

from fjvdesk.billing.connections.withdrawal import withdrawal_deadline
from fjvdesk.core import danish
from fjvdesk.letters.model.document import Document
from fjvdesk.office.connections import answers, campaign, cases, invoicing, notices, offers, undoing, work
from fjvdesk.office.connections.kinds import CaseStep
from fjvdesk.office.connections.stages import Case
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.connections import mending, pipes, site_work
from fjvdesk.ui.connections.contract import with_terms_confirmed
from fjvdesk.ui.connections.issuing import with_assumed_settled
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import confirm, guarded
from fjvdesk.ui.widgets.editors import DayEditor, FlagEditor, NumberEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.preview import preview, preview_issued


@dataclass(frozen=True)
class StepButton:
    text: str
    take: Callable[[Desk, Case], object]


def next_step(case: Case) -> StepButton | None:
    """The case's main button, if it has one."""
    if case.step == CaseStep.SEND or (case.lapsed and not case.row.closed):
        return StepButton("&Vis ny version …" if case.offer else "&Vis tilbud …", send)
    if case.step == CaseStep.METER and _meter_is_late(case):
        return _FIXED
    if not case.step and case.installations:
        return _PROPERTY
    return _BY_STEP.get(case.step)


def other_steps(case: Case) -> list[StepButton]:
    """What else can be done with the case, in the order of the menu »Mere«."""
    steps: list[StepButton] = []
    if not case.row.closed:
        steps += _steps_before_pipe(case)
        if case.row.pipe_laid:
            steps += _steps_after_pipe(case)
        if not case.project.development and "shared" in case.sheet.inputs("connection"):
            steps.append(StepButton("Fælles stikledning …", pipes.edit_for_case))
    steps += _things_to_show(case)
    steps += _ways_out(case)
    main = next_step(case)
    return [step for step in steps if step != main]


def _steps_before_pipe(case: Case) -> Iterator[StepButton]:
    row = case.row
    if case.offer and not row.accepted:
        yield _BY_STEP[CaseStep.ANSWER]
    if case.step == CaseStep.ANSWER:
        yield StepButton("Send ny version …", send)
    if case.awaits_board:
        yield _BY_STEP[CaseStep.BOARD]
    if case.withdraw_until and _is_before_register(case) and not row.early_work:
        yield StepButton("Kunden ønsker tidlig start …", early_work)
    if case.owing:
        yield _BY_STEP[CaseStep.PAYMENT]
    if row.accepted and not row.pipe_laid:
        yield _BY_STEP[CaseStep.PIPE]


def _steps_after_pipe(case: Case) -> Iterator[StepButton]:
    if case.final:
        yield StepButton("Ret slutafregningen …", site_work.settle)
    else:
        yield _BY_STEP[CaseStep.FINAL]
    if not case.project.development and not case.finished:
        yield _BY_STEP[CaseStep.METER]
    if case.meter_deadline and case.unregistered:
        yield StepButton("Varsl fristen for måleren …", warn)
    if _meter_is_late(case):
        yield _FIXED


def _things_to_show(case: Case) -> Iterator[StepButton]:
    if case.offer:
        yield StepButton("Udskriv tilbuddet …", reprint)
    if case.offer and case.row.campaign:
        yield StepButton("Udskriv kampagnens tilbud …", print_campaign)
    if len(case.papers) > 1:
        yield StepButton("Vis kundens konto", show_account)
    if case.installations:
        yield _PROPERTY


def _ways_out(case: Case) -> Iterator[StepButton]:
    """Ending the case, handing it over, and mending it."""
    row = case.row
    if not row.closed:
        if not row.accepted or case.awaits_board:
            yield StepButton("Afslået …", decline)
        if row.accepted and _is_before_register(case):
            yield StepButton("Fortrudt eller ophævet …", withdraw)
        if case.papers and _is_before_register(case):
            yield StepButton("Ejerskifte …", mending.sell)
    if answers.recorded_days(case):
        yield StepButton("Ret datoer …", mending.mend_days)
    for step in undoing.undoable(case):
        yield StepButton(f"Tag {step} tilbage …", partial(mending.undo, step=step))
    if not case.papers:
        yield StepButton("Slet sagen …", delete)


def _is_before_register(case: Case) -> bool:
    return not case.installations and not case.finished


def send(desk: Desk, case: Case) -> None:
    def show_draft() -> None:
        draft = desk.read(offers.preview_offer, cases.enquiry_of(case), case.id)
        _issue_after_preview(desk, case, draft, "Udsted &tilbud", offers.send_offer)

    if case.project.development:  # it buys no heat, so its offer holds no contract for that
        show_draft()
    else:
        with_terms_confirmed(desk, show_draft)


def prepay(desk: Desk, case: Case) -> None:
    draft = desk.read(invoicing.preview_prepayment, case.id)
    verb = f"Udsted &faktura på {danish.kroner(draft.amount)}"
    _issue_after_preview(desk, case, draft, verb, invoicing.invoice_prepayment)


def warn(desk: Desk, case: Case) -> None:
    draft = desk.read(notices.preview_meter_notice, case.id)
    _issue_after_preview(desk, case, draft, "Udsted &varsel", notices.send_meter_notice)


def accept(desk: Desk, case: Case) -> None:
    consumer = case.customer.consumer and not case.project.development
    offer = case.offer
    consumer_fields = [
        Field("early_work", "", FlagEditor("Kunden ønsker, at arbejdet begynder inden for fortrydelsesfristen")),
        Field("informed", "Fik tilbuddet den", DayEditor(), hint="Kun hvis brevet først kom efter accepten."),
    ]

    def outcome(values: Values) -> str:
        until = withdrawal_deadline(values["day"], values.get("informed"))
        return f"Kunden kan fortryde til og med {danish.day(until)}." if consumer else ""

    intro = f"Kunden accepterer tilbud nr. {offer.number} på {danish.kroner(offer.total)}" if offer else ""
    if case.changed:
        intro += " Det, der er ændret i sagen siden, gælder ikke."
    fields = [_day("Accepteret den")]
    if consumer:
        fields += consumer_fields
    form = Form(fields, {"day": desk.today})

    def submit(values: Values) -> None:
        desk.run(answers.accept, case.id, **values)

    FormDialog(desk.window, "Accept af tilbud", form, submit, verb="Registrér", intro=intro, outcome=outcome).open()


def pay(desk: Desk, case: Case) -> None:
    from fjvdesk.ui.payments.dialogs import type_payment  # rarely needed, so it is not loaded with the tab

    type_payment(desk, case.payer.id, case.prepayment.number if case.prepayment else None)


def board(desk: Desk, case: Case) -> None:
    _ask_day(desk, case, "Bestyrelsens accept", "Accepteret den", answers.board_accepts)


def early_work(desk: Desk, case: Case) -> None:
    _ask_day(desk, case, "Tidlig start", "Kunden bad om det den", answers.request_early_work)


def lay_pipe(desk: Desk, case: Case) -> None:
    _ask_day(desk, case, "Ledning lagt", "Lagt den", work.lay_pipe)


def decline(desk: Desk, case: Case) -> None:
    _ask_day(desk, case, "Afslag på tilbud", "Afslået den", answers.decline)


def withdraw(desk: Desk, case: Case) -> None:
    until = case.withdraw_until
    right = f"Fortrydelsesfristens sidste dag er {danish.day(until)}." if until else "Kunden har ingen fortrydelsesret."
    credited = f" Fakturaer på i alt {danish.kroner(case.invoiced)} krediteres." if case.bills else ""
    form = Form(
        [
            _day("Besked sendt den"),
            Field("agreed", "", FlagEditor("Vi er enige om at ophæve aftalen, også uden fortrydelsesret")),
            Field("work_done", "Udført arbejde", NumberEditor("kr. uden moms", placeholder="intet")),
        ],
        {"day": desk.today},
    )

    def submit(values: Values) -> Sequence[Document]:
        return desk.run(answers.withdraw, case.id, **values)

    FormDialog(
        desk.window,
        "Fortrudt eller ophævet",
        form,
        submit,
        verb="Afslut sagen",
        intro=f"{right}{credited}",
        then=lambda issued: issued and preview(desk, *issued),
    ).open()


def start_fixed(desk: Desk, case: Case) -> None:
    text = (
        f"Måleren regnes for sat op {danish.day(case.meter_deadline or desk.today)}. Ejendommen oprettes i registret "
        "og betaler faste bidrag fra dagen efter, også uden måler."
    )
    confirm(desk.window, text, "Start faste bidrag", lambda: desk.run(work.start_fixed_charges, case.id))


def delete(desk: Desk, case: Case) -> None:
    text = f"Slet sagen om {case.row.address}? Det kan ikke fortrydes."
    confirm(desk.window, text, "Slet", lambda: desk.run(cases.delete_case, case.id))


def reprint(desk: Desk, case: Case) -> None:
    if case.offer:
        preview_issued(desk, case.offer.number)


def print_campaign(desk: Desk, case: Case) -> None:
    preview(desk, *desk.read(campaign.campaign_offers, case.row.campaign))


def show_account(desk: Desk, case: Case) -> None:
    desk.go(Place("payments", case.payer.id, "accounts"))


def show_property(desk: Desk, case: Case) -> None:
    desk.go(Place("register", case.installations[0].installation_id))


def _meter_is_late(case: Case) -> bool:
    return bool(case.unregistered and case.meter_deadline and case.meter_deadline < case.today)


def _issue_after_preview(
    desk: Desk, case: Case, draft: Document, verb: str, issue: Callable[[Books, int], Document]
) -> None:
    def go_on() -> None:
        with_assumed_settled(desk, lambda: preview(desk, desk.run(issue, case.id)))

    preview(desk, draft, proceed=(verb, guarded(desk.window, go_on)))


def _day(text: str) -> Field:
    return Field("day", text, DayEditor(), required=True)


def _ask_day(desk: Desk, case: Case, title: str, text: str, record: Callable[[Books, int, date], None]) -> None:
    def submit(values: Values) -> None:
        desk.run(record, case.id, values["day"])

    form = Form([_day(text)], {"day": desk.today})
    FormDialog(desk.window, title, form, submit, verb="Registrér", intro=case.address, width=440).open()


_FIXED = StepButton("&Start faste bidrag …", start_fixed)
_PROPERTY = StepButton("&Vis ejendommen", show_property)
_BY_STEP = {
    CaseStep.ANSWER: StepButton("&Accepteret …", accept),
    CaseStep.BOARD: StepButton("&Bestyrelsen har accepteret …", board),
    CaseStep.PREPAY: StepButton("Fakturér for&udbetaling …", prepay),
    CaseStep.PAYMENT: StepButton("&Indbetaling …", pay),
    CaseStep.PIPE: StepButton("&Ledning lagt …", lay_pipe),
    CaseStep.FINAL: StepButton("&Slutafregn …", site_work.settle),
    CaseStep.METER: StepButton("Sæt må&ler op …", site_work.mount),
    CaseStep.PLOTS: StepButton("Opret &parceller …", site_work.register_plots),
}
