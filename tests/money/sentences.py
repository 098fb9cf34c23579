"""The sentences that a story is written in, and the function behind each."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import lru_cache


class Broken(AssertionError):
    """A rule or a story's expectation does not hold. `rule` names the kind, so that shrinking can keep to it."""

    def __init__(self, rule, details):
        super().__init__(f"{rule}: {details}")
        self.rule = rule


def danish_number(text):
    return Decimal(text.replace(".", "").replace(",", ".").replace("−", "-"))


def kroner(amount):
    """As a story writes an amount: 1.250,00."""
    return f"{amount:,.2f}".translate(str.maketrans(",.", ".,"))


def _numbers(text):
    return [int(number) for number in re.findall(r"\d+", text)]


# A blank is named by what fills it. A second blank of the same sort in a sentence ends in 2.
_BLANKS = {
    "person": (r"[A-ZÆØÅ][a-zæøå]+\d*", str),
    "house": (r"[A-ZÆØÅ][a-zæøå]+ \d+", str),
    "day": (r"\d{4}-\d\d-\d\d", date.fromisoformat),
    "year": (r"\d{4}", int),
    "number": (r"\d+", int),
    "numbers": (r"\d+(?:(?:, | and )\d+)*", _numbers),
    "amount": (r"-?[\d.]+,\d\d", danish_number),
    "quantity": (r"-?[\d.]+(?:,\d+)?", danish_number),
    "kind": (r"statement|rate|invoice|collected bill|credit note|reminder|plan|letter", str),
    "words": (r"[^«»]+", str),
}


@dataclass(frozen=True)
class Sentence:
    wording: str
    pattern: re.Pattern
    blanks: tuple[str, ...]
    action: Callable
    only_looks: bool


SENTENCES: list[Sentence] = []


def sentence(wording, *, only_looks=False):
    """Makes a function the meaning of `wording`. It gets the world, and then the blanks in their order."""
    pattern = ""
    blanks = []
    for position, piece in enumerate(re.split(r"\{([a-z]+)2?\}", wording)):
        if position % 2:
            pattern += f"({_BLANKS[piece][0]})"
            blanks.append(piece)
        else:
            pattern += re.escape(piece)

    def register(action):
        SENTENCES.append(Sentence(wording, re.compile(pattern), tuple(blanks), action, only_looks))
        return action

    return register


def expectation(wording):
    return sentence(wording, only_looks=True)


@lru_cache(maxsize=4096)
def understand(text):
    """The sentence that `text` is, and what fills its blanks."""
    for candidate in SENTENCES:
        if match := candidate.pattern.fullmatch(text):
            filled = zip(candidate.blanks, match.groups(), strict=True)
            return candidate, [_BLANKS[blank][1](value) for blank, value in filled]
    raise ValueError(f"No such sentence: {text!r}. `python -m tests.money sentences` lists them.")
