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
"""A place in a sheet, and a message about it."""

UNKNOWN_CHOICE = "kendes ikke. Vælg mellem"

_DEEPEST_PERCENTAGE = 3
_NUMBER = re.compile(r"[0-9]{1,12}(\.[0-9]{1,12})?")


def errors(sheet: Sheet) -> Iterator[Finding]:
    """What would make the sheet bill wrongly or not at all."""
    yield from _repeated_ids(("facts",), [fact.id for fact in sheet.facts])
    yield from _repeated_ids(("zones",), [zone.id for zone in sheet.zones])
    yield from _repeated_ids(("uses",), [use.id for use in sheet.uses])
    yield from _repeated_ids(("fees",), [fee.id for fee in sheet.fees])
    for section in SECTIONS:
        yield from _repeated_ids((section,), [charge.id for charge in sheet.charges(section)])
    yield from _own_facts(sheet)
    yield from _uses_and_area(sheet)
    for section in SECTIONS:
        yield from _section(sheet, section)
    yield from _ids_across_sections(sheet)
    yield from _motivation(sheet)
    if len(set(sheet.instalments.due)) < len(sheet.instalments.due):
        yield ("instalments", "due"), "To rater har samme forfaldsdag."


def _own_facts(sheet: Sheet) -> Iterator[Finding]:
    for index, fact in enumerate(sheet.facts):
        if fact.id in RESERVED and fact.id not in YIELDING:
            yield ("facts", index, "id"), f"»{fact.id}« er en indbygget oplysning. Vælg et andet navn."
        elif (fact.kind == "choice") != bool(fact.choices):
            yield ("facts", index, "choices"), "Et valg skal have valgmuligheder, og andre oplysninger har ingen."
        elif fact.default is not None:
            yield from _values(("facts", index, "default"), sheet.known_facts[fact.id], [fact.default])
        yield from _repeated_ids(("facts", index, "choices"), [choice.id for choice in fact.choices])


def _uses_and_area(sheet: Sheet) -> Iterator[Finding]:
    for index, use in enumerate(sheet.uses):
        if use.id in USES:
            yield ("uses", index, "id"), f"»{use.id}« er en indbygget anvendelse. Vælg et andet navn."
    if not sheet.area:
        return
    part_use = replace(FACTS["part_use"], choices=sheet.known_uses)
    for index, weight in enumerate(sheet.area.weights):
        yield from _values(("area", "weights", index, "use"), part_use, weight.use)
    if sheet.area.bands:
        yield from _steps(("area", "bands"), [band.up_to for band in sheet.area.bands], open_ended=True)


def _section(sheet: Sheet, section: Section) -> Iterator[Finding]:
    # The charges so far. A plain price has depth 0, a percentage of it 1, and a percentage of that 2.
    depths: dict[str, int] = {}
    for index, charge in enumerate(sheet.charges(section)):
        if charge.limit:
            yield from _limit(sheet, section, index)
            continue
        yield from _charge(sheet, (section, index), charge, earlier=depths)
        depth = 0
        if charge.of:
            depth = 1 + max(depths.get(name, 0) for name in charge.of)
        depths[charge.id] = depth
        if depth > _DEEPEST_PERCENTAGE:
            yield (section, index, "of"), f"Der kan højst regnes procent af procent i {_DEEPEST_PERCENTAGE} led."


def _ids_across_sections(sheet: Sheet) -> Iterator[Finding]:
    """A statement's charges need ids of their own, and the terms and indexes must name charges that exist."""
    yearly_ids = {charge.id for charge in sheet.yearly}
    for index, charge in enumerate(sheet.usage):
        if charge.id in yearly_ids:
            yield ("usage", index, "id"), f"Navnet »{charge.id}« er også brugt om et fast bidrag. Vælg et andet."
    yield from _references(("terms", "prepaid"), sheet.terms.prepaid, {charge.id for charge in sheet.connection})
    all_ids = {charge.id for charge in sheet.all_charges()}
    for index, price_index in enumerate(sheet.indexes):
        yield from _references(("indexes", index, "charges"), price_index.charges, all_ids)


