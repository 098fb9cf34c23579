"""What is known of the meters, what is due, and the list as a file. The work date is 15 January 2027."""

import json
from datetime import date

import pytest

from fjvdesk.billing.metering.control import CheckResult, Due, Duty
from fjvdesk.office.importing import flow, undo
from fjvdesk.office.meters import facts, listing, todo
from tests.support.importing import REGISTER, take
from tests.support.town import add_house

NUMBERS = ["07120001", "07120002", "07120003"]
LIST = """Målernr;Fabrikat;Type;Årgang;Parti;Seneste kontrol;Resultat;Kontrollen gælder
7120001;Kamstrup;Multical 603;2014;A14;03.05.2023;Kun driftsgrænsen overholdt;Partiet
7120002;Kamstrup;Multical 603;2014;A14;;;
7120003;Diehl;Sharky 775;2021;;;;
"""


@pytest.fixture(autouse=True)
def houses(office):
    return [office.run(add_house, "Kunde", f"Havnegade {number}") for number in (1, 2, 3)]


def duties(office):
    return [mounted.meter.due for mounted in office.read(listing.mounted_meters)]


def test_a_lots_sample_moves_its_meters_dates_but_does_not_save_one_that_failed(office):
    office.run(facts.describe_meters, NUMBERS[:2], {"year": 2018, "lot": "A18"})
    assert duties(office) == [Due(Duty.CHECK, date(2027, 12, 31))] * 2 + [None]

    office.run(facts.record_test, NUMBERS[0], date(2026, 11, 2), CheckResult.FAILED)
    office.run(facts.record_test, NUMBERS[1], date(2026, 12, 1), CheckResult.AS_NEW, of_lot=True)

    assert duties(office) == [Due(Duty.REPLACE, date(2026, 11, 2)), Due(Duty.CHECK, date(2035, 12, 31)), None]
    (entry,) = office.read(lambda books: list(todo.todos(books)))
    assert (entry.text, entry.urgent) == ("1 måler skal udskiftes efter en kontrol.", True)


def test_the_list_goes_in_and_out_and_an_import_can_be_taken_back(office, cli, tmp_path):
    (tmp_path / "ind.csv").write_text(LIST, "utf-8")
    office.run(flow.import_table, flow.ImportRequest(tmp_path / "ind.csv"))

    assert cli("export", office.path, "meters", tmp_path / "ud.csv")[0] == 0

    assert (tmp_path / "ud.csv").read_text("utf-8-sig").splitlines()[2:] == [
        "07120002;0002;Havnegade 2;Kamstrup;Multical 603;2014;A14;03.05.2023;Kun driftsgrænsen overholdt;Partiet;"
        "31.12.2027;Kontrol",
        "07120003;0003;Havnegade 3;Diehl;Sharky 775;2021;;;;;31.12.2030;Kontrol",
    ]
    again = office.run(flow.import_table, flow.ImportRequest(tmp_path / "ud.csv"))
    assert (again.unchanged, again.warnings) == (3, [])
    office.run(undo.take_back, office.read(undo.past_imports)[0].id)
    assert duties(office) == [None] * 3


def test_each_bad_row_is_named(office, cli, tmp_path):
    rows = ["Målernr;Årgang;Kontroldato;Resultat", "999;2014;;", "7120001;214;;", "7120002;2014;01.02.2020;"]
    (tmp_path / "ind.csv").write_text("\n".join([*rows, "7120003;2014;;", "7120003;2015;;", ""]), "utf-8")

    status, output, _ = cli("import", office.path, "meters", tmp_path / "ind.csv", "--dry-run", "--json")

    problems = {problem["row"]: problem["text"] for problem in json.loads(output)["problems"]}
    assert (status, list(problems)) == (1, [2, 3, 4, 6])
    assert "findes ikke i registret" in problems[2]
    assert "både en dato og et resultat" in problems[4]


@pytest.mark.parametrize(
    ("old_removed", "new_mounted", "is_doubted"),
    [("", "", True), ("30.06.2026", "", True), ("30.06.2026", "01.06.2026", True), ("30.06.2026", "30.06.2026", False)],
)
def test_a_register_with_two_meters_at_once_is_questioned(office, old_removed, new_mounted, is_doubted):
    house = "2001;0009;Bo Holm;Torvet 4;9370;Hals;96;0;{};MWh;13.06.2019;{};{}"
    rows = [house.format(8001, "", old_removed), house.format(8002, new_mounted, "")]

    report = take(office, f"{REGISTER};Måler opsat;Måler nedtaget", *rows, mode="preview")

    assert report.problems == []
    assert any("på samme tid" in warning.text for warning in report.warnings) == is_doubted
