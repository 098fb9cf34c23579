"""A case as it stands today: its stage, and the step that comes next."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from fjvdesk.billing.connections.offer import needs_board
from fjvdesk.billing.connections.project import Project
from fjvdesk.billing.connections.withdrawal import withdrawal_deadline
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.core.periods import add_months
from fjvdesk.office.connections.kinds import CaseStage, CaseStep, PaperRole
from fjvdesk.office.connections.sharing import SharedPipe
from fjvdesk.office.supply.parties import street_of
from fjvdesk.store.tables.connections import CaseInstallation, CaseSale, ConnectionCase
from fjvdesk.store.tables.register import Customer
from fjvdesk.tariff.sheet import Sheet

STAGES: dict[str, str] = {
    CaseStage.ENQUIRY: "Forespørgsel",
    CaseStage.OFFERED: "Tilbud sendt",
    CaseStage.ACCEPTED: "Accepteret",
    CaseStage.PAID: "Betalt",
    CaseStage.PIPE_LAID: "Ledning lagt",
    CaseStage.METER_MOUNTED: "Måler sat op",
    CaseStage.DEVELOPED: "Byggemodnet",
    CaseStage.LAPSED: "Udløbet",
    CaseStage.DECLINED: "Afslået",
    CaseStage.WITHDRAWN: "Fortrudt",
}
STEPS = {
    CaseStep.SEND: "Send tilbud",
    CaseStep.ANSWER: "Afvent svar",
    CaseStep.BOARD: "Spørg bestyrelsen",
    CaseStep.PREPAY: "Send faktura",
    CaseStep.PAYMENT: "Afvent betaling",
    CaseStep.PIPE: "Læg ledningen",
    CaseStep.FINAL: "Slutafregn",
    CaseStep.METER: "Sæt måler op",
    CaseStep.PLOTS: "Opret parceller",
    CaseStep.NONE: "",
}


@dataclass(frozen=True)
class Paper:
    """One of a case's issued documents."""

    number: int
    role: PaperRole
    title: str
    day: date
    due: date | None
    amount: Decimal  # what it books
    total: Decimal  # of the offer or calculation behind it
    valid_until: date | None
    prepay: bool
    project: str
    credited_by: int | None
    credited_on: date | None
    void: bool = False  # an offer or a final calculation that has been taken back


@dataclass(frozen=True)
class CaseEvent:
    day: date
    text: str
    document: int | None


