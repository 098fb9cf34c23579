"""The sheet that the answers to the tariff questions describe."""

from decimal import Decimal

from fjvdesk.core import periods
from fjvdesk.core.problems import refuse_any
from fjvdesk.tariff.answers import (
    Given,
    Measure,
    MotivationAnswers,
    PerDegree,
    TariffAnswers,
    even_due_days,
    fixed_zone,
    gaps,
)
from fjvdesk.tariff.facts import USES
from fjvdesk.tariff.fee_roles import VAT_FREE_FEES, FeeRole
from fjvdesk.tariff.load import checked
from fjvdesk.tariff.sheet import Sheet
from fjvdesk.tariff.starter import plain_area_rule
from fjvdesk.tariff.write import Data

USUAL_FEES = {
    FeeRole.REMINDER: "Rykkergebyr",
    FeeRole.SHUTOFF_NOTICE: "Gebyr for lukkevarsel",
    FeeRole.COLLECTION_NOTICE: "Gebyr for inkassomeddelelse",
    FeeRole.SHUTOFF: "Lukkegebyr",
    FeeRole.MOVE: "Flyttegebyr",
    FeeRole.REOPENING: "Gebyr for genåbning",
    FeeRole.PAYMENT_PLAN: "Gebyr for betalingsordning",
}
_OWN_LINE = "betales på sin egen linje"  # or the statement would only say that the area does not count
_BUSINESS_USES = [use for use in USES if use not in ("dwelling", "ancillary")]


def first_sheet(answers: TariffAnswers) -> Sheet:
    refuse_any(gaps(answers))
    return checked(sheet_data(answers))


def sheet_data(answers: TariffAnswers) -> Data:
    """The sheet's keys and values. A sentence that is not finished is left out."""
    year = periods.heating_year(periods.year_of(answers.first, answers.year_starts), answers.year_starts)
    due = answers.due or even_due_days(answers.rates, answers.year_starts)
    return {
        "utility": answers.utility,
        "source": f"Takstblad {periods.year_name(year)}",
        "valid": {"from": answers.first},
        "year_starts": answers.year_starts,
        "area": _area_rule(answers),
        "yearly": _yearly(answers),
        "usage": _usage(answers),
        "motivation": _motivation(answers),
        "connection": _connection(answers),
        "fees": _fees(answers),
        "instalments": {"due": list(dict.fromkeys(due))},
        "arrears": {"interest_margin": answers.interest_margin},
    }


def cooling_unit(energy_unit: str) -> str:
    """The unit of the cooling formula. Heat that is priced by the m³ is still measured in MWh."""
    return "MWh" if energy_unit == "m3" else energy_unit


def _priced(answers: TariffAnswers, price: Decimal | None) -> Data:
    return {"price_with_vat" if answers.with_vat else "price": price}


def _charge(name: str, text: str, **keys: object) -> Data:
    return {"id": name, "text": text, "clause": text, **keys}


def _area_rule(answers: TariffAnswers) -> Data | None:
    if answers.fixed_per != "area" or (answers.fixed is None and not answers.sizes):
        return None
    rule = plain_area_rule()
    extra_weights: list[Data] = []
    if answers.basement.factor:
        extra_weights.append({"use": ["ancillary"], "place": ["basement"], "factor": answers.basement.factor})
    if answers.business.figure is not None:
        # With a price of its own, the business area has a line of its own.
        business: Data = {"use": _BUSINESS_USES, "factor": answers.business.factor or Decimal(0)}
        if answers.business.price:
            business["text"] = _OWN_LINE
        extra_weights.append(business)
    if answers.basement.factor or answers.business.factor is not None:
        rule["text"] = "Takstareal"
    elif answers.business.figure is not None:
        rule["text"] = "Boligareal"
    rule["weights"] = [*extra_weights, *rule["weights"]]
    return rule


def _yearly(answers: TariffAnswers) -> list[Data]:
    charges = []
    if answers.subscription:
        charges.append(_charge("subscription", "Abonnement", **_priced(answers, answers.subscription)))
    if answers.meter:
        charges.append(_charge("meter_rent", "Målerleje", per="meter", **_priced(answers, answers.meter)))
    charges += _fixed(answers)
    for name, text, area in (("basement", "kælder", answers.basement), ("business", "erhverv", answers.business)):
        if area.price and answers.fixed_per == "area":
            # The condition keeps a line of 0 kr. off the statements of those who have none.
            fact = f"{name}_area"
            charge = _charge(name, f"Fast bidrag, {text}", per=fact, when={fact: {"above": Decimal(0)}})
            charges.append(charge | _priced(answers, area.price))
    return charges


