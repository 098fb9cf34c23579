"""The answer to an offer: accepted, declined or withdrawn, and the board's word where it has one."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from fjvdesk.billing.connections.project import FreeLine
from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.letters.model.document import Document
from fjvdesk.office.connections import cases, invoicing
from fjvdesk.office.connections.handover import credit_bills
from fjvdesk.office.connections.kinds import CaseStage
from fjvdesk.office.connections.order import check_day, check_pipe_day, open_case
from fjvdesk.office.connections.stages import Case
from fjvdesk.office.session.books import Books

DATED_STEPS = {
    "accepted": "Accepteret",
    "informed": "Fik tilbuddet",
    "early_work": "Bad om tidlig start",
    "board_accepted": "Bestyrelsen accepterede",
    "pipe_laid": "Ledning lagt",
    "closed": "Afsluttet",
}


def accept(books: Books, case_id: int, day: date, *, early_work: bool = False, informed: date | None = None) -> None:
    """Records that the last version sent is accepted. `day` is when the answer came, which may be before today."""
    case = open_case(books, case_id)
    if case.row.accepted:
        raise Refused(f"Tilbuddet er allerede accepteret {danish.day(case.row.accepted)}.")
    if not (offer := case.offer):
        raise Refused("Der er ikke sendt noget tilbud. Send det først.")
    check_day(books, day, offer.day, "tilbuddet")
    if offer.valid_until and day > offer.valid_until:
        raise Refused(f"Tilbuddet gjaldt kun til {danish.day(offer.valid_until)}. Send en ny version.", field="day")
    if informed:
        check_day(books, informed, offer.day, "tilbuddet", field="informed")
    if case.customer.name == cases.NO_NAME:
        raise Refused("Kundens navn mangler. Skriv det i sagen, før du registrerer accepten.")
    row = case.row
    row.project = cases.stored(case.as_offered)
    row.accepted = day
    row.informed = informed
    row.early_work = day if early_work else None
    cases.log(books, row, f"tilbud {offer.number} accepteret {danish.day(day)}")


def board_accepts(books: Books, case_id: int, day: date) -> None:
    case = open_case(books, case_id)
    if not case.awaits_board:
        raise Refused("Sagen venter ikke på bestyrelsen.")
    check_day(books, day, case.row.enquired, "forespørgslen")
    case.row.board_accepted = day
    cases.log(books, case.row, f"bestyrelsen accepterede {danish.day(day)}")


def request_early_work(books: Books, case_id: int, day: date) -> None:
    case = open_case(books, case_id)
    if not case.row.accepted or not case.withdraw_until:
        raise Refused("Kun en forbruger, der har accepteret, har en fortrydelsesfrist.")
    check_day(books, day, case.row.accepted, "accepten")
    case.row.early_work = day
    cases.log(books, case.row, f"kunden bad {danish.day(day)} om arbejde inden for fortrydelsesfristen")


def decline(books: Books, case_id: int, day: date) -> None:
    """Closes the case on a no from the customer, or from a board that has yet to accept."""
    case = open_case(books, case_id)
    if case.row.accepted and not case.awaits_board:
        raise Refused("Tilbuddet er accepteret. Registrér i stedet, at aftalen er fortrudt eller ophævet.")
    check_day(books, day, case.row.enquired, "forespørgslen")
    case.row.closed = day
    case.row.closed_as = CaseStage.DECLINED
    cases.log(books, case.row, f"afslået {danish.day(day)}")


def withdraw(
    books: Books, case_id: int, day: date, *, work_done: Decimal | None = None, agreed: bool = False
) -> list[Document]:
    """Credits every invoice, and bills `work_done` (without VAT). With `agreed`, no right to withdraw is needed."""
    case = open_case(books, case_id)
    if not case.row.accepted:
        raise Refused("Tilbuddet er ikke accepteret. Registrér et afslag i stedet.")
    if case.installations or case.finished:
        raise Refused("Arbejdet er udført, og ejendommen står i registret. Brug »Udtrædelse« under Ejendomme.")
    check_day(books, day, case.row.accepted, "accepten")
    until = case.withdraw_until
    by_right = until is not None and day <= until
    if not by_right and not agreed:
        why = f"Fortrydelsesfristen udløb {danish.day(until)}" if until else "Kun forbrugere har fortrydelsesret"
        raise Refused(f"{why}. Aftalen kan kun ophæves, hvis I er enige om det.", field="agreed")
    if work_done and by_right and not case.row.early_work:
        raise Refused("Kunden har ikke bedt om tidlig start og skal ikke betale for arbejdet.", field="work_done")
    lines = []
    if work_done:
        lines.append(FreeLine(text="Arbejde udført før aftalens ophør", price=work_done).line)
    if case.offer and Bill(tuple(lines)).total > case.offer.total:
        raise Refused("Det udførte kan ikke koste mere end hele tilbuddet.", field="work_done")
    issued = credit_bills(books, case, "Aftalen om tilslutning er ophørt", more=bool(lines))
    if lines:
        issued.append(invoicing.invoice_early_work(books, case, lines, day))
    case.row.closed = day
    case.row.closed_as = CaseStage.WITHDRAWN
    how = "fortrudt" if by_right else "ophævet efter aftale"
    cases.log(books, case.row, f"{how} {danish.day(day)}")
    return issued


def mend_days(books: Books, case_id: int, days: Mapping[str, date]) -> None:
    """Gives steps that have been taken other dates. The keys are those of `recorded_days`."""
    case = cases.load_case(books, case_id)
    row = case.row
    before = recorded_days(case)
    changed = {step: day for step, day in days.items() if step in before and day != before[step]}
    row.sqlmodel_update(changed)
    offer = case.offer
    if row.accepted and offer:
        check_day(books, row.accepted, offer.day, "tilbuddet", field="accepted")
        if offer.valid_until and row.accepted > offer.valid_until:
            raise Refused(f"Tilbuddet gjaldt kun til {danish.day(offer.valid_until)}.", field="accepted")
    if row.informed and offer:
        check_day(books, row.informed, offer.day, "tilbuddet", field="informed")
    if row.board_accepted:
        check_day(books, row.board_accepted, row.enquired, "forespørgslen", field="board_accepted")
    if row.early_work:
        check_day(books, row.early_work, row.accepted, "accepten", field="early_work")
    if row.pipe_laid:
        check_pipe_day(books, case, row.pipe_laid, field="pipe_laid")
        if case.mounted and row.pipe_laid > min(case.mounted.values()):
            raise Refused(f"Måleren blev sat op {danish.day(min(case.mounted.values()))}.", field="pipe_laid")
    if row.closed:
        check_day(books, row.closed, row.accepted or row.enquired, "det forrige trin", field="closed")
    for step, day in changed.items():
        cases.log(books, row, f"»{DATED_STEPS[step]}« rettet fra {danish.day(before[step])} til {danish.day(day)}")


def recorded_days(case: Case) -> dict[str, date]:
    """The dates that the office has typed for the case's steps, by the keys of `DATED_STEPS`."""
    return case.row.model_dump(include=set(DATED_STEPS), exclude_none=True)
