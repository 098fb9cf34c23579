"""The deposits that are demanded and held, and setting them off on a final statement."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlmodel import col, select

from fjvdesk.billing.kinds import AccountKind, EntryKind
from fjvdesk.billing.receivables.debt import Security
from fjvdesk.billing.receivables.ledger import in_force
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, total
from fjvdesk.core.periods import DAY
from fjvdesk.office.ledger import accounts
from fjvdesk.office.ledger.accounts import EntrySource, SourceKind
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.supplies import payers_of
from fjvdesk.store.bulk import among, grouped
from fjvdesk.store.tables.arrears import DepositDemand
from fjvdesk.store.tables.crediting import DepositRelease
from fjvdesk.store.tables.register import Installation, Ownership


@dataclass(frozen=True)
class Holding:
    """One demand for a deposit, with what has been paid on it and what is missing."""

    customer_id: int
    demand: DepositDemand | None  # none for money that no open demand explains
    held: Decimal  # what stands on the deposit account for it
    missing: Decimal
    moved: date | None  # the day of the account's last entry


def holdings(books: Books, customer_ids: Collection[int] | None = None) -> list[Holding]:
    """What a customer's deposit account holds meets their oldest demands first."""
    query = select(DepositDemand).where(
        among(DepositDemand.customer_id, customer_ids), col(DepositDemand.closed).is_(None)
    )
    demands = grouped(books.session.exec(query.order_by(col(DepositDemand.id))), lambda row: row.customer_id)
    entries = accounts.movements(books, customer_ids, AccountKind.DEPOSIT)
    deposits = []
    for customer_id in sorted({*demands, *entries}):
        left = -total(entry.amount for entry in entries.get(customer_id, ()))
        moved = max((entry.day for entry in in_force(entries.get(customer_id, ()))), default=None)
        for demand in demands.get(customer_id, ()):
            covered = min(left, demand.amount)
            deposits.append(Holding(customer_id, demand, covered, demand.amount - covered, moved))
            left -= covered
        if left:
            deposits.append(Holding(customer_id, None, left, ZERO, moved))
    return deposits


def securities(books: Books, customer_ids: Collection[int] | None) -> dict[int, Security]:
    """What the customers have put up for their own heat. An owner's deposit for a tenant is left out."""
    by_customer: dict[int, list[Holding]] = {}
    for holding in holdings(books, customer_ids):
        if holding.demand and not holding.demand.as_owner:
            by_customer.setdefault(holding.customer_id, []).append(holding)
    return {customer_id: _security(deposits) for customer_id, deposits in by_customer.items()}


def _security(deposits: list[Holding]) -> Security:
    missing = total(holding.missing for holding in deposits)
    due = min((holding.demand.due for holding in deposits if holding.demand and holding.missing), default=None)
    return Security(missing=missing, due=due, given=None if due else deposits[0].moved)


def deposit_on_final(books: Books, customer_id: int, installation_id: int, last_day: date) -> Decimal:
    """What a final statement that ends on `last_day` sets off."""
    return total(holding.held for holding in _released(books, customer_id, installation_id, last_day))


def depositors(books: Books) -> set[int]:
    """The only customers that a final statement need ask about."""
    return {holding.customer_id for holding in holdings(books)}


def settle_deposit(books: Books, customer_id: int, installation_id: int, last_day: date, statement: int) -> Decimal:
    """Moves the deposit to the heat account once the final statement is issued. A second call moves nothing."""
    released = _released(books, customer_id, installation_id, last_day)
    for holding in released:
        lower_demand(books, holding, ZERO, statement)
    if amount := total(holding.held for holding in released):
        transfer(books, customer_id, amount, f"Depositum modregnet på opgørelse {statement}", statement)
    return amount


def lower_demand(books: Books, holding: Holding, amount: Decimal, document: int | None = None) -> None:
    """To `amount`, where zero closes it. Crediting the `document` that does so raises it again."""
    demand = holding.demand
    if demand is None:
        return
    if document is not None:
        books.add(
            DepositRelease(document=document, demand_id=demand.id, lowered=demand.amount - amount if amount else ZERO)
        )
    if amount:
        demand.amount = amount
    else:
        demand.closed = books.today


def transfer(books: Books, customer_id: int, amount: Decimal, text: str, document: int) -> None:
    """From the deposit account to the heat account, or the other way if negative, as `document` tells."""
    voucher = f"Dokument {document}"
    source = EntrySource(SourceKind.DOCUMENT, document)
    accounts.post(
        books,
        customer_id,
        EntryKind.DEPOSIT_TRANSFER,
        amount,
        text,
        voucher,
        account=AccountKind.DEPOSIT,
        source=source,
    )
    accounts.post(books, customer_id, EntryKind.DEPOSIT_TRANSFER, -amount, text, voucher, source=source)
    books.log(f"{text}: {danish.kroner(abs(amount))}", customer_id=customer_id)


def _released(books: Books, customer_id: int, installation_id: int, last_day: date) -> list[Holding]:
    """A deposit goes with the customer's very last statement at its address.

    A shut-off can end a statement for a tenant who stays, and an owner's deposit is for the tenants to come.
    """
    payers = payers_of(books, installation_id)
    lives_on = payers.lives_there(customer_id, max(books.today, last_day + DAY))
    released = []
    for holding in holdings(books, [customer_id]):
        demand = holding.demand
        address = demand.installation_id if demand else _last_demanded_for(books, customer_id)
        if address not in (installation_id, None):
            continue
        if demand and demand.as_owner:
            stays = owns_after(books, customer_id, installation_id, last_day)
        else:
            stays = lives_on or payers.pays_after(customer_id, last_day)
        if not stays:
            released.append(holding)
    return released


def _last_demanded_for(books: Books, customer_id: int) -> int | None:
    """The address of money that no open demand explains. Two statements in one run must not both take it."""
    query = select(DepositDemand.installation_id).where(DepositDemand.customer_id == customer_id)
    return books.session.exec(query.order_by(col(DepositDemand.id).desc())).first()


def owns_after(books: Books, customer_id: int, installation_id: int, day: date) -> bool:
    installation = books.get(Installation, installation_id)
    conditions = Ownership.customer_id == customer_id, Ownership.property_id == installation.property_id
    ownerships = books.session.exec(select(Ownership).where(*conditions))
    return installation.period.last > day and any(ownership.period.last > day for ownership in ownerships)
