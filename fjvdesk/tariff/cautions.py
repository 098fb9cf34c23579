"""What is odd about a sheet that can still bill."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from fjvdesk.core import danish
from fjvdesk.core.money import rounded, with_vat
from fjvdesk.core.periods import DAY, LATEST, Period
from fjvdesk.tariff.charge import Condition, as_number
from fjvdesk.tariff.checks import Finding
from fjvdesk.tariff.fee_roles import BILLING_FEES, REMINDER_FEES, VAT_FREE_FEES
from fjvdesk.tariff.motivation_rule import COOLING_CONSTANTS
from fjvdesk.tariff.prices import Price, compared, prices
from fjvdesk.tariff.sheet import SECTIONS, Section, Sheet
from fjvdesk.tariff.unpriced import choices_without_price, heat_is_priced_by_zone
from fjvdesk.tariff.unreachable import unreachable
from fjvdesk.tariff.write import THREE_DECIMALS

FAR_PERCENT = 30
_CONSTANT_SLACK = Decimal("0.1")  # utilities round the constant, and allow for the density of warm water
_MOST_FOR_A_REMINDER = 100
# Kroner without VAT. Outside these, a price is more likely to be in another unit.
_USUAL = {"kWh": (Decimal(0), Decimal(5)), "MWh": (Decimal(5), Decimal(5000)), "GJ": (Decimal(1), Decimal(1400))}


def cautions(sheet: Sheet, previous: Sheet | None = None) -> Iterator[Finding]:
    """All that is odd about the sheet. `previous` is the sheet that it follows."""
    for price in prices(sheet):
        yield from _printed(price)
        yield from _unusual(price)
    yield from _fees(sheet)
    yield from _ranges(sheet)
    yield from unreachable(sheet)
    yield from _mixed_vat(sheet)
    yield from _cooling_constants(sheet)
    yield from _unpriced_use(sheet)
    if sheet.filed and sheet.filed > sheet.period.first:
        late = f"Takstbladet er anmeldt {danish.day(sheet.filed)}, efter at det begyndte at gælde."
        yield ("filed",), f"{late} Takster gælder tidligst fra anmeldelsen."
    if previous:
        yield from _against_previous(previous, sheet)


def _printed(price: Price) -> Iterator[Finding]:
    """A printed price with VAT that is not the billed one."""
    printed = price.priced.printed_with_vat
    if printed is None or abs(printed - price.gross) <= _rounding_slack(printed):
        return
    reason = "den er momsfri."
    if price.vat:
        reason = f"{danish.price(price.net)} kr. plus 25 % giver {danish.price(price.gross)} kr."
    message = f"»{price.text}« er trykt som {danish.price(printed)} kr. med moms, men {reason}"
    yield (*price.location, "printed_with_vat"), f"{message} Der afregnes efter prisen uden moms."


def _rounding_slack(printed: Decimal) -> Decimal:
    """How far rounding can have moved a price. It is printed to the øre or finer, or in whole kroner from ten up."""
    if abs(printed) < 10:
        decimals = max(2, -int(printed.normalize().as_tuple().exponent))
        return Decimal("0.5").scaleb(-decimals)
    if printed % 1 == 0:
        return Decimal("0.5")
    return Decimal("0.01")  # a whole øre, as the printed price without VAT may be the rounded one


def _unusual(price: Price) -> Iterator[Finding]:
    if price.group != "usage" or price.per not in _USUAL or price.net <= 0:
        return
    low, high = _USUAL[price.per]
    too_low = price.net < low and (price.net < 1 or THREE_DECIMALS.fullmatch(str(price.net)))
    if price.net > high or too_low:
        message = f"»{price.text}« koster {danish.price(price.net)} {price.unit}."
        yield (*price.location, "price"), f"{message} Er enheden rigtig, og står der et tusindtalspunktum?"


def _mixed_vat(sheet: Sheet) -> Iterator[Finding]:
    """A figure that is taken without VAT although it stands beside one with VAT, and the other way round."""
    for price in prices(sheet):
        if price.priced.price_with_vat is not None and not price.vat:
            message = (
                f"»{price.text}« er momsfri, men prisen står med moms, så der afregnes kun {danish.kroner(price.net)}"
            )
            yield (*price.location, "price_with_vat"), f"{message} Skriv prisen uden moms."
    for section in SECTIONS:
        for index, charge in enumerate(sheet.charges(section)):
            table_rows = charge.table.rows if charge.table else ()
            rows = (charge, *charge.prices, *charge.bands, *table_rows)
            if charge.minimum and charge.vat and any(row.price_with_vat is not None for row in rows):
                message = f"»{charge.text}« har prisen med moms, men mindstebeløbet uden, så det bliver"
                gross = danish.kroner(rounded(with_vat(charge.minimum)))
                yield (section, index, "minimum"), f"{message} {gross} med moms. Angiv også mindstebeløbet med moms."


def _cooling_constants(sheet: Sheet) -> Iterator[Finding]:
    for index, rule in enumerate(sheet.motivation):
        if (formula := rule.cooling_formula) is None:
            continue
        location = ("motivation", index, "cooling_formula")
        usual = COOLING_CONSTANTS[formula.unit]
        if rule.measure != "cooling":
            yield location, "Formlen for afkøling bruges aldrig, da reglen måler på returtemperaturen."
        elif abs(formula.factor - usual) > usual * _CONSTANT_SLACK:
            message = f"Konstanten {danish.number(formula.factor)} kan ikke passe til {formula.unit}"
            yield (
                (*location, "constant"),
                f"{message}, så afkølingen bliver forkert. Den skal være ca. {danish.number(usual)}.",
            )


def _unpriced_use(sheet: Sheet) -> Iterator[Finding]:
    left_out = list(choices_without_price(sheet))
    if not left_out and heat_is_priced_by_zone(sheet):
        yield ("usage",), "Varmen har en pris i hvert tillægsområde, men ser ikke ud til at have en uden for dem."
    for name, choice in left_out:
        fact = sheet.known_facts[name]
        whom = f"med {danish.in_sentence(fact.text)} »{fact.choices[choice]}«" if choice else "uden tillægsområde"
        yield ("usage",), f"Forbruget har ingen pris for ejendomme {whom}, så de kan ikke afregnes."


def _fees(sheet: Sheet) -> Iterator[Finding]:
    for index, fee in enumerate(sheet.fees):
        location = ("fees", index)
        if fee.id in BILLING_FEES and (fee.at_cost or fee.net_price):
            yield (
                location,
                f"»{fee.text}« ligner et gebyr for at få en regning, og regninger skal være gratis for kunden.",
            )
        if fee.id in REMINDER_FEES and fee.has_price and fee.net_price > _MOST_FOR_A_REMINDER:
            yield location, f"»{fee.text}« er over rentelovens loft på {_MOST_FOR_A_REMINDER} kr."
        if fee.id in VAT_FREE_FEES and fee.vat:
            yield location, f"»{fee.text}« står med moms, men rykker- og lukkegebyrer er momsfri."


class _Cut(NamedTuple):
    """Where a range begins or ends. "Up to 100" ends just after 100, which is where "above 100" begins."""

    limit: Decimal
    just_after: bool


class _Range(NamedTuple):
    """The values of one number for which a charge applies."""

    position: int  # of the charge in its section
    text: str
    start: _Cut | None
    end: _Cut | None


def _ranges(sheet: Sheet) -> Iterator[Finding]:
    """Charges of one name that split a number's range between them should meet exactly."""
    for section in SECTIONS:
        for ranges in _ranges_of_alike_charges(sheet, section):
            ranges.sort(key=lambda span: span.start or ())
            for lower, upper in pairwise(ranges):
                if lower.end is None or upper.start is None or lower.end == upper.start:
                    continue
                fault = "Der er et hul" if lower.end < upper.start else "Betingelserne overlapper"
                message = f"{fault} mellem to »{upper.text}« ved {danish.number(lower.end.limit)}."
                yield (section, upper.position, "when"), message


