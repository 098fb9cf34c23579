"""Handing postings over to the accounting system, each once, and keeping what every file held."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

from pydantic import TypeAdapter
from sqlalchemy.orm import defer
from sqlmodel import col, select

from fjvdesk.core import danish
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.journal_layout import Layout
from fjvdesk.office.bookkeeping import journal, vouchers
from fjvdesk.office.bookkeeping.journal import Posting
from fjvdesk.office.bookkeeping.profiles import JournalSettings, profile_named
from fjvdesk.office.bookkeeping.vouchers import Voucher
from fjvdesk.office.ledger.bookkeeping import Bookkeeping
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.ledger_files import LedgerFile
from fjvdesk.store.tables.payments import JournalExport


class FileForm(NamedTuple):
    """The form that the office has chosen for a file."""

    profile: str = ""  # empty is the journal's own columns
    first_voucher: int | None = None  # with a profile; none goes on with the series
    summed: bool = False  # without a profile: a line for each account


@dataclass(frozen=True)
class Parcel:
    """All that it takes to write a file, so that it can be written again whatever has changed since."""

    postings: list[Posting]
    period: Period
    accounts: Bookkeeping
    layout: Layout | None
    first_voucher: int
    summed: bool

    def vouchers(self) -> list[Voucher]:
        if self.layout is None:
            return []
        return vouchers.numbered(self.postings, self.layout, self.accounts, self.first_voucher)


class LedgerFileRow(NamedTuple):
    file: LedgerFile
    can_take_back: bool


def packed_for(books: Books, postings: Sequence[Posting], period: Period, form: FileForm) -> Parcel:
    first_voucher = form.first_voucher
    if first_voucher is None:
        first_voucher = books.settings(JournalSettings).next_voucher
    return Parcel(
        postings=list(postings),
        period=period,
        accounts=books.settings(Bookkeeping),
        layout=profile_named(books, form.profile).layout if form.profile else None,
        first_voucher=first_voucher,
        summed=form.summed,
    )


def write_parcel(books: Books, path: Path, parcel: Parcel) -> int:
    """Writes the file for the accounting system, and returns its number of lines. Nothing is remembered."""
    if parcel.layout:
        return vouchers.write_vouchers(path, parcel.layout, parcel.vouchers())
    if parcel.summed:
        return journal.write_sums(path, parcel.postings, parcel.period, parcel.accounts)
    return journal.write_postings(books, path, parcel.postings, parcel.accounts)


def write_details(books: Books, path: Path, parcel: Parcel) -> int:
    """Writes the postings behind the file's lines. The list is the voucher that a sum rests on."""
    if parcel.layout:
        return vouchers.write_details(books, path, parcel.vouchers(), parcel.accounts)
    return journal.write_postings(books, path, parcel.postings, parcel.accounts)


def hand_over_journal(books: Books, path: Path, period: Period, form: FileForm, *, only_new: bool = True) -> int:
    """Writes the period's journal and remembers what it held, so that a late entry goes with the next one."""
    postings = journal.postings(books, period, only_new=only_new)
    if not postings:
        raise Refused("Der er intet at eksportere i perioden.")
    parcel = packed_for(books, postings, period, form)
    ledger_file = record(books, f"Finansbilag {period}", parcel, form)
    ledger_file.export_id = journal.note_exported(books, period).id
    return write_parcel(books, path, parcel)


def record(books: Books, title: str, parcel: Parcel, form: FileForm) -> LedgerFile:
    """Keeps the parcel, and takes its voucher numbers from the series. Call it before the file is written."""
    numbers = [voucher.number for voucher in parcel.vouchers() if voucher.number]
    ledger_file = LedgerFile(
        day=books.today,
        title=title,
        system=profile_named(books, form.profile).name if form.profile else "",
        first_day=parcel.postings[0].day,
        last_day=parcel.postings[-1].day,
        first_voucher=min(numbers, default=None),
        last_voucher=max(numbers, default=None),
        parcel=zlib.compress(_adapter().dump_json(parcel)),
    )
    settings = books.settings(JournalSettings).changed(profile=form.profile)
    if numbers:
        _refuse_used_numbers(books, ledger_file)
        settings = settings.changed(next_voucher=numbers[-1] + 1)
    books.save(settings)
    books.log(f"Eksporteret: {title}")
    return books.add(ledger_file)


def listed(books: Books) -> list[LedgerFileRow]:
    """Newest first. Only the latest journal, and a year's latest accrual, can be taken back."""
    query = select(LedgerFile).options(defer(LedgerFile.parcel)).order_by(col(LedgerFile.id).desc())  # type: ignore[arg-type]
    rows = []
    later: set[int | None] = set()  # the accruals' years, and None for the journal
    for ledger_file in books.session.exec(query):
        stands = ledger_file.taken_back is None
        rows.append(LedgerFileRow(ledger_file, stands and ledger_file.accrued_year not in later))
        if stands:
            later.add(ledger_file.accrued_year)
    return rows


def parcel_of(ledger_file: LedgerFile) -> Parcel:
    return _adapter().validate_json(zlib.decompress(ledger_file.parcel))


def write_again(books: Books, ledger_file_id: int, path: Path) -> int:
    return write_parcel(books, path, parcel_of(books.get(LedgerFile, ledger_file_id)))


def write_details_of(books: Books, ledger_file_id: int, path: Path) -> int:
    return write_details(books, path, parcel_of(books.get(LedgerFile, ledger_file_id)))


def take_back(books: Books, ledger_file_id: int) -> None:
    """Counts the file as never loaded. Its postings go with the next export, and its numbers are free again."""
    ledger_file = books.get(LedgerFile, ledger_file_id)
    if not any(row.can_take_back for row in listed(books) if row.file.id == ledger_file_id):
        raise Refused("Kun den seneste eksport kan fortrydes. Fortryd de senere først.")
    ledger_file.taken_back = books.today
    if ledger_file.export_id is not None:
        export = books.get(JournalExport, ledger_file.export_id)
        ledger_file.export_id = None
        books.session.flush()
        books.session.delete(export)
    settings = books.settings(JournalSettings)
    if ledger_file.last_voucher == settings.next_voucher - 1:
        books.save(settings.changed(next_voucher=ledger_file.first_voucher))
    books.log(f"Eksport fortrudt: {ledger_file.title}")


def _refuse_used_numbers(books: Books, new: LedgerFile) -> None:
    """A number may be used again only in another year, since an office may begin its series anew each year."""
    tariff = books.tariff
    first_day = tariff.year(tariff.year_of(new.first_day)).first
    last_day = tariff.year(tariff.year_of(new.last_day)).last
    query = select(LedgerFile).where(
        col(LedgerFile.taken_back).is_(None),
        col(LedgerFile.first_voucher) <= new.last_voucher,
        col(LedgerFile.last_voucher) >= new.first_voucher,
        LedgerFile.first_day <= last_day,
        LedgerFile.last_day >= first_day,
    )
    if earlier := books.session.exec(query.order_by(col(LedgerFile.last_voucher).desc())).first():
        raise Refused(
            f"Bilag {earlier.vouchers} er brugt i eksporten {danish.day(earlier.day)}. Begynd med et højere nummer.",
            field="voucher",
        )


@cache
def _adapter() -> TypeAdapter[Parcel]:
    return TypeAdapter(Parcel)
