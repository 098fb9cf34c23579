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
    found: dict[str, Any] = read_yaml(bundled("resources", "demo.yaml")).data
    return found


class Town:
    def __init__(self, sheet: Sheet, chance: Random, size: int) -> None:
        self.sheet, self.chance, self.size = sheet, chance, size
        self.asked = set(sheet.inputs("yearly", "usage", "connection"))
        self._addresses = self._street_numbers()

    def homes(self) -> list[Home]:
        found: list[Home] = []
        for plot in count():
            if len(found) >= self.size:
                break
            found += self._flats() if plot % 40 == 7 else [self._business() if plot % 16 == 3 else self.house()]
        return found[: self.size]

    def person(self) -> str:
        first, (middle, last) = self.chance.choice(words()["first_names"]), self.chance.sample(words()["last_names"], 2)
        return f"{first} {middle} {last}" if self.chance.random() < 0.35 else f"{first} {last}"

    def house(self) -> Home:
        chance, terraced = self.chance, self.chance.random() < 0.15
        parts: list[dict[str, Any]] = [{"m2": chance.randint(68, 112) if terraced else chance.randint(88, 178)}]
        if chance.random() < 0.25:
            parts.append({"m2": chance.randint(28, 60), "place": "attic"})
        for place, share, m2 in (
            ("basement", 0.2, (30, 80)),
            ("garage", 0.35, (16, 40)),
            ("conservatory", 0.1, (12, 24)),
        ):
            if not terraced and chance.random() < share:
                access = place != "garage" or chance.random() < 0.3
                parts.append({"m2": chance.randint(*m2), "use": "ancillary", "place": place, "direct_access": access})
        premises = self._premises("terraced_house" if terraced else "detached_house", parts)
        return Home(next(self._addresses), "", self.person(), premises)

    def _flats(self) -> list[Home]:
        address = next(self._addresses)
        doors = product(("st.", "1.", "2.")[: self.chance.randint(2, 3)], ("tv", "th"))
        return [
            Home(
                address,
                " ".join(door),
                self.person(),
                self._premises("flats", [{"m2": self.chance.randint(42, 96)}]),
                landlord=f"Boligforeningen {address}",
            )
            for door in doors
        ]

    def _business(self) -> Home:
        kind = self.chance.choice(words()["businesses"])
        m2 = self.chance.randint(400, 1600) if kind["type"] == "industry" else self.chance.randint(120, 520)
        parts = [{"m2": m2, "use": kind["use"]}, {"m2": self.chance.randint(20, 90), "use": "office"}]
        name = f"{self.chance.choice(words()['last_names'])} {kind['name']}"
        return Home(next(self._addresses), "", name, self._premises(kind["type"], parts), business=True)

    def _premises(self, kind: str, parts: list[dict[str, Any]]) -> Premises:
        """With every further fact that the sheet asks for, in proportion to the area."""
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
        facts = {key: value for key, value in plausible.items() if key in self.asked}
        if self.sheet.area and self.sheet.area.capacity and kind not in BUSINESS_TYPES:
            facts.pop("capacity_kw", None)  # there it stands in only for the area of what is not a dwelling
        if "earlier_use_mwh" in self.asked:
            facts["normal_year_mwh"] = plausible["normal_year_mwh"]
        if self.sheet.zones and self.chance.random() < 0.2:
            facts["zone"] = self.chance.choice(self.sheet.zones).id
        own = {
            fact.id: fact.choices[0].id if fact.choices else "1"
            for fact in self.sheet.facts
            if fact.kind != "flag" and fact.default is None
        }
        return Premises.model_validate({"type": kind, "parts": parts, "facts": own, **facts})

    def _street_numbers(self) -> Iterator[str]:
        streets = ["".join(halves) for halves in product(words()["street_starts"], words()["street_ends"])]
        self.chance.shuffle(streets)
        length = max(12, 2 * self.size // len(streets) + 2)
        for street in streets:
            yield from (f"{street} {number}" for number in range(1, self.chance.randint(length, 3 * length)))
