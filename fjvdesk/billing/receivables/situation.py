"""All that decides what becomes of one customer's balance."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache

from fjvdesk.billing.receivables.holds import ESTATES, Hold
from fjvdesk.billing.receivables.ledger import Movement
from fjvdesk.billing.receivables.requests import Request, Way
from fjvdesk.core import bankdays
from fjvdesk.core.periods import Period

_last_day_to_deliver = cache(bankdays.late_delivery_deadline)


@dataclass(frozen=True, slots=True)
class PaymentTerms:
    """The utility's side: the sheet, the settings and Betalingsservice's calendar."""

    today: date
    ordinary_due: date  # of a slip that is sent today
    collection_dates: Sequence[date] = ()  # those ahead, in order
    large_credit: str = "pay_out"  # as in the sheet
    slips_from_betalingsservice: bool = False  # for customers without a mandate
    pay_out_by_mandate: bool = False
    only_mandates: bool = False  # the agreement with Betalingsservice has no slips


@dataclass(frozen=True, slots=True)
class Situation:
    terms: PaymentTerms
    movements: Sequence[Movement] = ()  # as `requests.as_asked` gives them
    requests: Sequence[Request] = ()  # oldest first
    mandates: Sequence[Period] = ()
    collected_on: Collection[date] = ()  # the coming dates for which a 0601 already holds the customer
    holds: Sequence[Hold] = ()
    planned: Collection[int] = ()  # the claims that a payment plan covers
    supplied: Collection[int] = ()  # the installations that the customer will get more bills for
    awaits_statement: bool = False  # for a conto bills at an address that the customer has left
    billed_by_use: bool = False
    has_bank_account: bool = False

    def has_mandate(self, day: date) -> bool:
        return any(day in mandate for mandate in self.mandates)

    def stops_collection(self, document: int | None) -> bool:
        """Whether a hold keeps that document's claim away from Betalingsservice."""
        return any(hold.stops_collection and hold.covers(document) for hold in self.holds)

    def in_time_for(self, due: date) -> bool:
        """Whether Betalingsservice still takes a delivery for that date."""
        return self.terms.today <= _last_day_to_deliver(due)

    def can_deliver(self, due: date) -> bool:
        """Whether a 0601 for that date can still hold the customer, who is collected only once a day."""
        return self.in_time_for(due) and due not in self.collected_on

    def is_out_of_reach(self, due: date) -> bool:
        """Whether Betalingsservice would neither draw nor send a slip for that date, whatever a 0601 said."""
        return self.terms.only_mandates and not self.has_mandate(due)

    def way_of_collecting(self, due: date) -> Way | None:
        """How Betalingsservice would ask the customer on that date, if it would."""
        if self.has_mandate(due):
            return Way.MANDATE
        return Way.BETALINGSSERVICE_SLIP if self.terms.slips_from_betalingsservice else None

    def next_draw(self, earliest: date) -> date | None:
        """The first date from that day on which the mandate can be used. Someone who has left has none."""
        if not self.supplied:
            return None
        for due in self.terms.collection_dates:
            if due >= earliest and self.can_deliver(due) and self.has_mandate(due):
                return due
        return None

    @property
    def in_estate(self) -> bool:
        """Whether the account ends at a death or a bankruptcy. Its claim is then lodged, and no letter asks for it."""
        return not self.supplied and any(hold.reason in ESTATES and hold.document is None for hold in self.holds)

    @property
    def carries_credit(self) -> bool:
        """Whether a credit that no rate is waiting for stays on the account, rather than being paid out."""
        if not self.supplied:
            return False
        if self.billed_by_use or self.terms.large_credit == "carry":
            return True
        if self.terms.large_credit == "pay_out":
            return False
        return not any(mandate.last >= self.terms.today for mandate in self.mandates)
