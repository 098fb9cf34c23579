"""Register, offers, billing and annual statements for a small Danish district-heating utility.

The names here are public. Everything else in the package is internal.
"""

from os import PathLike
from pathlib import Path
from typing import Any

from fjvdesk.core.problems import Refused
from fjvdesk.core.version import __version__

__all__ = ["Refused", "__version__", "calculate"]


def calculate(cases: str | PathLike[str]) -> list[dict[str, Any]]:
    """What `fjvdesk calc --json` prints for a file of cases. A file that cannot be read raises `Refused`."""
    from fjvdesk.office.worked_cases.running import run_cases

    return [outcome.as_json() for outcome in run_cases(Path(cases))]
