"""How documents' figures and wording are stored.

The letters of a run are nearly alike, so each is packed against the first of its kind, called its pattern. That takes a
fifth of the room that packing them one by one would.
"""

import zlib
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

from fjvdesk.letters.model.document import Document, as_json, from_json
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.documents import DocumentContent

_LEVEL = 3
_PATTERNS_KEPT = 64


def content_rows(documents: Iterable[Document]) -> Iterator[dict[str, Any]]:
    """A row of `DocumentContent` for each of the numbered documents."""
    patterns: dict[str, tuple[int | None, bytes]] = {}  # by kind
    for document in documents:
        content, wording = as_json(document)
        pattern_number, pattern = patterns.get(document.kind, (None, b""))
        packer = zlib.compressobj(_LEVEL, zdict=pattern)
        packed = packer.compress(wording) + packer.flush()
        patterns.setdefault(document.kind, (document.number, wording))
        yield {"number": document.number, "content": content, "wording": packed, "pattern": pattern_number}


class ContentReader:
    def __init__(self, books: Books) -> None:
        self._books = books
        self._pattern = lru_cache(_PATTERNS_KEPT)(self._load_pattern)

    def document(self, row: DocumentContent) -> Document:
        """The document in the row, still without its sender and receiver."""
        unpacker = zlib.decompressobj(zdict=self._pattern(row.pattern) if row.pattern else b"")
        text = unpacker.decompress(row.wording)
        if not unpacker.eof:
            raise zlib.error("the wording is cut short")
        return from_json(row.content, text)

    def _load_pattern(self, number: int) -> bytes:
        return zlib.decompress(self._books.get(DocumentContent, number).wording)
