"""The data file's own copies of the sheets, and their assumed values."""

from collections.abc import Iterable
from pathlib import Path

from fjvdesk.core import danish
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.core.yamlfile import read_text
from fjvdesk.office.session.books import Books, now
from fjvdesk.store.tables.office import StoredSheet
from fjvdesk.tariff.assumed import Assumption, assumptions
from fjvdesk.tariff.load import load_tariff, overlaps, parse_sheet, sheet_files
from fjvdesk.tariff.sheet import Tariff


def sheet_texts(tariff: str) -> list[str]:
    """The checked YAML of a shipped tariff, a sheet or a folder of sheets."""
    load_tariff(tariff, Path())
    return [read_text(path) for path in sheet_files(tariff)]


def add_sheet(books: Books, text: str, *, accept_assumed: bool = False) -> StoredSheet:
    sheet = parse_sheet(text)
    refuse_any(map(Problem, overlaps(Tariff.of([*books.tariff.sheets, sheet]))))
    stored = books.add(
        StoredSheet(first_day=sheet.period.first, text=text, assumed_accepted=accept_assumed, saved_at=now())
    )
    books.sheets_changed()
    books.log(f"Takstblad oprettet, gældende {sheet.period}")
    return stored


def unaccepted(books: Books) -> dict[int, list[Assumption]]:
    """By sheet id: the assumed values that still stand in the way of issuing."""
    waiting = {}
    for stored, sheet in zip(books.sheet_rows, books.tariff.sheets, strict=True):
        if stored.assumed_accepted:
            continue
        if assumed := assumptions(sheet):
            waiting[stored.id] = assumed
    return waiting


def accept_assumed(books: Books) -> None:
    """Lets documents be issued on the assumed values. They still carry a notice until the sheet is corrected."""
    for sheet_id in unaccepted(books):
        stored = books.get(StoredSheet, sheet_id)
        stored.assumed_accepted = True
        books.log(f"Antagne værdier godkendt i takstbladet fra {danish.day(stored.first_day)}")


def sheets_during(books: Books, period: Period) -> list[int]:
    """The ids of the sheets that are in force on some day of the period."""
    pairs = zip(books.sheet_rows, books.tariff.spans, strict=True)
    return [stored.id for stored, (span, _) in pairs if span.overlap(period)]


def refuse_unaccepted(books: Books, sheet_ids: Iterable[int]) -> None:
    """Refuses if any of these sheets has assumed values that the office has not accepted."""
    waiting = unaccepted(books)
    texts = []
    for sheet_id in sheet_ids:
        texts += [assumption.text for assumption in waiting.get(sheet_id, ())]
    names = list(dict.fromkeys(texts))
    if names:
        raise Refused(
            f"Takstbladet har antagne værdier, som ikke er godkendt: {danish.quoted(names)}. "
            "Ret eller godkend dem under Takster, før du udsteder."
        )
