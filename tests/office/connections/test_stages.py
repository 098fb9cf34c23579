from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.office.budget.plans import plans
from fjvdesk.office.connections import answers, cases, invoicing, offers, work
from fjvdesk.office.connections.settings import Offers
from fjvdesk.office.ledger import accounts, documents
from fjvdesk.office.payments.booking import reverse
from fjvdesk.office.register.heading import heading
from fjvdesk.office.safety.verify import verify
from fjvdesk.office.supply import parties
from fjvdesk.store.tables.register import Installation
from tests.support.connections import Job, agenda, house, spring
from tests.support.town import add_house


@pytest.fixture
def hals(make_office):
    return spring(make_office, "hals")


def test_a_case_goes_through_its_stages_and_names_each_next_step(hals):
    job, seen = Job(hals), []
    for step in (
        job.offered,
        job.accepted,
        lambda: job.do(invoicing.invoice_prepayment),
        lambda: job.pay("30250"),
        lambda: job.do(work.lay_pipe, hals.today),
        lambda: job.final(pipe_m=32),
        job.mount,
        lambda: None,
    ):
        seen.append((job.case.stage, job.case.step))
        step()

    assert seen == [
        *(("enquiry", "send"), ("offered", "answer"), ("accepted", "prepay"), ("accepted", "payment")),
        *(("paid", "pipe"), ("pipe_laid", "final"), ("pipe_laid", "meter"), ("meter_mounted", "")),
    ]
    assert hals.read(verify) == []


def test_a_sent_offer_is_frozen_and_a_change_makes_a_new_version(hals):
    job = Job(hals).offered()
    job.do(cases.update_case, replace(cases.enquiry_of(job.case), project=house(work={"pipe_m": 40})))
    assert job.case.step_text == "Send ny version"

    second = job.do(offers.send_offer)

    assert hals.read(documents.load, 1) == job.offer
    assert (job.offer.amount, second.amount) == (Decimal("30250.00"), Decimal("36250.00"))  # 7 and 15 m at 600
    assert job.case.step == "answer"
    assert hals.read(accounts.balances) == {}


def test_accepting_takes_the_version_that_was_sent(hals):
    job = Job(hals).offered()
    job.do(cases.update_case, replace(cases.enquiry_of(job.case), project=house(work={"pipe_m": 40})))

    assert job.accepted().case.project.work.pipe_m == 32
    with pytest.raises(Refused, match="kan ikke ændres"):
        job.do(cases.update_case, replace(cases.enquiry_of(job.case), project=house(work={"pipe_m": 40})))
    job.do(cases.save_case, replace(cases.enquiry_of(job.case), phone="20 30 40 50"))
    assert job.case.customer.phone == "20 30 40 50"


def test_an_offer_lapses_after_its_last_day_but_an_answer_in_time_still_counts(hals):
    hals.run(lambda books: books.save(Offers(valid_days=10)))
    job = Job(hals).offered()
    assert agenda(hals) == []
    assert job.wait(10).case.stage == "offered"
    assert agenda(hals) == ["Tilbuddet udløber snart: Havnegade 12"]

    assert job.wait(1).case.stage == "lapsed"
    with pytest.raises(Refused, match=r"gjaldt kun til 12\.03\.2026"):
        job.accepted()
    job.do(answers.accept, date(2026, 3, 12))
    assert job.case.stage == "accepted"


