"""The letters' type and colours, and measuring and writing text with them."""

import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

from reportlab.lib.colors import Color, HexColor
from reportlab.pdfgen.canvas import Canvas

from fjvdesk.core import danish
from fjvdesk.letters.render import fonts

INK = HexColor("#1b2229")
GREY = HexColor("#56616b")
RULE = HexColor("#c5ccd2")
ACCENT = HexColor("#14496b")
TINT = HexColor("#eaf1f5")
# How a line is aligned on its x, as the share of its width that lies before x.
TO_THE_LEFT = 0
CENTRED = 0.5
TO_THE_RIGHT = 1
_SHORT = 24  # letters; measuring so few is quicker than looking them up


@dataclass(frozen=True, eq=False)
class Style:
    """A size, line height, colour and weight of type, which can measure and wrap a text."""

    size: float
    leading: float
    colour: Color = INK
    face: str = "Regular"

    @cached_property
    def _widths(self) -> "_Widths":
        return _Widths(self)

    @cached_property
    def operators(self) -> str:
        """The PDF operators that choose this font and colour."""
        return f"{fonts.name_in_file(self.face)} {self.size} Tf {_rgb(self.colour)} rg"

    @cached_property
    def width(self) -> Callable[[str], float]:
        """Measures a text in points. It remembers, since a cell is measured for its column, wrapping and aligning."""
        of_letter = self._widths.__getitem__
        return lru_cache(maxsize=2048)(lambda text: sum(map(of_letter, text)))

    def wrap(self, text: str, width: float) -> tuple[str, ...]:
        if len(text) < _SHORT and "\n" not in text and self.width(text) <= width:
            return (text,)
        return _wrapped(text, self, width)


class _Widths(dict[str, float]):
    """Each letter's width, measured when it is first met."""

    def __init__(self, style: Style) -> None:
        self._style = style

    def __missing__(self, letter: str) -> float:
        self[letter] = fonts.font(self._style.face).stringWidth(printable(letter), self._style.size)
        return self[letter]


BODY = Style(9.5, 12.5)
STRONG = Style(9.5, 12.5, face="Semibold")
SMALL = Style(8, 10, GREY)
LABEL = Style(8, 10, GREY, "Semibold")
HEADING = Style(11, 14, ACCENT, "Semibold")
TITLE = Style(19, 23, ACCENT, "Semibold")


def write(canvas: Canvas, x: float, top: float, text: str, style: Style = BODY, align: float = TO_THE_LEFT) -> None:
    """Writes one line of text with the top of its box at `top`."""
    if not text:
        return
    # Usual letters are written as PDF's own operators, which is much quicker than reportlab's text object.
    if operators := _text_operators(x, top, text, style, align):
        canvas.addLiteral(operators)
        return
    line = canvas.beginText(x - align * style.width(text), top - style.size)
    line.setFont(style.face, style.size)
    line.setFillColor(style.colour)
    line.textOut(printable(text))
    canvas.drawText(line)


@lru_cache(maxsize=8192)  # most lines stand in the same place in the next letter
def _text_operators(x: float, top: float, text: str, style: Style, align: float) -> str | None:
    """The operators that write the line, or None if it has an unusual letter."""
    coded = _encoded(text)
    if not coded:
        return None
    if align:
        x -= align * style.width(text)
    return f"BT {x:.2f} {top - style.size:.2f} Td {style.operators} ({coded}) Tj ET"


@lru_cache(maxsize=8192)
def _encoded(text: str) -> str | None:
    return fonts.encoded(text) or fonts.encoded(printable(text))


def _rgb(colour: Color) -> str:
    return _decimals(colour.red, colour.green, colour.blue)


@cache
def _decimals(*shares: float) -> str:
    return " ".join(f"{share:.3f}" for share in shares)


def write_lines(
    canvas: Canvas, x: float, top: float, lines: tuple[str, ...], style: Style = BODY, align: float = TO_THE_LEFT
) -> None:
    for index, line in enumerate(lines):
        write(canvas, x, top - index * style.leading, line, style, align)


def rule(canvas: Canvas, x: float, y: float, width: float, colour: Color = RULE, weight: float = 0.4) -> None:
    """Draws a horizontal line."""
    canvas.addLiteral(_rule_operators(x, y, width, _rgb(colour), weight))


@lru_cache(maxsize=2048, typed=True)
def _rule_operators(x: float, y: float, width: float, rgb: str, weight: float) -> str:
    return f"{rgb} RG {weight} w {x:.2f} {y:.2f} m {x + width:.2f} {y:.2f} l S"


def box(canvas: Canvas, x: float, top: float, width: float, height: float, colour: Color = TINT) -> None:
    """Fills a rectangle."""
    canvas.addLiteral(f"{_rgb(colour)} rg {x:.2f} {top - height:.2f} {width:.2f} {height:.2f} re f")


@lru_cache(maxsize=4096)
def printable(text: str) -> str:
    """The text in letters that the font has. One that it lacks loses its accent, or else becomes a question mark."""
    known = fonts.font("Regular").face.charToGlyph

    def stand_in(letter: str) -> str:
        if not letter.isprintable():
            return " " if letter.isspace() else ""
        bare = letter if ord(letter) in known else unicodedata.normalize("NFKD", letter)[0]
        return bare if ord(bare) in known else "?"

    return "".join(map(stand_in, unicodedata.normalize("NFC", text)))


def is_printable(text: str) -> bool:
    """Whether no letter of it becomes a question mark."""
    return _letters_of_font().issuperset(text) or printable(text).count("?") == text.count("?")


@cache
def _letters_of_font() -> frozenset[str]:
    return frozenset(map(chr, fonts.font("Regular").face.charToGlyph))


@lru_cache(maxsize=4096)
def _wrapped(text: str, style: Style, width: float) -> tuple[str, ...]:
    lines: list[str] = []
    for paragraph in text.split("\n"):
        if style.width(paragraph) <= width:
            lines.append(paragraph)
            continue
        line = ""
        used = 0.0
        space = style.width(" ")
        for word in _words(paragraph, style, width):
            word_width = style.width(word)
            if line and used + space + word_width > width:
                lines.append(line)
                line = ""
            if line:
                line = f"{line} {word}"
                used = used + space + word_width
            else:
                line = word
                used = word_width
        lines.append(line)
    return tuple(lines)


_UNITS = frozenset(("kr", "%", "°C", "m²", "m³", "m", "MWh", "kWh", "GJ", "kW"))


def _belong_together(word: str, following: str) -> bool:
    """Whether two words must stay on one line, as "12 kr." and "1. maj" must."""
    if word[-1].isdigit():
        return following.rstrip(".,:;)«") in _UNITS
    return word[-1] == "." and word[:-1].isdigit() and following.rstrip(".,") in danish.MONTHS


def _words(paragraph: str, style: Style, width: float) -> list[str]:
    """The pieces that a line may break between. A word too long for a line is cut into several."""
    words: list[str] = []
    for word in paragraph.split():
        if words and _belong_together(words[-1], word):
            word = f"{words.pop()} {word}"
        while len(word) > 1 and style.width(word) > width:
            fits = next(count for count in range(1, len(word) + 1) if style.width(word[: count + 1]) > width)
            words.append(word[:fits])
            word = word[fits:]
        if word:
            words.append(word)
    return words
