"""A property's facts as columns of the register's file, both ways."""

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from fjvdesk.billing.pricing.premises import UNSTATED_BUSINESS, UNSTATED_NAMES, Part, Premises
from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.mapping import ImportField, plain
from fjvdesk.exchange.questions import Question
from fjvdesk.exchange.source import Record
from fjvdesk.exchange.titles import spellings, split_unit
from fjvdesk.exchange.write_table import Cell
from fjvdesk.tariff import facts
from fjvdesk.tariff.sheet import OwnFact, Tariff

_M2 = ("m2",)
_JUST_AREA = "Areal, BBR-areal, BBR, m2, Kvm, Area, Opvarmet areal"
AREAS = (
    ImportField(
        "dwelling",
        "Boligareal",
        "Bolig, Beboelse, Beboelsesareal, Samlet boligareal, BBR boligareal, BBR bolig, Areal bolig, Dwelling, "
        "Dwelling area, Living area, Residential area",
        "number",
        units=_M2,
        vague=_JUST_AREA,
    ),
    ImportField(
        "business",
        "Erhvervsareal",
        "Erhverv, Erhv, Erhv areal, Samlet erhvervsareal, BBR erhvervsareal, BBR erhverv, Areal erhverv, Business, "
        "Business area, Commercial area",
        "number",
        units=_M2,
        stems=("erhv", "business", "commercial"),
    ),
)
MORE_AREAS = (
    ImportField(
        "basement",
        "Kælderareal",
        "Kælder, Kld, Areal kælder, BBR kælder, Samlet kælderareal, Basement, Basement area",
        "number",
        units=_M2,
    ),
    ImportField(
        "total",
        "Samlet areal",
        "Totalareal, Areal i alt, Areal total, Areal samlet, m2 i alt, Total area, Total m2, I alt m2, Samlet m2",
        "number",
        units=_M2,
    ),
)
_NUMBERS = (
    ImportField("agreed_m2", "Aftalt areal", "agreed_m2, Agreed area", "number", units=_M2),
    ImportField("capacity_kw", "Effektbehov", "capacity_kw, Effekt, Capacity", "number", units=("kW",)),
    ImportField("reduced_capacity_kw", "Nedsat effekt", "reduced_capacity_kw", "number", units=("kW",)),
    ImportField(
        "heated_m3", "Opvarmet rumfang", "heated_m3, Rumfang, Opvarmet volumen, Opvarmet", "number", units=("m3",)
    ),
    ImportField("capacity_mcal", "Tilslutningsværdi", "capacity_mcal", "number", units=("Mcal/h",)),
    ImportField("flow_m3h", "Største vandmængde", "flow_m3h, Flow, Maks flow", "number", units=("m3/h",)),
    ImportField("meter_size", "Målerstørrelse", "meter_size, qp", "number", units=("m3/h",)),
    ImportField(
        "normal_year_mwh", "Normalårsforbrug (MWh)", "normal_year_mwh, Normalårsforbrug", "number", units=("MWh",)
    ),
)
_OTHERS = (
    ImportField("use", "Anvendelse", "Erhvervets anvendelse, Erhvervstype, Use, Business use"),
    ImportField("parts", "Bygningsdele", "Parts, Building parts"),
    ImportField("type", "Ejendomstype", "Boligtype, Property type"),
    ImportField("dwellings", "Antal boliger", "Boliger, Boligenheder, Dwellings", "number"),
    ImportField("area_method", "Blandet anvendelse", "area_method"),
    ImportField("zone", "Tillægsområde", "Zone"),
    ImportField("zone_payment", "Betaling af tillæg", "zone_payment"),
    ImportField("connected", "Tilsluttet", "Tilslutningsdato, Connected", "day"),
    ImportField("earlier_use_mwh", "Tidligere års forbrug (MWh)", "earlier_use_mwh"),
)
_BUSINESS_USES = {key: text for key, text in facts.USES.items() if key not in ("dwelling", "ancillary")}
_TRAITS: dict[str, dict[Any, str]] = {
    "use": facts.USES,
    "place": facts.PLACES,
    "heating": facts.HEATINGS,
    "direct_access": {True: "Direkte adgang"},
    "agreement": {True: "Aftale"},
}
_OWN = "fact:"


