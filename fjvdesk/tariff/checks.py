"""What can be wrong with a sheet that has the right shape."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import pairwise

from fjvdesk.core import danish
from fjvdesk.core.models import Location
from fjvdesk.tariff.charge import Charge, Condition, Conditions, TableRow, as_number
from fjvdesk.tariff.facts import AREAS_OF_PARTS, FACTS, RESERVED, SECTION_SCOPES, USES, YIELDING, Fact
from fjvdesk.tariff.sheet import SECTIONS, Section, Sheet

Finding = tuple[Location, str]

UNKNOWN_CHOICE = "kendes ikke. Vælg mellem"

_DEEPEST_PERCENTAGE = 3
_NUMBER = re.compile(r"[0-9]{1,12}(\.[0-9]{1,12})?")


def errors(sheet: Sheet) -> Iterator[Finding]:
    """What would make the sheet bill wrongly or not at all."""
    for key in ("facts", "zones", "uses", "fees", *SECTIONS):
        yield from _repeated_ids((key,), [each.id for each in getattr(sheet, key)])
    for index, own in enumerate(sheet.facts):
        if own.id in RESERVED and own.id not in YIELDING:
            yield ("facts", index, "id"), f"»{own.id}« er en indbygget oplysning. Vælg et andet navn."
        elif (own.kind == "choice") != bool(own.choices):
            yield ("facts", index, "choices"), "Et valg skal have valgmuligheder, og andre oplysninger har ingen."
        elif own.default is not None:
            yield from _values(("facts", index, "default"), sheet.known_facts[own.id], [own.default])
        yield from _repeated_ids(("facts", index, "choices"), [choice.id for choice in own.choices])
    for index, use in enumerate(sheet.uses):
        if use.id in USES:
            yield ("uses", index, "id"), f"»{use.id}« er en indbygget anvendelse. Vælg et andet navn."
    for index, weight in enumerate(sheet.area.weights if sheet.area else ()):
        yield from _values(
            ("area", "weights", index, "use"), replace(FACTS["part_use"], choices=sheet.known_uses), weight.use
        )
    if sheet.area and sheet.area.bands:
        yield from _steps(("area", "bands"), [band.up_to for band in sheet.area.bands], open_ended=True)
    for section in SECTIONS:
        earlier: dict[str, int] = {}  # each with how many percentages deep it is
        for index, charge in enumerate(sheet.charges(section)):
            if charge.limit:
                yield from _limit(sheet, section, index)
                continue
            yield from _charge(sheet, (section, index), charge, earlier)
            earlier[charge.id] = 1 + max((earlier.get(name, 0) for name in charge.of), default=-1)
            if earlier[charge.id] > _DEEPEST_PERCENTAGE:
                yield (section, index, "of"), f"Der kan højst regnes procent af procent i {_DEEPEST_PERCENTAGE} led."
    yearly = {charge.id for charge in sheet.yearly}
    for index, charge in enumerate(sheet.usage):
        if charge.id in yearly:
            yield ("usage", index, "id"), f"Navnet »{charge.id}« er også brugt om et fast bidrag. Vælg et andet."
    running = {charge.id for charge in (*sheet.yearly, *sheet.usage) if not charge.limit}
    every = {charge.id for charge in sheet.all_charges()}
    yield from _references(("terms", "prepaid"), sheet.terms.prepaid, {charge.id for charge in sheet.connection})
    for index, followed in enumerate(sheet.indexes):
        yield from _references(("indexes", index, "charges"), followed.charges, every)
    for index, rule in enumerate(sheet.motivation):
        at = ("motivation", index)
        yield from _conditions(sheet, at, rule.when)
        yield from _references((*at, "of"), rule.of, running)
        if rule.additional and [other.id for other in sheet.motivation].count(rule.id) > 1:
            yield (*at, "id"), f"En regel, der gælder ved siden af de andre, skal have sit eget navn, ikke »{rule.id}«."
        yield from _steps((*at, "neutral", "rows"), [row.up_to for row in rule.neutral.rows])
    if len(set(sheet.instalments.due)) < len(sheet.instalments.due):
        yield ("instalments", "due"), "To rater har samme forfaldsdag."


def _repeated_ids(at: Location, ids: list[str]) -> Iterator[Finding]:
    seen = set()
    for index, each in enumerate(ids):
        if each in seen:
            yield (*at, index, "id"), f"Navnet »{each}« er brugt to gange. Giv det ene et andet navn."
        seen.add(each)


def _limit(sheet: Sheet, section: Section, index: int) -> Iterator[Finding]:
    """A limit on a statement may name any of its charges and motivation rules. One on an invoice names those before."""
    at = (section, index)
    charge = sheet.charges(section)[index]
    is_running = section in ("yearly", "usage")
    others = (*sheet.yearly, *sheet.usage) if is_running else sheet.charges(section)[:index]
    has_vat = {other.id: other.vat for other in others if not other.limit}
    if is_running:
        has_vat |= dict.fromkeys(sheet.motivation_names, True)
    where = "" if is_running else " før dette"
    yield from _charge(sheet, at, charge, has_vat, where)
    yield from _references((*at, "applies_to"), charge.applies_to, has_vat, where)
    if any(has_vat[name] != charge.vat for name in charge.applies_to if name in has_vat):
        yield (*at, "applies_to"), "Grænsen og dens bidrag skal enten alle være med moms eller alle momsfri."


def _charge(
    sheet: Sheet, at: Location, charge: Charge, earlier: Collection[str], where: str = " før dette"
) -> Iterator[Finding]:
    yield from _conditions(sheet, at, charge.when)
    yield from _references((*at, "of"), charge.of, earlier, where)
    measured = charge.per in FACTS and FACTS[charge.per].scope == "usage"
    if at[0] == "usage" and not measured and not charge.of:
        yield (*at, "per"), "Et forbrugsbidrag skal betales pr. kWh, MWh, GJ eller m3."
    elif charge.per:
        yield from _usable(sheet, (*at, "per"), charge.per, counted=True)
    if at[0] == "usage" and any(each is not None for each in (charge.below, charge.floor, charge.least_amount)):
        yield (*at, "per"), "Et forbrugsbidrag kan ikke have en mindstemængde eller et mindstebeløb."
    if at[0] == "usage" and charge.block:
        yield (
            (*at, "block"),
            "Et forbrugsbidrag kan ikke betales pr. påbegyndt mængde. Brug et fast bidrag pr. årets forbrug.",
        )
    if at[0] != "yearly" and charge.every != "year":
        yield (*at, "every"), "Kun faste årlige bidrag kan have en månedspris."
    if charge.of and charge.per and at[0] in ("yearly", "usage") and (measured or charge.per == "meter"):
        yield (*at, "per"), "En procent af andre bidrag kan ikke også betales pr. måler eller forbrug."
    if at[0] == "development" and charge.has_start_period:
        yield (*at, "months_from_connection"), "En byggemodning har ingen tilslutningsdato at regne fra."
    if charge.bands:
        yield from _steps((*at, "bands"), [band.up_to for band in charge.bands], open_ended=True)
    if charge.table:
        unusable = list(_table_fact(sheet, at, charge, charge.table.by))
        yield from unusable or _table(sheet.known_facts[charge.table.by], (*at, "table", "rows"), charge)
    if charge.prices:
        yield from _dates(sheet, (*at, "prices"), charge)


def _table_fact(sheet: Sheet, at: Location, charge: Charge, name: str) -> Iterator[Finding]:
    if name in sheet.known_facts and sheet.known_facts[name].kind == "date":
        yield (*at, "table", "by"), "En tabel kan ikke slås op på en dato. Brug en betingelse."
    elif name not in sheet.known_facts or sheet.known_facts[name].scope != "part":
        yield from _usable(sheet, (*at, "table", "by"), name)
    elif charge.per not in AREAS_OF_PARTS or charge.block:
        yield (*at, "per"), f"En pris efter {danish.in_sentence(FACTS[name].text)} skal betales pr. m² af et areal."


def usable_facts(sheet: Sheet, section: str, *, counted: bool) -> Iterator[str]:
    """Use and meters are counted over a whole line, so they cannot choose that line's price."""
    for key, fact in sheet.known_facts.items():
        if _is_usable(fact, section, counted):
            yield key


