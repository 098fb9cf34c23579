from decimal import Decimal

import pytest
from pydantic import BaseModel
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from fjvdesk.office.tariffs import versions
from fjvdesk.tariff.load import checked
from fjvdesk.tariff.outline import LISTS
from fjvdesk.tariff.sheet import SECTIONS
from fjvdesk.ui.tariffs.part_form import PricesForm
from tests.support.sheets import ALL_SHEETS, EVERY_KEY, fill_town, loaded, short_name


def open_editor(user, office):
    user.open(office)
    user.tab("Takster")
    user.click("Ret")
    return user.front


def page(user, title):
    tree = user.front.tree
    (item, *_) = tree.findItems(title, Qt.MatchFlag.MatchRecursive)
    tree.scrollToItem(item)
    user.qtbot.mouseClick(tree.viewport(), Qt.MouseButton.LeftButton, pos=tree.visualItemRect(item).center())
    user.settle()


def findings(editor):
    return "\n".join(editor.findings.item(at).text() for at in range(editor.findings.count()))


def newest(office):
    return office.read(versions.versions)[0]


def test_havndals_sheet_is_built_from_nothing(user, office):
    user.open(office)
    user.tab("Takster")
    user.menu("Ud fra nogle få spørgsmål")
    user.fill_all({"Varmepris": "463,50", "Abonnement": "1.700"})
    user.look("questions")
    user.click("Fortsæt")
    page(user, "Faste årlige bidrag")
    user.click("Tilføj bidrag")
    user.fill_all({"Tekst": "Målerleje", "Betales pr.": "Antal målere", "Pris": "300"})
    user.look("add")
    user.click("Tilføj")
    user.click("Tilføj bidrag")
    user.fill_all({"Tekst": "Fast bidrag", "Betales pr.": "Beregnet areal"})
    user.click("Tilføj")
    assert "»Fast bidrag« mangler en pris" in findings(user.front)

    user.fill("Prisform", "Trin")
    user.fill("Til og med", "150")
    user.fill("Pris uden og med moms", "16,40")
    user.fill("Pris uden og med moms", "8,20", 1)
    user.look("havndal")
    assert user.front.trial.total.text() == "15.651,69 kr."

    user.click("Sæt i kraft")
    user.click("Sæt i kraft")
    assert not user.in_dialog
    assert "15.651,69 kr." in user.text()
    assert [band.price for band in newest(office).sheet.yearly[2].bands] == [Decimal("16.40"), Decimal("8.20")]


@pytest.mark.parametrize("name", ALL_SHEETS, ids=short_name)
def test_a_sheet_passes_through_the_forms_unchanged(user, make_office, name):
    """The copy starts with ids alone, so every other key must come from a field."""
    editor, sheet = open_editor(user, make_office(name)), loaded(name)
    copy = {key: [{"id": each["id"]} if "id" in each else {} for each in editor.outline.items(key)] for key in LISTS}

    for each in editor.outline.pages():
        editor.open_page(each)
        editor.form.store(editor.outline.data)
        if not isinstance(editor.form, PricesForm):
            editor.form.store(copy)

    editor.form.changed.emit()
    assert checked(copy) == editor.sheet() == sheet
    user.click("Luk")
    assert not user.in_dialog


def test_the_sample_sheet_has_every_key_of_the_format():
    known, used = set(), set()

    def walk(value):
        if isinstance(value, BaseModel):
            known.update((type(value), name) for name in type(value).model_fields)
            used.update((type(value), name) for name in value.model_dump(exclude_defaults=True))
            value = dict(value)
        for each in value.values() if isinstance(value, dict) else value if isinstance(value, tuple) else ():
            walk(each)

    walk(loaded(str(EVERY_KEY)))

    assert known == used


def test_a_new_price_is_priced_as_it_is_typed_and_drops_the_old_printed_one(user, office):
    office.run(fill_town)
    editor = open_editor(user, office)

    user.fill("Varmeforbrug", "600")
    user.look("prices")
    assert editor.trial.total.text() == "18.575,00 kr."  # (4.000 + 10.860) × 1,25
    assert "Advarsel" not in findings(editor)

    user.fill("Varmeforbrug med moms", "760")
    assert "trykt som 760,00 kr." in findings(editor)

    user.fill("Prøv en kunde", "storgaard")
    user.qtbot.waitUntil(lambda: editor.trial.total.text() == "27.012,50 kr.")


def test_a_price_may_be_given_with_vat_alone(user, office):
    editor = open_editor(user, office)

    user.fill("Abonnementsbidrag med moms", "1.000")

    assert editor.sheet().yearly[0].net_price == 800