def _traits_by_name() -> dict[str, tuple[str, Any]]:
    """A part's trait and its value, by the Danish and the English word for it: »kælder« is place and basement."""
    traits = {}
    for trait, choices in _TRAITS.items():
        for value, danish_name in choices.items():
            english_name = trait if value is True else value
            traits[plain(danish_name)] = trait, value
            traits[plain(english_name)] = trait, value
    return traits


_TRAIT_NAMED = _traits_by_name()


def parts_text(parts: Sequence[Part], uses: Mapping[str, str] = facts.USES) -> str:
    """The parts as the file and the messages have them: »142 m² Bolig | 30 m² Birum / Kælder / Direkte adgang«."""

    def described(part: Part) -> str:
        values = part.model_dump(exclude_defaults=True) | {"use": part.use}
        traits = _TRAITS | {"use": {part.use: part.use_name(uses)}}
        names = [choices[values[trait]] for trait, choices in traits.items() if trait in values]
        return f"{_figure(part.m2)} m² {' / '.join(names)}"

    return " | ".join(map(described, parts))


def _figure(value: Decimal) -> str:
    return f"{value.normalize():f}".replace(".", ",")


def _parse_parts(text: str, own_uses: Mapping[str, str]) -> tuple[Part, ...]:
    """Reads what `parts_text` writes."""
    named: dict[str, tuple[str, Any]] = {}
    for use, title in (UNSTATED_NAMES | dict(own_uses)).items():
        named[plain(use)] = "use", use
        named[plain(title)] = "use", use
    named |= _TRAIT_NAMED
    parts = []
    for piece in text.split("|"):
        written = re.fullmatch(r"\s*([0-9.,]+)\s*(?:m²|m2)?(.*)", piece)
        names = [plain(name) for name in written[2].split("/") if name.strip()] if written else []
        if not written or any(name not in named for name in names):
            raise Refused(f"»{piece.strip()[:60]}« kan ikke læses. Skriv fx 142 m² Bolig | 30 m² Birum / Kælder.")
        traits = dict(named[name] for name in names)
        parts.append(Part(m2=Decimal(0)).changed(m2=danish.parse_number(written[1]), **traits))
    return tuple(parts)


def _usual(parts: Sequence[Part]) -> Premises:
    """What is taken for granted of a property that the file gives only areas for."""
    premises = Premises(parts=tuple(parts))
    return premises.changed(type="business", dwellings=0) if parts and not premises.dwelling_area else premises


def _resized(
    parts: Sequence[Part], dwelling: Decimal | None, business: Decimal | None, use: str | None, names: Mapping[str, str]
) -> list[Part]:
    """The parts with these dwelling and business areas, and this use for the business. None changes nothing."""
    own_uses = [part.use for part in parts if part.use not in facts.USES]
    resized = list(parts)
    for m2, uses, new_use in (
        (dwelling, ["dwelling"], None),
        (business, [UNSTATED_BUSINESS, *_BUSINESS_USES, *own_uses], use),
    ):
        affected = [part for part in resized if part.use in uses]
        has_size = m2 is None or m2 == sum(part.m2 for part in affected)
        has_use = new_use is None or all(part.use == new_use for part in affected)
        if has_size and has_use:
            continue
        if len(affected) > 1:
            raise Refused(
                f"Arealet er delt op i {parts_text(parts, names)}, og det passer ikke med filen. Ret det under Arealer."
            )
        if not affected:
            affected = [Part(m2=Decimal(0)).changed(use=uses[0])]
            resized += affected
        old = affected[0]
        new = old.changed(m2=old.m2 if m2 is None else m2, use=new_use or old.use)
        if new.m2:
            resized[resized.index(old)] = new
        else:
            resized.remove(old)
    return resized


def _is_basement(part: Part) -> bool:
    return part.use == "ancillary" and part.place == "basement"


def _basement_area(parts: Sequence[Part]) -> Decimal:
    return sum((part.m2 for part in parts if _is_basement(part)), Decimal(0))


