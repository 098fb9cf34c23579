"""How each part of the program declares what it adds to the window.

A target is "module:name" under `fjvdesk.ui`. It is imported on first use, which keeps the start quick.
"""

from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Any, Literal, TypeVar

_PARTS = (
    "shell",
    "register",
    "importing",
    "connections",
    "yearend",
    "trial",
    "budget",
    "payments",
    "arrears",
    "tariffs",
    "safety",
)


def _load(target: str) -> Any:
    module, name = target.split(":")
    return getattr(import_module(f"fjvdesk.ui.{module}"), name)


@dataclass(frozen=True)
class WindowEntry:
    id: str
    text: str
    target: str
    order: int = 50  # in a menu, a line parts the tens

    def load(self) -> Any:
        return _load(self.target)


@dataclass(frozen=True)
class Pane(WindowEntry):
    """A `Page`, made with the desk. The host is "window", "settings", or the id of a tab that has panes."""

    host: str = "window"


@dataclass(frozen=True)
class Action(WindowEntry):
    """A menu item. Its target is called with the desk."""

    menu: Literal["Filer", "Rediger", "Kørsler", "Hjælp"] = "Kørsler"
    shortcut: str = ""
    needs_file: bool = True  # without a file, the target is called with the window
    listed: bool = True  # false for one that only Huskeliste or a button leads to
    leaves_file: bool = False  # then the window first asks about unsaved work


@dataclass(frozen=True)
class InstallationAction(WindowEntry):
    """On the property page. Its target is called with the desk and the installation's id."""

    button: bool = False  # the others stand under "Mere"
    when: str = ""  # a target too, called the same way as "Mere" opens: a false answer hides the item

    def applies(self, desk: object, installation_id: int | None) -> bool:
        return installation_id is not None and (not self.when or bool(_load(self.when)(desk, installation_id)))


E = TypeVar("E", bound=WindowEntry)


@cache
def _all() -> list[WindowEntry]:
    found = [entry for part in _PARTS for entry in import_module(f"fjvdesk.ui.{part}.menu").ENTRIES]
    return sorted(found, key=lambda entry: entry.order)


def entries(kind: type[E]) -> list[E]:
    return [entry for entry in _all() if isinstance(entry, kind)]
