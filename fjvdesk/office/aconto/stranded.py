"""Rates, imported a conto and waiting charges that no statement will take in, and what becomes of them."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from sqlmodel import col, select

from fjvdesk.billing.pricing.lines import Bill, Line
from fjvdesk.billing.statements.payers import Payers
from fjvdesk.core import danish
from fjvdesk.core.money import ONE
from fjvdesk.core.periods import LATEST, Period, year_name
from fjvdesk.core.problems import Refused
from fjvdesk.letters.accounts.crediting import free_credit_note
from fjvdesk.letters.model.document import Document, thawed
from fjvdesk.office.budget.schedule import Account
from fjvdesk.office.crediting import undoing
from fjvdesk.office.crediting.addressing import filed_for
from fjvdesk.office.ledger import documents, invoices
from fjvdesk.office.ledger.documents import Filing
from fjvdesk.office.ledger.statements import issued_statements, not_taken_in, open_charges, open_instalments
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.supplies import load_payers, payers_of
from fjvdesk.store.bulk import among, grouped, insert_many
from fjvdesk.store.tables.register import Installation, Tenancy
from fjvdesk.store.tables.settlement import Instalment, Settled, WaitingCharge


@dataclass(frozen=True)
class Lapsed:
    """An amount billed a conto that is no longer the customer's to pay."""

    instalment: Instalment
    reason: str


def lapsed_rates(books: Books, account: Account, payers: Payers) -> list[Lapsed]:
    """The account's a conto that is no longer the customer's to pay.

    All of a year's lapses if the customer has no days in it, and otherwise the rates due after the last day.

    A rate that a statement has deducted stays, unless that statement has days which the customer has lost.
    """
    installation_id, customer_id = account
    of_account = Instalment.installation_id == installation_id, Instalment.customer_id == customer_id
    statements = [
        statement
        for statement in issued_statements(books, None, [installation_id])
        if statement.customer_id == customer_id
    ]
    lapsed = []
    for year in sorted(books.session.exec(select(Instalment.year).where(*of_account).distinct())):
        days = books.tariff.year(year)
        last_day = _last_day(payers, customer_id, days)
        outrun = [
            statement.number for statement in statements if (statement.last_day or date.min) > (last_day or date.min)
        ]
        for instalment in open_instalments(books, year, [installation_id], outrun):
            if instalment.customer_id != customer_id:
                continue
            if last_day is None:
                lapsed.append(Lapsed(instalment, _no_days(payers, customer_id, days)))
            elif instalment.document and instalment.due and instalment.due > last_day:
                lapsed.append(Lapsed(instalment, f"Kundeforholdet ophørte {danish.day(last_day)}"))
    return lapsed


def give_back(books: Books, lapsed: Sequence[Lapsed]) -> list[Document]:
    """A credit note for each: of its bill, or of the amount where an earlier system billed it."""
    letters: list[Document] = []
    billed_here = [rate for rate in lapsed if rate.instalment.document]
    for reason, rates in grouped(billed_here, lambda rate: rate.reason).items():
        letters += undoing.credit(books, [rate.instalment.document or 0 for rate in rates], reason).letters
    for rate in lapsed:
        if rate.instalment.document is None:
            letters.append(_give_back_imported(books, rate))
    return letters


def a_conto_without_days(books: Books) -> list[Lapsed]:
    """A conto for a year in which the customer has no days, however that came about."""
    lapsed = []
    for year in books.session.exec(select(Instalment.year).distinct()).all():
        days = books.tariff.year(year)
        lives_there = select(Tenancy.id).where(
            Tenancy.installation_id == Instalment.installation_id,
            Tenancy.customer_id == Instalment.customer_id,
            Tenancy.first_day <= days.last,
            col(Tenancy.last_day).is_(None) | (col(Tenancy.last_day) >= days.first),
        )
        candidates = not_taken_in(books, year, ~lives_there.exists())
        payers = _payers(books, {instalment.installation_id for instalment in candidates})
        for instalment in candidates:
            its_payers = payers[instalment.installation_id]
            if _last_day(its_payers, instalment.customer_id, days) is None:
                lapsed.append(Lapsed(instalment, _no_days(its_payers, instalment.customer_id, days)))
    return lapsed


def give_back_all(books: Books) -> list[Document]:
    return give_back(books, a_conto_without_days(books))


