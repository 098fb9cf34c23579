"""The accounts as the office reads them: all of them by age, and one of them line by line."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import accumulate
from pathlib import Path

from sqlmodel import select

from fjvdesk.billing.kinds import AccountKind
from fjvdesk.billing.receivables.ledger import AGES, Movement, Standing, aged, standing
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, total
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.write_table import write_table
from fjvdesk.letters.accounts.account import account_statement
from fjvdesk.letters.model.document import Document
from fjvdesk.office.ledger import accounts, situations
from fjvdesk.office.payments import fate_texts
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.texts import texts
from fjvdesk.office.supply import parties
from fjvdesk.store.tables.documents import Entry
from fjvdesk.store.tables.payments import BankAccount
from fjvdesk.store.tables.register import Customer, Installation, Mandate, Ownership, Tenancy


@dataclass(frozen=True, slots=True)
class AgedAccount:
    customer_id: int
    number: str
    name: str
    balance: Decimal
    overdue: Decimal
    ages: list[Decimal]  # as `ledger.AGES`


@dataclass(frozen=True, slots=True)
class AccountLine:
    movement: Movement
    voucher: str
    balance: Decimal  # after it
    left: Decimal | None  # of a claim that is open
    overdue: bool
    working: str  # what met it or what it met, and who booked it
    document: int | None  # that booked it or caused it


@dataclass(frozen=True)
class Account:
    customer: Customer
    lines: list[AccountLine]
    standing: Standing
    overdue: Decimal
    deposit: Decimal
    mandate: Mandate | None
    bank_account: BankAccount | None
    fates: list[str]  # what becomes of the balance, in sentences

    @property
    def headline(self) -> str:
        balance = self.standing.balance
        name = self.customer.name
        if balance < 0:
            return f"{name} har {danish.kroner(-balance)} til gode"
        late = f", heraf {danish.kroner(self.overdue)} forfaldet" if self.overdue else ""
        return f"{name} skylder {danish.kroner(balance)}{late}" if balance else f"{name} skylder ikke noget"

    @property
    def facts(self) -> str:
        bank = self.bank_account
        facts = [f"Kundenr. {self.customer.number}"]
        facts.append(f"Betalingsservice {self.mandate.period}" if self.mandate else "Betaler med indbetalingskort")
        if bank:
            facts.append(f"Bankkonto {bank.registration} {bank.number}")
        if self.deposit:
            facts.append(f"Depositum {danish.kroner(self.deposit)}")
        return " · ".join(facts)


def aged_accounts(books: Books, day: date | None = None) -> list[AgedAccount]:
    """Every customer at the end of `day`. Without it every entry counts, and age goes by the work date."""
    standings = accounts.standings(books, None, day)
    nothing = [ZERO] * len(AGES)
    rows = []
    for customer_id, number, name in books.session.exec(select(Customer.id, Customer.number, Customer.name)):
        account = standings.get(customer_id)
        ages = aged(account, day or books.today) if account else nothing
        balance = account.balance if account else ZERO
        rows.append(AgedAccount(customer_id, number, name, balance, overdue=total(ages[1:]), ages=ages))
    return rows


def aged_sums(rows: list[AgedAccount]) -> str:
    owed = total(debtor.balance for debtor in rows if debtor.balance > 0)
    credit = total(debtor.balance for debtor in rows if debtor.balance <= 0)
    late = [debtor.overdue for debtor in rows if debtor.overdue]
    return (
        f"Udestående {danish.kroner(owed)} · heraf forfaldet {danish.kroner(total(late))} hos "
        f"{danish.count(len(late), 'kunde', 'kunder')} · til gode {danish.kroner(-credit)}"
    )


def write_balances(books: Books, path: Path, day: date | None = None) -> int:
    balances = accounts.balances(books, day=day)
    customers = books.session.exec(select(Customer.id, Customer.number, Customer.name))
    rows = [(number, name, balances.get(customer_id, ZERO)) for customer_id, number, name in customers]
    return write_table(path, ("Kundenr", "Navn", "Saldo"), sorted(rows, key=lambda row: danish.sort_key(row[0])))


def account(books: Books, customer_id: int) -> Account:
    """One customer's account line by line, each line with what met it or what it met."""
    movements = accounts.movements(books, [customer_id]).get(customer_id, [])
    movements = sorted(movements, key=lambda movement: (movement.day, movement.id))
    entries = {entry.id: entry for entry in books.session.exec(select(Entry).where(Entry.customer_id == customer_id))}
    now = standing(movements)
    left = {claim.movement.id: claim.left for claim in now.open}
    fates = situations.fates_of(books, customer_id)
    overdue = fates.overdue(books.today)
    late = {fate.claim.movement.id for fate in overdue if fate.claim}
    notes = _notes(movements, now, entries)
    balances = accumulate(movement.amount for movement in movements)
    lines = [
        AccountLine(
            movement=movement,
            voucher=str(movement.document or entries[movement.id].voucher),
            balance=balance,
            left=left.get(movement.id),
            overdue=movement.id in late,
            working=" ".join(notes[movement.id]),
            document=_document_of(entries[movement.id]),
        )
        for movement, balance in zip(movements, balances, strict=True)
    ]
    mandates = books.session.exec(select(Mandate).where(Mandate.customer_id == customer_id))
    return Account(
        customer=books.get(Customer, customer_id),
        lines=lines,
        standing=now,
        overdue=total(fate.amount for fate in overdue),
        deposit=-total(entry.amount for entry in entries.values() if entry.account == AccountKind.DEPOSIT),
        mandate=next((mandate for mandate in mandates if mandate.period.last >= books.today), None),
        bank_account=books.session.get(BankAccount, customer_id),
        fates=fate_texts.summary(fates, books.today),
    )


