"""How far a new utility has come with each of its first steps, worked out from the books each time."""

from dataclasses import dataclass, replace
from enum import StrEnum

from sqlmodel import col, func, select

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, year_name
from fjvdesk.office.agenda.first_steps import FirstSteps, StepName
from fjvdesk.office.ledger import doubts
from fjvdesk.office.register.lacking_figures import lacking_figures
from fjvdesk.office.session import sheets
from fjvdesk.office.session.backups import backup_state
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.overview import installation_count
from fjvdesk.office.session.settings import Utility
from fjvdesk.office.session.todo import Place
from fjvdesk.office.supply import parties
from fjvdesk.office.trial import old_figures
from fjvdesk.office.yearend import review
from fjvdesk.office.yearend.review import YearReview
from fjvdesk.office.yearend.rows import StatementState
from fjvdesk.store.location import location_warning
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.metering import StoredMeter, StoredReading

_MAY_BE_SKIPPED = (StepName.TRIAL, StepName.BACKUP)
_BESIDES_ENERGY = ("temperatures", "cooling_method", "volume")  # the fields of a statement that is blocked for these


class FirstStepState(StrEnum):
    DONE = "done"
    SKIPPED = "skipped"
    FAULTY = "faulty"  # begun, but something in it must be mended
    OPEN = "open"
    WAITING = "waiting"  # for the customers


@dataclass(frozen=True)
class FirstStep:
    name: StepName
    state: FirstStepState
    text: str
    place: Place | None = None  # where its button leads, if that depends on the data

    @property
    def is_finished(self) -> bool:
        return self.state in (FirstStepState.DONE, FirstStepState.SKIPPED)

    @property
    def may_be_skipped(self) -> bool:
        return self.name in _MAY_BE_SKIPPED and self.state is FirstStepState.OPEN


def steps(books: Books, reviewed: YearReview | None = None) -> list[FirstStep]:
    """Each step's state. `reviewed` is the review of `ended_year`, if the caller has it already."""
    installations = installation_count(books)
    all_steps = [_utility(books), _tariff(books), _customers(installations)]
    if installations:
        year = ended_year(books)
        if reviewed is None and year is not None:
            reviewed = review.review_year(books, year)
        ended = reviewed if reviewed and reviewed.rows else None
        all_steps += [_readings(books, ended), _trial(books, ended), _bills(books, ended)]
    else:
        for name in (StepName.READINGS, StepName.TRIAL, StepName.BILLS):
            all_steps.append(FirstStep(name, FirstStepState.WAITING, "Når kunderne er inde"))
    all_steps.append(_backup(books))
    skipped = books.settings(FirstSteps).skipped
    return [_skipped(step) if step.name in skipped and step.may_be_skipped else step for step in all_steps]


def _skipped(step: FirstStep) -> FirstStep:
    return replace(step, state=FirstStepState.SKIPPED, text="Sprunget over")


def ended_year(books: Books) -> int | None:
    """The latest heating year that has ended under a sheet. A file without installations has none."""
    if not installation_count(books):
        return None
    year = review.year_to_settle(books)
    if books.tariff.year(year).last > books.today or not books.tariff.touches(books.tariff.year(year)):
        return None
    return year


def _utility(books: Books) -> FirstStep:
    lacking = [doubt.text for doubt in doubts.about_sender(parties.sender(books), asks_for_money=True)]
    if lacking:
        return FirstStep(StepName.UTILITY, FirstStepState.FAULTY, lacking[0])
    utility = books.settings(Utility)
    return FirstStep(StepName.UTILITY, FirstStepState.DONE, f"{utility.name}, CVR {utility.cvr}")


def _tariff(books: Books) -> FirstStep:
    sheet = books.tariff.nearest(books.today)
    if waiting := sheets.unaccepted(books):
        assumed = sum(len(values) for values in waiting.values())
        count = danish.count(assumed, "antaget værdi", "antagne værdier")
        text = f"{sheet.utility}: {count} skal rettes eller godkendes"
        return FirstStep(StepName.TARIFF, FirstStepState.FAULTY, text, Place("", action="assumed"))
    first = books.tariff.sheets[0].period.first
    facts = [f"Fra {danish.day(first)}", f"varmeår fra 1. {danish.MONTHS[sheet.year_starts - 1]}"]
    if sheet.motivation:
        facts.append("med afkølingstarif" if sheet.motivation[0].measure == "cooling" else "med motivationstarif")
    text = ", ".join(facts)
    earliest = books.session.exec(select(func.min(col(StoredReading.day)))).one()
    if earliest and earliest + DAY < first:
        text += f". Forbruget fra {danish.day(earliest + DAY)} og indtil da kan ikke afregnes her"
    return FirstStep(StepName.TARIFF, FirstStepState.DONE, text)


