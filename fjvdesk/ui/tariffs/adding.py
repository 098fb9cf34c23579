"""Adding an item to one of a sheet's lists."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from fjvdesk.core.models import Location
from fjvdesk.core.problems import Refused
from fjvdesk.tariff.outline import Outline
from fjvdesk.tariff.sheet import SECTIONS
from fjvdesk.ui.tariffs.inputs import PriceEditor, SeveralEditor
from fjvdesk.ui.tariffs.item_forms import FACT_KINDS, fee_role_fields, per_field
from fjvdesk.ui.tariffs.part_form import text_field
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values

ITEM_NAMES = {
    **{str(section): "bidrag" for section in SECTIONS},
    "motivation": "regel",
    "fees": "gebyr",
    "facts": "oplysning",
    "indexes": "indeks",
}
INTROS = {
    "yearly": "Abonnement, målerleje og bidrag efter areal eller effekt. De fordeles efter dage.",
    "usage": "Prisen pr. MWh, kWh, GJ eller m³ vand. Der kan være flere linjer, fx varme og afgift.",
    "motivation": "Tillæg og fradrag efter returtemperatur eller afkøling. Den første regel, der passer, gælder. "
    "En regel kan også gælde ved siden af de øvrige.",
    "connection": "Engangsbidrag i et tilbud. Tilbuddet spørger selv om de oplysninger, som bidragene bruger.",
    "extension": "Engangsbidrag, når en tilsluttet ejendom bliver større.",
    "development": "Bidrag for byggemodning af nye grunde.",
    "fees": "Gebyrer og arbejde efter regning.",
    "facts": "Det, som kun jeres takstblad spørger om, fx lavenergiklasse eller leje af unit. Det kan bruges i "
    "betingelser og udfyldes på hver ejendom.",
    "indexes": "Et indeks, som nogle priser følger fra år til år. Det bruges, når du laver næste års takstblad.",
}


def ask_item(parent: QWidget, outline: Outline, section: str, then: Callable[[Location], object]) -> None:
    """Asks for the least that a new item needs, and adds it. `then` gets the item's place in the sheet."""

    def add(values: Values) -> Location:
        return outline.add(section, _new_item(outline, section, values))

    defaults = {"vat": True, "text": "Motivationstarif" if section == "motivation" else ""}
    form = Form(_fields(outline, section), defaults)
    FormDialog(parent, f"Tilføj {ITEM_NAMES[section]}", form, add, verb="Tilføj", then=then).open()


def _fields(outline: Outline, section: str) -> list[Field]:
    fields = [text_field()]
    if section in SECTIONS:
        hint = "Lad prisen stå tom, hvis den har trin, står i en tabel eller er en procent."
        fields += [per_field(outline, section), Field("price", "Pris", PriceEditor(), hint=hint)]
    elif section == "fees":
        price = Field("price", "Pris", PriceEditor(), hint="Tomt: efter regning.")
        role, vat = fee_role_fields(None)
        fields += [role, price, vat]
    elif section == "facts":
        fields.append(Field("kind", "Oplysningen er", ChoiceEditor(FACT_KINDS)))
    elif section == "indexes":
        fields.append(Field("charges", "Regulerer", SeveralEditor(outline.charges(*SECTIONS))))
    return fields


def _new_item(outline: Outline, section: str, values: Values) -> Values:
    """The form's values as the sheet's data has them."""
    price: Values = values.pop("price", {})
    if section == "fees":
        if values["id"] in outline.charges("fees"):
            raise Refused("Takstbladet har allerede det gebyr.", field="id")
        values["at_cost"] = not price
        if "price_with_vat" in price and not values["vat"]:
            price = {"price": price["price_with_vat"]}
    if section == "connection":
        values["priced_at"] = "offer"  # the price that the customer signs for holds
    if section == "indexes" and not values["charges"]:
        raise Refused("Vælg mindst ét bidrag.", field="charges")
    return values | price
