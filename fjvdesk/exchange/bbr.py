"""From BBR's rows to each property's building parts."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from fjvdesk.billing.pricing.premises import Part
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.bbr_files import BbrRows, Entity
from fjvdesk.tariff.facts import PartPlace, PartUse

_USE_CODES: tuple[tuple[PartUse, tuple[int | range, ...]], ...] = (
    ("dwelling", (range(110, 191), 510, 523, 540, 585)),
    ("office", (321,)),
    ("shop", (322, 324, 325, range(330, 340))),
    ("workshop", (223,)),
    ("storage", (323, range(216, 219), range(310, 316), 319)),
    ("production", (range(210, 291),)),
    ("institution", (range(410, 491), range(520, 540), 590)),
    ("ancillary", (range(910, 1000),)),
)
_OLD_UNIT_CODES: dict[int, PartUse] = {
    320: "storage",
    330: "shop",
    370: "shop",
    340: "office",
    350: "office",
    360: "office",
}
_ANCILLARY_PLACES: dict[int, PartPlace] = {910: "garage", 920: "garage", 960: "conservatory"}
_BUILT_IN: dict[str, PartPlace] = {"byg042": "garage", "byg043": "garage", "byg044": "outbuilding"}
_NOT_BUSINESS = (None, "dwelling", "ancillary")


def use_of(code: int) -> PartUse | None:
    """The use that one of BBR's use codes stands for. Mixed and unknown uses give None."""
    for use, codes in _USE_CODES:
        for listed in codes:
            if code == listed or (isinstance(listed, range) and code in listed):
                return use
    return None


@dataclass
class BbrSurvey:
    """What BBR says of a property."""

    # In m². A use of None is business of unknown kind.
    areas: Counter[tuple[PartUse | None, PartPlace]] = field(default_factory=Counter)
    ancillary: list[tuple[PartPlace, int]] = field(default_factory=list)
    built_in: list[tuple[PartPlace, int]] = field(default_factory=list)

    @property
    def unknown_m2(self) -> int:
        return sum(m2 for (use, _), m2 in self.areas.items() if use is None)

    def parts(self, unknown_use: str = "office") -> list[Part]:
        """The building parts: dwelling first, then business, then ancillary rooms."""
        main: Counter[tuple[str, PartPlace]] = Counter()
        for (use, place), m2 in self.areas.items():
            main[use or unknown_use, place] += m2
        parts = [Part(m2=Decimal(m2), use=use, place=place) for (use, place), m2 in main.items() if m2]
        parts.sort(
            key=lambda part: (part.use != "dwelling", part.use, ("floor", "attic", "basement").index(part.place))
        )
        others = sorted((place, m2) for place, m2 in (*self.ancillary, *self.built_in) if m2)
        return parts + [Part(m2=Decimal(m2), use="ancillary", place=place) for place, m2 in others]


class Bbr:
    """An extract from BBR, with its buildings by the property's BFE number and by plot."""

    def __init__(self, rows: BbrRows, own_uses: Mapping[int, PartUse]) -> None:
        """`own_uses` are the office's own readings of use codes."""
        self._own_uses = own_uses
        self._floors = rows.children("eta", "bygning")
        self._units = rows.children("enh", "etage")
        plots = rows.children("plot", "bestemtfastejendom")
        on_plot = rows.children("byg", "grund")
        self.by_bfe: dict[str, list[Entity]] = {}
        for relation_id, relation in rows.by_kind["relation"].items():
            buildings: list[Entity] = []
            for plot in plots.get(relation_id, ()):
                buildings += on_plot.get(plot["idlokalid"], ())
            number = re.sub(r"[.,]0+$", "", relation.get("bfenummer", "")).lstrip("0")
            self.by_bfe.setdefault(number, []).extend(buildings)
        self.by_plot = on_plot

    def survey(self, buildings: list[Entity]) -> BbrSurvey:
        survey = BbrSurvey()
        for building in buildings:
            self._add(survey, building)
        return survey

    def _use(self, code: int) -> PartUse | None:
        return self._own_uses.get(code) or use_of(code)

    def _add(self, survey: BbrSurvey, building: Entity) -> None:
        code = _whole(building, "byg021")
        floors = self._floors.get(building["idlokalid"], [])
        dwelling = _whole(building, "byg039")
        business = _whole(building, "byg040")
        basement = sum(_whole(floor, "eta020") for floor in floors if floor.get("eta006", "").startswith("k"))
        attic = sum(_whole(floor, "eta021") for floor in floors)
        lived_in = sum(_whole(floor, "eta023") for floor in floors)  # of the basement
        worked_in = sum(_whole(floor, "eta026") for floor in floors)  # likewise
        # The used attic and the lawful parts of the basement are within the two sums already.
        lived_in = min(lived_in, dwelling)
        worked_in = min(worked_in, business)
        dwelling_attic = min(attic, dwelling - lived_in)
        business_attic = min(attic - dwelling_attic, business - worked_in)
        for place, m2 in _placed(dwelling, dwelling_attic, lived_in).items():
            survey.areas["dwelling", place] += m2
        shares = Counter(dict(self._business(code, floors, business)))
        for place, m2 in reversed(_placed(business, business_attic, worked_in).items()):
            for use, share in shares.most_common():
                taken = min(share, m2)
                survey.areas[use, place] += taken
                shares[use] = share - taken
                m2 -= taken
        survey.ancillary.append(("basement", max(0, basement - lived_in - worked_in)))
        if self._use(code) == "ancillary":  # its built-in rooms are within its footprint
            survey.ancillary.append((_ANCILLARY_PLACES.get(code, "outbuilding"), _whole(building, "byg041")))
        else:
            survey.ancillary.append(("conservatory", _whole(building, "byg045")))
            survey.built_in += [(place, _whole(building, key)) for key, place in _BUILT_IN.items()]

    def _business(self, code: int, floors: list[Entity], m2: int) -> Iterator[tuple[PartUse | None, int]]:
        """A building's business area by use: by its units' uses as far as they reach, and the rest by its own.

        Where the units add up to more than `m2`, the building's figure wins.
        """
        building_use = None if self._use(code) in _NOT_BUSINESS else self._use(code)
        shares: Counter[PartUse | None] = Counter()
        for floor in floors:
            for unit in self._units.get(floor["idlokalid"], ()):
                unit_code = _whole(unit, "enh020")
                use = self._own_uses.get(unit_code) or _OLD_UNIT_CODES.get(unit_code) or use_of(unit_code)
                if use in _NOT_BUSINESS:
                    use = building_use
                shares[use] += min(_whole(unit, "enh028"), m2 - shares.total())
        shares[building_use] += m2 - shares.total()
        return iter(shares.items())


def _placed(whole: int, attic: int, basement: int) -> dict[PartPlace, int]:
    return {"floor": whole - attic - basement, "attic": attic, "basement": basement}


def _whole(row: Entity, key: str) -> int:
    """A field as a whole number. A missing one is 0, since BBR leaves out an area that is 0."""
    if not (match := re.fullmatch(r"([0-9]{1,7})([.,]00?)?", row.get(key, "0"))):
        raise Refused(
            f"BBR har »{row[key][:20]}« i feltet {key}, og det kan ikke passe. Indtast arealet under Arealer."
        )
    return int(match[1])
