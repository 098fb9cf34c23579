"""Naming and writing documents' files. Worker processes import this, so it stays light."""

import gc
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from fjvdesk.core.files import safe_name, write_bytes
from fjvdesk.letters.model.document import Document, Receiver, Sender, packed, unpacked
from fjvdesk.letters.render.pdf import render


def file_name(document: Document) -> str:
    references = dict(document.references)
    about = references.get("Installationsnr.") or references.get("Kundenr.", "")
    number = "" if document.report else "udkast" if document.number is None else f"nr {document.number}"
    words = (document.title[:50], about, document.receiver.name[:40] if document.receiver else "", number)
    return f"{safe_name(' '.join(words), 130)}.pdf"


def named(documents: Iterable[Document], folder: Path) -> Iterator[tuple[Document, Path]]:
    """No two get the same name, whatever their letter case."""
    seen: dict[str, int] = {}
    for document in documents:
        name = file_name(document)
        times = seen[name.casefold()] = seen.get(name.casefold(), 0) + 1
        yield document, folder / (name if times == 1 else f"{name.removesuffix('.pdf')} ({times}).pdf")


class Parcel(NamedTuple):
    """A document on its way to a worker. Its JSON travels several times faster than its objects would."""

    content: tuple[str, bytes]
    sender: Sender
    receiver: Receiver | None
    path: Path


def start_worker(collection_threshold: int) -> None:
    gc.set_threshold(collection_threshold)
    if hasattr(os, "nice"):  # the process that feeds the workers, and draws the window, goes first
        os.nice(10)


def parcels(batch: Sequence[tuple[Document, Path]]) -> list[Parcel]:
    return [Parcel(packed(document, level=0), document.sender, document.receiver, path) for document, path in batch]


def write_parcels(batch: Sequence[Parcel]) -> list[Path]:
    return write_each(
        [(replace(unpacked(*each.content), sender=each.sender, receiver=each.receiver), each.path) for each in batch]
    )


def write_each(batch: Sequence[tuple[Document, Path]]) -> list[Path]:
    for document, path in batch:
        write_bytes(path, render(document))
    return [path for _, path in batch]
