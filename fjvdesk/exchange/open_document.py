"""Measures an OpenDocument spreadsheet before the library lays it out, and finds what the library hides."""

import zipfile
from dataclasses import dataclass, field
from xml.etree import ElementTree


@dataclass
class SheetSurvey:
    """What a pass over one sheet's XML has found. Rows count from 1 and columns from 0."""

    cells: int = 0
    shared: int = 0
    timed: set[int] = field(default_factory=set)
    errors: dict[int, list[int]] = field(default_factory=dict)  # by row number, their columns
    unsaved: dict[int, list[int]] = field(default_factory=dict)  # formulas without a stored result, likewise
    calculated: set[int] = field(default_factory=set)  # columns with formulas
    hidden: set[int] = field(default_factory=set)


def survey_sheets(package: zipfile.ZipFile, most_cells: int) -> dict[str, SheetSurvey]:
    """A survey of each sheet, by its name. Raises OverflowError where their filled part is too large."""
    surveys: dict[str, SheetSurvey] = {}
    survey = SheetSurvey()
    number = 1
    width = 0
    with package.open("content.xml") as content:
        for event, element in ElementTree.iterparse(content, ("start", "end")):
            tag = element.tag.rpartition("}")[2]
            if event == "start" and tag == "table":
                survey = SheetSurvey()
                surveys[_attributes(element)["name"]] = survey
                number = 1
                width = 0
            elif event == "end" and tag == "table-row":
                attributes = _attributes(element)
                times = int(attributes.get("number-rows-repeated", "1"))
                if filled := _survey_row(element, number, survey):
                    width = max(width, filled)
                    survey.cells = width * (number + times - 1)
                    if sum(sheet.cells for sheet in surveys.values()) > most_cells:
                        raise OverflowError
                    if attributes.get("visibility", "visible") != "visible":
                        survey.hidden.update(range(number, number + times))
                number += times
                element.clear()
    return surveys


def _survey_row(row: ElementTree.Element, number: int, survey: SheetSurvey) -> int:
    """Notes a row's formulas and errors in the survey, and returns how far its filled cells reach."""
    column = 0
    reach = 0
    for cell in row:
        attributes = _attributes(cell)
        times = int(attributes.get("number-columns-repeated", "1"))
        if "formula" in attributes:
            survey.calculated.add(column)
            if "value-type" not in attributes and not len(cell):
                survey.unsaved.setdefault(number, []).append(column)
        if "error" in (value for name, value in cell.items() if name.endswith("}value-type")):
            survey.errors.setdefault(number, []).append(column)
        column += times
        if len(cell) or any("value" in name or name == "formula" for name in attributes):
            reach = column
    return reach


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.items()}
