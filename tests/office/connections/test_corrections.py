"""A correction is priced on the terms of what it corrects, and a mended fact reaches what was derived from it."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core.problems import Refused
from fjvdesk.office.connections import answers, changes, invoicing, overview, pipes, undoing, work
from fjvdesk.office.connections.changes import PremisesChange
from fjvdesk.office.connections.invoicing import Measurement
from fjvdesk.office.crediting import by_hand
from fjvdesk.office.ledger import accounts, documents
from fjvdesk.office.moves import meter_mending
from fjvdesk.office.register import areas, places, readings
from fjvdesk.office.register.heading import outages_of, ownerships, tenancies
from fjvdesk.office.yearend.issuing import issue_statements
from tests.support.connections import Job, agenda, dearer_aalborg, house, neighbours, reading, spring
from tests.support.town import add_house


@pytest.fixture
def aalborg(make_office):
    return spring(make_office, "aalborg")


def mend_mounting(office, day):
    office.run(meter_mending.mend_meter, 1, "71234567", "MWh", remote=True, mounted=day)


def dwelling(m2):
    return Premises.model_validate({"parts": [{"m2": m2}]})


def test_billing_follows_a_mended_mounting_date(make_office):
    job = Job(office := spring(make_office, "hals")).laid()
    job.final(pipe_m=32)
    office.work_date = date(2026, 10, 3)
    installation = job.mount()
    with pytest.raises(Refused, match=r"først lagt 02\.03\.2026"):
        mend_mounting(office, date(2026, 3, 1))

    mend_mounting(office, date(2026, 3, 10))

    office.work_date = date(2027, 1, 5)
    office.run(readings.record_reading, 1, reading(date(2026, 12, 31), 10))
    statement = office.read(documents.load, *office.run(issue_statements, 2026).numbers)
    assert statement.amount == Decimal("10745.73")  # 296 days of 750 and 3.500, 10 MWh at 515, and VAT
    starts = [row.first_day for row in (*office.read(tenancies, installation), *office.read(ownerships, 1))]
    assert starts == [date(2026, 3, 11)] * 2


def test_a_mounting_date_that_is_moved_across_the_deadline_moves_the_wait_and_the_tenant(aalborg):
    job = Job(aalborg).laid()
    job.final(pipe_m=15)
    aalborg.work_date = date(2027, 5, 1)
    installation = job.mount(tenant="Lis Lejer")

    def days():
        waits = [(row.first_day, row.last_day) for row in aalborg.read(outages_of, installation)]
        return [row.first_day for row in aalborg.read(tenancies, installation)], waits

    mend_mounting(aalborg, date(2027, 4, 1))
    assert days() == ([date(2027, 3, 3), date(2027, 4, 2)], [(date(2027, 3, 3), date(2027, 4, 1))])
    mend_mounting(aalborg, date(2027, 1, 5))
    assert days() == ([date(2027, 1, 6)], [])
    mend_mounting(aalborg, date(2027, 4, 1))
    assert days()[1] == [(date(2027, 3, 3), date(2027, 4, 1))]


def test_the_dates_of_a_case_can_be_mended_within_their_order(aalborg):
    job = Job(aalborg).accepted().wait(30).laid()
    job.wait(10).mount()
    with pytest.raises(Refused, match=r"sat op 11\.04\.2026"):
        job.wait(5).do(answers.mend_days, {"pipe_laid": date(2026, 4, 12)})

    job.do(answers.mend_days, {"pipe_laid": date(2026, 3, 20)})

    assert job.final(pipe_m=15).references.count(("Leveringsdato", "20.03.2026")) == 1


def test_the_case_follows_an_address_that_is_mended_in_the_register(aalborg):
    job = Job(aalborg, house(others=[{"door": "1.", "parts": [{"m2": 70}]}])).laid()
    first = job.mount()

    aalborg.run(places.edit_site, first, replace(aalborg.read(places.site_details, first), address="Havnegade 21"))

    assert aalborg.read(places.site_details, job.mount("2", 1)).address == "Havnegade 21"


def test_a_correction_keeps_the_prices_of_the_final_calculation(aalborg):
    job = Job(aalborg).laid()
    first = job.final(pipe_m=32)
    dearer_aalborg(aalborg)

    assert job.wait(320).final(pipe_m=31).amount == -1125  # 900 and VAT

    aalborg.run(documents.credit, first.number, "Forkert")
    job.final(pipe_m=31)
    assert job.case.invoiced == job.case.final.total == 58000  # 8.400 + 23.600 + 16 × 900, and VAT


def test_an_invoice_that_is_credited_by_hand_takes_the_case_s_refund_of_it_along(make_office):
    job = Job(office := spring(make_office, "hals")).laid()
    job.final(pipe_m=26)

    office.run(by_hand.credit_document, job.case.prepayment.number, "Forkert")

    assert office.read(accounts.balances) == {job.case.payer.id: -30250}  # what was paid, and no more
    assert (job.case.step, job.case.invoiced) == ("final", 0)
    assert job.final(pipe_m=26).amount == 25750


def test_a_final_calculation_that_is_taken_back_binds_no_later_one(aalborg):
    job = Job(aalborg).laid()
    job.final(pipe_m=32)
    dearer_aalborg(aalborg)

    job.wait(320).do(undoing.undo)

    assert job.final(pipe_m=31).net == 8400 + 26000 + 16 * 1000


def test_a_neighbour_whose_offer_has_lapsed_is_flagged_and_takes_no_share(aalborg):
    one, other, silent = neighbours(aalborg, 3, 60)
    silent.offered()
    one.accepted()
    other.accepted()
    assert "Skovvej 3 har ikke accepteret" in overview.situation(one.case)

    one.wait(60).laid()

    assert "Tilbuddet til Skovvej 3 er udløbet" in overview.situation(one.case)
    assert any("nabos tilbud" in text for text in agenda(aalborg))
    assert one.final(pipe_m=10).net == other.laid().final(pipe_m=10).net == 8400 + 23600 + 25 * 900


def test_a_later_neighbour_changes_no_share_that_is_settled(aalborg):
    one, other = neighbours(aalborg, 2, 60)
    one.laid().final(pipe_m=10)
    late = Job(aalborg, address="Skovvej 9")
    branches = [pipes.Branch(job.id, Decimal(60)) for job in (one, other, late)]
    aalborg.run(pipes.save_pipe, "Skovvej", branches, "Skovvej")

    assert one.final(pipe_m=11).amount == 1125

    assert one.do(invoicing.may_reshare)
    shared_anew = one.do(invoicing.invoice_final, Measurement({"pipe_m": Decimal(11)}, reshare=True))
    assert shared_anew.amount == -11250  # 20 m in place of 30


def test_a_house_with_no_paid_area_on_file_has_paid_for_its_first_area(aalborg):
    installation = aalborg.run(add_house).installation
    aalborg.run(areas.change_premises, installation, dwelling(190), date(2026, 2, 1))
    assert "større end det, der er betalt" in agenda(aalborg)[0]
    held = aalborg.read(changes.on_file, installation)

    invoice = aalborg.run(changes.record_change, installation, PremisesChange(held.unpaid_since, held.premises))

    assert (invoice.amount, agenda(aalborg)) == (4500, [])  # 60 m² at 60, and VAT


def test_an_area_that_was_wrong_in_the_offer_and_is_mended_in_the_register_calls_for_the_rest(aalborg):
    job = Job(aalborg).laid()
    job.final(pipe_m=32)
    installation = job.mount()
    assert agenda(aalborg) == []

    aalborg.run(areas.mend_stage, aalborg.read(areas.stages, installation)[0].id, dwelling(160))

    assert "større end det, der er betalt" in agenda(aalborg)[0]
    held = aalborg.read(changes.on_file, installation)
    assert (
        aalborg.run(changes.record_change, installation, PremisesChange(held.unpaid_since, held.premises)).net
        == 20 * 60
    )


def test_a_credited_extension_is_not_paid_for(aalborg):
    installation = Job(aalborg).laid().mount()
    day = date(2026, 6, 1)
    mistake = aalborg.run(changes.record_change, installation, PremisesChange(day, dwelling(1800)))
    aalborg.run(areas.remove_stage, aalborg.read(areas.stages, installation)[-1].id)
    assert f"Faktura {mistake.number} gælder et større areal" in agenda(aalborg)[-1]

    aalborg.run(documents.credit, mistake.number, "Tastefejl")

    assert aalborg.run(changes.record_change, installation, PremisesChange(day, dwelling(180))).amount == 3000


def test_a_peak_before_a_later_extension_holds_through_it(aalborg):
    def mixed(m2):
        return {"type": "business", "parts": [{"m2": m2}, {"m2": 400, "use": "workshop"}], "capacity_kw": 40}

    installation = Job(aalborg, house(mixed(200)), consumer=False).laid().mount()
    aalborg.run(
        changes.record_change, installation, PremisesChange(date(2026, 6, 1), Premises.model_validate(mixed(300)))
    )

    peak = aalborg.read(changes.measured_peak, installation, date(2026, 4, 10), Decimal(60))

    assert aalborg.run(changes.record_change, installation, peak).net == 200 * 60
    assert [stage.area.m2 for stage in aalborg.read(areas.stages, installation)] == [600, 800, 900]
    assert aalborg.read(changes.on_file, installation).paid_m2 == 900


def test_splitting_a_connected_house_ends_the_old_installation_and_follows_the_new_meter(aalborg):
    old = aalborg.run(add_house)
    job = Job(aalborg, house(others=[{"door": "1.", "parts": [{"m2": 70}]}]), customer_id=old.customer).laid().wait(30)

    def old_last_day():
        return aalborg.read(lambda books: places.installations_at(books, old.property))[0].last_day

    job.mount(replaced=work.Replaced(old.installation, {old.meter: reading(aalborg.today, 50)}))
    assert old_last_day() == date(2026, 4, 1)
    aalborg.run(meter_mending.mend_meter, 2, "71234567", "MWh", remote=True, mounted=date(2026, 3, 20))
    assert old_last_day() == date(2026, 3, 20)
    job.do(undoing.undo)
    assert old_last_day() is None


def test_a_mounting_can_charge_the_sheet_s_fee(make_office):
    job = Job(office := spring(make_office, "kalundborg")).laid()
    job.mount(fee="meter_mounting")
    office.work_date = date(2025, 1, 5)
    office.run(readings.record_reading, 1, reading(date(2024, 12, 31), 10))

    statement = office.read(documents.load, *office.run(issue_statements, 2024).numbers)

    assert [line.amount for line in statement.lines if line.charge == "meter_mounting"] == [510]
