"""The area that a sheet charges by, with each step that leads to it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from fjvdesk.billing.pricing.lines import joined
from fjvdesk.billing.pricing.premises import Part, Premises
from fjvdesk.core.danish import number
from fjvdesk.core.money import rounded
from fjvdesk.core.problems import Missing, Refused
from fjvdesk.tariff import describe
from fjvdesk.tariff.area_rule import AreaRule, CapacityRule, Weight
from fjvdesk.tariff.facts import USES

NO_AREA = "Arealet mangler. Angiv ejendommens bygningsdele."


@dataclass(frozen=True, slots=True)
class AreaStep:
    text: str
    working: str
    m2: Decimal


@dataclass(frozen=True, slots=True)
class Area:
    text: str
    clause: str
    steps: tuple[AreaStep, ...]  # they add up to the area

    @property
    def m2(self) -> Decimal:
        return sum((step.m2 for step in self.steps), Decimal(0))


def area_of(rule: AreaRule, premises: Premises, uses: Mapping[str, str] = USES, *, reduced: bool = False) -> Area:
    """The area that the rule makes of the premises. With `reduced`, a reduced capacity stands in for the stated."""
    if premises.agreed_m2 is not None:
        agreed = AreaStep("Aftalt areal", "erstatter det beregnede", premises.agreed_m2)
        return _area(rule, premises, rule.clause, [agreed])
    if not premises.parts:
        raise Missing(NO_AREA, field="parts")
    parts, by_capacity = _divide(rule.capacity, premises) if rule.capacity else (premises.parts, False)
    steps = [_weighed(rule, part, part.name_among(uses)) for part in parts]
    steps += _band_reductions(rule, parts, premises.parts_on_same_pipe if rule.bands_per_pipe else ())
    if rule.capacity and by_capacity:
        steps.append(_capacity(rule.capacity, premises, reduced))
        clause = joined(rule.clause if parts else "", rule.capacity.clause)
        return _area(rule, premises, clause, steps)
    return _area(rule, premises, rule.clause, steps)


def _area(rule: AreaRule, premises: Premises, clause: str, steps: Sequence[AreaStep]) -> Area:
    """The area of these steps. It has the rule's name, unless that would credit BBR with a figure that is not BBR's."""
    area = Area(rule.text, clause, tuple(steps))
    if "ifølge BBR" in rule.text and area.m2 != premises.bbr_area:
        return replace(area, text="Areal, der betales for")
    return area


def weighed_m2(rule: AreaRule, part: Part) -> Decimal:
    weight = _weight(rule, part)
    return part.m2 * weight.factor if weight else Decimal(0)


def marginal(quantity: Decimal, limits: Sequence[Decimal | None]) -> Iterator[tuple[int, Decimal | None, Decimal]]:
    """Each band that the quantity reaches: its position, its lower limit, and how much falls in it.

    250 with the limits 100, 500 and None gives (0, None, 100) and (1, 100, 150).
    """
    before: Decimal | None = None
    for index, limit in enumerate(limits):
        reached = quantity if limit is None else min(quantity, limit)
        yield index, before, reached - (before or 0)
        if limit is None or quantity <= limit:
            return
        before = limit


def _weight(rule: AreaRule, part: Part) -> Weight | None:
    """The first of the rule's weights that fits the part."""
    for weight in rule.weights:
        if (
            (not weight.use or part.priced_use in weight.use)
            and (not weight.place or part.place in weight.place)
            and (not weight.heating or part.warmth in weight.heating)
            and weight.direct_access in (None, part.direct_access)
            and weight.agreement in (None, part.agreement)
        ):
            return weight
    return None


def _weighed(rule: AreaRule, part: Part, name: str) -> AreaStep:
    weight = _weight(rule, part)
    text = f"{name}, {weight.text}" if weight and weight.text else name
    if weight is None or not weight.factor:
        return AreaStep(text, f"{number(part.m2)} m² tæller ikke med", Decimal(0))
    return AreaStep(text, f"{number(part.m2)} m² × {number(weight.factor * 100)} %", part.m2 * weight.factor)


def _banded_m2(rule: AreaRule, parts: Sequence[Part]) -> Decimal:
    weighed = ((part, _weight(rule, part)) for part in parts)
    return sum((part.m2 * weight.factor for part, weight in weighed if weight and weight.banded), Decimal(0))


def _band_reductions(rule: AreaRule, parts: Sequence[Part], on_same_pipe: Sequence[Part]) -> Iterator[AreaStep]:
    """What the bands take off. Installations on one pipe are banded together, and share the reduction by area."""
    if not rule.bands:
        return
    own_m2 = _banded_m2(rule, parts)
    if not own_m2:
        return
    pipe_m2 = own_m2 + _banded_m2(rule, on_same_pipe)
    for index, before, m2 in marginal(pipe_m2, [band.up_to for band in rule.bands]):
        band = rule.bands[index]
        if band.factor == 1:
            continue
        change = m2 * (band.factor - 1)
        working = f"{number(m2)} m² tæller {number(band.factor * 100)} %"
        if pipe_m2 != own_m2:
            change = rounded(change * own_m2 / pipe_m2)
            working += f", andel {number(own_m2)}/{number(pipe_m2)} af stikledningen"
        yield AreaStep(f"Trin {describe.step(before, band.up_to, 'm²')}", working, change)


def _divide(rule: CapacityRule, premises: Premises) -> tuple[Sequence[Part], bool]:
    """The parts that count by their area, and whether the rest count by capacity."""
    if premises.area_method == "separate":
        if not premises.business_area:
            return premises.parts, False
        if not premises.dwelling_area:
            return (), True
        return [part for part in premises.parts if part.use in ("dwelling", "ancillary")], True
    as_dwelling = premises.area_method == "all_dwelling"
    minor = premises.business_area if as_dwelling else premises.dwelling_area
    name = "Erhvervet" if as_dwelling else "Boligen"
    if rule.minor_share_percent is None:
        raise Refused("Takstbladet tillader kun, at bolig og erhverv opgøres hver for sig.", field="area_method")
    if minor and minor * 100 >= premises.bbr_area * rule.minor_share_percent:
        raise Refused(
            f"{name} udgør {number(minor * 100 / premises.bbr_area, 1)} % af BBR-arealet. Metoden kræver under "
            f"{number(rule.minor_share_percent)} %. Opgør bolig og erhverv hver for sig.",
            field="area_method",
        )
    return (premises.parts, False) if as_dwelling else ((), True)


def _capacity(rule: CapacityRule, premises: Premises, reduced: bool) -> AreaStep:
    text = "Effektbehov"
    kw = premises.capacity_kw
    if kw is None:
        raise Missing("Effektbehovet mangler. Angiv det i kW for det, der ikke er bolig.", field="capacity_kw")
    if reduced and premises.reduced_capacity_kw is not None:
        text = "Nedsat effekt"
        kw = premises.reduced_capacity_kw
    return AreaStep(text, f"{number(kw)} kW × {number(rule.m2_per_kw)} m² pr. kW", kw * rule.m2_per_kw)
