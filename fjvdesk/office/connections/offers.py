"""Pricing a case as it is typed, and sending its offer."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import timedelta

from fjvdesk.billing.connections.offer import Quote
from fjvdesk.billing.connections.outlook import OfferOutlook, outlook_of
from fjvdesk.billing.connections.project import PriceBasis, Project, prepayment, price_project
from fjvdesk.core import danish
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Missing, Refused
from fjvdesk.core.progress import counted
from fjvdesk.letters.connections.offer import OfferBackground, offer_letter
from fjvdesk.letters.model.document import Document, Sender
from fjvdesk.office.budget.settings import norms
from fjvdesk.office.connections import cases
from fjvdesk.office.connections.cases import Enquiry
from fjvdesk.office.connections.kinds import PaperRole
from fjvdesk.office.connections.settings import Offers
from fjvdesk.office.connections.stages import Case
from fjvdesk.office.ledger import documents
from fjvdesk.office.session import sheets
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Calculation
from fjvdesk.office.session.texts import texts
from fjvdesk.office.supply import parties
from fjvdesk.store.tables.register import Customer


@dataclass(frozen=True)
class PricedOffer:
    quote: Quote
    outlook: OfferOutlook


def price(books: Books, project: Project) -> PricedOffer:
    """The project's price on the work date, and what its heat will cost a year."""
    quote = price_project(project, PriceBasis(books.tariff.on(books.today), books.today))
    return PricedOffer(quote, outlook(books, project))


def outlook(books: Books, project: Project) -> OfferOutlook:
    return outlook_of(books.tariff, books.today, project, norms(books), books.settings(Calculation).normal_year)


def price_in_full(books: Books, project: Project) -> PricedOffer:
    """The price with all that an offer must state. Refuses if some of that is unknown."""
    priced = price(books, project)
    if priced.outlook.unknown:
        raise Missing(priced.outlook.unknown, field=priced.outlook.lacks)
    if priced.quote.bill.total < 0:
        raise Refused("Prisen kan ikke være under 0 kr. Ret de frie linjer.", field="extras")
    return priced


def price_typed(books: Books, project: Project, case_id: int | None) -> PricedOffer:
    return price(books, cases.as_priced(books, case_id, project))


def waits_for_assumed(books: Books) -> bool:
    """Whether today's sheet has assumed values that stand in the way of issuing."""
    with_assumed = sheets.unaccepted(books)
    in_force = sheets.sheets_during(books, Period(books.today, books.today))
    return any(sheet_id in with_assumed for sheet_id in in_force)


def preview_offer(books: Books, enquiry: Enquiry, case_id: int | None = None) -> Document:
    """The letter for what the form holds, saved or not."""
    case = cases.load_case(books, case_id) if case_id else None
    project = cases.as_priced(books, case_id, enquiry.project)
    if enquiry.customer_id:
        customer = books.get(Customer, enquiry.customer_id)
    else:
        number = case.customer.number if case and case.row.own_customer else ""
        customer = Customer(number=number, **enquiry.person)
    letter = _letter(books, project, price_in_full(books, project), customer, case)
    address = f"{enquiry.street}, {enquiry.postcode} {enquiry.town}".strip(", ")
    return addressed(books, letter, parties.sender(books), customer, address, case_id)


def send_offer(books: Books, case_id: int) -> Document:
    """Freezes the offer under a number. Sending again makes a new version, which replaces the last."""
    return send_offers(books, [cases.load_case(books, case_id)])[0]


def send_offers(books: Books, chosen: Sequence[Case]) -> list[Document]:
    sender = parties.sender(books)
    filings = []
    prepays = []
    for case in counted(chosen, "Laver tilbud", books.progress):
        if case.row.accepted or case.row.closed:
            raise Refused("Tilbuddet er allerede besvaret. Genåbn sagen, eller opret en ny.")
        priced = price_in_full(books, case.project)
        letter = _letter(books, case.project, priced, case.customer, case)
        draft = addressed(books, letter, sender, case.customer, case.address, case.id)
        filings.append(documents.Filing(draft, case.customer.id, priced=Period(books.today, books.today)))
        prepays.append(bool(prepayment(books.tariff.on(books.today), priced.quote).lines))
    until = books.today + timedelta(books.settings(Offers).valid_days)
    issued = documents.issue_all(books, filings)
    for case, offer, prepay in zip(chosen, issued, prepays, strict=True):
        project = cases.stored(case.project)
        cases.file_under(
            books, case.id, offer, PaperRole.OFFER, offer.amount, project=project, valid_until=until, prepay=prepay
        )
        cases.log(books, case.row, f"tilbud {offer.number} på {danish.kroner(offer.amount)} sendt")
    return issued


def addressed(
    books: Books, letter: Document, sender: Sender, customer: Customer, address: str, case_id: int | None
) -> Document:
    """The letter addressed to the customer, about the case's address. With no address, it goes where they live."""
    home = None
    if customer.id and not customer.address:
        home = parties.home_sites(books, [customer.id]).get(customer.id)
    numbers = []
    if customer.number:
        numbers.append(("Kundenr.", customer.number))
    if case_id:
        numbers.append(("Sagsnr.", str(case_id)))
    return replace(
        letter,
        sender=sender,
        receiver=parties.receiver(customer, home, day=books.today),
        references=(*numbers, *letter.references),
        subject=address,
    )


def _letter(books: Books, project: Project, priced: PricedOffer, customer: Customer, case: Case | None) -> Document:
    replaces = case.offer.number if case and case.offer else None
    about = OfferBackground(
        texts(books), books.settings(Offers).valid_days, customer.consumer, priced.outlook, replaces
    )
    return offer_letter(priced.quote, books.tariff, project, books.today, about)
