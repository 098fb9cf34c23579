"""Under Hals's sheet the standard house pays 750 + 130 × 25 + 18,1 × 515 = 13.321,50, or 16.651,88 kr. with VAT."""

import csv
import json
from datetime import date
from decimal import Decimal
from zipfile import ZipFile

import pytest

from fjvdesk.billing.trials.old_system import OldFigures
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.questions import Unclear
from fjvdesk.office.ledger.numbers import last_number
from fjvdesk.office.register.deleting import delete_installation
from fjvdesk.office.safety import personal_export
from fjvdesk.office.trial import old_figures
from fjvdesk.office.trial.comparing import TrialOutcome, run_trial
from fjvdesk.office.yearend.issuing import issue_statements
from tests.support.cooling import cooling_utility, kwh_house
from tests.support.importing import problems, take, written
from tests.support.town import add_house
from tests.support.yearend import read_house, reread


def compared(office, house, total, lines=None, **figures):
    lines = {title: Decimal(amount) for title, amount in (lines or {}).items()}
    old = OldFigures(Decimal(total), lines=lines, **{key: Decimal(value) for key, value in figures.items()})
    office.run(old_figures.enter, 2026, house.installation, old)
    (row,) = office.read(run_trial, 2026).rows
    return row


def test_a_total_alone_often_tells_its_cause(office):
    house = office.run(read_house)
    causes = {
        "16651.88": (TrialOutcome.SAME, ""),
        "16652.00": (TrialOutcome.ROUNDING, "afrunding"),
        "13321.50": (TrialOutcome.DIFFERS, "uden moms"),
        "15714.38": (TrialOutcome.DIFFERS, "Abonnementsbidrag ikke er med"),  # less 937,50
        "17589.38": (TrialOutcome.DIFFERS, "Abonnementsbidrag én gang mindre her"),  # plus 937,50
        "16339.38": (TrialOutcome.DIFFERS, "120 m² i stedet for 130 m²"),  # less 10 × 31,25
        "16312.50": (TrialOutcome.DIFFERS, "500,00 kr. i stedet for 515,00 kr."),  # less 18,1 × 18,75
        "16500.03": (TrialOutcome.DIFFERS, "kan ikke ses af totalen"),
    }

    for total, (outcome, cause) in causes.items():
        row = compared(office, house, total)
        assert (row.outcome, row.difference) == (outcome, Decimal("16651.88") - Decimal(total))
        assert cause in row.explanation


def test_lines_use_and_a_conto_say_where_the_difference_is(office):
    house = office.run(read_house)

    row = compared(office, house, "16587.50", {"Fast bidrag": "3250", "Varmeforbrug": "9270"}, kwh="18000")
    assert row.where == "Varmeforbrug"
    assert "Forbruget er 18.100 kWh her mod 18.000 kWh" in row.explanation

    row = compared(office, house, "16776.88", {"Faste bidrag i alt": "4000", "Gebyrer og andet": "100"})
    assert row.explanation == "Gebyrer og andet på 100,00 kr. findes ikke på opgørelsen her."

    row = compared(office, house, "16651.88", billed="15000")
    assert (row.outcome, row.difference, row.where) == (TrialOutcome.DIFFERS, 0, "Aconto")


def test_a_price_is_found_although_the_cooling_surcharge_follows_it(make_office, tmp_path):
    office = cooling_utility(make_office, tmp_path)
    house = office.run(kwh_house)
    old_total = "14575.00"  # (600 + 3.500 + 18.000 × 0,40 × 1,05) × 1,25

    assert "0,40 kr. i stedet for 0,41 kr." in compared(office, house, old_total).explanation
    assert compared(office, house, old_total, {"Varme": "7200", "Motivationstarif": "360"}).where == "Varme"


def test_nothing_is_issued_and_an_issued_year_is_calculated_afresh(office):
    house = office.run(read_house)
    compared(office, house, "16651.88")
    assert office.read(last_number) == 0

    office.run(issue_statements, 2026)
    office.run(reread, house, "119.1")

    assert compared(office, house, "16651.88").difference == Decimal("643.75")


