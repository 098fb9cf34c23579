"""The connection cases' deadlines on Huskeliste."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta

from sqlmodel import col, func, select

from fjvdesk.billing.connections.withdrawal import TIME_TO_REFUND
from fjvdesk.core import danish
from fjvdesk.core.periods import add_months
from fjvdesk.office.connections.cases import load_cases
from fjvdesk.office.connections.changes import known_areas
from fjvdesk.office.connections.kinds import CaseStage, CaseStep
from fjvdesk.office.connections.settings import Offers
from fjvdesk.office.connections.sharing import NeighbourAnswer
from fjvdesk.office.connections.stages import Case
from fjvdesk.office.ledger import accounts
from fjvdesk.office.register.paid_area import paid_m2, standing_extensions
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Place, Todo
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.supplies import load_premises
from fjvdesk.store.tables.connections import CaseInstallation, ExtensionInvoice
from fjvdesk.store.tables.register import Installation, StoredPremises

_LISTED = 3  # more of one kind than this become one entry
_WAITING = {
    CaseStep.SEND: "Tilbuddet skal sendes",
    CaseStep.BOARD: "Bestyrelsen skal acceptere tilslutningen",
    CaseStep.PREPAY: "Forudbetalingen skal faktureres",
    CaseStep.FINAL: "Tilslutningen skal slutafregnes",
    CaseStep.PLOTS: "Parcellerne skal oprettes",
}


def todos(books: Books) -> Iterator[Todo]:
    alike: defaultdict[str, list[tuple[Case, Todo]]] = defaultdict(list)
    cases = load_cases(books)
    standings = accounts.standings(books, [case.payer.id for case in cases if _may_be_owed(case)])
    for case in cases:
        for todo in _of_case(case, books.settings(Offers).warn_days):
            alike[todo.text].append((case, todo))
        standing = standings.get(case.payer.id)
        if case.row.closed and _may_be_owed(case) and standing and standing.credit:
            text = f"Betal {danish.kroner(standing.credit)} tilbage efter fortrudt tilslutning: {case.row.address}"
            account = Place("payments", case.payer.id, "accounts")
            yield Todo(text, account, case.row.closed + TIME_TO_REFUND, urgent=True)
    for text, entries in alike.items():
        if len(entries) <= _LISTED:
            for case, todo in entries:
                yield Todo(f"{text}: {case.row.address}", todo.place, todo.due, todo.urgent)
        else:
            first = min((todo for _, todo in entries), key=lambda todo: todo.due or books.today)
            yield Todo(f"{text}: {len(entries)} sager", first.place, first.due, first.urgent)
    yield from _grown(books)


def _may_be_owed(case: Case) -> bool:
    """Whether a credit on the payer's account may be the refund after a withdrawal.

    Somebody who also buys heat will have other credits in time, so for them it holds for two months.
    """
    row = case.row
    recent = row.closed is not None and case.today <= add_months(row.closed, 2)
    return row.closed_as == CaseStage.WITHDRAWN and len(case.papers) > 1 and (row.own_customer or recent)


def _of_case(case: Case, warn_days: int) -> Iterator[Todo]:
    place = Place("connections", case.id)
    today = case.today
    deadline = case.deadline
    if case.step in _WAITING:
        yield Todo(_WAITING[case.step], place)
    if case.pipe and case.row.accepted and not case.finals and case.pipe.addresses(NeighbourAnswer.LAPSED):
        yield Todo("En nabos tilbud om den fælles stikledning er udløbet. Afklar det før slutafregningen", place)
    if case.step == CaseStep.ANSWER and deadline and deadline <= today + timedelta(warn_days):
        yield Todo("Tilbuddet udløber snart", place, deadline)
    if case.step == CaseStep.PAYMENT and deadline and deadline < today:
        yield Todo("Arbejdet venter på en forfalden forudbetaling", place, deadline, urgent=True)
    if case.step == CaseStep.PIPE and (until := case.withdraw_until) and until >= today and not case.row.early_work:
        yield Todo("Vent med at grave, for kunden kan stadig fortryde", place, until)
    if case.step and case.unregistered and (last := case.meter_deadline):
        if last < today:
            yield Todo("Fristen for måleren er udløbet. Start de faste bidrag", place, last, urgent=True)
        elif add_months(last, -1) <= today:
            yield Todo("Måleren skal snart op, ellers begynder de faste bidrag", place, last)


def _grown(books: Books) -> Iterator[Todo]:
    """Area that has been entered in the register and never paid for, or invoiced and then taken out of it."""
    sheet = books.tariff.nearest(books.today)
    if not sheet.extension:
        return
    extensions = standing_extensions(books, None)
    query = select(Installation.id, col(Installation.paid_m2)).join(StoredPremises)
    query = query.where(col(Installation.last_day).is_(None)).group_by(col(Installation.id))
    invoiced_here = select(ExtensionInvoice.installation_id).union(select(CaseInstallation.installation_id))
    worth_a_look = (func.count() > 1) | col(Installation.id).in_(invoiced_here)
    first_paid = dict(books.session.exec(query.having(worth_a_look)).all())
    remarks = {}
    for installation_id, stages in load_premises(books, first_paid).items():
        areas = known_areas(sheet, [premises for _, premises in stages])
        if not areas:
            continue
        invoices = extensions.get(installation_id, [])
        first = first_paid[installation_id]
        paid = paid_m2(areas[0] if first is None else first, invoices)
        if invoices and invoices[-1].to_m2 > max(areas):
            number = invoices[-1].number
            remarks[installation_id] = (
                f"Faktura {number} gælder et større areal end registrets. Kreditér den, eller ret arealet"
            )
        elif paid is not None and areas[-1] > paid:
            remarks[installation_id] = "Arealet er større end det, der er betalt bidrag for (se »Udvidelse«)"
    for site in parties.sites(books, remarks).values():
        yield Todo(f"{remarks[site.id]}: {site.street}", Place("register", site.id, "areas"))
