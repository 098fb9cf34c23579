"""The parts of a sheet that can never apply. They are cautions, since such a sheet still bills."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import product

from fjvdesk.core import danish
from fjvdesk.core.models import Location
from fjvdesk.tariff import describe, describe_rules
from fjvdesk.tariff.area_rule import AreaRule, Weight
from fjvdesk.tariff.charge import Charge, Condition, Conditions, PriceTable, as_number
from fjvdesk.tariff.checks import Finding
from fjvdesk.tariff.facts import HEATINGS, PLACES
from fjvdesk.tariff.motivation_rule import Motivation
from fjvdesk.tariff.sheet import SECTIONS, Sheet

_MOVE_UP = "Flyt den op, eller fjern den."


def unreachable(sheet: Sheet) -> Iterator[Finding]:
    if sheet.area:
        yield from _area(sheet, sheet.area)
    for section in SECTIONS:
        for index, charge in enumerate(sheet.charges(section)):
            yield from _charge(sheet, (section, index), charge)
            bases = [base for base in sheet.charges(section) if base.id in charge.of]
            if bases and all(_never_together(sheet, charge, base) for base in bases):
                yield (section, index, "of"), f"»{charge.text}« gælder aldrig samtidig med det, den regnes af."
    for index, rule in enumerate(sheet.motivation):
        yield from _motivation(sheet, ("motivation", index), rule, sheet.motivation[:index])


def _area(sheet: Sheet, rule: AreaRule) -> Iterator[Finding]:
    taken: set[tuple[object, ...]] = set()
    reaches_bands = False
    for index, weight in enumerate(rule.weights):
        parts = _kinds_of_part(sheet, weight)
        if parts <= taken:
            name = describe_rules.parts_of(sheet, weight) or "Alt areal"
            message = (
                f"Arealregel {index + 1} (»{name}«) bruges aldrig, da reglerne over den tager alle dens bygningsdele."
            )
            yield ("area", "weights", index), f"{message} {_MOVE_UP}"
        elif weight.banded:
            reaches_bands = True
        taken |= parts
    if rule.bands and not reaches_bands:
        yield ("area", "bands"), "Ingen bygningsdele er med i trinnene, så de bruges aldrig."
    if rule.bands_per_pipe and not rule.bands:
        yield ("area", "bands_per_pipe"), "Arealreglen har ingen trin at dele, så valget bruges aldrig."


def _kinds_of_part(sheet: Sheet, weight: Weight) -> set[tuple[object, ...]]:
    """Every kind of building part that the weight fits."""
    access = (True, False) if weight.direct_access is None else (weight.direct_access,)
    agreement = (True, False) if weight.agreement is None else (weight.agreement,)
    uses = weight.use or sheet.known_uses
    return set(product(uses, weight.place or PLACES, weight.heating or HEATINGS, access, agreement))


def _charge(sheet: Sheet, location: Location, charge: Charge) -> Iterator[Finding]:
    if not charge.period.overlap(sheet.period):
        yield (*location, "valid"), f"»{charge.text}« gælder {charge.period} og bruges derfor aldrig."
        return
    yield from _conditions(sheet, location, charge.text, charge.when)
    for index, price in enumerate(charge.prices):
        if not price.period.overlap(sheet.period) or not price.period.overlap(charge.period):
            yield (
                (*location, "prices", index),
                f"Prisen {price.period} for »{charge.text}« bruges aldrig i dette takstblad.",
            )
    if charge.table:
        yield from _table(sheet, location, charge, charge.table)
    most = _most_counted(charge)
    if most is None:
        return
    if most <= 0:
        yield (
            (*location, "per"),
            f"Grænserne for »{charge.text}« levner intet at betale for, så bidraget bruges aldrig.",
        )
        return
    last_band_starts = charge.bands[-2].up_to if len(charge.bands) > 1 else None
    if last_band_starts is not None and last_band_starts >= most:
        message = f"Det sidste trin i »{charge.text}« bruges aldrig, da der højst betales for {danish.number(most)}."
        yield (*location, "bands"), message


def _most_counted(charge: Charge) -> Decimal | None:
    """The largest quantity that the charge's limits let through, if there is one."""
    above = charge.above or Decimal(0)
    if charge.below is not None:
        least = max((charge.floor or Decimal(0)) - above, Decimal(0))
        return charge.below - least
    return None if charge.cap is None else charge.cap - above


