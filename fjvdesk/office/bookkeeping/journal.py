"""The journal for the accounting system, derived from documents and entries, and the proof that the three agree."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement
from sqlalchemy import select as select_columns
from sqlalchemy.orm import aliased
from sqlmodel import col, func, select

from fjvdesk.billing.kinds import AccountKind, EntryKind
from fjvdesk.billing.receivables.ledger import KINDS
from fjvdesk.core import danish
from fjvdesk.core.money import VAT_RATE, ZERO, rounded, total, vat_on
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.exchange.write_table import Cell, write_table
from fjvdesk.office.ledger import accounts
from fjvdesk.office.ledger.bookkeeping import LEDGER_ACCOUNTS, Bookkeeping
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import grouped
from fjvdesk.store.tables.documents import DocumentContent, Entry, StoredDocument
from fjvdesk.store.tables.payments import Answer, JournalExport, LostVat
from fjvdesk.store.tables.register import Customer

ALWAYS = Period()
TITLES = ("Dato", "Bilag", "Konto", "Kontonavn", "Tekst", "Debet", "Kredit", "Kundenr", "Kilde")
# By a customer's account: the ledger account that holds it.
_HELD_ON: dict[str, str] = {AccountKind.HEAT: "debtors", AccountKind.DEPOSIT: "deposit"}


class Posting(NamedTuple):
    day: date
    voucher: str
    source: str  # the entry's own voucher
    text: str
    customer_id: int | None
    account: str  # a key of LEDGER_ACCOUNTS
    amount: Decimal  # positive is debit
    taxable: Decimal = ZERO  # the part of the amount that bears VAT


class AccountSum(NamedTuple):
    number: str
    name: str
    debit: Decimal
    credit: Decimal


class JournalReview(NamedTuple):
    sums: list[AccountSum]
    balance: str
    remarks: list[str]


def postings(books: Books, period: Period = ALWAYS, *, only_new: bool = False) -> list[Posting]:
    """The journal's lines for the period, by date. With `only_new`, what an earlier export held is left out."""
    if period.last < period.first:
        raise Refused("Perioden slutter, før den begynder. Ret datoerne.", field="last")
    exports = list(books.session.exec(select(JournalExport))) if only_new else []
    spans = [(Period(export.first_day, export.last_day), export) for export in exports]

    def document_exported(day: date, number: int) -> bool:
        return any(day in span and number <= export.last_document for span, export in spans)

    def entry_exported(day: date, entry_id: int) -> bool:
        return any(day in span and entry_id <= export.last_entry for span, export in spans)

    journal = [*_of_documents(books, period, document_exported), *_of_entries(books, period, entry_exported)]
    return sorted((posting for posting in journal if posting.amount), key=lambda posting: posting.day)


def account_of(group: str) -> str:
    """The key of the account that a document's line goes on."""
    return group if group in LEDGER_ACCOUNTS else "other"


def account_sums(books: Books, journal: Iterable[Posting]) -> list[AccountSum]:
    """Each account's net movement, on the side where it falls."""
    return _account_sums(journal, books.settings(Bookkeeping))


def _account_sums(journal: Iterable[Posting], settings: Bookkeeping) -> list[AccountSum]:
    nets = _summed((posting.account, posting.amount) for posting in journal)
    return [
        AccountSum(settings.number(account), name, max(nets[account], ZERO), max(ZERO - nets[account], ZERO))
        for account, (_, name) in LEDGER_ACCOUNTS.items()
        if account in nets
    ]


def write_postings(books: Books, path: Path, journal: Iterable[Posting], settings: Bookkeeping) -> int:
    """Writes a row for each posting, in the journal's own columns."""
    numbers = customer_numbers(books)
    return write_table(path, TITLES, (cells(posting, settings, numbers) for posting in journal))


