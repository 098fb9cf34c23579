"""Whatever a file holds, it gives a result, a question or a refusal."""

import io
import json
import os
import zipfile
from contextlib import suppress
from datetime import date, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from xlsxwriter import Workbook

from fjvdesk.core.problems import Refused
from fjvdesk.exchange import workbook
from fjvdesk.exchange.questions import FileAnswers, Unclear
from fjvdesk.exchange.read_table import read_tables
from fjvdesk.office.importing.register.bbr import import_bbr
from fjvdesk.office.importing.register.fields import register_fields
from tests.support.importing import AASE, READINGS, REGISTER, SOEREN, bbr_row, take, written
from tests.support.town import new_office

SHEET = "xl/worksheets/sheet1.xml"
FUZZ = settings(max_examples=int(os.environ.get("FJVDESK_FUZZ", "30")))
AWKWARD = [
    *(
        "",
        " ",
        "-",
        "0",
        "-0",
        "1e99",
        "1e-99",
        "9" * 12,
        "9" * 5000,
        "1.234",
        "1,234",
        ",",
        "1,-",
        "²",
        "٣",
        "1_0",
        '"',
    ),
    *("\n", "\ufeff", "(ingen)", "ja", "kWh", "MJ", "I alt", "07123451", "1001", "0001", "5 | 5", "1 Bolig/Kælder"),
    *("01/02/03", "2026-03-29 02:30", "31.12.2026 24:00", "2026-01-01T00:00+99", "0001-01-01", "9999-12-31", "46022,5"),
]
CELLS = st.sampled_from(AWKWARD) | st.text(max_size=6)
JSON = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | CELLS | st.just("\ud800"),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["id", "status"]), inner),
    max_leaves=3,
)


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    with new_office(tmp_path_factory.mktemp("fuzz") / "værk.fjv", "hals", date(2027, 1, 15)) as office:
        take(office, REGISTER, SOEREN, AASE)
        yield office


def survive(office, path):
    with suppress(Refused, Unclear):
        report = take(office, path, mode="preview", decimal="comma", dates="day-first")
        assert all(each.text for each in report.problems)


def mutated(data, content):
    for at, length, new in data.draw(
        st.lists(st.tuples(st.integers(0, len(content)), st.integers(0, 4), st.binary(max_size=3)), max_size=3)
    ):
        content = content[:at] + new + content[at + length :]
    return content


def package(change=lambda name, content: content):
    plain, changed = io.BytesIO(), io.BytesIO()
    with Workbook(plain, {"in_memory": True, "default_date_format": "dd.mm.yyyy hh:mm"}) as book:
        book.set_properties({"created": datetime(2026, 1, 1)})
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, READINGS.split(";"))
        sheet.write_row(1, 0, [7123451, date(2026, 1, 1), 5, "kWh", 1.5])
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(changed, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), change(name, source.read(name)), zipfile.ZIP_DEFLATED)
    return changed.getvalue()


def saved(office, content):
    path = office.path.with_name("fil")
    path.write_bytes(content)
    return path


@FUZZ
@given(data=st.data())
def test_any_cell_under_any_title(town, data):
    titles = [each.title for each in town.read(register_fields)] + ["E8", "Klokkeslæt", "Infokode", "Skæringsdato"]
    new = "1009;0009;Bo;Vej 1;9370;Hals;90;0;9;kWh;01.06.2019"
    header, line = data.draw(
        st.sampled_from([(REGISTER, SOEREN), (REGISTER, new), (READINGS, "7123451;1.1.26;5;kWh;1")])
    )
    usual = dict(zip(header.split(";"), line.split(";"), strict=True))
    odd = data.draw(st.dictionaries(st.sampled_from(list(usual)) | st.sampled_from(titles), CELLS, max_size=3))
    survive(town, written(town, ";".join(usual | odd), *[";".join((usual | odd).values())] * 2))


@FUZZ
@given(data=st.data(), encoding=st.sampled_from(["utf-8", "utf-16", "cp850"]))
def test_any_damage_to_a_text_file(town, data, encoding):
    elvaco = "#serial-number;device-identification;created;energy,Wh,inst-value,0,0,0\n1;07123451;2026-10-01 20:00:00;4"
    text = data.draw(
        st.sampled_from([f"{REGISTER}\n{SOEREN}\n", elvaco, "Hus;07123451;1;2.5;OK;2026-01-01 11:11.11", ""])
    )
    survive(town, saved(town, mutated(data, text.encode(encoding))))


@FUZZ
@given(data=st.data())
def test_any_damage_to_a_workbook(town, data):
    part = data.draw(st.sampled_from([SHEET, "xl/workbook.xml", "xl/sharedStrings.xml", "xl/styles.xml", None]))
    content = package(lambda name, content: mutated(data, content) if name == part else content)
    survive(town, saved(town, content if part else mutated(data, content)))


@FUZZ
@given(data=st.data())
def test_any_json_value_in_any_field(town, data):
    def odd(usual):
        return usual | data.draw(st.dictionaries(st.sampled_from(list(usual)), JSON, max_size=2))

    telegram = {"id": "07123451", "timestamp": "2026-01-01T00:00:00Z", "total_kwh": 5, "status": "OK", "media": "heat"}
    survive(town, written(town, json.dumps(odd(telegram | {"target_date": "2025-12-01", "target_energy_kwh": 1}))))
    floor = odd(bbr_row("f", "6", bygning="b", eta006="kl", eta020=5, eta021=9, eta023=1, eta026=7))
    path = written(town, json.dumps(odd(bbr_row("b", "6", byg021="120", byg039=90, byg040=3, etageList=[floor]))))
    with suppress(Refused):
        assert town.read(import_bbr, path, {"installation": "0001"}, "preview").rejected == 0


@pytest.mark.parametrize("text", ["[" * 200_000, '{"id":' * 10_000 + "1" + "}" * 10_000, "[\n" * 200_000], ids=len)
def test_deep_json_is_refused(town, text):
    path = written(town, text, name="dyb.json")
    with pytest.raises(Refused, match="dybt indlejret"):
        town.read(import_bbr, path, {}, "preview")
    with pytest.raises(Refused, match="dybt indlejret"):
        read_tables(path, FileAnswers())


@pytest.mark.parametrize(
    ("part", "old", "new"),
    [
        (SHEET, b'r="E2"', b'r="XFD1048576"'),
        (SHEET, b'r="E2"', b"r = 'E999999999'"),
        (SHEET, b'r="E2"', b'x="' + b"y" * 500 + b'" r="XFD1048576"'),
        (SHEET, b"</sheetData>", b'<row r="99999999"><c><v>1</v></c></row></sheetData>'),
        (SHEET, b"</sheetData>", b" " * 5_000_000 + b"</sheetData>"),
        ("xl/sharedStrings.xml", b'uniqueCount="', b'uniqueCount="99999999999'),
    ],
    ids=["far corner", "far row", "long tag", "cell without a place", "zip bomb", "false count"],
)
def test_a_small_workbook_that_would_fill_the_memory_is_refused(town, monkeypatch, part, old, new):
    monkeypatch.setattr(workbook, "MAX_UNPACKED", 4_000_000)
    content = package(lambda name, content: content.replace(old, new) if name == part else content)
    with pytest.raises(Refused, match="for stort"):
        read_tables(saved(town, content), FileAnswers())
