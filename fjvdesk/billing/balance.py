"""How a statement's balance is paid, or what becomes of its credit."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal, NamedTuple

from fjvdesk.core.money import ZERO, total

Payout = Literal["mandate", "known_account", "unknown_account"]


class Unpaid(NamedTuple):
    text: str
    due: date
    amount: Decimal
    planned: bool = False  # it is being paid by an agreed plan

    def late(self, today: date) -> bool:
        return self.due < today and not self.planned


class ComingRate(NamedTuple):
    """One of next year's a conto rates, with VAT."""

    due: date
    amount: Decimal
    left: Decimal | None = None  # what is still open, once it has been billed
    number: int = 1

    @property
    def open(self) -> Decimal:
        return self.amount if self.left is None else self.left


@dataclass(frozen=True, slots=True)
class Account:
    """The customer's account before the statement, without the coming rates."""

    unpaid: tuple[Unpaid, ...] = ()  # oldest first
    credit: Decimal = ZERO
    deposit: Decimal = ZERO  # released by a final statement
    given: Decimal = ZERO  # what a replaced statement's credit has already paid out or set off
    written_off: Decimal = ZERO


@dataclass(frozen=True, slots=True)
class Terms:
    due: date
    with_rate: bool = False  # `due` is the date of one of next year's rates
    rates: tuple[ComingRate, ...] = ()
    carry: bool = False  # a credit that the first rate cannot absorb goes to the later ones, and is not paid out
    mandate: bool = False
    payout: Payout = "unknown_account"


@dataclass(frozen=True, slots=True)
class Meeting:
    """A credit is shared out between `to_unpaid`, `to_written_off`, `to_rates`, `paid_out` and `kept`."""

    to_pay: Decimal
    to_unpaid: Decimal
    to_written_off: Decimal
    to_rates: tuple[Decimal, ...]  # one for each of the terms' rates
    paid_out: Decimal
    kept: Decimal  # on the account, for bills to come


def meet(balance: Decimal, account: Account, terms: Terms, today: date) -> Meeting:
    """Money on the account meets older bills first, then the balance; a credit balance meets older bills too."""
    balance += account.given
    funds = account.credit + account.deposit - min(balance, ZERO)
    to_unpaid = min(funds, total(each.amount for each in account.unpaid))
    spare = funds - to_unpaid - max(balance, ZERO)
    to_pay, spare = max(-spare, ZERO), max(spare, ZERO)
    to_written_off = min(spare, account.written_off)
    spare -= to_written_off
    first = next((rate for rate in terms.rates if rate.due >= terms.due), None) if terms.with_rate else None
    to_rates = []
    for rate in terms.rates:
        absorbs = rate.due >= today and (rate is first or rate.left is not None or terms.carry)
        to_rates.append(min(spare, rate.open) if absorbs else ZERO)
        spare -= to_rates[-1]
    keeps = terms.carry or (terms.with_rate and not terms.rates)
    paid_out = ZERO if keeps else spare
    return Meeting(to_pay, to_unpaid, to_written_off, tuple(to_rates), paid_out, spare - paid_out)


def after(account: Account, meeting: Meeting, text: str, due: date) -> Account:
    """What the customer's next statement in the same run starts from: no credit is promised twice."""
    unpaid, met = [], meeting.to_unpaid
    for each in account.unpaid:
        if each.amount > met:
            unpaid.append(each._replace(amount=each.amount - met))
        met = max(met - each.amount, ZERO)
    own = [Unpaid(text, due, meeting.to_pay)] if meeting.to_pay else []
    return Account((*unpaid, *own), written_off=account.written_off - meeting.to_written_off)
