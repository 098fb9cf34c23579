"""A hold: the office has decided to leave a customer, or one of their bills, alone for a while."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from fjvdesk.core import danish
from fjvdesk.core.periods import Period


class HoldReason(StrEnum):
    DISPUTE = "dispute"
    AGREED_DELAY = "agreed_delay"
    ESTATE = "estate"
    BANKRUPTCY = "bankruptcy"


REASON_NAMES = {
    HoldReason.DISPUTE: "Indsigelse",
    HoldReason.AGREED_DELAY: "Aftalt henstand",
    HoldReason.ESTATE: "Dødsbo",
    HoldReason.BANKRUPTCY: "Konkurs",
}
ESTATES = (HoldReason.ESTATE, HoldReason.BANKRUPTCY)


@dataclass(frozen=True, slots=True)
class Hold:
    """What it covers gets no reminder and bears no interest. A hold on the whole account also stops payouts."""

    id: int
    reason: HoldReason
    document: int | None  # none: the whole account
    period: Period  # open until it is lifted, also past the day of review
    review: date
    stops_collection: bool

    def covers(self, document: int | None) -> bool:
        """Whether it holds the claim that this document booked. A claim without a document gives None."""
        return self.document is None or self.document == document

    @property
    def text(self) -> str:
        what = "I bero" if self.document is None else f"Nr. {self.document} er i bero"
        return f"{what}: {REASON_NAMES[self.reason].lower()}, ses på igen {danish.day(self.review)}"
