"""Statements, camt files and FI advices give the payments that they hold, and nothing else."""

from datetime import date
from decimal import Decimal as D

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.exchange.bank import safe_xml
from fjvdesk.office.importing.work.job import Mode
from fjvdesk.office.payments import bank
from tests.support.bank import NOTIFICATION, Paid, camt, entry, fi_advice
from tests.support.payments import balance

DAY = date(2026, 2, 5)
SOEREN = Paid(DAY, D("4125.00"), 1, reference="A1")
AASE = Paid(DAY, D("3287.50"), 2, reference="A2")


def lines(office):
    return [(str(waiting.line.amount), waiting.line.text) for waiting in office.read(bank.suggestions)]


@pytest.mark.parametrize(
    ("content", "expected", "skipped"),
    [
        ("04-01-2026;Test Person;150,93;1.000,00;DKK;\n05-01-2026;Gebyr;-25,00;975,00;DKK;\n", "Test Person", [2]),
        ('04-01-2026;"Test\nPerson";150,93;1.000,00\n05-01-2026;Gebyr;-25,00;975,00\n', "Test Person", [3]),
        ("04-01-2026;05-01-2026;Test Person;150,93\n", "Test Person", []),
        ("04-01-2026;;-9,00;849,07\n04-01-2026;Test Person;150,93;1.000,00\n", "Test Person", [1]),
        ("05-01-2026;Gebyr;975,00;-25,00\n04-01-2026;Test Person;1.000,00;150,93\n", "Test Person", [1]),
        ("04-01-2026;Test Person;;150,93;1.000,00\n05-01-2026;Gebyr;25,00;;975,00\n", "Test Person", [2]),
        ("04-01-2026;Test Person;150,93;K\n05-01-2026;Gebyr;25,00;D\n", "Test Person", [2]),
        (
            'Date,Time,Title,Amount,Balance,Transaction ID\n04.01.2026,09.05,Test Person 1001,"150,93","520,00",a-1\n',
            "Test Person 1001",
            [],
        ),
        ("Dato;Tekst;Beløb;Debet/Kredit\n05.02.2026;Kunde;150,93;K\n06.02.2026;Udbetaling;800,00;D\n", "Kunde", [3]),
        ("Dato;Tekst;Beløb;Type\n05.02.2026;Kunde;150,93;Indsat\n06.02.2026;Flis;800,00;Hævet\n", "Kunde", [3]),
        (
            "Dato;Tekst;Hævet;Indsat;Saldo\n05.02.2026;Kunde;;150,93;950,93\n06.02.2026;Flis;800,00;;150,93\n",
            "Kunde",
            [3],
        ),
        ("Dato;Tekst;Debet;Kredit\n05.02.2026;Kunde;0,00;150,93\n06.02.2026;Flis;-800,00;0,00\n", "Kunde", [3]),
    ],
    ids=[
        "no header",
        "no header, a line break in a text",
        "no header, two dates",
        "no header, first text empty",
        "no header, balance first",
        "no header, out and in",
        "no header, direction",
        "text under Title",
        "direction",
        "direction under any title",
        "out and in",
        "debit and credit",
    ],
)
def test_a_statement_gives_its_one_payment_and_lists_the_rest(later, load, content, expected, skipped):
    report = load(content)

    assert lines(later) == [("150.93", expected)]
    assert [note.row for note in report.tally.notes if "Ikke en indbetaling" in note.text] == skipped


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            'Dato;Tekst;Beløb\n02.02.2026;"Solgården;100,00\n04.02.2026;Rør 3/4";300,00\n05.02.2026;Åse;400,00\n',
            "række 2",
        ),
        ("Dato;Tekst;Beløb;D/K\n05.02.2026;Kunde;100,00;\n", "hvilken vej"),
        ("Dato;Tekst;Hævet;Indsat\n05.02.2026;Kunde;100,00;100,00\n", "både et indsat og et hævet"),
        ("05.02.2026;Flis;100,00;;900,00\n", "»Beløb« mangler"),
        ("05.02.2026;Kunde;;100,00\n06.02.2026;Flis;50,00;\n", "»Beløb« mangler"),
        (fi_advice([SOEREN]).rsplit("FI09")[0], "FI09 mangler"),
        (fi_advice([SOEREN]).replace("412500", "4125,0"), "række 3"),
        (camt([entry([SOEREN])])[:-30], "ikke hel"),
        (camt([entry([SOEREN])]).replace("4125.00", "4125.005"), "Postering nr. 1"),
        (camt([entry([SOEREN])]).replace("DKK", "EUR"), "i EUR"),
        (camt([entry([SOEREN, AASE], amount=7000)]), "giver ikke dens sum"),
        (camt([]).replace("BkToCstmrDbtCdtNtfctn", "CstmrCdtTrfInitn"), "hverken et kontoudtog"),
        (camt([entry([SOEREN])]).replace("\n", '<!DOCTYPE Document [<!ENTITY navn "Åse">]>'), "DTD eller entiteter"),
        (camt(["<a>" * 38 + "</a>" * 38]), "mere end 40 niveauer"),
    ],
    ids=lambda value: value if len(value) < 28 else "",
)
def test_a_file_that_cannot_be_trusted_is_refused_whole(later, load, content, message):
    with pytest.raises(Refused, match=message):
        load(content)

    assert lines(later) == []


