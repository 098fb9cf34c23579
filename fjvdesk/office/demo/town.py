"""Invents the demo's addresses, buildings and people. The same seed gives the same town."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import count, product
from random import Random
from typing import Any

from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core.resources import bundled
from fjvdesk.core.yamlfile import read_yaml
from fjvdesk.tariff.facts import BUSINESS_TYPES
from fjvdesk.tariff.sheet import Sheet


@dataclass(frozen=True)
class Home:
    """One installation."""

    address: str
    door: str
    name: str
    premises: Premises
    business: bool = False
    landlord: str = ""  # empty when the customer owns it


@cache
def words() -> dict[str, Any]:
    """The names, streets and texts that the demo is made from."""
    by_topic: dict[str, Any] = read_yaml(bundled("resources", "demo.yaml")).data
    return by_topic


class Town:
    def __init__(self, sheet: Sheet, chance: Random, size: int) -> None:
        self.sheet = sheet
        self.chance = chance
        self.size = size
        self.asked = set(sheet.inputs("yearly", "usage", "connection"))
        self._addresses = self._street_numbers()

    def homes(self) -> list[Home]:
        """The town's installations: mostly houses, with a business or a block of flats now and then."""
        homes: list[Home] = []
        for plot in count():
            if len(homes) >= self.size:
                break
            if plot % 40 == 7:
                homes += self._flats()
            elif plot % 16 == 3:
                homes.append(self._business())
            else:
                homes.append(self.house())
        return homes[: self.size]

    def person(self) -> str:
        first = self.chance.choice(words()["first_names"])
        middle, last = self.chance.sample(words()["last_names"], 2)
        return f"{first} {middle} {last}" if self.chance.random() < 0.35 else f"{first} {last}"

    def house(self) -> Home:
        chance = self.chance
        terraced = self.chance.random() < 0.15
        parts: list[dict[str, Any]] = [{"m2": chance.randint(68, 112) if terraced else chance.randint(88, 178)}]
        if chance.random() < 0.25:
            parts.append({"m2": chance.randint(28, 60), "place": "attic"})
        for place, likelihood, m2_range in (
            ("basement", 0.2, (30, 80)),
            ("garage", 0.35, (16, 40)),
            ("conservatory", 0.1, (12, 24)),
        ):
            if not terraced and chance.random() < likelihood:
                access = place != "garage" or chance.random() < 0.3
                parts.append(
                    {"m2": chance.randint(*m2_range), "use": "ancillary", "place": place, "direct_access": access}
                )
        premises = self._premises("terraced_house" if terraced else "detached_house", parts)
        return Home(next(self._addresses), "", self.person(), premises)

    def _flats(self) -> list[Home]:
        address = next(self._addresses)
        floors = ("st.", "1.", "2.")[: self.chance.randint(2, 3)]
        flats = []
        for floor, side in product(floors, ("tv", "th")):
            name = self.person()
            premises = self._premises("flats", [{"m2": self.chance.randint(42, 96)}])
            flats.append(Home(address, f"{floor} {side}", name, premises, landlord=f"Boligforeningen {address}"))
        return flats

    def _business(self) -> Home:
        kind = self.chance.choice(words()["businesses"])
        m2 = self.chance.randint(400, 1600) if kind["type"] == "industry" else self.chance.randint(120, 520)
        parts = [{"m2": m2, "use": kind["use"]}, {"m2": self.chance.randint(20, 90), "use": "office"}]
        name = f"{self.chance.choice(words()['last_names'])} {kind['name']}"
        return Home(next(self._addresses), "", name, self._premises(kind["type"], parts), business=True)

    def _premises(self, kind: str, parts: list[dict[str, Any]]) -> Premises:
        """A building of these parts, with a likely value for every further fact that the sheet asks for."""
        m2 = sum(part["m2"] for part in parts if part.get("use") != "ancillary")
        plausible: dict[str, Any] = {
            "capacity_kw": m2 // 16,
            "heated_m3": m2 * 5 // 2,
            "capacity_mcal": m2 // 18,
            "flow_m3h": f"{m2 / 500:.1f}",
            "meter_size": "1.5",
            "normal_year_mwh": m2 // 8,
            "connected": f"{self.sheet.period.first.year - self.chance.randint(2, 20)}-01-01",
        }
        facts = {name: value for name, value in plausible.items() if name in self.asked}
        if self.sheet.area and self.sheet.area.capacity and kind not in BUSINESS_TYPES:
            facts.pop("capacity_kw", None)  # there it stands in only for the area of what is not a dwelling
        if "earlier_use_mwh" in self.asked:
            facts["normal_year_mwh"] = plausible["normal_year_mwh"]
        if self.sheet.zones and self.chance.random() < 0.2:
            facts["zone"] = self.chance.choice(self.sheet.zones).id
        sheets_own_facts = {
            fact.id: fact.choices[0].id if fact.choices else "1"
            for fact in self.sheet.facts
            if fact.kind != "flag" and fact.default is None
        }
        return Premises.model_validate({"type": kind, "parts": parts, "facts": sheets_own_facts, **facts})

    def _street_numbers(self) -> Iterator[str]:
        streets = ["".join(halves) for halves in product(words()["street_starts"], words()["street_ends"])]
        self.chance.shuffle(streets)
        length = max(12, 2 * self.size // len(streets) + 2)
        for street in streets:
            yield from (f"{street} {number}" for number in range(1, self.chance.randint(length, 3 * length)))
