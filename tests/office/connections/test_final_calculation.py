from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.billing.connections.project import Project
from fjvdesk.core.problems import Refused
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.connections import cases, invoicing, notices, pipes, work
from fjvdesk.office.connections.pipes import Branch
from fjvdesk.office.connections.todo import todos
from fjvdesk.office.ledger import accounts, documents
from fjvdesk.office.register.heading import heading
from fjvdesk.office.safety.verify import verify
from fjvdesk.office.session.sheets import add_sheet, sheet_texts
from fjvdesk.office.tariffs.versions import put_in_force
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.store.tables.register import Installation
from fjvdesk.tariff.load import parse_sheet
from tests.support.connections import Job, house, spring
from tests.support.town import pdf_text


def amounts(document):
    return {line.text: line.amount for line in document.lines}


def test_a_shorter_pipe_gives_a_credit_note_that_names_the_invoice(make_office):
    job = Job(office := spring(make_office, "hals")).laid()

    note = job.final(pipe_m=29)

    assert (note.kind, note.amount, note.vat) == ("credit_note", Decimal("-2250.00"), Decimal("-450.00"))  # 3 m at 600
    text = pdf_text(render(note))
    assert "nedsætter faktura nr. 2" in text
    assert "Stikledning ud over 25 m 4.200,00 2.400,00 -1.800,00" in text
    assert office.read(accounts.balances) == {1: Decimal("-2250.00")}
    assert office.read(verify) == []


def test_the_invoices_add_up_to_the_final_calculation_vat_included(make_office):
    """Each of the three parts would round its VAT up on its own: 0,02 × 25 % is half an øre."""
    job = Job(spring(make_office, "hals"), house(extras=[{"text": "Boring", "price": "0.02"}])).laid()

    first = job.final({"Boring": "0.04"}, pipe_m=32)
    second = job.final({"Boring": "0.06"}, pipe_m=32)

    assert (first.vat, second.vat) == (Decimal("0.00"), Decimal("0.01"))
    assert job.case.invoiced == job.case.final.total == Decimal("30250.08")  # 24.200,06 and 6.050,02
    with pytest.raises(Refused, match="allerede slutafregnet"):
        job.final(pipe_m=32)


def test_crediting_an_invoice_reopens_the_final_calculation(make_office):
    job = Job(office := spring(make_office, "aulum")).laid()
    office.run(documents.credit, job.final(pipe_m=92).number, "Forkert længde")
    assert job.case.step == "final"

    assert job.final(pipe_m=29).amount == Decimal("36250.00")
    assert job.case.invoiced == Decimal("55900.00")


def test_extra_work_goes_on_the_final_invoice_as_free_lines(make_office):
    job = Job(spring(make_office, "aalborg")).laid()

    invoice = job.final({"Forurenet jord": "3500"}, pipe_m=15)

    assert amounts(invoice) == {"Investeringsbidrag": 8400, "Stikledning, fast pris": 23600, "Forurenet jord": 3500}


def test_aalborg_keeps_the_offer_s_investment_price_and_takes_the_final_date_s_pipe_price(make_office):
    job = Job(office := spring(make_office, "aalborg")).laid()
    later = sheet_texts("aalborg")[0].replace("from: 2026-01-01", "from: 2027-01-01")
    for old, new in (("price: 60.00", "price: 70.00"), ("23600.00", "25000.00"), ("900.00", "1000.00")):
        later = later.replace(old, new)
    office.run(add_sheet, later, accept_assumed=True)

    invoice = job.wait(365).final(pipe_m=20)

    assert list(amounts(invoice).values()) == [8400, 25000, 5000]


def test_an_accepted_price_outlasts_a_corrected_sheet_and_the_end_of_a_campaign(make_office):
    job = Job(office := spring(make_office, "hals")).laid()
    office.run(put_in_force, parse_sheet(sheet_texts("hals")[0].replace("price: 600.00", "price: 700.00")), 1)
    assert job.final(pipe_m=33).amount == Decimal("750.00")

    campaign = Job(spring(make_office, "kalundborg")).laid().wait(400)
    assert campaign.final().amount == Decimal("12500.00")


