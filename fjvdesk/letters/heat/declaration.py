"""What the utility must tell its customers about a year's heat: fuels, greenhouse gases, ranking and taxes."""

from decimal import Decimal
from enum import StrEnum
from typing import Self

from pydantic import Field, model_validator

from fjvdesk.core import danish
from fjvdesk.core.joining import joined
from fjvdesk.core.models import Misplaced, Quantity, YamlModel
from fjvdesk.letters.model.blocks import Block, Text


class Ranking(StrEnum):
    GREEN = "green"
    YELLOW = "yellow"
    RED = "red"


RANKINGS = {Ranking.GREEN: "Grøn", Ranking.YELLOW: "Gul", Ranking.RED: "Rød"}


class FuelShare(YamlModel):
    name: str = Field(min_length=1)
    percent: Quantity = Field(le=100)


class Declaration(YamlModel):
    fuels: tuple[FuelShare, ...] = ()
    co2_g_per_kwh: Quantity | None = None  # CO2 equivalents for each kWh delivered
    ranking: Ranking | None = None
    taxes: str = ""
    renewable_percent: Quantity | None = Field(default=None, le=100)
    primary_energy_factor: Quantity | None = None

    @model_validator(mode="after")
    def _fuels_add_up(self) -> Self:
        whole = sum((fuel.percent for fuel in self.fuels), Decimal(0))
        if self.fuels and abs(whole - 100) > Decimal("0.5"):
            raise Misplaced(("fuels",), f"Andelene giver {danish.number(whole)} %. De skal give 100 %.")
        return self

    @property
    def lacking(self) -> list[str]:
        """What the law asks for and has not been entered."""
        given = {
            "brændselsmiks": bool(self.fuels),
            "CO2-udledning": self.co2_g_per_kwh is not None,
            "rangering": self.ranking is not None,
            "afgifter": bool(self.taxes),
        }
        return [name for name, there in given.items() if not there]


def declared(declaration: Declaration, year: str, kwh: Decimal) -> list[Block]:
    """The declaration as a statement's paragraph, with the greenhouse gases of the customer's own `kwh`."""
    sentences = []
    if declaration.fuels:
        fuels = [f"{fuel.name} {danish.number(fuel.percent)} %" for fuel in declaration.fuels]
        sentences.append(f"Varmekilder i {year}: {danish.listing(fuels)}.")
    grams = declaration.co2_g_per_kwh
    if grams is not None:
        customers_share = f", svarende til {danish.number(kwh * grams / 1000, 0)} kg for dit forbrug" if kwh else ""
        sentences.append(f"Drivhusgasser: {danish.number(grams)} g CO2 pr. kWh{customers_share}.")
    if declaration.ranking:
        sentences.append(f"Rangering på skalaen rød, gul, grøn: {RANKINGS[declaration.ranking].lower()}.")
    if declaration.renewable_percent is not None:
        sentences.append(f"Vedvarende energi: {danish.number(declaration.renewable_percent)} %.")
    if declaration.primary_energy_factor is not None:
        sentences.append(f"Energi pr. leveret enhed varme: {danish.number(declaration.primary_energy_factor)}.")
    if not declaration.fuels and grams is None and declaration.ranking is None:
        sentences.insert(0, f"Kontakt os for at få oplyst brændselsmiks, CO2-udledning og rangering for {year}.")
    return [Text(joined(" ", *sentences, declaration.taxes))]
