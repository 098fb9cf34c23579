"""Undoing what one document caused besides its own entry. Each step tells the office what it did, in sentences."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from sqlmodel import select

from fjvdesk.billing.kinds import AccountKind, DocumentKind
from fjvdesk.billing.receivables.fates import decide
from fjvdesk.billing.receivables.requests import CHANGES, RequestState
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, total
from fjvdesk.core.periods import year_name
from fjvdesk.core.problems import Refused
from fjvdesk.office.budget.plans import set_by_office
from fjvdesk.office.ledger import accounts, requests, situations
from fjvdesk.office.ledger.accounts import EntrySource, SourceKind
from fjvdesk.office.ledger.agreed import latest_plans
from fjvdesk.office.ledger.deposits_held import holdings, lower_demand
from fjvdesk.office.ledger.statements import billed_instalments, issued_statements
from fjvdesk.office.payments.booking import free_bank_lines
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.arrears import DepositDemand, PaymentPlan
from fjvdesk.store.tables.budget import StoredBudget
from fjvdesk.store.tables.crediting import DepositRelease
from fjvdesk.store.tables.documents import Entry, StoredDocument
from fjvdesk.store.tables.payments import LostVat
from fjvdesk.store.tables.settlement import Settled, WaitingCharge


def undo(books: Books, document: StoredDocument, credited: set[int]) -> list[str]:
    """Undoes what the document caused, before its credit note is issued. `credited` are all that go with it."""
    _withdraw_invoiced_fees(books, document)
    return [
        *_reverse_write_offs(books, document),
        *_put_deposit_back(books, document),
        *_drop_deposit_demand(books, document),
        *_withdraw_plan(books, document),
        *_free_budget(books, document, credited),
    ]


def deposit_returned(books: Books, document: StoredDocument) -> Decimal:
    """What crediting the document puts back in the deposit. Negative if it takes something out."""
    return _from_deposit(_caused_entries(books, document))


def _from_deposit(entries: Sequence[Entry]) -> Decimal:
    return total(entry.amount for entry in entries if entry.account == AccountKind.DEPOSIT)


def _caused_entries(books: Books, document: StoredDocument) -> Sequence[Entry]:
    source = EntrySource(SourceKind.DOCUMENT, document.number)
    query = select(Entry).where(Entry.customer_id == document.customer_id, accounts.stems_from(source))
    return books.session.exec(query.where(accounts.unreversed())).all()


def _withdraw_invoiced_fees(books: Books, document: StoredDocument) -> None:
    """Withdraws the fees that an invoice took in, which would otherwise turn up on the next statement."""
    if document.kind == DocumentKind.INVOICE:
        fees = select(WaitingCharge).join(Settled).where(Settled.document == document.number)
        for fee in books.session.exec(fees).all():
            fee.withdrawn = True


def _reverse_write_offs(books: Books, document: StoredDocument) -> Iterator[str]:
    query = select(Entry, LostVat).join(LostVat).where(Entry.customer_id == document.customer_id)
    write_offs = books.session.exec(query.where(Entry.settles == document.number, accounts.unreversed())).all()
    for write_off, lost in write_offs:
        accounts.post_reversal(books, write_off)
        vat = f" med sin moms på {danish.kroner(lost.vat)}" if lost.vat else "."
        yield f"Afskrivningen på {danish.kroner(-write_off.amount)} tilbageføres{vat}"


def _put_deposit_back(books: Books, document: StoredDocument) -> Iterator[str]:
    """Reverses what the document moved to or from the deposit, and raises the demands that it lowered."""
    entries = _caused_entries(books, document)
    returned = _from_deposit(entries)
    if returned < 0 and -returned > total(holding.held for holding in holdings(books, [document.customer_id or 0])):
        raise Refused("Depositummet er siden frigivet eller modregnet. Kreditér først det dokument, hvor det skete.")
    for entry in entries:
        free_bank_lines(books, entry.id)
        accounts.post_reversal(books, entry)
    for release in books.session.exec(select(DepositRelease).where(DepositRelease.document == document.number)).all():
        demand = books.get(DepositDemand, release.demand_id)
        demand.amount += release.lowered
        if not release.lowered:
            demand.closed = None
    if returned > 0:
        yield f"{danish.kroner(returned)} sættes tilbage i depositum."
    elif returned < 0:
        yield f"{danish.kroner(-returned)} tages ud af depositummet og mangler igen."


def _drop_deposit_demand(books: Books, document: StoredDocument) -> Iterator[str]:
    if document.kind != DocumentKind.DEPOSIT_DEMAND:
        return
    for holding in holdings(books, [document.customer_id or 0]):
        if holding.demand and holding.demand.document == document.number:
            lower_demand(books, holding, ZERO)
            yield "Kravet om depositum bortfalder."
            if holding.held:
                yield f"De indbetalte {danish.kroner(holding.held)} står i depositum, til du frigiver dem."


def _withdraw_plan(books: Books, document: StoredDocument) -> Iterator[str]:
    """Ends a credited plan. What is left of it counts as not asked for, so that the note asks for it anew."""
    if document.kind != DocumentKind.PAYMENT_PLAN or document.customer_id is None:
        return
    customer_id = document.customer_id
    plan = latest_plans(books, [customer_id]).get(customer_id)
    if plan is None or plan.document != document.number or plan.ended:
        return
    books.get(PaymentPlan, plan.id).ended = books.today
    claims = plan.entries
    earlier = latest_plans(books, [customer_id], before=plan.id).get(customer_id)
    situation = situations.load(books, [customer_id])[customer_id]
    fates = decide(situation)
    if earlier and not earlier.ended and earlier.left(fates.standing):
        claims -= earlier.entries
        yield f"Den tidligere ordning, nr. {earlier.document}, gælder igen."
    own_fee = {claim.movement.id for claim in fates.standing.claims if claim.movement.document == document.number}
    replaceable = [request for request in situation.requests if RequestState.REPLACED in CHANGES[request.state]]
    asked = [request for request in replaceable if request.claim in claims - own_fee and fates.expected.get(request.id)]
    requests.change(books, [(request, RequestState.REPLACED) for request in asked])
    yield "Betalingsordningen bortfalder, og brevet beder kunden betale resten på én gang med en ny frist."


def _free_budget(books: Books, document: StoredDocument, credited: set[int]) -> Iterator[str]:
    """The budget that the document announced follows the facts again, unless the office has set it."""
    year = _year_announced(books, document, credited)
    if year is None or books.tariff.year(year).last < books.today:
        return
    budget = books.session.get(StoredBudget, (year, document.installation_id, document.customer_id))
    if budget is None:
        return
    name = year_name(books.tariff.year(year))
    if set_by_office(budget):
        yield f"Budgettet for {name} har værket selv sat, så det bliver stående. Du ændrer det med »Tilpas rater«."
        return
    books.session.delete(budget)
    yield f"Budgettet for {name} beregnes på ny."
    if rates := _standing_rates(books, document, year, credited):
        numbers = danish.listing([str(number) for number in rates])
        yield f"Aconto, der allerede er opkrævet (nr. {numbers}), står ved magt. De følgende rater udligner forskellen."


def _year_announced(books: Books, document: StoredDocument, credited: set[int]) -> int | None:
    """A year's last statement announces the next year's budget. A rate does so only where nothing else has."""
    year = document.year
    if year is None or document.installation_id is None:
        return None
    if document.kind == DocumentKind.STATEMENT:
        return year + 1 if document.last_day == books.tariff.year(year).last else None
    if document.kind != DocumentKind.INSTALMENT or _standing_rates(books, document, year, credited):
        return None
    statements = issued_statements(books, year - 1, [document.installation_id])
    return None if any(statement.customer_id == document.customer_id for statement in statements) else year


def _standing_rates(books: Books, document: StoredDocument, year: int, credited: set[int]) -> list[int]:
    rates = billed_instalments(books, year, [document.installation_id or 0])
    numbers = [rate.document for rate in rates if rate.customer_id == document.customer_id]
    return [number for number in numbers if number is not None and number not in credited]