def _customers(installations: int) -> FirstStep:
    if not installations:
        return FirstStep(StepName.CUSTOMERS, FirstStepState.OPEN, "Hent dem fra jeres regneark, som det er")
    return FirstStep(
        StepName.CUSTOMERS, FirstStepState.DONE, danish.count(installations, "installation", "installationer")
    )


def _readings(books: Books, ended: YearReview | None) -> FirstStep:
    """The step is done when every meter has been read, and for all that the sheet needs."""
    step = _energy_readings(books, ended)
    if step.state is not FirstStepState.DONE:
        return step
    if ended is None:
        lacking = lacking_figures(books)
        return FirstStep(StepName.READINGS, FirstStepState.FAULTY, lacking) if lacking else step
    blocked = [row for row in ended.having(StatementState.BLOCKED) if row.field in _BESIDES_ENERGY]
    if not blocked:
        return step
    text = f"{danish.number(len(blocked))} mangler m³ eller temperaturer, som takstbladet kræver"
    return replace(step, state=FirstStepState.FAULTY, text=text)


def _energy_readings(books: Books, ended: YearReview | None) -> FirstStep:
    if ended:
        last = danish.day(books.tariff.year(ended.year).last)
        place = Place("yearend", ended.year, "steps")
        if not ended.unread:
            return FirstStep(StepName.READINGS, FirstStepState.DONE, f"Ingen mangler pr. {last}", place)
        if books.session.exec(select(StoredReading.meter_id).limit(1)).first() is not None:
            text = f"{danish.number(len(ended.unread))} mangler pr. {last}"
            return FirstStep(StepName.READINGS, FirstStepState.FAULTY, text, place)
    read = select(StoredReading.meter_id).where(StoredReading.meter_id == StoredMeter.id)
    meters = books.session.exec(select(func.count()).select_from(StoredMeter)).one()
    unread = books.session.exec(select(func.count()).select_from(StoredMeter).where(~read.exists())).one()
    if unread == meters:
        return FirstStep(StepName.READINGS, FirstStepState.OPEN, "Hent dem fra et regneark eller fra målersystemet")
    if unread:
        text = f"{danish.count(unread, 'måler', 'målere')} har ingen aflæsning"
        return FirstStep(StepName.READINGS, FirstStepState.FAULTY, text, Place("register", pane="unread"))
    return FirstStep(StepName.READINGS, FirstStepState.DONE, "Alle målere har en aflæsning")


def _trial(books: Books, ended: YearReview | None) -> FirstStep:
    if compared := old_figures.count(books):
        count = danish.count(compared, "installation", "installationer")
        return FirstStep(StepName.TRIAL, FirstStepState.DONE, f"Det gamle systems tal for {count} er hentet ind")
    if ended is None:
        return FirstStep(
            StepName.TRIAL, FirstStepState.OPEN, "Kræver takstblad og aflæsninger for et varmeår, der er slut"
        )
    return FirstStep(StepName.TRIAL, FirstStepState.OPEN, "Sammenlign med det gamle systems opgørelser")


def _bills(books: Books, ended: YearReview | None) -> FirstStep:
    kinds = col(StoredDocument.kind).in_((DocumentKind.STATEMENT, DocumentKind.INSTALMENT))
    issued = books.session.exec(select(func.count()).select_from(StoredDocument).where(kinds)).one()
    place = Place("yearend", ended.year, "steps") if ended else Place("yearend", pane="instalments")
    if issued:
        text = f"{danish.count(issued, 'regning', 'regninger')} er udstedt"
        return FirstStep(StepName.BILLS, FirstStepState.DONE, text, place)
    if ended is None:
        return FirstStep(StepName.BILLS, FirstStepState.OPEN, "Opkræv den første acontorate", place)
    ready = len(ended.having(StatementState.READY, StatementState.SUSPICIOUS))
    name = year_name(books.tariff.year(ended.year))
    text = f"{danish.number(ready)} af {danish.number(len(ended.rows))} årsopgørelser for {name} er klar"
    return FirstStep(StepName.BILLS, FirstStepState.OPEN, text, place)


def _backup(books: Books) -> FirstStep:
    state = backup_state(books)
    if warning := location_warning(books.path):
        return FirstStep(StepName.BACKUP, FirstStepState.FAULTY, warning)
    if state.second_folder is None:
        return FirstStep(StepName.BACKUP, FirstStepState.OPEN, "Vælg en mappe uden for denne pc")
    if state.second_failure:
        return FirstStep(StepName.BACKUP, FirstStepState.FAULTY, f"Den ekstra kopi mislykkedes. {state.second_failure}")
    return FirstStep(StepName.BACKUP, FirstStepState.DONE, f"En ekstra kopi lægges i {state.second_folder}")
