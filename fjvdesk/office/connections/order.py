"""Keeps a case's steps in their order."""

from datetime import date

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.office.connections.kinds import CaseStep
from fjvdesk.office.connections.loading import load_case
from fjvdesk.office.connections.stages import STAGES, Case
from fjvdesk.office.session.books import Books


def open_case(books: Books, case_id: int) -> Case:
    """The case, unless it is closed."""
    case = load_case(books, case_id)
    if case.row.closed:
        raise Refused(f"Sagen er afsluttet: {STAGES[case.row.closed_as].lower()} {danish.day(case.row.closed)}.")
    return case


def agreed_case(books: Books, case_id: int) -> Case:
    """The case, if it is agreed so that work may be billed and done. Any other is refused."""
    case = open_case(books, case_id)
    if not case.row.accepted:
        raise Refused("Tilbuddet er ikke accepteret. Registrér accepten først.")
    if case.awaits_board:
        raise Refused("Ejendommen ligger uden for forsyningsområdet. Registrér bestyrelsens accept først.")
    return case


def laid_case(books: Books, case_id: int) -> tuple[Case, date]:
    """The case and the day its pipe was laid. One with no pipe yet is refused."""
    case = agreed_case(books, case_id)
    if not case.row.pipe_laid:
        raise Refused("Ledningen er ikke lagt. Registrér det først.")
    return case, case.row.pipe_laid


def check_paid(case: Case, step: CaseStep) -> None:
    """Checks that the step is not one that waits for an unpaid prepayment."""
    if case.pay_before != step:
        return
    before = "før ledningen lægges" if step == CaseStep.PIPE else "før måleren sættes op"
    if not case.prepayment:
        raise Refused(f"Takstbladet kræver betaling, {before}. Fakturér forudbetalingen først.")
    raise Refused(
        f"Takstbladet kræver betaling, {before}. Der mangler {danish.kroner(case.owing or case.prepayment.amount)} "
        f"på faktura {case.prepayment.number}."
    )


def check_pipe_day(books: Books, case: Case, day: date, *, field: str = "day") -> None:
    check_day(books, day, case.row.accepted, "accepten", field=field)
    check_day(books, day, case.row.board_accepted, "bestyrelsens accept", field=field)
    if case.withdraw_until and day <= case.withdraw_until and not case.row.early_work:
        raise Refused(
            f"Kunden kan fortryde til og med {danish.day(case.withdraw_until)}. Arbejdet må kun begynde før, "
            "hvis kunden udtrykkeligt har bedt om det. Registrér anmodningen, eller ret datoen.",
            field=field,
        )


def check_day(books: Books, day: date, earliest: date | None, step_before: str, *, field: str = "day") -> None:
    """Checks that the day lies from `earliest`, which is the day of the step before, up to the work date."""
    if day > books.today:
        raise Refused(
            f"Datoen ligger efter arbejdsdatoen {danish.day(books.today)}. Registrér det, når det er sket.", field=field
        )
    if earliest and day < earliest:
        raise Refused(f"Datoen ligger før {step_before}, {danish.day(earliest)}. Ret datoen.", field=field)
