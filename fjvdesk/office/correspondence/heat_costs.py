"""The statement of a property's heat costs and arrears, which an estate agent asks for."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from sqlmodel import select

from fjvdesk.billing.pricing.lines import Bill, Line
from fjvdesk.billing.statements.payers import Obligation
from fjvdesk.core.joining import joined
from fjvdesk.core.money import total
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.problems import Refused
from fjvdesk.core.units import WATER, as_billed
from fjvdesk.letters.correspondence.heat_costs import HeatCosts, UnpaidBill, YearAhead, YearCost, heat_costs_letter
from fjvdesk.letters.model.document import Document, Receiver
from fjvdesk.office.arrears.cases import load_case
from fjvdesk.office.budget.plans import Planner, supplies_for
from fjvdesk.office.ledger import documents, estates
from fjvdesk.office.ledger.filing import Filing
from fjvdesk.office.ledger.statements import billed_lines, issued_figures
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.texts import texts
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.supplies import Supply, payers_of
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.register import Customer
from fjvdesk.store.tables.trial import OldStatement
from fjvdesk.tariff.prices import RUNNING

_YEARS_SHOWN = 3


@dataclass(frozen=True)
class Enquiry:
    """Who asks, and whether they may be told what the customer owes."""

    name: str
    address: Sequence[str] = ()
    case_number: str = ""
    with_arrears: bool = False


@dataclass(frozen=True)
class Payer:
    customer_id: int
    name: str
    is_tenant: bool  # somebody else is known to own the property, so the seller's consent does not cover the account


def payer_of(books: Books, installation_id: int) -> Payer | None:
    """Who pays for the installation on the work date."""
    payers = payers_of(books, installation_id)
    customer_id = payers.payer(books.today)
    if customer_id is None:
        return None
    owner_ids = {owner_id for days, owner_id in payers.owners if books.today in days}
    is_tenant = bool(owner_ids) and customer_id not in owner_ids
    return Payer(customer_id, books.get(Customer, customer_id).name, is_tenant)


def draft(books: Books, installation_id: int, enquiry: Enquiry) -> Document:
    return _filing(books, installation_id, enquiry).document


def issue(books: Books, installation_id: int, enquiry: Enquiry) -> Document:
    """Issues the letter. It is filed under the payer, who has a right to see what has been told."""
    return documents.issue(books, _filing(books, installation_id, enquiry))


def _filing(books: Books, installation_id: int, enquiry: Enquiry) -> Filing:
    if not enquiry.name:
        raise Refused("Skriv, hvem brevet er til.", field="name")
    this_year = books.tariff.year_of(books.today)
    earliest_end = books.tariff.year(this_year - _YEARS_SHOWN).first - DAY
    year_ends = [books.tariff.year(this_year - back).last for back in range(1, _YEARS_SHOWN + 1)]
    supply = supplies_for(books, this_year, [installation_id], [earliest_end, *year_ends])[installation_id]
    payer = payer_of(books, installation_id)
    unpaid = None
    if payer and enquiry.with_arrears:
        unpaid = _unpaid(books, payer.customer_id, installation_id)
        estate = estates.behind(books, payer.customer_id)
        if estate and estate.customer_id != payer.customer_id:  # its debt from before the cut-off is on that account
            unpaid = [*_unpaid(books, estate.customer_id, installation_id), *unpaid]
    costs = HeatCosts(
        years=list(_years(books, supply, this_year)),
        ahead=_ahead(books, supply, this_year, payer.customer_id) if payer else None,
        unpaid=unpaid,
        meters=[meter.number for meter in supply.metering.meters if books.today in meter.period],
        texts=texts(books),
    )
    letter = heat_costs_letter(costs, books.today)
    details = (("Jeres sagsnr.", enquiry.case_number),) if enquiry.case_number else ()
    letter = replace(
        letter,
        sender=parties.sender(books),
        receiver=Receiver(enquiry.name, tuple(enquiry.address), details),
        subject=supply.site.address,
        references=(("Installationsnr.", supply.site.number), *letter.references),
    )
    priced = costs.ahead.period if costs.ahead else None
    return Filing(letter, payer.customer_id if payer else None, installation_id, priced=priced)


def _years(books: Books, supply: Supply, this_year: int) -> Iterator[YearCost]:
    """The latest heating years that have ended, as far as anything is known of them."""
    for year in range(this_year - 1, this_year - 1 - _YEARS_SHOWN, -1):
        cost = _as_settled(books, supply, year) or _from_earlier_system(books, supply, year)
        if cost:
            yield cost
        elif use := _metered(books, supply, year):
            yield YearCost(books.tariff.year(year), use, None, "Vi har ingen opgørelse for hele perioden.")


def _as_settled(books: Books, supply: Supply, year: int) -> YearCost | None:
    """The year's statements together, whoever got them, if they cover all the days that were supplied."""
    supplied = books.tariff.year(year).overlap(supply.payers.supplied)
    statements = issued_figures(books, year, [supply.site.id])
    settled = [Period.of(row.first_day, row.last_day) for row, _ in statements]
    if not supplied or supplied.without(settled):
        return None
    lines_by_number = dict(billed_lines(books, [row.number for row, _ in statements]))
    cost = total(_heat_cost(lines) for lines in lines_by_number.values())
    use: tuple[Decimal, str]
    if supply.metering.volume_alone(supplied):
        use = (sum((Decimal(figures.get("volume_m3", 0)) for _, figures in statements), Decimal(0)), WATER)
    else:
        use = _in_mwh(sum((Decimal(figures["energy_kwh"]) for _, figures in statements), Decimal(0)))
    note = "" if supplied == books.tariff.year(year) else "Kun en del af varmeåret."
    return YearCost(supplied, use, cost, note)


