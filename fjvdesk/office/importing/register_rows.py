"""What one row of the register's file says, before it is set against what is on file."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple, TypeVar

from fjvdesk.core import danish
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.core.units import ENERGY_UNITS
from fjvdesk.exchange.mapping import unit_named
from fjvdesk.exchange.source import Record
from fjvdesk.office.importing.premises_columns import quantity
from fjvdesk.office.importing.register_fields import BILLINGS, NONE, OWNER
from fjvdesk.office.settings import checked_cvr

T = TypeVar("T")
Details = dict[str, Any]
"""A table's columns, without those that the row leaves empty."""

_METER = re.compile(r"(.+?) (\S+)(?: fra ([0-9.-]+))?(?: til ([0-9.-]+))?")
_TOWN = re.compile(r"(?:DK-?)?([0-9]{3,4})(?: (\D.*))?")
_WITH_TOWN = re.compile(r"(.+?),? ([0-9]{4}) (\D{2,40})")
_WITH_DOOR = re.compile(
    r"(.*?[0-9] ?[^\W\d]?)(?:, ?(.+)| ((?:st|kl|[0-9]{1,2})(?:\.|\.? ?(?:th|tv|mf|sal)\b).*))", re.IGNORECASE
)


class MeterRow(NamedTuple):
    number: str
    unit: str
    mounted: date | None = None
    removed: date | None = None

    def overlaps(self, other: "MeterRow") -> bool:
        return max(self.mounted or date.min, other.mounted or date.min) < min(
            self.removed or date.max, other.removed or date.max
        )

    def __str__(self) -> str:
        ends = (f"{word} {danish.day(day)}" for word, day in (("fra", self.mounted), ("til", self.removed)) if day)
        return " ".join([self.number, self.unit, *ends])


@dataclass(frozen=True)
class RegisterRow:
    record: Record
    installation: str
    customer: Details
    vacant: bool
    owner: Details
    place: Details  # of the property
    supply: Details  # of the installation
    meters: Sequence[MeterRow] | None  # also removed ones; none where the cell is empty
    remote: bool | None
    since: date | None
    until: date | None  # the last day of supply
    owner_since: date | None
    billed: Decimal | None
    opening: Decimal | None

    @property
    def meters_up(self) -> list[MeterRow]:
        return [each for each in self.meters or () if not each.removed]


def read_row(record: Record) -> RegisterRow:
    """Names every cell that is wrong, so that the row is mended in one go."""
    problems: list[Problem] = []

    def tried(read: Callable[[], T], otherwise: T) -> T:
        try:
            return read()
        except Refused as refused:
            problems.extend(refused.problems)
            return otherwise

    nothing: Details = {}
    customer = tried(lambda: _person(record, ""), nothing)
    place, door = tried(lambda: _address(record), (nothing, ""))
    row = RegisterRow(
        record,
        tried(lambda: record.identifier("installation"), ""),
        {} if customer.get("number") == NONE else customer,
        customer.get("number") == NONE,
        tried(lambda: _person(record, OWNER), {}),
        place,
        tried(lambda: _supply(record, door), {}),
        tried(lambda: _meters(record), None),
        tried(lambda: record.flag("remote"), None),
        tried(lambda: record.day("since"), None),
        tried(lambda: record.day("until"), None),
        tried(lambda: record.day("owner_since"), None),
        tried(lambda: record.amount("billed"), None),
        tried(lambda: record.amount("opening"), None),
    )
    if row.billed and row.billed < 0:
        problems += record.refusal("billed", "Beløbet kan ikke være negativt. Ret det.").problems
    refuse_any(problems)
    return row


def _given(values: Details) -> Details:
    return {key: value for key, value in values.items() if value not in (None, "")}


def _person(record: Record, prefix: str) -> Details:
    found: Details = {key: record.identifier(prefix + key) for key in ("number", "logon_id", "pin", "postcode", "cvr")}
    found |= {key: record.text(prefix + key) for key in ("name", "care_of", "address", "town", "country")}
    found |= {key: record.text(prefix + key).strip("-") for key in ("email", "phone")}
    found |= {key: record.flag(prefix + key) for key in ("consumer", "electronic")}
    found["billing"] = record.choice(prefix + "billing", BILLINGS)
    found["name"] = f"{found['name']} {record.text(prefix + 'surname')}".strip()
    try:
        found["cvr"] = checked_cvr(found["cvr"])
    except ValueError as error:
        raise record.refusal(prefix + "cvr", str(error)) from None
    if not found["postcode"] and (whole := _WITH_TOWN.fullmatch(found["address"])):
        found["address"], found["postcode"], found["town"] = whole.groups()
    return _given(found)


def _address(record: Record) -> tuple[Details, str]:
    """The property's, and the floor and door within it."""
    street = f"{record.text('street')} {record.text('house')}".strip()
    postcode, town = record.identifier("site_postcode"), record.text("site_town")
    if (whole := _WITH_TOWN.fullmatch(street)) and postcode in ("", whole[2]):
        street, postcode, town = whole[1], whole[2], town or whole[3]
    if postcode:
        if not (parts := _TOWN.fullmatch(postcode)):
            raise record.refusal("site_postcode", f"»{postcode[:40]}« er ikke et postnummer. Skriv fire cifre.")
        postcode, town = parts[1].zfill(4), town or parts[2]
    floor = record.text("floor")
    door = f"{floor}{'.' * floor.isdecimal()} {record.text('door')}".strip()
    if not door and (parts := _WITH_DOOR.fullmatch(street)):
        street, door = parts[1], parts[2] or parts[3]
    if (bfe := record.identifier("bfe")) and not bfe.isdecimal():
        raise record.refusal("bfe", f"»{bfe[:40]}« er ikke et BFE-nummer. Skriv kun cifre.")
    return _given({"address": street, "postcode": postcode, "town": town, "bfe": bfe}), door


def _supply(record: Record, door: str) -> Details:
    paid = quantity(record, "paid_m2", 2)
    return _given({"door": door, "service_pipe": record.text("service_pipe"), "paid_m2": paid})


def _meters(record: Record) -> list[MeterRow] | None:
    if not (number := record.identifier("meter")):
        return None
    found = (
        [] if number == NONE else [MeterRow(number, _unit(record, "unit", record.text("unit")), record.day("mounted"))]
    )
    for piece in filter(None, map(str.strip, record.text("more_meters").split("|"))):
        if not (parts := _METER.fullmatch(piece)):
            raise record.refusal(
                "more_meters", "Skriv hver måler med sin enhed, fx 7001 MWh | 7002 kWh til 15.04.2026."
            )
        mounted, removed = (danish.parse_day(text) if text else None for text in (parts[3], parts[4]))
        meter = MeterRow(parts[1], _unit(record, "more_meters", parts[2]), mounted, removed)
        if not meter.overlaps(meter) or any(each.number == meter.number and each.overlaps(meter) for each in found):
            raise record.refusal("more_meters", f"Måler {meter.number} står to gange eller har forkerte datoer.")
        found.append(meter)
    return found


def _unit(record: Record, key: str, text: str) -> str:
    if text and unit_named(text) not in ENERGY_UNITS:
        raise record.refusal(key, f"»{text[:40]}« er ikke en målers enhed. Skriv kWh, MWh eller GJ.")
    return unit_named(text) or ""
