"""A template's merge fields, and its text as a letter's blocks.

`{navn}` is filled in for each receiver, and `{telefon|ukendt}` says what to write where the field is empty.
`{?Dato for arbejdet}` is a blank that the office fills in once for all the receivers.
"""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import groupby

from fjvdesk.letters.model.blocks import Block, Bullets, Heading, Text

_MARK = re.compile(r"\{([^{}\n]*)\}")
_BULLET = "- "
_HEADING = "# "


@dataclass(frozen=True)
class Mark:
    """A place in a template where something is put in."""

    name: str
    is_blank: bool = False
    fallback: str | None = None


def marks(text: str) -> list[Mark]:
    return [_mark(inside) for inside in _MARK.findall(text)]


def _mark(inside: str) -> Mark:
    inside = inside.strip()
    if inside.startswith("?"):
        return Mark(inside.removeprefix("?").strip(), is_blank=True)
    name, bar, fallback = inside.partition("|")
    return Mark(name.strip().casefold(), fallback=fallback.strip() if bar else None)


def field_names(text: str) -> list[str]:
    """The fields that the text uses, each once and in order."""
    return list(dict.fromkeys(mark.name for mark in marks(text) if not mark.is_blank))


def blank_names(text: str) -> list[str]:
    """The blanks that the office must fill in, each once and in order."""
    return list(dict.fromkeys(mark.name for mark in marks(text) if mark.is_blank and mark.name))


def faults(text: str, known: Collection[str]) -> Iterator[str]:
    """What is wrong with the text's marks: a field that is not known, a blank without a name, or a lone brace."""
    for name in field_names(text):
        if name not in known:
            alike = get_close_matches(name, known, n=1)
            advice = f"Mente du {{{alike[0]}}}?" if alike else "Se felterne under »Indsæt felt«."
            yield f"Feltet {{{name}}} findes ikke. {advice}"
    if Mark("", is_blank=True) in marks(text):
        yield "Skriv efter spørgsmålstegnet, hvad der skal udfyldes, fx {?Dato for arbejdet}."
    if lone := re.search(r"\S*[{}]\S*", _MARK.sub("", text)):
        yield f"Der mangler en klamme ved »{lone[0][:40]}«. Et felt skrives som {{navn}}."


def empty_fields(text: str, values: Mapping[str, str]) -> list[str]:
    """The fields that have no value for this receiver, where the text gives nothing in their place."""
    needed = [mark.name for mark in marks(text) if not mark.is_blank and mark.fallback is None]
    return [name for name in dict.fromkeys(needed) if not values.get(name)]


def merged(text: str, values: Mapping[str, str], blanks: Mapping[str, str]) -> str:
    """The text with its marks filled in. A mark that has nothing to put in stays as it is written."""

    def filled(match: re.Match[str]) -> str:
        mark = _mark(match[1])
        source = blanks if mark.is_blank else values
        if value := source.get(mark.name):
            return value
        return match[0] if mark.fallback is None else mark.fallback

    return _MARK.sub(filled, text)


def merged_blocks(text: str, values: Mapping[str, str], blanks: Mapping[str, str]) -> tuple[Block, ...]:
    """The text as paragraphs. A line that begins with "- " is a bullet, and one with "# " a heading.

    The template is split before it is filled in, so that a customer's own text is never read as a bullet or a heading.
    """
    blocks: list[Block] = []
    for prefix, run in groupby(text.splitlines(), _prefix):
        if prefix is None:
            continue
        lines = [merged(line.removeprefix(prefix), values, blanks) for line in run]
        if prefix == _BULLET:
            blocks.append(Bullets(tuple(lines)))
        elif prefix == _HEADING:
            blocks += map(Heading, lines)
        else:
            blocks.append(Text("\n".join(lines)))
    return tuple(blocks)


def _prefix(line: str) -> str | None:
    """What marks the line as a bullet or a heading: empty for plain text, and None for an empty line."""
    if not line.strip():
        return None
    for prefix in (_BULLET, _HEADING):
        if line.startswith(prefix):
            return prefix
    return ""
