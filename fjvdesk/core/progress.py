"""How long work tells how far it is, and learns that it should stop."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")

Progress = Callable[[str, int, int], None]
"""Called with a Danish label, the count done and the total (0 when unknown). It may raise `Cancelled`."""


class Cancelled(Exception):
    """The user stopped the work. Its transaction rolls back."""


class Postponed(Cancelled):
    """The work waits for the user's answer. Whoever began it sets `resume`, which begins it again."""

    resume: Callable[[], object] | None = None


def silent(label: str, done: int, total: int) -> None:
    """The progress that nobody watches."""


def counted(items: Sequence[T], label: str, progress: Progress, every: int = 25) -> Iterator[T]:
    """Yields the items, and reports to `progress` before every so many of them."""
    for done, item in enumerate(items):
        if done % every == 0:
            progress(label, done, len(items))
        yield item
