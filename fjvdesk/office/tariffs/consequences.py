"""What putting a sheet in force would mean for what has been issued."""

from dataclasses import dataclass, replace

from sqlmodel import col, select

from fjvdesk.core.periods import Period
from fjvdesk.office.books import Books
from fjvdesk.office.documents import uncredited
from fjvdesk.office.tariffs.versions import Plan, plan
from fjvdesk.office.yearend.corrections import differences
from fjvdesk.office.yearend.difference import Correction
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.tariff.cautions import cautions
from fjvdesk.tariff.review import sheet_before
from fjvdesk.tariff.sheet import Sheet


@dataclass(frozen=True)
class Consequences:
    plan: Plan
    period: Period  # that the sheet will hold for
    warnings: list[str]
    differing: list[Correction]  # the issued statements that would no longer be right


def consequences(books: Books, sheet: Sheet, edited: int | None = None) -> Consequences:
    planned = plan(books, sheet, edited)
    period = next(span for span, each in planned.tariff.spans if each is sheet)
    spans = [period, *([planned.replaced.period] if planned.replaced else [])]
    touched = select(StoredDocument.installation_id).where(
        StoredDocument.kind == "statement",
        col(StoredDocument.last_day) >= min(span.first for span in spans),
        col(StoredDocument.first_day) <= max(span.last for span in spans),
        uncredited(StoredDocument.number),
    )
    ids = {key for key in books.session.exec(touched) if key is not None}
    trial = replace(books)
    trial.tariff = planned.tariff
    warnings = [message for _, message in cautions(sheet, sheet_before(planned.tariff.sheets, period.first))]
    lost = planned.replaced.period.without(span for span, _ in planned.tariff.spans) if planned.replaced else []
    warnings[:0] = [f"Intet takstblad vil gælde {days}, så de dage kan ikke afregnes." for days in lost]
    return Consequences(planned, period, warnings, differences(trial, ids) if ids else [])
