"""What the Tilbud tab reads besides the cases themselves."""

from sqlmodel import col, func, select

from fjvdesk.billing.connections.project import Project
from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core import danish
from fjvdesk.office.connections import changes
from fjvdesk.office.connections.cases import Enquiry
from fjvdesk.office.connections.kinds import CaseStep
from fjvdesk.office.connections.sharing import NeighbourAnswer
from fjvdesk.office.connections.stages import STAGES, Case
from fjvdesk.office.ledger import documents
from fjvdesk.office.register.heading import heading
from fjvdesk.office.register.places import likely_house
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Utility
from fjvdesk.store.tables.connections import ConnectionCase
from fjvdesk.store.tables.register import Installation, Property
from fjvdesk.tariff.sheet import Sheet


def todays_sheet(books: Books) -> Sheet:
    return books.tariff.nearest(books.today)


def blank_enquiry(books: Books) -> Enquiry:
    """An empty form, in the town of the last case, or else of the last property, or else of the utility."""
    utility = books.settings(Utility)
    last = books.session.exec(select(ConnectionCase).order_by(col(ConnectionCase.id).desc()).limit(1)).first()
    place = {"postcode": utility.postcode, "town": utility.town} | likely_house(books)
    if last:
        return Enquiry(address="", postcode=last.postcode, town=last.town)
    return Enquiry(address="", postcode=place["postcode"], town=place["town"])


def enquiry_at(books: Books, installation_id: int) -> Enquiry:
    """An enquiry from the owner for one more connection at a property in the register."""
    place = books.get(Property, books.get(Installation, installation_id).property_id)
    people = heading(books, installation_id)
    person = people.owner or people.payer
    filed = changes.on_file(books, installation_id).premises
    premises = Premises(
        type=filed.type, parts=filed.parts, capacity_kw=filed.capacity_kw, zone=filed.zone, facts=filed.facts
    )
    return Enquiry(
        address=place.address,
        postcode=place.postcode,
        town=place.town,
        project=Project(premises=premises),
        customer_id=person.id if person else None,
    )


def already_there(books: Books, enquiry: Enquiry, case_id: int | None) -> str:
    """A remark where the address is supplied, or has another case."""
    address = enquiry.address.casefold()
    if not address:
        return ""
    supplied = (
        select(Property.address, Installation.number).join(Installation).where(col(Installation.last_day).is_(None))
    )
    alike = Property.postcode == enquiry.postcode, func.length(Property.address) == len(enquiry.address)
    for known, number in books.session.exec(supplied.where(*alike)):
        if known.casefold() == address:
            return f"Adressen er tilsluttet med installation {number}. Tilbuddet gælder én installation mere."
    others = select(ConnectionCase.address, ConnectionCase.id).where(
        ConnectionCase.postcode == enquiry.postcode, ConnectionCase.id != case_id, col(ConnectionCase.closed).is_(None)
    )
    for known, other_id in books.session.exec(others):
        if known.casefold() == address:
            return f"Adressen har også sag {other_id}."
    return ""


def agreed_bill(books: Books, case: Case) -> tuple[str, Bill] | None:
    """The final calculation's lines, or else the last offer's, under its name."""
    if not (paper := case.final or case.offer):
        return None
    lines = tuple(line for line in documents.load(books, paper.number).lines if line.charge != "invoiced")
    name = "Endelig pris" if case.final else f"Tilbud nr. {paper.number}"
    return name, Bill(lines)


def situation(case: Case) -> str:
    """Where the case stands, in a sentence or two."""
    sentences = [f"Sag {case.id}: {STAGES[case.stage]}."]
    today = case.today
    if case.step == CaseStep.ANSWER and case.deadline:
        sentences.append(f"Tilbuddet gælder til {danish.day(case.deadline)}.")
    if case.step == CaseStep.SEND and case.offer:
        sentences.append(f"Sagen er ændret siden tilbud nr. {case.offer.number}.")
    if case.step and case.awaits_board:
        sentences.append("Bestyrelsen skal acceptere tilslutningen.")
    if case.step and case.prepayment and case.owing:
        sentences.append(f"Der mangler {danish.kroner(case.owing)} på faktura {case.prepayment.number}.")
    if case.step and (until := case.withdraw_until) and today <= until:
        early = ", men har bedt om tidlig start" if case.row.early_work else ""
        sentences.append(f"Kunden kan fortryde til og med {danish.day(until)}{early}.")
    if case.step and case.unregistered and (last := case.meter_deadline):
        sentences.append(f"Måleren {'skal' if today <= last else 'skulle'} op senest {danish.day(last)}.")
    if case.payer.id != case.customer.id:
        sentences.append(f"Tilslutningen afregnes med sælgeren, {case.payer.name}.")
    if case.shared_pipe:
        sentences.append(f"Fælles stikledning: {case.shared_pipe}.")
    return " ".join([*sentences, *doubtful_neighbours(case)])


def doubtful_neighbours(case: Case) -> list[str]:
    """What the office should know of the others on a shared pipe before it makes the final calculation."""
    if not case.pipe or not case.row.accepted or case.finals:
        return []
    sentences = []
    if lapsed := case.pipe.addresses(NeighbourAnswer.LAPSED):
        sentences.append(
            f"Tilbuddet til {danish.listing(lapsed)} er udløbet, så ledningen deles kun mellem de øvrige. "
            "Skal naboen med, så send en ny version før slutafregningen."
        )
    if awaited := case.pipe.addresses(NeighbourAnswer.AWAITED):
        sentences.append(f"{danish.listing(awaited)} har ikke accepteret endnu, men regnes med i delingen.")
    return sentences
