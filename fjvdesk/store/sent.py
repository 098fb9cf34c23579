"""The collections and payouts that a data file knows of, read without opening it as an office."""

from collections import Counter
from contextlib import closing
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from fjvdesk.store.datafile import connect, plain_faults
from fjvdesk.store.tables.base import Money

# Every data format has these columns.
_DELIVERIES = "SELECT number, day, due, amount, withdrawn FROM delivery WHERE kind = '0601'"
_REFUNDS = """
    SELECT customer_id, day, amount FROM entry
    WHERE kind = 'refund' AND id NOT IN (SELECT reverses FROM entry WHERE reverses IS NOT NULL)
"""


class SentDelivery(NamedTuple):
    number: int
    day: date
    due: date
    amount: Decimal


class SentPayout(NamedTuple):
    customer_id: int
    day: date
    amount: Decimal


@dataclass
class SentFiles:
    deliveries: set[SentDelivery] = field(default_factory=set)  # that have not been withdrawn
    payouts: Counter[SentPayout] = field(default_factory=Counter)
    last_delivery_number: int = 0


def sent_by(path: Path) -> SentFiles:
    sent = SentFiles()
    with plain_faults(path), closing(connect(path, read_only=True)) as connection:
        for number, day, due, amount, withdrawn in connection.execute(_DELIVERIES):
            sent.last_delivery_number = max(sent.last_delivery_number, number)
            if not withdrawn:
                delivery = SentDelivery(number, date.fromisoformat(day), date.fromisoformat(due), Money.loaded(amount))
                sent.deliveries.add(delivery)
        for customer_id, day, amount in connection.execute(_REFUNDS):
            sent.payouts[SentPayout(customer_id, date.fromisoformat(day), Money.loaded(amount))] += 1
    return sent
