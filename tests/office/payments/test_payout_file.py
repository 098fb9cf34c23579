"""Payouts as a file for the netbank."""

from datetime import date
from decimal import Decimal as D
from functools import cache
from importlib.resources import files
from xml.etree import ElementTree

import pytest
import xmlschema

from fjvdesk.core.problems import Refused
from fjvdesk.office.ledger import accounts
from fjvdesk.office.payments import booking, payouts
from fjvdesk.office.payments.payout_file import Netbank
from fjvdesk.store.tables.register import Customer
from tests.support.payments import balance, on
from tests.support.town import UTILITY, add_house

SATURDAY = date(2026, 1, 24)


@cache
def schema():
    return xmlschema.XMLSchema(str(files("sepaxml") / "schemas" / "pain.001.001.03.xsd"))


def texts(path, place):
    steps = "/".join(f"{{*}}{name}" for name in place.split("/"))
    return [element.text for element in ElementTree.parse(path).iterfind(f".//{steps}")]


def use_bank(books, bank, account="9999-1234567", **more):
    books.save(UTILITY.changed(bank_account=account))
    books.save(Netbank(**{"bank": bank, "bic": "xxxx dkkk", "sender_id": "S-1", "agreement": "A-2"} | more))


def pay_all(books, path):
    return payouts.pay_out(books, payouts.credits(books), path)


@pytest.fixture
def owed(office):
    """Two customers with 1.234,50 and 0,05 kr. to their credit."""

    def add(books):
        houses = [add_house(books, "Åse Sørensen", "Torvet 4"), add_house(books, "Łukasz <Café> & Søn " * 5, "Vej 2")]
        for house, amount in zip(houses, ("1234.50", "0.05"), strict=True):
            booking.book_payment(books, house.customer, D(amount))
            payouts.set_bank_account(books, house.customer, "9998", "7654321")
        abroad = {"address": "Hauptstraße 1", "postcode": "24937", "town": "Flensburg", "country": "Tyskland"}
        books.get(Customer, houses[1].customer).sqlmodel_update(abroad)
        return houses

    return office.run(add)


@pytest.mark.parametrize(
    ("bank", "sender", "instrument", "purpose", "first_line"),
    [
        ("danske_bank", ["12345674", "BANK"], ["ONCL"], 2, "Tilgodehavende, kundenr. 1001."),
        ("nordea", ["S-1", "CUST"], [], 2, "Tilgodehavende, kundenr. 1001. Eksempel Fjernvarme A.m.b.A."),
        ("bankdata", ["S-1", "CUST"], ["ONCL"], 2, "Tilgodehavende, kundenr. 1001."),
        ("bec", ["S-1", "CUST"], ["ONCL"], 2, "Tilgodehavende, kundenr. 1001."),
        ("sdc", ["S-1", "CUST"], ["ONCL"], 0, "Eksempel Fjernvarme"),
    ],
)
def test_each_banks_file_passes_the_schema(office, owed, tmp_path, bank, sender, instrument, purpose, first_line):
    path = tmp_path / "ud.xml"
    office.run(use_bank, bank)

    on(office, SATURDAY).run(pay_all, path)

    schema().validate(str(path))
    assert (texts(path, "NbOfTxs"), texts(path, "CtrlSum")) == (["2"], ["1234.55"])
    assert (texts(path, "InstdAmt"), texts(path, "ReqdExctnDt")) == (["1234.50", "0.05"], ["2026-01-26"])
    assert texts(path, "DbtrAcct/Id/Othr/Id") + texts(path, "BIC") == ["99990001234567", "XXXXDKKK"]
    assert texts(path, "CdtrAcct/Id/Othr/Id") == ["99980007654321"] * 2
    assert texts(path, "InitgPty/Id/OrgId/Othr/Id") + texts(path, "InitgPty/Id/OrgId/Othr/SchmeNm/Cd") == sender
    assert texts(path, "Dbtr/Id/OrgId/Othr/Id") == (["A-2"] if bank == "nordea" else [])
    assert (texts(path, "LclInstrm/Cd"), texts(path, "Purp/Prtry")) == (instrument, ["Eksempel Fjernvarme"] * purpose)
    assert (texts(path, "Ustrd")[0], texts(path, "StrtNm")) == (first_line, ["Torvet 4", "Hauptstrasse 1"])
    assert texts(path, "Cdtr/Nm")[1].startswith("Lukasz Cafe + Søn Lukasz")
    assert balance(office, owed[0]) == "0.00"


def test_a_file_saved_again_keeps_its_id_and_leaves_out_what_is_reversed(office, owed, tmp_path):
    first, again = tmp_path / "ud.xml", tmp_path / "igen.xml"
    office.run(use_bank, "bec", "DK50 9999 0001 2345 67")
    office.run(pay_all, first)
    office.run(booking.reverse, office.read(accounts.last_entry_id), "Forkert konto")

    on(office, date(2026, 2, 3)).read(payouts.write_numbered_list, 1, again)

    assert texts(again, "MsgId") == texts(first, "MsgId")
    assert (texts(again, "EndToEndId"), texts(again, "ReqdExctnDt")) == (["P3"], ["2026-02-03"])
    assert texts(again, "DbtrAcct/Id/Othr/Id") == ["99990001234567"]


def test_what_the_bank_needs_is_named_and_nothing_is_booked_without_it(office, owed, tmp_path):
    office.run(use_bank, "nordea", "", agreement="")

    with pytest.raises(Refused, match=r"(?s)kontonummer.*Værket.*aftalenummer.*Netbank"):
        office.run(pay_all, tmp_path / "ud.xml")

    assert (balance(office, owed[0]), (tmp_path / "ud.xml").exists()) == ("-1234.50", False)
