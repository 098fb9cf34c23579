from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.letters.passages.payment import payment_slot
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.aconto.rates import issue_rate
from fjvdesk.office.arrears import plans, run
from fjvdesk.office.arrears.proposals import propose
from fjvdesk.office.arrears.settings import ArrearsSettings, set_lending_rate
from fjvdesk.office.arrears.todo import todos
from fjvdesk.office.counter.timeline import timeline
from fjvdesk.office.ledger import documents
from fjvdesk.office.payments.booking import book_payment, reverse
from fjvdesk.office.payments.sending import withdraw, write_delivery
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.sheets import sheet_texts
from fjvdesk.store.tables.register import Mandate, Tenancy
from tests.support.arrears import charge_interest, remind
from tests.support.debtor import add_debtor, balance, bill, on, send
from tests.support.town import add_house, pdf_text


def fee(letters):
    return sum(line.amount for line in letters[0].lines if line.group == "fee")


def proposed(office, day, **options):
    return [row.text for row in on(office, day).read(propose, **options).rows]


def agenda(office, day):
    return on(office, day).read(lambda books: [todo.text for todo in todos(books)])


def move_out(books, house, last_day):
    books.get(Tenancy, house.installation).last_day = last_day


def test_a_reminder_is_proposed_ten_days_after_the_due_date(office, house):
    assert proposed(office, "2026-02-05") == []
    assert proposed(office, "2026-02-14") == ["Rykker fra 15.02.2026"]
    assert proposed(office, "2026-02-15") == ["Rykker"]
    assert agenda(office, "2026-02-15") == ["1 kunde skal have en rykker"]


def test_a_reminder_books_its_fee_and_interest_and_asks_for_everything(office, house):
    drafts = on(office, "2026-02-16").read(run.preview, [run.ChosenLetter(house.customer, "reminder")])
    letter = office.run(remind, house.customer)

    assert drafts[0].blocks == letter.blocks
    assert [(line.group, line.amount) for line in letter.lines] == [
        ("fee", Decimal("100.00")),
        ("interest", Decimal("10.55")),  # 4000 x 8.75 % x 11/365
    ]
    assert (letter.vat, balance(office, house.customer)) == (0, Decimal("4110.55"))
    assert "Betal 4.110,55 kr. senest 24. februar 2026" in pdf_text(render(letter))
    with pytest.raises(Refused, match="allerede"):
        office.run(remind, house.customer)


def test_interest_to_the_day_of_payment_is_charged_once_and_never_on_fees(office, house):
    letter = on(office, "2026-02-16").run(remind, house.customer)
    on(office, "2026-03-08").run(book_payment, house.customer, Decimal("4110.55"), document=letter.number)

    note = on(office, "2026-04-01").run(charge_interest, house.customer)
    on(office, "2026-06-01").run(book_payment, house.customer, note.amount)

    assert note.amount == Decimal("19.18")  # 4000 x 8.75 % x 20/365
    assert office.run(charge_interest, house.customer) is None
    assert balance(office, house.customer) == 0


def test_crediting_a_reminder_frees_its_interest_and_its_stage(office, house):
    letter = on(office, "2026-02-16").run(remind, house.customer)
    office.run(documents.credit, letter.number, "Sendt ved en fejl")

    assert office.read(run.uncharged_interest, house.customer) == Decimal("10.55")
    assert proposed(office, "2026-02-16") == ["Rykker"]


def test_waived_interest_runs_on_from_the_next_day(office, house):
    on(office, "2026-02-16").run(run.waive_interest, house.customer)

    assert on(office, "2026-02-26").read(run.uncharged_interest, house.customer) == Decimal("9.59")


