"""What is known about the buildings that one installation heats. This is a case's `property`."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Self

from pydantic import Field, model_validator

from fjvdesk.core.models import Day, Misplaced, Quantity, YamlModel
from fjvdesk.tariff.facts import PLACES, USES, AreaMethod, Heating, PartPlace, PropertyType, ZonePayment

UNSTATED_BUSINESS = "unstated_business"
"""The use of a business area that nobody has said the kind of. It is priced as an office, but not called one."""
UNSTATED_NAMES = {UNSTATED_BUSINESS: "Erhverv"}


class Part(YamlModel):
    """One part of a building, such as its dwelling or its basement."""

    m2: Quantity
    use: str = Field(default="dwelling", min_length=1, max_length=200)  # built in, or one of the sheet's own
    place: PartPlace = "floor"
    heating: Heating | None = None
    direct_access: bool = False
    agreement: bool = False

    @property
    def warmth(self) -> Heating:
        """How it is heated. Where that is not given, an ancillary room is cold and any other part heated."""
        return self.heating or ("cold" if self.use == "ancillary" else "heated")

    @property
    def priced_use(self) -> str:
        """The use that a sheet's rules see."""
        return "office" if self.use == UNSTATED_BUSINESS else self.use

    @property
    def name(self) -> str:
        return self.name_among(USES)

    def use_name(self, uses: Mapping[str, str]) -> str:
        return UNSTATED_NAMES.get(self.use) or uses.get(self.use, self.use)

    def name_among(self, uses: Mapping[str, str]) -> str:
        use = self.use_name(uses)
        if self.place == "floor":
            return use
        return PLACES[self.place] if self.use == "ancillary" else f"{use} i {PLACES[self.place].lower()}"


class Premises(YamlModel):
    type: PropertyType = "detached_house"
    dwellings: int = Field(default=1, ge=0, le=100_000)
    parts: tuple[Part, ...] = ()
    agreed_m2: Quantity | None = None
    capacity_kw: Quantity | None = None
    reduced_capacity_kw: Quantity | None = None
    area_method: AreaMethod = "separate"
    zone: str | None = None
    zone_payment: ZonePayment = "running"
    heated_m3: Quantity | None = None
    capacity_mcal: Quantity | None = None
    flow_m3h: Quantity | None = None
    meter_size: Quantity | None = None
    normal_year_mwh: Quantity | None = None
    earlier_use_mwh: tuple[Quantity, ...] = ()  # oldest first
    connected: Day | None = None
    facts: dict[str, str] = Field(default_factory=dict)  # those that a sheet defines itself, as YAML text
    parts_on_same_pipe: tuple[Part, ...] = ()  # other installations' parts

    @property
    def dwelling_area(self) -> Decimal:
        return sum((part.m2 for part in self.parts if part.use == "dwelling"), Decimal(0))

    @property
    def bbr_area(self) -> Decimal:
        return sum((part.m2 for part in self.parts if part.use != "ancillary"), Decimal(0))

    @property
    def business_area(self) -> Decimal:
        return self.bbr_area - self.dwelling_area

    @property
    def basement_area(self) -> Decimal:
        """The basement that is neither dwelling nor business area."""
        basement = [part for part in self.parts if part.place == "basement" and part.use == "ancillary"]
        return sum((part.m2 for part in basement), Decimal(0))

    @model_validator(mode="after")
    def _reduced_is_lower(self) -> Self:
        stated = self.capacity_kw
        reduced = self.reduced_capacity_kw
        if stated is not None and reduced is not None and reduced > stated:
            raise Misplaced(("reduced_capacity_kw",), "Den nedsatte effekt kan ikke være større end effektbehovet.")
        return self
