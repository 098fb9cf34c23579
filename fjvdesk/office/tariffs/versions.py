"""The sheets of the data file: drafts, those in force, and the versions that these have replaced."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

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

VersionState = Literal["draft", "in_force", "replaced"]


@dataclass(frozen=True)
class Version:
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
    """Newest first."""
    counts = select(DocumentSheet.sheet_id, func.count()).group_by(col(DocumentSheet.sheet_id))
    documents = dict(books.session.exec(counts).all())
    spans = {row.id: span for row, (span, _) in zip(books.sheet_rows, books.tariff.spans, strict=True)}
    found, unfinished = [], unfinished_drafts.kept(books)
    newest = col(StoredSheet.first_day).desc(), col(StoredSheet.id).desc()
    for row in books.session.exec(select(StoredSheet).order_by(*newest)):
        sheet = parse_sheet(row.text)
        standing: VersionState = "draft" if row.draft else "in_force" if row.in_force else "replaced"
        period, issued = spans.get(row.id, sheet.period), documents.get(row.id, 0)
        found.append(Version(row.id, sheet, row.text, row.version, standing, period, issued, unfinished.get(row.id)))
    return found


def version(books: Books, sheet_id: int) -> Version:
    books.get(StoredSheet, sheet_id)
    return next(each for each in versions(books) if each.id == sheet_id)


def predecessor(found: Sequence[Version], shown: Version) -> Version | None:
    """What a version is compared with: the one in force for the same days, or else the sheet before."""
    in_force = (each for each in found if each.standing == "in_force" and each is not shown)
    return next((each for each in in_force if each.period.first <= shown.period.first), None)


def save_draft(books: Books, sheet: Sheet, over: int | None = None, unfinished: Data | None = None) -> int:
    """A draft bills nothing. `over` names the version that was edited, which is overwritten if it is a draft."""
    text = _checked_text(sheet)
    _drop_draft(books, over)
    row = books.add(StoredSheet(first_day=sheet.period.first, text=text, in_force=False, draft=True, saved_at=now()))
    if unfinished:
        unfinished_drafts.keep(books, row.id, unfinished)
    books.log(f"Kladde til takstblad gemt, gældende {sheet.period}")
    return row.id


def delete_draft(books: Books, sheet_id: int) -> None:
    found = version(books, sheet_id)
    if found.standing != "draft":
        raise Refused("Kun en kladde kan slettes.")
    _drop_draft(books, sheet_id)
    books.log(f"Kladde til takstblad slettet, gældende {found.period}")


def plan(books: Books, sheet: Sheet, edited: int | None = None) -> SheetChange:
    """The sheet replaces the one in force that was `edited`, or else the one that begins on the same day.

    While nothing is issued, it also replaces those whose heating year stands in the way.
    """
    first = sheet.period.first
    in_force = [each for each in versions(books) if each.standing == "in_force"]
    replaced = next((each for each in in_force if each.id == edited), None)
    replaced = replaced or next((each for each in in_force if each.period.first == first), None)
    others = [each for each in in_force if each is not replaced]
    dropped = tuple(other for other in others if _has_another_year(other.sheet, sheet) and nothing_issued(books))
    others = [other for other in others if other not in dropped]
    shortened = next((each for each in others if each.period.first < first <= each.sheet.period.last < LATEST), None)
    kept = [revise.ending(each.sheet, first - DAY) if each is shortened else each.sheet for each in others]
    tariff = Tariff.of([*kept, sheet])
    refuse_any(Problem(message, field="valid") for message in overlaps(tariff))
    heating_years.refuse_if_billed(books, tariff.years)
    return SheetChange(tariff, replaced, shortened, dropped)


def _has_another_year(old: Sheet, new: Sheet) -> bool:
    """Whether the old sheet's heating year stands in the way of the new one's."""
    if old.year_starts == new.year_starts:
        return False
    return old.period.first >= new.period.first or any(overlaps(Tariff.of([old, new])))


def nothing_issued(books: Books) -> bool:
    """Until the first document, no one has been told a price, so the sheets and the heating year are free."""
    return books.session.exec(select(StoredDocument.number).limit(1)).first() is None


def replace_all(books: Books, sheets: Sequence[Sheet]) -> int:
    """Makes these the only sheets in force, and returns the last one's id. The old ones stay as replaced versions."""
    if not nothing_issued(books):
        raise Refused("Der er udstedt dokumenter, så takstbladet kan ikke skiftes ud. Ret det i stedet under Takster.")
    refuse_any(map(Problem, overlaps(Tariff.of(sheets))))
    _take_out_of_force(books, [version for version in versions(books) if version.standing == "in_force"])
    stored = [_store(books, _checked_text(sheet), None) for sheet in sheets]
    return stored[-1]


def _take_out_of_force(books: Books, replaced: Sequence[Version]) -> None:
    for old in replaced:
        books.get(StoredSheet, old.id).in_force = False
        books.log(f"Takstblad erstattet, gældende {old.period}")
    books.sheets_changed()


