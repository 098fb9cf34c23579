"""A house that is ready to settle, and ways to change it afterwards."""

from datetime import date
from decimal import Decimal

from fjvdesk.letters.render.pdf import render
from fjvdesk.office.aconto import rates
from fjvdesk.office.ledger import documents
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.store.tables.metering import StoredReading
from fjvdesk.store.tables.settlement import Instalment
from tests.support.town import add_house, add_standard_year, pdf_pages


def read_house(books, name="Søren Kjærgaard", address="Havnegade 12", year=2026, **facts):
    house = add_house(books, name, address, **facts)
    add_standard_year(books, house.meter, year)
    return house


def billed_earlier(books, house, net, year=2026):
    """A conto from an earlier system, with 25 % VAT on top of `net`."""
    ids = {"installation_id": house.installation, "customer_id": house.customer}
    books.add(Instalment(**ids, year=year, net=Decimal(net), vat=Decimal(net) / 4))


def bill_rates(office, year, numbers=None):
    """Each on its own date. Returns the documents."""
    today, issued = office.work_date, []
    for number, due in enumerate(office.read(lambda books: books.tariff.due_dates(year)), 1):
        if numbers is None or number in numbers:
            office.work_date = due
            issued += office.run(rates.issue_rate, year, number).documents
    office.work_date = today
    return issued


def reread(books, house, energy, day=date(2026, 12, 31)):
    books.get(StoredReading, (house.meter, day)).energy = Decimal(energy)


def issued_letter(office, year=2026):
    """Issues the year, and gives the first letter."""
    return office.read(documents.load, office.run(issue_statements, year).numbers[0])


def pages_of(letter):
    return pdf_pages(render(letter))
