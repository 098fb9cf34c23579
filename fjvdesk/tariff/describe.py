"""A sheet's rules in Danish words."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from fjvdesk.core import danish
from fjvdesk.tariff.charge import Charge, Conditions, Limit, PriceTable, TableRow
from fjvdesk.tariff.facts import FACTS, Fact
from fjvdesk.tariff.motivation_rule import DegreeRate, Motivation
from fjvdesk.tariff.sheet import Arrears, Instalments, Sheet

YES_NO = {"true": "ja", "false": "nej"}
NUMBER_RELATIONS = {"from": "mindst", "above": "over", "up_to": "højst", "below": "under"}
DATE_RELATIONS = {"from": "fra og med", "above": "efter", "up_to": "til og med", "below": "før"}
_YEAR_USE = "går efter årets målte forbrug, for en del af året omregnet efter graddage"
_COUNTED = {
    "dwellings": "bolig",
    "meter": "måler",
    "extra_meters": "måler",
    "plots": "parcel",
    "supply_points": "forbrugssted",
}


def due_days(instalments: Instalments) -> str:
    days = []
    for due in instalments.due:
        month, day = map(int, due.split("-"))
        days.append(f"{day}. {'bankdag i ' if instalments.bank_days else ''}{danish.MONTHS[month - 1]}")
    return danish.listing(days)


def interest(arrears: Arrears) -> str:
    """The rate on late payment, or nothing where none is charged."""
    margin = arrears.interest_margin
    by_day = "" if margin is None else f"Nationalbankens udlånsrente plus {danish.number(margin)} procentpoint"
    if arrears.interest_per_month is None:
        return by_day
    by_month = f"{danish.number(arrears.interest_per_month)} % pr. påbegyndt måned"
    if by_day:
        return f"{by_month} for erhverv og {by_day} for private"
    return f"{by_month}, for private dog regnet pr. dag og højst rentelovens sats"


def step(before: Decimal | None, up_to: Decimal | None, unit: str) -> str:
    """One band in words: "til og med 100 m²", "100–500 m²" or "over 500 m²"."""
    if up_to is None:
        return f"over {danish.number(before or 0)} {unit}".rstrip()
    start = f"{danish.number(before)}–" if before else "til og med "
    return f"{start}{danish.number(up_to)} {unit}".rstrip()


def steps(limits: Sequence[Decimal | None], unit: str) -> list[str]:
    return [step(before, up_to, unit) for before, up_to in zip([None, *limits], limits, strict=False)]


def counted_unit(sheet: Sheet, per: str | None) -> str:
    """What follows "kr. pr."."""
    if not per:
        return ""
    return _COUNTED.get(per) or sheet.known_facts[per].unit or "stk."


def priced_unit(sheet: Sheet, charge: Charge) -> str:
    """What the charge's price is for: one of what it counts, or a started block of them."""
    if charge.block and charge.per:
        return f"påbegyndt {danish.number(charge.block)} {sheet.known_facts[charge.per].unit or 'stk.'}"
    return counted_unit(sheet, charge.per)


def choices(fact: Fact) -> Mapping[str, str]:
    return YES_NO if fact.kind == "flag" else fact.choices


def values(fact: Fact, texts: Sequence[str]) -> str:
    """The values that a condition or a row allows, joined by "eller"."""
    if fact.kind == "number":
        return f"{danish.listing([danish.number(Decimal(text)) for text in texts], 'eller')} {fact.unit}".rstrip()
    return danish.listing([choices(fact).get(text, text) for text in texts], "eller")


def table_rows(sheet: Sheet, table: PriceTable) -> list[str]:
    fact = sheet.known_facts[table.by]
    row_names = []
    for before, row in zip([None, *table.rows], table.rows, strict=False):
        name = values(fact, row.one_of) if row.one_of else _row_range(before, row, fact.unit).rstrip()
        row_names.append(name if fact.kind == "choice" else f"{danish.in_sentence(fact.text)} {name}")
    return row_names


def _row_range(before: TableRow | None, row: TableRow, unit: str) -> str:
    """The numbers that a row holds. Beside a row with `below`, it says which side each limit belongs to."""
    lower = before.limit if before else None
    if lower is None and row.limit is None:
        return "øvrige"
    starts_at_limit = before is not None and before.below is not None
    if not starts_at_limit and row.below is None:
        return step(lower, row.up_to, unit)
    ends = []
    if lower is not None:
        ends.append(f"{'mindst' if starts_at_limit else 'over'} {danish.number(lower)}")
    if row.limit is not None:
        ends.append(f"{'højst' if row.below is None else 'under'} {danish.number(row.limit)}")
    return f"{' og '.join(ends)} {unit}"


def _compared(fact: Fact, relation: str, limit: Decimal | date) -> str:
    if isinstance(limit, date):
        return f"{DATE_RELATIONS[relation]} {danish.day(limit)}"
    return f"{NUMBER_RELATIONS[relation]} {danish.number(limit)} {fact.unit}".rstrip()


