"""The register as offices and old systems have it. Each list gives the right values or a question."""

import json
from datetime import date

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.exchange.questions import Unclear
from fjvdesk.office.importing.flow import ImportRequest, import_table
from fjvdesk.office.importing.register.exports import export_register
from fjvdesk.office.importing.register.premises_columns import parts_text
from fjvdesk.office.importing.register.template import write_template
from fjvdesk.office.importing.undo import take_back
from fjvdesk.office.supply.supplies import premises_of
from tests.support.importing import REGISTER, facts, problems, readings, rows, take, written
from tests.support.town import SAMPLES

LISTS = SAMPLES / "lists"
HOUSE = "101;1;Test Person;Prøvevej 1;9370;Hals;130;0;7001;MWh;01.06.2019"
SHORT = "Forbrugernr.;Navn;Adresse;Postnr.;By;Boligareal;Målernummer"
SHORT_HOUSE = "101;Test Person;Prøvevej 1;9370;Hals;142;7001"
GAPS = {"unit": "MWh", "start": "2026-01-01"}
TENANCIES = "SELECT number, first_day, last_day FROM tenancy JOIN customer c ON c.id = customer_id ORDER BY 2"
BILLED = "SELECT customer_id, year, net + vat FROM instalment ORDER BY 1, 2"


def areas(office):
    return [parts_text(premises_of(text).parts) for (text,) in rows(office, "SELECT facts FROM premises")]


def asked(office, *lines, **answers):
    with pytest.raises(Unclear) as unclear:
        take(office, *lines, **answers)
    return [question.key for question in unclear.value.questions]


def test_an_old_systems_list_comes_in_unedited_and_goes_out_again_whole(office):
    empty = facts(office)
    report = take(office, SAMPLES / "old-system-list.xlsx", start="2025-07-01")

    assert (report.added, report.readings, report.rejected) == (30, 58, 0)
    assert (report.tally.rows, report.taken, report.tally.passed) == (35, 30, 5)
    assert [(note.row, note.text[:30]) for note in report.gaps] == [
        (16, "Installation 1012, Kirkevej 12"),
        (22, "Installation 1018, Skolevænget"),
    ]
    assert "falder til 187.925 fra 188.425" in report.gaps[1].text
    assert readings(office)[:2] == ["71000100 2025-06-30 100000 1000", "71000100 2026-06-30 118000 1619.2"]
    assert areas(office)[0] == "140 m² Bolig | 60 m² Birum / Kælder"
    assert rows(office, "SELECT DISTINCT unit FROM meter") == [("kWh",)]
    assert rows(office, "SELECT text FROM remark") == [("Ikke aflæst",), ("Erhverv",), ("tastefejl?",)]
    again = take(office, SAMPLES / "old-system-list.xlsx")
    assert (again.unchanged, again.brings_something) == (30, False)

    office.run(take_back, 1)
    assert facts(office) == empty and rows(office, "SELECT * FROM remark") == []


def test_all_that_a_list_lacks_is_asked_in_one_round(office):
    lines = "Nr;Navn;Vej;Nr;Areal;Erhverv;Målernr;Udestue m2", "101;Test Person;Prøvevej;1;200;80;7001;12"
    assert asked(office, *lines) == ["unused", "unit", "start", "town", "area"]

    take(office, *lines, **GAPS, unused="skip", town="9370 Hals", area="total")

    assert rows(office, TENANCIES) == [("101", "2026-01-01", None)]
    assert rows(office, "SELECT number, address, postcode, town FROM installation, property") == [
        ("101", "Prøvevej 1", "9370", "Hals")
    ]
    assert areas(office) == ["120 m² Bolig | 80 m² Erhverv"]


def test_the_command_names_every_flag_and_column_at_once_and_accounts_for_the_rows(office, cli):
    short = written(office, "Kundeliste", SHORT, SHORT_HOUSE, "", "I alt;;;;;142;")
    nameless = written(office, SHORT.replace("Navn", "Hvem"), SHORT_HOUSE, name="uden.csv")
    office.close()
    words = ("import", office.path, "register", "--today", "2027-01-15")
    status, _, said = cli(*words, nameless)
    assert status == 1 and all(word in said for word in ("»Navn« mangler", "--unit MWh", "--start"))

    status, out, said = cli(*words, short, "--unit", "GJ", "--start", "2026-01-01", "--json")

    result = json.loads(out)
    assert (status, result["rows"], result["taken"], result["passed"]) == (0, 4, 1, 3)
    assert [note["row"] for note in result["passed_over"]] == [1, 5, 0]
    assert "række 5: »I alt 142« er en sum" in said and "Næste trin: Indlæs målernes aflæsninger" in said
    assert rows(office, "SELECT number, unit FROM meter") == [("7001", "GJ")]


