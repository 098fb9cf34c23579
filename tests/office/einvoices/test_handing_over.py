"""Which documents become e-invoices, to whom, and how they say that they are paid."""

import json
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.billing.pricing.lines import free_line
from fjvdesk.billing.receivables.holds import HoldReason
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.arrears import run
from fjvdesk.office.crediting import free, undoing
from fjvdesk.office.einvoices import files, routing
from fjvdesk.office.ledger import dispatches, documents, invoices
from fjvdesk.office.ledger.dispatches import Way
from fjvdesk.office.moves.estates import EstateTerms, open_estate
from fjvdesk.office.payments import bank, booking
from fjvdesk.office.safety.verify import verify
from fjvdesk.office.sending import ways
from fjvdesk.office.session.settings import Utility
from fjvdesk.office.supply.ean import EanAddress, set_own_address
from fjvdesk.office.yearend.issuing import issue_statements
from tests.support import debtor
from tests.support.arrears import remind
from tests.support.budget import add_mandate, bill, budgeted_house, change_tenant
from tests.support.collected import add_association
from tests.support.einvoices import HALL, SCHOOL, Xml, give_ean
from tests.support.importing import take
from tests.support.town import add_house, add_reading, pdf_text


@pytest.fixture
def school(office):
    house = office.run(budgeted_house, 2027, "Hals Skole", "Skolevej 2")
    office.run(give_ean, house.customer)
    return house


def saved(office, number, dialect="peppol"):
    (file,) = office.run(files.save, [number], office.path.with_name(dialect), dialect).files
    xml = Xml(file.path)
    assert xml.faults() == []
    return xml


def invoice(books, house, amount, due):
    return debtor.bill(books, house, amount, due, posted=False)


def test_the_command_saves_what_waits_once_and_in_the_customers_format(office, school, cli, tmp_path):
    hall = office.run(budgeted_house, 2027, "Hallen", "Skolevej 4")
    office.run(give_ean, hall.customer, HALL, einvoice_format="oioubl", reference="")
    office.run(budgeted_house, 2027, "Ida Holm", "Skolevej 6")
    bill(office, 1)
    office.close()

    def export(*flags):
        status, out, err = cli("export", office.path, "einvoices", tmp_path / "ud", "--json", *flags)
        assert status == 0
        return [Xml(file["path"]) for file in json.loads(out)["einvoices"]], err

    (first, second), err = export()
    assert [(xml.ean, xml.is_peppol) for xml in (first, second)] == [(SCHOOL, True), (HALL, False)]
    assert first.one("LegalMonetaryTotal/PayableAmount") == "4163.00"
    assert (first.one("DueDate"), first.one("BuyerReference")) == ("2027-02-05", "Pedel Hansen")
    assert first.one("PaymentMeans/PaymentID") == "71#000000000000018"
    assert second.one("PaymentMeans/InstructionID") == "000000000000026"
    assert "Hallen, har hverken reference" in err and "ikke sendt" in err
    assert export()[0] == []
    assert [xml.is_peppol for xml in export("--document", 1, "--format", "oioubl")[0]] == [False]
    assert cli("export", office.path, "einvoices", tmp_path / "ud", "--document", 3)[0] == 1
    assert office.read(dispatches.told, [1])[1].startswith("Gemt som e-faktura")


def test_a_file_that_cannot_be_written_still_waits_and_stops_no_other(office, school, tmp_path):
    office.run(invoice, school, 100, "2027-02-01")
    office.run(invoice, school, 200, "2027-02-01")
    (tmp_path / "ud" / "faktura-1.xml").mkdir(parents=True)

    result = office.run(files.save, [1, 2], tmp_path / "ud")

    assert ([file.number for file in result.files], result.problems[0].place) == ([2], "Dokument 1")
    assert office.read(dispatches.told, [1]) == {1: "Ikke sendt endnu"}


def test_a_missing_cvr_number_can_be_mended_after_issuing(office, school, tmp_path):
    office.run(lambda books: books.save(Utility(name="Værket")))
    bill(office, 1)
    assert "CVR-nummer" in office.run(files.save, [1], tmp_path).problems[0].message

    office.run(
        lambda books: books.save(Utility(name="Værket", cvr="12345674", bank_account="Reg. 9070 konto 123 4567"))
    )

    for dialect in ("peppol", "oioubl"):
        xml = saved(office, 1, dialect)
        assert xml.one("PaymentMeans/PaymentMeansCode") == "42"
        assert xml.one("PaymentMeans/PayeeFinancialAccount/ID") == "1234567"
        assert xml.one("PaymentMeans/PayeeFinancialAccount/FinancialInstitutionBranch/ID") == "9070"


