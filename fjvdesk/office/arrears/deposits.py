"""Demanding, receiving and giving back deposits."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from fjvdesk.billing.aconto.budget import expected_yearly_bill
from fjvdesk.billing.kinds import AccountKind, EntryKind
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, rounded, total
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.problems import Refused
from fjvdesk.letters.arrears import deposit as letters
from fjvdesk.letters.model.document import Document
from fjvdesk.office.budget.plans import Planner, RatePlan, supplies_for
from fjvdesk.office.crediting.addressing import filed_for
from fjvdesk.office.ledger import accounts, documents, situations
from fjvdesk.office.ledger.deposits_held import Holding, holdings, lower_demand, transfer
from fjvdesk.office.ledger.documents import Filing
from fjvdesk.office.ledger.numbers import last_number
from fjvdesk.office.ledger.statements import with_earlier_use
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Utility
from fjvdesk.office.session.texts import texts
from fjvdesk.office.supply.supplies import payers_of
from fjvdesk.store.tables.arrears import DepositDemand
from fjvdesk.store.tables.register import Customer


@dataclass(frozen=True)
class DepositLimit:
    amount: Decimal
    working: str


@dataclass(frozen=True)
class Depositor:
    """Someone whom a deposit can be demanded of."""

    customer_id: int
    name: str
    as_owner: bool


def deposit_limit(books: Books, installation_id: int) -> DepositLimit | None:
    """The most that the sheet allows, from a whole year's budget with VAT. None where it sets no limit."""
    sheet = books.tariff.nearest(books.today)
    months = sheet.arrears.deposit_months
    instalments = sheet.arrears.deposit_instalments
    if months is None and instalments is None:
        return None
    yearly = _yearly_bill(books, installation_id)
    limits = []
    of_budget = f"af et årsbudget på {danish.kroner(yearly)}"
    if months is not None:
        number = danish.number(months)
        unit = "måneds" if months == 1 else "måneders"
        limits.append(
            DepositLimit(rounded(yearly * months / 12), f"{number} {unit} forbrug, altså {number}/12 {of_budget}")
        )
    if instalments is not None:
        number = danish.number(instalments)
        rates = len(sheet.instalments.due) or 12
        unit = "acontorate" if instalments == 1 else "acontorater"
        limits.append(
            DepositLimit(rounded(yearly * instalments / rates), f"{number} {unit}, altså {number}/{rates} {of_budget}")
        )
    return min(limits, key=lambda limit: limit.amount)


def possible_depositors(books: Books, installation_id: int) -> list[Depositor]:
    """The customer, any tenant who is about to move in, and the owner where the sheet allows it."""
    payers = payers_of(books, installation_id)
    tenants = [customer_id for span, customer_id in sorted(payers.tenants) if span.last >= books.today]
    owners = [customer_id for span, customer_id in payers.owners if books.today in span and customer_id not in tenants]
    from_owner = books.tariff.nearest(books.today).arrears.deposit_from_owner
    depositors = [(customer_id, False) for customer_id in tenants]
    if from_owner or not tenants:
        depositors += [(customer_id, from_owner) for customer_id in owners]
    return [
        Depositor(customer_id, books.get(Customer, customer_id).name, as_owner)
        for customer_id, as_owner in dict.fromkeys(depositors)
    ]


def draft_demand(books: Books, installation_id: int, customer_id: int, amount: Decimal, due: date) -> Filing:
    who = _depositor(books, installation_id, customer_id)
    _check_amount(amount)
    if due < books.today:
        raise Refused("Fristen kan ikke være udløbet på forhånd.", field="due")
    demands = [holding.demand for holding in holdings(books, [customer_id]) if holding.demand]
    earlier = total(demand.amount for demand in demands if demand.installation_id == installation_id)
    limit = deposit_limit(books, installation_id)
    if limit and earlier + amount > limit.amount:
        already = f" Der er allerede krævet {danish.kroner(earlier)}" if earlier else ""
        raise Refused(
            f"Takstbladet tillader højst {danish.kroner(limit.amount)}: {limit.working}{already}", field="amount"
        )
    letter = letters.deposit_demand(
        books.today,
        amount,
        due,
        as_owner=who.as_owner,
        limit=f"Efter takstbladet kan vi højst kræve {limit.working}" if limit else "",
        bank_account=books.settings(Utility).bank_account,
        complaints=texts(books)["complaints"],
    )
    return filed_for(books, letter, customer_id, installation_id)


def demand_deposit(books: Books, installation_id: int, customer_id: int, amount: Decimal, due: date) -> Document:
    letter = documents.issue(books, draft_demand(books, installation_id, customer_id, amount, due))
    where: dict[str, Any] = {"installation_id": installation_id, "customer_id": customer_id}
    as_owner = _depositor(books, installation_id, customer_id).as_owner
    books.add(DepositDemand(**where, as_owner=as_owner, amount=amount, due=due, document=letter.number or 0))
    books.log(f"Depositum på {danish.kroner(amount)} krævet i dokument {letter.number}", **where)
    return letter