def _fixed(answers: TariffAnswers) -> list[Data]:
    """Sums by size take the place of the price per unit, as far as they reach."""
    charges = []
    sizes = [size for size in answers.sizes if size.price is not None]
    reach = sizes[-1].limit if sizes else None
    if sizes:
        rows = [{"up_to": size.limit, **_priced(answers, size.price)} for size in sizes]
        when = {} if reach is None else {answers.fixed_per: {"up_to": reach}}
        charges.append(_charge("size", "Fast bidrag", when=when, table={"by": answers.fixed_per, "rows": rows}))
    if answers.fixed is not None:
        when = {} if reach is None else {answers.fixed_per: {"above": reach}}
        charge = _charge("fixed", "Fast bidrag", when=when, per=answers.fixed_per, floor=answers.floor, cap=answers.cap)
        charges.append(charge | _fixed_price(answers))
    return charges


def _fixed_price(answers: TariffAnswers) -> Data:
    steps = [band for band in answers.bands if band.limit is not None and band.price is not None]
    if not steps:
        return _priced(answers, answers.fixed)
    limits = [*(step.limit for step in steps), None]
    prices = [answers.fixed, *(step.price for step in steps)]
    return {"bands": [{"up_to": limit, **_priced(answers, price)} for limit, price in zip(limits, prices, strict=True)]}


def _usage(answers: TariffAnswers) -> list[Data]:
    charges = []
    if answers.energy is not None:
        charges.append(_charge("heat", "Varmeforbrug", per=answers.energy_unit, **_priced(answers, answers.energy)))
    if answers.water:
        charges.append(_charge("water", "Fjernvarmevand", per="m3", **_priced(answers, answers.water)))
    return charges


def _motivation(answers: TariffAnswers) -> list[Data]:
    motivation = answers.motivation
    surcharge = _rate(answers, motivation.surcharge)
    deduction = _rate(answers, motivation.deduction)
    if motivation.measure is Measure.NONE or answers.energy is None or not (surcharge or deduction):
        return []
    text = "Afkølingstarif" if motivation.measure is Measure.COOLING else "Motivationstarif"
    rule = _charge(
        "motivation",
        text,
        measure=motivation.measure.value,
        neutral=_neutral(motivation),
        surcharge=surcharge,
        deduction=deduction,
        of=["heat"],
        per=answers.energy_unit,
        degrees=motivation.degrees,
        whole_years_only=motivation.whole_years_only,
    )
    if motivation.measure is Measure.COOLING and motivation.from_energy:
        rule["cooling_formula"] = {"unit": cooling_unit(answers.energy_unit), "constant": motivation.constant}
    return [rule]


def _rate(answers: TariffAnswers, rate: PerDegree) -> Data | None:
    motivation = answers.motivation
    if rate.figure is None or (rate.limit is None and not motivation.table):
        return None
    figure = {"percent": rate.figure} if rate.given is Given.PERCENT else _priced(answers, rate.figure)
    counted_from = "target" if motivation.from_target and motivation.table else "edge"
    return {**figure, "cap_percent": rate.cap_percent, "counted_from": counted_from}


def _neutral(motivation: MotivationAnswers) -> Data:
    if not motivation.table:
        low, high = fixed_zone(motivation)
        return {"rows": [{"low": low, "high": high}]}
    in_tenths = any(row.get("up_to", 0) % 1 for row in motivation.table)
    return {"rows": list(motivation.table), "supply_decimals": 1 if in_tenths else 0}


def _connection(answers: TariffAnswers) -> list[Data]:
    connection = answers.connection
    charges = []
    if connection.price is not None:
        charges.append(_charge("contribution", "Tilslutningsbidrag", **_priced(answers, connection.price)))
    if connection.per_m2:
        investment = _charge("investment", "Investeringsbidrag", per="bbr_area")
        investment["minimum_with_vat" if answers.with_vat else "minimum"] = connection.minimum or None
        charges.append(investment | _priced(answers, connection.per_m2))
    # The metres are an estimate until the pipe is measured.
    if connection.per_metre:
        pipe = _charge("pipe", "Stikledning", per="pipe_m", above=connection.free_metres or None, provisional=True)
        charges.append(pipe | _priced(answers, connection.per_metre))
    if connection.self_dug:
        discount = _charge("self_dug", "Rabat for selvgravning", per="self_dug_m", provisional=True)
        charges.append(discount | _priced(answers, -connection.self_dug))
    priced_at = "offer" if connection.signed_price_holds else "final"
    return [charge | {"priced_at": priced_at} for charge in charges]


def _fees(answers: TariffAnswers) -> list[Data]:
    fees = []
    for role, text in USUAL_FEES.items():
        if price := answers.fees.get(role):
            priced = {"price": price, "vat": False} if role in VAT_FREE_FEES else _priced(answers, price)
            fees.append({"id": role.value, "text": text, "clause": "Gebyrer", **priced})
    return fees
