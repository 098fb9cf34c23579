"""Loading connection cases, and entering and changing an enquiry."""

from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Any

from sqlalchemy.orm import aliased
from sqlmodel import col, func, select

from fjvdesk.billing.ledger import Standing
from fjvdesk.billing.project import Project, shared_stretches
from fjvdesk.core.money import ZERO
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.letters.document import Document
from fjvdesk.office import accounts, documents
from fjvdesk.office.books import Books
from fjvdesk.office.connections.stages import Case, Paper
from fjvdesk.office.parties import receiver, street_of
from fjvdesk.office.register.create import CustomerDetails, create_customer
from fjvdesk.office.register.deleting import delete_customer
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.connections import CaseDocument, CaseInstallation, ConnectionCase, PipeBranch
from fjvdesk.store.tables.documents import DocumentSheet, StoredDocument
from fjvdesk.store.tables.metering import StoredMeter
from fjvdesk.store.tables.office import StoredSheet
from fjvdesk.store.tables.register import Customer
from fjvdesk.tariff.load import parse_sheet
from fjvdesk.tariff.sheet import Sheet

NO_NAME = "Ejeren"
"""Whom an offer goes to until the name is known."""


@dataclass(frozen=True)
class Enquiry:
    """What the form holds. With `customer_id`, the person is one in the register and the fields about them rest."""

    address: str
    postcode: str
    town: str
    name: str = ""
    project: Project = field(default_factory=Project)
    email: str = ""
    phone: str = ""
    consumer: bool = True
    letter_address: str = ""  # empty: letters go to the property
    letter_postcode: str = ""
    letter_town: str = ""
    customer_id: int | None = None

    @property
    def street(self) -> str:
        return street_of(self.address, self.project.only_door)

    @property
    def person(self) -> dict[str, Any]:
        """As the columns of a customer."""
        own = (self.letter_address, self.letter_postcode, self.letter_town)
        postal = own if self.letter_address else (self.street, self.postcode, self.town)
        return {
            "name": self.name or NO_NAME,
            **{name: getattr(self, name) for name in ("email", "phone", "consumer")},
            **dict(zip(("address", "postcode", "town"), postal, strict=True)),
        }


def create_case(books: Books, enquiry: Enquiry, campaign: str = "") -> int:
    """Gives the case's number. It need not be complete enough to price."""
    check(enquiry)
    row = ConnectionCase(
        customer_id=enquiry.customer_id or _new_customer(books, enquiry),
        own_customer=enquiry.customer_id is None,
        address=enquiry.address,
        postcode=enquiry.postcode,
        town=enquiry.town,
        project=stored(enquiry.project),
        campaign=campaign,
        enquired=books.today,
    )
    log(books, books.add(row), "oprettet")
    return row.id


def update_case(books: Books, case_id: int, enquiry: Enquiry) -> None:
    """An offer that has been sent stays as it is. Once it is accepted, only the person's details can change."""
    check(enquiry)
    case = load_case(books, case_id)
    row, place = case.row, (enquiry.address, enquiry.postcode, enquiry.town)
    other_person = enquiry.customer_id != (None if row.own_customer else row.customer_id)
    other_work = stored(enquiry.project) != row.project or place != (row.address, row.postcode, row.town)
    if (row.accepted or row.closed) and (other_person or other_work):
        raise Refused("Tilbuddet er besvaret og kan ikke ændres. Ændrede mål og priser hører til i slutafregningen.")
    replaced = row.customer_id if other_person and row.own_customer else None
    if other_person:
        row.customer_id = enquiry.customer_id or _new_customer(books, enquiry)
        row.own_customer = enquiry.customer_id is None
    elif row.own_customer:
        case.customer.sqlmodel_update(enquiry.person)
    row.address, row.postcode, row.town, row.project = *place, stored(enquiry.project)
    log(books, row, "rettet")
    if replaced:
        _forget(books, replaced)


def save_case(books: Books, case_id: int | None, enquiry: Enquiry) -> int:
    if case_id is None:
        return create_case(books, enquiry)
    if enquiry != enquiry_of(load_case(books, case_id)):
        update_case(books, case_id, enquiry)
    return case_id