def _notes(movements: list[Movement], now: Standing, entries: dict[int, Entry]) -> dict[int, list[str]]:
    """By entry: sentences on what it met or was met by, its reversal, and who booked it."""
    notes: dict[int, list[str]] = {movement.id: [] for movement in movements}
    for claim in now.claims:
        for credit, amount in claim.met:
            notes[claim.movement.id].append(f"{danish.kroner(amount)} er dækket af {_named(credit)}.")
            notes[credit.id].append(f"{danish.kroner(amount)} dækker {_named(claim.movement)}.")
    for movement in movements:
        if movement.reverses in notes:
            notes[movement.reverses].append(f"Tilbageført {danish.day(movement.day)}.")
        entry = entries[movement.id]
        notes[movement.id].append(f"Postering {movement.id}, bogført {danish.day(entry.booked_at)} af {entry.user}.")
    return notes


def statement_letter(books: Books, customer_id: int, period: Period) -> Document:
    """A statement of account for the period. It books nothing and takes no number."""
    if period.last < period.first:
        raise Refused("Perioden slutter, før den begynder. Ret datoerne.", field="last")
    movements = accounts.movements(books, [customer_id]).get(customer_id, [])
    deposit = -accounts.balances(books, AccountKind.DEPOSIT, period.last).get(customer_id, ZERO)
    letter = account_statement(movements, period, books.today, deposit, texts(books)["account_statement"])
    site = parties.home_sites(books, [customer_id]).get(customer_id)
    return parties.addressed(letter, parties.sender(books), books.get(Customer, customer_id), site)


def customer_choices(books: Books) -> dict[int, str]:
    sites = parties.home_sites(books)
    choices = {}
    for customer_id, number, name in books.session.exec(select(Customer.id, Customer.number, Customer.name)):
        choices[customer_id] = f"{number} · {name}"
        if customer_id in sites:
            choices[customer_id] += f" · {sites[customer_id].street}"
    return choices


def customers_at(books: Books, installation_id: int) -> dict[int, str]:
    """Its tenants and owners, with the one who pays now first."""
    property_id = books.get(Installation, installation_id).property_id
    tenancies = books.session.exec(select(Tenancy).where(Tenancy.installation_id == installation_id))
    ownerships = books.session.exec(select(Ownership).where(Ownership.property_id == property_id))
    roles: list[tuple[Tenancy | Ownership, str]] = [
        *((tenancy, "beboer") for tenancy in tenancies),
        *((ownership, "ejer") for ownership in ownerships),
    ]
    roles.sort(key=lambda pair: (books.today not in pair[0].period, pair[1], -pair[0].first_day.toordinal()))
    choices: dict[int, str] = {}
    for relation, role in roles:
        choices.setdefault(
            relation.customer_id, f"{books.get(Customer, relation.customer_id).name}, {role} {relation.period}"
        )
    return choices


def _document_of(entry: Entry) -> int | None:
    return entry.source_id if entry.source_kind == accounts.SourceKind.DOCUMENT else entry.document


def _named(movement: Movement) -> str:
    number = f" nr. {movement.document}" if movement.document else ""
    return f"»{movement.text}«{number} af {danish.day(movement.day)}"