@pytest.mark.parametrize(
    ("reach", "step", "message"),
    [
        (lambda job: job, lambda job: job.do(answers.accept, job.office.today), "ikke sendt"),
        (Job.offered, lambda job: job.do(invoicing.invoice_prepayment), "ikke accepteret"),
        (Job.offered, lambda job: job.do(work.lay_pipe, job.office.today), "ikke accepteret"),
        (Job.offered, lambda job: job.do(answers.accept, date(2026, 3, 1)), "før tilbuddet"),
        (Job.offered, lambda job: job.do(answers.accept, date(2026, 3, 3)), "efter arbejdsdatoen"),
        (Job.offered, lambda job: job.do(cases.delete_case), "kan ikke slettes"),
        (Job.accepted, lambda job: job.do(offers.send_offer), "allerede besvaret"),
        (Job.accepted, lambda job: job.final(pipe_m=30), "ikke lagt"),
        (Job.accepted, Job.mount, "ikke lagt"),
        (Job.laid, lambda job: job.do(invoicing.invoice_prepayment), "allerede faktureret"),
        (Job.laid, Job.final, "»Stikledningens længde« mangler"),
        (Job.laid, lambda job: job.mount(" "), "Målernummeret mangler"),
        (Job.laid, lambda job: job.do(work.start_fixed_charges), "ingen frist"),
    ],
)
def test_a_step_out_of_order_is_refused_and_changes_nothing(hals, reach, step, message):
    job = reach(Job(hals))
    before = hals.path.read_bytes()

    with pytest.raises(Refused, match=message):
        step(job)

    assert hals.path.read_bytes() == before


def test_hals_wants_the_whole_payment_before_the_pipe(hals):
    job = Job(hals).accepted()
    with pytest.raises(Refused, match="Fakturér forudbetalingen"):
        job.do(work.lay_pipe, hals.today)
    assert job.do(invoicing.invoice_prepayment).amount == Decimal("30250.00")
    job.pay("30000")
    with pytest.raises(Refused, match=r"mangler 250,00 kr\. på faktura 2"):
        job.do(work.lay_pipe, hals.today)

    last = job.wait(3).pay("250")
    assert job.case.paid == date(2026, 3, 5)
    hals.run(reverse, last.id, "Afvist af banken")
    assert job.case.step == "payment"


def test_aulum_wants_the_investment_contribution_before_the_meter(make_office):
    job = Job(office := spring(make_office, "aulum")).accepted()
    assert job.do(invoicing.invoice_prepayment).amount == Decimal("19650.00")  # 15.720 and VAT, without the pipe
    job.do(work.lay_pipe, office.today)
    with pytest.raises(Refused, match="før måleren sættes op"):
        job.mount()

    job.pay("19650")
    job.mount()
    assert (job.case.stage, job.case.step) == ("meter_mounted", "final")


def test_aulum_s_prepayment_cannot_be_passed_by_with_the_final_invoice(make_office):
    job = Job(office := spring(make_office, "aulum")).accepted()
    job.do(work.lay_pipe, office.today)

    with pytest.raises(Refused, match="kræver en forudbetaling"):
        job.final(pipe_m=30)


def test_hals_s_board_must_accept_a_connection_outside_the_area(hals):
    job = Job(hals, house(work={"outside_area": True, "actual_cost": 48000})).accepted()
    assert (job.offer.amount, job.case.step) == (Decimal("60000.00"), "board")
    with pytest.raises(Refused, match="bestyrelsens accept"):
        job.do(invoicing.invoice_prepayment)

    job.do(answers.board_accepts, hals.today)
    assert job.case.step == "prepay"


def test_work_within_a_consumer_s_time_to_withdraw_needs_their_request(make_office):
    job = Job(office := spring(make_office, "kalundborg")).accepted(early_work=False)
    assert job.case.withdraw_until == date(2024, 3, 18)  # the 14th day is a Saturday
    with pytest.raises(Refused, match=r"kan fortryde til og med 18\.03\.2024"):
        job.wait(16).laid()

    job.do(answers.request_early_work, office.today)
    assert job.laid().case.stage == "pipe_laid"
    assert Job(office, address="Havnegade 14", consumer=False).accepted(early_work=False).laid().case.step == "final"


def test_withdrawing_credits_the_invoices_and_bills_only_requested_work(hals):
    job = Job(hals).laid().wait(14)

    issued = job.do(answers.withdraw, hals.today, work_done=Decimal(4000))

    assert [each.amount for each in issued] == [Decimal("-30250.00"), Decimal("5000.00")]
    assert (job.case.stage, job.case.step) == ("withdrawn", "")
    assert agenda(hals) == ["Betal 25.250,00 kr. tilbage efter fortrudt tilslutning: Havnegade 12"]
    assert hals.read(verify) == []


