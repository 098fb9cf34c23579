"""A year's statements with the checks made: what is blocked, what looks wrong, and what the year as a whole lacks."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from sqlmodel import col, func, select

from fjvdesk.billing.aconto.billed_use import priced_unit
from fjvdesk.billing.aconto.instalments import RateKind
from fjvdesk.billing.metering.degree_days import scaled
from fjvdesk.billing.pricing.area import Area
from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.billing.receivables.payments import Payment
from fjvdesk.billing.statements.suspicion import suspicions
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.core.periods import DAY, year_name
from fjvdesk.core.problems import Problem
from fjvdesk.office.budget.schedule import YearSchedule
from fjvdesk.office.ledger import doubts, heat_doubts
from fjvdesk.office.ledger.statements import Draft, billed_lines, calculate_year, issued_figures
from fjvdesk.office.session import sheets
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.yearend import chunks
from fjvdesk.office.yearend.declarations import declaration
from fjvdesk.office.yearend.rows import (
    STATES,
    StatementRow,
    StatementState,
    blocked_row,
    draft_row,
    issued_row,
    not_ended,
)
from fjvdesk.office.yearend.settings import Checks
from fjvdesk.store.tables.register import Customer, Installation


@dataclass(frozen=True)
class YearReview:
    year: int
    rows: list[StatementRow]  # those that need attention first, then by address
    warnings: list[Problem]  # about the whole year; `field` says what mends each

    def having(self, *states: StatementState) -> list[StatementRow]:
        return [row for row in self.rows if row.state in states]

    @property
    def counts(self) -> Counter[StatementState]:
        return Counter(row.state for row in self.rows)

    @property
    def unread(self) -> list[StatementRow]:
        """Blocked for want of a reading."""
        return [row for row in self.having(StatementState.BLOCKED) if row.field == "readings"]


@dataclass(frozen=True)
class Sums:
    total: Decimal
    to_pay: Decimal
    credit: Decimal


def sums(rows: Collection[StatementRow]) -> Sums:
    """What the statements add up to, and how much is to be paid and to be paid back after a conto."""
    balances = [Decimal(row.figures["balance"]) for row in rows]
    to_pay = total(balance for balance in balances if balance > 0)
    whole = total(Decimal(row.figures["total"]) for row in rows)
    return Sums(total=whole, to_pay=to_pay, credit=to_pay - total(balances))


def issuing_question(rows: Collection[StatementRow]) -> str:
    """What issuing these will do."""
    summed = sums(rows)
    doubtful = sum(row.state == StatementState.SUSPICIOUS for row in rows)
    estimated = sum(row.estimated for row in rows)
    lines = [
        f"Udsted {danish.count(len(rows), 'opgørelse', 'opgørelser')} på i alt {danish.kroner(summed.total)}?",
        f"Efter aconto skal der betales {danish.kroner(summed.to_pay)}, og {danish.kroner(summed.credit)} er til gode.",
    ]
    if doubtful:
        lines.append(f"{danish.number(doubtful)} er markeret »{STATES[StatementState.SUSPICIOUS]}« og kommer med.")
    if estimated:
        lines.append(f"{danish.number(estimated)} bygger på et skønnet forbrug.")
    lines.append("En udstedt opgørelse er bogført og kan kun ændres med en kreditnota.")
    return "\n".join(lines)


def priced(books: Books, year: int, row: StatementRow) -> tuple[Bill | None, Area | None]:
    """One statement's lines: as issued, or as the facts give them."""
    if row.number is not None:
        return Bill(dict(billed_lines(books, [row.number]))[row.number]), None
    for draft in calculate_year(books, year, [row.site.id]).drafts:
        if (
            draft.obligation.period == row.period
            and books.get(Customer, draft.customer_id).number == row.customer_number
        ):
            return draft.statement.bill, draft.statement.area
    return None, None


