"""Loading connection cases, with their documents, installations and sales, and writing in their history."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from datetime import date
from decimal import Decimal

from sqlalchemy.orm import aliased
from sqlmodel import col, func, select

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.billing.receivables.ledger import Standing
from fjvdesk.core.money import ZERO
from fjvdesk.office.connections.kinds import CaseStep, PaperRole
from fjvdesk.office.connections.sharing import pipes_by_case
from fjvdesk.office.connections.stages import Case, Paper
from fjvdesk.office.ledger import accounts, documents
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.parties import receiver
from fjvdesk.store.bulk import among, grouped
from fjvdesk.store.tables.connections import CaseDocument, CaseInstallation, CaseSale, ConnectionCase, VoidPaper
from fjvdesk.store.tables.documents import DocumentSheet, StoredDocument
from fjvdesk.store.tables.metering import StoredMeter
from fjvdesk.store.tables.office import StoredSheet
from fjvdesk.store.tables.register import Customer
from fjvdesk.tariff.load import parse_sheet
from fjvdesk.tariff.sheet import Sheet

NO_NAME = "Ejeren"
"""Whom an offer goes to until the name is known."""


def log(books: Books, row: ConnectionCase, text: str, installation_id: int | None = None) -> None:
    books.log(f"Tilslutningssag {row.id}: {text}", installation_id=installation_id, customer_id=row.customer_id)


def load_case(books: Books, case_id: int) -> Case:
    books.get(ConnectionCase, case_id)
    return load_cases(books, [case_id])[0]


def load_cases(books: Books, case_ids: Collection[int] | None = None) -> list[Case]:
    query = select(ConnectionCase, Customer).join(Customer).where(among(ConnectionCase.id, case_ids))
    rows = books.session.exec(query.order_by(col(ConnectionCase.id))).all()
    if not rows:
        return []
    papers = _papers(books, case_ids)
    sheets = _offer_sheets(books, case_ids)
    pipes = pipes_by_case(books)
    installations, mounted = _installations(books, case_ids)
    all_sales = select(CaseSale).where(among(CaseSale.case_id, case_ids)).order_by(col(CaseSale.id))
    sales = grouped(books.session.exec(all_sales), lambda sale: sale.case_id)
    payers = {row.id: _payer(books, customer, sales.get(row.id, [])) for row, customer in rows}
    prepaying = set()
    for case_id, payer in payers.items():
        if any(paper.role == PaperRole.PREPAYMENT for paper in papers[case_id]):
            prepaying.add(payer.id)
    standings = accounts.standings(books, prepaying)
    loaded = []
    for row, customer in rows:
        owing, paid = _payment(papers[row.id], standings.get(payers[row.id].id))
        case = Case(
            row=row,
            customer=customer,
            payer=payers[row.id],
            sales=sales.get(row.id, []),
            papers=papers[row.id],
            sheet=sheets.get(row.id) or books.tariff.nearest(books.today),
            installations=installations[row.id],
            mounted=mounted[row.id],
            owing=owing,
            paid=paid,
            pipe=pipes.get(row.id),
            today=books.today,
        )
        loaded.append(case)
    stale = _readdressed(books, loaded)
    return [replace(case, readdressed=True) if case.id in stale else case for case in loaded]


def sheet_of(books: Books, number: int) -> Sheet | None:
    """The version of the sheet that a document was priced on, also if it has since been corrected."""
    text = books.session.exec(
        select(StoredSheet.text).join(DocumentSheet).where(DocumentSheet.number == number)
    ).first()
    return parse_sheet(text) if text else None


def _payer(books: Books, holder: Customer, sales: list[CaseSale]) -> Customer:
    """Who is invoiced: the holder, or back through the sales for as long as the seller went on paying."""
    payer = holder
    for sale in reversed(sales):
        if not sale.seller_pays:
            break
        payer = books.get(Customer, sale.customer_id)
    return payer


def _readdressed(books: Books, cases: list[Case]) -> set[int]:
    """The cases whose unanswered offer bears another name or address than the case now has.

    Learning the name of someone who was written to as the owner calls for no new offer.
    """
    waiting = {case.offer.number: case for case in cases if case.offer and case.step == CaseStep.ANSWER}
    if not waiting:
        return set()
    case_ids = set()
    for offer in documents.load_all(books, list(waiting)):
        case = waiting[offer.number or 0]
        sent_to = offer.receiver
        now = receiver(case.customer, None)
        other_name = sent_to and sent_to.name not in (NO_NAME, now.name)
        other_post = sent_to and case.row.own_customer and sent_to.address != now.address
        if other_name or other_post or offer.subject != case.address:
            case_ids.add(case.id)
    return case_ids


def _papers(books: Books, case_ids: Collection[int] | None) -> defaultdict[int, list[Paper]]:
    note = aliased(StoredDocument)
    query = (
        select(CaseDocument, StoredDocument, col(note.number), col(note.day))
        .join(StoredDocument, col(StoredDocument.number) == CaseDocument.number)
        .outerjoin(note, col(note.credits) == CaseDocument.number)
        .where(among(CaseDocument.case_id, case_ids))
    )
    void = set(books.session.exec(select(VoidPaper.number)))
    papers = defaultdict(list)
    for link, document, credited_by, credited_on in books.session.exec(query.order_by(col(CaseDocument.number))):
        paper = Paper(
            number=document.number,
            role=PaperRole(link.role),
            title=document.title,
            day=document.day,
            due=document.due,
            amount=document.net + document.vat,
            total=link.total,
            valid_until=link.valid_until,
            prepay=link.prepay,
            project=link.project,
            credited_by=credited_by,
            credited_on=credited_on,
            void=document.number in void,
        )
        papers[link.case_id].append(paper)
    return papers


def _installations(
    books: Books, case_ids: Collection[int] | None
) -> tuple[defaultdict[int, list[CaseInstallation]], defaultdict[int, dict[int, date]]]:
    """By case: its installations, and the day each got its first meter, whether from the case or the register."""
    has_measured = col(StoredMeter.removed).is_distinct_from(col(StoredMeter.mounted))
    query = (
        select(CaseInstallation, func.min(StoredMeter.mounted))
        .outerjoin(StoredMeter, (col(StoredMeter.installation_id) == CaseInstallation.installation_id) & has_measured)
        .where(among(CaseInstallation.case_id, case_ids))
    )
    links: defaultdict[int, list[CaseInstallation]] = defaultdict(list)
    mounted: defaultdict[int, dict[int, date]] = defaultdict(dict)
    for link, day in books.session.exec(query.group_by(col(CaseInstallation.installation_id))):
        links[link.case_id].append(link)
        if day:
            mounted[link.case_id][link.position] = day
    return links, mounted


def _offer_sheets(books: Books, case_ids: Collection[int] | None) -> dict[int, Sheet]:
    """By case: the sheet that its last offer was made on. A later correction of the sheet does not reach it."""
    query = (
        select(CaseDocument.case_id, DocumentSheet.sheet_id)
        .join(DocumentSheet, col(DocumentSheet.number) == CaseDocument.number)
        .where(CaseDocument.role == PaperRole.OFFER, among(CaseDocument.case_id, case_ids))
        .where(col(CaseDocument.number).not_in(select(VoidPaper.number)))
    )
    latest = dict(books.session.exec(query.order_by(col(CaseDocument.number))).all())
    sheets = {sheet_id: parse_sheet(books.get(StoredSheet, sheet_id).text) for sheet_id in set(latest.values())}
    return {case_id: sheets[sheet_id] for case_id, sheet_id in latest.items()}


def _payment(papers: list[Paper], standing: Standing | None) -> tuple[Decimal, date | None]:
    """What is left to pay of the prepayment, and the day it was paid in full."""
    numbers = [paper.number for paper in papers if paper.role == PaperRole.PREPAYMENT and not paper.credited_by]
    claims = standing.claims if standing else ()
    for claim in claims:
        if claim.movement.document in numbers:
            days = [claim.movement.day, *(credit.day for credit, _ in claim.met)]
            given_up = any(credit.kind == EntryKind.WRITE_OFF for credit, _ in claim.met)
            paid_on = None if claim.left or given_up else max(days)
            return claim.left, paid_on
    return ZERO, None
