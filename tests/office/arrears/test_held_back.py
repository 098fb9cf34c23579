"""Who must not be reminded or shut off, although the account says that something is overdue."""

from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.billing.pricing.lines import free_line
from fjvdesk.core.problems import Refused
from fjvdesk.office.arrears.proposals import propose
from fjvdesk.office.importing.flow import ImportRequest, import_table
from fjvdesk.office.ledger import documents, invoices
from fjvdesk.office.payments import bank
from fjvdesk.office.payments.booking import book_payment
from tests.support.debtor import add_debtor, on, send
from tests.support.payments import saved
from tests.support.town import add_house


@pytest.fixture
def office(make_office):
    return make_office("hals", date(2026, 1, 5))


def invoice_elsewhere(books, house):
    """For something that is not heat at the customer's address. It falls due on 1 February."""
    line = free_line("Tilslutning", Decimal(1), "stk.", Decimal(20000))
    return documents.issue(books, invoices.draft_invoice(books, house.customer, None, [line], books.today))


def test_a_payment_that_waits_to_be_confirmed_holds_the_reminder_back(office, tmp_path):
    house = office.run(add_debtor, "2026-02-05")
    statement = saved(tmp_path, "Dato;Tekst;Beløb\n05.02.2026;FIK 000000000000018;4.000,00\n", "bank.csv")
    on(office, "2026-02-20").run(import_table, ImportRequest(statement, "payments"))

    (row,) = office.read(propose).rows
    assert not row.is_due and "4.000,00 kr. af 05.02.2026 skal godkendes under Bank" in row.reason
    with pytest.raises(Refused, match="kan have betalt"):
        send(office, "2026-02-20", house, "reminder")

    office.run(bank.set_aside, [office.read(bank.suggestions)[0].line.id])
    assert office.read(propose).rows[0].text == "Rykker"


def test_a_debt_that_is_not_for_heat_goes_to_collection_and_does_not_name_the_home(office):
    house = office.run(add_house)
    office.run(invoice_elsewhere, house)

    (reminder,) = send(office, "2026-02-16", house, "reminder")

    assert reminder.subject == "" and reminder.receiver.address[0] == "Havnegade 12"
    assert on(office, "2026-03-02").read(propose).rows[0].next.step == "collection_notice"


def test_paying_what_a_shutoff_notice_asks_keeps_the_heat_on_whatever_else_is_owed(office):
    house = office.run(add_debtor, "2026-02-05")
    office.run(invoice_elsewhere, house)
    send(office, "2026-02-16", house, "reminder", fee=False, interest=False)
    notice = send(office, "2026-03-02", house, "shutoff_notice", fee=False, interest=False)[0]
    assert "betaler 4.000,00 kr." in notice.blocks[0].note

    office.run(book_payment, house.customer, Decimal(4000), document=notice.number)

    (row,) = on(office, "2026-04-10").read(propose).rows
    assert (row.next.step, row.case.debt.amount) == ("collection_notice", 25000)
