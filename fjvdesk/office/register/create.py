"""Putting customers, properties, installations and meters in the register."""

from dataclasses import asdict, dataclass, replace
from datetime import date
from typing import Any

from sqlmodel import col, func, select

from fjvdesk.billing.kinds import EinvoiceFormat
from fjvdesk.billing.metering.meters import Reading
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, LATEST
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.core.units import MeterUnit
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.metering import StoredMeter, StoredOutage, StoredReading
from fjvdesk.store.tables.register import Customer, Installation, Ownership, Property, StoredPremises, Tenancy


@dataclass(frozen=True)
class CustomerDetails:
    name: str
    number: str = ""  # empty takes the next free one
    care_of: str = ""
    address: str = ""
    postcode: str = ""
    town: str = ""
    country: str = ""
    email: str = ""
    phone: str = ""
    cvr: str = ""
    consumer: bool = True
    billing: str = "rates"
    electronic: bool = False
    logon_id: str = ""
    pin: str = ""
    second_name: str = ""
    attention: str = ""
    reference: str = ""
    collected_bill: bool = False
    ean: str = ""
    einvoice_format: str = EinvoiceFormat.PEPPOL
    order_number: str = ""
    account_string: str = ""


def next_number(books: Books, column: Any, first: str) -> str:
    """One above the highest number in a column of numbers kept as text, and as wide."""
    digits = func.ltrim(column, "0")
    numeric = select(column).where(column != "", ~column.bool_op("GLOB")("*[^0-9]*"))
    highest = books.session.exec(numeric.order_by(func.length(digits).desc(), digits.desc()).limit(1)).first()
    return first if highest is None else str(int(highest) + 1).zfill(len(highest))


def create_customer(books: Books, details: CustomerDetails) -> Customer:
    if not details.name.strip():
        raise Refused("Navnet mangler.", field="name")
    details = replace(details, number=details.number or next_number(books, Customer.number, "1001"))
    if other := books.session.exec(select(Customer).where(Customer.number == details.number)).first():
        raise Refused(f"Kundenummer {details.number} tilhører {other.name}. Vælg et andet.", field="number")
    customer = books.add(Customer(**asdict(details)))
    books.log(f"Kunde {customer.number}, {customer.name}, oprettet", customer_id=customer.id)
    return customer


def create_property(books: Books, address: str, postcode: str, town: str, bfe: str = "") -> Property:
    """The property at this address, made if it is new."""
    needed = (("address", address, "Adressen"), ("postcode", postcode, "Postnummeret"), ("town", town, "Byen"))
    refuse_any(Problem(f"{name} mangler.", field=field) for field, value, name in needed if not value.strip())
    known = books.session.exec(
        select(Property).where(Property.address == address, Property.postcode == postcode)
    ).first()
    return known or books.add(Property(address=address, postcode=postcode, town=town, bfe=bfe))


def create_installation(
    books: Books,
    property_id: int,
    premises: Premises,
    first_day: date,
    *,
    tenant_id: int | None = None,
    number: str = "",
    door: str = "",
    service_pipe: str = "",
) -> Installation:
    """A new installation, billed from `first_day`. Without a tenant, the owner pays."""
    number = number or next_number(books, Installation.number, "0001")
    if books.session.exec(select(Installation.id).where(Installation.number == number)).first():
        raise Refused(f"Installationsnummer {number} er i brug. Vælg et andet.", field="number")
    installation = books.add(
        Installation(number=number, property_id=property_id, door=door, service_pipe=service_pipe, first_day=first_day)
    )
    books.log(f"Installation {number} oprettet fra {danish.day(first_day)}", installation_id=installation.id)
    set_premises(books, installation.id, premises, first_day)
    if tenant_id is not None:
        books.add(Tenancy(installation_id=installation.id, customer_id=tenant_id, first_day=first_day))
    return installation


def stored_facts(premises: Premises) -> str:
    return premises.model_dump_json(exclude_defaults=True, exclude={"parts_on_same_pipe"})


