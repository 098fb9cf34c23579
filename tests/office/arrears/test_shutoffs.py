from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.aconto.rates import issue_rate
from fjvdesk.office.arrears import deposits, lists, plans
from fjvdesk.office.arrears.proposals import propose
from fjvdesk.office.arrears.shutoffs import CHECKLIST, reopen, shut_off, undo_shutoff
from fjvdesk.office.ledger import documents
from fjvdesk.office.ledger.statements import calculate_year
from fjvdesk.office.moves.recording import Move, record_move
from fjvdesk.office.payments.booking import book_payment
from fjvdesk.office.register import create
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.store.tables.register import Tenancy
from tests.support.debtor import add_debtor, add_landlord, balance, on, send
from tests.support.town import add_house, add_standard_year, pdf_text


@pytest.fixture
def warned(office, house):
    """May be shut off from 26 March 2026."""
    office.run(add_landlord, house)
    office.run(add_standard_year, house.meter, 2026)
    send(office, "2026-02-16", house, "reminder")
    house.letters = send(office, "2026-02-26", house, "shutoff_notice")
    return house


@pytest.fixture
def aulum(make_office):
    """Warned of a shut-off on Tuesday 25 March 2025, which takes place on the 27th."""
    office = make_office("aulum", date(2025, 1, 2), years=2)
    house = office.run(add_debtor, "2025-02-03")
    office.run(add_landlord, house)
    office.run(add_standard_year, house.meter, 2025)
    send(office, "2025-02-13", house, "reminder")
    send(office, "2025-02-24", house, "shutoff_notice")
    close(office, "2025-03-27", house)
    return office, house


def close(office, day, house):
    return on(office, day).run(shut_off, house.customer, office.today, CHECKLIST)


def payers(office, year):
    drafts = office.read(calculate_year, year).drafts
    return [(each.customer_id, str(each.obligation.period)) for each in drafts]


def test_the_notice_goes_with_the_free_alternatives_and_a_letter_to_the_owner(office, warned):
    notice, alternatives, owner = warned.letters

    assert "26. marts 2026" in pdf_text(render(notice))
    assert (alternatives.kind, alternatives.booked) == ("alternatives", False)
    assert (owner.receiver.name, owner.receiver.details) == ("Bodil Ejersen", (("Vedrører", "Søren Kjærgaard"),))
    assert not any(name in repr(replace(each, receiver=None)) for each in warned.letters for name in ("Søren", "Bodil"))


def test_no_shutoff_date_lies_within_a_month_of_the_alternatives(office, house):
    send(office, "2026-02-16", house, "reminder")
    with pytest.raises(Refused, match=r"tidligst lukkes 26\.03\.2026"):
        send(office, "2026-02-26", house, "shutoff_notice", shutoff_day=date(2026, 3, 25))

    send(office, "2026-02-17", house, "alternatives")
    (notice,) = send(office, "2026-02-26", house, "shutoff_notice")

    assert notice.blocks[0].figure == "17. marts 2026"


def test_the_alternatives_name_the_same_day_as_the_notice_they_go_with(office, house):
    send(office, "2026-02-16", house, "reminder")

    _, alternatives, *_ = send(office, "2026-02-26", house, "shutoff_notice", shutoff_day=date(2026, 4, 9))

    assert "Vi lukker tidligst 9. april 2026" in pdf_text(render(alternatives))


@pytest.mark.parametrize(
    ("sent", "wanted", "last_day", "visit"),
    [
        ("2026-03-06", None, 7, 8),  # a month ahead is Easter Monday
        ("2026-02-26", date(2026, 4, 7), 7, 8),
        ("2026-02-26", date(2026, 4, 13), 13, 14),  # a Monday
        ("2026-02-26", date(2026, 4, 10), 9, 10),
    ],
)
def test_the_last_day_to_pay_is_a_bank_day_and_the_visit_follows_it(office, house, sent, wanted, last_day, visit):
    office.run(add_landlord, house)
    send(office, "2026-02-16", house, "reminder")

    letters = send(office, sent, house, "shutoff_notice", shutoff_day=wanted)

    assert letters[0].due == date(2026, 4, last_day)
    assert [f"{visit}. april 2026" in pdf_text(render(letter)) for letter in letters] == [True] * 3
    with pytest.raises(Refused, match="tidligst"):
        close(office, f"2026-04-{last_day:02}", house)


def test_a_shutoff_needs_the_notice_its_date_and_the_checklist(office, house):
    with pytest.raises(Refused, match="rykker først"):
        send(office, "2026-02-16", house, "shutoff_notice")
    send(office, "2026-02-16", house, "reminder")
    with pytest.raises(Refused, match="lukkevarsel først"):
        close(office, "2026-02-26", house)
    send(office, "2026-02-26", house, "shutoff_notice")
    with pytest.raises(Refused, match="tidligst"):
        close(office, "2026-03-25", house)
    with pytest.raises(Refused, match="Bekræft"):
        on(office, "2026-03-26").run(shut_off, house.customer, office.today, ["payments"])

    assert [each.kind for each in close(office, "2026-03-26", house)] == ["shutoff", "municipality_notice"]
    with pytest.raises(Refused, match="allerede lukket"):
        close(office, "2026-03-27", house)


