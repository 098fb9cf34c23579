"""A table's rows as a list to print."""

from decimal import Decimal
from typing import TypeVar

from fjvdesk.core import danish
from fjvdesk.core.joining import joined
from fjvdesk.core.problems import Refused
from fjvdesk.letters.model.blocks import LetterColumn, LetterRow, LetterTable
from fjvdesk.letters.render.listing import Listing
from fjvdesk.ui.widgets.table_model import Column, RowsModel

R = TypeVar("R")


def listing_of(model: RowsModel[R], title: str, caption: str = "", write_in: str = "") -> Listing:
    """The rows that are shown, in their order. The note under the title says if a filter has left any out.

    `write_in` is the title of an empty last column, to fill in by hand.
    """
    if not model.rows:
        raise Refused("Listen er tom, så der er ikke noget at udskrive.")
    shown = [column for column in model.columns if column.printed]
    columns = [LetterColumn(column.title, right=column.decimals is not None) for column in shown]
    empty_cells: tuple[str, ...] = ()
    if write_in:
        columns.append(LetterColumn(write_in))
        empty_cells = ("",)
    rows = []
    for row in model.rows:
        cells = (*(column.text(row) for column in shown), *empty_cells)
        if model.bold(row):
            rows.append(LetterRow(cells, style="sum"))
        else:
            rows.append(LetterRow(cells, style="write_in" if write_in else "normal"))
    if any(column.summed for column in shown):
        sums = [_sum_of(column, model.rows) for column in shown]
        sums[0] = sums[0] or "I alt"
        rows.append(LetterRow((*sums, *empty_cells), style="total"))
    return Listing(title, joined(" · ", caption, _extent(model)), LetterTable(tuple(columns), tuple(rows)))


def _sum_of(column: Column[R], rows: list[R]) -> str:
    if not column.summed:
        return ""
    figures = [figure for figure in map(column.value, rows) if isinstance(figure, int | Decimal)]
    return danish.number(sum(figures, Decimal(0)), column.decimals)


def _extent(model: RowsModel[R]) -> str:
    whole = danish.count(len(model.all_rows), "række", "rækker")
    if len(model.rows) == len(model.all_rows):
        return whole
    return f"Udsnit: {danish.number(len(model.rows))} af {whole}"
