"""What one row of the register's file says, before it is set against what is on file."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple, TypeVar

from fjvdesk.core import danish
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.core.units import METER_UNITS
from fjvdesk.exchange.source import Record, Source
from fjvdesk.office.importing.readings.fields import reading_unit
from fjvdesk.office.importing.register.fields import BILLINGS, NONE, OWNER, RATE, SITE
from fjvdesk.office.importing.register.premises_columns import AREAS, MORE_AREAS, quantity
from fjvdesk.office.session.settings import checked_cvr
from fjvdesk.office.supply.ean import FORMATS, checked_ean
from fjvdesk.store.customer_fields import FieldKind, field_names

T = TypeVar("T")
Details = dict[str, Any]
"""A table's columns, without those that the row leaves empty."""

_METER = re.compile(r"(.+?) (\S+)(?: fra ([0-9.-]+))?(?: til ([0-9.-]+))?")
_TOWN = re.compile(r"(?:DK-?)?([0-9]{3,4})(?: (\D.*))?")
_WITH_TOWN = re.compile(r"(.+?),? ([0-9]{4}) (\D{2,40})")
_WITH_DOOR = re.compile(
    r"(.*?[0-9] ?[^\W\d]?)(?:, ?(.+)| ((?:st|kl|[0-9]{1,2})(?:\.|\.? ?(?:th|tv|mf|sal)\b).*))", re.IGNORECASE
)
_DOOR = re.compile(
    r"[0-9].*|[^\W\d]\.?|.*\b(st|kl|kld|th|tv|mf|sal|dør|lejl|lejlighed|lejemål|vær|værelse|stuen?|stueetagen?|kælder(en)?"
    r"|(bag|for|side|stue)(hus|bygning)(et|en)?|anneks(et)?|butik(ken)?|værksted(et)?|kontor(et)?|hal|bygning|blok|hus)\b.*",
    re.IGNORECASE,
)
_PLACE_NAME = re.compile(
    r"(st|kl)\.? (?!stue|venstre|højre|midt|lejl|vær|baghus)[^\W\d]{4,}", re.IGNORECASE
)  # »St. Brøndum«
_SEVERAL_METERS = re.compile(r".*[0-9]{3} ?([/,;+&]| og ) ?[0-9]{3}.*|[0-9]{5,} [0-9]{5,}")
_IDENTIFIERS = ("number", "logon_id", "pin", "postcode", "cvr", "reference", "ean", "order_number", "account_string")
_CONTACTS = ("email", "phone")
_PLAIN_TEXTS = [name for name in field_names(FieldKind.TEXT) if name not in (*_IDENTIFIERS, *_CONTACTS)]
_FLAGS = field_names(FieldKind.FLAG)
_NO_CONTACT = ("ingen", "nej", "mangler", "ukendt", "har ikke", "?")
_ABOUT_A_SITE = ("dwelling", "business", "basement", "total", "parts", "meter", "moved_out", "until")


class MeterRow(NamedTuple):
    number: str
    unit: str
    mounted: date | None = None
    removed: date | None = None

    @property
    def has_days(self) -> bool:
        """Whether it was mounted before it was removed."""
        return (self.mounted or date.min) < (self.removed or date.max)

    def overlaps(self, other: "MeterRow") -> bool:
        last_mounted = max(self.mounted or date.min, other.mounted or date.min)
        first_removed = min(self.removed or date.max, other.removed or date.max)
        return last_mounted < first_removed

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
    billed: Mapping[str, Decimal]  # by the key of its column
    opening: Decimal | None
    moved_out: date | None  # the tenant's last day
    remark: str
    einvoice: Details  # what the installation has in place of its customer's
    remark_is_read: bool = False  # a move or a meter change has its day from it

    @property
    def is_about_a_site(self) -> bool:
        """Whether it says more than a customer's details, balance and remark."""
        source = self.record.source
        keys = [key for key in source.layout.columns if "@" in key or ":" in key]
        keys += _ABOUT_A_SITE
        return bool(self.billed or self.owner) or any(self.record.raw(key).strip() for key in keys)

    @property
    def meters_up(self) -> list[MeterRow]:
        return [meter for meter in self.meters or () if not meter.removed]


