"""A case's invoices: the payment before the work, and the final calculation after it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from fjvdesk.billing.connections.final import FinalCalculation, Invoiced, measured
from fjvdesk.billing.connections.offer import Quote, SharedStretch
from fjvdesk.billing.connections.project import (
    FreeLine,
    PriceBasis,
    Project,
    follows_final_date,
    prepayment,
    price_project,
)
from fjvdesk.billing.pricing.lines import Bill, Line
from fjvdesk.core import danish
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Missing, Problem, Refused
from fjvdesk.letters.bills.invoice import invoice
from fjvdesk.letters.connections.final import final_letter
from fjvdesk.letters.model.document import Document
from fjvdesk.office.connections import cases, offers
from fjvdesk.office.connections.kinds import PaperRole
from fjvdesk.office.connections.loading import sheet_of
from fjvdesk.office.connections.order import agreed_case, laid_case
from fjvdesk.office.connections.stages import Case, Paper
from fjvdesk.office.ledger import accounts, documents, invoices
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties

MEASURABLE = ("pipe_m", "self_dug_m", "dn", "outer_mm", "extra_meters", "actual_cost", "cost")
_ESTIMATES = ("pipe_m", "self_dug_m", "actual_cost", "cost")


@dataclass(frozen=True)
class Measurement:
    """What the office types for a final calculation."""

    figures: Mapping[str, Decimal | int | None] = field(default_factory=dict)  # by the keys of MEASURABLE
    extras: Sequence[FreeLine] | None = None  # none keeps the offer's free lines
    reshare: bool = False  # a correction divides a shared pipe among those who are on it now


def accepted_offer(books: Books, case: Case) -> tuple[Paper, Quote]:
    """The case's last offer, with its lines as they were printed."""
    if not case.offer:
        raise Refused("Der er ikke sendt noget tilbud. Send det først.")
    return case.offer, Quote(Bill(documents.load(books, case.offer.number).lines), section=case.project.section)


def preview_prepayment(books: Books, case_id: int) -> Document:
    return _preview(books, case_id, _draft_prepayment(books, case_id))


def _draft_prepayment(books: Books, case_id: int) -> Document:
    case = agreed_case(books, case_id)
    offer, quote = accepted_offer(books, case)
    if case.prepayment:
        raise Refused(f"Forudbetalingen er allerede faktureret på faktura {case.prepayment.number}.")
    if case.final:
        raise Refused("Sagen er slutafregnet, så der er intet at betale forud.")
    bill = prepayment(case.sheet, quote)
    if not bill.lines:
        raise Refused("Takstbladet kræver ingen betaling forud. Sagen faktureres ved slutafregningen.")
    before = "sætter måleren op" if case.pay_before == "meter" else "lægger ledningen"
    text = f"Forudbetaling efter tilbud nr. {offer.number}. Vi {before}, når beløbet er betalt."
    return _invoice(books, case, bill, books.today, text)


def invoice_prepayment(books: Books, case_id: int) -> Document:
    draft = _draft_prepayment(books, case_id)
    return _issue(books, cases.load_case(books, case_id), draft, PaperRole.PREPAYMENT, draft.amount)


def invoice_early_work(books: Books, case: Case, lines: Sequence[Line], delivered: date) -> Document:
    draft = _invoice(books, case, Bill(tuple(lines)), delivered)
    return _issue(books, case, draft, PaperRole.EARLY_WORK, draft.amount)


def to_measure(case: Case) -> dict[str, Decimal | int | None]:
    """The figures that the sheet prices the work by, as they were last stated."""
    if plan := case.project.development:
        estimated = any(charge.provisional for charge in case.sheet.development)
        return {"cost": plan.cost} if estimated else {}
    asked = case.sheet.inputs("connection")
    figures = dict(case.typed.work)
    return {name: figures[name] for name in MEASURABLE if name in asked}


def must_measure(case: Case) -> list[str]:
    """The figures that the offer only estimated, and that a final calculation therefore needs."""
    stated = [name for name, offered in to_measure(case).items() if name in _ESTIMATES and offered]
    return [name for name in stated if name != "pipe_m" or _priced_by_length(case)]


def calculate(books: Books, case_id: int, measurement: Measurement) -> FinalCalculation:
    """The final price beside the offer. A correction keeps the first one's prices and share of a shared pipe."""
    case, _ = laid_case(books, case_id)
    _, offered = accepted_offer(books, case)
    project = _priced_project(books, case, measurement)
    quote = measured(_priced(books, case, project))
    bills = documents.load_all(books, [paper.number for paper in case.bills])
    invoiced = [Invoiced(bill.number or 0, bill.lines, bill.vat) for bill in bills]
    return FinalCalculation(quote, offered.bill, invoiced)


def may_reshare(books: Books, case_id: int) -> bool:
    """Whether a shared pipe would now be divided otherwise than in the case's final calculation."""
    case = cases.load_case(books, case_id)
    return bool(case.finals) and _settled_share(books, case) != _present_share(case)


def preview_final(books: Books, case_id: int, measurement: Measurement) -> Document:
    return _preview(books, case_id, _draft_final(books, case_id, measurement))


