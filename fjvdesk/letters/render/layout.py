"""Turns a letter's blocks into strips of known height.

This draws straight on the canvas, which takes a third of the time that reportlab's platypus does.
"""

from collections.abc import Sequence
from functools import partial

from reportlab.pdfgen.canvas import Canvas

from fjvdesk.letters.model import blocks
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.render import charts, pen
from fjvdesk.letters.render.pen import BODY, SMALL, STRONG, Style
from fjvdesk.letters.render.strips import SURE_OF_A_PAGE, Strip, draw_strips, height_of, in_runs, text_strips
from fjvdesk.letters.render.tables import least_widths, table_strips

GAP = 8
GUTTER = 22
_FIGURE = Style(19, 23, pen.ACCENT, "Semibold")
_LEAD = Style(11.5, 15, face="Semibold")
_NOTICE = Style(SMALL.size, SMALL.leading)
_CODE = Style(12, 16, face="Semibold")
_TEXT_STYLES = {"normal": BODY, "small": SMALL, "strong": STRONG, "aside": BODY}


def strips_of(body: Sequence[blocks.Block], width: float, document: Document) -> list[Strip]:
    """The blocks' strips, with a gap between one block and the next."""
    strips: list[Strip] = []
    for block in body:
        if strips and not strips[-1].keep_with_next:
            strips.append(Strip(GAP))
        strips += _block_strips(block, width, document)
    return strips


def _block_strips(block: blocks.Block, width: float, document: Document) -> Sequence[Strip]:
    match block:
        case blocks.Heading() | blocks.Text() | blocks.Bullets() | blocks.Highlight():
            return _prose(block, width)
        case blocks.LetterTable():
            return list(table_strips(block, width))
        case blocks.BarChart() | blocks.Gauge() | blocks.WriteIn():
            return [_drawing(block, width)]
        case blocks.PaymentSlip():
            panel = _panel(width, [(block.text, STRONG), *_how_to_pay(document)], padding=8)
            return [panel._replace(is_slip=True)]
        case blocks.PageBreak():
            return [Strip(0, page_break=block)]
        case blocks.Together():
            return _together(block, width, document)
        case blocks.Slot():
            return strips_of(block.blocks, width, document)
        case blocks.SideBySide():
            return _side_by_side(block, width, document)


def _prose(block: blocks.Heading | blocks.Text | blocks.Bullets | blocks.Highlight, width: float) -> list[Strip]:
    match block:
        case blocks.Heading():
            lines = text_strips(block.text, pen.HEADING, width)
            return _kept_with_next([Strip(3), *lines, Strip(3)])
        case blocks.Text(style="notice"):
            return _notice(block.text, width)
        case blocks.Text():
            return text_strips(block.text, _TEXT_STYLES[block.style], width)
        case blocks.Bullets():
            return [strip for item in block.items for strip in _bullet(item, width)]
        case blocks.Highlight():
            return [_highlight(block, width)]


def _drawing(block: blocks.BarChart | blocks.Gauge | blocks.WriteIn, width: float) -> Strip:
    match block:
        case blocks.BarChart():
            return Strip(block.height, partial(charts.bar_chart, block, width))
        case blocks.Gauge():
            return Strip(charts.GAUGE_HEIGHT, partial(charts.gauge, block, width))
        case blocks.WriteIn():
            return Strip(36, partial(_write_in, block.labels, width))


def _together(block: blocks.Together, width: float, document: Document) -> list[Strip]:
    strips = strips_of(block.blocks, width, document)
    if height_of(strips) > SURE_OF_A_PAGE:
        return strips
    return _kept_with_next(strips[:-1]) + strips[-1:]


def _kept_with_next(strips: Sequence[Strip]) -> list[Strip]:
    return [strip.kept_with_next() for strip in strips]


