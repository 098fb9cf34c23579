"""What customers of each kind use per m², for the comparison that the law asks for."""

from dataclasses import dataclass
from decimal import Decimal

from sqlalchemy.orm import aliased
from sqlmodel import col, func, select

from fjvdesk.billing.metering.degree_days import scaled
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core.periods import DAY
from fjvdesk.core.units import convert
from fjvdesk.letters.heat.statement_use import Peers
from fjvdesk.office.ledger.statements import Draft
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.supplies import load_premises
from fjvdesk.store.tables.metering import StoredMeter, StoredReading
from fjvdesk.tariff.facts import TYPES

_FEWEST = 3  # with fewer, an average would give a neighbour's use away
_ALL = ""


@dataclass
class Average:
    """The sums over the installations of one kind, from which their use per m² follows."""

    count: int = 0
    kwh: Decimal = Decimal(0)
    m2: Decimal = Decimal(0)


def averages(books: Books, year: int) -> dict[str, Average]:
    """The use by kind of property: that year's, or the year before while too few have been read."""
    by_kind = _averages(books, year)
    return by_kind if by_kind[_ALL].count >= _FEWEST else _averages(books, year - 1)


def peers_of(draft: Draft, by_kind: dict[str, Average]) -> Peers | None:
    """What others would use on the customer's area and days: those of the same kind, or else all."""
    period = draft.obligation.period
    premises = draft.supply.premises_on(period.last)
    if not draft.obligation.usage or premises is None or not premises.bbr_area:
        return None
    for kind in (premises.type, _ALL):
        if (average := by_kind.get(kind)) and average.count >= _FEWEST:
            kwh = scaled(average.kwh * premises.bbr_area / average.m2, draft.supply.metering.normal.weight(period))
            return Peers(_name(kind), average.count, kwh, premises.bbr_area)
    return None


def _name(kind: str) -> str:
    """The kind as the letter names it. The default kind is not named, since it also covers those nobody entered."""
    return "" if kind in (_ALL, Premises().type) else TYPES[kind]


def _averages(books: Books, year: int) -> dict[str, Average]:
    """The sums by kind, over the installations whose only meter was read at both ends of the year and moved."""
    period = books.tariff.year(year)
    start = aliased(StoredReading)
    end = aliased(StoredReading)
    in_use = (
        func.coalesce(StoredMeter.removed, period.last) >= period.first,
        func.coalesce(StoredMeter.mounted, period.first) < period.last,
    )
    alone = select(func.min(StoredMeter.id)).where(*in_use).group_by(col(StoredMeter.installation_id))
    query = (
        select(StoredMeter.installation_id, StoredMeter.unit, col(start.energy), col(end.energy))
        .join(start, (col(start.meter_id) == StoredMeter.id) & (col(start.day) == period.first - DAY))
        .join(end, (col(end.meter_id) == StoredMeter.id) & (col(end.day) == period.last))
        .where(col(StoredMeter.id).in_(alone.having(func.count() == 1)), end.energy > start.energy)
        .where(~col(start.estimated), ~col(end.estimated))
    )
    kwh_used = {
        installation_id: convert(last - first, unit, "kWh")
        for installation_id, unit, first, last in books.session.exec(query)
    }
    by_kind = {_ALL: Average()}
    for installation_id, stages in load_premises(books, kwh_used).items():
        premises = next(facts for span, facts in stages if period.last in span)
        if not premises.bbr_area:
            continue
        for kind in (_ALL, premises.type):
            average = by_kind.setdefault(kind, Average())
            average.count += 1
            average.kwh += kwh_used[installation_id]
            average.m2 += premises.bbr_area
    return by_kind
