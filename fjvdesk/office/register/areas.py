"""An installation's building parts and other facts, as they have been over time."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from sqlmodel import col, select

from fjvdesk.billing.pricing.area import NO_AREA, Area
from fjvdesk.billing.pricing.facts import Facts
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.problems import Refused
from fjvdesk.office.register.create import set_premises
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.supplies import load_premises, premises_of
from fjvdesk.store.tables.register import Installation, StoredPremises
from fjvdesk.tariff.sheet import Sheet


@dataclass(frozen=True)
class Stage:
    """The facts from one change until the next."""

    id: int
    first_day: date
    period: Period  # the first stage has no beginning
    premises: Premises
    area: Area | None  # by today's rule, or by the one on the stage's nearest day
    problem: str
    facts: Sequence[tuple[str, str]]  # the others that the sheet reads, each with its name


def sheet_for(books: Books, day: date) -> Sheet:
    return books.tariff.nearest(day)


def asked_for(sheet: Sheet) -> list[str]:
    """The facts that the running charges read."""
    return sheet.inputs("yearly", "usage")


def stages(books: Books, installation_id: int) -> list[Stage]:
    """Oldest first."""
    rows, found = _rows(books, installation_id), []
    dated = load_premises(books, [installation_id]).get(installation_id, [])
    for at, row in enumerate(rows):
        period = Period.of(row.first_day if at else None, rows[at + 1].first_day - DAY if row is not rows[-1] else None)
        day = max(period.first, min(books.today, period.last))
        sheet, area, problem = sheet_for(books, day), None, ""
        facts = Facts(sheet, next(premises for span, premises in dated if day in span))
        try:
            area = facts.area(reduced=True) if sheet.area else None
        except Refused as refused:
            problem = str(refused)
        found.append(Stage(row.id, row.first_day, period, premises_of(row.facts), area, problem, _described(facts)))
    return found


def change_premises(books: Books, installation_id: int, premises: Premises, first_day: date) -> None:
    """The charges are split by days at `first_day`."""
    _refuse_day(books, installation_id, first_day, None)
    refuse_unusable(books, premises, first_day)
    set_premises(books, installation_id, premises, first_day)


def mend_stage(books: Books, stage_id: int, premises: Premises, first_day: date | None = None) -> None:
    """For all the days that it covers. The first stage keeps its date."""
    row = books.get(StoredPremises, stage_id)
    if first_day and first_day != row.first_day and row is not _rows(books, row.installation_id)[0]:
        _refuse_day(books, row.installation_id, first_day, row)
        text = f"Ændringen af arealer flyttet fra {danish.day(row.first_day)} til {danish.day(first_day)}"
        books.log(text, installation_id=row.installation_id)
        row.first_day = first_day
    refuse_unusable(books, premises, max(row.first_day, books.today))
    if premises != premises_of(row.facts):
        set_premises(books, row.installation_id, premises, row.first_day)


def remove_stage(books: Books, stage_id: int) -> None:
    """The stage before it takes over its days, or else the one after."""
    row = books.get(StoredPremises, stage_id)
    rows = _rows(books, row.installation_id)
    if len(rows) == 1:
        raise Refused("Installationen skal have et areal. Ret det i stedet for at slette det.")
    first_day, was_first = row.first_day, row is rows[0]
    books.session.delete(row)
    books.session.flush()
    if was_first:
        rows[1].first_day = first_day
    books.log(f"Arealer fra {danish.day(first_day)} slettet", installation_id=row.installation_id)


def refuse_unusable(books: Books, premises: Premises, day: date) -> None:
    """Now, rather than at the year's end."""
    sheet = sheet_for(books, day)
    if not premises.parts and premises.agreed_m2 is None and "parts" in asked_for(sheet):
        raise Refused(NO_AREA, field="parts")
    if sheet.area and premises.parts:
        Facts(sheet, premises).area()


def _rows(books: Books, installation_id: int) -> Sequence[StoredPremises]:
    query = select(StoredPremises).where(StoredPremises.installation_id == installation_id)
    return books.session.exec(query.order_by(col(StoredPremises.first_day))).all()


def _refuse_day(books: Books, installation_id: int, day: date, own: StoredPremises | None) -> None:
    installation, rows = books.get(Installation, installation_id), _rows(books, installation_id)
    if rows and day <= (start := max(rows[0].first_day, installation.first_day)):
        raise Refused(
            f"Ændringen skal ligge efter {danish.day(start)}. Har arealet været forkert hele tiden, så brug »Ret«.",
            field="day",
        )
    if day > installation.period.last:
        raise Refused(f"Installationen udtrådte {danish.day(installation.period.last)}.", field="day")
    if any(row.first_day == day and row is not own for row in rows):
        raise Refused(f"Der er allerede en ændring fra {danish.day(day)}. Ret den i stedet.", field="day")


def _described(facts: Facts) -> list[tuple[str, str]]:
    found, known = [], facts.sheet.known_facts
    for key in (key for key in asked_for(facts.sheet) if key in known):
        try:
            value = facts.value(key)
        except Refused:
            continue
        if isinstance(value, bool):
            found.append((known[key].text, "Ja" if value else "Nej"))
        elif isinstance(value, str):
            found.append((known[key].text, known[key].choices.get(value, "Intet")))
        elif isinstance(value, date):
            found.append((known[key].text, danish.day(value)))
        else:
            found.append((known[key].text, f"{danish.number(value)} {known[key].unit}".strip()))
    return found
