import csv
import json
from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.office.importing.register.exports import export_register
from fjvdesk.office.importing.undo import take_back
from fjvdesk.office.ledger import accounts
from fjvdesk.office.session.sheets import sheet_texts
from fjvdesk.office.supply.supplies import premises_of
from fjvdesk.office.yearend.issuing import issue_statements
from tests.support.importing import AASE, READINGS, REGISTER, SOEREN, facts, problems, readings, rows, take, written
from tests.support.town import SAMPLES, add_standard_year

TODAY = ("--today", "2027-01-15")
OWN_FACTS = """
facts:
  - {id: unit_rental, text: Leje af unit}
  - {id: energy_class, text: Energiklasse, kind: choice, choices: [{id: low, text: Lavenergi}, {id: b, text: Andet}]}
"""
RICH = [
    f"{REGISTER};Aconto opkrævet;Telefon;Pinkode;Ejer;Ejers adresse;Forbrug 2025 (MWh);Bygningsdele;Opvarmet rumfang;"
    "Leje af unit;Energiklasse;Flere målere",
    f"{SOEREN};16.500,01;+45 98 00 00 00;0042;Søren Kjærgaard;;17,2;142 Bolig | 30,5 Birum/Kælder/Direkte adgang;"
    "1.250,5;ja;lavenergi;",
    f"{AASE};0;;;=Bolig A/S;Vestergade 1, 9000 Aalborg;;;;;;71 GJ fra 01.03.2026 | 70 kWh til 01.03.2026",
    "(ingen);0003;;Torvet 4, 2. tv;9370;Hals;0;640;(ingen);;01.01.2026;;;;=Bolig A/S;Vestergade 1, 9000 Aalborg;;;;;;",
]


@pytest.fixture
def own_sheet(tmp_path):
    path = tmp_path / "takst.yaml"
    path.write_text(sheet_texts("hals")[0] + OWN_FACTS, encoding="utf-8")
    return path


def premises(office):
    return [(day, premises_of(text)) for day, text in rows(office, "SELECT first_day, facts FROM premises")]


def test_the_samples_settle_to_their_figures_and_come_out_as_they_went_in(office, cli, tmp_path):
    office.close()
    for kind in ("register", "readings"):
        assert cli("import", office.path, kind, SAMPLES / f"{kind}.csv", *TODAY)[0] == 0
        cli("export", office.path, kind, tmp_path / "ud.csv", *TODAY)
        assert (tmp_path / "ud.csv").read_text("utf-8") == (SAMPLES / f"{kind}.csv").read_text("utf-8")
    cli("settle", office.path, "--year", 2026, "--issue", *TODAY)
    cli("export", office.path, "statements", tmp_path / "ud.csv", "--year", 2026, *TODAY)
    found = csv.DictReader((tmp_path / "ud.csv").read_text("utf-8-sig").splitlines(), delimiter=";")
    assert {row["Installationsnr"]: (row["I alt"], row["Saldo"]) for row in found} == {
        "0001": ("16650,93", "150,93"),
        "0002": ("11134,61", "-2015,39"),
        "0003": ("14206,41", "3206,41"),
        "0004": ("27530,63", "7129,63"),
        "0005": ("7052,35", "-870,65"),
        "0007": ("74709,30", "16709,30"),
        "0008": ("25202,39", "1202,39"),
    }


def test_the_command_takes_all_or_nothing_unless_told_otherwise(office, cli, tmp_path):
    path = written(office, REGISTER, SOEREN, AASE.replace(";96;", ";-96;"))
    office.close()
    words = ("import", office.path, "register", path, "--json", *TODAY)
    status, out, said = cli(*words)
    assert (status, json.loads(out)["added"], json.loads(out)["problems"][0]["row"]) == (1, 0, 3)
    assert "fil.csv, række 3: Boligareal: Tallet kan ikke være negativt (-96)" in said
    assert json.loads(cli(*words, "--dry-run")[1])["added"] == 1
    assert rows(office, "SELECT * FROM installation") == []
    assert cli(*words, "--skip-bad", "--rejects", tmp_path / "rest.csv")[0] == 0
    mended = (tmp_path / "rest.csv").read_text("utf-8-sig").replace("'-96", "96").splitlines()
    assert cli("import", office.path, "register", written(office, *mended), *TODAY)[0] == 0
    assert rows(office, "SELECT number FROM installation") == [("0001",), ("0002",)]


def test_the_command_says_how_to_answer_and_takes_named_columns(town, cli):
    path = written(town, "Boks;Dato;Tæller", "07123452;31.01.2026;18.123")
    town.close()
    words = ("import", town.path, "readings", path, *TODAY)
    assert "--column FELT=KOLONNE" in cli(*words)[2]
    words += ("--column", "Målernr=boks", "--column", "Energi=3")
    assert "--decimal point" in cli(*words)[2]
    assert cli(*words, "--decimal", "point")[0] == 0
    assert readings(town) == ["07123452 2026-01-31 18.123"]


