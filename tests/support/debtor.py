"""A customer who does not pay."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from fjvdesk.billing.pricing.lines import free_line
from fjvdesk.office.arrears import run
from fjvdesk.office.bookkeeping import journal
from fjvdesk.office.ledger import accounts, dispatches, documents, invoices
from fjvdesk.office.register import create
from tests.support.town import add_house


def on(office, day):
    """Moves the work date, given as "2026-02-16"."""
    office.work_date = date.fromisoformat(day)
    return office


def bill(books, house, amount, due, *, posted=True):
    line = free_line("Varme", Decimal(1), "stk.", Decimal(amount), vat=False)
    filing = invoices.draft_invoice(books, house.customer, house.installation, [line], books.today)
    letter = replace(filing.document, kind="instalment", due=date.fromisoformat(due))
    number = documents.issue(books, replace(filing, document=letter)).number
    if posted:
        dispatches.record(books, [number], dispatches.Way.PAPER)
    return number


def add_debtor(books, due, name="Søren Kjærgaard", address="Havnegade 12", amount=4000):
    """A tenant with one unpaid bill, dated today."""
    house = add_house(books, name, address)
    house.bill = bill(books, house, amount, due)
    return house


def add_landlord(books, house):
    details = create.CustomerDetails("Bodil Ejersen", address="Strandvej 3", postcode="9000", town="Aalborg")
    house.owner = create.create_customer(books, details).id
    create.set_owner(books, house.property, house.owner, date(2010, 1, 1))


def send(office, day, house, step, *, posted=True, **choice):
    letters = on(office, day).run(run.send, [run.ChosenLetter(house.customer, step, **choice)])
    if posted:
        office.run(dispatches.record, [letter.number for letter in letters], dispatches.Way.PAPER)
    return letters


def balance(office, customer_id, account="heat"):
    return office.read(accounts.balances, account).get(customer_id, 0)


def vat_owed(office):
    """By the journal."""
    return -sum(posting.amount for posting in office.read(journal.postings) if posting.account == "vat")
