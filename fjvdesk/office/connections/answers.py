"""The answer to an offer: accepted, declined or withdrawn, and the board's word where it has one."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from sqlmodel import select

from fjvdesk.billing.lines import Bill
from fjvdesk.billing.project import FreeLine, Project
from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.letters.document import Document
from fjvdesk.office import documents
from fjvdesk.office.books import Books
from fjvdesk.office.connections import cases, invoicing
from fjvdesk.office.connections.order import check_day, open_case
from fjvdesk.office.connections.stages import Case
from fjvdesk.store.tables.connections import PipeBranch


def accept(books: Books, case_id: int, day: date, *, early_work: bool = False, informed: date | None = None) -> None:
    """The last version that was sent. `day` is the day the answer came, which may lie before the work date."""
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
    row.project = cases.stored(_as_typed(books, case, Project.model_validate_json(offer.project)))
    row.accepted, row.informed, row.early_work = day, informed, day if early_work else None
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
    """By the customer, or by a board that has yet to accept."""
    case = open_case(books, case_id)
    if case.row.accepted and not case.awaits_board:
        raise Refused("Tilbuddet er accepteret. Registrér i stedet, at aftalen er fortrudt eller ophævet.")
    check_day(books, day, case.row.enquired, "forespørgslen")
    case.row.closed, case.row.closed_as = day, "declined"
    cases.log(books, case.row, f"afslået {danish.day(day)}")


def withdraw(
    books: Books, case_id: int, day: date, *, work_done: Decimal | None = None, agreed: bool = False
) -> list[Document]:
    """Credits every invoice, and bills `work_done` (without VAT). With `agreed`, no right to withdraw is needed."""
    case = open_case(books, case_id)
    if not case.row.accepted:
        raise Refused("Tilbuddet er ikke accepteret. Registrér et afslag i stedet.")
    if case.installations or case.finished:
        raise Refused("Arbejdet er udført, og ejendommen står i registret. Aftalen kan ikke længere fortrydes her.")
    check_day(books, day, case.row.accepted, "accepten")
    until = case.withdraw_until
    by_right = until is not None and day <= until
    if not by_right and not agreed:
        why = f"Fortrydelsesfristen udløb {danish.day(until)}" if until else "Kun forbrugere har fortrydelsesret"
        raise Refused(f"{why}. Aftalen kan kun ophæves, hvis I er enige om det.", field="agreed")
    if work_done and by_right and not case.row.early_work:
        raise Refused("Kunden har ikke bedt om tidlig start og skal ikke betale for arbejdet.", field="work_done")
    lines = [FreeLine(text="Arbejde udført før aftalens ophør", price=work_done).line] if work_done else []
    if case.offer and Bill(tuple(lines)).total > case.offer.total:
        raise Refused("Det udførte kan ikke koste mere end hele tilbuddet.", field="work_done")
    issued = _credit(books, [paper.number for paper in case.bills])
    if lines:
        issued.append(invoicing.invoice_early_work(books, case, lines, day))
    case.row.closed, case.row.closed_as = day, "withdrawn"
    cases.log(books, case.row, f"{'fortrudt' if by_right else 'ophævet efter aftale'} {danish.day(day)}")
    return issued


def last_step(case: Case) -> str:
    """What `undo` would take back, or nothing where documents or the register rest on it."""
    row = case.row
    if row.closed:
        return "afslaget" if row.closed_as == "declined" else ""
    if case.installations or case.finished or any(paper.role == "final" for paper in case.bills):
        return ""
    if row.pipe_laid:
        return "»Ledning lagt«"
    return "accepten" if row.accepted and not case.bills else ""


def undo(books: Books, case_id: int) -> None:
    """For a step that was entered by mistake."""
    case = cases.load_case(books, case_id)
    row, step = case.row, last_step(case)
    if not step:
        raise Refused("Det seneste trin kan ikke tages tilbage, fordi en faktura eller registret bygger på det.")
    if row.closed:
        row.closed, row.closed_as = None, ""
    elif row.pipe_laid:
        row.pipe_laid = None
    else:
        row.accepted = row.informed = row.early_work = None
    cases.log(books, row, f"{step} taget tilbage")


def _credit(books: Books, numbers: Sequence[int]) -> list[Document]:
    return [documents.credit(books, number, "Aftalen om tilslutning er ophørt") for number in numbers]


def _as_typed(books: Books, case: Case, sent: Project) -> Project:
    """The offer's project without its share of a shared pipe, which is worked out anew at the final calculation."""
    branch = books.session.exec(select(PipeBranch).where(PipeBranch.case_id == case.id)).first()
    if branch is None:
        return sent
    own = Project.model_validate_json(case.row.project).work.pipe_m
    return sent.changed(work=sent.work.changed(shared=(), pipe_m=sent.work.pipe_m if sent.work.shared else own))
