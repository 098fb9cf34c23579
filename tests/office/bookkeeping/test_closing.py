"""The standard house under Hals's sheet: 750 + 130 × 25 = 4.000 kr. fixed, and 18,1 × 515 = 9.321,50 kr. for heat."""

from datetime import date
from decimal import Decimal as D

import pytest

from fjvdesk.billing.kinds import AccountKind, EntryKind
from fjvdesk.core.problems import Refused
from fjvdesk.office.bookkeeping import accrual, auditor
from fjvdesk.office.bookkeeping.closing import closing_of
from fjvdesk.office.bookkeeping.ledger_files import FileForm
from fjvdesk.office.crediting import undoing
from fjvdesk.office.ledger import accounts
from fjvdesk.office.payments import booking
from fjvdesk.office.yearend import summary
from fjvdesk.office.yearend.issuing import issue_statements
from tests.support.bookkeeping import lines_of, sheet_of, signed
from tests.support.books import invoice_fees
from tests.support.importing import take
from tests.support.town import add_house, add_standard_year, pdf_text
from tests.support.yearend import bill_rates, billed_earlier, read_house, reread

STANDARD = {"yearly": D(4000), "usage": D("9321.50")}


def revenue(office):
    return office.read(accrual.accrual_of, 2026).revenue


def test_the_accrual_is_the_same_before_and_after_issuing_and_is_reversed_the_day_after(office, tmp_path):
    office.run(read_house)
    bill_rates(office, 2026)
    assert revenue(office) == STANDARD
    office.run(issue_statements, 2026)

    office.run(accrual.hand_over, tmp_path / "p.csv", 2026, FileForm())

    assert [(line["Dato"], line["Konto"], signed(line)) for line in lines_of(tmp_path / "p.csv")] == [
        ("31.12.2026", "5650", D("13321.50")),
        ("31.12.2026", "1010", -4000),
        ("31.12.2026", "1020", D("-9321.50")),
        ("01.01.2027", "5650", D("-13321.50")),
        ("01.01.2027", "1010", 4000),
        ("01.01.2027", "1020", D("9321.50")),
    ]


def test_a_statement_booked_in_the_year_is_not_accrued_but_its_later_correction_is(office):
    house = office.run(read_house)
    office.work_date = date(2026, 12, 31)
    (number,) = office.run(issue_statements, 2026).numbers
    assert revenue(office) == {}

    office.work_date = date(2027, 2, 1)
    office.run(undoing.credit, [number], "Forkert aflæsning")
    office.run(reread, house, "119.1")
    assert revenue(office) == {"usage": 515}
    office.run(issue_statements, 2026)
    assert revenue(office) == {"usage": 515}
    assert sum(row.amount for row in office.read(closing_of, 2026).revenue) == D("13836.50")


def test_next_years_revenue_leaves_out_the_statements_that_it_booked_for_this_year(office):
    house = office.run(read_house)
    office.run(issue_statements, 2026)
    office.run(invoice_fees, house)

    rows = office.read(closing_of, 2027).revenue

    assert {row.account: (row.booked, row.amount) for row in rows} == {
        "yearly": (4000, 0),
        "usage": (D("9321.50"), 0),
        "fee": (675, 675),
    }


def test_an_installation_that_cannot_be_calculated_is_named_and_follows_as_a_difference(office, tmp_path):
    office.run(read_house)
    unread = office.run(add_house, "Ida Holm", "Algade 7")
    path = tmp_path / "p.csv"

    office.run(accrual.hand_over, path, 2026, FileForm("dinero"))
    office.read(auditor.write_folder, tmp_path / "revisor", 2026)

    assert lines_of(path)[0]["Tekst"] == "Periodisering 2026, ufuldstændig"
    for name in ("Afstemning.pdf", "Årsafregning.pdf"):
        assert "Algade 7" in pdf_text(tmp_path / "revisor" / name)
    missing = sheet_of(tmp_path / "revisor" / "Ikke-faktureret salg.xlsx")[1]
    assert (missing[3], missing[4][:17], set(missing[5:])) == ("Algade 7", "Kan ikke beregnes", {""})
    with pytest.raises(Refused, match="intet at periodisere"):
        office.run(accrual.hand_over, path, 2026, FileForm("dinero"))

    office.run(add_standard_year, unread.meter, 2026)
    office.run(accrual.hand_over, path, 2026, FileForm("dinero"))

    accrued = [(line["Bilag nr."], line["Tekst"], signed(line)) for line in lines_of(path) if line["Konto"] == "5650"]
    assert accrued == [
        ("10003", "Ændret periodisering 2026", D("13321.50")),
        ("10004", "Tilbageført periodisering 2026", D("-13321.50")),
    ]


