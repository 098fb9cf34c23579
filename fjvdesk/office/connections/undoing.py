"""Taking back a step that was entered by mistake, with all that was made from it."""

from collections.abc import Callable
from enum import StrEnum

from sqlmodel import select

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.letters.model.document import Document
from fjvdesk.office.connections import cases
from fjvdesk.office.connections.handover import credit_bills
from fjvdesk.office.connections.kinds import CaseStage
from fjvdesk.office.connections.stages import Case, Paper
from fjvdesk.office.crediting.undoing import credit
from fjvdesk.office.ledger import documents
from fjvdesk.office.ledger.numbers import last_number
from fjvdesk.office.moves import beginning
from fjvdesk.office.register.deleting import delete_empty_property
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.connections import CaseInstallation, ConnectionCase, VoidPaper
from fjvdesk.store.tables.metering import StoredMeter


class Undo(StrEnum):
    """A step that can be taken back. Its value is its name in the window."""

    REFUSAL = "afslaget"
    WITHDRAWAL = "ophævelsen"
    METER = "målerens opsætning"
    FIXED_CHARGES = "de faste bidrag"
    PLOTS = "parcellerne"
    FINAL = "slutafregningen"
    PIPE = "»Ledning lagt«"
    PREPAYMENT = "forudbetalingen"
    ACCEPTANCE = "accepten"
    EARLY_WORK = "ønsket om tidlig start"
    BOARD = "bestyrelsens accept"
    SALE = "ejerskiftet"
    OFFER = "tilbuddet"


def undoable(case: Case) -> list[Undo]:
    """The steps that no later one rests on, the latest first."""
    row = case.row
    if row.closed:
        return [Undo.REFUSAL if row.closed_as == CaseStage.DECLINED else Undo.WITHDRAWAL]
    registered = bool(case.installations or row.plots_registered)
    waiting_for_meter = bool(_without_meter(case))
    starts_the_deadline = waiting_for_meter and len(case.finals) == 1
    paid_for_is_done = registered if case.sheet.terms.pay_before == "meter" else row.pipe_laid
    nothing_done = not row.pipe_laid and not case.bills
    possible = {
        Undo.METER: case.mounted,
        Undo.FIXED_CHARGES: waiting_for_meter,
        Undo.PLOTS: row.plots_registered,
        Undo.FINAL: case.finals and not starts_the_deadline,
        Undo.PIPE: row.pipe_laid and not registered and not case.finals,
        Undo.PREPAYMENT: case.prepayment and not case.finals and not paid_for_is_done,
        Undo.ACCEPTANCE: row.accepted and nothing_done,
        Undo.EARLY_WORK: row.early_work and not row.pipe_laid,
        Undo.BOARD: row.board_accepted and nothing_done,
        Undo.SALE: case.sales and not registered,
        Undo.OFFER: case.offer and not row.accepted,
    }
    return [step for step, holds in possible.items() if holds]


def undo(books: Books, case_id: int, step: Undo | None = None) -> list[Document]:
    """Takes back `step`, or else the latest. Returns the documents that this issued."""
    case = cases.load_case(books, case_id)
    possible = undoable(case)
    if not possible:
        raise Refused("Der er intet trin at tage tilbage.")
    step = step or possible[0]
    if step not in possible:
        raise Refused(f"Tag først {possible[0]} tilbage.")
    last_before = last_number(books)
    _TAKE_BACK[step](books, case)
    cases.log(books, case.row, f"{step} taget tilbage")
    return list(documents.load_all(books, range(last_before + 1, last_number(books) + 1)))


def consequences(books: Books, case_id: int, step: Undo) -> list[str]:
    """What taking the step back will do, in sentences. Refuses if something must be done first.

    Rehearse it: it credits the step's bills to learn what follows from that.
    """
    case = cases.load_case(books, case_id)
    sentences = []
    if step is Undo.METER:
        meter = _last_meter(books, case)
        sentences.append(f"Måler {meter.number} slettes med sine aflæsninger.")
        if beginning.begun_by(books, meter):
            sentences += beginning.consequences(books, meter.installation_id)
    if step is Undo.FIXED_CHARGES:
        for link in _without_meter(case):
            sentences += beginning.consequences(books, link.installation_id)
    if step is Undo.PLOTS:
        sentences.append(f"{danish.count(len(_plots(books, case)), 'forespørgsel', 'forespørgsler')} slettes.")
    if step is Undo.OFFER and case.offer:
        sentences.append(f"Tilbud nr. {case.offer.number} gælder ikke længere. Har kunden fået det, så giv besked.")
    if step is Undo.WITHDRAWAL:
        sentences.append("Sagen åbnes igen. De fakturaer, som ophævelsen krediterede, skal udstedes på ny.")
    if step is Undo.SALE:
        sentences.append("Sagen går tilbage til sælgeren.")
    bills = _credited_with(case, step)
    for paper in bills:
        sentences.append(f"{paper.title} nr. {paper.number} på {danish.kroner(abs(paper.amount))} krediteres.")
    return sentences + credit(books, [paper.number for paper in bills], "Prøve").follows


