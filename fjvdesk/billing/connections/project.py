"""All that a connection case prices: one property's customers and pipe, or a development, and any free lines."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from itertools import pairwise
from typing import Self

from pydantic import Field, model_validator

from fjvdesk.billing.connections.offer import (
    Pipework,
    Quote,
    SharedStretch,
    bill_of,
    offer_facts,
    plot_shares,
    warnings_of,
)
from fjvdesk.billing.pricing.facts import Facts
from fjvdesk.billing.pricing.lines import Bill, Line, free_line
from fjvdesk.billing.pricing.premises import Part, Premises
from fjvdesk.core.models import Misplaced, Model, Number, Quantity
from fjvdesk.core.problems import Refused
from fjvdesk.tariff.charge import Charge, Text
from fjvdesk.tariff.facts import BUSINESS_TYPES
from fjvdesk.tariff.sheet import Section, Sheet

_OWN_AREAS = ("area", "reduced_area")


class PresentFuel(StrEnum):
    """What a property is heated by before it is connected."""

    OIL = "oil"
    GAS = "gas"
    HEAT_PUMP = "heat_pump"


class Unit(Model):
    """A further customer on the property, with an area of their own."""

    door: Text
    parts: tuple[Part, ...] = Field(min_length=1)
    capacity_kw: Quantity | None = None


class FreeLine(Model):
    text: Text
    quantity: Quantity = Decimal(1)
    unit: str = "stk."
    price: Number
    vat: bool = True

    @property
    def line(self) -> Line:
        return free_line(self.text, self.quantity, self.unit, self.price, vat=self.vat)


class PresentHeating(Model):
    """What the heat costs today, with VAT, as the enquirer tells it."""

    fuel: PresentFuel
    yearly_use: Quantity
    price: Quantity
    upkeep: Quantity = Decimal(0)


class Development(Model):
    cost: Quantity | None = None
    plots: int | None = Field(default=None, ge=1, le=2000)
    one_property: bool = False  # co-operative homes, which count as plots


class Project(Model):
    premises: Premises = Field(default_factory=Premises)
    door: str = ""
    others: tuple[Unit, ...] = ()
    work: Pipework = Field(default_factory=Pipework)
    development: Development | None = None  # in place of all the above
    extras: tuple[FreeLine, ...] = ()
    expected_mwh: Quantity | None = None
    present: PresentHeating | None = None

    @model_validator(mode="after")
    def _doors_differ(self) -> Self:
        doors = [self.door.casefold()]
        doors += [unit.door.casefold() for unit in self.others]
        if len(set(doors)) < len(doors):
            raise Misplaced(("others",), "To kundeforhold har samme etage og dør. Giv hvert sit navn.")
        return self

    @property
    def section(self) -> Section:
        return "development" if self.development else "connection"

    def sharing(self, stretches: Sequence[SharedStretch]) -> Self:
        """The project with these stretches of a shared pipe in place of any that it has."""
        return self.changed(work=self.work.changed(shared=tuple(stretches)))

    @property
    def folded(self) -> Self:
        """As it is priced: a property that is left alone on a shared pipe has all its metres as its own."""
        work = self.work
        if not work.shared or any(stretch.properties > 1 for stretch in work.shared):
            return self
        metres = None if work.pipe_m is None else work.pipe_m + sum(stretch.m for stretch in work.shared)
        return self.changed(work=work.changed(pipe_m=metres, shared=()))

    @property
    def only_door(self) -> str:
        """The door that belongs in the address. With several customers, the case is the whole property's."""
        return "" if self.others else self.door

    @property
    def is_home(self) -> bool:
        """Whether the customer is most likely a consumer."""
        premises = self.premises
        lived_in = premises.dwelling_area or not premises.business_area
        return bool(lived_in) and premises.type not in BUSINESS_TYPES and not self.development

    @property
    def units(self) -> list[tuple[str, Premises]]:
        """Each customer's door and premises. They share the property's type, its zone and its pipe."""
        if not self.others:
            return [(self.door, self.premises)]
        first = self.premises
        shared = Premises(type=first.type, zone=first.zone, zone_payment=first.zone_payment, facts=first.facts)
        customers = [(self.door, first)]
        for unit in self.others:
            customers.append((unit.door, shared.changed(parts=unit.parts, capacity_kw=unit.capacity_kw)))
        units = []
        for door, premises in customers:
            neighbours = [other for other_door, other in customers if other_door != door]
            on_same_pipe = [part for neighbour in neighbours for part in neighbour.parts]
            units.append((door, premises.changed(parts_on_same_pipe=on_same_pipe)))
        return units

    @property
    def whole(self) -> Premises:
        """The property as one."""
        if not self.others:
            return self.premises
        stated = [premises.capacity_kw for _, premises in self.units if premises.capacity_kw is not None]
        parts = list(self.premises.parts)
        homes = 0
        for unit in self.others:
            parts += unit.parts
            if any(part.use == "dwelling" for part in unit.parts):
                homes += 1
        return self.premises.changed(
            parts=tuple(parts),
            capacity_kw=sum(stated) if stated else None,
            dwellings=self.premises.dwellings + homes,
        )


