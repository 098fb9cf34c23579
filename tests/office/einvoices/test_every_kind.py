"""Every kind of bill under the four tariffs is a valid e-invoice that says what was booked."""

from datetime import timedelta
from decimal import Decimal

import pytest
from sqlmodel import update

from fjvdesk.billing.kinds import EinvoiceFormat
from fjvdesk.billing.pricing.lines import free_line
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.crediting import free, undoing
from fjvdesk.office.einvoices import files, routing
from fjvdesk.office.ledger import documents, invoices
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.store.tables.register import Tenancy
from tests.support.budget import add_mandate
from tests.support.connections import Job
from tests.support.einvoices import SCHOOL, Xml, give_ean
from tests.support.town import FIRST_YEAR, add_house, add_reading
from tests.support.yearend import bill_rates, billed_earlier

ODD_LINES = [
    free_line("Arbejde <efter> regning & \x0b kørsel", Decimal("2.5"), "timer", Decimal("433.333")),
    free_line("Rabat", Decimal(1), "stk.", Decimal(-100)),
    free_line("Gebyr", Decimal(1), "stk.", Decimal(65), vat=False),
    free_line("Ingenting", Decimal(0), "m", Decimal(10)),
]


def school(books, year, address, mwh, *, since=None):
    """It used 18 MWh the year before. With `since` it is supplied for only the year's last days."""
    span = books.tariff.year(year)
    first_day = since or span.first - timedelta(365)
    house = add_house(books, "Hals Skole", address, since=first_day)
    give_ean(books, house.customer, cvr="11111114", order_number="4500-17", account_string="3.22.01")
    if not since:
        add_reading(books, house.meter, first_day - timedelta(1), "82", "1500", "102000", "49500")
    add_reading(books, house.meter, (since or span.first) - timedelta(1), "100", "2000", "136000", "66000")
    add_reading(books, house.meter, span.last, 100 + Decimal(mwh), "2470", "167960", "86000")
    return house


def collect(books, house, other):
    """The first house's customer pays for both, on one bill."""
    give_ean(books, house.customer, collected_bill=True)
    books.session.exec(update(Tenancy).filter_by(customer_id=other.customer).values(customer_id=house.customer))


def issue_every_kind(office, year):
    span = office.read(lambda books: books.tariff.year(year))
    office.work_date = span.first
    owing = office.run(school, year, "Skolevej 2", "31.337")
    saving = office.run(school, year, "Torvet 4 B, Hou", "1.5")
    office.run(add_mandate, saving)
    office.run(billed_earlier, saving, "20000.01", year)
    bill_rates(office, year, [1])
    office.run(collect, owing, office.run(school, year, "Skolevej 4", "17"))
    office.run(school, year, "Præstegården", "3.21", since=span.last - timedelta(99))
    office.work_date = span.last + timedelta(15)
    statements = office.run(issue_statements, year).numbers
    assert len(statements) == 4
    draft = office.read(invoices.draft_invoice, owing.customer, owing.installation, ODD_LINES, span.last)
    invoice = office.run(documents.issue, draft)
    office.run(free.issue_credit_note, owing.customer, "Afslag", Decimal("99.99"), document=invoice.number)
    office.run(undoing.credit, statements[1:], "Forkert aflæsning")
    connection = Job(office, address="Skovvej 1").accepted()
    office.run(give_ean, connection.case.customer.id)
    connection.laid().final(pipe_m=30)


@pytest.mark.parametrize("tariff", FIRST_YEAR)
def test_they_pass_the_rules_and_equal_what_was_booked(make_office, tmp_path, tariff):
    office = make_office(tariff, years=2)
    issue_every_kind(office, FIRST_YEAR[tariff])
    issued = office.read(lambda books: {document.number: document for document in documents.load_all(books)})
    numbers = office.read(routing.einvoiced, issued)
    kinds = set()

    for dialect in EinvoiceFormat:
        saved = office.run(files.save, numbers, tmp_path / dialect, dialect)
        assert (saved.problems, saved.warnings) == ([], [])
        asked = sum(Xml(file.path).signed("LegalMonetaryTotal/PayableAmount") for file in saved.files)
        assert asked == sum(document.amount for document in issued.values() if document.booked)
        for file in saved.files:
            xml = Xml(file.path)
            document = issued[file.number]
            kinds.add((document.kind, xml.kind))
            assert xml.faults() == []
            assert (xml.one("ID"), xml.one("IssueDate"), xml.ean) == (str(file.number), str(document.day), SCHOOL)
            assert xml.signed("LegalMonetaryTotal/PayableAmount") == document.amount
            assert xml.signed("TaxTotal/TaxAmount") == document.vat
            assert xml.signed(f"{xml.kind}Line/LineExtensionAmount") == document.net
        assert xml.pdf == render(document)

    assert kinds >= {
        ("instalment", "Invoice"),
        ("statement", "Invoice"),
        ("statement", "CreditNote"),
        ("invoice", "Invoice"),
        ("collected_bill", "Invoice"),
        ("credit_note", "CreditNote"),
        ("credit_note", "Invoice"),
    }