def _with_basement(parts: Sequence[Part], m2: Decimal | None) -> list[Part]:
    """The parts with a basement of that size. A list's basement is the part that is neither dwelling nor business."""
    if m2 is None or m2 == _basement_area(parts):
        return list(parts)
    basements = [part for part in parts if _is_basement(part)]
    if len(basements) > 1:
        raise Refused(
            f"Kælderen er delt op i {parts_text(basements)}, og det passer ikke med filen. Ret det under Arealer."
        )
    basement = basements[0].changed(m2=m2) if basements else Part(m2=m2, use="ancillary", place="basement")
    others = [part for part in parts if not _is_basement(part)]
    return [*others, basement] if m2 else others


def _dwelling_area(record: Record, business: Decimal | None, basement: Decimal | None) -> Decimal | None:
    """The dwelling area as the row states it, or what its total leaves when the business area is taken out."""
    dwelling = quantity(record, "dwelling", 2)
    whole = quantity(record, "total", 2)
    key = "dwelling" if whole is None else "total"
    if whole is None and dwelling and business and _is_total(record, dwelling, business):
        whole = dwelling
        dwelling = None
    if whole is None:
        return dwelling
    rest = whole - (business or 0)
    if dwelling is not None:
        if rest not in (dwelling, dwelling + (basement or 0)):
            text = f"Samlet areal er {danish.number(whole)} m², men det giver delene ikke. Delene er brugt."
            record.source.warn(text, record.row)
        return dwelling
    if basement and key == "total" and _includes_basement(record, whole, basement):
        rest -= basement
    if rest < 0:
        raise record.refusal(key, f"{danish.number(whole)} m² i alt er mindre end delene. Ret arealerne.")
    return rest


def _is_total(record: Record, area: Decimal, business: Decimal) -> bool:
    """Whether the dwelling's column holds the business area too. It is asked if the column is just called »Areal«."""
    title = record.source.title("dwelling")
    if not {plain(title), split_unit(title)[0]} & spellings(_JUST_AREA):
        return False
    question = Question(
        "area",
        "Arealet",
        f"Række {record.row} har {danish.number(area)} m² i »{title}« og {danish.number(business)} m² erhverv. "
        f"Er erhverv med i »{title}«?",
        {"total": "Ja, det er det samlede areal", "dwelling": "Nej, det er kun boligen"},
    )
    return record.source.answers.ask(question) == "total"


def _includes_basement(record: Record, whole: Decimal, basement: Decimal) -> bool:
    question = Question(
        "basement",
        "Kælderen",
        f"Række {record.row} har {danish.number(whole)} m² i alt og {danish.number(basement)} m² kælder. "
        "Er kælderen med i det samlede areal?",
        {"apart": "Nej, den kommer oveni", "included": "Ja, den er regnet med"},
    )
    return record.source.answers.ask(question) == "included"


