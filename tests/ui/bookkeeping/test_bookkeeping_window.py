from datetime import date

from PySide6.QtCore import Qt

from fjvdesk.ui.shell.agenda import Agenda
from tests.support.bookkeeping import lines_of, sheet_of, signed
from tests.support.books import invoice_fees
from tests.support.town import add_house, add_reading, add_standard_year, pdf_text
from tests.support.yearend import bill_rates, read_house

BBR = "Indberet forbruget for 2026 til BBR"
PATIENCE = 30_000  # milliseconds: Huskeliste is gathered on another thread


def test_the_journal_goes_to_an_accounting_system_in_an_edited_layout_and_can_be_taken_back(user, office, tmp_path):
    office.run(invoice_fees, office.run(read_house))
    user.open(office)
    user.tab("Betalinger")
    user.tab("Finansbilag")
    user.fill("Form", "e-conomic")
    assert "ubekræftet" in user.text()

    user.click("Ret opstilling")
    user.fill("Momsen står", "I beløbene")
    user.click("Gem")
    assert "Skriv regnskabsprogrammets kode" in user.text()
    user.fill_all({"Kode for salgsmoms": "U25", "Datoformat": "2026-12-31"})
    user.fill("Overskrift", "Bilagsnr", nth=2)
    assert "5;2026-12-31;10001;Varmeafregning;1020;-1234,50;U25" in user.text()
    user.look("layout")
    user.click("Gem")
    user.fill("Første bilagsnr.", "700")
    user.look("journal-profile")
    user.will_pick(tmp_path / "bilag.csv", tmp_path / "spec.csv", tmp_path / "igen.csv")
    user.click("Eksportér")

    first = lines_of(tmp_path / "bilag.csv")[0]
    assert (first["Bilagsnr"], first["Dato"], signed(first), first["Momskode"]) == ("700", "2027-01-15", -375, "U25")
    assert (user.rows("Finansbilag"), user.field("Første bilagsnr.").text()) == ([], "701")

    assert user.rows("Tidligere eksporter") == [["15.01.2027", "Finansbilag 01.01.2027–15.01.2027", "e-conomic", "700"]]
    user.look("exports")
    user.click("Gem specifikation")
    user.click("Gem igen")
    assert lines_of(tmp_path / "spec.csv")[0]["Bilag i regnskabet"] == "700"
    assert (tmp_path / "igen.csv").read_bytes() == (tmp_path / "bilag.csv").read_bytes()
    user.fill("Kun det, der ikke er eksporteret før", False)
    assert "bogført to gange" in user.text()
    user.fill("Kun det, der ikke er eksporteret før", True)
    user.click("Fortryd")
    user.click("Fortryd eksporten")
    assert (len(user.rows("Finansbilag")), user.field("Første bilagsnr.").text()) == (3, "700")
    user.window.resize(910, 480)
    user.settle()
    assert (user.flaws(), user.window.width()) == ([], 910)


def test_the_year_is_closed_before_any_statement_is_issued(user, office, tmp_path):
    office.run(read_house)
    unread = office.run(add_house, "Ida Holm", "Algade 7")
    bill_rates(office, 2026, [1])
    desk = user.open(office)
    user.tab("Afregning")
    user.tab("Årsafslutning")
    assert user.rows("Årets indtægter")[-1] == ["", "I alt", "", "", "13.321,50", "13.321,50"]
    assert [row[1] for row in user.rows("Kan ikke beregnes")] == ["Algade 7"]
    user.look("closing-blocked")

    user.will_pick(tmp_path / "første.csv", tmp_path / "anden.csv", tmp_path)
    user.click("Eksportér periodisering")
    assert "Algade 7" in user.text()
    user.click("Eksportér uden dem")
    assert "Det er eksporteret." in user.text()
    user.click("Gå til årsagen")
    assert "Algade 7" in user.text()

    desk.run(add_standard_year, unread.meter, 2026)
    user.tab("Afregning")
    assert "26.643,00 kr. periodiseres pr. 31.12.2026" in user.text()
    assert "kun ændringen siden sidst, 13.321,50 kr." in user.text()
    user.click("Eksportér periodisering")
    user.click("Gem mappe til revisor")

    assert [lines_of(tmp_path / name)[0]["Debet"] for name in ("første.csv", "anden.csv")] == ["13321,50"] * 2
    assert {row[-1] for row in user.rows("Afstemning")} == {"Stemmer"}
    assert "26.643,00" in pdf_text(tmp_path / "Revisor 2026" / "Afstemning.pdf")
    user.window.resize(910, 480)
    user.settle()
    assert (user.flaws(), user.window.width()) == ([], 910)


def test_huskeliste_leads_to_the_figures_where_a_deadline_is_ticked_off(user, office, qtbot, tmp_path):
    house = office.run(read_house, since=date(2026, 1, 1))
    office.run(add_reading, house.meter, date(2024, 12, 31), "80")
    user.open(office)
    user.click("Huskeliste")
    agenda = user.visible(Agenda)[0]

    def reminded():
        return agenda.list.findItems(BBR, Qt.MatchFlag.MatchExactly)

    def open_again():
        user.click("Huskeliste")
        user.click("Huskeliste")

    qtbot.waitUntil(lambda: bool(reminded()), timeout=PATIENCE)
    agenda.list.setCurrentItem(reminded()[0])
    qtbot.keyClick(agenda.list, Qt.Key.Key_Return)
    user.settle()
    assert user.rows("Nøgletal")[0] == ["Solgt varme", "MWh", "20,000", "18,100"]

    user.click("Produktion og omkostninger")
    user.fill_all({"Varme sendt ud i nettet": "25", "Omkostninger": "14.000"})
    user.look("plant")
    user.click("Gem")
    assert ["Nettab", "%", "–", "27,6"] in user.rows("Nøgletal")
    user.menu("Standardhuse")
    user.fill("Forbrug,\nMWh", "10")
    user.click("Gem")
    assert ["Standardhus på 130 m² og 10 MWh, med moms", "kr.", "–", "11.437,50"] in user.rows("Nøgletal")
    user.click("Vis rapport")
    assert "-678,50" in pdf_text(user.front.view.pdf)
    user.click("Luk")

    user.will_pick(tmp_path / "tal.xlsx", tmp_path / "forbrug.csv")
    user.menu("Gem nøgletal som regneark")
    user.menu("Gem forbrug til BBR-indberetning")
    assert "ikke i BBR's filformat" in user.text()
    user.click("OK")
    assert sheet_of(tmp_path / "tal.xlsx")[0] == ["Afsnit", "Post", "Enhed", "2025", "2026"]
    assert lines_of(tmp_path / "forbrug.csv")[0]["Forbrug"] == "18,100"

    user.click(BBR)
    assert "Gjort 15.01.2027" in user.field(BBR).text()
    open_again()
    qtbot.waitUntil(lambda: not reminded(), timeout=PATIENCE)
    user.click(BBR)
    open_again()
    qtbot.waitUntil(lambda: bool(reminded()), timeout=PATIENCE)
    user.click("Huskeliste")
    user.window.resize(910, 480)
    user.settle()
    assert (user.flaws(), user.window.width()) == ([], 910)
