"""Reading back the files that go to the bookkeeper."""

import csv
from collections import defaultdict
from decimal import Decimal

from python_calamine import CalamineWorkbook


def lines_of(path):
    """A text file's lines, each by its titles."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter=";"))


def sheet_of(path):
    with path.open("rb") as file:
        return CalamineWorkbook.from_filelike(file).get_sheet_by_index(0).to_python()


def signed(line):
    """Debit is positive, in the journal's own columns and in a profile's."""
    if "Debet" in line:
        return Decimal(line["Debet"].replace(",", ".")) - Decimal(line["Kredit"].replace(",", "."))
    return Decimal(line["Beløb"].replace(",", "."))


def sums_by(lines, *titles):
    """The sums that are not zero, by the first of these columns that the file has."""
    sums = defaultdict(Decimal)
    for line in lines:
        title = next(title for title in titles if title in line)
        sums[line[title]] += signed(line)
    return {key: amount for key, amount in sums.items() if amount}
