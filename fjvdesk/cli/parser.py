"""Tells a command from a file to open, and speaks Danish about wrong usage."""

import argparse
import gc
import re
import sys
from importlib import import_module
from pathlib import Path
from typing import NoReturn

from fjvdesk.cli.common import add_today
from fjvdesk.core.version import __version__

COMMANDS = {
    "calc": "calc",
    "check": "tariffs",
    "new": "new",
    "demo": "new",
    "import": "exchange",
    "export": "exchange",
    "settle": "settle",
    "bill": "bill",
    "simulate": "tariffs",
    "verify": "safety",
    "backup": "safety",
    "restore": "safety",
}
"""Each command's module."""

_USAGE_ERRORS = {
    r"the following arguments are required: ": "der mangler ",
    r"unrecognized arguments: ": "ukendte argumenter: ",
    r"invalid choice: (.*) \(choose from (.*)\)": r"\1 kendes ikke. Vælg mellem \2",
    r"invalid \w+ value: (.*)": r"\1 kan ikke bruges",
    r"expected one argument": "værdien mangler",
    r"not allowed with argument": "kan ikke bruges sammen med",
    r"^argument ": "",
}


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        for english, danish in _USAGE_ERRORS.items():
            message = re.sub(english, danish, message)
        self.exit(2, f"{self.format_usage().replace('usage:', 'Brug: ')}Fejl: {message}\n")


def parse(words: list[str]) -> argparse.Namespace:
    wants_help = words[:1] in (["-h"], ["--help"])
    if wants_help or (words and (words[0] in COMMANDS or _is_misspelt_command(words[0]))):
        parser = Parser(prog="fjvdesk", description="Uden en kommando åbnes vinduet: fjvdesk [FIL] [--today DATO]")
        commands = parser.add_subparsers(title="kommandoer", metavar="KOMMANDO", required=True)
        for module in [COMMANDS[words[0]]] if words[0] in COMMANDS else dict.fromkeys(COMMANDS.values()):
            import_module(f"fjvdesk.cli.{module}").register(commands)
        return parser.parse_args(words)
    parser = Parser(prog="fjvdesk")
    parser.add_argument("file", nargs="?", type=Path, metavar="FIL")
    parser.add_argument("--version", action="version", version=f"fjvdesk {__version__}")
    add_today(parser)
    parser.set_defaults(run=_window)
    return parser.parse_args(words)


def _is_misspelt_command(word: str) -> bool:
    return word.isalpha() and not Path(word).exists()


def _window(arguments: argparse.Namespace) -> int:
    from fjvdesk.cli.common import has_display

    if not has_display():
        print("Der er ingen skærm at vise vinduet på. Se kommandoerne med fjvdesk --help.", file=sys.stderr)
        return 1
    gc.disable()  # starting makes many objects and no garbage; `run` turns it on again
    from fjvdesk.ui.app import run

    return run(arguments.file, arguments.today)