def review_year(
    books: Books,
    year: int,
    installation_ids: Collection[int] | None = None,
    *,
    payments_of: Callable[[Sequence[Draft]], list[tuple[Payment, ...]]] | None = None,
    days: Sequence[date] = (),
) -> YearReview:
    """All the year's statements, issued or not, with the checks made. Nothing is stored.

    With `payments_of`, each draft's row tells how it would be paid. `days` are those whose readings that needs.
    """
    rows: list[StatementRow] = []
    read_days = [*compared_days(books, year), *days]
    for chunk in chunks.calculated(books, year, installation_ids, "Beregner opgørelser", read_days):
        customers = chunks.customers_of(books, chunk)
        drafted = [checked_row(books, year, draft, customers[draft.customer_id]) for draft in chunk.drafts]
        if payments_of and drafted:
            payments = payments_of(chunk.drafts)
            drafted = [replace(row, payments=paid_by) for row, paid_by in zip(drafted, payments, strict=True)]
        rows += drafted
        for blocked in chunk.blocked:
            row = blocked_row(blocked, customers.get(blocked.obligation.customer_id or 0))
            if row.period.last > books.today and row.field == "readings":  # its last reading cannot be there yet
                row = replace(row, state=StatementState.WAITING, reason=not_ended(row.period), field="")
            rows.append(row)
    rows += issued_rows(books, year, installation_ids)
    return YearReview(year, _attention_first(rows), list(year_warnings(books, year)))


def review_again(books: Books, year: int, before: YearReview, installation_ids: Collection[int]) -> YearReview:
    """What `review_year` gives, when nothing but these installations' readings has changed since `before`."""
    again = review_year(books, year, installation_ids)
    issued = [row for row in before.rows if row.number is not None]
    unissued = [row for row in before.rows if row.number is None and row.site.id not in installation_ids]
    unissued += [row for row in again.rows if row.number is None]
    places = {}
    for chunk_number, (ids, _) in enumerate(chunks.id_chunks(books, None, None)):
        for position, installation_id in enumerate(ids):
            places[installation_id] = chunk_number, position

    def as_calculated(row: StatementRow) -> tuple[int, bool, int]:
        chunk_number, position = places[row.site.id]
        is_blocked = not row.figures
        return chunk_number, is_blocked, row.site.id if is_blocked else position

    rows = [*sorted(unissued, key=as_calculated), *issued]
    return YearReview(year, _attention_first(rows), again.warnings)


def _attention_first(rows: Sequence[StatementRow]) -> list[StatementRow]:
    order = list(STATES)
    return sorted(rows, key=lambda row: order.index(row.state))


def issued_rows(books: Books, year: int | None, installation_ids: Collection[int] | None = None) -> list[StatementRow]:
    issued = issued_figures(books, year, installation_ids)
    sites = parties.sites(books, {statement.installation_id or 0 for statement, _ in issued})
    customers = parties.customers(books, {statement.customer_id or 0 for statement, _ in issued})
    return [
        issued_row(statement, figures, sites[statement.installation_id or 0], customers[statement.customer_id or 0])
        for statement, figures in issued
    ]


def compared_days(books: Books, year: int) -> list[date]:
    """The days whose readings are needed to compare the year's use with that of the year before."""
    return [books.tariff.year(year - 1).first - DAY]


def checked_row(books: Books, year: int, draft: Draft, customer: Customer) -> StatementRow:
    """The draft's row, marked if its period has not ended or it looks wrong.

    The draft's supply must have been loaded with `compared_days`.
    """
    row = draft_row(draft, customer)
    if row.period.last > books.today:
        return replace(row, state=StatementState.WAITING, reason=not_ended(row.period))
    supply = draft.supply
    last_year_kwh = supply.kwh_in(books.tariff, year - 1, to_compare=True)
    expected_kwh = None if last_year_kwh is None else scaled(last_year_kwh, supply.metering.normal.weight(row.period))
    absurd = heat_doubts.absurd_in(supply, draft.statement)
    unlikely = suspicions(
        draft.statement, expected_kwh, books.settings(Checks).limits, priced_unit(draft.statement.bill)
    )
    problems = list(dict.fromkeys([*absurd, *unlikely]))
    if not problems:
        return row
    reason = "\n".join(problem.message for problem in problems)
    return replace(row, state=StatementState.SUSPICIOUS, reason=reason, field=problems[0].field)


