"""Documents as PDF files: one each, drawn on several cores, or all in one print file."""

import gc
import multiprocessing
import os
import tempfile
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import closing, contextmanager
from itertools import islice
from pathlib import Path

from fjvdesk.core.files import refusal, write_bytes
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.core.progress import Progress, silent
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.render.files import named, parcels, start_worker, write_each, write_parcels
from fjvdesk.letters.render.pdf import render_all

_WRITING = "Skriver PDF-filer"
_BATCH = 25
_IN_FLIGHT = 32  # batches: enough to keep the workers busy, few enough to keep memory flat
_WORTH_WORKERS = 300  # starting a process costs as much as drawing about this many letters


def refuse_unwritable(path: Path, *, folder: bool) -> None:
    """Refuses a file or folder that cannot be written to, so that nothing is issued in vain.

    A file that is there already is refused too, unless it is a PDF or empty.
    """
    try:
        directory = path if folder else path.parent
        directory.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=directory).close()
        if not folder and path.exists():
            with path.open("r+b") as file:
                if file.read(5) not in (b"%PDF-", b""):
                    raise Refused(
                        Problem("Filen er ikke en PDF og bliver ikke overskrevet. Vælg et andet navn.", str(path))
                    )
    except OSError as error:
        raise refusal(error, path) from error


class FileWriter:
    """Writes a file for each document. Worker processes draw them while the caller prepares the next."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.written: list[Path] = []
        self._count = 0
        self._pool: ProcessPoolExecutor | None = None
        self._running: deque[Future[list[Path]]] = deque()

    def write(self, documents: Iterable[Document], count: int, progress: Progress = silent) -> None:
        if self._pool is None and count >= _WORTH_WORKERS and _cores() > 1:
            # Spawned, as Windows must.
            context = multiprocessing.get_context("spawn")
            self._pool = ProcessPoolExecutor(
                max_workers=min(_cores(), 8),
                mp_context=context,
                initializer=start_worker,
                initargs=(gc.get_threshold()[0],),
            )
        self._count += count
        pairs = named(documents, self.folder)
        while batch := list(islice(pairs, _BATCH)):
            progress(_WRITING, len(self.written), self._count)
            if self._pool is None:
                self.written += write_each(batch)
                continue
            self._running.append(self._pool.submit(write_parcels, parcels(batch)))
            while self._running and (len(self._running) > _IN_FLIGHT or self._running[0].done()):
                self.written += self._running.popleft().result()

    def finish(self, progress: Progress) -> list[Path]:
        """Waits for the workers, and returns the paths of all the files."""
        while self._running:
            progress(_WRITING, len(self.written), self._count)
            self.written += self._running.popleft().result()
        return self.written

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)


def write_files(documents: Iterable[Document], count: int, folder: Path, progress: Progress) -> list[Path]:
    """A file for each of `count` documents."""
    with closing(FileWriter(folder)) as writer:
        writer.write(documents, count, progress)
        return writer.finish(progress)


@contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """Yields a scratch folder whose files move to `folder` when the block ends well, and else vanish."""
    with tempfile.TemporaryDirectory(".part", ".", folder, ignore_cleanup_errors=True) as scratch:
        yield Path(scratch)
        for path in list(Path(scratch).iterdir()):
            path.replace(folder / path.name)


def print_file(documents: Iterable[Document], count: int, progress: Progress) -> bytes:
    """One PDF of the documents in the order given, each letter starting on a new sheet."""

    def reported() -> Iterator[Document]:
        for done, document in enumerate(documents):
            progress("Samler printfilen", done, count)
            yield document

    return render_all(reported(), "Printfil", duplex=True)


def write_print_file(documents: Iterable[Document], count: int, path: Path, progress: Progress) -> None:
    write_bytes(path, print_file(documents, count, progress))


def _cores() -> int:
    """The number of cores that this process may use, which in a container can be far fewer than the machine's."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
