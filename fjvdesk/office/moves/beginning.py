"""An installation that a connection case has made begins with its first meter, and follows when that is mended."""

from datetime import date

from sqlmodel import col, delete, select

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY
from fjvdesk.core.problems import Refused
from fjvdesk.office.crediting.undoing import credit
from fjvdesk.office.ledger import documents
from fjvdesk.office.moves import move_mending
from fjvdesk.office.register import create, fees
from fjvdesk.office.register.deleting import delete_installation, delete_meter_rows
from fjvdesk.office.register.heading import meters_of, outages_of, ownerships, tenancies
from fjvdesk.office.register.places import begin_on, installations_at
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.parties import street_of
from fjvdesk.store.tables.connections import CaseInstallation, ConnectionCase
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.metering import StoredMeter, StoredOutage
from fjvdesk.store.tables.register import Customer, Installation, Ownership, Tenancy
from fjvdesk.store.tables.settlement import BilledReading, WaitingCharge


def first_billed_day(mounted: date, deadline: date | None) -> date:
    """The day after the meter went up, or after the last day for that if it was late."""
    return min(mounted, deadline or mounted) + DAY


def follow_first_meter(books: Books, installation_id: int, old: date, new: date) -> None:
    """The first meter's date has been mended from `old` to `new`. Only an installation made by a case follows."""
    link = books.session.get(CaseInstallation, installation_id)
    if link is None:
        return
    laid = books.get(ConnectionCase, link.case_id).pipe_laid
    if laid and new < laid:
        raise Refused(
            f"Ledningen blev først lagt {danish.day(laid)}. Er det forkert, så brug »Ret datoer« i sag "
            f"{link.case_id} under Tilbud.",
            field="day",
        )
    installation = books.get(Installation, installation_id)
    if link.replaces and books.get(Installation, link.replaces).last_day == old:
        move_mending.redate_move(books, link.replaces, old, new)
    for fee in fees.fees_on(books, installation_id, fees.MOUNTING_FEES, old + DAY):
        fee.day = new + DAY
    if installation.first_day <= old:
        _move_tenant(books, installation_id, old, new)
    begin_with_meter(books, link, new)


def begin_with_meter(books: Books, link: CaseInstallation, mounted: date) -> None:
    """The first day, the owner's days and the wait for the meter are set to what this mounting gives."""
    installation = books.get(Installation, link.installation_id)
    deadline = link.deadline
    for outage in outages_of(books, installation.id):
        if outage.reason == "not_mounted" and outage.first_day == installation.first_day:
            deadline = installation.first_day - DAY  # the office may have let the fixed charges begin on another day
            books.session.delete(outage)
    first_day = first_billed_day(mounted, deadline)
    if first_day < installation.first_day:
        _own_from(books, installation, first_day)
    if first_day != installation.first_day:
        begin_on(books, installation, first_day)
        installation.first_day = first_day
        books.log(f"Afregnes fra {danish.day(first_day)}, efter målerens dato", installation_id=installation.id)
    if first_day <= mounted:
        wait = StoredOutage(
            installation_id=installation.id, first_day=first_day, last_day=mounted, reason="not_mounted"
        )
        books.add(wait)


def begun_by(books: Books, meter: StoredMeter) -> CaseInstallation | None:
    """The case's link to the installation, if that is billed only because this, its one meter, went up."""
    installation = books.get(Installation, meter.installation_id)
    if meter.mounted != installation.first_day - DAY or working_meters(books, installation.id) != [meter]:
        return None
    return books.session.get(CaseInstallation, installation.id)


def working_meters(books: Books, installation_id: int) -> list[StoredMeter]:
    """Those that have measured on at least one day."""
    return [meter for meter in meters_of(books, installation_id) if meter.period.days > 0]


def rates_to_credit(books: Books, installation_id: int) -> list[int]:
    """The bills that go when the installation is taken back. A statement that stands must be credited first."""
    standing = select(StoredDocument).where(
        StoredDocument.installation_id == installation_id, documents.uncredited(StoredDocument.number)
    )
    issued = books.session.exec(standing.order_by(col(StoredDocument.number))).all()
    for document in issued:
        if document.kind == DocumentKind.STATEMENT:
            raise Refused(f"Opgørelse {document.number} er udstedt til installationen. Kreditér den først.")
    return [document.number for document in issued if document.kind == DocumentKind.INSTALMENT]


