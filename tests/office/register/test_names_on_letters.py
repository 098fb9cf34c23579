"""A second name, an attention line and a reference: from the list to the letter and Betalingsservice's file."""

from dataclasses import replace
from datetime import date

import pytest

from fjvdesk.office.importing.register.exports import export_register
from fjvdesk.office.ledger import documents
from fjvdesk.office.payments import sending
from fjvdesk.office.register.people import details_of, edit_customer
from tests.support.books import invoice_fees
from tests.support.importing import REGISTER, SOEREN, rows, take
from tests.support.payments import DUE, add_payer, bill, on

NAMES = {"second_name": "Inge Holm", "attention": "att. Bogholderiet", "reference": "0042", "care_of": "Berg"}
ABROAD = {"address": "Storgatan 1", "postcode": "211 34", "town": "Malmö", "country": "Sverige"}


def name_her(books, house, **details):
    edit_customer(books, house.customer, replace(details_of(books, house.customer), **NAMES, **details))


def test_the_three_columns_are_imported_and_exported(office, tmp_path):
    take(office, f"{REGISTER};Navn 2;Att.;Reference", f"{SOEREN};Inge Holm;Bogholderiet;0042")

    office.read(export_register, tmp_path / "ud.csv")

    stored = rows(office, "SELECT second_name, attention, reference, care_of FROM customer")
    assert stored == [("Inge Holm", "Bogholderiet", "0042", "")]
    exported = (tmp_path / "ud.csv").read_text(encoding="utf-8-sig")
    assert "Navn 2;Att.;Reference" in exported
    assert "Inge Holm;Bogholderiet;0042" in exported


def test_a_letter_is_addressed_to_both_and_quotes_the_reference(office):
    house = office.run(add_payer)
    office.run(name_her, house)

    receiver = office.read(documents.load, office.run(invoice_fees, house).number).receiver

    assert receiver.address[:4] == ("Inge Holm", "Att.: Bogholderiet", "c/o Berg", "Havnegade 12")
    assert receiver.details == (("Reference", "0042"),)


@pytest.mark.parametrize(
    ("address", "expected"),
    [
        ({}, ["Inge Holm", "Att.: Bogholderiet", "c/o Berg", "Havnegade 12"]),
        (ABROAD, ["c/o Berg", "Storgatan 1", "211 34 Malmö", "Sverige"]),
    ],
)
def test_the_five_lines_at_betalingsservice_always_hold_the_address(office, tmp_path, address, expected):
    office = on(office, date(2026, 1, 10))
    house = office.run(add_payer)
    office.run(name_her, house, **address)
    office.run(bill, house, "1000")

    office.run(sending.write_delivery, DUE, tmp_path / "0601.txt")

    records = (tmp_path / "0601.txt").read_text(encoding="latin-1").splitlines()
    lines = [record[51:].strip() for record in records if record.startswith("BS022")]
    assert lines[:5] == ["Søren Kjærgaard", *expected]
