"""Keeps finished pages small. reportlab holds them all until it saves, as text, which a print file cannot afford."""

import zlib
from typing import Any

from reportlab.pdfbase.pdfdoc import PDFDictionary, PDFObject, PDFObjectReference
from reportlab.pdfgen.canvas import Canvas


class _Contents(PDFObject):
    def __init__(self, operators: str) -> None:
        self._packed = zlib.compress(operators.encode(), 3)

    def format(self, document: Any) -> bytes:
        packed, self._packed = self._packed, b""  # it is written once, and need not be held twice
        return b"<< /Filter /FlateDecode /Length %d >>\nstream\n%b\nendstream\n" % (len(packed), packed)


class _Page(PDFObject):
    def __init__(self, full: Any, contents: Any) -> None:
        self._size, self._images, self._contents = (full.pagewidth, full.pageheight), full.XObjects, contents

    def format(self, document: Any) -> Any:
        resources = {"Font": PDFObjectReference("BasicFonts"), **({"XObject": self._images} if self._images else {})}
        entries = {
            "Type": "/Page",
            "Parent": document.Reference(document.Pages),
            "MediaBox": b"[0 0 %.4f %.4f]" % self._size,
            "Resources": PDFDictionary(resources),
            "Contents": self._contents,
        }
        return PDFDictionary(entries).format(document)


def end_page(canvas: Canvas) -> None:
    canvas.showPage()
    document = canvas._doc  # type: ignore[attr-defined]
    full, name = document.Pages.pages[-1], f"Page{len(document.Pages.pages)}"
    document.idToObject[name] = _Page(full, document.Reference(_Contents(full.stream)))
    document.Pages.pages[-1] = PDFObjectReference(name)