def test_twelve_months_after_the_pipe_s_invoice_the_fixed_charges_start(make_office):
    job = Job(office := spring(make_office, "aalborg")).laid()
    job.final(pipe_m=15)

    def agenda(day):
        office.work_date = day
        return office.read(lambda books: [each.text.split(",")[0] for each in todos(books)])

    assert agenda(date(2027, 2, 1)) == []
    assert agenda(date(2027, 2, 2)) == agenda(date(2027, 3, 2)) == ["Måleren skal snart op"]
    notice = pdf_text(render(job.do(notices.send_meter_notice)))
    assert "fra 3. marts 2027" in notice
    assert "3.180,00" in notice  # (976 + 140 × 11,20) and VAT
    with pytest.raises(Refused, match=r"til og med 02\.03\.2027"):
        job.do(work.start_fixed_charges)
    assert agenda(date(2027, 3, 3)) == ["Fristen for måleren er udløbet. Start de faste bidrag: Havnegade 12"]

    job.do(work.start_fixed_charges)

    assert agenda(date(2028, 1, 10)) == []
    statement = office.read(documents.load, *office.run(issue_statements, 2027, [1]).numbers)
    assert statement.figures["net"] == "2118.84"  # 304 days: 976 × 304/365 = 812,89 and 1.568 × 304/365 = 1.305,95
    assert job.mount() == 1
    assert job.case.stage == "meter_mounted"


def test_a_meter_mounted_after_the_deadline_is_billed_from_the_deadline(make_office):
    job = Job(office := spring(make_office, "aalborg")).laid()
    job.final(pipe_m=15)

    key = job.wait(400).mount()

    assert office.read(lambda books: books.get(Installation, key).first_day) == date(2027, 3, 3)


def test_several_customers_on_one_property_have_their_own_areas_and_the_owner_pays_the_pipe(make_office):
    shop = {"door": "st.", "parts": [{"m2": 90, "use": "shop"}], "capacity_kw": 12}
    job = Job(office := spring(make_office, "aalborg"), house(work={"pipe_m": 15}, door="1.", others=[shop])).laid()
    assert amounts(job.offer) == {
        "Investeringsbidrag, 1.": 8400,
        "Investeringsbidrag, st.": 7200,  # 12 kW is 120 m²
        "Stikledning, fast pris": 23600,
    }

    home = job.mount("1")
    assert job.case.stage == "pipe_laid"
    rented = job.mount("2", 1, tenant="Bageriet ApS")

    assert job.case.stage == "meter_mounted"
    assert [office.read(lambda books, at=key: books.get(Installation, at).paid_m2) for key in (home, rented)] == [
        140,
        120,
    ]
    known = office.read(heading, rented)
    assert (known.site.street, known.tenant.name, known.owner.name) == (
        "Havnegade 12, st.",
        "Bageriet ApS",
        "Søren Kjærgaard",
    )


@pytest.mark.parametrize(
    ("tariff", "net"),
    [("hals", 20000 + 4200 + 3900), ("aulum", 2 * 15720 + 32000), ("kalundborg", 2 * (5000 + 5000))],
)
def test_a_second_customer_costs_a_meter_a_dwelling_or_a_supply_point(make_office, tariff, net):
    job = Job(spring(make_office, tariff), house(others=[{"door": "1.", "parts": [{"m2": 70}]}])).offered()

    assert job.offer.net == net


def test_taking_over_a_sound_network_reduces_the_pipe_contribution(make_office):
    network = {"pipe_m": 15, "existing_network": {"age_years": 5, "compliant": True}}

    job = Job(spring(make_office, "aalborg"), house(work=network)).laid()

    assert job.final(pipe_m=15).net == 8400 + 23600 - 17700  # 15 of 20 years are left


def test_a_shared_pipe_is_entered_once_and_divided_by_who_uses_each_stretch(make_office):
    office = spring(make_office, "aalborg")
    near, far = (Job(office, house(work={"pipe_m": own}), f"Skovvej {own}") for own in (8, 12))
    branches = [Branch(near.id, Decimal(12)), Branch(None, Decimal(30)), Branch(far.id, Decimal(30))]
    assert pipes.shares(branches) == [4, 13, 13]  # 12/3, and 18/2 more

    office.run(pipes.save_pipe, "Skovvej", branches)

    assert near.offered().offer.net == 8400 + 23600  # 12 m in all is under 25
    assert far.offered().offer.net == 8400 + 23600 + 10 * 900  # 25 m in all
    near.do(cases.save_case, cases.enquiry_of(near.case))
    assert near.case.step == "answer"
    assert far.laid().final(pipe_m=14).net == 8400 + 23600 + 12 * 900


