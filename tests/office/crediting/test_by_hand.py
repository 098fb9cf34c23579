"""Crediting a document undoes what it caused."""

from datetime import date
from decimal import Decimal as D

import pytest

from fjvdesk.billing.receivables.holds import HoldReason
from fjvdesk.core.problems import Refused
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.aconto import one_off, rates
from fjvdesk.office.arrears import deposits, plans
from fjvdesk.office.arrears.cases import load_case
from fjvdesk.office.crediting.by_hand import credit_document
from fjvdesk.office.crediting.free import issue_credit_note
from fjvdesk.office.ledger import accounts, documents, holds
from fjvdesk.office.ledger.deposits_held import holdings
from fjvdesk.office.payments.booking import book_payment
from fjvdesk.office.yearend.issuing import issue_statements
from tests.support.debtor import balance, bill, on, send, vat_owed
from tests.support.town import pdf_text
from tests.support.yearend import read_house


def open_documents(office, house):
    claims = office.read(accounts.standing_of, house.customer).open
    return {claim.movement.document: claim.left for claim in claims}


def test_a_reminder_falls_with_its_only_bill_and_is_foreseen_without_being_stored(office, house):
    [reminder] = send(office, "2026-02-16", house, "reminder")

    foreseen = office.rehearse(credit_document, house.bill, "Fejl")
    assert balance(office, house.customer) == D("4110.55")
    credited = office.run(credit_document, house.bill, "Fejl")

    assert foreseen == credited
    assert f"Rykker nr. {reminder.number} krediteres også, med 110,55 kr." in credited.follows
    assert [letter.amount for letter in credited.letters] == [-4000, D("-110.55")]
    assert balance(office, house.customer) == 0


def test_a_reminder_on_two_bills_loses_the_interest_on_one_and_falls_with_the_other(office, house):
    second = office.run(bill, house, 2000, "2026-02-05")
    [reminder] = send(office, "2026-02-16", house, "reminder")  # 100 + 10,55 + 5,27
    later = office.run(bill, house, 300, "2026-02-16")

    office.run(credit_document, second, "Fejl")
    assert open_documents(office, house) == {house.bill: 4000, reminder.number: D("110.55"), later: 300}

    office.run(credit_document, house.bill, "Fejl")
    assert open_documents(office, house) == {later: 300}


def test_a_letter_that_booked_nothing_is_annulled_and_proposed_again(office, house):
    [reminder] = send(office, "2026-02-16", house, "reminder", fee=False, interest=False)

    [letter] = office.run(credit_document, reminder.number, "Sendt ved en fejl").letters

    assert (letter.title, balance(office, house.customer)) == ("Annullering", 4000)
    assert office.read(load_case, house.customer).next.step == "reminder"


@pytest.mark.parametrize(
    ("credited", "parts"),
    [(0, [1000, 1000]), (1, [1000, 1000, 1000, 1000])],
    ids=["the larger bill", "the smaller bill"],
)
def test_a_plan_loses_its_last_parts(office, house, credited, parts):
    bills = [house.bill, office.run(bill, house, 2000, "2026-02-05")]
    terms = plans.PlanTerms(None, date(2026, 3, 1), fee=False, interest=False, monthly=D(1000))
    agreement = on(office, "2026-02-16").run(plans.agree_plan, house.customer, terms)
    on(office, "2026-03-01").run(book_payment, house.customer, D(1000), document=agreement.number)

    letters = office.run(credit_document, bills[credited], "Fejl").letters

    debt = office.read(load_case, house.customer).debt
    assert ([part.amount for part in debt.plan.parts], debt.plan_state) == (parts, "kept")
    assert letters[-1].title == "Ændret betalingsordning"
    assert on(office, "2026-04-15").read(load_case, house.customer).debt.plan_state == "broken"


def test_a_plan_that_is_taken_back_asks_for_the_rest_before_anyone_is_late(office, house):
    terms = plans.PlanTerms(4, date(2026, 3, 1), fee=False)
    agreement = on(office, "2026-02-16").run(plans.agree_plan, house.customer, terms)
    on(office, "2026-03-01").run(book_payment, house.customer, D(1000), document=agreement.number)

    [note] = office.run(credit_document, agreement.number, "Fejl").letters

    assert "Betal 3.000,00 kr. senest 1. april 2026" in pdf_text(render(note))
    assert on(office, "2026-04-01").read(load_case, house.customer).debt.amount == 0
    assert on(office, "2026-04-20").read(load_case, house.customer).next.step == "reminder"


