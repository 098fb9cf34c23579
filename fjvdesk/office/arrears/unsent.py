"""Whether the customer has had the letters that the next step against her rests on."""

from collections.abc import Mapping

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.receivables.debt import Debt
from fjvdesk.billing.receivables.dunning import STEPS
from fjvdesk.core import danish
from fjvdesk.office.ledger import dispatches
from fjvdesk.office.session.books import Books

_DEMANDS = (DocumentKind.REMINDER, DocumentKind.SHUTOFF_NOTICE, DocumentKind.COLLECTION_NOTICE)


def warnings(books: Books, debts: Mapping[int, Debt]) -> dict[int, str]:
    """By customer: a sentence that names those of the letters that have never left the outbox."""
    grounds = {customer_id: _grounds(debt) for customer_id, debt in debts.items()}
    numbers: set[int] = set().union(*grounds.values())
    if not numbers:
        return {}
    waiting = dispatches.never_sent(books, numbers)
    sentences = {}
    for customer_id, letters in grounds.items():
        if names := [f"{name} nr. {number}" for number, name in sorted(letters.items()) if number in waiting]:
            sentences[customer_id] = f"Kunden har ikke fået {danish.listing(names)}, som stadig ligger i Udbakke"
    return sentences


def _grounds(debt: Debt) -> dict[int, str]:
    """By number, the letters that the next step rests on: the latest demand, and the bills that it did not cover."""
    demand = debt.latest(*_DEMANDS)
    undemanded = [claim for claim in debt.overdue if demand is None or claim.due >= demand.day]
    grounds = {claim.movement.document: "regning" for claim in undemanded if claim.movement.document}
    if demand is None:
        return grounds
    grounds[demand.number] = STEPS[demand.kind].lower()
    if alternatives := debt.latest(DocumentKind.ALTERNATIVES):
        grounds[alternatives.number] = "brev"
    return grounds