def _draft_final(books: Books, case_id: int, measurement: Measurement) -> Document:
    final = calculate(books, case_id, measurement)
    case, laid = laid_case(books, case_id)
    if case.pay_before and not case.prepayment:
        raise Refused("Takstbladet kræver en forudbetaling. Fakturér den først.")
    if final.quote.bill.total < 0:
        raise Refused("Den endelige pris kan ikke være under 0 kr. Ret de frie linjer.", field="extras")
    if case.final and not final.difference:
        raise Refused(
            f"Sagen er allerede slutafregnet til {danish.kroner(case.final.total)} på nr. {case.final.number}."
        )
    offer, _ = accepted_offer(books, case)
    letter = final_letter(final, offer.number, books.today, invoices.due_date(books), laid)
    return offers.addressed(books, letter, parties.sender(books), case.payer, case.address, case.id)


def invoice_final(books: Books, case_id: int, measurement: Measurement) -> Document:
    """Books the difference from all that has been invoiced, so a later correction is one more of these."""
    draft = _draft_final(books, case_id, measurement)
    case = cases.load_case(books, case_id)
    project = _priced_project(books, case, measurement)
    on_todays_sheet = not case.finals and follows_final_date(case.sheet, project)
    priced = Period(books.today, books.today) if on_todays_sheet else None
    whole = case.invoiced + draft.amount
    return _issue(books, case, draft, PaperRole.FINAL, whole, priced=priced, project=cases.stored(project))


def _priced(books: Books, case: Case, project: Project) -> Quote:
    offer, _ = accepted_offer(books, case)
    final = _final_basis(books, case) if follows_final_date(case.sheet, project) else None
    return price_project(project, PriceBasis(case.sheet, offer.day), final)


def _final_basis(books: Books, case: Case) -> PriceBasis:
    """The day and the sheet of the first final calculation, which is today's if there is none yet."""
    if not case.finals:
        return PriceBasis(books.tariff.on(books.today), books.today)
    first = case.finals[0]
    return PriceBasis(sheet_of(books, first.number) or books.tariff.on(first.day), first.day)


def _priced_project(books: Books, case: Case, measurement: Measurement) -> Project:
    keeps_its_share = case.finals and not measurement.reshare
    share = _settled_share(books, case) if keeps_its_share else _present_share(case)
    return _measured_project(case, measurement).sharing(share)


def _present_share(case: Case) -> tuple[SharedStretch, ...]:
    return case.pipe.stretches if case.pipe else case.typed.work.shared


def _settled_share(books: Books, case: Case) -> tuple[SharedStretch, ...]:
    """The share of a shared pipe that the final calculation had.

    One from data format 1 did not record it. It had the offer's share if that gives its total, and else the present.
    """
    if case.calculated:
        return case.calculated.work.shared
    offer, _ = accepted_offer(books, case)
    offered_share = Project.model_validate_json(offer.project).work.shared
    total_as_offered = _priced(books, case, case.typed.sharing(offered_share)).bill.total
    return offered_share if total_as_offered == case.finals[-1].total else _present_share(case)


def _priced_by_length(case: Case) -> bool:
    """Whether the price needs the pipe's length. It is found by trying to price without it."""
    unmeasured = case.project.changed(work=case.project.work.changed(pipe_m=None))
    try:
        price_project(unmeasured, PriceBasis(case.sheet, case.offer.day if case.offer else case.today))
    except Missing:
        return True
    return False


def _measured_project(case: Case, measurement: Measurement) -> Project:
    given = {
        name: value for name, value in measurement.figures.items() if value is not None and name in to_measure(case)
    }
    if lacking := [name for name in must_measure(case) if name not in given]:
        facts = case.sheet.known_facts
        raise Missing(*(Problem(f"»{facts[name].text}« mangler. Skriv det målte tal.", field=name) for name in lacking))
    project = case.typed
    extras = project.extras if measurement.extras is None else measurement.extras
    if project.development:
        return project.changed(development=project.development.changed(**given), extras=extras)
    return project.changed(work=project.work.changed(**given), extras=extras)


def _invoice(books: Books, case: Case, bill: Bill, delivered: date, text: str = "") -> Document:
    letter = invoice(bill, books.today, invoices.due_date(books), delivered=delivered, text=text)
    return offers.addressed(books, letter, parties.sender(books), case.payer, case.address, case.id)


def _preview(books: Books, case_id: int, draft: Document) -> Document:
    case = cases.load_case(books, case_id)
    settles = _invoice_to_meet(books, case) if draft.amount < 0 else None
    return documents.preview(books, [documents.Filing(draft, case.payer.id, settles=settles)])[0]


def _issue(
    books: Books,
    case: Case,
    draft: Document,
    role: PaperRole,
    whole: Decimal,
    priced: Period | None = None,
    project: str = "",
) -> Document:
    """Issues the draft and files it under the case. `whole` is the total of the calculation behind it."""
    installation_id = case.installations[0].installation_id if case.installations else None
    settles = _invoice_to_meet(books, case) if draft.amount < 0 else None
    filing = documents.Filing(draft, case.payer.id, installation_id, priced=priced, settles=settles)
    issued = documents.issue(books, filing)
    cases.file_under(books, case.id, issued, role, whole, project=project)
    told = f"{issued.title.lower()} {issued.number} på {danish.kroner(issued.amount)} udstedt"
    cases.log(books, case.row, told, installation_id)
    return issued


def _invoice_to_meet(books: Books, case: Case) -> int | None:
    """The case's last unpaid invoice, which a part credit meets before any older bill for heat."""
    unpaid = {claim.movement.document for claim in accounts.standing_of(books, case.payer.id).open}
    return next((paper.number for paper in reversed(case.bills) if paper.number in unpaid), None)