def delete_case(books: Books, case_id: int) -> None:
    case = load_case(books, case_id)
    if case.papers:
        raise Refused("Der er sendt et tilbud i sagen, så den kan ikke slettes. Registrér et afslag i stedet.")
    for branch in books.session.exec(select(PipeBranch).where(PipeBranch.case_id == case_id)).all():
        books.session.delete(branch)
    books.session.flush()
    books.log(f"Tilslutningssag {case_id}: slettet")
    books.session.delete(case.row)
    if case.row.own_customer:
        _forget(books, case.customer.id)


def enquiry_of(case: Case) -> Enquiry:
    row, person = case.row, case.customer
    found = Enquiry(row.address, row.postcode, row.town, project=Project.model_validate_json(row.project))
    if not row.own_customer:
        return replace(found, customer_id=person.id)
    name = "" if person.name == NO_NAME else person.name
    found = replace(found, name=name, email=person.email, phone=person.phone, consumer=person.consumer)
    if (person.address, person.postcode, person.town) == (found.street, row.postcode, row.town):
        return found
    return replace(found, letter_address=person.address, letter_postcode=person.postcode, letter_town=person.town)


def check(enquiry: Enquiry) -> None:
    needed = {"address": "Adressen", "postcode": "Postnummeret", "town": "Byen"}
    if enquiry.letter_address and not enquiry.customer_id:
        needed |= {"letter_postcode": "Postnummeret", "letter_town": "Byen"}
    missing = (key for key in needed if not getattr(enquiry, key).strip())
    refuse_any(Problem(f"{needed[key]} mangler.", field=key) for key in missing)


def stored(project: Project) -> str:
    return project.model_dump_json(exclude_defaults=True)


def log(books: Books, row: ConnectionCase, text: str, installation_id: int | None = None) -> None:
    books.log(f"Tilslutningssag {row.id}: {text}", installation_id=installation_id, customer_id=row.customer_id)


def file_under(books: Books, case_id: int, issued: Document, role: str, total: Decimal, **facts: Any) -> None:
    books.session.add(CaseDocument(number=issued.number or 0, case_id=case_id, role=role, total=total, **facts))


def customers_at_work(books: Books) -> set[int]:
    """Those with a case that still has a next step."""
    return {case.customer.id for case in load_cases(books) if case.row.accepted and case.step}


def load_case(books: Books, case_id: int) -> Case:
    books.get(ConnectionCase, case_id)
    return load_cases(books, [case_id])[0]


def load_cases(books: Books, case_ids: Collection[int] | None = None) -> list[Case]:
    query = select(ConnectionCase, Customer).join(Customer).where(among(ConnectionCase.id, case_ids))
    rows = books.session.exec(query.order_by(col(ConnectionCase.id))).all()
    if not rows:
        return []
    papers, sheets, pipes = _papers(books, case_ids), _offer_sheets(books, case_ids), shared_pipes(books)
    branches = {branch.case_id: branch for pipe in pipes.values() for branch in pipe}
    installations, mounted = _installations(books, case_ids)
    prepaying = {row.customer_id for row, _ in rows if any(each.role == "prepayment" for each in papers[row.id])}
    standings = accounts.standings(books, prepaying)
    found = []
    for row, customer in rows:
        project, branch = Project.model_validate_json(row.project), branches.get(row.id)
        if branch:
            project = with_share(project, branch, pipes[branch.pipe])
        sheet = sheets.get(row.id) or books.tariff.nearest(books.today)
        payment = _payment(papers[row.id], standings.get(row.customer_id))
        held = papers[row.id], sheet, installations[row.id], mounted[row.id]
        found.append(Case(row, customer, project, *held, *payment, branch.pipe if branch else "", books.today))
    stale = _readdressed(books, found)
    return [replace(case, readdressed=True) if case.id in stale else case for case in found]


def shared_pipes(books: Books) -> dict[str, list[PipeBranch]]:
    """By name, nearest branch first. A property that has said no is not on the pipe."""
    query = select(PipeBranch).outerjoin(ConnectionCase).where(col(ConnectionCase.closed).is_(None))
    found: dict[str, list[PipeBranch]] = {}
    for branch in books.session.exec(query.order_by(col(PipeBranch.metres))):
        found.setdefault(branch.pipe, []).append(branch)
    return found


