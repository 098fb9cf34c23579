"""What an offer says about the years after the connection: the heat bill, any surcharge, and the cost of today."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from fjvdesk.billing.aconto.billed_use import told_use
from fjvdesk.billing.aconto.budget import ExpectedUse, Norms, as_water, expected_yearly_bill, use_by_hand, use_from_area
from fjvdesk.billing.connections.footing import LaterPrice, adopted_after
from fjvdesk.billing.connections.offer import Pipework, offer_facts, one_off_lines
from fjvdesk.billing.connections.project import PresentFuel, PresentHeating, Project
from fjvdesk.billing.metering.degree_days import NormalYear
from fjvdesk.billing.pricing import charges
from fjvdesk.billing.pricing.facts import Facts
from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core.money import rounded, total
from fjvdesk.core.problems import Missing, Refused
from fjvdesk.tariff.charge import Charge
from fjvdesk.tariff.extended import as_from
from fjvdesk.tariff.facts import ZonePayment
from fjvdesk.tariff.motivation_rule import Motivation
from fjvdesk.tariff.sheet import Sheet, Tariff

FUELS: dict[str, str] = {PresentFuel.OIL: "Oliefyr", PresentFuel.GAS: "Gasfyr", PresentFuel.HEAT_PUMP: "Varmepumpe"}
FUEL_UNITS: dict[str, str] = {PresentFuel.OIL: "liter", PresentFuel.GAS: "m³", PresentFuel.HEAT_PUMP: "kWh"}


@dataclass(frozen=True)
class YearlyBill:
    door: str
    use: ExpectedUse
    bill: Bill


@dataclass(frozen=True)
class Surcharge:
    """A zone's surcharge, priced both ways."""

    zone: str
    chosen: ZonePayment
    lump_sum: Bill
    yearly: Bill  # for a whole year
    until: date | None


@dataclass(frozen=True)
class OfferOutlook:
    yearly: tuple[YearlyBill, ...] = ()  # one for each customer
    unknown: str = ""  # why there are none
    lacks: str = ""  # the field that would give them
    surcharge: Surcharge | None = None
    rise: LaterPrice | None = None  # a whole year at the first higher prices that have been adopted
    cooling_lowers: bool = False  # whether the sheet has a deduction for these premises
    cooling_raises: bool = False

    @property
    def kwh(self) -> Decimal:
        return sum((yearly.use.kwh for yearly in self.yearly), Decimal(0))

    @property
    def as_measured(self) -> tuple[Decimal, str]:
        """The expected use of all the customers, in the unit that they pay by."""
        uses = [told_use(yearly.use, yearly.bill) for yearly in self.yearly]
        if not uses:
            return Decimal(0), "kWh"
        _, unit = uses[0]
        return sum((quantity for quantity, _ in uses), Decimal(0)), unit

    @property
    def total(self) -> Decimal:
        return sum((yearly.bill.total for yearly in self.yearly), Decimal(0))


def outlook_of(
    tariff: Tariff, day: date, project: Project, norms: Norms | None = None, normal: NormalYear | None = None
) -> OfferOutlook:
    if project.development:
        return OfferOutlook()
    sheet = tariff.on(day)
    norms = norms or Norms()
    normal = normal or NormalYear()
    try:
        uses = _uses(project, norms)
        if {charge.per for charge in sheet.prices_on_use} == {"m3"}:
            uses = [as_water(use) for use in uses]
        yearly = tuple(
            YearlyBill(door, use, _yearly_bill(tariff, day, premises, use, normal))
            for (door, premises), use in zip(project.units, uses, strict=True)
        )
        rules = [rule for rule in sheet.motivation if _may_apply(rule, sheet, project, day)]
        return OfferOutlook(
            yearly,
            surcharge=surcharge_of(sheet, day, [premises for _, premises in project.units]),
            rise=_rise(tariff, day, project, yearly, normal),
            cooling_lowers=any(rule.deduction for rule in rules),
            cooling_raises=any(rule.surcharge for rule in rules),
        )
    except Missing as missing:
        return OfferOutlook(unknown=str(missing), lacks=missing.problems[0].field)