def test_a_hold_on_the_bill_is_lifted(office, house):
    office.run(holds.place, house.customer, holds.HoldTerms(HoldReason.DISPUTE, date(2026, 3, 1), house.bill))

    office.run(credit_document, house.bill, "Kunden har ret")

    assert office.read(holds.in_force) == {}


def test_each_letter_about_a_deposit_is_taken_back_in_turn(office, house):
    demand = office.run(deposits.demand_deposit, house.installation, house.customer, D(3000), date(2026, 1, 20))
    receipt = office.run(deposits.receive_deposit, house.customer, D(3000), office.today)
    release = office.run(deposits.release_deposit, house.customer, 1, D(1000))

    def deposit():
        return [(holding.held, holding.missing) for holding in office.read(holdings)]

    with pytest.raises(Refused, match="siden frigivet"):
        office.run(credit_document, receipt.number, "Fejl")
    office.run(credit_document, release.number, "Fejl")
    assert (deposit(), balance(office, house.customer)) == ([(3000, 0)], 4000)
    office.run(credit_document, receipt.number, "Fejl")
    assert deposit() == [(0, 3000)]
    office.run(credit_document, demand.number, "Fejl")
    assert deposit() == []


def test_a_deducted_rate_waits_for_its_statement_and_a_credit_note_says_how_to_bill_again(office):
    house = office.run(read_house)
    [rate] = office.run(rates.issue_rate, 2026, 1).documents
    [statement] = on(office, "2027-01-10").run(issue_statements, 2026).numbers

    with pytest.raises(Refused, match=f"trukket fra på opgørelse {statement}"):
        office.run(credit_document, rate.number, "Fejl")
    [note] = office.run(credit_document, statement, "Fejl").letters
    office.run(credit_document, rate.number, "Fejl")

    assert balance(office, house.customer) == 0
    with pytest.raises(Refused, match="Udsted opgørelsen igen"):
        office.run(credit_document, note.number, "Fejl")
    with pytest.raises(Refused, match="allerede krediteret"):
        office.run(credit_document, statement, "Fejl")
    [again] = office.run(issue_statements, 2026).numbers
    assert office.read(documents.load, again).amount == D("16651.88")


def test_a_price_cut_meets_its_bill_and_is_not_given_twice(office, house):
    items = [one_off.OneOffItem(text="Reparation", price=D(1000))]
    invoice = office.run(one_off.invoice_now, house.installation, house.customer, items, office.today).number

    office.run(issue_credit_note, house.customer, "Afslag", D(250), document=invoice)
    assert (open_documents(office, house), vat_owed(office)) == ({house.bill: 4000, invoice: 1000}, 200)
    with pytest.raises(Refused, match=r"højst krediteres 1\.000,00"):
        office.run(issue_credit_note, house.customer, "Mere", D("1000.01"), document=invoice)

    office.run(credit_document, invoice, "Garanti")
    assert (open_documents(office, house), vat_owed(office)) == ({house.bill: 4000}, 0)


@pytest.mark.parametrize(
    ("text", "amount", "options", "field"),
    [
        (" ", 100, {}, "text"),
        ("Afslag", 0, {}, "amount"),
        ("Afslag", "1.005", {}, "amount"),
        ("Afslag", 100, {"document": 99}, "document"),
        ("Afslag", 100, {"document": 1}, "vat"),
    ],
)
def test_a_free_credit_note_that_cannot_be_right_is_refused(office, house, text, amount, options, field):
    with pytest.raises(Refused) as refused:
        office.run(issue_credit_note, house.customer, text, D(amount), **options)

    assert refused.value.problems[0].field == field


def test_one_off_lines_below_zero_give_a_credit_note(office, house):
    items = [one_off.OneOffItem(text="Rabat", quantity=D(2), price=D(-500))]

    note = office.run(one_off.invoice_now, house.installation, house.customer, items, office.today)

    assert (note.kind, note.net, note.vat) == ("credit_note", -1000, -250)
