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
    """The installation's facts as they have been, oldest first."""
    rows = _rows(books, installation_id)
    dated = load_premises(books, [installation_id]).get(installation_id, [])
    history = []
    for position, stored in enumerate(rows):
        first_day = None if stored is rows[0] else stored.first_day
        last_day = None if stored is rows[-1] else rows[position + 1].first_day - DAY
        period = Period.of(first_day, last_day)
        day_nearest_today = max(period.first, min(books.today, period.last))
        sheet = sheet_for(books, day_nearest_today)
        facts = Facts(sheet, next(premises for span, premises in dated if day_nearest_today in span))
        area = None
        problem = ""
        try:
            area = facts.area(reduced=True) if sheet.area else None
        except Refused as refused:
            problem = str(refused)
        stage = Stage(
            id=stored.id,
            first_day=stored.first_day,
            period=period,
            premises=premises_of(stored.facts),
            area=area,
            problem=problem,
            facts=_described(facts),
        )
        history.append(stage)
    return history


def change_premises(books: Books, installation_id: int, premises: Premises, first_day: date) -> None:
    """Begins a new stage. The charges are split by days at `first_day`."""
    _refuse_day(books, installation_id, first_day, None)
    refuse_unusable(books, premises, first_day)
    set_premises(books, installation_id, premises, first_day)


def mend_stage(books: Books, stage_id: int, premises: Premises, first_day: date | None = None) -> None:
    """Corrects a stage for all the days that it covers. The first stage keeps its date."""
    stage = books.get(StoredPremises, stage_id)
    if first_day and first_day != stage.first_day and stage is not _rows(books, stage.installation_id)[0]:
        _refuse_day(books, stage.installation_id, first_day, stage)
        text = f"Ændringen af arealer flyttet fra {danish.day(stage.first_day)} til {danish.day(first_day)}"
        books.log(text, installation_id=stage.installation_id)
        stage.first_day = first_day
    refuse_unusable(books, premises, max(stage.first_day, books.today))
    if premises != premises_of(stage.facts):
        set_premises(books, stage.installation_id, premises, stage.first_day)


def remove_stage(books: Books, stage_id: int) -> None:
    """Deletes a stage. The one before it takes over its days, or else the one after."""
    stage = books.get(StoredPremises, stage_id)
    rows = _rows(books, stage.installation_id)
    if len(rows) == 1:
        raise Refused("Installationen skal have et areal. Ret det i stedet for at slette det.")
    first_day = stage.first_day
    was_first = stage is rows[0]
    books.session.delete(stage)
    books.session.flush()
    if was_first:
        rows[1].first_day = first_day
    books.log(f"Arealer fra {danish.day(first_day)} slettet", installation_id=stage.installation_id)


def refuse_unusable(books: Books, premises: Premises, day: date) -> None:
    """Checks that the sheet can work out an area from the facts, now rather than at the year's end."""
    sheet = sheet_for(books, day)
    if not premises.parts and premises.agreed_m2 is None and "parts" in asked_for(sheet):
        raise Refused(NO_AREA, field="parts")
    if sheet.area and premises.parts:
        Facts(sheet, premises).area()


def _rows(books: Books, installation_id: int) -> Sequence[StoredPremises]:
    query = select(StoredPremises).where(StoredPremises.installation_id == installation_id)
    return books.session.exec(query.order_by(col(StoredPremises.first_day))).all()


def _refuse_day(books: Books, installation_id: int, day: date, mended: StoredPremises | None) -> None:
    """Checks that a stage can begin on the day. `mended` is the stage that is being given another date."""
    installation = books.get(Installation, installation_id)
    rows = _rows(books, installation_id)
    if rows and day <= (start := max(rows[0].first_day, installation.first_day)):
        raise Refused(
            f"Ændringen skal ligge efter {danish.day(start)}. Har arealet været forkert hele tiden, så brug »Ret«.",
            field="day",
        )
    if day > installation.period.last:
        raise Refused(f"Installationen udtrådte {danish.day(installation.period.last)}.", field="day")
    if any(stage.first_day == day and stage is not mended for stage in rows):
        raise Refused(f"Der er allerede en ændring fra {danish.day(day)}. Ret den i stedet.", field="day")


def _described(facts: Facts) -> list[tuple[str, str]]:
    """The label and value of each fact that the sheet's running charges read. A missing one is left out."""
    known = facts.sheet.known_facts
    described = []
    for name in asked_for(facts.sheet):
        if name not in known:
            continue
        try:
            value = facts.value(name)
        except Refused:
            continue
        if isinstance(value, bool):
            text = "Ja" if value else "Nej"
        elif isinstance(value, str):
            text = known[name].choices.get(value, "Intet")
        elif isinstance(value, date):
            text = danish.day(value)
        else:
            text = f"{danish.number(value)} {known[name].unit}".strip()
        described.append((known[name].text, text))
    return described
