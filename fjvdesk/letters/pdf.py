"""Draws documents on A4, with the address where a window envelope shows it."""

import base64
from collections.abc import Iterable
from functools import lru_cache
from io import BytesIO

from reportlab import rl_config
from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from fjvdesk.core import danish
from fjvdesk.letters import fonts, layout, pen
from fjvdesk.letters.blocks import PageBreak, Text
from fjvdesk.letters.document import Document, Receiver, Sender
from fjvdesk.letters.layout import Strip
from fjvdesk.letters.pages import end_page
from fjvdesk.letters.pen import BODY, SMALL, Style

rl_config.useA85 = 0  # binary streams are smaller and quicker to write

LEFT, RIGHT = 25 * mm, A4[0] - 18 * mm
WIDTH = RIGHT - LEFT
TOP, BOTTOM = A4[1] - 22 * mm, 20 * mm
_WINDOW_WIDTH, _WINDOW_HEIGHT = 82 * mm, 28 * mm
_REFERENCES_WIDTH = 66 * mm
_NAME = Style(14, 17, pen.ACCENT, "Semibold")
_STAMP = Style(11, 14, HexColor("#a3361d"), "Semibold")
_REFERENCE = Style(8.5, 11.5)
_ADDRESS_STYLES = [Style(size, size * 1.22) for size in (10.5, 9.5, 8.5, 7.5, 6.5)]


def render(document: Document) -> bytes:
    """The same document always gives the same bytes."""
    return render_all([document], document.title, author=document.sender.name)


def render_all(documents: Iterable[Document], title: str, *, duplex: bool = False, author: str = "") -> bytes:
    """One file. With `duplex`, every letter takes an even number of pages, so that each begins on a new sheet."""
    for face in fonts.FACES:
        fonts.font(face)
    canvas = Canvas(BytesIO(), A4, invariant=True, initialFontName="Regular", lang="da-DK")  # type: ignore[arg-type]
    fonts.prepare(canvas)
    canvas.setTitle(title)
    canvas.setAuthor(author)
    canvas.setCreator("fjvdesk")
    canvas.setSubject("")
    for document in documents:
        if _draw(canvas, document) % 2 and duplex:
            end_page(canvas)
    return bytes(canvas.getpdfdata())  # type: ignore[no-untyped-call]


def _draw(canvas: Canvas, document: Document) -> int:
    body = list(document.blocks)
    if document.assumed:
        names = danish.quoted(document.assumed)
        notice = Text(f"Beregningen bygger på antagne værdier, som ikke står i takstbladet: {names}.", "notice")
        enclosures = (at for at, block in enumerate(body) if isinstance(block, PageBreak) and block.enclosure)
        body.insert(next(enclosures, len(body)), notice)
    title = layout.text_strips(document.title, pen.TITLE, WIDTH)
    title += layout.text_strips(document.subject, BODY, WIDTH) if document.subject else []
    start = _first_page_head(canvas, document)
    pages = layout.paginate([*title, Strip(10), *layout.strips(body, WIDTH, document)], start - BOTTOM, TOP - BOTTOM)
    for index, page in enumerate(pages):
        if index:
            running = document.title if document.number is None else f"{document.title} · nr. {document.number}"
            pen.write(canvas, LEFT, TOP + 24, SMALL.wrap(running, WIDTH - 110)[0], SMALL)
            pen.write(canvas, RIGHT, TOP + 26, _stamp(document), _STAMP, 1)
        layout.draw_strips(page, canvas, LEFT, TOP if index else start)
        _foot(canvas, document.sender, f"Side {index + 1} af {len(pages)}")
        end_page(canvas)
    return len(pages)


def _stamp(document: Document) -> str:
    draft = document.number is None and not document.report
    return " · ".join(word for word, holds in (("UDKAST", draft), ("DEMO", document.sender.demo)) if holds)


def _first_page_head(canvas: Canvas, document: Document) -> float:
    """Returns where the title may begin."""
    sender, top = document.sender, A4[1] - 15 * mm
    left = LEFT + (_logo(canvas, sender.logo, top) if sender.logo else 0)
    room = RIGHT - left - 110
    name = _NAME.wrap(sender.name, room)
    contact = SMALL.wrap(
        " · ".join(filter(None, [sender.phone and f"Tlf. {sender.phone}", sender.email, sender.web])), room
    )
    pen.write_lines(canvas, left, top, name, _NAME)
    pen.write_lines(canvas, left, top - len(name) * _NAME.leading, contact, SMALL)
    pen.write(canvas, RIGHT, top - 2, _stamp(document), _STAMP, 1)
    below = top - max(15 * mm, len(name) * _NAME.leading + len(contact) * SMALL.leading + 6)
    pen.rule(canvas, LEFT, below, WIDTH, pen.ACCENT, 1)
    end = _references(canvas, document, below - 5 * mm)
    if document.receiver:
        end = min(end, _address(canvas, sender, document.receiver))
    return end - 3 * mm


@lru_cache(maxsize=4)
def _image(logo: str) -> ImageReader:
    return ImageReader(BytesIO(base64.b64decode(logo)))


def _logo(canvas: Canvas, logo: str, top: float) -> float:
    image = _image(logo)
    width, height = image.getSize()
    scale = min(45 * mm / width, 13 * mm / height)
    canvas.drawImage(image, LEFT, top - height * scale, width * scale, height * scale, mask="auto")
    return float(width * scale + 4 * mm)


def _references(canvas: Canvas, document: Document, top: float) -> float:
    pairs = [("Nummer", str(document.number))] if document.number is not None else []
    pairs += [("Dato", danish.day(document.day)), *document.references]
    pairs += document.receiver.details if document.receiver else ()
    for label, value in pairs:
        lines = _REFERENCE.wrap(value, max(_REFERENCES_WIDTH - SMALL.width(label) - 8, 40))
        pen.write(canvas, RIGHT - _REFERENCES_WIDTH, top - 0.5, label, SMALL)
        pen.write_lines(canvas, RIGHT, top, lines, _REFERENCE, 1)
        top -= len(lines) * _REFERENCE.leading
    return top


def _address(canvas: Canvas, sender: Sender, receiver: Receiver) -> float:
    """A long name wraps, and then shrinks, to stay inside the window."""
    x, top = float(sender.window_left_mm) * mm, A4[1] - float(sender.window_top_mm) * mm
    width = min(_WINDOW_WIDTH, RIGHT - _REFERENCES_WIDTH - x - 8)
    for style in _ADDRESS_STYLES:
        lines = style.wrap("\n".join((receiver.name, *receiver.address)), width)
        if len(lines) * style.leading <= _WINDOW_HEIGHT:
            break
    pen.write_lines(canvas, x, top, lines, style)
    return top - max(_WINDOW_HEIGHT, len(lines) * style.leading)


def _foot(canvas: Canvas, sender: Sender, page: str) -> None:
    details = [
        sender.name,
        sender.address,
        f"{sender.postcode} {sender.town}".strip(),
        sender.cvr and f"CVR {sender.cvr}",
    ]
    pen.rule(canvas, LEFT, BOTTOM - 8, WIDTH)
    pen.write_lines(canvas, LEFT, BOTTOM - 12, SMALL.wrap(" · ".join(filter(None, details)), WIDTH - 70), SMALL)
    pen.write(canvas, RIGHT, BOTTOM - 12, page, SMALL, 1)
