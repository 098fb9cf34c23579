"""The work in the ground, and how a case becomes part of the register."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from sqlmodel import col, select

from fjvdesk.billing.connections.project import Project
from fjvdesk.billing.metering.meters import Reading
from fjvdesk.billing.pricing.facts import Facts
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY
from fjvdesk.core.problems import Refused
from fjvdesk.office.connections import cases
from fjvdesk.office.connections.kinds import CaseStep
from fjvdesk.office.connections.order import agreed_case, check_day, check_paid, check_pipe_day, laid_case
from fjvdesk.office.connections.stages import Case
from fjvdesk.office.moves.beginning import begin_with_meter, first_billed_day
from fjvdesk.office.moves.recording import Move, leave_utility
from fjvdesk.office.register import create
from fjvdesk.office.register.fees import charge_fee
from fjvdesk.office.register.heading import ownerships
from fjvdesk.office.register.meters import put_up
from fjvdesk.office.register.places import NewMeter, installations_at
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.connections import CaseInstallation, ConnectionCase
from fjvdesk.store.tables.metering import StoredOutage
from fjvdesk.store.tables.register import Installation, Ownership, Property, Tenancy


def lay_pipe(books: Books, case_id: int, day: date) -> None:
    case = agreed_case(books, case_id)
    if case.row.pipe_laid:
        raise Refused(f"Ledningen er allerede registreret som lagt {danish.day(case.row.pipe_laid)}.")
    check_paid(case, CaseStep.PIPE)
    check_pipe_day(books, case, day)
    case.row.pipe_laid = day
    cases.log(books, case.row, f"ledning lagt {danish.day(day)}")


@dataclass(frozen=True)
class Replaced:
    """An installation that the new meter takes over from, as when a connected house is split."""

    installation_id: int
    readings: Mapping[int, Reading]  # by meter, on the day of the mounting


def mount_meter(
    books: Books,
    case_id: int,
    meter: NewMeter,
    position: int = 0,
    *,
    tenant: str = "",
    door: str | None = None,
    fee: str | None = None,
    replaced: Replaced | None = None,
) -> int:
    """Mounts the meter and gives its installation, which is billed from the next day on its area or stated use.

    `position` says which of the case's customers it measures, and `tenant` who pays, if not the case's customer.
    `fee` is one of the sheet's, for the payer's first statement.
    """
    case, laid = laid_case(books, case_id)
    if case.project.development:
        raise Refused("En byggemodning har ingen måler. Opret parcellerne, og tilslut dem hver for sig.")
    if position not in case.unmetered:
        raise Refused("Måleren er allerede sat op. Skift den under Ejendomme, hvis den er forkert.", field="position")
    check_paid(case, CaseStep.METER)
    day = meter.start.day
    check_day(books, day, laid, "ledningen blev lagt")
    if replaced:
        _end_replaced(books, case, replaced, day)
    link = next((existing for existing in case.installations if existing.position == position), None)
    if link is None:
        link = _register(books, case, position, first_billed_day(day, case.meter_deadline), door)
        _refuse_same_door(books, link.installation_id)
    link.replaces = replaced.installation_id if replaced else None
    put_up(books, link.installation_id, meter.number, meter.unit, meter.start, remote=meter.remote)
    begin_with_meter(books, link, day)
    if tenant:
        _move_in(books, link.installation_id, tenant, day + DAY)
    else:
        _lives_there(case)
    if fee:
        charge_fee(books, link.installation_id, fee, day + DAY)
    cases.log(books, case.row, f"måler {meter.number} sat op {danish.day(day)}", link.installation_id)
    return link.installation_id


def replaceable(books: Books, case_id: int) -> list[Installation]:
    """The installations that were running at the case's address before it."""
    case = cases.load_case(books, case_id)
    at_address = select(Installation).join(Property).where(Property.postcode == case.row.postcode)
    running = books.session.exec(
        at_address.where(Property.address == case.row.address, col(Installation.last_day).is_(None))
    )
    made_by_case = {link.installation_id for link in case.installations}
    return [installation for installation in running if installation.id not in made_by_case]


def start_fixed_charges(books: Books, case_id: int) -> list[int]:
    """Registers installations with no meter and no heat, once the sheet's time for mounting a meter has run out."""
    case, _ = laid_case(books, case_id)
    if not (deadline := case.meter_deadline):
        raise Refused("Takstbladet har ingen frist for måleren, eller stikledningen er ikke faktureret endnu.")
    if books.today <= deadline:
        raise Refused(f"Måleren kan sættes op til og med {danish.day(deadline)}. De faste bidrag begynder dagen efter.")
    if not case.unregistered:
        raise Refused("De faste bidrag er allerede sat i gang.")
    links = [_register(books, case, position, deadline + DAY, None) for position in case.unregistered]
    for link in links:
        books.add(StoredOutage(installation_id=link.installation_id, first_day=deadline + DAY, reason="not_mounted"))
        cases.log(books, case.row, f"måleren regnes for sat op {danish.day(deadline)}", link.installation_id)
    return [link.installation_id for link in links]


