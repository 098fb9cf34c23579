"""The newcomer's welcome with the contract, and who is still to have one."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, timedelta

from sqlalchemy import union
from sqlmodel import col, select

from fjvdesk.billing.aconto.instalments import RateKind
from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.metering.meters import READ
from fjvdesk.billing.pricing.lines import measure
from fjvdesk.billing.statements.payers import Obligation, Payers
from fjvdesk.core.periods import DAY, Period, year_name
from fjvdesk.core.problems import Refused
from fjvdesk.letters.correspondence.welcome import Welcome, welcome_letter
from fjvdesk.letters.model.document import Document
from fjvdesk.office.budget import plans
from fjvdesk.office.budget.plans import Planner, RatePlan
from fjvdesk.office.correspondence.audiences import Addressee, addressees
from fjvdesk.office.ledger import documents, estates
from fjvdesk.office.ledger.filing import Filing
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.texts import texts
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site
from fjvdesk.office.supply.supplies import Supply, load_payers, payers_of
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.connections import CaseInstallation
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.register import Customer, Installation, Ownership, Tenancy

REMINDED_FOR = timedelta(60)
"""For so long after their first day, a customer without a welcome is on Huskeliste."""
_NEW_FOR = timedelta(365)  # a customer of longer standing gets the contract without a welcome


@dataclass(frozen=True)
class Newcomer:
    addressee: Addressee
    site: Site
    first_day: date


@dataclass(frozen=True)
class _Sent:
    number: int
    period: Period  # of its budget


def awaiting(books: Books) -> list[Newcomer]:
    """Those who have lately begun to pay, or are about to, and have had no welcome since. The earliest comes first.

    They have moved in, bought an empty house or been connected. An owner who only pays between two tenants is not new,
    and neither is an estate.
    """
    since = books.today - REMINDED_FOR
    connected = set(books.session.exec(select(CaseInstallation.installation_id)))
    candidates = union(
        select(Tenancy.installation_id).where(Tenancy.first_day >= since),
        select(Installation.id).where(Installation.property_id == Ownership.property_id, Ownership.first_day >= since),
        select(Installation.id).where(Installation.first_day >= since, among(Installation.id, connected)),
    )
    installations = books.session.exec(select(Installation).where(col(Installation.id).in_(candidates))).all()
    of_estates = {estate.running_account for estate in estates.by_customer(books).values()}
    first_days = {}
    for installation_id, payers in load_payers(books, installations).items():
        for obligation in _present_and_coming(payers, books.today):
            first_day = obligation.period.first
            is_new = _begins_a_holding(payers, obligation)
            if first_day == payers.supplied.first:  # the others came with the register
                is_new = installation_id in connected
            if is_new and first_day >= since and obligation.customer_id and obligation.customer_id not in of_estates:
                first_days[obligation.customer_id, installation_id] = first_day
    welcomed = _welcomed(books, {installation_id for _, installation_id in first_days})
    unwelcomed = []
    for key, first_day in first_days.items():
        if key not in welcomed or not _is_for_stay(books, welcomed[key], first_day):
            unwelcomed.append(key)
    newcomers = []
    for addressee in addressees(books, unwelcomed):
        if site := addressee.site:
            newcomers.append(Newcomer(addressee, site, first_days[addressee.customer_id, site.id]))
    return sorted(newcomers, key=lambda newcomer: newcomer.first_day)


def payers_to_welcome(books: Books, installation_id: int) -> list[Addressee]:
    """The installation's present payer and those who are to come, the latest first."""
    obligations = reversed(_present_and_coming(payers_of(books, installation_id), books.today))
    customer_ids = [obligation.customer_id for obligation in obligations if obligation.customer_id]
    return addressees(books, [(customer_id, installation_id) for customer_id in customer_ids])


def issued_welcome(books: Books, installation_id: int, customer_id: int) -> int | None:
    """The number of the customer's latest welcome to the installation, if there is one."""
    latest = _welcomed(books, [installation_id]).get((customer_id, installation_id))
    return latest.number if latest else None


def draft(books: Books, installation_id: int, customer_id: int) -> Document:
    filing, _ = _filing(books, installation_id, customer_id)
    return filing.document


def issue(books: Books, installation_id: int, customer_id: int) -> Document:
    """Issues the welcome and stores its budget, so that the rates are billed as the letter says."""
    filing, plan = _filing(books, installation_id, customer_id)
    plans.store(books, [plan])
    return documents.issue(books, filing)