def consequences(books: Books, installation_id: int) -> list[str]:
    """What taking the installation back will do, in sentences."""
    sentences = [
        f"Installation {books.get(Installation, installation_id).number} tages ud af registret og afregnes ikke."
    ]
    if numbers := rates_to_credit(books, installation_id):
        sentences.append(f"Aconto nr. {danish.listing([str(number) for number in numbers])} krediteres.")
    if replaced := books.get(CaseInstallation, installation_id).replaces:
        sentences.append(f"Installation {books.get(Installation, replaced).number} kører igen.")
    return sentences


def remove_first_meter(books: Books, meter: StoredMeter) -> None:
    """Undoes the mounting. A meter that a credited statement names stays on file, without a day."""
    if meter.mounted is None:
        raise Refused(f"Måler {meter.number} har ingen dato for opsætningen.")
    billed = select(BilledReading.document).where(BilledReading.meter_id == meter.id)
    standing = books.session.exec(billed.where(documents.uncredited(BilledReading.document))).first()
    if standing:
        raise Refused(f"Opgørelse {standing} bygger på måler {meter.number}. Kreditér den først.")
    for day in (meter.mounted, meter.mounted + DAY):
        fees.cancel_fees(books, meter.installation_id, fees.MOUNTING_FEES, day)
    for outage in outages_of(books, meter.installation_id):
        if outage.first_day > meter.mounted:
            books.session.delete(outage)
        elif outage.last_day == meter.mounted:
            outage.last_day = None
    link = books.get(CaseInstallation, meter.installation_id)
    if link.replaces:
        if books.get(Installation, link.replaces).last_day == meter.mounted:
            move_mending.undo_move(books, link.replaces, meter.mounted)
        link.replaces = None
    if books.session.exec(billed).first():
        meter.removed = meter.mounted
    else:
        delete_meter_rows(books, meter)


def take_back(books: Books, link: CaseInstallation) -> None:
    """The installation leaves the register, and its rates are credited. Its case goes on from the step before."""
    installation = books.get(Installation, link.installation_id)
    credit(books, rates_to_credit(books, installation.id), "Ejendommen er ikke tilsluttet endnu")
    case = books.get(ConnectionCase, link.case_id)
    _address_letters_again(books, case, installation)
    books.log(
        f"Tilslutningssag {case.id}: installation {installation.number} taget ud af registret",
        customer_id=case.customer_id,
    )
    books.session.delete(link)
    books.session.flush()
    named = select(StoredDocument.number).where(StoredDocument.installation_id == installation.id)
    if books.session.exec(named).first():
        _leave_without_days(books, installation)
    else:
        delete_installation(books, installation.id)


def _leave_without_days(books: Books, installation: Installation) -> None:
    """Empties an installation that must stay on file because documents name it. With no day left, nothing is billed."""
    installation.last_day = installation.first_day - DAY
    books.session.exec(delete(Tenancy).filter_by(installation_id=installation.id))
    books.session.exec(delete(StoredOutage).filter_by(installation_id=installation.id))
    for charge in books.session.exec(select(WaitingCharge).filter_by(installation_id=installation.id)).all():
        charge.withdrawn = True
    if not any(other.period.days > 0 for other in installations_at(books, installation.property_id)):
        books.session.exec(delete(Ownership).filter_by(property_id=installation.property_id))
    books.log("Oprettet ved en fejl og taget tilbage. Den afregnes ikke", installation_id=installation.id)


def _address_letters_again(books: Books, case: ConnectionCase, installation: Installation) -> None:
    """Gives the customer the case's address again. Since the mounting, letters have gone by the register's."""
    customer = books.get(Customer, case.customer_id)
    if case.own_customer and not customer.address:
        customer.address = street_of(case.address, installation.door)
        customer.postcode = case.postcode
        customer.town = case.town


def _move_tenant(books: Books, installation_id: int, old: date, new: date) -> None:
    """Moves the day on which a tenant took over from the owner, when that was the day a late meter went up."""
    for tenancy in tenancies(books, installation_id):
        if tenancy.first_day == old + DAY:
            tenancy.first_day = new + DAY
        elif tenancy.last_day == old:
            tenancy.last_day = new
        if tenancy.period.days < 1:
            books.session.delete(tenancy)


def _own_from(books: Books, installation: Installation, day: date) -> None:
    """The owner that the mounting put on file has the earlier days too."""
    for position, ownership in enumerate(ownerships(books, installation.property_id)):
        came_with_it = ownership.first_day == installation.first_day or position == 0
        if came_with_it and installation.first_day in ownership.period and day < ownership.first_day:
            create.set_owner(books, installation.property_id, ownership.customer_id, day, ownership.last_day)
            return
