from datetime import date
from decimal import Decimal as D

import pytest

from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.office.aconto import one_off
from fjvdesk.office.aconto.todo import todos
from fjvdesk.office.budget.settings import Budgeting, weather
from fjvdesk.office.ledger import accounts
from fjvdesk.office.register.create import set_premises
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.budget.overview import OverviewPage
from tests.support.budget import amounts, bill, budgeted_house, plan_of, read_since
from tests.support.town import UTILITY, pdf_text


@pytest.fixture
def house(office):
    return office.run(budgeted_house)


@pytest.fixture
def wasteful(office, house):
    """Two rates billed, and by midsummer heading for 24.989 kWh with the return four degrees too warm."""
    bill(office, 1)
    bill(office, 2)
    office.work_date = date(2027, 7, 1)
    office.run(read_since, house, date(2027, 6, 30), "15", 400, returned=40)
    return house


def show(user, office, house):
    user.open(office).go(Place("register", house.installation, "overview"))
    user.settle()


def test_a_rate_is_looked_through_issued_and_printed(user, office, house, tmp_path):
    office.run(budgeted_house, 2027, "Åse Bækgård", "Havnegade 2")
    user.open(office)
    user.menu("Opkræv aconto")
    assert user.rows("Opkrævninger")[0] == ["Rate 1", "05.02.2027", "22.01.2027", "0", "0,00", "2", "Skal opkræves nu"]

    user.click("Gennemse og udsted")
    user.qtbot.waitUntil(lambda: bool(user.front.letter.pdf))
    assert "UDKAST" in pdf_text(user.front.letter.pdf)
    user.click("Udsted alle")
    assert "2 regninger på i alt 8.326,00 kr." in user.text()
    user.click("Udsted")
    assert "2 til udskrift" in user.text()
    user.click("Luk")

    assert user.rows("Opkrævninger")[0][3:] == ["2", "8.326,00", "0", "Opkrævet"]
    user.click("Udskriv")
    user.will_pick(tmp_path / "rate.pdf")
    user.click("Gem som PDF")
    text = pdf_text(tmp_path / "rate.pdf")
    assert text.index("Havnegade 2,") < text.index("Havnegade 12,")


def test_the_page_follows_the_work_date_into_a_new_year_but_keeps_a_chosen_year_until_then(user, office, house):
    def move_to(day):
        user.menu("Arbejdsdato")
        user.fill("Arbejdsdato", day)
        user.click("Gem")
        return user.rows("Opkrævninger")[0][1]

    office.work_date = date(2026, 12, 20)
    user.open(office)
    user.menu("Opkræv aconto")
    assert user.rows("Opkrævninger")[0][1] == "05.02.2026"

    assert move_to("05.01.2027") == "05.02.2027"
    user.fill("Varmeår", "2026")
    assert move_to("06.01.2027") == "05.02.2026"


def test_a_utility_with_only_a_bank_account_is_told_of_neither_betalingsservice_nor_slips(user, office, house):
    office.run(Books.save, UTILITY.changed(bs_creditor="", fi_creditor="", bank_account="1234 1234567890"))
    office.work_date = date(2027, 1, 25)  # after Betalingsservice's deadline
    (todo,) = office.read(lambda books: list(todos(books)))
    assert (todo.text, todo.due, todo.urgent) == ("Rate 1 2027 skal opkræves hos 1 kunde", date(2027, 2, 5), False)

    user.open(office)
    user.menu("Opkræv aconto")
    assert user.rows("Opkrævninger")[0] == ["Rate 1", "05.02.2027", "0", "0,00", "1", "Skal opkræves nu"]
    user.click("Gennemse og udsted")
    assert user.rows("Regninger")[0][-1] == "Bankoverførsel"
    user.click("Udsted alle")
    user.click("Udsted")
    user.click("Luk")

    assert "Regninger, der ikke er sendt endnu, står under Kørsler › Udbakke." in user.text()
    user.look("instalments_without_betalingsservice")


def test_one_customers_rate_can_be_issued_alone(user, office, house):
    other = office.run(budgeted_house, 2027, "Åse Bækgård", "Havnegade 2")
    user.open(office)
    user.menu("Opkræv aconto")
    user.click("Gennemse og udsted")

    user.select("Regninger", "Åse Bækgård")
    user.click("Udsted de valgte")
    user.click("Udsted")

    assert office.read(accounts.balances) == {other.customer: D(4163)}


