"""A new user's first year, from the welcome page on and through the window alone.

Hals's prices for 2026 are 750 kr. a year, 25 kr. a m² and 515 kr. a MWh. In 2027 the heat rises 10 % to 566,50 kr.
FJVDESK_PICTURES names a folder for a picture of each step; FJVDESK_WINDOW and FJVDESK_THEME set its size and theme.
"""

from itertools import count

import pytest

from tests.support.town import SAMPLES, pdf_pages

# 440 m³ at 68 and 33 °C, which is in the neutral zone, on top of each meter's last reading of 2026.
READINGS_2027 = """Målernr;Dato;Energi;Enhed;Volumen;E8;E9
07123451;31.12.2027;58463;kWh;1443,53;99636;48573
N-52;31.12.2027;4000;kWh;100;6800;3300
07123453;31.12.2027;37075;kWh;750,40;54018;22217
07123454;31.12.2027;121,910;MWh;2497,95;190926;86179
"""


@pytest.fixture
def see(user):
    """Takes the step's picture, and finds nothing clipped and no Alt key used twice."""
    numbers = count(1)

    def look(name):
        user.look(f"{next(numbers):02}-{name}")
        assert user.flaws() == [], name

    return look


def on(user, day):
    user.menu("Arbejdsdato")
    user.fill("Arbejdsdato", day)
    user.click("Gem")


def visit(user, search):
    user.fill("Søg", search)
    user.type("\n")


def letter(user):
    return user.letters_text()


def set_up_with_the_samples(user, see, folder):
    user.window.show_welcome()
    user.settle()
    see("welcome")
    user.click("Opret et nyt værk")
    user.fill_all({"Værkets navn": "Eksempel Fjernvarme", "Adresse": "Værkvej 1", "Postnr.": "9370", "By": "Hals"})
    user.fill_all({"CVR-nr.": "12345674", "FI-kreditornr.": "81234567", "Takstblad": "Hals"})
    see("new-utility")
    user.will_pick(folder / "værk.fjv", SAMPLES / "register.csv", SAMPLES / "readings.csv")
    user.click("Opret")
    on(user, "15.01.2027")
    see("empty")
    user.click("Indlæs kunder")
    see("register-file")
    user.click("Indlæs")
    user.menu("Indlæs fil")
    see("readings-file")
    user.click("Indlæs")
    user.click("Se kunderne")
    assert len(user.rows("Ejendomme")) == 8


def settle_2026(user, see):
    user.menu("Årsafregning")
    see("unread")
    assert [row[:2] for row in user.rows("Opgørelser")] == [["Blokeret", "Åvej 10"]]
    user.tab("4")
    see("ready")
    user.click("Udsted 7 opgørelser")
    see("assumed")
    user.click("Brug dem foreløbig")
    see("issue")
    user.click("Udsted")


def test_the_samples_settle_to_their_known_figures(user, see, tmp_path):
    set_up_with_the_samples(user, see, tmp_path)

    settle_2026(user, see)
    user.will_pick(tmp_path / "opgørelser.pdf")
    user.click("Gem printfil")

    assert {row[1]: (row[-2], row[-1]) for row in user.rows("Opgørelser")} == {
        "Havnegade 12": ("16.650,93", "150,93"),
        "Havnegade 2": ("11.134,61", "-2.015,39"),
        "Østerågade 7B": ("14.206,41", "3.206,41"),
        "Møllevænget 31": ("27.530,63", "7.129,63"),
        "Torvet 4, 1. th": ("7.052,35", "-870,65"),
        "Industrivej 3": ("74.709,30", "16.709,30"),
        "Torvet 6": ("25.202,39", "1.202,39"),
    }
    (front, *_) = (page for page in pdf_pages(tmp_path / "opgørelser.pdf") if "Hansen & Søn <A/S>" in page)
    assert "74.709,30" in front


def enter_next_years_prices(user, see):
    user.tab("Takster")
    see("tariffs")
    user.click("Næste års takstblad")
    user.fill("Forbrugsbidrag", "10")
    see("new-prices")
    assert ["515,00", "566,50"] in [row[2:4] for row in user.rows("Før og efter")]
    user.click("Gem som kladde")
    see("draft")
    user.click("Sæt i kraft")
    see("in-force")
    user.click("Sæt i kraft")


