"""One charge of a sheet: a quantity times a price, under conditions."""

from datetime import date
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from fjvdesk.core.models import Day, Misplaced, Number, NumberOrDay, Quantity, YamlModel, listed
from fjvdesk.core.money import without_vat
from fjvdesk.core.periods import DAY, Period, add_months, heating_year, year_of

Text = Annotated[str, Field(min_length=1, max_length=200)]
Names = Annotated[tuple[str, ...], BeforeValidator(listed)]
FactValue = Decimal | int | bool | str | date
_CAPITALISED = ("True", "TRUE", "False", "FALSE")


class Dated(YamlModel):
    """Anything that holds from one day to another. An end that is left out is open."""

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
    """Spells out the short forms: a bare value, or a list of them, means `{is: …}`."""
    if isinstance(value, dict | Condition):
        return value
    given = value if isinstance(value, list | tuple) else [value]
    choices = []
    for choice in given:
        is_flag = isinstance(choice, bool) or choice in _CAPITALISED
        choices.append(str(choice).lower() if is_flag else choice)
    return {"is": choices}


class Condition(YamlModel):
    """What one fact must be. `zone: north` and `type: [flats, youth_homes]` are short for `{is: …}`."""

    one_of: Names = Field(default=(), alias="is")
    at_least: NumberOrDay | None = Field(default=None, alias="from")
    above: NumberOrDay | None = None
    up_to: NumberOrDay | None = None
    below: NumberOrDay | None = None

    @property
    def limits(self) -> list[Decimal | date]:
        """The limits that the condition sets."""
        return [limit for limit in (self.at_least, self.above, self.up_to, self.below) if limit is not None]

    def fits(self, value: FactValue) -> bool:
        if self.one_of and not is_one_of(value, self.one_of):
            return False
        if isinstance(value, str):
            return True
        number = as_number(value)
        return (
            (self.at_least is None or number >= as_number(self.at_least))
            and (self.above is None or number > as_number(self.above))
            and (self.up_to is None or number <= as_number(self.up_to))
            and (self.below is None or number < as_number(self.below))
        )


def as_number(value: FactValue) -> Decimal:
    """A number as it is, and a date as its count of days, so that both are compared in one way."""
    return Decimal(value.toordinal() if isinstance(value, date) else value)


def is_one_of(value: FactValue, texts: tuple[str, ...]) -> bool:
    if isinstance(value, bool):
        return str(value).lower() in texts
    if isinstance(value, str):
        return value in texts
    return any(value == Decimal(text) for text in texts)


Conditions = dict[str, Annotated[Condition, BeforeValidator(_as_condition)]]


class Priced(YamlModel):
    """Anything with a price, which a sheet may state without VAT or with it."""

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
    below: Quantity | None = None  # a limit that belongs to the next row

    @property
    def limit(self) -> Decimal | None:
        return self.up_to if self.below is None else self.below

    @cached_property
    def condition(self) -> Condition:
        return Condition.model_validate({"is": self.one_of, "up_to": self.up_to, "below": self.below})


class PriceTable(YamlModel):
    """One price for the whole quantity: that of the first row that the fact fits."""

    by: Text
    rows: tuple[TableRow, ...] = Field(min_length=1)


class Limit(StrEnum):
    """A charge with a limit is not billed. Its amount is the most or the least that other charges may come to."""

    CEILING = "ceiling"
    FLOOR = "floor"


