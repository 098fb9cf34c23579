"""A year's revenue that was not billed by its last day, and the vouchers that move it into the year."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from sqlalchemy.orm import aliased
from sqlmodel import col, select

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.pricing.lines import Line
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, total
from fjvdesk.core.periods import DAY, Period, year_name
from fjvdesk.core.problems import Refused
from fjvdesk.office.bookkeeping import journal, ledger_files
from fjvdesk.office.bookkeeping.journal import Posting
from fjvdesk.office.bookkeeping.ledger_files import FileForm, Parcel
from fjvdesk.office.ledger import statements
from fjvdesk.office.ledger.bookkeeping import LEDGER_ACCOUNTS
from fjvdesk.office.session.books import Books
from fjvdesk.office.yearend import sales
from fjvdesk.office.yearend.review import refuse_unpriced
from fjvdesk.office.yearend.rows import StatementRow
from fjvdesk.office.yearend.sales import YearSales
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.ledger_files import LedgerFile

ACCRUED = "accrued"
Revenue = Mapping[str, Decimal]
"""Without VAT, by the keys of LEDGER_ACCOUNTS. Income is positive."""


class Unbilled(NamedTuple):
    """The revenue of one statement or credit note that came, or will come, after the year's end."""

    installation_id: int | None
    customer_id: int | None
    number: int | None  # none on a statement that is only calculated
    revenue: Revenue


@dataclass(frozen=True)
class Accrual:
    year: int
    period: Period
    parts: list[Unbilled]
    unknown: list[StatementRow]  # they cannot be calculated, and are not among the parts

    @property
    def revenue(self) -> Revenue:
        sums: dict[str, Decimal] = defaultdict(lambda: ZERO)
        for part in self.parts:
            for account, amount in part.revenue.items():
                sums[account] += amount
        return {account: sums[account] for account in LEDGER_ACCOUNTS if sums[account]}

    @property
    def amount(self) -> Decimal:
        return total(self.revenue.values())


def accrual_of(books: Books, year: int, sold: YearSales | None = None) -> Accrual:
    """What the year's statements earn, less what they had booked by its last day.

    It is the same before and after they are issued. A later correction of one of them changes it.
    """
    refuse_unpriced(books, year)
    period = books.tariff.year(year)
    sold = sold or sales.year_sales(books, year)
    late = {document.number: document for document in statement_documents(books, year) if document.day > period.last}
    parts = []
    for number, lines in statements.issued_lines(books, late):
        parts.append(Unbilled(late[number].installation_id, late[number].customer_id, number, revenue_of(lines)))
    for sale in sold.unissued:
        parts.append(Unbilled(sale.site.id, sale.customer_id, None, revenue_of(sale.lines)))
    return Accrual(year, period, parts, sold.unknown)


def statement_documents(books: Books, year: int | None) -> list[StoredDocument]:
    """The year's statements, credited or not, and the credit notes that undo them. No year means every year."""
    statement = aliased(StoredDocument)
    numbers = select(statement.number).where(statement.kind == DocumentKind.STATEMENT)
    if year is not None:
        numbers = numbers.where(statement.year == year)
    chosen = col(StoredDocument.number).in_(numbers) | col(StoredDocument.credits).in_(numbers)
    return list(books.session.exec(select(StoredDocument).where(chosen)))


def revenue_of(lines: Sequence[Line]) -> Revenue:
    """The lines by the account that the journal puts them on. The a conto is no revenue."""
    sums: dict[str, Decimal] = defaultdict(lambda: ZERO)
    for line in lines:
        if line.group != "instalment":
            sums[journal.account_of(line.group)] += line.amount
    return dict(sums)


def handed_over(books: Books, year: int) -> Revenue:
    """What the year's accruals that have been exported, and not taken back, add up to."""
    query = select(LedgerFile).where(LedgerFile.accrued_year == year, col(LedgerFile.taken_back).is_(None))
    sums: dict[str, Decimal] = defaultdict(lambda: ZERO)
    for ledger_file in books.session.exec(query):
        for posting in ledger_files.parcel_of(ledger_file).postings:
            if posting.day == ledger_file.first_day and posting.account != ACCRUED:
                sums[posting.account] -= posting.amount
    return dict(sums)


def still_to_hand_over(books: Books, accrual: Accrual) -> Revenue:
    revenue = accrual.revenue
    exported = handed_over(books, accrual.year)
    rest = {account: revenue.get(account, ZERO) - exported.get(account, ZERO) for account in LEDGER_ACCOUNTS}
    return {account: amount for account, amount in rest.items() if amount}


def parcel(books: Books, accrual: Accrual, form: FileForm) -> Parcel:
    """The whole accrual and its reversal, whatever has been exported."""
    return _parcel(books, accrual, accrual.revenue, "Periodisering", form)


def hand_over(books: Books, path: Path, year: int, form: FileForm) -> int:
    """Writes and remembers the accrual and its reversal. After the first time, it is only what has changed since."""
    accrual = accrual_of(books, year)
    rest = still_to_hand_over(books, accrual)
    if not rest:
        raise Refused("Der er intet at periodisere ud over det, der er eksporteret.")
    name = "Ændret periodisering" if handed_over(books, year) else "Periodisering"
    packed = _parcel(books, accrual, rest, name, form)
    ledger_file = ledger_files.record(books, f"{name} {year_name(accrual.period)}", packed, form)
    ledger_file.accrued_year = year
    return ledger_files.write_parcel(books, path, packed)


def warnings(books: Books, accrual: Accrual) -> list[str]:
    """Why the accrual is not the year's whole revenue."""
    texts = []
    if books.today < accrual.period.last:
        texts.append(f"Året slutter først {danish.day(accrual.period.last)}, så periodiseringen er ikke endelig.")
    if accrual.unknown:
        missing = sales.installations(accrual.unknown)
        texts.append(f"Periodiseringen er ufuldstændig: {missing} kan ikke beregnes og er ikke med.")
    return texts


def _parcel(books: Books, accrual: Accrual, revenue: Revenue, name: str, form: FileForm) -> Parcel:
    """Two vouchers without VAT, which falls due only when the sale is billed. Their texts tell of what is missing."""
    last_day = accrual.period.last
    about = year_name(accrual.period)
    if accrual.unknown:
        about += ", ufuldstændig"
    amounts = {ACCRUED: total(revenue.values())}
    amounts |= {account: -amount for account, amount in revenue.items()}
    postings = []
    for day, voucher, text, sign in (
        (last_day, f"PER{accrual.year}", f"{name} {about}", 1),
        (last_day + DAY, f"PER{accrual.year}T", f"Tilbageført periodisering {about}", -1),
    ):
        for account, amount in amounts.items():
            if amount:
                postings.append(Posting(day, voucher, "", text, None, account, sign * amount))
    return ledger_files.packed_for(books, postings, Period(last_day, last_day + DAY), form._replace(summed=False))
