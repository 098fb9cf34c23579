"""The answers to the tariff questions, and what is lacking in them. None is a blank that was left empty."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum
from itertools import pairwise

from fjvdesk.core.problems import Problem
from fjvdesk.tariff.write import Data

MOST_RATES = 12


class Measure(StrEnum):
    """What the motivation tariff goes by."""

    NONE = "none"
    COOLING = "cooling"
    RETURN = "return"


class Given(StrEnum):
    """How a figure is meant."""

    KRONER = "kroner"
    PERCENT = "percent"


@dataclass(frozen=True)
class PriceBand:
    """One of several limits, with its price."""

    limit: Decimal | None
    price: Decimal | None


@dataclass(frozen=True)
class OtherArea:
    """An area that is priced unlike the dwelling's: in kroner per m², or as a percentage of its price."""

    figure: Decimal | None = None
    given: Given = Given.KRONER

    @property
    def price(self) -> Decimal | None:
        return self.figure if self.given is Given.KRONER else None

    @property
    def factor(self) -> Decimal | None:
        if self.figure is None or self.given is Given.KRONER:
            return None
        return self.figure / 100


@dataclass(frozen=True)
class PerDegree:
    """A surcharge or a deduction for each degree beyond a limit."""

    limit: Decimal | None = None
    figure: Decimal | None = None
    given: Given = Given.PERCENT
    cap_percent: Decimal | None = None


@dataclass(frozen=True)
class MotivationAnswers:
    measure: Measure = Measure.NONE
    surcharge: PerDegree = PerDegree()
    deduction: PerDegree = PerDegree()
    table: tuple[Data, ...] | None = None  # the limits by supply temperature; None for fixed limits
    from_target: bool = False
    from_energy: bool = True  # cooling is worked out from energy and m³, which every meter shows
    constant: Decimal | None = None  # None is the usual one for the unit
    degrees: str = "exact"
    whole_years_only: bool = False


@dataclass(frozen=True)
class ConnectionAnswers:
    price: Decimal | None = None
    per_m2: Decimal | None = None
    per_metre: Decimal | None = None
    free_metres: Decimal | None = None
    self_dug: Decimal | None = None
    signed_price_holds: bool = True
    minimum: Decimal | None = None  # of what is paid by the m²


@dataclass(frozen=True)
class TariffAnswers:
    utility: str
    first: date
    energy: Decimal | None
    energy_unit: str = "MWh"
    water: Decimal | None = None  # per m³, on top of the energy
    year_starts: int = 1
    with_vat: bool = False  # how the prices are given
    subscription: Decimal | None = None
    meter: Decimal | None = None
    fixed: Decimal | None = None
    fixed_per: str = "area"
    floor: Decimal | None = None
    cap: Decimal | None = None
    bands: tuple[PriceBand, ...] = ()  # the price of what lies above each limit
    sizes: tuple[PriceBand, ...] = ()  # one sum for properties up to each limit
    basement: OtherArea = OtherArea()  # empty: it does not count
    business: OtherArea = OtherArea()  # empty: it counts as dwelling
    motivation: MotivationAnswers = MotivationAnswers()
    rates: int = 4
    due: tuple[str, ...] = ()  # as month-day; none are spread evenly
    connection: ConnectionAnswers = ConnectionAnswers()
    fees: Mapping[str, Decimal] = field(default_factory=dict)  # by role
    interest_margin: Decimal | None = None


