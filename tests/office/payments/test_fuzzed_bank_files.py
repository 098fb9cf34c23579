"""Whatever a file from the bank holds, it gives a result, a question or a refusal."""

import os
import re
from contextlib import suppress
from datetime import date
from decimal import Decimal as D

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fjvdesk.core.problems import Refused
from fjvdesk.exchange.questions import Unclear
from fjvdesk.office.importing.flow import ImportRequest, import_table
from fjvdesk.office.importing.work.job import Mode
from fjvdesk.office.payments import bank
from fjvdesk.office.session.books import Books
from tests.support.bank import Paid, camt, entry, fi_advice
from tests.support.payments import add_sample_customers, saved
from tests.support.town import new_office

FUZZ = settings(max_examples=int(os.environ.get("FJVDESK_FUZZ", "10")), deadline=None)
PAID = [Paid(date(2026, 2, 5), D("4125.00"), 1, "Søren", "A1"), Paid(date(2026, 2, 5), D("3287.50"), 2, "Åse", "A2")]
FILES = {
    "camt.053": camt(
        [entry(PAID), entry(PAID[:1], direction="DBIT", reversal=True)], "053", "02", {"OPBD": 1, "CLBD": 2}
    ),
    "camt.054": camt([entry(PAID, "08"), entry(PAID[:1], "08")], "054", "08"),
    "FI": fi_advice(PAID),
    "no header": "04-02-2026;Kunde 1001;;150,93;1.000,00;DKK\n05-02-2026;Gebyr;25,00;;975,00;DKK\n",
    "direction": "Dato;Tekst;Beløb;D/K;Saldo;Arkivnummer\n5.2.2026;Åse;1,00;K;9,00;7\n6.2.2026;Flis;8,00;D;1,00;8\n",
}
AWKWARD = st.text(max_size=5) | st.sampled_from(
    [
        *("", " ", "-", "0", "-0", ".", "1e99", "NaN", "9" * 15, "9" * 5000, "0.001", "1.234", "1,234", "²", "٣", '"'),
        *("\n", ";", "&amp;", "&navn;", "<a/>", "<![CDATA[1]]>", "DBIT", "CRDT", "true", "utf-7", "big5", "FI09"),
        *("0001-01-01", "9999-12-31", "2026-02-30", "00000000", "99991231", "31.12.9999", "01/02/03"),
    ]
)


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    with new_office(tmp_path_factory.mktemp("fuzz") / "værk.fjv", "hals", date(2026, 2, 12)) as office:
        office.run(add_sample_customers)
        yield office


def import_twice_and_confirm(books, path):
    request = ImportRequest(path, "payments", answers={"decimal": "comma", "dates": "day-first"})
    first = import_table(books, request, Mode.SOUND)
    assert len(bank.suggestions(books)) == first.added
    bank.confirm_certain(books)
    assert import_table(books, request, Mode.SOUND).added == 0


@pytest.mark.parametrize("form", FILES)
@FUZZ
@given(data=st.data())
def test_a_damaged_file_is_refused_or_read_once(town, form, data):
    # Whole values are swapped more often than single signs, so that most files get past the parser.
    pieces = re.split(r'((?<=>)[^<]+|(?<=")[^"<>=]+(?=")|[0-9]{8})' if form[0] in "cF" else "([;\n])", FILES[form])
    for _ in range(data.draw(st.integers(1, 3))):
        pieces[data.draw(st.integers(0, len(pieces) - 1))] = data.draw(AWKWARD | st.sampled_from(pieces))
    content = bytearray("".join(pieces).encode())
    if content and data.draw(st.integers(0, 4)) == 4:
        content[data.draw(st.integers(0, len(content) - 1))] = data.draw(st.integers(0, 255))

    with suppress(Refused, Unclear), pytest.MonkeyPatch.context() as patch:
        patch.setattr(Books, "back_up", lambda *_: None)
        town.rehearse(import_twice_and_confirm, saved(town.path.parent, bytes(content)))
