"""Reads a workbook's sheets as tables.

The library lays a whole sheet out in memory and ends the process when it cannot, so the package is measured first.
That pass also finds what the library hides: error cells, formulas, hidden rows, and which columns show a time of day.
"""

import re
import zipfile
import zlib
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import partial
from pathlib import Path, PurePosixPath
from xml.etree import ElementTree

from python_calamine import CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from fjvdesk.exchange.open_document import SheetSurvey, survey_sheets
from fjvdesk.exchange.table import Figure, Row, TableFile, Unsaved
from fjvdesk.exchange.text_file import refused

MAX_UNPACKED = 400_000_000
MAX_CELLS = 8_000_000
_MAX_INDEX = 5_000_000  # bytes in one of the parts that only describe the workbook
_MAX_TEXT = 1_000_000_000  # were every shared text as long as the longest
_TOO_LARGE = "Regnearket er for stort. Slet tomme rækker og kolonner, del det op, eller gem det som CSV."
_BROKEN = "Filen er ikke et regneark, eller den er beskadiget. Åbn den i Excel, og gem den som .xlsx eller CSV."
_LOCKED = "Regnearket er låst med en kode eller beskadiget. Åbn det i Excel, og gem det som .xlsx uden kode."
_MAX_OLD_BYTES = 100_000_000
_FORMULA = re.compile(
    rb'<c r="([A-Z]{1,3})([0-9]{1,7})"([^<>]{0,80})>\s*<f(?:[^<>]*/>|[^<>]*>[^<]*</f>)'
    rb"\s*(?:(<v>[^<]|<is>)|<v\s*/>|<v></v>|</c>)"
)
_HIDDEN_ROW = re.compile(rb'<row r="([0-9]{1,7})"[^<>]{0,300} hidden="(?:1|true)"')
_OVERLAP = 10_000  # bytes: more than the longest formula, which may be cut between two pieces
_FILLED = re.compile(rb'<c r="([^"0-9]*)([^"]*)"[^<>]*(?<!/)>')
_ANY_PLACE = re.compile(rb"""\sr\s*=\s*["']([^"'0-9]*)([^"']*)""")
_CELL = re.compile(rb"<(?:\w+:)?c[\s>/]")
_STYLED = re.compile(rb'<c r="([A-Z]{1,3})[0-9]+" s="([0-9]{1,6})"')
_ERROR = re.compile(rb'<c r="([A-Z]{1,3})([0-9]{1,7})"[^<>]{0,60} t="e"')
_COUNT = re.compile(rb"""[cC]ount\s*=\s*["']([0-9]+)""")
_DATE_AND_TIME = 22  # Excel's own number for that format


def read_workbook(path: Path) -> list[TableFile]:
    """An XLSX or ODS workbook."""
    try:
        with zipfile.ZipFile(path) as package:
            if sum(part.file_size for part in package.infolist()) > MAX_UNPACKED:
                raise OverflowError
            is_open_document = "content.xml" in package.namelist()
            surveys = survey_sheets(package, MAX_CELLS) if is_open_document else _surveys(package)
    except OverflowError:
        raise refused(path, _TOO_LARGE) from None
    except (zipfile.BadZipFile, zlib.error, ElementTree.ParseError, LookupError, ValueError, RuntimeError, EOFError):
        raise refused(path, _BROKEN) from None
    return _tables(path, surveys, _BROKEN)


def read_old_workbook(path: Path) -> list[TableFile]:
    """An .xls workbook. The format itself limits a sheet's size."""
    if path.stat().st_size > _MAX_OLD_BYTES:
        raise refused(path, _TOO_LARGE)
    return _tables(path, None, _LOCKED)


