"""The five steps of a year's settlement: what each holds and says, and whether it is done."""

from collections.abc import Sequence
from dataclasses import dataclass

from fjvdesk.core import danish
from fjvdesk.office.yearend import review
from fjvdesk.office.yearend.causes import blocked_groups
from fjvdesk.office.yearend.review import YearReview
from fjvdesk.office.yearend.rows import StatementRow, StatementState
from fjvdesk.ui.icons import Mark

READINGS, CHECKS, DRAFTS, ISSUE, PRINT = range(5)  # the steps' tabs
_SOME_BLOCKED = (
    "En blokeret opgørelse kan ikke udstedes, før årsagen er klaret. De øvrige kan udstedes, men se dem efter."
)


@dataclass(frozen=True)
class YearEndStep:
    name: str
    count: str  # under the name on its tab
    rows: Sequence[StatementRow]
    advice: str  # shown when it has rows
    empty: str  # shown when it has none


def marks_of(year: YearReview, *, all_sent: bool) -> list[Mark]:
    """Where each step stands. A step is ticked when no statement has anything left to do in it."""
    counts = year.counts
    if not year.rows:
        return [Mark.OPEN] * (PRINT + 1)
    unissued = len(year.rows) - counts[StatementState.ISSUED]
    nothing_wrong = Mark.WAITING if counts[StatementState.WAITING] else Mark.DONE
    readings = Mark.BAD if year.unread else nothing_wrong
    checks = nothing_wrong
    if counts[StatementState.BLOCKED]:
        checks = Mark.BAD
    elif counts[StatementState.SUSPICIOUS] or (unissued and year.warnings):
        checks = Mark.WARNING
    issuing = Mark.OPEN if unissued else Mark.DONE
    sending = issuing if all_sent else Mark.OPEN
    return [readings, checks, issuing, issuing, sending]


def steps_of(year: YearReview) -> list[YearEndStep]:
    blocked = year.counts[StatementState.BLOCKED]
    suspicious = year.counts[StatementState.SUSPICIOUS]
    waiting = year.counts[StatementState.WAITING]
    ready = year.having(StatementState.SUSPICIOUS, StatementState.READY)
    issued = year.having(StatementState.ISSUED)
    blocked_by_cause = [statement for group in blocked_groups(year.rows) for statement in group.rows]
    nobody = "" if year.rows else "Ingen installationer fik varme i året. Opret eller indlæs dem under Ejendomme."
    waiting_note = f" {danish.number(waiting)} venter på, at perioden slutter." if waiting else ""
    blocked_note = " De blokerede kan udstedes senere." if blocked else ""
    missing = f"{danish.number(len(year.unread))} mangler"
    if estimated := sum(statement.estimated for statement in ready):
        missing += f", {danish.number(estimated)} skønnet"
    return [
        YearEndStep(
            name="Aflæsninger",
            count=missing,
            rows=year.unread,
            advice="Indlæs eller indtast de aflæsninger, der mangler, eller skøn dem.",
            empty=nobody or f"Ingen aflæsninger mangler.{waiting_note}",
        ),
        YearEndStep(
            name="Kontrol",
            count=f"{danish.number(blocked)} blokeret, {danish.number(suspicious)} at se efter",
            rows=[*blocked_by_cause, *year.having(StatementState.SUSPICIOUS)],
            advice=_SOME_BLOCKED if blocked else "De kan udstedes, men noget ser forkert ud. Se dem efter først.",
            empty=nobody or "Intet er blokeret, og intet ser forkert ud.",
        ),
        YearEndStep(
            name="Gennemsyn",
            count=f"{danish.number(len(ready))} udkast",
            rows=year.having(
                StatementState.BLOCKED, StatementState.SUSPICIOUS, StatementState.READY, StatementState.WAITING
            ),
            advice=f"Vælg en opgørelse for at se dens linjer og brevet. Intet er gemt endnu.{waiting_note}",
            empty=nobody or "Alle årets opgørelser er udstedt.",
        ),
        YearEndStep(
            name="Udsted",
            count=f"{danish.number(len(ready))} klar",
            rows=ready,
            advice=f"Opgørelserne i listen lyder på i alt {danish.kroner(review.sums(ready).total)}{blocked_note}",
            empty=nobody or f"Ingen opgørelser er klar til at blive udstedt.{waiting_note}",
        ),
        YearEndStep(
            name="Send ud",
            count=f"{danish.number(len(issued))} udstedt",
            rows=issued,
            advice="Intet i listen venter på at blive sendt.",
            empty=nobody or "Der er ikke udstedt nogen endnu.",
        ),
    ]
