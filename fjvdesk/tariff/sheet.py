"""A tariff sheet, and a utility's sheets over time."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from itertools import pairwise, zip_longest
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from fjvdesk.core import bankdays, danish, periods
from fjvdesk.core.models import Day, Misplaced, Quantity, YamlModel, listed
from fjvdesk.core.periods import HeatingYears, Period
from fjvdesk.core.problems import Refused
from fjvdesk.tariff.area_rule import AreaRule
from fjvdesk.tariff.charge import Charge, Dated, Names, Priced, Text
from fjvdesk.tariff.facts import FACTS, USES, YIELDING, Fact, FactKind
from fjvdesk.tariff.motivation_rule import Motivation

Section = Literal["yearly", "usage", "connection", "extension", "development"]
SECTIONS: dict[Section, str] = {
    "yearly": "Faste årlige bidrag",
    "usage": "Forbrugsbidrag",
    "connection": "Tilslutning",
    "extension": "Udvidelse",
    "development": "Byggemodning",
}
_NEVER_ASKED = ("part", "year", "yearly", "usage", "motivation")  # the scopes of facts that are measured or derived
_LAST_BANK_DAY = 15  # every month has that many


class Choice(YamlModel):
    id: Text
    text: Text


class OwnFact(YamlModel):
    """A fact about a property that only this sheet asks for, such as a rented unit."""

    id: Text
    text: Text
    kind: FactKind = "flag"
    unit: str = ""
    choices: tuple[Choice, ...] = ()
    default: str | None = None  # a flag is false unless given; any other fact without a default is required


class Fee(Priced):
    """A price for a single event or service, such as a reminder or a reopening."""

    id: Text
    text: Text
    clause: str = ""
    unit: str = "stk."
    at_cost: bool = False
    vat: bool = True
    assumed: bool = False

    @model_validator(mode="after")
    def _priced(self) -> Self:
        if self.has_price == self.at_cost:
            raise Misplaced(("price",), f"»{self.text}« skal enten have en pris eller være efter regning.")
        return self


def _month_day(text: str) -> str:
    """A due day with both its zeros: "2-5" becomes "02-05"."""
    try:
        month, day = map(int, text.split("-"))
        return date(2001, month, day).strftime("%m-%d")
    except (ValueError, OverflowError):
        raise ValueError(f"»{text[:20]}« er ikke en forfaldsdag. Skriv måned-dag, fx 02-05 for 5. februar.") from None


class Instalments(YamlModel):
    """When a conto rates fall due, and how a statement's balance is settled."""

    # Without due days, each month's actual use is billed.
    due: tuple[Annotated[str, AfterValidator(_month_day)], ...] = Field(default=(), max_length=12)
    bank_days: bool = False  # the day counts bank days: 05-02 is the second bank day in May
    statement_with: int = Field(default=1, ge=0)  # the rate that last year's balance falls due with; 0 is on its own
    large_credit: Literal["pay_out", "carry", "pay_out_by_mandate"] = "pay_out"  # what that rate cannot absorb
    final_minimum: Quantity | None = None  # a final statement's balance under this is dropped
    control_table: bool = False
    electronic_exempt: bool = False  # customers who get their bills electronically pay no manual_payment fee
    clause: str = ""
    assumed: bool = False

    @model_validator(mode="after")
    def _has_that_rate(self) -> Self:
        if self.due and self.statement_with > len(self.due):
            raise Misplaced(("statement_with",), f"Der er kun {len(self.due)} rater.")
        if self.bank_days and any(int(due[3:]) > _LAST_BANK_DAY for due in self.due):
            raise Misplaced(("due",), f"En rate kan senest forfalde på månedens {_LAST_BANK_DAY}. bankdag.")
        return self

    def day_in(self, year: int, month: int, day: int) -> date:
        """The date that a due day stands for in that month."""
        if self.bank_days:
            return bankdays.add_bank_days(date(year, month, 1) - periods.DAY, day)
        return date(year, month, day)


class Arrears(YamlModel):
    """The terms for late payment: interest, payment plans and deposits."""

    interest_margin: Quantity | None = None  # points above the national bank's lending rate
    interest_per_month: Quantity | None = Field(default=None, le=10)  # per cent for each started month
    plan_parts: int | None = Field(default=None, ge=1)
    deposit_months: Quantity | None = None
    deposit_instalments: Quantity | None = None
    deposit_from_owner: bool = False
    owner_pays: Literal["nothing", "fixed", "all"] = "nothing"  # after a tenant's shut-off
    clause: str = ""
    assumed: bool = False


