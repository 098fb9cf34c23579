"""Draws documents on A4, with the address where a window envelope shows it."""

import base64
from collections.abc import Iterable, Sequence
from functools import lru_cache
from io import BytesIO
from typing import NamedTuple

from reportlab import rl_config
from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from fjvdesk.core import danish
from fjvdesk.core.joining import joined
from fjvdesk.letters.model.blocks import Block, Highlight, PageBreak, PaymentSlip, Text, Together, WriteIn
from fjvdesk.letters.model.document import Document, Receiver, Sender
from fjvdesk.letters.render import fonts, layout, pen
from fjvdesk.letters.render.pages import end_page
from fjvdesk.letters.render.pen import BODY, SMALL, Style
from fjvdesk.letters.render.strips import Strip, add_where_there_is_room, draw_strips, paginate, text_strips

rl_config.useA85 = 0  # binary streams are smaller and quicker to write

LEFT = 25 * mm
RIGHT = A4[0] - 18 * mm
WIDTH = RIGHT - LEFT
TOP = A4[1] - 22 * mm
BOTTOM = 20 * mm
_WINDOW_WIDTH = 82 * mm
_WINDOW_HEIGHT = 28 * mm
_REFERENCES_WIDTH = 66 * mm
_NAME_STYLES = [Style(size, size * 1.2, pen.ACCENT, "Semibold") for size in (14, 12, 10, 8)]
_SMALL_STYLES = [SMALL, *(Style(size, size * 1.2, pen.GREY) for size in (7, 6))]
_STAMP = Style(11, 14, HexColor("#a3361d"), "Semibold")
_REFERENCE = Style(8.5, 11.5)
_ADDRESS_STYLES = [Style(size, size * 1.22) for size in (10.5, 9.5, 8.5, 7.5, 6.5)]


class Pile(NamedTuple):
    """Several documents in one PDF."""

    pdf: bytes
    page_counts: list[int]  # one for each document


def render(document: Document) -> bytes:
    """A document as a PDF file. The same document always gives the same bytes."""
    return render_pile([document], document.title, author=document.sender.name).pdf


def render_pile(documents: Iterable[Document], title: str, *, author: str = "") -> Pile:
    """The documents one after another, with no blank pages."""
    canvas = _canvas(title, author)
    page_counts = [_draw(canvas, document) for document in documents]
    return Pile(_finished(canvas), page_counts)


def render_all(documents: Iterable[Document], title: str, *, duplex: bool = False) -> bytes:
    """The documents as a print file, which asks the PDF reader to print unscaled and on one side or both.

    With `duplex`, a blank page is added where a letter would begin on a back.
    """
    canvas = _canvas(title, author="")
    canvas.setViewerPreference("Duplex", "DuplexFlipLongEdge" if duplex else "Simplex")
    canvas.setViewerPreference("PrintScaling", "None")
    for document in documents:
        page_count = _draw(canvas, document)
        if duplex and page_count % 2:
            end_page(canvas)
    return _finished(canvas)


def _canvas(title: str, author: str) -> Canvas:
    for face in fonts.FACES:
        fonts.font(face)
    canvas = Canvas(BytesIO(), A4, invariant=True, initialFontName="Regular", lang="da-DK")  # type: ignore[arg-type]
    fonts.prepare(canvas)
    canvas.setTitle(title)
    canvas.setAuthor(author)
    canvas.setCreator("fjvdesk")
    canvas.setSubject("")
    return canvas


def _finished(canvas: Canvas) -> bytes:
    return bytes(canvas.getpdfdata())  # type: ignore[no-untyped-call]


def _draw(canvas: Canvas, document: Document) -> int:
    """Draws a document's pages, and returns how many they are."""
    body = _with_notice(document)
    start = _first_page_head(canvas, document)
    pages = _pages(document, body, start)
    if any(strip.is_slip for page in pages[1:] for strip in page):
        pages = _pages(document, _slip_first(body), start)
    for index, page in enumerate(pages):
        if index == 0:
            draw_strips(page, canvas, LEFT, start)
        else:
            _later_page_head(canvas, document)
            draw_strips(page, canvas, LEFT, TOP)
        _foot(canvas, document.sender, f"Side {index + 1} af {len(pages)}")
        end_page(canvas)
    return len(pages)


def _with_notice(document: Document) -> list[Block]:
    """The blocks, with a notice of any assumed values at the letter's end but before anything to sign."""
    body = list(document.body)
    if document.assumed:
        names = danish.quoted(document.assumed)
        notice = Text(f"Beregningen bygger på antagne værdier, som ikke står i takstbladet: {names}.", "notice")
        end = next((index for index, block in enumerate(body) if _ends_letter(block)), len(body))
        body.insert(end, notice)
    return body


def _ends_letter(block: Block) -> bool:
    """Whether the letter's own text is over at this block, which is a form to sign or the start of an enclosure."""
    if isinstance(block, Together):
        return isinstance(block.blocks[-1], WriteIn)
    return isinstance(block, PageBreak) and block.enclosure


def _slip_first(body: Sequence[Block]) -> list[Block]:
    """The blocks with the payment slip moved up under the amount, so that no long table pushes it off page 1."""
    slips = [block for block in body if isinstance(block, PaymentSlip)]
    rest = [block for block in body if not isinstance(block, PaymentSlip)]
    under_amount = next((index + 1 for index, block in enumerate(rest) if isinstance(block, Highlight)), 0)
    return [*rest[:under_amount], *slips, *rest[under_amount:]]


