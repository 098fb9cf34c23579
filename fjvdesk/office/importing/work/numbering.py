"""Finding things by a number whose leading zeros a spreadsheet may have dropped."""

from collections.abc import Collection, Iterable
from typing import Generic, TypeVar

T = TypeVar("T")


class ByNumber(Generic[T]):
    """Things by their number, where »7123« also finds »007123« if no other fits."""

    def __init__(self, numbered: Iterable[tuple[str, T]]) -> None:
        self.exact = dict(numbered)
        self._alike: dict[str, list[str]] = {}
        for number in self.exact:
            self._alike.setdefault(_bare(number), []).append(number)

    def alike(self, number: str) -> list[str]:
        """The numbers on file that it can stand for."""
        return [number] if number in self.exact else self._alike.get(_bare(number), [])

    def find(self, number: str, spelt_out: Collection[str] = ()) -> T | None:
        """The one thing that the number can stand for.

        `spelt_out` are numbers that the same file has in full, so that no other can stand for them.
        """
        if number in self.exact:
            return self.exact[number]
        candidates = [candidate for candidate in self.alike(number) if candidate not in spelt_out]
        return self.exact[candidates[0]] if len(candidates) == 1 else None


def _bare(number: str) -> str:
    return number.lstrip("0").casefold()
