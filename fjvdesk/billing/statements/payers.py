"""Who pays for which of an installation's days."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from fjvdesk.core.periods import DAY, Period

Holders = Sequence[tuple[Period, int]]
"""Customers' ids, each with their days."""


@dataclass(frozen=True, slots=True)
class Obligation:
    """The days of one statement."""

    period: Period
    customer_id: int | None  # none where the days are vacant and no owner is known
    as_owner: bool = False
    final: bool = False  # the customer's liability ends here
    usage: bool = True  # false when the owner pays only the yearly charges
    owner_pays_yearly: tuple[Period, ...] = ()


@dataclass(frozen=True)
class Payers:
    """One installation's tenants and owners, and the days on which an owner pays in a tenant's place."""

    supplied: Period
    tenants: Holders = ()
    owners: Holders = ()
    owner_pays_all: Sequence[Period] = ()
    owner_pays_yearly: Sequence[Period] = ()

    def during(self, period: Period) -> list[Obligation]:
        """The period's statements. Every supplied day's use goes to exactly one, and so do its yearly charges."""
        if not (days := period.overlap(self.supplied)):
            return []
        edges = [span for span, _ in (*self.tenants, *self.owners)]
        with_use: list[Obligation] = []
        yearly_only: list[Obligation] = []
        for piece in days.cut([*edges, *self.owner_pays_all, *self.owner_pays_yearly]):
            payer, as_owner = self._payer(piece)
            owner = _holder(self.owners, piece)
            relieved = owner != payer and any(piece.first in span for span in self.owner_pays_yearly)
            _join(with_use, Obligation(piece, payer, as_owner, owner_pays_yearly=(piece,) if relieved else ()))
            if relieved:
                _join(yearly_only, Obligation(piece, owner, as_owner=True, usage=False))
        return sorted(
            [*map(self._ending, with_use), *yearly_only],
            key=lambda obligation: (obligation.period, not obligation.usage),
        )

    def pays_after(self, customer_id: int, day: date) -> bool:
        """Whether a later statement will go to this customer."""
        return any(obligation.customer_id == customer_id for obligation in self.during(Period(day + DAY)))

    def payer(self, day: date) -> int | None:
        """Who pays for that day's heat."""
        return self._payer(Period(day, day))[0] if day in self.supplied else None

    def resident(self, day: date) -> int | None:
        """The tenant, also while the owner pays after a shut-off; or else the owner."""
        return _holder([*self.tenants, *self.owners], Period(day, day))

    def lives_there(self, customer_id: int, day: date) -> bool:
        return _holder(self.tenants, Period(day, day)) == customer_id

    def _payer(self, piece: Period) -> tuple[int | None, bool]:
        """Who pays for those days, and whether it is as the owner."""
        tenant = _holder(self.tenants, piece)
        if tenant is None or any(piece.first in span for span in self.owner_pays_all):
            return _holder(self.owners, piece), True
        return tenant, False

    def _ending(self, obligation: Obligation) -> Obligation:
        """The obligation, marked as final unless the same customer pays for the day after."""
        after = obligation.period.last + DAY
        stays = after in self.supplied and self.payer(after) == obligation.customer_id
        return obligation if stays else replace(obligation, final=True)


def _holder(holders: Holders, piece: Period) -> int | None:
    return next((customer_id for span, customer_id in holders if piece.first in span), None)


def _join(obligations: list[Obligation], new: Obligation) -> None:
    """Adds the obligation, or lengthens the last one if it is the same customer's and ends the day before."""
    if (
        obligations
        and obligations[-1].customer_id == new.customer_id
        and obligations[-1].period.last + DAY == new.period.first
    ):
        old = obligations.pop()
        period = Period(old.period.first, new.period.last)
        new = replace(new, period=period, owner_pays_yearly=old.owner_pays_yearly + new.owner_pays_yearly)
    obligations.append(new)