class ConnectionTerms(YamlModel):
    pay_before: Literal["pipe", "meter"] | None = None
    prepaid: Names = ()  # the charges that `pay_before` is about; none named means all
    board_accepts_outside_area: bool = False
    meter_deadline_months: int | None = Field(default=None, ge=1, le=1200)  # from the pipe's invoice
    development_per_plot: bool = False
    development_prepaid: bool = False
    included: tuple[str, ...] = ()
    conditions: tuple[str, ...] = ()
    clause: str = ""


class PriceIndex(YamlModel):
    """The index that some prices follow from one sheet to the next."""

    text: Text
    value: Quantity | None = None
    charges: Names
    clause: str = ""


class Sheet(YamlModel):
    """A utility's prices and terms for a period, as its YAML file states them."""

    utility: Text
    source: str = ""
    valid: Dated
    filed: Day | None = None  # with Forsyningstilsynet
    example: bool = False  # invented prices, as in a demo's next year
    year_starts: int = Field(default=1, ge=1, le=12)
    mean_use_years: int = Field(default=3, ge=1, le=10)
    facts: tuple[OwnFact, ...] = ()
    zones: tuple[Choice, ...] = ()
    uses: tuple[Choice, ...] = ()  # of building parts, beyond the built-in ones. They are business area
    area: AreaRule | None = None
    yearly: tuple[Charge, ...] = ()
    usage: tuple[Charge, ...] = ()
    motivation: Annotated[tuple[Motivation, ...], BeforeValidator(listed)] = ()  # the first whose conditions hold
    connection: tuple[Charge, ...] = ()
    extension: tuple[Charge, ...] = ()
    development: tuple[Charge, ...] = ()
    terms: ConnectionTerms = Field(default_factory=ConnectionTerms)
    fees: tuple[Fee, ...] = ()
    instalments: Instalments = Field(default_factory=Instalments)
    arrears: Arrears = Field(default_factory=Arrears)
    indexes: tuple[PriceIndex, ...] = ()

    @model_validator(mode="after")
    def _has_a_start(self) -> Self:
        if self.valid.first is None:
            raise Misplaced(("valid", "from"), "Angiv, hvornår takstbladet gælder fra.")
        return self

    @property
    def period(self) -> Period:
        return self.valid.period

    def charges(self, section: Section) -> tuple[Charge, ...]:
        if section == "yearly":
            return self.yearly
        if section == "usage":
            return self.usage
        if section == "connection":
            return self.connection
        if section == "extension":
            return self.extension
        return self.development

    def all_charges(self) -> list[Charge]:
        return [charge for section in SECTIONS for charge in self.charges(section)]

    @cached_property
    def motivation_names(self) -> dict[str, str]:
        """The motivation lines that a limit can name, with their texts. A charge of the same id goes before one."""
        taken = {charge.id for charge in (*self.yearly, *self.usage)}
        return {rule.id: rule.text for rule in reversed(self.motivation) if rule.id not in taken}

    @property
    def prices_on_use(self) -> list[Charge]:
        """The charges that put a price on use. A surcharge above a threshold is one only where there is no other."""
        priced = [charge for charge in self.usage if charge.percent is None and not charge.limit]
        return [charge for charge in priced if not charge.above] or priced

    def fee(self, fee_id: str) -> Fee | None:
        return next((fee for fee in self.fees if fee.id == fee_id), None)

    @property
    def known_uses(self) -> dict[str, str]:
        """The uses that a building part can have, with their names."""
        return {**USES, **_texts(self.uses)}

    @cached_property
    def known_facts(self) -> dict[str, Fact]:
        """The built-in facts, with this sheet's zones, uses and own facts."""
        own_facts = {}
        for fact in self.facts:
            own_facts[fact.id] = Fact(
                fact.text, "premises", unit=fact.unit, kind=fact.kind, choices=_texts(fact.choices)
            )
        known = own_facts | FACTS
        known["zone"] = Fact(FACTS["zone"].text, "premises", kind="choice", choices=_texts(self.zones))
        known["part_use"] = replace(FACTS["part_use"], choices=self.known_uses)
        for name in YIELDING:
            if name in own_facts:
                known[name] = own_facts[name]
        return known

    def inputs(self, *sections: Section) -> list[str]:
        """The keys of a case's `property` and job that these sections read: what a form must ask for."""
        charges = [charge for section in sections for charge in self.charges(section)]
        names = [name for charge in charges for name in charge.facts]
        if "usage" in sections:
            names += [name for rule in self.motivation for name in rule.when]
        inputs: list[str] = []
        for name in names:
            inputs += self.known_facts[name].made_from or (name,)
        if self.area and {"area", "reduced_area", "added_area"}.intersection(names):
            inputs.append("agreed_m2")
            if self.area.capacity:
                inputs += ["capacity_kw", "area_method"]
        if any(charge.has_start_period for charge in charges):
            inputs.append("connected")
        measured = {name for name, fact in self.known_facts.items() if fact.scope in _NEVER_ASKED}
        return [name for name in dict.fromkeys(inputs) if name not in measured]


