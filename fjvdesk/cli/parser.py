"""Tells a command from a file to open, and speaks Danish about wrong usage."""

import argparse
import gc
import re
import sys
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

from fjvdesk.cli.common import add_today, has_display
from fjvdesk.core.version import __version__

COMMANDS = {
    "calc": "calc",
    "check": "tariffs",
    "new": "new",
    "demo": "new",
    "import": "importing",
    "export": "exporting",
    "settle": "settle",
    "bill": "bill",
    "send": "send",
    "inform": "inform",
    "trial": "trial",
    "simulate": "tariffs",
    "verify": "safety",
    "backup": "safety",
    "restore": "safety",
    "selftest": "safety",
}
"""Each command's module."""

_USAGE_ERRORS = {
    r"the following arguments are required: ": "der mangler ",
    r"unrecognized arguments: ": "ukendte argumenter: ",
    r"invalid choice: (.*) \(choose from (.*)\)": r"\1 kendes ikke. Vælg mellem \2",
    r"invalid day value: (.*)": r"\1 er ikke en dato. Skriv fx 2026-12-31",
    r"invalid year value: (.*)": r"\1 er ikke et årstal. Skriv fx 2026",
    r"invalid \w+ value: (.*)": r"\1 kan ikke bruges",
    r"expected one argument": "værdien mangler",
    r"not allowed with argument": "kan ikke bruges sammen med",
    r"one of the arguments (.*) is required": r"der mangler ét af \1",
    r"ambiguous option: (.*) could match": r"\1 kan betyde",
    r"ignored explicit argument": "tager ingen værdi, men fik",
    r"^argument ": "",
}


class Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options, add_help=False)
        self._positionals.title = "argumenter"
        self._optionals.title = "tilvalg"
        self.add_argument("-h", "--help", action="help", help="vis denne hjælp")

    def format_usage(self) -> str:
        return super().format_usage().replace("usage:", "Brug: ", 1)

    def format_help(self) -> str:
        return super().format_help().replace("usage:", "Brug: ", 1)

    def error(self, message: str) -> NoReturn:
        for english, danish in _USAGE_ERRORS.items():
            message = re.sub(english, danish, message)
        self.exit(2, f"{self.format_usage()}Fejl: {message}\n")


def parse(words: list[str]) -> argparse.Namespace:
    """The arguments of a command, or else those of the window. Only the named command's module is loaded."""
    first = words[0] if words else ""
    if first in COMMANDS:
        return command_parser([first]).parse_args(words)
    if first in ("-h", "--help") or _is_misspelt_command(first):
        return command_parser(COMMANDS).parse_args(words)
    parser = Parser(prog="fjvdesk")
    parser.add_argument("file", nargs="?", type=Path, metavar="FIL")
    parser.add_argument("--version", action="version", version=f"fjvdesk {__version__}")
    add_today(parser)
    parser.set_defaults(run=_window)
    return parser.parse_args(words)


def command_parser(names: Iterable[str]) -> Parser:
    parser = Parser(prog="fjvdesk", description="Uden en kommando åbnes vinduet: fjvdesk [FIL] [--today DATO]")
    commands = parser.add_subparsers(title="kommandoer", metavar="KOMMANDO", required=True)
    for module in dict.fromkeys(COMMANDS[name] for name in names):
        import_module(f"fjvdesk.cli.{module}").register(commands)
    return parser


def _is_misspelt_command(word: str) -> bool:
    return word.isalpha() and not Path(word).exists()


def _window(arguments: argparse.Namespace) -> int:
    if not has_display():
        print("Der er ingen skærm at vise vinduet på. Se kommandoerne med fjvdesk --help.", file=sys.stderr)
        return 1
    gc.disable()  # starting makes many objects and no garbage; `run` turns it on again
    from fjvdesk.ui.app import run

    return run(arguments.file, arguments.today)
