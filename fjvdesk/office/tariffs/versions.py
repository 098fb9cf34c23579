"""The sheets of the data file: drafts, those in force, and the versions that these have replaced."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from sqlmodel import col, func, select

from fjvdesk.core import danish
from fjvdesk.core.models import Location
from fjvdesk.core.periods import DAY, LATEST, Period
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.office.session.books import Books, now
from fjvdesk.office.tariffs import heating_years
from fjvdesk.office.tariffs import unfinished as unfinished_drafts
from fjvdesk.store.tables.documents import DocumentSheet, StoredDocument
from fjvdesk.store.tables.office import StoredSheet
from fjvdesk.tariff import revise
from fjvdesk.tariff.assumed import Assumption, assumptions
from fjvdesk.tariff.load import overlaps, parse_sheet
from fjvdesk.tariff.sheet import Sheet, Tariff
from fjvdesk.tariff.write import Data, sheet_yaml


class VersionState(StrEnum):
    DRAFT = "draft"
    IN_FORCE = "in_force"
    REPLACED = "replaced"


@dataclass(frozen=True)
class Version:
    """One stored edition of a sheet. Changing a sheet in force makes a new version and keeps the old."""

    id: int
    sheet: Sheet
    text: str
    number: int
    standing: VersionState
    period: Period  # an open-ended sheet in force ends where the next begins
    documents: int  # issued on this version
    unfinished: Data | None  # of a draft with errors, whose `sheet` is its last state without


@dataclass(frozen=True)
class AssumedValue:
    sheet_id: int
    period: Period
    assumption: Assumption
    accepted: bool


@dataclass(frozen=True)
class SheetChange:
    """What putting a sheet in force does to the others."""

    tariff: Tariff
    replaced: Version | None
    shortened: Version | None  # it will end the day before the new one begins
    dropped: tuple[Version, ...] = ()  # they have another heating year, and nothing has been issued


def versions(books: Books) -> list[Version]:
    """Every stored version, with the latest first day first."""
    counts = select(DocumentSheet.sheet_id, func.count()).group_by(col(DocumentSheet.sheet_id))
    document_counts = dict(books.session.exec(counts).all())
    spans = {stored.id: span for stored, (span, _) in zip(books.sheet_rows, books.tariff.spans, strict=True)}
    unfinished = unfinished_drafts.kept(books)
    query = select(StoredSheet).order_by(col(StoredSheet.first_day).desc(), col(StoredSheet.id).desc())
    newest_first = []
    for stored in books.session.exec(query):
        sheet = parse_sheet(stored.text)
        newest_first.append(
            Version(
                id=stored.id,
                sheet=sheet,
                text=stored.text,
                number=stored.version,
                standing=_state(stored),
                period=spans.get(stored.id, sheet.period),
                documents=document_counts.get(stored.id, 0),
                unfinished=unfinished.get(stored.id),
            )
        )
    return newest_first


def _state(stored: StoredSheet) -> VersionState:
    if stored.draft:
        return VersionState.DRAFT
    return VersionState.IN_FORCE if stored.in_force else VersionState.REPLACED


def _in_force(candidates: Sequence[Version]) -> list[Version]:
    return [version for version in candidates if version.standing is VersionState.IN_FORCE]


def version(books: Books, sheet_id: int) -> Version:
    books.get(StoredSheet, sheet_id)
    return next(candidate for candidate in versions(books) if candidate.id == sheet_id)


def predecessor(newest_first: Sequence[Version], compared: Version) -> Version | None:
    """What a version is compared with: the one in force for the same days, or else the sheet before."""
    for other in _in_force(newest_first):
        if other is not compared and other.period.first <= compared.period.first:
            return other
    return None


def save_draft(books: Books, sheet: Sheet, over: int | None = None, unfinished: Data | None = None) -> int:
    """Stores the sheet as a draft, which bills nothing, and returns its id.

    `over` names the version that was edited, which is overwritten if it is a draft.
    """
    text = _checked_text(sheet)
    _drop_draft(books, over)
    row = books.add(StoredSheet(first_day=sheet.period.first, text=text, in_force=False, draft=True, saved_at=now()))
    if unfinished:
        unfinished_drafts.keep(books, row.id, unfinished)
    books.log(f"Kladde til takstblad gemt, gældende {sheet.period}")
    return row.id


def delete_draft(books: Books, sheet_id: int) -> None:
    draft = version(books, sheet_id)
    if draft.standing is not VersionState.DRAFT:
        raise Refused("Kun en kladde kan slettes.")
    _drop_draft(books, sheet_id)
    books.log(f"Kladde til takstblad slettet, gældende {draft.period}")


def plan(books: Books, sheet: Sheet, edited: int | None = None) -> SheetChange:
    """What putting the sheet in force would do to the other sheets. A change that cannot be made is refused.

    The sheet replaces the one in force that was `edited`, or else the one that begins on the same day.
    While nothing is issued, it also replaces those whose heating year stands in the way.
    """
    first = sheet.period.first
    in_force = _in_force(versions(books))
    replaced = next((old for old in in_force if old.id == edited), None)
    if replaced is None:
        replaced = next((old for old in in_force if old.period.first == first), None)
    others = [other for other in in_force if other is not replaced]
    dropped = tuple(other for other in others if _has_another_year(other.sheet, sheet) and nothing_issued(books))
    others = [other for other in others if other not in dropped]
    shortened = next((other for other in others if _must_end_before(other, first)), None)
    kept = [revise.ending(other.sheet, first - DAY) if other is shortened else other.sheet for other in others]
    tariff = Tariff.of([*kept, sheet])
    refuse_any(Problem(message, field="valid") for message in overlaps(tariff))
    heating_years.refuse_if_billed(books, tariff.years)
    return SheetChange(tariff, replaced, shortened, dropped)


def _must_end_before(old: Version, first: date) -> bool:
    """Whether a new sheet from `first` cuts the old one short. An open-ended sheet gives way by itself."""
    last = old.sheet.period.last
    return old.period.first < first <= last and last < LATEST


def _has_another_year(old: Sheet, new: Sheet) -> bool:
    """Whether the old sheet's heating year stands in the way of the new one's."""
    if old.year_starts == new.year_starts:
        return False
    return old.period.first >= new.period.first or any(overlaps(Tariff.of([old, new])))


def nothing_issued(books: Books) -> bool:
    """Whether no document is issued yet. No one has then been told a price, so the sheets may change freely."""
    return books.session.exec(select(StoredDocument.number).limit(1)).first() is None


def replace_all(books: Books, sheets: Sequence[Sheet]) -> int:
    """Makes these the only sheets in force, and returns the last one's id. The old ones stay as replaced versions."""
    if not nothing_issued(books):
        raise Refused("Der er udstedt dokumenter, så takstbladet kan ikke skiftes ud. Ret det i stedet under Takster.")
    refuse_any(map(Problem, overlaps(Tariff.of(sheets))))
    _take_out_of_force(books, _in_force(versions(books)))
    stored = [_store(books, _checked_text(sheet), None) for sheet in sheets]
    return stored[-1]


