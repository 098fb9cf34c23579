"""What the commands share: their usual arguments, opening the file, and printing."""

import argparse
import json
import os
import sys
from collections.abc import Callable, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from fjvdesk.office.office import Office
    from fjvdesk.office.session.doubt import Doubt

Commands: TypeAlias = "argparse._SubParsersAction[Any]"

_OPENED = "opened_to_write"  # where the arguments keep the office and how its file stood


def command(
    commands: Commands, name: str, summary: str, run: Callable[[argparse.Namespace], int | None], *, file: bool = True
) -> argparse.ArgumentParser:
    """Adds a command. With `file`, its first argument is a data file, and it takes the work date."""
    parser: argparse.ArgumentParser = commands.add_parser(name, help=summary, description=summary)
    parser.set_defaults(run=run)
    if file:
        parser.add_argument("file", type=Path, metavar="FIL", help="datafilen")
        add_today(parser)
    return parser


def add_today(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--today", type=day, metavar="ÅÅÅÅ-MM-DD", help="arbejdsdatoen")


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="skriv resultatet som JSON")


def add_tariff(parser: argparse.ArgumentParser, name: str = "--tariff") -> None:
    summary = "en medfølgende taksts navn, et takstblad eller en mappe med takstblade"
    needed: dict[str, Any] = {"required": True} if name.startswith("--") else {}
    parser.add_argument(name, metavar="TAKST", help=summary, **needed)


def add_sides(parser: argparse.ArgumentParser) -> None:
    summary = "printfilen er til udskrift på 1 eller 2 sider af arket; ellers som under Indstillinger"
    parser.add_argument("--sides", type=int, choices=(1, 2), help=summary)


def day(text: str) -> date:
    parsed = date.fromisoformat(text)
    year(str(parsed.year))  # raises for a year that cannot be right
    return parsed


def year(text: str) -> int:
    if not 1900 <= int(text) <= 2200:
        raise ValueError(text)
    return int(text)


def opened(arguments: argparse.Namespace, *, write: bool) -> "Office":
    """The command's data file, checked. Use it in a `with`. It can be read while the window has it open."""
    from fjvdesk.office.office import open_office
    from fjvdesk.store.location import location_warning

    office = open_office(arguments.file, arguments.today, read_only=not write)
    office.progress = show_progress
    office.listener = warn_of
    try:
        office.check()
    except BaseException:
        office.close()
        raise
    if write and (warning := location_warning(office.path)):
        say(warning)
    if write:
        vars(arguments).setdefault(_OPENED, (office, office.file.change_count()))
    return office


def has_changed_its_file(arguments: argparse.Namespace) -> bool:
    """Whether the command has stored anything since it opened the data file."""
    if _OPENED not in arguments:
        return False
    office, change_count = vars(arguments)[_OPENED]
    try:
        return bool(office.file.change_count() != change_count)
    except OSError:  # the drive is gone, so nothing can be promised
        return True


def warn_of(doubts: "Sequence[Doubt]") -> None:
    """Prints the doubts. A command has nobody to ask, so it warns and goes on."""
    for doubt in doubts:
        say(f"Advarsel: {doubt.text}")


def show_progress(label: str, done: int, total: int) -> None:
    if sys.stderr.isatty():
        count = f"{done}/{total}" if total else ""
        print(f"{label} {count}".ljust(70), end="\r", file=sys.stderr, flush=True)


def say(message: str) -> None:
    """Prints a message on standard error, which leaves standard output to results."""
    if sys.stderr.isatty():
        print(" " * 70, end="\r", file=sys.stderr)
    print(message, file=sys.stderr)


def print_json(value: object) -> None:
    print(json.dumps(value, ensure_ascii=False, indent=1))


def has_display() -> bool:
    named = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    return named or sys.platform in ("win32", "darwin")