@pytest.mark.parametrize(
    ("title", "answers", "parts"),
    [
        ("Samlet areal", {}, "120 m² Bolig | 80 m² Erhverv"),
        ("Areal", {"area": "dwelling"}, "200 m² Bolig | 80 m² Erhverv"),
    ],
)
def test_a_total_area_holds_the_business_area(office, title, answers, parts):
    take(office, REGISTER.replace("Boligareal", title), HOUSE.replace("130;0", "200;80"), **answers)
    assert areas(office) == [parts]


@pytest.mark.parametrize(
    ("title", "cell"),
    [("Loft (m²)", "20"), ("Rate 1", "2500"), ("Ophørt", "30.06.2026"), ("Status", "Fraflyttet"), ("Faktor", "10")],
)
def test_an_unread_column_that_could_change_the_others_is_a_question(office, title, cell):
    assert asked(office, f"{REGISTER};{title}", f"{HOUSE};{cell}") == ["unused"]


def test_a_harmless_column_is_only_named_and_a_skipped_one_is_remembered(office):
    lines = f"{REGISTER};Rute;Loft m2", f"{HOUSE};7;20"
    take(office, *lines, unused="skip")
    assert "»Rute« og »Loft m2« bliver ikke brugt" in take(office, *lines).warnings[0].text


def test_a_formula_without_a_result_names_its_cell(office):
    texts = [note.text for note in take(office, LISTS / "formula-without-value.xlsx", mode="preview").problems]
    assert [text.partition(" er en formel")[0] for text in texts] == [
        "Aconto opkrævet: Celle L2",
        "Primosaldo: Celle M2",
        "Erhvervsareal: Celle H2",
    ]


def test_a_hidden_row_is_said_and_can_be_left_out(office):
    assert "skjult" in dict(take(office, LISTS / "hidden-row.xlsx", mode="preview").warnings)[3]
    report = take(office, LISTS / "hidden-row.xlsx", hidden="skip")
    assert (report.added, report.tally.notes[0].row) == (1, 3)


def test_last_years_use_in_another_unit_than_the_meters_is_asked_about(office):
    lines = f"{REGISTER};Forbrug 2026", f"{HOUSE};17500"
    assert asked(office, *lines) == ["use-unit"]
    take(office, *lines, **{"use-unit": "kWh"})
    assert rows(office, "SELECT kwh FROM earlier_use") == [(17500_000000,)]


@pytest.mark.parametrize(
    ("leaver", "newcomer"),
    [("01.06.2019;30.06.2026", "01.07.2026;"), ("01.06.2019;", "01.07.2026;"), ("01.06.2019;30.06.2026", ";")],
)
def test_two_tenants_in_turn_get_their_days_and_their_a_conto(office, leaver, newcomer):
    lines = (
        f"{REGISTER};Fraflytning;Aconto",
        f"102;1;Ny Test;Prøvevej 1;9370;Hals;130;0;7001;MWh;{newcomer};7000",
        f"101;1;Gammel Test;Prøvevej 1;9370;Hals;130;0;7001;MWh;{leaver};8000",
    )
    take(office, *lines)
    assert rows(office, TENANCIES) == [("101", "2019-06-01", "2026-06-30"), ("102", "2026-07-01", None)]
    assert rows(office, BILLED) == [(1, 2026, 800000), (2, 2026, 700000)]
    assert take(office, *lines).unchanged == 1


def test_with_one_number_a_meter_ties_tenants_together_and_their_readings_meet_at_the_move(office):
    lines = (
        f"{SHORT};Fraflyttet;Start MWh;Slut MWh",
        f"{SHORT_HOUSE};30.04.2026;100,5;108",
        "102;Ny Test;Prøvevej 1;9370;Hals;142;7001;;108;118,6",
        "102;Ny Test;Prøvevej 2;9370;Hals;80;7002;;5;6",
    )
    take(office, *lines, start="2026-01-01", **{"read-from": "2025-12-31", "read-to": "2026-12-31"})
    assert rows(office, "SELECT number FROM installation") == [("101",), ("102",)]
    assert readings(office)[:3] == ["7001 2025-12-31 100.5", "7001 2026-04-30 108", "7001 2026-12-31 118.6"]


