"""Two lines of a bank statement pay the same bill."""

from datetime import date

from fjvdesk.office.importing.flow import ImportRequest, import_table
from fjvdesk.office.payments import bank
from tests.support.debtor import add_debtor, bill, on
from tests.support.payments import saved


def test_only_the_first_line_is_said_to_cover_the_bill(make_office, tmp_path):
    office = make_office("hals", date(2026, 1, 5))
    office.run(add_debtor, "2026-02-05")
    rows = "Dato;Tekst;Beløb\n04.02.2026;FIK 000000000000018;4.000,00\n05.02.2026;FIK 000000000000018;4.000,00\n"
    on(office, "2026-02-06").run(import_table, ImportRequest(saved(tmp_path, rows, "bank.csv"), "payments"))

    first, second = office.read(bank.suggestions)

    assert first.why == "Betalings-id passer, dækker nr. 1"
    assert second.why == "Betalings-id passer, men nr. 1 betales også af en linje fra 04.02.2026"


def test_two_equal_transfers_pay_two_equal_bills_in_turn(make_office, tmp_path):
    office = make_office("hals", date(2026, 1, 5))
    house = office.run(add_debtor, "2026-02-05")
    office.run(bill, house, 4000, "2026-05-05")
    rows = "Dato;Tekst;Beløb\n04.02.2026;Søren Kjærgaard;4.000,00\n04.05.2026;Søren Kjærgaard;4.000,00\n"
    on(office, "2026-05-06").run(import_table, ImportRequest(saved(tmp_path, rows, "bank.csv"), "payments"))

    first, second = office.read(bank.suggestions)

    assert (first.document, second.document) == (1, 2)
    assert second.why == "Navn og beløb passer, dækker nr. 2"
