"""Prices one charge: its quantity within its limits, times its price."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from math import ceil

from fjvdesk.billing.pricing.area import marginal, weighed_m2
from fjvdesk.billing.pricing.facts import Facts
from fjvdesk.billing.pricing.lines import Line, joined, measure
from fjvdesk.billing.pricing.premises import Part
from fjvdesk.core import danish
from fjvdesk.core.money import ONE, ZERO, rounded, split, total
from fjvdesk.core.periods import DAY, LATEST, Period
from fjvdesk.core.problems import Missing, Refused
from fjvdesk.tariff import describe
from fjvdesk.tariff.charge import Charge, FactValue, Limit, PriceTable, TableRow, as_number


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
    if not charge.has_start_period:
        return charge.period
    if (connected := facts.premises.connected) is None:
        raise Missing(f"Tilslutningsdatoen mangler. »{charge.text}« regnes fra den.", field="connected")
    start = charge.start_period(connected, facts.sheet.year_starts)
    return charge.period.overlap(Period(start.last + DAY, LATEST) if charge.after_start_period else start)


def applies(charge: Charge, facts: Facts, day: date) -> bool:
    if day not in charge.period:
        return False
    span = span_of(charge, facts)
    return span is not None and day in span


def unit_of(charge: Charge, facts: Facts) -> str:
    return facts.sheet.known_facts[charge.per].unit if charge.per else "stk."


def limited(charge: Charge, counted: Decimal) -> Decimal:
    """The quantity that is paid for, once the charge's limits are applied to what was counted.

    With a cap of 500 and `above` 100, 600 m² are first cut to 500, and 400 are paid for.
    """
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
    """How the limits changed the quantity, such as "600 m², dog højst 500 m²". Empty where they did not."""
    if limited(charge, counted) == counted:
        return ""
    note = measure(counted, unit)
    for words, limit in ((", dog mindst", charge.floor), (", dog højst", charge.cap), (" −", charge.above)):
        if limit is not None:
            note += f"{words} {danish.number(limit)} {unit}".rstrip()
    return note if charge.below is None else f"{measure(charge.below, unit)} − {note}"


def price_on(charge: Charge, facts: Facts, day: date) -> tuple[Decimal, str]:
    """The one price of a charge that has no bands, and what chose it."""
    if charge.prices:
        return next(price for price in charge.prices if day in price.period).net_price, ""
    if not charge.table:
        return charge.net_price, ""
    by = charge.table.by
    row, chosen_by = _row_for(charge, charge.table, facts, facts.value(by))
    if by != charge.per:  # the working of what is counted stands on the line already
        chosen_by = joined(chosen_by, facts.workings.get(by, ""))
    return row.net_price, chosen_by


def _row_for(charge: Charge, table: PriceTable, facts: Facts, value: FactValue) -> tuple[TableRow, str]:
    """The first row that the value fits, and the value in words."""
    fact = facts.sheet.known_facts[table.by]
    if isinstance(value, bool):
        in_words = "ja" if value else "nej"
    elif isinstance(value, str):
        in_words = fact.choices.get(value, "intet")
    else:
        in_words = measure(as_number(value), fact.unit)
    for row in table.rows:
        if row.condition.fits(value):
            return row, f"{fact.text}: {in_words}"
    raise Refused(f"»{charge.text}« har ingen pris for {fact.text}: {in_words}. Ret oplysningen eller takstbladet.")


def times(text: str, quantity: Decimal, unit: str, price: Decimal, note: str = "") -> Term:
    """A quantity times a price, with its working."""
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
        new = part - used.get(index, 0)
        if new or (start == end and index == 0):  # a quantity of nothing still gets a line
            band = charge.bands[index]
            yield times(f"{charge.text}, {describe.step(before, band.up_to, unit)}", new, unit, band.net_price, note)


def by_part(charge: Charge, table: PriceTable, facts: Facts, quantity: Decimal, note: str) -> Iterator[Term]:
    """An area priced by what its parts are, a term for each row of the table that has any.

    Where the quantity is not the parts' plain sum, as with an agreed area or a cap, it is shared out in proportion.
    """
    if not facts.premises.parts:
        raise Missing(f"»{charge.text}« går efter bygningsdelene. Angiv dem.", field="parts")
    choices = facts.uses() if table.by == "part_use" else facts.sheet.known_facts[table.by].choices
    m2: dict[TableRow, Decimal] = {}
    names: dict[TableRow, dict[str, None]] = {}
    for part in facts.premises.parts:
        if counted := _counted_m2(str(charge.per), facts, part):
            choice = part.priced_use if table.by == "part_use" else part.place
            row, _ = _row_for(charge, table, facts, choice)
            m2[row] = m2.get(row, Decimal(0)) + counted
            name = part.use_name(choices) if table.by == "part_use" else choices[choice]
            names.setdefault(row, {})[danish.in_sentence(name)] = None
    if quantity and not m2:
        raise Refused(f"»{charge.text}« går efter bygningsdelene, men ingen af dem tæller med. Ret dem.", field="parts")
    whole = sum(m2.values(), Decimal(0))
    shares = list(m2.values())
    if m2 and quantity != whole:
        shares = split(rounded(quantity), shares)
        note = joined(note, f"{measure(quantity, 'm²')} fordelt efter bygningsdelene")
    for row, share in zip(m2, shares, strict=True):
        yield times(f"{charge.text}, {danish.listing(list(names[row]))}", share, "m²", row.net_price, note)


def _counted_m2(area: str, facts: Facts, part: Part) -> Decimal:
    """What one part adds to the area of that name."""
    if area in ("area", "reduced_area") and facts.sheet.area:
        return weighed_m2(facts.sheet.area, part)
    if area == "bbr_area":
        counts = part.use != "ancillary"
    elif area == "dwelling_area":
        counts = part.use == "dwelling"
    else:
        counts = part.use not in ("dwelling", "ancillary")
    return part.m2 if counts else Decimal(0)


def correction(
    charge: Charge, facts: Facts, bound: Decimal, bound_working: str, limited_sum: Decimal
) -> tuple[Term, ...]:
    """What brings `limited_sum` within a limit's bound. Nothing where it is within already."""
    is_ceiling = charge.limit is Limit.CEILING
    is_within = limited_sum <= bound if is_ceiling else limited_sum >= bound
    if is_within:
        return ()
    names = describe.names(facts.sheet, charge.applies_to)
    must = "må højst være" if is_ceiling else "skal mindst være"
    working = f"{names} er {danish.kroner(limited_sum)}, men {must} {bound_working} = {danish.kroner(bound)}"
    return (Term(charge.text, ONE, "stk.", bound - limited_sum, bound - limited_sum, working),)


