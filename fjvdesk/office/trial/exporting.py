"""A trial settlement as a spreadsheet: a row for each installation, and three columns for each line."""

from pathlib import Path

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
    "kWh, gammelt",
    "kWh, her",
    "Aconto, gammelt",
    "Aconto, her",
)


def write_trial(trial: Trial, path: Path) -> int:
    line_titles: dict[str, None] = {}
    for row in trial.rows:
        if row.compared:
            line_titles |= dict.fromkeys(line.title for line in row.compared.lines)
    titles = list(_TITLES)
    for title in line_titles:
        titles += [f"{title}, gammelt", f"{title}, her", f"{title}, beregning"]
    return write_table(path, titles, (_cells(row, list(line_titles)) for row in trial.rows))


def _cells(row: TrialRow, line_titles: list[str]) -> list[Cell]:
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
        row.old.kwh,
        compared.kwh if compared else None,
        row.old.billed,
        compared.billed if compared else None,
    ]
    lines = {line.title: line for line in compared.lines} if compared else {}
    for title in line_titles:
        line = lines.get(title)
        cells += [line.old, line.here, line.working] if line else [None, None, None]
    return cells