def without_more_statements(books: Books, accounts: Collection[Account]) -> set[Account]:
    """Those of the accounts that have no days, or whose last day is on an issued statement."""
    payers = _payers(books, {installation_id for installation_id, _ in accounts})
    last_days = {}
    with_leavers = set()
    for installation_id, customer_id in accounts:
        last_day = _last_day(payers[installation_id], customer_id, Period())
        last_days[installation_id, customer_id] = last_day
        if last_day != LATEST:
            with_leavers.add(installation_id)
    settled = {
        (statement.installation_id, statement.customer_id, statement.last_day)
        for statement in issued_statements(books, None, with_leavers)
    }
    return {account for account, last_day in last_days.items() if last_day is None or (*account, last_day) in settled}


def stranded_charges(books: Books, installation_ids: Collection[int] | None = None) -> list[WaitingCharge]:
    """The waiting charges of customers who will get no more statements."""
    charges = open_charges(books, installation_ids)
    finished = without_more_statements(books, {(charge.installation_id, charge.customer_id) for charge in charges})
    return [charge for charge in charges if (charge.installation_id, charge.customer_id) in finished]


def bill_charge(books: Books, charge_id: int) -> list[Document]:
    return bill_now(books, [_still_waiting(books, charge_id)])


def bill_now(books: Books, charges: Sequence[WaitingCharge]) -> list[Document]:
    """An invoice for each charge, or a credit note for a deduction. Crediting it makes the charge wait again."""
    filings = [_invoice_or_credit_note(books, charge) for charge in charges]
    letters = documents.issue_all(books, filings)
    taken_in = [
        {"document": letter.number, "charge_id": charge.id} for letter, charge in zip(letters, charges, strict=True)
    ]
    insert_many(books.session, Settled, taken_in)
    return letters


def pass_to_payer(books: Books, charge_id: int) -> None:
    """Gives the charge to whoever pays for the installation on its date."""
    charge = _still_waiting(books, charge_id)
    payer = payers_of(books, charge.installation_id).payer(charge.day)
    if payer is None or payer == charge.customer_id:
        raise Refused(f"Ingen anden hæfter for installationen {danish.day(charge.day)}. Fakturér eller fjern beløbet.")
    charge.customer_id = payer
    text = f"{thawed(Line, charge.line).text} flyttet til denne kundes næste opgørelse"
    books.log(text, installation_id=charge.installation_id, customer_id=payer)


def _invoice_or_credit_note(books: Books, charge: WaitingCharge) -> Filing:
    bill = Bill((thawed(Line, charge.line),))
    if bill.total >= 0:
        return invoices.draft_invoice(books, charge.customer_id, charge.installation_id, bill.lines, charge.day)
    note = free_credit_note(bill.lines, bill.vat, books.today, None)
    return filed_for(books, note, charge.customer_id, charge.installation_id)


def _still_waiting(books: Books, charge_id: int) -> WaitingCharge:
    charge = books.get(WaitingCharge, charge_id)
    if charge not in open_charges(books, [charge.installation_id]):
        raise Refused("Beløbet venter ikke længere på en opgørelse.")
    return charge


def _give_back_imported(books: Books, lapsed: Lapsed) -> Document:
    instalment = lapsed.instalment
    text = f"Aconto for {year_name(books.tariff.year(instalment.year))}, opkrævet i det tidligere system"
    line = Line("instalment", "instalment", text, ONE, "stk.", -instalment.net, -instalment.net, lapsed.reason)
    note = free_credit_note([line], -instalment.vat, books.today, None)
    letter = documents.issue(books, filed_for(books, note, instalment.customer_id, instalment.installation_id))
    books.add(Settled(document=letter.number or 0, instalment_id=instalment.id))
    return letter


def _payers(books: Books, installation_ids: Iterable[int]) -> dict[int, Payers]:
    installations = books.session.exec(select(Installation).where(among(Installation.id, installation_ids))).all()
    return load_payers(books, installations)


def _last_day(payers: Payers, customer_id: int, days: Period) -> date | None:
    """The last of these days that the customer pays for, if any."""
    ends = [obligation.period.last for obligation in payers.during(days) if obligation.customer_id == customer_id]
    return max(ends, default=None)


def _no_days(payers: Payers, customer_id: int, year: Period) -> str:
    """The reason that the credit note gives to a customer who has no days in the year."""
    if left := _last_day(payers, customer_id, Period(last=year.first)):
        return f"Kundeforholdet ophørte {danish.day(left)}"
    return f"Du hæfter ikke for varmen på adressen i {year_name(year)}"