@dataclass(frozen=True)
class PriceBasis:
    """A sheet, and the day that it is read on."""

    sheet: Sheet
    day: date


def follows_final_date(sheet: Sheet, project: Project) -> bool:
    return any(charge.priced_at == "final" for charge in sheet.charges(project.section))


def price_project(project: Project, offer: PriceBasis, final: PriceBasis | None = None) -> Quote:
    """The project's price. With `final`, the charges that are priced at the final calculation take that sheet."""
    priced: list[tuple[Charge, Facts, date]] = []
    for charge, basis in _charges(project.section, offer, final):
        priced += _counted(project, charge, basis)
    bill = Bill((*bill_of(project.section, priced).lines, *(extra.line for extra in project.extras)))
    facts = facts_of(project, offer.sheet, project.whole)
    if project.development:
        if project.development.plots is None:
            raise Refused("Antallet af parceller mangler.", field="plots")
        return Quote(bill, plot_shares=plot_shares(facts, bill), section="development")
    warnings = warnings_of(offer.sheet, project.work)
    if not project.others:
        return Quote(bill, facts.area_if_known(), warnings)
    areas = [(door, Facts(offer.sheet, premises).area_if_known()) for door, premises in project.units]
    return Quote(bill, warnings=warnings, unit_areas=tuple((door, area) for door, area in areas if area))


def prepayment(sheet: Sheet, quote: Quote) -> Bill:
    """The lines that the sheet wants paid before the work. It has none where all is paid afterwards."""
    terms = sheet.terms
    if quote.section == "development":
        return quote.bill if terms.development_prepaid else Bill()
    if not terms.pay_before:
        return Bill()
    bill = Bill(tuple(line for line in quote.bill.lines if not terms.prepaid or line.charge in terms.prepaid))
    return bill if bill.total > 0 else Bill()


def shared_stretches(own_m: Decimal, all_m: Sequence[Decimal]) -> tuple[SharedStretch, ...]:
    """One property's part of a shared pipe, from how far along it each property branches off.

    With branches at 10, 25 and 40 m, the one at 25 m has 10 m shared by three and 15 m shared by two.
    """
    ends = sorted({Decimal(0), *(metres for metres in all_m if metres <= own_m)})
    stretches = []
    for start, end in pairwise(ends):
        sharing = [metres for metres in all_m if metres >= end]
        stretches.append(SharedStretch(m=end - start, properties=len(sharing)))
    return tuple(stretches)


def _charges(section: Section, offer: PriceBasis, final: PriceBasis | None) -> list[tuple[Charge, PriceBasis]]:
    """The charges to price, in the offer's order, each with the sheet and day that it is taken from."""
    offered = offer.sheet.charges(section)
    if final is None:
        return [(charge, offer) for charge in offered]
    positions = {charge.id: position for position, charge in enumerate(offered)}
    at_offer_price = {charge.id for charge in offered if charge.priced_at == "offer"}
    chosen = [(charge, offer) for charge in offered if charge.id in at_offer_price]
    for charge in final.sheet.charges(section):
        if charge.id not in at_offer_price and (charge.priced_at == "final" or charge.id in positions):
            chosen.append((charge, final))
    first_percentage = next((position for position, charge in enumerate(offered) if charge.of), len(offered))

    def place(choice: tuple[Charge, PriceBasis]) -> tuple[int, bool]:
        """A charge that is new since the offer comes before any percentage, which may be taken of it."""
        charge, _ = choice
        if charge.id in positions:
            return positions[charge.id], True
        return first_percentage, bool(charge.of)

    return sorted(chosen, key=place)


def facts_of(project: Project, sheet: Sheet, premises: Premises) -> Facts:
    if plan := project.development:
        return Facts(sheet, premises, {"cost": plan.cost, "plots": plan.plots})
    return Facts(sheet, premises, offer_facts(project.folded.work, 1 + len(project.others)))


def _counted(project: Project, charge: Charge, basis: PriceBasis) -> Iterator[tuple[Charge, Facts, date]]:
    """A charge on the calculated area goes by each customer's own. Any other is the property's, once."""
    if not project.others or charge.per not in _OWN_AREAS:
        yield charge, facts_of(project, basis.sheet, project.whole), basis.day
        return
    for door, premises in project.units:
        named = charge.model_copy(update={"text": f"{charge.text}, {door}" if door else charge.text})
        yield named, facts_of(project, basis.sheet, premises), basis.day
