from datetime import date
from decimal import Decimal

from PySide6.QtCore import Qt

from fjvdesk.office.payments import answers, booking
from fjvdesk.ui.widgets.preview import PdfView
from fjvdesk.ui.widgets.table import Table
from tests.support.payments import (
    MANDATES,
    PAYMENTS,
    automatic,
    balance,
    bill,
    debits,
    delivery,
    on,
    saved,
)
from tests.support.town import pdf_text


def show(user, office, *tabs):
    user.open(office)
    for tab in ("Betalinger", *tabs):
        user.tab(tab)


def test_a_payment_is_typed_by_keys_alone_and_reversed(user, office, houses):
    show(user, office)
    user.press(Qt.Key.Key_B, Qt.KeyboardModifier.ControlModifier)
    user.fill_all({"Kunde": "færch", "Beløb": "1.000,005"})
    user.click("Bogfør")
    assert "højst have to decimaler" in user.text()
    user.fill("Beløb", "1.000")
    assert "Derefter skylder Jørgen Færch 1.750,00 kr." in user.text()
    user.look("payment")
    user.type("\n")

    user.select("Saldoliste", "Jørgen")
    user.select("Posteringer", "Aconto")
    assert "1.000,00 kr. er dækket af »Indbetaling«" in user.text()
    user.look("accounts")
    user.select("Posteringer", "Indbetaling")
    user.menu("Tilbagefør posteringen")
    user.fill("Årsag", "Forkert kunde")
    user.look("reverse")
    user.click("Tilbagefør")
    assert [row[3] for row in user.rows("Posteringer")] == ["2.750,00", "1.750,00", "2.750,00"]


def test_arrears_are_aged_at_the_day_typed(user, office, houses):
    show(user, office)
    user.fill("Pr. dato", "31.03.2026\n")

    assert user.rows("Saldoliste")[0][2:] == ["4.125,00", "", "", "4.125,00", "", ""]


def test_the_propertys_account_is_written_off_refunded_and_printed(user, office, houses):
    office.run(bill, houses[0], "1000", date(2026, 4, 7))
    user.open(office)
    user.select(user.visible(Table)[0].name, "Havnegade 1")
    user.tab("Konto")
    user.menu("Afskriv")
    user.fill_all({"Beløb": "125", "Årsag": "Aftalt"})
    assert "100,00 kr. bogføres som tab, og 25,00 kr." in user.text()
    user.look("write_off")
    user.click("Afskriv")
    user.click("Kontoudtog")
    user.click("Vis brevet")
    assert "Saldo ved periodens slutning 5.000,00" in pdf_text(user.visible(PdfView)[0].pdf)
    user.look("letter")
    user.click("Luk")
    user.click("Indbetaling")
    user.fill("Beløb", "5.200")
    user.click("Bogfør")
    user.look("account")
    user.menu("Udbetal")
    user.click("Bogfør")

    assert user.rows("Posteringer")[-1][1:4] == ["Udbetaling", "75,00", "0,00"]  # the write-off of 125 gave way


def test_collections_are_written_copied_and_withdrawn(user, office, houses, tmp_path):
    first, copy, test = (tmp_path / f"{name}.txt" for name in ("0601", "kopi", "test"))
    show(user, on(office, date(2026, 1, 20)), "Betalingsservice", "Aftaler")
    user.will_pick(MANDATES, test, first, copy)
    user.click("Indlæs aftaler")
    user.click("Indlæs")
    user.look("mandates")
    user.tab("Opkrævning")
    assert "om 3 bankdage" in user.text()
    user.look("collect")
    user.click("Testfil")
    user.click("OK")
    user.click("Skriv filen")
    assert "4 opkrævninger på i alt 12.143,25 kr." in user.text()
    user.look("collect_confirm")
    user.click("Skriv filen")
    user.click("OK")
    user.look("collected")

    user.tab("Leverancer")
    user.look("deliveries")
    user.click("Gem filen igen")
    user.click("Gem kopien")
    user.click("Annullér leverancen")
    user.click("Ja, annullér")

    assert debits(first) == debits(copy) == debits(test)
    assert {row[-1] for row in user.rows("Poster i leverancen")} == {"Annulleret"}


def test_a_mandate_is_noted_and_ended_by_hand(user, office, houses):
    show(user, office, "Betalingsservice", "Aftaler")
    user.click("Ny aftale")
    user.fill("Kunde", "1002")
    user.click("Gem")
    user.select("Aftaler", "Åse")
    user.click("Afslut aftalen")
    user.fill("Sidste dag", "31.03.2026")
    user.click("Gem")

    assert user.rows("Aftaler") == [["1002", "Åse Bækgård", "", "12.02.2026", "31.03.2026"]]


