"""The part of a report that names the installations that are in none of its sums."""

from collections.abc import Sequence

from fjvdesk.core import danish
from fjvdesk.letters.model.blocks import Block, Bullets, Heading, Text

_MOST_NAMED = 100  # before the year's readings are in, it would be every installation


def uncalculated(causes: Sequence[str]) -> list[Block]:
    """`causes` has a sentence for each, which names it."""
    if not causes:
        return []
    blocks: list[Block] = [Heading("Kan ikke beregnes og er ikke med"), Bullets(tuple(causes[:_MOST_NAMED]))]
    if more := len(causes[_MOST_NAMED:]):
        blocks.append(Text(f"Dertil kommer {danish.number(more)} flere. De står alle i regnearket."))
    return blocks
