"""The payment plans on file."""

from collections.abc import Collection

from pydantic import TypeAdapter
from sqlmodel import col, select

from fjvdesk.billing.receivables.debt import AgreedPlan, PlanPart
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import among
from fjvdesk.store.credited import uncredited
from fjvdesk.store.tables.arrears import PaymentPlan

PARTS = TypeAdapter(tuple[PlanPart, ...])
ENTRIES = TypeAdapter(frozenset[int])
MOST_PARTS = 36  # where the sheet sets no limit


def most_parts(books: Books) -> int:
    return books.tariff.nearest(books.today).arrears.plan_parts or MOST_PARTS


def latest_plans(
    books: Books, customer_ids: Collection[int] | None = None, *, before: int | None = None
) -> dict[int, AgreedPlan]:
    """By customer, among those agreed `before` the plan with that id. Crediting a plan's letter undoes the plan."""
    query = select(PaymentPlan).where(among(PaymentPlan.customer_id, customer_ids), uncredited(PaymentPlan.document))
    if before is not None:
        query = query.where(PaymentPlan.id < before)
    return {
        plan.customer_id: AgreedPlan(
            id=plan.id,
            document=plan.document,
            day=plan.day,
            parts=PARTS.validate_json(plan.parts),
            entries=ENTRIES.validate_json(plan.entries),
            ended=plan.ended,
        )
        for plan in books.session.exec(query.order_by(col(PaymentPlan.id)))
    }


def claims_by_agreement(books: Books, customer_ids: Collection[int] | None) -> dict[int, frozenset[int]]:
    """By the number of a plan's letter: the entries that it covers."""
    query = select(PaymentPlan.document, PaymentPlan.entries).where(among(PaymentPlan.customer_id, customer_ids))
    return {number: ENTRIES.validate_json(entries) for number, entries in books.session.exec(query)}


def planned_entries(books: Books) -> set[int]:
    """The claims that are paid by hand in parts, and so must not be collected whole."""
    return {entry for plan in latest_plans(books).values() if not plan.ended for entry in plan.entries}
