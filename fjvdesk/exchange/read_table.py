"""Opens text files, workbooks, web pages, meter systems' exports and the bank's formats, as tables."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice
from pathlib import Path

from fjvdesk.exchange import meter_files
from fjvdesk.exchange.bank.camt import is_bank_xml, read_camt
from fjvdesk.exchange.bank.fi_advice import is_fi_advice, read_fi_advice
from fjvdesk.exchange.markup_tables import read_markup
from fjvdesk.exchange.questions import FileAnswers
from fjvdesk.exchange.table import Row, TableFile
from fjvdesk.exchange.text_file import TextFile, beginning, examine, first_bytes, refused
from fjvdesk.exchange.workbook import read_old_workbook, read_workbook

MAX_LINE = 100_000
MAX_COLUMNS = 500
_DELIMITERS = ";\t|,"
_SEP_LINE = re.compile(r'\ufeff?"?sep=(.)"?[;,\t ]*', re.IGNORECASE)
_OTHER_FILES = {
    b"%PDF": "En PDF-fil kan ikke indlæses. Bed om oplysningerne som CSV eller XLSX.",
    b"\x1f\x8b": "Filen er pakket. Pak den ud først.",
}


def read_tables(path: Path, answers: FileAnswers) -> list[TableFile]:
    """One table, or one for each of a workbook's sheets. The content decides, not the suffix."""
    start = first_bytes(path)
    if start.startswith(b"PK\x03\x04"):
        tables = read_workbook(path)
    elif start.startswith(b"\xd0\xcf\x11\xe0"):
        tables = read_old_workbook(path)
    elif other := next((text for mark, text in _OTHER_FILES.items() if start.startswith(mark)), None):
        raise refused(path, other)
    elif is_bank_xml(beginning(path)):
        tables = [read_camt(path)]
    elif is_fi_advice(beginning(path)):
        tables = [read_fi_advice(examine(path, answers))]
    else:
        tables = _text_tables(examine(path, answers))
    tables = [table for table in tables if table.head]
    if not tables:
        raise refused(path, "Filen er tom.")
    if any(len(cells) > MAX_COLUMNS for table in tables for _, cells in table.head):
        raise refused(path, f"Filen har mere end {MAX_COLUMNS} kolonner. Fjern dem, der ikke skal bruges.")
    return [meter_files.recognised(table) for table in tables]


def _text_tables(file: TextFile) -> list[TableFile]:
    with file.open() as text:
        is_markup = text.read(4096).lstrip("\ufeff \t\r\n").startswith("<")
    return read_markup(file) if is_markup else [_text_table(file)]


def _text_table(file: TextFile) -> TableFile:
    if file.longest_line > MAX_LINE:
        raise refused(file.path, "Filen er ikke delt op i rækker. Gem den som CSV eller XLSX.")
    with file.open() as text:
        lines = list(islice((line[:MAX_LINE] for line in text if line.strip("\ufeff \r\n")), 200))
    start = "".join(lines[:4]).lstrip("\ufeff \t")
    if re.match(r'\s*(\[\s*)?\{\s*"|\[\s*[\[\]]', start):
        return meter_files.telegrams(file)
    delimiter = _delimiter(lines)
    rows = partial(_rows, file, delimiter)
    return TableFile(file.path.name, rows, file.lines, delimiter, ends_whole=file.ends_whole)


def _delimiter(lines: list[str]) -> str:
    """The delimiter that a first line like »sep=;« names, or else the one that fits the lines best."""
    named = _SEP_LINE.fullmatch(lines[0].rstrip("\r\n")) if lines else None
    if named and named[1] in f"{_DELIMITERS}:":
        return named[1]
    best_fit = max(_DELIMITERS, key=partial(_fit, lines))
    elvaco_header = next(filter(meter_files.is_elvaco, lines[:20]), None)
    if elvaco_header and not named:  # its titles are full of commas, so any other delimiter comes first
        return next((delimiter for delimiter in _DELIMITERS if delimiter in elvaco_header), ",")
    return best_fit


def _fit(lines: list[str], delimiter: str) -> int:
    """How well a delimiter fits, by the better of two readings.

    A quoted cell may go on over a line break. But a stray quote would join all the lines, so they also count singly.
    """
    reader = partial(csv.reader, delimiter=delimiter, skipinitialspace=True)
    singly = _agreement(next(reader([line]), []) for line in lines)
    try:
        return max(singly, _agreement(reader(lines)))
    except csv.Error:
        return singly


def _agreement(rows: Iterable[list[str]]) -> int:
    """Higher the more cells the rows have, and the more rows agree on their number."""
    widths = Counter(map(len, rows))
    return max(((width - 1) * count * count for width, count in widths.items()), default=0)


def _rows(file: TextFile, delimiter: str) -> Iterator[Row]:
    with file.open() as text:
        reader = csv.reader(text, delimiter=delimiter, skipinitialspace=True, strict=True)
        number = 1
        above: list[str] = []
        try:
            for cells in reader:
                last = reader.line_num
                if last > number and _swallows_rows(cells, delimiter, len(above)):
                    message = (
                        f'Et anførselstegn (") her og et i række {last} gør rækkerne til ét felt. '
                        "Fjern dem, så ingen rækker går tabt."
                    )
                    raise refused(file.path, message, number)
                above = cells
                if number > 1 or not _SEP_LINE.fullmatch(delimiter.join(cells)):
                    yield number, cells
                number = last + 1
        except csv.Error:
            message = 'Et anførselstegn (") står forkert eller bliver aldrig lukket. Ret eller fjern det.'
            raise refused(file.path, message, number) from None


def _swallows_rows(cells: list[str], delimiter: str, usual_width: int) -> bool:
    """Whether a cell of several lines holds a row's worth of delimiters. A real one, such as an address, has few."""
    width = min(len(cells), usual_width) if usual_width > 1 else len(cells)
    swallowed = sum(cell.count(delimiter) for cell in cells if "\n" in cell or "\r" in cell)
    return swallowed > 0 and swallowed + len(cells) - 1 >= 2 * (width - 1)
