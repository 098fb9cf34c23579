"""The public takstblad and the board's report, on the utility's letterhead."""

from dataclasses import replace

from fjvdesk.billing.trials.comparison import AmountChange, BreakEven
from fjvdesk.billing.trials.standard_house import standard_house_if_known
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.reports import what_if as report
from fjvdesk.letters.reports.takstblad import takstblad
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.tariffs.houses import standard_houses
from fjvdesk.office.tariffs.versions import VersionState, version
from fjvdesk.office.tariffs.what_if import WhatIf
from fjvdesk.tariff.prices import RUNNING, compared


def public_sheet(books: Books, sheet_id: int) -> Document:
    published = version(books, sheet_id)
    houses = []
    for house in standard_houses(books):
        bill = standard_house_if_known(published.sheet, house)
        if bill and bill.lines:
            houses.append((house.title, bill))
    document = takstblad(published.sheet, books.today, houses, draft=published.standing is VersionState.DRAFT)
    return replace(document, sender=parties.sender(books))


def board_report(books: Books, result: WhatIf, even: BreakEven | None = None) -> Document:
    old = books.tariff.nearest(result.year.last)
    new = result.comparison.sheet
    houses = []
    for house in standard_houses(books):
        before = standard_house_if_known(old, house)
        after = standard_house_if_known(new, house)
        if before and after:
            houses.append((house.title, AmountChange(before.total, after.total)))
    document = report.board_report(
        result.comparison,
        result.year,
        books.today,
        changes=[change for change in compared(old, new) if change.either.group in RUNNING],
        houses=houses,
        left_out=len(result.left_out),
        even=even,
    )
    return replace(document, sender=parties.sender(books))