def test_withdrawing_too_late_needs_agreement_and_unrequested_work_is_free(hals):
    job = Job(hals).accepted(early_work=False)
    with pytest.raises(Refused, match="ikke bedt om tidlig start"):
        job.do(answers.withdraw, hals.today, work_done=Decimal(100))
    with pytest.raises(Refused, match=r"udløb 16\.03\.2026"):
        job.wait(15).do(answers.withdraw, hals.today)

    assert job.do(answers.withdraw, hals.today, agreed=True) == []
    assert job.case.stage == "withdrawn"


def test_mounting_the_meter_makes_a_customer_with_a_budget(hals):
    job = Job(hals, house(expected_mwh=20), phone="20304050").laid()

    key = job.mount()

    known, row = hals.read(heading, key), hals.read(lambda books: books.get(Installation, key))
    assert (known.site.address, known.meters[0].number) == ("Havnegade 12, 9370 Hals", "71234567")
    assert known.tenant.id == known.owner.id == job.case.customer.id
    assert (row.first_day, row.paid_m2, known.tenant.phone) == (hals.today + timedelta(1), 140, "20304050")
    (plan,) = hals.read(plans, 2026, [key])[key]
    assert plan.budget.use.kwh == 20000
    assert [rate.due for rate in plan.rates if rate.amount] == [date(2026, 4, 7), date(2026, 7, 6), date(2026, 10, 5)]


def test_a_customer_in_the_register_gets_the_offer_where_they_live(hals):
    known = hals.run(add_house, "Inge Holm", "Torvet 1")

    job = Job(hals, address="Strandvej 3", customer_id=known.customer).offered()

    assert (job.offer.receiver.name, job.offer.receiver.address[0]) == ("Inge Holm", "Torvet 1")
    assert job.offer.subject == "Strandvej 3, 9370 Hals"


def test_a_second_installation_at_a_supplied_address_needs_a_door(hals):
    hals.run(add_house)
    job = Job(hals).laid()
    with pytest.raises(Refused, match="samme adresse"):
        job.mount()

    assert hals.read(heading, job.mount(door="baghus")).site.street == "Havnegade 12, baghus"


def test_an_offer_waits_for_assumed_values_and_for_a_sheet(make_office):
    job = Job(office := spring(make_office, "aalborg", accept_assumed=False))
    assert office.read(offers.waits_for_assumed)
    with pytest.raises(Refused, match="antagne værdier"):
        job.offered()
    with pytest.raises(Refused, match=r"Intet takstblad gælder 02\.03\.2025"):
        job.wait(-365).offered()


def test_many_cases_with_the_same_deadline_are_one_entry(hals):
    for number in range(4):
        Job(hals, address=f"Torvet {number}")

    assert agenda(hals) == ["Tilbuddet skal sendes: 4 sager"]


def test_deleting_an_enquiry_forgets_its_person(hals):
    Job(hals).do(cases.delete_case)

    assert hals.read(parties.customers) == {}
    assert hals.read(cases.load_cases) == []


def test_a_flat_s_letters_carry_its_door(hals):
    job = Job(hals, house(door="1. tv.")).offered()

    assert job.offer.receiver.address[0] == "Havnegade 12, 1. tv."
    assert cases.enquiry_of(job.case).letter_address == ""


@pytest.mark.parametrize(
    ("name", "change", "step"),
    [
        ("Søren Kjærgaard", {"name": "Anna Holm"}, "send"),
        ("Søren Kjærgaard", {"address": "Havnegade 14"}, "send"),
        ("Søren Kjærgaard", {"letter_address": "Boks 1", "letter_postcode": "9000", "letter_town": "Aalborg"}, "send"),
        ("", {"name": "Anna Holm"}, "answer"),
    ],
)
def test_another_name_or_address_calls_for_a_new_version(office, name, change, step):
    job = Job(office, name=name).offered()

    job.do(cases.update_case, replace(cases.enquiry_of(job.case), **change))

    assert (job.case.step, job.offered().case.step) == (step, "answer")


def test_the_offer_cannot_have_come_before_it_was_made(office):
    with pytest.raises(Refused, match="før tilbuddet"):
        Job(office).offered().do(answers.accept, office.today, informed=date(2026, 1, 15))
