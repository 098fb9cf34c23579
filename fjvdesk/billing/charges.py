"""Prices one charge: its quantity within its limits, times its price."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from fjvdesk.billing.area import marginal
from fjvdesk.billing.facts import Facts, is_one_of
from fjvdesk.billing.lines import Line, measure
from fjvdesk.core import danish
from fjvdesk.core.money import ONE, rounded, total
from fjvdesk.core.periods import DAY, Period, add_months
from fjvdesk.core.problems import Missing, Refused
from fjvdesk.tariff import describe
from fjvdesk.tariff.charge import Charge


@dataclass(frozen=True, slots=True)
class Term:
    """A quantity at a price, before any share of a year is taken and before rounding."""

    text: str
    quantity: Decimal
    unit: str
    price: Decimal
    value: Decimal
    working: str
    note: str = ""


def span_of(charge: Charge, facts: Facts) -> Period | None:
    """The days on which the charge runs, if its conditions hold."""
    if not facts.hold(charge.when):
        return None
    if not charge.months_from_connection:
        return charge.period
    if (connected := facts.premises.connected) is None:
        raise Missing(f"Tilslutningsdatoen mangler. »{charge.text}« regnes fra den.", field="connected")
    return charge.period.overlap(Period(connected, add_months(connected, charge.months_from_connection) - DAY))


def applies(charge: Charge, facts: Facts, day: date) -> bool:
    return day in charge.period and (span := span_of(charge, facts)) is not None and day in span


def unit_of(charge: Charge, facts: Facts) -> str:
    return facts.sheet.known_facts[charge.per].unit if charge.per else "stk."


def limited(charge: Charge, counted: Decimal) -> Decimal:
    if charge.floor is not None:
        counted = max(counted, charge.floor)
    if charge.cap is not None:
        counted = min(counted, charge.cap)
    if charge.above is not None:
        counted = max(counted - charge.above, Decimal(0))
    if charge.below is not None:
        counted = max(charge.below - counted, Decimal(0))
    return counted


def limits_note(charge: Charge, counted: Decimal, unit: str) -> str:
    if limited(charge, counted) == counted:
        return ""
    said = measure(counted, unit)
    for words, limit in ((", dog mindst", charge.floor), (", dog højst", charge.cap), (" −", charge.above)):
        said += "" if limit is None else f"{words} {danish.number(limit)} {unit}".rstrip()
    return said if charge.below is None else f"{measure(charge.below, unit)} − {said}"


def price_on(charge: Charge, facts: Facts, day: date) -> tuple[Decimal, str]:
    """The one price of a charge that has no bands, and what chose it."""
    if charge.prices:
        return next(each for each in charge.prices if day in each.period).net_price, ""
    if not charge.table:
        return charge.net_price, ""
    fact, value = facts.sheet.known_facts[charge.table.by], facts.value(charge.table.by)
    if isinstance(value, bool):
        shown = "ja" if value else "nej"
    elif isinstance(value, str):
        shown = fact.choices.get(value, "intet")
    else:
        shown = measure(Decimal(value), fact.unit)
    for row in charge.table.rows:
        if is_one_of(value, row.one_of) if row.one_of else row.up_to is None or Decimal(value) <= row.up_to:
            return row.net_price, f"{fact.text}: {shown}"
    raise Refused(f"»{charge.text}« har ingen pris for {fact.text}: {shown}. Ret oplysningen eller takstbladet.")


def times(text: str, quantity: Decimal, unit: str, price: Decimal, note: str = "") -> Term:
    if unit == "kr." and price == 1:
        return Term(text, ONE, "stk.", quantity, quantity, f"Udgiften er {danish.kroner(quantity)}", note)
    if unit == "kr.":  # a share of a cost reads better as a percentage
        return percentage(text, price * 100, quantity, note)
    working = f"{measure(quantity, unit)} × {danish.price(price)} kr."
    return Term(text, quantity, unit, price, quantity * price, working, note)


def percentage(text: str, percent: Decimal, base: Decimal, note: str = "") -> Term:
    working = f"{danish.number(percent)} % af {danish.kroner(base)}"
    return Term(text, percent, "%", base, percent * base / 100, working, note)


def in_bands(charge: Charge, unit: str, start: Decimal, end: Decimal, note: str) -> Iterator[Term]:
    """The quantity from `start` to `end`, each part at its band's price."""
    limits = [band.up_to for band in charge.bands]
    used = {index: part for index, _, part in marginal(start, limits)}
    for index, before, part in marginal(end, limits):
        if (new := part - used.get(index, 0)) or (start == end and not index):
            band = charge.bands[index]
            yield times(f"{charge.text}, {describe.step(before, band.up_to, unit)}", new, unit, band.net_price, note)


def terms(charge: Charge, facts: Facts, day: date, earlier: Sequence[Line] = ()) -> tuple[Term, ...]:
    """`earlier` holds the lines that a percentage may be taken of."""
    unit, counted = unit_of(charge, facts), facts.number(charge.per) if charge.per else ONE
    quantity, note = limited(charge, counted), limits_note(charge, counted, unit)
    note = "; ".join(filter(None, [facts.workings.get(charge.per or ""), note]))
    if charge.bands:
        found = tuple(in_bands(charge, unit, Decimal(0), quantity, note))
    elif charge.percent is not None:
        base = total(line.amount for line in earlier if line.charge in charge.of)
        if charge.per:
            counting = f"{note} = {measure(quantity, unit)}" if note else measure(quantity, unit)
            note = f"{counting} à {danish.number(abs(charge.percent))} %"
        found = (percentage(charge.text, charge.percent * quantity, base, note),)
    else:
        price, chosen_by = price_on(charge, facts, day)
        found = (times(charge.text, quantity, unit, price, "; ".join(filter(None, [note, chosen_by]))),)
    if charge.minimum is not None and total(term.value for term in found) < charge.minimum:
        reached = " + ".join(term.working for term in found)
        return (times(charge.text, ONE, "stk.", charge.minimum, f"mindstebeløb, da {reached} er mindre"),)
    return found


def line_of(
    charge: Charge,
    group: str,
    term: Term,
    period: Period | None = None,
    share: tuple[int, int] = (1, 1),
    share_text: str = "",
    *,
    estimate: bool = False,
) -> Line:
    # Multiplying before dividing keeps an exact half øre exact.
    amount = rounded(term.value * share[0] / share[1])
    working = term.working + share_text + (f" ({term.note})" if term.note else "")
    assumed = (charge.text,) if charge.assumed else ()
    return Line(
        charge.id,
        group,
        term.text,
        term.quantity,
        term.unit,
        term.price,
        amount,
        working,
        charge.clause,
        charge.vat,
        period,
        estimate,
        assumed,
    )