class Charge(Priced):
    """One thing that a sheet charges for: who pays it, what is counted, and at what price."""

    id: Text
    text: Text
    clause: str = ""
    when: Conditions = Field(default_factory=dict)
    valid: Dated | None = None
    months_from_connection: int | None = Field(default=None, ge=1, le=1200)
    years_after_connection: int | None = Field(default=None, ge=0, le=100)  # whole heating years after the first
    after_start_period: bool = False  # it runs once those months or years are over, instead of during them

    per: str | None = None  # the fact that is counted; none is a lump sum
    above: Quantity | None = None  # count only what exceeds this
    below: Quantity | None = None  # count what is lacking up to this
    floor: Quantity | None = None
    cap: Quantity | None = None
    block: Quantity | None = Field(default=None, gt=0)  # the price is for each started block of this size
    every: Literal["year", "month"] = "year"
    stops_without_meter: bool = False  # a yearly charge rests while the meter is down, unless that is for arrears

    prices: tuple[DatedPrice, ...] = Field(default=(), max_length=366)
    table: PriceTable | None = None
    bands: tuple[Band, ...] = ()  # marginal: each band's price on its part of the quantity
    percent: Number | None = Field(default=None, ge=-1000, le=1000)
    of: Names = ()
    minimum: Quantity | None = None  # of the amount
    minimum_with_vat: Quantity | None = None

    limit: Limit | None = None
    applies_to: Names = ()  # the charges whose sum the limit holds

    vat: bool = True
    assumed: bool = False
    provisional: bool = False  # an a conto price, or an estimate until the work is measured
    priced_at: Literal["offer", "final"] = "final"  # which date's sheet a final calculation takes

    @cached_property
    def period(self) -> Period:
        return self.valid.period if self.valid else Period()

    @property
    def price_rows(self) -> tuple[Priced, ...]:
        """Its dated prices, bands or table rows. A charge with one flat price is its own only row."""
        if self.table:
            return self.table.rows
        return self.prices or self.bands or (self,)

    @property
    def has_start_period(self) -> bool:
        return self.months_from_connection is not None or self.years_after_connection is not None

    @property
    def least_amount(self) -> Decimal | None:
        """The least that the charge comes to, without VAT, if it has a minimum."""
        return self.minimum if self.minimum_with_vat is None else without_vat(self.minimum_with_vat)

    def start_period(self, connected: date, year_starts: int) -> Period:
        """The months or the heating years that the charge counts from a connection."""
        if self.months_from_connection:
            return Period(connected, add_months(connected, self.months_from_connection) - DAY)
        last_year = year_of(connected, year_starts) + (self.years_after_connection or 0)
        return Period(connected, heating_year(last_year, year_starts).last)

    @property
    def facts(self) -> list[str]:
        """The facts that it compares, counts or looks up by."""
        names = [name for name in self.when if name]
        if self.per:
            names.append(self.per)
        if self.table:
            names.append(self.table.by)
        return names

    @model_validator(mode="after")
    def _complete(self) -> Self:
        ways = [self.has_price, bool(self.prices), bool(self.table), bool(self.bands), self.percent is not None]
        if not any(ways):
            raise Misplaced(("price",), f"»{self.text}« mangler en pris.")
        if sum(ways) != 1:
            advice = "én fast pris, priser efter dato, en tabel, trin eller en procent"
            raise Misplaced(("price",), f"»{self.text}« skal have netop én slags pris: {advice}.")
        if (self.percent is not None) != bool(self.of):
            raise Misplaced(("of",), "En procent og de bidrag, den regnes af, skal angives sammen.")
        limits = (self.above, self.below, self.floor, self.cap, self.block)
        if not self.per and (self.bands or any(limit is not None for limit in limits)):
            raise Misplaced(("per",), "Trin og grænser kræver, at det er angivet, hvad der betales pr.")
        if self.floor is not None and self.cap is not None and self.floor > self.cap:
            raise Misplaced(("cap",), "Loftet er lavere end mindstemængden.")
        return self

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.block and self.bands:
            raise Misplaced(("block",), "En pris pr. påbegyndt mængde kan ikke også have trin. Del bidraget i to.")
        if self.minimum is not None and self.minimum_with_vat is not None:
            raise Misplaced(("minimum_with_vat",), "Angiv kun mindstebeløbet én gang: enten uden eller med moms.")
        if self.minimum_with_vat is not None and not self.vat:
            raise Misplaced(("minimum_with_vat",), "Bidraget er momsfrit. Angiv mindstebeløbet uden moms.")
        if self.months_from_connection and self.years_after_connection is not None:
            raise Misplaced(("years_after_connection",), "Angiv startperioden enten i måneder eller i varmeår.")
        if self.after_start_period and not self.has_start_period:
            raise Misplaced(("after_start_period",), "Angiv, hvor mange måneder eller varmeår startperioden varer.")
        if self.limit and not self.applies_to:
            raise Misplaced(("applies_to",), f"Vælg de bidrag, som »{self.text}« sætter en grænse for.")
        if self.applies_to and not self.limit:
            raise Misplaced(("limit",), "Angiv, om grænsen er et loft (ceiling) eller en bund (floor).")
        return self
