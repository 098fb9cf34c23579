"""A customer's addresses: where they live, have lived or own, and where they have asked to be connected."""

from datetime import date
from typing import NamedTuple

from fjvdesk.core import danish
from fjvdesk.office.connections.stages import STAGES
from fjvdesk.office.counter.alerts import cases_of
from fjvdesk.office.register.stays import Tense, stays_of
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Place


class ListedStay(NamedTuple):
    address: str
    relation: str
    first_day: date
    last_day: date | None
    is_over: bool
    place: Place


def listed_stays(books: Books, customer_id: int) -> list[ListedStay]:
    """Those that still last come first."""
    rows = [
        ListedStay(
            address=f"{stay.street}, {stay.town}",
            relation=stay.role.capitalize(),
            first_day=stay.first_day,
            last_day=stay.last_day,
            is_over=stay.tense is Tense.FORMER,
            place=Place("register", stay.installation_id),
        )
        for stay in stays_of(books, customer_id)
    ]
    rows += (
        ListedStay(
            address=f"{case.row.address}, {case.row.postcode} {case.row.town}",
            relation=f"Sag {case.id}: {danish.in_sentence(STAGES[case.stage])}",
            first_day=case.row.enquired,
            last_day=case.row.closed,
            is_over=not case.step,
            place=Place("connections", case.id),
        )
        for case in cases_of(books, customer_id)
    )
    return sorted(rows, key=lambda row: row.is_over)