def test_what_is_drawn_or_set_off_names_no_account_to_pay_into(office, school):
    office.run(add_mandate, school)
    office.run(free.issue_credit_note, school.customer, "Afslag", Decimal(800))
    office.work_date = date(2027, 1, 15)
    number = bill(office, 1).documents[0].number

    xml = saved(office, number)

    assert (xml.one("PaymentMeans/PaymentMeansCode"), xml.all("PaymentMeans/PayeeFinancialAccount")) == ("1", [])
    assert xml.one("LegalMonetaryTotal/PayableAmount") == "4163.00"
    assert xml.one("PaymentTerms/Note") == (
        "800,00 kr. er modregnet på kundens konto hos os. 3.363,00 kr. trækkes via Betalingsservice 05.02.2027."
    )


def amounts(xml):
    names = ("TaxInclusiveAmount", "PrepaidAmount", "PayableAmount")
    return [xml.signed(f"LegalMonetaryTotal/{name}") for name in names]


@pytest.mark.parametrize("dialect", ["peppol", "oioubl"])
def test_a_credit_that_the_receiver_has_no_electronic_note_for_is_deducted(office, school, dialect):
    office.run(booking.book_payment, school.customer, Decimal(500))
    office.run(free.issue_credit_note, school.customer, "På papir", Decimal(300))
    office.run(dispatches.record, [1], Way.PAPER)
    office.run(free.issue_credit_note, school.customer, "Elektronisk", Decimal(100))
    saved(office, 2)

    xml = saved(office, bill(office, 1).documents[0].number, dialect)

    assert amounts(xml) == [4163, 800, 3363]
    assert "Betal 3.263,00 kr." in pdf_text(xml.pdf)  # which the receiver pays, once its own note is set off


def test_a_bill_that_is_paid_in_advance_has_nothing_payable_also_when_it_is_saved_again(office, school):
    office.run(booking.book_payment, school.customer, Decimal(5000))
    bill(office, 1)
    assert amounts(saved(office, 1, "oioubl")) == [4163, 4163, 0]

    bill(office, 2)

    assert [amounts(saved(office, number, "oioubl")) for number in (1, 2)] == [[4163, 4163, 0], [4163, 837, 3326]]


def test_the_payment_of_a_credited_bill_is_not_deducted_beside_its_credit_note(office, school):
    bill(office, 1)
    office.run(booking.book_payment, school.customer, Decimal(4163), document=1)
    office.run(undoing.credit, [1], "Forkert reference")
    bill(office, 1)

    assert [amounts(saved(office, number)) for number in (2, 3)] == [[-4163, 0, -4163], [4163, 0, 4163]]


def test_a_credit_note_that_the_receiver_has_used_does_not_hide_a_later_overpayment(office, school):
    bill(office, 1)
    office.run(free.issue_credit_note, school.customer, "Afslag", Decimal(800), document=1)
    office.work_date = date(2027, 2, 5)
    office.run(booking.book_payment, school.customer, Decimal(3363), document=1)
    office.run(booking.book_payment, school.customer, Decimal(3363), document=1)

    assert amounts(saved(office, bill(office, 2).documents[0].number)) == [4163, 3363, 800]


def test_a_collected_bill_is_paid_by_its_own_id_and_reminded_of_as_one(office):
    association = office.run(add_association, 3)
    office.run(give_ean, association)
    office.run(booking.book_payment, association, Decimal(489))
    xml = saved(office, bill(office, 1).documents[0].number)
    assert amounts(xml) == [12489, 489, 12000]

    office.work_date = date(2027, 3, 15)
    take(office, "Dato;Tekst;Beløb", f"05.02.2027;{xml.one('PaymentMeans/PaymentID')[3:]};9.000,00", kind="payments")
    assert [paid.document for paid in office.run(bank.confirm_certain)] == [4]
    (reminder,) = office.run(run.send, [run.ChosenLetter(association, "reminder", interest=False)])

    assert "3.100,00" in pdf_text(render(reminder))  # 12.000 less 9.000, and a fee of 100
    assert office.read(verify) == []


def test_a_bankrupt_customers_letters_no_longer_go_to_its_numbers(office, school):
    office.run(set_own_address, school.installation, school.customer, EanAddress(HALL))
    saved(office, bill(office, 1).documents[0].number)

    office.run(open_estate, school.customer, EstateTerms(HoldReason.BANKRUPTCY, date(2027, 1, 10)))

    assert ("credit_note", Way.PAPER) in [(letter.kind, letter.way) for letter in office.read(ways.unsent)]
    assert office.read(ways.waiting, Way.EINVOICE) == []
    assert office.read(ways.how_letters_go, school.customer) == "Får breve på papir."