def _motivation(sheet: Sheet) -> Iterator[Finding]:
    billed_ids = {charge.id for charge in (*sheet.yearly, *sheet.usage) if not charge.limit}
    rule_ids = [rule.id for rule in sheet.motivation]
    for index, rule in enumerate(sheet.motivation):
        location = ("motivation", index)
        yield from _conditions(sheet, location, rule.when)
        yield from _references((*location, "of"), rule.of, billed_ids)
        if rule.additional and rule_ids.count(rule.id) > 1:
            message = f"En regel, der gælder ved siden af de andre, skal have sit eget navn, ikke »{rule.id}«."
            yield (*location, "id"), message
        yield from _steps((*location, "neutral", "rows"), [row.up_to for row in rule.neutral.rows])


def _repeated_ids(location: Location, ids: list[str]) -> Iterator[Finding]:
    seen = set()
    for index, name in enumerate(ids):
        if name in seen:
            yield (*location, index, "id"), f"Navnet »{name}« er brugt to gange. Giv det ene et andet navn."
        seen.add(name)


def _limit(sheet: Sheet, section: Section, index: int) -> Iterator[Finding]:
    """A limit on a statement may name any of its charges and motivation rules. One on an invoice names those before."""
    location = (section, index)
    charge = sheet.charges(section)[index]
    is_running = section in ("yearly", "usage")
    others = (*sheet.yearly, *sheet.usage) if is_running else sheet.charges(section)[:index]
    has_vat = {other.id: other.vat for other in others if not other.limit}
    if is_running:
        has_vat |= dict.fromkeys(sheet.motivation_names, True)
    where = "" if is_running else " før dette"
    yield from _charge(sheet, location, charge, has_vat, where)
    yield from _references((*location, "applies_to"), charge.applies_to, has_vat, where)
    if any(has_vat[name] != charge.vat for name in charge.applies_to if name in has_vat):
        yield (*location, "applies_to"), "Grænsen og dens bidrag skal enten alle være med moms eller alle momsfri."


def _charge(
    sheet: Sheet, location: Location, charge: Charge, earlier: Collection[str], where: str = " før dette"
) -> Iterator[Finding]:
    """The errors in one charge. `earlier` holds the ids that it may be a percentage of."""
    yield from _conditions(sheet, location, charge.when)
    yield from _references((*location, "of"), charge.of, earlier, where)
    yield from _wrong_for_its_section(sheet, location, charge)
    if charge.bands:
        yield from _steps((*location, "bands"), [band.up_to for band in charge.bands], open_ended=True)
    if charge.table:
        unusable = list(_table_fact(sheet, location, charge, charge.table.by))
        if unusable:
            yield from unusable
        else:
            yield from _table(sheet.known_facts[charge.table.by], (*location, "table", "rows"), charge)
    if charge.prices:
        yield from _dates(sheet, (*location, "prices"), charge)


def _wrong_for_its_section(sheet: Sheet, location: Location, charge: Charge) -> Iterator[Finding]:
    section = location[0]
    counts_use = charge.per in FACTS and FACTS[charge.per].scope == "usage"
    if section == "usage" and not counts_use and not charge.of:
        yield (*location, "per"), "Et forbrugsbidrag skal betales pr. kWh, MWh, GJ eller m3."
    elif charge.per:
        yield from _usable(sheet, (*location, "per"), charge.per, counted=True)
    if section == "usage" and any(least is not None for least in (charge.below, charge.floor, charge.least_amount)):
        yield (*location, "per"), "Et forbrugsbidrag kan ikke have en mindstemængde eller et mindstebeløb."
    if section == "usage" and charge.block:
        message = "Et forbrugsbidrag kan ikke betales pr. påbegyndt mængde. Brug et fast bidrag pr. årets forbrug."
        yield (*location, "block"), message
    if section != "yearly" and charge.every != "year":
        yield (*location, "every"), "Kun faste årlige bidrag kan have en månedspris."
    if charge.of and charge.per and section in ("yearly", "usage") and (counts_use or charge.per == "meter"):
        yield (*location, "per"), "En procent af andre bidrag kan ikke også betales pr. måler eller forbrug."
    if section == "development" and charge.has_start_period:
        yield (*location, "months_from_connection"), "En byggemodning har ingen tilslutningsdato at regne fra."


