"""However a file was saved, it gives the clean file's readings or a question."""

from datetime import date, datetime

import pytest
from xlsxwriter import Workbook

from fjvdesk.core.problems import Refused
from fjvdesk.exchange import text_file
from fjvdesk.exchange.questions import Unclear
from fjvdesk.office.importing.flow import ImportRequest, import_table
from tests.support.importing import AASE, READINGS, REGISTER, SOEREN, problems, readings, rows, take, written

FIRST, SECOND = "07123451;31.12.2025;22947;kWh;563,24", "07123452;31.01.2026;18,123;MWh;1003,5"
CLEAN = ["07123451 2025-12-31 22947 563.24", "07123452 2026-01-31 18.123 1003.5"]

FORMS = {
    "tabs": [line.replace(";", "\t") for line in (READINGS, FIRST, SECOND)],
    "commas and points": [line.replace(",", ".").replace(";", ",") for line in (READINGS, FIRST, SECOND)],
    "quoted": [",".join(f'"{cell}"' for cell in line.split(";")) for line in (READINGS, FIRST, SECOND)],
    "sep line": ["sep=;", READINGS, FIRST, SECOND],
    "title, gaps and total": ["Aflæsninger, januar", "", READINGS, FIRST, ";;;;", SECOND, "I alt;;22965;;1566,74"],
    "sum without a name, footer": [READINGS, FIRST, SECOND, ";;22965;;1566,74", "Udskrevet af kontoret"],
    "header on each page": [READINGS, FIRST, READINGS, SECOND],
    "order and case": ["VOLUME;unit;energy;Meter No.;DATE", *(
        ";".join(line.split(";")[at] for at in (4, 3, 2, 0, 1)) for line in (FIRST, SECOND))],
    "thousands": [READINGS, FIRST.replace("22947", "22.947"), SECOND.replace("1003", "1.003")],
    "english thousands": [READINGS, "07123451;31.12.2025;22,947;kWh;563.24", "07123452;31.01.2026;18.123;MWh;1,003.5"],
    "iso and excel dates": [READINGS, FIRST.replace("31.12.2025", "2025-12-31"), SECOND.replace("31.01.2026", "46053")],
    "american dates": [READINGS, FIRST.replace("31.12.2025", "12/31/2025"), SECOND.replace("31.01.2026", "1/31/26")],
    "month names": [READINGS, FIRST.replace("12.", " december "), SECOND.replace(".01.", "-jan-")],
    "exponents": [READINGS, FIRST.replace("22947", "2,2947E+04"), SECOND.replace("1003,5", "1,0035e3")],
    "wmbusmeters through excel": ["Hus;07123451;22.947;563,24;OK;2025-12-31 23:00.00",
                                  "Hus;07123452;18.123;1.003,5;OK;2026-01-31 23:00.00"],
    "dropped zeros": [READINGS, FIRST[1:], SECOND[1:]],
    "excel's text idiom": [READINGS, FIRST.replace("07123451", '="07123451"'), f"'{SECOND}"],
    "unit in the header": ["Målernr;Dato;Energi (kWh);Volumen [l]", "07123451;31.12.2025;22947;563240",
                           "07123452;31.01.2026;18123;1003500"],
    "units in a row": ["Målernr;Dato;Energi;Volumen", ";;MWh;m³", "07123451;31.12.2025;22,947;563,24",
                       SECOND.replace(";MWh", "")],
    "unit after the figure": ["Målernr;Dato;Energi;Volumen", "07123451;31.12.2025;82,6092 GJ;563,24 m3",
                              SECOND.replace(";MWh", "")],
    "time in its own column": ["Målernr;Dato;Kl.;Energi;Volumen", "07123451;01.01.2026;00:10;22947;563,24",
                               "07123452;31.01.2026;23:00;18,123;1003,5"],
}  # fmt: skip


@pytest.mark.parametrize("form", FORMS)
def test_a_saved_form_gives_the_clean_files_readings(town, form):
    take(town, *FORMS[form])
    assert readings(town) == CLEAN


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850", "cp865", "mac_roman"])
def test_danish_letters_survive_every_usual_encoding(office, encoding):
    take(office, written(office, REGISTER, SOEREN, AASE, encoding=encoding))
    assert rows(office, "SELECT name FROM customer") == [("Søren Kjærgaard",), ("Åse Bækgård",)]


def test_an_unusual_code_page_is_asked_about(office):
    path = written(office, REGISTER.replace("å", "aa"), SOEREN.replace("Søren Kjærgaard", "Łucja"), encoding="cp1250")
    with pytest.raises(Unclear, match="tegnsæt"):
        take(office, path)
    take(office, path, encoding="cp1250")
    assert rows(office, "SELECT name FROM customer") == [("Łucja",)]


