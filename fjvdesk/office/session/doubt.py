"""A reason to think twice before something is issued, and where it is mended."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum


class Mend(StrEnum):
    """Where the cause of a doubt is put right."""

    UTILITY = "utility"
    WORK_DATE = "work_date"
    CUSTOMER = "customer"
    ADDRESS = "address"
    READINGS = "readings"
    RATES = "rates"
    SHEET = "sheet"
    OUTBOX = "outbox"
    TEXT = "text"  # in what was just typed for the letter


@dataclass(frozen=True)
class Doubt:
    text: str
    mend: Mend
    installation_id: int | None = None
    customer_id: int | None = None


Listener = Callable[[Sequence[Doubt]], None]
"""Hears an operation's doubts before it is stored. By raising, it rolls the operation back."""


def unheard(doubts: Sequence[Doubt]) -> None:
    """The listener of a program that has nobody to ask."""