def _credited_with(case: Case, step: Undo) -> list[Paper]:
    """The case's standing bills that are credited when the step is taken back."""
    if step is Undo.FINAL:
        return [paper for paper in case.bills if paper is case.finals[-1]]
    if step is Undo.PREPAYMENT:
        return [paper for paper in case.bills if paper is case.prepayment]
    if step is Undo.WITHDRAWAL or (step is Undo.SALE and not case.sales[-1].seller_pays):
        return case.bills
    return []


def _reopen(books: Books, case: Case) -> None:
    """Opens a declined or withdrawn case again. After a withdrawal, its standing bills are credited."""
    if case.row.closed_as == CaseStage.WITHDRAWN:
        credit_bills(books, case, "Aftalen om tilslutning gælder stadig")
    case.row.closed = None
    case.row.closed_as = ""


def _meter(books: Books, case: Case) -> None:
    """Takes back the latest mounting of a meter, and the installation too if that mounting began it."""
    meter = _last_meter(books, case)
    link = beginning.begun_by(books, meter)
    beginning.remove_first_meter(books, meter)
    if link:
        beginning.take_back(books, link)


def _fixed_charges(books: Books, case: Case) -> None:
    for link in _without_meter(case):
        beginning.take_back(books, link)


def _delete_plots(books: Books, case: Case) -> None:
    for plot in _plots(books, case):
        cases.delete_case(books, plot.id)
        delete_empty_property(books, plot.row.address, plot.row.postcode)
    case.row.plots_registered = None


def _final(books: Books, case: Case) -> None:
    """Voids the latest final calculation, and credits its bill."""
    credit(books, [paper.number for paper in _credited_with(case, Undo.FINAL)], "Slutafregningen er taget tilbage")
    books.add(VoidPaper(number=case.finals[-1].number))
    if len(case.finals) == 1 and not case.finals[0].project:
        # Such a final calculation wrote its measurements over the offer's figures.
        case.row.project = cases.stored(case.as_offered)


def _pipe(books: Books, case: Case) -> None:
    case.row.pipe_laid = None


def _prepayment(books: Books, case: Case) -> None:
    credit(books, [paper.number for paper in _credited_with(case, Undo.PREPAYMENT)], "Forudbetalingen er taget tilbage")


def _acceptance(books: Books, case: Case) -> None:
    case.row.accepted = None
    case.row.informed = None
    case.row.early_work = None
    for sale in case.sales:
        sale.seller_pays = False  # no agreement binds a seller any more


def _early_work(books: Books, case: Case) -> None:
    case.row.early_work = None


def _board(books: Books, case: Case) -> None:
    case.row.board_accepted = None


def _sale(books: Books, case: Case) -> None:
    """Gives the case back to the last seller. If the buyer took over the payment, the buyer's bills are credited.

    A buyer who was entered only for this case is deleted, unless something else refers to them.
    """
    sale = case.sales[-1]
    if not sale.seller_pays:
        credit_bills(books, case, "Ejerskiftet er taget tilbage")
    made_for_the_case = case.row.own_customer
    case.row.customer_id = sale.customer_id
    case.row.own_customer = sale.own_customer
    books.session.delete(sale)
    if made_for_the_case:
        cases.forget(books, case.customer.id)  # still the buyer: `case` was loaded before the row changed


def _offer(books: Books, case: Case) -> None:
    """Voids the latest offer, so that the version before it holds again, if there is one."""
    if case.offer:
        books.add(VoidPaper(number=case.offer.number))


def _without_meter(case: Case) -> list[CaseInstallation]:
    return [link for link in case.installations if link.position not in case.mounted]


def _last_meter(books: Books, case: Case) -> StoredMeter:
    metered = [link for link in case.installations if link.position in case.mounted]
    link = max(metered, key=lambda link: (case.mounted[link.position], link.installation_id))
    first, *later = beginning.working_meters(books, link.installation_id)
    if later:
        raise Refused(f"Måler {later[-1].number} er sat op siden. Slet den først under Ejendomme › Mere › Målere.")
    return first


def _plots(books: Books, case: Case) -> list[Case]:
    """The development's plots, which can go only while no offer has been sent for any of them."""
    plot_ids = books.session.exec(select(ConnectionCase.id).where(ConnectionCase.development_id == case.id)).all()
    plots = cases.load_cases(books, plot_ids)
    for plot in plots:
        if plot.offer:
            raise Refused(f"Der er sendt et tilbud i sag {plot.id}, {plot.address}. Tag det tilbage først.")
    return [plot for plot in plots if not plot.papers]


_TAKE_BACK: dict[Undo, Callable[[Books, Case], None]] = {
    Undo.REFUSAL: _reopen,
    Undo.WITHDRAWAL: _reopen,
    Undo.METER: _meter,
    Undo.FIXED_CHARGES: _fixed_charges,
    Undo.PLOTS: _delete_plots,
    Undo.FINAL: _final,
    Undo.PIPE: _pipe,
    Undo.PREPAYMENT: _prepayment,
    Undo.ACCEPTANCE: _acceptance,
    Undo.EARLY_WORK: _early_work,
    Undo.BOARD: _board,
    Undo.SALE: _sale,
    Undo.OFFER: _offer,
}