def write_sums(path: Path, journal: Sequence[Posting], period: Period, settings: Bookkeeping) -> int:
    """Writes a row for each account, dated by the last posting."""
    last_day = max((posting.day for posting in journal), default=None)
    text = f"Varmeafregning {period}"
    rows = [
        (last_day, "Sum", account.number, account.name, text, account.debit, account.credit)
        for account in _account_sums(journal, settings)
    ]
    return write_table(path, TITLES[: TITLES.index("Kundenr")], rows)


def customer_numbers(books: Books) -> dict[int | None, str]:
    return dict(books.session.exec(select(Customer.id, Customer.number)).all())


def cells(posting: Posting, settings: Bookkeeping, numbers: Mapping[int | None, str]) -> tuple[Cell, ...]:
    """The posting under `TITLES`. `numbers` are the customers'."""
    _, account_name = LEDGER_ACCOUNTS[posting.account]
    return (
        posting.day,
        posting.voucher,
        settings.number(posting.account),
        account_name,
        posting.text,
        max(posting.amount, ZERO),
        max(-posting.amount, ZERO),
        numbers.get(posting.customer_id),
        posting.source,
    )


def note_exported(books: Books, period: Period) -> JournalExport:
    """Remembers that all that is booked in the period so far has been exported."""
    export = JournalExport(
        day=books.today,
        first_day=period.first,
        last_day=period.last,
        last_entry=accounts.last_entry_id(books),
        last_document=books.session.exec(select(func.max(StoredDocument.number))).one() or 0,
    )
    return books.add(export)


def next_period(books: Books) -> Period:
    """From the month of the first entry that has not been exported, to the work date."""
    first = books.session.exec(select(func.min(Entry.day)).where(_not_exported())).one()
    return Period(min(first or books.today, books.today).replace(day=1), books.today)


def review(books: Books, period: Period, *, only_new: bool) -> JournalReview:
    """What the office sees before an export: the sums by account, and what to look at first."""
    journal = postings(books, period, only_new=only_new)
    sums = account_sums(books, journal)
    remarks = example_numbers(books, {posting.account for posting in journal})
    overlapping = select(JournalExport.id).where(
        JournalExport.first_day <= period.last, JournalExport.last_day >= period.first
    )
    if journal and not only_new and books.session.exec(overlapping).first():
        remarks.append("Noget af perioden er eksporteret før. Indlæses filen, kan det blive bogført to gange.")
    earlier = select(func.count(), func.min(Entry.day)).where(Entry.day < period.first, _not_exported())
    count, first = books.session.exec(earlier).one()
    if first:
        what = danish.count(count, "postering", "posteringer")
        remarks.append(f"{what} før perioden er ikke eksporteret. Den første er fra {danish.day(first)}.")
    debit = total(account.debit for account in sums)
    credit = total(account.credit for account in sums)
    return JournalReview(
        sums, f"Debet {danish.kroner(debit)} · kredit {danish.kroner(credit)}" if sums else "", remarks
    )


def example_numbers(books: Books, accounts_used: Iterable[str]) -> list[str]:
    """A warning, if any of these accounts still has its example number."""
    if set(accounts_used) <= books.settings(Bookkeeping).numbers.keys():
        return []
    return ["Nogle kontonumre er kun eksempler. Skriv værkets egne under Indstillinger › Bogføring."]


def _not_exported() -> ColumnElement[bool]:
    within = col(Entry.day).between(JournalExport.first_day, JournalExport.last_day)
    return ~select(JournalExport.id).where(within, Entry.id <= JournalExport.last_entry).exists()


