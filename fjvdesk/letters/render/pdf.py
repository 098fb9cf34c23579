"""Draws documents on A4, with the address where a window envelope shows it."""

import base64
from collections.abc import Iterable, Sequence
from functools import lru_cache
from io import BytesIO

from reportlab import rl_config
from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from fjvdesk.core import danish
from fjvdesk.letters.model.blocks import Block, Highlight, PageBreak, PaymentSlip, Text, Together, WriteIn
from fjvdesk.letters.model.document import Document, Receiver, Sender
from fjvdesk.letters.render import fonts, layout, pen
from fjvdesk.letters.render.layout import Strip
from fjvdesk.letters.render.pages import end_page
from fjvdesk.letters.render.pen import BODY, SMALL, Style

rl_config.useA85 = 0  # binary streams are smaller and quicker to write

LEFT, RIGHT = 25 * mm, A4[0] - 18 * mm
WIDTH = RIGHT - LEFT
TOP, BOTTOM = A4[1] - 22 * mm, 20 * mm
_WINDOW_WIDTH, _WINDOW_HEIGHT = 82 * mm, 28 * mm
_REFERENCES_WIDTH = 66 * mm
_NAME_STYLES = [Style(size, size * 1.2, pen.ACCENT, "Semibold") for size in (14, 12, 10, 8)]
_SMALL_STYLES = [SMALL, *(Style(size, size * 1.2, pen.GREY) for size in (7, 6))]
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
    body, start = _with_notice(document), _first_page_head(canvas, document)
    pages = _pages(document, body, start)
    if any(strip.is_slip for page in pages[1:] for strip in page):
        pages = _pages(document, _slip_first(body), start)
    for index, page in enumerate(pages):
        if index:
            running = document.title if document.number is None else f"{document.title} · nr. {document.number}"
            pen.write(canvas, LEFT, TOP + 24, SMALL.wrap(running, WIDTH - 110)[0], SMALL)
            pen.write(canvas, RIGHT, TOP + 26, _stamp(document), _STAMP, 1)
        layout.draw_strips(page, canvas, LEFT, TOP if index else start)
        _foot(canvas, document.sender, f"Side {index + 1} af {len(pages)}")
        end_page(canvas)
    return len(pages)


def _with_notice(document: Document) -> list[Block]:
    """Assumed values are named at the letter's end, but before anything to sign."""
    body = list(document.blocks)
    if document.assumed:
        names = danish.quoted(document.assumed)
        notice = Text(f"Beregningen bygger på antagne værdier, som ikke står i takstbladet: {names}.", "notice")
        body.insert(next((at for at, block in enumerate(body) if _ends_letter(block)), len(body)), notice)
    return body


def _ends_letter(block: Block) -> bool:
    if isinstance(block, Together):
        return isinstance(block.blocks[-1], WriteIn)
    return isinstance(block, PageBreak) and block.enclosure


def _slip_first(body: Sequence[Block]) -> list[Block]:
    """Right under the amount, where a long table would push it off the first page."""
    rest = [block for block in body if not isinstance(block, PaymentSlip)]
    at = next((at + 1 for at, block in enumerate(rest) if isinstance(block, Highlight)), 0)
    return [*rest[:at], *(block for block in body if isinstance(block, PaymentSlip)), *rest[at:]]


def _pages(document: Document, body: Sequence[Block], start: float) -> list[list[Strip]]:
    title = layout.text_strips(document.title, pen.TITLE, WIDTH)
    title += layout.text_strips(document.subject, BODY, WIDTH) if document.subject else []
    return layout.paginate([*title, Strip(10), *layout.strips(body, WIDTH, document)], start - BOTTOM, TOP - BOTTOM)


def _shrunk(text: str, styles: Sequence[Style], width: float, height: float) -> tuple[tuple[str, ...], Style]:
    """A long text wraps, and then shrinks, to stay in its place."""
    for style in styles:
        lines = style.wrap(text, width)
        if len(lines) * style.leading <= height:
            break
    return lines, style


def _stamp(document: Document) -> str:
    draft = document.number is None and not document.report
    return " · ".join(word for word, holds in (("UDKAST", draft), ("DEMO", document.sender.demo)) if holds)


def _first_page_head(canvas: Canvas, document: Document) -> float:
    """Returns where the title may begin."""
    sender, top = document.sender, A4[1] - 15 * mm
    left = LEFT + (_logo(canvas, sender.logo, top) if sender.logo else 0)
    room = RIGHT - left - 110
    ways = " · ".join(filter(None, [sender.phone and f"Tlf. {sender.phone}", sender.email, sender.web]))
    name, large = _shrunk(sender.name, _NAME_STYLES, room, 30)  # so that the head ends above the highest window
    contact, small = _shrunk(ways, _SMALL_STYLES, room, 20)
    pen.write_lines(canvas, left, top, name, large)
    pen.write_lines(canvas, left, top - len(name) * large.leading, contact, small)
    pen.write(canvas, RIGHT, top - 2, _stamp(document), _STAMP, 1)
    below = top - max(15 * mm, len(name) * large.leading + len(contact) * small.leading + 6)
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
    x, top = float(sender.window_left_mm) * mm, A4[1] - float(sender.window_top_mm) * mm
    width = min(_WINDOW_WIDTH, RIGHT - _REFERENCES_WIDTH - x - 8)
    lines, style = _shrunk("\n".join((receiver.name, *receiver.address)), _ADDRESS_STYLES, width, _WINDOW_HEIGHT)
    pen.write_lines(canvas, x, top, lines, style)
    return top - max(_WINDOW_HEIGHT, len(lines) * style.leading)


def _foot(canvas: Canvas, sender: Sender, page: str) -> None:
    details = [
        sender.name,
        sender.address,
        f"{sender.postcode} {sender.town}".strip(),
        sender.cvr and f"CVR {sender.cvr}",
        sender.email,
    ]
    pen.rule(canvas, LEFT, BOTTOM - 8, WIDTH)
    pen.write_lines(
        canvas, LEFT, BOTTOM - 12, *_shrunk(" · ".join(filter(None, details)), _SMALL_STYLES, WIDTH - 60, 22)
    )
    pen.write(canvas, RIGHT, BOTTOM - 12, page, SMALL, 1)
