"""A draft on its way to being issued."""

from dataclasses import dataclass
from decimal import Decimal

from fjvdesk.billing.receivables.asking import BY_SLIP, Asks
from fjvdesk.core.money import ZERO
from fjvdesk.core.periods import Period
from fjvdesk.letters.model.document import Document


@dataclass(frozen=True, slots=True)
class Filing:
    """A draft, and where it belongs in the books."""

    document: Document
    customer_id: int | None = None
    installation_id: int | None = None
    year: int | None = None
    priced: Period | None = None  # the days whose sheets it rests on
    credits: int | None = None  # the document that it undoes whole
    settles: int | None = None  # the document that a part credit meets first
    continues: tuple[int, ...] = ()  # the statements that it replaces, whose payment plan and holds it takes over
    asks: Asks = BY_SLIP
    released: Decimal = ZERO  # of a deposit, which the caller moves to the heat account once this is issued
    more: bool = False  # a later letter to the customer in this operation does the asking
    cover: int | None = None  # the number of the collected bill that encloses it