def _table_fact(sheet: Sheet, location: Location, charge: Charge, name: str) -> Iterator[Finding]:
    if name in sheet.known_facts and sheet.known_facts[name].kind == "date":
        yield (*location, "table", "by"), "En tabel kan ikke slås op på en dato. Brug en betingelse."
    elif name not in sheet.known_facts or sheet.known_facts[name].scope != "part":
        yield from _usable(sheet, (*location, "table", "by"), name)
    elif charge.per not in AREAS_OF_PARTS or charge.block:
        yield (
            (*location, "per"),
            f"En pris efter {danish.in_sentence(FACTS[name].text)} skal betales pr. m² af et areal.",
        )


def usable_facts(sheet: Sheet, section: str, *, counted: bool) -> Iterator[str]:
    """The facts that a charge in that section may count, or else choose its price by.

    Use and meters are counted over a whole line, so they cannot choose that line's price.
    """
    for name, fact in sheet.known_facts.items():
        if _is_usable(fact, section, counted):
            yield name


def _is_usable(fact: Fact, section: str, counted: bool) -> bool:
    fits = fact.kind == "number" if counted else fact.scope not in ("usage", "yearly")
    return fits and fact.scope in SECTION_SCOPES[section]


def _usable(sheet: Sheet, location: Location, name: str, *, counted: bool = False) -> Iterator[Finding]:
    if name not in sheet.known_facts or not _is_usable(sheet.known_facts[name], str(location[0]), counted):
        usable = usable_facts(sheet, str(location[0]), counted=counted)
        yield location, f"Oplysningen »{name}« kan ikke bruges her. Vælg mellem {', '.join(usable)}."
    elif name in ("area", "reduced_area", "added_area") and not sheet.area:
        yield location, "Takstbladet har ingen arealregel. Tilføj en, eller brug BBR-arealet."


def _conditions(sheet: Sheet, location: Location, when: Conditions) -> Iterator[Finding]:
    for name, condition in when.items():
        condition_location = (*location, "when", name)
        unusable = list(_usable(sheet, condition_location, name))
        if unusable:
            yield from unusable
        else:
            yield from _condition(condition_location, sheet.known_facts[name], condition)


def _condition(location: Location, fact: Fact, condition: Condition) -> Iterator[Finding]:
    dates = [limit for limit in condition.limits if isinstance(limit, date)]
    if fact.kind == "date" and (condition.one_of or dates != condition.limits):
        yield (
            location,
            f"»{fact.text}« er en dato. Skriv fx {{below: 2026-07-01}} for før og {{from: 2026-07-01}} for fra.",
        )
        return
    if not condition.limits:
        if not condition.one_of:
            yield location, "Betingelsen er tom."
    elif fact.kind not in ("number", "date"):
        yield location, f"{fact.text} er ikke et tal og kan ikke have grænser."
    elif dates and fact.kind == "number":
        yield location, f"{fact.text} er et tal og kan ikke sammenlignes med en dato."
    elif _never_holds(condition):
        yield location, "Betingelsen kan aldrig være opfyldt: Den nedre grænse ligger over den øvre."
    yield from _values(location, fact, condition.one_of)


def _never_holds(condition: Condition) -> bool:
    """Whether its limits leave no value between them. "From 5 up to 5" leaves 5, and "above 5 up to 5" nothing."""
    for low, low_excluded in ((condition.at_least, False), (condition.above, True)):
        for high, high_excluded in ((condition.up_to, False), (condition.below, True)):
            if low is None or high is None:
                continue
            if as_number(low) > as_number(high):
                return True
            if low == high and (low_excluded or high_excluded):
                return True
    return False


