"""Entering and changing an enquiry."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from sqlmodel import select

from fjvdesk.billing.connections.project import Project
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.letters.model.document import Document
from fjvdesk.office.connections.handover import hand_over
from fjvdesk.office.connections.kinds import PaperRole
from fjvdesk.office.connections.loading import NO_NAME as NO_NAME
from fjvdesk.office.connections.loading import load_case as load_case
from fjvdesk.office.connections.loading import load_cases as load_cases
from fjvdesk.office.connections.loading import log as log
from fjvdesk.office.connections.sharing import pipes_by_case
from fjvdesk.office.connections.stages import Case
from fjvdesk.office.register.create import CustomerDetails, create_customer
from fjvdesk.office.register.deleting import delete_customer
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.parties import street_of
from fjvdesk.store.tables.connections import CaseDocument, CaseSale, ConnectionCase, PipeBranch
from fjvdesk.store.tables.notes import Note
from fjvdesk.store.tables.office import Change


@dataclass(frozen=True)
class Enquiry:
    """What a case's form holds. With `customer_id`, the person is in the register and their fields are not used."""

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
        """The person's details, as the columns of a customer."""
        if self.letter_address:
            postal = {"address": self.letter_address, "postcode": self.letter_postcode, "town": self.letter_town}
        else:
            postal = {"address": self.street, "postcode": self.postcode, "town": self.town}
        return {
            "name": self.name or NO_NAME,
            "email": self.email,
            "phone": self.phone,
            "consumer": self.consumer,
            **postal,
        }


def create_case(books: Books, enquiry: Enquiry, campaign: str = "") -> int:
    """Opens a case and gives its number. The enquiry need not be complete enough to price."""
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


def update_case(books: Books, case_id: int, enquiry: Enquiry, *, same_person: bool = False) -> None:
    """Saves the form over the case. A sent offer stays as it is, and once it is answered the work cannot change.

    After a letter has gone out, another name is another person, who takes the case over. With `same_person` it is a
    correction of the name.
    """
    check(enquiry)
    case = load_case(books, case_id)
    row = case.row
    if row.accepted or row.closed:
        _refuse_other_work(case, enquiry)
    else:
        row.project = stored(enquiry.project)
    row.address = enquiry.address
    row.postcode = enquiry.postcode
    row.town = enquiry.town
    picked_before = None if row.own_customer else row.customer_id
    other_customer = enquiry.customer_id != picked_before
    if case.papers and (other_customer or (names_another(case, enquiry) and not same_person)):
        hand_over(books, case_id, books.today, enquiry.customer_id or CustomerDetails(**enquiry.person))
    elif other_customer:
        _replace_customer(books, case, enquiry)
    elif row.own_customer:
        _rename_in_history(books, case, enquiry.name)
        case.customer.sqlmodel_update(enquiry.person)
    log(books, row, "rettet")


def names_another(case: Case, enquiry: Enquiry) -> bool:
    """Whether the name has been typed over in a case whose letters have gone out. Learning the name is not that."""
    if not case.papers or not case.row.own_customer or enquiry.customer_id:
        return False
    return case.customer.name not in (NO_NAME, enquiry.name)


def save_case(books: Books, case_id: int | None, enquiry: Enquiry, *, same_person: bool = False) -> int:
    if case_id is None:
        return create_case(books, enquiry)
    if enquiry != enquiry_of(load_case(books, case_id)):
        update_case(books, case_id, enquiry, same_person=same_person)
    return case_id


def delete_case(books: Books, case_id: int) -> None:
    case = load_case(books, case_id)
    if case.papers:
        raise Refused("Der er sendt et tilbud i sagen, så den kan ikke slettes. Registrér et afslag i stedet.")
    if _notes_of(books, case_id):
        raise Refused(f"Sag {case_id} har noter eller vedhæftede filer. Slet dem først under sagens Noter.")
    for branch in books.session.exec(select(PipeBranch).where(PipeBranch.case_id == case_id)).all():
        books.session.delete(branch)
    for sale in case.sales:
        books.session.delete(sale)
    books.session.flush()
    books.log(f"Tilslutningssag {case_id}: slettet")
    books.session.delete(case.row)
    if case.row.own_customer:
        forget(books, case.customer.id)


