"""One customer's letter, as a run with a single choice."""

from fjvdesk.office.arrears.run import ChosenLetter, send, uncharged_interest


def remind(books, customer_id):
    return send(books, [ChosenLetter(customer_id, "reminder")])[0]


def charge_interest(books, customer_id):
    """None if there is none to charge."""
    return send(books, [ChosenLetter(customer_id, "interest")])[0] if uncharged_interest(books, customer_id) else None
