"""What putting a sheet in force would mean for what has been issued."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from sqlmodel import col, func, select

from fjvdesk.billing.connections.project import PriceBasis, Project, price_project
from fjvdesk.billing.kinds import DocumentKind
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
    """What the office should know before it puts the sheet in force. Nothing is stored."""
    planned = plan(books, sheet, edited)
    period = next(span for span, planned_sheet in planned.tariff.spans if planned_sheet is sheet)
    installation_ids = _settled_installations(books, planned, period)
    trial = replace(books)
    trial.tariff = planned.tariff
    warnings = _warnings(sheet, planned, period)
    old = books.tariff.nearest(period.first)
    issued = _issued(books, period)
    running_change = (old.yearly, old.usage, old.area) != (sheet.yearly, sheet.usage, sheet.area)
    one_off_change = (old.fees, old.connection, old.extension) != (sheet.fees, sheet.connection, sheet.extension)
    other_kinds = issued.keys() - {DocumentKind.INSTALMENT, DocumentKind.STATEMENT}
    return Consequences(
        plan=planned,
        period=period,
        warnings=warnings,
        differing=differences(trial, installation_ids) if installation_ids else [],
        offers=list(_repriced_offers(books, planned.tariff, period)),
        instalments=issued.get(DocumentKind.INSTALMENT, 0) if running_change else 0,
        invoices=one_off_change and bool(other_kinds),
        moved_years=_moved_years(books.tariff, planned.tariff, period),
    )


def _settled_installations(books: Books, planned: SheetChange, period: Period) -> set[int]:
    """The installations with a statement for days that the new sheet, or the one it replaces, holds for."""
    spans = [period]
    if planned.replaced:
        spans.append(planned.replaced.period)
    query = select(StoredDocument.installation_id).where(
        StoredDocument.kind == DocumentKind.STATEMENT,
        col(StoredDocument.last_day) >= min(span.first for span in spans),
        col(StoredDocument.first_day) <= max(span.last for span in spans),
        uncredited(StoredDocument.number),
    )
    return {installation_id for installation_id in books.session.exec(query) if installation_id is not None}


def _warnings(sheet: Sheet, planned: SheetChange, period: Period) -> list[str]:
    warnings = []
    if planned.replaced:
        for days in planned.replaced.period.without(span for span, _ in planned.tariff.spans):
            warnings.append(f"Intet takstblad vil gælde {days}, så de dage kan ikke afregnes.")
    before = sheet_before(planned.tariff.sheets, period.first)
    return warnings + [message for _, message in cautions(sheet, before)]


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
    """The offers from the period, in cases that are still running, whose price would be another."""
    for case in load_cases(books):
        if not case.step or case.final:
            continue
        offer = case.offer
        if not offer or offer.day not in period:
            continue
        try:
            project = Project.model_validate_json(offer.project)
            quote = price_project(project, PriceBasis(tariff.on(offer.day), offer.day))
        except Refused:
            yield RepricedOffer(offer.number, case.row.address, change=None)
            continue
        change = quote.bill.total - offer.total
        if change:
            yield RepricedOffer(offer.number, case.row.address, change)
