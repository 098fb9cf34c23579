import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.tariff.cautions import cautions
from fjvdesk.tariff.load import parse_sheet
from tests.support.sheets import loaded, sheet


def charge(rest, section="yearly"):
    return f"{section}:\n  - id: a\n    text: Bidrag\n    {rest.replace('|', chr(10) + '    ')}"


@pytest.mark.parametrize(
    ("rules", "line", "words"),
    [
        (charge("price: 16,40"), 6, "Skriv 16.40"),
        ("yearly: [{id: a, text: A, price: 16,40}]", 3, "Skriv 16.40"),
        (charge("price: 1.234,50"), 6, "Skriv 1234.50"),
        (charge("price: 20.000"), 6, "Skriv 20000"),
        (charge("price: 15.725"), 6, "Skriv 15725"),
        (charge("price: 1.250.000"), 6, "uden tusindtalspunktum"),
        (charge("prise: 10"), 6, "Mente du »price«"),
        (charge("price: 10|price: 11"), 7, "står også i linje 6"),
        (charge("per: bbr_area"), 4, "mangler en pris"),
        (charge("price: 1|per: area"), 7, "ingen arealregel"),
        (charge("price: 1|per: pipe_m"), 7, "kan ikke bruges her"),
        (charge("price: 1|when: {meter: {above: 1}}"), 7, "kan ikke bruges her"),
        (charge("price: 1|when: {type: villa}"), 7, "»villa« kendes ikke"),
        (charge("price: 1|when: {bbr_area: {above: 9, up_to: 9}}"), 7, "aldrig være opfyldt"),
        (charge("price: 1|when: {bbr_area: 1e999999}"), 7, "ikke et tal"),
        (charge("percent: 5|of: b"), 7, "ikke noget bidrag »b«"),
        (charge("per: bbr_area|bands:|- {up_to: 9, price: 2}|- {up_to: 9, price: 1}|- {price: 1}"), 9, "overlapper"),
        (charge("per: bbr_area|bands:|- {up_to: 9, price: 2}"), 8, "hul over 9"),
        (charge("prices:|- {to: 2026-06-30, price: 2}|- {from: 2026-07-02, price: 1}"), 6, "hul i priserne 01.07.2026"),
        (charge("prices:|- {to: 2026-07-01, price: 2}|- {from: 2026-07-01, price: 1}"), 8, "overlapper 01.07.2026"),
        (charge("table:|  by: type|  rows: [{is: flats}]"), 8, "Prisen mangler"),
        (charge("price: 1|per: bbr_area", "usage"), 7, "pr. kWh, MWh, GJ eller m3"),
        ("facts: [{id: parts, text: Dele}]", 3, "indbygget"),
        ("facts: [{id: a, text: A, kind: choice}]", 3, "valgmuligheder"),
        ("indexes: [{text: Indeks, charges: pipe}]", 3, "ikke noget bidrag »pipe«"),
        ("terms: {prepaid: pipe}", 3, "ikke noget bidrag »pipe«"),
        ("instalments: {due: [02-30]}", 3, "ikke en forfaldsdag"),
        ("motivation:\n  neutral:\n    rows: [{low: 30}]\n  surcharge: {price: 1}", 5, "øvre grænse mangler"),
        ("fees:\n  - id: a\n\ttext: A", 5, "tabulator"),
        ("source: a\nfiled: \x07", 4, "U+0007"),
    ],
)
def test_an_error_names_its_line_and_what_to_do(rules, line, words):
    with pytest.raises(Refused) as refused:
        sheet(rules)

    (problem,) = refused.value.problems
    assert (problem.row, words in problem.message) == (line, True), problem


def test_errors_of_several_kinds_are_reported_together():
    with pytest.raises(Refused) as refused:
        sheet("yearly:\n  - {id: a, text: A, price: 20.000}\n  - {id: b, text: B, price: x}")

    assert [each.row for each in refused.value.problems] == [4, 5]


def warnings(found, previous=None):
    return [message for _, message in cautions(found, previous)]


def test_aulums_two_misprints_are_shown_as_printed_and_its_roundings_are_not():
    said = [each for each in warnings(loaded("aulum")) if "trykt som" in each]

    assert [each.split("trykt som ")[1].split()[0] for each in said] == ["19.750,00", "14.500,00", "19.750,00"]
    assert "giver 19.650,00 kr." in said[0]


@pytest.mark.parametrize(
    ("net", "printed", "warned"),
    [
        ("690", "863", False),
        ("690", "864", True),
        ("0.53", "0.66", False),
        ("0.53", "0.67", True),
        ("0.53", "1", True),
        ("1549.26", "1936.57", False),
        ("1549.26", "1936.75", True),
    ],
)
def test_a_printed_price_may_differ_by_its_rounding_alone(net, printed, warned):
    assert bool(warnings(sheet(charge(f"price: {net}|printed_with_vat: {printed}")))) is warned


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        (charge("per: kWh|price: 515", "usage"), "Er enheden rigtig"),
        (charge("per: MWh|price: 1.125", "usage"), "tusindtalspunktum"),
        (charge("price: 1|valid: {to: 2025-12-31}"), "bruges derfor aldrig"),
        ("fees: [{id: manual_payment, text: Gebyr, price: 40}]", "skal være gratis"),
        ("fees: [{id: reminder, text: Rykker, price: 150, vat: false}]", "loft på 100"),
        ("fees: [{id: reminder, text: Rykker, price: 100}]", "momsfri"),
        ("filed: 2026-01-02", "tidligst fra anmeldelsen"),
        (
            "yearly:\n- {id: a, text: A, price: 1, when: {bbr_area: {up_to: 90}}}\n"
            "- {id: b, text: A, price: 2, when: {bbr_area: {from: 91}}}",
            "hul mellem to »A« ved 90",
        ),
    ],
)
def test_what_is_odd_is_a_warning(rules, words):
    (said,) = warnings(sheet(rules))

    assert words in said


def test_a_sheet_is_held_against_the_one_before():
    old = "utility: A\nvalid: {from: 2025-01-01, to: 2025-11-30}\n" + charge("price: 100")

    assert warnings(sheet(charge("price: 1000")), parse_sheet(old)) == [
        "Der er et hul mellem takstbladene: Intet gælder 01.12.2025–31.12.2025.",
        "»Bidrag« stiger 900 % fra det forrige takstblad: 100,00 til 1.000,00 kr.",
    ]
