"""Customers' credits: which of them to pay out, and the list that the bank pays from."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from pathlib import Path

from sqlmodel import col, func, select

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.billing.pricing.lines import Bill, Line, fee_line
from fjvdesk.billing.receivables.asking import Asks
from fjvdesk.billing.receivables.fates import FateKind, Fates
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, total
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.exchange.write_table import write_table
from fjvdesk.office.ledger import accounts, documents, lost, situations
from fjvdesk.office.ledger.accounts import EntrySource, SourceKind
from fjvdesk.office.ledger.invoices import draft_invoice
from fjvdesk.office.payments import payout_file
from fjvdesk.office.payments.fate_texts import OBSTACLES
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Utility
from fjvdesk.office.supply import parties
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.documents import Entry
from fjvdesk.store.tables.payments import BankAccount
from fjvdesk.store.tables.register import Customer
from fjvdesk.tariff.fee_roles import FeeRole

_LIST = "Udbetalingsliste "


@dataclass(frozen=True, slots=True)
class Credit:
    customer_id: int
    number: str
    name: str
    amount: Decimal
    bank_account: str
    kept: str  # why it stays on the account; empty when it is to be paid out
    blocked: bool = False  # the office cannot choose to pay it out all the same
    stays: Decimal = ZERO  # a further credit, which is kept for coming bills

    @property
    def ready(self) -> bool:
        return bool(self.bank_account) and not self.kept

    @property
    def state(self) -> str:
        state = self.kept or ("Klar til udbetaling" if self.ready else "Mangler bankkonto")
        return f"{state}. Derudover bliver {danish.kroner(self.stays)} stående" if self.stays else state


def credits(books: Books) -> list[Credit]:
    """What is left when arrears and every bill issued have been met. Those to pay out come first."""
    customer_ids = [customer_id for customer_id, balance in accounts.balances(books).items() if balance < 0]
    all_fates = situations.fates(books, customer_ids)
    banks = _bank_accounts(books, customer_ids)
    rows = []
    for customer in parties.customers(books, customer_ids).values():
        bank = banks.get(customer.id)
        row = Credit(
            customer_id=customer.id,
            number=customer.number,
            name=customer.name,
            amount=ZERO,
            bank_account=f"{bank.registration} {bank.number}" if bank else "",
            kept="",
        )
        rows.append(_with_fate(row, all_fates[customer.id]))
    return sorted(rows, key=lambda row: (bool(row.kept), not row.ready, danish.sort_key(row.number)))


def _with_fate(row: Credit, fates: Fates) -> Credit:
    """The row is for the part to pay out, or for the whole credit where there is none."""
    credit = fates.standing.credit
    if not fates.credit:
        on_its_way = [fate for fate in fates.ordered if fate.request and not fate.request.claim]
        days = danish.listing([danish.day(fate.day) for fate in on_its_way if fate.day])
        amount = total(fate.amount for fate in on_its_way)
        return replace(row, amount=amount, kept=f"Udbetales via Betalingsservice {days}", blocked=True)
    fate = fates.payout or fates.credit[0]
    amount = fates.payout.amount if fates.payout else credit
    if fate.obstacle:
        kept = OBSTACLES[fate.obstacle]
    elif fate.kind is FateKind.PAYOUT:
        kept = f"Udbetales via Betalingsservice {danish.day(fate.day)}" if fate.day else ""
    else:
        kept = f"Modregnes i raten {danish.day(fate.day)}" if fate.day else "Modregnes i de næste rater"
    return replace(row, amount=amount, kept=kept, blocked=amount > fates.payable, stays=credit - amount)


def summary(chosen: Collection[Credit]) -> str:
    amount = danish.kroner(total(credit.amount for credit in chosen))
    return f"{danish.count(len(chosen), 'tilgodehavende', 'tilgodehavender')} på i alt {amount}"


def refuse_unpayable(chosen: Collection[Credit]) -> None:
    """Refuses a credit that is blocked or has no bank account. One kept for coming bills may still be paid out."""
    refuse_any(
        Problem(
            f"{credit.state}." if credit.blocked else "Bankkontoen mangler. Indtast den først.",
            f"Kunde {credit.number}",
        )
        for credit in chosen
        if credit.blocked or not credit.bank_account
    )


def fee_text(books: Books) -> str:
    """The sheet's fee for paying out by hand, with VAT. Empty where it has none."""
    line = _fee(books)
    return f"{line.text}, {danish.kroner(Bill((line,)).total)}" if line else ""


