from contextlib import suppress
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fjvdesk.core.problems import Refused
from fjvdesk.exchange.betalingsservice.read import parse
from fjvdesk.exchange.betalingsservice.write import Creditor, Debit, collections_file
from tests.support.payments import COLLECTIONS, DUE, MANDATES, PAYMENTS, SAMPLE_CUSTOMERS, automatic, delivery

CREDITOR = Creditor("12345674", "01234567", "00001", "Prøvekøbing Varmeværk, aconto 2026")
SAMPLE = PAYMENTS.read_bytes()


def test_the_sample_collections_are_written_byte_for_byte():
    lines = COLLECTIONS.read_text("latin-1").splitlines()
    debits = [
        Debit(
            f"{1001 + at:015}",
            (name, lines[3 + 6 * at][51:86].strip()),
            "9999",
            Decimal(amount),
            f"00026000{at + 1}",
            [line[52:112] for line in lines[6 + 6 * at : 8 + 6 * at]],
        )
        for at, (name, amount) in enumerate(SAMPLE_CUSTOMERS.items())
    ]

    assert collections_file(CREDITOR, 1, date(2026, 1, 20), DUE, debits) == COLLECTIONS.read_bytes()


@given(st.lists(st.text(max_size=90), min_size=1, max_size=7), st.text(max_size=90))
def test_no_name_or_text_can_break_a_line_of_128(address, text):
    debit = Debit("1".zfill(15), tuple(address), "", Decimal(1), "1", [text])

    lines = collections_file(CREDITOR, 1, DUE, DUE, [debit]).splitlines()

    assert {len(line) for line in lines} == {128}
    assert sum(line.startswith(b"BS022") for line in lines) <= 6


def test_letters_outside_the_character_set_get_their_nearest():
    debit = Debit("1".zfill(15), ("Łukasz Şahin-Ćosić 李",), "9370", Decimal(1), "1", [])

    assert b"Lukasz Sahin-Cosic ?" in collections_file(CREDITOR, 1, DUE, DUE, [debit])


def test_both_sections_of_the_sample_payments_are_read():
    found = parse(SAMPLE, "0602.txt")

    assert (found.kind, found.number, found.made, found.warnings) == ("0602", 2, date(2026, 2, 10), [])
    assert [
        (each.code, each.key[-4:], str(each.amount), each.day and each.day.day) for *_, each, _ in found.records
    ] == [
        ("0236", "1001", "4125.00", 5),
        ("0236", "1002", "3287.50", 5),
        ("0236", "1005", "1980.75", 5),
        ("0237", "1003", "2750.00", None),
        ("0238", "1004", "5100.25", None),
        ("0239", "1005", "1980.75", 9),
        ("0297", "1006", "3640.00", 6),
    ]


@pytest.mark.parametrize(
    "content",
    [
        SAMPLE.replace(b"\r\n", b"\n"),
        b"\xef\xbb\xbf" + SAMPLE + b"\r\n\x1a",
        b"\r\n".join(line.ljust(140) for line in SAMPLE.splitlines()),
        SAMPLE.replace(b"\r\n", b"\r\r\n"),
    ],
)
def test_line_ends_padding_and_marks_change_no_record(content):
    assert [each[1:] for each in parse(content, "f").records] == [each[1:] for each in parse(SAMPLE, "f").records]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "begynder ikke med BS002"),
        (SAMPLE.decode().encode("utf-32"), "begynder ikke med BS002"),
        (COLLECTIONS.read_bytes(), "skal sendes til Betalingsservice"),
        (SAMPLE[: SAMPLE.index(b"BS992")], "BS992 mangler"),
        (SAMPLE[:400], "linje 5"),
        (SAMPLE + SAMPLE, "én leverance ad gangen"),
        (b"\r\n".join(SAMPLE.splitlines()[:2] + SAMPLE.splitlines()[3:]), "poster skulle være 6, men er 5"),
        (SAMPLE.replace(b"0602260902260000000364000", b"0602260902260000000364001"), "3.640,00 kr., men .* 3.640,01"),
        (SAMPLE.replace(b"0602260902", b"3002260902"), "linje 11.*en dato.*300226"),
        (SAMPLE.replace(b"0902260000000364000", b"09022600000003640\xb20"), "linje 11.*det betalte beløb"),
        (SAMPLE.replace(b"0902260000000364000", b"090226-000000364000"), "linje 11.*det betalte beløb"),
        (SAMPLE.replace(b"BS1060200000000002", b"BS1060200000000003"), "sektioner skulle være 3"),
        (SAMPLE.replace(b"1001900", b"10\x001900"), "ulæselige tegn"),
        (b"BS002" + b"9" * 1_000_000, "længere end 128"),
    ],
    ids=range(14),
)
def test_a_faulty_file_is_refused_with_its_place_and_cause(content, cause):
    with pytest.raises(Refused, match=cause):
        parse(content, "0602.txt")


def test_a_charge_back_may_count_either_way_and_only_warns_if_it_fits_neither():
    records = [automatic("0236", "1", 500), automatic("0239", "2", 200)]

    assert [len(parse(delivery(records, total=total), "f").warnings) for total in (700, 300, 1)] == [0, 0, 2]


def test_a_wrong_sum_is_not_excused_by_a_charge_back_in_another_section():
    content = SAMPLE.replace(b"0000000000100000000036400000", b"0000000000100000000036500000")

    with pytest.raises(Refused, match="linje 12"):
        parse(content, "f")


def test_a_charge_back_without_an_amount_uses_the_amount_due_and_says_so():
    found = parse(delivery([automatic("0239", "1", 500, paid=0)]), "f")

    assert found.records[0].record.amount == Decimal("5.00")
    assert "de opkrævede 5,00 kr." in found.warnings[0].message


@st.composite
def damaged(draw):
    lines = draw(st.sampled_from([SAMPLE, MANDATES.read_bytes()])).splitlines()
    for _ in range(draw(st.integers(1, 3))):
        row, at = draw(st.integers(0, len(lines) - 1)), draw(st.integers(0, 128))
        junk = draw(st.binary(max_size=4) | st.text("0123456789 -²٣", max_size=6).map(str.encode))
        line = lines[row]
        changes = [
            [line[:at] + junk + line[at + len(junk) :]],
            [line[:at] + junk + line[at:]],
            [line[:at]],
            [line, line],
            [],
        ]
        lines[row : row + 1] = draw(st.sampled_from(changes))
    return b"\r\n".join(lines)


@settings(max_examples=400)
@given(damaged() | st.binary())
def test_any_input_gives_records_or_a_refusal(content):
    with suppress(Refused):
        for each in parse(content, "f").records:
            assert len(each.record.key) == 15
            assert each.record.amount >= 0
