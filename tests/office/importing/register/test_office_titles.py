"""Titles and rows as offices and meter systems word them."""

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.exchange.questions import Unclear
from fjvdesk.office.importing.register.exports import export_readings, export_register
from tests.support.importing import REGISTER, SOEREN, problems, readings, rows, take


@pytest.mark.parametrize("title", ["Betalt aconto", "Prepaid", "Saldo pr. 1/1"])
def test_an_unknown_column_that_looks_like_money_is_asked_about(office, title):
    lines = f"{REGISTER};{title}", f"{SOEREN};16500,00"

    with pytest.raises(Unclear, match=f"»{title}« ligner"):
        take(office, *lines)

    assert take(office, *lines, unused="skip").added == 1


def test_the_year_in_the_a_conto_title_is_the_year_that_it_counts_for(office):
    lines = f"{REGISTER};Aconto 2027", f"{SOEREN};1250,00"
    with pytest.raises(Refused, match="gælder 2027, men varmeåret er sat til 2026"):
        take(office, *lines, year="2026")

    take(office, *lines)

    assert rows(office, "SELECT year, net, vat FROM instalment") == [(2027, 100000, 25000)]


def test_a_totals_row_may_count_the_customers_in_words(office):
    assert take(office, REGISTER, SOEREN, "I alt;;1 kunde;;;;142;0;;;").added == 1


def test_of_a_unit_after_each_register_the_energys_is_taken(town):
    take(town, "Måler;Aflæst d.;Aflæst energi;Enhed;Volumen;Enhed", "07123451;31.12.2026;17,5;MWh;440,3;m³")

    assert readings(town) == ["07123451 2026-12-31 17500 440.3"]


def test_an_installation_that_has_left_goes_out_and_in_with_its_meter(office, make_office, tmp_path):
    lines = f"{REGISTER};Udtrådt", f"{SOEREN};30.06.2026"
    take(office, *lines)
    take(office, "Målernr;Dato;Energi", "07123451;30.06.2026;9000")
    office.read(export_register, tmp_path / "register.csv")
    office.read(export_readings, tmp_path / "tal.csv")

    other = make_office()
    take(other, tmp_path / "register.csv")
    take(other, tmp_path / "tal.csv")

    ends = "SELECT i.last_day, t.last_day, m.removed FROM installation i, tenancy t, meter m"
    assert rows(other, ends) == [("2026-06-30",) * 3]
    assert readings(other) == ["07123451 2026-06-30 9000"]
    assert take(office, *lines).unchanged == take(office, tmp_path / "register.csv").unchanged == 1
    assert "Udtrådt ændres ikke" in problems(office, lines[0], f"{SOEREN};31.07.2026")[2]
