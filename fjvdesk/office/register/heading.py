"""Who and what is at one installation on a day: the answer to »who is this?«."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlmodel import col, func, select

from fjvdesk.billing.kinds import AccountKind
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO
from fjvdesk.core.periods import DAY
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.parties import Site, sites
from fjvdesk.store.tables.arrears import Shutoff
from fjvdesk.store.tables.documents import Entry
from fjvdesk.store.tables.metering import BY_CHOICE, StoredMeter, StoredOutage
from fjvdesk.store.tables.register import Customer, Installation, Ownership, Tenancy

OUTAGES = {
    "arrears": "Måleren er taget ned på grund af restance",
    "rebuild": "Måleren er taget ned under ombygning",
    "removed": "Måleren er fjernet",
    "not_mounted": "Måleren er ikke sat op",
}


@dataclass(frozen=True)
class PropertyHeading:
    site: Site
    tenant: Customer | None
    since: date | None
    owner: Customer | None
    meters: Sequence[StoredMeter]  # those that are up
    balance: Decimal | None  # the payer's
    notices: Sequence[str]

    @property
    def payer(self) -> Customer | None:
        return self.tenant or self.owner


def heading(books: Books, installation_id: int) -> PropertyHeading:
    """The installation today. One that has not begun, or has ended, is shown as on its first or last day."""
    installation = books.get(Installation, installation_id)
    day = max(installation.first_day, min(books.today, installation.period.last))
    all_tenancies = tenancies(books, installation_id)
    all_ownerships = ownerships(books, installation.property_id)
    tenancy = next((tenancy for tenancy in all_tenancies if day in tenancy.period), None)
    ownership = next((ownership for ownership in all_ownerships if day in ownership.period), None)
    tenant = books.get(Customer, tenancy.customer_id) if tenancy else None
    owner = books.get(Customer, ownership.customer_id) if ownership else None
    balance = None
    if payer := tenant or owner:
        owed = select(func.sum(Entry.amount)).where(Entry.customer_id == payer.id, Entry.account == AccountKind.HEAT)
        balance = books.session.exec(owed).one() or ZERO
    return PropertyHeading(
        site=sites(books, [installation_id])[installation_id],
        tenant=tenant,
        since=tenancy.first_day if tenancy else None,
        owner=owner,
        meters=[meter for meter in meters_of(books, installation_id) if meter.period.last > books.today],
        balance=balance,
        notices=list(_notices(books, installation, all_tenancies)),
    )


def tenancies(books: Books, installation_id: int) -> Sequence[Tenancy]:
    query = select(Tenancy).where(Tenancy.installation_id == installation_id)
    return books.session.exec(query.order_by(col(Tenancy.first_day))).all()


def ownerships(books: Books, property_id: int) -> Sequence[Ownership]:
    query = select(Ownership).where(Ownership.property_id == property_id)
    return books.session.exec(query.order_by(col(Ownership.first_day))).all()


def meters_of(books: Books, installation_id: int) -> Sequence[StoredMeter]:
    """The installation's meters, oldest first. Those that have been taken down are among them."""
    query = select(StoredMeter).where(StoredMeter.installation_id == installation_id)
    return books.session.exec(query.order_by(col(StoredMeter.mounted), col(StoredMeter.id))).all()


def outages_of(books: Books, installation_id: int) -> Sequence[StoredOutage]:
    query = select(StoredOutage).where(StoredOutage.installation_id == installation_id)
    return books.session.exec(query.order_by(col(StoredOutage.first_day), col(StoredOutage.id))).all()


def _notices(books: Books, installation: Installation, all_tenancies: Sequence[Tenancy]) -> Iterator[str]:
    if installation.first_day > books.today:
        yield f"Forsyningen begynder {danish.day(installation.first_day)}."
    if installation.last_day:
        verb = "Udtræder" if installation.last_day > books.today else "Udtrådt"
        yield f"{verb} af værket med {danish.day(installation.last_day)} som sidste dag."
    moves = {tenancy.first_day - DAY for tenancy in all_tenancies}
    moves |= {tenancy.last_day for tenancy in all_tenancies if tenancy.last_day}
    earliest = max(books.today, installation.first_day)
    if coming := [day for day in moves if earliest <= day < installation.period.last]:
        yield f"Flytning meldt med {danish.day(min(coming))} som sidste dag."
    shut = select(col(Shutoff.day)).where(Shutoff.installation_id == installation.id, col(Shutoff.reopened).is_(None))
    for day in books.session.exec(shut).all():
        yield f"Lukket for varmen siden {danish.day(day)}."
    for outage in outages_of(books, installation.id):
        if outage.last_day is None:
            charges = while_down(books, outage.first_day, outage.reason)
            yield f"{OUTAGES[outage.reason]}. Uden varme fra {danish.day(outage.first_day)}; {charges}."


def while_down(books: Books, day: date, reason: str) -> str:
    """What the sheet does with the fixed charges while the meter is down for that reason."""
    yearly = books.tariff.nearest(day).yearly
    stopping = [charge.text for charge in yearly if charge.stops_without_meter]
    if reason not in BY_CHOICE or not stopping:
        return "de faste bidrag løber"
    if len(stopping) == len(yearly):
        return "de faste bidrag er standset"
    return f"de faste bidrag løber, undtagen {danish.quoted(stopping)}"
