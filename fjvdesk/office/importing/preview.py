"""A file as the window shows it before anything is stored: how it is read, what is unclear, and what it would do."""

from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path

from fjvdesk.core.problems import Refused
from fjvdesk.exchange.bbr_files import is_bbr
from fjvdesk.exchange.betalingsservice.read import is_delivery
from fjvdesk.exchange.questions import FileAnswers, Unclear
from fjvdesk.office.importing.flow import ImportRequest, MappingNeeds, Opened, open_file, take_rows
from fjvdesk.office.importing.work.job import ImportReport, Mode
from fjvdesk.office.session.books import Books


@dataclass
class Preview:
    answers: FileAnswers
    opened: Opened | None = None
    report: ImportReport | None = None
    obstacle: str = ""  # why there is no report; empty when an open question is the reason
    needs: MappingNeeds = field(default_factory=MappingNeeds)


class FileSort(StrEnum):
    BBR = "bbr"
    BETALINGSSERVICE = "betalingsservice"
    TABLE = "table"


def sort_of(path: Path) -> FileSort:
    if is_bbr(path):
        return FileSort.BBR
    if is_delivery(path):
        return FileSort.BETALINGSSERVICE
    return FileSort.TABLE


def preview(books: Books, request: ImportRequest) -> Preview:
    """Reads the file as far as it can be read, and stores nothing."""
    outcome = Preview(request.new_answers())
    try:
        outcome.opened = open_file(books, request, outcome.answers)
        outcome.report = take_rows(books, outcome.opened, outcome.answers, Mode.PREVIEW, outcome.needs)
    except Unclear:
        pass
    except Refused as refused:
        outcome.obstacle = str(refused)
    return outcome