def disagreements(books: Books) -> Iterator[Problem]:
    """Where accounts, documents and journal do not agree. Nothing, in a sound file."""
    yield from _misbooked_documents(books)
    yield from _misbooked_entries(books)
    try:
        journal = postings(books)
    except (ValueError, KeyError, TypeError, ArithmeticError):
        yield Problem("Et dokuments linjer eller en postering kan ikke læses.", "Finansbilaget")
        return
    for voucher, rest in _summed((posting.voucher, posting.amount) for posting in journal).items():
        if rest:
            yield Problem(f"Debet og kredit afviger med {danish.kroner(rest)}", f"Bilag {voucher}")
    numbers = customer_numbers(books)
    for account, ledger in _HELD_ON.items():
        balances = accounts.balances(books, account)
        posted = _summed((posting.customer_id, posting.amount) for posting in journal if posting.account == ledger)
        for customer_id in balances.keys() | posted.keys():
            ours = balances.get(customer_id, ZERO)
            theirs = posted.get(customer_id, ZERO)
            if ours != theirs:
                yield Problem(
                    f"Kontoen viser {danish.kroner(ours)}, men »{LEDGER_ACCOUNTS[ledger][1]}« i finansbilaget viser "
                    f"{danish.kroner(theirs)}",
                    f"Kunde {numbers.get(customer_id, '?')}",
                )


def _summed(pairs: Iterable[tuple[Any, Decimal]]) -> dict[Any, Decimal]:
    sums: dict[Any, Decimal] = defaultdict(lambda: ZERO)
    for key, amount in pairs:
        sums[key] += amount
    return dict(sums)


def _of_documents(books: Books, period: Period, exported: Callable[[date, int], bool]) -> Iterator[Posting]:
    """The documents' postings. They are not taken from the entries: a statement of 0 kr. has none, but has revenue."""
    content = col(DocumentContent.content)
    query = (
        select_columns(
            col(StoredDocument.number),
            col(StoredDocument.day),
            col(StoredDocument.title),
            col(StoredDocument.customer_id),
            col(StoredDocument.net),
            col(StoredDocument.vat),
            func.json_extract(content, "$.lines"),
        )
        .join(DocumentContent)
        .where(col(StoredDocument.day).between(period.first, period.last))
        .where(func.json_valid(content), func.json_extract(content, "$.booked"))
        .order_by(col(StoredDocument.number))
    )
    for done, (number, day, title, customer_id, net, vat, lines) in enumerate(books.session.execute(query)):
        if done % 500 == 0:
            books.progress("Samler finansbilaget", done, 0)
        if not exported(day, number):
            earned: dict[str, Decimal] = defaultdict(lambda: ZERO)
            taxable: dict[str, Decimal] = defaultdict(lambda: ZERO)
            for line in json.loads(lines):
                account = account_of(line["group"])
                earned[account] -= Decimal(line["amount"])
                if line["vat"]:
                    taxable[account] -= Decimal(line["amount"])
            for account, amount in (("debtors", net + vat), *earned.items(), ("vat", -vat)):
                yield Posting(day, str(number), "", title, customer_id, account, amount, taxable[account])


def _of_entries(books: Books, period: Period, exported: Callable[[date, int], bool]) -> Iterator[Posting]:
    """The postings of all entries but the documents'. A reversal uses the accounts of the entry that it undoes."""
    original = aliased(Entry)
    first_id = func.coalesce(Entry.reverses, Entry.id)
    query = (
        select_columns(
            col(Entry.id),
            col(Entry.day),
            col(Entry.voucher),
            col(Entry.text),
            col(Entry.customer_id),
            col(Entry.account),
            col(Entry.amount),
            first_id,
            func.coalesce(original.kind, Entry.kind),
            col(LostVat.vat),
        )
        .select_from(Entry)
        .outerjoin(original, col(original.id) == Entry.reverses)
        .outerjoin(LostVat, col(LostVat.entry_id) == first_id)
        .where(col(Entry.kind) != EntryKind.DOCUMENT, col(Entry.day).between(period.first, period.last))
        .order_by(col(Entry.id))
    )
    collected = set(books.session.exec(select(Answer.entry_id)))
    successors = select(Entry.id, Entry.source_id).where(Entry.source_kind == accounts.SourceKind.ENTRY)
    for entry_id, predecessor in books.session.exec(successors.order_by(col(Entry.id))):
        if predecessor in collected:  # a moved payment still came through Betalingsservice
            collected.add(entry_id)
    for entry_id, day, source, text, customer_id, account, amount, first, kind, lost in books.session.execute(query):
        if exported(day, entry_id):
            continue
        voucher = f"P{entry_id}"
        sides = [(_HELD_ON[account], amount)]
        taxable = {}
        if kind == EntryKind.DEPOSIT_TRANSFER:  # its other side is an entry of its own
            voucher = f"D{customer_id}-{day:%y%m%d}"
        elif kind == EntryKind.WRITE_OFF:
            vat = (lost or ZERO) * (1 if amount < 0 else -1)
            sides += [("loss", -amount - vat), ("vat", vat)]
            taxable["loss"] = _taxable_loss(-amount - vat, vat)
        elif kind == EntryKind.OPENING:
            sides.append(("opening", -amount))
        else:
            sides.append(("betalingsservice" if first in collected else "bank", -amount))
        for side, share in sides:
            yield Posting(day, voucher, source, text, customer_id, side, share, taxable.get(side, ZERO))