def _pages(document: Document, body: Sequence[Block], start: float) -> list[list[Strip]]:
    strips = text_strips(document.title, pen.TITLE, WIDTH)
    if document.subject:
        strips += text_strips(document.subject, BODY, WIDTH)
    strips.append(Strip(10))
    asides = [block for block in body if _is_aside(block)]
    strips += layout.strips_of([block for block in body if not _is_aside(block)], WIDTH, document)
    pages = paginate(strips, first_height=start - BOTTOM, height=TOP - BOTTOM)
    for aside in asides:
        lines = layout.strips_of([aside], WIDTH, document)
        add_where_there_is_room([Strip(layout.GAP), *lines], pages, first_height=start - BOTTOM, height=TOP - BOTTOM)
    return pages


def _is_aside(block: Block) -> bool:
    return isinstance(block, Text) and block.style == "aside"


def _shrunk(text: str, styles: Sequence[Style], width: float, height: float) -> tuple[tuple[str, ...], Style]:
    """The text's lines in the first of the styles that makes it fit, or else in the last and smallest."""
    for style in styles:
        lines = style.wrap(text, width)
        if len(lines) * style.leading <= height:
            break
    return lines, style


def _stamp(document: Document) -> str:
    """The red words in the top right corner that mark a draft or a demo."""
    is_draft = document.number is None and not document.report
    return joined(" · ", "UDKAST" if is_draft else "", "DEMO" if document.sender.demo else "")


def _first_page_head(canvas: Canvas, document: Document) -> float:
    """Draws the letterhead, the references and the address. Returns the y at which the title may begin."""
    sender = document.sender
    top = A4[1] - 15 * mm
    left = LEFT
    if sender.logo:
        left += _logo(canvas, sender.logo, top)
    room = RIGHT - left - 110
    phone = f"Tlf. {sender.phone}" if sender.phone else ""
    # The two heights let the head end above the highest envelope window.
    name, name_style = _shrunk(sender.name, _NAME_STYLES, room, height=30)
    contact, contact_style = _shrunk(joined(" · ", phone, sender.email, sender.web), _SMALL_STYLES, room, height=20)
    name_height = len(name) * name_style.leading
    contact_height = len(contact) * contact_style.leading
    pen.write_lines(canvas, left, top, name, name_style)
    pen.write_lines(canvas, left, top - name_height, contact, contact_style)
    pen.write(canvas, RIGHT, top - 2, _stamp(document), _STAMP, pen.TO_THE_RIGHT)
    below = top - max(15 * mm, name_height + contact_height + 6)
    pen.rule(canvas, LEFT, below, WIDTH, pen.ACCENT, 1)
    end = _references(canvas, document, below - 5 * mm)
    if document.receiver:
        end = min(end, _address(canvas, sender, document.receiver))
    return end - 3 * mm


def _later_page_head(canvas: Canvas, document: Document) -> None:
    title = document.title if document.number is None else f"{document.title} · nr. {document.number}"
    first_line = SMALL.wrap(title, WIDTH - 110)[0]
    pen.write(canvas, LEFT, TOP + 24, first_line, SMALL)
    pen.write(canvas, RIGHT, TOP + 26, _stamp(document), _STAMP, pen.TO_THE_RIGHT)


@lru_cache(maxsize=4)
def _image(logo: str) -> ImageReader:
    return ImageReader(BytesIO(base64.b64decode(logo)))


def _logo(canvas: Canvas, logo: str, top: float) -> float:
    """Draws the logo, and returns the width that it takes up."""
    image = _image(logo)
    width, height = image.getSize()
    scale = min(45 * mm / width, 13 * mm / height)
    canvas.drawImage(image, LEFT, top - height * scale, width * scale, height * scale, mask="auto")
    return float(width * scale + 4 * mm)


def _references(canvas: Canvas, document: Document, top: float) -> float:
    """Draws the number, the date and the other references at the top right. Returns the y at which they end."""
    pairs = [("Nummer", str(document.number))] if document.number is not None else []
    pairs += [("Dato", danish.day(document.day)), *document.references]
    if document.receiver:
        pairs += document.receiver.details
    for label, value in pairs:
        lines = _REFERENCE.wrap(value, max(_REFERENCES_WIDTH - SMALL.width(label) - 8, 40))
        pen.write(canvas, RIGHT - _REFERENCES_WIDTH, top - 0.5, label, SMALL)
        pen.write_lines(canvas, RIGHT, top, lines, _REFERENCE, pen.TO_THE_RIGHT)
        top -= len(lines) * _REFERENCE.leading
    return top


def _address(canvas: Canvas, sender: Sender, receiver: Receiver) -> float:
    """Draws the receiver in the envelope's window. Returns the y at which the window ends."""
    x = float(sender.window_left_mm) * mm
    top = A4[1] - float(sender.window_top_mm) * mm
    width = min(_WINDOW_WIDTH, RIGHT - _REFERENCES_WIDTH - x - 8)
    lines, style = _shrunk("\n".join((receiver.name, *receiver.address)), _ADDRESS_STYLES, width, _WINDOW_HEIGHT)
    pen.write_lines(canvas, x, top, lines, style)
    return top - max(_WINDOW_HEIGHT, len(lines) * style.leading)


def _foot(canvas: Canvas, sender: Sender, page: str) -> None:
    town = f"{sender.postcode} {sender.town}".strip()
    cvr = f"CVR {sender.cvr}" if sender.cvr else ""
    details = joined(" · ", sender.name, sender.address, town, cvr, sender.email)
    lines, style = _shrunk(details, _SMALL_STYLES, WIDTH - 60, height=22)
    pen.rule(canvas, LEFT, BOTTOM - 8, WIDTH)
    pen.write_lines(canvas, LEFT, BOTTOM - 12, lines, style)
    pen.write(canvas, RIGHT, BOTTOM - 12, page, SMALL, pen.TO_THE_RIGHT)
