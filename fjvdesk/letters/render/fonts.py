"""The embedded font. Nearly every file needs the same letters, so their subset is cut and packed only once."""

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
_CODES = {ord(letter): f"\\{code:03o}" for code, letter in enumerate(_USUAL, 1)} | {
    ord(letter): f"\\{letter}" for letter in "()\\"
}


class _PackedOnce:
    """A stream filter, as reportlab has them."""

    pdfname = "FlateDecode"

    @staticmethod
    @lru_cache(maxsize=16)
    def encode(content: bytes | str) -> bytes:
        return zlib.compress(content.encode() if isinstance(content, str) else content)


class _Face(TTFontFace):
    def __init__(self, filename: str) -> None:
        super().__init__(filename)
        self._cut = lru_cache(maxsize=8)(super().makeSubset)

    def makeSubset(self, subset: Any) -> Any:
        return self._cut(tuple(subset))

    def addSubsetObjects(self, doc: Any, fontname: Any, subset: Any) -> Any:
        reference = super().addSubsetObjects(doc, fontname, subset)  # type: ignore[no-untyped-call]
        doc.idToObject[f"fontFile:{self.filename}({fontname})"].filters = [_PackedOnce]
        return reference


class _Font(TTFont):
    def addObjects(self, doc: Any) -> None:
        name = self.getSubsetInternalName(0, doc)[1:]
        super().addObjects(doc)
        embedded = doc.idToObject[name]
        embedded.Widths = _array(tuple(embedded.Widths.sequence))
        doc.idToObject[embedded.ToUnicode.name].filters = [_PackedOnce]


@lru_cache(maxsize=8)
def _array(widths: tuple[float, ...]) -> bytes:
    return f"[{' '.join(f'{width:g}' for width in widths)}]".encode()


@cache
def font(face: str) -> TTFont:
    path = str(Path(font_source_sans_pro.__file__).parent / "files" / f"SourceSansPro-{face}.ttf")
    found = _Font(face, path, asciiReadable=True)
    found.face = _Face(path)
    pdfmetrics.registerFont(found)
    return found


def prepare(canvas: Canvas) -> None:
    """Gives the faces the names of `name_in_file`, and the usual letters the codes of `encoded`."""
    for face in FACES:
        text = canvas.beginText()
        text.setFont(face, 1)
        text.textOut(_USUAL)


def name_in_file(face: str) -> str:
    return f"/F{FACES.index(face) + 1}+0"


def encoded(text: str) -> str | None:
    """As the inside of a PDF string, or None if it has an unusual letter."""
    coded = text.translate(_CODES)
    return coded if coded.isascii() and text.isprintable() else None
