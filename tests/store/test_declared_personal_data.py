"""A new column or table must say whether it is personal, and what is declared reaches every place that follows it."""

import csv
from dataclasses import fields
from datetime import date
from zipfile import ZipFile

from fjvdesk.office.importing.register.exports import export_register
from fjvdesk.office.importing.register.fields import register_fields
from fjvdesk.office.register.create import CustomerDetails
from fjvdesk.office.safety import personal_export
from fjvdesk.store import personal, schema
from fjvdesk.store.customer_fields import CUSTOMER_FIELDS, ENTERED_FIELDS, FieldKind, field_names
from fjvdesk.store.tables.register import Customer
from tests.support.town import add_house

MARKED_TEXTS = {name: f"mark-{name}" for name in field_names(FieldKind.TEXT)}


def test_every_column_of_a_customer_is_declared_once():
    declared = [field.name for field in CUSTOMER_FIELDS]

    assert sorted(declared) == sorted(Customer.__table__.columns.keys()), "see store/customer_fields.py"


def test_a_customers_details_are_the_entered_fields():
    assert {field.name for field in fields(CustomerDetails)} == set(ENTERED_FIELDS)


def test_every_table_that_points_to_a_customer_is_declared_once():
    declared = [*personal.PERSONAL_ROWS, *personal.PERSONAL_COLUMNS, *personal.NOT_PERSONAL]
    pointing = [name for name, table in schema.metadata().tables.items() if "customer_id" in table.columns]

    assert sorted(table.__tablename__ for table in declared) == sorted(pointing), "see store/personal.py"


def test_a_customer_is_pointed_to_only_by_the_name_that_anonymising_and_the_export_look_for():
    for table in schema.metadata().tables.values():
        for column in table.columns:
            if column.references(Customer.__table__.c.id) or column.name.endswith("customer_id"):
                assert column.name == "customer_id", str(column)


def test_a_blanked_customer_keeps_no_text_but_their_number():
    customer = Customer(**MARKED_TEXTS, former_address="mark-former", moved=date(2026, 6, 30))

    personal.blank_customer(customer, date(2033, 1, 1))

    assert [value for value in customer.model_dump().values() if "mark-" in str(value)] == ["mark-number"]
    assert (customer.name, customer.moved, customer.anonymised) == ("Anonymiseret", None, date(2033, 1, 1))


def test_every_entered_field_can_be_imported(office):
    assert set(ENTERED_FIELDS) <= {column.key for column in office.read(register_fields)}


def test_every_text_is_in_the_register_and_in_the_personal_export(office, tmp_path):
    house = office.run(add_house)
    office.run(lambda books: books.get(Customer, house.customer).sqlmodel_update(MARKED_TEXTS))

    office.read(export_register, tmp_path / "register.csv")
    office.read(personal_export.export, house.customer, tmp_path / "kunde.zip")

    with ZipFile(tmp_path / "kunde.zip") as archive:
        details = archive.read("Stamdata.csv").decode("utf-8-sig")
    register = (tmp_path / "register.csv").read_text(encoding="utf-8-sig")
    for text in (details, register):
        _, cells = csv.reader(text.splitlines(), delimiter=";")
        assert set(MARKED_TEXTS.values()) <= set(cells)
    assert details.startswith("Kundenr;Navn;C/o;Adresse;Postnr;By;Land;E-mail;Telefon;CVR;Logon-id;Pinkode")
