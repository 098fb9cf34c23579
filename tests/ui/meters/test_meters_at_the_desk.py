"""From the search box to the result: a higher bill, swapped meters, a fast meter, and meters that are due."""

from datetime import date

from PySide6.QtCore import Qt

from fjvdesk.office.agenda.gathering import agenda
from fjvdesk.office.yearend import corrections
from fjvdesk.office.yearend.issuing import issue_statements
from tests.support.neighbours import neighbours
from tests.support.town import pdf_text
from tests.support.two_years import colder_second_year, house_with_two_years


def find(user, office, text):
    user.open(office)
    user.press(Qt.Key.Key_K, Qt.KeyboardModifier.ControlModifier)
    user.type(f"{text}\n")


def test_a_name_on_the_telephone_leads_to_the_reason_for_the_bill(user, make_office):
    office = make_office(today=date(2028, 1, 15))
    office.run(house_with_two_years)
    office.run(issue_statements, 2026)

    find(user, office, "Kjærgaard")
    user.click("Hvorfor er regningen anderledes?")

    assert "Regningen er 1.660,87 kr. højere end sidste års" in user.text()
    assert "graddagene mangler for 24 måneder" in user.text()
    assert user.rows("Årsager")[1][:2] == ["Forbrug og vejr", "1.223,12"]
    user.look("why-without-degree-days")
    user.click("Indtast graddage")
    user.click("Annullér")
    user.window.desk.run(colder_second_year)
    user.settle()
    assert user.rows("Årsager") == [
        ["Sidste år", "16.651,88", "01.01.2026–31.12.2026"],
        ["Vejret", "873,89", "Det var koldere. Vejret krævede 7,5 % mere varme."],
        ["Eget forbrug", "349,23", "Brugt 20,000 MWh mod 18,100 MWh. Samme vaner havde givet 19,458 MWh."],
        ["Areal m.m.", "0,00", "Ingen forskel."],
        ["Priser", "0,00", "Ingen forskel."],
        ["Afkøling", "437,75", "Retur 38,00 °C, sidste år retur 33,00 °C"],
        ["Engangsbeløb", "0,00", "Ingen forskel."],
        ["I år", "18.312,75", "01.01.2027–31.12.2027"],
    ]
    user.select("Årsager", "Afkøling")
    assert "2 grader × 1,7 % = 3,4 % af 10.300,00 kr." in user.text()
    user.look("why")
    assert user.flaws() == []


def test_two_neighbours_meters_are_swapped_corrected_and_swapped_back(user, office):
    office.run(neighbours)
    office.run(issue_statements, 2026)
    find(user, office, "Havnegade 12")

    user.menu("Ombyttede målere")
    user.fill_all({"Byttet med": "Havnegade 14", "Fra og med": "1.1.2026"})
    user.look("swap")
    user.click("Byt om")

    # 8,1 MWh at 643,75 kr. change places.
    assert user.rows("Rettelser") == [["Havnegade 12", "1", "-5.214,38"], ["Havnegade 14", "2", "5.214,38"]]
    user.look("swap-corrections")
    user.click("Ret alle")
    user.fill("Årsag", "Ombyttede målere")
    user.click("Kreditér og udsted")
    assert office.read(corrections.differences) == []
    while user.in_dialog:
        user.press(Qt.Key.Key_Escape)

    user.menu("Målere")
    assert [row[0] for row in user.rows("Målere")] == ["07120002"]
    user.look("meters-of-a-house")
    user.click("Fortryd den valgte")
    user.click("Fortryd")
    assert [row[2] for row in user.rows("Rettelser")] == ["5.214,38", "-5.214,38"]


def test_a_meter_that_is_8_percent_fast_is_corrected_and_the_error_taken_back(user, office):
    office.run(neighbours)
    office.run(issue_statements, 2026)
    find(user, office, "Havnegade 12")

    user.menu("Måleren viser forkert")
    user.fill_all({"Fejl": "8", "Fra og med": "1.1.2026"})
    assert "viste måleren 18,100 MWh.\nDer afregnes 16,759 MWh." in user.text()
    user.look("error")
    user.click("Gem")

    assert ["Varmeforbrug", "9.321,50", "8.630,89", "-690,61"] in user.rows("Før og nu")
    user.look("error-correction")
    user.click("Vis ny opgørelse")
    assert "retur 33,00 °C" in pdf_text(user.front.view.pdf)
    user.click("Luk")
    user.click("Luk")
    assert any("Opgørelse nr. 1 passer ikke" in todo.text for todo in office.read(agenda))

    user.menu("Målere")
    user.click("Fortryd den valgte")
    user.click("Fortryd")
    assert "Ingen udstedt opgørelse skal rettes." in user.text()
    assert not any("passer ikke" in todo.text for todo in office.read(agenda))


def test_meters_get_a_year_and_a_lot_become_due_and_pass_their_sample(user, office, tmp_path):
    office.run(neighbours)
    find(user, office, "Havnegade 12")
    user.menu("Målere")
    user.click("Oplysninger")
    user.fill_all({"Fabrikat": "Kamstrup", "Type": "Multical 603", "Årgang": "2018"})
    user.look("facts")
    user.click("Gem")
    assert user.rows("Målere")[0][-2:] == ["Kamstrup, Multical 603, 2018", "Kontrol 31.12.2027"]
    user.click("Luk")

    user.menu("Målerliste og kontrol")
    user.table("Målerliste").view.selectAll()
    user.click("Oplysninger")
    user.fill_all({"Årgang": "2018", "Parti": "A18"})
    user.click("Gem")
    user.click("Luk")

    (entry,) = [todo for todo in office.read(agenda) if "til kontrol" in todo.text]
    assert (entry.text, entry.due) == ("2 målere skal til kontrol eller udskiftes.", date(2027, 12, 31))
    user.window.desk.go(entry.place)
    user.settle()
    assert [row[2:6] for row in user.rows("Målerliste")] == [
        ["Kamstrup", "Multical 603", "2018", "A18"],
        ["", "", "2018", "A18"],
    ]
    user.look("due")
    assert user.flaws() == []
    user.click("Kontrolresultater")
    user.click("Ny kontrol")
    user.fill("Gælder", "Hele parti A18")
    user.look("new-test")
    user.click("Gem")
    user.look("tests")
    user.click("Luk")
    assert user.rows("Målerliste") == []
    user.fill("Vis", "Alle målere")
    assert [row[-1] for row in user.rows("Målerliste")] == ["31.12.2036"] * 2

    (tmp_path / "målere.csv").write_text("Serienr;Producent\n7120002;Diehl\n", "utf-8")
    user.will_pick(tmp_path / "målere.csv")
    user.click("Indlæs liste")
    user.look("import")
    user.click("Indlæs")
    while user.in_dialog and user.front.windowTitle() != "Målerliste og kontrol":
        user.press(Qt.Key.Key_Escape)
    assert [row[2] for row in user.rows("Målerliste")] == ["Kamstrup", "Diehl"]