def test_a_neighbour_who_says_no_leaves_the_whole_pipe_to_the_other(make_office):
    from fjvdesk.office.connections.answers import decline

    office = spring(make_office, "aalborg")
    one, other = (Job(office, house(work={"pipe_m": 5}), f"Skovvej {number}") for number in (1, 3))
    office.run(pipes.save_pipe, "Skovvej", [Branch(one.id, Decimal(16)), Branch(other.id, Decimal(16))])
    one.offered()

    other.do(decline, office.today)

    assert one.case.step_text == "Send ny version"
    assert one.offered().offer.net == 8400 + 23600 + 6 * 900
    assert one.laid().final(pipe_m=5).net == 8400 + 23600 + 6 * 900


def development(office, **plan):
    project = Project.model_validate({"development": {"cost": 100000, "plots": 3, **plan}})
    return Job(office, project, "Kløvermarken", "Udstykker A/S", consumer=False)


@pytest.mark.parametrize(("tariff", "net"), [("aalborg", 85000), ("kalundborg", 100000)])
def test_a_developer_pays_before_the_mains_are_laid(make_office, tariff, net):
    job = development(office := spring(make_office, tariff)).accepted()
    with pytest.raises(Refused, match="før ledningen lægges"):
        job.do(work.lay_pipe, office.today)

    assert job.do(invoicing.invoice_prepayment).net == net


def test_aalborg_s_development_stays_at_the_calculated_cost(make_office):
    job = development(spring(make_office, "aalborg")).laid()

    assert job.final(cost=150000).amount == 0
    assert job.case.step == "plots"


def test_hals_splits_the_actual_cost_of_a_development_so_that_the_shares_add_up(make_office):
    job = development(office := spring(make_office, "hals")).laid()

    text = pdf_text(render(job.final(cost=80000)))

    assert "1 parcel 33.333,34 33.333,34 2 parceller 33.333,33 66.666,66 3 parceller 100.000,00" in text
    with pytest.raises(Refused, match="3 parceller"):
        job.do(work.register_plots, ["Kløvermarken 1", "kløvermarken 1", "Kløvermarken 3"])
    made = job.do(work.register_plots, ["Kløvermarken 1", "Kløvermarken 2", "Kløvermarken 3"])
    assert [(each.row.address, each.step) for each in office.read(cases.load_cases, made)][2] == (
        "Kløvermarken 3",
        "send",
    )
    assert (job.case.stage, job.case.step) == ("developed", "")


def test_co_operative_homes_on_one_property_count_as_plots(make_office):
    job = development(office := spring(make_office, "kalundborg"), plots=2, one_property=True).laid()

    made = office.read(cases.load_cases, job.do(work.register_plots, ["bolig 1", "bolig 2"]))

    assert [(each.row.address, each.project.door, each.customer.name) for each in made] == [
        ("Kløvermarken", "bolig 1", "Udstykker A/S"),
        ("Kløvermarken", "bolig 2", "Udstykker A/S"),
    ]


def test_an_overpayment_is_taken_off_what_the_final_invoice_asks_for(make_office):
    job = Job(spring(make_office, "hals")).laid()
    job.pay("500")

    invoice = job.final(pipe_m=34)

    assert invoice.amount == Decimal("1500.00")
    assert "Betal 1.000,00 kr." in pdf_text(render(invoice))


def test_a_part_credit_meets_the_cases_own_invoice_before_an_older_debt(make_office):
    office = spring(make_office, "aalborg")
    job = Job(office).laid()
    older = {"day": office.today, "due": office.today}
    office.run(accounts.post, job.case.customer.id, "fee", Decimal(9000), "Ældre gæld", "Overført", **older)
    invoice = job.final(pipe_m=32)

    job.final(pipe_m=30)  # 2 m × 900 kr. × 1,25

    claims = office.read(accounts.standing_of, job.case.customer.id).open
    assert [each.left for each in claims] == [9000, invoice.amount - 2250]
