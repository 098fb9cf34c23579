"""Taking building parts over from BBR, keeping what BBR cannot tell."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import ClassVar

from pydantic import Field

from fjvdesk.billing.pricing.premises import Part, Premises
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
_UNTOLD = ("heating", "direct_access", "agreement")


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
    held: Premises
    parts: Sequence[Part]  # what it would have; those on file where BBR cannot be used
    doubts: Sequence[str]
    uses: Mapping[str, str]  # the names of the sheet's uses
    obstacle: str = ""

    @property
    def differs(self) -> bool:
        return _sorted(self.parts) != _sorted(self.held.parts)

    @property
    def new(self) -> Premises:
        return self.held.model_copy(update={"parts": tuple(self.parts)})


def _sorted(parts: Sequence[Part]) -> list[tuple[object, ...]]:
    return sorted((part.use, part.place, part.m2, part.warmth, part.direct_access, part.agreement) for part in parts)


def open_bbr(books: Books, path: Path, answers: FileAnswers) -> Bbr:
    return Bbr(read_bbr(path, answers, books.progress), books.settings(BbrUses).by_code)


def import_bbr(books: Books, path: Path, given: Mapping[str, str], mode: Mode = "all") -> ImportReport:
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
    """`edited` holds, by installation, parts that the user has settled on in place of BBR's."""
    job = Job(books, "bbr", mode, ImportReport(name), answers)
    state, pending, matches = RegisterState(books), PendingChanges(job), []
    changes = PremisesChanges(state, pending)
    sheet = books.tariff.nearest(changes.first_day)
    rule = sheet.area
    ask = any(each.heating or each.direct_access is not None for each in (rule.weights if rule else ()))
    for sharing, buildings in counted(_pairs(state, bbr, job), "Sammenligner med BBR", books.progress):
        held = [state.premises(each, changes.day_for(each)) for each in sharing]
        for each, premises in zip(sharing, held, strict=True):
            parts, doubts = _proposal(bbr, buildings, premises, held, sheet.known_uses)
            doubts += _unasked(parts, premises) if ask else []
            if edited and each.id in edited:
                parts, doubts = edited[each.id], []
            address = street_of(state.properties[each.property_id].address, each.door)
            match = BbrMatch(each.id, each.number, address, premises, parts, doubts, sheet.known_uses)
            try:
                if match.differs:
                    changes.check(each)
            except Refused as refused:
                match = replace(match, obstacle=str(refused))
            matches.append(match)
            _count(job, pending, changes, each, match)
    pending.store()
    return job.finish(TITLE), matches


def _count(job: Job, pending: PendingChanges, changes: PremisesChanges, installation: Fact, match: BbrMatch) -> None:
    report, name = job.report, f"Installation {match.number}, {match.address}"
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
    supplied = [each for each in state.installations if not each.last_day or each.last_day >= state.books.today]
    supplied.sort(key=lambda each: danish.sort_key(each.number))
    if not bbr.by_bfe:
        if len(bbr.by_plot) != 1:
            message = "Bygningerne kan ikke knyttes til BFE-numre. Læg Ejendomsrelation og Grund i samme mappe."
            raise Refused(Problem(message, job.report.file))
        names = {each.number: street_of(state.properties[each.property_id].address, each.door) for each in supplied}
        if not names:
            raise Refused("Registret er tomt. Indlæs det først.")
        text = "Filen har intet BFE-nummer. Hvilken installation hører bygningen til?"
        choices = {number: f"{number} · {street}" for number, street in names.items()}
        number = job.answers.ask(Question("installation", "Installation", text, choices))
        chosen = next(each for each in supplied if each.number == number)
        return [([chosen], next(iter(bbr.by_plot.values())))]
    by_bfe = grouped(supplied, lambda each: state.properties[each.property_id].bfe.lstrip("0"))
    if strangers := len(bbr.by_bfe.keys() - by_bfe.keys()):
        count = danish.count(strangers, "ejendom", "ejendomme")
        job.report.warn(f"{count} i udtrækket har et BFE-nummer, som ikke står i registret, og er sprunget over.")
    return [(sharing, bbr.by_bfe[bfe]) for bfe, sharing in by_bfe.items() if bfe and bfe in bbr.by_bfe]


def _proposal(
    bbr: Bbr, buildings: list[Entity], held: Premises, sharing: Sequence[Premises], uses: Mapping[str, str]
) -> tuple[Sequence[Part], list[str]]:
    try:
        survey = bbr.survey(buildings)
    except Refused as refused:
        return held.parts, [str(refused)]
    whole = Premises(parts=tuple(survey.parts())).bbr_area
    if not whole:
        return held.parts, ["BBR har intet areal på grunden, fx ved en ejerlejlighed. Kontrollér arealet selv."]
    if len(sharing) > 1:
        on_file = sum(each.bbr_area for each in sharing)
        doubt = (
            f"BBR har {danish.number(whole)} m² på hele ejendommen, og dens {len(sharing)} installationer har "
            f"{danish.number(on_file)} m². BBR siger ikke, hvordan de fordeles, så ret dem selv."
        )
        return held.parts, [doubt] * (whole != on_file)
    return _merged(survey, held, uses)


def _merged(survey: BbrSurvey, held: Premises, uses: Mapping[str, str]) -> tuple[list[Part], list[str]]:
    """BBR's parts, each with what is on file about its heating, access and agreement."""
    business = [part for part in held.parts if part.use not in ("dwelling", "ancillary")]
    guess = max(business, key=lambda part: part.m2).use if business else "office"
    new, left, doubts = survey.parts(guess), list(held.parts), []
    if any(map(_has_untold, business)) and Premises(parts=tuple(new)).business_area == held.business_area:
        new = [part for part in new if part.use in ("dwelling", "ancillary")] + business
    elif survey.unknown_m2:
        doubts.append(
            f"BBR siger ikke, hvad {survey.unknown_m2} m² erhverv bruges til. "
            f"De står som {uses.get(guess, 'hidtil').lower()}."
        )
    pairs: dict[int, Part] = {}
    for exactly in (True, False):
        for at, part in enumerate(new):
            alike = (old for old in left if (old.use, old.place) == (part.use, part.place))
            if at not in pairs and (old := next((each for each in alike if each.m2 == part.m2 or not exactly), None)):
                pairs[at] = left.pop(left.index(old))
    parts = [pairs[at].model_copy(update={"m2": part.m2}) if at in pairs else part for at, part in enumerate(new)]
    if lost := [part for part in left if _has_untold(part)]:
        doubts.append(f"{parts_text(lost, uses)} står ikke i BBR og udgår.")
    return parts, doubts


def _has_untold(part: Part) -> bool:
    return any(getattr(part, name) for name in _UNTOLD)


def _unasked(parts: Sequence[Part], held: Premises) -> list[str]:
    """About the side rooms that are new, where the sheet's area depends on how they are warmed."""
    new = Counter(part.name.lower() for part in parts if part.use == "ancillary")
    new -= Counter(part.name.lower() for part in held.parts if part.use == "ancillary")
    text = f"BBR oplyser ikke varme og direkte adgang i {danish.listing(list(new))}."
    return [f"{text} Der regnes uden begge dele, indtil du retter det."] if new else []
