"""Whatever a file holds, reading it gives a sheet that works or a refusal."""

import copy
from contextlib import suppress
from datetime import date

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from fjvdesk.billing.trials.standard_house import standard_house
from fjvdesk.core.problems import Refused
from fjvdesk.core.yamlfile import parse_yaml, read_text
from fjvdesk.letters.reports.takstblad import takstblad
from fjvdesk.tariff.cautions import cautions
from fjvdesk.tariff.load import parse_sheet
from fjvdesk.tariff.revise import next_year
from fjvdesk.tariff.write import sheet_yaml, value_at
from tests.support.sheets import EVERY_KEY, HEAD, loaded

TEXT = EVERY_KEY.read_text(encoding="utf-8")
FILE = parse_yaml(TEXT, "")
PLACES = [at for at in FILE.lines if at]
ODD = [
    *(None, [], {}, [[]], [None], {"is": None}, "", " ", "0", "-1", "0.0001", "999999999999", "1e9", "nan", "true"),
    *("1900-01-01", "2200-12-31", "2028-02-29", "12-31", "heat", "fixed", "area", "meter", "zone", "MWh", "m3", "<b>&"),
]


def survives(text):
    try:
        sheet = parse_sheet(text)
    except Refused as refused:
        assert all(each.row and len(each.message) < 1000 for each in refused.problems)
        return
    assert parse_sheet(sheet_yaml(sheet)) == sheet
    list(cautions(sheet, sheet))
    takstblad(sheet, date(2026, 1, 1), [])
    with suppress(Refused):
        standard_house(sheet)
    with suppress(Refused):
        parse_sheet(sheet_yaml(next_year(sheet)))


def with_values(changes):
    data = copy.deepcopy(FILE.data)
    for at, value in changes:
        with suppress(LookupError, TypeError):
            holder = value_at(data, at[:-1])
            if value == "remove":
                del holder[at[-1]]
            else:
                holder[at[-1]] = copy.deepcopy(value)
    return yaml.dump(data, Dumper=getattr(yaml, "CSafeDumper", yaml.SafeDumper), allow_unicode=True)


@settings(max_examples=80)
@given(st.lists(st.tuples(st.sampled_from(PLACES), st.sampled_from([*ODD, *["remove"] * 9])), min_size=1, max_size=2))
def test_any_value_in_any_place(changes):
    survives(with_values(changes))


@settings(max_examples=80)
@given(st.integers(0, len(TEXT)), st.integers(0, 20), st.text("[]{}:,-&*!|>'\"#%@?\n\t .0aæ\0\u2028\ufeff", max_size=6))
def test_any_damage_to_the_text(at, cut, inserted):
    survives(TEXT[:at] + inserted + TEXT[at + cut :])


def bomb(levels, width):
    return "a0: &a0 [x]\n" + "".join(f"a{n}: &a{n} [{f'*a{n - 1}, ' * width}]\n" for n in range(1, levels))


HOSTILE = {
    "brackets": ("[" * 200_000, "dybt indlejret|sat forkert op"),
    "braces": ("a: " + "{a: " * 50_000, "dybt indlejret"),
    "dashes": ("- " * 50_000, "dybt indlejret"),
    "alias bomb": (bomb(12, 9), "gentager sig selv"),
    "depth through aliases": (bomb(150, 1), "dybt indlejret"),
    "a long text repeated": (f"a: &a {'x' * 500_000}\nb: [{'*a, ' * 5000}]", "gentager sig selv"),
    "merge bomb": (
        "a0: &a0 {x: 1}\n" + "".join(f"a{n}: &a{n} {{<<: *a{n - 1}, k{n}: *a{n - 1}}}\n" for n in range(1, 40)),
        "Filen er",
    ),
    "its own alias": ("a: &a [*a]", "henviser ikke"),
    "a python tag": ("!!python/object/apply:os.getcwd []", "nøgler med værdier"),
    "two documents": ("a: 1\n---\na: 2", "mere end ét"),
    "a list as key": ("? [a]\n: 1", "enkelt ord"),
    "a long key": (f"{'k' * 900}: 1", "for lang"),
    "a huge number": (HEAD + f"year_starts: {'9' * 5000}", "kan ikke bruges"),
    "a huge due day": (HEAD + f"instalments: {{due: [{'9' * 30}-1]}}", "forfaldsdag"),
    "percentages of percentages": (
        HEAD
        + "yearly:\n- {id: a0, text: A, price: 1}\n"
        + "".join(f"- {{id: a{n}, text: A, percent: 999, of: a{n - 1}}}\n" for n in range(1, 40)),
        "procent af procent",
    ),
    "thousands of dated prices": (HEAD + f"yearly: [{{id: a, text: A, prices: [{'{price: 1}, ' * 4000}]}}]", "366"),
    "nothing": ("# kun en kommentar", "tom"),
}


@pytest.mark.parametrize("name", HOSTILE)
def test_a_hostile_file_is_refused_in_plain_words(name):
    text, words = HOSTILE[name]

    with pytest.raises(Refused, match=words):
        parse_sheet(text)


def test_thousands_of_errors_are_cut_short():
    with pytest.raises(Refused) as refused:
        parse_sheet(HEAD + f"yearly: [{'x, ' * 5000}]")

    assert len(refused.value.problems) == 50


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_sheet_saved_by_notepad_reads_the_same(tmp_path, encoding):
    (path := tmp_path / "takst.yaml").write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))

    assert parse_sheet(read_text(path)) == loaded(str(EVERY_KEY))


def test_hard_spaces_from_a_web_page_are_spaces(tmp_path):
    (path := tmp_path / "takst.yaml").write_text(TEXT.replace(" ", "\xa0"), encoding="utf-8")

    assert parse_sheet(read_text(path)) == loaded(str(EVERY_KEY))


def test_one_byte_of_another_encoding_does_not_garble_the_rest(tmp_path):
    (path := tmp_path / "takst.yaml").write_bytes(HEAD.encode() + "source: særlig".encode("cp1252"))

    with pytest.raises(Refused, match="linje 3"):
        read_text(path)