def _table(sheet: Sheet, location: Location, charge: Charge, table: PriceTable) -> Iterator[Finding]:
    """A row is used when some value that the charge's conditions allow fits it before any other."""
    fact = sheet.known_facts[table.by]
    rows = [row.condition for row in table.rows]
    allowed = charge.when.get(table.by, Condition())
    used = set()
    for value in _samples(sheet, table.by, [allowed, *rows]):
        if allowed.fits(value):
            fitting = (index for index, row in enumerate(rows) if row.fits(value))
            used.add(next(fitting, None))
    for index, row in enumerate(table.rows):
        is_spare = fact.kind != "number" and not row.one_of  # ready for a choice that is added later
        if index not in used and not is_spare:
            message = (
                f"Række {index + 1} i »{charge.text}« bruges aldrig: En række over den eller en betingelse går forud."
            )
            yield (*location, "table", "rows", index), f"{message} {_MOVE_UP}"


def _motivation(sheet: Sheet, location: Location, rule: Motivation, earlier: Sequence[Motivation]) -> Iterator[Finding]:
    yield from _conditions(sheet, location, rule.text, rule.when)
    for before in earlier:
        if rule.additional or before.additional or (before.whole_years_only and not rule.whole_years_only):
            continue
        if _implies(sheet, rule.when, before.when):
            whom = "alle de samme" if before.when else "alle"
            yield location, f"Reglen bruges aldrig, da reglen før den gælder for {whom}. {_MOVE_UP}"
            break
    if rule.neutral.slide:
        return
    step = Decimal(1).scaleb(-rule.neutral.supply_decimals)
    limits = [row.up_to for row in rule.neutral.rows[:-1] if row.up_to is not None]
    for index in range(1, len(limits)):
        if limits[index] // step == limits[index - 1] // step:
            message = f"Rækken for fremløb til {danish.number(limits[index])} °C bruges aldrig, da fremløbet rundes af."
            yield (*location, "neutral", "supply_decimals"), f"{message} Slå op med flere decimaler."
            return


def _conditions(sheet: Sheet, location: Location, text: str, when: Conditions) -> Iterator[Finding]:
    for name, condition in when.items():
        if not any(condition.fits(value) for value in _samples(sheet, name, [condition])):
            wording = describe.conditions(sheet, {name: condition})
            yield (*location, "when", name), f"»{text}« bruges aldrig, da ingen opfylder betingelsen »{wording}«."


def _never_together(sheet: Sheet, charge: Charge, other: Charge) -> bool:
    if not charge.period.overlap(other.period):
        return True
    for name in charge.when.keys() & other.when.keys():
        first = charge.when[name]
        second = other.when[name]
        if not any(first.fits(value) and second.fits(value) for value in _samples(sheet, name, [first, second])):
            return True
    return False


def _implies(sheet: Sheet, narrow: Conditions, wide: Conditions) -> bool:
    """Whether all who meet `narrow` also meet `wide`."""
    for name, condition in wide.items():
        narrower = narrow.get(name, Condition())
        for value in _samples(sheet, name, [narrower, condition]):
            if narrower.fits(value) and not condition.fits(value):
                return False
    return True


def _samples(sheet: Sheet, name: str, conditions: Sequence[Condition]) -> Sequence[Decimal | bool | str]:
    """Values of a fact that between them meet these conditions in every way that any value can."""
    fact = sheet.known_facts[name]
    if fact.kind == "flag":
        return [True, False]
    if fact.kind == "choice":
        return [*fact.choices, ""] if name == "zone" else list(fact.choices)
    marks = {Decimal(0)}
    for condition in conditions:
        marks.update(limit for limit in map(as_number, condition.limits) if limit > 0)
        marks.update(Decimal(text) for text in condition.one_of)
    just_above = [mark + Decimal("1e-9") for mark in marks]
    return [*marks, *just_above]
