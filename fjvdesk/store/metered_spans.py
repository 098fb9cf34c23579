"""What the meters have counted between readings, summed by SQLite: a town's year is too many readings to load."""

import json
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from sqlmodel import Session

from fjvdesk.core.periods import DAY, Period
from fjvdesk.store.tables.base import Exact

# MATERIALIZED has a step's columns worked out once. The budget is carried along from the first step, since SQLite would
# join a later step with it by scanning all of it for every row.
_SPANS = """
    WITH budgeted AS MATERIALIZED (
        SELECT id, (
            SELECT CAST(json_extract(content, '$.use.kwh') AS REAL) FROM budget
            WHERE year = :year AND installation_id = meter.installation_id ORDER BY total DESC LIMIT 1) AS kwh
        FROM meter WHERE coalesce(removed > json_extract(:days, '$[0]'), 1)
    ), nearest AS (
        SELECT r.meter_id, m.kwh, r.day, r.energy FROM budgeted m CROSS JOIN json_each(:days) d CROSS JOIN reading r
        WHERE r.meter_id = m.id AND r.day IN (
            (SELECT max(day) FROM reading WHERE meter_id = m.id AND day <= d.value),
            (SELECT min(day) FROM reading WHERE meter_id = m.id AND day >= d.value))
    ), spans AS (
        SELECT meter_id, kwh, lag(day) OVER by_day AS after, day AS until, energy - lag(energy) OVER by_day AS rise
        FROM nearest WINDOW by_day AS (PARTITION BY meter_id ORDER BY day)
    ), counted AS MATERIALIZED (
        SELECT m.installation_id, m.unit, s.after, s.until,
            s.rise + (
                SELECT coalesce(sum(size), 0) FROM rollover
                WHERE meter_id = m.id AND counter = 'energy' AND day > s.after AND day <= s.until) AS rise,
            s.kwh / (
                SELECT max(count(*), 1) FROM meter WHERE installation_id = m.installation_id
                AND coalesce(mounted < s.until, 1) AND coalesce(removed >= s.until, 1)) AS budget
        FROM spans s CROSS JOIN meter m ON m.id = s.meter_id
        WHERE s.after < s.until AND NOT EXISTS (
            SELECT 1 FROM estimate WHERE installation_id = m.installation_id AND coalesce(meter_id = m.id, 1)
            AND first_day <= s.until AND coalesce(last_day > s.after, 1))
    )
    SELECT iif(:apart, installation_id, NULL), unit, after, until, sum(rise), CAST(round(sum(budget)) AS INTEGER)
    FROM counted WHERE rise >= 0 GROUP BY 1, unit, after, until, budget IS NULL
"""


class MeteredSpan(NamedTuple):
    """What the meters of one unit have counted between the same two days."""

    installation_id: int | None
    unit: str
    period: Period
    counted: Decimal
    yearly_budget_kwh: Decimal | None  # of the same meters; none for those without a stored budget


def metered_spans(session: Session, year: int, days: Sequence[date], *, by_installation: bool) -> list[MeteredSpan]:
    """The spans between each meter's readings on or around `days`, which are in order, with the budgets of `year`.

    A span is left out where the meter falls, or an estimate stands in for it. Meters that are up at the same time
    share their installation's budget, and of two customers' budgets the larger stands for the installation.
    """
    session.flush()
    values = {"year": year, "days": json.dumps([day.isoformat() for day in days]), "apart": by_installation}
    spans = []
    for installation_id, unit, after, until, rise, budget in session.connection().exec_driver_sql(_SPANS, values):
        period = Period(date.fromisoformat(after) + DAY, date.fromisoformat(until))
        budget_kwh = None if budget is None else Decimal(budget)
        spans.append(MeteredSpan(installation_id, unit, period, Exact.loaded(rise), budget_kwh))
    return spans
