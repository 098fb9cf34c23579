"""This part's entries on Huskeliste."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.receivables.interest import half_year, half_year_name
from fjvdesk.core import danish
from fjvdesk.office.arrears.lists import MOVED, deposit_rows, shutoff_rows
from fjvdesk.office.arrears.proposals import lapse_warning, open_cases
from fjvdesk.office.arrears.settings import ArrearsSettings
from fjvdesk.office.ledger import estates, holds
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Place, Todo

_DUE = {
    DocumentKind.REMINDER: "skal have en rykker",
    DocumentKind.SHUTOFF_NOTICE: "kan få lukkevarsel",
    DocumentKind.COLLECTION_NOTICE: "kan få inkassovarsel",
    DocumentKind.HANDOVER: "kan overdrages til inkasso",
    DocumentKind.SHUTOFF: "står til lukning",
}


def todos(books: Books) -> Iterable[Todo]:
    yield from holds.todos(books)
    yield from estates.todos(books)
    cases = open_cases(books)
    for step, words in _DUE.items():
        due = [case for case in cases if case.next.step == step and case.next.is_due(books.today)]
        day = min((case.next.day for case in due if case.next.day), default=None)
        yield from _about([case.customer.id for case in due], words, "arrears", day)
    broken = [case.customer.id for case in cases if case.debt.plan_state == "broken"]
    yield from _about(broken, "har misligholdt en betalingsordning", "plans")
    lapsing = sorted((case.debt.first_lapse, case.customer.id) for case in cases if lapse_warning(case))
    if lapsing:
        words = "har krav, der er ved at blive forældet eller er blevet det"
        yield from _about([customer_id for _, customer_id in lapsing], words, "arrears", lapsing[0][0], urgent=True)
    unknown = half_year(books.today).first not in books.settings(ArrearsSettings).lending_rates
    if unknown and any(case.debt.overdue for case in cases):
        yield Todo(f"Skriv udlånsrenten for {half_year_name(books.today)}", Place("", action="lending_rate"))
    closed = shutoff_rows(books, reopened=False)
    left = [row.customer.id for row in closed if row.may_reopen == MOVED]
    yield from _about(left, "er flyttet fra en adresse, hvor der stadig er lukket for varmen", "shutoffs")
    waiting = [row.customer.id for row in closed if row.may_reopen not in ("", MOVED)]
    yield from _about(waiting, "har fået lukket for varmen og kan få den igen", "shutoffs", urgent=True)
    deposits = deposit_rows(books)
    late = [row.customer.id for row in deposits if row.overdue and not row.gone]
    yield from _about(late, "har ikke stillet depositum til tiden", "deposits")
    gone = [row.customer.id for row in deposits if row.gone and row.holding.held]
    yield from _about(gone, "er fraflyttet og har stadig depositum stående", "deposits")


def _about(
    customer_ids: Sequence[int], words: str, pane: str, due: date | None = None, *, urgent: bool = False
) -> Iterator[Todo]:
    if customer_ids:
        who = danish.count(len(set(customer_ids)), "kunde", "kunder")
        yield Todo(f"{who} {words}", Place("payments", customer_ids[0], pane), due, urgent)
