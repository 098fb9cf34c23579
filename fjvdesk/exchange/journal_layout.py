"""How an accounting system wants a journal laid out, and writing one that way."""

import csv
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from enum import StrEnum
from pathlib import Path
from typing import Literal, NamedTuple, Self

from pydantic import Field, model_validator

from fjvdesk.core.files import written_whole
from fjvdesk.core.models import Misplaced, Model
from fjvdesk.core.money import ZERO, plain
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.exchange.write_table import FORMULA_STARTS, Cell, write_table


class Content(StrEnum):
    """What a column holds."""

    DATE = "date"
    VOUCHER = "voucher"
    ACCOUNT = "account"
    ACCOUNT_NAME = "account_name"
    TEXT = "text"
    AMOUNT = "amount"  # debit is positive
    DEBIT = "debit"
    CREDIT = "credit"
    VAT_CODE = "vat_code"
    FIXED = "fixed"  # the same text in every row, which may be none


class Grouping(StrEnum):
    """What is added up in one voucher."""

    DAY = "day"
    MONTH = "month"
    VOUCHER = "voucher"


class VatForm(StrEnum):
    """How the VAT is told. Either way it is told once."""

    LINES = "lines"  # net lines without codes, and lines on the VAT account
    CODES = "codes"  # gross lines with a code, from which the accounting system takes the VAT


CONTENTS = {
    Content.DATE: "Dato",
    Content.VOUCHER: "Bilagsnummer",
    Content.ACCOUNT: "Kontonummer",
    Content.ACCOUNT_NAME: "Kontonavn",
    Content.TEXT: "Tekst",
    Content.AMOUNT: "Beløb med fortegn",
    Content.DEBIT: "Debet",
    Content.CREDIT: "Kredit",
    Content.VAT_CODE: "Momskode",
    Content.FIXED: "Fast tekst eller tom",
}
DateFormat = Literal["%d-%m-%Y", "%d.%m.%Y", "%d/%m/%Y", "%Y-%m-%d", "%Y%m%d", "%d%m%Y"]


class LayoutColumn(Model):
    content: Content
    title: str = ""
    fixed: str = ""


class Layout(Model):
    columns: tuple[LayoutColumn, ...]
    titles: bool = True  # whether the first line of a text file holds them
    date_format: DateFormat = "%d-%m-%Y"
    delimiter: Literal[";", ",", "\t"] = ";"
    decimal_mark: Literal[",", "."] = ","
    encoding: Literal["utf-8-sig", "utf-8", "cp1252"] = "utf-8-sig"
    text_length: int = Field(default=50, ge=20, le=250)
    grouping: Grouping = Grouping.DAY
    vat_form: VatForm = VatForm.LINES
    vat_code: str = ""  # on a gross line
    no_vat_code: str = ""  # on every other line

    @model_validator(mode="after")
    def _can_be_booked(self) -> Self:
        contents = {column.content for column in self.columns}
        for needed in (Content.DATE, Content.VOUCHER, Content.ACCOUNT):
            if needed not in contents:
                raise Misplaced(("columns",), f"Der mangler en kolonne med »{CONTENTS[needed]}«.")
        if Content.AMOUNT not in contents and not {Content.DEBIT, Content.CREDIT} <= contents:
            raise Misplaced(("columns",), "Der mangler en kolonne med »Beløb med fortegn«, eller både debet og kredit.")
        for number, column in enumerate(self.columns, 1):
            if column.fixed and column.content != Content.FIXED:
                raise Misplaced(("columns",), f"Række {number}: Slet den faste tekst, eller vælg den som indhold.")
        if self.vat_form == VatForm.CODES and not self.vat_code:
            raise Misplaced(("vat_code",), "Skriv regnskabsprogrammets kode for salg med 25 % moms.")
        if self.vat_form == VatForm.CODES and self.vat_code == self.no_vat_code:
            raise Misplaced(("no_vat_code",), "Koden uden moms kan ikke være den samme som koden med moms.")
        if self.vat_form == VatForm.CODES and Content.VAT_CODE not in contents:
            raise Misplaced(("columns",), "Der mangler en kolonne med »Momskode«. Uden den bliver momsen ikke bogført.")
        return self


class VoucherLine(NamedTuple):
    day: date
    voucher: int
    account: str
    account_name: str
    text: str
    amount: Decimal  # positive is debit
    gross: bool  # the amount holds its VAT


def write_lines(path: Path, layout: Layout, lines: Iterable[VoucherLine]) -> int:
    """Writes a text file or a workbook, by the path's suffix, and returns the number of lines."""
    titles = [column.title for column in layout.columns]
    rows = [_cells(layout, line) for line in lines]
    suffix = path.suffix.lower()
    if suffix == ".xlsx":
        return write_table(path, titles, rows)
    if suffix not in (".csv", ".txt"):
        raise Refused(Problem("Filnavnet skal ende på .csv, .txt eller .xlsx.", str(path)))
    with (
        written_whole(path) as scratch,
        scratch.open("w", encoding=layout.encoding, errors="replace", newline="") as file,
    ):
        writer = csv.writer(file, delimiter=layout.delimiter)
        if layout.titles:
            writer.writerow(as_text(layout, titles))
        writer.writerows(as_text(layout, row) for row in rows)
    return len(rows)


def sample(layout: Layout, line: VoucherLine) -> str:
    """The line as a text file would hold it."""
    return layout.delimiter.join(as_text(layout, _cells(layout, line)))


def as_text(layout: Layout, cells: Sequence[Cell]) -> list[str]:
    texts = []
    for cell in cells:
        if isinstance(cell, date):
            texts.append(cell.strftime(layout.date_format))
        elif isinstance(cell, Decimal):
            texts.append(plain(cell).replace(".", layout.decimal_mark))
        elif isinstance(cell, str) and cell.startswith(FORMULA_STARTS):
            texts.append(f"'{cell}")  # the file may be opened in Excel on its way
        else:
            texts.append(str(cell))
    return texts


def _cells(layout: Layout, line: VoucherLine) -> list[Cell]:
    by_content: dict[Content, Cell] = {
        Content.DATE: line.day,
        Content.VOUCHER: line.voucher,
        Content.ACCOUNT: line.account,
        Content.ACCOUNT_NAME: line.account_name,
        Content.TEXT: line.text[: layout.text_length].rstrip(),
        Content.AMOUNT: line.amount,
        Content.DEBIT: max(line.amount, ZERO),
        Content.CREDIT: max(-line.amount, ZERO),
        Content.VAT_CODE: layout.vat_code if line.gross else layout.no_vat_code,
    }
    return [by_content.get(column.content, column.fixed) for column in layout.columns]
