"""What an offer's price rests on, and so what can make the final price another."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from fjvdesk.billing.connections.project import PriceBasis, Project, facts_of, follows_final_date, price_project
from fjvdesk.core.problems import Refused
from fjvdesk.tariff.charge import Charge
from fjvdesk.tariff.sheet import Sheet, Tariff

_MEASURED = ("pipe_m", "self_dug_m", "dn", "outer_mm", "actual_cost")


@dataclass(frozen=True)
class LaterPrice:
    """A total with VAT at prices that have been adopted and begin on `day`."""

    day: date
    total: Decimal


@dataclass(frozen=True)
class Footing:
    measured: dict[str, Decimal]  # by fact: the figures that the final calculation takes anew
    alone: Decimal | None = None  # the price with VAT if all the others left a shared pipe
    rise: LaterPrice | None = None  # for a final calculation under a later sheet

    @property
    def at_cost(self) -> bool:
        return "actual_cost" in self.measured


def footing_of(tariff: Tariff, day: date, project: Project) -> Footing:
    offer = PriceBasis(tariff.on(day), day)
    return Footing(_measured(project, offer), _price_alone(project, offer), _rise(tariff, project, offer))


def adopted_after(tariff: Tariff, day: date) -> list[Sheet]:
    """The sheets that begin later. One with invented prices is no promise to a customer."""
    return [sheet for sheet in tariff.sheets if sheet.period.first > day and not sheet.example]


def _measured(project: Project, offer: PriceBasis) -> dict[str, Decimal]:
    """The figures that the price goes by and that are estimates until the work is done."""
    if plan := project.development:
        estimated = any(charge.provisional for charge in offer.sheet.development)
        return {"cost": plan.cost} if estimated and plan.cost is not None else {}
    charges = [charge for charge in offer.sheet.connection if offer.day in charge.period]
    figures = project.work.model_dump(include=set(_MEASURED), exclude_defaults=True)
    measured = {}
    for figure in _MEASURED:
        if figure in figures and any(_goes_by(charge, figure, project, offer.sheet) for charge in charges):
            measured[figure] = figures[figure]
    return measured


def _goes_by(charge: Charge, figure: str, project: Project, sheet: Sheet) -> bool:
    """Whether the charge reads that figure, and nothing else rules the charge out."""
    reading = {name for name in charge.facts if figure in (name, *sheet.known_facts[name].made_from)}
    other_conditions = {name: condition for name, condition in charge.when.items() if name not in reading}
    try:
        return bool(reading) and facts_of(project, sheet, project.whole).hold(other_conditions)
    except Refused:
        return False


def _price_alone(project: Project, offer: PriceBasis) -> Decimal | None:
    if not project.folded.work.shared:
        return None
    unshared = [stretch.changed(properties=1) for stretch in project.work.shared]
    return _total(project.sharing(unshared), offer, None)


def _rise(tariff: Tariff, project: Project, offer: PriceBasis) -> LaterPrice | None:
    """The price under the first later sheet that would make the final calculation dearer."""
    later_sheets = adopted_after(tariff, offer.day)
    if not later_sheets or not follows_final_date(offer.sheet, project):
        return None
    offered = _total(project, offer, None)
    for sheet in later_sheets:
        later = _total(project, offer, PriceBasis(sheet, sheet.period.first))
        if offered is not None and later is not None and later > offered:
            return LaterPrice(sheet.period.first, later)
    return None


def _total(project: Project, offer: PriceBasis, final: PriceBasis | None) -> Decimal | None:
    try:
        return price_project(project, offer, final).bill.total
    except Refused:
        return None
