from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.office.aconto import rates
from fjvdesk.office.arrears import cases
from fjvdesk.office.ledger import documents, situations
from fjvdesk.office.ledger.bookkeeping import Bookkeeping
from fjvdesk.office.payments import answers, booking, collecting, mandates, payouts, sending, todo
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.register import Customer
from tests.support.payments import DUE, add_payer, automatic, balance, bill, debits, delivery, on, saved
from tests.support.town import UTILITY, add_house, add_standard_year

APRIL = date(2026, 4, 7)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "0601.txt"


def oere(path):
    return {key.lstrip("0"): amount for key, amount, _ in debits(path)}


def edit(books, house, **values):
    books.get(Customer, house.customer).sqlmodel_update(values)


def test_the_statements_balance_is_netted_into_the_rate_either_way(office, path):
    for at, statement in enumerate(("350.25", "-1200", "-4500")):
        house = office.run(add_payer, f"Kunde {at}", f"Vej {at}")
        office.run(bill, house, statement, kind="statement")
        office.run(bill, house, "4000")
        office.run(bill, house, "4000", APRIL)

    office.run(sending.write_delivery, DUE, path)

    assert oere(path) == {"1001": 435025, "1002": 280000}
    assert "Årsopgørelse, nr. 4 -1.200,00" in " ".join(path.read_text("latin-1").split())


def test_what_is_paid_credited_or_paid_by_hand_is_not_collected(office, path):
    house = office.run(add_payer)
    office.run(bill, house, "900", date(2026, 1, 5))
    office.run(bill, house, "375", kind="invoice")
    office.run(documents.credit, office.run(bill, house, "5000"), "Forkert")
    office.run(booking.book_payment, house.customer, Decimal(1000), document=office.run(bill, house, "4000"))

    office.run(sending.write_delivery, DUE, path)

    assert oere(path) == {"1001": 300000}


def test_a_customer_who_holds_our_slip_is_left_out_unless_asked_for(office, path):
    for house in (office.run(add_payer), office.run(add_house, "Åse Bækgård", "Vej 2")):
        office.run(bill, house, "1000")

    assert [each.number for each in office.read(collecting.plan, DUE).left_out] == ["1002"]
    office.run(sending.write_delivery, DUE, path, everyone=True)
    assert oere(path) == {"1001": 100000, "1002": 100000}


def test_a_mandate_that_comes_after_the_bill_collects_it_but_never_a_rate_billed_late(office):
    early, late = office.run(add_house), office.run(add_payer, "Åse Bækgård", "Vej 2")
    office.run(bill, early, "1000")
    office.run(mandates.start, early.customer, date(2026, 2, 1))
    office.run(add_standard_year, late.meter, 2025)
    march = on(office, date(2026, 3, 1))
    moved = march.run(rates.issue_rate, 2026, 1, [late.installation]).documents[0].due

    assert office.read(collecting.plan, DUE).amount == 1000
    assert [each.how for each in march.read(collecting.plan, moved).left_out] == ["Har værkets indbetalingskort"]


def test_everyone_is_collected_with_a_warning_while_no_mandates_are_known(office, path):
    office.run(bill, office.run(add_house), "1000")

    assert "betale to gange" in office.run(sending.write_delivery, DUE, path).warnings[0]
    assert oere(path) == {"1001": 100000}


def test_the_same_date_again_collects_only_those_not_yet_asked(office, path, tmp_path):
    first = office.run(add_payer)
    office.run(bill, first, "1000")
    office.run(sending.write_delivery, DUE, path)
    with pytest.raises(Refused, match="allerede skrevet i leverance 1"):
        office.run(sending.write_delivery, DUE, tmp_path / "igen.txt")
    office.run(bill, first, "200", kind="statement")
    office.run(bill, office.run(add_payer, "Åse Bækgård", "Vej 2"), "2000")

    plan = office.run(sending.write_delivery, DUE, path)

    assert oere(path) == {"1002": 200000}
    assert plan.warnings == []
    assert office.read(collecting.plan, APRIL).amount == 200
    assert not (tmp_path / "igen.txt").exists()