@pytest.mark.parametrize(
    ("lines", "answer", "reading"),
    [
        ([READINGS, "07123452;31.01.2026;18.123;MWh;563,24"], {"decimal": "point"}, "2026-01-31 18.123 563.24"),
        ([READINGS, "07123451;31.01.2026;22,947;kWh;563,24"], {"decimal": "point"}, "2026-01-31 22947 563.24"),
        ([READINGS, "07123451;31.01.2026;22947.0;kWh;959,160"], {"decimal": "comma"}, "2026-01-31 22947 959.16"),
        ([READINGS, "07123451;01/02/2026;5;kWh;"], {"dates": "day-first"}, "2026-02-01 5"),
        ([READINGS, "07123451;31.01.2026 00:00;5;kWh;"], {"midnight": "end"}, "2026-01-31 5"),
        (["Alle tal i MWh", "Målernr;Dato;Energi", "07123451;31.01.2026;5"], {"unit": "MWh"}, "2026-01-31 5000"),
    ],
)
def test_what_can_be_read_two_ways_is_asked(town, lines, answer, reading):
    with pytest.raises(Unclear) as unclear:
        take(town, *lines)
    assert [unclear.value.question.key] == list(answer)
    take(town, *lines, **answer)
    assert readings(town)[0][9:] == reading


def test_chosen_columns_and_answers_are_remembered_for_that_shape_of_file(town):
    path = written(town, "Boks;Hvornår;Tæller 1", "07123452;31.01.2026;18.123")
    town.run(import_table, ImportRequest(path, "readings", {"meter": 0, "day": 1, "energy": 2}, {"decimal": "point"}))
    report = take(town, "Boks;Hvornår;Tæller 1", "07123452;28.02.2026;19.001")
    assert readings(town)[1] == "07123452 2026-02-28 19.001"
    assert "Svaret fra sidst" in report.warnings[0].text


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (["Målernr;Dato;Forbrug", "07123451;31.12.2025;5"], "»Energi« mangler"),
        (["Målernr;Dato;Energi (Gcal)", "07123451;31.12.2025;5"], "»Energi« mangler"),
        (["Målernr;Dato;Energi kWh;Energi MWh", "07123451;31.12.2025;5000;5"], "kan alle være Energi"),
        ([READINGS, '07123451;"31.12.2025;5', SECOND], "række 2: Et anførselstegn"),
        ([READINGS.encode().decode("cp1252"), FIRST], "forkert tegnsæt"),
        ([READINGS], "kun overskrifter"),
    ],
)
def test_a_file_that_cannot_be_trusted_is_refused_with_its_cause(town, lines, cause):
    with pytest.raises(Refused, match=cause):
        take(town, *lines, kind="readings")


def test_a_decimal_comma_in_a_comma_file_does_not_shift_the_columns(town):
    assert "4 felter" in problems(town, "Målernr,Dato,Energi", "07123452,31.01.2026,18,123")[2]


def test_a_file_cut_off_in_its_last_row_is_noticed(town):
    path = town.path.with_name("klip.csv")
    path.write_text(f"{READINGS}\n{FIRST}\n07123452;31.01.2026;18,1", encoding="utf-8")
    assert "slutter midt i rækken" in problems(town, path)[3]


def test_too_many_rows_are_refused_before_any_is_read(town, monkeypatch):
    monkeypatch.setattr(text_file, "MAX_ROWS", 2)
    with pytest.raises(Refused, match="mere end 2 rækker"):
        take(town, READINGS, FIRST, "vrøvl")


def workbook(office, sheets, form="dd.mm.yyyy"):
    path = office.path.with_name("ark.xlsx")
    with Workbook(path, {"default_date_format": form}) as book:
        for name, held in sheets.items():
            sheet = book.add_worksheet(name)
            for at, cells in enumerate(held):
                sheet.write_row(at + 2, 1, cells)
    return path


def test_a_workbooks_numbers_and_dates_are_taken_as_they_are(town):
    held = [
        READINGS.split(";"),
        [7123451, date(2025, 12, 31), 22947, "kWh", "563,24"],
        [7123452, date(2026, 1, 31), 18.123, "MWh", 1003.5],
    ]
    take(town, workbook(town, {"Noter": [["Husk frimærker"]], "Data": held}))
    assert readings(town) == CLEAN


def test_a_workbooks_midnight_ends_the_day_before(town):
    held = [["Målernr", "Dato", "Energi"], ["07123451", datetime(2026, 2, 1), 100]]
    take(town, workbook(town, {"Data": held}, "dd.mm.yyyy hh:mm"))
    assert readings(town) == ["07123451 2026-01-31 100"]


def test_two_sheets_of_readings_are_asked_about(town):
    path = workbook(
        town, {name: [READINGS.split(";"), line.split(";")] for name, line in (("A", FIRST), ("B", SECOND))}
    )
    with pytest.raises(Unclear, match="flere ark"):
        take(town, path)
    take(town, path, sheet="B")
    assert readings(town) == CLEAN[1:]


def test_a_workbooks_error_cell_is_not_an_empty_one(town):
    path = town.path.with_name("fejl.xlsx")
    with Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, READINGS.split(";"))
        sheet.write_row(1, 0, FIRST.split(";")[:4])
        sheet.write_formula(1, 4, "=1/0", None, "#DIV/0!")
    assert problems(town, path)[2].startswith("Volumen: »#FEJL«")
