"""Issuing from the window: assumed values first, then the question, then the work."""

from collections.abc import Callable, Sequence

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.office.yearend import review
from fjvdesk.office.yearend.issuing import IssuedRun, issue_statements
from fjvdesk.office.yearend.rows import StatementRow
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.tariffs.assumed import show_assumed
from fjvdesk.ui.widgets.basics import confirm


def ask_and_issue(
    desk: Desk, year: int, rows: Sequence[StatementRow], then: Callable[[IssuedRun], object], *, everyone: bool
) -> None:
    """Asks, and then issues. `rows` is the one statement to issue, or with `everyone` all of the year's that can be."""
    if not rows:
        raise Refused("Ingen opgørelser er klar til at blive udstedt.")
    warnings = desk.read(lambda books: list(review.year_warnings(books, year)))

    def issue() -> None:
        only = None if everyone else rows[0]
        ids = [only.site.id] if only else None
        issued = desk.work("Udsteder opgørelser", lambda office: office.run(issue_statements, year, ids, only=only))
        desk.say(f"{danish.count(len(issued.rows), 'opgørelse', 'opgørelser')} er udstedt.")
        then(issued)

    def ask() -> None:
        notes = [f"Bemærk: {warning}" for warning in warnings if warning.field not in ("assumed", "utility")]
        paragraphs = [review.issuing_question(rows), "\n".join(notes)]
        confirm(desk.window, "\n\n".join(paragraph for paragraph in paragraphs if paragraph), "Udsted", issue)

    if any(warning.field == "assumed" for warning in warnings):
        show_assumed(desk, ask)
    else:
        ask()
