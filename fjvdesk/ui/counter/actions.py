"""The customer page's small actions, and when its actions apply."""

from fjvdesk.office.counter.glance import identity
from fjvdesk.office.ledger import accounts
from fjvdesk.office.register.stays import stays_of
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk


def is_named(desk: Desk, customer_id: int) -> bool:
    """Whether the customer has not been anonymised."""
    return desk.read(identity, customer_id).customer.anonymised is None


def owes(desk: Desk, customer_id: int) -> bool:
    return desk.read(accounts.standing_of, customer_id).balance > 0


def has_home(desk: Desk, customer_id: int) -> bool:
    return bool(desk.read(stays_of, customer_id))


def show_home(desk: Desk, customer_id: int) -> None:
    home = desk.read(stays_of, customer_id)[0]
    desk.go(Place("register", home.installation_id))
