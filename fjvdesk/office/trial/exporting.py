"""A trial settlement as a spreadsheet: a row for each installation, and three columns for each line."""

from decimal import Decimal
from pathlib import Path

from fjvdesk.billing.trials.old_system import OldAndNew, OldFigures
from fjvdesk.core.units import WATER, as_billed
from fjvdesk.exchange.write_table import Cell, write_table
from fjvdesk.office.trial.comparing import Trial, TrialRow

_TITLES = (
    "Installationsnr",
    "Adresse",
    "Kunde",
    "Resultat",
    "I alt, gammelt",
    "I alt, her",
    "Forskel",
    "Hvor",
    "Mulig årsag",
    "{unit}, gammelt",
    "{unit}, her",
    "Aconto, gammelt",
    "Aconto, her",
)


def write_trial(trial: Trial, path: Path) -> int:
    line_titles: dict[str, None] = {}
    for row in trial.rows:
        if row.compared:
            line_titles |= dict.fromkeys(line.title for line in row.compared.lines)
    titles = [title.format(unit=trial.unit) for title in _TITLES]
    for title in line_titles:
        titles += [f"{title}, gammelt", f"{title}, her", f"{title}, beregning"]
    return write_table(path, titles, (_cells(row, trial.unit, list(line_titles)) for row in trial.rows))


def _use(figures: OldFigures | OldAndNew | None, unit: str) -> Decimal | None:
    if figures is None:
        return None
    if unit == WATER:
        return figures.volume
    if unit == "kWh" or figures.kwh is None:
        return figures.kwh
    return as_billed(figures.kwh, "kWh", unit)


def _cells(row: TrialRow, unit: str, line_titles: list[str]) -> list[Cell]:
    compared = row.compared
    cells: list[Cell] = [
        row.site.number,
        row.site.street,
        row.name,
        row.outcome.value,
        row.old.total,
        row.total,
        row.difference,
        row.where,
        " ".join(row.explanation.splitlines()),
        _use(row.old, unit),
        _use(compared, unit),
        row.old.billed,
        compared.billed if compared else None,
    ]
    lines = {line.title: line for line in compared.lines} if compared else {}
    for title in line_titles:
        line = lines.get(title)
        cells += [line.old, line.here, line.working] if line else [None, None, None]
    return cells
