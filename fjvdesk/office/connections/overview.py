"""What the Tilbud tab reads besides the cases themselves."""

from sqlmodel import col, func, select

from fjvdesk.billing.connections.project import Project
from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core import danish
from fjvdesk.office.connections import changes
from fjvdesk.office.connections.cases import Enquiry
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


def towns(books: Books) -> dict[str, str]:
    """By postcode, as the file knows them."""
    utility = books.settings(Utility)
    found = {utility.postcode: utility.town}
    for table in (ConnectionCase, Property):
        found |= dict(books.session.exec(select(table.postcode, table.town).distinct()).all())
    return found


def blank_enquiry(books: Books) -> Enquiry:
    """In the town of the last case, or else of the last property, or else of the utility."""
    utility = books.settings(Utility)
    last = books.session.exec(select(ConnectionCase).order_by(col(ConnectionCase.id).desc()).limit(1)).first()
    place = {"postcode": utility.postcode, "town": utility.town} | likely_house(books)
    return Enquiry("", last.postcode, last.town) if last else Enquiry("", place["postcode"], place["town"])


def enquiry_at(books: Books, installation_id: int) -> Enquiry:
    """For one more connection at a property in the register, to its owner."""
    place = books.get(Property, books.get(Installation, installation_id).property_id)
    known, held = heading(books, installation_id), changes.on_file(books, installation_id).premises
    person = known.owner or known.payer
    premises = Premises(**{name: getattr(held, name) for name in ("type", "parts", "capacity_kw", "zone", "facts")})
    where = place.address, place.postcode, place.town
    return Enquiry(*where, project=Project(premises=premises), customer_id=person.id if person else None)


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
    other = next((key for known, key in books.session.exec(others) if known.casefold() == address), None)
    return f"Adressen har også sag {other}." if other else ""


def agreed_bill(books: Books, case: Case) -> tuple[str, Bill] | None:
    """The final calculation's lines, or else the last offer's, under its name."""
    if not (paper := case.final or case.offer):
        return None
    lines = tuple(line for line in documents.load(books, paper.number).lines if line.charge != "invoiced")
    return "Endelig pris" if case.final else f"Tilbud nr. {paper.number}", Bill(lines)


def situation(case: Case) -> str:
    """Where the case stands, in a sentence or two."""
    said, today = [f"Sag {case.id}: {STAGES[case.stage]}."], case.today
    if case.step == "answer" and case.deadline:
        said.append(f"Tilbuddet gælder til {danish.day(case.deadline)}.")
    if case.step == "send" and case.offer:
        said.append(f"Sagen er ændret siden tilbud nr. {case.offer.number}.")
    if case.step and case.awaits_board:
        said.append("Bestyrelsen skal acceptere tilslutningen.")
    if case.step and case.prepayment and case.owing:
        said.append(f"Der mangler {danish.kroner(case.owing)} på faktura {case.prepayment.number}.")
    if case.step and (until := case.withdraw_until) and today <= until:
        early = ", men har bedt om tidlig start" if case.row.early_work else ""
        said.append(f"Kunden kan fortryde til og med {danish.day(until)}{early}.")
    if case.step and case.unregistered and (last := case.meter_deadline):
        said.append(f"Måleren {'skal' if today <= last else 'skulle'} op senest {danish.day(last)}.")
    if case.payer.id != case.customer.id:
        said.append(f"Tilslutningen afregnes med sælgeren, {case.payer.name}.")
    if case.shared_pipe:
        said.append(f"Fælles stikledning: {case.shared_pipe}.")
    return " ".join([*said, *doubtful_neighbours(case)])


def doubtful_neighbours(case: Case) -> list[str]:
    """What the office should know of the others on a shared pipe before it makes the final calculation."""
    if not case.pipe or not case.row.accepted or case.finals:
        return []
    said = []
    if lapsed := case.pipe.addresses(NeighbourAnswer.LAPSED):
        said.append(
            f"Tilbuddet til {danish.listing(lapsed)} er udløbet, så ledningen deles kun mellem de øvrige. "
            "Skal naboen med, så send en ny version før slutafregningen."
        )
    if awaited := case.pipe.addresses(NeighbourAnswer.AWAITED):
        said.append(f"{danish.listing(awaited)} har ikke accepteret endnu, men regnes med i delingen.")
    return said
