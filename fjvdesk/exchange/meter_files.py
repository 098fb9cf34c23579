"""Turns the layouts of Elvaco and wmbusmeters into plain columns, so that one import reads them all."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Any

from fjvdesk.core.problems import Problem, Refused
from fjvdesk.exchange.json_file import parse_json, read_json, scalar
from fjvdesk.exchange.table import Figure, Row, TableFile
from fjvdesk.exchange.text_file import TextFile, refused

ELVACO = "Elvaco CMe3100 (skabelon 3115)"
WMBUS_JSON = "wmbusmeters (JSON)"
WMBUS_FIELDS = "wmbusmeters (felter)"
TITLES = ["Målernr", "Dato", "Energi", "Enhed", "Volumen", "E8", "E9", "Infokode", "Målertype"]
TARGET_TITLES = ["Skæringsdato", "Energi på skæringsdato", "Volumen på skæringsdato"]

_ELVACO_METER = "device-identification"
_ELVACO_VALUE = re.compile(r"(.+),(.*),inst-value,0,0,0")
_FIELDS_TIME = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}[ T][0-9]{2}:[0-9]{2}\.[0-9]{2}")
_UNITS = ("kwh", "mwh", "gj", "mj", "wh", "j")
_ENERGY_NAMES = ("total_energy_consumption", "total_energy", "total", "heat", "total_heat", "heat_energy", "energy")
_VOLUME_KEYS = ("total_volume_m3", "volume_m3", "total_m3")
_TARGET_DAY_KEYS = ("target_date", "set_date", "due_date")
_TARGET_ENERGY_NAMES = (
    "target_energy",
    "target_energy_consumption",
    "target",
    "consumption_at_set_date",
    "total_energy_consumption_at_set_date",
    "due_energy_consumption",
)
_TARGET_VOLUME_KEYS = ("target_volume_m3", "target_m3", "volume_at_set_date_m3")
_NO_STATUS = re.compile(r"[0-9]+[-.,/][0-9].*")  # a date or a figure
_OTHER_FIELDS = "Felt 4 og 5 er ikke volumen og status, som de er fra en Multical. Kun energien er læst."


def is_elvaco(line: str) -> bool:
    """Whether the line is a header in a file from Elvaco."""
    lower = line.lower()
    return _ELVACO_METER in lower and "serial-number" in lower


def recognised(table: TableFile) -> TableFile:
    """The table in plain columns if it has a meter system's layout, and else as it is.

    It is given the delimiter that goes with that system's decimal mark.
    """
    if any(is_elvaco(";".join(cells)) for _, cells in table.head[:20]):
        return replace(table, rows=partial(_elvaco, table), shape=ELVACO, delimiter=";", ends_whole=True)
    number, first = next((row for row in table.head[:20] if len(_trimmed(row[1])) > 3), table.head[0])
    if len(_trimmed(first)) == 6 and _FIELDS_TIME.fullmatch(first[5].strip()):
        notes = [] if all(_has_usual_fields(cells) for _, cells in table.head) else [_OTHER_FIELDS]
        rows = partial(_fields, table, number)
        return replace(table, rows=rows, shape=WMBUS_FIELDS, delimiter=",", ends_whole=True, notes=notes)
    return table


def _has_usual_fields(cells: list[str]) -> bool:
    """Whether fields 4 and 5 are volume and status. Some makes have an earlier energy and its date there."""
    if len(cells) < 6:
        return True
    energy, volume, status = (cell.strip() for cell in cells[2:5])
    # Half a cubic metre for each kWh would be a cooling of under 2 °C.
    is_energy = energy.isdecimal() and volume.isdecimal() and Decimal(volume) > Decimal(energy) / 2 > 0
    return not is_energy and not _NO_STATUS.fullmatch(status)


def _in_known_unit(energy: str, unit: str) -> tuple[str, str]:
    """Joules become GJ, since a meter's total in joules has more digits than a figure may."""
    if unit.lower() == "j" and re.fullmatch(r"[0-9]{1,20}", energy.strip()):
        return Figure(f"{Decimal(energy).scaleb(-9):f}"), "GJ"
    return energy, unit


def _trimmed(cells: list[str]) -> list[str]:
    """The cells stripped, without the empty ones at the end."""
    trimmed = [cell if type(cell) is Figure else cell.strip("\ufeff\x1a \t\xa0") for cell in cells]
    while trimmed and not trimmed[-1]:
        trimmed.pop()
    return trimmed


def _misfit(table: TableFile, number: int, message: str) -> Refused:
    return Refused(Problem(f"{message} Hent filen igen.", f"{table.name}, række {number}", number))


