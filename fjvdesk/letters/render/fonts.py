"""The font that is embedded in every PDF.

Nearly all files use the same letters, so the work of embedding them is done once and remembered. That takes overriding
parts of reportlab that are not public. Each override says what it gains; docs/speed.md has the measurements.
"""

from collections.abc import Hashable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import font_source_sans_pro
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.pdfdoc import PDFObjectReference
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

FACES = ("Regular", "Semibold")
_USUAL = "æøåÆØÅéÉüöä°²³·×–−»«•…§½"  # with ASCII; reportlab gives these the codes from 1 on, in order of first use
_USUAL_CODES = {ord(letter): f"\\{code:03o}" for code, letter in enumerate(_USUAL, 1)}
_ESCAPES = {ord(letter): f"\\{letter}" for letter in "()\\"}
_CODES = _USUAL_CODES | _ESCAPES
_EMBEDDINGS_KEPT = 32


class _Font(TTFont):
    def __init__(self, face: str, path: str) -> None:
        super().__init__(face, path, asciiReadable=True)
        self._embedded: dict[Hashable, dict[str, bytes]] = {}

    def addObjects(self, doc: Any) -> None:
        """Embeds the font as it was in an earlier file with the same letters and the same object numbers.

        Cutting the letters out, compressing and formatting them for each statement takes 90 % more CPU time.
        """
        state = self.state[doc]
        subsets = tuple(map(tuple, state.subsets))
        font_names = [f"{state.internalName}+{number}" for number in range(len(subsets))]
        occasion = (subsets, state.internalName, doc.objectcounter)
        objects = self._embedded.get(occasion)
        if objects is None:
            objects = self._embed_anew(doc, font_names)
            if len(self._embedded) >= _EMBEDDINGS_KEPT:
                self._embedded.clear()
            self._embedded[occasion] = objects
            doc.idToObject.update(objects)
        else:
            del self.state[doc]
            for name, formatted in objects.items():
                doc.Reference(formatted, name)
        for name in font_names:
            doc.idToObject["BasicFonts"].dict[name] = PDFObjectReference(name)

    def _embed_anew(self, doc: Any, font_names: Sequence[str]) -> dict[str, bytes]:
        """Has reportlab embed the font. Returns the objects that it added, by name, as they stand in the file."""
        first_number = doc.objectcounter + 1
        super().addObjects(doc)
        usual = doc.idToObject[font_names[0]]
        widths = " ".join(f"{width:g}" for width in usual.Widths.sequence)
        usual.Widths = f"[{widths}]".encode()
        objects = {}
        for number in range(first_number, doc.objectcounter + 1):
            name = doc.numberToId[number]
            objects[name] = doc.idToObject[name].format(doc)
        return objects


@cache
def font(face: str) -> TTFont:
    """The font of one of the `FACES`. The first call loads it and registers it with reportlab."""
    path = str(Path(font_source_sans_pro.__file__).parent / "files" / f"SourceSansPro-{face}.ttf")
    loaded = _Font(face, path)
    pdfmetrics.registerFont(loaded)
    return loaded


def prepare(canvas: Canvas) -> None:
    """Gives the faces the names of `name_in_file`, and the usual letters the codes of `encoded`.

    That lets `pen.write` put text straight on the page. With reportlab's text objects a statement takes twice the time.
    """
    document = canvas._doc  # type: ignore[attr-defined]
    for face in FACES:
        font(face).splitString(_USUAL, document)
        font(face).getSubsetInternalName(0, document)


def name_in_file(face: str) -> str:
    return f"/F{FACES.index(face) + 1}+0"


def encoded(text: str) -> str | None:
    """The text as the inside of a PDF string, or None if it has an unusual letter."""
    is_its_own_code = text.isascii() and "(" not in text and ")" not in text and "\\" not in text
    coded = text if is_its_own_code else text.translate(_CODES)
    return coded if coded.isascii() and text.isprintable() else None