def pay_out(books: Books, chosen: Collection[Credit], path: Path, *, with_fee: bool = False) -> str:
    """Books the refunds and writes their list. Returns its name.

    The fee is invoiced and taken from the credit, except from one that it would use up.
    """
    now = {credit.customer_id: credit for credit in credits(books)}
    if not chosen or len({credit.customer_id for credit in chosen}) < len(chosen):
        raise Refused("Vælg de tilgodehavender, der skal udbetales.")
    if any(now.get(credit.customer_id) != credit for credit in chosen):
        raise Refused("Kontiene har ændret sig, siden listen blev vist. Se den igennem, og prøv igen.")
    refuse_unpayable(chosen)
    books.doubts += lost.payout_doubts(books, {credit.customer_id for credit in chosen})
    source = EntrySource(SourceKind.PAYOUT_LIST, max(_list_numbers(books).values(), default=0) + 1)
    name = f"{_LIST}{source.id}"
    fee = _fee(books) if with_fee else None
    for credit in chosen:
        charged = ZERO
        if fee and credit.amount > Bill((fee,)).total:
            invoice = draft_invoice(books, credit.customer_id, None, [fee], books.today)
            documents.issue(books, replace(invoice, asks=Asks(by_slip=True)))
            charged = Bill((fee,)).total
        accounts.post(
            books, credit.customer_id, EntryKind.REFUND, credit.amount - charged, "Udbetaling", name, source=source
        )
    books.log(f"{name}: {summary(chosen)}{', med fradrag af gebyr' if fee else ''}")
    books.air_doubts()
    write_list(books, name, path)
    return name


def payout_lists(books: Books) -> list[tuple[str, date, Decimal]]:
    """Each list's name, date and sum, newest first."""
    query = select(Entry.voucher, func.min(Entry.day), func.sum(Entry.amount))
    query = query.where(Entry.source_kind == SourceKind.PAYOUT_LIST).group_by(col(Entry.source_id))
    return list(books.session.exec(query.order_by(func.min(Entry.id).desc())))


def write_list(books: Books, name: str, path: Path) -> int:
    """Writes a payout list without the refunds that have been reversed since: as a table, or as XML for the netbank."""
    undone = select(Entry.reverses).where(col(Entry.reverses).is_not(None))
    source = EntrySource(SourceKind.PAYOUT_LIST, _list_numbers(books).get(name, 0))
    query = select(Entry, Customer).join(Customer).where(accounts.stems_from(source))
    pairs = books.session.exec(query.where(col(Entry.id).not_in(undone)).order_by(col(Entry.id))).all()
    banks = _bank_accounts(books, [customer.id for _, customer in pairs])
    if path.suffix.lower() == payout_file.SUFFIX:
        payouts = [payout_file.Payout(entry, customer, banks.get(customer.id)) for entry, customer in pairs]
        return payout_file.write(books, source.id, payouts, path)
    numbers = {customer_id: (bank.registration, bank.number) for customer_id, bank in banks.items()}
    text = books.settings(Utility).name[:20].strip()  # what a Danish bank transfer shows the receiver
    rows = (
        (customer.number, customer.name, *numbers.get(customer.id, ("", "")), entry.amount, entry.day, text, name)
        for entry, customer in pairs
    )
    return write_table(path, ("Kundenr", "Navn", "Regnr", "Kontonr", "Beløb", "Dato", "Tekst", "Bilag"), rows)


def write_numbered_list(books: Books, number: int | None, path: Path) -> int:
    """Writes the payout list with that number, or else the latest."""
    numbers = _list_numbers(books).values()
    if not numbers:
        raise Refused("Der er endnu ikke lavet nogen udbetalingsliste. Lav den under Betalinger › Udbetalinger.")
    if number is not None and number not in numbers:
        raise Refused(f"Der er ingen udbetalingsliste nr. {number}. Den seneste er nr. {max(numbers)}.")
    return write_list(books, f"{_LIST}{number or max(numbers)}", path)


def set_bank_account(books: Books, customer_id: int, registration: str, number: str) -> None:
    """Two empty texts remove it."""
    books.get(Customer, customer_id)
    registration = re.sub(r"[ .-]", "", registration)
    number = re.sub(r"[ .-]", "", number)
    if not registration and not number:
        if stored := books.session.get(BankAccount, customer_id):
            books.session.delete(stored)
            books.log("Bankkonto slettet", customer_id=customer_id)
        return
    problems = []
    if not re.fullmatch("[0-9]{4}", registration):
        problems.append(Problem("Registreringsnummeret består af 4 cifre.", field="registration"))
    if not re.fullmatch("[0-9]{1,10}", number):
        problems.append(Problem("Kontonummeret består af op til 10 cifre.", field="number"))
    refuse_any(problems)
    books.session.merge(BankAccount(customer_id=customer_id, registration=registration, number=number.zfill(10)))
    books.log(f"Bankkonto sat til {registration} {number.zfill(10)}", customer_id=customer_id)


def _list_numbers(books: Books) -> dict[str, int]:
    """By name."""
    numbers = select(Entry.source_id).where(Entry.source_kind == SourceKind.PAYOUT_LIST).distinct()
    return {f"{_LIST}{number}": number for number in books.session.exec(numbers) if number}


def _fee(books: Books) -> Line | None:
    if not books.tariff.covers(Period(books.today, books.today)):
        return None
    sheet = books.tariff.on(books.today)
    fee = sheet.fee(FeeRole.MANUAL_PAYOUT)
    return fee_line(sheet, fee.id) if fee and fee.net_price else None


def _bank_accounts(books: Books, customer_ids: Collection[int]) -> dict[int, BankAccount]:
    rows = books.session.exec(select(BankAccount).where(among(BankAccount.customer_id, customer_ids)))
    return {bank.customer_id: bank for bank in rows}
