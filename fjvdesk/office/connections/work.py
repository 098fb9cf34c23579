"""The work in the ground, and how a case becomes part of the register."""

from collections.abc import Sequence
from datetime import date

from sqlmodel import col, select

from fjvdesk.billing.facts import Facts
from fjvdesk.billing.project import Project
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY
from fjvdesk.core.problems import Refused
from fjvdesk.office.books import Books
from fjvdesk.office.connections import cases
from fjvdesk.office.connections.order import agreed_case, check_day, check_paid, laid_case
from fjvdesk.office.connections.stages import Case
from fjvdesk.office.register import create
from fjvdesk.office.register.meters import put_up
from fjvdesk.office.register.places import NewMeter, installations_at
from fjvdesk.store.tables.connections import CaseInstallation
from fjvdesk.store.tables.metering import StoredOutage
from fjvdesk.store.tables.register import Installation, Ownership, Tenancy


def lay_pipe(books: Books, case_id: int, day: date) -> None:
    case = agreed_case(books, case_id)
    if case.row.pipe_laid:
        raise Refused(f"Ledningen er allerede registreret som lagt {danish.day(case.row.pipe_laid)}.")
    check_paid(case, "pipe")
    check_day(books, day, case.row.accepted, "accepten")
    check_day(books, day, case.row.board_accepted, "bestyrelsens accept")
    if case.withdraw_until and day <= case.withdraw_until and not case.row.early_work:
        raise Refused(
            f"Kunden kan fortryde til og med {danish.day(case.withdraw_until)}. Arbejdet må kun begynde før, "
            "hvis kunden udtrykkeligt har bedt om det. Registrér anmodningen, eller ret datoen.",
            field="day",
        )
    case.row.pipe_laid = day
    cases.log(books, case.row, f"ledning lagt {danish.day(day)}")


def mount_meter(
    books: Books, case_id: int, meter: NewMeter, position: int = 0, *, tenant: str = "", door: str | None = None
) -> int:
    """Gives the installation, which is billed from the next day. Its budget follows from its area or stated use.

    `position` says which of the case's customers it measures, and `tenant` who pays, if not the case's customer.
    """
    case, laid = laid_case(books, case_id)
    if case.project.development:
        raise Refused("En byggemodning har ingen måler. Opret parcellerne, og tilslut dem hver for sig.")
    if position not in case.unmetered:
        raise Refused("Måleren er allerede sat op. Skift den under Ejendomme, hvis den er forkert.", field="position")
    check_paid(case, "meter")
    check_day(books, day := meter.start.day, laid, "ledningen blev lagt")
    link = next((each for each in case.installations if each.position == position), None)
    if link is None:
        counted_from = min(day, case.meter_deadline or day)
        link = _register(books, case, position, counted_from + DAY, door, unmetered=counted_from < day)
        _refuse_same_door(books, link.installation_id)
    elif day < (first := books.get(Installation, link.installation_id).first_day) - DAY:
        raise Refused(f"De faste bidrag løber fra {danish.day(first)}. Datoen kan ikke ligge før.", field="day")
    put_up(books, link.installation_id, meter.number, meter.unit, meter.start, remote=meter.remote)
    if tenant:
        _move_in(books, link.installation_id, tenant, day + DAY)
    else:
        _lives_there(case)
    cases.log(books, case.row, f"måler {meter.number} sat op {danish.day(day)}", link.installation_id)
    return link.installation_id


def start_fixed_charges(books: Books, case_id: int) -> list[int]:
    """Where the sheet's time for mounting a meter has run out: installations with no meter and no heat."""
    case, _ = laid_case(books, case_id)
    if not (deadline := case.meter_deadline):
        raise Refused("Takstbladet har ingen frist for måleren, eller stikledningen er ikke faktureret endnu.")
    if books.today <= deadline:
        raise Refused(f"Måleren kan sættes op til og med {danish.day(deadline)}. De faste bidrag begynder dagen efter.")
    if not case.unregistered:
        raise Refused("De faste bidrag er allerede sat i gang.")
    links = [_register(books, case, position, deadline + DAY, None, unmetered=True) for position in case.unregistered]
    for link in links:
        cases.log(books, case.row, f"måleren regnes for sat op {danish.day(deadline)}", link.installation_id)
    return [link.installation_id for link in links]


