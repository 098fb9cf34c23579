"""How a sheet turns building parts into the area that it charges by."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from fjvdesk.core.models import Quantity, YamlModel, listed
from fjvdesk.tariff.charge import Text
from fjvdesk.tariff.facts import Heating, PartPlace

Factor = Annotated[Quantity, Field(le=100)]


class Weight(YamlModel):
    """The factor for the parts that fit. What is left out fits any part."""

    text: str = ""
    use: Annotated[tuple[str, ...], BeforeValidator(listed)] = ()  # built in, or the sheet's own
    place: Annotated[tuple[PartPlace, ...], BeforeValidator(listed)] = ()
    heating: Annotated[tuple[Heating, ...], BeforeValidator(listed)] = ()
    direct_access: bool | None = None
    agreement: bool | None = None
    factor: Factor
    banded: bool = False


class AreaBand(YamlModel):
    up_to: Quantity | None = None
    factor: Factor


class CapacityRule(YamlModel):
    """Parts that are not dwelling count by their peak demand."""

    m2_per_kw: Quantity
    minor_share_percent: Quantity | None = None  # a use under this share may follow the other use's method
    reduction_conditions: tuple[str, ...] = ()
    clause: str = ""


class AreaRule(YamlModel):
    text: Text = "Areal"
    clause: str = ""
    weights: tuple[Weight, ...] = Field(min_length=1)  # the first that fits; a part that none fits does not count
    bands: tuple[AreaBand, ...] = ()  # marginal, on the sum of the banded parts
    bands_per_pipe: bool = False
    capacity: CapacityRule | None = None
    assumed: bool = False
