"""Taking building parts over from BBR, keeping what BBR cannot tell."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import ClassVar

from pydantic import Field

from fjvdesk.billing.pricing.premises import UNSTATED_BUSINESS, UNSTATED_NAMES, Part, Premises
from fjvdesk.core import danish
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.core.progress import counted
from fjvdesk.exchange.bbr import Bbr, BbrSurvey
from fjvdesk.exchange.bbr_files import Entity, read_bbr
from fjvdesk.exchange.questions import FileAnswers, Question
from fjvdesk.office.importing.register.premises_change import PremisesChanges
from fjvdesk.office.importing.register.premises_columns import parts_text
from fjvdesk.office.importing.register.state import RegisterState
from fjvdesk.office.importing.work.job import ImportReport, Job, Mode
from fjvdesk.office.importing.work.pending import Fact, PendingChanges
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Settings
from fjvdesk.office.supply.parties import street_of
from fjvdesk.store.bulk import grouped
from fjvdesk.tariff.facts import PartUse

TITLE = "BBR"


class BbrUses(Settings):
    """The use codes that the office reads otherwise than the program does."""

    key: ClassVar[str] = "bbr_uses"
    by_code: dict[int, PartUse] = Field(default_factory=dict)


@dataclass(frozen=True)
class BbrMatch:
    """An installation that the file tells of."""

    installation_id: int
    number: str
    address: str
    on_file: Premises
    parts: Sequence[Part]  # what it would have; those on file where BBR cannot be used
    doubts: Sequence[str]
    uses: Mapping[str, str]  # the names of the sheet's uses
    obstacle: str = ""

    @property
    def differs(self) -> bool:
        return _sorted(self.parts) != _sorted(self.on_file.parts)

    @property
    def new(self) -> Premises:
        return self.on_file.model_copy(update={"parts": tuple(self.parts)})


def _sorted(parts: Sequence[Part]) -> list[tuple[object, ...]]:
    return sorted((part.use, part.place, part.m2, part.warmth, part.direct_access, part.agreement) for part in parts)


def open_bbr(books: Books, path: Path, answers: FileAnswers) -> Bbr:
    return Bbr(read_bbr(path, answers, books.progress), books.settings(BbrUses).by_code)


def import_bbr(books: Books, path: Path, given: Mapping[str, str], mode: Mode = Mode.ALL) -> ImportReport:
    answers = FileAnswers(given)
    return take_bbr(books, open_bbr(books, path, answers), path.name, answers, mode)[0]


def take_bbr(
    books: Books,
    bbr: Bbr,
    name: str,
    answers: FileAnswers,
    mode: Mode,
    edited: Mapping[int, Sequence[Part]] | None = None,
) -> tuple[ImportReport, list[BbrMatch]]:
    """Sets BBR's parts against those on file, and stores them as `mode` says.

    `edited` holds, by installation, parts that the user has settled on in place of BBR's.
    """
    job = Job(books, "bbr", mode, ImportReport(name), answers)
    state = RegisterState(books)
    pending = PendingChanges(job)
    changes = PremisesChanges(state, pending)
    sheet = books.tariff.nearest(changes.first_day)
    weights = sheet.area.weights if sheet.area else ()
    warmth_matters = any(weight.heating or weight.direct_access is not None for weight in weights)
    matches = []
    for sharing, buildings in counted(_pairs(state, bbr, job), "Sammenligner med BBR", books.progress):
        all_premises = [state.premises(installation, changes.day_for(installation)) for installation in sharing]
        for installation, premises in zip(sharing, all_premises, strict=True):
            parts, doubts = _proposal(bbr, buildings, premises, all_premises, sheet.known_uses)
            if warmth_matters:
                doubts += _unasked(parts, premises)
            if edited and installation.id in edited:
                parts = edited[installation.id]
                doubts = []
            match = BbrMatch(
                installation_id=installation.id,
                number=installation.number,
                address=_street(state, installation),
                on_file=premises,
                parts=parts,
                doubts=doubts,
                uses=sheet.known_uses,
            )
            try:
                if match.differs:
                    changes.check(installation)
            except Refused as refused:
                match = replace(match, obstacle=str(refused))
            matches.append(match)
            _count(job, pending, changes, installation, match)
    pending.store()
    return job.finish(TITLE), matches


def _street(state: RegisterState, installation: Fact) -> str:
    return street_of(state.properties[installation.property_id].address, installation.door)


def _count(job: Job, pending: PendingChanges, changes: PremisesChanges, installation: Fact, match: BbrMatch) -> None:
    """Reports a match, and applies it if it changes something."""
    report = job.report
    name = f"Installation {match.number}, {match.address}"
    for doubt in match.doubts:
        report.warn(f"{name}: {doubt}")
    if match.obstacle:
        report.reject(None, f"{name}: {match.obstacle}")
    elif match.differs:
        changes.apply(installation, match.new)
        parts = parts_text(match.parts, match.uses)
        text = f"Arealer fra BBR gælder fra {danish.day(changes.day_for(installation))}: {parts}"
        report.change(None, f"{name}: {text}")
        pending.log(text, installation.id)
    else:
        report.unchanged += 1


def _pairs(state: RegisterState, bbr: Bbr, job: Job) -> list[tuple[list[Fact], list[Entity]]]:
    """The installations that share a BFE number, with its buildings."""
    supplied = [
        installation
        for installation in state.installations
        if not installation.last_day or installation.last_day >= state.books.today
    ]
    supplied.sort(key=lambda installation: danish.sort_key(installation.number))
    if not bbr.by_bfe:
        if len(bbr.by_plot) != 1:
            message = "Bygningerne kan ikke knyttes til BFE-numre. Læg Ejendomsrelation og Grund i samme mappe."
            raise Refused(Problem(message, job.report.file))
        names = {installation.number: _street(state, installation) for installation in supplied}
        if not names:
            raise Refused("Registret er tomt. Indlæs det først.")
        text = "Filen har intet BFE-nummer. Hvilken installation hører bygningen til?"
        choices = {number: f"{number} · {street}" for number, street in names.items()}
        number = job.answers.ask(Question("installation", "Installation", text, choices))
        chosen = next(installation for installation in supplied if installation.number == number)
        return [([chosen], next(iter(bbr.by_plot.values())))]
    by_bfe = grouped(supplied, lambda installation: state.properties[installation.property_id].bfe.lstrip("0"))
    if strangers := len(bbr.by_bfe.keys() - by_bfe.keys()):
        count = danish.count(strangers, "ejendom", "ejendomme")
        job.report.warn(f"{count} i udtrækket har et BFE-nummer, som ikke står i registret, og er sprunget over.")
    return [(sharing, bbr.by_bfe[bfe]) for bfe, sharing in by_bfe.items() if bfe and bfe in bbr.by_bfe]


def _proposal(
    bbr: Bbr, buildings: list[Entity], on_file: Premises, sharing: Sequence[Premises], uses: Mapping[str, str]
) -> tuple[Sequence[Part], list[str]]:
    """The parts to propose, and the doubts about them. Where BBR cannot be used, they are those on file."""
    try:
        survey = bbr.survey(buildings)
    except Refused as refused:
        return on_file.parts, [str(refused)]
    whole = Premises(parts=tuple(survey.parts())).bbr_area
    if not whole:
        return on_file.parts, ["BBR har intet areal på grunden, fx ved en ejerlejlighed. Kontrollér arealet selv."]
    if len(sharing) > 1:
        shared_m2 = sum(premises.bbr_area for premises in sharing)
        doubt = (
            f"BBR har {danish.number(whole)} m² på hele ejendommen, og dens {len(sharing)} installationer har "
            f"{danish.number(shared_m2)} m². BBR siger ikke, hvordan de fordeles, så ret dem selv."
        )
        return on_file.parts, [] if whole == shared_m2 else [doubt]
    return _merged(survey, on_file, uses)


def _merged(survey: BbrSurvey, on_file: Premises, uses: Mapping[str, str]) -> tuple[list[Part], list[str]]:
    """BBR's parts, each with what is on file about its heating, access and agreement."""
    business = [part for part in on_file.parts if part.use not in ("dwelling", "ancillary")]
    guess = max(business, key=lambda part: part.m2).use if business else UNSTATED_BUSINESS
    new = survey.parts(guess)
    doubts = []
    if any(map(_has_untold, business)) and Premises(parts=tuple(new)).business_area == on_file.business_area:
        new = [part for part in new if part.use in ("dwelling", "ancillary")] + business
    elif survey.unknown_m2:
        doubts.append(
            f"BBR siger ikke, hvad {survey.unknown_m2} m² erhverv bruges til. "
            f"De står som {(UNSTATED_NAMES.get(guess) or uses.get(guess, 'hidtil')).lower()}."
        )
    parts, unpaired = _carried_over(new, on_file.parts)
    if lost := [part for part in unpaired if _has_untold(part)]:
        doubts.append(f"{parts_text(lost, uses)} står ikke i BBR og udgår.")
    return parts, doubts


