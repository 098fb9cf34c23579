"""Turns a letter's table into strips, one for each row."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import zip_longest

from reportlab.pdfgen.canvas import Canvas

from fjvdesk.letters.model.blocks import LetterColumn, LetterRow, LetterTable
from fjvdesk.letters.render import pen
from fjvdesk.letters.render.pen import BODY, SMALL, STRONG, Style
from fjvdesk.letters.render.strips import SURE_OF_A_PAGE, Strip, in_runs, text_strips

_INSET = 4  # points between a cell's edge and its text
_WIDEST_FIGURE = 130
_ROWS_KEPT_WITH_A_SUM = 3
_SUM_STYLES = ("sum", "total")
_PADDINGS = {"write_in": 5, "total": 3}
_USUAL_PADDING = 1.75


class _Grid:
    """A table's columns as they are measured out, in points."""

    def __init__(self, columns: Sequence[LetterColumn], widths: Sequence[float]) -> None:
        self.columns = columns
        self.widths = widths
        self.text_widths = [room - 2 * _INSET for room in widths]
        self.width = sum(widths)


@lru_cache(maxsize=256)
def _grid(columns: tuple[LetterColumn, ...], widths: tuple[float, ...]) -> _Grid:
    """The same grid for tables that are alike, so that its anchors are worked out once."""
    return _Grid(columns, widths)


@lru_cache(maxsize=256)
def _anchors(grid: _Grid, left: float) -> list[tuple[float, float]]:
    """For each column of a table that begins at `left`: the x of its text, and how the text is aligned on it."""
    anchors: list[tuple[float, float]] = []
    for column, room in zip(grid.columns, grid.widths, strict=True):
        if column.right:
            anchors.append((left + room - _INSET, pen.TO_THE_RIGHT))
        else:
            anchors.append((left + _INSET, pen.TO_THE_LEFT))
        left += room
    return anchors


def table_strips(table: LetterTable, width: float) -> Iterator[Strip]:
    """The heading row and the rows. The heading is repeated on a new page, and a sum never begins a page."""
    grid = _grid(tuple(table.columns), tuple(_widths(table, width)))
    heading = None
    if any(column.title for column in table.columns):
        titles = LetterRow(tuple(column.title for column in table.columns))
        heading = _row(grid, titles, pen.LABEL).kept_with_next()
        yield heading
    sum_indexes = [index for index, row in enumerate(table.rows) if row.style in _SUM_STYLES]
    leading_to_sum: set[int] = set()
    for sum_index in sum_indexes:
        leading_to_sum.update(range(sum_index - _ROWS_KEPT_WITH_A_SUM, sum_index))
    for index, row in enumerate(table.rows):
        strip = _row(grid, row, STRONG if index in sum_indexes else BODY)
        pieces = [strip] if strip.height < SURE_OF_A_PAGE else _tall_row(grid, row)
        for piece in pieces:
            yield Strip(piece.height, piece.draw, index in leading_to_sum, heading)


def least_widths(table: LetterTable) -> list[float]:
    """The width that each column needs to keep its figures and dates on one line."""
    least = [24.0 if column.right else 48.0 for column in table.columns]
    for row in table.rows:
        style = STRONG if row.style in _SUM_STYLES else BODY
        for index, cell in enumerate(row.cells[: len(least)]):
            needed = _figure_width(cell, style)
            if needed > least[index]:
                least[index] = needed
    return least


@lru_cache(maxsize=4096)
def _figure_width(cell: str, style: Style) -> float:
    """The width that keeps a figure or a date on one line. Other text needs none."""
    is_figure = cell and cell[0] in "0123456789+-" and cell.count(" ") < 2
    return min(style.width(cell) + 2 * _INSET + 0.1, _WIDEST_FIGURE) if is_figure else 0


def _widths(table: LetterTable, width: float) -> list[float]:
    """The columns' widths in points. A column borrows from the others rather than have a figure cut in two."""
    unit = width / sum(column.width for column in table.columns)
    widths = [column.width * unit for column in table.columns]
    needs_and_rooms = list(zip(least_widths(table), widths, strict=True))
    short = sum(max(need - room, 0) for need, room in needs_and_rooms)
    spare = sum(max(room - need, 0) for need, room in needs_and_rooms)
    if not 0 < short <= spare:
        return widths
    share_of_spare_kept = 1 - short / spare
    return [need + max(room - need, 0) * share_of_spare_kept for need, room in needs_and_rooms]


def _tall_row(grid: _Grid, row: LetterRow) -> list[Strip]:
    """A row that no page can hold, cut into several rows."""
    runs_by_column = [in_runs(lines) for lines in map(BODY.wrap, row.cells, grid.text_widths)]
    pieces = []
    for runs in zip_longest(*runs_by_column, fillvalue=()):
        cells = tuple("\n".join(lines) for lines in runs)
        pieces.append(_row(grid, LetterRow(cells), BODY))
    if row.note:
        pieces += text_strips(row.note, SMALL, grid.width, _INSET)
    return pieces


def _row(grid: _Grid, row: LetterRow, style: Style) -> Strip:
    width = grid.width
    cells = list(map(style.wrap, row.cells, grid.text_widths))
    text_height = max(map(len, cells)) * style.leading
    note: tuple[str, ...] = ()
    if row.note:  # it runs under every column but the last, which holds the amount
        note_width = width - grid.widths[-1] if len(grid.widths) > 1 else width
        note = SMALL.wrap(row.note, note_width - 2 * _INSET)
    padding = _PADDINGS.get(row.style, _USUAL_PADDING)
    height = text_height + len(note) * SMALL.leading + 2 * padding
    is_heading = style is pen.LABEL

    def draw(canvas: Canvas, x: float, top: float) -> None:
        if row.style == "total":
            pen.box(canvas, x, top, width, height)
        if is_heading:
            pen.rule(canvas, x, top - height, width, pen.ACCENT, 0.8)
        elif row.style in _SUM_STYLES:
            pen.rule(canvas, x, top, width, pen.GREY, 0.6)
        if not is_heading and row.style != "total":
            pen.rule(canvas, x, top - height, width)
        _write_cells(canvas, _anchors(grid, x), top - padding, cells, style)
        if note:
            pen.write_lines(canvas, x + _INSET, top - padding - text_height, note, SMALL)

    return Strip(height, draw)


def _write_cells(
    canvas: Canvas, anchors: Sequence[tuple[float, float]], top: float, cells: Sequence[tuple[str, ...]], style: Style
) -> None:
    for (x, align), lines in zip(anchors, cells, strict=False):
        if len(lines) > 1:
            pen.write_lines(canvas, x, top, lines, style, align)
        elif lines[0]:
            pen.write(canvas, x, top, lines[0], style, align)