def _is_usable(fact: Fact, section: str, counted: bool) -> bool:
    fits = fact.kind == "number" if counted else fact.scope not in ("usage", "yearly")
    return fits and fact.scope in SECTION_SCOPES[section]


def _usable(sheet: Sheet, at: Location, name: str, *, counted: bool = False) -> Iterator[Finding]:
    if name not in sheet.known_facts or not _is_usable(sheet.known_facts[name], str(at[0]), counted):
        usable = usable_facts(sheet, str(at[0]), counted=counted)
        yield at, f"Oplysningen »{name}« kan ikke bruges her. Vælg mellem {', '.join(usable)}."
    elif name in ("area", "reduced_area", "added_area") and not sheet.area:
        yield at, "Takstbladet har ingen arealregel. Tilføj en, eller brug BBR-arealet."


def _conditions(sheet: Sheet, at: Location, when: Conditions) -> Iterator[Finding]:
    for name, condition in when.items():
        here = (*at, "when", name)
        yield from list(_usable(sheet, here, name)) or _condition(here, sheet.known_facts[name], condition)


def _condition(at: Location, fact: Fact, condition: Condition) -> Iterator[Finding]:
    dates = [limit for limit in condition.limits if isinstance(limit, date)]
    if fact.kind == "date" and (condition.one_of or dates != condition.limits):
        yield at, f"»{fact.text}« er en dato. Skriv fx {{below: 2026-07-01}} for før og {{from: 2026-07-01}} for fra."
        return
    if not condition.limits:
        if not condition.one_of:
            yield at, "Betingelsen er tom."
    elif fact.kind not in ("number", "date"):
        yield at, f"{fact.text} er ikke et tal og kan ikke have grænser."
    elif dates and fact.kind == "number":
        yield at, f"{fact.text} er et tal og kan ikke sammenlignes med en dato."
    elif _never_holds(condition):
        yield at, "Betingelsen kan aldrig være opfyldt: Den nedre grænse ligger over den øvre."
    yield from _values(at, fact, condition.one_of)


