"""An office's own list, through the window."""

import zipfile

from xlsxwriter import Workbook

from fjvdesk.office.safety import personal_export
from fjvdesk.office.safety.anonymising import anonymise
from tests.support.importing import REGISTER, SOEREN, readings, rows, take, written
from tests.support.town import SAMPLES


def pick(user, path):
    user.will_pick(path)
    user.menu("Indlæs fil")


def wait_for(user, text):
    user.qtbot.waitUntil(lambda: text in user.text())


def test_an_old_list_needs_no_answer_and_its_bad_reading_is_mended_in_place(office, user):
    user.open(office)
    pick(user, SAMPLES / "old-system-list.xlsx")
    user.look("old-list")
    assert user.flaws() == []
    assert user.field("Kolonnen Kælder m2").currentText() == "Kælderareal"
    assert [cells[:2] for cells in user.rows("Resultat")[:2]] == [["Mangler", "16"], ["Mangler", "22"]]
    assert user.field("Afregnes fra").text() == "01.07.2025"
    user.select("Resultat", "Installation 1018")
    user.click("Ret rækken")
    user.look("mend-row")
    user.fill("Aflæsn. 30/6-26 kWh", "207925")
    user.click("Brug rettelsen")
    user.click("Indlæs")
    assert "71000117 2026-06-30 207925 1884.62" in readings(office)
    assert "Næste trin: 1 aflæsning mangler" in user.text()

    user.select("Ejendomme", "Skolevænget 18")
    user.look("after-import")
    assert "Bemærkning: tastefejl?" in user.text()
    user.click("Ret bemærkning")
    user.fill("Bemærkning", "Hund i haven")
    user.click("Gem")
    assert "Bemærkning: Hund i haven" in user.text()


def test_columns_and_questions_come_together_and_a_column_added_in_excel_is_found(office, user):
    user.open(office)
    pick(user, written(office, "Kundenr;Hvem;Adresse;Målernr;Loft m2", "101;Bo;Vej 1;7001;20"))
    user.look("one-round")
    assert all(text in user.text() for text in ("»Navn« og »Boligareal« mangler", "tæller i", "ligner et areal"))
    user.fill_all({"Kolonnen Hvem": "Navn", "Målernes enhed": "MWh", "Ukendt kolonne": "Det skal ikke med"})
    wait_for(user, "Kolonnen »Boligareal« mangler")

    written(office, "Kundenr;Boligareal;Hvem;Adresse;Målernr;Loft m2", "101;130;Bo;Vej 1;7001;20")
    user.click("Læs filen igen")
    user.click("Indlæs")

    assert rows(office, "SELECT name, postcode, unit FROM customer, meter") == [("Bo", "", "MWh")]
    assert rows(office, "SELECT town, first_day FROM property, installation") == [("Hals", "2026-01-01")]


def test_a_moving_in_date_is_typed_for_one_row_of_a_list_without_that_column(office, user):
    lines = ("101;1;Bo;Vej 1;90;7001;MWh", "102;1;Ida;Vej 1;90;7001;MWh", "103;2;Per;Vej 2;80;7002;MWh")
    user.open(office)
    pick(user, written(office, "Kundenr;Installationsnr;Navn;Adresse;Boligareal;Målernr;Enhed", *lines))
    user.select("Resultat", "skriv Indflytning eller Fraflytning")
    user.click("Ret rækken")
    user.fill("Indflytning", "01.03.2026")
    user.look("mend-lacking")
    user.click("Brug rettelsen")
    user.click("Indlæs")

    query = "SELECT name, first_day, last_day FROM tenancy JOIN customer ON customer.id = customer_id ORDER BY name"
    assert rows(office, query) == [
        ("Bo", "2026-01-01", "2026-02-28"),
        ("Ida", "2026-03-01", None),
        ("Per", "2026-01-01", None),
    ]


def test_a_typed_date_is_shown_again_and_saved_with_a_row_that_is_still_wrong(office, user, tmp_path):
    user.open(office)
    pick(user, written(office, REGISTER, SOEREN))
    user.select("Resultat", "Installation 0001")
    user.click("Ret rækken")
    user.fill("Fraflytning", "01.03.2018")
    user.click("Brug rettelsen")
    user.select("Resultat", "Fraflytning ligger før Indflytning")
    user.will_pick(tmp_path / "fejl.csv")
    user.click("Gem rækkerne med fejl")
    header, line = (tmp_path / "fejl.csv").read_text("utf-8-sig").splitlines()
    assert header == f"{REGISTER};Fraflytning;Fejl"
    assert line.startswith(f"{SOEREN};2018-03-01;")
    user.click("Ret rækken")
    assert user.field("Fraflytning").text() == "01.03.2018"


def test_the_question_about_an_agreed_rate_says_where_the_amount_is_set(office, user):
    user.open(office)
    pick(user, written(office, f"{REGISTER};Rate 26/27", f"{SOEREN};1550"))
    user.look("agreed-rate")
    assert "Tilpas rater › Til et fast beløb pr. rate" in user.text()
    assert "læses som Aconto opkrævet" in user.text()
    assert user.flaws() == []


def test_a_workbooks_customers_come_first_and_then_its_readings(office, user):
    path = office.path.with_name("ark.xlsx")
    with Workbook(path) as book:
        for name, lines in (
            ("Kunder", ["Kundenr;Navn;Adresse;Areal;Målernr", "101;Bo;Vej 1;90;7001"]),
            ("Tal", ["Kundenr;Målernr;Dato;Energi", "101;7001;31.12.2026;118"]),
        ):
            sheet = book.add_worksheet(name)
            for at, line in enumerate(lines):
                sheet.write_row(at, 0, line.split(";"))
    user.open(office)
    pick(user, path)
    user.fill_all({"Målernes enhed": "MWh", "Afregnes fra": "01.02.2026"})
    user.qtbot.waitUntil(lambda: "Bo fra 01.02.2026" in str(user.rows("Resultat")))
    user.click("Indlæs")
    user.will_pick(path)
    user.click("Tag næste trin")
    user.fill("Ark", "Tal")
    wait_for(user, "1 ny,")
    user.click("Indlæs")
    assert readings(office) == ["7001 2026-12-31 118"]


def test_the_template_is_saved_from_the_menu(office, user, tmp_path):
    user.open(office)
    user.will_pick(tmp_path / "liste.csv")
    user.menu("Gem skabelon til kundeliste")
    assert "Skabelonen er gemt" in user.text()
    assert (tmp_path / "liste.csv").read_text("utf-8-sig").startswith("Kundenr;Navn;Adresse")


def test_a_remark_is_in_its_customers_export_and_goes_when_they_are_anonymised(office, tmp_path):
    newcomer = SOEREN.replace("1001", "1002").replace("2019", "2020")
    take(office, f"{REGISTER};Bemærkning", f"{SOEREN};Døv", f"{newcomer};Hund")
    take(office, f"{REGISTER};Bemærkning", f"{SOEREN};Hører dårligt", f"{newcomer};")
    office.read(personal_export.export, 1, tmp_path / "kunde.zip")
    with zipfile.ZipFile(tmp_path / "kunde.zip") as archive:
        assert archive.read("Bemærkninger.csv").decode("utf-8-sig").split() == ["Bemærkning", "Hører", "dårligt"]

    office.run(anonymise, [1])

    assert rows(office, "SELECT text FROM remark") == [("Hund",)]
    assert "Døv" not in str([rows(office, f"SELECT * FROM {table}") for table in ("import_step", "change")])
    assert rows(office, "SELECT * FROM import_step WHERE table_name = 'remark' AND after != ''") == []