def register_plots(books: Books, case_id: int, names: Sequence[str]) -> list[int]:
    """Each plot becomes a property with an enquiry of its own. On one property, `names` are the homes' doors."""
    case = agreed_case(books, case_id)
    row = case.row
    plan = case.project.development
    if plan is None:
        raise Refused("Sagen er ikke en byggemodning.")
    if row.plots_registered:
        raise Refused("Parcellerne er allerede oprettet.")
    laid_case(books, case_id)
    different = {name.casefold() for name in names if name.strip()}
    if len(names) != plan.plots or len(different) != plan.plots:
        count = danish.count(plan.plots or 0, "parcel", "parceller")
        raise Refused(f"Byggemodningen har {count}. Skriv lige så mange forskellige, én på hver linje.", field="names")
    plot_ids = []
    for name in names:
        address = row.address if plan.one_property else name
        door = name if plan.one_property else ""
        _owned_property(books, case, address, books.today)
        enquiry = cases.Enquiry(
            address, row.postcode, row.town, project=Project(door=door), customer_id=row.customer_id
        )
        plot_id = cases.create_case(books, enquiry, f"Byggemodning {row.address}")
        books.get(ConnectionCase, plot_id).development_id = row.id
        plot_ids.append(plot_id)
    row.plots_registered = books.today
    cases.log(books, row, f"{danish.count(len(plot_ids), 'parcel', 'parceller')} oprettet")
    return plot_ids


def _end_replaced(books: Books, case: Case, replaced: Replaced, day: date) -> None:
    if replaced.installation_id not in [installation.id for installation in replaceable(books, case.id)]:
        raise Refused("Den installation kører ikke på sagens adresse.", field="replaced")
    leave_utility(books, replaced.installation_id, Move(day, readings=replaced.readings))


def _register(books: Books, case: Case, position: int, first_day: date, door: str | None) -> CaseInstallation:
    """Makes the installation for one of the case's units, and links it to the case."""
    project = case.project
    offered_door, premises = project.units[position]
    area = Facts(case.sheet, premises).area_if_known()
    if not position and project.expected_mwh is not None and premises.normal_year_mwh is None:
        premises = premises.changed(normal_year_mwh=project.expected_mwh)
    property_id = _owned_property(books, case, case.row.address, first_day)
    if "connected" in case.sheet.inputs("yearly", "usage"):
        premises = premises.changed(connected=first_day)
    installation = create.create_installation(
        books,
        property_id,
        premises,
        first_day,
        tenant_id=_first_payer(books, case, property_id, first_day),
        door=offered_door if door is None else door,
        service_pipe=f"Sag {case.id}" if project.others else "",
    )
    installation.paid_m2 = area.m2 if area else None
    link = CaseInstallation(
        installation_id=installation.id, case_id=case.id, position=position, deadline=case.meter_deadline
    )
    return books.add(link)


def _first_payer(books: Books, case: Case, property_id: int, first_day: date) -> int:
    """The case's customer, unless the property has been sold on since the case put them on file as its owner."""
    owners = [ownership for ownership in ownerships(books, property_id) if ownership.first_day <= first_day]
    if case.installations and case.customer.id in [ownership.customer_id for ownership in owners]:
        return owners[-1].customer_id
    return case.customer.id


def _co_operative(books: Books, case: Case) -> int | None:
    """The customer who owns the whole property, where the case is one of several homes on it."""
    if case.row.development_id is None:
        return None
    development = cases.load_case(books, case.row.development_id)
    plan = development.project.development
    return development.customer.id if plan and plan.one_property else None


def _owned_property(books: Books, case: Case, address: str, since: date) -> int:
    """The property at the address, made if it is new, with an owner on file.

    The case's customer owns it, unless it is a co-operative's, or is supplied already and has an owner.
    """
    place = create.create_property(books, address, case.row.postcode, case.row.town)
    current = select(Ownership).where(Ownership.property_id == place.id, col(Ownership.last_day).is_(None))
    owner = books.session.exec(current).first()
    supplied = next((other.id for other in installations_at(books, place.id) if other.period.days > 0), None)
    if co_operative := _co_operative(books, case):
        if owner is None:
            create.set_owner(books, place.id, co_operative, since)
    elif owner is None or (owner.customer_id != case.customer.id and not supplied):
        create.set_owner(books, place.id, case.customer.id, since)
    elif owner.customer_id == case.customer.id:
        made_by_case = [link.installation_id for link in case.installations]
        if not supplied or supplied in made_by_case:
            owner.first_day = min(owner.first_day, since)
    return place.id


def _refuse_same_door(books: Books, installation_id: int) -> None:
    new = books.get(Installation, installation_id)
    for other in installations_at(books, new.property_id):
        if other is not new and other.period.overlap(new.period) and other.door.casefold() == new.door.casefold():
            raise Refused(f"Installation {other.number} har samme adresse. Giv den nye en etage og dør.", field="door")


def _move_in(books: Books, installation_id: int, name: str, first_day: date) -> None:
    """Makes a new customer the tenant from `first_day`, in place of whoever was."""
    tenant = create.create_customer(books, create.CustomerDetails(name))
    tenancies = books.session.exec(select(Tenancy).where(Tenancy.installation_id == installation_id)).all()
    for tenancy in tenancies:
        if tenancy.first_day >= first_day:
            books.session.delete(tenancy)
        elif tenancy.period.last >= first_day:
            tenancy.last_day = first_day - DAY
    books.add(Tenancy(installation_id=installation_id, customer_id=tenant.id, first_day=first_day))


def _lives_there(case: Case) -> None:
    """Clears the customer's own address, so that letters follow the register's, with its door and corrections."""
    person = case.customer
    if case.row.own_customer and not cases.enquiry_of(case).letter_address and not case.project.others:
        person.address = ""
        person.postcode = ""
        person.town = ""
