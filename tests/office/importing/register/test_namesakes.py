"""Owners who stand on several rows, and companies without a CVR number."""

import pytest

from tests.support.importing import AASE, REGISTER, SOEREN, rows, take

OWNERS = "SELECT DISTINCT customer_id FROM ownership"


@pytest.mark.parametrize("owner", ["Smeden ApS;", "Ib Holm;98251234"])
def test_an_owner_who_is_surely_the_same_is_one_customer(office, owner):
    lines = f"{REGISTER};Ejer;Ejers telefon", f"{SOEREN};{owner}", f"{AASE};{owner}"
    take(office, *lines)
    assert len(rows(office, OWNERS)) == 1
    assert take(office, *lines).unchanged == 2


def test_two_owners_with_only_a_name_in_common_are_named(office):
    report = take(office, f"{REGISTER};Ejer", f"{SOEREN};Ib Holm", f"{AASE};Ib Holm")
    assert len(rows(office, OWNERS)) == 2
    assert [note.row for note in report.warnings if "samme navn" in note.text] == [3]


def test_a_company_without_a_cvr_number_is_named(office):
    names = ["Smeden ApS", "Bo A/S", "Eg I/S", "Vand A.m.b.A.", "Hals Kommune", "Lis Apsel", "Amballa Is"]
    lines = [f"{n};{n};{name};Vej {n};9370;Hals;90;0;70{n};MWh;01.06.2019" for n, name in enumerate(names, 1)]
    report = take(office, REGISTER, *lines)
    assert [note.row for note in report.warnings if "ligner en virksomhed" in note.text] == [2, 3, 4, 5, 6]
