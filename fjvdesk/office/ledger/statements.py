"""A heating year's statements as they stand: issued, ready, or blocked. Nothing here changes the books."""

import json
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from sqlmodel import col, func, select, true

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.pricing.lines import Line
from fjvdesk.billing.pricing.running import DatedPremises
from fjvdesk.billing.statements.payers import Obligation
from fjvdesk.billing.statements.statement import Statement, StatementFacts, settle
from fjvdesk.core.money import total
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.core.progress import Progress, counted
from fjvdesk.core.units import convert
from fjvdesk.letters.model.document import thawed
from fjvdesk.office.ledger.documents import uncredited
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.supplies import Supply, load_supplies
from fjvdesk.store.bulk import among, grouped
from fjvdesk.store.tables.documents import DocumentContent, StoredDocument
from fjvdesk.store.tables.settlement import Instalment, Settled, WaitingCharge
from fjvdesk.tariff.sheet import Tariff


@dataclass(frozen=True)
class Draft:
    """A statement that can be issued, with what issuing it takes in."""

    supply: Supply
    obligation: Obligation
    customer_id: int
    statement: Statement
    instalments: Sequence[Instalment]
    charges: Sequence[WaitingCharge]


@dataclass(frozen=True)
class Blocked:
    supply: Supply
    obligation: Obligation
    reason: str
    field: str  # what must be mended: "readings", "volume", "temperatures", "parts", "owner", "correction", …


@dataclass
class YearStatements:
    drafts: list[Draft] = field(default_factory=list)
    blocked: list[Blocked] = field(default_factory=list)
    issued: list[StoredDocument] = field(default_factory=list)


def calculate_year(
    books: Books,
    year: int,
    installation_ids: Collection[int] | None = None,
    *,
    days: Iterable[date] = (),
    ignoring: Collection[int] = (),
    without_charges: Collection[int] = (),
    progress: Progress | None = None,
) -> YearStatements:
    """Works out the year's statements that have not been issued.

    `ignoring` names issued statements to treat as credited, which shows what a correction would give.
    """
    statements = YearStatements()
    period = books.tariff.year(year)
    supplies = load_supplies(books, period, installation_ids, days=days, ignoring=ignoring)
    statements.issued = [row for row in issued_statements(books, year, installation_ids) if row.number not in ignoring]
    issued = grouped(statements.issued, lambda row: row.installation_id)
    instalments = grouped(open_instalments(books, year, installation_ids, ignoring), lambda row: row.installation_id)
    waiting = (row for row in open_charges(books, installation_ids, ignoring) if row.id not in without_charges)
    charges = grouped(waiting, lambda row: row.installation_id)
    for installation_id in counted(list(supplies), "Beregner opgørelser", progress or books.progress):
        outcomes = _outcomes(
            books,
            supplies[installation_id],
            period,
            issued=issued.get(installation_id, []),
            instalments=instalments.get(installation_id, []),
            charges=charges.get(installation_id, []),
        )
        for outcome in outcomes:
            if isinstance(outcome, Draft):
                statements.drafts.append(outcome)
            else:
                statements.blocked.append(outcome)
    return statements


def statement_facts(
    tariff: Tariff,
    supply: Supply,
    obligation: Obligation,
    instalments: Sequence[Instalment] = (),
    charges: Sequence[WaitingCharge] = (),
) -> StatementFacts:
    return StatementFacts(
        obligation.period,
        with_earlier_use(tariff, supply, obligation.period.first),
        supply.metering,
        supply.temperatures(obligation.period),
        total(instalment.net + instalment.vat for instalment in instalments),
        obligation.final,
        [thawed(Line, charge.line) for charge in charges],
        obligation.owner_pays_yearly,
        obligation.usage,
    )


def with_earlier_use(tariff: Tariff, supply: Supply, day: date) -> DatedPremises:
    """The premises, with the years before `day` filled in where the sheet charges on their mean."""
    sheet = tariff.nearest(day)
    year = tariff.year_of(day)
    if not any("mean_use_mwh" in charge.facts for charge in (*sheet.yearly, *sheet.usage)):
        return supply.premises
    years = (supply.kwh_in(tariff, earlier) for earlier in range(year - sheet.mean_use_years, year))
    known = tuple(convert(kwh, "kWh", "MWh") for kwh in years if kwh is not None)
    return [
        (span, premises.model_copy(update={"earlier_use_mwh": premises.earlier_use_mwh + known}))
        for span, premises in supply.premises
    ]


def issued_statements(
    books: Books, year: int | None, installation_ids: Collection[int] | None = None
) -> Sequence[StoredDocument]:
    """Those that have not been credited, by number. No year means every year."""
    query = select(StoredDocument).where(*standing_statements(year, installation_ids))
    return books.session.exec(query.order_by(col(StoredDocument.number))).all()


def issued_figures(
    books: Books, year: int | None, installation_ids: Collection[int] | None = None
) -> list[tuple[StoredDocument, dict[str, str]]]:
    """As `issued_statements`, each with its letter's `figures`."""
    query = select(StoredDocument, func.json_extract(DocumentContent.content, "$.figures")).join(DocumentContent)
    query = query.where(*standing_statements(year, installation_ids)).order_by(col(StoredDocument.number))
    return [(row, json.loads(figures)) for row, figures in books.session.exec(query)]


def issued_lines(books: Books, numbers: Collection[int]) -> Iterator[tuple[int, list[Line]]]:
    """What these documents book, without thawing their wording."""
    query = select(DocumentContent.number, func.json_extract(DocumentContent.content, "$.lines"))
    rows = books.session.exec(query.where(among(DocumentContent.number, numbers)).execution_options(yield_per=200))
    return ((number, thawed(list[Line], lines)) for number, lines in rows)