def test_one_that_cannot_be_settled_says_why_and_its_figures_go_with_the_installation(office):
    house = office.run(add_house)

    row = compared(office, house, "16651.88")
    assert row.outcome == TrialOutcome.BLOCKED
    assert "mangler en aflæsning" in row.explanation

    office.run(delete_installation, house.installation)
    assert office.read(old_figures.count) == 0


@pytest.mark.parametrize(
    "lines",
    [
        ("Adresse;Total", "havnegade 12;16.651,88"),
        ("Kundenr;I alt ekskl. moms", "1001;13.321,50"),
        ("Forbr.nr;I alt ekskl. moms;Moms;I alt inkl. moms", "1001;13.321,50;3.330,38;16.651,88"),
        ("Målernr.;Navn;I alt inkl. moms;Forbrug MWh", "7120001;Søren;16651,88;18,100", ";I alt;16651,88;18,100"),
        ("Adresse;Målerleje;Fast bidrag;Forbrugsbidrag;I alt", "Havnegade 12;750;3250;9321,50;16651,88"),
        ("Adresse;Målerleje;Fast bidrag;Forbrugsbidrag;I alt", "Havnegade 12;937,50;4062,50;11651,88;16651,88"),
    ],
)
def test_lists_of_other_shapes_agree(office, lines):
    office.run(read_house)

    assert take(office, *lines, kind="old_statements").added == 1
    assert office.read(run_trial, 2026).verdict == "1 af 1 stemmer på øren."
    assert take(office, *lines, kind="old_statements").unchanged == 1


def test_two_tenants_are_added_up_and_rows_that_fit_nothing_are_named(office):
    office.run(read_house)
    office.run(read_house, "Åse Bæk", "Torvet 4")
    lines = (
        "Adresse;Målernr;I alt",
        "Havnegade 12;;10.000,00",
        "Havnegade 12;;6.651,88",
        "Ukendt Vej 1;;1,00",
        "Torvet 4;07120001;1,00",
        "Torvet 4;07120002;",
    )

    wrong = problems(office, *lines, kind="old_statements")
    take(office, *lines, kind="old_statements", mode="sound")

    assert "Ingen installation" in wrong[4]
    assert "ikke til samme installation" in wrong[5]
    assert "tomt" in wrong[6]
    assert [row.old.total for row in office.read(run_trial, 2026).rows] == [Decimal("16651.88")]


def test_what_a_list_leaves_open_is_asked(office):
    office.run(read_house)

    with pytest.raises(Unclear, match="enhed"):
        take(office, "Adresse;Forbrug;I alt", "Havnegade 12;18,1;16651,88", kind="old_statements")
    with pytest.raises(Unclear, match="med eller uden moms"):
        take(office, "Adresse;Fast bidrag;I alt", "Havnegade 12;3250;16651,88", kind="old_statements")
    office.work_date = date(2026, 6, 1)
    with pytest.raises(Refused, match="afsluttet varmeår"):
        take(office, "Adresse;I alt", "Havnegade 12;16651,88", kind="old_statements")


def test_the_old_figures_are_in_the_customers_export(office, tmp_path):
    house = office.run(read_house)
    compared(office, house, "16339.38")

    office.read(personal_export.export, house.customer, tmp_path / "kunde.zip")

    with ZipFile(tmp_path / "kunde.zip") as archive:
        assert "16339,38" in archive.read("Gamle opgørelser.csv").decode()


def test_the_commands_bring_in_compare_and_export(office, cli, tmp_path):
    office.run(read_house)
    path = written(office, "Adresse;Fast bidrag;I alt", "Havnegade 12;3000;16339,38")
    office.close()
    today = ("--today", "2027-01-15")

    assert cli("import", office.path, "old_statements", path, "--vat", "without", *today)[0] == 0
    status, printed, _ = cli("trial", office.path, "--year", 2026, "--json", "--export", tmp_path / "p.csv", *today)

    (row,) = json.loads(printed)["installations"]
    assert (status, row["outcome"], row["difference"], row["lines"]) == (0, "differs", "312.50", ["Fast bidrag"])
    (exported,) = csv.DictReader((tmp_path / "p.csv").read_text("utf-8-sig").splitlines(), delimiter=";")
    assert (exported["Fast bidrag, gammelt"], exported["Fast bidrag, her"]) == ("3000,00", "3250,00")
