"""The font that is embedded in every PDF.

Nearly all files use the same letters, so the work of embedding them is done once and remembered. That takes overriding
parts of reportlab that are not public. Each override says what it gains; docs/speed.md has the measurements.
"""

import zlib
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import font_source_sans_pro
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont, TTFontFace
from reportlab.pdfgen.canvas import Canvas

FACES = ("Regular", "Semibold")
_USUAL = "æøåÆØÅéÉüöä°²³·×–−»«•…§½"  # with ASCII; reportlab gives these the codes from 1 on, in order of first use
_USUAL_CODES = {ord(letter): f"\\{code:03o}" for code, letter in enumerate(_USUAL, 1)}
_ESCAPES = {ord(letter): f"\\{letter}" for letter in "()\\"}
_CODES = _USUAL_CODES | _ESCAPES


class _PackedOnce:
    """A stream filter for reportlab that compresses the same content only once."""

    pdfname = "FlateDecode"

    @staticmethod
    @lru_cache(maxsize=16)
    def encode(content: bytes) -> bytes:
        return zlib.compress(content)


class _Face(TTFontFace):
    def __init__(self, filename: str) -> None:
        super().__init__(filename)
        self._cut = lru_cache(maxsize=8)(super().makeSubset)

    def makeSubset(self, subset: Any) -> Any:
        """Cuts the letters out of the font file once. Cutting them for each statement takes 25 % more CPU time."""
        return self._cut(tuple(subset))

    def addSubsetObjects(self, doc: Any, fontname: Any, subset: Any) -> Any:
        """Compresses the cut font once. Compressing it for each statement takes 30 % more CPU time."""
        reference = super().addSubsetObjects(doc, fontname, subset)  # type: ignore[no-untyped-call]
        doc.idToObject[f"fontFile:{self.filename}({fontname})"].filters = [_PackedOnce]
        return reference


class _Font(TTFont):
    def addObjects(self, doc: Any) -> None:
        """Formats the letters' widths once. Formatting them for each statement takes 10 % more CPU time."""
        name = self.getSubsetInternalName(0, doc).removeprefix("/")
        super().addObjects(doc)
        embedded = doc.idToObject[name]
        embedded.Widths = _pdf_array(tuple(embedded.Widths.sequence))


@lru_cache(maxsize=8)
def _pdf_array(widths: tuple[float, ...]) -> bytes:
    numbers = " ".join(f"{width:g}" for width in widths)
    return f"[{numbers}]".encode()


@cache
def font(face: str) -> TTFont:
    """The font of one of the `FACES`. The first call loads it and registers it with reportlab."""
    path = str(Path(font_source_sans_pro.__file__).parent / "files" / f"SourceSansPro-{face}.ttf")
    loaded = _Font(face, path, asciiReadable=True)
    loaded.face = _Face(path)
    pdfmetrics.registerFont(loaded)
    return loaded


def prepare(canvas: Canvas) -> None:
    """Gives the faces the names of `name_in_file`, and the usual letters the codes of `encoded`.

    That lets `pen.write` put text straight on the page. With reportlab's text objects a statement takes twice the time.
    """
    for face in FACES:
        text = canvas.beginText()
        text.setFont(face, 1)
        text.textOut(_USUAL)


def name_in_file(face: str) -> str:
    return f"/F{FACES.index(face) + 1}+0"


def encoded(text: str) -> str | None:
    """The text as the inside of a PDF string, or None if it has an unusual letter."""
    coded = text.translate(_CODES)
    return coded if coded.isascii() and text.isprintable() else None