def set_premises(books: Books, installation_id: int, premises: Premises, first_day: date) -> None:
    """Stores the facts that hold from `first_day` until any later change that is on file."""
    same = StoredPremises.installation_id == installation_id, StoredPremises.first_day == first_day
    stage = books.session.exec(select(StoredPremises).where(*same)).first()
    stage = stage or StoredPremises(installation_id=installation_id, first_day=first_day, facts="")
    was = f" (før: {_sizes(Premises.model_validate_json(stage.facts))})" if stage.facts else ""
    stage.facts = stored_facts(premises)
    books.add(stage)
    books.log(f"Arealer fra {danish.day(first_day)}: {_sizes(premises)}{was}", installation_id=installation_id)


def _sizes(premises: Premises) -> str:
    sizes = (
        ("BBR-areal", premises.bbr_area, "m²"),
        ("aftalt areal", premises.agreed_m2, "m²"),
        ("effekt", premises.capacity_kw, "kW"),
        ("nedsat effekt", premises.reduced_capacity_kw, "kW"),
    )
    return ", ".join(f"{name} {danish.number(value)} {unit}" for name, value, unit in sizes if value is not None)


def set_owner(books: Books, property_id: int, customer_id: int, first_day: date, until: date | None = None) -> None:
    """Makes the customer the owner from `first_day`, in place of whoever is on file for those days.

    `until` is the day before a later owner takes over.
    """
    begun = Ownership.property_id == property_id, Ownership.first_day <= (until or LATEST)
    for ownership in books.session.exec(select(Ownership).where(*begun)).all():
        if ownership.first_day >= first_day:
            books.session.delete(ownership)
        elif ownership.period.last >= first_day:
            ownership.last_day = first_day - DAY
    books.add(Ownership(property_id=property_id, customer_id=customer_id, first_day=first_day, last_day=until))
    text = f"{books.get(Customer, customer_id).name} er ejer fra {danish.day(first_day)}"
    installations = select(Installation.id).where(Installation.property_id == property_id)
    for installation_id in books.session.exec(installations).all():
        books.log(text, installation_id=installation_id, customer_id=customer_id)


def mount_meter(
    books: Books,
    installation_id: int,
    number: str,
    unit: MeterUnit,
    start: Reading | None,
    *,
    ends_outage: bool = True,
) -> StoredMeter:
    """Puts a meter on file. It measures from the day after `start`, which ends an outage.

    Without `start` it has always been there.
    """
    meter = StoredMeter(number=number, installation_id=installation_id, unit=unit, mounted=start.day if start else None)
    refuse_mounted_elsewhere(books, meter)
    books.add(meter)
    if start:
        first_reading = StoredReading(
            meter_id=meter.id, day=start.day, energy=start.energy, volume=start.volume, e8=start.e8, e9=start.e9
        )
        books.add(first_reading)
        if ends_outage:
            _end_outage(books, installation_id, start.day)
    when = f" {danish.day(start.day)}" if start else ""
    books.log(f"Måler {number} sat op{when}", installation_id=installation_id)
    return meter


def refuse_mounted_elsewhere(books: Books, meter: StoredMeter) -> None:
    if not meter.number.strip():
        raise Refused("Målernummeret mangler.", field="meter_number")
    for other in books.session.exec(select(StoredMeter).where(StoredMeter.number == meter.number)).all():
        if other is not meter and other.period.overlap(meter.period):
            where = books.get(Installation, other.installation_id).number
            raise Refused(
                f"Måler {meter.number} sidder på installation {where}. Tag den ned først.", field="meter_number"
            )


def _end_outage(books: Books, installation_id: int, day: date) -> None:
    """Ends the oldest running outage. Others run on, since each meter that is down has its own."""
    running = StoredOutage.installation_id == installation_id, col(StoredOutage.last_day).is_(None)
    outage = books.session.exec(select(StoredOutage).where(*running).order_by(col(StoredOutage.first_day))).first()
    if outage is None:
        return
    if outage.reason != "not_mounted" and outage.first_day > day + DAY:
        down = danish.day(outage.first_day - DAY)
        raise Refused(f"Den forrige måler blev først taget ned {down}. Vælg den dag eller en senere.", field="day")
    if outage.first_day > day:
        books.session.delete(outage)
    else:
        outage.last_day = day
