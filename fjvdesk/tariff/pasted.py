"""A motivation table as it is copied from a spreadsheet."""

import re
from collections.abc import Sequence
from decimal import Decimal

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.tariff.write import Data

_COLUMNS = {1: ("target",), 2: ("low", "high"), 3: ("low", "target", "high")}
_FIGURE = re.compile(r"[0-9]{1,3}(?:[.,][0-9]{1,3})?")
_WORDS = re.compile(r"°|\bc\b|grader|til og med|og derover|derover|og over|op til|højst|mindst|fra|til|over|under|og")
_HOW = "Kopiér fremløbet og enten den forventede temperatur eller nedre og øvre grænse."


def neutral_rows(text: str) -> list[Data]:
    """The neutral zones of a pasted table.

    It has supply temperatures down or across, with one to three limits each. Headings are passed over.
    """
    grid = []
    for line in text.splitlines():
        cells = [cell.strip() for cell in _cells(line)]
        figures = [cell for cell in cells if _is_figure(cell)]
        if figures:
            grid.append(figures)
    if not grid:
        raise Refused(f"Det indsatte er ikke en tabel med tal. {_HOW}")
    for number, cells in enumerate(grid, 1):
        if len(cells) != len(grid[0]):
            raise Refused(f"Række {number} har {len(cells)} tal, men den første har {len(grid[0])}. Ret tabellen.")
    if _lies_across(grid):
        grid = [list(cells) for cells in zip(*grid, strict=True)]
    rows = sorted(map(_row, grid), key=lambda row: row.get("up_to", Decimal("Infinity")))
    if len({row.get("up_to") for row in rows}) < len(rows):
        raise Refused("Den samme fremløbstemperatur står flere gange. Ret tabellen.")
    return rows


def with_zone(rows: list[Data], below: Decimal, above: Decimal) -> list[Data]:
    """Each row's zone, laid around its target."""
    if any("target" not in row for row in rows):
        raise Refused("Udfyld først den forventede temperatur i alle rækker.")
    return [row | {"low": row["target"] - below, "high": row["target"] + above} for row in rows]


def _cells(line: str) -> list[str]:
    for separator in ("\t", ";"):
        if separator in line:
            return line.split(separator)
    return line.split()


def _is_figure(cell: str) -> bool:
    """Whether the cell holds a temperature or a range, such as "over 70 °C" or "60-65", and is no heading."""
    bare = _WORDS.sub("", cell.lower())
    return 1 <= len(_FIGURE.findall(bare)) <= 2 and not _FIGURE.sub("", bare).strip(" <>≤≥=+-–c")


def _figures(cell: str) -> list[Decimal]:
    return [Decimal(figure.replace(",", ".")) for figure in _FIGURE.findall(cell)]


def _lies_across(grid: list[list[str]]) -> bool:
    """Whether the supply temperatures are the first row rather than the first column.

    A supply temperature has at most three limits, so more than four cells in a line must be the supplies. Where the
    shape allows both, they are the hotter line.
    """
    height = len(grid)
    width = len(grid[0])
    if height > 4:
        return False
    if width > 4:
        return True
    if height == 1:
        return False
    coldest_in_first_row = min(_figures(cell)[0] for cell in grid[0])
    coldest_in_first_column = min(_figures(cells[0])[0] for cells in grid)
    return coldest_in_first_row > coldest_in_first_column


def _row(cells: list[str]) -> Data:
    limits = [figure for cell in cells[1:] for figure in _figures(cell)]
    if len(limits) not in _COLUMNS:
        raise Refused(f"Tabellen har {danish.count(len(cells), 'kolonne', 'kolonner')}. {_HOW}")
    row: Data = dict(zip(_COLUMNS[len(limits)], sorted(limits), strict=True))
    if len(limits) == 1:
        row = {"low": row["target"], "high": row["target"]} | row
    supply = _figures(cells[0])
    words = cells[0].lower()
    if len(supply) == 1 and re.search(r"[>≥+]|over|fra|mindst", words):
        return row  # the open last row
    under = len(supply) == 1 and re.search(r"<(?!=)|under", words) and "og" not in words
    up_to = supply[-1] - 1 if under else supply[-1]
    return {"up_to": up_to, **row}


def table_text(rows: Sequence[Data]) -> str:
    """The rows as text that `neutral_rows` reads back."""
    lines = []
    highest = Decimal(0)
    for row in rows:
        supply = danish.number(row["up_to"]) if "up_to" in row else f"over {danish.number(highest)}"
        highest = row.get("up_to", highest)
        limits = [danish.number(row[key]) for key in ("low", "target", "high") if key in row]
        lines.append("\t".join([supply, *limits]))
    return "\n".join(lines)
