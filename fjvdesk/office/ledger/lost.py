"""Collections and payouts that a restore has taken out of the books, though the money may have moved.

The restored file remembers them, and says so wherever the same money could be sent off again.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from datetime import date, timedelta
from decimal import Decimal
from typing import ClassVar

from sqlmodel import col, func, select

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.doubt import Doubt, Mend
from fjvdesk.office.session.settings import Settings
from fjvdesk.office.session.todo import Place, Todo
from fjvdesk.store.sent import SentDelivery, SentFiles, SentPayout
from fjvdesk.store.tables.documents import Entry
from fjvdesk.store.tables.payments import Delivery, DeliveryKind
from fjvdesk.store.tables.register import Customer

_ON_HUSKELISTE = timedelta(60)  # after the money was to move


class Lost(Settings):
    key: ClassVar[str] = "lost_with_restore"
    deliveries: tuple[tuple[int, date, date, Decimal], ...] = ()  # as SentDelivery
    payouts: tuple[tuple[int, date, Decimal], ...] = ()  # as SentPayout
    last_delivery_number: int = 0
    last_entry_id: int = 0  # of the restored copy


def remember(books: Books, restored: SentFiles, later_files: Iterable[SentFiles]) -> list[str]:
    """Stores what the later files knew and the restored one does not. Returns that in sentences."""
    deliveries = set(_deliveries(books))
    lost_earlier = Counter(_payouts(books))
    payouts: Counter[SentPayout] = Counter()
    last_number = max(books.settings(Lost).last_delivery_number, restored.last_delivery_number)
    for later in later_files:
        deliveries |= later.deliveries - restored.deliveries
        payouts |= later.payouts - restored.payouts
        last_number = max(last_number, later.last_delivery_number)
    if last_number == restored.last_delivery_number and not deliveries and not payouts:
        return []
    lost = Lost(
        deliveries=tuple(sorted(deliveries)),
        payouts=tuple(sorted((payouts | lost_earlier).elements())),
        last_delivery_number=last_number,
        last_entry_id=books.session.exec(select(func.max(Entry.id))).one() or 0,
    )
    books.save(lost)
    told = [_about_delivery(delivery) for delivery in sorted(deliveries)]
    if lost.payouts:
        told.append(_about_payouts(_payouts(books)))
    for sentence in told:
        books.log(sentence)
    return told


def next_delivery_number(books: Books) -> int:
    """Above every 0601 that has been written, also one that was lost."""
    written = (
        books.session.exec(select(func.max(Delivery.number)).where(Delivery.kind == DeliveryKind.COLLECTIONS)).one()
        or 0
    )
    return max(written, books.settings(Lost).last_delivery_number) + 1


def delivery_warnings(books: Books, due: date) -> list[str]:
    return [_about_delivery(delivery) for delivery in _deliveries(books) if delivery.due == due]


def payout_doubts(books: Books, customer_ids: Collection[int]) -> Iterator[Doubt]:
    for payout in _payouts(books):
        if payout.customer_id in customer_ids:
            name = books.get(Customer, payout.customer_id).name
            text = (
                f"{name} fik {danish.kroner(payout.amount)} udbetalt {danish.day(payout.day)}, men det gik tabt ved "
                "gendannelsen. Har banken betalt, så bogfør udbetalingen igen uden at sende listen til banken."
            )
            yield Doubt(text, Mend.TEXT, customer_id=payout.customer_id)


def todos(books: Books) -> Iterator[Todo]:
    for delivery in _deliveries(books):
        if books.today <= delivery.due + _ON_HUSKELISTE:
            place = Place("payments", delivery.due.toordinal(), "betalingsservice")
            yield Todo(_about_delivery(delivery), place, urgent=True)
    if recent := [payout for payout in _payouts(books) if books.today <= payout.day + _ON_HUSKELISTE]:
        yield Todo(_about_payouts(recent), Place("payments", pane="payouts"), urgent=True)


def _deliveries(books: Books) -> list[SentDelivery]:
    """The lost deliveries whose dates have had no new one since."""
    lost = books.settings(Lost)
    if not lost.deliveries:
        return []
    since = select(col(Delivery.due)).where(
        Delivery.number > lost.last_delivery_number, col(Delivery.withdrawn).is_(None)
    )
    written_again = set(books.session.exec(since))
    return [delivery for delivery in map(SentDelivery._make, lost.deliveries) if delivery.due not in written_again]


def _payouts(books: Books) -> list[SentPayout]:
    """The lost payouts to customers who have had none booked since."""
    lost = books.settings(Lost)
    if not lost.payouts:
        return []
    since = select(Entry.customer_id).where(Entry.kind == EntryKind.REFUND, Entry.id > lost.last_entry_id)
    booked_again = set(books.session.exec(since))
    return [payout for payout in map(SentPayout._make, lost.payouts) if payout.customer_id not in booked_again]


def _about_delivery(delivery: SentDelivery) -> str:
    return (
        f"Leverance {delivery.number} til Betalingsservice på {danish.kroner(delivery.amount)} med forfald "
        f"{danish.day(delivery.due)} blev skrevet {danish.day(delivery.day)}, men gik tabt ved gendannelsen. "
        "Er den sendt, så skriv filen igen for bogføringens skyld, men send den ikke."
    )


def _about_payouts(payouts: Collection[SentPayout]) -> str:
    count = danish.count(len(payouts), "udbetaling", "udbetalinger")
    amount = danish.kroner(total(payout.amount for payout in payouts))
    return (
        f"{count} på i alt {amount} gik tabt ved gendannelsen. "
        "Har banken betalt, så bogfør det igen uden at sende listen til banken."
    )