@pytest.mark.parametrize("way", ["payment", "plan", "deposit"])
def test_payment_a_plan_or_a_deposit_averts_the_shutoff(office, warned, way):
    on(office, "2026-03-20")
    if way == "payment":
        office.run(book_payment, warned.customer, Decimal(4000))
    elif way == "plan":
        office.run(plans.agree_plan, warned.customer, plans.PlanTerms(3, date(2026, 4, 1)))
    else:
        office.run(deposits.demand_deposit, warned.installation, warned.customer, Decimal(2000), date(2026, 3, 25))
        office.run(deposits.receive_deposit, warned.customer, Decimal(2000), office.today)

    with pytest.raises(Refused, match="kan ikke lukkes"):
        close(office, "2026-03-26", warned)


def test_heat_is_not_cut_at_a_new_address_for_what_is_owed_at_the_old(office, house):
    def move(books):
        other = add_house(books, "Anna Holm", "Kirkevej 1")
        books.get(Tenancy, house.installation).last_day = date(2026, 1, 31)
        books.get(Tenancy, other.installation).customer_id = house.customer

    office.run(move)
    send(office, "2026-02-16", house, "reminder")

    assert [row.text for row in on(office, "2026-02-26").read(propose).rows] == ["Inkassovarsel"]


def test_in_hals_the_owner_pays_the_fixed_charges_while_the_heat_is_off(office, warned):
    closed = close(office, "2026-03-26", warned)
    opened = on(office, "2026-04-25").run(reopen, warned.installation, office.today, after_hours=True)
    numbers = on(office, "2027-01-15").run(issue_statements, 2026).numbers

    assert (closed[0].net, closed[0].vat, opened[0].net, opened[0].vat) == (375, 0, 300, 75)
    assert "de faste bidrag fra 26. marts 2026" in pdf_text(render(closed[1]))
    by_name = {each.receiver.name: each for each in (office.read(documents.load, number) for number in numbers)}
    owner, tenant = by_name["Bodil Ejersen"], by_name["Søren Kjærgaard"]
    assert owner.period == Period(date(2026, 3, 26), date(2026, 4, 24))
    assert [line.amount for line in owner.lines] == [Decimal("61.64"), Decimal("267.12")]  # 750 and 3250 x 30/365
    assert abs(owner.net + tenant.net - Decimal("13321.50")) <= Decimal("0.02")  # 750 + 3250 + 18.1 x 515
    assert not [line for line in tenant.lines if line.group == "fee"]


def test_in_aulum_the_owner_pays_everything_from_the_day_that_the_notice_named(aulum):
    office, house = aulum
    opened = on(office, "2025-04-10").run(reopen, house.installation, office.today, after_hours=True)

    assert opened[0].amount == Decimal("1687.50")
    assert payers(office, 2025) == [
        (house.customer, "01.01.2025–24.03.2025"),
        (house.owner, "25.03.2025–09.04.2025"),
        (house.customer, "10.04.2025–31.12.2025"),
    ]
    numbers = on(office, "2026-01-15").run(issue_statements, 2025).numbers
    letters = [office.read(documents.load, number) for number in numbers]
    assert sum(Decimal(each.figures["energy_kwh"]) for each in letters) == 18100
    assert balance(office, house.owner) == next(
        each.amount for each in letters if each.receiver.name == "Bodil Ejersen"
    )


def test_the_owners_liability_ends_with_a_new_tenant(aulum):

    office, house = aulum
    on(office, "2026-01-02").run(
        record_move, house.installation, Move(date(2025, 5, 31), create.CustomerDetails("Ny Lejer"))
    )

    newcomer = office.read(lambda books: books.get(Tenancy, 2).customer_id)
    assert payers(office, 2025)[-1] == (newcomer, "01.06.2025–31.12.2025")
    assert [row.may_reopen for row in office.read(lists.shutoff_rows)] == ["Kunden er flyttet"]
    assert office.run(reopen, house.installation, date(2025, 6, 1), fee=False) == []


def test_a_reopening_cannot_take_back_days_that_the_owner_has_been_billed_for(aulum):
    office, house = aulum
    on(office, "2026-01-15").run(issue_statements, 2025)

    with pytest.raises(Refused, match=r"afregnet til og med 31\.12\.2025"):
        office.run(reopen, house.installation, date(2025, 12, 20))


def test_undoing_a_shutoff_credits_the_fee_and_frees_the_owner(office, warned):
    before = balance(office, warned.customer)
    close(office, "2026-03-26", warned)

    office.run(undo_shutoff, warned.installation)

    assert balance(office, warned.customer) == before
    assert payers(office, 2026) == [(warned.customer, "01.01.2026–31.12.2026")]


def test_a_deposit_that_is_not_given_can_lead_to_a_shutoff(office):
    house = office.run(add_house)
    office.run(deposits.demand_deposit, house.installation, house.customer, Decimal(2000), date(2026, 2, 2))

    assert [row.text for row in on(office, "2026-02-12").read(propose).rows] == ["Lukkevarsel"]
    notice, _ = send(office, "2026-02-12", house, "shutoff_notice")

    assert not notice.booked
    assert "stiller det depositum på 2.000,00 kr." in pdf_text(render(notice))
    assert close(office, "2026-03-12", house)[0].amount == 375


def test_a_rate_billed_to_the_owner_is_credited_when_the_heat_is_back_before_its_date(aulum):
    office, house = aulum
    on(office, "2025-05-05").run(issue_rate, 2025, 4)
    assert balance(office, house.owner) > 0

    on(office, "2025-05-20").run(reopen, house.installation, office.today)

    assert balance(office, house.owner) == 0
    assert [each.customer_id for each in office.run(issue_rate, 2025, 4).drafts] == [house.customer]