def receive_deposit(
    books: Books, customer_id: int, amount: Decimal, day: date, *, from_credit: bool = False
) -> Document:
    """Books a deposit and gives its receipt. `from_credit` is for money booked as an ordinary payment."""
    waiting = [holding for holding in holdings(books, [customer_id]) if holding.missing]
    missing = total(holding.missing for holding in waiting)
    _check_amount(amount)
    if amount > missing:
        text = f"Der mangler kun {danish.kroner(missing)}" if missing else "Kunden mangler ikke at stille depositum."
        raise Refused(text, field="amount")
    if day > books.today:
        raise Refused("Datoen kan ikke ligge i fremtiden.", field="day")
    if from_credit and amount > (credit := _spare(books, customer_id)):
        raise Refused(f"Kunden har kun {danish.kroner(credit)} til gode, når det forfaldne er betalt.", field="amount")
    deposited = _held(books, customer_id) + amount
    draft = letters.deposit_received(books.today, amount, day, deposited, missing - amount, from_credit=from_credit)
    number = last_number(books) + 1  # the money moves first, so that the receipt can tell what is left
    if from_credit:
        transfer(books, customer_id, -amount, "Overført til depositum", number)
    else:
        accounts.post(
            books,
            customer_id,
            EntryKind.DEPOSIT,
            -amount,
            "Depositum indbetalt",
            f"Dokument {number}",
            day=day,
            account=AccountKind.DEPOSIT,
            source=accounts.EntrySource(accounts.SourceKind.DOCUMENT, number),
        )
        books.log(f"Depositum på {danish.kroner(amount)} modtaget", customer_id=customer_id)
    return documents.issue(books, filed_for(books, draft, customer_id, _installation(waiting[0])))


def release_deposit(books: Books, customer_id: int, demand_id: int | None, amount: Decimal) -> Document:
    """Moves a deposit to the heat account, where it meets what is owed. The rest is paid out like any credit."""
    holding = _holding(books, customer_id, demand_id)
    _check_amount(amount)
    if amount > holding.held:
        raise Refused(f"Der står kun {danish.kroner(holding.held)} i depositum.", field="amount")
    set_off = min(amount, max(situations.fates_of(books, customer_id).standing.balance, ZERO))
    letter = letters.deposit_released(books.today, amount, set_off, _held(books, customer_id) - amount)
    filing = filed_for(books, letter, customer_id, _installation(holding))
    letter = documents.issue(books, replace(filing, released=amount))
    lower_demand(books, holding, holding.held - amount, letter.number)
    transfer(books, customer_id, amount, "Depositum frigivet", letter.number or 0)
    return letter


def drop_demand(books: Books, customer_id: int, demand_id: int | None) -> None:
    """Gives up what has not been paid in. What has stays held."""
    holding = _holding(books, customer_id, demand_id)
    if not holding.missing:
        raise Refused("Der mangler ikke noget af dette depositum.")
    lower_demand(books, holding, holding.held)
    text = f"Krav om {danish.kroner(holding.missing)} i depositum frafaldet"
    books.log(text, installation_id=_installation(holding), customer_id=customer_id)


def _yearly_bill(books: Books, installation_id: int) -> Decimal:
    """The budget of whoever uses the heat now, made up to a whole year for someone who has only part of it."""
    year = books.tariff.year_of(books.today)
    supply = supplies_for(books, year, [installation_id])[installation_id]
    planner = Planner(books, year, [installation_id])
    coming = supply.payers.during(Period(books.today))
    payer = next((obligation.customer_id for obligation in coming if obligation.usage), None)
    plans = (outcome for outcome in planner.outcomes(supply) if isinstance(outcome, RatePlan))
    plan = next((plan for plan in plans if plan.customer_id == payer), None)
    if plan and plan.budget.days == (books.tariff.ordinary_year(books.today),):
        return plan.budget.total
    use = plan.budget.use if plan else planner.budgeted_use(supply, payer or 0, books.today)
    dated = with_earlier_use(books.tariff, supply, books.today)
    premises = next((stage for span, stage in dated if books.today in span), Premises())
    return expected_yearly_bill(planner.tariff, books.today, premises, use, planner.weather.normal).total


def _depositor(books: Books, installation_id: int, customer_id: int) -> Depositor:
    for depositor in possible_depositors(books, installation_id):
        if depositor.customer_id == customer_id:
            return depositor
    raise Refused(
        "Takstbladet giver kun ret til at kræve depositum af den, der er kunde på adressen.", field="customer_id"
    )


def _check_amount(amount: Decimal) -> None:
    if amount <= 0 or amount != rounded(amount):
        raise Refused("Beløbet skal være over 0 og højst have to decimaler.", field="amount")


def _holding(books: Books, customer_id: int, demand_id: int | None) -> Holding:
    for holding in holdings(books, [customer_id]):
        its_demand_id = holding.demand.id if holding.demand else None
        if its_demand_id == demand_id:
            return holding
    raise Refused("Det valgte depositum findes ikke længere.")


def _installation(holding: Holding) -> int | None:
    return holding.demand.installation_id if holding.demand else None


def _held(books: Books, customer_id: int) -> Decimal:
    return total(holding.held for holding in holdings(books, [customer_id]))


def _spare(books: Books, customer_id: int) -> Decimal:
    """What has been paid beyond the claims that are due."""
    standing = accounts.standing_of(books, customer_id)
    coming = total(claim.movement.amount for claim in standing.claims if claim.due >= books.today + DAY)
    return max(coming - standing.balance, ZERO)
