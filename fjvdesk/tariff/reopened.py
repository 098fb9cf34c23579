"""A sheet read back as answers, so that the questions can be opened again.

The answers are not stored. They are read from the sheet, and a topic is open only if its answers give the same
sheet again. So nothing that was added in the full editor is lost or changed by the questions.
"""

from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum
from itertools import pairwise
from typing import Any

from fjvdesk.core.models import validated
from fjvdesk.core.problems import Refused
from fjvdesk.tariff.answered import USUAL_FEES, sheet_data
from fjvdesk.tariff.answers import (
    ConnectionAnswers,
    Given,
    Measure,
    MotivationAnswers,
    OtherArea,
    PerDegree,
    PriceBand,
    TariffAnswers,
)
from fjvdesk.tariff.sheet import Sheet
from fjvdesk.tariff.write import Data, as_data

FIXED_PER = ("area", "heated_m3", "capacity_kw", "capacity_mcal", "dwellings")
MOST_STEPS = 8


class QuestionGroup(StrEnum):
    """A group of questions, by the list that it fills in the sheet."""

    FIXED = "yearly"
    ENERGY = "usage"
    MOTIVATION = "motivation"
    CONNECTION = "connection"
    FEES = "fees"


# The ids that the questions give. Items with any other id are left as they are.
_ASKED_ABOUT: dict[QuestionGroup, tuple[str, ...]] = {
    QuestionGroup.FIXED: ("subscription", "meter_rent", "size", "fixed", "basement", "business"),
    QuestionGroup.ENERGY: ("heat", "water"),
    QuestionGroup.MOTIVATION: ("motivation",),
    QuestionGroup.CONNECTION: ("contribution", "investment", "pipe", "self_dug"),
    QuestionGroup.FEES: tuple(USUAL_FEES),
}


@dataclass(frozen=True)
class Reopened:
    """A sheet with the answers that were read from it."""

    sheet: Sheet
    answers: TariffAnswers
    closed: frozenset[QuestionGroup]  # the sentences cannot say what the sheet has here

    def others(self, topic: QuestionGroup) -> list[Data]:
        """What the sheet has under an open topic, beyond what the questions ask about."""
        items = as_data(self.sheet).get(topic, [])
        return [item for item in items if _id_of(item) not in _ASKED_ABOUT[topic]]

    def with_answers(self, answers: TariffAnswers) -> Data:
        """The sheet's keys and values, changed only where the questions reach."""
        data = as_data(self.sheet)
        answered = sheet_data(answers)
        for topic in set(QuestionGroup) - self.closed:
            data[topic.value] = [*answered[topic], *self.others(topic)]
        if QuestionGroup.FIXED not in self.closed and answered["area"]:
            data["area"] = answered["area"]
        if data.get("source") == sheet_data(self.answers)["source"]:
            data["source"] = answered["source"]
        for key in ("valid", "instalments", "arrears"):
            data[key] = data.get(key, {}) | answered[key]
        return data | {"year_starts": answers.year_starts}


def reopen(sheet: Sheet) -> Reopened:
    answers = _answers(sheet)
    closed = {topic for topic in QuestionGroup if not _gives_the_same(sheet, answers, topic)}
    if QuestionGroup.ENERGY in closed or answers.energy is None:
        closed |= {QuestionGroup.ENERGY, QuestionGroup.MOTIVATION}  # the motivation is a share of the heat
    if len(answers.bands) > MOST_STEPS or len(answers.sizes) > MOST_STEPS:
        closed.add(QuestionGroup.FIXED)
    if len(sheet.motivation) > 1:
        closed.add(QuestionGroup.MOTIVATION)
    return Reopened(sheet, answers, frozenset(closed))


def _gives_the_same(sheet: Sheet, answers: TariffAnswers, topic: QuestionGroup) -> bool:
    every_other = frozenset(set(QuestionGroup) - {topic})
    try:
        again = validated(Sheet, Reopened(sheet, answers, every_other).with_answers(answers))
    except Refused:
        return False
    return as_data(again).get(topic) == as_data(sheet).get(topic) and again.area == sheet.area


def _id_of(item: Data) -> str:
    """The id of a charge, fee or rule. A motivation rule may leave its id out."""
    return str(item.get("id", "motivation"))


def _by_id(data: Data, topic: QuestionGroup) -> dict[str, Data]:
    return {_id_of(item): item for item in data.get(topic, [])}


def _price(priced: Data | None) -> Any:
    if priced is None:
        return None
    return priced.get("price", priced.get("price_with_vat"))


