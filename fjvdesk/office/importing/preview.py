"""A file as the window shows it before anything is stored: how it is read, what is unclear, and what it would do."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from fjvdesk.core.problems import Refused
from fjvdesk.exchange.bbr_files import is_bbr
from fjvdesk.exchange.betalingsservice.read import is_delivery
from fjvdesk.exchange.questions import FileAnswers, Unclear
from fjvdesk.office.importing.flow import ImportRequest, MappingNeeds, Opened, open_file, take_rows
from fjvdesk.office.importing.work.job import ImportReport
from fjvdesk.office.session.books import Books


@dataclass
class Preview:
    answers: FileAnswers
    opened: Opened | None = None
    report: ImportReport | None = None
    obstacle: str = ""  # why there is no report, unless a question is
    survey: MappingNeeds = field(default_factory=MappingNeeds)


def sort_of(path: Path) -> Literal["bbr", "betalingsservice", "table"]:
    return "bbr" if is_bbr(path) else "betalingsservice" if is_delivery(path) else "table"


def preview(books: Books, request: ImportRequest) -> Preview:
    found = Preview(request.new_answers())
    try:
        found.opened = open_file(books, request, found.answers)
        found.report = take_rows(books, found.opened, found.answers, "preview", found.survey)
    except Unclear:
        pass
    except Refused as refused:
        found.obstacle = str(refused)
    return found
