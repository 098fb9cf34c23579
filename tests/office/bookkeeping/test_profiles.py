from datetime import date
from decimal import Decimal as D

import pytest

from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.journal_layout import Content, Grouping, LayoutColumn, VatForm
from fjvdesk.office.bookkeeping import ledger_files, profiles
from fjvdesk.office.bookkeeping.ledger_files import FileForm
from fjvdesk.office.ledger.bookkeeping import Bookkeeping
from fjvdesk.office.payments import booking
from fjvdesk.office.session.books import Books
from fjvdesk.office.yearend.issuing import issue_statements
from tests.support.bookkeeping import lines_of, signed, sums_by
from tests.support.books import invoice_fees
from tests.support.yearend import bill_rates, read_house

JANUARY = Period(date(2027, 1, 1), date(2027, 1, 31))
UNICONTA = profiles.PROFILES["uniconta"].layout


@pytest.fixture
def house(office):
    """Fees of 750,00 kr. on 15 January, of which 375 bear no VAT, and 400,00 kr. paid on the 20th."""
    house = office.run(read_house)
    office.run(invoice_fees, house)
    office.work_date = date(2027, 1, 20)
    office.run(booking.book_payment, house.customer, D(400), office.today)
    return house


@pytest.fixture
def export(office, tmp_path):
    def run(profile="uniconta", first_voucher=None, **layout):
        if layout:
            office.run(profiles.save_layout, profile, profiles.PROFILES[profile].layout.changed(**layout))
        office.run(ledger_files.hand_over_journal, tmp_path / "bilag.csv", JANUARY, FileForm(profile, first_voucher))
        return tmp_path / "bilag.csv"

    return run


def test_dinero_gets_a_voucher_for_each_day_with_signed_amounts_and_no_codes(house, export):
    assert export("dinero", 501).read_text("utf-8-sig").splitlines() == [
        "Bilag nr.;Dato;Tekst;Konto;Konto momstype;Beløb;Beløb udenlandsk valuta;Modkonto;Modkonto momstype",
        "501;15-01-2027;Nr. 1: Faktura;1040;;-675,00;;;",
        "501;15-01-2027;Nr. 1: Faktura;5600;;750,00;;;",
        "501;15-01-2027;Nr. 1: Faktura;6900;;-75,00;;;",
        "502;20-01-2027;Indbetaling;5600;;-400,00;;;",
        "502;20-01-2027;Indbetaling;5820;;400,00;;;",
    ]


def test_with_codes_the_vat_is_in_the_amounts_that_bore_it_and_has_no_line(house, export):
    lines = lines_of(export(vat_form=VatForm.CODES, vat_code="U25", grouping=Grouping.MONTH))

    assert [(line["Konto"], line["Moms"], signed(line)) for line in lines] == [
        ("1040", "U25", -375),
        ("1040", "", -375),
        ("5600", "", 350),
        ("5820", "", 400),
    ]
    assert {(line["Bilag"], line["Dato"]) for line in lines} == {("10001", "20-01-2027")}


def test_with_codes_a_statement_and_a_write_off_balance_and_give_the_same_vat(office, export):
    house = office.run(read_house)
    bill_rates(office, 2026)
    office.run(issue_statements, 2026)
    office.run(booking.write_off, house.customer, D("1000.01"), "Uerholdelig")
    vat = sums_by(lines_of(export()), "Konto")["6900"]
    office.run(ledger_files.take_back, 1)

    lines = lines_of(export(vat_form=VatForm.CODES, vat_code="U25", grouping=Grouping.VOUCHER))

    assert sums_by(lines, "Bilag") == {}
    assert "6900" not in sums_by(lines, "Konto")
    assert sums_by(lines, "Konto")["3900"] == D("1000.01")
    assert abs(sums_by(lines, "Moms")["U25"] / 5 - vat) < D("0.05")


def test_an_edited_layout_decides_columns_dates_marks_and_letters(house, export):
    columns = [LayoutColumn(content=content) for content in (Content.ACCOUNT, Content.DEBIT, Content.CREDIT)]
    columns += [LayoutColumn(content=Content.DATE), LayoutColumn(content=Content.VOUCHER)]
    columns.append(LayoutColumn(content=Content.FIXED, fixed="Værk"))

    path = export(
        columns=columns, titles=False, date_format="%Y%m%d", delimiter=",", decimal_mark=".", encoding="cp1252"
    )

    assert path.read_bytes().startswith(b"1040,0.00,675.00,20270115,10001,V\xe6rk\r\n")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"columns": UNICONTA.columns[1:]}, "»Dato«"),
        ({"columns": UNICONTA.columns[:4]}, "Beløb med fortegn"),
        ({"vat_form": VatForm.CODES}, "kode for salg"),
        ({"vat_form": VatForm.CODES, "vat_code": "U25", "columns": UNICONTA.columns[:5]}, "»Momskode«"),
    ],
)
def test_a_layout_that_cannot_be_booked_is_refused(change, message):
    with pytest.raises(Refused, match=message):
        UNICONTA.changed(**change)


def test_nothing_is_exported_twice_and_no_number_is_used_twice(office, house, export):
    export(first_voucher=7)
    with pytest.raises(Refused, match="intet at eksportere"):
        export()
    office.run(booking.book_payment, house.customer, D(50), date(2027, 1, 16))

    with pytest.raises(Refused, match="Bilag 7–8 er brugt"):
        export(first_voucher=8)
    assert [(line["Bilag"], signed(line)) for line in lines_of(export())] == [("9", -50), ("9", 50)]

    with pytest.raises(Refused, match="Kun den seneste"):
        office.run(ledger_files.take_back, 1)
    office.run(ledger_files.take_back, 2)
    office.run(ledger_files.take_back, 1)
    assert [line["Bilag"] for line in lines_of(export())] == ["7", "7", "7", "8", "8", "9", "9"]


def test_a_file_and_its_details_are_written_again_as_they_were(office, house, export, tmp_path):
    first = export().read_bytes()
    office.run(Books.save, Bookkeeping(numbers={"debtors": "0560"}))
    office.run(profiles.save_layout, "uniconta", UNICONTA.changed(titles=False))

    office.read(ledger_files.write_again, 1, tmp_path / "igen.csv")
    office.read(ledger_files.write_details_of, 1, tmp_path / "spec.csv")

    assert (tmp_path / "igen.csv").read_bytes() == first
    details = lines_of(tmp_path / "spec.csv")
    assert {line["Bilag"]: line["Bilag i regnskabet"] for line in details} == {"1": "10001", "P2": "10002"}


def test_a_file_that_cannot_be_written_is_not_remembered(office, house, tmp_path):
    with pytest.raises(Refused, match="skal ende på"):
        office.run(ledger_files.hand_over_journal, tmp_path / "bilag.doc", JANUARY, FileForm("dinero"))

    assert office.read(ledger_files.listed) == []