def _notice(text: str, width: float) -> list[Strip]:
    """Small text in a frame. A very long one gets several frames, so that it can go on to the next page."""
    padding = 6
    panels = []
    for lines in in_runs(_NOTICE.wrap(text, width - 2 * padding)):
        panels.append(_panel(width, [(line, _NOTICE) for line in lines], padding))
    return panels


def _bullet(text: str, width: float) -> list[Strip]:
    dot = Strip(0, lambda canvas, x, top: pen.write(canvas, x + 2, top, "•"), keep_with_next=True)
    return [dot, *text_strips(text, BODY, width, indent=12)]


def _panel(width: float, texts: Sequence[tuple[str, Style]], padding: float) -> Strip:
    """Texts in a thin frame."""
    inner = [strip for text, style in texts for strip in text_strips(text, style, width - 2 * padding)]
    height = height_of(inner) + 2 * padding

    def draw(canvas: Canvas, x: float, top: float) -> None:
        canvas.setStrokeColor(pen.RULE)
        canvas.setLineWidth(0.7)
        canvas.rect(x, top - height, width, height)
        draw_strips(inner, canvas, x + padding, top - padding)

    return Strip(height, draw)


def _how_to_pay(document: Document) -> list[tuple[str, Style]]:
    """The lines of a payment slip: the FIK line, or else the bank account."""
    sender = document.sender
    if document.payment_line:
        return [(document.payment_line, _CODE), ("Vælg indbetalingskort i din netbank, og tast linjen ovenfor.", SMALL)]
    if sender.fi_creditor:
        return [("Betalingslinjen dannes, når dokumentet udstedes.", BODY)]
    where = f"til konto {sender.bank_account}" if sender.bank_account else "til vores konto"
    return [(f"Overfør beløbet {where}, og skriv dokumentets nummer i meddelelsen.", BODY)]


def _highlight(block: blocks.Highlight, width: float) -> Strip:
    room = width - _FIGURE.width(block.figure) - 44
    label = _LEAD.wrap(block.label, room)
    note = BODY.wrap(block.note, room) if block.note else ()
    text_height = len(label) * _LEAD.leading + len(note) * BODY.leading
    height = max(text_height, _FIGURE.leading) + 18

    def draw(canvas: Canvas, x: float, top: float) -> None:
        pen.box(canvas, x, top, width, height)
        pen.box(canvas, x, top, 3, height, pen.ACCENT)
        start = top - (height - text_height) / 2
        pen.write_lines(canvas, x + 14, start, label, _LEAD)
        pen.write_lines(canvas, x + 14, start - len(label) * _LEAD.leading, note)
        figure_top = top - (height - _FIGURE.leading) / 2 + 1.5
        pen.write(canvas, x + width - 12, figure_top, block.figure, _FIGURE, pen.TO_THE_RIGHT)

    return Strip(height, draw)


def _write_in(labels: Sequence[str], width: float, canvas: Canvas, x: float, top: float) -> None:
    field_width = (width + GUTTER) / len(labels)  # with the gutter after it
    for index, label in enumerate(labels):
        left = x + index * field_width
        pen.rule(canvas, left, top - 24, field_width - GUTTER, pen.GREY)
        pen.write(canvas, left, top - 25, label, SMALL)


def _side_by_side(block: blocks.SideBySide, width: float, document: Document) -> list[Strip]:
    """Two columns as one strip. They come one after the other if they are too tall, or a table is too wide."""
    half = (width - GUTTER) / 2
    left = strips_of(block.left, half, document)
    right = strips_of(block.right, half, document)
    height = max(height_of(left), height_of(right))
    both = (*block.left, *block.right)
    tables = (inner for inner in both if isinstance(inner, blocks.LetterTable))
    if height > SURE_OF_A_PAGE or any(sum(least_widths(table)) > half for table in tables):
        return strips_of(both, width, document)

    def draw(canvas: Canvas, x: float, top: float) -> None:
        draw_strips(left, canvas, x, top)
        draw_strips(right, canvas, x + half + GUTTER, top)

    return [Strip(height, draw)]
