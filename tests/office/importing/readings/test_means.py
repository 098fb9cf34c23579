"""Mean temperatures beside the readings, and what is said when the tariff's figures do not come."""

from decimal import Decimal

import pytest

from fjvdesk.office.agenda.start_state import steps
from fjvdesk.office.importing.next_step import next_step
from fjvdesk.office.importing.undo import take_back
from tests.support.importing import AASE, READINGS, REGISTER, SOEREN, rows, take

MEANS = "Målernr;Dato;Energi;Volumen;Gns. fremløb;Gns. retur"
START = "07123452;31.12.2024;100;2000;;"
JUNE = "07123452;30.06.2025;110;2300;70;40"
END = "07123452;31.12.2025;118;2400;66;36"


def temperatures(office):
    given = rows(office, "SELECT first_day, last_day, supply, returned FROM given_temperatures ORDER BY 1")
    return [(first, last, Decimal(supply) / 10**6, Decimal(back) / 10**6) for first, last, supply, back in given]


@pytest.mark.parametrize(
    "lines",
    [(MEANS, START, END), ("Målernr;MWh 31.12.2024;MWh 31.12.2025;Frem;Retur", "07123452;100;118;66;36")],
)
def test_the_years_means_are_kept_and_go_with_their_import(town, lines):
    assert "retur 36 °C" in take(town, *lines, kind="readings", mode="preview").additions[-1].text
    assert temperatures(town) == []
    take(town, *lines, kind="readings")
    assert temperatures(town) == [("2025-01-01", "2025-12-31", 66, 36)]
    assert not take(town, *lines, kind="readings").brings_something

    town.run(take_back, 2)
    assert temperatures(town) == []


def test_means_at_several_readings_of_a_year_are_asked_about(town):
    assert "er ikke læst" in take(town, MEANS, START, JUNE, END).warnings[-1].text
    assert temperatures(town) == []

    take(town, MEANS, START, JUNE, END, means="interval")
    # 300 m³ at 70 and 40 °C, and 100 m³ at 66 and 36 °C.
    assert temperatures(town) == [("2025-01-01", "2025-12-31", 69, 39)]

    take(town, MEANS, START, JUNE, END, means="year")
    assert temperatures(town) == [("2025-01-01", "2025-12-31", 66, 36)]


def test_the_last_half_years_mean_is_not_taken_for_the_years(town):
    take(town, MEANS, START, JUNE)
    report = take(town, MEANS, END, means="interval")
    assert "kun temperaturer for en del af varmeåret" in report.warnings[-1].text
    assert temperatures(town) == [("2025-01-01", "2025-06-30", 70, 40)]

    take(town, MEANS, END, means="year")
    assert temperatures(town) == [("2025-01-01", "2025-12-31", 66, 36)]
    town.run(take_back, 4)
    assert temperatures(town) == [("2025-01-01", "2025-06-30", 70, 40)]


def test_temperatures_that_may_be_a_moments_or_cannot_be_right_are_left_out(town):
    take(town, MEANS.replace("Gns. ", ""), START, END)
    swapped = take(town, MEANS, START, END.replace("66;36", "36;66"))
    assert "Temperaturerne er udeladt" in swapped.warnings[-1].text
    assert temperatures(town) == []


def test_readings_without_what_the_tariff_needs_are_not_ticked_off(office):
    def step():
        return next(step for step in office.read(steps) if step.name == "readings")

    take(office, REGISTER, AASE)
    year = office.read(lambda books: books.today.year - 1)
    days = f"07123452;31.12.{year - 1};100", f"07123452;31.12.{year};118"
    report = take(office, "Målernr;Dato;Energi", *days)
    assert "der mangler temperaturer" in office.read(next_step, report).text
    assert step().state == "faulty" and "temperaturer" in step().text

    report = take(office, MEANS, f"{days[0]};2000;;", f"{days[1]};2400;66;36")
    assert "mangler" not in office.read(next_step, report).text
    assert step().state == "done"


def test_a_warning_of_high_use_is_in_the_unit_that_heat_is_sold_in(office):
    take(office, REGISTER, SOEREN)
    report = take(office, READINGS, "07123451;01.12.2025;1000;kWh;", "07123451;02.12.2025;2500;kWh;")
    assert "1,500 MWh om dagen" in report.warnings[0].text
