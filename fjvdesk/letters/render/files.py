"""Naming and writing documents' files. Worker processes import this, so it stays light."""

import gc
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

from fjvdesk.core.files import SavedFile, safe_name, write_or_divert
from fjvdesk.letters.model.document import Document, Receiver, Sender, as_json, from_json
from fjvdesk.letters.render.pdf import render

_RARE_COLLECTION = 1_000_000  # objects; drawing leaves no circles for the collector to find


def file_name(document: Document) -> str:
    """Its title, installation or customer, receiver and number: "Faktura 0012 Ida Holm nr 57.pdf"."""
    references = dict(document.references)
    about = references.get("Installationsnr.") or references.get("Kundenr.", "")
    name = document.receiver.name if document.receiver else ""
    if document.report:
        number = ""
    elif document.number is None:
        number = "udkast"
    else:
        number = f"nr {document.number}"
    words = (document.title[:50], about, name[:40], number)
    return f"{safe_name(' '.join(words), 130)}.pdf"


def named(documents: Iterable[Document], folder: Path) -> Iterator[tuple[Document, Path]]:
    """Each document with its path in the folder. A name that is taken, in any letter case, gets "(2)" and so on."""
    times_used: dict[str, int] = {}
    for document in documents:
        name = file_name(document)
        times = times_used.get(name.casefold(), 0) + 1
        times_used[name.casefold()] = times
        if times > 1:
            name = f"{name.removesuffix('.pdf')} ({times}).pdf"
        yield document, folder / name


class Parcel(NamedTuple):
    """A document on its way to a worker. Its JSON travels several times faster than its objects would."""

    content: tuple[str, bytes]
    sender: Sender
    receiver: Receiver | None
    path: Path


def start_worker() -> None:
    """Does beforehand what the first letter would have to wait for."""
    if hasattr(os, "nice"):  # the process that feeds the workers, and draws the window, goes first
        os.nice(10)
    blank = Document(kind="", title="", day=date.min, blocks=())
    render(from_json(*as_json(blank)))
    gc.set_threshold(_RARE_COLLECTION)


def parcels(batch: Sequence[tuple[Document, Path]]) -> list[Parcel]:
    """The documents as they are drawn. What they book stays behind, since their blocks hold all that is shown."""
    packed = []
    for document, path in batch:
        drawn = replace(document, lines=(), figures={}, payments=())
        packed.append(Parcel(as_json(drawn), document.sender, document.receiver, path))
    return packed


def write_parcels(batch: Sequence[Parcel]) -> list[SavedFile]:
    """What a worker process does with a batch: unpacks the documents and writes their files."""
    documents = []
    for parcel in batch:
        document = replace(from_json(*parcel.content), sender=parcel.sender, receiver=parcel.receiver)
        documents.append((document, parcel.path))
    return write_each(documents)


def write_each(batch: Sequence[tuple[Document, Path]]) -> list[SavedFile]:
    return [write_or_divert(path, render(document)) for document, path in batch]
