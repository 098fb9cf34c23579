"""Worked cases as whole letters: drafts between placeholder parties."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

from fjvdesk.billing.connections.offer import Pipework
from fjvdesk.billing.connections.project import Development, Project
from fjvdesk.billing.statements.statement import Statement
from fjvdesk.billing.trials.worked_cases import WorkedCase
from fjvdesk.core.files import safe_name
from fjvdesk.core.joining import joined
from fjvdesk.core.progress import Progress, counted
from fjvdesk.letters.connections import offer
from fjvdesk.letters.heat import statement
from fjvdesk.letters.model.document import Document, Receiver, Sender
from fjvdesk.letters.passages.payment import on_an_empty_account
from fjvdesk.letters.render.files import write_each
from fjvdesk.office.session.texts import shipped_texts
from fjvdesk.office.worked_cases.running import CaseOutcome, Solved

_RECEIVER = Receiver("Kundens navn", ("Eksempelvej 1", "9999 Eksempelby"))


def write_case_letters(outcomes: Sequence[CaseOutcome], folder: Path, progress: Progress) -> None:
    """Writes a PDF for each case that was solved, named by its place among the cases and by its name."""
    for number, outcome in enumerate(counted(outcomes, "Skriver breve", progress, every=1), 1):
        if outcome.solved:
            write_each([(_letter(outcome.solved), folder / f"{number:03} {safe_name(outcome.name)}.pdf")])


def _letter(solved: Solved) -> Document:
    case = solved.case
    tariff = solved.tariff
    result = solved.result
    texts = {text_id: standard.text for text_id, standard in shipped_texts().items()}
    if isinstance(result, Statement):
        day = result.period.last
        about = statement.StatementBackground(year=tariff.year(tariff.year_of(day)), texts=texts)
        letter = on_an_empty_account(statement.statement_letter(result, day + timedelta(15), about))
    else:
        day = next(job.date for job in (case.offer, case.extension, case.development) if job)
        letter = offer.offer_letter(result, tariff, _project(case), day, offer.OfferBackground(texts))
    sender = Sender(tariff.on(day).utility, "Værkvej 1", "9999", "Eksempelby")
    subject = joined(" · ", ", ".join(_RECEIVER.address), letter.subject)
    return replace(letter, sender=sender, receiver=_RECEIVER, subject=subject)


def _project(case: WorkedCase) -> Project:
    """The case as a project, with the figures that the price rests on, since the offer states them."""
    if case.development:
        return Project(development=Development(cost=case.development.cost))
    work = Pipework.model_validate(case.offer.model_dump(exclude={"date"})) if case.offer else Pipework()
    return Project(premises=case.premises, work=work)