def test_a_copy_equals_the_original_and_a_withdrawn_delivery_frees_its_customers(office, path, tmp_path):
    office.run(bill, office.run(add_payer), "1000")
    office.run(sending.write_delivery, DUE, path)

    on(office, date(2026, 1, 22)).read(sending.write_copy, 1, tmp_path / "kopi.txt")
    assert (tmp_path / "kopi.txt").read_bytes() == path.read_bytes()

    office.run(sending.withdraw, 1)
    office.run(sending.write_delivery, DUE, path)
    assert (oere(path), path.read_bytes()[20:30]) == ({"1001": 100000}, b"0000000002")


def test_a_test_delivery_or_a_file_that_cannot_be_written_is_not_remembered(office, path, tmp_path):
    office.run(bill, office.run(add_payer), "1000")

    office.read(sending.write_delivery, DUE, path, test=True)
    for impossible in (tmp_path, office.path):
        with pytest.raises(Refused):
            office.run(sending.write_delivery, DUE, impossible)

    assert path.read_bytes()[13:16] == b"KR9"
    assert office.read(collecting.sent, DUE) == []


def test_a_new_credit_goes_to_the_next_rate_while_the_last_is_on_its_way(office, path):
    house = office.run(add_payer)
    first = office.run(bill, house, "1000")
    office.run(bill, house, "1000", APRIL)
    office.run(sending.write_delivery, DUE, path)
    office.run(bill, house, "-300", kind="statement")

    assert office.read(collecting.plan, APRIL).amount == 700
    assert [fate.request.document for fate in office.read(situations.fates_of, house.customer).ordered] == [first]


def test_a_credit_is_paid_out_by_mandate_only_by_agreement_and_only_once(office, path, tmp_path):
    owed, owing = office.run(add_payer), office.run(add_payer, "Åse Bækgård", "Vej 2")
    office.run(bill, owed, "-1300", kind="statement")
    office.run(bill, owed, "1000")
    office.run(bill, owing, "1000")
    assert office.read(collecting.plan, DUE).amount == 1000
    office.run(Books.save, Bookkeeping(pay_out_by_mandate=True))

    office.run(sending.write_delivery, DUE, path)

    assert oere(path) == {"1002": 100000, "1001": -30000}
    assert int(path.read_bytes().splitlines()[-1][42:57]) == 70000
    assert office.read(payouts.credits)[0].blocked
    with pytest.raises(Refused, match="kan ikke udbetales mere"):
        office.run(booking.refund, owed.customer, Decimal(300))
    office.run(answers.read_delivery, saved(tmp_path, delivery([automatic("0236", *each) for each in debits(path)])))
    assert (balance(office, owed), balance(office, owing)) == ("0.00", "0.00")


def test_a_mandates_key_outlives_a_new_number_and_a_foreign_address_is_spelt_out(office, path):
    house = office.run(add_payer)
    office.run(bill, house, "1000")
    office.run(edit, house, number="77", address="Hafenweg 1", postcode="24937", town="Flensburg", country="Tyskland")

    office.run(sending.write_delivery, DUE, path)

    addresses = [line[51:].strip() for line in path.read_text("latin-1").splitlines() if line.startswith("BS022")]
    assert oere(path) == {"1001": 100000}
    assert addresses == ["Søren Kjærgaard", "Hafenweg 1", "24937 Flensburg", "Tyskland", "0000"]


@pytest.mark.parametrize(("number", "cause"), [("01001", "samme nummer"), ("1" * 16, "15 almindelige tegn")])
def test_a_number_that_cannot_be_told_apart_or_does_not_fit_is_refused(office, path, number, cause):
    office.run(add_payer)
    house = office.run(add_house, "Åse Bækgård", "Vej 2")
    office.run(edit, house, number=number)
    office.run(bill, house, "1000")

    with pytest.raises(Refused, match=cause):
        office.run(sending.write_delivery, DUE, path, everyone=True)


