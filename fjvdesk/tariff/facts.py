"""The facts that a charge may count or compare, with their Danish names."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

PropertyType = Literal[
    "detached_house", "terraced_house", "elderly_home", "flats", "youth_homes", "institution", "business", "industry"
]
PartUse = Literal[
    "dwelling", "office", "shop", "workshop", "storage", "production", "showroom", "institution", "ancillary"
]
PartPlace = Literal["floor", "attic", "basement", "conservatory", "garage", "outbuilding"]
Heating = Literal["heated", "frost_free", "cold"]
AreaMethod = Literal["separate", "all_dwelling", "all_capacity"]
ZonePayment = Literal["running", "lump_sum"]
FactKind = Literal["number", "flag", "choice"]
Scope = Literal[
    "premises", "supplied", "part", "year", "offer", "extension", "development", "yearly", "usage", "motivation"
]

TYPES = {
    "detached_house": "Fritliggende enfamiliehus",
    "terraced_house": "Række-, kæde- eller klyngehus",
    "elderly_home": "Ældrebolig",
    "flats": "Etagebolig",
    "youth_homes": "Ungdomsbolig",
    "institution": "Institution",
    "business": "Erhverv",
    "industry": "Industri",
}
BUSINESS_TYPES = ("institution", "business", "industry")
USES = {
    "dwelling": "Bolig",
    "office": "Kontor",
    "shop": "Butik",
    "workshop": "Værksted",
    "storage": "Lager",
    "production": "Produktion",
    "showroom": "Udstilling",
    "institution": "Institution",
    "ancillary": "Birum",
}
PLACES = {
    "floor": "Etage",
    "attic": "Tagetage",
    "basement": "Kælder",
    "conservatory": "Udestue",
    "garage": "Garage",
    "outbuilding": "Udhus",
}
HEATINGS = {"heated": "Opvarmet", "frost_free": "Frostfri", "cold": "Uopvarmet"}
AREA_METHODS = {
    "separate": "Bolig efter areal, andet efter effekt",
    "all_dwelling": "Det hele som bolig",
    "all_capacity": "Det hele efter effekt",
}
ZONE_PAYMENTS = {"running": "Løbende over varmeregningen", "lump_sum": "Engangsbeløb"}


@dataclass(frozen=True)
class Fact:
    text: str
    scope: Scope  # premises facts serve everywhere but in a development; the others only in their own section
    unit: str = ""
    kind: FactKind | Literal["date"] = "number"
    choices: Mapping[str, str] = field(default_factory=dict)
    made_from: tuple[str, ...] = ()  # the inputs behind a derived fact, which a form must ask for


FACTS: dict[str, Fact] = {
    "type": Fact("Ejendomstype", "premises", kind="choice", choices=TYPES),
    "dwellings": Fact("Antal boliger", "premises", "stk."),
    "area": Fact("Beregnet areal", "premises", "m²", made_from=("parts",)),
    "reduced_area": Fact("Areal efter nedsat effekt", "premises", "m²", made_from=("parts", "reduced_capacity_kw")),
    "bbr_area": Fact("BBR-areal", "premises", "m²", made_from=("parts",)),
    "dwelling_area": Fact("Boligareal", "premises", "m²", made_from=("parts",)),
    "business_area": Fact("Erhvervsareal", "premises", "m²", made_from=("parts",)),
    "basement_area": Fact("Kælderareal", "premises", "m²", made_from=("parts",)),
    "heated_m3": Fact("Opvarmet rumfang", "premises", "m³"),
    "capacity_kw": Fact("Effektbehov", "premises", "kW"),
    "capacity_mcal": Fact("Tilslutningsværdi", "premises", "Mcal/h"),
    "flow_m3h": Fact("Største vandmængde", "premises", "m³/h"),
    "meter_size": Fact("Målerstørrelse", "premises", "m³/h"),
    "normal_year_mwh": Fact("Normalårsforbrug", "premises", "MWh"),
    "mean_use_mwh": Fact("Gennemsnit af tidligere års forbrug", "premises", "MWh", made_from=("earlier_use_mwh",)),
    "zone": Fact("Tillægsområde", "premises", kind="choice"),
    "zone_payment": Fact("Betaling af tillæg", "premises", kind="choice", choices=ZONE_PAYMENTS),
    "connected": Fact("Tilsluttet", "supplied", kind="date"),
    "part_use": Fact("Bygningsdelens anvendelse", "part", kind="choice", choices=USES),
    "part_place": Fact("Bygningsdelens placering", "part", kind="choice", choices=PLACES),
    "year_MWh": Fact("Årets forbrug", "year", "MWh"),
    "year_m3": Fact("Årets fjernvarmevand", "year", "m³"),
    "meter": Fact("Antal målere", "yearly", "stk."),
    "kWh": Fact("Forbrug i kWh", "usage", "kWh"),
    "MWh": Fact("Forbrug i MWh", "usage", "MWh"),
    "GJ": Fact("Forbrug i GJ", "usage", "GJ"),
    "m3": Fact("Fjernvarmevand", "usage", "m³"),
    "supply_temp": Fact("Fremløbstemperatur", "motivation", "°C"),
    "return_temp": Fact("Returtemperatur", "motivation", "°C"),
    "pipe_m": Fact("Stikledningens længde", "offer", "m"),
    "pipe_share_m": Fact("Stikledning med andel af fælles ledning", "offer", "m", made_from=("pipe_m", "shared")),
    "shared_pipe": Fact("Fælles stikledning", "offer", kind="flag", made_from=("shared",)),
    "dn": Fact("Dimension (DN)", "offer"),
    "outer_mm": Fact("Udvendig diameter", "offer", "mm"),
    "self_dug_m": Fact("Selvgravning", "offer", "m"),
    "extra_meters": Fact("Ekstra målere", "offer", "stk."),
    "supply_points": Fact("Antal forbrugssteder", "offer", "stk.", made_from=("others",)),
    "actual_cost": Fact("Faktiske omkostninger", "offer", "kr."),
    "outside_area": Fact("Uden for forsyningsområdet", "offer", kind="flag"),
    "at_cost": Fact("Efter regning", "offer", kind="flag", made_from=("outside_area", "actual_cost")),
    "network_age": Fact("Det eksisterende nets alder", "offer", "år", made_from=("existing_network",)),
    "network_sound": Fact("Eksisterende net i god stand", "offer", kind="flag", made_from=("existing_network",)),
    "added_area": Fact("Areal ud over det betalte", "extension", "m²", made_from=("parts", "paid_m2")),
    "cost": Fact("Anlægsudgifter", "development", "kr."),
    "plots": Fact("Antal parceller", "development", "stk."),
}

AREAS_OF_PARTS = ("area", "reduced_area", "bbr_area", "dwelling_area", "business_area")
"""The areas that a table may price part by part."""

YIELDING = ("basement_area", "part_use", "part_place", "year_MWh", "year_m3")
"""Built-in facts that give way to a sheet's own fact of the same name, which stored sheets are allowed to have."""

RESERVED = {
    *FACTS,
    *(name for fact in FACTS.values() for name in fact.made_from),
    "agreed_m2",
    "area_method",
    "date",
    "facts",
    "parts_on_same_pipe",
}
"""The keys of a case's property and job, which a sheet's own facts must not take."""

SECTION_SCOPES: dict[str, tuple[Scope, ...]] = {
    "yearly": ("premises", "supplied", "year", "yearly"),
    "usage": ("premises", "supplied", "year", "usage"),
    "motivation": ("premises", "supplied", "year", "motivation"),
    "connection": ("premises", "offer"),
    "extension": ("premises", "extension"),
    "development": ("development",),
}
"""For each section of a sheet, the scopes of the facts that it may use."""