def _take_out_of_force(books: Books, replaced: Sequence[Version]) -> None:
    for old in replaced:
        books.get(StoredSheet, old.id).in_force = False
        books.log(f"Takstblad erstattet, gældende {old.period}")
    books.sheets_changed()


def put_in_force(books: Books, sheet: Sheet, edited: int | None = None) -> int:
    """Stores the sheet as a new version. The one that it replaces is kept, since documents may rest on it."""
    text = _checked_text(sheet)
    planned = plan(books, sheet, edited)
    old_years = books.tariff.years
    _drop_draft(books, edited)
    _take_out_of_force(books, planned.dropped)
    if planned.replaced and planned.replaced.sheet == sheet:
        return planned.replaced.id
    if before := planned.shortened:
        _store(books, sheet_yaml(revise.ending(before.sheet, sheet.period.first - DAY)), before)
    sheet_id = _store(books, text, planned.replaced)
    heating_years.follow_with_budgets(books, old_years)
    return sheet_id


def withdrawable(books: Books, sheet_id: int) -> Version:
    """The version, if it may be made a draft again. Otherwise the refusal says why not."""
    chosen = version(books, sheet_id)
    if chosen.standing is not VersionState.IN_FORCE or len(books.sheet_rows) == 1:
        raise Refused("Der skal altid være mindst ét takstblad i kraft. Ret det i stedet.")
    if any(other.documents and other.period.first == chosen.period.first for other in versions(books)):
        raise Refused("Der er udstedt dokumenter efter takstbladet, så det kan ikke trækkes tilbage. Ret det i stedet.")
    remaining = Tariff.of(sheet for sheet in books.tariff.sheets if sheet.period.first != chosen.period.first)
    refuse_any(map(Problem, overlaps(remaining)))
    heating_years.refuse_if_billed(books, remaining.years)
    return chosen