def test_a_row_brings_owner_history_and_the_sheets_facts(make_office, own_sheet):
    office = make_office(own_sheet)
    take(office, *RICH)
    assert rows(office, "SELECT number, name, town, pin FROM customer") == [
        ("1001", "Søren Kjærgaard", "", "0042"),
        ("1002", "Åse Bækgård", "", ""),
        ("1003", "=Bolig A/S", "Aalborg", ""),
    ]
    assert rows(office, "SELECT address, customer_id FROM ownership JOIN property p ON p.id = property_id") == [
        ("Havnegade 12", 1),
        ("Torvet 4", 3),
    ]
    assert rows(office, "SELECT door FROM installation") == [("",), ("1. th",), ("2. tv",)]
    assert rows(office, "SELECT year, net, vat, document FROM instalment") == [(2026, 1320001, 330000, None)]
    assert rows(office, "SELECT year, kwh FROM earlier_use") == [(2025, 17200_000000)]
    house, _, shop = (each for _, each in premises(office))
    assert (house.heated_m3, house.facts) == (Decimal("1250.5"), {"unit_rental": "true", "energy_class": "low"})
    assert (house.parts[1].place, house.parts[1].direct_access, shop.parts[0].use) == (
        "basement",
        True,
        "unstated_business",
    )


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_export_then_import_gives_the_same_register(make_office, own_sheet, tmp_path, suffix):
    first, second, path = make_office(own_sheet), make_office(own_sheet), tmp_path / f"ud.{suffix}"
    take(first, *RICH)
    first.read(export_register, path)
    take(second, path)
    assert facts(second) == facts(first)
    assert take(first, path).unchanged == 3


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (SOEREN.replace("1001", "1009"), "Det er en flytning"),
        (SOEREN.replace("07123451", "555"), "Det er et målerskift"),
        (SOEREN.replace("2019", "2020"), "Indflytning står som 01.06.2019"),
        (SOEREN.replace("Havnegade 12", "Torvet 4"), "berøre andre installationer"),
        (SOEREN.replace("0001", "0009"), "Måler 07123451 hører til installation 0001"),
        ("1009;0009;Bo;Vej 1;9370;Hals;;;9;kWh;01.06.2019", "Arealet mangler"),
        ("1009;0009;;Vej 1;9370;Hals;90;;9;kWh;01.06.2019", "Navn mangler"),
        ("1009;0009;Bo;Vej 1;Hals;9370;90;;9;kWh;01.06.2019", "ikke et postnummer"),
        ("1002;0009;Bo;Vej 1;9370;Hals;90;;9;kWh;01.06.2019", "Kunde 1002 står også i række 2"),
        (AASE, "står også i række 2"),
    ],
)
def test_a_row_that_would_rewrite_history_or_lacks_a_fact_is_a_problem(town, line, cause):
    assert cause in problems(town, REGISTER, AASE, line)[3]


def test_numbers_that_lost_their_zeros_still_find_their_installations(town):
    assert take(town, REGISTER, SOEREN.replace(";000", ";").replace(";0712", ";712")).unchanged == 1


def test_a_changed_area_holds_from_the_work_date_and_keeps_the_other_parts(office):
    take(office, f"{REGISTER};Bygningsdele", f"{SOEREN};100 Bolig | 42 Bolig/Tagetage | 20 Birum/Garage")
    assert take(office, REGISTER, SOEREN).unchanged == 1
    assert "delt op" in problems(office, REGISTER, SOEREN.replace(";142;", ";150;"))[2]
    take(office, REGISTER, SOEREN.replace(";142;0;", ";142;25;"))
    assert [(day, [part.m2 for part in each.parts]) for day, each in premises(office)] == [
        ("2019-06-01", [100, 42, 20]),
        ("2027-01-15", [100, 42, 20, 25]),
    ]


def test_what_a_statement_has_used_cannot_be_changed_by_a_file(town):
    town.run(add_standard_year, 2, 2026)
    town.run(issue_statements, 2026, [2])
    assert "Opgørelse 1 dækker" in problems(town, REGISTER, AASE.replace(";96;", ";90;"), **{"from": "2026-07-01"})[2]
    assert "opgørelse 1" in problems(town, "Installationsnr;Aconto opkrævet", "0002;500")[2]


def test_an_opening_balance_is_booked_once_and_reversed_when_taken_back(town):
    lines = ("Kundenr;Saldo", "1001;1.250,50", "1002;-300")
    take(town, *lines)
    assert take(town, *lines).unchanged == 2
    assert town.read(accounts.balances) == {1: Decimal("1250.50"), 2: Decimal(-300)}
    assert "allerede en primosaldo" in problems(town, "Kundenr;Saldo", "1001;7")[2]
    town.run(take_back, 2)
    assert town.read(accounts.balances) == {1: 0, 2: 0}


def test_imports_are_taken_back_whole_and_in_turn(make_office, own_sheet):
    office = make_office(own_sheet)
    states = [facts(office)]
    for lines in (
        RICH,
        [READINGS, "07123451;31.01.2026;10;kWh;"],
        [READINGS, "07123451;31.01.2026;10;kWh;3", "07123451;28.02.2026;20;kWh;5"],
        ["Installationsnr;Navn;Boligareal;Aconto;Forbrug 2025", "1;Søren K;150;9000;18000"],
    ):
        take(office, *lines)
        states.append(facts(office))
    for early in (1, 2):
        with pytest.raises(Refused, match="Fortryd den først"):
            office.run(take_back, early)
    for import_id in (4, 3, 2, 1):
        office.run(take_back, import_id)
        assert facts(office) == states[import_id - 1]


def test_an_import_stays_while_something_issued_rests_on_it(make_office):
    office = make_office(today=date(2027, 2, 15))
    take(office, SAMPLES / "register.csv", year="2026")
    take(office, SAMPLES / "readings.csv")
    take(office, READINGS, "07123451;31.01.2027;43000;kWh;")
    with pytest.raises(Refused, match="fået aflæsninger siden"):
        office.run(take_back, 1)
    office.run(issue_statements, 2026, [1])
    for import_id in (1, 2):
        with pytest.raises(Refused, match="dokument 1 bygger på den"):
            office.run(take_back, import_id)
    office.run(take_back, 3)
    assert not any("2027" in each[9:13] for each in readings(office))