def _elvaco(table: TableFile) -> Iterator[Row]:
    """An Elvaco file's rows in plain columns. Each meter has its own header, with its own columns and units."""
    yield 0, TITLES
    pick: Callable[[list[str]], list[str]] | None = None
    width = 0
    for number, raw in table.rows():
        cells = _trimmed(raw)
        if is_elvaco(";".join(cells)):
            pick = _elvaco_columns([cell.lower() for cell in cells])
            width = len(cells)
        elif cells and pick:
            if not len(cells) <= width <= len(raw):
                raise _misfit(table, number, f"Rækken har ikke de {width} felter, som dens overskrift har.")
            yield number, pick(raw)


def _elvaco_columns(titles: list[str]) -> Callable[[list[str]], list[str]]:
    """A function that turns a row below this header into the columns of `TITLES`."""
    positions = {title: index for index, title in enumerate(titles)}
    units = {}
    for index, title in enumerate(titles):
        value = _ELVACO_VALUE.fullmatch(title)
        if value and value[1] not in units:
            register, unit = value.groups()
            positions[register] = index
            units[register] = unit
    private = "manufacturer-specific-ff-"
    names = (
        _ELVACO_METER,
        "created",
        "energy",
        "volume",
        f"{private}07",
        f"{private}08",
        f"{private}22",
        "device-type",
    )
    wanted = [positions.get(name) for name in names]
    energy_unit = units.get("energy") or "?"
    volume_unit = "" if units.get("volume", "m3") == "m3" else f" {units['volume']}"

    def pick(cells: list[str]) -> list[str]:
        meter, created, energy, volume, *others = ["" if index is None else cells[index] for index in wanted]
        if volume_unit and volume:
            volume += volume_unit
        return [meter, created, *_in_known_unit(energy, energy_unit), volume, *others]

    return pick


def _fields(table: TableFile, first: int) -> Iterator[Row]:
    """The rows of wmbusmeters' format of six fields in plain columns, from row number `first`."""
    yield 0, TITLES
    for number, raw in table.rows():
        if number >= first and (cells := _trimmed(raw)):
            if len(cells) != 6:
                raise _misfit(table, number, "Rækken har ikke de 6 felter, som de andre har.")
            _, meter, energy, volume, status, stamp = cells
            if not _has_usual_fields(cells):
                volume = status = ""
            yield number, [meter, stamp, energy, "kWh", volume, "", "", status, ""]


def telegrams(file: TextFile) -> TableFile:
    """A file of wmbusmeters' JSON as a table."""
    return TableFile(file.path.name, partial(_telegram_rows, file), file.lines, shape=WMBUS_JSON)


def _telegram_rows(file: TextFile) -> Iterator[Row]:
    yield 0, TITLES + TARGET_TITLES
    for number, telegram in _objects(file):
        if not isinstance(telegram, dict) or not {"id", "timestamp"} <= telegram.keys():
            message = (
                "Af JSON kan kun målinger fra wmbusmeters og udtræk fra BBR indlæses. Her mangler id og timestamp."
            )
            raise refused(file.path, message, number)
        energy, unit = _energy(telegram, _ENERGY_NAMES)
        target, target_unit = _energy(telegram, _TARGET_ENERGY_NAMES)
        if target_unit != unit and target:
            target = f"{target} {target_unit}"
        cells = [
            scalar(telegram["id"]),
            scalar(telegram["timestamp"]),
            energy,
            unit,
            _first(telegram, _VOLUME_KEYS),
            *(scalar(telegram.get(key)) for key in ("forward_energy_m3c", "return_energy_m3c", "status", "media")),
            _first(telegram, _TARGET_DAY_KEYS),
            target,
            _first(telegram, _TARGET_VOLUME_KEYS),
        ]
        yield number, cells


def _energy(telegram: dict[str, Any], names: tuple[str, ...]) -> tuple[str, str]:
    """The first of these registers that it has, with the unit that ends its key."""
    for name in names:
        for unit in _UNITS:
            if f"{name}_{unit}" in telegram:
                return _in_known_unit(scalar(telegram[f"{name}_{unit}"]), unit)
    return "", ""


def _first(telegram: dict[str, Any], keys: tuple[str, ...]) -> str:
    return next((scalar(telegram[key]) for key in keys if key in telegram), "")


def _objects(file: TextFile) -> Iterator[tuple[int, Any]]:
    """The file's JSON objects: one a line, as wmbusmeters writes them, or else gathered in one document."""
    with file.open() as text:
        first = next((line.strip("\ufeff \t\r\n") for line in text if line.strip("\ufeff \t\r\n")), "")
        if first.startswith("{") and first.endswith("}"):
            text.seek(0)
            lines = ((number, line) for number, line in enumerate(text, 1) if line.strip("\ufeff\x1a \t\r\n"))
            yield from ((number, parse_json(line.rstrip(), file.path, number)) for number, line in lines)
            return
    document = read_json(file)
    yield from enumerate(document if isinstance(document, list) else [document], 1)