def test_fees_are_ten_days_apart_and_three_in_all_across_bills(office, house):
    office.run(bill, house, 4000, "2026-03-05")
    fees = [fee(send(office, day, house, "reminder")) for day in ("2026-02-16", "2026-02-25", "2026-02-26")]
    fees.append(fee(send(office, "2026-03-09", house, "shutoff_notice")))
    office.run(book_payment, house.customer, Decimal(4500))
    fees.append(fee(send(office, "2026-04-20", house, "reminder")))

    assert fees == [100, 0, 100, 100, 0]


@pytest.mark.parametrize(("leave_unpaid", "charged_back", "next_fee"), [(0, False, 100), (60, False, 0), (0, True, 0)])
def test_the_count_of_fees_starts_again_only_once_nothing_is_overdue(
    office, house, leave_unpaid, charged_back, next_fee
):
    for day in ("2026-02-16", "2026-02-26", "2026-03-09"):
        send(office, day, house, "reminder")
    paid = office.run(book_payment, house.customer, balance(office, house.customer) - leave_unpaid)
    office.run(bill, house, 4000, "2026-04-07")
    if charged_back:
        on(office, "2026-04-10").run(reverse, paid.id, "Tilbageført af banken")

    assert fee(send(office, "2026-04-20", house, "reminder")) == next_fee


def test_a_fee_above_the_legal_limit_is_cut_to_it(make_office, tmp_path):
    sheet = tmp_path / "dyr.yaml"
    sheet.write_text(sheet_texts("hals")[0].replace("price: 100.00, vat: false", "price: 250.00, vat: false"), "utf-8")
    office = make_office(sheet, date(2026, 1, 5))

    assert fee(send(office, "2026-02-16", office.run(add_debtor, "2026-02-05"), "reminder")) == 100


def test_unpaid_fees_alone_get_a_free_reminder_and_no_shutoff(office, house):
    send(office, "2026-02-16", house, "reminder")
    office.run(book_payment, house.customer, Decimal(4000), document=house.bill)

    assert not send(office, "2026-03-09", house, "reminder")[0].booked
    assert proposed(office, "2026-04-01") == [""]
    with pytest.raises(Refused, match="gebyrer og renter alene"):
        send(office, "2026-04-01", house, "shutoff_notice")


def test_someone_who_has_moved_goes_to_collection_and_the_collectors_fee_stands_apart(make_office):
    office = make_office("kalundborg", date(2024, 1, 5))
    house = office.run(add_debtor, "2024-03-01")
    office.run(move_out, house, date(2024, 2, 29))
    fees = [fee(send(office, day, house, "reminder")) for day in ("2024-03-11", "2024-03-21", "2024-04-02")]

    assert proposed(office, "2024-04-12") == ["Inkassovarsel"]
    fees.append(fee(send(office, "2024-04-12", house, "collection_notice")))
    with pytest.raises(Refused, match=r"22\.04\.2024"):
        send(office, "2024-04-22", house, "handover")
    fees.append(fee(send(office, "2024-04-23", house, "handover")))

    assert fees == [100, 100, 100, 0, 100]
    assert proposed(office, "2024-06-01") == [""]


def test_a_missing_half_year_is_asked_for_and_an_unverified_one_is_marked(office, house):
    found = on(office, "2027-01-10").read(propose)
    assert (found.missing_rates, found.rows[0].sendable) == ([date(2027, 1, 1)], False)
    assert (found.rows[0].reason.count("1. halvår 2027"), ".;" in found.rows[0].reason) == (1, False)
    assert "Skriv udlånsrenten for 1. halvår 2027" in agenda(office, "2027-01-10")
    with pytest.raises(Refused, match=r"1\. halvår 2027"):
        office.run(remind, house.customer)

    office.run(set_lending_rate, date(2027, 1, 10), Decimal(3))
    office.run(set_lending_rate, date(2026, 1, 1), Decimal("1.75"))

    found = office.read(propose)
    assert found.unverified_rates == [date(2026, 7, 1)]
    assert found.rows[0].interest == Decimal(
        "331.48"
    )  # 145 days at 8.75 %, 184 at 9 %, 10 at 10 %: 139.04 + 181.48 + 10.96


