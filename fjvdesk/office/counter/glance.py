"""One customer at a glance: who they are, how they pay and get letters, what they owe and what comes next."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from fjvdesk.billing.aconto.instalments import Rate
from fjvdesk.billing.receivables.debt import Debt, PlanState
from fjvdesk.billing.receivables.fates import FateKind, Fates, decide
from fjvdesk.billing.receivables.situation import Situation
from fjvdesk.core import danish
from fjvdesk.core.joining import joined
from fjvdesk.core.money import ZERO, total
from fjvdesk.core.periods import LATEST
from fjvdesk.office.arrears.cases import load_case
from fjvdesk.office.budget.next_payment import payments_ahead
from fjvdesk.office.budget.plans import plans
from fjvdesk.office.counter.alerts import Alert, alerts
from fjvdesk.office.ledger import situations
from fjvdesk.office.register.people import BILLINGS
from fjvdesk.office.register.stays import Stay, Tense, has_left, stays_of
from fjvdesk.office.sending.ways import how_letters_go
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.store.tables.register import Customer


@dataclass(frozen=True)
class Identity:
    """The part of the glance that is quick enough to follow each key of a search."""

    customer: Customer
    name: str
    stays: Sequence[Stay]

    @property
    def has_left(self) -> bool:
        return has_left(self.stays)

    @property
    def whereabouts(self) -> str:
        if not self.stays:
            return "Er hverken beboer eller ejer på en tilsluttet ejendom"
        stay = self.stays[0]
        roles = [other.role for other in self.stays if _is_same_place_and_time(other, stay)]
        role = danish.listing(list(dict.fromkeys(roles)))
        address = f"{stay.street}, {stay.town}"
        last_day = f" til og med {danish.day(stay.last_day)}" if stay.last_day else ""
        if stay.tense is Tense.FORMER:
            text = f"Tidligere kunde · var {role} på {address}{last_day}"
        else:
            since = "siden" if stay.tense is Tense.PRESENT else "fra"
            text = f"{role.capitalize()} på {address} {since} {danish.day(stay.first_day)}{last_day}"
        others = {other.installation_id for other in self.stays} - {stay.installation_id}
        return f"{text} · {danish.count(len(others), 'adresse', 'adresser')} mere" if others else text


@dataclass(frozen=True)
class Glance:
    """`overdue` and `not_due`, less `credit`, are the account's balance."""

    contact: str
    letters: str
    pays: str
    overdue: Decimal
    overdue_since: date | None
    not_due: Decimal
    credit: Decimal
    coming: Sequence[str]
    alerts: Sequence[Alert]


def identity(books: Books, customer_id: int) -> Identity:
    customer = books.get(Customer, customer_id)
    return Identity(customer, parties.both_names(customer), stays_of(books, customer_id))


def glance(books: Books, customer_id: int) -> Glance:
    case = load_case(books, customer_id)
    customer = case.customer
    stays = stays_of(books, customer_id)
    situation = situations.load(books, [customer_id])[customer_id]
    fates = decide(situation)
    late = _overdue(fates, case.debt)
    overdue = total(amount for _, amount in late)
    draws = total(fate.amount for fate in fates.ordered if fate.request and fate.request.claim)
    payouts = total(fate.amount for fate in fates.ordered) - draws
    phone = f"Tlf. {customer.phone}" if customer.phone else ""
    return Glance(
        contact=joined(" · ", phone, customer.email) or "Hverken telefon eller e-mail",
        letters=_letters(books, customer),
        pays=_pays(books, situation, customer),
        overdue=overdue,
        overdue_since=min((day for day, _ in late), default=None),
        not_due=total(fate.amount for fate in fates.claims) + draws - overdue,
        credit=total(fate.amount for fate in fates.credit) + payouts,
        coming=_coming(books, customer_id, situation, fates, case.debt),
        alerts=alerts(books, case, situation, fates, stays),
    )


def _is_same_place_and_time(one: Stay, other: Stay) -> bool:
    return one.installation_id == other.installation_id and one.tense is other.tense


