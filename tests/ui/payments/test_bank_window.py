"""The bank's files, the payout file and the agreement with Betalingsservice, as the case handler meets them."""

from datetime import date
from decimal import Decimal as D

from fjvdesk.office.payments import answers, booking, payouts
from tests.support.bank import Paid, camt, entry, fi_advice
from tests.support.payments import MANDATES, PAYMENTS, balance, debits, on, saved

DAY = date(2026, 2, 5)
SLIPS = [Paid(DAY, D("4125.00"), 1, reference="A1"), Paid(DAY, D("3287.50"), 2, reference="A2")]


def show(user, office, *tabs):
    user.open(office)
    for tab in ("Betalinger", *tabs):
        user.tab(tab)


def test_an_advice_a_statement_and_a_notification_book_the_same_money_once(user, office, houses, tmp_path):
    statement = "05-02-2026;FI-indbetalinger;7.412,50;8.412,50\n06-02-2026;Flis;-900,00;7.512,50\n"
    show(user, office, "Bank")
    for content, name in ((fi_advice(SLIPS), "fi.txt"), (statement, "konto.csv")):
        user.will_pick(saved(tmp_path, content, name))
        user.click("Indlæs kontoudtog")
        user.look(f"bank_import_{name[:-4]}")
        user.click("Indlæs")
    user.click("Godkend de sikre (3)")
    assert "2 indbetalinger på i alt 7.412,50 kr. bogføres. 1 linje afsluttes" in user.text()
    user.click("Godkend")

    again = [paid._replace(reference=f"B{paid.document}") for paid in (*SLIPS, Paid(DAY, D(2750), 3))]
    user.will_pick(saved(tmp_path, camt([entry(again)]), "advis.xml"))
    user.click("Indlæs kontoudtog")
    assert sum("Ligner en gentagelse" in row[2] for row in user.rows("Resultat")) == 2
    user.look("bank_import_camt")
    user.click("Indlæs")
    user.look("bank_repeats")
    assert user.flaws() == []

    user.activate("Indbetalinger", "4.125,00")
    user.click("Bogfør")
    assert "Sæt flueben" in user.text()
    user.look("bank_another_payment")
    user.click("Det er en anden indbetaling")
    user.click("Bogfør")
    for action in ("Afslut gentagelserne (1)", "Godkend de sikre (1)"):
        user.click(action)
        user.click("Godkend")
    assert (user.rows("Indbetalinger"), [balance(office, house) for house in houses[:3]]) == (
        [],
        ["-4125.00", "0.00", "0.00"],
    )


def test_a_slip_that_was_typed_waits_until_it_is_booked_anyway(user, office, houses):
    office.run(booking.book_payment, houses[5].customer, D(3640), DAY)
    office.run(answers.read_delivery, PAYMENTS)
    show(user, office, "Betalingsservice", "Venteliste")

    user.click("Vælg kunde")
    user.look("waiting_repeat")
    user.click("Bogfør alligevel")

    assert (user.rows("Venteliste"), balance(office, houses[5])) == ([], "-3640.00")


def test_the_bank_is_set_up_and_a_credit_goes_in_a_file_for_the_netbank(user, office, houses, tmp_path):
    office.run(answers.read_delivery, MANDATES)
    office.run(booking.book_payment, houses[0].customer, D(5000))
    office.run(payouts.set_bank_account, houses[0].customer, "9070", "1234567")
    show(user, office, "Udbetalinger")
    user.menu("Indstillinger")
    user.fill("Reg.- og kontonr.", "9999 1234567")
    user.tab("Netbank")
    user.fill("Bank eller bankcentral", "Nordea")
    user.fill_all({"BIC (SWIFT)": "NDEA", "Afsender-id": "123", "Aftalenummer": "456"})
    user.click("Gem")
    assert "8 eller 11 tegn" in user.text()
    user.look("netbank_settings")
    user.fill("BIC (SWIFT)", "NDEADKKK")
    user.click("Gem")

    user.will_pick(tmp_path / "ud.xml", tmp_path / "igen.csv")
    user.click("Udbetal alle, der er klar")
    user.look("payout_file")
    user.click("Bogfør og gem")
    user.click("Tidligere lister")
    user.fill("Gem som", "Liste")
    user.click("Gem igen")

    assert '<InstdAmt Ccy="DKK">875.00</InstdAmt>' in (tmp_path / "ud.xml").read_text("utf-8")
    assert "9070;0001234567;875,00" in (tmp_path / "igen.csv").read_text("utf-8")


def test_the_agreement_is_asked_for_before_slips_are_counted_on(user, office, houses, tmp_path):
    january = on(office, date(2026, 1, 20))
    show(user, january, "Betalingsservice")
    user.click("Skriv filen")
    user.click("Fortsæt")
    user.look("agreement")
    user.fill("Værkets aftale", "Basis")
    user.click("Fortsæt")
    assert "Ingen af kunderne er tilmeldt" in user.text()
    user.front.accept()

    user.will_pick(MANDATES, tmp_path / "0601.txt")
    for action in ("Indlæs svar", "Indlæs", "Skriv filen", "Skriv filen"):
        user.click(action)
    user.front.accept()
    assert [key[-4:] for key, _, _ in debits(tmp_path / "0601.txt")] == ["1001", "1002", "1003", "1005"]

    user.menu("Indstillinger")
    user.tab("Bogføring")
    user.fill("Opkræv også kunder uden aftale", True)
    user.click("Gem")
    user.look("agreement_settings")
    assert "kun indbetalingskort med aftalen Total" in user.text()
