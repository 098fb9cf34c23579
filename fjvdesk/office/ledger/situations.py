"""Loads what `receivables.fates.decide` needs to know of some customers, with a fixed number of queries."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from sqlalchemy import select as select_columns
from sqlmodel import col, select

from fjvdesk.billing.aconto.instalments import RateKind, kind_of
from fjvdesk.billing.receivables.fates import Fates, decide
from fjvdesk.billing.receivables.ledger import Movement
from fjvdesk.billing.receivables.requests import Request, RequestState, as_asked
from fjvdesk.billing.receivables.situation import Situation
from fjvdesk.core.money import total
from fjvdesk.core.periods import Period
from fjvdesk.office.ledger import histories, holds
from fjvdesk.office.ledger.agreed import planned_entries
from fjvdesk.office.ledger.terms import terms_of
from fjvdesk.office.ledger.underway import never_answered
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.supplied import Settling, awaiting_statement, supplied_after
from fjvdesk.store.bulk import among, plain_rows
from fjvdesk.store.tables.payments import BankAccount, Delivery
from fjvdesk.store.tables.payments import Collection as StoredCollection
from fjvdesk.store.tables.register import Customer, Mandate


@dataclass
class Drafted:
    """What is about to be issued, and is not in the books yet."""

    movements: dict[int, list[Movement]] = field(default_factory=dict)  # by customer
    statements: list[Settling] = field(default_factory=list)
    crediting: set[int] = field(default_factory=set)


def fates(books: Books, customer_ids: Collection[int]) -> dict[int, Fates]:
    return {customer_id: decide(situation) for customer_id, situation in load(books, customer_ids).items()}


def fates_of(books: Books, customer_id: int) -> Fates:
    books.get(Customer, customer_id)
    return decide(load(books, [customer_id], whole_history=True)[customer_id])


def load(
    books: Books, customer_ids: Collection[int], drafted: Drafted | None = None, *, whole_history: bool = False
) -> dict[int, Situation]:
    """By customer. Claims that were paid up long ago are there only with `whole_history`."""
    if not customer_ids:
        return {}
    drafted = drafted or Drafted()
    if whole_history:
        pasts = histories.whole(books, customer_ids)
    else:
        pasts = histories.recent(books, customer_ids, drafted.movements)
    passed_over = never_answered(books)
    asked = {customer_id: _counted_on(past.requests, passed_over) for customer_id, past in pasts.items()}
    movements = {}
    for customer_id in customer_ids:
        booked = as_asked(pasts[customer_id].movements, asked[customer_id])
        movements[customer_id] = [*booked, *drafted.movements.get(customer_id, ())]

    in_credit = [
        customer_id for customer_id in customer_ids if _may_have_credit(movements[customer_id], asked[customer_id])
    ]
    awaiting = awaiting_statement(books, in_credit, drafted.statements, drafted.crediting)
    with_account = select(BankAccount.customer_id).where(among(BankAccount.customer_id, in_credit))
    bank_accounts = set(books.session.exec(with_account))
    supplied = supplied_after(books, customer_ids, books.today)
    mandates = _mandates(books, customer_ids)
    collected = _collected(books, customer_ids)
    on_hold = holds.in_force(books, customer_ids)
    planned = planned_entries(books)

    ordinary = terms_of(books, RateKind.RATE)
    terms = {RateKind.RATE: ordinary, RateKind.USE: ordinary, RateKind.MONTH: terms_of(books, RateKind.MONTH)}
    billing = select_columns(col(Customer.id), col(Customer.billing)).where(among(Customer.id, customer_ids))
    situations = {}
    for customer_id, way_of_billing in plain_rows(books.session, billing):
        kind = kind_of(way_of_billing, has_rates=bool(ordinary.collection_dates))
        situations[customer_id] = Situation(
            terms=terms[kind],
            movements=movements[customer_id],
            requests=asked[customer_id],
            mandates=mandates.get(customer_id, ()),
            collected_on=collected.get(customer_id, ()),
            holds=on_hold.get(customer_id, ()),
            planned=planned,
            supplied=supplied.get(customer_id, ()),
            awaits_statement=customer_id in awaiting,
            billed_by_use=kind == RateKind.USE,
            has_bank_account=customer_id in bank_accounts,
        )
    return situations


def _counted_on(asked: Sequence[Request], passed_over: Collection[int]) -> Sequence[Request]:
    """A draw that Betalingsservice's answers have passed over counts as rejected."""
    if not passed_over:
        return asked
    counted = []
    for request in asked:
        is_lost = request.state is RequestState.ORDERED and request.collection_id in passed_over
        counted.append(request._replace(state=RequestState.REJECTED) if is_lost else request)
    return counted


def _may_have_credit(movements: Sequence[Movement], asked: Sequence[Request]) -> bool:
    ordered = total(request.amount for request in asked if request.state is RequestState.ORDERED)
    return total(movement.amount for movement in movements) < ordered


def _mandates(books: Books, customer_ids: Collection[int]) -> Mapping[int, list[Period]]:
    query = select_columns(col(Mandate.customer_id), col(Mandate.first_day), col(Mandate.last_day))
    mandates: dict[int, list[Period]] = {}
    for customer_id, first, last in plain_rows(books.session, query.where(among(Mandate.customer_id, customer_ids))):
        mandates.setdefault(customer_id, []).append(Period.of(first, last))
    return mandates


def _collected(books: Books, customer_ids: Collection[int]) -> Mapping[int, list[date]]:
    """By customer: the dates, from today on, of the 0601s that hold them."""
    query = select_columns(col(StoredCollection.customer_id), col(Delivery.due)).join(Delivery)
    query = query.where(
        col(Delivery.due) >= books.today,
        col(Delivery.withdrawn).is_(None),
        among(StoredCollection.customer_id, customer_ids),
    )
    dates: dict[int, list[date]] = {}
    for customer_id, due in plain_rows(books.session, query):
        dates.setdefault(customer_id, []).append(due)
    return dates
