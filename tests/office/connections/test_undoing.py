"""Every step of a case can be taken back."""

from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.billing.connections.project import Project
from fjvdesk.core.problems import Refused
from fjvdesk.office.aconto import rates
from fjvdesk.office.agenda.gathering import agenda
from fjvdesk.office.connections import answers, cases, undoing, work
from fjvdesk.office.connections.undoing import Undo
from fjvdesk.office.ledger import accounts, documents
from fjvdesk.office.moves import meter_mending
from fjvdesk.office.register import readings
from fjvdesk.office.register.heading import heading
from fjvdesk.office.safety.verify import verify
from fjvdesk.office.yearend.issuing import issue_statements
from tests.support.connections import Job, reading, spring


@pytest.fixture
def hals(make_office):
    return spring(make_office, "hals")


def test_a_finished_case_goes_back_step_by_step_to_an_enquiry_and_forward_again(hals):
    job = Job(hals).laid()
    job.final(pipe_m=34)
    job.final(pipe_m=30)
    job.mount()
    with pytest.raises(Refused, match="Tag først målerens opsætning tilbage"):
        job.do(undoing.undo, Undo.PIPE)

    seen = []
    while undoing.undoable(job.case):
        job.do(undoing.undo)
        seen.append((job.case.step, job.case.invoiced, job.case.project.work.pipe_m))

    assert seen == [
        ("meter", 28750, 30),
        ("meter", 31750, 34),
        ("final", 30250, 32),
        ("pipe", 30250, 32),
        ("prepay", 0, 32),
        ("answer", 0, 32),
        ("send", 0, 32),
    ]
    assert hals.read(accounts.balances) == {job.case.customer.id: -30250}
    assert job.offered().offer.receiver.address[0] == "Havnegade 12"
    assert hals.read(verify) == []


@pytest.mark.parametrize("billed", [False, True])
def test_deleting_a_meter_that_went_on_the_wrong_case_stops_the_billing(hals, billed):
    job = Job(hals).laid()
    job.final(pipe_m=32)
    job.wait(8).mount()
    if billed:
        assert hals.run(rates.issue_rate, 2026, 2).documents

    hals.run(meter_mending.delete_meter, 1)

    hals.work_date = date(2026, 6, 10)
    assert not hals.run(rates.issue_rate, 2026, 3).documents
    assert not any(hals.read(accounts.balances).values())
    assert not [todo.text for todo in hals.read(agenda) if "Havnegade" in todo.text]
    assert Job(hals, address="Torvet 1").laid().mount()  # the meter is free for the right house
    again = hals.read(heading, job.mount("2"))
    assert (again.site.street, again.owner.id) == ("Havnegade 12", job.case.customer.id)
    assert hals.read(verify) == []


def test_a_mounting_that_a_statement_rests_on_goes_once_that_is_credited(hals):
    job = Job(hals).laid()
    job.mount()
    hals.work_date = date(2027, 1, 5)
    hals.run(readings.record_reading, 1, reading(date(2026, 12, 31), 10))
    (statement,) = hals.run(issue_statements, 2026).numbers
    with pytest.raises(Refused, match="Kreditér den først"):
        job.do(undoing.undo, Undo.METER)
    hals.run(documents.credit, statement, "Forkert hus")

    job.do(undoing.undo, Undo.METER)

    assert job.case.stage == "pipe_laid"
    assert not hals.run(issue_statements, 2026).numbers
    assert hals.read(verify) == []


def test_fixed_charges_outlast_a_late_meter_that_is_taken_back_and_can_go_themselves(make_office):
    job = Job(spring(make_office, "aalborg")).laid()
    job.final(pipe_m=15)
    job.wait(400).do(work.start_fixed_charges)
    job.mount()

    job.do(undoing.undo, Undo.METER)
    assert undoing.undoable(job.case) == [Undo.FIXED_CHARGES]
    job.do(undoing.undo)
    assert (job.case.installations, undoing.undoable(job.case)) == ([], [Undo.FINAL])


def test_a_case_whose_prepayment_was_credited_and_invoiced_with_the_rest_asks_for_no_other(make_office):
    job = Job(office := spring(make_office, "aulum")).laid()
    job.mount()
    office.run(documents.credit, job.case.prepayment.number, "Forkert")
    assert job.final(pipe_m=32).amount == 59650  # 15.720 + 32 × 1.000, and VAT

    job.do(undoing.undo, Undo.METER)

    assert job.case.step == "meter"


def test_a_refusal_and_a_withdrawal_can_be_taken_back(hals):
    job = Job(hals).offered()
    job.do(answers.decline, hals.today)
    job.do(undoing.undo)
    job.laid().do(answers.withdraw, hals.today, work_done=Decimal(4000))

    (note,) = job.do(undoing.undo)

    assert note.amount == -5000
    assert job.final(pipe_m=32).amount == job.case.invoiced == 30250
    assert not any(hals.read(accounts.balances).values())


def test_a_development_s_plots_can_be_taken_back_until_one_has_an_offer(hals):
    plan = Project.model_validate({"development": {"cost": 100000, "plots": 2}})
    job = Job(hals, plan, "Kløvermarken", "Udstykker A/S", consumer=False).laid()
    job.do(work.register_plots, ["Kløvermarken 1", "Kløvermarken 22"])

    job.do(undoing.undo, Undo.PLOTS)

    assert [case.id for case in hals.read(cases.load_cases)] == [job.id]
    assert len(job.do(work.register_plots, ["Kløvermarken 1", "Kløvermarken 2"])) == 2
