"""Reads XML from outside: no DTD and no entities, and within a size and a depth."""

from pathlib import Path
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from fjvdesk.core import danish
from fjvdesk.exchange.text_file import first_bytes, refused

MAX_BYTES = 30_000_000
MAX_DEPTH = 40  # a camt file needs about 12
MAX_ELEMENTS = 1_000_000
_SHORTER = "Hent en kortere periode i banken."
_AGAIN = "Hent filen i banken igen."


def read_xml(path: Path) -> Element:
    """The file's root. Elements have their local names, whatever their namespace."""
    first_bytes(path)
    if path.stat().st_size > MAX_BYTES:
        raise refused(path, f"XML-filen er større end {MAX_BYTES // 10**6} MB. {_SHORTER}")
    builder = _Builder(path)
    parser = expat.ParserCreate(namespace_separator=" ")
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = builder.refuse_doctype
    parser.StartElementHandler = builder.start
    parser.EndElementHandler = builder.end
    parser.CharacterDataHandler = builder.tree.data
    try:
        parser.Parse(path.read_bytes().lstrip(b" \t\r\n"), True)
    except expat.ExpatError as error:
        raise refused(path, f"XML-filen er beskadiget eller ikke hel i linje {error.lineno}. {_AGAIN}") from None
    except (LookupError, ValueError):  # how the parser refuses an encoding
        raise refused(path, f"XML-filens tegnsæt kendes ikke. {_AGAIN}") from None
    return builder.tree.close()


class _Builder:
    """Builds the tree, and stops the parser at the first element too many."""

    def __init__(self, path: Path) -> None:
        self.tree = TreeBuilder()
        self._path = path
        self._depth = 0
        self._elements = 0

    def refuse_doctype(self, *_: object) -> None:
        """Entities can only be declared in a DTD, so none is ever expanded or fetched."""
        raise refused(self._path, f"XML-filen har en DTD eller entiteter, og det har bankens filer ikke. {_AGAIN}")

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        self._elements += 1
        if self._depth > MAX_DEPTH:
            raise refused(self._path, f"XML-filen er mere end {MAX_DEPTH} niveauer dyb. {_AGAIN}")
        if self._elements > MAX_ELEMENTS:
            raise refused(self._path, f"XML-filen har mere end {danish.number(MAX_ELEMENTS)} elementer. {_SHORTER}")
        self.tree.start(name.rpartition(" ")[2], attributes)

    def end(self, name: str) -> None:
        self._depth -= 1
        self.tree.end(name.rpartition(" ")[2])