def test_the_overview_says_where_the_year_is_heading_and_why(user, office, wasteful):
    show(user, office, wasteful)
    (page,) = user.visible(OverviewPage)

    assert "ender 2027 på 24,989 MWh og ca. 22.181 kr. Det giver ca. 5.529 kr. i efterbetaling." in user.text()
    assert "ca. 1.094 kr. i tillæg" in user.text() and "ikke korrigeret for vejret" in user.text()
    assert "kWh" not in user.text()  # the heat is sold by the MWh
    assert "Neutralområde" in page.charts[1].legend.text()
    assert [cells[3] for cells in user.rows("Årets rater")][1:3] == ["Forfaldet 07.04.2027 · regning nr. 2", "Planlagt"]
    user.click("Vis beregning")
    assert user.rows("Linjer")[-1][::2] == ["Forventet saldo", "5.528,70"]


def test_a_back_payment_is_found_in_the_list_and_planned_away(user, office, wasteful):
    user.open(office)
    user.menu("Prognose og afkøling")
    user.tab("Dårligst afkøling")
    assert user.rows("Dårligst afkøling")[0][3:6] == ["1.094", "4,0", "40,0"]
    user.tab("Stor efterbetaling")
    user.select("Stor efterbetaling", "5.529")

    user.click("Tilpas rater")
    assert user.rows("Rater")[0][::2] == ["06.07.2027", "6.927,00"]
    user.look("replanning")
    user.click("Gem")

    assert user.rows("Stor efterbetaling") == []


def test_every_budget_is_priced_again_after_a_change(user, office, wasteful):
    larger = Premises.model_validate({"parts": [{"m2": 140}]})
    office.run(set_premises, wasteful.installation, larger, date(2027, 1, 1))
    user.open(office)
    user.menu("Prognose og afkøling")
    user.tab("Budgetter")

    user.click("Sæt alle til dagens priser")
    assert "312,50 kr." in user.text()
    user.click("Beregn på ny")
    assert user.rows("Breve")[0][1].startswith("Nye acontorater")
    user.click("Luk")

    assert user.rows("Budgetter")[0][3] == "16.964,38"


def test_rates_are_set_to_a_fixed_amount_and_a_wrong_one_stays_in_its_field(user, office, house):
    show(user, office, house)
    user.menu("Tilpas rater")
    user.fill("Sæt raterne", "Til et fast beløb")
    user.fill("Beløb pr. rate", "mange")
    user.click("Gem")
    assert "ikke et tal" in user.text()

    user.fill("Beløb pr. rate", "4.500")
    user.type("\n")

    assert amounts(plan_of(office, house)) == ["4500.00"] * 4


def test_a_one_off_charge_waits_for_the_statement_and_is_removed(user, office, house):
    show(user, office, house)
    user.menu("Engangsbeløb")
    user.fill_all({"Gebyr eller arbejde": "Vandspild", "Antal": "12"})
    user.click("Opkræv")
    assert "efter regning. Angiv prisen" in user.text()
    user.fill("Pris uden moms", "45")
    assert "675,00 kr." in user.text()
    user.click("Opkræv")
    assert "Venter på næste opgørelse: Vandspild" in user.text()

    user.menu("Ventende beløb")
    user.click("Fjern")
    user.click("Fjern")

    assert office.read(one_off.waiting) == []


def test_hours_are_invoiced_at_once(user, office, house):
    show(user, office, house)
    user.menu("Engangsbeløb")
    user.fill_all({"Gebyr eller arbejde": "Timeløn", "Antal": "2,5", "Opkræves": "På en faktura"})
    user.click("Opkræv")

    assert "1.250,00" in pdf_text(user.front.view.pdf)
    assert office.read(accounts.balances) == {house.customer: 1250}


def test_the_control_table_is_printed_on_its_own(user, office, house):
    show(user, office, house)
    user.menu("Styringstabel")
    user.click("Vis")

    assert "120,741" in pdf_text(user.front.view.pdf)


def test_degree_days_are_entered_for_several_years_at_once(user, office):
    user.open(office)
    user.menu("Graddage")
    user.fill("December", "480,5")
    user.fill("År", "2025")
    user.fill("Januar", "530")
    user.click("Gem")

    assert office.read(weather).actual == {date(2025, 1, 1): 530, date(2026, 12, 1): D("480.5")}


def test_the_use_per_square_metre_is_a_setting(user, office):
    user.open(office)
    user.menu("Indstillinger")
    user.tab("Budget")
    user.fill("Årsforbrug", "110")
    user.click("Gem")

    assert office.read(Books.settings, Budgeting).kwh_per_m2 == 110
