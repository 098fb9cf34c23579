from datetime import date
from decimal import Decimal as D

import pytest

from fjvdesk.billing.trials.standard_house import House
from fjvdesk.core.periods import heating_year
from fjvdesk.office.bookkeeping import billed_use, duties, figures, plant, todo
from fjvdesk.office.bookkeeping.duties import DutyKind
from fjvdesk.office.tariffs.houses import set_standard_houses
from fjvdesk.office.yearend.issuing import issue_statements
from tests.support.bookkeeping import lines_of
from tests.support.town import add_house, add_reading
from tests.support.yearend import read_house

TYPED = plant.PlantYear(produced_mwh=D(25), costs=D(14000), other_income=D(500), brought_forward=D(1000))


def values(office):
    return {(row.name, row.unit): row.values for row in office.read(figures.key_figures, 2026).rows}


@pytest.mark.parametrize("issued", [False, True])
def test_a_standard_house_gives_the_figures_worked_by_hand_beside_last_years_readings(office, issued):
    house = office.run(read_house, since=date(2026, 1, 1))
    office.run(add_reading, house.meter, date(2024, 12, 31), "80", "1500", "101000", "48500")
    office.run(plant.save_plant_year, 2026, TYPED)
    if issued:
        office.run(issue_statements, 2026)

    assert values(office) == {
        ("Solgt varme", "MWh"): (20, D("18.1")),
        ("Solgt varme", "GJ"): (72, D("65.16")),
        ("Målere ved årets slutning", "stk."): (1, 1),
        ("Afregnet areal", "m²"): (None, 130),
        ("Fremløb i gennemsnit", "°C"): (70, 68),
        ("Retur i gennemsnit", "°C"): (35, 33),
        ("Afkøling i gennemsnit", "°C"): (35, 35),
        ("Faste bidrag", "kr."): (None, 4000),
        ("Varmeforbrug", "kr."): (None, D("9321.50")),
        ("Indtægter i alt", "kr."): (None, D("13321.50")),
        ("Gennemsnitspris uden moms", "kr./GJ"): (None, 204),
        ("Gennemsnitspris uden moms", "kr./MWh"): (None, 736),
        ("Standardhus på 130 m² og 18,1 MWh, med moms", "kr."): (None, D("16651.88")),
        ("Nyt standardhus på 125 m² og 13,4 MWh, med moms", "kr."): (None, D("13470.00")),  # 3.875 + 6.901, and VAT
        ("Varme sendt ud i nettet", "MWh"): (None, 25),
        ("Nettab", "MWh"): (None, D("6.9")),
        ("Nettab", "%"): (None, D("27.6")),
        ("Indtægter til dækning", "kr."): (None, D("13821.50")),
        ("Heraf andre indtægter", "kr."): (None, 500),
        ("Omkostninger", "kr."): (None, 14000),
        ("Årets overdækning (+) eller underdækning (−)", "kr."): (None, D("-178.50")),
        ("Overført fra tidligere år", "kr."): (None, 1000),
        ("Overføres til næste år", "kr."): (None, D("821.50")),
    }


def test_an_edited_house_is_priced(office):
    office.run(set_standard_houses, (House(name="Lejlighed", m2=D(80), mwh=D(10)),))

    assert values(office) == {
        ("Lejlighed på 80 m² og 10 MWh, med moms", "kr."): (9875,)
    }  # 750 + 2.000 + 5.150, and VAT


@pytest.mark.parametrize("cause", ["unread", "begun within the year"])
def test_loss_and_recovery_are_withheld_while_some_of_the_sale_is_unknown(office, cause):
    if cause == "unread":
        office.run(read_house)
        office.run(add_house, "Ida Holm", "Algade 7")
    else:
        house = office.run(read_house, since=date(2026, 7, 1))
        office.run(add_reading, house.meter, date(2026, 6, 30), "110", "2200", "149600", "72600")
    office.run(plant.save_plant_year, 2026, TYPED)

    shown = office.read(figures.key_figures, 2026)

    assert not {"Nettab", "Indtægter til dækning", "Overføres til næste år"} & {row.name for row in shown.rows}
    assert "2026 er ufuldstændigt" in " ".join(shown.warnings)


def test_the_billed_use_has_each_period_in_its_billed_unit_and_no_figure_where_none_is_known(office, tmp_path):
    office.run(read_house)
    office.run(add_house, "Ida Holm", "Algade 7")
    office.run(issue_statements, 2026)

    _, warnings = office.read(billed_use.write_billed_use, tmp_path / "forbrug.csv", 2026)

    billed, unknown = lines_of(tmp_path / "forbrug.csv")
    titles = ("Adresse", "Fra", "Til", "Forbrug", "Enhed", "Målt eller skønnet", "Opgørelse")
    assert [billed[title] for title in titles] == [
        "Havnegade 12",
        "01.01.2026",
        "31.12.2026",
        "18,100",
        "MWh",
        "Målt",
        "1",
    ]
    assert (unknown["Adresse"], unknown["Forbrug"]) == ("Algade 7", "")
    assert warnings == ["1 installation kan ikke beregnes og står uden forbrug."]


@pytest.mark.parametrize(
    ("first_month", "bbr", "price_review"),
    [
        (1, date(2027, 3, 31), date(2027, 9, 15)),
        (6, date(2027, 8, 31), date(2027, 9, 15)),
        (7, date(2027, 9, 30), date(2028, 3, 15)),
        (12, date(2028, 2, 29), date(2028, 3, 15)),
    ],
)
def test_the_deadlines_follow_the_years_end(first_month, bbr, price_review):
    year = heating_year(2026, first_month)

    assert (duties.deadline(DutyKind.BBR, year), duties.deadline(DutyKind.PRICE_REVIEW, year)) == (bbr, price_review)


def test_a_deadline_is_on_huskeliste_from_the_years_end_and_urgent_in_its_last_fortnight(office):
    def listed(day):
        office.work_date = day
        return office.read(lambda books: [(entry.due, entry.urgent) for entry in todo.todos(books)])

    assert listed(date(2027, 1, 1)) == []  # nobody was supplied
    office.run(read_house)

    assert listed(date(2026, 12, 31)) == []
    assert listed(date(2027, 3, 17)) == [(date(2027, 3, 31), True), (date(2027, 9, 15), False)]
