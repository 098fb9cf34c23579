"""The forms for the items of a sheet's lists: a charge, a motivation rule, a fee, an own fact and an index."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from fjvdesk.core import danish
from fjvdesk.core.models import Location
from fjvdesk.tariff import describe
from fjvdesk.tariff.charge import Limit
from fjvdesk.tariff.facts import FACTS
from fjvdesk.tariff.fee_roles import FEE_ROLES, VAT_FREE_FEES
from fjvdesk.tariff.motivation_rule import COOLING_CONSTANTS
from fjvdesk.tariff.outline import Outline, look_up
from fjvdesk.tariff.prices import PRICE_KEYS
from fjvdesk.tariff.sheet import SECTIONS
from fjvdesk.tariff.starter import new_id
from fjvdesk.tariff.write import Data, value_at
from fjvdesk.ui.tariffs.fact_inputs import ConditionsEditor, PriceTableEditor, fact_texts
from fjvdesk.ui.tariffs.inputs import (
    ChoicesEditor,
    DataRows,
    PriceEditor,
    SeveralEditor,
    day_cell,
    limit_cell,
    price_cell,
)
from fjvdesk.ui.tariffs.neutral import NeutralEditor
from fjvdesk.ui.tariffs.part_form import PartForm, assumed_field, clause_field, flag_field, text_field
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, NumberEditor, TextEditor
from fjvdesk.ui.widgets.form import Field

FACT_KINDS = {"flag": "Ja eller nej", "number": "Et tal", "choice": "Et valg fra en liste"}
_WAYS = {
    "price": "Én pris",
    "bands": "Trin: hver del af mængden har sin pris",
    "table": "Tabel: prisen afhænger af en oplysning",
    "prices": "Priser efter dato",
    "percent": "Procent af andre bidrag",
}
_LIMITS = {
    "above": "Der betales ikke for de første",
    "cap": "Der betales for højst",
    "floor": "Der betales for mindst",
    "below": "Der betales for resten op til",
}
_UNCOUNTED = {
    "yearly": "Installation",
    "usage": "Installation, som procent af andre bidrag",
    "connection": "Tilslutning",
    "extension": "Udvidelse",
    "development": "Byggemodning",
}
"""What a charge is paid per when it counts nothing."""
_KINDS = {
    None: "Et beløb, der betales",
    Limit.CEILING.value: "Et loft over andre bidrag",
    Limit.FLOOR.value: "En bund under andre bidrag",
}
_METER_DOWN = {False: "Betales stadig", True: "Betales kun, hvis det skyldes restance"}
_START_PERIODS = {
    None: "Ingen",
    "months_from_connection": "Et antal måneder fra tilslutningen",
    "years_after_connection": "Til udgangen af et varmeår",
}
_UNITS = {name: FACTS[name].unit for name in ("MWh", "kWh", "GJ", "m3")}
_RATES = {"surcharge": "Tillæg", "deduction": "Fradrag"}


def per_field(outline: Outline, section: str, current: str = "") -> Field:
    """What a charge is paid per. `current` is what the charge has now, which is always offered.

    Facts about the premises or the year come last, and a usage charge is not offered them.
    """
    counted = outline.facts(section, counted=True)
    offered = {name: fact for name, fact in counted.items() if fact.scope not in ("premises", "year")}
    if section != "usage":
        offered |= counted
    if current in counted:
        offered[current] = counted[current]
    if section == "usage":
        editor = ChoiceEditor({**fact_texts(offered), None: _UNCOUNTED[section]})
        editor.set_value("MWh")
    else:
        editor = ChoiceEditor({None: _UNCOUNTED[section], **fact_texts(offered)})
    return Field("per", "Betales pr.", editor)


def fee_role_fields(own_id: str | None) -> tuple[Field, Field]:
    """The fee's role, and its VAT, which follows the role that the user picks.

    `own_id` is the id that the fee has when it has no role.
    """
    roles = {str(role): text for role, text in FEE_ROLES.items()}
    role = ChoiceEditor({own_id: "Kun når kontoret selv vælger det", **roles})
    vat = flag_field("vat", "Der lægges moms på")
    was_free = own_id in VAT_FREE_FEES

    def follow() -> None:
        nonlocal was_free
        is_free = role.value() in VAT_FREE_FEES
        if is_free != was_free:
            vat.editor.set_value(not is_free)
        was_free = is_free

    role.changed.connect(follow)
    return Field("id", "Opkræves ved", role), vat


class ChargeForm(PartForm):
    def __init__(self, outline: Outline, location: Location) -> None:
        section = str(location[0])
        self.section = section
        self._counted = outline.facts(section, counted=True)
        charge = value_at(outline.data, location)
        facts = outline.facts(section)
        dates = [day_cell("from", "Fra"), day_cell("to", "Til og med"), price_cell()]
        is_running = section in ("yearly", "usage")
        self._earlier = outline.billed_charges(section, before=int(location[1]))
        self._limitable = outline.limitable() if is_running else dict(self._earlier)
        self._limitable.pop(charge["id"], None)
        self._base = SeveralEditor(self._limitable if "limit" in charge else self._earlier)
        years_hint = "0 er tilslutningsåret alene, og 1 er til udgangen af året efter."
        items: list[Field | str] = [
            text_field(),
            Field("limit", "Bidraget er", ChoiceEditor(_KINDS)),
            Field("applies_to", "Grænsen gælder summen af", SeveralEditor(self._limitable)),
            per_field(outline, section, charge.get("per", "")),
            Field("block", "Pr. påbegyndt", NumberEditor(), hint="Tomt: Prisen er for én enhed."),
            Field("every", "Prisen gælder", ChoiceEditor({"year": "Pr. år", "month": "Pr. måned"})),
            Field("_way", "Prisform", ChoiceEditor(_WAYS)),
            Field(
                "price",
                "Pris",
                PriceEditor(),
                hint="Udfyld det ene felt. Med begge kontrolleres momsen. Minus giver rabat.",
            ),
            Field("bands", "", DataRows([limit_cell(), price_cell()], "Tilføj trin", least=2), wide=True),
            Field("table", "Prisen afhænger af", PriceTableEditor(facts | outline.part_facts(section)), wide=True),
            Field("prices", "", DataRows(dates, "Tilføj periode", least=2), wide=True),
            Field("percent", "Procent", NumberEditor("%", negative=True), hint="Minus giver rabat."),
            Field("of", "Regnes af", self._base),
            clause_field(),
            "Begrænsninger",
            Field("when", "", ConditionsEditor(facts), wide=True),
            *(Field(key, name, NumberEditor()) for key, name in _LIMITS.items()),
            Field("minimum", "Mindstebeløb", NumberEditor("kr. uden moms")),
            Field("minimum_with_vat", "Eller med moms", NumberEditor("kr. med moms")),
            Field("valid.from", "Gælder først fra", DayEditor()),
            Field("valid.to", "Gælder kun til", DayEditor()),
            Field("_start", "Startperiode", ChoiceEditor(_START_PERIODS)),
            Field("months_from_connection", "Antal måneder", NumberEditor(whole=True), required=True),
            Field(
                "years_after_connection",
                "Hele år efter tilslutningen",
                NumberEditor(whole=True),
                required=True,
                hint=years_hint,
            ),
            Field(
                "after_start_period",
                "Bidraget gælder",
                ChoiceEditor({False: "I startperioden", True: "Efter startperioden"}),
            ),
            Field("stops_without_meter", "Når måleren er nede", ChoiceEditor(_METER_DOWN)),
            "Moms og status",
            Field(
                "priced_at",
                "Endelig pris efter",
                ChoiceEditor({"final": "Slutdagens takstblad", "offer": "Tilbuddets takstblad"}),
            ),
            flag_field("vat", "Der lægges moms på"),
            flag_field("provisional", "Foreløbig: en acontopris eller et skøn"),
            assumed_field(what="Prisen"),
        ]
        way = next((key for key in _WAYS if key in charge), "price")
        start = next((key for key in _START_PERIODS if key in charge), None)
        super().__init__(outline.data, location, items, {"_way": way, "_start": start, "vat": True, "per": None})

    def arrange(self) -> None:
        way = self.value("_way")
        fact = self._counted.get(self.value("per"))
        is_usage = self.section == "usage"
        for key in _WAYS:
            self.show_field(key, key == way)
        self.show_field("of", way == "percent")
        self.show_field("every", self.section == "yearly" and way != "percent")
        self.show_field("priced_at", self.section not in ("yearly", "usage"))
        self.show_field("applies_to", self.value("limit") is not None)
        self._base.set_choices(self._limitable if self.value("limit") else self._earlier)
        start = self.value("_start")
        self.show_field("_start", self.section != "development")
        self.show_field("months_from_connection", start == "months_from_connection")
        self.show_field("years_after_connection", start == "years_after_connection")
        self.show_field("after_start_period", start is not None)
        self.show_field("stops_without_meter", self.section == "yearly")
        self.show_field("minimum", not is_usage)
        self.show_field("minimum_with_vat", not is_usage and self.value("vat"))
        for key in (*_LIMITS, "block"):
            suits_section = not is_usage or key in ("above", "cap")
            self.show_field(key, fact is not None and suits_section)
            if isinstance(editor := self.fields[key].editor, NumberEditor):
                editor.unit.setText(fact.unit if fact else "")
        for price in self.findChildren(PriceEditor):
            price.set_vat(self.value("vat"))


class MotivationForm(PartForm):
    def __init__(self, outline: Outline, location: Location) -> None:
        rule = value_at(outline.data, location)
        degrees = {"exact": "Med decimaler", "whole": "Kun hele grader", "nearest": "Rundet til hele grader"}
        lookups = {0: "Fremløb i hele grader", 1: "Fremløb med én decimal", 2: "Fremløb med to decimaler"}
        unit = ChoiceEditor({name: name for name in COOLING_CONSTANTS})
        self._constant = NumberEditor()
        zone_hint = "Én række uden fremløb giver faste grænser. Kopiér tabellen i Excel, og tryk Ctrl+V."
        items: list[Field | str] = [
            text_field(),
            flag_field("additional", "Gælder ved siden af de øvrige regler"),
            Field("measure", "Måles på", ChoiceEditor({"return": "Returtemperatur", "cooling": "Afkøling"})),
            Field(
                "_formula",
                "Afkølingen er",
                ChoiceEditor({False: "Fremløb minus retur", True: "Energi × konstant / m³"}),
            ),
            Field("cooling_formula.unit", "Energi i", unit),
            Field("cooling_formula.constant", "Konstant", self._constant, hint="Tomt: den sædvanlige for enheden."),
            clause_field(),
            "Neutralområde",
            Field("neutral.rows", "", NeutralEditor(), hint=zone_hint, wide=True),
            Field("neutral.supply_decimals", "Slås op på", ChoiceEditor(lookups)),
            flag_field("neutral.slide", "Grænserne glider jævnt mellem rækkerne"),
            assumed_field("neutral.assumed", "Neutralområdet"),
            "Satser",
            *_rate_fields("surcharge"),
            *_rate_fields("deduction"),
            Field("of", "Regnes af", SeveralEditor(outline.billed_charges("usage", "yearly"))),
            flag_field("as_energy", "Procenten lægges til som ekstra forbrug"),
            Field("per", "Enhed", ChoiceEditor(_UNITS)),
            Field("degrees", "Grader tæller", ChoiceEditor(degrees)),
            assumed_field(what="Satsen"),
            "Undtagelser",
            flag_field("whole_years_only", "Kun hele varmeår: ikke ved flytning eller tilslutning"),
            Field("when", "", ConditionsEditor(outline.facts("motivation")), wide=True),
        ]
        defaults: dict[str, Any] = {"text": outline.title(location), "_formula": "cooling_formula" in rule}
        for key in _RATES:
            defaults[f"_{key}"] = _rate_way(rule.get(key))
        super().__init__(outline.data, location, items, defaults)
        unit.changed.connect(lambda: self._constant.set_value(None))  # it belonged to the other unit

    def arrange(self) -> None:
        usual = COOLING_CONSTANTS[self.value("cooling_formula.unit")]
        self._constant.line.setPlaceholderText(danish.number(usual))
        cooling = self.value("measure") == "cooling"
        self.show_field("_formula", cooling)
        self.show_all(("cooling_formula.unit", "cooling_formula.constant"), cooling and self.value("_formula"))
        for key in _RATES:
            way = self.value(f"_{key}")
            self.show_field(f"{key}.percent", way == "percent")
            self.show_field(f"{key}.price", way == "price")
            self.show_all((f"{key}.counted_from", f"{key}.cap_percent"), way)

    def store(self, data: Data) -> None:
        """Stores the rule, and gives an additional rule an id of its own, since no field holds one."""
        super().store(data)
        rule = value_at(data, self.location)
        ids = [other.get("id", "motivation") for other in data["motivation"]]
        if rule.get("additional") and ids.count(rule.get("id", "motivation")) > 1:
            rule["id"] = new_id(rule["text"], ids)


def _rate_fields(rate: str) -> Iterator[Field]:
    name = _RATES[rate]
    ways = {None: "Intet", "percent": "Procent pr. grad", "price": "Kroner pr. enhed pr. grad"}
    starts = {"edge": "Neutralområdets grænse", "target": "Den forventede temperatur"}
    yield Field(f"_{rate}", name, ChoiceEditor(ways))
    yield Field(f"{rate}.percent", f"{name} pr. grad", NumberEditor("%"))
    yield Field(f"{rate}.price", f"{name} i kroner", PriceEditor(name))
    yield Field(f"{rate}.counted_from", f"{name} regnes fra", ChoiceEditor(starts))
    yield Field(f"{rate}.cap_percent", f"{name} højst", NumberEditor("%"))


def _rate_way(rate: Data | None) -> str | None:
    """How a surcharge or a deduction is given: as a price, in per cent, or not at all."""
    if not rate:
        return None
    return "price" if rate.keys() & PRICE_KEYS else "percent"


class FeeForm(PartForm):
    def __init__(self, outline: Outline, location: Location) -> None:
        fee = value_at(outline.data, location)
        own_id = new_id(fee["text"], outline.charges("fees")) if fee["id"] in FEE_ROLES else fee["id"]
        role, vat = fee_role_fields(own_id)
        items = [
            text_field(),
            role,
            flag_field("at_cost", "Efter regning"),
            Field("price", "Pris", PriceEditor()),
            vat,
            Field("unit", "Enhed", TextEditor("stk.")),
            clause_field(),
            assumed_field(what="Prisen"),
        ]
        super().__init__(outline.data, location, items, {"id": fee["id"], "vat": True})

    def arrange(self) -> None:
        self.show_field("price", not self.value("at_cost"))
        for price in self.findChildren(PriceEditor):
            price.set_vat(self.value("vat"))


class FactForm(PartForm):
    """A fact that only this sheet asks about, such as a low-energy class."""

    def __init__(self, outline: Outline, location: Location) -> None:
        fact = value_at(outline.data, location)
        hint = "Bruges for ejendomme, hvor intet er angivet."
        self.default = ChoiceEditor({})
        items = [
            text_field(),
            Field("kind", "Oplysningen er", ChoiceEditor(FACT_KINDS)),
            Field("unit", "Enhed", TextEditor("fx stk.")),
            Field("choices", "", ChoicesEditor("Valgmulighed", "Tilføj valgmulighed"), wide=True),
            Field("_number", "Standardværdi", NumberEditor(placeholder="ingen"), hint=hint),
            Field("default", "Standardvalg", self.default, hint=hint),
        ]
        default = look_up(fact, "default")
        number = Decimal(default) if default and fact.get("kind") == "number" else None
        super().__init__(outline.data, location, items, {"_number": number})
        self.default.set_value(default)

    def arrange(self) -> None:
        kind = self.value("kind")
        self.show_all(("unit", "_number"), kind == "number")
        self.show_field("choices", kind == "choice")
        self.show_field("default", kind != "number")
        options: dict[Any, str]
        if kind == "choice":
            options = {None: "Skal vælges på hver ejendom"}
            for choice in self.value("choices") or ():
                options[choice["id"]] = choice["text"]
        else:
            options = {None: "Ikke angivet, altså nej"}
            options |= describe.YES_NO
        self.default.set_choices(options)

    def store(self, data: Data) -> None:
        super().store(data)
        if (number := self.values().get("_number")) is not None:
            value_at(data, self.location)["default"] = f"{number:f}"


def index_form(outline: Outline, location: Location) -> PartForm:
    items = [
        text_field(),
        Field("value", "Indekstal bag priserne", NumberEditor()),
        Field("charges", "Regulerer", SeveralEditor(outline.charges(*SECTIONS))),
        clause_field(),
    ]
    return PartForm(outline.data, location, items)
