from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.arrears import deposits, lists
from fjvdesk.office.budget.plans import plans
from fjvdesk.office.ledger import documents
from fjvdesk.office.ledger.deposits_held import settle_deposit
from fjvdesk.office.ledger.situations import fates_of
from fjvdesk.office.payments.booking import book_payment
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.store.tables.metering import EarlierUse
from fjvdesk.store.tables.register import Tenancy
from tests.support.debtor import add_landlord, balance, on
from tests.support.town import add_house, add_standard_year, pdf_text


def give(books, house, amount, customer_id=None):
    customer_id = customer_id or house.customer
    deposits.demand_deposit(books, house.installation, customer_id, Decimal(amount), books.today)
    deposits.receive_deposit(books, customer_id, Decimal(amount), books.today)


def test_a_deposit_is_held_apart_and_meets_no_bill(office, house):
    office.run(give, house, 3000)

    assert (balance(office, house.customer), balance(office, house.customer, "deposit")) == (4000, -3000)


@pytest.mark.parametrize("since", [date(2019, 6, 1), date(2026, 6, 1)])
def test_hals_allows_five_months_of_a_whole_years_budget(office, since):
    house, reference = office.run(add_house, since=since), office.run(add_house, "Anna Holm", "Kirkevej 1")
    yearly = on(office, "2026-06-10").read(plans, 2026)[reference.installation][0].budget.total

    assert abs(office.read(deposits.deposit_limit, house.installation).amount - yearly * 5 / 12) <= Decimal("0.005")


def test_demands_add_up_against_the_limit(office, house):
    office.run(lambda books: books.add(EarlierUse(installation_id=house.installation, year=2025, kwh=Decimal(18100))))
    office.run(give, house, 6000)

    with pytest.raises(Refused, match=r"højst 6\.938,28 kr"):  # 16651.88 x 5/12
        office.run(give, house, "938.29")
    office.run(give, house, "938.28")


def test_aulum_allows_one_rate_also_of_the_owner(make_office):
    office = make_office("aulum", date(2025, 1, 2))
    house = office.run(add_house)
    office.run(add_landlord, house)
    rate = office.read(plans, 2025)[house.installation][0].rates[0].amount
    limit = office.read(deposits.deposit_limit, house.installation).amount
    office.run(give, house, limit, house.owner)

    assert abs(limit - rate) <= 1
    assert office.run(settle_deposit, house.owner, house.installation, date(2025, 6, 30), 1) == 0  # still the owner
    assert balance(office, house.owner, "deposit") == -limit


def test_hals_demands_nothing_of_a_tenants_owner(office, house):
    office.run(add_landlord, house)

    with pytest.raises(Refused, match="kunde på adressen"):
        office.run(give, house, 1000, house.owner)


def test_a_deposit_can_come_in_parts_but_never_exceed_the_demand(office, house):
    office.run(deposits.demand_deposit, house.installation, house.customer, Decimal(3000), date(2026, 2, 2))
    office.run(deposits.receive_deposit, house.customer, Decimal(1000), office.today)
    with pytest.raises(Refused, match=r"mangler kun 2\.000,00"):
        office.run(deposits.receive_deposit, house.customer, Decimal(2001), office.today)

    office.run(deposits.drop_demand, house.customer, 1)

    assert [(row.holding.held, row.state) for row in office.read(lists.deposit_rows)] == [(1000, "Stillet")]


def test_a_deposit_booked_as_a_payment_can_be_moved_but_not_what_paid_a_due_bill(office, house):
    office.run(deposits.demand_deposit, house.installation, house.customer, Decimal(3000), date(2026, 2, 20))
    on(office, "2026-02-10").run(book_payment, house.customer, Decimal(6000))
    with pytest.raises(Refused, match=r"kun 2\.000,00"):
        office.run(deposits.receive_deposit, house.customer, Decimal(3000), office.today, from_credit=True)

    office.run(deposits.receive_deposit, house.customer, Decimal(2000), office.today, from_credit=True)

    assert (balance(office, house.customer), balance(office, house.customer, "deposit")) == (0, -2000)


def test_a_payment_that_is_moved_to_the_deposit_leaves_a_coming_bill_and_its_slip_as_they_were(office, house):
    office.run(deposits.demand_deposit, house.installation, house.customer, Decimal(2000), date(2026, 1, 20))
    office.run(book_payment, house.customer, Decimal(2000))

    receipt = office.run(deposits.receive_deposit, house.customer, Decimal(2000), office.today, from_credit=True)

    [fate] = office.read(fates_of, house.customer).claims
    assert (fate.request.document, fate.amount, receipt.has_slip) == (house.bill, 4000, False)


def test_a_released_deposit_meets_the_debt_and_leaves_the_rest_as_credit(office, house):
    office.run(give, house, 5000)

    letter = office.run(deposits.release_deposit, house.customer, 1, Decimal(5000))

    assert (balance(office, house.customer), office.read(lists.deposit_rows)) == (-1000, [])
    assert "Du har 1.000,00 kr. til gode" in pdf_text(render(letter))


@pytest.mark.parametrize(("leaves", "owes", "held"), [(True, "13651.88", 0), (False, "16651.88", -3000)])
def test_only_the_final_statement_sets_off_the_deposit(office, leaves, owes, held):
    house = office.run(add_house)
    office.run(add_standard_year, house.meter, 2026)
    office.run(give, house, 3000)
    if leaves:
        office.run(lambda books: setattr(books.get(Tenancy, 1), "last_day", date(2026, 12, 31)))

    (number,) = on(office, "2027-01-15").run(issue_statements, 2026).numbers

    assert (balance(office, house.customer), balance(office, house.customer, "deposit")) == (Decimal(owes), held)
    assert ("13.651,88" in pdf_text(render(office.read(documents.load, number)))) is leaves
