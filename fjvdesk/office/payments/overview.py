"""The accounts as the office reads them: all of them by age, and one of them line by line."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import accumulate
from pathlib import Path

from sqlmodel import select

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
        balance, name = self.standing.balance, self.customer.name
        if balance < 0:
            return f"{name} har {danish.kroner(-balance)} til gode"
        late = f", heraf {danish.kroner(self.overdue)} forfaldet" if self.overdue else ""
        return f"{name} skylder {danish.kroner(balance)}{late}" if balance else f"{name} skylder ikke noget"

    @property
    def facts(self) -> str:
        bank = self.bank_account
        facts = (
            f"Kundenr. {self.customer.number}",
            f"Betalingsservice {self.mandate.period}" if self.mandate else "Betaler med indbetalingskort",
            f"Bankkonto {bank.registration} {bank.number}" if bank else "",
            f"Depositum {danish.kroner(self.deposit)}" if self.deposit else "",
        )
        return " · ".join(filter(None, facts))


def aged_accounts(books: Books, day: date | None = None) -> list[AgedAccount]:
    """Every customer at the end of `day`. Without it every entry counts, and age goes by the work date."""
    held, nothing = accounts.standings(books, None, day), [ZERO] * len(AGES)
    found = []
    for customer_id, number, name in books.session.exec(select(Customer.id, Customer.number, Customer.name)):
        account = held.get(customer_id)
        ages = aged(account, day or books.today) if account else nothing
        found.append(
            AgedAccount(customer_id, number, name, account.balance if account else ZERO, total(ages[1:]), ages)
        )
    return found


def aged_sums(rows: list[AgedAccount]) -> str:
    owed, credit = (total(each.balance for each in rows if (each.balance > 0) is owes) for owes in (True, False))
    late = [each.overdue for each in rows if each.overdue]
    return (
        f"Udestående {danish.kroner(owed)} · heraf forfaldet {danish.kroner(total(late))} hos "
        f"{danish.count(len(late), 'kunde', 'kunder')} · til gode {danish.kroner(-credit)}"
    )


def write_balances(books: Books, path: Path, day: date | None = None) -> int:
    held = accounts.balances(books, day=day)
    customers = books.session.exec(select(Customer.id, Customer.number, Customer.name))
    rows = [(number, name, held.get(customer_id, ZERO)) for customer_id, number, name in customers]
    return write_table(path, ("Kundenr", "Navn", "Saldo"), sorted(rows, key=lambda row: danish.sort_key(row[0])))


def account(books: Books, customer_id: int) -> Account:
    held = sorted(accounts.movements(books, [customer_id]).get(customer_id, []), key=lambda each: (each.day, each.id))
    entries = {each.id: each for each in books.session.exec(select(Entry).where(Entry.customer_id == customer_id))}
    now = standing(held)
    left = {claim.movement.id: claim.left for claim in now.open}
    fates = situations.fates_of(books, customer_id)
    overdue = fates.overdue(books.today)
    late = {fate.claim.movement.id for fate in overdue if fate.claim}
    notes: dict[int, list[str]] = {each.id: [] for each in held}
    for claim in now.claims:
        for credit, amount in claim.met:
            notes[claim.movement.id].append(f"{danish.kroner(amount)} er dækket af {_named(credit)}.")
            notes[credit.id].append(f"{danish.kroner(amount)} dækker {_named(claim.movement)}.")
    for each in held:
        if each.reverses in notes:
            notes[each.reverses].append(f"Tilbageført {danish.day(each.day)}.")
        entry = entries[each.id]
        notes[each.id].append(f"Postering {each.id}, bogført {danish.day(entry.booked_at)} af {entry.user}.")
    lines = [
        AccountLine(
            each,
            str(each.document or entries[each.id].voucher),
            balance,
            left.get(each.id),
            each.id in late,
            " ".join(notes[each.id]),
            _document_of(entries[each.id]),
        )
        for each, balance in zip(held, accumulate(each.amount for each in held), strict=True)
    ]
    mandates = books.session.exec(select(Mandate).where(Mandate.customer_id == customer_id))
    return Account(
        books.get(Customer, customer_id),
        lines,
        now,
        total(fate.amount for fate in overdue),
        -total(each.amount for each in entries.values() if each.account == "deposit"),
        next((each for each in mandates if each.period.last >= books.today), None),
        books.session.get(BankAccount, customer_id),
        fate_texts.summary(fates, books.today),
    )


def statement_letter(books: Books, customer_id: int, period: Period) -> Document:
    """It books nothing and takes no number."""
    if period.last < period.first:
        raise Refused("Perioden slutter, før den begynder. Ret datoerne.", field="last")
    held = accounts.movements(books, [customer_id]).get(customer_id, [])
    deposit = -accounts.balances(books, "deposit", period.last).get(customer_id, ZERO)
    letter = account_statement(held, period, books.today, deposit, texts(books)["account_statement"])
    site = parties.home_sites(books, [customer_id]).get(customer_id)
    return parties.addressed(letter, parties.sender(books), books.get(Customer, customer_id), site)


def customer_choices(books: Books) -> dict[int, str]:
    sites = parties.home_sites(books)
    return {
        customer_id: " · ".join([number, name, *([sites[customer_id].street] if customer_id in sites else [])])
        for customer_id, number, name in books.session.exec(select(Customer.id, Customer.number, Customer.name))
    }


def customers_at(books: Books, installation_id: int) -> dict[int, str]:
    """Its tenants and owners, with the one who pays now first."""
    property_id = books.get(Installation, installation_id).property_id
    tenancies = books.session.exec(select(Tenancy).where(Tenancy.installation_id == installation_id))
    ownerships = books.session.exec(select(Ownership).where(Ownership.property_id == property_id))
    roles: list[tuple[Tenancy | Ownership, str]] = [
        *((each, "beboer") for each in tenancies),
        *((each, "ejer") for each in ownerships),
    ]
    roles.sort(key=lambda pair: (books.today not in pair[0].period, pair[1], -pair[0].first_day.toordinal()))
    found: dict[int, str] = {}
    for row, role in roles:
        found.setdefault(row.customer_id, f"{books.get(Customer, row.customer_id).name}, {role} {row.period}")
    return found


def _document_of(entry: Entry) -> int | None:
    return entry.source_id if entry.source_kind == accounts.SourceKind.DOCUMENT else entry.document


def _named(movement: Movement) -> str:
    number = f" nr. {movement.document}" if movement.document else ""
    return f"»{movement.text}«{number} af {danish.day(movement.day)}"
