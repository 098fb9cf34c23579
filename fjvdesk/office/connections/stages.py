"""A case as it stands today: its stage, and the step that comes next."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Literal

from fjvdesk.billing.connections.offer import needs_board
from fjvdesk.billing.connections.project import Project
from fjvdesk.billing.connections.withdrawal import withdrawal_deadline
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.core.periods import add_months
from fjvdesk.office.connections.sharing import SharedPipe
from fjvdesk.office.supply.parties import street_of
from fjvdesk.store.tables.connections import CaseInstallation, CaseSale, ConnectionCase
from fjvdesk.store.tables.register import Customer
from fjvdesk.tariff.sheet import Sheet

CaseStep = Literal["send", "answer", "board", "prepay", "payment", "pipe", "final", "meter", "plots", ""]
STAGES = {
    "enquiry": "Forespørgsel",
    "offered": "Tilbud sendt",
    "accepted": "Accepteret",
    "paid": "Betalt",
    "pipe_laid": "Ledning lagt",
    "meter_mounted": "Måler sat op",
    "developed": "Byggemodnet",
    "lapsed": "Udløbet",
    "declined": "Afslået",
    "withdrawn": "Fortrudt",
}
STEPS: dict[CaseStep, str] = {
    "send": "Send tilbud",
    "answer": "Afvent svar",
    "board": "Spørg bestyrelsen",
    "prepay": "Send faktura",
    "payment": "Afvent betaling",
    "pipe": "Læg ledningen",
    "final": "Slutafregn",
    "meter": "Sæt måler op",
    "plots": "Opret parceller",
    "": "",
}


@dataclass(frozen=True)
class Paper:
    """One of a case's issued documents."""

    number: int
    role: str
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
        paper = self._last("final") or next(reversed(self.finals), None)
        return Project.model_validate_json(paper.project) if paper and paper.project else None

    @property
    def typed(self) -> Project:
        """As it was entered or last measured, without its share of a shared pipe."""
        entered = Project.model_validate_json(self.row.project)
        return self.calculated.sharing(entered.work.shared) if self.calculated else entered

    @cached_property
    def project(self) -> Project:
        """With its share of any shared pipe. A final calculation fixes that share."""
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
        return [paper for paper in self.papers if paper.role == "final" and not paper.void]

    @property
    def offer(self) -> Paper | None:
        return self._last("offer")

    @property
    def prepayment(self) -> Paper | None:
        return self._last("prepayment")

    @property
    def bills(self) -> list[Paper]:
        """The invoices and part credits that stand."""
        return [paper for paper in self.papers if paper.role not in ("offer", "notice") and not paper.credited_by]

    @property
    def invoiced(self) -> Decimal:
        return total(paper.amount for paper in self.bills)

    @property
    def final(self) -> Paper | None:
        """The final calculation, for as long as the invoices add up to it."""
        last = self._last("final")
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
        until = self.offer and self.offer.valid_until
        return bool(until and until < self.today and not self.row.accepted)

    @property
    def awaits_board(self) -> bool:
        return needs_board(self.sheet, self.project.work) and not self.row.board_accepted

    @property
    def pay_before(self) -> str | None:
        """The step that waits for the prepayment, while that is unpaid and the step lies ahead."""
        step = "pipe" if self.project.development else self.sheet.terms.pay_before
        taken = self.row.pipe_laid if step == "pipe" else self.finished
        if self.final and not self.prepayment:  # all has been invoiced at once, so no prepayment can follow
            return None
        return step if self.offer and self.offer.prepay and not self.paid and not taken else None

    @property
    def withdraw_until(self) -> date | None:
        if not self.row.accepted or not self.customer.consumer or self.project.development:
            return None
        return withdrawal_deadline(self.row.accepted, self.row.informed)

    @property
    def meter_deadline(self) -> date | None:
        """The day on which a meter that is not there counts as mounted."""
        months = self.sheet.terms.meter_deadline_months
        if not months or self.project.development or not self._last("final"):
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
        return [
            position for position in self.unmetered if all(each.position != position for each in self.installations)
        ]

    @property
    def stage(self) -> str:
        row = self.row
        reached = {
            row.closed_as: row.closed,
            "developed" if self.project.development else "meter_mounted": self.finished,
            "pipe_laid": row.pipe_laid,
            "paid": self.paid,
            "accepted": row.accepted,
            "lapsed": self.lapsed,
            "offered": self.offer,
        }
        return next((stage for stage, holds in reached.items() if holds), "enquiry")

    @cached_property
    def step(self) -> CaseStep:
        row, unpaid = self.row, self.pay_before
        if row.closed or self.lapsed:
            return ""
        if not row.accepted:
            return "send" if not self.offer or self.changed or self.readdressed else "answer"
        waiting: dict[CaseStep, object] = {
            "board": self.awaits_board,
            "prepay": unpaid and not self.prepayment,
            "payment": unpaid == "pipe" or (unpaid and row.pipe_laid and self.final),
            "pipe": not row.pipe_laid,
            "final": not self.final,
            "plots" if self.project.development else "meter": not self.finished,
        }
        return next((step for step, holds in waiting.items() if holds), "")

    @property
    def step_text(self) -> str:
        return "Send ny version" if self.step == "send" and self.offer else STEPS[self.step]

    @property
    def deadline(self) -> date | None:
        """Of the next step."""
        if self.step in ("send", "answer"):
            return self.offer.valid_until if self.offer else None
        if self.step == "payment":
            return self.prepayment.due if self.prepayment else None
        return self.meter_deadline if self.step == "meter" and self.unregistered else None

    @property
    def course(self) -> list[CaseEvent]:
        """What has happened, in order."""
        row = self.row

        def issued(*roles: str) -> list[tuple[date | None, str, int | None]]:
            return [(paper.day, _told(paper), paper.number) for paper in self.papers if paper.role in roles]

        dated = [
            (row.enquired, f"Forespørgsel{f' ({row.campaign})' if row.campaign else ''}", None),
            *issued("offer"),
            (row.board_accepted, "Bestyrelsen accepterede", None),
            (row.accepted, "Accepteret", None),
            (row.early_work, "Bad om arbejde inden for fortrydelsesfristen", None),
            *issued("prepayment"),
            (self.paid, "Betalt", None),
            (row.pipe_laid, "Ledning lagt", None),
            *issued("final", "notice", "early_work"),
            *((sale.day, "Ejerskifte", None) for sale in self.sales),
            (self.finished, "Parceller oprettet" if self.project.development else "Måler sat op", None),
            (self.offer.valid_until if self.offer and self.lapsed else None, "Tilbuddet udløb", None),
            (row.closed, STAGES.get(row.closed_as, ""), None),
            *(
                (paper.credited_on, f"Kreditnota nr. {paper.credited_by} for nr. {paper.number}", paper.credited_by)
                for paper in self.papers
            ),
        ]
        return sorted((CaseEvent(day, text, number) for day, text, number in dated if day), key=lambda each: each.day)

    def _last(self, role: str) -> Paper | None:
        standing = [paper for paper in self.papers if not paper.credited_by and not paper.void]
        return next((paper for paper in reversed(standing) if paper.role == role), None)


def _told(paper: Paper) -> str:
    amount = paper.total if paper.role == "offer" else abs(paper.amount)
    told = f"{paper.title} nr. {paper.number}{f', {danish.kroner(amount)}' if amount else ''}"
    return f"{told} (taget tilbage)" if paper.void else told
