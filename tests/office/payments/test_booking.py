import csv
from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.bookkeeping import journal, ledger_files
from fjvdesk.office.ledger import accounts
from fjvdesk.office.ledger.bookkeeping import Bookkeeping
from fjvdesk.office.payments import booking, overview, payouts
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.register import Tenancy
from tests.support.payments import add_payer, balance, bill, on
from tests.support.town import add_house, pdf_text

JANUARY = Period(date(2026, 1, 1), date(2026, 1, 31))


@pytest.fixture
def house(office):
    return office.run(add_house)


def nets(office, **how):
    sums = office.read(lambda books: journal.account_sums(books, journal.postings(books, **how)))
    return {each.name: each.debit - each.credit for each in sums if each.debit or each.credit}


def rows(path):
    return list(csv.reader(path.read_text("utf-8-sig").splitlines(), delimiter=";"))[1:]


def test_part_payments_and_an_overpayment_end_in_a_credit_that_can_be_refunded(office, house):
    office.run(bill, house, "1000")
    for amount in ("400", "750.50"):
        office.run(booking.book_payment, house.customer, Decimal(amount))

    with pytest.raises(Refused, match=r"150,50 kr\. til gode"):
        office.run(booking.refund, house.customer, Decimal(151))
    office.run(booking.refund, house.customer, Decimal("150.50"))

    assert nets(office) == {"Bank": 1000, "Opkrævet aconto": -800, "Salgsmoms": -200}


@pytest.mark.parametrize(
    ("amount", "more", "field"),
    [
        ("0", {}, "amount"),
        ("-5", {}, "amount"),
        ("1.005", {}, "amount"),
        ("1e30", {}, "amount"),
        ("5", {"day": date(2026, 1, 21)}, "day"),
        ("5", {"document": 9}, "document"),
    ],
)
def test_a_bad_payment_is_refused_at_its_field(office, house, amount, more, field):
    with pytest.raises(Refused) as refused:
        office.run(booking.book_payment, house.customer, Decimal(amount), **more)

    assert refused.value.problems[0].field == field


def test_a_write_off_gives_back_only_the_vat_that_each_claim_bore(office, house):
    office.run(bill, house, "100", date(2026, 1, 25), "invoice", vat="0")
    office.run(bill, house, "1000")

    _, rate = office.run(booking.write_off, house.customer, Decimal(600), "Konkurs")
    assert (nets(office)["Tab på debitorer"], nets(office)["Salgsmoms"]) == (500, -100)  # 100 + 500 / 1.25

    office.run(booking.reverse, rate.id, "Boet betaler")
    assert (nets(office)["Tab på debitorer"], nets(office)["Salgsmoms"]) == (100, -200)


def test_an_entry_is_reversed_once_and_a_document_never(office, house):
    office.run(bill, house, "1000")
    payment = office.run(booking.book_payment, house.customer, Decimal(1000))
    reversal = office.run(booking.reverse, payment.id, "Forkert kunde")

    for entry_id in (1, payment.id, reversal.id):
        with pytest.raises(Refused, match="tilbagefø"):
            office.run(booking.reverse, entry_id, "Igen")
    assert balance(office, house) == "1000.00"


def test_the_aged_list_and_the_statement_go_by_the_day_asked_for(office, house):
    office.run(bill, house, "1000")
    later = on(office, date(2026, 6, 1))
    later.run(booking.book_payment, house.customer, Decimal(400), date(2026, 3, 20))

    assert later.read(overview.aged_accounts, date(2026, 3, 10))[0].ages == [0, 0, 1000, 0, 0]
    assert later.read(overview.aged_accounts)[0].ages == [0, 0, 0, 0, 600]
    letter = later.read(overview.statement_letter, house.customer, Period(date(2026, 3, 1), date(2026, 5, 31)))
    assert "periodens start 1.000,00 20.03.2026 Indbetaling -400,00 600,00" in pdf_text(render(letter))


def test_the_journal_uses_the_utilitys_numbers_and_takes_a_late_entry_next_time(office, house, tmp_path):
    path = tmp_path / "finans.csv"
    office.run(Books.save, Bookkeeping(numbers={"debtors": "0560", "bank": "0580"}))
    office.run(bill, house, "1000")
    office.run(ledger_files.hand_over_journal, path, JANUARY, ledger_files.FileForm())
    assert [(row[2], *row[5:7]) for row in rows(path)] == [
        ("0560", "1000,00", "0,00"),
        ("6810", "0,00", "800,00"),
        ("6900", "0,00", "200,00"),
    ]

    march = on(office, date(2026, 3, 2))
    march.run(booking.book_payment, house.customer, Decimal(400), date(2026, 1, 30))
    march.run(ledger_files.hand_over_journal, path, march.read(journal.next_period), ledger_files.FileForm())

    assert [(row[2], *row[5:7]) for row in rows(path)] == [("0560", "0,00", "400,00"), ("0580", "400,00", "0,00")]


def test_a_statement_that_ends_at_zero_still_reaches_the_journal(office, house):
    office.run(bill, house, "0", kind="statement", vat="25")

    assert nets(office) == {"Varmeforbrug": 25, "Salgsmoms": -25}


@pytest.mark.parametrize(
    ("table", "change", "place"),
    [
        ("entry", "amount = 1 WHERE id = 1", "Dokument 1"),
        ("entry", "amount = 1 WHERE id = 3", "Postering 3"),
        ("entry", "account = 'x' WHERE id = 2", "Postering 2"),
        ("document_content", """content = replace(content, '"amount":"800.00"', '"amount":"700.00"')""", "Bilag 1"),
        ("document_content", "content = '{'", "Kunde 1001"),
    ],
)
def test_tampering_makes_accounts_documents_and_journal_disagree(office, house, table, change, place):
    office.run(bill, house, "1000")
    office.run(booking.reverse, office.run(booking.book_payment, house.customer, Decimal(5)).id, "Fejl")
    for sql in (f"DROP TRIGGER {table}_no_update", f"UPDATE {table} SET {change}"):
        office.run(lambda books, sql: books.session.connection().exec_driver_sql(sql).close(), sql)

    assert place in office.read(lambda books: [each.place for each in journal.disagreements(books)])


def test_a_credit_meets_arrears_and_the_coming_rate_before_it_is_paid_out(office, tmp_path):
    house, path = office.run(add_payer), tmp_path / "bank.csv"
    office.run(accounts.post, house.customer, "opening", Decimal(500), "Primosaldo", "Overført")
    office.run(bill, house, "-5000", kind="statement")
    assert office.read(payouts.credits)[0].state == "Modregnes i raten 05.02.2026"
    office.run(bill, house, "4000")
    assert office.read(payouts.credits)[0].state == "Mangler bankkonto"
    office.run(payouts.set_bank_account, house.customer, "0123", "456 789")
    ready = office.read(payouts.credits)

    office.run(payouts.pay_out, ready, path)

    assert rows(path)[0][:5] == ["1001", "Søren Kjærgaard", "0123", "0000456789", "500,00"]
    with pytest.raises(Refused, match="ændret sig"):
        office.run(payouts.pay_out, ready, path)
    assert balance(office, house) == "0.00"


def test_without_a_mandate_hals_carries_a_credit_until_the_customer_has_moved(office, house):
    office.run(booking.book_payment, house.customer, Decimal(300))
    assert office.read(payouts.credits)[0].kept == "Modregnes i de næste rater"

    office.run(lambda books: setattr(books.get(Tenancy, 1), "last_day", date(2026, 1, 15)))

    assert office.read(payouts.credits)[0].kept == ""