def read_row(record: Record) -> RegisterRow:
    """What a row says. A refusal names every cell that is wrong, so that the row is mended in one go."""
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
    vacant = customer.get("number") == NONE
    row = RegisterRow(
        record=record,
        installation=tried(lambda: record.identifier("installation"), ""),
        customer={} if vacant else customer,
        vacant=vacant,
        owner=tried(lambda: _person(record, OWNER), {}),
        place=place,
        supply=tried(lambda: _supply(record, door), {}),
        meters=tried(lambda: _meters(record), None),
        remote=tried(lambda: record.flag("remote"), None),
        since=tried(lambda: record.day("since"), None),
        until=tried(lambda: record.day("until"), None),
        owner_since=tried(lambda: record.day("owner_since"), None),
        billed=tried(lambda: _billed(record), {}),
        opening=tried(lambda: record.amount("opening"), None),
        moved_out=tried(lambda: record.day("moved_out"), None),
        einvoice=tried(lambda: _own_einvoice(record), {}),
        remark=tried(lambda: record.text("remark").strip("-"), ""),
    )
    for area in (*AREAS, *MORE_AREAS):
        tried(partial(quantity, record, area.key, 2), None)
    refuse_any(problems)
    return row


def address_key(address: str, postcode: str) -> tuple[str, str]:
    return address.casefold().replace(" ", ""), postcode


def billed_keys(source: Source) -> list[str]:
    """The keys of the columns with a conto. Single rates count only where no column has their sum."""
    keys = [key for key in source.layout.columns if key.partition(":")[0] == "billed"]
    return keys if "billed" in keys else keys + source.keys_of(RATE.key)


def _billed(record: Record) -> dict[str, Decimal]:
    amounts = {}
    for key in billed_keys(record.source):
        amount = record.amount(key)
        if amount is not None and amount < 0:
            raise record.refusal(key, "Beløbet kan ikke være negativt. Ret det.")
        if amount is not None:
            amounts[key] = amount
    return amounts


def _without_blanks(values: Details) -> Details:
    return {key: value for key, value in values.items() if value not in (None, "")}


def _person(record: Record, prefix: str) -> Details:
    details: Details = {key: record.identifier(prefix + key) for key in _IDENTIFIERS}
    details |= {key: record.text(prefix + key) for key in _PLAIN_TEXTS}
    for key in _CONTACTS:
        text = record.text(prefix + key).strip("-")
        details[key] = "" if text.casefold() in _NO_CONTACT else text
    details |= {key: record.flag(prefix + key) for key in _FLAGS}
    details["billing"] = record.choice(prefix + "billing", BILLINGS)
    details["name"] = f"{details['name']} {record.text(prefix + 'surname')}".strip()
    try:
        details["cvr"] = checked_cvr(details["cvr"])
    except ValueError as error:
        raise record.refusal(prefix + "cvr", str(error)) from None
    details["ean"] = _ean(record, prefix + "ean")
    details["einvoice_format"] = record.choice(prefix + "einvoice_format", FORMATS)
    if not details["town"] and (both := _TOWN.fullmatch(details["postcode"])) and both[2]:
        details["postcode"], details["town"] = both.groups()
    if not details["postcode"] and (whole := _WITH_TOWN.fullmatch(details["address"])):
        details["address"], details["postcode"], details["town"] = whole.groups()
    return _without_blanks(details)


def _ean(record: Record, key: str) -> str:
    try:
        return checked_ean(record.identifier(key).strip("-"))
    except ValueError as error:
        raise record.refusal(key, str(error)) from None


def _own_einvoice(record: Record) -> Details:
    details = {key: record.identifier(SITE + key) for key in ("reference", "order_number", "account_string")}
    return _without_blanks(details | {"ean": _ean(record, SITE + "ean")})