def conditions(sheet: Sheet, when: Conditions) -> str:
    phrases = []
    for name, condition in when.items():
        fact = sheet.known_facts[name]
        if fact.kind == "flag" and len(condition.one_of) == 1:
            phrases.append(f"Gælder {'kun' if condition.one_of == ('true',) else 'ikke'} ved »{fact.text}«")
            continue
        limits = (
            ("from", condition.at_least),
            ("above", condition.above),
            ("up_to", condition.up_to),
            ("below", condition.below),
        )
        parts = [values(fact, condition.one_of)] if condition.one_of else []
        parts += [_compared(fact, relation, limit) for relation, limit in limits if limit is not None]
        phrases.append(f"{fact.text}: {' og '.join(parts)}")
    return "; ".join(phrases)


def charge_price(sheet: Sheet, charge: Charge) -> str:
    if charge.percent is not None:
        return f"{danish.number(charge.percent)} %"
    rows = charge.price_rows
    unit = priced_unit(sheet, charge)
    if unit == "kr.":
        return " / ".join(f"{danish.number(row.net_price * 100)} % af udgiften" for row in rows)
    prices = " / ".join(danish.price(row.net_price) for row in rows)
    text = f"{prices} kr."
    if unit:
        text += f" pr. {unit}"
    if charge.valid:
        text += f", {charge.period}"
    return text


def terms(sheet: Sheet, charge: Charge) -> str:
    """All that limits a charge: who pays it, when, and on how much."""
    phrases = [_limit(sheet, charge), conditions(sheet, charge.when)]
    if charge.valid:
        phrases.append(f"gælder {charge.period}")
    phrases.append(_start_period(charge))
    if any(sheet.known_facts[name].scope == "year" for name in charge.facts):
        phrases.append(_YEAR_USE)
    if charge.stops_without_meter:
        phrases.append("betales ikke, mens måleren er nede af andre grunde end restance")
    counted = sheet.known_facts[charge.per] if charge.per else None
    if counted:
        phrases += _quantity_limits(charge, counted.unit)
    if charge.minimum is not None:
        phrases.append(f"mindst {danish.kroner(charge.minimum)} uden moms")
    if charge.minimum_with_vat is not None:
        phrases.append(f"mindst {danish.kroner(charge.minimum_with_vat)} med moms")
    if charge.provisional and counted and counted.scope == "usage":
        phrases.append("foreløbig pris")
    if not charge.vat:
        phrases.append("momsfri")
    text = "; ".join(phrase for phrase in phrases if phrase)
    return text[:1].upper() + text[1:]


def _quantity_limits(charge: Charge, unit: str) -> list[str]:
    limits = (
        ("der betales for mindst", charge.floor),
        ("der betales for højst", charge.cap),
        ("kun det, der er ud over", charge.above),
        ("for det, der mangler op til", charge.below),
    )
    return [f"{words} {danish.number(limit)} {unit}" for words, limit in limits if limit is not None]


def _limit(sheet: Sheet, charge: Charge) -> str:
    if not charge.limit:
        return ""
    bound = "det højeste" if charge.limit is Limit.CEILING else "det mindste"
    together = " tilsammen" if len(charge.applies_to) > 1 else ""
    return f"betales ikke i sig selv, men er {bound}, der betales for {names(sheet, charge.applies_to)}{together}"


def _start_period(charge: Charge) -> str:
    if months := charge.months_from_connection:
        length = danish.count(months, "måned", "måneder")
        return f"fra {length} efter tilslutningen" if charge.after_start_period else f"i {length} fra tilslutningen"
    if (years := charge.years_after_connection) is None:
        return ""
    year = {0: "tilslutningsåret", 1: "året efter tilslutningen"}.get(years, f"det {years}. år efter tilslutningen")
    return f"fra udgangen af {year}" if charge.after_start_period else f"til udgangen af {year}"


def names(sheet: Sheet, ids: Sequence[str]) -> str:
    """The texts of those charges or motivation rules, each in quotation marks."""
    texts = sheet.motivation_names | {charge.id: charge.text for charge in reversed(sheet.all_charges())}
    return danish.listing([f"»{texts[charge_id]}«" for charge_id in ids])


def rate(rule: Motivation, rate: DegreeRate) -> str:
    if rate.percent is not None:
        return f"{danish.number(rate.percent)} % pr. grad"
    return f"{danish.price(rate.net_price)} kr. pr. {FACTS[rule.per].unit} pr. grad"


def motivation_rates(rule: Motivation) -> str:
    rates = (("tillæg", rule.surcharge), ("fradrag", rule.deduction))
    return ", ".join(f"{name} {rate(rule, degree_rate)}" for name, degree_rate in rates if degree_rate)


def neutral_name(rule: Motivation) -> str:
    return f"Neutralområde for {danish.in_sentence(rule.text)}"


def zone(low: Decimal | None, high: Decimal | None) -> str:
    """A neutral zone in words, such as "30–37 °C" or "mindst 30 °C"."""
    if low is None:
        return f"højst {danish.number(high or 0)} °C"
    if high is None:
        return f"mindst {danish.number(low)} °C"
    return f"{danish.number(low)} °C" if low == high else f"{danish.number(low)}–{danish.number(high)} °C"


def neutral_rows(rule: Motivation) -> str:
    rows = rule.neutral.rows
    if len(rows) == 1:
        return zone(rows[0].low, rows[0].high)
    supplies = ["derover" if row.up_to is None else f"fremløb til {danish.number(row.up_to)} °C" for row in rows]
    return "; ".join(f"{supply}: {zone(row.low, row.high)}" for supply, row in zip(supplies, rows, strict=True))