def test_a_tenant_who_left_before_the_first_day_is_passed_over(office):
    newcomer = SHORT_HOUSE.replace("101", "102")
    report = take(office, f"{SHORT};Fraflyttet", f"{SHORT_HOUSE};31.03.2021", f"{newcomer};", **GAPS)
    assert rows(office, TENANCIES) == [("102", "2026-01-01", None)]
    assert report.tally.notes == [(2, "Test Person er flyttet før den første dag.")]


def test_a_list_without_numbers_gets_them_and_is_known_again_by_its_addresses(office):
    lines = "Navn;Adresse;Areal;Målernr", "Bo;Vej 1, 9370 Hals;90;7001", "Ib;Vej 2, 9370 Hals;90;7002"
    assert asked(office, *lines, **GAPS) == ["numbers"]
    take(office, *lines, **GAPS, numbers="make")
    assert rows(office, "SELECT number, name FROM customer") == [("1001", "Bo"), ("1002", "Ib")]
    assert take(office, *lines, **GAPS, numbers="make").unchanged == 2


def test_a_remark_that_tells_of_a_move_is_pointed_out(office):
    report = take(office, f"{REGISTER};Note", f"{HOUSE};fraflyttet 1/5")
    assert "»fraflyttet 1/5«. Den ændrer intet i afregningen" in report.warnings[0].text


def test_an_installation_is_held_back_whole_when_one_of_its_rows_is_wrong(office):
    newcomer = "102;1;Ny Test;Prøvevej 1;9370;Hals;130;0;7001;MWh;i sommer"
    assert "hører sammen med række 3" in problems(office, REGISTER, HOUSE, newcomer)[2]
    assert "på samme tid" in problems(office, REGISTER, HOUSE, newcomer.replace("i sommer", "01.06.2019"))[3]


@pytest.mark.parametrize("second", [HOUSE.replace("7001", "7002"), ";;;;;;;;7002;MWh;"])
def test_a_row_for_each_meter_gives_one_installation(office, second):
    assert take(office, REGISTER, HOUSE, second).added == 1
    assert rows(office, "SELECT number, installation_id FROM meter") == [("7001", 1), ("7002", 1)]
    assert take(office, REGISTER, HOUSE, second).unchanged == 1


def test_the_same_amount_on_each_meters_row_is_asked_about(office):
    lines = f"{REGISTER};Aconto", f"{HOUSE};9000", f"{HOUSE.replace('7001', '7002')};9000"
    assert asked(office, *lines) == ["repeated"]
    take(office, *lines, repeated="once")
    assert rows(office, BILLED) == [(1, 2026, 900000)]


@pytest.mark.parametrize(("cell", "cause"), [("7001/7002", "ligner flere målere"), ("mangler", "er ikke et nummer")])
def test_a_meter_number_is_one_number(office, cell, cause):
    assert cause in problems(office, REGISTER, HOUSE.replace("7001", cell))[2]


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("Aflæst 31.12.2025;Aflæst 31.12.2026", "100,5;118,6"),
        ("Stand pr. 31/12-26 (kWh);Stand pr. 31/12-25 (kWh)", "118600;100500"),
        ("31. dec. 2025;2026-12-31", "100,5 MWh;118,6"),
        ("Gl. aflæsning;Dato;Ny aflæsning;Dato", "100,5;31.12.2025;118,6;31.12.2026"),
        ("Stand 1/1-26;Stand 31/12-26", "100,5;118,6"),
        ("Stand 1/1;Stand 31/12", "100,5;118,6"),
        ("Aflæsning 2025;Aflæsning 2026", "100,5;118,6"),
        ("Stand dec. 2025;Stand dec. 2026", "100,5;118,6"),
        ("Startaflæsning;Slutaflæsning", "100,5;118,6"),
    ],
)
def test_readings_stand_as_columns_on_the_customers_row(office, titles, cells):
    path = written(office, f"{REGISTER};{titles}", f"{HOUSE};{cells}")
    office.run(import_table, ImportRequest(path, suggesting=True))
    assert readings(office) == ["7001 2025-12-31 100.5", "7001 2026-12-31 118.6"]