def _never_holds(condition: Condition) -> bool:
    lower = ((condition.at_least, False), (condition.above, True))
    upper = ((condition.up_to, False), (condition.below, True))
    return any(
        as_number(low) > as_number(high) or (low == high and (above or below))
        for low, above in lower
        for high, below in upper
        if low is not None and high is not None
    )


def _values(at: Location, fact: Fact, values: Sequence[str]) -> Iterator[Finding]:
    allowed = ["true", "false"] if fact.kind == "flag" else list(fact.choices)
    for value in values:
        if fact.kind == "number":
            if not _NUMBER.fullmatch(value):
                yield at, f"»{value[:40]}« er ikke et tal."
        elif value not in allowed:
            yield at, f"»{value}« {UNKNOWN_CHOICE} {danish.listing(allowed) or 'takstbladets egne valg'}."


def _references(at: Location, names: Sequence[str], known: Collection[str], where: str = "") -> Iterator[Finding]:
    for name in names:
        if name not in known:
            yield at, f"Der står ikke noget bidrag »{name}«{where}."


def _table(fact: Fact, at: Location, charge: Charge) -> Iterator[Finding]:
    rows = charge.table.rows if charge.table else ()
    seen: set[str] = set()
    for index, row in enumerate(rows):
        yield from _values((*at, index, "is"), fact, row.one_of)
        if seen.intersection(row.one_of):
            yield (*at, index, "is"), "Værdien har allerede en pris i en række ovenfor."
        limit_at = (*at, index, _limit_key(row))
        if row.up_to is not None and row.below is not None:
            yield limit_at, "En række gælder enten til og med en grænse eller under den. Angiv kun den ene."
        if row.limit is not None and fact.kind != "number":
            yield limit_at, f"{fact.text} er ikke et tal og kan ikke have grænser."
        seen.update(row.one_of)
        if row.one_of and row.limit is not None:
            yield limit_at, "En række har enten bestemte værdier eller en øvre grænse."
        if seen and not row.one_of and row.limit is None and index < len(rows) - 1:
            yield (*at, index), "Kun den sidste række kan gælde for alle øvrige. Flyt den ned."
    if not seen:
        yield from _table_steps(at, rows)


def _limit_key(row: TableRow) -> str:
    return "up_to" if row.below is None else "below"


def _table_steps(at: Location, rows: Sequence[TableRow]) -> Iterator[Finding]:
    """The limits must rise, but "under 30" may be followed by "up to 30", which is 30 alone."""
    for index, (before, row) in enumerate(pairwise(rows), 1):
        if before.below is None or before.below != row.up_to:
            yield from _step(at, index, before.limit, row.limit, _limit_key(row))


def _step(at: Location, index: int, before: Decimal | None, limit: Decimal | None, key: str) -> Iterator[Finding]:
    if before is None:
        yield (*at, index - 1), "Kun det sidste trin kan være uden øvre grænse."
    elif limit is not None and limit <= before:
        message = f"Trinnene overlapper: {danish.number(limit)} skal være større end {danish.number(before)}."
        yield (*at, index, key), message


def _steps(at: Location, limits: list[Decimal | None], *, open_ended: bool = False) -> Iterator[Finding]:
    for index, (before, limit) in enumerate(pairwise(limits), 1):
        yield from _step(at, index, before, limit, "up_to")
    if open_ended and (last := limits[-1]) is not None:
        message = f"Der er et hul over {danish.number(last)}. Det sidste trin skal være uden øvre grænse."
        yield (*at, len(limits) - 1, "up_to"), message


def _dates(sheet: Sheet, at: Location, charge: Charge) -> Iterator[Finding]:
    spans = sorted((price.period, index) for index, price in enumerate(charge.prices))
    for (before, _), (span, index) in pairwise(spans):
        if both := before.overlap(span):
            yield (*at, index), f"To priser overlapper {both}."
    if needed := sheet.period.overlap(charge.period):
        for gap in needed.without(span for span, _ in spans):
            yield at, f"Der er et hul i priserne {gap}."
