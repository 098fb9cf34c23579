"""When a customer's page offers an estate. It stands apart from the dialog, so that the page opens quickly."""

from fjvdesk.office.ledger import estates
from fjvdesk.office.supply import parties
from fjvdesk.ui.desk import Desk


def has_estate(desk: Desk, customer_id: int) -> bool:
    return desk.read(estates.behind, customer_id) is not None


def may_get_estate(desk: Desk, customer_id: int) -> bool:
    customer = desk.read(parties.customers, [customer_id]).get(customer_id)
    return customer is not None and not customer.anonymised and not has_estate(desk, customer_id)