def bill_the_first_rate(user, see):
    on(user, "22.01.2027")
    user.menu("Opkræv aconto")
    see("rates")
    user.click("Gennemse og udsted")
    see("bills")
    amounts = {row[0]: row[2] for row in user.rows("Regninger")}
    assert amounts["Havnegade 12"] == "4.445,00"  # (750 + 142 × 25 + 17,516 × 566,50) × 1,25 / 4, in whole kroner
    assert amounts["Møllevænget 31"] == "7.312,00"  # (750 + 204 × 25 + 30,975 × 566,50) × 1,25 / 4
    user.click("Udsted alle")
    user.click("Udsted")
    see("send")
    user.click("Luk")


def win_an_offer(user, see):
    user.menu("Nyt tilbud")
    user.type("Strandvejen 5\t\t\tKaren Holm\t140\t32")
    see("offer")
    assert "30.250,00 kr. inkl. moms" in user.text()  # (20.000 + 7 m × 600) × 1,25
    user.type("\n")
    user.click("Godkend")
    see("offer-letter")
    user.click("Udsted")
    user.click("Luk")
    user.click("Accepteret")
    see("accepted")
    user.click("Registrér")
    user.click("Fakturér forudbetaling")
    user.click("Udsted faktura")
    user.click("Luk")
    user.click("Indbetaling")
    user.click("Bogfør")
    see("won")


def take_payments(user, see, folder):
    user.menu("Indbetaling")
    user.fill_all({"Kunde": "Kjærgaard", "Beløb": "4.000"})
    see("payment")
    user.click("Bogfør")
    (folder / "bank.csv").write_text("Dato;Tekst;Beløb\n05.02.2027;Lærke Østergård, varme;7.129,63\n", "utf-8")
    user.tab("Betalinger")
    user.tab("Bank")
    user.will_pick(folder / "bank.csv")
    user.click("Indlæs kontoudtog")
    see("bank-file")
    user.click("Indlæs")
    see("bank")
    user.click("Godkend de valgte")
    user.click("Godkend")
    user.tab("Konti")
    user.select("Saldoliste", "Kjærgaard")
    see("accounts")
    owed = {row[1]: row[2] for row in user.rows("Saldoliste")}
    assert owed["Søren Kjærgaard"] == "595,93"  # 150,93 from 2026 + 4.445 - 4.000
    assert (owed["Lærke Østergård"], owed["Karen Holm"]) == ("7.312,00", "0,00")


def remind_a_bad_payer(user, see):
    user.menu("Rykkerkørsel")
    see("arrears")
    user.click("Skriv udlånsrenten")
    user.fill("Pr. 1. januar 2027", "3,00")
    see("lending-rate")
    user.click("Gem")
    see("reminders")
    user.click("Gennemse breve")
    user.click("Udsted")
    see("remind")
    user.click("Udsted")
    assert "stadig ligger i Udbakke" in user.text()  # the rate was never printed
    user.click("Udsted alligevel")
    assert "Betal 695,93 kr." in letter(user)  # with the fee of 100 kr.
    user.click("Luk")


def handle_a_move(user, see):
    visit(user, "Østerågade")
    see("property")
    user.click("Flytning")
    user.fill_all(
        {
            "Sidste dag": "14.03.2027",
            "Energi": "25075",
            "Volumen": "450,40",
            "Fremløbstæller E8": "33618",
            "Returtæller E9": "12317",
        }
    )
    user.fill_all({"Ny adresse": "Nyvej 1", "Postnr.": "9000", "By": "Aalborg", "Navn": "Mette Ny"})
    see("move")
    user.click("Registrér flytning")
    see("moved")
    user.click("Se og udsted flytteopgørelse")
    user.click("Udsted")
    see("final-statement")
    assert "5.298,75" in letter(user)  # ((750 + 118 × 25) × 73/365 + 6 MWh × 566,50 + 100 in fee) × 1,25
    user.click("Luk")
    user.click("Luk")


def change_a_meter(user, see):
    visit(user, "07123452")
    user.click("Målerskift")
    user.fill_all({"Energi": "172,83", "Volumen": "1258,57", "Fremløbstæller E8": "95077", "Returtæller E9": "53896"})
    user.fill_all({"Målernr.": "N-52", "Enhed": "kWh"})
    see("meter-change")
    user.click("Skift måler")
    user.tab("Aflæsninger")
    see("readings")


