"""An installation's moves, and how far each has come towards its final statement."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import zip_longest

from fjvdesk.billing.aconto.instalments import Rate, RateKind
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.problems import Refused
from fjvdesk.letters.model.document import Document, as_sent
from fjvdesk.office.budget.plans import plans
from fjvdesk.office.ledger import documents, estates
from fjvdesk.office.ledger.statements import issued_statements
from fjvdesk.office.register import fees
from fjvdesk.office.register.heading import tenancies
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.supplies import payers_of
from fjvdesk.office.yearend.issuing import issue_statements, preview_statements
from fjvdesk.office.yearend.review import review_year
from fjvdesk.office.yearend.rows import StatementRow
from fjvdesk.store.tables.register import Customer, Installation


@dataclass(frozen=True)
class Handover:
    last_day: date
    leaver: Customer | None
    newcomer: Customer | None
    to_owner: bool = False  # nobody moved in
    ends_supply: bool = False
    cut_off: bool = False  # of the leaver's estate, under which it is settled and mended


@dataclass(frozen=True)
class MoveStanding:
    statement: StatementRow | None  # the leaver's last
    stale: Sequence[int]  # issued statements that no longer fit who paid when
    rates: Sequence[Rate]  # the newcomer's, for the rest of the year
    rates_note: str


@dataclass(frozen=True)
class Eve:
    """What a move on some day starts from."""

    leaver: Customer | None
    vacant: bool  # the owner pays for want of a tenant, so nobody moves out
    fees: dict[str, str]
    charged: bool


def eve(books: Books, installation_id: int, day: date) -> Eve:
    leaver_id = fees.resident_on(books, installation_id, day)
    all_tenancies = tenancies(books, installation_id)
    begun = [tenancy for tenancy in all_tenancies if tenancy.first_day <= day]
    latest_tenant_id = begun[-1].customer_id if begun else None
    return Eve(
        leaver=books.get(Customer, leaver_id) if leaver_id else None,
        vacant=bool(all_tenancies) and leaver_id != latest_tenant_id,
        fees=fees.fee_choices(books, fees.MOVE_FEES, day),
        charged=bool(fees.fees_on(books, installation_id, fees.MOVE_FEES, day)),
    )


def handovers(books: Books, installation_id: int) -> list[Handover]:
    """Each day after which another pays or lives there, newest first."""
    installation = books.get(Installation, installation_id)
    payers = replace(payers_of(books, installation_id), owner_pays_all=(), owner_pays_yearly=())
    pieces = installation.period.cut(span for span, _ in (*payers.tenants, *payers.owners))
    obligations = [payers.during(piece)[0] for piece in pieces]
    ends = [piece.last for piece in pieces]
    customers = parties.customers(books, {obligation.customer_id or 0 for obligation in obligations})
    cut_offs = {(estate.customer_id, estate.last_day) for estate in estates.by_customer(books, customers).values()}
    oldest_first = []
    for day, before, after in zip_longest(ends, obligations, obligations[1:]):
        leaver = customers.get(before.customer_id or 0)
        if after is None and installation.last_day:
            oldest_first.append(Handover(day, leaver, None, ends_supply=True))
        elif after and (before.customer_id, before.as_owner) != (after.customer_id, after.as_owner):
            newcomer = customers.get(after.customer_id or 0)
            cut_off = (before.customer_id, day) in cut_offs
            oldest_first.append(Handover(day, leaver, newcomer, after.as_owner, cut_off=cut_off))
    return oldest_first[::-1]


def standing(books: Books, installation_id: int, handover: Handover) -> MoveStanding:
    day = handover.last_day
    leaver_number = handover.leaver.number if handover.leaver else ""
    rows = review_year(books, books.tariff.year_of(day), [installation_id]).rows
    final = next((row for row in rows if row.period.last == day and row.customer_number == leaver_number), None)
    rates, rates_note = _rates(books, installation_id, handover)
    return MoveStanding(final, stale_statements(books, installation_id), rates, rates_note)


def stale_statements(books: Books, installation_id: int) -> list[int]:
    """The numbers of the issued statements that no longer fit who paid when."""
    payers = payers_of(books, installation_id)
    stale = []
    for statement in issued_statements(books, None, [installation_id]):
        year = books.tariff.year(statement.year or statement.day.year)
        liable = {(obligation.customer_id, obligation.period) for obligation in payers.during(year)}
        if (statement.customer_id, Period.of(statement.first_day, statement.last_day)) not in liable:
            stale.append(statement.number)
    return stale


def preview_final(books: Books, installation_id: int, day: date) -> list[Document]:
    return list(preview_statements(books, books.tariff.year_of(day), [installation_id], through=day))


def issue_final(books: Books, installation_id: int, day: date) -> list[Document]:
    """Issues the leaver's final statement, with any earlier one of the same year that is still to be issued."""
    issued = issue_statements(books, books.tariff.year_of(day), [installation_id], through=day)
    if not issued.numbers:
        reasons = [row.reason for row in issued.blocked] or ["Flytteopgørelsen er allerede udstedt."]
        raise Refused(*reasons)
    return list(as_sent(documents.load_all(books, issued.numbers)))


def _rates(books: Books, installation_id: int, handover: Handover) -> tuple[Sequence[Rate], str]:
    """The newcomer's rates for the rest of the year, and a note on them."""
    newcomer = handover.newcomer
    if newcomer is None:
        return (), ""
    first = handover.last_day + DAY
    payers_plans = plans(books, books.tariff.year_of(first), [installation_id]).get(installation_id, [])
    plan = next((plan for plan in payers_plans if plan.customer_id == newcomer.id), None)
    if plan is None:
        return (), "Raterne kan ikke beregnes, før der er et takstblad og et areal."
    if plan.kind == RateKind.USE:
        return (), f"{newcomer.name} betaler hver måned efter faktisk forbrug."
    note = f"Budgettet for {plan.period} er {danish.kroner(plan.budget.total)} inkl. moms."
    if plan.left_over:
        note += f" {danish.kroner(plan.left_over)} ligger ikke i nogen rate og kommer på opgørelsen."
    rates = [rate for rate in plan.rates if rate.due >= first]
    if any(rate.due < books.today and not rate.billed for rate in rates):
        note += " En rate, hvis dato er passeret, kan stadig opkræves; ellers kommer beløbet på opgørelsen."
    return rates, note