def test_a_pasted_table_becomes_the_neutral_zone(user, office):
    editor = open_editor(user, office)
    editor.go("motivation.0.neutral.rows")
    QApplication.clipboard().setText("Fremløb\tForventet\n60\t36,5\n70\t33\n")

    user.press(Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    user.click("Læg område om forventet")
    user.fill("Grader over forventet", "5")
    user.click("Udfyld grænserne")
    user.look("motivation")

    assert [(row.up_to, row.low, row.high) for row in editor.sheet().motivation[0].neutral.rows] == [
        (60, Decimal("36.5"), Decimal("41.5")),
        (70, 33, 38),
    ]


def test_an_own_fact_can_be_made_a_condition_and_is_then_kept(user, office):
    editor = open_editor(user, office)
    page(user, "Egne oplysninger")
    user.click("Tilføj oplysning")
    user.fill("Tekst", "Lejer unit")
    user.click("Tilføj")
    page(user, "Abonnementsbidrag")
    user.click("Tilføj betingelse")
    user.fill("Gælder kun, når", "Lejer unit")
    user.menu("ja")
    assert editor.sheet().yearly[0].when["lejer_unit"].one_of == ("true",)
    assert editor.trial.total.text() == "15.714,38 kr."

    page(user, "Lejer unit")
    user.click("Fjern")
    user.click("Fjern")
    assert "bruges af »Abonnementsbidrag«" in user.text()


def test_an_error_stops_putting_in_force_and_leads_to_its_field(user, make_office):
    editor = open_editor(user, office := make_office("aulum"))
    editor.go("usage.0.prices")
    user.fill("Fra", "2.9.2025", 1)
    page(user, "Aconto")

    user.click("Sæt i kraft")

    assert editor.page == ("usage", 0)
    assert "hul i priserne 01.09.2025" in user.text()
    assert len(office.read(versions.versions)) == 1


def test_a_draft_with_errors_is_saved_and_finished_later(user, make_office):
    editor = open_editor(user, office := make_office("aulum"))
    editor.go("usage.0.prices")
    user.fill("Fra", "2.9.2025", 1)
    typed = editor.outline.data
    user.click("Gem som kladde")
    user.look("unfinished")
    assert (user.rows("Takstblade")[0][1], newest(office).unfinished) == ("Kladde med fejl", typed)
    user.click("Ret")
    user.click("Luk")
    assert not user.in_dialog

    user.click("Ret")
    user.click("Sæt i kraft")
    user.fill("Til og med", "1.9.2025")
    user.click("Gem som kladde")

    assert [row[1] for row in user.rows("Takstblade")] == ["Kladde", "Udløbet"]
    assert str(newest(office).sheet.usage[0].prices[1].period.first) == "2025-09-02"


def test_what_was_typed_is_never_lost_silently(user, office):
    editor = open_editor(user, office)
    user.fill("Fast bidrag", "tredive")
    page(user, "Aconto")
    assert (editor.page, user.field("Fast bidrag").text()) == (("prices",), "tredive")

    user.fill("Fast bidrag", "30")
    user.press(Qt.Key.Key_Escape)
    user.click("Fortsæt med at rette")
    assert user.front is editor

    user.click("Luk")
    user.click("Gem som kladde")
    assert (newest(office).standing, newest(office).sheet.yearly[1].price) == ("draft", 30)


@pytest.mark.parametrize("section", SECTIONS)
def test_a_charge_can_be_added_moved_and_removed(user, office, section):
    editor = open_editor(user, office)
    before = editor.sheet()
    page(user, SECTIONS[section])
    user.click("Tilføj bidrag")
    user.fill_all({"Tekst": "Nyt bidrag", "Pris": "10"})
    user.click("Tilføj")
    user.click("Flyt op")
    assert editor.sheet().charges(section)[-2:][0].id == "nyt_bidrag"

    user.click("Fjern")
    user.click("Fjern")
    assert editor.sheet() == before


def test_the_tab_key_goes_through_a_price_table_in_reading_order(user, make_office):
    editor = open_editor(user, make_office("kalundborg"))
    editor.go("yearly.1.table")

    user.type("\t\t\t\t")

    assert (editor.focusWidget().text(), editor.focusWidget().accessibleName()) == ("270,00", "Pris uden og med moms")


def test_an_area_rule_can_be_put_before_the_others(user, office):
    editor = open_editor(user, office)
    page(user, "Areal")

    user.click("Tilføj regel øverst")
    user.fill_all({"Tæller": "50", "Aftale": "Med skriftlig aftale"})

    assert [(each.agreement, each.factor) for each in editor.sheet().area.weights] == [
        (True, 0.5),
        (None, 0),
        (None, 1),
    ]
