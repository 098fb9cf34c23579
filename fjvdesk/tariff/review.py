"""All that can be said about a sheet at once: errors, warnings and assumed values, each with its place."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise

from fjvdesk.core import danish
from fjvdesk.core.models import path_of
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.core.yamlfile import YamlFile, read_text
from fjvdesk.tariff.assumed import assumptions
from fjvdesk.tariff.cautions import cautions
from fjvdesk.tariff.load import checked, overlaps, sheet_file, sheet_files, sheet_of
from fjvdesk.tariff.sheet import Sheet, Tariff
from fjvdesk.tariff.write import Data


@dataclass
class SheetReview:
    sheets: list[Sheet] = field(default_factory=list)  # those without errors
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    assumed: list[Problem] = field(default_factory=list)

    def summary(self) -> str:
        sheet_names = "; ".join(f"{sheet.utility}, {sheet.period}" for sheet in self.sheets)
        counts = (
            danish.count(len(self.warnings), "advarsel", "advarsler"),
            danish.count(len(self.assumed), "antaget værdi", "antagne værdier"),
        )
        return f"{sheet_names}: ingen fejl, {danish.listing(counts)}."


def review_files(tariff: str) -> SheetReview:
    """Each sheet of a folder is also held against the one before it."""
    review = SheetReview()
    read: list[tuple[Sheet, YamlFile]] = []
    for path in sheet_files(tariff):
        try:
            file = sheet_file(read_text(path), str(path))
            read.append((sheet_of(file), file))
        except Refused as refused:
            review.errors += sorted(refused.problems, key=lambda problem: problem.row or 0)
    read.sort(key=lambda pair: pair[0].period.first)
    review.sheets = [sheet for sheet, _ in read]
    for (before, _), (sheet, file) in pairwise(read):
        review.errors += [file.problem(("valid",), message) for message in overlaps(Tariff((before, sheet)))]
    for sheet, file in read:
        findings = cautions(sheet, sheet_before(review.sheets, sheet.period.first))
        review.warnings += [file.problem(*finding) for finding in findings]
        review.assumed += [file.problem(assumption.location, str(assumption)) for assumption in assumptions(sheet)]
    return review


def review_data(data: Data, others: Sequence[Sheet]) -> SheetReview:
    """A sheet that is being edited, among the utility's other sheets."""
    try:
        sheet = checked(data)
    except Refused as refused:
        return SheetReview(errors=list(refused.problems))
    findings = cautions(sheet, sheet_before(others, sheet.period.first))
    return SheetReview(
        [sheet],
        warnings=[Problem(message, field=path_of(location)) for location, message in findings],
        assumed=[Problem(str(assumption), field=path_of(assumption.location)) for assumption in assumptions(sheet)],
    )


def sheet_before(sheets: Sequence[Sheet], day: date) -> Sheet | None:
    """The latest sheet that begins before that day."""
    earlier = [sheet for sheet in sheets if sheet.period.first < day]
    return max(earlier, key=lambda sheet: sheet.period.first, default=None)
