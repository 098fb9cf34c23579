"""Splits one long import into many short ones, by naming what a module needs before the module itself."""

import dis
import sys
from collections.abc import Iterable, Iterator
from importlib.util import find_spec
from typing import Any

_OURS = "fjvdesk."
_PAST_THE_IMPORTS = ("LOAD_BUILD_CLASS", "MAKE_FUNCTION")


def needed_first(names: Iterable[str]) -> Iterator[str]:
    """The modules that are not yet imported, each after those that it imports. A library counts as one module."""
    met: set[str] = set()

    def with_needs(name: str) -> Iterator[str]:
        if name in met or name in sys.modules:
            return
        met.add(name)
        if name.startswith(_OURS):
            for needed in _imports_of(name):
                yield from with_needs(needed)
        yield name

    for name in names:
        yield from with_needs(name)


def _imports_of(name: str) -> Iterator[str]:
    """What the module imports at its top. It is read from the compiled code, which an installed program also has."""
    spec = find_spec(name)
    loader: Any = spec.loader if spec else None
    code = loader.get_code(name) if hasattr(loader, "get_code") else None
    if code is None:
        return
    imported = ""
    for instruction in dis.get_instructions(code):
        if instruction.opname in _PAST_THE_IMPORTS:
            return
        if instruction.opname == "IMPORT_NAME":
            imported = instruction.argval
            yield imported
        elif instruction.opname == "IMPORT_FROM" and _is_our_package(imported):
            member = f"{imported}.{instruction.argval}"
            if find_spec(member):
                yield member


def _is_our_package(name: str) -> bool:
    spec = find_spec(name) if name.startswith(_OURS) else None
    return spec is not None and spec.submodule_search_locations is not None