def _values(location: Location, fact: Fact, values: Sequence[str]) -> Iterator[Finding]:
    allowed = ["true", "false"] if fact.kind == "flag" else list(fact.choices)
    for value in values:
        if fact.kind == "number":
            if not _NUMBER.fullmatch(value):
                yield location, f"»{value[:40]}« er ikke et tal."
        elif value not in allowed:
            yield location, f"»{value}« {UNKNOWN_CHOICE} {danish.listing(allowed) or 'takstbladets egne valg'}."


def _references(location: Location, names: Sequence[str], known: Collection[str], where: str = "") -> Iterator[Finding]:
    for name in names:
        if name not in known:
            yield location, f"Der står ikke noget bidrag »{name}«{where}."


def _table(fact: Fact, location: Location, charge: Charge) -> Iterator[Finding]:
    rows = charge.table.rows if charge.table else ()
    seen: set[str] = set()
    for index, row in enumerate(rows):
        yield from _values((*location, index, "is"), fact, row.one_of)
        if seen.intersection(row.one_of):
            yield (*location, index, "is"), "Værdien har allerede en pris i en række ovenfor."
        limit_location = (*location, index, _limit_key(row))
        if row.up_to is not None and row.below is not None:
            yield limit_location, "En række gælder enten til og med en grænse eller under den. Angiv kun den ene."
        if row.limit is not None and fact.kind != "number":
            yield limit_location, f"{fact.text} er ikke et tal og kan ikke have grænser."
        seen.update(row.one_of)
        if row.one_of and row.limit is not None:
            yield limit_location, "En række har enten bestemte værdier eller en øvre grænse."
        if seen and not row.one_of and row.limit is None and index < len(rows) - 1:
            yield (*location, index), "Kun den sidste række kan gælde for alle øvrige. Flyt den ned."
    if not seen:
        yield from _table_steps(location, rows)


def _limit_key(row: TableRow) -> str:
    return "up_to" if row.below is None else "below"


def _table_steps(location: Location, rows: Sequence[TableRow]) -> Iterator[Finding]:
    """The limits must rise, but "under 30" may be followed by "up to 30", which is 30 alone."""
    for index, (before, row) in enumerate(pairwise(rows), 1):
        if before.below is None or before.below != row.up_to:
            yield from _step(location, index, before.limit, row.limit, _limit_key(row))


def _step(location: Location, index: int, before: Decimal | None, limit: Decimal | None, key: str) -> Iterator[Finding]:
    if before is None:
        yield (*location, index - 1), "Kun det sidste trin kan være uden øvre grænse."
    elif limit is not None and limit <= before:
        message = f"Trinnene overlapper: {danish.number(limit)} skal være større end {danish.number(before)}."
        yield (*location, index, key), message


def _steps(location: Location, limits: list[Decimal | None], *, open_ended: bool = False) -> Iterator[Finding]:
    for index, (before, limit) in enumerate(pairwise(limits), 1):
        yield from _step(location, index, before, limit, "up_to")
    if open_ended and (last := limits[-1]) is not None:
        message = f"Der er et hul over {danish.number(last)}. Det sidste trin skal være uden øvre grænse."
        yield (*location, len(limits) - 1, "up_to"), message


def _dates(sheet: Sheet, location: Location, charge: Charge) -> Iterator[Finding]:
    """A charge's dated prices must cover all its days, and none of them twice."""
    spans = sorted((price.period, index) for index, price in enumerate(charge.prices))
    for (before, _), (span, index) in pairwise(spans):
        if both := before.overlap(span):
            yield (*location, index), f"To priser overlapper {both}."
    if needed := sheet.period.overlap(charge.period):
        for gap in needed.without(span for span, _ in spans):
            yield location, f"Der er et hul i priserne {gap}."