def test_the_lists_are_those_of_the_last_day_and_agree_with_the_journal(office, tmp_path):
    house = office.run(read_house)
    other = office.run(read_house, "Ida Holm", "Algade 7")
    office.run(billed_earlier, other, 10000)
    bills = bill_rates(office, 2026, [1])
    office.work_date = date(2026, 11, 2)
    office.run(invoice_fees, house)
    office.run(booking.book_payment, house.customer, D(400), office.today)
    office.run(booking.write_off, house.customer, D(125), "Uerholdelig")
    office.run(
        accounts.post, other.customer, EntryKind.DEPOSIT, D(-3000), "Depositum", "B1", account=AccountKind.DEPOSIT
    )
    office.work_date = date(2027, 1, 15)
    office.run(booking.book_payment, house.customer, D(900), office.today)
    office.run(undoing.credit, [bills[0].number], "Fejl")
    office.run(issue_statements, 2026)

    closing = office.read(auditor.write_folder, tmp_path / "revisor", 2026)

    expected = {
        "Debitorer": sum(bill.amount for bill in bills) + 750 - 400 - 125,
        "Opkrævet aconto": sum(bill.net for bill in bills),
        "Deposita": 3000,
        "Årets salgsmoms": sum(bill.vat for bill in bills) + 75 - 25,
    }
    assert {tie.name: tie.listed for tie in closing.ties} == expected
    assert {tie.name: tie.posted for tie in closing.ties} == expected
    sums = [
        sheet_of(tmp_path / "revisor" / f"{name}.xlsx")[-1][position]
        for name, position in (("Debitorliste", -1), ("Aconto", -2), ("Deposita", -1), ("Moms", -1))
    ]
    assert [D(str(amount)) for amount in sums] == list(expected.values())
    assert len(list((tmp_path / "revisor").iterdir())) == auditor.FILE_COUNT
    assert {tie.verdict for tie in office.read(closing_of, 2027).ties} == {"Stemmer"}


def test_the_summary_before_any_statement_is_issued_has_the_sums_that_they_will_have(office):
    office.run(billed_earlier, office.run(read_house), 12800)
    before = office.read(summary.summary, 2026)
    office.run(issue_statements, 2026)
    after = office.read(summary.summary, 2026)

    amounts = {item.text: item.amount for item in before.items if item.amount is not None}
    assert (amounts["I alt inkl. moms"], amounts["Saldo i alt"]) == (D("16651.88"), D("651.88"))
    assert list(amounts.values()) == [item.amount for item in after.items if item.amount is not None]
    assert (before.provisional, after.provisional) == (True, False)


def test_the_summary_has_no_zeros_for_a_year_in_which_nothing_can_be_calculated(office):
    office.run(add_house)

    sums = office.read(summary.summary, 2026)

    assert [(item.text, item.quantity) for item in sums.items] == [("Ikke med, da de ikke kan beregnes", 1)]
    assert "Havnegade 12" in sums.unknown[0]


def test_the_auditor_is_told_of_the_years_bank_lines_that_are_not_booked(office):
    office.run(read_house)
    take(office, "Dato;Tekst;Beløb", "30.12.2026;Ukendt;700,00", "04.01.2027;Næste år;50,00", kind="payments")

    (warning,) = office.read(auditor.warnings, office.read(closing_of, 2026))

    assert warning.startswith("1 linje fra banken på i alt 700,00 kr. er ikke med i debitorlisten.")