def _address(record: Record) -> tuple[Details, str]:
    """The property's address, and the floor and door within it. Postcode and town may share a cell, or stand with the
    street.
    """
    street = f"{record.text('street')} {record.text('house')}{record.text('letter')}".strip()
    postcode = record.identifier("site_postcode")
    town = record.text("site_town")
    if (both := _TOWN.fullmatch(town)) and both[2] and postcode in ("", both[1]):
        postcode = both[1]
        town = both[2]
    if (whole := _WITH_TOWN.fullmatch(street)) and postcode in ("", whole[2]):
        street = whole[1]
        postcode = whole[2]
        town = town or whole[3]
    if postcode:
        if not (parts := _TOWN.fullmatch(postcode)):
            raise record.refusal("site_postcode", f"»{postcode[:40]}« er ikke et postnummer. Skriv fire cifre.")
        postcode = parts[1].zfill(4)
        town = town or parts[2]
    floor = record.text("floor")
    if floor.isdecimal():
        floor += "."
    door = f"{floor} {record.text('door')}".strip()
    if not door:
        street, door = split_door(street)
    if locality := record.text("locality"):
        street = f"{street}, {locality}"
    if (bfe := record.identifier("bfe")) and not bfe.isdecimal():
        raise record.refusal("bfe", f"»{bfe[:40]}« er ikke et BFE-nummer. Skriv kun cifre.")
    return _without_blanks({"address": street, "postcode": postcode, "town": town, "bfe": bfe}), door


def split_door(street: str) -> tuple[str, str]:
    """The address and the door: »Torvet 4, 1. th« has one. In »Prøvevej 3, Hou« the rest is a place name, which stays
    in the address.
    """
    parts = _WITH_DOOR.fullmatch(street)
    if parts is None:
        return street, ""
    pieces = [piece.strip() for piece in (parts[2] or parts[3]).split(",")]
    doors = [piece for piece in pieces if _DOOR.fullmatch(piece) and not _PLACE_NAME.fullmatch(piece)]
    if not doors:
        return street, ""
    places = [piece for piece in pieces if piece and piece not in doors]
    return ", ".join([parts[1], *places]), ", ".join(doors)


def _supply(record: Record, door: str) -> Details:
    paid = quantity(record, "paid_m2", 2)
    return _without_blanks({"door": door, "service_pipe": record.text("service_pipe"), "paid_m2": paid})


def _meters(record: Record) -> list[MeterRow] | None:
    if not (number := record.identifier("meter")):
        return None
    meters = [] if number == NONE else [_meter(record, number)]
    for piece in record.text("more_meters").split("|"):
        if not piece.strip():
            continue
        if not (parts := _METER.fullmatch(piece.strip())):
            raise record.refusal(
                "more_meters", "Skriv hver måler med sin enhed, fx 7001 MWh | 7002 kWh til 15.04.2026."
            )
        mounted, removed = (danish.parse_day(text) if text else None for text in (parts[3], parts[4]))
        meter = MeterRow(parts[1], _unit(record, "more_meters", parts[2]), mounted, removed)
        if not meter.has_days or any(other.number == meter.number and other.overlaps(meter) for other in meters):
            raise record.refusal("more_meters", f"Måler {meter.number} står to gange eller har forkerte datoer.")
        meters.append(meter)
    return meters


def _meter(record: Record, number: str) -> MeterRow:
    if _SEVERAL_METERS.fullmatch(number):
        raise record.refusal("meter", f"»{number[:40]}« ligner flere målere. Giv hver måler sin egen række.")
    if not re.search("[0-9]", number):
        raise record.refusal(
            "meter", f"»{number[:40]}« er ikke et nummer. Skriv det, eller skriv {NONE}, hvis der ikke sidder en måler."
        )
    meter = MeterRow(number, _unit(record, "unit", record.text("unit")), record.day("mounted"), record.day("removed"))
    if not meter.has_days:
        raise record.refusal("removed", "Datoen skal ligge efter Måler opsat. Ret datoerne.")
    return meter


def _unit(record: Record, key: str, text: str) -> str:
    if text and reading_unit(text) not in METER_UNITS:
        raise record.refusal(key, f"»{text[:40]}« er ikke en målers enhed. Skriv kWh, MWh, GJ eller m³.")
    return reading_unit(text)
