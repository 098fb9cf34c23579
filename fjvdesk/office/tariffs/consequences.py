"""What putting a sheet in force would mean for what has been issued."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from sqlmodel import col, func, select

from fjvdesk.billing.connections.project import PriceBasis, Project, price_project
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.office.connections.cases import load_cases
from fjvdesk.office.ledger.documents import uncredited
from fjvdesk.office.session.books import Books
from fjvdesk.office.tariffs.versions import SheetChange, plan
from fjvdesk.office.yearend.corrections import differences
from fjvdesk.office.yearend.difference import Correction
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.tariff.cautions import cautions
from fjvdesk.tariff.review import sheet_before
from fjvdesk.tariff.sheet import Sheet, Tariff


@dataclass(frozen=True)
class RepricedOffer:
    number: int
    address: str
    change: Decimal | None  # with VAT; none where the sheet cannot price it


@dataclass(frozen=True)
class Consequences:
    plan: SheetChange
    period: Period  # that the sheet will hold for
    warnings: list[str]
    differing: list[Correction]  # the issued statements that would no longer be right
    offers: list[RepricedOffer]  # in cases that are still running
    instalments: int  # a conto bills for the period, where the running charges change
    invoices: bool  # whether others were issued in the period, where fees or one-off charges change
    moved_years: list[Period]  # the heating years around its start that get other days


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
    old, issued = books.tariff.nearest(period.first), _issued(books, period)
    running = (old.yearly, old.usage, old.area) != (sheet.yearly, sheet.usage, sheet.area)
    one_off = (old.fees, old.connection, old.extension) != (sheet.fees, sheet.connection, sheet.extension)
    return Consequences(
        planned,
        period,
        warnings,
        differences(trial, ids) if ids else [],
        list(_repriced_offers(books, planned.tariff, period)),
        issued.pop("instalment", 0) if running else 0,
        one_off and bool(issued.keys() - {"instalment", "statement"}),
        _moved_years(books.tariff, planned.tariff, period),
    )


def _moved_years(old: Tariff, new: Tariff, period: Period) -> list[Period]:
    first_year = new.year_of(period.first)
    years = [year for year in (first_year - 1, first_year) if new.touches(new.year(year))]
    return [new.year(year) for year in years if new.year(year) != old.year(year)]


def _issued(books: Books, period: Period) -> dict[str, int]:
    """The bills that stand, counted by kind."""
    day = func.coalesce(StoredDocument.first_day, StoredDocument.day)
    query = select(StoredDocument.kind, func.count()).where(
        day.between(period.first, period.last), col(StoredDocument.net) > 0, uncredited(StoredDocument.number)
    )
    return dict(books.session.exec(query.group_by(StoredDocument.kind)).all())


def _repriced_offers(books: Books, tariff: Tariff, period: Period) -> Iterator[RepricedOffer]:
    for case in load_cases(books):
        if case.step and not case.final and (offer := case.offer) and offer.day in period:
            try:
                quote = price_project(
                    Project.model_validate_json(offer.project), PriceBasis(tariff.on(offer.day), offer.day)
                )
            except Refused:
                yield RepricedOffer(offer.number, case.row.address, None)
            else:
                if change := quote.bill.total - offer.total:
                    yield RepricedOffer(offer.number, case.row.address, change)