def test_a_column_of_readings_without_a_date_is_named_and_not_guessed(office):
    report = take(office, f"{REGISTER};Start;Slut", f"{HOUSE};100,5;118,6")
    assert readings(office) == [] and "»Start« er ikke læst, for den har ingen dato" in report.warnings[0].text


def test_the_window_proposes_the_year_that_the_readings_cover_for_the_first_day_and_the_a_conto(office):
    lines = f"{SHORT};Aconto;Stand 31.12.2024 MWh;Stand 31.12.2025 MWh", f"{SHORT_HOUSE};9000;1;19"
    said = take(office, *lines, mode="preview", start="2025-01-01").warnings[0].text
    assert said == "»Aconto opkrævet« regnes til varmeåret 2026. Listens aflæsninger er fra 2025."
    office.run(import_table, ImportRequest(written(office, *lines), suggesting=True))
    assert (rows(office, TENANCIES), rows(office, BILLED)) == ([("101", "2025-01-01", None)], [(1, 2025, 900000)])


def test_ja_and_nej_under_an_areas_or_a_dates_title_is_not_read_as_one(office):
    assert "»Kælder« bliver ikke brugt" in take(office, f"{REGISTER};Kælder", f"{HOUSE};ja").warnings[0].text
    assert asked(office, f"{REGISTER};Fraflyttet", f"{HOUSE};ja") == ["unused"]


def test_a_note_in_a_readings_cell_costs_only_that_reading(office):
    lines = f"{REGISTER};Aflæst 31.12.2025;Aflæst 31.12.2026", f"{HOUSE};ikke hjemme;118,6 (skøn)"
    assert "»ikke hjemme« er ikke et tal" in take(office, *lines).gaps[0].text
    assert rows(office, "SELECT day, energy, estimated FROM reading") == [("2026-12-31", 118_600000, 1)]


def test_next_years_list_brings_its_readings_as_either_kind(office):
    take(office, REGISTER, HOUSE)
    take(office, "Kundenr;Aflæst 31.12.2025", "101;100,5")
    take(office, "Målernr;Aflæst 31.12.2026 kWh;m3", "7001;118600;2400,5")
    assert readings(office) == ["7001 2025-12-31 100.5", "7001 2026-12-31 118.6 2400.5"]


def test_two_header_rows_are_joined(office, make_office):
    take(office, LISTS / "two-header-rows.xlsx")
    assert rows(office, BILLED) == [(1, 2025, 1500000), (1, 2026, 1600000)]
    other = make_office()
    take(other, LISTS / "merged-down.xlsx")
    assert rows(other, TENANCIES) == [("101", "2019-06-01", None)]


def test_a_header_may_go_on_in_the_row_below(office):
    take(
        office,
        "Kunde;Navn;Adresse;Postnr/by;Areal;;Måler;Aflæst 31.12.2025;",
        "nr.;;;;bolig;kælder;nr.;kWh;m3",
        "101;Test Person;Prøvevej 1;9370 Hals;130;40;7001;100500;2400",
        start="2026-01-01",
    )
    assert (areas(office), readings(office)) == (
        ["130 m² Bolig | 40 m² Birum / Kælder"],
        ["7001 2025-12-31 100500 2400"],
    )


@pytest.mark.parametrize(
    ("street", "address", "door"),
    [
        ("Prøvevej 3, Hou", "Prøvevej 3, Hou", ""),
        ("Vej 3, St. Brøndum", "Vej 3, St. Brøndum", ""),
        ("Prøvevej 3, baghuset", "Prøvevej 3", "baghuset"),
    ],
)
def test_a_place_name_is_not_a_door(office, street, address, door):
    take(office, REGISTER, HOUSE.replace("Prøvevej 1", street))
    assert rows(office, "SELECT address, door FROM property, installation") == [(address, door)]


def test_a_calculated_amount_is_rounded_to_the_ore(office):
    take(office, LISTS / "calculated-amount.xlsx")
    assert rows(office, BILLED) == [(1, 2026, 1665188)]


