"""What is odd about a sheet that can still bill."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from fjvdesk.core import danish
from fjvdesk.core.money import rounded, with_vat
from fjvdesk.core.periods import DAY, LATEST, Period
from fjvdesk.tariff.charge import Charge, Condition, as_number
from fjvdesk.tariff.checks import Finding
from fjvdesk.tariff.fee_roles import BILLING_FEES, REMINDER_FEES, VAT_FREE_FEES
from fjvdesk.tariff.motivation_rule import COOLING_CONSTANTS
from fjvdesk.tariff.prices import Price, compared, prices
from fjvdesk.tariff.sheet import SECTIONS, Sheet
from fjvdesk.tariff.unpriced import choices_without_price, heat_is_priced_by_zone
from fjvdesk.tariff.unreachable import unreachable
from fjvdesk.tariff.write import THREE_DECIMALS

FAR_PERCENT = 30
_CONSTANT_SLACK = Decimal("0.1")  # utilities round the constant, and allow for the density of warm water
_MOST_FOR_A_REMINDER = 100
# Kroner without VAT. Outside these, a price is more likely to be in another unit.
_USUAL = {"kWh": (Decimal(0), Decimal(5)), "MWh": (Decimal(5), Decimal(5000)), "GJ": (Decimal(1), Decimal(1400))}


def cautions(sheet: Sheet, previous: Sheet | None = None) -> Iterator[Finding]:
    """`previous` is the sheet that this one follows."""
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
        yield from _after(previous, sheet)


def _printed(price: Price) -> Iterator[Finding]:
    """A price may be printed to the øre, or in whole kroner once it is ten or more."""
    if (printed := price.priced.printed_with_vat) is None:
        return
    whole = printed % 1 == 0 and abs(printed) >= 10
    decimals = 0 if whole else max(2, -int(printed.normalize().as_tuple().exponent))
    # A whole øre is allowed, as the printed price without VAT may be the rounded one.
    slack = Decimal("0.5") if whole else Decimal("0.01") if abs(printed) >= 10 else Decimal("0.5").scaleb(-decimals)
    if abs(printed - price.gross) > slack:
        reason = f"{danish.price(price.net)} kr. plus 25 % giver {danish.price(price.gross)} kr."
        reason = reason if price.vat else "den er momsfri."
        said = f"»{price.text}« er trykt som {danish.price(printed)} kr. med moms, men {reason}"
        yield (*price.location, "printed_with_vat"), f"{said} Der afregnes efter prisen uden moms."


def _unusual(price: Price) -> Iterator[Finding]:
    if price.group != "usage" or price.per not in _USUAL or price.net <= 0:
        return
    low, high = _USUAL[price.per]
    if price.net > high or (price.net < low and (price.net < 1 or THREE_DECIMALS.fullmatch(str(price.net)))):
        said = f"»{price.text}« koster {danish.price(price.net)} {price.unit}."
        yield (*price.location, "price"), f"{said} Er enheden rigtig, og står der et tusindtalspunktum?"


def _mixed_vat(sheet: Sheet) -> Iterator[Finding]:
    """A figure that is taken without VAT although it stands beside one with VAT, and the other way round."""
    for price in prices(sheet):
        if price.priced.price_with_vat is not None and not price.vat:
            said = (
                f"»{price.text}« er momsfri, men prisen står med moms, så der afregnes kun {danish.kroner(price.net)}"
            )
            yield (*price.location, "price_with_vat"), f"{said} Skriv prisen uden moms."
    for section in SECTIONS:
        for index, charge in enumerate(sheet.charges(section)):
            rows = (charge, *charge.prices, *charge.bands, *(charge.table.rows if charge.table else ()))
            if charge.minimum and charge.vat and any(row.price_with_vat is not None for row in rows):
                said = f"»{charge.text}« har prisen med moms, men mindstebeløbet uden, så det bliver"
                gross = danish.kroner(rounded(with_vat(charge.minimum)))
                yield (section, index, "minimum"), f"{said} {gross} med moms. Angiv også mindstebeløbet med moms."


def _cooling_constants(sheet: Sheet) -> Iterator[Finding]:
    for index, rule in enumerate(sheet.motivation):
        if (formula := rule.cooling_formula) is None:
            continue
        at = ("motivation", index, "cooling_formula")
        usual = COOLING_CONSTANTS[formula.unit]
        if rule.measure != "cooling":
            yield at, "Formlen for afkøling bruges aldrig, da reglen måler på returtemperaturen."
        elif abs(formula.factor - usual) > usual * _CONSTANT_SLACK:
            said = f"Konstanten {danish.number(formula.factor)} kan ikke passe til {formula.unit}"
            yield (*at, "constant"), f"{said}, så afkølingen bliver forkert. Den skal være ca. {danish.number(usual)}."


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
        at = ("fees", index)
        if fee.id in BILLING_FEES and (fee.at_cost or fee.net_price):
            yield at, f"»{fee.text}« ligner et gebyr for at få en regning, og regninger skal være gratis for kunden."
        if fee.id in REMINDER_FEES and fee.has_price and fee.net_price > _MOST_FOR_A_REMINDER:
            yield at, f"»{fee.text}« er over rentelovens loft på {_MOST_FOR_A_REMINDER} kr."
        if fee.id in VAT_FREE_FEES and fee.vat:
            yield at, f"»{fee.text}« står med moms, men rykker- og lukkegebyrer er momsfri."


def _ranges(sheet: Sheet) -> Iterator[Finding]:
    """Charges of one name that split a number's range between them should meet exactly."""
    for section in SECTIONS:
        alike: dict[object, list[tuple[int, Charge, Condition]]] = {}
        for index, charge in enumerate(sheet.charges(section)):
            for name, condition in charge.when.items():
                if sheet.known_facts[name].kind == "number" and not condition.one_of:
                    others = frozenset(pair for pair in charge.when.items() if pair[0] != name)
                    alike.setdefault((charge.text, name, others, charge.period), []).append((index, charge, condition))
        for group in alike.values():
            group.sort(key=lambda each: _start(each[2]) or ())
            for (_, _, lower), (index, charge, upper) in pairwise(group):
                if (end := _end(lower)) is not None and (start := _start(upper)) is not None and end != start:
                    fault = "Der er et hul" if end < start else "Betingelserne overlapper"
                    yield (section, index, "when"), f"{fault} mellem to »{charge.text}« ved {danish.number(end[0])}."


def _start(condition: Condition) -> tuple[Decimal, bool] | None:
    """A limit, and whether the cut lies just after it."""
    if condition.above is not None:
        return as_number(condition.above), True
    return None if condition.at_least is None else (as_number(condition.at_least), False)


def _end(condition: Condition) -> tuple[Decimal, bool] | None:
    if condition.below is not None:
        return as_number(condition.below), False
    return None if condition.up_to is None else (as_number(condition.up_to), True)


def _after(previous: Sheet, sheet: Sheet) -> Iterator[Finding]:
    if previous.period.last < LATEST and previous.period.last + DAY < sheet.period.first:
        gap = Period(previous.period.last + DAY, sheet.period.first - DAY)
        yield ("valid",), f"Der er et hul mellem takstbladene: Intet gælder {gap}."
    for change in compared(previous, sheet):
        if change.before and change.after and (percent := change.percent) is not None and abs(percent) > FAR_PERCENT:
            moved = f"{'stiger' if percent > 0 else 'falder'} {danish.number(abs(rounded(percent, 0)))} %"
            both = f"{danish.price(change.before.net)} til {danish.price(change.after.net)} kr."
            yield change.after.location, f"»{change.after.text}« {moved} fra det forrige takstblad: {both}"