def limited_ids(charge: Charge, others: Sequence[Charge]) -> set[str]:
    """The charges that a limit holds, with those other limits that hold nothing but some of them."""
    named = set(charge.applies_to)
    return named | {other.id for other in others if other.limit and named.issuperset(other.applies_to)}


def terms(charge: Charge, facts: Facts, day: date, earlier: Sequence[Line] = ()) -> tuple[Term, ...]:
    """What a charge adds to the `earlier` lines."""
    base = total(line.amount for line in earlier if line.charge in charge.of)
    priced = priced_terms(charge, facts, day, base)
    if not charge.limit:
        return priced
    ids = limited_ids(charge, facts.sheet.all_charges())
    limited_sum = total(line.amount for line in earlier if line.charge in ids)
    bound = total(rounded(term.value) for term in priced)
    return correction(charge, facts, bound, " + ".join(term.working for term in priced), limited_sum)


def priced_terms(charge: Charge, facts: Facts, day: date, base: Decimal = ZERO) -> tuple[Term, ...]:
    """The charge's quantity at its price. `base` is the sum that a percentage is taken of."""
    unit = unit_of(charge, facts)
    counted = facts.number(charge.per) if charge.per else ONE
    quantity = limited(charge, counted)
    note = joined(facts.workings.get(charge.per or "", ""), limits_note(charge, counted, unit))
    if charge.block:
        blocks = ceil(quantity / charge.block)
        started = f"{measure(quantity, unit)} er {blocks} × påbegyndt {danish.number(charge.block)} {unit}".rstrip()
        note = joined(note, started)
        quantity = Decimal(blocks)
        unit = "stk."
    if charge.bands:
        priced = tuple(in_bands(charge, unit, Decimal(0), quantity, note))
    elif charge.table and facts.sheet.known_facts[charge.table.by].scope == "part":
        priced = tuple(by_part(charge, charge.table, facts, quantity, note))
    elif charge.percent is not None:
        if charge.per:
            counting = f"{note} = {measure(quantity, unit)}" if note else measure(quantity, unit)
            note = f"{counting} à {danish.number(abs(charge.percent))} %"
        priced = (percentage(charge.text, charge.percent * quantity, base, note),)
    else:
        price, chosen_by = price_on(charge, facts, day)
        priced = (times(charge.text, quantity, unit, price, joined(note, chosen_by)),)
    least = charge.least_amount
    if least is not None and total(term.value for term in priced) < least:
        reached = " + ".join(term.working for term in priced) or "0 kr."
        return (times(charge.text, ONE, "stk.", least, f"mindstebeløb, da {reached} er mindre"),)
    return priced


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
    """The term as a line of a bill. `share` is the part of it that is paid, such as (181, 365) for half a year."""
    numerator, denominator = share
    # Multiplying before dividing keeps an exact half øre exact.
    amount = rounded(term.value * numerator / denominator)
    working = term.working + share_text
    if term.note:
        working += f" ({term.note})"
    assumed = (charge.text,) if charge.assumed else ()
    # In the order of Line's fields. Keywords are slower, and this makes every line of every statement.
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