def even_due_days(rates: int, year_starts: int) -> list[str]:
    """Due days spread evenly over the year. Four rates from January give 1 February, May, August and November.

    They begin in the year's second month where there is room, so that the statement is ready by the first rate.
    """
    first_month = year_starts if rates < MOST_RATES else year_starts - 1
    months_covered = 12 if rates <= 6 else rates
    months = [first_month + rate * months_covered // rates for rate in range(rates)]
    return [f"{month % 12 + 1:02}-01" for month in months]


def gaps(answers: TariffAnswers) -> Iterator[Problem]:
    """The sentences that are begun but not finished. A problem's `field` is the blank to fill in."""
    yield from _fixed_gaps(answers)
    yield from _step_gaps("band", answers.bands, open_ended=False)
    yield from _step_gaps("size", answers.sizes, open_ended=True)
    if answers.energy is None:
        yield Problem("Skriv varmeprisen.", field="energy")
    yield from _motivation_gaps(answers.motivation)
    for number, day in enumerate(answers.due):
        if day in answers.due[:number]:
            yield Problem("To rater har samme forfaldsdag.", field=f"due_{number}")
    if answers.connection.free_metres is not None and answers.connection.per_metre is None:
        yield Problem("Skriv også prisen pr. meter.", field="per_metre")
    if answers.connection.minimum and not answers.connection.per_m2:
        yield Problem("Skriv også prisen pr. m².", field="per_m2")


def _fixed_gaps(answers: TariffAnswers) -> Iterator[Problem]:
    if answers.floor is not None and answers.cap is not None and answers.floor > answers.cap:
        yield Problem("Det højeste er mindre end det mindste.", field="cap")
    if answers.fixed is not None:
        return
    resting_on_it = (answers.floor, answers.cap, answers.basement.figure, answers.business.figure)
    if answers.sizes and answers.sizes[-1].limit is not None:
        message = "Skriv, hvad større ejendomme betaler: en pris her, eller et sidste beløb uden grænse."
        yield Problem(message, field="fixed")
    elif not answers.sizes and (answers.bands or any(figure is not None for figure in resting_on_it)):
        yield Problem("Skriv det faste bidrag, som de næste svar bygger på.", field="fixed")


def _step_gaps(name: str, steps: tuple[PriceBand, ...], *, open_ended: bool) -> Iterator[Problem]:
    for number, step in enumerate(steps):
        may_be_open = open_ended and number == len(steps) - 1
        if step.limit is None and not may_be_open:
            yield Problem("Skriv grænsen.", field=f"{name}_limit_{number}")
        if step.price is None:
            yield Problem("Skriv prisen.", field=f"{name}_price_{number}")
    for number, (before, step) in enumerate(pairwise(steps), 1):
        if before.limit is not None and step.limit is not None and step.limit <= before.limit:
            yield Problem("Grænsen skal være større end den forrige.", field=f"{name}_limit_{number}")


def _motivation_gaps(motivation: MotivationAnswers) -> Iterator[Problem]:
    if motivation.measure is Measure.NONE:
        return
    if motivation.table == ():
        yield Problem("Sæt tabellen ind.", field="table")
    if motivation.surcharge == motivation.deduction == PerDegree():
        yield Problem("Udfyld tillægget, fradraget eller begge dele.", field="surcharge")
    for name, rate in (("surcharge", motivation.surcharge), ("deduction", motivation.deduction)):
        if rate.figure is None:
            if rate != PerDegree():
                yield Problem("Skriv, hvor meget det er pr. grad.", field=name)
        elif rate.limit is None and motivation.table is None:
            yield Problem("Skriv temperaturen.", field=f"{name}_limit")
        elif rate.given is Given.PERCENT and rate.figure > 100:
            yield Problem("Det kan højst være 100 % pr. grad.", field=name)
    low, high = fixed_zone(motivation)
    if low is not None and high is not None and low > high:
        yield Problem("Tillæg og fradrag overlapper. Er grænserne byttet om?", field="deduction_limit")


def fixed_zone(motivation: MotivationAnswers) -> tuple[Decimal | None, Decimal | None]:
    """The lower and the upper limit. Much cooling is good, and so is a low return temperature."""
    if motivation.measure is Measure.COOLING:
        return motivation.surcharge.limit, motivation.deduction.limit
    return motivation.deduction.limit, motivation.surcharge.limit
