"""Finds a table's header, which may stand below a title and take up two rows."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from fjvdesk.exchange.table import Row
from fjvdesk.exchange.titles import Vocabulary, plain, unit_named

_HEADER_ROWS = 60
_FIGURE = re.compile(r"[-+0-9.,:/ ]*[0-9]")
_YEAR_OR_DATE = re.compile(r"20[0-9]{2}([-/][0-9]{2,4})?|[0-9]{1,4}[-./][0-9]{1,2}[-./ ][0-9]{2,4}")


class Header(NamedTuple):
    titles: list[str]
    first: int  # the numbers of its rows; `first` is beyond `last` where there is no header
    last: int


def find_header(head: Sequence[Row], vocabulary: Vocabulary) -> Header:
    """The early row in which most titles are known, joined with a neighbour that completes its titles."""
    early = head[:_HEADER_ROWS]
    known = [vocabulary.count(cells) for _, cells in early]
    position = known.index(max(known))
    if known[position] < 2:
        widths = [_filled_count(cells) for _, cells in early]
        usual = Counter(widths).most_common(1)[0][0]
        position = next(index for index, width in enumerate(widths) if width >= usual)
        if any(_FIGURE.fullmatch(cell.strip()) for cell in early[position][1]):
            width = max(len(cells) for _, cells in early)
            return Header(
                [f"Kolonne {index + 1}" for index in range(width)], early[position][0], early[position][0] - 1
            )
    number, cells = early[position]
    header = Header(_tidied(cells), number, number)
    if position > 0 and early[position - 1][0] == number - 1:
        header = _with_row_above(header, early[position - 1], vocabulary)
    if position + 1 < len(early):
        header = _with_row_below(header, early[position + 1], vocabulary)
    return header


def _filled_count(cells: Sequence[str]) -> int:
    return sum(bool(cell.strip()) for cell in cells)


def _tidied(cells: Sequence[str]) -> list[str]:
    return [" ".join(cell.strip("\ufeff").split()) for cell in cells]


def _with_row_above(header: Header, row: Row, vocabulary: Vocabulary) -> Header:
    number, cells = row
    upper = _tidied(cells)
    is_report_title = not any(upper[1:])
    titles = _joined(upper, header.titles, vocabulary)
    width = len(header.titles)
    adds_nothing = titles[:width] == header.titles and not any(titles[width:])
    if is_report_title or adds_nothing:
        return header
    return Header(titles, number, header.last)


def _with_row_below(header: Header, row: Row, vocabulary: Vocabulary) -> Header:
    number, cells = row
    lower = _tidied(cells)
    if any(_FIGURE.fullmatch(cell) and not _YEAR_OR_DATE.fullmatch(cell) for cell in lower):
        return header
    titles = _joined(header.titles, lower, vocabulary)
    says_more = len(vocabulary.claims(titles)) > len(vocabulary.claims(header.titles))
    # A row of data has something in the first column that makes no title together with the one above.
    is_data = bool(lower[0]) and not vocabulary.knows(f"{header.titles[0]} {lower[0]}")
    if number == header.last + 1 and says_more and not is_data:
        return Header(titles, header.first, number)
    if all(unit_named(cell) for cell in lower if plain(cell)):
        units = lower + [""] * len(header.titles)
        titles = [f"{title} {unit.strip('- ')}".strip() for title, unit in zip(header.titles, units, strict=False)]
        return Header(titles, header.first, number)
    return header


def _joined(upper: Sequence[str], lower: Sequence[str], vocabulary: Vocabulary) -> list[str]:
    """Two rows of titles as one. An upper title also spans the empty cells to its right, as a merged cell does."""
    titles = []
    spanning = ""
    for column in range(max(len(upper), len(lower))):
        above = upper[column] if column < len(upper) else ""
        below = lower[column] if column < len(lower) else ""
        spanning = above or spanning
        if not below:
            titles.append(above)
            spanning = ""
        else:
            titles.append(_title(spanning, below, vocabulary, directly=bool(above)))
    return titles


def _title(above: str, below: str, vocabulary: Vocabulary, *, directly: bool) -> str:
    """An upper and a lower title together, unless the lower one says more alone."""
    both = f"{above} {below}".strip()
    says_little = bool(_YEAR_OR_DATE.fullmatch(below) or unit_named(below))
    if vocabulary.knows(both) or says_little:
        return both
    if vocabulary.knows(f"{below} {above}"):
        return f"{below} {above}"
    return both if directly and not vocabulary.knows(below) else below