def withdraw(books: Books, sheet_id: int) -> None:
    """Makes a sheet in force a draft again. The sheet that it cut short gets its days back."""
    old_years = books.tariff.years
    withdrawn = withdrawable(books, sheet_id)
    stored = books.get(StoredSheet, sheet_id)
    stored.in_force = False
    stored.draft = True
    books.sheets_changed()
    books.log(f"Takstblad trukket tilbage, gældende {withdrawn.period}")
    _lengthen_sheet_before(books, withdrawn.period)
    heating_years.follow_with_budgets(books, old_years)


def _lengthen_sheet_before(books: Books, freed: Period) -> None:
    """Puts back the last day that the sheet before `freed` had, if an earlier version differs only by it."""
    known = versions(books)
    eve = freed.first - DAY
    cut_short = next((old for old in _in_force(known) if old.sheet.period.last == eve), None)
    if cut_short is None:
        return
    for earlier in known:
        reached_further = (
            earlier.standing is VersionState.REPLACED and earlier.period.first <= eve and earlier.period.last in freed
        )
        if reached_further and revise.ending(earlier.sheet, eve) == cut_short.sheet:
            _store(books, earlier.text, cut_short)
            return


def record_filing(books: Books, sheet_id: int, day: date) -> int:
    """Notes the day on which the sheet was filed with Forsyningstilsynet. Returns the new version's id."""
    filed = version(books, sheet_id)
    if filed.standing is VersionState.REPLACED:
        raise Refused("Denne udgave er erstattet. Vælg den udgave, der er i kraft.")
    if day > books.today:
        raise Refused("Datoen ligger efter arbejdsdatoen. Notér anmeldelsen, når den er sendt.", field="day")
    if filed.unfinished:
        raise Refused("Kladden har fejl. Ret dem først.")
    sheet = filed.sheet.changed(filed=day)
    books.log(f"Takstbladet fra {danish.day(filed.period.first)} er anmeldt {danish.day(day)}")
    if filed.standing is VersionState.DRAFT:
        return save_draft(books, sheet, sheet_id)
    return put_in_force(books, sheet, sheet_id)


def assumed_values(books: Books) -> list[AssumedValue]:
    return [
        AssumedValue(row.id, span, assumption, row.assumed_accepted)
        for row, (span, sheet) in zip(books.sheet_rows, books.tariff.spans, strict=True)
        for assumption in assumptions(sheet)
    ]


def confirm_assumed(books: Books, values: Collection[AssumedValue]) -> None:
    """The office makes these values its own, so letters no longer carry a notice about them."""
    locations_by_sheet: dict[int, list[Location]] = {}
    for value in values:
        locations_by_sheet.setdefault(value.sheet_id, []).append(value.assumption.location)
    for sheet_id, locations in locations_by_sheet.items():
        current = version(books, sheet_id)
        if current.standing is not VersionState.IN_FORCE:
            raise Refused("Takstbladet er ændret i mellemtiden. Åbn listen igen.")
        put_in_force(books, revise.confirmed(current.sheet, locations), sheet_id)
    names = list(dict.fromkeys(value.assumption.text for value in values))
    books.log(f"Bekræftet som værkets egne værdier: {danish.listing(names)}")


def _checked_text(sheet: Sheet) -> str:
    """The sheet as YAML, refused unless it can be read back."""
    text = sheet_yaml(sheet)
    parse_sheet(text)
    return text


def _drop_draft(books: Books, sheet_id: int | None) -> None:
    if sheet_id is None:
        return
    stored = books.get(StoredSheet, sheet_id)
    if stored.draft:
        unfinished_drafts.drop(books, sheet_id)
        books.session.delete(stored)


def _store(books: Books, text: str, replaced: Version | None) -> int:
    """Stores a sheet in force, as the next version of the one that it replaces, and returns its id."""
    sheet = parse_sheet(text)
    # Acceptance is of particular values, so it lapses when a new assumed one appears.
    accepted = {str(value.assumption) for value in assumed_values(books) if value.accepted}
    if replaced:
        books.get(StoredSheet, replaced.id).in_force = False
    stored = StoredSheet(
        first_day=sheet.period.first,
        version=replaced.number + 1 if replaced else 1,
        text=text,
        assumed_accepted=bool(accepted) and accepted.issuperset(map(str, assumptions(sheet))),
        saved_at=now(),
    )
    books.add(stored)
    books.sheets_changed()
    books.log(f"Takstblad sat i kraft, udgave {stored.version}, gældende {sheet.period}")
    return stored.id