@dataclass(frozen=True)
class Case:
    """A connection case with its documents, installations and payment, from which its stage follows."""

    row: ConnectionCase
    customer: Customer  # who holds the case now
    payer: Customer  # who is invoiced: the customer, or a seller who goes on paying
    sales: list[CaseSale]  # oldest first
    papers: list[Paper]  # oldest first
    sheet: Sheet  # the version that the last offer was made on, or else today's
    installations: list[CaseInstallation]
    mounted: dict[int, date]  # by position: the day of the first meter
    owing: Decimal  # on the prepayment
    paid: date | None
    pipe: SharedPipe | None
    today: date
    readdressed: bool = False  # whether an unanswered offer bears another name or address than the case

    @property
    def id(self) -> int:
        return self.row.id

    @property
    def address(self) -> str:
        return f"{street_of(self.row.address, self.project.only_door)}, {self.row.postcode} {self.row.town}"

    @property
    def shared_pipe(self) -> str:
        return self.pipe.name if self.pipe else ""

    @cached_property
    def calculated(self) -> Project | None:
        """What the latest final calculation priced, shares included. One that stands goes before a credited one."""
        paper = self._last(PaperRole.FINAL) or next(reversed(self.finals), None)
        return Project.model_validate_json(paper.project) if paper and paper.project else None

    @property
    def typed(self) -> Project:
        """The project as it was entered or last measured, without its share of a shared pipe."""
        entered = Project.model_validate_json(self.row.project)
        return self.calculated.sharing(entered.work.shared) if self.calculated else entered

    @cached_property
    def project(self) -> Project:
        """The project with its share of any shared pipe. A final calculation fixes that share."""
        if self.calculated:
            return self.calculated
        return self.typed.sharing(self.pipe.stretches) if self.pipe else self.typed

    @property
    def as_offered(self) -> Project:
        """The last offer's project without its share of a shared pipe, which is worked out anew."""
        entered = Project.model_validate_json(self.row.project)
        sent = Project.model_validate_json(self.offer.project) if self.offer else entered
        if self.pipe and not sent.work.shared:  # the offer did not tell its own metres from the shared ones
            sent = sent.changed(work=sent.work.changed(pipe_m=entered.work.pipe_m))
        return sent.sharing(entered.work.shared)

    @property
    def finals(self) -> list[Paper]:
        """The final calculation and its corrections, credited or not. One that is taken back is not among them."""
        return [paper for paper in self.papers if paper.role == PaperRole.FINAL and not paper.void]

    @property
    def offer(self) -> Paper | None:
        return self._last(PaperRole.OFFER)

    @property
    def prepayment(self) -> Paper | None:
        return self._last(PaperRole.PREPAYMENT)

    @property
    def bills(self) -> list[Paper]:
        """The invoices and part credits that stand."""
        return [
            paper
            for paper in self.papers
            if paper.role not in (PaperRole.OFFER, PaperRole.NOTICE) and not paper.credited_by
        ]

    @property
    def invoiced(self) -> Decimal:
        return total(paper.amount for paper in self.bills)

    @property
    def final(self) -> Paper | None:
        """The final calculation, for as long as the invoices add up to it."""
        last = self._last(PaperRole.FINAL)
        return last if last and last.total == self.invoiced else None

    @property
    def changed(self) -> bool:
        """Whether the case differs from the offer that was sent."""
        if self.offer is None:
            return False
        sent = Project.model_validate_json(self.offer.project)
        return sent.folded.model_dump() != self.project.folded.model_dump()

    @property
    def lapsed(self) -> bool:
        """Whether the last offer has run out without being accepted."""
        if not self.offer or not self.offer.valid_until:
            return False
        return self.offer.valid_until < self.today and not self.row.accepted

    @property
    def awaits_board(self) -> bool:
        return needs_board(self.sheet, self.project.work) and not self.row.board_accepted

    @property
    def pay_before(self) -> CaseStep | None:
        """The step that waits for the prepayment, while that is unpaid and the step lies ahead."""
        if not self.offer or not self.offer.prepay or self.paid:
            return None
        if self.final and not self.prepayment:  # all has been invoiced at once, so no prepayment can follow
            return None
        if self.project.development or self.sheet.terms.pay_before == "pipe":
            return None if self.row.pipe_laid else CaseStep.PIPE
        if self.sheet.terms.pay_before == "meter":
            return None if self.finished else CaseStep.METER
        return None

    @property
    def withdraw_until(self) -> date | None:
        """The last day on which a consumer may withdraw. Nobody else has that right."""
        if not self.row.accepted or not self.customer.consumer or self.project.development:
            return None
        return withdrawal_deadline(self.row.accepted, self.row.informed)

    @property
    def meter_deadline(self) -> date | None:
        """The day on which a meter that is not there counts as mounted."""
        months = self.sheet.terms.meter_deadline_months
        if not months or self.project.development or not self._last(PaperRole.FINAL):
            return None
        return add_months(self.finals[0].day, months)

    @property
    def unmetered(self) -> list[int]:
        """The positions of the units that have no meter yet."""
        return [position for position in range(1 + len(self.project.others)) if position not in self.mounted]

    @property
    def finished(self) -> date | None:
        """The day of the last meter, or of a development's plots."""
        if self.project.development:
            return self.row.plots_registered
        return None if self.unmetered else max(self.mounted.values())

    @property
    def unregistered(self) -> list[int]:
        """The positions of the units that have neither a meter nor an installation yet."""
        registered = {link.position for link in self.installations}
        return [position for position in self.unmetered if position not in registered]

    @property
    def stage(self) -> CaseStage:
        """The furthest stage that the case has reached."""
        if self.row.closed:
            return CaseStage(self.row.closed_as)
        if self.finished:
            return CaseStage.DEVELOPED if self.project.development else CaseStage.METER_MOUNTED
        if self.row.pipe_laid:
            return CaseStage.PIPE_LAID
        if self.paid:
            return CaseStage.PAID
        if self.row.accepted:
            return CaseStage.ACCEPTED
        if self.lapsed:
            return CaseStage.LAPSED
        return CaseStage.OFFERED if self.offer else CaseStage.ENQUIRY

    @cached_property
    def step(self) -> CaseStep:
        """What the case waits for."""
        if self.row.closed or self.lapsed:
            return CaseStep.NONE
        if self.row.accepted:
            return self._step_after_acceptance()
        if not self.offer or self.changed or self.readdressed:
            return CaseStep.SEND
        return CaseStep.ANSWER

    def _step_after_acceptance(self) -> CaseStep:
        held_up = self.pay_before
        if self.awaits_board:
            return CaseStep.BOARD
        if held_up and not self.prepayment:
            return CaseStep.PREPAY
        if held_up == CaseStep.PIPE:
            return CaseStep.PAYMENT
        if not self.row.pipe_laid:
            return CaseStep.PIPE
        if not self.final:
            return CaseStep.FINAL
        if held_up:
            return CaseStep.PAYMENT
        if not self.finished:
            return CaseStep.PLOTS if self.project.development else CaseStep.METER
        return CaseStep.NONE

    @property
    def step_text(self) -> str:
        return "Send ny version" if self.step == CaseStep.SEND and self.offer else STEPS[self.step]

    @property
    def deadline(self) -> date | None:
        """The last day for the next step, if it has one."""
        if self.step in (CaseStep.SEND, CaseStep.ANSWER):
            return self.offer.valid_until if self.offer else None
        if self.step == CaseStep.PAYMENT:
            return self.prepayment.due if self.prepayment else None
        return self.meter_deadline if self.step == CaseStep.METER and self.unregistered else None

    @property
    def course(self) -> list[CaseEvent]:
        """What has happened, by date. Events of one day stand in the order that a case takes."""
        row = self.row
        events = []

        def add(day: date | None, text: str, document: int | None = None) -> None:
            if day:
                events.append(CaseEvent(day, text, document))

        def add_papers(*roles: PaperRole) -> None:
            for paper in self.papers:
                if paper.role in roles:
                    add(paper.day, _event_text(paper), paper.number)

        add(row.enquired, f"Forespørgsel ({row.campaign})" if row.campaign else "Forespørgsel")
        add_papers(PaperRole.OFFER)
        add(row.board_accepted, "Bestyrelsen accepterede")
        add(row.accepted, "Accepteret")
        add(row.early_work, "Bad om arbejde inden for fortrydelsesfristen")
        add_papers(PaperRole.PREPAYMENT)
        add(self.paid, "Betalt")
        add(row.pipe_laid, "Ledning lagt")
        add_papers(PaperRole.FINAL, PaperRole.NOTICE, PaperRole.EARLY_WORK)
        for sale in self.sales:
            add(sale.day, "Ejerskifte")
        add(self.finished, "Parceller oprettet" if self.project.development else "Måler sat op")
        if self.offer and self.lapsed:
            add(self.offer.valid_until, "Tilbuddet udløb")
        add(row.closed, STAGES.get(row.closed_as, ""))
        for paper in self.papers:
            add(paper.credited_on, f"Kreditnota nr. {paper.credited_by} for nr. {paper.number}", paper.credited_by)
        return sorted(events, key=lambda event: event.day)

    def _last(self, role: PaperRole) -> Paper | None:
        """The latest document in that role that is neither credited nor taken back."""
        for paper in reversed(self.papers):
            if paper.role == role and not paper.credited_by and not paper.void:
                return paper
        return None


def _event_text(paper: Paper) -> str:
    amount = paper.total if paper.role == PaperRole.OFFER else abs(paper.amount)
    text = f"{paper.title} nr. {paper.number}"
    if amount:
        text += f", {danish.kroner(amount)}"
    if paper.void:
        text += " (taget tilbage)"
    return text
