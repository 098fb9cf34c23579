"""Worked cases: one calculation with all its inputs, and the answer that is expected."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import Self

from pydantic import Field, model_validator

from fjvdesk.billing.lines import fee_line
from fjvdesk.billing.meters import Meter, Reading
from fjvdesk.billing.motivation import Temperatures
from fjvdesk.billing.offer import (
    DevelopmentJob,
    ExtensionJob,
    OfferJob,
    Quote,
    price_development,
    price_extension,
    price_offer,
)
from fjvdesk.billing.premises import Premises
from fjvdesk.billing.statement import Statement, StatementFacts, settle
from fjvdesk.billing.use import Estimate, Metering
from fjvdesk.core import danish
from fjvdesk.core.models import Day, Misplaced, Number, Quantity, YamlModel
from fjvdesk.core.money import ZERO, rounded
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.units import EnergyUnit
from fjvdesk.tariff.sheet import Tariff


class CaseReading(YamlModel):
    date: Day
    energy: Quantity
    volume: Quantity | None = None
    e8: Quantity | None = None
    e9: Quantity | None = None


class CaseMeter(YamlModel):
    unit: EnergyUnit
    readings: tuple[CaseReading, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _one_a_day(self) -> Self:
        for before, day in pairwise(sorted(reading.date for reading in self.readings)):
            if before == day:
                raise Misplaced(("readings",), f"Der er to aflæsninger {danish.day(day)}. Fjern den ene.")
        return self

    def meter(self, number: str) -> Meter:
        readings = sorted(Reading(each.date, each.energy, each.volume, each.e8, each.e9) for each in self.readings)
        return Meter(number, self.unit, Period(readings[0].day + DAY, readings[-1].day), readings)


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
            Estimate(Period(each.first, each.last), each.energy, each.unit, each.volume) for each in self.estimates
        ]
        return StatementFacts(
            Period(self.first, self.last),
            [(Period(), premises)],
            Metering(meters, estimates),
            Temperatures(self.supply_temp, self.return_temp, self.cooling),
            rounded(self.billed),
            self.final,
            [fee_line(tariff.on(self.last), fee) for fee in self.fees],
        )


class Expect(YamlModel):
    area_m2: Number | None = None
    net: Number | None = None
    vat: Number | None = None
    total: Number | None = None
    balance: Number | None = None
    refused: bool = False


class Case(YamlModel):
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
    key: str
    expected: Decimal
    got: Decimal | None


def calculate(case: Case, tariff: Tariff) -> Quote | Statement:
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
    found = {"area_m2": rounded(result.area.m2)} if result.area else {}
    found |= {"net": result.bill.net, "vat": result.bill.vat, "total": result.bill.total}
    return found | {"balance": result.balance} if isinstance(result, Statement) else found


def misses(expect: Expect, result: Quote | Statement) -> list[Miss]:
    got = figures(result)
    expected = expect.model_dump(exclude={"refused"}, exclude_none=True)
    return [Miss(key, value, got.get(key)) for key, value in expected.items() if rounded(value) != got.get(key)]