def _present_and_coming(payers: Payers, today: date) -> list[Obligation]:
    """Each unbroken run of days that one customer pays the heat for, unless it is over."""
    return [
        obligation for obligation in payers.during(Period()) if obligation.usage and obligation.period.last >= today
    ]


def _begins_a_holding(payers: Payers, obligation: Obligation) -> bool:
    """Whether the customer's tenancy or ownership begins on the day that they begin to pay."""
    for days, customer_id in (*payers.tenants, *payers.owners):
        if customer_id == obligation.customer_id and days.first == obligation.period.first:
            return True
    return False


def _is_for_stay(books: Books, sent: _Sent, first_day: date) -> bool:
    """Whether the welcome's budget begins on that first day, or with a later year of the stay.

    One from an earlier stay does not, nor one from before the move's date was mended.
    """
    year = books.tariff.year(books.tariff.year_of(sent.period.first))
    return sent.period.first == max(first_day, year.first)


def _welcomed(books: Books, installation_ids: Collection[int]) -> dict[tuple[int | None, int | None], _Sent]:
    """The latest welcome, by customer and installation."""
    query = select(StoredDocument).where(
        among(StoredDocument.installation_id, installation_ids), StoredDocument.kind == DocumentKind.WELCOME
    )
    latest = {}
    for row in books.session.exec(query.order_by(col(StoredDocument.number))):
        latest[row.customer_id, row.installation_id] = _Sent(row.number, Period.of(row.first_day, row.last_day))
    return latest


def _filing(books: Books, installation_id: int, customer_id: int) -> tuple[Filing, RatePlan]:
    customer = books.get(Customer, customer_id)
    payers = payers_of(books, installation_id)
    own = [run for run in _present_and_coming(payers, books.today) if run.customer_id == customer_id]
    if not own:
        raise Refused(f"{customer.name} betaler ikke længere for varmen på adressen og skal ikke have en aftale.")
    first_day = own[0].period.first
    from_day = max(first_day, books.today)
    year = books.tariff.year_of(from_day)
    supply = plans.supplies_for(books, year, [installation_id], [first_day - DAY])[installation_id]
    plan = _plan(books, supply, customer_id, year)
    came_with_register = first_day == payers.supplied.first and not books.session.get(CaseInstallation, installation_id)
    is_new = books.today - first_day < (REMINDED_FOR if came_with_register else _NEW_FOR)
    welcome = Welcome(
        first_day=first_day if is_new else None,
        period=plan.period,
        budget=plan.budget,
        rates=plan.rates,
        left_over=plan.left_over,
        pays_by_use=plan.kind == RateKind.USE,
        pays_monthly=plan.kind == RateKind.MONTH,
        meters=[meter.number for meter in supply.metering.meters if from_day in meter.period],
        opening_readings=_opening_readings(supply, first_day) if is_new else [],
        sheet=books.tariff.nearest(from_day),
        texts=texts(books),
        can_join_betalingsservice=_can_join_betalingsservice(books, customer_id, from_day),
    )
    letter = welcome_letter(welcome, books.today)
    letter = parties.addressed(letter, parties.sender(books), customer, supply.site, logon=True)
    return Filing(letter, customer_id, installation_id, priced=plan.period), plan


def _plan(books: Books, supply: Supply, customer_id: int, year: int) -> RatePlan:
    for outcome in Planner(books, year, [supply.site.id]).outcomes(supply):
        if outcome.customer_id != customer_id:
            continue
        if isinstance(outcome, RatePlan):
            return outcome
        raise Refused(f"Brevet skal vise kundens budget, men det kan ikke beregnes. {outcome.reason}")
    name = year_name(books.tariff.year(year))
    raise Refused(f"Brevet skal vise priserne for {name}. Lav først årets takstblad under Takster.")


def _opening_readings(supply: Supply, first_day: date) -> list[str]:
    """What the meters showed when the customer took over. One that was not read that day is not guessed."""
    metering = supply.metering
    shown = []
    for meter in metering.meters:
        if first_day not in meter.period:
            continue
        reading = meter.at(first_day - DAY, metering.normal, metering.tolerance_days)
        if reading is None or reading.origin != READ:
            return []
        shown.append(measure(meter.face("energy", reading.energy), meter.unit))
    return shown


def _can_join_betalingsservice(books: Books, customer_id: int, day: date) -> bool:
    return parties.uses_betalingsservice(books) and customer_id not in parties.with_mandate(books, day)
