"""Documents as PDF files: one each, drawn on several cores, or all in one print file."""

import multiprocessing
import os
import shutil
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from fjvdesk.core.files import SavedFile, move_or_divert, refusal, scratch_in, write_bytes
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.core.progress import Progress, silent
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.render.files import named, parcels, start_worker, write_each, write_parcels
from fjvdesk.letters.render.pdf import Pile, render_all, render_pile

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
        probe = scratch_in(directory)
        probe.touch(exist_ok=False)
        probe.unlink()
        if not folder and path.exists():
            with path.open("r+b") as file:
                if file.read(5) not in (b"%PDF-", b""):
                    raise Refused(
                        Problem("Filen er ikke en PDF og bliver ikke overskrevet. Vælg et andet navn.", str(path))
                    )
    except OSError as error:
        raise refusal(error, path) from error


def refuse_held(path: Path) -> None:
    """Refuses a file that is there and cannot be replaced, as when Excel has it open."""
    try:
        if path.exists():
            path.open("r+b").close()
    except OSError as error:
        raise refusal(error, path) from error


class FileWriter:
    """Writes a file for each document. Worker processes draw them while the caller prepares the next."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.written: list[SavedFile] = []
        self._count = 0
        self._pool: ProcessPoolExecutor | None = None
        self._running: deque[Future[list[SavedFile]]] = deque()

    def expect(self, count: int) -> None:
        """Starts the workers if so many documents are worth it. Called early, it has them ready for the first."""
        if self._pool is None and count >= _WORTH_WORKERS and _cores() > 1:
            self.start_workers()

    def start_workers(self) -> None:
        worker_count = min(_cores(), 8)
        self._pool = ProcessPoolExecutor(
            max_workers=worker_count,
            mp_context=multiprocessing.get_context("spawn"),  # as Windows must
            initializer=start_worker,
        )
        for _ in range(worker_count):  # the pool starts a process only when it has a task for it
            self._running.append(self._pool.submit(write_parcels, []))

    def write(self, documents: Iterable[Document], count: int, progress: Progress = silent) -> None:
        self.expect(count)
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

    def finish(self, progress: Progress) -> list[SavedFile]:
        """Waits for the workers, and returns all the files."""
        while self._running:
            progress(_WRITING, len(self.written), self._count)
            self.written += self._running.popleft().result()
        return self.written

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)


def write_files(documents: Iterable[Document], count: int, folder: Path, progress: Progress) -> list[SavedFile]:
    """A file for each of `count` documents."""
    with closing(FileWriter(folder)) as writer:
        writer.write(documents, count, progress)
        return writer.finish(progress)


def diversions(files: Iterable[SavedFile]) -> list[str]:
    """A sentence about each file that had to be saved under another name."""
    return [
        f"»{file.wanted.name}« er åben i et andet program og er ikke ændret. Den nye fil hedder »{file.path.name}«."
        for file in files
        if file.path != file.wanted
    ]


@dataclass
class Stage:
    scratch: Path
    files: list[SavedFile] = field(default_factory=list)  # once they have been moved into place


@contextmanager
def staged(folder: Path) -> Iterator[Stage]:
    """Yields a scratch folder whose files move to `folder` when the block ends well, and else vanish.

    A file that cannot be moved is refused only after all the others are in place.
    """
    stage = Stage(scratch_in(folder))
    stage.scratch.mkdir()
    problems: list[Problem] = []
    try:
        yield stage
        for path in sorted(stage.scratch.iterdir()):
            try:
                stage.files.append(move_or_divert(path, folder / path.name))
            except OSError as error:
                problems += refusal(error, folder / path.name).problems
    finally:
        shutil.rmtree(stage.scratch, ignore_errors=True)
    refuse_any(problems)


def pile(documents: Iterable[Document], count: int, progress: Progress) -> Pile:
    """The documents as one PDF to look through or send to a printer."""
    return render_pile(_reported(documents, count, "Samler brevene", progress), "Breve")


def write_print_file(
    documents: Iterable[Document], count: int, path: Path, progress: Progress, *, duplex: bool
) -> None:
    """One PDF of the documents in the order given, each letter starting on a new sheet."""
    reported = _reported(documents, count, "Samler printfilen", progress)
    write_bytes(path, render_all(reported, "Printfil", duplex=duplex))


def _reported(documents: Iterable[Document], count: int, label: str, progress: Progress) -> Iterator[Document]:
    for done, document in enumerate(documents):
        progress(label, done, count)
        yield document


def _cores() -> int:
    """The number of cores that this process may use, which in a container can be far fewer than the machine's."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
