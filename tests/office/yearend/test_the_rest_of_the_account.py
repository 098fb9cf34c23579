"""What a statement says of debt and credit that are not its own. A standard house costs 16.651,88 kr."""

from datetime import date

import pytest
from sqlmodel import select

from fjvdesk.billing.receivables.holds import HoldReason
from fjvdesk.office.arrears.plans import PlanTerms, agree_plan
from fjvdesk.office.ledger import documents, holds
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.store.tables.register import Tenancy
from tests.support.debtor import bill
from tests.support.yearend import billed_earlier, issued_letter, pages_of, read_house


def test_debt_in_a_plan_or_on_hold_is_told_and_the_sum_is_not_called_all_that_is_owed(office):
    house = office.run(read_house)
    office.run(billed_earlier, house, 13000)
    today = office.work_date
    office.work_date = date(2026, 5, 1)
    office.run(bill, house, 3000, "2026-05-05")
    office.run(bill, house, 2000, "2026-08-05")
    disputed = office.run(bill, house, 700, "2026-09-05")
    office.work_date = date(2026, 6, 1)
    office.run(agree_plan, house.customer, PlanTerms(3, date(2026, 7, 1), fee=False, interest=False))
    office.run(holds.place, house.customer, holds.HoldTerms(HoldReason.DISPUTE, date(2027, 6, 1), disputed))
    office.work_date = today

    letter = " ".join(pages_of(issued_letter(office)))

    assert "I alt for beløbene ovenfor 2.401,88" in letter  # 16.651,88 - 16.250 + 2.000
    assert "Du skylder i alt" not in letter
    assert "Du mangler desuden at betale 3.000,00 kr. af din betalingsordning." in letter
    assert "Ubetalte regninger på 700,00 kr. er sat i bero" in letter


@pytest.mark.parametrize("bills", [1, 2])
def test_a_lowered_slip_does_not_pass_for_all_that_is_overdue(office, bills):
    house = office.run(read_house)
    office.run(billed_earlier, house, 14000)  # 848,12 kr. too much
    today = office.work_date
    office.work_date = date(2026, 5, 1)
    for due in ("2026-05-05", "2026-08-05")[:bills]:
        office.run(bill, house, 3000, due)
    office.work_date = today

    letter = " ".join(pages_of(issued_letter(office)))

    assert "Betal kun 2.151,88 kr." in letter
    assert ("Dine øvrige forfaldne regninger skal stadig betales." in letter) == (bills == 2)


def second_flat(books, first):
    flat = read_house(books, "Tom", "Havnegade 14")
    tenancy = books.session.exec(select(Tenancy).where(Tenancy.installation_id == flat.installation)).one()
    tenancy.customer_id = first.customer
    flat.customer = first.customer
    return flat


def test_a_credit_from_one_flat_is_not_shown_as_the_next_flats_own(office):
    first = office.run(read_house)
    second = office.run(second_flat, first)
    office.run(billed_earlier, first, 14000)  # 848,12 kr. too much
    office.run(billed_earlier, second, 13400)  # 98,12 kr. too much

    numbers = office.run(issue_statements, 2026).numbers
    own, closing = (pages_of(office.read(documents.load, number))[0] for number in numbers)

    assert "Du har til gode" in own and "848,12 kr." in own
    assert "Til gode i alt for alle dine adresser" in closing and "946,24 kr." in closing
    assert "for en anden af dine adresser" in closing