def _answers(sheet: Sheet) -> TariffAnswers:
    data = as_data(sheet)
    usage = _by_id(data, QuestionGroup.ENERGY)
    heat = usage.get("heat", {})
    fees = _by_id(data, QuestionGroup.FEES)
    answers = TariffAnswers(
        utility=sheet.utility,
        first=sheet.period.first,
        year_starts=sheet.year_starts,
        with_vat="price_with_vat" in heat,
        energy=_price(heat),
        energy_unit=heat.get("per", "MWh"),
        water=_price(usage.get("water")),
        motivation=_motivation(sheet),
        rates=len(sheet.instalments.due),
        due=sheet.instalments.due,
        connection=_connection(_by_id(data, QuestionGroup.CONNECTION)),
        fees={role: _price(fees[role]) for role in USUAL_FEES if role in fees},
        interest_margin=sheet.arrears.interest_margin,
    )
    return _with_fixed(answers, sheet, _by_id(data, QuestionGroup.FIXED))


def _with_fixed(answers: TariffAnswers, sheet: Sheet, yearly: dict[str, Data]) -> TariffAnswers:
    fixed = yearly.get("fixed", {})
    table = yearly.get("size", {}).get("table", {})
    bands = fixed.get("bands", [])
    per = fixed.get("per", table.get("by"))
    basement = OtherArea(_price(yearly.get("basement")))
    business = OtherArea(_price(yearly.get("business")))
    weights = sheet.area.weights if sheet.area else ()
    for weight in weights:
        share = OtherArea(weight.factor * 100, Given.PERCENT)
        if weight.place == ("basement",):
            basement = share
        elif "office" in weight.use and business.figure is None:
            business = share if weight.factor else OtherArea(Decimal(0))
    return replace(
        answers,
        subscription=_price(yearly.get("subscription")),
        meter=_price(yearly.get("meter_rent")),
        fixed=_price(bands[0] if bands else fixed),
        fixed_per=per if per in FIXED_PER else "area",
        floor=fixed.get("floor"),
        cap=fixed.get("cap"),
        bands=tuple(PriceBand(below.get("up_to"), _price(band)) for below, band in pairwise(bands)),
        sizes=tuple(PriceBand(row.get("up_to"), _price(row)) for row in table.get("rows", [])),
        basement=basement,
        business=business,
    )


def _motivation(sheet: Sheet) -> MotivationAnswers:
    if not sheet.motivation:
        return MotivationAnswers()
    rule = sheet.motivation[0]
    data = as_data(sheet)["motivation"][0]
    rows = data["neutral"]["rows"]
    by_table = len(rows) > 1
    low = None if by_table else rows[0].get("low")
    high = None if by_table else rows[0].get("high")
    by_cooling = Measure(rule.measure) is Measure.COOLING
    formula = rule.cooling_formula
    return MotivationAnswers(
        measure=Measure(rule.measure),
        surcharge=_per_degree(data.get("surcharge"), low if by_cooling else high),
        deduction=_per_degree(data.get("deduction"), high if by_cooling else low),
        table=tuple(rows) if by_table else None,
        from_target=any(rate and rate.counted_from == "target" for rate in (rule.surcharge, rule.deduction)),
        from_energy=formula is not None or not by_cooling,
        constant=formula.constant if formula else None,
        degrees=rule.degrees,
        whole_years_only=rule.whole_years_only,
    )


def _per_degree(rate: Data | None, limit: Decimal | None) -> PerDegree:
    if rate is None:
        return PerDegree()
    if "percent" in rate:
        return PerDegree(limit, rate["percent"], Given.PERCENT, rate.get("cap_percent"))
    return PerDegree(limit, _price(rate), Given.KRONER, rate.get("cap_percent"))


def _connection(charges: dict[str, Data]) -> ConnectionAnswers:
    discount = _price(charges.get("self_dug"))
    investment = charges.get("investment", {})
    asked_about = [charge for name, charge in charges.items() if name in _ASKED_ABOUT[QuestionGroup.CONNECTION]]
    return ConnectionAnswers(
        price=_price(charges.get("contribution")),
        per_m2=_price(investment),
        minimum=investment.get("minimum", investment.get("minimum_with_vat")),
        per_metre=_price(charges.get("pipe")),
        free_metres=charges.get("pipe", {}).get("above"),
        self_dug=None if discount is None else abs(discount),
        signed_price_holds=all(charge.get("priced_at") == "offer" for charge in asked_about),
    )