def test_stray_quotes_do_not_swallow_rows(office):
    lines = [f"{HOUSE.replace('7001', f'700{at}')};{remark}" for at, remark in enumerate(['"hund', "", 'stik 3/4"'])]
    with pytest.raises(Refused, match=r"række 2: Et anførselstegn .* i række 4"):
        take(office, f"{REGISTER};Bemærkning", *lines)
    with pytest.raises(Refused, match="række 2: Et anførselstegn"):
        take(office, "Dato;Tekst;Beløb", '02.02.2026;"Solgården;100,00', '04.02.2026;Rør 3/4";300,00')
    take(office, f"{REGISTER};Bemærkning", f'{HOUSE};"hund; ring\nførst"')
    assert rows(office, "SELECT text FROM remark") == [("hund; ring først",)]


def test_a_printed_list_has_its_page_breaks_and_sums_passed_over_and_its_headings_asked_about(office):
    second = HOUSE.replace("1;", "2;")
    lines = "Værkets kunder", REGISTER, HOUSE, ";;Prøvevej i alt;;;;130", "Side 1 af 2", "Værkets kunder", REGISTER
    assert list(problems(office, *lines, "Nordbyen", second)) == [8]
    report = take(office, *lines, "Nordbyen", second, headings="skip")
    assert (report.taken, [note.row for note in report.tally.notes]) == (2, [1, 4, 5, 6, 7, 8])


TITLES = "Kundenr;Installationsnr;Navn;Adresse;Postnr;By;Boligareal;Målernr;Enhed;Indflytning;Aflæst 31.12.2026"
XML_ROW = '<Row><Cell><Data ss:Type="String">{}</Data></Cell></Row>'


def markup(kind):
    cells = [
        "101",
        "1",
        "&#197;se Prøve",
        "Prøvevej 1",
        "9370",
        "Hals",
        "130,5",
        "7001",
        "MWh",
        "01.06.2019",
        "118,625",
    ]
    if kind == "html":
        titles = TITLES.replace(";", "<th>")
        return f"<html><style>td {{}}</style><TABLE><tr><th>{titles}<tr><td>{'<td>'.join(cells)}</table>"
    between = '</Data></Cell><Cell><Data ss:Type="String">'
    lines = [XML_ROW.format(between.join(row)) for row in (TITLES.split(";"), cells)]
    return (
        f'<?xml version="1.0"?><Workbook><Worksheet ss:Name="A"><Table>{"".join(lines)}</Table></Worksheet></Workbook>'
    )


@pytest.mark.parametrize("kind", ["excel-97.xls", "libreoffice.ods", "html", "xml"])
def test_other_spreadsheets_open(office, kind):
    take(office, LISTS / kind if "." in kind else written(office, markup(kind), name="liste.xls"))
    assert rows(office, "SELECT name FROM customer") == [("Åse Prøve",)]
    assert rows(office, TENANCIES) == [("101", "2019-06-01", None)]
    assert (areas(office), readings(office)) == (["130,5 m² Bolig"], ["7001 2026-12-31 118.625"])


def test_a_basement_and_a_remark_are_exported_in_their_columns(office, tmp_path):
    take(office, f"{REGISTER};Kælderareal;Bemærkning", f"{HOUSE};60;=hund i haven")
    office.read(export_register, tmp_path / "ud.csv")
    exported = (tmp_path / "ud.csv").read_text("utf-8-sig").splitlines()
    assert exported == [f"{REGISTER};Kælderareal;Bemærkning", f"{HOUSE};60;'=hund i haven"]


def test_the_template_is_read_without_a_question_about_its_columns(office, tmp_path):
    office.read(write_template, tmp_path / "tom.csv")
    header = (tmp_path / "tom.csv").read_text("utf-8-sig").strip()
    line = "101;Test Person;Prøvevej 1;9370;Hals;130;;;7001;MWh;100,5;2000;118,6;2400;16000"
    assert take(office, header, line, start="2026-01-01").warnings == []
    assert readings(office) == ["7001 2025-12-31 100.5 2000", "7001 2026-12-31 118.6 2400"]


def test_a_larger_a_conto_amount_covers_the_rates_since_last_time(make_office, cli):
    office = make_office(today=date(2026, 3, 1))
    take(office, f"{REGISTER};Aconto", f"{HOUSE};4000")
    path = written(office, "Installationsnr;Aconto", "1;12000")
    office.close()
    cli("import", office.path, "register", path, "--today", "2026-08-15")
    assert rows(office, "SELECT due, net + vat FROM instalment") == [("2026-08-15", 1200000)]
