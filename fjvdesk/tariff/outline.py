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
    "yearly": GROUPS["yearly"],
    "usage": GROUPS["usage"],
    "motivation": GROUPS["motivation"],
    "connection": GROUPS["connection"],
    "terms": "Vilkår for tilslutning",
    "extension": GROUPS["extension"],
    "development": GROUPS["development"],
    "fees": GROUPS["fees"],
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
        pages: list[Location] = []
        for key in PAGES:
            pages.append((key,))
            if key in LISTS:
                pages += [(key, index) for index in range(len(self.items(key)))]
        return pages

    def items(self, key: str) -> list[Data]:
        return list(self.data.get(key, ()))

    def title(self, page: Location) -> str:
        if len(page) == 1:
            return PAGES[str(page[0])]
        title: str = value_at(self.data, page).get("text", GROUPS["motivation"])  # only such a rule may have no text
        return title

    def page_of(self, path: str) -> Location:
        """Where the value at a problem's `field` is edited."""
        key, _, rest = path.partition(".")
        index = rest.partition(".")[0]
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
        """A sheet with nothing but the names that this one defines, so that errors elsewhere do not matter."""
        names = {key: self.data[key] for key in ("facts", "zones", "uses") if key in self.data}
        return validated(Sheet, names | {"utility": "-", "valid": {"from": "2000-01-01"}})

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
        """The texts of the charges by id, limits included. `before` leaves out those from that position on."""
        return {charge["id"]: charge["text"] for section in sections for charge in self.items(section)[:before]}

    def add(self, key: str, values: Mapping[str, Any]) -> Location:
        """A new item where it can apply, with an id made from its text and enough to be valid."""
        item = {name: value for name, value in values.items() if value not in (None, "", [])}
        if key != "indexes":
            taken = {other.get("id", "motivation") for name in LISTS for other in self.items(name)}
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
            index = next((position for position, rule in enumerate(items) if _is_for_all(rule)), index)
        items.insert(index, item)
        self.data[key] = items
        return key, index

    def remove(self, page: Location) -> None:
        """Removes the page's item, also from whatever names it. A fact that is in use is refused."""
        key = str(page[0])
        name = value_at(self.data, page).get("id")
        if key == "facts":
            self._refuse_used_fact(name)
        removed = self.data[key].pop(page[1])
        if key == "motivation":
            forget_rules(self.data, [removed])
        if key in SECTIONS:
            forget(self.data, {name})

    def _refuse_used_fact(self, name: str) -> None:
        for section in (*SECTIONS, "motivation"):
            for rule in self.items(section):
                used = [*rule.get("when", ()), rule.get("per"), rule.get("table", {}).get("by")]
                if name in used:
                    raise Refused(f"Oplysningen bruges af »{rule.get('text', GROUPS['motivation'])}«. Ret det først.")

    def move(self, page: Location, step: int) -> Location:
        items = self.data[str(page[0])]
        index = int(page[1])
        new_index = min(max(index + step, 0), len(items) - 1)
        items.insert(new_index, items.pop(index))
        return page[0], new_index


def _is_for_all(rule: Data) -> bool:
    return not rule.get("when") and not rule.get("additional")


def look_up(data: Any, path: str) -> Any:
    """The value at a dotted path, or None."""
    for step in path.split("."):
        if not step:
            continue
        data = data[int(step)] if isinstance(data, list) else (data or {}).get(step)
    return data


def put(data: Any, path: str, value: Any) -> None:
    """Sets the value at a dotted path. An empty value removes the key, and any mapping that is left empty."""
    step, _, rest = path.partition(".")
    if isinstance(data, list):
        put(data[int(step)], rest, value)
        return
    if rest:
        put(data.setdefault(step, {}), rest, value)
        value = data[step]
    if value is None or value in ("", [], {}):
        data.pop(step, None)
    else:
        data[step] = value
