"""A heating year's statements as they stand: issued, ready, or blocked. Nothing here changes the books."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date

from sqlmodel import col, select

from fjvdesk.billing.lines import Line
from fjvdesk.billing.payers import Obligation
from fjvdesk.billing.running import DatedPremises
from fjvdesk.billing.statement import Statement, StatementFacts, settle
from fjvdesk.core.money import total
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.core.progress import counted
from fjvdesk.core.units import convert
from fjvdesk.letters.document import thawed
from fjvdesk.office.books import Books
from fjvdesk.office.documents import uncredited
from fjvdesk.office.supplies import Supply, load_supplies
from fjvdesk.store.bulk import among, grouped
from fjvdesk.store.tables.documents import StoredDocument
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
) -> YearStatements:
    """`ignoring` names issued statements to treat as credited, which shows what a correction would give."""
    tariff, found = books.tariff, YearStatements()
    period = tariff.year(year)
    supplies = load_supplies(books, period, installation_ids, days=days, ignoring=ignoring)
    found.issued = [row for row in issued_statements(books, year, installation_ids) if row.number not in ignoring]
    issued = grouped(found.issued, lambda row: row.installation_id)
    instalments = grouped(open_instalments(books, year, installation_ids, ignoring), lambda row: row.installation_id)
    charges = grouped(open_charges(books, installation_ids, ignoring), lambda row: row.installation_id)
    for key in counted(list(supplies), "Beregner opgørelser", books.progress):
        held = issued.get(key, []), instalments.get(key, []), charges.get(key, [])
        for outcome in _outcomes(tariff, supplies[key], period, *held):
            if isinstance(outcome, Draft):
                found.drafts.append(outcome)
            else:
                found.blocked.append(outcome)
    return found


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
        total(each.net + each.vat for each in instalments),
        obligation.final,
        [thawed(Line, charge.line) for charge in charges],
        obligation.owner_pays_yearly,
        obligation.usage,
    )


def with_earlier_use(tariff: Tariff, supply: Supply, day: date) -> DatedPremises:
    """The premises, with the years before `day` filled in where the sheet charges on their mean."""
    sheet, year = tariff.nearest(day), tariff.year_of(day)
    if not any("mean_use_mwh" in charge.facts for charge in (*sheet.yearly, *sheet.usage)):
        return supply.premises
    years = (supply.kwh_in(tariff, earlier) for earlier in range(year - sheet.mean_use_years, year))
    known = tuple(convert(kwh, "kWh", "MWh") for kwh in years if kwh is not None)
    return [
        (span, each.model_copy(update={"earlier_use_mwh": each.earlier_use_mwh + known}))
        for span, each in supply.premises
    ]


def issued_statements(
    books: Books, year: int | None, installation_ids: Collection[int] | None = None
) -> Sequence[StoredDocument]:
    """Those that have not been credited, by number. No year means every year."""
    query = select(StoredDocument).where(
        StoredDocument.kind == "statement",
        among(StoredDocument.year, None if year is None else [year]),
        among(StoredDocument.installation_id, installation_ids),
        uncredited(StoredDocument.number),
    )
    return books.session.exec(query.order_by(col(StoredDocument.number))).all()


def billed_instalments(
    books: Books, year: int, installation_ids: Collection[int] | None = None
) -> Sequence[Instalment]:
    """Those that have not been credited."""
    query = select(Instalment).where(
        Instalment.year == year, among(Instalment.installation_id, installation_ids), uncredited(Instalment.document)
    )
    return books.session.exec(query.order_by(col(Instalment.due), col(Instalment.id))).all()


def open_instalments(
    books: Books, year: int, installation_ids: Collection[int] | None, ignoring: Collection[int] = ()
) -> list[Instalment]:
    """Billed, and not yet taken in by a statement."""
    taken = _taken(books, Settled.instalment_id, ignoring)
    return [row for row in billed_instalments(books, year, installation_ids) if row.id not in taken]


def open_charges(
    books: Books, installation_ids: Collection[int] | None, ignoring: Collection[int] = ()
) -> list[WaitingCharge]:
    taken = _taken(books, Settled.charge_id, ignoring)
    query = select(WaitingCharge).where(among(WaitingCharge.installation_id, installation_ids))
    return [row for row in books.session.exec(query.order_by(col(WaitingCharge.day))) if row.id not in taken]


def _taken(books: Books, column: int | None, ignoring: Collection[int]) -> set[int | None]:
    binding = col(column).is_not(None), uncredited(Settled.document), ~among(Settled.document, ignoring)
    return set(books.session.exec(select(col(column)).where(*binding)))


def _outcomes(
    tariff: Tariff,
    supply: Supply,
    year: Period,
    issued: Sequence[StoredDocument],
    instalments: Sequence[Instalment],
    charges: Sequence[WaitingCharge],
) -> Iterator[Draft | Blocked]:
    obligations = supply.payers.during(year)
    held = {(row.customer_id, Period.of(row.first_day, row.last_day)): row.number for row in issued}
    waiting = [each for each in obligations if held.pop((each.customer_id, each.period), None) is None]
    for obligation in waiting:
        period, customer_id = obligation.period, obligation.customer_id
        if stale := [number for (_, days), number in held.items() if days.overlap(period)]:
            reason = f"Opgørelse {stale[0]} dækker nogle af de samme dage, men passer ikke længere. Ret den først."
            yield Blocked(supply, obligation, reason, "correction")
            continue
        if customer_id is None:
            reason = f"Ingen hæfter for {period}. Angiv ejendommens ejer, eller registrér en indflytning."
            yield Blocked(supply, obligation, reason, "owner")
            continue
        own = [each for each in waiting if each.customer_id == customer_id]
        taken = [row for row in instalments if row.customer_id == customer_id and _first(own, row.due) is obligation]
        extra = [
            row
            for row in charges
            if row.customer_id == customer_id
            and _first(own, row.day) is obligation
            and (row.day <= year.last or obligation.final)
        ]
        try:
            statement = settle(tariff, statement_facts(tariff, supply, obligation, taken, extra))
        except Refused as refused:
            yield Blocked(supply, obligation, str(refused), refused.problems[0].field)
        else:
            yield Draft(supply, obligation, customer_id, statement, taken, extra)


def _first(own: Sequence[Obligation], day: date | None) -> Obligation:
    """The first of a customer's statements that ends on or after `day`, or else their last."""
    return next((each for each in own if day is None or day <= each.period.last), own[-1])