def _ranges_of_alike_charges(sheet: Sheet, section: Section) -> list[list[_Range]]:
    """Charges are alike when they have the same text, days and conditions, but for the range of one number."""
    alike: dict[object, list[_Range]] = {}
    for index, charge in enumerate(sheet.charges(section)):
        for name, condition in charge.when.items():
            if sheet.known_facts[name].kind != "number" or condition.one_of:
                continue
            other_conditions = frozenset(charge.when.items()) - {(name, condition)}
            ranges = alike.setdefault((charge.text, name, other_conditions, charge.period), [])
            ranges.append(_Range(index, charge.text, _start(condition), _end(condition)))
    return list(alike.values())


def _start(condition: Condition) -> _Cut | None:
    if condition.above is not None:
        return _Cut(as_number(condition.above), just_after=True)
    if condition.at_least is not None:
        return _Cut(as_number(condition.at_least), just_after=False)
    return None


def _end(condition: Condition) -> _Cut | None:
    if condition.below is not None:
        return _Cut(as_number(condition.below), just_after=False)
    if condition.up_to is not None:
        return _Cut(as_number(condition.up_to), just_after=True)
    return None


def _against_previous(previous: Sheet, sheet: Sheet) -> Iterator[Finding]:
    """A gap since the previous sheet, and the prices that have moved far from it."""
    if previous.period.last < LATEST and previous.period.last + DAY < sheet.period.first:
        gap = Period(previous.period.last + DAY, sheet.period.first - DAY)
        yield ("valid",), f"Der er et hul mellem takstbladene: Intet gælder {gap}."
    for change in compared(previous, sheet):
        percent = change.percent
        if change.before and change.after and percent is not None and abs(percent) > FAR_PERCENT:
            moved = f"{'stiger' if percent > 0 else 'falder'} {danish.number(abs(rounded(percent, 0)))} %"
            both = f"{danish.price(change.before.net)} til {danish.price(change.after.net)} kr."
            yield change.after.location, f"»{change.after.text}« {moved} fra det forrige takstblad: {both}"
