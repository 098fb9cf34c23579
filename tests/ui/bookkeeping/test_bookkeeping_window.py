from tests.support.bookkeeping import lines_of, signed
from tests.support.books import invoice_fees
from tests.support.town import add_house, add_standard_year, pdf_text
from tests.support.yearend import bill_rates, read_house

BBR = "Indberet forbruget for 2026 til BBR"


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

    user.click("Tidligere eksporter")
    user.look("exports")
    user.click("Gem specifikation")
    user.click("Gem filen igen")
    assert lines_of(tmp_path / "spec.csv")[0]["Bilag i regnskabet"] == "700"
    assert (tmp_path / "igen.csv").read_bytes() == (tmp_path / "bilag.csv").read_bytes()
    user.click("Fortryd eksporten")
    user.click("Fortryd eksporten")
    user.click("Luk")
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