def test_an_answer_is_shown_before_it_is_booked_and_books_once(user, office, houses):
    show(user, office)
    user.will_pick(PAYMENTS, PAYMENTS)
    user.menu("Indlæs fra Betalingsservice")
    assert ("Modtaget netto: 11.052,50 kr." in user.text(), balance(office, houses[0])) == (True, "4125.00")
    user.look("answer")
    user.click("Bogfør")
    user.menu("Indlæs fra Betalingsservice")

    assert ("intet nyt" in user.text(), balance(office, houses[0])) == (True, "0.00")


def test_waiting_records_are_given_a_customer_booked_by_hand_or_set_aside(user, office, houses, tmp_path):
    records = [automatic("0236", "4711", 412500), automatic("0277", "1002", 28750), automatic("0278", "9", 100)]
    show(user, office)
    user.will_pick(saved(tmp_path, delivery(records)))
    user.menu("Indlæs fra Betalingsservice")
    user.click("Bogfør")
    user.look("waiting")
    user.click("Vælg kunde")
    user.fill("Kunde", "Søren K")
    user.click("Bogfør")
    user.click("Vælg kunde")
    user.look("waiting_code")
    user.click("Bogfør")
    user.click("Læg til side")
    user.click("Læg til side")

    assert (user.rows("Venteliste"), balance(office, houses[0]), balance(office, houses[1])) == ([], "0.00", "3000.00")


def test_the_banks_statement_is_imported_and_its_suggestions_confirmed(user, office, houses, tmp_path):
    lines = ["FIK 000000000000018;4.125,00", "Åse Bækgård, varme;3.287,50", "Fra mor;750,00", "Renter;12,50"]
    show(user, office, "Bank")
    user.will_pick(
        saved(tmp_path, "Dato;Tekst;Beløb\n" + "".join(f"06.02.2026;{each}\n" for each in lines), "bank.csv")
    )
    user.click("Indlæs kontoudtog")
    user.look("bank_import")
    user.click("Indlæs")
    user.look("bank")
    user.click("Godkend de sikre (1)")
    user.click("Godkend")
    user.click("Godkend de valgte")
    user.click("Godkend")
    user.activate("Indbetalinger", "Fra mor")
    user.fill("Kunde", "1003")
    user.click("Bogfør")
    user.click("Læg til side")
    assert [balance(office, each) for each in houses[:3]] == ["0.00", "0.00", "2000.00"]

    user.click("Vis de behandlede")
    user.select("Indbetalinger", "Renter")
    user.click("Sæt på listen igen")
    assert len(user.rows("Indbetalinger")) == 3


def test_a_credit_gets_its_bank_account_and_goes_on_the_list(user, office, houses, tmp_path):
    office.run(answers.read_delivery, MANDATES)
    for house in (houses[0], houses[5]):
        office.run(booking.book_payment, house.customer, Decimal(5000))
    show(user, office, "Udbetalinger")
    user.activate("Tilgodehavender", "Mangler bankkonto")
    user.fill_all({"Reg.nr.": "9070", "Kontonr.": "1234567"})
    user.click("Gem")
    user.look("payouts")
    user.will_pick(tmp_path / "liste.csv", tmp_path / "igen.csv")
    user.click("Udbetal alle, der er klar")
    user.click("Bogfør og gem listen")
    user.click("Tidligere lister")
    user.click("Gem igen")

    assert "9070;0001234567;875,00" in (tmp_path / "liste.csv").read_text("utf-8")
    assert (tmp_path / "igen.csv").read_bytes() == (tmp_path / "liste.csv").read_bytes()
    assert [row[0] for row in user.rows("Tilgodehavender")] == ["1006"]


def test_the_journal_is_exported_once_under_the_numbers_set(user, office, houses, tmp_path):
    office.run(answers.read_delivery, PAYMENTS)
    show(user, office, "Finansbilag")
    user.menu("Indstillinger")
    user.tab("Bogføring")
    user.fill("Debitorer", "0560")
    user.look("settings")
    user.click("Gem")
    assert ["0560", "Debitorer", "9.831,00", ""] in user.rows("Finansbilag")  # 20.883,50 - 11.052,50
    user.look("journal")
    user.will_pick(tmp_path / "finans.csv")
    user.fill("Form", "En linje pr. konto")
    user.click("Eksportér")

    assert ";0560;Debitorer;" in (tmp_path / "finans.csv").read_text("utf-8")
    assert user.rows("Finansbilag") == []


def test_enter_in_the_search_field_opens_the_first_account_found(user, office, houses):
    show(user, office)

    user.fill("Find kunde", "færch")
    user.type("\n")

    assert "Jørgen Færch skylder 2.750,00 kr." in user.text()


def test_no_pane_clips_a_button_or_uses_an_alt_key_twice_on_a_small_screen(user, office, houses):
    user.window.resize(910, 480)
    show(user, office)
    panes = "Konti Betalingsservice Leverancer Beskeder Venteliste Aftaler Bank Restancer Ordninger Lukninger Depositum"

    for tab in (*panes.split(), "Udbetalinger", "Finansbilag", "Takster", "Tilbud"):
        user.tab(tab)
        assert (tab, list(user.flaws()), user.window.width()) == (tab, [], 910)
