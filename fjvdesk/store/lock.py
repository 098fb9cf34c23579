"""One writer at a time. The operating system holds the lock, so a crash releases it."""

import json
import platform
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from filelock import FileLock, Timeout

from fjvdesk.core.problems import Problem, Refused


class Unwritable(Refused):
    """The file can be read, but not written just now."""


class WriteLock:
    def __init__(self, path: Path, user: str) -> None:
        path = path.resolve()
        # The holder's name has a file of its own, because Windows lets nobody else read a locked one.
        self._lock = FileLock(path.with_name(f".{path.name}.lock"), timeout=0, thread_local=False, mode=0o666)
        self._holder = path.with_name(f".{path.name}.holder")
        try:
            self._lock.acquire()
        except Timeout:
            raise Unwritable(Problem(self._in_use(), str(path))) from None
        except OSError as error:
            message = "Der kan ikke skrives i filens mappe. Den er skrivebeskyttet, eller disken er fuld."
            raise Unwritable(Problem(message, str(path))) from error
        with suppress(OSError):
            holder = {"user": user, "computer": platform.node(), "since": f"{datetime.now():%d.%m.%Y kl. %H.%M}"}
            self._holder.write_text(json.dumps(holder), encoding="utf-8")

    def release(self) -> None:
        if self._lock.is_locked:
            with suppress(OSError):
                self._holder.unlink()
            self._lock.release()

    def _in_use(self) -> str:
        try:
            who = "{user} på {computer} siden {since}".format(**json.loads(self._holder.read_text(encoding="utf-8")))
        except (OSError, ValueError, KeyError, TypeError):
            who = "en anden"
        return f"Filen er åben hos {who}. Den kan læses, men først ændres, når den er lukket der."
