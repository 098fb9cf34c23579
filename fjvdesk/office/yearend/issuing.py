"""Previewing and issuing statements. Both go through the same drafts and the same composer."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from fjvdesk.billing.metering.meters import Reading
from fjvdesk.core.periods import year_name
from fjvdesk.letters.model.document import Document, as_sent
from fjvdesk.office.budget import plans
from fjvdesk.office.ledger import documents, heat_doubts
from fjvdesk.office.ledger.deposits_held import settle_deposit
from fjvdesk.office.ledger.statements import Draft
from fjvdesk.office.session.books import Books
from fjvdesk.office.yearend import chunks
from fjvdesk.office.yearend.composing import Composer, letter_days
from fjvdesk.office.yearend.review import checked_row
from fjvdesk.office.yearend.rows import StatementRow, StatementState, blocked_row
from fjvdesk.store.bulk import insert_many
from fjvdesk.store.tables.settlement import BilledReading, Settled


@dataclass
class IssuedRun:
    rows: list[StatementRow] = field(default_factory=list)  # those just issued, each with what looked wrong
    blocked: list[StatementRow] = field(default_factory=list)

    @property
    def numbers(self) -> list[int]:
        return [row.number for row in self.rows if row.number is not None]


def preview_statements(
    books: Books, year: int, installation_ids: Collection[int] | None = None, *, through: date | None = None
) -> Iterator[Document]:
    """The letters of the statements that are not yet issued, in address order. Use it up within the operation."""
    composer = Composer(books, year)
    last_day = through or date.max
    for chunk in chunks.calculated(books, year, installation_ids, "Skriver udkast", letter_days(books, year)):
        drafts = [draft for draft in chunk.drafts if draft.obligation.period.last <= last_day]
        yield from as_sent(composer.letters(drafts))


def issue_statements(
    books: Books,
    year: int,
    installation_ids: Collection[int] | None = None,
    *,
    through: date | None = None,
    only: StatementRow | None = None,
    each_chunk: Callable[[list[Document]], object] | None = None,
) -> IssuedRun:
    """Issues the statements that are neither issued nor blocked, numbered in address order.

    `through` leaves out those that end later, and `only` all but one. `each_chunk` gets the letters as they come.
    """

    def wanted(row: StatementRow) -> bool:
        return row.period.last <= (through or date.max) and (only is None or row.key == only.key)

    composer = Composer(books, year)
    issued = IssuedRun()
    for chunk in chunks.calculated(books, year, installation_ids, "Udsteder opgørelser", letter_days(books, year)):
        customers = chunks.customers_of(books, chunk)
        rows = [checked_row(books, year, draft, customers[draft.customer_id]) for draft in chunk.drafts]
        blocked = [
            blocked_row(stopped, customers.get(stopped.obligation.customer_id or 0)) for stopped in chunk.blocked
        ]
        blocked += (replace(row, figures={}, field="period") for row in rows if not row.can_issue)
        issued.blocked += filter(wanted, blocked)
        ready = [(draft, row) for draft, row in zip(chunk.drafts, rows, strict=True) if row.can_issue and wanted(row)]
        if ready and installation_ids is None and not issued.rows:
            books.back_up("årsafregning")
        letters = book(books, composer, [draft for draft, _ in ready])
        if each_chunk:
            each_chunk(list(as_sent(letters)))
        for (_, row), letter in zip(ready, letters, strict=True):
            issued.rows.append(replace(row, state=StatementState.ISSUED, number=letter.number))
    if issued.rows and installation_ids is None:
        name = year_name(books.tariff.year(year))
        books.log(f"Årsafregning {name}: opgørelse nr. {issued.numbers[0]}–{issued.numbers[-1]} udstedt")
    return issued


def book(books: Books, composer: Composer, drafts: Sequence[Draft], more: Collection[int] = ()) -> list[Document]:
    """Issues the drafts, and records what they take in, the readings that they stand on and the rates they announce.

    The customers in `more` get a later statement in the same operation, which does the asking.
    """
    if not drafts:
        return []
    for draft in drafts:
        heat_doubts.about_statement(books, draft.supply, draft.statement)
    filings = [replace(filing, more=filing.customer_id in more) for filing in composer.filings(drafts)]
    issued = documents.issue_all(books, filings)
    settled: list[dict[str, Any]] = []
    readings: list[dict[str, Any]] = []
    for draft, letter in zip(drafts, issued, strict=True):
        for instalment in draft.instalments:
            settled.append({"document": letter.number, "instalment_id": instalment.id, "charge_id": None})
        for charge in draft.charges:
            settled.append({"document": letter.number, "instalment_id": None, "charge_id": charge.id})
        for (meter_id, _), reading in billed_ends(draft).items():
            readings.append({"document": letter.number, "meter_id": meter_id, **reading._asdict()})
        if draft.obligation.final and draft.customer_id in composer.depositors and letter.number:
            settle_deposit(books, draft.customer_id, draft.supply.site.id, draft.obligation.period.last, letter.number)
    plans.store(books, (plan for plan in composer.announced if not plan.stored))
    insert_many(books.session, Settled, settled)
    insert_many(books.session, BilledReading, readings)
    return issued


def billed_ends(draft: Draft) -> dict[tuple[int, date], Reading]:
    """By meter and day: the running totals at the ends of each meter's days, and wherever a price changes."""
    statement = draft.statement
    priced_periods = {line.period for line in statement.bill.lines if line.group == "usage" and line.period}
    uses = [statement.use]
    uses += (draft.supply.metering.use(period) for period in priced_periods - {statement.period})
    ends = {}
    for use in uses:
        for stretch in use.stretches:
            if stretch.meter and stretch.meter.id is not None:
                ends[stretch.meter.id, stretch.start.day] = stretch.start
                ends[stretch.meter.id, stretch.end.day] = stretch.end
    return ends
