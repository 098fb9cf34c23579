"""Paying a surplus back to a year's customers: on their statements, or as credit notes."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlmodel import col, select

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.pricing.facts import Facts
from fjvdesk.billing.pricing.lines import Line
from fjvdesk.billing.statements.payers import Obligation
from fjvdesk.billing.statements.surplus import SharedBy, share_lines
from fjvdesk.core import danish
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import Period, year_name
from fjvdesk.core.problems import Missing, Problem, Refused, refuse_any
from fjvdesk.letters.model.document import Document, frozen
from fjvdesk.office.aconto import stranded
from fjvdesk.office.budget.plans import history_of, in_chunks
from fjvdesk.office.budget.settings import weather
from fjvdesk.office.crediting import undoing
from fjvdesk.office.ledger.accounts import LARGEST_AMOUNT
from fjvdesk.office.ledger.documents import uncredited
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site
from fjvdesk.office.supply.supplies import Supply, load_supplies
from fjvdesk.store.bulk import grouped
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.settlement import Settled, WaitingCharge
from fjvdesk.store.tables.surplus import Surplus

_YEARS_OFFERED = 3


@dataclass(frozen=True)
class SurplusTerms:
    year: int
    amount: Decimal  # without VAT
    shared_by: SharedBy
    text: str
    on_statement: bool  # or else as credit notes, which those who get no more statements get either way


@dataclass(frozen=True)
class Share:
    site: Site
    customer_id: int
    name: str
    line: Line
    on_statement: bool


def years(books: Books) -> dict[int, str]:
    """The latest heating years that have ended, newest first."""
    latest = books.tariff.year_of(books.today) - 1
    return {year: year_name(books.tariff.year(year)) for year in range(latest, latest - _YEARS_OFFERED, -1)}


def shares(books: Books, terms: SurplusTerms) -> list[Share]:
    """A share for each customer and installation of the year, leavers included. Refuses while any is unknown."""
    if not 0 < terms.amount < LARGEST_AMOUNT or terms.amount != rounded(terms.amount):
        raise Refused("Skriv et beløb over 0 kr. med højst to decimaler.", field="amount")
    weighed = _weights(books, terms)
    lines = share_lines(terms.text, terms.amount, terms.shared_by, [weight for _, _, weight in weighed])
    customers = parties.customers(books)
    finished = stranded.without_more_statements(books, [(site.id, customer_id) for site, customer_id, _ in weighed])
    shared = []
    for (site, customer_id, _), line in zip(weighed, lines, strict=True):
        if line.amount:
            on_statement = terms.on_statement and (site.id, customer_id) not in finished
            shared.append(Share(site, customer_id, customers[customer_id].name, line, on_statement))
    return shared


def pay_back(books: Books, terms: SurplusTerms) -> list[Document]:
    """Shares the surplus out. Returns the credit notes for the shares that wait for no statement."""
    shared = shares(books, terms)
    surplus = books.add(
        Surplus(year=terms.year, text=terms.text, amount=terms.amount, shared_by=terms.shared_by, day=books.today)
    )
    at_once = []
    for share in shared:
        charge = WaitingCharge(
            installation_id=share.site.id,
            customer_id=share.customer_id,
            day=books.tariff.year(terms.year).last,
            line=frozen(share.line),
            surplus_id=surplus.id,
        )
        books.session.add(charge)
        if not share.on_statement:
            at_once.append(charge)
    books.session.flush()
    books.log(f"{terms.text}: {danish.kroner(terms.amount)} uden moms fordelt på {len(shared)} andele")
    return stranded.bill_now(books, at_once)


def paid_back(books: Books) -> list[Surplus]:
    return list(books.session.exec(select(Surplus).order_by(col(Surplus.id).desc())))


def take_back(books: Books, surplus_id: int) -> list[Document]:
    """Removes the shares and credits their credit notes. A statement that holds one then needs correcting."""
    surplus = books.get(Surplus, surplus_id)
    if surplus.taken_back:
        raise Refused(f"Tilbagebetalingen er allerede fortrudt {danish.day(surplus.taken_back)}.")
    surplus.taken_back = books.today
    for charge in books.session.exec(select(WaitingCharge).where(WaitingCharge.surplus_id == surplus_id)):
        charge.withdrawn = True
    books.log(f"{surplus.text} er fortrudt")
    notes = [number for number, kind in _holding_shares(books, surplus_id) if kind != DocumentKind.STATEMENT]
    return list(undoing.credit(books, notes, "Tilbagebetalingen er fortrudt").letters) if notes else []


def statements_with_shares(books: Books, surplus_id: int) -> int:
    return sum(kind == DocumentKind.STATEMENT for _, kind in _holding_shares(books, surplus_id))


def _holding_shares(books: Books, surplus_id: int) -> Sequence[tuple[int, str]]:
    """The number and kind of each standing document that has taken in a share."""
    query = select(StoredDocument.number, StoredDocument.kind).join(Settled).join(WaitingCharge)
    query = query.where(WaitingCharge.surplus_id == surplus_id, uncredited(StoredDocument.number))
    return books.session.exec(query.distinct().order_by(col(StoredDocument.number))).all()


def _weights(books: Books, terms: SurplusTerms) -> list[tuple[Site, int, Decimal]]:
    """For each payer of the year: the site, the customer's id, and what their days count for."""
    year = books.tariff.year(terms.year)
    weigher = _Weigher(books, year, terms.shared_by)
    weighed = []
    problems = []
    for chunk in in_chunks(books, None, "Fordeler beløbet"):
        for supply in load_supplies(books, year, chunk).values():
            heated = [obligation for obligation in supply.payers.during(year) if obligation.usage]
            for customer_id, obligations in grouped(heated, lambda obligation: obligation.customer_id).items():
                try:
                    if customer_id is None:
                        raise Missing(f"Ingen hæfter for {obligations[0].period}. Angiv ejendommens ejer.")
                    weight = sum((weigher.weight(supply, obligation) for obligation in obligations), Decimal(0))
                    weighed.append((supply.site, customer_id, weight))
                except Refused as refused:
                    problems.append(Problem(str(refused), supply.site.street))
    refuse_any(problems)
    return weighed


class _Weigher:
    """What a customer's days count for: their kWh, or the area or one share for their part of the year."""

    def __init__(self, books: Books, year: Period, shared_by: SharedBy) -> None:
        self.tariff = books.tariff
        self.weather = weather(books)
        self.year = year
        self.shared_by = shared_by

    def weight(self, supply: Supply, obligation: Obligation) -> Decimal:
        days = obligation.period
        if self.shared_by == SharedBy.USE:
            return self._kwh(supply, obligation)
        if self.shared_by == SharedBy.EQUALLY:
            return Decimal(days.days) / self.year.days
        pieces = days.cut(span for span, _ in supply.premises)
        return sum((self._m2(supply, piece.first) * piece.days for piece in pieces), Decimal(0)) / self.year.days

    def _kwh(self, supply: Supply, obligation: Obligation) -> Decimal:
        history = history_of(self.tariff, supply, obligation.customer_id, obligation.period.last)
        kwh, _ = history.kwh(obligation.period, self.weather)
        # Measuring again raises the refusal that names the missing reading.
        return supply.metering.use(obligation.period).kwh if kwh is None else kwh

    def _m2(self, supply: Supply, day: date) -> Decimal:
        if (premises := supply.premises_on(day)) is None:
            raise Missing("Ejendommens arealer mangler. Angiv dem.")
        sheet = self.tariff.nearest(day)
        return Facts(sheet, premises).number("area" if sheet.area else "bbr_area")
