import json
from datetime import date

import pytest

from tests.support.budget import budgeted_house
from tests.support.town import pdf_text


@pytest.fixture
def run(office, cli):
    office.run(budgeted_house)
    office.close()
    return lambda *words: cli("bill", office.path, "--year", 2027, "--today", "2027-01-15", *words)


def test_without_issue_the_bills_are_drafts_and_nothing_is_stored(run, office, tmp_path):
    before = office.path.read_bytes()

    status, out, _ = run("--rate", 1, "--json", "--pdf", tmp_path / "ud")

    (bill,) = json.loads(out)["bills"]
    assert (status, bill["total"], bill["vat"], bill["due"], bill["number"]) == (
        0,
        "4163.00",
        "832.60",
        "2027-02-05",
        None,
    )
    assert "UDKAST" in pdf_text(next((tmp_path / "ud").iterdir()))
    assert office.path.read_bytes() == before


def test_a_second_issue_keeps_the_bills_and_prints_them_again(run, tmp_path):
    first = run("--rate", 1, "--issue", "--json")
    second = run("--rate", 1, "--issue", "--json", "--print-file", tmp_path / "alle.pdf")

    assert json.loads(first[1])["bills"] == json.loads(second[1])["bills"]
    assert [bill["number"] for bill in json.loads(second[1])["bills"]] == [1]
    assert "UDKAST" not in pdf_text(tmp_path / "alle.pdf")


def test_a_folder_that_cannot_be_made_is_refused_before_anything_is_issued(run, office):
    assert run("--rate", 1, "--issue", "--pdf", office.path)[0] == 1
    assert json.loads(run("--rate", 1, "--json")[1])["bills"][0]["number"] is None


def test_a_rate_that_the_sheet_lacks_is_refused_and_no_rate_is_wrong_usage(run):
    status, out, message = run("--rate", 5, "--json")

    assert (status, out) == (1, "") and "1 til 4" in message
    assert run()[0] == 2


def test_nothing_is_issued_on_values_that_are_still_assumed(make_office, cli):
    office = make_office("aalborg", date(2027, 1, 15), accept_assumed=False)
    office.run(budgeted_house)
    office.close()

    status, _, message = cli("bill", office.path, "--year", 2027, "--rate", 1, "--issue")

    assert status == 1 and "antagne værdier" in message


def test_a_bill_tells_how_it_is_paid_before_and_after_it_is_issued(run):
    slip = [{"way": "slip", "amount": "4163.00", "date": "2027-02-05"}]

    for words in ((), ("--issue",), ()):
        assert json.loads(run("--rate", 1, "--json", *words)[1])["bills"][0]["payments"] == slip
