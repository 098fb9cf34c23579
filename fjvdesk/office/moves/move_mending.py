"""Giving a move or a change of owner another date, and undoing it."""

from collections.abc import Sequence
from datetime import date

from fjvdesk.billing.metering.meters import Reading
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY
from fjvdesk.core.problems import Refused
from fjvdesk.office.moves.recording import PayersBefore, day_before_next, end_supply, pass_on_fees
from fjvdesk.office.register import fees, forwarding
from fjvdesk.office.register.heading import meters_of, outages_of, ownerships, tenancies
from fjvdesk.office.register.places import installations_at
from fjvdesk.office.register.readings import delete_reading, record_final_reading
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.supplies import payers_of
from fjvdesk.store.tables.metering import StoredReading
from fjvdesk.store.tables.register import Customer, Installation, Ownership, Tenancy

Holdings = Sequence[Tenancy] | Sequence[Ownership]
"""An installation's tenancies, or its property's ownerships."""


def redate_move(books: Books, installation_id: int, old: date, new: date, *, with_readings: bool = True) -> list[str]:
    """Moves the leaver's last day from `old` to `new`. A change of owner that day, the fee and the addresses follow.

    Like the other mendings here, it returns a sentence for each rate billed again and each charge left waiting.
    """
    installation = books.get(Installation, installation_id)
    before = PayersBefore(books, installation.property_id)
    leaving = installation.last_day == old
    if new == old:
        return []
    forwarding.redate(books, _movers(books, installation_id, old), old, new)
    if leaving:
        _resume_supply(books, installation, old)
    elif not installation.first_day <= new < installation.period.last:
        raise Refused(f"Installationen afregnes {installation.period}. Vælg en dag i den periode.", field="day")
    else:
        tenant_changed = _shift(tenancies(books, installation_id), old, new)
        owner_changed = _shift(ownerships(books, installation.property_id), old, new)
        if not tenant_changed and not owner_changed:
            raise Refused(f"Der er ingen flytning {danish.day(old)}.")
    if with_readings:
        _move_readings(books, installation_id, old, new)
    if leaving:
        end_supply(books, installation, new)
    for fee in fees.fees_on(books, installation_id, fees.MOVE_FEES, old):
        fee.day = new
    books.log(
        f"Flytningens sidste dag rettet fra {danish.day(old)} til {danish.day(new)}", installation_id=installation_id
    )
    return _follow_with_rates(before)


def undo_move(books: Books, installation_id: int, day: date) -> list[str]:
    """The leaver has the days and the old address again, and the fee lapses. The readings and the customers stay."""
    installation = books.get(Installation, installation_id)
    before = PayersBefore(books, installation.property_id)
    forwarding.undo(books, _movers(books, installation_id, day), day)
    if installation.last_day == day:
        _resume_supply(books, installation, day)
    else:
        tenant_changed = _join(books, tenancies(books, installation_id), day)
        owner_changed = _join(books, ownerships(books, installation.property_id), day)
        if not tenant_changed and not owner_changed:
            raise Refused(f"Der er ingen flytning {danish.day(day)}.")
    if installation.last_day:
        for tenancy in tenancies(books, installation_id):
            tenancy.last_day = min(tenancy.period.last, installation.last_day)
    fees.cancel_fees(books, installation_id, fees.MOVE_FEES, day)
    pass_on_fees(books, installation_id, day)
    books.log(f"Flytningen med {danish.day(day)} som sidste dag fortrudt", installation_id=installation_id)
    return _follow_with_rates(before)


def owners(books: Books, installation_id: int) -> list[tuple[Ownership, Customer]]:
    """The owners of the installation's property, newest first."""
    oldest_first = ownerships(books, books.get(Installation, installation_id).property_id)
    return [(ownership, books.get(Customer, ownership.customer_id)) for ownership in reversed(oldest_first)]


def redate_ownership(books: Books, ownership_id: int, first_day: date) -> list[str]:
    ownership = books.get(Ownership, ownership_id)
    before = PayersBefore(books, ownership.property_id)
    old = ownership.first_day
    _shift(ownerships(books, ownership.property_id), old - DAY, first_day - DAY)
    _log_owner(books, ownership, f"er ejer fra {danish.day(first_day)} (før: {danish.day(old)})")
    return _follow_with_rates(before)


def delete_ownership(books: Books, ownership_id: int) -> list[str]:
    """The owner before has the days again."""
    ownership = books.get(Ownership, ownership_id)
    before = PayersBefore(books, ownership.property_id)
    _log_owner(books, ownership, f"er slettet som ejer {ownership.period}")
    _join(books, ownerships(books, ownership.property_id), ownership.first_day - DAY)
    return _follow_with_rates(before)


def _follow_with_rates(before: PayersBefore) -> list[str]:
    before.credit_lapsed_rates()
    return [*before.bill_regained_rates(), *before.charges_left_waiting()]


def _movers(books: Books, installation_id: int, last_day: date) -> tuple[int | None, int | None]:
    """The leaver and the newcomer."""
    payers = payers_of(books, installation_id)
    return payers.resident(last_day), payers.resident(last_day + DAY)


def _log_owner(books: Books, ownership: Ownership, text: str) -> None:
    name = books.get(Customer, ownership.customer_id).name
    for installation in installations_at(books, ownership.property_id):
        books.log(f"{name} {text}", installation_id=installation.id, customer_id=ownership.customer_id)


def _shift(holdings: Holdings, old: date, new: date) -> bool:
    """Moves the change of hands after `old` to after `new`. Returns whether there was one."""
    ending = [holding for holding in holdings if holding.last_day == old]
    starting = [holding for holding in holdings if holding.first_day == old + DAY]
    for holding in ending:
        holding.last_day = new
    for holding in starting:
        holding.first_day = new + DAY
    for holding in (*ending, *starting):
        if holding.period.days < 1 or any(
            other is not holding and other.period.overlap(holding.period) for other in holdings
        ):
            raise Refused("Datoen går forbi en anden flytning eller et ejerskifte. Ret det først.", field="day")
    return bool(ending or starting)


def _join(books: Books, holdings: Holdings, day: date) -> bool:
    """Undoes the change of hands after `day`, so that the earlier holder goes on. Returns whether there was one."""
    ending = next((holding for holding in holdings if holding.last_day == day), None)
    starting = next((holding for holding in holdings if holding.first_day == day + DAY), None)
    if ending:
        ending.last_day = starting.last_day if starting else day_before_next(holdings, day)
    if starting:
        books.session.delete(starting)
    return bool(ending or starting)


def _resume_supply(books: Books, installation: Installation, day: date) -> None:
    installation.last_day = None
    for row in (*tenancies(books, installation.id), *outages_of(books, installation.id)):
        if row.last_day == day:
            row.last_day = None
    ended = [meter for meter in meters_of(books, installation.id) if meter.removed == day]
    # Those put up that very day replaced as many others, which stay down.
    replaced = sum(meter.mounted == day for meter in ended)
    for meter in ended[replaced:] or ended:
        meter.removed = None


def _move_readings(books: Books, installation_id: int, old: date, new: date) -> None:
    """Moves the readings that were typed in for the move. An imported reading is true of its own day, and stays."""
    for meter in meters_of(books, installation_id):
        stored = books.session.get(StoredReading, (meter.id, old))
        if stored and stored.import_id is None and old not in (meter.mounted, meter.removed):
            reading = Reading(new, stored.energy, stored.volume, stored.e8, stored.e9)
            delete_reading(books, meter.id, old)
            if books.session.get(StoredReading, (meter.id, new)) is None and not stored.estimated:
                record_final_reading(books, meter.id, reading)
