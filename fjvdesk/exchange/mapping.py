"""Which of a table's columns holds what, recognised by the columns' usual names."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from fjvdesk.exchange.header import find_header
from fjvdesk.exchange.table import TableFile
from fjvdesk.exchange.titles import ImportField, Vocabulary, field_key, plain, split_unit, unit_named

__all__ = ["ImportField", "Layout", "guess_layout", "holds_dates", "plain", "split_unit", "unit_named"]

_TICKS = ("ja", "nej", "j", "n", "x")
_DATE = re.compile(r"\s*([0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]{1,2}[-./][0-9]{1,2}[-./]([0-9]{2}){1,2})\b.*")


@dataclass(frozen=True)
class Layout:
    """A table's titles, and which column holds each field."""

    titles: Sequence[str]
    after: int  # the number of the last row before the data
    columns: Mapping[str, int]  # by field key
    rivals: Mapping[str, Sequence[int]] = field(default_factory=dict)  # columns with an equal claim to a field
    header_from: int = 0  # the number of the header's first row

    @property
    def shape(self) -> str:
        """The same for files that have the same columns."""
        return ";".join(map(plain, self.titles))


def guess_layout(table: TableFile, fields: Sequence[ImportField]) -> Layout:
    vocabulary = Vocabulary(fields)
    header = find_header(table.head, vocabulary)
    body = [cells for number, cells in table.head if number > header.last]
    by_key = {listed.key: listed for listed in fields}
    columns = {}
    rivals = {}
    for key, claimants in vocabulary.claims(header.titles).items():
        claimants = [
            column for column in claimants if _fits(by_key[field_key(key)], header.titles[column], column, body)
        ]
        if not claimants:
            continue
        claimants = _without_other_units(claimants, body)
        if len(claimants) == 1:
            columns[key] = claimants[0]
        else:
            rivals[key] = claimants
    return Layout(header.titles, header.last, columns, rivals, header.first)


def holds_dates(cells: Sequence[str]) -> bool:
    """Whether most of the filled cells are dates."""
    filled = [cell for cell in cells if cell.strip()]
    return 2 * sum(bool(_DATE.fullmatch(cell[:60])) for cell in filled) > len(filled)


def _fits(field: ImportField, title: str, column: int, body: Sequence[Sequence[str]]) -> bool:
    """Whether a column's cells suit the field: »Slut« may head figures or dates, and »Kælder« m² or ja and nej."""
    if field.kind == "text" or field.required or plain(title) == plain(field.title):
        return True
    cells = [row[column] for row in body if column < len(row) and row[column].strip(" -")]
    if field.repeats:
        return not cells or holds_dates(cells) == (field.kind == "day")
    return not cells or not all(plain(cell) in _TICKS for cell in cells)


def _without_other_units(columns: list[int], body: Sequence[Sequence[str]]) -> list[int]:
    """Rival columns without those that only say m³ or degrees: meter systems put an »Enhed« after each register."""

    def is_other(column: int) -> bool:
        units = {plain(cells[column]) for cells in body if column < len(cells)} - {""}
        return bool(units) and units <= {"m3", "m3c", "m3xc", "c"}

    if len(columns) < 2:
        return columns
    remaining = [column for column in columns if not is_other(column)]
    return remaining or columns
