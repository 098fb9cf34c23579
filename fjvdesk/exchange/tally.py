"""The account of a file's rows: how many there were, and why some were passed over."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from fjvdesk.core import danish

_MOST_LISTED = 2000


class Note(NamedTuple):
    row: int | None
    text: str


@dataclass
class RowTally:
    """Counts a file's rows, and notes those passed over. A row that is neither refused nor noted has been taken."""

    rows: int = 0  # all but the header
    _listed: list[Note] = field(default_factory=list)
    _alike: Counter[str] = field(default_factory=Counter)

    def pass_over(self, row: int, reason: str) -> None:
        if len(self._listed) < _MOST_LISTED:
            self._listed.append(Note(row, reason))
        else:
            self.pass_over_alike("Flere af samme slags")

    def pass_over_alike(self, reason: str, count: int = 1) -> None:
        """Counts rows as passed over without listing each."""
        if count:
            self._alike[reason] += count

    @property
    def passed(self) -> int:
        return len(self._listed) + self._alike.total()

    @property
    def notes(self) -> list[Note]:
        counted = [Note(None, f"{reason}: {danish.number(count)}.") for reason, count in self._alike.items()]
        return sorted(self._listed) + counted
