"""Deleting what was created by mistake, as long as nothing issued or booked rests on it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sqlalchemy.exc import IntegrityError
from sqlmodel import col, delete, select, update

from fjvdesk.core.problems import Refused
from fjvdesk.office.register.heading import meters_of
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables import metering
from fjvdesk.store.tables.budget import StoredBudget
from fjvdesk.store.tables.connections import CaseInstallation
from fjvdesk.store.tables.dispatches import Dispatch
from fjvdesk.store.tables.documents import Entry, StoredDocument
from fjvdesk.store.tables.estates import StoredEstate
from fjvdesk.store.tables.holds import StoredHold
from fjvdesk.store.tables.importing import ImportStep, LooseReading, MeterWarning
from fjvdesk.store.tables.notes import Note
from fjvdesk.store.tables.office import Change
from fjvdesk.store.tables.payments import BankAccount
from fjvdesk.store.tables.register import Customer, Installation, Mandate, Ownership, Property, StoredPremises, Tenancy
from fjvdesk.store.tables.remarks import Remark
from fjvdesk.store.tables.settlement import BilledReading, Instalment, WaitingCharge

_OF_A_METER = (metering.StoredReading, metering.StoredRollover, metering.StoredEstimate, LooseReading)
_OF_AN_INSTALLATION = (
    metering.StoredEstimate,
    metering.StoredOutage,
    metering.GivenTemperatures,
    metering.EarlierUse,
    StoredPremises,
    Tenancy,
    WaitingCharge,
    Instalment,
    StoredBudget,
    MeterWarning,
    Remark,
)


def delete_installation(books: Books, installation_id: int) -> None:
    """Deletes it with its meters and readings, and its property if that has no other. The customers stay."""
    installation = books.get(Installation, installation_id)
    place = books.get(Property, installation.property_id)
    if link := books.session.get(CaseInstallation, installation_id):
        raise Refused(f"Installationen er oprettet af sag {link.case_id}. Tag trinnet tilbage under Tilbud › Mere.")
    if number := _first(books, StoredDocument.number, StoredDocument.installation_id == installation_id):
        raise Refused(f"Dokument {number} er udstedt til installationen, så den kan ikke slettes. Brug »Udtrædelse«.")
    if _first(books, Note.id, Note.installation_id == installation_id):
        raise Refused(f"{place.address} har noter eller vedhæftede filer. Slet dem først under ejendommens Noter.")
    for meter in meters_of(books, installation_id):
        delete_meter_rows(books, meter)
    with _unless_in_use("Installationen"):
        _delete(books, _OF_AN_INSTALLATION, installation_id=installation_id)
        _delete(books, [Installation], id=installation_id)
        delete_empty_property(books, place.address, place.postcode)
    history = update(Change).where(col(Change.installation_id) == installation_id)
    books.session.exec(history.values(installation_id=None))
    books.log(f"Installation {installation.number}, {place.address}, slettet")


def delete_empty_property(books: Books, address: str, postcode: str) -> None:
    """Deletes the property with its owners' days, unless it has an installation."""
    property_id = _first(books, Property.id, (Property.address == address) & (Property.postcode == postcode))
    if property_id and not _first(books, Installation.id, Installation.property_id == property_id):
        _delete(books, [Ownership], property_id=property_id)
        _delete(books, [Property], id=property_id)


def delete_customer(books: Books, customer_id: int) -> None:
    number = books.get(Customer, customer_id).number
    if any(_first(books, table.customer_id, table.customer_id == customer_id) for table in (StoredDocument, Entry)):
        raise Refused(f"Kunde {number} har dokumenter eller posteringer, som skal gemmes, og kan ikke slettes.")
    if books.session.get(StoredEstate, customer_id):
        raise Refused(f"Kunde {number} er registreret som et bo. Fortryd det først under »Boet« på kundens side.")
    if any(_first(books, table.id, table.customer_id == customer_id) for table in (Tenancy, Ownership)):
        raise Refused(
            f"Kunde {number} står som beboer eller ejer. Fortryd flytningen, eller slet installationen først."
        )
    if _first(books, Note.id, Note.customer_id == customer_id):
        raise Refused(f"Kunde {number} har noter eller vedhæftede filer. Slet dem først under kundens Forløb.")
    with _unless_in_use("Kunden"):
        _delete(
            books, [Mandate, BankAccount, StoredHold, StoredBudget, Change, ImportStep, Remark], customer_id=customer_id
        )
        _delete(books, [Dispatch], customer_id=customer_id)
        _delete(books, [Customer], id=customer_id)
    books.log(f"Kunde {number} slettet")


def delete_meter_rows(books: Books, meter: metering.StoredMeter) -> None:
    if number := _first(books, BilledReading.document, BilledReading.meter_id == meter.id):
        raise Refused(f"Opgørelse {number} bygger på måler {meter.number}, så den kan rettes, men ikke slettes.")
    with _unless_in_use("Måleren"):
        _delete(books, _OF_A_METER, meter_id=meter.id)
        _delete(books, [metering.StoredMeter], id=meter.id)
    books.log(f"Måler {meter.number} slettet med sine aflæsninger", installation_id=meter.installation_id)


def _first(books: Books, column: Any, condition: Any) -> Any:
    return books.session.exec(select(column).where(condition).limit(1)).first()


def _delete(books: Books, tables: Any, **same: int) -> None:
    for table in tables:
        books.session.exec(delete(table).filter_by(**same))


@contextmanager
def _unless_in_use(what: str) -> Iterator[None]:
    """Turns the database's objection to deleting a row that others point to into a refusal."""
    try:
        yield
    except IntegrityError:
        raise Refused(f"{what} indgår i en sag, fx et tilbud eller en restance, og kan ikke slettes.") from None
