"""A case that changes hands."""

from dataclasses import replace
from datetime import date

import pytest

from fjvdesk.billing.connections.project import Project
from fjvdesk.office.connections import cases, handover, undoing, work
from fjvdesk.office.connections.undoing import Undo
from fjvdesk.office.ledger import accounts
from fjvdesk.office.moves.recording import Address
from fjvdesk.office.register.create import CustomerDetails
from fjvdesk.office.register.heading import heading
from fjvdesk.office.safety import anonymising
from fjvdesk.office.safety.verify import verify
from tests.support.connections import Job, house, spring

BUYER = CustomerDetails("Bo Køber")


@pytest.fixture
def hals(make_office):
    return spring(make_office, "hals")


def retype(job, **changed):
    job.do(cases.update_case, replace(cases.enquiry_of(job.case), **changed))


def test_the_seller_gets_back_what_the_seller_has_paid_too_much(hals):
    job = Job(hals, name="Sven Sælger").laid()
    job.do(handover.hand_over, hals.today, BUYER, forwarding=Address("Nyvej 1", "9000", "Aalborg"))

    note = job.final(pipe_m=26)

    assert (note.amount, note.receiver.name, note.receiver.address[0]) == (-4500, "Sven Sælger", "Nyvej 1")
    home = hals.read(heading, job.mount())
    assert (home.owner.name, home.tenant.name, home.balance) == ("Bo Køber", "Bo Køber", 0)


def test_a_buyer_who_takes_over_the_payment_is_invoiced_the_whole_and_the_seller_credited(hals):
    job = Job(hals, name="Sven Sælger").laid()
    seller = job.case.customer.id

    job.do(handover.hand_over, hals.today, BUYER, seller_pays=False)

    assert job.final(pipe_m=26).receiver.name == "Bo Køber"
    assert hals.read(accounts.balances) == {seller: -30250, job.case.customer.id: 25750}
    job.do(undoing.undo, Undo.SALE)
    assert job.final(pipe_m=26).amount == job.case.invoiced == 25750
    assert [(key, owed) for key, owed in hals.read(accounts.balances).items() if owed] == [(seller, -4500)]
    assert hals.read(verify) == []


@pytest.mark.parametrize("reach", [lambda job: job, Job.offered, Job.laid], ids=["enquiry", "offered", "laid"])
def test_a_name_that_is_typed_over_is_gone_from_the_file_after_anonymising(hals, reach):
    job = reach(Job(hals, name="Sven Zzsolgt"))
    retype(job, name="Bo Køber")
    if not job.case.row.pipe_laid:
        job.offered().laid()
    job.final(pipe_m=32)
    job.mount()
    hals.work_date = date(2033, 1, 5)

    formers = hals.read(anonymising.former_customers)
    hals.run(anonymising.anonymise, [former.id for former in formers])

    assert job.case.customer.name == "Bo Køber"
    assert b"Zzsolgt" not in hals.path.read_bytes()


def test_a_misspelt_name_is_mended_on_the_same_customer(hals):
    job = Job(hals, name="Sørn Holm").laid()
    before = job.case.customer.id

    job.do(cases.update_case, replace(cases.enquiry_of(job.case), name="Søren Holm"), same_person=True)

    assert (job.case.payer.id, job.case.payer.name, job.case.sales) == (before, "Søren Holm", [])


def test_a_co_operative_goes_on_owning_its_property_when_a_member_gets_a_meter(make_office):
    office = spring(make_office, "kalundborg")
    plan = Project.model_validate({"development": {"cost": 300000, "plots": 2, "one_property": True}})
    job = Job(office, plan, name="AB Solsiden", consumer=False).laid()
    job = Job.resumed(office, job.do(work.register_plots, ["1", "2"])[0])
    retype(job, customer_id=None, name="Anna", project=house(door="1"))
    job.laid().mount()
    job.do(undoing.undo)

    home = office.read(heading, job.mount())

    assert (home.owner.name, home.tenant.name) == ("AB Solsiden", "Anna")
