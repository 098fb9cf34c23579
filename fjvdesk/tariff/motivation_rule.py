"""How a sheet rewards good cooling and charges for poor."""

from decimal import Decimal
from typing import Literal, Self

from pydantic import Field, model_validator

from fjvdesk.core.models import Misplaced, Number, Quantity, YamlModel
from fjvdesk.core.units import EnergyUnit
from fjvdesk.tariff.charge import Conditions, Names, Priced, Text

COOLING_CONSTANTS: dict[str, Decimal] = {"MWh": Decimal(860), "kWh": Decimal("0.86"), "GJ": Decimal("238.9")}
"""How many m³ of water one unit of heat warms by one degree."""

_LIMIT_NAMES = {"low": "Den nedre grænse", "high": "Den øvre grænse", "target": "Målet"}


class NeutralRow(YamlModel):
    """The neutral zone at supply temperatures up to and including `up_to`."""

    up_to: Number | None = None
    low: Number | None = None
    high: Number | None = None
    target: Number | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        given = [limit for limit in (self.low, self.target, self.high) if limit is not None]
        if given != sorted(given):
            raise Misplaced(("low",), "Grænserne skal stige: nedre grænse, mål, øvre grænse.")
        return self


class Neutral(YamlModel):
    """The temperatures that give neither a surcharge nor a deduction."""

    rows: tuple[NeutralRow, ...] = Field(min_length=1)  # a single row is a fixed zone
    slide: bool = False  # the rows are points, joined by straight lines
    supply_decimals: int = Field(default=0, ge=0, le=2)
    assumed: bool = False


class DegreeRate(Priced):
    """Per degree: a percentage, or a price per unit of use."""

    percent: Quantity | None = Field(default=None, le=100)
    counted_from: Literal["edge", "target"] = "edge"
    cap_percent: Quantity | None = None

    @model_validator(mode="after")
    def _one_rate(self) -> Self:
        if self.has_price == (self.percent is not None):
            raise Misplaced(("percent",), "Angiv enten en procent eller en pris pr. grad.")
        if self.has_price and self.net_price < 0:
            raise Misplaced(("price",), "Skriv prisen uden minus. Et fradrag trækkes selv fra.")
        return self


class CoolingFormula(YamlModel):
    """Cooling = energy × constant / m³."""

    unit: EnergyUnit = "MWh"
    constant: Quantity | None = None  # none: the usual one for the unit

    @property
    def factor(self) -> Decimal:
        return COOLING_CONSTANTS[self.unit] if self.constant is None else self.constant


class Motivation(YamlModel):
    """A surcharge or a deduction for each degree that an installation lies outside its neutral zone."""

    id: Text = "motivation"
    text: Text = "Motivationstarif"
    clause: str = ""
    when: Conditions = Field(default_factory=dict)
    additional: bool = False  # charged beside the first rule that applies, instead of in its place
    measure: Literal["return", "cooling"] = "return"
    cooling_formula: CoolingFormula | None = None  # without one, cooling is supply less return
    neutral: Neutral
    surcharge: DegreeRate | None = None
    deduction: DegreeRate | None = None
    of: Names = ()  # the charges that a percentage or a cap is taken of
    per: Literal["kWh", "MWh", "GJ", "m3"] = "MWh"  # what a price is per
    as_energy: bool = False  # the percentage is rounded as extra units of `per`, at their mean price
    degrees: Literal["exact", "whole", "nearest"] = "exact"
    whole_years_only: bool = False
    assumed: bool = False

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not self.surcharge and not self.deduction:
            raise Misplaced(("surcharge",), "Angiv et tillæg, et fradrag eller begge dele.")
        # A high return temperature is bad, and so is a low cooling.
        by_return = self.measure == "return"
        if self.surcharge:
            self._refuse_incomplete(self.surcharge, edge="high" if by_return else "low")
        if self.deduction:
            self._refuse_incomplete(self.deduction, edge="low" if by_return else "high")
        if self.neutral.slide and any(row.up_to is None for row in self.neutral.rows):
            raise Misplaced(("neutral", "rows"), "Glidende grænser kræver en fremløbstemperatur i hver række.")
        return self

    def _refuse_incomplete(self, rate: DegreeRate, edge: str) -> None:
        """A rate needs the charges that its percentage is taken of, and in every row the limits that it counts from."""
        if not self.of and (rate.percent is not None or rate.cap_percent is not None):
            raise Misplaced(("of",), "Angiv, hvilke bidrag procenten regnes af.")
        needed = [edge]
        if rate.counted_from == "target":
            needed.append("target")
        for index, row in enumerate(self.neutral.rows):
            limits = {"low": row.low, "high": row.high, "target": row.target}
            for name in needed:
                if limits[name] is None:
                    raise Misplaced(("neutral", "rows", index, name), f"{_LIMIT_NAMES[name]} mangler.")
