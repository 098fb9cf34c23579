"""A sheet that is being edited, as plain data: its pages, what may be chosen on them, and adding and removing."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from fjvdesk.core.models import Location, validated
from fjvdesk.core.problems import Refused
from fjvdesk.tariff.checks import usable_facts
from fjvdesk.tariff.facts import Fact
from fjvdesk.tariff.prices import GROUPS
from fjvdesk.tariff.revise import forget, forget_rules
from fjvdesk.tariff.sheet import SECTIONS, Sheet
from fjvdesk.tariff.starter import new_id, plain_area_rule
from fjvdesk.tariff.write import Data, value_at

PAGES = {
    "prices": "Alle priser",
    "general": "Gyldighed",
    "area": "Areal",
    **{key: GROUPS[key] for key in ("yearly", "usage", "motivation", "connection")},
    "terms": "Vilkår for tilslutning",
    **{key: GROUPS[key] for key in ("extension", "development", "fees")},
    "instalments": "Aconto",
    "arrears": "Restancer",
    "zones": "Tillægsområder",
    "uses": "Egne anvendelser",
    "facts": "Egne oplysninger",
    "indexes": "Indeks",
}
LISTS = (*GROUPS, "facts", "indexes")
"""The pages that have a page under them for each item."""


@dataclass
class Outline:
    data: Data

    def pages(self) -> list[Location]:
        found: list[Location] = []
        for key in PAGES:
            found += [(key,), *((key, index) for index in range(len(self.items(key)) if key in LISTS else 0))]
        return found

    def items(self, key: str) -> list[Data]:
        return list(self.data.get(key, ()))

    def title(self, page: Location) -> str:
        return value_at(self.data, page).get("text", GROUPS["motivation"]) if page[1:] else PAGES[str(page[0])]

    def page_of(self, path: str) -> Location:
        """Where the value at a problem's `field` is edited."""
        key, index, *_ = [*path.split("."), ""]
        if key in LISTS and index.isdigit():
            return key, int(index)
        return (key,) if key in PAGES else ("general",)

    def facts(self, section: str, *, counted: bool = False) -> dict[str, Fact]:
        sheet = self._bare_sheet()
        return {name: sheet.known_facts[name] for name in usable_facts(sheet, section, counted=counted)}

    def part_facts(self, section: str) -> dict[str, Fact]:
        """What a table may price an area's parts by."""
        if section not in ("yearly", "connection", "extension"):
            return {}
        return {name: fact for name, fact in self._bare_sheet().known_facts.items() if fact.scope == "part"}

    def uses(self) -> dict[str, str]:
        return self._bare_sheet().known_uses

    def _bare_sheet(self) -> Sheet:
        """With nothing but the names that the sheet defines, so that errors elsewhere do not matter."""
        own = {key: self.data[key] for key in ("facts", "zones", "uses") if key in self.data}
        return validated(Sheet, own | {"utility": "-", "valid": {"from": "2000-01-01"}})

    def billed_charges(self, *sections: str, before: int | None = None) -> dict[str, str]:
        """The charges that are not limits."""
        charges = [charge for section in sections for charge in self.items(section)[:before]]
        return {charge["id"]: charge["text"] for charge in charges if "limit" not in charge}

    def limitable(self) -> dict[str, str]:
        """What a limit on a statement may name: its charges, and then its motivation rules."""
        names = self.billed_charges("yearly", "usage")
        for rule in self.items("motivation"):
            names.setdefault(rule.get("id", "motivation"), rule.get("text", GROUPS["motivation"]))
        return names

    def charges(self, *sections: str, before: int | None = None) -> dict[str, str]:
        return {each["id"]: each["text"] for section in sections for each in self.items(section)[:before]}

    def add(self, key: str, values: Mapping[str, Any]) -> Location:
        """A new item where it can apply, with an id made from its text and enough to be valid."""
        item = {name: value for name, value in values.items() if value not in (None, "", [])}
        if key != "indexes":
            taken = {each.get("id", "motivation") for name in LISTS for each in self.items(name)}
            item.setdefault("id", new_id(item["text"], taken))
        if key == "motivation":
            zone = {"low": Decimal(30), "high": Decimal(37)}
            base = list(self.billed_charges("usage"))[:1]
            item |= {"neutral": {"rows": [zone]}, "surcharge": {"percent": Decimal(1)}, "of": base}
        if item.get("per") in ("area", "reduced_area", "added_area"):
            self.data.setdefault("area", plain_area_rule())
        items = self.items(key)
        index = len(items)
        if key == "motivation":  # under a rule for everybody it would never be reached
            index = next((at for at, rule in enumerate(items) if _is_for_all(rule)), index)
        items.insert(index, item)
        self.data[key] = items
        return key, index

    def remove(self, page: Location) -> None:
        key, name = str(page[0]), value_at(self.data, page).get("id")
        if key == "facts":
            for user in (each for section in (*SECTIONS, "motivation") for each in self.items(section)):
                if name in (*user.get("when", ()), user.get("per"), user.get("table", {}).get("by")):
                    raise Refused(f"Oplysningen bruges af »{user.get('text', GROUPS['motivation'])}«. Ret det først.")
        removed = self.data[key].pop(page[1])
        if key == "motivation":
            forget_rules(self.data, [removed])
        if key in SECTIONS:
            forget(self.data, {name})

    def move(self, page: Location, step: int) -> Location:
        items, index = self.data[str(page[0])], int(page[1])
        to = min(max(index + step, 0), len(items) - 1)
        items.insert(to, items.pop(index))
        return page[0], to


def _is_for_all(rule: Data) -> bool:
    return not rule.get("when") and not rule.get("additional")


def look_up(held: Any, path: str) -> Any:
    """The value at a dotted path, or None."""
    for step in filter(None, path.split(".")):
        held = held[int(step)] if isinstance(held, list) else (held or {}).get(step)
    return held


def put(held: Any, path: str, value: Any) -> None:
    """An empty value removes the key, and with it whatever mapping that leaves empty."""
    step, _, rest = path.partition(".")
    if isinstance(held, list):
        put(held[int(step)], rest, value)
        return
    if rest:
        put(held.setdefault(step, {}), rest, value)
        value = held[step]
    if value is None or value in ("", [], {}):
        held.pop(step, None)
    else:
        held[step] = value
