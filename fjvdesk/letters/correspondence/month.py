"""The month's use, which a remotely read customer must be told in the heating season (BEK 1168/2025, § 9)."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.metering.history import UseComparison
from fjvdesk.billing.pricing.lines import measure
from fjvdesk.core import danish
from fjvdesk.core.joining import joined
from fjvdesk.core.periods import Period, month_end
from fjvdesk.letters.model.blocks import Block, Heading, Highlight, Text
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.passages.use_chart import in_unit, shown_unit, use_chart
from fjvdesk.tariff import describe
from fjvdesk.tariff.motivation_rule import NeutralRow

_ABOUT_EVEN = 100  # kr.: a forecast is not so exact that a smaller balance means anything


@dataclass(frozen=True)
class CoolingCost:
    """What the motivation tariff is heading for in the whole year, with VAT."""

    measured_is_return: bool  # or else it is the cooling
    measured: Decimal
    limits: NeutralRow
    amount: Decimal  # positive is a surcharge
    degree_worth: Decimal


@dataclass(frozen=True)
class YearHeading:
    name: str
    measured_to: date
    kwh: Decimal
    total: Decimal
    balance: Decimal | None  # against the rates; positive is to pay. None for those who pay for each month's use
    complete: bool  # all of the year is measured
    can_change_rates: bool
    cooling: CoolingCost | None
    assumed: tuple[str, ...]  # the names of the assumed values that the forecast rests on


@dataclass(frozen=True)
class MonthUse:
    """One customer's month. Use is in kWh, also where it is shown as GJ or as water."""

    days: Period  # the customer's days of the month
    kwh: Decimal
    last_year: Decimal | None
    budgeted: Decimal | None
    degree_days: tuple[Decimal, Decimal] | None  # the month's, and those of the same month a year before
    read_at_both_ends: bool
    last_year_is_read: bool
    returned: Decimal | None
    cooling: Decimal | None
    months: UseComparison  # the twelve that end with this one
    billed_in: str
    year: YearHeading | None
    settled_by: int | None = None  # the statement that has settled the month

    @property
    def unit(self) -> str:
        return shown_unit(self.months, self.billed_in)

    def shown(self, kwh: Decimal) -> str:
        return measure(in_unit(kwh, self.unit), self.unit)


def month_name(day: date) -> str:
    return f"{danish.MONTHS[day.month - 1]} {day.year}"


def month_letter(month: MonthUse, day: date, texts: Mapping[str, str]) -> Document:
    """One page, whose sentences are also the text of the mail."""
    used = f"Du brugte {month.shown(month.kwh)} {_when(month.days)}."
    compared = _compared(month)
    temperatures = _temperatures(month)
    heading = _heading(month)
    closing = texts.get("use_information", "")
    blocks: list[Block] = [
        Highlight(f"Dit forbrug {_when(month.days)}", month.shown(month.kwh), "Brevet er ikke en regning."),
        Text(compared),
        *use_chart(month.months, 100, month.billed_in),
        Heading("Din returtemperatur og afkøling"),
        Text(temperatures),
    ]
    if heading:
        blocks += [Heading("Sådan ser året ud"), Text(heading)]
    if closing:
        blocks.append(Text(closing, "small"))
    return Document(
        kind=DocumentKind.USE_INFORMATION,
        title=f"Dit varmeforbrug i {month_name(month.days.first)}",
        day=day,
        blocks=tuple(blocks),
        period=month.days,
        assumed=month.year.assumed if month.year else (),
        figures={"summary": joined("\n\n", f"{used} {compared}", temperatures, heading, "Dette er ikke en regning.")},
    )


def _when(days: Period) -> str:
    is_whole_month = days.first.day == 1 and days.last == month_end(days.first)
    return f"i {month_name(days.first)}" if is_whole_month else f"i dagene {days}"


