"""Worked cases: one calculation with all its inputs, and the answer that is expected."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise, zip_longest
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from fjvdesk.billing.connections.offer import (
    DevelopmentJob,
    ExtensionJob,
    OfferJob,
    Quote,
    price_development,
    price_extension,
    price_offer,
)
from fjvdesk.billing.metering.meters import Meter, Reading
from fjvdesk.billing.metering.use import Estimate, Metering
from fjvdesk.billing.pricing.lines import Bill, fee_line
from fjvdesk.billing.pricing.motivation import Temperatures
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.billing.statements.statement import Statement, StatementFacts, settle
from fjvdesk.core import danish
from fjvdesk.core.models import Day, Misplaced, Number, Quantity, YamlModel, listed
from fjvdesk.core.money import ZERO, rounded, total
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.units import WATER, EnergyUnit
from fjvdesk.tariff.sheet import Tariff


class CaseReading(YamlModel):
    date: Day
    energy: Quantity | None = None  # none on a meter with volume alone
    volume: Quantity | None = None
    e8: Quantity | None = None
    e9: Quantity | None = None


class CaseMeter(YamlModel):
    unit: Literal["kWh", "MWh", "GJ", "m3"]
    readings: tuple[CaseReading, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _one_a_day(self) -> Self:
        for before, day in pairwise(sorted(reading.date for reading in self.readings)):
            if before == day:
                raise Misplaced(("readings",), f"Der er to aflæsninger {danish.day(day)}. Fjern den ene.")
        register = "volume" if self.unit == "m3" else "energy"
        for index, reading in enumerate(self.readings):
            counted = reading.volume if self.unit == "m3" else reading.energy
            if counted is None:
                raise Misplaced(("readings", index, register), f"»{register}« mangler.")
            if self.unit == "m3" and (reading.energy, reading.e8, reading.e9) != (None, None, None):
                raise Misplaced(("readings", index), "En måler i m3 har kun »volume«.")
        return self

    def meter(self, number: str) -> Meter:
        readings = []
        for read in sorted(self.readings, key=lambda read: read.date):
            if read.energy is not None:
                readings.append(Reading(read.date, read.energy, read.volume, read.e8, read.e9))
            elif read.volume is not None:
                readings.append(Reading(read.date, read.volume))
        unit = WATER if self.unit == "m3" else self.unit
        return Meter(number, unit, Period(readings[0].day + DAY, readings[-1].day), readings)


class Days(YamlModel):
    first: Day = Field(alias="from")
    last: Day = Field(alias="to")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.last < self.first:
            raise Misplaced(("to",), "Perioden slutter, før den begynder. Ret datoerne.")
        return self


class CaseEstimate(Days):
    energy: Quantity
    unit: EnergyUnit
    volume: Quantity | None = None


class StatementJob(Days):
    final: bool = False
    billed: Number = ZERO
    supply_temp: Quantity | None = None
    return_temp: Quantity | None = None
    cooling: Quantity | None = None
    fees: tuple[str, ...] = ()
    meters: tuple[CaseMeter, ...] = ()
    estimates: tuple[CaseEstimate, ...] = ()

    def facts(self, tariff: Tariff, premises: Premises) -> StatementFacts:
        meters = [meter.meter(str(number)) for number, meter in enumerate(self.meters, 1)]
        estimates = [
            Estimate(Period(estimate.first, estimate.last), estimate.energy, estimate.unit, estimate.volume)
            for estimate in self.estimates
        ]
        return StatementFacts(
            period=Period(self.first, self.last),
            premises=[(Period(), premises)],
            metering=Metering(meters, estimates),
            temperatures=Temperatures(self.supply_temp, self.return_temp, self.cooling),
            billed=rounded(self.billed),
            final=self.final,
            extra_lines=[fee_line(tariff.on(self.last), fee) for fee in self.fees],
        )


class Expect(YamlModel):
    area_m2: Number | None = None
    net: Number | None = None
    vat: Number | None = None
    total: Number | None = None
    balance: Number | None = None
    # By a charge's id or a line's text: the sum of its lines, or a list with the amount of each.
    lines: dict[str, Annotated[tuple[Number, ...], BeforeValidator(listed)]] = Field(default_factory=dict)
    refused: bool = False


class WorkedCase(YamlModel):
    name: str
    tariff: str
    premises: Premises = Field(default_factory=Premises, alias="property")
    offer: OfferJob | None = None
    extension: ExtensionJob | None = None
    development: DevelopmentJob | None = None
    statement: StatementJob | None = None
    expect: Expect | None = None

    @model_validator(mode="after")
    def _one_job(self) -> Self:
        if sum(job is not None for job in (self.offer, self.extension, self.development, self.statement)) != 1:
            raise ValueError("Angiv netop én af offer, extension, development og statement.")
        return self


@dataclass(frozen=True)
class Miss:
    """A figure that did not come out as the case expects."""

    key: str
    expected: Decimal | None
    got: Decimal | None


def calculate(case: WorkedCase, tariff: Tariff) -> Quote | Statement:
    match case.offer or case.extension or case.development or case.statement:
        case OfferJob() as offer:
            return price_offer(tariff, case.premises, offer)
        case ExtensionJob() as extension:
            return price_extension(tariff, case.premises, extension)
        case DevelopmentJob() as development:
            return price_development(tariff, development)
        case StatementJob() as statement:
            return settle(tariff, statement.facts(tariff, case.premises))
    raise ValueError("a case has exactly one job")


def figures(result: Quote | Statement) -> dict[str, Decimal]:
    """The result under the keys of `expect`."""
    by_key = {}
    if result.area:
        by_key["area_m2"] = rounded(result.area.m2)
    by_key |= {"net": result.bill.net, "vat": result.bill.vat, "total": result.bill.total}
    if isinstance(result, Statement):
        by_key["balance"] = result.balance
    return by_key


def misses(expect: Expect, result: Quote | Statement) -> list[Miss]:
    got = figures(result)
    expected = expect.model_dump(exclude={"refused", "lines"}, exclude_none=True)
    missed = [Miss(key, value, got.get(key)) for key, value in expected.items() if rounded(value) != got.get(key)]
    for name, amounts in expect.lines.items():
        missed += _line_misses(name, amounts, result.bill)
    return missed


def _line_misses(name: str, expected: Sequence[Decimal], bill: Bill) -> Iterator[Miss]:
    """One amount is held against the sum of the lines. A line that is not there is not a line of 0 kr."""
    amounts = [line.amount for line in bill.lines if name in (line.charge, line.text)]
    if amounts and len(expected) == 1:
        amounts = [total(amounts)]
    several = max(len(expected), len(amounts)) > 1
    for number, (wanted, amount) in enumerate(zip_longest(map(rounded, expected), amounts), 1):
        if wanted != amount:
            yield Miss(f"{number}. linje af »{name}«" if several else f"linjen »{name}«", wanted, amount)
