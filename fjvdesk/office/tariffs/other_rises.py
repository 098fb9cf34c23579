"""The rises that a normal year's bill does not show: dearer fees and a stricter motivation tariff."""

from collections.abc import Iterator
from decimal import Decimal

from fjvdesk.core import danish
from fjvdesk.tariff.facts import FACTS
from fjvdesk.tariff.motivation_rule import DegreeRate, Motivation
from fjvdesk.tariff.prices import compared
from fjvdesk.tariff.sheet import Sheet


def other_rises(before: Sheet, after: Sheet) -> list[str]:
    """A sentence for each fee that rises, and for each way in which a motivation tariff may cost more."""
    return [*_fees(before, after), *_motivation(before, after)]


def _fees(before: Sheet, after: Sheet) -> Iterator[str]:
    for change in compared(before, after):
        old = change.before
        new = change.after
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
    for gone in earlier.values():
        if gone.deduction:
            yield f"{gone.text}: Fradraget bortfalder."


def _rule(old: Motivation, new: Motivation) -> Iterator[str]:
    if _is_of_another_kind(old.surcharge, new.surcharge) or _size(new.surcharge) > _size(old.surcharge):
        yield f"{new.text}: Tillægget ændres fra {_rate(old, old.surcharge)} til {_rate(new, new.surcharge)} pr. grad."
    if _is_of_another_kind(old.deduction, new.deduction) or _size(new.deduction) < _size(old.deduction):
        yield f"{new.text}: Fradraget ændres fra {_rate(old, old.deduction)} til {_rate(new, new.deduction)} pr. grad."
    # Whether other limits cost a customer more depends on next year's temperatures, so any change is told.
    if (
        _terms(old) != _terms(new)
        or _has_other_terms(old.surcharge, new.surcharge)
        or _has_other_terms(old.deduction, new.deduction)
    ):
        yield f"{new.text}: Grænserne eller vilkårene ændres. Se det nye takstblad."


def _is_of_another_kind(old: DegreeRate | None, new: DegreeRate | None) -> bool:
    """Whether a rate goes from kroner to per cent or back, so that its two sizes cannot be compared."""
    if old is None or new is None:
        return False
    return old.has_price != new.has_price


def _has_other_terms(old: DegreeRate | None, new: DegreeRate | None) -> bool:
    if old is None or new is None:
        return False
    return old.counted_from != new.counted_from or old.cap_percent != new.cap_percent


def _terms(rule: Motivation) -> object:
    """What decides who is judged and by which limits: the rule without its wording and its rates."""
    terms = rule.model_dump(exclude={"id", "text", "clause", "assumed", "surcharge", "deduction"})
    terms["neutral"].pop("assumed")
    return terms


def _size(rate: DegreeRate | None) -> Decimal:
    """What one degree gives, in per cent or in kroner."""
    if rate is None:
        return Decimal(0)
    return rate.net_price if rate.percent is None else rate.percent


def _rate(rule: Motivation, rate: DegreeRate | None) -> str:
    if rate and rate.has_price:
        return f"{danish.price(rate.net_price)} kr. uden moms pr. {FACTS[rule.per].unit}"
    return f"{danish.number(_size(rate))} %"
