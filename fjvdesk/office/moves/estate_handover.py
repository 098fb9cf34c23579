"""Passing a customer's days after an estate's cut-off on to others, and giving them back."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date

from pydantic import TypeAdapter
from sqlmodel import select

from fjvdesk.core.periods import DAY
from fjvdesk.office.moves.recording import PayersBefore, day_before_next, pass_on_fees
from fjvdesk.office.register.heading import ownerships, tenancies
from fjvdesk.office.register.places import installations_at
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.estates import StoredEstate
from fjvdesk.store.tables.register import Installation, Ownership, Tenancy

Holding = Tenancy | Ownership


@dataclass(frozen=True)
class _Cut:
    """One tenancy or ownership that was cut."""

    owned: bool
    old: int | None  # the customer's row, which now ends on the cut-off; none where she had no row that does
    new: int | None  # the row that follows it; none where the owner pays
    last_day: date | None  # of the old row as it was
    whole: bool = False  # the new row was the customer's own, and lay wholly after the cut-off


_CUTS = TypeAdapter(list[_Cut])


def holdings(books: Books, customer_id: int) -> list[Holding]:
    """Every tenancy and ownership that the customer has had."""
    rented = books.session.exec(select(Tenancy).where(Tenancy.customer_id == customer_id))
    owned = books.session.exec(select(Ownership).where(Ownership.customer_id == customer_id))
    return [*rented, *owned]


def installations_of(books: Books, holding: Holding) -> Sequence[Installation]:
    if isinstance(holding, Ownership):
        return installations_at(books, holding.property_id)
    return [books.get(Installation, holding.installation_id)]


def after(books: Books, customer_id: int, last_day: date) -> list[Holding]:
    return [holding for holding in holdings(books, customer_id) if holding.period.last > last_day]


@contextmanager
def rates_following(books: Books, estate: StoredEstate) -> Iterator[list[str]]:
    """Around a change of the cuts: rates are credited and billed again to fit. The list then tells what was done."""
    touched = holdings(books, estate.customer_id)
    for cut in _CUTS.validate_json(estate.handovers):
        if passed_on := _row(books, cut, cut.new):
            touched.append(passed_on)
    property_ids = set()
    for holding in touched:
        property_ids |= {installation.property_id for installation in installations_of(books, holding)}
    before = [PayersBefore(books, property_id) for property_id in sorted(property_ids)]
    notes: list[str] = []
    yield notes
    for payers in before:
        payers.credit_lapsed_rates()
    for payers in before:
        notes += [*payers.bill_regained_rates(), *payers.charges_left_waiting()]


def cut(books: Books, estate: StoredEstate, tenant_id: int | None, owner_id: int | None) -> None:
    """Ends the customer's days with the cut-off. Without a `tenant_id` the owner pays from the day after.

    `owner_id` takes over what the customer owns, and any tenancy that has not begun if there is no tenant.
    """
    day = estate.last_day
    cuts = []
    to_let = []
    for holding in after(books, estate.customer_id, day):
        owned = isinstance(holding, Ownership)
        heir_id = owner_id if owned else tenant_id
        if holding.first_day > day:
            holding.customer_id = heir_id or owner_id or holding.customer_id
            cuts.append(_Cut(owned, old=None, new=holding.id, last_day=None, whole=True))
            continue
        following = _following(books, holding, heir_id, day) if heir_id else None
        cuts.append(_Cut(owned, old=holding.id, new=following, last_day=holding.last_day))
        holding.last_day = day
        if owned and tenant_id and tenant_id != owner_id:
            to_let.append(holding)
    for ownership in to_let:
        cuts += _let(books, ownership, tenant_id or 0, estate)
    _pass_on_fees(books, estate)
    estate.handovers = _CUTS.dump_json(cuts).decode()


def join(books: Books, estate: StoredEstate) -> None:
    """Gives the customer back the days that `cut` passed on, up to any move that has been recorded since."""
    for done in reversed(_CUTS.validate_json(estate.handovers)):
        old = _row(books, done, done.old)
        new = _row(books, done, done.new)
        if new and done.whole:
            new.customer_id = estate.customer_id
            continue
        if new:
            books.session.delete(new)
        if old:
            old.last_day = new.last_day if new else _free_until(books, old, done.last_day)
    _pass_on_fees(books, estate)
    estate.handovers = "[]"


def _following(books: Books, holding: Holding, customer_id: int, day: date) -> int:
    """Adds the holding's days after `day` as that customer's. Returns the new row's id."""
    copied = holding.model_dump(exclude={"id"})
    copied.update(customer_id=customer_id, first_day=day + DAY)
    return books.add(type(holding)(**copied)).id


def _let(books: Books, ownership: Holding, tenant_id: int, estate: StoredEstate) -> Iterator[_Cut]:
    """Makes the successor the tenant where the customer paid as the owner."""
    first_day = estate.last_day + DAY
    for installation in installations_of(books, ownership):
        let = tenancies(books, installation.id)
        if first_day in installation.period and not any(first_day in tenancy.period for tenancy in let):
            last_day = day_before_next(let, first_day) or installation.last_day
            tenancy = Tenancy(
                installation_id=installation.id, customer_id=tenant_id, first_day=first_day, last_day=last_day
            )
            yield _Cut(owned=False, old=None, new=books.add(tenancy).id, last_day=None)


def _free_until(books: Books, holding: Holding, last_day: date | None) -> date | None:
    others: Sequence[Holding]
    if isinstance(holding, Ownership):
        others = ownerships(books, holding.property_id)
    else:
        others = tenancies(books, holding.installation_id)
    ends = [last_day, day_before_next(others, holding.first_day)]
    return min((day for day in ends if day), default=None)


def _row(books: Books, done: _Cut, row_id: int | None) -> Holding | None:
    if row_id is None:
        return None
    return books.session.get(Ownership, row_id) if done.owned else books.session.get(Tenancy, row_id)


def _pass_on_fees(books: Books, estate: StoredEstate) -> None:
    for holding in holdings(books, estate.customer_id):
        for installation in installations_of(books, holding):
            pass_on_fees(books, installation.id, estate.last_day)
