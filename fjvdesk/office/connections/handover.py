"""A case that changes hands. The seller stays a customer of their own, with their documents and their money."""

from datetime import date

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.letters.model.document import Document
from fjvdesk.office.connections.loading import log
from fjvdesk.office.connections.order import check_day, open_case
from fjvdesk.office.connections.stages import Case
from fjvdesk.office.crediting.undoing import credit
from fjvdesk.office.moves.recording import Address
from fjvdesk.office.register.create import CustomerDetails
from fjvdesk.office.register.people import Who, customer_for
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.parties import street_of
from fjvdesk.store.tables.connections import CaseSale


def hand_over(
    books: Books,
    case_id: int,
    day: date,
    buyer: Who,
    *,
    seller_pays: bool | None = None,
    forwarding: Address | None = None,
) -> list[Document]:
    """The buyer gets the case, and with the meter the house and its heat.

    With `seller_pays`, the connection is still invoiced to whoever pays it now, refunds included. Otherwise their
    invoices are credited, and the credit notes returned, so that the buyer can be invoiced the whole. Left open, the
    seller pays once anything has been invoiced.
    """
    case = sellable_case(books, case_id)
    check_day(books, day, case.row.enquired, "forespørgslen")
    if case.sales:
        check_day(books, day, case.sales[-1].day, "det forrige ejerskifte")
    if buyer == case.customer.id:
        raise Refused(f"{case.customer.name} har allerede sagen.", field="customer_id")
    if seller_pays is None:
        seller_pays = bool(case.bills)
    if seller_pays and not case.row.accepted:
        raise Refused("Sælgeren har ikke accepteret tilbuddet og skal ikke betale det.", field="seller_pays")
    if forwarding and forwarding.address:
        _forward(case, forwarding)
    credit_notes = [] if seller_pays else credit_bills(books, case, "Køberen overtager aftalen om tilslutning")
    row = case.row
    sale = CaseSale(
        case_id=row.id, customer_id=row.customer_id, own_customer=row.own_customer, day=day, seller_pays=seller_pays
    )
    books.add(sale)
    log(books, row, f"overdraget til en ny ejer {danish.day(day)}")
    customer = customer_for(books, buyer)
    row.customer_id = customer.id
    row.own_customer = isinstance(buyer, CustomerDetails)
    if row.own_customer and not customer.address:
        customer.address = street_of(row.address, case.project.only_door)
        customer.postcode = row.postcode
        customer.town = row.town
    log(books, row, f"overtaget {danish.day(day)}")
    return credit_notes


def sellable_case(books: Books, case_id: int) -> Case:
    """The case, if it is running and its property is not in the register yet. Any other is refused."""
    case = open_case(books, case_id)
    if case.installations or case.finished:
        raise Refused(
            "Ejendommen står i registret, så et salg registreres som flytning eller ejerskifte under Ejendomme. "
            f"Tilslutningen afregnes stadig med {case.payer.name}."
        )
    return case


def credit_bills(books: Books, case: Case, reason: str, *, more: bool = False) -> list[Document]:
    """Credits the case's standing invoices and part credits. With `more`, a later letter says what is left to pay."""
    numbers = [paper.number for paper in case.bills]
    return credit(books, numbers, reason, more=[case.payer.id] if more else []).letters


def _forward(case: Case, forwarding: Address) -> None:
    """Gives the seller their new address."""
    if not forwarding.postcode or not forwarding.town:
        raise Refused("Skriv både postnummer og by i sælgerens nye adresse.", field="forwarding")
    seller = case.customer
    seller.address = forwarding.address
    seller.postcode = forwarding.postcode
    seller.town = forwarding.town
    seller.country = forwarding.country
