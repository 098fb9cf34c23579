from datetime import date
from decimal import Decimal as D

import pytest

from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core.problems import Refused
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.aconto import rates, runs
from fjvdesk.office.aconto.todo import todos
from fjvdesk.office.ledger import accounts, documents, statements
from fjvdesk.office.payments.booking import book_payment
from fjvdesk.office.register import create
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.store.tables.register import Customer
from tests.support.budget import (
    add_mandate,
    bill,
    budgeted_house,
    change_tenant,
    credit_lapsed_rates,
    plan_of,
    read_since,
)
from tests.support.town import FIRST_YEAR, pdf_text


def text_of(run, nth=0):
    return pdf_text(render(run.documents[nth]))


def test_a_rate_is_a_vat_invoice_that_explains_itself(office):
    house = office.run(budgeted_house)

    run = bill(office, 1)

    (letter,) = run.documents
    assert (letter.kind, letter.due, letter.net, letter.vat) == (
        "instalment",
        date(2027, 2, 5),
        D("3330.40"),
        D("832.60"),
    )
    assert office.read(accounts.balances) == {house.customer: D(4163)}
    for needed in ("130 m² × 25,00 kr.", "18,100 MWh × 515,00 kr.", "16.651,88", "Dit forbrug", "+71<", "12345674"):
        assert needed in text_of(run)
    assert "sparenergi.dk" in text_of(run) and "energianke.dk" in text_of(run)


def test_a_preview_stores_nothing_and_equals_what_is_issued(office):
    house = office.run(budgeted_house)

    (draft,) = office.read(rates.preview_rate, 2027, 1).drafts

    assert not plan_of(office, house).stored
    assert office.read(rates.draft_letter, draft).blocks == bill(office, 1).documents[0].blocks


def test_the_rate_that_carries_last_years_balance_warns_while_that_is_not_settled(office):
    office.run(budgeted_house)
    assert "årsopgørelsen for 2026" in office.read(rates.preview_rate, 2027, 1).warnings[0]

    office.run(issue_statements, 2026, [1])

    assert office.read(rates.preview_rate, 2027, 1).warnings == []


def test_a_rerun_bills_only_those_who_were_left_out(office):
    office.run(budgeted_house)
    bill(office, 1)
    late = office.run(budgeted_house, 2027, "Åse Bækgård", "Havnegade 2")

    assert [draft.customer_id for draft in bill(office, 1).drafts] == [late.customer]
    assert bill(office, 1).drafts == []


def test_a_credited_rate_can_be_billed_again(office):
    house = office.run(budgeted_house)
    bill(office, 1)
    office.run(documents.credit, 1, "Forkert beløb")

    assert bill(office, 1).total == D(4163)
    assert office.read(accounts.balances) == {house.customer: D(4163)}


@pytest.mark.parametrize("tariff", FIRST_YEAR)
def test_a_year_as_budgeted_leaves_only_the_motivation_to_settle(make_office, tariff):
    year = FIRST_YEAR[tariff]
    office = make_office(tariff, date(year - 1, 12, 1))
    house = office.run(budgeted_house, year)
    office.run(add_mandate, house)
    for rate in plan_of(office, house, year).rates:
        bill(office, rate.number, year=year)
    office.run(read_since, house, date(year, 12, 31), "18.1", 470)

    (draft,) = office.read(statements.calculate_year, year).drafts

    motivation = draft.statement.verdict.line.amount
    assert abs(draft.statement.balance - motivation * D("1.25")) <= D("0.01")
    assert sum(row.net for row in draft.instalments) == draft.statement.bill.net - motivation


def test_rates_after_a_move_are_credited_and_go_to_the_newcomer(office):
    house = office.run(budgeted_house)
    for number in (1, 2, 3):
        bill(office, number)
    newcomer = office.run(change_tenant, house, date(2027, 6, 30))

    notes = office.run(credit_lapsed_rates, house)

    assert [note.amount for note in notes] == [D(-4163)]
    assert office.run(credit_lapsed_rates, house) == []
    assert [draft.customer_id for number in (3, 4) for draft in bill(office, number).drafts] == [newcomer] * 2


def test_no_rate_is_billed_for_days_whose_statement_is_issued(office):
    house = office.run(budgeted_house)
    office.run(read_since, house, date(2027, 12, 31), "18.1", 470)
    office.work_date = date(2028, 1, 10)
    office.run(issue_statements, 2027, [house.installation])

    assert bill(office, 4).drafts == []


def test_what_cannot_be_budgeted_is_listed_and_the_others_are_billed(office):
    office.run(budgeted_house)

    def add_unusable(books):
        place = create.create_property(books, "Tomvej 1", "9370", "Hals")
        create.create_installation(books, place.id, Premises.model_validate({"parts": [{"m2": 90}]}), date(2026, 1, 1))
        create.create_installation(books, place.id, Premises(), date(2026, 1, 1), tenant_id=1)

    office.run(add_unusable)
    run = bill(office, 1)

    assert len(run.drafts) == 1
    assert ["Ingen hæfter" in run.blocked[0].reason, "areal" in run.blocked[1].reason] == [True, True]


@pytest.mark.parametrize(
    ("year", "number", "message"), [(2027, 5, "1 til 4"), (2027, 0, "1 til 4"), (2025, 1, "Intet takstblad")]
)
def test_a_rate_that_does_not_exist_is_refused(office, year, number, message):
    with pytest.raises(Refused, match=message):
        bill(office, number, year=year)