def _carried_over(new: list[Part], old: Sequence[Part]) -> tuple[list[Part], list[Part]]:
    """The new parts with the details of the old ones that have their use and place, and the old ones left over."""
    unpaired = list(old)
    partners: dict[int, Part] = {}
    for must_have_same_size in (True, False):
        for position, part in enumerate(new):
            alike = [other for other in unpaired if other.use == part.use and other.place == part.place]
            if must_have_same_size:
                alike = [other for other in alike if other.m2 == part.m2]
            if alike and position not in partners:
                partners[position] = alike[0]
                unpaired.remove(alike[0])
    parts = list(new)
    for position, partner in partners.items():
        parts[position] = partner.model_copy(update={"m2": new[position].m2})
    return parts, unpaired


def _has_untold(part: Part) -> bool:
    """Whether it has details that BBR does not hold."""
    return bool(part.heating or part.direct_access or part.agreement)


def _unasked(parts: Sequence[Part], on_file: Premises) -> list[str]:
    """A doubt about the side rooms that are new, since BBR does not say how they are warmed."""
    new = Counter(part.name.lower() for part in parts if part.use == "ancillary")
    new -= Counter(part.name.lower() for part in on_file.parts if part.use == "ancillary")
    text = f"BBR oplyser ikke varme og direkte adgang i {danish.listing(list(new))}."
    return [f"{text} Der regnes uden begge dele, indtil du retter det."] if new else []
