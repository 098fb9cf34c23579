"""Prices one charge: its quantity within its limits, times its price."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from math import ceil

from fjvdesk.billing.pricing.area import marginal, weighed_m2
from fjvdesk.billing.pricing.facts import Facts
from fjvdesk.billing.pricing.lines import Line, measure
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
    by = charge.table.by
    row, chosen_by = _row_for(charge, charge.table, facts, facts.value(by))
    return row.net_price, "; ".join(filter(None, [chosen_by, facts.workings.get(by) if by != charge.per else ""]))


def _row_for(charge: Charge, table: PriceTable, facts: Facts, value: FactValue) -> tuple[TableRow, str]:
    """The first row that the value fits, and the value in words."""
    fact = facts.sheet.known_facts[table.by]
    if isinstance(value, bool):
        shown = "ja" if value else "nej"
    elif isinstance(value, str):
        shown = fact.choices.get(value, "intet")
    else:
        shown = measure(as_number(value), fact.unit)
    for row in table.rows:
        if row.condition.fits(value):
            return row, f"{fact.text}: {shown}"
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
            choice = part.use if table.by == "part_use" else part.place
            row, _ = _row_for(charge, table, facts, choice)
            m2[row] = m2.get(row, Decimal(0)) + counted
            names.setdefault(row, {})[danish.in_sentence(choices[choice])] = None
    if quantity and not m2:
        raise Refused(f"»{charge.text}« går efter bygningsdelene, men ingen af dem tæller med. Ret dem.", field="parts")
    whole = sum(m2.values(), Decimal(0))
    shares = list(m2.values())
    if m2 and quantity != whole:
        shares = split(rounded(quantity), shares)
        note = "; ".join(filter(None, [note, f"{measure(quantity, 'm²')} fordelt efter bygningsdelene"]))
    for row, share in zip(m2, shares, strict=True):
        yield times(f"{charge.text}, {danish.listing(list(names[row]))}", share, "m²", row.net_price, note)


def _counted_m2(area: str, facts: Facts, part: Part) -> Decimal:
    """What one part adds to the area of that name."""
    if area in ("area", "reduced_area") and facts.sheet.area:
        return weighed_m2(facts.sheet.area, part)
    left_out = part.use == "ancillary"
    if area != "bbr_area":
        left_out = left_out or (part.use == "dwelling") != (area == "dwelling_area")
    return Decimal(0) if left_out else part.m2


def correction(charge: Charge, facts: Facts, bound: Decimal, bound_working: str, limited: Decimal) -> tuple[Term, ...]:
    """What brings the `limited` sum within a limit's bound. Nothing where it is within already."""
    is_ceiling = charge.limit is Limit.CEILING
    if limited <= bound if is_ceiling else limited >= bound:
        return ()
    names = describe.names(facts.sheet, charge.applies_to)
    must = "må højst være" if is_ceiling else "skal mindst være"
    working = f"{names} er {danish.kroner(limited)}, men {must} {bound_working} = {danish.kroner(bound)}"
    return (Term(charge.text, ONE, "stk.", bound - limited, bound - limited, working),)


def limited_ids(charge: Charge, others: Sequence[Charge]) -> set[str]:
    """The charges that a limit holds, with those other limits that hold nothing but some of them."""
    held = set(charge.applies_to)
    return held | {other.id for other in others if other.limit and held.issuperset(other.applies_to)}


def terms(charge: Charge, facts: Facts, day: date, earlier: Sequence[Line] = ()) -> tuple[Term, ...]:
    """What a charge adds to the `earlier` lines."""
    base = total(line.amount for line in earlier if line.charge in charge.of)
    own = priced_terms(charge, facts, day, base)
    if not charge.limit:
        return own
    ids = limited_ids(charge, facts.sheet.all_charges())
    limited_sum = total(line.amount for line in earlier if line.charge in ids)
    bound = total(rounded(term.value) for term in own)
    return correction(charge, facts, bound, " + ".join(term.working for term in own), limited_sum)


def priced_terms(charge: Charge, facts: Facts, day: date, base: Decimal = ZERO) -> tuple[Term, ...]:
    """The charge's quantity at its price. `base` is the sum that a percentage is taken of."""
    unit, counted = unit_of(charge, facts), facts.number(charge.per) if charge.per else ONE
    quantity, note = limited(charge, counted), limits_note(charge, counted, unit)
    note = "; ".join(filter(None, [facts.workings.get(charge.per or ""), note]))
    if charge.block:
        blocks = ceil(quantity / charge.block)
        started = f"{measure(quantity, unit)} er {blocks} × påbegyndt {danish.number(charge.block)} {unit}".rstrip()
        note = "; ".join(filter(None, [note, started]))
        quantity = Decimal(blocks)
        unit = "stk."
    if charge.bands:
        found = tuple(in_bands(charge, unit, Decimal(0), quantity, note))
    elif charge.table and facts.sheet.known_facts[charge.table.by].scope == "part":
        found = tuple(by_part(charge, charge.table, facts, quantity, note))
    elif charge.percent is not None:
        if charge.per:
            counting = f"{note} = {measure(quantity, unit)}" if note else measure(quantity, unit)
            note = f"{counting} à {danish.number(abs(charge.percent))} %"
        found = (percentage(charge.text, charge.percent * quantity, base, note),)
    else:
        price, chosen_by = price_on(charge, facts, day)
        found = (times(charge.text, quantity, unit, price, "; ".join(filter(None, [note, chosen_by]))),)
    least = charge.least_amount
    if least is not None and total(term.value for term in found) < least:
        reached = " + ".join(term.working for term in found) or "0 kr."
        return (times(charge.text, ONE, "stk.", least, f"mindstebeløb, da {reached} er mindre"),)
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
