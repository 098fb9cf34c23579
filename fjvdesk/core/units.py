"""Units of heat."""

from decimal import Decimal
from typing import Literal, get_args

from fjvdesk.core.money import rounded

EnergyUnit = Literal["kWh", "MWh", "GJ"]
ENERGY_UNITS: tuple[EnergyUnit, ...] = get_args(EnergyUnit)
MeterUnit = Literal["kWh", "MWh", "GJ", "m³"]
METER_UNITS: tuple[MeterUnit, ...] = get_args(MeterUnit)
WATER: MeterUnit = "m³"
"""The unit of a meter that counts volume alone. Its one register stands where other meters have their energy."""
DECIMALS: dict[str, int] = {"kWh": 0, "MWh": 3, "GJ": 2, "m3": 2, WATER: 2}
"""What a reading is rounded to before two are subtracted."""

_MEGAJOULES = {"Wh": Decimal("0.0036"), "kWh": Decimal("3.6"), "MWh": Decimal(3600), "GJ": Decimal(1000)}
# Budgets and comparisons reckon in kWh, so water counts as if it were cooled 35 °C. No price is ever put on that heat.
_MEGAJOULES[WATER] = _MEGAJOULES["kWh"] * 35 / Decimal("0.86")


def convert(energy: Decimal, unit: str, to: str) -> Decimal:
    return energy if unit == to else energy * _MEGAJOULES[unit] / _MEGAJOULES[to]


def as_billed(energy: Decimal, unit: str, to: str) -> Decimal:
    """The energy in another unit, rounded as it is billed: to whole kWh, or GJ to two decimals."""
    return rounded(convert(energy, unit, to), DECIMALS[to])
