"""Draws a list on plain A4: upright if its columns fit, else on its side, and smaller if even that is too narrow."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from io import BytesIO
from math import ceil

from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from fjvdesk.core import danish
from fjvdesk.core.joining import joined
from fjvdesk.core.progress import Progress, silent
from fjvdesk.letters.model.blocks import LetterColumn, LetterRow, LetterTable
from fjvdesk.letters.model.document import Sender
from fjvdesk.letters.render import fonts, pen
from fjvdesk.letters.render.pages import end_page
from fjvdesk.letters.render.pen import BODY, SMALL, STRONG
from fjvdesk.letters.render.strips import Strip, draw_strips, paginate, text_strips
from fjvdesk.letters.render.tables import table_strips

_MARGIN = 15 * mm
_FOOT = 18  # points
_CELL_ROOM = 12  # points beside a cell's text
_WIDEST_COLUMN = 210  # points: a longer text wraps
_WRITE_IN_WIDTH = 70


@dataclass(frozen=True)
class Listing:
    title: str
    note: str  # under the title: what the rows are, and how many
    table: LetterTable  # its columns' widths are worked out from the cells


def render_listing(listing: Listing, sender: Sender, day: date, progress: Progress = silent) -> bytes:
    """The list as a PDF file, with its column titles on every page."""
    for face in fonts.FACES:
        fonts.font(face)
    table = _measured(listing.table)
    needed = sum(column.width for column in table.columns)
    paper = A4 if needed <= A4[0] - 2 * _MARGIN else landscape(A4)
    scale = min(1, (paper[0] - 2 * _MARGIN) / needed)
    width = (paper[0] - 2 * _MARGIN) / scale
    height = (paper[1] - 2 * _MARGIN - _FOOT) / scale

    strips = text_strips(listing.title, pen.TITLE, width)
    strips += text_strips(listing.note, BODY, width)
    strips.append(Strip(8))
    strips += table_strips(table, width)
    pages = paginate(strips, first_height=height, height=height)

    canvas = Canvas(BytesIO(), paper, invariant=True, initialFontName="Regular", lang="da-DK")  # type: ignore[arg-type]
    fonts.prepare(canvas)
    canvas.setTitle(listing.title)
    canvas.setAuthor(sender.name)
    canvas.setCreator("fjvdesk")
    foot = joined(" · ", "DEMO" if sender.demo else "", sender.name, listing.title, danish.day(day))
    for index, page in enumerate(pages):
        progress("Samler listen", index, len(pages))
        canvas.saveState()
        canvas.translate(_MARGIN, paper[1] - _MARGIN)
        canvas.scale(scale, scale)
        draw_strips(page, canvas, 0, 0)
        canvas.restoreState()
        _draw_foot(canvas, paper[0], foot, f"Side {index + 1} af {len(pages)}")
        end_page(canvas)
    return bytes(canvas.getpdfdata())  # type: ignore[no-untyped-call]


def _measured(table: LetterTable) -> LetterTable:
    """The table with each column as wide, in points, as its contents need."""
    columns = []
    for position, column in enumerate(table.columns):
        columns.append(replace(column, width=_width_of(column, position, table.rows)))
    return replace(table, columns=tuple(columns))


def _width_of(column: LetterColumn, position: int, rows: Sequence[LetterRow]) -> int:
    """Room for every word and figure, and for most cells on one line. An empty column has room to write in.

    The longest tenth of the texts may wrap, so that a few long ones do not turn the paper.
    """
    cells = [row.cells[position] for row in rows if row.cells[position]]
    needs = [pen.LABEL.width(word) for word in column.title.split()]
    if cells:
        widths = sorted(map(STRONG.width, cells))
        needs.append(widths[-1] if column.right else widths[len(widths) * 9 // 10])
        needs += map(STRONG.width, set(" ".join(cells).split()))
    elif not column.right:
        needs.append(_WRITE_IN_WIDTH)
    return ceil(min(max(needs, default=0), _WIDEST_COLUMN)) + _CELL_ROOM


def _draw_foot(canvas: Canvas, paper_width: float, text: str, page: str) -> None:
    width = paper_width - 2 * _MARGIN
    top = _MARGIN + 6
    pen.rule(canvas, _MARGIN, top + 4, width)
    pen.write(canvas, _MARGIN, top, SMALL.wrap(text, width - 70)[0], SMALL)
    pen.write(canvas, _MARGIN + width, top, page, SMALL, pen.TO_THE_RIGHT)