def surcharge_of(sheet: Sheet, day: date, units: Sequence[Premises]) -> Surcharge | None:
    """What the property's zone adds, as a lump sum and by the year. None where it adds nothing."""
    zone = units[0].zone
    if not zone:
        return None
    once = _zone_charges(sheet, sheet.connection, day, units, "lump_sum")
    running = _zone_charges(sheet, sheet.yearly, day, units, "running")
    if not once and not running:
        return None
    ends = [charge.valid.last for charge, _, _ in running or once if charge.valid and charge.valid.last]
    lump_sum = Bill(tuple(one_off_lines("connection", once)))
    yearly = Bill(tuple(one_off_lines("yearly", running)))
    return Surcharge(
        zone=sheet.known_facts["zone"].choices[zone],
        chosen=units[0].zone_payment,
        lump_sum=lump_sum,
        yearly=yearly,
        until=max(ends, default=None),
    )


def _zone_charges(
    sheet: Sheet, candidates: Sequence[Charge], day: date, units: Sequence[Premises], way: ZonePayment
) -> list[tuple[Charge, Facts, date]]:
    """The charges that each customer meets by paying the surcharge in that way."""
    facts_by_unit = [Facts(sheet, premises.changed(zone_payment=way), offer_facts(Pipework())) for premises in units]
    applying = []
    for charge in candidates:
        if "zone_payment" not in charge.when:
            continue
        for facts in facts_by_unit:
            if charges.applies(charge, facts, day):
                applying.append((charge, facts, day))
    return applying


def present_cost(present: PresentHeating) -> tuple[Decimal, Decimal]:
    """The fuel alone, and with upkeep."""
    fuel = rounded(present.yearly_use * present.price)
    return fuel, fuel + rounded(present.upkeep)


def _yearly_bill(tariff: Tariff, day: date, premises: Premises, use: ExpectedUse, normal: NormalYear) -> Bill:
    sheet = as_from(tariff.on(day), day)
    others = [other for other in tariff.sheets if other.period.first != sheet.period.first]
    return expected_yearly_bill(Tariff.of([sheet, *others]), day, premises, use, normal)


def _rise(
    tariff: Tariff, day: date, project: Project, yearly: Sequence[YearlyBill], normal: NormalYear
) -> LaterPrice | None:
    """The first adopted prices that make a year dearer. Prices change with a new sheet, or on a date within one."""
    sheets = [tariff.on(day), *adopted_after(tariff, day)]
    changes = {sheet.period.first for sheet in sheets}
    for sheet in sheets:
        for charge in (*sheet.yearly, *sheet.usage):
            changes.update(price.period.first for price in charge.prices)
    today = total(expected.bill.total for expected in yearly)
    units = list(zip(project.units, yearly, strict=True))
    for first_day in sorted(change for change in changes if change > day):
        try:
            bills = [_yearly_bill(tariff, first_day, premises, now.use, normal) for (_, premises), now in units]
        except Refused:  # a later sheet may ask for facts that today's does not
            continue
        later = total(bill.total for bill in bills)
        if later > today:
            return LaterPrice(first_day, later)
    return None


def _may_apply(rule: Motivation, sheet: Sheet, project: Project, day: date) -> bool:
    """Whether the rule can apply here. A condition on what is not known yet, such as a temperature, may hold."""
    try:
        units = [Facts(sheet, premises, {"connected": premises.connected or day}) for _, premises in project.units]
        return any(facts.hold(rule.when) for facts in units)
    except Refused:
        return True


def _uses(project: Project, norms: Norms) -> list[ExpectedUse]:
    """Each customer's expected use. A use that the office has entered is the first customer's."""
    uses = []
    for position, (_, premises) in enumerate(project.units):
        if position == 0 and project.expected_mwh is not None:
            uses.append(use_by_hand(project.expected_mwh * 1000, None, norms))
        else:
            uses.append(use_from_area(premises, norms))
    return uses
