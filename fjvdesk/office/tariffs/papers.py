"""The public takstblad and the board's report, on the utility's letterhead."""

from dataclasses import replace

from fjvdesk.billing.comparison import BreakEven, Change
from fjvdesk.billing.trial import standard_house_if_known
from fjvdesk.letters import what_if as report
from fjvdesk.letters.document import Document
from fjvdesk.letters.takstblad import takstblad
from fjvdesk.office import parties
from fjvdesk.office.books import Books
from fjvdesk.office.tariffs.versions import version
from fjvdesk.office.tariffs.what_if import WhatIf
from fjvdesk.tariff.prices import RUNNING, compared


def public_sheet(books: Books, sheet_id: int) -> Document:
    found = version(books, sheet_id)
    document = takstblad(
        found.sheet, books.today, standard_house_if_known(found.sheet), draft=found.standing == "draft"
    )
    return replace(document, sender=parties.sender(books))


def board_report(books: Books, result: WhatIf, even: BreakEven | None = None) -> Document:
    old, new = books.tariff.nearest(result.year.last), result.comparison.sheet
    before, after = standard_house_if_known(old), standard_house_if_known(new)
    document = report.board_report(
        result.comparison,
        result.year,
        books.today,
        changes=[each for each in compared(old, new) if each.either.group in RUNNING],
        standard=Change(before.total, after.total) if before and after else None,
        left_out=len(result.left_out),
        even=even,
    )
    return replace(document, sender=parties.sender(books))