@pytest.mark.parametrize(
    ("tariff", "mandate", "electronic", "fee"),
    [
        ("hals", False, False, 0),
        ("aulum", False, False, 50),
        ("aulum", False, True, 50),
        ("aulum", True, False, 0),
        ("kalundborg", False, False, 50),
        ("kalundborg", False, True, 0),
        ("kalundborg", True, False, 0),
    ],
)
def test_the_fee_for_paying_by_hand_follows_the_way_of_paying(make_office, tariff, mandate, electronic, fee):
    year = FIRST_YEAR[tariff]
    office = make_office(tariff, date(year, 1, 2))
    house = office.run(budgeted_house, year, electronic=electronic)
    if mandate:
        office.run(add_mandate, house)

    run = bill(office, 2, year=year)

    (row,) = office.read(statements.billed_instalments, year)
    assert run.documents[0].amount - (row.net + row.vat) == fee
    assert ("Betalingsservice" in text_of(run), "+71<" in text_of(run)) == (mandate, not mandate)


def test_a_credit_on_the_account_is_used_once_across_a_customers_bills(office):
    house = office.run(budgeted_house)
    second = Premises.model_validate({"parts": [{"m2": 130}]})
    office.run(create.create_installation, house.property, second, date(2026, 1, 1), tenant_id=house.customer)
    office.run(book_payment, house.customer, D(5000))

    run = bill(office, 1)

    assert [draft.bill.to_pay for draft in run.drafts] == [0, D(3342)]  # 4163 + 4179 - 5000
    assert "+71<" not in text_of(run) and "Betal 3.342,00 kr." in text_of(run, 1)


@pytest.mark.parametrize(
    ("today", "due"), [(date(2027, 2, 1), date(2027, 2, 8)), (date(2027, 2, 20), date(2027, 3, 6))]
)
def test_a_rate_billed_too_late_for_betalingsservice_gets_a_slip_and_time_to_pay(office, today, due):
    office.run(add_mandate, office.run(budgeted_house))

    run = bill(office, 1, today)

    assert run.documents[0].due == due
    assert "+71<" in text_of(run) and "indbetalingskort" in run.warnings[0]


def test_monthly_rates_add_up_and_carry_the_yearly_fee_once(make_office):
    office = make_office("aulum", date(2024, 12, 1))
    house = office.run(budgeted_house, 2025, billing="monthly_rates")
    office.run(add_mandate, house)

    assert bill(office, 1, year=2025).drafts == []
    first = bill(office, 1, year=2025, kind="month").documents[0]
    office.run(documents.credit, first.number, "Forkert")
    for month in range(1, 13):
        bill(office, month, year=2025, kind="month")

    assert (first.amount, first.vat) == (1539 + 890, D("307.80"))
    assert office.read(accounts.balances) == {house.customer: D("18466.48") + 890}


def test_changing_to_monthly_rates_goes_on_from_the_last_rate_billed(make_office):
    office = make_office("aulum", date(2024, 12, 1))
    house = office.run(budgeted_house, 2025)
    for number in (1, 2):
        bill(office, number, year=2025)
    office.run(lambda books: setattr(books.get(Customer, house.customer), "billing", "monthly_rates"))

    plan = plan_of(office, house, 2025)

    assert [rate.due.month for rate in plan.rates] == list(range(1, 13))
    assert ([rate.billed for rate in plan.rates].count(True), plan.left_over) == (2, 0)


def test_a_contract_customer_pays_each_months_use_and_the_statement_deducts_it(make_office):
    office = make_office("kalundborg", date(2024, 2, 2))
    house = office.run(budgeted_house, 2024, billing="monthly_actual", electronic=True)

    assert "mangler en aflæsning" in bill(office, 1, year=2024, kind="use").blocked[0].reason
    office.run(read_since, house, date(2024, 1, 31), "3", 80)
    run = bill(office, 1, year=2024, kind="use")

    # 31/366 of 4745 and of 270 is 401.90 and 22.87; 3 x 644 = 1932; 80 x 0.50 = 40
    assert (run.documents[0].net, run.total) == (D("2396.77"), D("2995.96"))
    assert "118,100 121,100 3,000 MWh" in text_of(run)
    assert bill(office, 1, year=2024, kind="use").drafts == bill(office, 1, year=2024).drafts == []
    with pytest.raises(Refused, match="først faktureres"):
        bill(office, 2, year=2024, kind="use")
    office.run(read_since, house, date(2024, 12, 31), "18.1", 470)
    assert office.read(statements.calculate_year, 2024).drafts[0].statement.billed == D("2995.96")


def test_huskelisten_names_a_rate_in_time_for_betalingsservice_until_it_is_billed(office):
    office.run(budgeted_house)

    def listed(today):
        office.work_date = today
        return office.read(lambda books: [(todo.text[:11], todo.due, todo.urgent) for todo in todos(books)])

    # The sixth-last bank day of January 2027 is Friday the 22nd.
    assert listed(date(2026, 12, 20)) == []
    assert listed(date(2027, 1, 5)) == [("Rate 1 2027", date(2027, 1, 22), False)]
    assert listed(date(2027, 1, 20)) == [("Rate 1 2027", date(2027, 1, 22), True)]
    bill(office, 1)
    assert listed(date(2027, 1, 20)) == []
    assert [(run.billed, run.waiting) for run in office.read(runs.runs, 2027)] == [(1, 0), (0, 1), (0, 1), (0, 1)]