def _heat_cost(lines: Sequence[Line]) -> Decimal:
    return Bill(tuple(line for line in lines if line.group in RUNNING)).total


def _from_earlier_system(books: Books, supply: Supply, year: int) -> YearCost | None:
    old = books.session.get(OldStatement, (supply.site.id, year))
    if old is None:
        return None
    use = _metered(books, supply, year) if old.kwh is None else _in_mwh(old.kwh)
    return YearCost(books.tariff.year(year), use, old.total, "Fra vores tidligere system, med eventuelle gebyrer.")


def _metered(books: Books, supply: Supply, year: int) -> tuple[Decimal, str] | None:
    """The whole year's use by the readings, or else as it was brought in."""
    if use := supply.metering.use_if_known(books.tariff.year(year)):
        return use.as_measured if use.volume_alone else _in_mwh(use.kwh)
    earlier = supply.earlier_use.get(year)
    return _in_mwh(earlier.kwh) if earlier else None


def _in_mwh(kwh: Decimal) -> tuple[Decimal, str]:
    return as_billed(kwh, "kWh", "MWh"), "MWh"


def _ahead(books: Books, supply: Supply, year: int, customer_id: int) -> YearAhead | None:
    """What the whole of this year is expected to cost, if its prices and the property's facts are known."""
    planner = Planner(books, year, [supply.site.id])
    days = planner.days and planner.days.overlap(supply.payers.supplied)
    if not days:
        return None
    try:
        use = planner.budgeted_use(supply, customer_id, books.today)
        budget = planner.priced(supply, [Obligation(days, customer_id)], use)
    except Refused:
        return None
    has_motivation = bool(books.tariff.nearest(days.last).motivation)
    without = "Tillæg eller fradrag for afkøling er ikke med." if has_motivation else ""
    return YearAhead(days, budget.bill, joined(" ", use.working, budget.note, without))


def _unpaid(books: Books, customer_id: int, installation_id: int) -> list[UnpaidBill]:
    """The customer's open bills, except those for another installation.

    A bill is in arrears by the same rule as under Restancer, so one that the bank is about to draw is not. An
    estate's is in arrears from its date, although its hold keeps reminders away.
    """
    debt = load_case(books, customer_id).debt
    claims = debt.standing.open
    query = select(StoredDocument.number, StoredDocument.installation_id)
    billed = query.where(among(StoredDocument.number, {claim.movement.document or 0 for claim in claims}))
    installation_by_number = dict(books.session.exec(billed).all())
    is_estate = bool(estates.by_customer(books, [customer_id]))
    overdue = debt.standing.overdue(books.today) if is_estate else debt.owed
    in_arrears = {claim.movement.id for claim in overdue}
    unpaid = []
    for claim in claims:
        movement = claim.movement
        if installation_by_number.get(movement.document or 0) in (None, installation_id):
            unpaid.append(UnpaidBill(movement.text, claim.due, claim.left, overdue=movement.id in in_arrears))
    return unpaid
