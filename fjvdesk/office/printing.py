"""Documents as PDF files: one each, drawn on several cores, or all in one print file."""

import gc
import multiprocessing
import os
import tempfile
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from itertools import islice
from pathlib import Path
from typing import TypeVar

from fjvdesk.core.files import refusal, write_bytes
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.core.progress import Progress
from fjvdesk.letters.document import Document
from fjvdesk.letters.files import named, write_each
from fjvdesk.letters.pdf import render_all

T = TypeVar("T")
R = TypeVar("R")

RARE_COLLECTION = 50_000  # as the collector's threshold; by default it takes a fifth of a long run
_BATCH = 25
_WORTH_WORKERS = 120  # starting a process costs as much as drawing about this many letters


def refuse_unwritable(path: Path, *, folder: bool) -> None:
    """Tries the place before anything is issued that should be written there."""
    try:
        home = path if folder else path.parent
        home.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=home).close()
        if not folder and path.exists():
            with path.open("r+b") as file:
                if file.read(5) not in (b"%PDF-", b""):
                    raise Refused(
                        Problem("Filen er ikke en PDF og bliver ikke overskrevet. Vælg et andet navn.", str(path))
                    )
    except OSError as error:
        raise refusal(error, path) from error


def write_files(documents: Iterable[Document], count: int, folder: Path, progress: Progress) -> list[Path]:
    """A file for each of `count` documents."""
    pairs = named(documents, folder)
    batches = iter(lambda: list(islice(pairs, _BATCH)), [])
    written: list[Path] = []
    progress("Skriver PDF-filer", 0, count)
    for paths in _on_all_cores(write_each, batches) if count >= _WORTH_WORKERS else map(write_each, batches):
        written += paths
        progress("Skriver PDF-filer", len(written), count)
    return written


def print_file(documents: Iterable[Document], count: int, progress: Progress) -> bytes:
    """In the order given, each letter starting on a new sheet."""

    def reported() -> Iterator[Document]:
        for done, document in enumerate(documents):
            progress("Samler printfilen", done, count)
            yield document

    return render_all(reported(), "Printfil", duplex=True)


def write_print_file(documents: Iterable[Document], count: int, path: Path, progress: Progress) -> None:
    write_bytes(path, print_file(documents, count, progress))


def _on_all_cores(work: Callable[[T], R], jobs: Iterable[T]) -> Iterator[R]:
    """In order, with only a few jobs in flight so that memory stays flat. Spawned, as Windows must."""
    workers = min(os.cpu_count() or 1, 8)
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), gc.set_threshold, (RARE_COLLECTION,))
    running: deque[Future[R]] = deque()
    try:
        for job in jobs:
            running.append(pool.submit(work, job))
            if len(running) > 2 * workers:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)