@pytest.mark.parametrize(("limit", "message"), [("MAX_BYTES", "større end"), ("MAX_ELEMENTS", "elementer")])
def test_xml_past_its_size_is_refused(load, monkeypatch, limit, message):
    monkeypatch.setattr(safe_xml, limit, 10)

    with pytest.raises(Refused, match=message):
        load(NOTIFICATION.read_bytes())


@pytest.mark.parametrize(
    "content",
    [
        fi_advice([SOEREN, AASE]),
        camt([entry([SOEREN, AASE])]),
        camt([entry([SOEREN, AASE], "08")], "054", "08").replace("UTF-8", "UTF-16").encode("utf-16"),
        camt([entry([SOEREN]), entry([AASE]), entry([AASE], direction="DBIT"), entry([AASE], status="PDNG")], "053"),
        camt([entry([SOEREN], "08"), entry([AASE], "08")], "053", "08").replace("71/", "0000"),
        camt([entry([SOEREN, AASE])])
        .replace("<Strd><CdtrRefInf><Ref>", "<Ustrd>Varme ")
        .replace("</Ref></CdtrRefInf></Strd>", "</Ustrd>"),
    ],
    ids=["FI", "054", "054.08 in UTF-16", "053", "053.08 zero-filled", "id in the message"],
)
def test_the_banks_formats_are_known_by_content_and_booked_in_one_confirmation(later, load, houses, content):
    assert load(content).added == 2
    assert len(later.run(bank.confirm_certain)) == 2

    assert [balance(later, house) for house in houses[:3]] == ["0.00", "0.00", "2750.00"]
    assert (load(content).unchanged, lines(later)) == (2, [])


def test_the_sample_notification_gives_its_parts_and_not_their_sum(later, load):
    load(NOTIFICATION.read_bytes())

    assert lines(later) == [("3956.75", "Betalings-id 000000000020016"), ("1000.00", "Betalings-id 000000000010017")]


@pytest.mark.parametrize(
    ("content", "why"),
    [
        (fi_advice([SOEREN], mark="J"), "markeret"),
        (fi_advice([SOEREN], creditor="87654321"), "andet FI-kreditornummer"),
        (fi_advice([SOEREN]).replace("0018", "0019"), "Beløb passer"),
        (fi_advice([SOEREN._replace(day=date(2026, 2, 13))]), "efter arbejdsdatoen"),
        (camt([entry([SOEREN], reversal=True)]), "kommet retur"),
        (camt([entry([SOEREN]), entry([SOEREN], direction="DBIT", reversal=True)]), "ført samme beløb tilbage"),
        (camt([entry([SOEREN, AASE], details=False)], "053"), "Sum af flere"),
    ],
    ids=lambda value: value if len(value) < 28 else "",
)
def test_what_is_no_ordinary_payment_waits_to_be_looked_at(later, load, content, why):
    load(content)

    assert later.run(bank.confirm_certain) == []
    assert why in later.read(bank.suggestions)[0].why


def test_the_sound_entries_can_be_taken_and_a_missing_one_is_told_by_the_balances(later, load):
    entries = [entry([SOEREN]), entry([AASE, AASE], amount=D(7000))]

    report = load(camt(entries, "053", balances={"OPBD": 1000, "CLBD": "12225.00"}), Mode.SOUND)

    assert (report.added, report.rejected) == (1, 1)
    assert any("afviger 100,00 kr." in note.text for note in report.warnings)  # 1.000 + 4.125 + 7.000 = 12.125