def _tables(path: Path, surveys: dict[str, SheetSurvey] | None, when_broken: str) -> list[TableFile]:
    try:
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
            visible = [sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
            sheets = {name: book.get_sheet_by_name(name) for name in visible if surveys is None or name in surveys}
    except KeyboardInterrupt:
        raise
    except BaseException:  # a panic in the library is no Exception
        raise refused(path, when_broken) from None
    tables = []
    for name, sheet in sheets.items():
        survey = surveys[name] if surveys else SheetSurvey()
        if sheet.end:
            table = TableFile(
                name=path.name,
                rows=partial(_rows, sheet, survey),
                length=sheet.end[0] + 1,
                sheet=name,
                hidden=frozenset(survey.hidden),
                calculated=frozenset(survey.calculated),
            )
            tables.append(table)
    return tables


def _surveys(package: zipfile.ZipFile) -> dict[str, SheetSurvey]:
    """A survey of each visible sheet of an XLSX workbook, by name. Raises OverflowError if it is too large."""
    links = {link.get("Id"): link.get("Target", "") for link in _index(package, "xl/_rels/workbook.xml.rels")}
    timed = _timed_styles(package)
    surveys = {}
    for sheet in _index(package, "xl/workbook.xml").iterfind(".//{*}sheet"):
        link_id = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        target = links[link_id]
        if sheet.get("state", "visible") == "visible" and "chartsheets" not in target:
            part = str(PurePosixPath("/xl", target)).lstrip("/")
            surveys[sheet.attrib["name"]] = _survey(_pieces(package, part), timed)
            if sum(survey.cells for survey in surveys.values()) > MAX_CELLS or len(surveys) > 200:
                raise OverflowError
    longest = 0
    for name in (name for name in package.namelist() if name.lower().endswith("sharedstrings.xml")):
        for piece in _pieces(package, name, b"si>"):
            longest = max(longest, *map(len, piece.split(b"si>")))
            if any(int(count) > MAX_CELLS for count in _COUNT.findall(piece[:2000])):
                raise OverflowError
    if longest * sum(survey.shared for survey in surveys.values()) > _MAX_TEXT:
        raise OverflowError
    return surveys


def _index(package: zipfile.ZipFile, name: str) -> ElementTree.Element:
    if package.getinfo(name).file_size > _MAX_INDEX:
        raise OverflowError
    with package.open(name) as part:
        return ElementTree.fromstring(part.read(_MAX_INDEX))


def _pieces(package: zipfile.ZipFile, name: str, end: bytes = b">") -> Iterator[bytes]:
    """A part's XML, cut only after `end`."""
    rest = b""
    with package.open(name) as part:
        while chunk := part.read(1 << 20):
            piece, mark, rest = (rest + chunk).rpartition(end)
            if len(rest) > 1 << 20:
                raise OverflowError
            yield piece + mark


def _timed_styles(package: zipfile.ZipFile) -> set[int]:
    """The numbers of the cell styles that show a time of day."""
    if "xl/styles.xml" not in package.namelist():
        return set()
    styles = _index(package, "xl/styles.xml")
    codes = {
        number_format.get("numFmtId"): number_format.get("formatCode", "")
        for number_format in styles.iterfind(".//{*}numFmt")
    }
    timed = {key for key, code in codes.items() if "h" in re.sub(r'\[.*?\]|".*?"', "", code[:200]).lower()}
    used = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return {index for index, style in used if style.get("numFmtId") in (*timed, str(_DATE_AND_TIME))}


def _survey(pieces: Iterator[bytes], timed: set[int]) -> SheetSurvey:
    """Measures one sheet from the pieces of its XML. `timed` are the styles that show a time of day."""
    survey = SheetSurvey()
    width = 0
    height = 0
    unplaced = 0
    tail = b""
    for piece in pieces:
        _find_unseen(tail + piece, survey)
        tail = piece[-_OVERLAP:]
        usual = piece.count(b'<c r="') == len(_CELL.findall(piece))
        places = (_FILLED if usual else _ANY_PLACE).findall(piece)
        column_names = {letters for letters, _ in places if letters}
        row_numbers = {digits for _, digits in places}
        width = max([width, *(_column(letters) + 1 for letters in column_names)])
        height = max([height, *map(int, row_numbers)])
        if not usual:  # a cell may leave its place out, and then follows the one before it
            width = max(width, *(len(_CELL.findall(row)) for row in piece.split(b"row>")))
            unplaced += piece.count(b"row>")
        survey.cells = width * max(height, unplaced)
        survey.shared += piece.count(b't="s"')
        if survey.cells > MAX_CELLS:
            raise OverflowError
        if timed:
            survey.timed |= {_column(letters) for letters, style in set(_STYLED.findall(piece)) if int(style) in timed}
        if b't="e"' in piece:
            for letters, digits in _ERROR.findall(piece):
                survey.errors.setdefault(int(digits), []).append(_column(letters))
    return survey


def _find_unseen(xml: bytes, survey: SheetSurvey) -> None:
    """Notes the hidden rows and the formulas in a piece of a sheet's XML."""
    if b' hidden="1"' in xml or b' hidden="true"' in xml:
        survey.hidden.update(map(int, _HIDDEN_ROW.findall(xml)))
    if b"<f" not in xml:
        return
    for letters, digits, attributes, result in _FORMULA.findall(xml):
        survey.calculated.add(_column(letters))
        gives_empty_text = b't="str"' in attributes
        if not result and not gives_empty_text:
            survey.unsaved.setdefault(int(digits), []).append(_column(letters))


def _letters(column: int) -> str:
    """A column's name: 0 is A, and 26 is AA."""
    before, last = divmod(column, 26)
    return (_letters(before - 1) if before else "") + chr(ord("A") + last)


def _column(letters: bytes) -> int:
    """The reverse of `_letters`."""
    if not letters.isalpha() or len(letters) > 3:
        raise ValueError(letters)
    number = 0
    for letter in letters.upper():
        number = number * 26 + letter - ord("A") + 1
    return number - 1


def _rows(sheet: CalamineSheet, survey: SheetSurvey) -> Iterator[Row]:
    margin = [""] * (sheet.start[1] if sheet.start else 0)
    for number, values in enumerate(sheet.iter_rows(), 1):
        cells = margin + [value if type(value) is str else _text(value) for value in values]
        for column in survey.timed:  # the library gives a midnight as a date alone
            if len(margin) <= column < len(cells) and type(values[column - len(margin)]) is date:
                cells[column] += " 00:00:00"
        for column in survey.errors.get(number, ()):
            cells[column : column + 1] = ["#FEJL"]
        for column in survey.unsaved.get(number, ()):
            cells += [""] * (column + 1 - len(cells))
            cells[column] = Unsaved(f"#{_letters(column)}{number}")
        yield number, cells


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "ja" if value else "nej"
    if isinstance(value, float | int):
        # Excel keeps 15 digits. What a float has beyond them was never typed.
        digits = f"{value:.15g}"
        return Figure(f"{Decimal(digits):f}" if "e" in digits and 1e-15 < abs(value) < 1 else digits)
    if isinstance(value, datetime) and value.year < 9999:
        return (value + timedelta(milliseconds=500)).isoformat(" ", "seconds")
    return value.isoformat() if isinstance(value, date | time) else str(value)
