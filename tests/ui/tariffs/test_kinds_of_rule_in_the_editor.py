from datetime import date
from decimal import Decimal

from PySide6.QtWidgets import QPushButton, QToolButton

from fjvdesk.office.tariffs import papers, versions
from tests.ui.tariffs.test_editor import findings, open_editor, page


def tick(user, name, text):
    opener = next(button for button in user.visible(QPushButton) if button.accessibleName() == name)
    next(action for action in opener.menu().actions() if action.text() == text).trigger()
    user.settle()


def move_row(user, name, nth):
    [button for button in user.visible(QToolButton) if button.accessibleName() == name][nth].click()
    user.settle()


def test_a_ceiling_on_the_fixed_charges_is_entered_and_priced(user, office):
    editor = open_editor(user, office)
    page(user, "Faste årlige bidrag")
    user.click("Tilføj bidrag")
    user.fill("Tekst", "Loft over fast bidrag")
    user.click("Tilføj")
    user.fill_all({"Bidraget er": "Et loft", "Prisform": "Procent", "Procent": "20"})
    tick(user, "Grænsen gælder summen af", "Fast bidrag")
    tick(user, "Regnes af", "Varmeforbrug")
    tick(user, "Regnes af", "Motivationstarif")
    user.look("ceiling")

    # 20 % of 9.321,50 kr. in place of 3.250, beside the subscription of 750 and the heat.
    assert editor.trial.total.text() == "14.919,75 kr."
    assert user.flaws() == []


def test_an_area_rule_lands_where_it_applies_and_can_be_moved(user, office):
    editor = open_editor(user, office)
    page(user, "Areal")
    user.click("Tilføj regel")
    tick(user, "Placering", "Kælder")
    assert "Skriv, hvor mange procent" in user.text()
    user.fill("Tæller", "50")
    user.look("area")
    assert (editor.sheet().area.weights[0].place, "aldrig" in findings(editor)) == (("basement",), False)

    move_row(user, "Flyt rækken ned", 0)
    move_row(user, "Flyt rækken ned", 1)

    assert [weight.factor for weight in editor.sheet().area.weights] == [0, 1, Decimal("0.5")]
    assert "Arealregel 3 (»Kælder«) bruges aldrig" in findings(editor)


def test_a_new_row_of_a_table_lands_above_the_one_for_all_the_rest(user, make_office):
    editor = open_editor(user, make_office("kalundborg"))
    editor.go("yearly.1.table")

    user.click("Tilføj række")
    user.type("5000")
    user.fill("Pris uden og med moms", "400", 1)
    user.look("table")

    assert [row.up_to for row in editor.sheet().yearly[1].table.rows] == [1000, 5000, None]


def test_a_row_under_a_limit_and_a_date_of_connection_are_entered(user, make_office):
    editor = open_editor(user, make_office("kalundborg"))
    editor.go("yearly.1.table")

    user.click("Tilføj række")
    user.fill("Eller under", "5000", 1)
    user.fill("Pris uden og med moms", "400", 1)
    user.click("Tilføj betingelse")
    user.fill_all({"Gælder kun, når": "Tilsluttet", "Forhold": "før", "Værdi": "1.7.2025"})
    page(user, "Aconto")
    editor.go("yearly.1.table")
    user.look("below")

    charge = editor.sheet().yearly[1]
    assert [row.below for row in charge.table.rows] == [None, 5000, None]
    assert charge.when["connected"].below == date(2025, 7, 1)
    assert editor.form.value("when") == {"connected": {"below": date(2025, 7, 1)}}
    assert user.flaws() == []


def test_the_cooling_constant_follows_the_unit_and_a_reminder_fee_has_no_vat(user, office):
    editor = open_editor(user, office)
    editor.go("motivation.0.measure")
    user.fill_all({"Måles på": "Afkøling", "Afkølingen er": "Energi", "Konstant": "860", "Energi i": "kWh"})
    assert editor.sheet().motivation[0].cooling_formula.factor == Decimal("0.86")
    user.fill("Konstant", "860")
    user.look("cooling")
    assert "Konstanten 860 kan ikke passe til kWh" in findings(editor)

    page(user, "Gebyrer")
    user.click("Tilføj gebyr")
    user.fill_all({"Tekst": "Inkasso", "Opkræves ved": "Inkassomeddelelse", "Pris": "100"})
    user.click("Tilføj")
    assert editor.sheet().fee("collection_notice").vat is False


def test_both_standard_houses_are_shown_and_can_be_edited(user, office):
    user.open(office)
    user.tab("Takster")
    # (750 + 125 × 25 + 13,4 × 515) × 1,25
    assert "Nyt standardhus på 125 m² og 13,4 MWh: 13.470,00 kr." in user.text()
    assert "Standardhus på 130 m² og 18,1 MWh: 16.651,88 kr." in user.text()

    user.menu("Standardhuse")
    user.fill("Forbrug,\nMWh", "14", 1)
    user.look("houses")
    user.click("Gem")
    user.look("tariffs")

    assert "125 m² og 14 MWh: 13.856,25 kr." in user.text()
    assert "125 m² og 14 MWh" in str(office.read(papers.public_sheet, office.read(versions.versions)[0].id))
