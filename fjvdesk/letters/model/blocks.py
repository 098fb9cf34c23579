"""What a letter's body is made of. All text is final and plain: nothing in it is markup."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Discriminator


@dataclass(frozen=True, slots=True)
class Heading:
    text: str
    type: Literal["heading"] = "heading"


@dataclass(frozen=True, slots=True)
class Text:
    text: str  # a line break starts a new line
    # An aside goes under the text of the first page that has room for it. It never gets a page of its own.
    style: Literal["normal", "small", "strong", "notice", "aside"] = "normal"
    type: Literal["text"] = "text"


@dataclass(frozen=True, slots=True)
class Bullets:
    items: tuple[str, ...]
    type: Literal["bullets"] = "bullets"


@dataclass(frozen=True, slots=True)
class Highlight:
    """The one figure that the reader is looking for."""

    label: str
    figure: str
    note: str = ""
    type: Literal["highlight"] = "highlight"


@dataclass(frozen=True, slots=True)
class LetterColumn:
    title: str = ""
    width: int = 1  # relative to the other columns
    right: bool = False


@dataclass(frozen=True, slots=True)
class LetterRow:
    cells: tuple[str, ...]
    note: str = ""  # in small type under the first cell
    style: Literal["normal", "sum", "total", "write_in"] = "normal"


@dataclass(frozen=True, slots=True)
class LetterTable:
    columns: tuple[LetterColumn, ...]  # without titles there is no heading row
    rows: tuple[LetterRow, ...]
    type: Literal["table"] = "table"


@dataclass(frozen=True, slots=True)
class Series:
    name: str
    values: tuple[Decimal | None, ...]


@dataclass(frozen=True, slots=True)
class BarChart:
    unit: str
    labels: tuple[str, ...]
    series: tuple[Series, ...]  # up to three, told apart in black and white too
    height: int = 110  # points
    type: Literal["bar_chart"] = "bar_chart"


@dataclass(frozen=True, slots=True)
class Gauge:
    """A temperature on a scale, against its neutral zone."""

    value: Decimal
    low: Decimal | None
    high: Decimal | None
    below: str  # what it means to lie on either side
    above: str
    type: Literal["gauge"] = "gauge"


@dataclass(frozen=True, slots=True)
class WriteIn:
    """Lines to fill in or sign by hand, side by side."""

    labels: tuple[str, ...]
    type: Literal["write_in"] = "write_in"


@dataclass(frozen=True, slots=True)
class PaymentSlip:
    """The document's FIK line, which depends on the number that it gets when it is issued."""

    text: str  # how much, and by when
    type: Literal["payment_slip"] = "payment_slip"


@dataclass(frozen=True, slots=True)
class PageBreak:
    first_page_only: bool = False  # no break if the first page has run over already
    enclosure: bool = False  # the letter itself ends here
    type: Literal["page_break"] = "page_break"


@dataclass(frozen=True, slots=True)
class Together:
    """Blocks that stay on one page if they can."""

    blocks: tuple["Block", ...]
    type: Literal["together"] = "together"


@dataclass(frozen=True, slots=True)
class SideBySide:
    left: tuple["Block", ...]
    right: tuple["Block", ...]
    type: Literal["side_by_side"] = "side_by_side"


@dataclass(frozen=True, slots=True)
class Slot:
    """A place in a draft for what only the customer's account can tell. No issued document has one."""

    name: Literal["answer", "payment", "rates"]
    blocks: tuple["Block", ...]  # what the letter has to put there by itself
    type: Literal["slot"] = "slot"


Block = Annotated[
    Heading
    | Text
    | Bullets
    | Highlight
    | LetterTable
    | BarChart
    | Gauge
    | WriteIn
    | PaymentSlip
    | PageBreak
    | Together
    | SideBySide
    | Slot,
    Discriminator("type"),
]


def flattened(blocks: Iterable[Block]) -> Iterator[Block]:
    """The blocks in reading order, with those that only hold others replaced by what they hold."""
    for block in blocks:
        if isinstance(block, Together | Slot):
            yield from flattened(block.blocks)
        elif isinstance(block, SideBySide):
            yield from flattened((*block.left, *block.right))
        else:
            yield block
