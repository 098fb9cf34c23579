"""The connection cases' deadlines on Huskeliste."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta

from sqlmodel import col, func, select

from fjvdesk.billing.facts import Facts
from fjvdesk.billing.withdrawal import TIME_TO_REFUND
from fjvdesk.core import danish
from fjvdesk.core.periods import add_months
from fjvdesk.office import accounts, parties
from fjvdesk.office.books import Books
from fjvdesk.office.connections.cases import load_cases
from fjvdesk.office.connections.settings import Offers
from fjvdesk.office.connections.stages import Case
from fjvdesk.office.supplies import load_premises
from fjvdesk.office.todo import Place, Todo
from fjvdesk.store.tables.register import Installation, StoredPremises

_LISTED = 3  # more of one kind than this become one entry
_WAITING = {
    "send": "Tilbuddet skal sendes",
    "board": "Bestyrelsen skal acceptere tilslutningen",
    "prepay": "Forudbetalingen skal faktureres",
    "final": "Tilslutningen skal slutafregnes",
    "plots": "Parcellerne skal oprettes",
}


def todos(books: Books) -> Iterator[Todo]:
    alike: defaultdict[str, list[tuple[Case, Todo]]] = defaultdict(list)
    held = load_cases(books)
    withdrawn = accounts.standings(books, [case.customer.id for case in held if _may_be_owed(case)])
    for case in held:
        for todo in _of_case(case, books.settings(Offers).warn_days):
            alike[todo.text].append((case, todo))
        if case.row.closed and _may_be_owed(case) and (standing := withdrawn.get(case.customer.id)) and standing.credit:
            text = f"Betal {danish.kroner(standing.credit)} tilbage efter fortrudt tilslutning: {case.row.address}"
            yield Todo(text, Place("payments", case.customer.id, "accounts"), case.row.closed + TIME_TO_REFUND, True)
    for text, found in alike.items():
        if len(found) <= _LISTED:
            yield from (Todo(f"{text}: {case.row.address}", each.place, each.due, each.urgent) for case, each in found)
        else:
            first = min((each for _, each in found), key=lambda each: each.due or books.today)
            yield Todo(f"{text}: {len(found)} sager", first.place, first.due, first.urgent)
    yield from _grown(books)


def _may_be_owed(case: Case) -> bool:
    """Somebody who also buys heat will have other credits in time, which are not the case's."""
    row = case.row
    recent = row.closed is not None and case.today <= add_months(row.closed, 2)
    return row.closed_as == "withdrawn" and len(case.papers) > 1 and (row.own_customer or recent)


def _of_case(case: Case, warn_days: int) -> Iterator[Todo]:
    place, today, deadline = Place("connections", case.id), case.today, case.deadline
    if case.step in _WAITING:
        yield Todo(_WAITING[case.step], place)
    if case.step == "answer" and deadline and deadline <= today + timedelta(warn_days):
        yield Todo("Tilbuddet udløber snart", place, deadline)
    if case.step == "payment" and deadline and deadline < today:
        yield Todo("Arbejdet venter på en forfalden forudbetaling", place, deadline, urgent=True)
    if case.step == "pipe" and (until := case.withdraw_until) and until >= today and not case.row.early_work:
        yield Todo("Vent med at grave, for kunden kan stadig fortryde", place, until)
    if case.step and case.unregistered and (last := case.meter_deadline):
        if last < today:
            yield Todo("Fristen for måleren er udløbet. Start de faste bidrag", place, last, urgent=True)
        elif add_months(last, -1) <= today:
            yield Todo("Måleren skal snart op, ellers begynder de faste bidrag", place, last)


def _grown(books: Books) -> Iterator[Todo]:
    """Area that has been entered in the register and never paid for."""
    sheet = books.tariff.nearest(books.today)
    if not sheet.extension:
        return
    query = select(Installation.id, col(Installation.paid_m2)).join(StoredPremises)
    query = query.where(col(Installation.paid_m2).is_not(None), col(Installation.last_day).is_(None))
    paid = dict(books.session.exec(query.group_by(col(Installation.id)).having(func.count() > 1)).all())
    areas = {key: Facts(sheet, dated[-1][1]).area_if_known() for key, dated in load_premises(books, paid).items()}
    grown = [key for key, area in areas.items() if area and area.m2 > (paid[key] or 0)]
    for site in parties.sites(books, grown).values():
        text = f"Arealet er større end det, der er betalt bidrag for (se »Udvidelse«): {site.street}"
        yield Todo(text, Place("register", site.id, "areas"))
