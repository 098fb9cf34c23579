from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.office.payments import answers, bank, booking
from tests.support.payments import PAYMENTS, balance

HEAD = "Dato;Tekst;Beløb\n"


def test_each_kind_of_clue_gives_its_suggestion(later, load):
    cases = {
        "+71<000000000000018+81234567<;100,00": ("1001", 1, True),
        "FIK 000000000000026;101,00": ("1002", 2, True),
        "FIK 000000000000027;102,00": ("", None, False),  # its check digit is wrong
        "Kundenr1003;103,00": ("1003", None, False),
        "Faktura nr. 4;104,00": ("1004", 4, False),
        "BJOERN SOERENSEN;105,00": ("1005", None, False),
        "Varme 2026;3.640,00": ("1006", 6, False),
        "Kåre Højbjerg og Åse Bækgård;106,00": ("", None, False),
    }
    load(HEAD + "".join(f"06.02.2026;{line}\n" for line in cases))

    assert [(each.customer[:4], each.document, each.certain) for each in later.read(bank.suggestions)] == list(
        cases.values()
    )


@pytest.mark.parametrize(
    ("content", "how"),
    [
        (
            '"Dato";"Tekst";"Beløb";"Saldo";"Status";"Afstemt"\n'
            '"06.02.2026";"Søren Kjærgaard";"4.125,00";"9.000,00";"Udført";"Nej"\n'
            '"07.02.2026";"Gas";"-1.234,56";"7.765,44";"Udført";"Nej"\n"08.02.2026";"Åse";"50,00";"";"Venter";"Nej"\n'.encode(
                "latin-1"
            ),
            {},
        ),
        (
            "\ufeffBogføringsdato;Beløb;Afsender;Modtager;Navn;Beskrivelse;Saldo;Valuta;Afstemt;\nReserveret;50,00;;;Åse;Varme;;DKK;;\n"
            "2026/02/06;4125,00;;;Søren Kjærgaard;Varme;9000,00;DKK;;\n",
            {},
        ),
        (
            "Dato;Tekst;Beløb;Saldo;Indbetaler;Betalingsident;\n06-02-2026;FI-kort; 4125.00; 9000;;18;\n".encode(
                "cp1252"
            ),
            {},
        ),
        ("06-02-2026;Søren Kjærgaard;4.125,00;9.000,00\n", {"columns": {"day": 0, "text": 1, "amount": 2}}),
    ],
    ids=["quoted with status", "reserved and named", "payment id column", "no header"],
)
def test_the_banks_layouts_give_the_same_payment(later, load, houses, content, how):
    assert load(content, **how).added == 1
    assert balance(later, houses[0]) == "4125.00"

    later.run(bank.confirm, later.read(bank.suggestions))

    assert balance(later, houses[0]) == "0.00"


def test_overlapping_statements_add_only_what_is_new(load):
    line = "06.02.2026;Kunde 1001;100,00\n"

    reports = [load(HEAD + line * times) for times in (2, 2, 3)]

    assert [(each.added, each.unchanged) for each in reports] == [(2, 0), (0, 2), (1, 2)]


def test_money_that_is_booked_already_is_not_booked_again(later, load, houses):
    later.run(answers.read_delivery, PAYMENTS)
    later.run(booking.book_payment, houses[2].customer, Decimal(2750), date(2026, 2, 10))
    load(HEAD + "05.02.2026;BS opkrævning;9.393,25\n09.02.2026;Overførsel;3.640,00\n11.02.2026;Jørgen Færch;2.750,00\n")
    found = later.read(bank.suggestions)

    later.run(bank.confirm, found)

    assert [each.step for each in found] == ["aside", "aside", "link"]
    assert [balance(later, each) for each in houses] == ["0.00", "0.00", "0.00", "5100.25", "1980.75", "0.00"]


def test_a_line_is_booked_once_and_waits_again_when_its_payment_is_reversed(later, load):
    load(HEAD + "06.02.2026;Kunde 1001;100,00\n")
    found = later.read(bank.suggestions)
    later.run(bank.confirm, found)
    with pytest.raises(Refused, match="allerede behandlet"):
        later.run(bank.confirm, found)

    later.run(booking.reverse, later.read(bank.handled)[0].line.entry_id, "Forkert kunde")

    assert [each.step for each in later.read(bank.suggestions)] == ["book"]