def with_share(project: Project, branch: PipeBranch, pipe: list[PipeBranch]) -> Project:
    """A property that is left alone on the pipe has all its metres as its own."""
    if len(pipe) == 1:
        own = project.work.pipe_m
        return project.changed(work=project.work.changed(pipe_m=None if own is None else own + branch.metres))
    stretches = shared_stretches(branch.metres, [each.metres for each in pipe])
    return project.changed(work=project.work.changed(shared=stretches))


def as_priced(books: Books, case_id: int | None, project: Project) -> Project:
    """What was typed, with the case's share of any shared pipe."""
    for pipe in shared_pipes(books).values() if case_id else ():
        if branch := next((each for each in pipe if each.case_id == case_id), None):
            return with_share(project, branch, pipe)
    return project


def _readdressed(books: Books, cases: list[Case]) -> set[int]:
    """Learning the name of someone who was written to as the owner calls for no new offer."""
    waiting = {case.offer.number: case for case in cases if case.offer and case.step == "answer"}
    found = set()
    for sent in documents.load_all(books, list(waiting)) if waiting else ():
        case, to = waiting[sent.number or 0], sent.receiver
        now = receiver(case.customer, None)
        other_name = to and to.name not in (NO_NAME, now.name)
        other_post = to and case.row.own_customer and to.address != now.address
        if other_name or other_post or sent.subject != case.address:
            found.add(case.id)
    return found


def _forget(books: Books, customer_id: int) -> None:
    """A person who was entered only for a case, unless something else has come to rest on them."""
    if not books.session.exec(select(ConnectionCase.id).where(ConnectionCase.customer_id == customer_id)).first():
        with suppress(Refused):
            delete_customer(books, customer_id)


def _new_customer(books: Books, enquiry: Enquiry) -> int:
    return create_customer(books, CustomerDetails(**enquiry.person)).id


def _papers(books: Books, case_ids: Collection[int] | None) -> defaultdict[int, list[Paper]]:
    note = aliased(StoredDocument)
    query = (
        select(CaseDocument, StoredDocument, col(note.number), col(note.day))
        .join(StoredDocument, col(StoredDocument.number) == CaseDocument.number)
        .outerjoin(note, col(note.credits) == CaseDocument.number)
        .where(among(CaseDocument.case_id, case_ids))
    )
    found = defaultdict(list)
    for link, row, credited_by, credited_on in books.session.exec(query.order_by(col(CaseDocument.number))):
        found[link.case_id].append(
            Paper(
                *(row.number, link.role, row.title, row.day, row.due, row.net + row.vat),
                *(link.total, link.valid_until, link.prepay, link.project, credited_by, credited_on),
            )
        )
    return found


def _installations(
    books: Books, case_ids: Collection[int] | None
) -> tuple[defaultdict[int, list[CaseInstallation]], defaultdict[int, dict[int, date]]]:
    """By case: its installations, and the day each got its first meter, whether from the case or the register."""
    query = (
        select(CaseInstallation, func.min(StoredMeter.mounted))
        .outerjoin(StoredMeter, col(StoredMeter.installation_id) == CaseInstallation.installation_id)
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
    """By case. A sheet that is corrected later does not change an offer that has been made on it."""
    query = (
        select(CaseDocument.case_id, DocumentSheet.sheet_id)
        .join(DocumentSheet, col(DocumentSheet.number) == CaseDocument.number)
        .where(CaseDocument.role == "offer", among(CaseDocument.case_id, case_ids))
    )
    latest = dict(books.session.exec(query.order_by(col(CaseDocument.number))).all())
    sheets = {sheet_id: parse_sheet(books.get(StoredSheet, sheet_id).text) for sheet_id in set(latest.values())}
    return {case_id: sheets[sheet_id] for case_id, sheet_id in latest.items()}


def _payment(papers: list[Paper], standing: Standing | None) -> tuple[Decimal, date | None]:
    """What is left to pay of the prepayment, and the day it was paid in full."""
    numbers = [paper.number for paper in papers if paper.role == "prepayment" and not paper.credited_by]
    for claim in standing.claims if standing else ():
        if claim.movement.document in numbers:
            days = [claim.movement.day, *(credit.day for credit, _ in claim.met)]
            given_up = any(credit.kind == "write_off" for credit, _ in claim.met)
            return claim.left, None if claim.left or given_up else max(days)
    return ZERO, None
