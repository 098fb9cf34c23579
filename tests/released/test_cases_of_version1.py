"""Connection cases that the first release left at every stage go on.

The file was made with that release on Aalborg's sheet. Each case was taken as far as its customer's name says on
2 February 2026, with 140 m² and 32 m of pipe. »Slutafregnet« was measured to 34 m. »Deler« and »Nabo« each paid for
10 m and half of a shared 60 m before »Ny nabo« joined. »Udvidet« was invoiced up to 160 m², and then up to 1.800 m²
by an invoice that was credited. »Uden måler« has paid fixed charges since 3 February 2027.
"""

import gzip
from dataclasses import replace
from datetime import date

import pytest

from fjvdesk.office.connections import cases, changes, undoing
from fjvdesk.office.office import open_office
from fjvdesk.office.register.heading import heading
from fjvdesk.office.safety.verify import verify
from tests.released.make import FOLDER
from tests.support.connections import Job, dearer_aalborg, house


@pytest.fixture
def office(tmp_path):
    path = tmp_path / "cases.fjv"
    path.write_bytes(gzip.decompress((FOLDER / "cases-of-version1.fjv.gz").read_bytes()))
    with open_office(path, date(2027, 2, 10)) as opened:
        yield opened


def job_of(office, name):
    """The customer's latest case."""
    case = next(case for case in reversed(office.read(cases.load_cases)) if case.customer.name == name)
    return Job.resumed(office, case.id)


def test_each_case_goes_on_from_its_stage_to_a_meter(office):
    job_of(office, "Afslået").do(undoing.undo)
    job_of(office, "Fortrudt").do(undoing.undo)
    for number, name in enumerate(["Forespørgsel", "Tilbudt", "Afslået", "Accepteret", "Fortrudt", "Lagt"]):
        job = job_of(office, name)
        if not job.case.row.accepted:
            job.offered()
        if not job.case.row.pipe_laid:
            job.laid()
        assert job.final(pipe_m=32).amount == 59125  # 8.400 + 23.600 + 17 × 900, and VAT
        job.mount(f"9{number}")
    late = job_of(office, "Uden måler")

    assert late.case.installations[0].deadline == date(2027, 2, 2)
    assert late.mount("80") == late.case.installations[0].installation_id
    assert office.read(verify) == []


def test_its_final_calculations_are_corrected_on_their_own_terms_and_can_be_taken_back(office):
    dearer_aalborg(office)
    job = job_of(office, "Slutafregnet")

    assert job.final(pipe_m=33).amount == -1125
    assert job_of(office, "Deler").final(pipe_m=11).amount == 1125

    job.do(undoing.undo)
    assert job.case.project.work.pipe_m == 34
    job.do(undoing.undo)
    assert (job.case.project.work.pipe_m, job.case.invoiced) == (32, 0)


def test_its_credited_extension_is_not_paid_for_and_its_co_operative_keeps_its_property(office):
    installation = job_of(office, "Udvidet").case.installations[0].installation_id
    assert office.read(changes.on_file, installation).paid_m2 == 160

    home = job_of(office, "AB Solsiden")
    member = replace(cases.enquiry_of(home.case), customer_id=None, name="Anna", project=house(door="2"))
    home.do(cases.update_case, member)
    assert office.read(heading, home.laid().mount()).owner.name == "AB Solsiden"