def _letters(books: Books, customer: Customer) -> str:
    home = parties.home_sites(books, [customer.id]).get(customer.id)
    lines = parties.receiver(customer, home, day=books.today).address
    address = ", ".join(lines[len(parties.lines_under_name(customer)) :])
    way = how_letters_go(books, customer.id)
    if not address:
        return f"{way} Postadressen mangler."
    is_the_house = home is not None and address == home.address
    return way if is_the_house else f"{way} Adresse: {address}"


def _pays(books: Books, situation: Situation, customer: Customer) -> str:
    today = situation.terms.today
    mandate = next((period for period in situation.mandates if period.last >= today), None)
    if mandate is None:
        way = "Indbetalingskort" if parties.sender(books).fi_creditor else "Bankoverførsel"
    elif mandate.first > today:
        way = f"Betalingsservice fra {danish.day(mandate.first)}"
    elif mandate.last == LATEST:
        way = "Betalingsservice"
    else:
        way = f"Betalingsservice til og med {danish.day(mandate.last)}"
    if not situation.supplied:
        return way
    return f"{way} · {danish.in_sentence(BILLINGS[customer.billing])}"


def _overdue(fates: Fates, debt: Debt) -> list[tuple[date, Decimal]]:
    """Each amount whose day has passed, with that day. Of a payment plan it is only the parts that have fallen due."""
    late = [(fate.day or debt.today, fate.amount) for fate in fates.overdue(debt.today)]
    planned = total(fate.amount for fate in fates.of_kind(FateKind.PLANNED))
    if debt.plan and (part := debt.plan.next_part(debt.standing)):
        behind = min(debt.plan.behind(debt.standing, debt.today), planned)
        if behind:
            late.append((part.due, behind))
    return late


def _coming(books: Books, customer_id: int, situation: Situation, fates: Fates, debt: Debt) -> list[str]:
    """The next draw, the next amount to pay by hand, the next part of a plan and any payout, by date."""
    unbilled = _unbilled_rates(books, customer_id, situation)
    ahead = payments_ahead(situation, fates, unbilled)
    planned_days = {rate.due for _, rate in unbilled}

    def on(day: date) -> str:
        return f"{danish.day(day)} (planlagt)" if day in planned_days else danish.day(day)

    dated = []
    if draw := next((payment for payment in ahead if payment.drawn), None):
        dated.append((draw.day, f"{danish.kroner(draw.drawn)} trækkes {on(draw.day)}"))
    if slip := next((payment for payment in ahead if payment.by_hand), None):
        dated.append((slip.day, f"{danish.kroner(slip.by_hand)} betales {on(slip.day)}"))
    if debt.plan and debt.plan_state == PlanState.KEPT and (part := debt.plan.next_part(debt.standing)):
        dated.append((part.due, f"{danish.kroner(part.amount)} i afdrag {danish.day(part.due)}"))
    payouts = [fate for fate in fates.ordered if not (fate.request and fate.request.claim)]
    for payout in (*payouts, *fates.of_kind(FateKind.PAYOUT)):
        when = f"udbetales {danish.day(payout.day)}" if payout.day else "skal udbetales"
        dated.append((payout.day or date.max, f"{danish.kroner(payout.amount)} {when}"))
    return [text for _, text in sorted(dated)]


def _unbilled_rates(books: Books, customer_id: int, situation: Situation) -> list[tuple[int, Rate]]:
    """The rates to come, each with its installation: this year's, or next year's once those are billed.

    None are expected while a hold stops all collection.
    """
    if not situation.supplied or any(hold.stops_collection and hold.document is None for hold in situation.holds):
        return []
    this_year = books.tariff.year_of(books.today)
    rates: list[tuple[int, Rate]] = []
    for year in (this_year, this_year + 1):
        lacking = set(situation.supplied) - {installation_id for installation_id, _ in rates}
        if not lacking:
            break
        for installation_id, rate_plans in plans(books, year, lacking).items():
            theirs = [rate for plan in rate_plans if plan.customer_id == customer_id for rate in plan.rates]
            for rate in theirs:
                if not rate.billed and rate.amount > ZERO and rate.due >= books.today:
                    rates.append((installation_id, rate))
    return rates
