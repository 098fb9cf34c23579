"""The command line. Each module adds its commands, and imports what they need only when one of them runs."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from fjvdesk.cli.common import has_changed_its_file
from fjvdesk.cli.parser import parse
from fjvdesk.core.files import refusal
from fjvdesk.core.problems import Refused

_RARE_COLLECTION = 50_000  # by default the collector takes a fifth of a long run, and stalls a search
_UNCHANGED = 1
_CHANGED = 3
_STORED = "Ændringerne i datafilen er gemt, men kommandoen blev ikke færdig. Ret fejlen, og kør den igen."


def main(argv: Sequence[str] | None = None) -> int:
    """Runs a command or opens the window, and returns the exit status.

    A failure is printed. It gives 1 if the data file is as it was, and 3 if something had been stored by then.
    """
    gc.set_threshold(_RARE_COLLECTION)
    atexit.register(gc.freeze)  # or Python spends a tenth of a short command on collecting as it ends
    _prepare_streams()
    arguments = parse(list(sys.argv[1:] if argv is None else argv))
    try:
        return int(arguments.run(arguments) or 0)
    except BrokenPipeError:  # the reader has had enough, as `head` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _CHANGED if has_changed_its_file(arguments) else _UNCHANGED
    except Refused as refused:
        message = str(refused)
    except OSError as error:
        message = str(refusal(error, error.filename or ""))
    except KeyboardInterrupt:
        message = "Afbrudt. Det, der ikke var færdigt, er ikke gemt."
    except Exception as error:
        from fjvdesk.core.faultlog import record

        if os.environ.get("FJVDESK_DEBUG"):
            raise
        message = record(error)
    print(message, file=sys.stderr)
    if has_changed_its_file(arguments):
        print(_STORED, file=sys.stderr)
        return _CHANGED
    return _UNCHANGED


def _prepare_streams() -> None:
    """Makes the output UTF-8. A program without a console, as a scheduled task may be, gets streams to nowhere."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115  (open until the end)
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
