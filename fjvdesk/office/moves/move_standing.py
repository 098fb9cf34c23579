"""An installation's moves, and how far each has come towards its final statement."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import zip_longest

from fjvdesk.billing.aconto.instalments import Rate
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.problems import Refused
from fjvdesk.letters.model.document import Document
from fjvdesk.office.budget.plans import plans
from fjvdesk.office.ledger import documents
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
    leaver, held = fees.resident_on(books, installation_id, day), tenancies(books, installation_id)
    return Eve(
        books.get(Customer, leaver) if leaver else None,
        bool(held) and leaver != next((row.customer_id for row in reversed(held) if row.first_day <= day), None),
        fees.fee_choices(books, fees.MOVE_FEES, day),
        bool(fees.fees_on(books, installation_id, fees.MOVE_FEES, day)),
    )


def handovers(books: Books, installation_id: int) -> list[Handover]:
    """Each day after which another pays or lives there, newest first."""
    installation = books.get(Installation, installation_id)
    payers = replace(payers_of(books, installation_id), owner_pays_all=(), owner_pays_yearly=())
    pieces = installation.period.cut(span for span, _ in (*payers.tenants, *payers.owners))
    held = [payers.during(piece)[0] for piece in pieces]
    ends = [each.last for each in pieces]
    customers = parties.customers(books, {each.customer_id or 0 for each in held})
    found = []
    for day, before, after in zip_longest(ends, held, held[1:]):
        leaver = customers.get(before.customer_id or 0)
        if after is None and installation.last_day:
            found.append(Handover(day, leaver, None, ends_supply=True))
        elif after and (before.customer_id, before.as_owner) != (after.customer_id, after.as_owner):
            found.append(Handover(day, leaver, customers.get(after.customer_id or 0), after.as_owner))
    return found[::-1]


def standing(books: Books, installation_id: int, handover: Handover) -> MoveStanding:
    day, tariff = handover.last_day, books.tariff
    rows = review_year(books, tariff.year_of(day), [installation_id]).rows
    own = [
        row for row in rows if row.period.last == day and row.customer_number == getattr(handover.leaver, "number", "")
    ]
    payers = payers_of(books, installation_id)
    stale = [
        row.number
        for row in issued_statements(books, None, [installation_id])
        if (row.customer_id, Period.of(row.first_day, row.last_day))
        not in {(each.customer_id, each.period) for each in payers.during(tariff.year(row.year or day.year))}
    ]
    return MoveStanding(next(iter(own), None), stale, *_rates(books, installation_id, handover))


def preview_final(books: Books, installation_id: int, day: date) -> list[Document]:
    return list(preview_statements(books, books.tariff.year_of(day), [installation_id], through=day))


def issue_final(books: Books, installation_id: int, day: date) -> list[Document]:
    """With any earlier statement of the same year that is still to be issued."""
    issued = issue_statements(books, books.tariff.year_of(day), [installation_id], through=day)
    if not issued.numbers:
        raise Refused(*[row.reason for row in issued.blocked] or ["Flytteopgørelsen er allerede udstedt."])
    return list(documents.load_all(books, issued.numbers))


def _rates(books: Books, installation_id: int, handover: Handover) -> tuple[Sequence[Rate], str]:
    if (newcomer := handover.newcomer) is None:
        return (), ""
    first = handover.last_day + DAY
    found = plans(books, books.tariff.year_of(first), [installation_id]).get(installation_id, [])
    if (plan := next((each for each in found if each.customer_id == newcomer.id), None)) is None:
        return (), "Raterne kan ikke beregnes, før der er et takstblad og et areal."
    if plan.kind == "use":
        return (), f"{newcomer.name} betaler hver måned efter faktisk forbrug."
    note = f"Budgettet for {plan.period} er {danish.kroner(plan.budget.total)} inkl. moms."
    if plan.left_over:
        note += f" {danish.kroner(plan.left_over)} ligger ikke i nogen rate og kommer på opgørelsen."
    rates = [rate for rate in plan.rates if rate.due >= first]
    if any(rate.due < books.today and not rate.billed for rate in rates):
        note += " En rate, hvis dato er passeret, kan stadig opkræves; ellers kommer beløbet på opgørelsen."
    return rates, note
