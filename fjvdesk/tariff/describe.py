"""A sheet's rules in Danish words."""

from decimal import Decimal

from fjvdesk.core import danish
from fjvdesk.tariff.charge import Charge
from fjvdesk.tariff.facts import FACTS
from fjvdesk.tariff.motivation_rule import Motivation, Rate
from fjvdesk.tariff.sheet import Sheet


def due_day(month_day: str) -> str:
    month, day = map(int, month_day.split("-"))
    return f"{day}. {danish.MONTHS[month - 1]}"


def step(before: Decimal | None, up_to: Decimal | None, unit: str) -> str:
    if up_to is None:
        return f"over {danish.number(before or 0)} {unit}".rstrip()
    start = f"{danish.number(before)}–" if before else "til og med "
    return f"{start}{danish.number(up_to)} {unit}".rstrip()


def charge_price(sheet: Sheet, charge: Charge) -> str:
    if charge.percent is not None:
        return f"{danish.number(charge.percent)} %"
    rows = charge.prices or charge.bands or (charge.table.rows if charge.table else (charge,))
    unit = sheet.known_facts[charge.per].unit if charge.per else ""
    if unit == "kr.":
        return " / ".join(f"{danish.number(row.net_price * 100)} % af udgiften" for row in rows)
    prices = " / ".join(danish.price(row.net_price) for row in rows)
    return f"{prices} kr.{f' pr. {unit}' if unit else ''}{f', {charge.period}' if charge.valid else ''}"


def rate(rule: Motivation, rate: Rate) -> str:
    if rate.percent is not None:
        return f"{danish.number(rate.percent)} % pr. grad"
    return f"{danish.price(rate.net_price)} kr. pr. {FACTS[rule.per].unit} pr. grad"


def motivation_rates(rule: Motivation) -> str:
    rates = (("tillæg", rule.surcharge), ("fradrag", rule.deduction))
    return ", ".join(f"{name} {rate(rule, each)}" for name, each in rates if each)


def neutral_name(rule: Motivation) -> str:
    return f"Neutralområde for {rule.text[0].lower()}{rule.text[1:]}"


def zone(low: Decimal | None, high: Decimal | None) -> str:
    if low is None or high is None:
        return f"mindst {danish.number(low)} °C" if low is not None else f"højst {danish.number(high or 0)} °C"
    return f"{danish.number(low)} °C" if low == high else f"{danish.number(low)}–{danish.number(high)} °C"


def neutral_rows(rule: Motivation) -> str:
    rows = rule.neutral.rows
    if len(rows) == 1:
        return zone(rows[0].low, rows[0].high)
    supplies = ["derover" if row.up_to is None else f"fremløb til {danish.number(row.up_to)} °C" for row in rows]
    return "; ".join(f"{supply}: {zone(row.low, row.high)}" for supply, row in zip(supplies, rows, strict=True))