def test_the_utilitys_missing_numbers_are_named(office, path):
    office.run(Books.save, UTILITY.changed(bs_creditor=""))

    with pytest.raises(Refused, match="PBS-nummer mangler"):
        office.run(sending.write_delivery, DUE, path)


def test_huskeliste_counts_bank_days_to_the_deadline_and_then_asks_for_the_answer(office, path):
    def texts(day):
        return [each.text for each in on(office, day).read(lambda books: list(todo.todos(books)))]

    office.run(bill, office.run(add_payer), "1000")
    assert texts(date(2026, 1, 16))[0].endswith("Fristen er 23.01.2026, om 5 bankdage")
    assert texts(date(2026, 1, 26))[0].endswith("Til og med 28.01.2026 kan der leveres mod gebyr")

    office.run(sending.write_delivery, DUE, path)

    assert texts(DUE) == []
    assert texts(date(2026, 2, 9)) == ["Indlæs Betalingsservices svar på 1 opkrævning til 05.02.2026"]


@pytest.fixture
def late(office, path):
    """A statement of 200 kr. that is issued after February's 1,000 kr. were sent, and April's rate."""
    house = office.run(add_payer)
    office.run(bill, house, "1000")
    office.run(sending.write_delivery, DUE, path)
    office.run(bill, house, "200", kind="statement")
    office.run(bill, house, "1000", APRIL)
    march = on(office, date(2026, 3, 15))
    march.run(answers.read_delivery, saved(path.parent, delivery([automatic("0236", "1001", 100000)])))
    return march, house


def overdue(office, house):
    debt = office.read(cases.load_debts, [house.customer])[house.customer]
    return sum(claim.left for claim in debt.overdue)


def test_a_bill_that_missed_its_delivery_goes_with_the_next_and_is_not_reminded_of(late, path):
    march, house = late
    assert overdue(march, house) == 0

    march.run(sending.write_delivery, APRIL, path)

    assert oere(path) == {"1001": 120000}
    assert overdue(on(march, date(2026, 4, 10)), house) == 0


def test_a_carried_bill_that_is_rejected_is_arrears_and_not_carried_again(late, path):
    march, house = late
    march.run(sending.write_delivery, APRIL, path)
    april, july = on(march, date(2026, 4, 20)), date(2026, 7, 6)
    april.run(answers.read_delivery, saved(path.parent, delivery([automatic("0237", "1001", 120000, due=APRIL)], 8)))
    april.run(bill, house, "1000", july)

    assert overdue(april, house) == 1200
    assert april.read(collecting.plan, july).amount == 1000


def test_a_missed_bill_that_is_paid_by_hand_is_not_carried(late):
    march, house = late
    march.run(booking.book_payment, house.customer, Decimal(200))

    assert march.read(collecting.plan, APRIL).amount == 1000


def test_a_delivery_saved_as_utf_16_is_still_read(office, tmp_path):
    office.run(bill, office.run(add_payer), "1000")
    content = delivery([automatic("0236", "1001", 100000)]).decode("latin-1").encode("utf-16")

    assert office.run(answers.read_delivery, saved(tmp_path, content)).received == 1000


def test_the_sheets_fee_for_paying_out_is_invoiced_unless_it_would_use_up_the_credit(make_office, tmp_path):
    office = make_office("kalundborg", date(2024, 6, 3))
    houses = [office.run(add_payer, f"Kunde {at}", f"Vej {at}") for at in (1, 2)]
    for house, amount in zip(houses, (500, 50), strict=True):
        office.run(booking.book_payment, house.customer, Decimal(amount))
        office.run(payouts.set_bank_account, house.customer, "1234", "567890")

    office.run(payouts.pay_out, office.read(payouts.credits), tmp_path / "liste.csv", with_fee=True)

    listed = (tmp_path / "liste.csv").read_text("utf-8-sig").splitlines()[1:]
    assert office.read(payouts.fee_text) == "Manuel udbetaling, 50,00 kr."
    assert [line.split(";")[4] for line in listed] == ["450,00", "50,00"]
    assert [balance(office, house) for house in houses] == ["0.00", "0.00"]