def test_late_payers_are_offered_an_interest_note_above_the_least_amount(office, house):
    other = office.run(add_debtor, "2026-02-05", "Anna Holm", "Havnegade 14")
    on(office, "2026-02-15").run(book_payment, other.customer, Decimal(4000))
    on(office, "2026-04-19").run(book_payment, house.customer, Decimal(4000))

    rows = office.read(propose, late_payers=True).rows

    assert [(row.customer.id, row.text, row.interest) for row in rows] == [(house.customer, "Rentenota", 70)]  # 73 days


def test_the_intervals_are_settings_but_fees_stay_ten_days_apart(office, house):
    office.run(Books.save, ArrearsSettings(first_days=3))

    assert proposed(office, "2026-02-08") == ["Rykker"]
    with pytest.raises(Refused, match="mindst 10"):
        ArrearsSettings().changed(between_days=7)


def test_a_claim_about_to_lapse_is_warned_of_until_it_is_acknowledged(office, house):
    def warned(day):
        return any("forældet" in text for text in agenda(office, day))

    send(office, "2026-02-16", house, "reminder")
    assert (warned("2028-08-01"), warned("2028-08-10")) == (False, True)  # it lapses on 5 February 2029

    office.run(plans.interrupt_lapse, house.customer, date(2028, 8, 10), 3)

    assert (warned("2029-03-01"), warned("2031-03-01")) == (False, True)


def test_interest_on_a_bill_that_is_credited_later_is_pointed_out(office, house):
    send(office, "2026-02-16", house, "reminder")
    assert "kreditér brevet" not in on(office, "2026-03-10").read(propose).rows[0].reason

    office.run(documents.credit, house.bill, "Forkert kunde")

    assert "kreditér brevet" in office.read(propose).rows[0].reason


def test_nobody_is_reminded_of_what_betalingsservice_has_yet_to_answer_for(office, tmp_path):
    house = office.run(add_house)
    office.run(Books.add, Mandate(customer_id=house.customer, number="1", key="1001".zfill(15), first_day=office.today))
    office.run(issue_rate, 2026, 1)
    office.run(write_delivery, date(2026, 2, 5), tmp_path / "0601.txt")

    found = on(office, "2026-02-20").read(propose)
    assert (found.rows, found.awaiting) == ([], 1)
    with pytest.raises(Refused, match="intet forfaldent"):
        office.run(remind, house.customer)

    office.run(withdraw, 1)
    (row,) = office.read(propose).rows
    assert not row.is_due and "Kom ikke med i opkrævningen til 05.02.2026" in row.reason


def test_a_bill_that_a_corrected_credit_no_longer_meets_gets_new_time_to_pay(office, house):
    def refund_note(books):
        draft = documents.load(books, house.bill)
        lines = tuple(replace(line, amount=-line.amount) for line in draft.lines)
        return documents.issue(
            books, documents.Filing(replace(draft, lines=lines, blocks=(payment_slot(),)), house.customer)
        ).number

    number = office.run(refund_note)
    on(office, "2026-06-01").run(documents.credit, number, "Fejlaflæst")

    assert proposed(office, "2026-07-01") == []
    assert on(office, "2026-07-11").read(propose).rows[0].interest == Decimal("9.86")  # 4000 x 9 % x 10/365


def test_a_reminder_warns_of_interest_without_stating_that_any_runs(office):
    house = on(office, "2026-01-05").run(add_debtor, "2026-02-05")

    letters = send(office, "2026-02-20", house, "reminder")

    assert "Der kan løbe renter af ubetalte regninger" in pdf_text(render(letters[0]))


def test_a_reminder_is_once_in_the_customers_timeline(office, house):
    send(office, "2026-02-16", house, "reminder")

    events = office.read(timeline, house.customer)

    assert [event.kind for event in events if "nr. 2" in event.text] == ["Brev"]