def test_a_statement_deducts_its_rates_by_number(office, school):
    bill(office, 1)
    office.run(add_reading, school.meter, date(2027, 12, 31), "136.2", "2940", "199920", "97020")
    office.work_date = date(2028, 1, 15)

    xml = saved(office, office.run(issue_statements, 2027).numbers[0])

    paths = ("Item/Name", "InvoicedQuantity", "Price/PriceAmount")
    lines = list(zip(*(xml.all(f"InvoiceLine/{path}") for path in paths), strict=True))
    assert ("Varmeforbrug", "18.1", "515.00") in lines
    assert lines[-1] == ("Aconto faktureret, nr. 1", "-1", "3330.40")
    assert xml.one("LegalMonetaryTotal/PayableAmount") == "12488.88"  # 16.651,88 less 4.163,00


def test_an_installations_own_number_holds_for_its_customer_alone(office, school):
    office.run(give_ean, school.customer, order_number="17")
    office.run(set_own_address, school.installation, school.customer, EanAddress(HALL, "Halinspektøren"))
    office.run(invoice, school, 100, "2027-02-01")
    school.customer = office.run(change_tenant, school, date(2027, 1, 14))
    office.run(invoice, school, 100, "2027-02-01")

    xml = saved(office, 1)

    assert (xml.ean, xml.one("BuyerReference"), xml.all("OrderReference/ID")) == (HALL, "Halinspektøren", [])
    assert "Reference Halinspektøren" in pdf_text(xml.pdf)
    assert office.read(routing.einvoiced, [1, 2]) == {1}


def test_a_credit_note_names_its_bill_and_goes_where_that_went(office, school):
    bill(office, 1)
    saved(office, 1)
    office.run(give_ean, school.customer, HALL)
    office.run(undoing.credit, [1], "Forkert EAN-nummer")
    bill(office, 1)

    note = saved(office, 2)

    assert (note.kind, note.ean) == ("CreditNote", SCHOOL)
    assert note.one("BillingReference/InvoiceDocumentReference/ID") == "1"
    assert saved(office, 3).ean == HALL


def test_a_collected_bill_is_one_einvoice_and_an_installation_with_its_own_number_another(office):
    association = office.run(add_association, 3)
    office.run(give_ean, association)
    office.run(set_own_address, 2, association, EanAddress(HALL))

    office.run(issue_statements, 2026)

    waiting = [letter.number for letter in office.read(ways.waiting, Way.EINVOICE)]
    assert (waiting, office.read(routing.einvoiced, [1, 2, 3, 4])) == ([2, 4], {2, 4})
    for dialect in ("peppol", "oioubl"):
        alone, collected = (saved(office, number, dialect) for number in waiting)
        assert (alone.ean, alone.one("LegalMonetaryTotal/PayableAmount")) == (HALL, "16651.88")
        assert (collected.ean, collected.one("LegalMonetaryTotal/PayableAmount")) == (SCHOOL, "33303.76")
        assert [xml.one("PaymentMeans/PaymentMeansCode") for xml in (alone, collected)] == ["93", "93"]
    assert "Betal 16.651,88 kr." in pdf_text(alone.pdf)
    assert "Betal 33.303,76 kr." in pdf_text(collected.pdf)
    note = office.run(undoing.credit, [3], "Forkert areal").letters[0]
    assert saved(office, note.number).one("BillingReference/InvoiceDocumentReference/ID") == "4"


@pytest.mark.parametrize("dialect", ["peppol", "oioubl"])
def test_a_bill_of_nothing_and_one_with_negative_vat_are_valid(office, school, dialect):
    fee = free_line("Gebyr", Decimal(1), "stk.", Decimal(100), vat=False)
    discount = free_line("Rabat", Decimal(1), "stk.", Decimal(-20))
    draft = office.read(invoices.draft_invoice, school.customer, None, [fee, discount], office.today)
    office.run(documents.issue, draft)
    office.run(documents.issue, replace(draft, document=replace(draft.document, lines=(), vat=Decimal(0))))

    amounts = [saved(office, number, dialect).one("LegalMonetaryTotal/PayableAmount") for number in (1, 2)]

    assert amounts == ["75.00", "0.00"]


def test_a_reminder_and_its_credit_note_are_not_einvoices(office):
    office.work_date = date(2026, 1, 15)
    house = office.run(add_house)
    office.run(give_ean, house.customer)
    office.run(invoice, house, 4000, "2026-02-01")
    office.work_date = date(2026, 3, 15)
    office.run(remind, house.customer)
    office.run(undoing.credit, [2], "Betalt til tiden")

    assert [row.kind for row in office.read(documents.listed)] == ["credit_note", "reminder", "instalment"]
    assert office.read(routing.einvoiced, [1, 2, 3]) == {1}