def _compared(month: MonthUse) -> str:
    sentences = []
    if month.last_year is None:
        sentences.append("Vi kender ikke dit forbrug på samme tid sidste år.")
    else:
        sentences.append(f"Det er {_against(month, month.last_year)} på samme tid sidste år ({_last_year(month)}).")
    if month.budgeted is not None:
        sentences.append(f"Det er {_against(month, month.budgeted)} budgetteret ({month.shown(month.budgeted)}).")
    if month.degree_days and month.last_year is not None:
        sentences.append(_weather(*month.degree_days))
    if not month.read_at_both_ends:
        sentences.append("Forbruget er beregnet af aflæsninger få dage fra månedsskiftet.")
    return joined(" ", *sentences)


def _last_year(month: MonthUse) -> str:
    used = month.shown(month.last_year or Decimal(0))
    return used if month.last_year_is_read else f"{used}, beregnet"


def _against(month: MonthUse, other: Decimal) -> str:
    """The month's use beside another figure, ready to be followed by what that is: "12 % mere end"."""
    if not other:
        return "mere end" if month.kwh else "det samme som"
    percent = danish.number(abs(month.kwh - other) * 100 / other, 0)
    if percent == "0":
        return "omtrent det samme som"
    return f"{percent} % {'mere' if month.kwh > other else 'mindre'} end"


def _weather(now: Decimal, before: Decimal) -> str:
    if now == before:
        return "Måneden var lige så kold som sidste år."
    colder = "koldere" if now > before else "mildere"
    return f"Måneden var {colder} end sidste år: {danish.number(now, 0)} graddage mod {danish.number(before, 0)}."


def _temperatures(month: MonthUse) -> str:
    means = []
    if month.returned is not None:
        means.append(f"din returtemperatur {danish.number(month.returned, 1)} °C")
    if month.cooling is not None:
        means.append(f"din afkøling {danish.number(month.cooling, 1)} °C")
    measured = "Måleren har ikke oplyst månedens temperaturer."
    if means:
        measured = f"I månedens løb var {danish.listing(means)} i gennemsnit."
    if month.year and month.year.cooling:
        return f"{measured} {_cooling_cost(month.year.cooling, complete=month.year.complete)}"
    return measured


def _cooling_cost(cost: CoolingCost, *, complete: bool) -> str:
    what = "returtemperatur" if cost.measured_is_return else "afkøling"
    so_far = "" if complete else " hidtil"
    outcome = "hverken tillæg eller fradrag"
    if cost.amount:
        outcome = f"et {'tillæg' if cost.amount > 0 else 'fradrag'} på ca. {_about(cost.amount)} for året"
    measured = f"{danish.number(cost.measured, 1)} °C"
    limits = cost.limits
    is_one_limit = limits.low == limits.high
    neutral = f"{'grænsen' if is_one_limit else 'neutralområdet'} er {describe.zone(limits.low, limits.high)}"
    text = f"Årets {what} er{so_far} {measured}, og {neutral}. Det ser ud til at give {outcome}."
    if cost.degree_worth:
        degree = "Hver grad" if is_one_limit else "Hver grad uden for området"
        text += f" {degree} svarer til ca. {_about(cost.degree_worth)} om året."
    return text


def _heading(month: MonthUse) -> str:
    if month.settled_by:
        return f"Varmeåret er gjort op. Se opgørelse nr. {month.settled_by}."
    year = month.year
    if year is None:
        return ""
    pace = "" if year.complete else " og normalt vejr resten af året"
    text = (
        f"Med dit forbrug til og med {danish.long_day(year.measured_to)}{pace} ender {year.name} på ca. "
        f"{month.shown(year.kwh)} og {_about(year.total)} inkl. moms."
    )
    if year.balance is None:
        return text
    if abs(year.balance) < _ABOUT_EVEN:
        return f"{text} Det passer med årets acontorater."
    if year.balance < 0:
        return f"{text} Det er ca. {_about(year.balance)} mindre end årets acontorater."
    advice = " Kontakt os, hvis du vil have raterne sat op." if year.can_change_rates else ""
    return f"{text} Det er ca. {_about(year.balance)} mere end årets acontorater, og det kommer på opgørelsen.{advice}"


def _about(amount: Decimal) -> str:
    return f"{danish.number(abs(amount), 0)} kr."
