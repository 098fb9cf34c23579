"""How each part of the program declares what it adds to the window.

A target is "module:name" under `fjvdesk.ui`. It is imported on first use, which keeps the start quick.
"""

from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from importlib import import_module
from typing import Any, Literal, TypeVar

_PARTS = (
    "shell",
    "register",
    "counter",
    "importing",
    "connections",
    "yearend",
    "trial",
    "budget",
    "payments",
    "arrears",
    "bookkeeping",
    "sending",
    "tariffs",
    "correspondence",
    "safety",
)


def _load(target: str) -> Any:
    module, name = target.split(":")
    return getattr(import_module(f"fjvdesk.ui.{module}"), name)


@dataclass(frozen=True)
class WindowEntry:
    """Something that a part adds to the window. Each part lists its own as `ENTRIES` in its `menu.py`."""

    id: str
    text: str
    target: str
    order: int = 50  # a menu draws a line where the tens change: between 12 and 20, but not between 10 and 12

    def load(self) -> Any:
        return _load(self.target)


@dataclass(frozen=True)
class Pane(WindowEntry):
    """A `Page`, made with the desk. The host is "window", "settings", or the id of a tab that has panes."""

    host: str = "window"


class Submenu(StrEnum):
    """Where the menu bar keeps what is seldom needed."""

    IMPORTS = "Mere om indlæsning"
    LISTS = "Oversigter"
    PERSONAL = "Persondata"
    BUDGET = "Budget"
    STATEMENTS = "Opgørelser"
    PRICES = "Takster og renter"


@dataclass(frozen=True)
class Action(WindowEntry):
    """A menu item. Its target is called with the desk."""

    menu: Literal["Filer", "Rediger", "Kørsler", "Hjælp"] = "Kørsler"
    shortcut: str = ""
    needs_file: bool = True  # without a file, the target is called with the window
    listed: bool = True  # false for one that only Huskeliste or a button leads to
    leaves_file: bool = False  # then the window first asks about unsaved work
    submenu: Submenu | None = None

    @property
    def path(self) -> tuple[str, ...]:
        """The menus that lead to the item."""
        return (self.menu, self.submenu) if self.submenu else (self.menu,)


class Group(StrEnum):
    """The submenus under "Mere", in their order."""

    PEOPLE = "Beboere og ejere"
    METERS = "Målere"
    BILLS = "Rater og opgørelser"
    PAYMENT = "Betaling og restance"
    LETTERS = "Breve"
    INSTALLATION = "Installationen"
    CUSTOMER = "Kundeforholdet"


@dataclass(frozen=True)
class SubjectAction(WindowEntry):
    """An action on a page about one thing. Its target is called with the desk and that thing's id."""

    button: bool = False  # the others stand under "Mere"
    when: str = ""  # a target too, called the same way: a false answer hides the item
    group: Group | None = None  # without one, the item stands in "Mere" itself

    def applies(self, desk: object, subject_id: int | None) -> bool:
        if subject_id is None:
            return False
        if not self.when:
            return True
        condition = _load(self.when)
        return bool(condition(desk, subject_id))


@dataclass(frozen=True)
class InstallationAction(SubjectAction):
    """An action on the property page, called with the installation's id."""


@dataclass(frozen=True)
class CustomerAction(SubjectAction):
    """An action on the customer page, called with the customer's id."""


E = TypeVar("E", bound=WindowEntry)


@cache
def _all() -> list[WindowEntry]:
    declared: list[WindowEntry] = []
    for part in _PARTS:
        declared += import_module(f"fjvdesk.ui.{part}.menu").ENTRIES
    return sorted(declared, key=lambda entry: entry.order)


def entries(kind: type[E]) -> list[E]:
    """The entries of that kind from all the parts, in their order."""
    return [entry for entry in _all() if isinstance(entry, kind)]
