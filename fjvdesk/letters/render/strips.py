"""A strip is the smallest piece of a page: a line of text, a table's row, a chart. Pages are filled strip by strip."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from reportlab.pdfgen.canvas import Canvas

from fjvdesk.letters.model.blocks import PageBreak
from fjvdesk.letters.render import pen
from fjvdesk.letters.render.pen import Style

Draw = Callable[[Canvas, float, float], None]
"""Draws with its top left corner at x, y."""

SURE_OF_A_PAGE = 560  # points: what is no taller than this fits on any page
_MOST_LINES = 24  # in one strip, so that a very long cell or notice can go on to the next page


class Strip(NamedTuple):
    """What cannot be parted by a page break."""

    height: float
    draw: Draw | None = None  # none is mere space, dropped at the top of a page
    keep_with_next: bool = False
    heading: "Strip | None" = None  # drawn again when this strip begins a page
    page_break: PageBreak | None = None
    is_slip: bool = False

    def kept_with_next(self) -> "Strip":
        return Strip(self.height, self.draw, True, self.heading, self.page_break, self.is_slip)


def text_strips(text: str, style: Style, width: float, indent: float = 0) -> list[Strip]:
    """A strip for each line of the wrapped text. No line is left alone at the foot or the head of a page."""
    return list(_text_strips(text, style, width, indent))


@lru_cache(maxsize=1024)  # most paragraphs are the same in the next letter
def _text_strips(text: str, style: Style, width: float, indent: float) -> list[Strip]:
    def draw(line: str, canvas: Canvas, x: float, top: float) -> None:
        pen.write(canvas, x + indent, top, line, style)

    lines = style.wrap(text, width - indent)
    kept_with_next = (0, len(lines) - 2) if len(lines) > 1 else ()
    return [Strip(style.leading, partial(draw, line), index in kept_with_next) for index, line in enumerate(lines)]


def in_runs(lines: Sequence[str]) -> list[Sequence[str]]:
    """The lines in groups that are each short enough to be one strip."""
    return [lines[start : start + _MOST_LINES] for start in range(0, len(lines), _MOST_LINES)]


def height_of(strips: Sequence[Strip]) -> float:
    return sum(strip.height for strip in strips)


def draw_strips(strips: Sequence[Strip], canvas: Canvas, x: float, top: float) -> None:
    for strip in strips:
        if strip.draw:
            strip.draw(canvas, x, top)
        top -= strip.height


def paginate(strips: Sequence[Strip], first_height: float, height: float) -> list[list[Strip]]:
    """The strips of each page. The first page has `first_height` to fill, and the others `height`."""
    pages: list[list[Strip]] = [[]]
    room = first_height
    for index, strip in enumerate(strips):
        needed = _room_needed(strips, index)
        if needed > height:  # no page can keep them together
            needed = strip.height
        overflows = needed > room and (strip.draw or strip.keep_with_next)
        if overflows or (strip.page_break and _takes_effect(strip.page_break, pages)):
            pages.append([strip.heading] if strip.heading else [])
            room = height - height_of(pages[-1])
        if strip.draw or pages[-1]:
            pages[-1].append(strip)
            room -= strip.height
    if len(pages) > 1 and not pages[-1]:
        pages.pop()
    return pages


def add_where_there_is_room(
    strips: Sequence[Strip], pages: Sequence[list[Strip]], first_height: float, height: float
) -> None:
    """Puts the strips last on the first page that can hold them. They are left out if every page is full."""
    for index, page in enumerate(pages):
        while page and page[-1].draw is None:
            page.pop()
        room = (height if index else first_height) - height_of(page)
        if height_of(strips) <= room:
            page += strips
            return


def _room_needed(strips: Sequence[Strip], index: int) -> float:
    """A strip's height. The first of several that are kept together needs room for them all."""
    needed = strips[index].height
    if index > 0 and strips[index - 1].keep_with_next:
        return needed
    while strips[index].keep_with_next and index + 1 < len(strips):
        index += 1
        needed += strips[index].height
    return needed


def _takes_effect(page_break: PageBreak, pages: Sequence[Sequence[Strip]]) -> bool:
    """Whether a page break starts a new page after the pages so far. It never leaves an empty one behind."""
    if page_break.first_page_only and len(pages) > 1:
        return False
    return bool(pages[-1])
