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
    """Supply temperatures down or across, with one to three limits each. Headings are passed over."""
    grid = [[cell.strip() for cell in _cells(line)] for line in text.splitlines() if line.strip()]
    grid = [cells for cells in ([cell for cell in line if _is_figure(cell)] for line in grid) if cells]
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
    return line.split("\t") if "\t" in line else line.split(";") if ";" in line else line.split()


def _is_figure(cell: str) -> bool:
    bare = _WORDS.sub("", cell.lower())
    return 1 <= len(_FIGURE.findall(bare)) <= 2 and not _FIGURE.sub("", bare).strip(" <>≤≥=+-–c")


def _figures(cell: str) -> list[Decimal]:
    return [Decimal(each.replace(",", ".")) for each in _FIGURE.findall(cell)]


def _lies_across(grid: list[list[str]]) -> bool:
    """Where the shape allows both, the supply temperatures are the hotter line."""
    if len(grid) > 4 or len(grid) == 1 or len(grid[0]) > 4:
        return len(grid[0]) > 4 and len(grid) <= 4
    return min(_figures(cell)[0] for cell in grid[0]) > min(_figures(cells[0])[0] for cells in grid)


def _row(cells: list[str]) -> Data:
    limits = [figure for cell in cells[1:] for figure in _figures(cell)]
    if len(limits) not in _COLUMNS:
        raise Refused(f"Tabellen har {danish.count(len(cells), 'kolonne', 'kolonner')}. {_HOW}")
    row: Data = dict(zip(_COLUMNS[len(limits)], sorted(limits), strict=True))
    if len(limits) == 1:
        row = {"low": row["target"], "high": row["target"]} | row
    supply, words = _figures(cells[0]), cells[0].lower()
    if len(supply) == 1 and re.search(r"[>≥+]|over|fra|mindst", words):
        return row
    under = len(supply) == 1 and re.search(r"<(?!=)|under", words) and "og" not in words
    return {"up_to": supply[-1] - 1 if under else supply[-1], **row}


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
