"""Why a customer who seems to be behind must not be reminded: the delay is ours, or the money may have come."""

from collections.abc import Collection, Mapping
from datetime import date

from sqlmodel import col, func, select

from fjvdesk.billing.receivables.fates import FateKind, Fates
from fjvdesk.billing.receivables.requests import RequestState, Way
from fjvdesk.core import danish
from fjvdesk.office.payments import answers, bank
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.payments import Answer, Delivery, DeliveryKind


def money_may_have_come(books: Books, fates: Mapping[int, Fates]) -> dict[int, str]:
    """By customer: why no letter about arrears may go to them at all."""
    behind = {
        customer_id: customer_fates
        for customer_id, customer_fates in fates.items()
        if customer_fates.standing.overdue(books.today)
    }
    if not behind:
        return {}
    reasons = {}
    last_answer = (
        books.session.exec(select(func.max(Delivery.day)).where(Delivery.kind == DeliveryKind.PAYMENTS)).one()
        or date.min
    )
    for customer_id, customer_fates in behind.items():
        for fate in customer_fates.overdue(books.today):
            slip = fate.request
            is_theirs = slip and slip.way is Way.BETALINGSSERVICE_SLIP and slip.state is RequestState.SENT
            if is_theirs and fate.day and last_answer < fate.day:
                reasons[customer_id] = (
                    f"Kunden fik kort fra Betalingsservice til {danish.day(fate.day)}, og svaret er ikke indlæst"
                )
    for customer_id in _on_the_waiting_list(books, behind):
        reasons[customer_id] = "En post fra Betalingsservice står på ventelisten"
    for suggestion in bank.suggestions(books):
        if suggestion.may_be_unbooked and suggestion.customer_id in behind:
            line = suggestion.line
            reasons[suggestion.customer_id] = (
                f"En indbetaling på {danish.kroner(line.amount)} af {danish.day(line.day)} skal godkendes under Bank"
            )
    return reasons


def claims_left_alone(fates: Fates) -> set[int]:
    """The entries that cannot be overdue, because not all that is left of them has been asked for by hand."""
    in_the_customers_hands = (FateKind.BY_HAND, FateKind.PLANNED)
    return {
        fate.claim.movement.id
        for fate in fates.claims
        if fate.claim and (fate.obstacle or fate.kind not in in_the_customers_hands)
    }


def claims_on_hold(fates: Fates) -> set[int]:
    """The entries that are owed, but that a hold keeps from being pursued."""
    return {
        fate.claim.movement.id for fate in fates.claims if fate.claim and (fate.kind is FateKind.HELD or fate.obstacle)
    }


def why_left_alone(fates: Fates, hold_texts: Collection[str]) -> str:
    """The reasons why claims are not pursued, as the list of arrears shows them."""
    reasons = list(hold_texts)
    for fate in fates.untold:
        if fate.kind is FateKind.MISSED and fate.day:
            reasons.append(f"Kom ikke med i opkrævningen til {danish.day(fate.day)}: send en betalingsbesked")
        elif fate.kind is FateKind.UNASKED:
            reasons.append("Er ikke opkrævet: send en betalingsbesked")
    return "; ".join(dict.fromkeys(reasons))


def _on_the_waiting_list(books: Books, customer_ids: Collection[int]) -> list[int]:
    waiting = col(Answer.waiting).in_(answers.REASONS), among(Answer.customer_id, customer_ids)
    return [
        customer_id for customer_id in books.session.exec(select(Answer.customer_id).where(*waiting)) if customer_id
    ]