def register_plots(books: Books, case_id: int, names: Sequence[str]) -> list[int]:
    """Each plot becomes a property with an enquiry of its own. On one property, `names` are the homes' doors."""
    case = agreed_case(books, case_id)
    row, plan = case.row, case.project.development
    if plan is None:
        raise Refused("Sagen er ikke en byggemodning.")
    if row.plots_registered:
        raise Refused("Parcellerne er allerede oprettet.")
    laid_case(books, case_id)
    if len(names) != plan.plots or len({name.casefold() for name in names if name.strip()}) != plan.plots:
        count = danish.count(plan.plots or 0, "parcel", "parceller")
        raise Refused(f"Byggemodningen har {count}. Skriv lige så mange forskellige, én på hver linje.", field="names")
    made = []
    for name in names:
        address, door = (row.address, name) if plan.one_property else (name, "")
        _owned_property(books, case, address, books.today)
        enquiry = cases.Enquiry(
            address, row.postcode, row.town, project=Project(door=door), customer_id=row.customer_id
        )
        made.append(cases.create_case(books, enquiry, f"Byggemodning {row.address}"))
    row.plots_registered = books.today
    cases.log(books, row, f"{danish.count(len(made), 'parcel', 'parceller')} oprettet")
    return made


def _register(
    books: Books, case: Case, position: int, first_day: date, door: str | None, *, unmetered: bool
) -> CaseInstallation:
    project = case.project
    offered_door, premises = project.units[position]
    area = Facts(case.sheet, premises).area_if_known()
    if not position and project.expected_mwh is not None and premises.normal_year_mwh is None:
        premises = premises.changed(normal_year_mwh=project.expected_mwh)
    installation = create.create_installation(
        books,
        _owned_property(books, case, case.row.address, first_day),
        premises.changed(connected=first_day) if "connected" in case.sheet.inputs("yearly", "usage") else premises,
        first_day,
        tenant_id=case.customer.id,
        door=offered_door if door is None else door,
        service_pipe=f"Sag {case.id}" if project.others else "",
    )
    installation.paid_m2 = area.m2 if area else None
    if unmetered:
        books.add(StoredOutage(installation_id=installation.id, first_day=first_day, reason="not_mounted"))
    return books.add(CaseInstallation(installation_id=installation.id, case_id=case.id, position=position))


def _owned_property(books: Books, case: Case, address: str, since: date) -> int:
    """The case's customer owns it, unless it is supplied already and has an owner on file."""
    place = create.create_property(books, address, case.row.postcode, case.row.town)
    current = select(Ownership).where(Ownership.property_id == place.id, col(Ownership.last_day).is_(None))
    owner = books.session.exec(current).first()
    supplied = books.session.exec(select(Installation.id).where(Installation.property_id == place.id)).first()
    if owner is None or (owner.customer_id != case.customer.id and not supplied):
        create.set_owner(books, place.id, case.customer.id, since)
    elif owner.customer_id == case.customer.id and (
        not supplied or supplied in (each.installation_id for each in case.installations)
    ):
        owner.first_day = min(owner.first_day, since)
    return place.id


def _refuse_same_door(books: Books, installation_id: int) -> None:
    new = books.get(Installation, installation_id)
    for other in installations_at(books, new.property_id):
        if other is not new and other.period.overlap(new.period) and other.door.casefold() == new.door.casefold():
            raise Refused(f"Installation {other.number} har samme adresse. Giv den nye en etage og dør.", field="door")


def _move_in(books: Books, installation_id: int, name: str, first_day: date) -> None:
    tenant = create.create_customer(books, create.CustomerDetails(name))
    held = books.session.exec(select(Tenancy).where(Tenancy.installation_id == installation_id)).all()
    for row in held:
        if row.first_day >= first_day:
            books.session.delete(row)
        elif row.period.last >= first_day:
            row.last_day = first_day - DAY
    books.add(Tenancy(installation_id=installation_id, customer_id=tenant.id, first_day=first_day))


def _lives_there(case: Case) -> None:
    """From now on the register addresses their letters, with the door, and follows a corrected address."""
    person = case.customer
    if case.row.own_customer and not cases.enquiry_of(case).letter_address and not case.project.others:
        person.address = person.postcode = person.town = ""
