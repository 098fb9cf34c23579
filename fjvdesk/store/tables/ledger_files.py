"""The files that have gone to the accounting system."""

from datetime import date

from sqlmodel import Field

from fjvdesk.store.tables import payments  # noqa: F401  (a foreign key below needs its table declared)
from fjvdesk.store.tables.base import RowWithId


class LedgerFile(RowWithId, table=True):
    """One export of the journal or of a year's accrual."""

    __tablename__ = "ledger_file"
    day: date
    title: str
    system: str  # the accounting system's name; empty for the journal's own columns
    first_day: date  # of its postings
    last_day: date
    first_voucher: int | None = None  # none without a profile
    last_voucher: int | None = None
    export_id: int | None = Field(default=None, foreign_key="journal_export.id")  # of a journal that stands
    accrued_year: int | None = None  # of an accrual
    taken_back: date | None = None
    parcel: bytes  # its postings, accounts and layout as JSON, packed with zlib; they name no person

    @property
    def vouchers(self) -> str:
        if self.first_voucher == self.last_voucher:
            return str(self.first_voucher or "")
        return f"{self.first_voucher}–{self.last_voucher}"