def enquiry_of(case: Case) -> Enquiry:
    """The case as its form shows it."""
    row = case.row
    person = case.customer
    enquiry = Enquiry(row.address, row.postcode, row.town, project=case.typed)
    if not row.own_customer:
        return replace(enquiry, customer_id=person.id)
    name = "" if person.name == NO_NAME else person.name
    enquiry = replace(enquiry, name=name, email=person.email, phone=person.phone, consumer=person.consumer)
    if (person.address, person.postcode, person.town) == (enquiry.street, row.postcode, row.town):
        return enquiry
    return replace(enquiry, letter_address=person.address, letter_postcode=person.postcode, letter_town=person.town)


def check(enquiry: Enquiry) -> None:
    """Checks that the enquiry's addresses are complete, and refuses it if not."""
    needed = [
        ("address", "Adressen", enquiry.address),
        ("postcode", "Postnummeret", enquiry.postcode),
        ("town", "Byen", enquiry.town),
    ]
    if enquiry.letter_address and not enquiry.customer_id:
        needed.append(("letter_postcode", "Postnummeret", enquiry.letter_postcode))
        needed.append(("letter_town", "Byen", enquiry.letter_town))
    refuse_any(Problem(f"{label} mangler.", field=name) for name, label, typed in needed if not typed.strip())


def stored(project: Project) -> str:
    """The project as the JSON that the data file keeps."""
    return project.model_dump_json(exclude_defaults=True)


def file_under(books: Books, case_id: int, issued: Document, role: PaperRole, total: Decimal, **facts: Any) -> None:
    """Links an issued document to its case. `facts` are further columns of `CaseDocument`."""
    books.session.add(CaseDocument(number=issued.number or 0, case_id=case_id, role=role, total=total, **facts))


def customers_at_work(books: Books) -> set[int]:
    """Those who hold or pay a case that still has a next step."""
    running = [case for case in load_cases(books) if case.row.accepted and case.step]
    return {case.customer.id for case in running} | {case.payer.id for case in running}


def as_priced(books: Books, case_id: int | None, project: Project) -> Project:
    """What was typed, with the case's share of any shared pipe."""
    pipe = pipes_by_case(books).get(case_id) if case_id else None
    return project.sharing(pipe.stretches) if pipe else project


def forget(books: Books, customer_id: int) -> None:
    """Deletes a person who was entered only for a case, unless something else has come to rest on them."""
    for table in (ConnectionCase, CaseSale):
        if books.session.exec(select(table.id).where(table.customer_id == customer_id)).first():
            return
    with suppress(Refused):
        delete_customer(books, customer_id)


def _refuse_other_work(case: Case, enquiry: Enquiry) -> None:
    if stored(enquiry.project) != stored(case.typed):
        raise Refused(
            "Tilbuddet er besvaret og kan ikke ændres. Ændrede mål og priser hører til i slutafregningen. "
            "Skal kunden have et nyt tilbud, så tag svaret tilbage under »Mere«."
        )
    row = case.row
    same_place = (enquiry.address, enquiry.postcode, enquiry.town) == (row.address, row.postcode, row.town)
    if case.installations and not same_place:
        raise Refused(
            "Ejendommen står i registret. Ret adressen under Ejendomme, så følger sagen med.", field="address"
        )


def _replace_customer(books: Books, case: Case, enquiry: Enquiry) -> None:
    """Puts another customer in a case that nobody has been written to about."""
    made_for_the_case = case.row.own_customer
    case.row.customer_id = enquiry.customer_id or _new_customer(books, enquiry)
    case.row.own_customer = enquiry.customer_id is None
    if made_for_the_case:
        for note in _notes_of(books, case.id):
            if note.customer_id == case.customer.id:
                note.customer_id = case.row.customer_id
        forget(books, case.customer.id)


def _rename_in_history(books: Books, case: Case, name: str) -> None:
    """Replaces a name that is typed over. It may be somebody else's, and must not live on under this customer."""
    before = case.customer.name
    if before not in (NO_NAME, name):
        for change in books.session.exec(select(Change).where(Change.customer_id == case.customer.id)).all():
            change.text = change.text.replace(f", {before},", f", {name or NO_NAME},")


def _notes_of(books: Books, case_id: int) -> list[Note]:
    return list(books.session.exec(select(Note).where(Note.case_id == case_id)))


def _new_customer(books: Books, enquiry: Enquiry) -> int:
    return create_customer(books, CustomerDetails(**enquiry.person)).id