def year_warnings(books: Books, year: int) -> Iterator[Problem]:
    """What the year as a whole lacks, such as accepted prices or next year's sheet."""
    tariff = books.tariff
    period = tariff.year(year)
    waiting = sheets.unaccepted(books)
    assumed = sum(len(waiting.get(sheet_id, ())) for sheet_id in sheets.sheets_during(books, period))
    if assumed:
        values = danish.count(assumed, "antaget værdi", "antagne værdier")
        yield Problem(
            f"Takstbladet har {values}. Intet kan udstedes, før de er godkendt eller rettet.", field="assumed"
        )
    during = [sheet for span, sheet in tariff.spans if span.overlap(period)]
    provisional = [charge.text for sheet in during for charge in sheet.usage if charge.provisional]
    if provisional:
        names = list(dict.fromkeys(provisional))
        yield Problem(
            f"Prisen på {danish.quoted(names)} er en acontopris. Den bruges, medmindre du først retter den.",
            field="provisional",
        )
    if lacking := declaration(books, year).lacking:
        yield Problem(
            f"Opgørelsen skal oplyse {danish.listing(lacking)} for {year_name(period)}, men det er ikke indtastet.",
            field="declaration",
        )
    following = tariff.year(year + 1)
    if not tariff.covers(following):
        yield Problem(
            f"Der er intet takstblad for hele {year_name(following)}, så opgørelsen siger, at raterne følger.",
            field="next_sheet",
        )
    elif missed := _missed_rates(books, year + 1):
        yield Problem(
            f"Datoen er passeret for rate {danish.listing(missed)} i {year_name(following)}. "
            "Har det gamle system opkrævet beløbet, så indlæs det først. Ellers står det som ikke opkrævet.",
            field="missed_rates",
        )
    for doubt in doubts.about_sender(parties.sender(books), asks_for_money=True):
        yield Problem(doubt.text, field="utility")


def _missed_rates(books: Books, year: int) -> list[str]:
    """The numbers of the rates whose dates have passed with no bill to anybody."""
    if all(due >= books.today for due in books.tariff.due_dates(year)):
        return []
    passed: set[int] = set()
    billed: set[int] = set()
    for _, dates in YearSchedule(books, year, None).outlook(books, None):
        if dates.kind == RateKind.RATE:
            passed.update(number for number, due in dates.open if due < books.today)
            billed.update(rate.number for rate in dates.billed)
    return [str(number) for number in sorted(passed - billed)]


def years(books: Books) -> dict[int, str]:
    """The heating years that there can be statements for, newest first."""
    tariff = books.tariff
    supplied = books.session.exec(select(func.min(col(Installation.first_day)))).one() or books.today
    first = tariff.year_of(max(supplied, tariff.sheets[0].period.first))
    last = tariff.year_of(books.today)
    return {year: year_name(tariff.year(year)) for year in range(max(first, last), first - 1, -1)}


def year_to_settle(books: Books) -> int:
    """The latest year that has ended under a sheet, or else the newest."""
    known_years = list(years(books))
    for year in known_years:
        period = books.tariff.year(year)
        if period.last <= books.today and books.tariff.touches(period):
            return year
    return known_years[0]


def refuse_unpriced(books: Books, year: int) -> None:
    """A year that no sheet touches is refused whole, with the sheets' ranges."""
    period = books.tariff.year(year)
    if not books.tariff.touches(period):
        books.tariff.on(period.first)  # raises the refusal
