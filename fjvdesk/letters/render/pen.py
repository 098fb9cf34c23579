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
_SHORT = 24  # letters; measuring so few is quicker than looking them up


@dataclass(frozen=True, eq=False)
class Style:
    size: float
    leading: float
    colour: Color = INK
    face: str = "Regular"

    @cached_property
    def _widths(self) -> "_Widths":
        return _Widths(self)

    @cached_property
    def operators(self) -> str:
        return f"{fonts.name_in_file(self.face)} {self.size} Tf {_rgb(self.colour)} rg"

    @cached_property
    def width(self) -> Callable[[str], float]:
        """Remembered, since a cell is measured for its column, for wrapping and for aligning."""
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


def write(canvas: Canvas, x: float, top: float, text: str, style: Style = BODY, align: float = 0) -> None:
    """One line whose box begins at `top`. `align` is 0 to start at x, 0.5 to centre on it and 1 to end at it."""
    if not text:
        return
    x, y = x - align * style.width(text) if align else x, top - style.size
    # Writing PDF's operators directly takes a tenth of the time that reportlab's text object does.
    if coded := _encoded(text):
        canvas.addLiteral(f"BT {x:.2f} {y:.2f} Td {style.operators} ({coded}) Tj ET")
        return
    line = canvas.beginText(x, y)
    line.setFont(style.face, style.size)
    line.setFillColor(style.colour)
    line.textOut(printable(text))
    canvas.drawText(line)


@lru_cache(maxsize=8192)
def _encoded(text: str) -> str | None:
    return fonts.encoded(text) or fonts.encoded(printable(text))


def _rgb(colour: Color) -> str:
    return _decimals(colour.red, colour.green, colour.blue)


@cache
def _decimals(*shares: float) -> str:
    return " ".join(f"{share:.3f}" for share in shares)


def write_lines(
    canvas: Canvas, x: float, top: float, lines: tuple[str, ...], style: Style = BODY, align: float = 0
) -> None:
    for index, line in enumerate(lines):
        write(canvas, x, top - index * style.leading, line, style, align)


def rule(canvas: Canvas, x: float, y: float, width: float, colour: Color = RULE, weight: float = 0.4) -> None:
    canvas.addLiteral(f"{_rgb(colour)} RG {weight} w {x:.2f} {y:.2f} m {x + width:.2f} {y:.2f} l S")


def box(canvas: Canvas, x: float, top: float, width: float, height: float, colour: Color = TINT) -> None:
    canvas.addLiteral(f"{_rgb(colour)} rg {x:.2f} {top - height:.2f} {width:.2f} {height:.2f} re f")


@lru_cache(maxsize=4096)
def printable(text: str) -> str:
    """A letter that the font lacks loses its accent, or else becomes a question mark, rather than a blank."""
    known = fonts.font("Regular").face.charToGlyph

    def shown(letter: str) -> str:
        if not letter.isprintable():
            return " " if letter.isspace() else ""
        bare = letter if ord(letter) in known else unicodedata.normalize("NFKD", letter)[0]
        return bare if ord(bare) in known else "?"

    return "".join(map(shown, unicodedata.normalize("NFC", text)))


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
        line, used, space = "", 0.0, style.width(" ")
        for word in _words(paragraph, style, width):
            wide = style.width(word)
            if line and used + space + wide > width:
                lines.append(line)
                line = ""
            line, used = (f"{line} {word}", used + space + wide) if line else (word, wide)
        lines.append(line)
    return tuple(lines)


_UNITS = frozenset(("kr", "%", "°C", "m²", "m³", "m", "MWh", "kWh", "GJ", "kW"))


def _belong_together(word: str, following: str) -> bool:
    if word[-1].isdigit():
        return following.rstrip(".,:;)«") in _UNITS
    return word[-1] == "." and word[:-1].isdigit() and following.rstrip(".,") in danish.MONTHS


def _words(paragraph: str, style: Style, width: float) -> list[str]:
    """A figure stays with its unit and a day with its month, and a word too long for a line is cut."""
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
