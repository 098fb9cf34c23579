"""A PIN opens a customer's data at eForsyning, so only the export that can be imported again may hold it."""

import csv
from datetime import date
from decimal import Decimal
from zipfile import ZipFile

import pytest

from fjvdesk.cli import exporting
from fjvdesk.office.payments import booking, payouts
from fjvdesk.office.yearend.issuing import issue_statements
from tests.support.budget import add_mandate, bill, budgeted_house
from tests.support.importing import AASE, REGISTER, SOEREN, problems
from tests.support.town import new_office, pdf_text

PIN = "86420975"
FLAGS = {"year": "2026", "due": "2027-02-05", "customer": "1"}


@pytest.fixture(scope="module")
def data_file(tmp_path_factory):
    with new_office(tmp_path_factory.mktemp("pin") / "værk.fjv", "hals", date(2027, 1, 15)) as office:
        house = office.run(budgeted_house, pin=PIN, logon_id="99990001", number="1", ean="5790000435968")
        office.run(booking.book_payment, house.customer, Decimal(100))
        office.run(payouts.set_bank_account, house.customer, "9999", "1")
        office.run(payouts.pay_out, office.read(payouts.credits), office.path.with_name("udbetalinger.csv"))
        office.run(add_mandate, house)
        office.run(issue_statements, 2026)
        bill(office, 1)
        return office.path


def text_of(path):
    if path.suffix == ".pdf":
        return pdf_text(path)
    if path.suffix == ".xlsx":
        with ZipFile(path) as workbook:
            return "".join(workbook.read(name).decode() for name in workbook.namelist())
    return path.read_bytes().decode("latin-1")


@pytest.mark.parametrize("kind", exporting._KINDS)
def test_only_the_register_holds_the_pin(kind, data_file, cli, tmp_path):
    flags = [word for flag in exporting._KINDS[kind] if flag in FLAGS for word in (f"--{flag}", FLAGS[flag])]

    name = "liste.xlsx" if kind == "figures" else "liste.csv"

    status, _, err = cli("export", data_file, kind, tmp_path / "ud" / name, "--today", "2027-01-15", *flags)

    assert status == 0, err
    written = "".join(text_of(path) for path in (tmp_path / "ud").rglob("*") if path.is_file())
    assert written
    assert (PIN in written) == (kind == "register")


def test_the_members_list_holds_who_and_where_and_nothing_else(data_file, cli, tmp_path):
    cli("export", data_file, "members", tmp_path / "nu.csv", "--today", "2027-01-15")
    _, _, before_anybody = cli("export", data_file, "members", tmp_path / "før.csv", "--to", "2019-05-31")

    with (tmp_path / "nu.csv").open(encoding="utf-8-sig", newline="") as file:
        [titles, row] = csv.reader(file, delimiter=";")
    assert titles == ["Kundenr", "Navn", "Rolle", "Adresse", "Postnr", "By", "Installationsnr", "Antal installationer"]
    assert row[:6] == ["1", "Søren Kjærgaard", "Kunde", "Havnegade 12", "9370", "Hals"]
    assert "0 rækker" in before_anybody


def test_an_imports_problem_does_not_quote_a_pin(office):
    second = AASE.replace("1002", "1001").replace("Åse Bækgård", "Søren Kjærgaard")

    (problem,) = problems(office, f"{REGISTER};Pinkode", f"{SOEREN};{PIN}", f"{second};1111").values()

    assert "Pinkode er anderledes" in problem and PIN not in problem
