"""Fetches only the readings that a calculation needs. A year of daily readings would be fifteen times as many."""

import json
from collections.abc import Collection, Mapping
from datetime import date
from typing import Any

from sqlmodel import Session

from fjvdesk.billing.metering.meters import ESTIMATED, READ, Reading
from fjvdesk.store.tables.base import Exact

_COLUMNS = "r.meter_id, r.day, r.energy, r.volume, r.e8, r.e9, r.estimated"
_NEAREST = f"""
    SELECT {_COLUMNS} FROM json_each(:meters) m CROSS JOIN reading r
    WHERE r.meter_id = m.value AND r.day IN (
        (SELECT max(day) FROM reading WHERE meter_id = m.value AND day <= :day),
        (SELECT min(day) FROM reading WHERE meter_id = m.value AND day >= :day))
"""
_ALL = f"SELECT {_COLUMNS} FROM json_each(?) m CROSS JOIN reading r WHERE r.meter_id = m.value ORDER BY 1, 2"


def all_readings(session: Session, meter_ids: Collection[int]) -> dict[int, list[Reading]]:
    """Every reading of these meters, by meter id and oldest first."""
    session.flush()
    by_meter: dict[int, list[Reading]] = {}
    for row in session.connection().exec_driver_sql(_ALL, (json.dumps(list(meter_ids)),)):
        by_meter.setdefault(row[0], []).append(_reading(row))
    return by_meter


def readings_around(session: Session, wanted: Mapping[date, Collection[int]]) -> dict[int, list[Reading]]:
    """For each day and each of its meters: that day's reading, or else the nearest on either side."""
    session.flush()
    rows: dict[int, dict[str, Any]] = {}
    for day, meter_ids in wanted.items():
        values = {"meters": json.dumps(list(meter_ids)), "day": day.isoformat()}
        for row in session.connection().exec_driver_sql(_NEAREST, values).all():
            rows.setdefault(row[0], {})[row[1]] = row
    by_meter = {}
    uneven = []
    for meter_id, by_day in rows.items():
        readings = [_reading(by_day[day]) for day in sorted(by_day)]
        by_meter[meter_id] = readings
        # Where only some readings have a register, its nearest may lie further off than the nearest reading.
        missing_registers = {(reading.volume is None, reading.e8 is None, reading.e9 is None) for reading in readings}
        if len(missing_registers) > 1:
            uneven.append(meter_id)
    return by_meter | all_readings(session, uneven)


def _reading(row: Any) -> Reading:
    _, day, energy, volume, e8, e9, estimated = row
    return Reading(
        date.fromisoformat(day),
        Exact.loaded(energy),
        None if volume is None else Exact.loaded(volume),
        None if e8 is None else Exact.loaded(e8),
        None if e9 is None else Exact.loaded(e9),
        ESTIMATED if estimated else READ,
    )
