"""Creating a whole house, and editing an installation and its property."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlmodel import col, select

from fjvdesk.billing.metering.meters import Reading
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core import danish
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.core.units import MeterUnit
from fjvdesk.office.ledger.statements import issued_statements
from fjvdesk.office.register import create
from fjvdesk.office.register.areas import refuse_unusable
from fjvdesk.office.register.heading import outages_of, ownerships, tenancies
from fjvdesk.office.register.meters import put_up
from fjvdesk.office.register.people import Who, customer_for
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.connections import ConnectionCase
from fjvdesk.store.tables.metering import StoredMeter, StoredOutage
from fjvdesk.store.tables.register import Installation, Property, StoredPremises

_PROPERTY = {"address": "Adresse", "postcode": "Postnr.", "town": "By", "bfe": "BFE-nr."}
_INSTALLATION = {
    "number": "Installationsnr.",
    "door": "Etage og dør",
    "service_pipe": "Fælles stikledning",
    "first_day": "Afregnes fra",
    "paid_m2": "Betalt areal",
}


@dataclass(frozen=True)
class SiteDetails:
    address: str
    postcode: str
    town: str
    first_day: date
    door: str = ""
    number: str = ""  # empty takes the next free one
    bfe: str = ""
    service_pipe: str = ""
    paid_m2: Decimal | None = None


@dataclass(frozen=True)
class NewMeter:
    number: str
    unit: MeterUnit
    start: Reading
    remote: bool = True


def create_house(
    books: Books, site: SiteDetails, premises: Premises, customer: Who, meter: NewMeter | None, *, owns: bool = True
) -> int:
    """Creates an installation with its customer and meter, and returns its id.

    At an address that is known, it becomes one more installation on that property.
    """
    place = _property_at(books, site) or create.create_property(books, site.address, site.postcode, site.town, site.bfe)
    _refuse_same_door(books, place.id, site.door, None)
    refuse_unusable(books, premises, site.first_day)
    payer = customer_for(books, customer)
    try:
        installation = create.create_installation(
            books,
            place.id,
            premises,
            site.first_day,
            tenant_id=payer.id,
            number=site.number,
            door=site.door,
            service_pipe=site.service_pipe,
        )
    except Refused as refused:
        raise Refused(str(refused), field="installation_number") from None
    if owns:
        if other := next((owned for owned in ownerships(books, place.id) if owned.customer_id != payer.id), None):
            raise Refused(f"Ejendommen har allerede en ejer, {other.period}. Fjern fluebenet.", field="owns")
        if not ownerships(books, place.id):
            create.set_owner(books, place.id, payer.id, site.first_day)
    if meter is None or meter.start.day >= site.first_day:
        books.add(StoredOutage(installation_id=installation.id, first_day=site.first_day, reason="not_mounted"))
    if meter:
        put_up(books, installation.id, meter.number, meter.unit, meter.start, remote=meter.remote)
    return installation.id


def site_details(books: Books, installation_id: int) -> SiteDetails:
    installation = books.get(Installation, installation_id)
    place = books.get(Property, installation.property_id)
    return SiteDetails(
        address=place.address,
        postcode=place.postcode,
        town=place.town,
        bfe=place.bfe,
        first_day=installation.first_day,
        door=installation.door,
        number=installation.number,
        service_pipe=installation.service_pipe,
        paid_m2=installation.paid_m2,
    )


def likely_house(books: Books) -> dict[str, str]:
    """What a new house most likely has in common with the latest."""
    place = books.session.exec(select(Property).order_by(col(Property.id).desc()).limit(1)).first()
    unit = books.session.exec(select(StoredMeter.unit).order_by(col(StoredMeter.id).desc()).limit(1)).first()
    likely = {}
    if place:
        likely["postcode"] = place.postcode
        likely["town"] = place.town
    if unit:
        likely["unit"] = unit
    return likely


def installations_at(books: Books, property_id: int) -> list[Installation]:
    return list(books.session.exec(select(Installation).where(Installation.property_id == property_id)))


def edit_site(books: Books, installation_id: int, site: SiteDetails) -> None:
    """Changes the installation's details. The address is the property's, so it changes for every installation there."""
    installation = books.get(Installation, installation_id)
    place = books.get(Property, installation.property_id)
    labels = _PROPERTY | _INSTALLATION
    needed = {"address": site.address, "postcode": site.postcode, "town": site.town, "number": site.number}
    refuse_any(Problem(f"Udfyld »{labels[name]}«.", field=name) for name, text in needed.items() if not text.strip())
    readdressed = (site.address, site.postcode) != (place.address, place.postcode)
    if readdressed and _property_at(books, site) not in (None, place):
        raise Refused("En anden ejendom har allerede den adresse.", field="address")
    taken = select(Installation).where(Installation.number == site.number, Installation.id != installation_id)
    if books.session.exec(taken).first():
        raise Refused(f"Installationsnummer {site.number} er i brug. Vælg et andet.", field="number")
    if site.door != installation.door:
        _refuse_same_door(books, place.id, site.door, installation_id)
    if site.first_day != installation.first_day:
        begin_on(books, installation, site.first_day)
    for case in books.session.exec(select(ConnectionCase).filter_by(address=place.address, postcode=place.postcode)):
        case.sqlmodel_update({"address": site.address, "postcode": site.postcode, "town": site.town})
    on_property = installations_at(books, place.id)
    if changes := _update(place, _PROPERTY, site):
        for neighbour in on_property:
            books.log(f"Rettet: {changes}", installation_id=neighbour.id)
    if changes := _update(installation, _INSTALLATION, site):
        books.log(f"Rettet: {changes}", installation_id=installation.id)


def _update(stored: Property | Installation, labels: dict[str, str], site: SiteDetails) -> str:
    """Copies the labelled fields from `site`. Returns what changed, in words."""
    changes = []
    for name, label in labels.items():
        before = getattr(stored, name)
        after = getattr(site, name)
        if before != after:
            setattr(stored, name, after)
            changes.append(f"{label} {_in_words(before)} → {_in_words(after)}")
    return "; ".join(changes)


def _property_at(books: Books, site: SiteDetails) -> Property | None:
    """The property with this address, however it is capitalised."""
    nearby = select(Property.id, Property.address).where(Property.postcode == site.postcode)
    for property_id, address in books.session.exec(nearby).all():
        if address.casefold() == site.address.casefold():
            return books.get(Property, property_id)
    return None


def _refuse_same_door(books: Books, property_id: int, door: str, installation_id: int | None) -> None:
    for other in installations_at(books, property_id):
        if other.id != installation_id and other.last_day is None and other.door.casefold() == door.casefold():
            raise Refused(
                f"Installation {other.number} har allerede den adresse. Skriv etage og dør, eller fx »baghus«.",
                field="door",
            )


def begin_on(books: Books, installation: Installation, day: date) -> None:
    """Lets what began with the installation begin on `day`. The caller then changes the installation's own first day.

    That is the first tenant, the day of connection, a wait for the meter and, if the day is earlier, the first owner.
    """
    old = installation.first_day
    all_tenancies = tenancies(books, installation.id)
    if day > installation.period.last or any(old <= tenancy.period.last < day for tenancy in all_tenancies):
        raise Refused("Datoen ligger efter en flytning eller udtrædelse. Fortryd den først.", field="first_day")
    for statement in issued_statements(books, None, [installation.id]):
        if statement.last_day and statement.last_day < day:
            raise Refused(f"Opgørelse {statement.number} dækker tiden før den dato.", field="first_day")
    all_ownerships = ownerships(books, installation.property_id)
    if all_tenancies and all_tenancies[0].first_day == old:
        all_tenancies[0].first_day = day
    if day < old and all_ownerships and all_ownerships[0].first_day == old:
        all_ownerships[0].first_day = day
    _wait_for_meter_from(books, installation, day)
    _connect_on(books, installation, day)


def _wait_for_meter_from(books: Books, installation: Installation, day: date) -> None:
    for outage in outages_of(books, installation.id):
        if outage.reason != "not_mounted" or outage.first_day != installation.first_day:
            continue
        if outage.period.last < day:
            books.session.delete(outage)
        else:
            outage.first_day = day


def _connect_on(books: Books, installation: Installation, day: date) -> None:
    stages = select(StoredPremises).filter_by(installation_id=installation.id).order_by(col(StoredPremises.first_day))
    for position, stage in enumerate(books.session.exec(stages).all()):
        premises = Premises.model_validate_json(stage.facts)
        if premises.connected == installation.first_day:
            stage.facts = create.stored_facts(premises.changed(connected=day))
        if position == 0:
            stage.first_day = min(stage.first_day, day)


def _in_words(value: str | date | Decimal | None) -> str:
    if isinstance(value, date):
        return danish.day(value)
    return f"{danish.number(value)} m²" if isinstance(value, Decimal) else f"»{value or ''}«"
