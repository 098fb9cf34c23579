"""EAN numbers in the register's file."""

import pytest

from fjvdesk.office.importing.register.exports import export_register
from fjvdesk.office.importing.undo import take_back
from tests.support.einvoices import HALL, SCHOOL
from tests.support.importing import REGISTER, problems, rows, take

TITLES = f"{REGISTER};EAN-nr.;Reference"
OWN = "SELECT installation_id, ean, reference FROM site_einvoice"


def row(site, ean, reference="Hansen"):
    return f"1001;000{site};Kommunen;Skolevej {site};9370;Hals;0;640;700{site};MWh;01.06.2019;{ean};{reference}"


def test_a_municipalitys_rows_may_differ_and_come_back_the_same_from_an_export(office, make_office, tmp_path):
    take(office, TITLES, row(1, SCHOOL), row(2, "5798 0000 00018"), row(3, SCHOOL, "Holm"), row(4, SCHOOL))
    take(office, TITLES, row(2, HALL))  # alone, it is still the installation's
    office.read(export_register, tmp_path / "ud.xlsx")
    other = make_office()
    take(other, tmp_path / "ud.xlsx")

    for utility in (office, other):
        assert rows(utility, "SELECT ean, reference FROM customer") == [(SCHOOL, "Hansen")]
        assert rows(utility, OWN) == [(2, HALL, "Hansen"), (3, "", "Holm")]
    other.run(take_back, 1)
    assert rows(other, OWN) == []


@pytest.mark.parametrize(
    ("ean", "cause"),
    [("5798000000002", "kontrolcifferet"), ("57980000", "13 cifre"), ("5,798E+12", "5,798E+12"), ("ja", "13 cifre")],
)
def test_a_wrong_number_is_refused_with_its_row(office, ean, cause):
    assert cause in problems(office, TITLES, row(1, ean))[2]