def settle_and_print_2027(user, see, folder):
    (folder / "2027.csv").write_text(READINGS_2027, "utf-8")
    user.menu("Årsafregning")
    user.fill("Varmeår", "2027")
    user.tab("1")
    user.will_pick(folder / "2027.csv")
    user.click("Indlæs fil")
    user.click("Indlæs")
    user.click("Videre")
    see("checks")
    user.click("Videre")
    user.select("Opgørelser", "Havnegade 12")
    see("statement")
    user.click("Videre")
    user.click("Udsted 4 opgørelser")
    user.click("Udsted")
    see("issued")
    assert len(user.rows("Opgørelser")) == 4  # not the move's, which was sent in March
    assert {row[1]: row[-2] for row in user.rows("Opgørelser")} == {
        "Havnegade 12": "18.121,25",  # (750 + 142 × 25 + 18 × 566,50) × 1,25
        "Havnegade 2": "10.310,63",  # 18 GJ on the old meter and 4 MWh on the new: (750 + 96 × 25 + 9 × 566,50) × 1,25
        "Østerågade 7B": "12.197,50",  # the newcomer: ((750 + 118 × 25) × 292/365 + 12 × 566,50) × 1,25
        "Møllevænget 31": "20.058,75",  # (750 + 204 × 25 + 18 × 566,50) × 1,25
    }
    user.click("Udskriv")
    see("print")
    user.print_to(folder / "printer.pdf")
    assert len(pdf_pages(folder / "printer.pdf")) == len(pdf_pages(user.front.view.pdf))
    user.click("Luk")


def correct_a_statement(user, see):
    visit(user, "Havnegade 12")
    user.tab("Aflæsninger")
    user.activate("Aflæsninger", "31.12.2027")
    user.fill("Energi", "57463")
    see("mend-reading")
    user.click("Gem")
    see("no-longer-fits")
    user.click("Se forskellen")
    see("difference")
    assert ["Varmeforbrug", "10.197,00", "9.630,50", "-566,50"] in user.rows("Før og nu")
    user.click("Ret denne")
    user.fill("Årsag", "Fejlaflæst")
    see("reason")
    user.click("Kreditér og udsted")
    assert "17.413,13" in letter(user)  # (750 + 142 × 25 + 17 × 566,50) × 1,25
    user.click("Luk")


def restore_a_backup(user, see):
    user.menu("Sikkerhedskopier")
    see("backups")
    user.click("Gem, og tag en kopi nu")
    user.click("OK")
    before = user.rows("Ejendomme")
    user.menu("Indbetaling")
    user.fill_all({"Kunde": "Kjærgaard", "Beløb": "99.999"})
    user.click("Bogfør")
    assert user.rows("Ejendomme") != before
    user.menu("Gendan en sikkerhedskopi")
    see("restore")
    user.click("Gendan")
    see("restored")
    user.click("OK")
    assert "Arbejdsdato 17.01.2028" in user.text()
    visit(user, "Havnegade 12")
    assert user.rows("Ejendomme") == before
    user.click("Huskeliste")
    user.qtbot.waitUntil(lambda: "Dobbeltklik" in user.text(), timeout=60_000)
    user.look("to-do")  # on a small screen it leaves the property's tabs to scroll


@pytest.mark.parametrize("user", ["mouse", pytest.param("keyboard", marks=pytest.mark.long)], indirect=True)
def test_a_year_in_the_office(user, see, tmp_path):
    set_up_with_the_samples(user, see, tmp_path)
    enter_next_years_prices(user, see)
    settle_2026(user, see)
    bill_the_first_rate(user, see)
    win_an_offer(user, see)
    on(user, "08.02.2027")
    take_payments(user, see, tmp_path)
    on(user, "16.02.2027")
    remind_a_bad_payer(user, see)
    on(user, "15.03.2027")
    handle_a_move(user, see)
    change_a_meter(user, see)
    on(user, "17.01.2028")
    settle_and_print_2027(user, see, tmp_path)
    correct_a_statement(user, see)
    restore_a_backup(user, see)