def put_in_force(books: Books, sheet: Sheet, edited: int | None = None) -> int:
    """Stores the sheet as a new version. The one that it replaces is kept, since documents may rest on it."""
    text, planned = _checked_text(sheet), plan(books, sheet, edited)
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
    found = version(books, sheet_id)
    if found.standing != "in_force" or len(books.sheet_rows) == 1:
        raise Refused("Der skal altid være mindst ét takstblad i kraft. Ret det i stedet.")
    if any(each.documents and each.period.first == found.period.first for each in versions(books)):
        raise Refused("Der er udstedt dokumenter efter takstbladet, så det kan ikke trækkes tilbage. Ret det i stedet.")
    remaining = Tariff.of(sheet for sheet in books.tariff.sheets if sheet.period.first != found.period.first)
    refuse_any(map(Problem, overlaps(remaining)))
    heating_years.refuse_if_billed(books, remaining.years)
    return found


def withdraw(books: Books, sheet_id: int) -> None:
    """Makes a sheet in force a draft again. The sheet that it cut short gets its days back."""
    old_years = books.tariff.years
    found, row = withdrawable(books, sheet_id), books.get(StoredSheet, sheet_id)
    row.in_force, row.draft = False, True
    books.sheets_changed()
    books.log(f"Takstblad trukket tilbage, gældende {found.period}")
    _lengthen_sheet_before(books, found.period)
    heating_years.follow_with_budgets(books, old_years)


def _lengthen_sheet_before(books: Books, freed: Period) -> None:
    """Puts back the last day that the sheet before `freed` had, if an earlier version differs only by it."""
    known = versions(books)
    eve = freed.first - DAY
    cut_short = next((each for each in known if each.standing == "in_force" and each.sheet.period.last == eve), None)
    if cut_short is None:
        return
    for earlier in known:
        reaches = earlier.standing == "replaced" and earlier.period.first <= eve and earlier.period.last in freed
        if reaches and revise.ending(earlier.sheet, eve) == cut_short.sheet:
            _store(books, earlier.text, cut_short)
            return


def record_filing(books: Books, sheet_id: int, day: date) -> int:
    found = version(books, sheet_id)
    if found.standing == "replaced":
        raise Refused("Denne udgave er erstattet. Vælg den udgave, der er i kraft.")
    if day > books.today:
        raise Refused("Datoen ligger efter arbejdsdatoen. Notér anmeldelsen, når den er sendt.", field="day")
    if found.unfinished:
        raise Refused("Kladden har fejl. Ret dem først.")
    sheet = found.sheet.changed(filed=day)
    books.log(f"Takstbladet fra {danish.day(found.period.first)} er anmeldt {danish.day(day)}")
    return save_draft(books, sheet, sheet_id) if found.standing == "draft" else put_in_force(books, sheet, sheet_id)


def assumed_values(books: Books) -> list[AssumedValue]:
    return [
        AssumedValue(row.id, span, each, row.assumed_accepted)
        for row, (span, sheet) in zip(books.sheet_rows, books.tariff.spans, strict=True)
        for each in assumptions(sheet)
    ]


def confirm_assumed(books: Books, values: Collection[AssumedValue]) -> None:
    """The office makes these values its own, so letters no longer carry a notice about them."""
    chosen: dict[int, list[Location]] = {}
    for each in values:
        chosen.setdefault(each.sheet_id, []).append(each.assumption.location)
    for sheet_id, locations in chosen.items():
        found = version(books, sheet_id)
        if found.standing != "in_force":
            raise Refused("Takstbladet er ændret i mellemtiden. Åbn listen igen.")
        put_in_force(books, revise.confirmed(found.sheet, locations), sheet_id)
    names = list(dict.fromkeys(each.assumption.text for each in values))
    books.log(f"Bekræftet som værkets egne værdier: {danish.listing(names)}")


def _checked_text(sheet: Sheet) -> str:
    text = sheet_yaml(sheet)
    parse_sheet(text)
    return text


def _drop_draft(books: Books, sheet_id: int | None) -> None:
    if sheet_id is not None and (row := books.get(StoredSheet, sheet_id)).draft:
        unfinished_drafts.drop(books, sheet_id)
        books.session.delete(row)


def _store(books: Books, text: str, replaced: Version | None) -> int:
    sheet, held = parse_sheet(text), assumed_values(books)
    # Acceptance is of particular values, so it lapses when a new assumed one appears.
    accepted = {str(each.assumption) for each in held if each.accepted}
    if replaced:
        books.get(StoredSheet, replaced.id).in_force = False
    row = StoredSheet(
        first_day=sheet.period.first,
        version=replaced.number + 1 if replaced else 1,
        text=text,
        assumed_accepted=bool(accepted) and accepted.issuperset(map(str, assumptions(sheet))),
        saved_at=now(),
    )
    books.add(row)
    books.sheets_changed()
    books.log(f"Takstblad sat i kraft, udgave {row.version}, gældende {sheet.period}")
    return row.id
