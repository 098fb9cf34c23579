"""The log of unexpected errors. It holds where in the code they arose, and nothing that a user has typed."""

import platform
import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from fjvdesk.core.version import __version__

_LARGEST_LOG_BYTES = 500_000


def log_path() -> Path:
    from platformdirs import user_log_path  # not needed for a start that goes well

    return user_log_path("fjvdesk", appauthor=False) / "fejl.log"


def _with_causes(error: BaseException) -> list[BaseException]:
    """The error, then what caused it, and so on."""
    chain = [error]
    while True:
        cause = chain[-1].__cause__ or chain[-1].__context__
        if not cause or cause in chain:
            return chain
        chain.append(cause)


def record(error: BaseException) -> str:
    """Logs the error, and returns what to tell the user."""
    lines = [
        f"{datetime.now():%Y-%m-%d %H:%M:%S} {__version__}, Python {platform.python_version()}, {platform.system()}"
    ]
    for link in _with_causes(error):
        # Only the type: an exception's message may quote a name, an address or a row of SQL.
        lines.append(f"{type(link).__module__}.{type(link).__qualname__}")
        for frame in traceback.extract_tb(link.__traceback__):
            lines.append(f"  {'/'.join(Path(frame.filename).parts[-3:])}:{frame.lineno} {frame.name}")
    path = log_path()
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _LARGEST_LOG_BYTES:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8") as file:
            file.write("\n".join(lines) + "\n\n")
    return (
        "Der opstod en uventet fejl. Intet er gemt halvt, og det, du har skrevet, står der stadig.\n"
        f"Prøv igen. Sker det igen, så send filen {path} til den, der hjælper jer med programmet. "
        "Den indeholder ingen kundeoplysninger."
    )
