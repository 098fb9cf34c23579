"""How the office prints."""

from typing import ClassVar

from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Settings


class Printing(Settings):
    key: ClassVar[str] = "printing"
    duplex: bool = True  # on both sides of the sheet


def is_duplex(books: Books, sides: int | None = None) -> bool:
    """Whether to print on both sides: as `sides` says, or else as the office has chosen."""
    if sides is None:
        return books.settings(Printing).duplex
    return sides == 2