def billed_lines(books: Books, numbers: Collection[int]) -> Iterator[tuple[int, tuple[Line, ...]]]:
    """Each statement's bill, without the lines that take the a conto out of it."""
    for number, lines in issued_lines(books, numbers):
        yield number, tuple(line for line in lines if line.group not in ("instalment", "dropped"))


def standing_statements(year: int | None, installation_ids: Collection[int] | None) -> tuple[Any, ...]:
    """The conditions of a query for the statements that have not been credited."""
    return (
        StoredDocument.kind == DocumentKind.STATEMENT,
        _in_year(StoredDocument.year, year, installation_ids),
        among(StoredDocument.installation_id, installation_ids),
        uncredited(StoredDocument.number),
    )


def billed_instalments(
    books: Books, year: int, installation_ids: Collection[int] | None = None, *conditions: Any
) -> list[Instalment]:
    """Those that have not been credited, by date."""
    query = select(Instalment).where(
        _in_year(Instalment.year, year, installation_ids),
        among(Instalment.installation_id, installation_ids),
        uncredited(Instalment.document),
        *conditions,
    )
    return list(books.session.exec(query.order_by(col(Instalment.due), col(Instalment.id))))


def open_instalments(
    books: Books, year: int, installation_ids: Collection[int] | None, ignoring: Collection[int] = ()
) -> list[Instalment]:
    """Billed, and not yet taken in by a statement."""
    return billed_instalments(
        books, year, installation_ids, _not_taken(Settled.instalment_id == Instalment.id, ignoring)
    )


def not_taken_in(books: Books, year: int, condition: Any) -> list[Instalment]:
    """The year's open instalments that meet a condition, at every installation."""
    return billed_instalments(books, year, None, condition, _not_taken(Settled.instalment_id == Instalment.id, ()))


def open_charges(
    books: Books, installation_ids: Collection[int] | None, ignoring: Collection[int] = ()
) -> list[WaitingCharge]:
    query = select(WaitingCharge).where(
        among(WaitingCharge.installation_id, installation_ids),
        ~col(WaitingCharge.withdrawn),
        _not_taken(Settled.charge_id == WaitingCharge.id, ignoring),
    )
    return list(books.session.exec(query.order_by(col(WaitingCharge.day), col(WaitingCharge.id))))


def _in_year(column: Any, year: int | None, installation_ids: Collection[int] | None) -> Any:
    if year is None:
        return true()
    if installation_ids is None:
        return column == year
    # For a few installations, adding 0 keeps SQLite from walking the whole year's index.
    return column + 0 == year


def _not_taken(same: Any, ignoring: Collection[int]) -> Any:
    return ~select(Settled.id).where(same, uncredited(Settled.document), ~among(Settled.document, ignoring)).exists()


def _outcomes(
    books: Books,
    supply: Supply,
    year: Period,
    issued: Sequence[StoredDocument],
    instalments: Sequence[Instalment],
    charges: Sequence[WaitingCharge],
) -> Iterator[Draft | Blocked]:
    """A draft, or what blocks it, for each of the installation's payers who has no statement for those days."""
    tariff = books.tariff
    unmatched = {(row.customer_id, Period.of(row.first_day, row.last_day)): row.number for row in issued}
    waiting = []
    for obligation in supply.payers.during(year):
        number = unmatched.pop((obligation.customer_id, obligation.period), None)
        if number is None:
            waiting.append(obligation)
    for obligation in waiting:
        period = obligation.period
        customer_id = obligation.customer_id
        stale = [number for (_, days), number in unmatched.items() if days.overlap(period)]
        if not stale and not obligation.usage:
            stale = _with_yearly_charges(books, issued, period)
        if stale:
            reason = f"Opgørelse {stale[0]} dækker nogle af de samme dage, men passer ikke længere. Ret den først."
            yield Blocked(supply, obligation, reason, "correction")
            continue
        if customer_id is None:
            reason = f"Ingen hæfter for {period}. Angiv ejendommens ejer, eller registrér en indflytning."
            yield Blocked(supply, obligation, reason, "owner")
            continue
        of_customer = [other for other in waiting if other.customer_id == customer_id]
        taken = [
            row for row in instalments if row.customer_id == customer_id and _first(of_customer, row.due) is obligation
        ]
        extra = [
            row
            for row in charges
            if row.customer_id == customer_id
            and _first(of_customer, row.day) is obligation
            and (row.day <= year.last or not supply.payers.pays_after(customer_id, year.last))
        ]
        try:
            statement = settle(tariff, statement_facts(tariff, supply, obligation, taken, extra))
        except Refused as refused:
            yield Blocked(supply, obligation, str(refused), refused.problems[0].field)
        else:
            yield Draft(supply, obligation, customer_id, statement, taken, extra)


def _with_yearly_charges(books: Books, issued: Sequence[StoredDocument], period: Period) -> list[int]:
    """The tenant's statements that were issued before the owner was made to pay for these days."""
    numbers = []
    for number, lines in issued_lines(books, [statement.number for statement in issued]):
        if any(line.group == "yearly" and line.period and line.period.overlap(period) for line in lines):
            numbers.append(number)
    return numbers


def _first(obligations: Sequence[Obligation], day: date | None) -> Obligation:
    """The first of a customer's statements that ends on or after `day`, or else their last."""
    return next(
        (obligation for obligation in obligations if day is None or day <= obligation.period.last), obligations[-1]
    )
