"""Sorts a long stream into groups without holding it in memory."""

import marshal
from array import array
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import TemporaryFile
from typing import IO, Any, Generic, TypeVar

T = TypeVar("T", bound=tuple[int | str | None, ...])


class Spool(Generic[T]):
    """Items in numbered groups. Append to `groups` directly, and `spill` them to the scratch file now and then."""

    def __init__(self, scratch: IO[bytes]) -> None:
        self.groups: defaultdict[int, list[T]] = defaultdict(list)
        self._scratch = scratch
        self._spilt: defaultdict[int, array[int]] = defaultdict(lambda: array("q"))  # position and size, in turn

    def spill(self) -> None:
        for key, items in self.groups.items():
            packed = marshal.dumps(items)
            self._spilt[key].extend((self._scratch.tell(), len(packed)))
            self._scratch.write(packed)
        self.groups.clear()

    def keys(self) -> list[int]:
        return sorted(self.groups.keys() | self._spilt.keys())

    def take(self, key: int) -> list[T]:
        """Removes a group and returns its items in the order that they came. Nothing may be spilt afterwards."""
        items: list[T] = []
        places = self._spilt.pop(key, array("q"))
        for position, size in zip(places[0::2], places[1::2], strict=True):
            self._scratch.seek(position)
            items += marshal.loads(self._scratch.read(size))
        return items + self.groups.pop(key, [])


@contextmanager
def spooled() -> Iterator[Spool[Any]]:
    with TemporaryFile() as scratch:
        yield Spool(scratch)