def _texts(choices: Iterable[Choice]) -> dict[str, str]:
    return {choice.id: choice.text for choice in choices}


@dataclass(frozen=True)
class Tariff:
    """A utility's sheets, oldest first. An open-ended sheet holds until the next one begins."""

    sheets: tuple[Sheet, ...]
    tried_in: HeatingYears | None = None  # the years to go by, for a sheet that is tried in another tariff's year

    @staticmethod
    def of(sheets: Iterable[Sheet]) -> "Tariff":
        return Tariff(tuple(sorted(sheets, key=lambda sheet: sheet.period.first)))

    @cached_property
    def spans(self) -> list[tuple[Period, Sheet]]:
        """Each sheet with the days on which it holds."""
        spans = []
        for sheet, following in zip_longest(self.sheets, self.sheets[1:]):
            last = sheet.period.last
            if following is not None:
                last = min(last, following.period.first - periods.DAY)
            spans.append((Period(sheet.period.first, last), sheet))
        return spans

    def covers(self, period: Period) -> bool:
        return not period.without(span for span, _ in self.spans)

    def touches(self, period: Period) -> bool:
        """Whether a sheet holds on any of its days."""
        return any(span.overlap(period) for span, _ in self.spans)

    def on(self, day: date) -> Sheet:
        """The sheet that holds on that day. A day that no sheet covers is refused."""
        for span, sheet in self.spans:
            if day in span:
                return sheet
        covered = "; ".join(str(span) for span, _ in self.spans)
        raise Refused(
            f"Intet takstblad gælder {danish.day(day)}. Takstbladene dækker {covered}. "
            "Ret datoen, eller opret et takstblad under Takster.",
            field="date",
        )

    def nearest(self, day: date) -> Sheet:
        """The sheet to take rules from when no price is needed: the latest that has begun, or else the first."""
        return next((sheet for sheet in reversed(self.sheets) if sheet.period.first <= day), self.sheets[0])

    def during(self, period: Period) -> Iterator[tuple[Period, Sheet]]:
        """The period cut into pieces, each with its sheet. The first day that no sheet covers is refused."""
        for piece in period.cut(span for span, _ in self.spans):
            yield piece, self.on(piece.first)

    @cached_property
    def years(self) -> HeatingYears:
        """The heating years. They move on the first day of a sheet that names another month than the one before.

        A sheet that is only tried out goes by the years of the tariff that it is tried in.
        """
        if self.tried_in:
            return self.tried_in
        moves = []
        for before, after in pairwise(self.sheets):
            if after.year_starts != before.year_starts:
                moves.append(date(after.period.first.year, after.year_starts, 1))
        return HeatingYears(self.sheets[0].year_starts, tuple(moves))

    def year(self, year: int) -> Period:
        return self.years.period(year)

    def year_of(self, day: date) -> int:
        return self.years.year_of(day)

    def ordinary_year(self, day: date) -> Period:
        """Twelve months that hold `day`, for figures "a year". It is the heating year, unless that is short or long."""
        month = self.year(self.year_of(day)).first.month
        return periods.heating_year(periods.year_of(day, month), month)

    def due_dates(self, year: int) -> list[date]:
        """The a conto dates of a heating year, in order.

        They come round again in a long year. A year too short to hold any of them gets one, in its last month.
        """
        span = self.year(year)
        dates = []
        instalments = self.nearest(span.first).instalments
        for due in instalments.due:
            month, day = map(int, due.split("-"))
            dates += [instalments.day_in(calendar_year, month, day) for calendar_year in (year, year + 1)]
        within = sorted(due for due in dates if due in span)
        if dates and not within:
            return [span.last.replace(day=1)]
        return within