class PremisesColumns:
    """Reads and writes the columns for premises, with the zones, uses and facts of all the tariff's sheets."""

    def __init__(self, tariff: Tariff) -> None:
        self.own_facts: dict[str, OwnFact] = {}
        self.own_uses: dict[str, str] = {}
        zones: dict[str, str] = {}
        for sheet in tariff.sheets:
            self.own_facts |= {fact.id: fact for fact in sheet.facts}
            self.own_uses |= {use.id: use.text for use in sheet.uses}
            zones |= {zone.id: zone.text for zone in sheet.zones}
        self.use_names = facts.USES | self.own_uses
        self.choices = {
            "type": facts.TYPES,
            "area_method": facts.AREA_METHODS,
            "zone": zones,
            "zone_payment": facts.ZONE_PAYMENTS,
        }

    def fields(self) -> Iterator[ImportField]:
        yield from (*_OTHERS, *_NUMBERS)
        for fact in self.own_facts.values():
            kind: Any = "number" if fact.kind == "number" else "text"
            yield ImportField(_OWN + fact.id, fact.text, f"{fact.id}, {fact.text.replace(',', '')} {fact.unit}", kind)

    def read(self, record: Record, before: Premises | None) -> Premises:
        """`before` with what the row says. An empty cell changes nothing."""
        values: dict[str, Any] = {key: record.choice(key, choices) for key, choices in self.choices.items()}
        values |= {field.key: quantity(record, field.key, 2 if field.units == _M2 else None) for field in _NUMBERS}
        values |= {"connected": record.day("connected"), "dwellings": quantity(record, "dwellings", 0)}
        if years := record.text("earlier_use_mwh"):
            values["earlier_use_mwh"] = tuple(map(danish.parse_number, years.split("|")))
        parts = self._parts(record, before)
        base = before or _usual(parts)
        own_values = {
            key: text for key, fact in self.own_facts.items() if (text := _own_value(record, fact)) is not None
        }
        changes = {key: value for key, value in values.items() if value is not None}
        changes |= {"parts": tuple(parts), "facts": base.facts | own_values}
        changes = {key: value for key, value in changes.items() if value != getattr(base, key)}
        return base.changed(**changes) if changes else base

    def _parts(self, record: Record, before: Premises | None) -> Sequence[Part]:
        business = quantity(record, "business", 2)
        basement = quantity(record, "basement", 2)
        dwelling = _dwelling_area(record, business, basement)
        use = record.choice("use", _BUSINESS_USES | self.own_uses | {"dwelling": "Bolig"})
        if text := record.text("parts"):
            try:
                stated = Premises(parts=_parse_parts(text, self.own_uses))
            except Refused as refused:
                raise record.refusal("parts", str(refused)) from None
            if dwelling not in (None, stated.dwelling_area) or business not in (None, stated.business_area):
                raise record.refusal("parts", "Delene passer ikke med Boligareal og Erhvervsareal. Ret det ene.")
            if basement not in (None, _basement_area(stated.parts)):
                raise record.refusal("parts", "Delene passer ikke med Kælderareal. Ret det ene.")
            return stated.parts
        if before is None and dwelling is None and not business:
            raise Refused("Arealet mangler. Udfyld Boligareal eller Erhvervsareal. Et tomt felt er ikke nul.")
        parts = _resized(
            before.parts if before else (), dwelling, business, None if use == "dwelling" else use, self.use_names
        )
        return _with_basement(parts, basement)

    def cells(self, premises: Premises) -> dict[str, Cell]:
        """The premises as cells, by field: the areas, and whatever else `read` would not take for granted."""
        cells: dict[str, Cell] = {"dwelling": premises.dwelling_area, "business": premises.business_area}
        basement = _basement_area(premises.parts)
        cells["basement"] = basement or None
        plain_parts = _resized((), premises.dwelling_area, premises.business_area, None, self.use_names)
        if tuple(_with_basement(plain_parts, basement)) != premises.parts:
            cells["parts"] = parts_text(premises.parts, self.use_names)
        usual = _usual(premises.parts)
        for key in ("dwellings", "connected", *self.choices, *(field.key for field in _NUMBERS)):
            if (value := getattr(premises, key)) != getattr(usual, key):
                cells[key] = self.choices[key].get(value, value) if key in self.choices else value
        cells["earlier_use_mwh"] = " | ".join(map(_figure, premises.earlier_use_mwh))
        for key in self.own_facts.keys() & premises.facts.keys():
            fact = self.own_facts[key]
            text = premises.facts[key]
            names = {"true": "ja", "false": "nej"} | {choice.id: choice.text for choice in fact.choices}
            cells[_OWN + key] = Decimal(text) if fact.kind == "number" else names.get(text, text)
        return cells


def quantity(record: Record, key: str, decimals: int | None = None) -> Decimal | None:
    """A cell's number without trailing zeros. A negative one is refused."""
    if (value := record.number(key, decimals)) is not None and value < 0:
        raise record.refusal(key, f"Tallet kan ikke være negativt ({danish.number(value)}). Ret det.")
    return None if value is None else Decimal(f"{value.normalize():f}")


def _own_value(record: Record, fact: OwnFact) -> str | None:
    """The row's value for one of the sheet's own facts, as YAML text."""
    key = _OWN + fact.id
    if fact.kind == "choice":
        return record.choice(key, {choice.id: choice.text for choice in fact.choices})
    if fact.kind == "flag":
        flag = record.flag(key)
        return None if flag is None else str(flag).lower()
    number = quantity(record, key)
    return None if number is None else f"{number:f}"