def _taxable_loss(loss: Decimal, vat: Decimal) -> Decimal:
    """The part of a loss that bore the VAT: all of it, unless the bill also held amounts that are free of VAT."""
    if vat and abs(vat_on(loss) - vat) <= Decimal("0.01"):
        return loss
    return rounded(vat / VAT_RATE)


def _misbooked_documents(books: Books) -> Iterator[Problem]:
    query = select_columns(
        col(StoredDocument.number),
        col(StoredDocument.net),
        col(StoredDocument.vat),
        col(StoredDocument.customer_id),
        col(Entry.amount),
        col(Entry.customer_id),
    )
    query = query.outerjoin(Entry, col(Entry.document) == StoredDocument.number)
    for number, net, vat, customer_id, amount, booked_on in books.session.execute(query):
        if net + vat != (amount or ZERO):
            message = f"Det lyder på {danish.kroner(net + vat)}, men er bogført med {danish.kroner(amount or ZERO)}"
            yield Problem(message, f"Dokument {number}")
        elif amount and booked_on != customer_id:
            yield Problem("Det er bogført på en anden kundes konto.", f"Dokument {number}")


def _misbooked_entries(books: Books) -> Iterator[Problem]:
    query = select_columns(
        col(Entry.id),
        col(Entry.kind),
        col(Entry.customer_id),
        col(Entry.account),
        col(Entry.amount),
        col(Entry.document),
        col(Entry.voucher),
        col(Entry.reverses),
    )
    entries: Sequence[Any] = books.session.execute(query).all()
    by_id = {entry.id: entry for entry in entries}
    for entry in entries:
        place = f"Postering {entry.id}"
        if entry.kind not in KINDS or entry.account not in _HELD_ON:
            yield Problem("Den er af en ukendt art.", place)
        if (entry.kind == EntryKind.DOCUMENT) != (entry.document is not None) or not (entry.document or entry.voucher):
            yield Problem("Den peger ikke på sit bilag.", place)
        if entry.reverses is not None:
            undone = by_id.get(entry.reverses)
            if not undone or (undone.customer_id, undone.account, -undone.amount) != (
                entry.customer_id,
                entry.account,
                entry.amount,
            ):
                yield Problem(f"Den svarer ikke til postering {entry.reverses}, som den tilbagefører.", place)
    answered = select(col(Answer.entry_id), col(Answer.amount)).where(col(Answer.entry_id).is_not(None))
    for entry_id, answers in grouped(books.session.exec(answered), lambda pair: pair[0]).items():
        if entry_id not in by_id or abs(by_id[entry_id].amount) != total(amount for _, amount in answers):
            yield Problem("Den svarer ikke til beløbet fra Betalingsservice.", f"Postering {entry_id}")
