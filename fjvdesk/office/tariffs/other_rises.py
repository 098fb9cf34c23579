"""The rises that a normal year's bill does not show: dearer fees and a stricter motivation tariff."""

from collections.abc import Iterator
from decimal import Decimal

from fjvdesk.core import danish
from fjvdesk.tariff.facts import FACTS
from fjvdesk.tariff.motivation_rule import DegreeRate, Motivation
from fjvdesk.tariff.prices import compared
from fjvdesk.tariff.sheet import Sheet


def other_rises(before: Sheet, after: Sheet) -> list[str]:
    """A sentence for each."""
    return [*_fees(before, after), *_motivation(before, after)]


def _fees(before: Sheet, after: Sheet) -> Iterator[str]:
    for change in compared(before, after):
        old, new = change.before, change.after
        if new and new.group == "fees" and new.printed > (old.printed if old else 0):
            price = f"{danish.price(new.printed)} {new.unit}{' inkl. moms' if new.vat else ''}"
            moves = f"stiger fra {danish.price(old.printed)} til" if old else "er nyt og koster"
            yield f"{new.text} {moves} {price.removesuffix('.')}."


def _motivation(before: Sheet, after: Sheet) -> Iterator[str]:
    earlier = {rule.id: rule for rule in before.motivation}
    for new in after.motivation:
        if old := earlier.pop(new.id, None):
            yield from _rule(old, new)
        elif new.surcharge:
            yield f"{new.text} indføres med et tillæg på {_rate(new, new.surcharge)} pr. grad."
    yield from (f"{gone.text}: Fradraget bortfalder." for gone in earlier.values() if gone.deduction)


def _rule(old: Motivation, new: Motivation) -> Iterator[str]:
    rates = (("Tillægget", old.surcharge, new.surcharge, 1), ("Fradraget", old.deduction, new.deduction, -1))
    for name, was, now, dearer in rates:
        unlike = was and now and was.has_price != now.has_price
        if unlike or dearer * (_size(now) - _size(was)) > 0:
            yield f"{new.text}: {name} ændres fra {_rate(old, was)} til {_rate(new, now)} pr. grad."
    # Whether other limits cost a customer more depends on next year's temperatures, so any change is told.
    if _terms(old) != _terms(new) or any(was and now and _terms_of(was) != _terms_of(now) for _, was, now, _ in rates):
        yield f"{new.text}: Grænserne eller vilkårene ændres. Se det nye takstblad."


def _terms(rule: Motivation) -> object:
    terms = rule.model_dump(exclude={"id", "text", "clause", "assumed", "surcharge", "deduction"})
    terms["neutral"].pop("assumed")
    return terms


def _terms_of(rate: DegreeRate) -> object:
    return rate.counted_from, rate.cap_percent


def _size(rate: DegreeRate | None) -> Decimal:
    return Decimal(0) if rate is None else rate.net_price if rate.percent is None else rate.percent


def _rate(rule: Motivation, rate: DegreeRate | None) -> str:
    if rate and rate.has_price:
        return f"{danish.price(rate.net_price)} kr. uden moms pr. {FACTS[rule.per].unit}"
    return f"{danish.number(_size(rate))} %"
