"""One charge of a sheet: a quantity times a price, under conditions."""

from decimal import Decimal
from functools import cached_property
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from fjvdesk.core.models import Day, Misplaced, Number, Quantity, YamlModel, listed
from fjvdesk.core.money import without_vat
from fjvdesk.core.periods import Period

Text = Annotated[str, Field(min_length=1, max_length=200)]
Names = Annotated[tuple[str, ...], BeforeValidator(listed)]
_CAPITALISED = ("True", "TRUE", "False", "FALSE")


class Dated(YamlModel):
    first: Day | None = Field(default=None, alias="from")
    last: Day | None = Field(default=None, alias="to")

    @cached_property
    def period(self) -> Period:
        return Period.of(self.first, self.last)

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.first and self.last and self.last < self.first:
            raise Misplaced(("to",), "Slutdatoen ligger før startdatoen.")
        return self


def _as_condition(value: object) -> object:
    if isinstance(value, dict | Condition):
        return value
    values = value if isinstance(value, list | tuple) else [value]
    return {"is": [str(each).lower() if isinstance(each, bool) or each in _CAPITALISED else each for each in values]}


class Condition(YamlModel):
    """What one fact must be. `zone: north` and `type: [flats, youth_homes]` are short for `{is: …}`."""

    one_of: Names = Field(default=(), alias="is")
    at_least: Number | None = Field(default=None, alias="from")
    above: Number | None = None
    up_to: Number | None = None
    below: Number | None = None


Conditions = dict[str, Annotated[Condition, BeforeValidator(_as_condition)]]


class Priced(YamlModel):
    price: Number | None = None
    price_with_vat: Number | None = None  # for a sheet that prints no other
    printed_with_vat: Number | None = None  # only a cross-check

    @property
    def has_price(self) -> bool:
        return self.price is not None or self.price_with_vat is not None

    @property
    def net_price(self) -> Decimal:
        if self.price is not None:
            return self.price
        if self.price_with_vat is None:
            raise LookupError("no flat price")
        return without_vat(self.price_with_vat)

    @model_validator(mode="after")
    def _one_price(self) -> Self:
        if self.price is not None and self.price_with_vat is not None:
            raise Misplaced(("price_with_vat",), "Angiv kun prisen én gang: enten uden eller med moms.")
        return self


class PriceRow(Priced):
    @model_validator(mode="after")
    def _priced(self) -> Self:
        if not self.has_price:
            raise Misplaced(("price",), "Prisen mangler.")
        return self


class DatedPrice(PriceRow, Dated):
    pass


class Band(PriceRow):
    up_to: Quantity | None = None


class TableRow(Band):
    one_of: Names = Field(default=(), alias="is")


class PriceTable(YamlModel):
    """One price for the whole quantity: that of the first row that the fact fits."""

    by: Text
    rows: tuple[TableRow, ...] = Field(min_length=1)


class Charge(Priced):
    id: Text
    text: Text
    clause: str = ""
    when: Conditions = Field(default_factory=dict)
    valid: Dated | None = None
    months_from_connection: int | None = Field(default=None, ge=1, le=1200)

    per: str | None = None  # the fact that is counted; none is a lump sum
    above: Quantity | None = None  # count only what exceeds this
    below: Quantity | None = None  # count what is lacking up to this
    floor: Quantity | None = None
    cap: Quantity | None = None
    every: Literal["year", "month"] = "year"
    stops_without_meter: bool = False  # a yearly charge rests while the meter is down, unless that is for arrears

    prices: tuple[DatedPrice, ...] = Field(default=(), max_length=366)
    table: PriceTable | None = None
    bands: tuple[Band, ...] = ()  # marginal: each band's price on its part of the quantity
    percent: Number | None = Field(default=None, ge=-1000, le=1000)
    of: Names = ()
    minimum: Quantity | None = None  # of the amount

    vat: bool = True
    assumed: bool = False
    provisional: bool = False  # an a conto price, or an estimate until the work is measured
    priced_at: Literal["offer", "final"] = "final"  # which date's sheet a final calculation takes

    @cached_property
    def period(self) -> Period:
        return self.valid.period if self.valid else Period()

    @property
    def facts(self) -> list[str]:
        """The facts that it compares, counts or looks up by."""
        return [name for name in (*self.when, self.per, self.table and self.table.by) if name]

    @model_validator(mode="after")
    def _complete(self) -> Self:
        ways = [self.has_price, bool(self.prices), bool(self.table), bool(self.bands), self.percent is not None]
        if not any(ways):
            raise Misplaced(("price",), f"»{self.text}« mangler en pris.")
        if sum(ways) != 1:
            advice = "én fast pris, priser efter dato, en tabel, trin eller en procent"
            raise Misplaced(("price",), f"»{self.text}« skal have netop én slags pris: {advice}.")
        if (self.percent is None) != (not self.of):
            raise Misplaced(("of",), "En procent og de bidrag, den regnes af, skal angives sammen.")
        limits = (self.above, self.below, self.floor, self.cap)
        if not self.per and (self.bands or any(limit is not None for limit in limits)):
            raise Misplaced(("per",), "Trin og grænser kræver, at det er angivet, hvad der betales pr.")
        if self.floor is not None and self.cap is not None and self.floor > self.cap:
            raise Misplaced(("cap",), "Loftet er lavere end mindstemængden.")
        return self
