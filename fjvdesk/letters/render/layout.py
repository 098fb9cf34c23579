"""Turns blocks into strips of known height, and strips into pages.

This draws straight on the canvas, which takes a third of the time that reportlab's platypus does.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import zip_longest
from typing import NamedTuple

from reportlab.pdfgen.canvas import Canvas

from fjvdesk.letters.model import blocks
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.render import charts, pen
from fjvdesk.letters.render.pen import BODY, SMALL, STRONG, Style

Draw = Callable[[Canvas, float, float], None]
"""Draws with its top left corner at x, y."""

GAP = 8
GUTTER = 22
_INSET = 4
_WIDEST_FIGURE = 130
_SURE_OF_A_PAGE = 560  # points
_MOST_LINES = 24  # in one strip, so that a very long cell or notice can go on to the next page
_FIGURE = Style(19, 23, pen.ACCENT, "Semibold")
_LEAD = Style(11.5, 15, face="Semibold")
_NOTICE = Style(SMALL.size, SMALL.leading)
_CODE = Style(12, 16, face="Semibold")


class Strip(NamedTuple):
    """What cannot be parted by a page break."""

    height: float
    draw: Draw | None = None  # none is mere space, dropped at the top of a page
    keep_with_next: bool = False
    heading: "Strip | None" = None  # drawn again when this strip begins a page
    page_break: blocks.PageBreak | None = None
    is_slip: bool = False


def strips(body: Sequence[blocks.Block], width: float, document: Document) -> list[Strip]:
    found: list[Strip] = []
    for block in body:
        if found and not found[-1].keep_with_next:
            found.append(Strip(GAP))
        found += _strips(block, width, document)
    return found


def paginate(all_strips: Sequence[Strip], first_height: float, height: float) -> list[list[Strip]]:
    pages: list[list[Strip]] = [[]]
    room = first_height
    for index, strip in enumerate(all_strips):
        needed, end = strip.height, index
        if not index or not all_strips[index - 1].keep_with_next:
            while all_strips[end].keep_with_next and end + 1 < len(all_strips):
                end += 1
                needed += all_strips[end].height
        needed = needed if needed <= height else strip.height
        breaks = strip.page_break and not (strip.page_break.first_page_only and len(pages) > 1)
        if (breaks and pages[-1]) or (needed > room and (strip.draw or strip.keep_with_next)):
            pages.append([strip.heading] if strip.heading else [])
            room = height - _height(pages[-1])
        if strip.draw or pages[-1]:
            pages[-1].append(strip)
            room -= strip.height
    return pages if pages[-1] or len(pages) == 1 else pages[:-1]


def draw_strips(column: Sequence[Strip], canvas: Canvas, x: float, top: float) -> None:
    for strip in column:
        if strip.draw:
            strip.draw(canvas, x, top)
        top -= strip.height


def _height(column: Sequence[Strip]) -> float:
    return sum(strip.height for strip in column)


def _in_runs(lines: Sequence[str]) -> list[Sequence[str]]:
    return [lines[start : start + _MOST_LINES] for start in range(0, len(lines), _MOST_LINES)]


def _strips(block: blocks.Block, width: float, document: Document) -> Sequence[Strip]:
    match block:
        case blocks.Heading():
            lines = text_strips(block.text, pen.HEADING, width)
            return [each._replace(keep_with_next=True) for each in (Strip(3), *lines, Strip(3))]
        case blocks.Text(style="notice"):
            lines_of_each = _in_runs(_NOTICE.wrap(block.text, width - 12))
            return [_panel(width, [(line, _NOTICE) for line in run], padding=6) for run in lines_of_each]
        case blocks.Text():
            return text_strips(block.text, {"small": SMALL, "strong": STRONG}.get(block.style, BODY), width)
        case blocks.Bullets():
            return [strip for item in block.items for strip in _bullet(item, width)]
        case blocks.Highlight():
            return [_highlight(block, width)]
        case blocks.LetterTable():
            return list(_table(block, width))
        case blocks.BarChart():
            return [Strip(block.height, partial(charts.bar_chart, block, width))]
        case blocks.Gauge():
            return [Strip(charts.GAUGE_HEIGHT, partial(charts.gauge, block, width))]
        case blocks.WriteIn():
            return [Strip(36, partial(_write_in, block.labels, width))]
        case blocks.PaymentSlip():
            return [_panel(width, [(block.text, STRONG), *_payment(document)], padding=8)._replace(is_slip=True)]
        case blocks.PageBreak():
            return [Strip(0, page_break=block)]
        case blocks.Together():
            inner = strips(block.blocks, width, document)
            if _height(inner) > _SURE_OF_A_PAGE:
                return inner
            return [*(each._replace(keep_with_next=True) for each in inner[:-1]), *inner[-1:]]
        case blocks.Slot():
            return strips(block.blocks, width, document)
        case blocks.SideBySide():
            return _side_by_side(block, width, document)


def text_strips(text: str, style: Style, width: float, indent: float = 0) -> list[Strip]:
    def draw(line: str, canvas: Canvas, x: float, top: float) -> None:
        pen.write(canvas, x + indent, top, line, style)

    lines = style.wrap(text, width - indent)
    alone = (0, len(lines) - 2) if len(lines) > 1 else ()  # no single line at the foot or head of a page
    return [Strip(style.leading, partial(draw, line), index in alone) for index, line in enumerate(lines)]


def _bullet(text: str, width: float) -> list[Strip]:
    dot = Strip(0, lambda canvas, x, top: pen.write(canvas, x + 2, top, "•"), keep_with_next=True)
    return [dot, *text_strips(text, BODY, width, indent=12)]


def _panel(width: float, texts: Sequence[tuple[str, Style]], padding: float) -> Strip:
    inner = [strip for text, style in texts for strip in text_strips(text, style, width - 2 * padding)]
    height = _height(inner) + 2 * padding

    def draw(canvas: Canvas, x: float, top: float) -> None:
        canvas.setStrokeColor(pen.RULE)
        canvas.setLineWidth(0.7)
        canvas.rect(x, top - height, width, height)
        draw_strips(inner, canvas, x + padding, top - padding)

    return Strip(height, draw)


def _payment(document: Document) -> list[tuple[str, Style]]:
    sender = document.sender
    if document.payment_line:
        return [(document.payment_line, _CODE), ("Vælg indbetalingskort i din netbank, og tast linjen ovenfor.", SMALL)]
    if sender.fi_creditor:
        return [("Betalingslinjen dannes, når dokumentet udstedes.", BODY)]
    where = f"til konto {sender.bank_account}" if sender.bank_account else "til vores konto"
    return [(f"Overfør beløbet {where}, og skriv dokumentets nummer i meddelelsen.", BODY)]


def _highlight(block: blocks.Highlight, width: float) -> Strip:
    room = width - _FIGURE.width(block.figure) - 44
    label, note = _LEAD.wrap(block.label, room), BODY.wrap(block.note, room) if block.note else ()
    inner = len(label) * _LEAD.leading + len(note) * BODY.leading
    height = max(inner, _FIGURE.leading) + 18

    def draw(canvas: Canvas, x: float, top: float) -> None:
        pen.box(canvas, x, top, width, height)
        pen.box(canvas, x, top, 3, height, pen.ACCENT)
        start = top - (height - inner) / 2
        pen.write_lines(canvas, x + 14, start, label, _LEAD)
        pen.write_lines(canvas, x + 14, start - len(label) * _LEAD.leading, note)
        pen.write(canvas, x + width - 12, top - (height - _FIGURE.leading) / 2 + 1.5, block.figure, _FIGURE, 1)

    return Strip(height, draw)


def _table(table: blocks.LetterTable, width: float) -> Iterator[Strip]:
    widths = _widths(table, width)
    heading = None
    if any(column.title for column in table.columns):
        titles = blocks.LetterRow(tuple(column.title for column in table.columns))
        heading = _row(table.columns, widths, titles, pen.LABEL)._replace(keep_with_next=True)
        yield heading
    totals = [index for index, row in enumerate(table.rows) if row.style in ("sum", "total")]
    for index, row in enumerate(table.rows):
        strip = _row(table.columns, widths, row, STRONG if index in totals else BODY)
        leads_to_total = any(0 < at - index <= 3 for at in totals)
        pieces = [strip] if strip.height < _SURE_OF_A_PAGE else _tall_row(table.columns, widths, row)
        for piece in pieces:
            yield Strip(piece.height, piece.draw, leads_to_total, heading)


def _tall_row(columns: Sequence[blocks.LetterColumn], widths: Sequence[float], row: blocks.LetterRow) -> list[Strip]:
    """As several rows, since no page can hold it."""
    runs = (_in_runs(BODY.wrap(cell, room - 2 * _INSET)) for cell, room in zip(row.cells, widths, strict=False))
    rows = (blocks.LetterRow(tuple(map("\n".join, cells))) for cells in zip_longest(*runs, fillvalue=()))
    note = text_strips(row.note, SMALL, sum(widths), _INSET) if row.note else []
    return [*(_row(columns, widths, each, BODY) for each in rows), *note]


def _widths(table: blocks.LetterTable, width: float) -> list[float]:
    """As the columns ask, but a column borrows from the others rather than have a figure or a date cut in two."""
    unit = width / sum(column.width for column in table.columns)
    widths = [column.width * unit for column in table.columns]
    least = _least_widths(table)
    short = sum(max(need - room, 0) for need, room in zip(least, widths, strict=True))
    spare = sum(max(room - need, 0) for need, room in zip(least, widths, strict=True))
    if not 0 < short <= spare:
        return widths
    return [need + max(room - need, 0) * (1 - short / spare) for need, room in zip(least, widths, strict=True)]


def _least_widths(table: blocks.LetterTable) -> list[float]:
    least = [24.0 if column.right else 48.0 for column in table.columns]
    for row in table.rows:
        style = STRONG if row.style in ("sum", "total") else BODY
        for at, cell in enumerate(row.cells[: len(least)]):
            if cell and cell[0] in "0123456789+-" and cell.count(" ") < 2:
                least[at] = max(least[at], min(style.width(cell) + 2 * _INSET + 0.1, _WIDEST_FIGURE))
    return least


def _row(columns: Sequence[blocks.LetterColumn], widths: Sequence[float], row: blocks.LetterRow, style: Style) -> Strip:
    inset, width = _INSET, sum(widths)
    cells = [style.wrap(cell, room - 2 * inset) for cell, room in zip(row.cells, widths, strict=False)]
    text_height = max(map(len, cells)) * style.leading
    note = SMALL.wrap(row.note, width - (widths[-1] if len(widths) > 1 else 0) - 2 * inset) if row.note else ()
    padding = {"write_in": 5, "total": 3}.get(row.style, 1.75)
    height = text_height + len(note) * SMALL.leading + 2 * padding

    def draw(canvas: Canvas, x: float, top: float) -> None:
        if row.style == "total":
            pen.box(canvas, x, top, width, height)
        if style is pen.LABEL:
            pen.rule(canvas, x, top - height, width, pen.ACCENT, 0.8)
        elif row.style in ("sum", "total"):
            pen.rule(canvas, x, top, width, pen.GREY, 0.6)
        if style is not pen.LABEL and row.style != "total":
            pen.rule(canvas, x, top - height, width)
        left = x
        for column, room, lines in zip(columns, widths, cells, strict=False):
            at = left + room - inset if column.right else left + inset
            pen.write_lines(canvas, at, top - padding, lines, style, column.right)
            left += room
        pen.write_lines(canvas, x + inset, top - padding - text_height, note, SMALL)

    return Strip(height, draw)


def _write_in(labels: Sequence[str], width: float, canvas: Canvas, x: float, top: float) -> None:
    each = (width + GUTTER) / len(labels)
    for index, label in enumerate(labels):
        pen.rule(canvas, x + index * each, top - 24, each - GUTTER, pen.GREY)
        pen.write(canvas, x + index * each, top - 25, label, SMALL)


def _side_by_side(block: blocks.SideBySide, width: float, document: Document) -> list[Strip]:
    half = (width - GUTTER) / 2
    left, right = strips(block.left, half, document), strips(block.right, half, document)
    height = max(_height(left), _height(right))
    tables = (each for each in (*block.left, *block.right) if isinstance(each, blocks.LetterTable))
    if height > _SURE_OF_A_PAGE or any(sum(_least_widths(table)) > half for table in tables):
        return strips((*block.left, *block.right), width, document)

    def draw(canvas: Canvas, x: float, top: float) -> None:
        draw_strips(left, canvas, x, top)
        draw_strips(right, canvas, x + half + GUTTER, top)

    return [Strip(height, draw)]
