"""Writes rows as CSV that Danish Excel opens by double-click, or as XLSX with real numbers and dates."""

import csv
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

from fjvdesk.core import danish
from fjvdesk.core.files import written_whole
from fjvdesk.core.problems import Problem, Refused

Cell = str | int | Decimal | date | None
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_XLSX_ROWS = 1_048_576


def write_table(path: Path, titles: Sequence[str], rows: Iterable[Sequence[Cell]]) -> int:
    """Writes CSV or XLSX, by the path's suffix, and returns the number of rows."""
    write = {".csv": _csv, ".xlsx": _xlsx}.get(path.suffix.lower())
    if write is None:
        raise Refused(Problem("Filnavnet skal ende på .csv eller .xlsx.", str(path)))
    with written_whole(path) as scratch:
        return write(scratch, titles, rows)


def _text(cell: Cell) -> str:
    if isinstance(cell, str):
        # An apostrophe keeps Excel from running the text as a formula.
        return f"'{cell}" if cell.lstrip("'").startswith(FORMULA_STARTS) else cell
    if isinstance(cell, date):
        return danish.day(cell) + (f" {cell:%H:%M}" if isinstance(cell, datetime) else "")
    return "" if cell is None else f"{Decimal(cell):f}".replace(".", ",")


def _csv(path: Path, titles: Sequence[str], rows: Iterable[Sequence[Cell]]) -> int:
    count = 0
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file, delimiter=";")
        writer.writerow(map(_text, titles))
        for row in rows:
            writer.writerow(map(_text, row))
            count += 1
    return count


def _xlsx(path: Path, titles: Sequence[str], rows: Iterable[Sequence[Cell]]) -> int:
    from xlsxwriter import Workbook  # slow to load, and seldom needed

    count = 0
    with path.open("wb") as file, Workbook(file, {"constant_memory": True}) as book:
        sheet = book.add_worksheet("Ark1")
        bold = book.add_format({"bold": True})
        day = book.add_format({"num_format": "dd.mm.yyyy"})
        moment = book.add_format({"num_format": "dd.mm.yyyy hh:mm"})
        numbers = [book.add_format({"num_format": f"#,##0.{'0' * decimals}".rstrip(".")}) for decimals in range(7)]
        sheet.freeze_panes(1, 0)
        for column, title in enumerate(titles):
            sheet.set_column(column, column, max(16, len(title) + 2))
            sheet.write_string(0, column, title, bold)
        for count, row in enumerate(rows, 1):
            if count >= _XLSX_ROWS:
                raise Refused("Der er flere rækker, end et regneark kan rumme. Gem som CSV i stedet.")
            for column, cell in enumerate(row):
                if isinstance(cell, date):
                    sheet.write_datetime(count, column, cell, moment if isinstance(cell, datetime) else day)
                elif isinstance(cell, Decimal):
                    decimals = len(f"{cell:f}".partition(".")[2])
                    sheet.write_number(count, column, cell, numbers[min(decimals, 6)])
                elif isinstance(cell, int):
                    sheet.write_number(count, column, cell)
                elif cell:
                    sheet.write_string(count, column, cell)
    return count
