"""Giving a move or a change of owner another date, and undoing it."""

from collections.abc import Sequence
from datetime import date

from fjvdesk.billing.metering.meters import REGISTERS, Reading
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


def redate_move(books: Books, installation_id: int, old: date, new: date, *, with_readings: bool = True) -> list[str]:
    """Both days are the leaver's last. A change of owner on the same day follows, as do the fee and the addresses.

    Like the other mendings here, it returns a sentence for each rate billed again and each charge left waiting.
    """
    installation = books.get(Installation, installation_id)
    before, leaving = PayersBefore(books, installation.property_id), installation.last_day == old
    if new == old:
        return []
    forwarding.redate(books, _movers(books, installation_id, old), old, new)
    if leaving:
        _resume_supply(books, installation, old)
    elif not installation.first_day <= new < installation.period.last:
        raise Refused(f"Installationen afregnes {installation.period}. Vælg en dag i den periode.", field="day")
    elif True not in [_shift(held, old, new) for held in _holdings(books, installation)]:
        raise Refused(f"Der er ingen flytning {danish.day(old)}.")
    if with_readings:
        _move_readings(books, installation_id, old, new)
    if leaving:
        end_supply(books, installation, new)
    for row in fees.fees_on(books, installation_id, fees.MOVE_FEES, old):
        row.day = new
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
    elif True not in [_join(books, held, day) for held in _holdings(books, installation)]:
        raise Refused(f"Der er ingen flytning {danish.day(day)}.")
    for tenancy in tenancies(books, installation_id) if installation.last_day else ():
        tenancy.last_day = min(tenancy.period.last, installation.period.last)
    fees.cancel_fees(books, installation_id, fees.MOVE_FEES, day)
    pass_on_fees(books, installation_id, day)
    books.log(f"Flytningen med {danish.day(day)} som sidste dag fortrudt", installation_id=installation_id)
    return _follow_with_rates(before)


def owners(books: Books, installation_id: int) -> list[tuple[Ownership, Customer]]:
    """Of its property, newest first."""
    held = ownerships(books, books.get(Installation, installation_id).property_id)
    return [(row, books.get(Customer, row.customer_id)) for row in reversed(held)]


def redate_ownership(books: Books, ownership_id: int, first_day: date) -> list[str]:
    row = books.get(Ownership, ownership_id)
    before, old = PayersBefore(books, row.property_id), row.first_day
    _shift(ownerships(books, row.property_id), old - DAY, first_day - DAY)
    _log_owner(books, row, f"er ejer fra {danish.day(first_day)} (før: {danish.day(old)})")
    return _follow_with_rates(before)


def delete_ownership(books: Books, ownership_id: int) -> list[str]:
    """The owner before has the days again."""
    row = books.get(Ownership, ownership_id)
    before = PayersBefore(books, row.property_id)
    _log_owner(books, row, f"er slettet som ejer {row.period}")
    _join(books, ownerships(books, row.property_id), row.first_day - DAY)
    return _follow_with_rates(before)


def _follow_with_rates(before: PayersBefore) -> list[str]:
    before.credit_lapsed_rates()
    return [*before.bill_regained_rates(), *before.charges_left_waiting()]


def _movers(books: Books, installation_id: int, last_day: date) -> tuple[int | None, int | None]:
    """The leaver and the newcomer."""
    payers = payers_of(books, installation_id)
    return payers.resident(last_day), payers.resident(last_day + DAY)


def _log_owner(books: Books, row: Ownership, text: str) -> None:
    name = books.get(Customer, row.customer_id).name
    for each in installations_at(books, row.property_id):
        books.log(f"{name} {text}", installation_id=each.id, customer_id=row.customer_id)


def _holdings(books: Books, installation: Installation) -> tuple[Holdings, Holdings]:
    return tenancies(books, installation.id), ownerships(books, installation.property_id)


def _shift(held: Holdings, old: date, new: date) -> bool:
    """Whether there was an edge after `old`."""
    ending = [row for row in held if row.last_day == old]
    starting = [row for row in held if row.first_day == old + DAY]
    for row in ending:
        row.last_day = new
    for row in starting:
        row.first_day = new + DAY
    for row in (*ending, *starting):
        if row.period.days < 1 or any(other is not row and other.period.overlap(row.period) for other in held):
            raise Refused("Datoen går forbi en anden flytning eller et ejerskifte. Ret det først.", field="day")
    return bool(ending or starting)


def _join(books: Books, held: Holdings, day: date) -> bool:
    """Whether there was an edge after `day`. What held before it now holds until the next."""
    ending = next((row for row in held if row.last_day == day), None)
    starting = next((row for row in held if row.first_day == day + DAY), None)
    if ending:
        ending.last_day = starting.last_day if starting else day_before_next(held, day)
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
    for meter in ended[sum(each.mounted == day for each in ended) :] or ended:
        meter.removed = None


def _move_readings(books: Books, installation_id: int, old: date, new: date) -> None:
    """Only those typed in. An imported reading is true of its own day."""
    for meter in meters_of(books, installation_id):
        row = books.session.get(StoredReading, (meter.id, old))
        if row and row.import_id is None and old not in (meter.mounted, meter.removed):
            reading = Reading(new, *(getattr(row, name) for name in REGISTERS))
            delete_reading(books, meter.id, old)
            if books.session.get(StoredReading, (meter.id, new)) is None and not row.estimated:
                record_final_reading(books, meter.id, reading)
