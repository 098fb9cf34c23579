"""What a meter's figures say about cooling, and which figures a sheet needs."""

from dataclasses import dataclass
from decimal import Decimal

from fjvdesk.billing.aconto.budget import M3_DEGREES_PER_KWH
from fjvdesk.billing.metering.use import Use
from fjvdesk.billing.statements.statement import Statement
from fjvdesk.core.money import rounded
from fjvdesk.tariff.sheet import Sheet


@dataclass(frozen=True)
class Needs:
    """What must be read off a meter besides the energy."""

    volume: bool = False  # no statement can be made without it
    temperatures: bool = True  # E8 and E9; the temperatures can be typed in their place


def needs_of(sheet: Sheet) -> Needs:
    facts = {fact for charge in (*sheet.yearly, *sheet.usage) for fact in charge.facts}
    volume = bool(facts & {"m3", "year_m3"})
    temperatures = False
    for rule in sheet.motivation:
        by_formula = rule.measure == "cooling" and rule.cooling_formula is not None
        facts |= set(rule.when)
        volume = volume or by_formula or rule.per == "m3"
        temperatures = temperatures or not by_formula or len(rule.neutral.rows) > 1
    return Needs(volume, temperatures or bool(facts & {"supply_temp", "return_temp"}))


def statement_cooling(statement: Statement) -> Decimal | None:
    """As its tariff measures it, or else by its temperatures or its energy and water."""
    for verdict in statement.verdicts:
        if verdict.rule.measure == "cooling":
            return verdict.measured
    means = statement.temperatures
    if means.supply is not None and means.returned is not None:
        return means.supply - means.returned
    return cooling_of(statement.use)


def cooling_of(use: Use) -> Decimal | None:
    """Supply less return, or else by energy and water. None where neither is known."""
    supply = use.supply_temp
    returned = use.return_temp
    if supply is not None and returned is not None:
        return supply - returned
    if use.volume_alone or not use.kwh or not use.volume:
        return None
    return rounded(use.kwh * M3_DEGREES_PER_KWH / use.volume)
