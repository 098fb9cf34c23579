"""How far an estate has come: its statements up to the cut-off, its claim, and the letters that tell of them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from sqlmodel import select

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.receivables.estates import EstateClaim, estate_claim
from fjvdesk.billing.receivables.holds import HoldReason
from fjvdesk.core.money import total
from fjvdesk.core.problems import Refused
from fjvdesk.letters.accounts.estate import ClaimBackground, claim_letter
from fjvdesk.letters.model.document import Document, as_sent
from fjvdesk.office.ledger import accounts, documents, estates, situations
from fjvdesk.office.ledger.deposits_held import holdings as deposits
from fjvdesk.office.ledger.filing import Filing
from fjvdesk.office.moves import estate_handover
from fjvdesk.office.moves.move_standing import stale_statements
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.office.yearend.review import review_year
from fjvdesk.office.yearend.rows import StatementRow
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.estates import StoredEstate
from fjvdesk.store.tables.register import Customer

# The account has no days after the cut-off, so these are for earlier days whatever their dates.
_FOR_EARLIER_DAYS = (DocumentKind.STATEMENT, DocumentKind.INSTALMENT, DocumentKind.CREDIT_NOTE)


@dataclass(frozen=True)
class NextAccount:
    """A customer who has taken over after the cut-off."""

    customer: Customer
    balance: Decimal


@dataclass(frozen=True)
class EstateStanding:
    customer: Customer
    kind: HoldReason
    last_day: date
    is_open: bool
    statements: Sequence[StatementRow]  # of the cut-off's year, and any of the year before that are not issued
    stale: dict[int, list[int]]  # by installation: issued statements that do not fit the cut-off
    claim: EstateClaim
    lodged: int | None  # the claim letter, unless a statement has come since
    afterwards: Sequence[NextAccount]

    @property
    def unissued(self) -> list[StatementRow]:
        return [row for row in self.statements if row.number is None and row.site.id not in self.stale]


def on_file(books: Books, customer_id: int) -> StoredEstate:
    estate = books.session.get(StoredEstate, customer_id)
    if estate is None:
        raise Refused("Kunden er ikke registreret som dødsbo eller konkursbo.")
    return estate


def estate_behind(books: Books, customer_id: int) -> int | None:
    """The customer whose estate this account belongs to, if any."""
    estate = estates.behind(books, customer_id)
    return estate.customer_id if estate else None


def standing(books: Books, customer_id: int) -> EstateStanding:
    estate = on_file(books, customer_id)
    customer = books.get(Customer, customer_id)
    installation_ids: set[int] = set()
    for holding in estate_handover.holdings(books, customer_id):
        installation_ids |= {installation.id for installation in estate_handover.installations_of(books, holding)}
    stale = {installation_id: stale_statements(books, installation_id) for installation_id in sorted(installation_ids)}
    issued = books.session.exec(select(StoredDocument).where(StoredDocument.customer_id == customer_id)).all()
    earlier = [document.number for document in issued if document.kind in _FOR_EARLIER_DAYS]
    situation = situations.load(books, [customer_id], whole_history=True)[customer_id]
    is_current = estate.claim is not None and estate.claim > max(earlier, default=0)
    next_ids = [next_id for next_id in (estate.successor, estate.running_account) if next_id]
    return EstateStanding(
        customer=customer,
        kind=HoldReason(estate.kind),
        last_day=estate.last_day,
        is_open=estates.is_open(books, estate),
        statements=list(_statements(books, customer, estate.last_day, installation_ids)),
        stale={installation_id: numbers for installation_id, numbers in stale.items() if numbers},
        claim=estate_claim(situation, estate.last_day, earlier),
        lodged=estate.claim if is_current else None,
        afterwards=[
            NextAccount(payer, accounts.standing_of(books, payer.id).balance)
            for payer in parties.customers(books, next_ids).values()
        ],
    )


def issue_letters(books: Books, customer_id: int) -> list[Document]:
    """Issues the statements that are ready, and then the claim. It is provisional while any statement is missing."""
    numbers: list[int] = []
    before = standing(books, customer_id)
    if not before.is_open:
        raise Refused("Boet er afsluttet. Genåbn det først.")
    for row in before.unissued:
        if row.can_issue:
            numbers += issue_statements(books, books.tariff.year_of(row.period.first), [row.site.id], only=row).numbers
    now = standing(books, customer_id)
    claim = documents.issue(books, _claim_filing(books, now))
    if not now.unissued and not now.stale:
        on_file(books, customer_id).claim = claim.number
    return [claim, *as_sent(documents.load_all(books, numbers))]


def unnumbered(letters: Sequence[Document]) -> list[Document]:
    """The letters of a rehearsal, as drafts."""
    return [replace(letter, number=None) for letter in letters]


def _statements(books: Books, customer: Customer, last_day: date, installation_ids: set[int]) -> Iterator[StatementRow]:
    last_year = books.tariff.year_of(last_day)
    for year in (last_year - 1, last_year):
        if not installation_ids or not books.tariff.touches(books.tariff.year(year)):
            continue
        for row in review_year(books, year, installation_ids).rows:
            if row.customer_number == customer.number and (year == last_year or row.number is None):
                yield row


def _claim_filing(books: Books, estate: EstateStanding) -> Filing:
    customer = estate.customer
    sites = parties.sites(books, {*estate.stale, *(row.site.id for row in estate.unissued)})
    running_id = on_file(books, customer.id).running_account
    about = ClaimBackground(
        kind=estate.kind,
        last_day=estate.last_day,
        streets=_streets(books, customer.id),
        unsettled=sorted(site.street for site in sites.values()),
        deposit=total(deposit.held for deposit in deposits(books, [customer.id])),
        running_account=next(
            (later.customer.number for later in estate.afterwards if later.customer.id == running_id), ""
        ),
    )
    home = parties.home_sites(books, [customer.id]).get(customer.id)
    letter = parties.addressed(claim_letter(estate.claim, about, books.today), parties.sender(books), customer, None)
    return Filing(replace(letter, receiver=parties.receiver(customer, home, day=books.today)), customer.id)


def _streets(books: Books, customer_id: int) -> dict[int | None, str]:
    """By document: the address that it is about."""
    about_sites = [row for row in documents.listed(books, customer_id=customer_id) if row.installation_id]
    sites = parties.sites(books, {row.installation_id or 0 for row in about_sites})
    return {row.number: sites[row.installation_id or 0].street for row in about_sites}
