"""What Betalingsservice should collect on a due date: one netted amount from each customer."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import select as select_columns
from sqlmodel import col, select

from fjvdesk.billing.ledger import Claim, Movement, standing
from fjvdesk.core import bankdays, danish
from fjvdesk.core.money import total
from fjvdesk.core.progress import counted
from fjvdesk.exchange.betalingsservice.write import TEXT_WIDTH
from fjvdesk.office import accounts, parties
from fjvdesk.office.arrears.agreed import planned_entries
from fjvdesk.office.books import Books
from fjvdesk.office.payments.payouts import credits
from fjvdesk.office.payments.settings import Bookkeeping
from fjvdesk.office.payments.underway import COLLECTED_KINDS, Unanswered, missed, unanswered
from fjvdesk.store.bulk import among, grouped
from fjvdesk.store.tables.documents import Entry, StoredDocument
from fjvdesk.store.tables.payments import Collection, Delivery
from fjvdesk.store.tables.register import Customer, Mandate
from fjvdesk.store.tables.settlement import Instalment

_FURTHEST_AHEAD = timedelta(90)
_ASKED = "Er allerede opkrævet til den dag"
_SUM = "I alt"
_IF_PAID = "Betal ikke kortet, hvis regningen allerede er betalt."
_TOO_LATE = "Udstedt, efter at kunden blev opkrævet"
HOLDS_SLIP = "Har værkets indbetalingskort"
_NO_MANDATES = (
    "Der er ikke indlæst nogen aftaler (0603), så alle er med. De, der også har fået værkets eget indbetalingskort, "
    "kan komme til at betale to gange."
)


class Planned(NamedTuple):
    customer_id: int
    number: str
    name: str
    amount: Decimal
    automatic: bool
    text: str  # what the payer is shown
    left_out: str = ""  # why

    @property
    def how(self) -> str:
        by_mandate = "Trækkes efter aftale" if self.amount > 0 else "Udbetales efter aftale"
        return self.left_out or (by_mandate if self.automatic else "Får kort fra Betalingsservice")

    @property
    def parts(self) -> str:
        lines = [line for line in self.text.splitlines() if not line.startswith((_SUM, _IF_PAID))]
        return (
            "; ".join(": ".join(part.strip() for part in line.rsplit(" ", 1)) for line in lines)
            if self.amount > 0
            else self.text
        )


@dataclass
class Plan:
    due: date
    collected: list[Planned] = field(default_factory=list)
    left_out: list[Planned] = field(default_factory=list)
    earlier: list[Delivery] = field(default_factory=list)  # for the same date
    warnings: list[str] = field(default_factory=list)

    @property
    def amount(self) -> Decimal:
        return total(each.amount for each in self.collected)

    @property
    def remarks(self) -> list[str]:
        """What the file does not hold."""
        sent = [f"leverance {each.number} af {danish.day(each.day)}" for each in self.earlier]
        found = [f"Kunderne i {danish.listing(sent)} er opkrævet og kommer ikke med igen."] * bool(sent)
        if slips := sum(each.left_out == HOLDS_SLIP for each in self.left_out):
            found.append(f"{danish.count(slips, 'kunde', 'kunder')} betaler med værkets eget indbetalingskort.")
        return found

    def __str__(self) -> str:
        asked, paid = (
            [abs(each.amount) for each in self.collected if (each.amount > 0) is side] for side in (True, False)
        )
        parts = [f"{danish.count(len(asked), 'opkrævning', 'opkrævninger')} på i alt {danish.kroner(total(asked))}"]
        parts += [f"{danish.count(len(paid), 'udbetaling', 'udbetalinger')} på {danish.kroner(total(paid))}"] * bool(
            paid
        )
        return f"{danish.listing(parts)} med forfald {danish.day(self.due)}"


def sent(books: Books, due: date) -> list[Delivery]:
    return list(books.session.exec(select(Delivery).where(Delivery.due == due, col(Delivery.withdrawn).is_(None))))


def plan(books: Books, due: date, *, everyone: bool = False) -> Plan:
    """A customer who holds the utility's own slip is left out, unless a mandate has come since or `everyone` is set."""
    found, mandates = Plan(due, earlier=sent(books, due)), parties.with_mandate(books, due)
    settings, no_mandates_known = books.settings(Bookkeeping), not books.session.exec(select(Mandate.id)).first()
    everyone = everyone or settings.collect_from_all or no_mandates_known
    bills = grouped(_bills(books, due), lambda bill: bill.customer_id)
    waiting = (each for each in missed(books) if each.due < due and not each.carried_to)
    carried = grouped((each for each in waiting if each.customer_id in mandates), lambda each: each.customer_id)
    owing = {*bills, *carried}
    held, coming = accounts.movements(books, owing), grouped(unanswered(books), lambda each: each.customer_id)
    asked = select(Collection.customer_id, Delivery.last_document).join(Delivery)
    already = dict(books.session.exec(asked.where(among(Delivery.id, [each.id for each in found.earlier]))).all())
    on_plans = planned_entries(books)
    on_their_date = set(books.session.exec(select(Instalment.document).where(Instalment.due == due)))
    rate_day, too_late = due in books.tariff.due_dates(books.tariff.year_of(due)), bankdays.late_delivery_deadline(due)

    def why_not(bill: _Bill) -> str:
        # A rate billed after its date, or for a month's use, asks even a customer with a mandate to pay by hand.
        regular = bill.number in on_their_date or (bill.kind == "statement" and rate_day)
        signed_up_since = regular and bill.customer_id in mandates and bill.day <= too_late
        wanted = signed_up_since or (everyone and (regular or bill.kind == "instalment"))
        if bill.kind not in COLLECTED_KINDS or (bill.slip and not wanted):
            return HOLDS_SLIP
        if bill.customer_id in already:
            return _TOO_LATE if bill.number > already[bill.customer_id] else _ASKED
        return "Er med i en betalingsordning" if bill.entry_id in on_plans else ""

    rows = select(Customer.id, Customer.number, Customer.name).where(among(Customer.id, owing))
    customers = sorted(books.session.exec(rows), key=lambda row: danish.sort_key(row[1]))
    for customer_id, number, name in counted(customers, "Samler opkrævninger", books.progress, 250):
        automatic = customer_id in mandates
        reasons = {bill.entry_id: why_not(bill) for bill in bills.get(customer_id, ())}
        if customer_id not in already:
            reasons |= {each.entry_id: "" for each in carried.get(customer_id, ()) if each.entry_id not in on_plans}
        claims = _open_claims(held[customer_id], coming.get(customer_id, ()))
        for reason in dict.fromkeys(reasons.values()):
            if part := [claim for claim in claims if reasons.get(claim.movement.id) == reason]:
                amount = total(claim.left for claim in part)
                planned = Planned(customer_id, number, name, amount, automatic, _text(part, automatic), reason)
                (found.left_out if reason else found.collected).append(planned)
    if settings.pay_out_by_mandate:
        found.collected += [
            Planned(each.customer_id, each.number, each.name, -each.amount, True, "Udbetaling af tilgodehavende")
            for each in credits(books)
            if not each.kept and each.customer_id in mandates and each.customer_id not in already
        ]
    if found.collected:
        found.warnings += _about_the_date(books.today, due)
        found.warnings += _about_missing_rates(found, bills) if rate_day else ()
        found.warnings += [_NO_MANDATES] * no_mandates_known
    if too_late_for := sum(each.left_out == _TOO_LATE for each in found.left_out):
        found.warnings.append(
            f"{danish.count(too_late_for, 'kunde', 'kunder')} har fået en regning mere, men kan ikke opkræves to "
            "gange samme dag. Regningen kommer med i næste opkrævning. Er den tidligere leverance ikke sendt, kan "
            "du i stedet annullere den og skrive en ny."
        )
    return found


def due_dates(books: Books) -> list[date]:
    """From the work date on: the rates' dates for a year, and those of the monthly rates that have been billed."""
    year = books.tariff.year_of(books.today)
    rates = {day for each in (year, year + 1) for day in books.tariff.due_dates(each)}
    billed = select(col(Instalment.due)).join(StoredDocument).where(StoredDocument.due == Instalment.due)
    days = rates.union(filter(None, books.session.exec(billed.distinct())))
    return sorted(day for day in days if timedelta(0) <= day - books.today <= timedelta(366))


def next_due(books: Books) -> date | None:
    """The first of `due_dates` that a delivery can still be made for."""
    return next((due for due in due_dates(books) if books.today <= bankdays.late_delivery_deadline(due)), None)


def deadline_text(today: date, due: date) -> str:
    deadline, late = bankdays.delivery_deadline(due), bankdays.late_delivery_deadline(due)
    if today > late:
        return f"Fristen var {danish.day(deadline)}, og også den sene frist er overskredet"
    if today > deadline:
        return f"Fristen var {danish.day(deadline)}. Til og med {danish.day(late)} kan der leveres mod gebyr"
    days = bankdays.bank_days_between(today, deadline)
    left = f"om {danish.count(days, 'bankdag', 'bankdage')}" if days else "i dag"
    return f"Fristen er {danish.day(deadline)}, {left}"


class _Bill(NamedTuple):
    customer_id: int
    entry_id: int
    number: int
    kind: str
    day: date
    slip: bool  # whether the letter asked to be paid by hand


def _bills(books: Books, due: date) -> Iterator[_Bill]:
    query = select_columns(
        *map(col, (Entry.customer_id, Entry.id, Entry.document, StoredDocument.kind, Entry.day, StoredDocument.slip))
    ).select_from(StoredDocument)
    query = query.join(Entry, col(Entry.document) == StoredDocument.number)
    return map(_Bill._make, books.session.execute(query.where(col(Entry.due) == due, col(Entry.amount) > 0)))


def _open_claims(held: list[Movement], coming: Sequence[Unanswered]) -> list[Claim]:
    """As if what is on its way had come, so that a new credit is not spent on a bill that is being collected."""
    expected, now = [], standing(held)
    for at, each in enumerate(coming, 1):
        paid = (
            amount
            for claim in now.claims
            for credit, amount in claim.met
            if claim.due == each.due and credit.kind == "payment" and credit.day >= each.due
        )
        if (rest := each.amount - total(paid)) > 0:
            expected.append(Movement(-at, "payment", each.due, each.due, -rest, "Indbetaling", None, None, None))
        elif each.amount < 0:
            expected.append(Movement(-at, "refund", each.due, None, -each.amount, "Udbetaling", None, None, None))
    return (standing(held + expected) if expected else now).open


def _text(claims: Sequence[Claim], automatic: bool) -> str:
    def line(text: str, number: int | None, amount: Decimal) -> str:
        tail, figure = f", nr. {number}" if number else "", danish.amount(amount)
        room = TEXT_WIDTH - len(figure) - 1
        return f"{text[: room - len(tail)] + tail:{room}} {figure}"

    lines = [line(claim.movement.text, claim.movement.document, claim.movement.amount) for claim in claims]
    for credit, shares in grouped((pair for claim in claims for pair in claim.met), lambda pair: pair[0]).items():
        lines.append(line(credit.text, credit.document, -total(amount for _, amount in shares)))
    if len(lines) > 1:
        lines.append(line(_SUM, None, total(claim.left for claim in claims)))
    return "\n".join(lines if automatic else [*lines, _IF_PAID])


def _about_the_date(today: date, due: date) -> Iterator[str]:
    if today > bankdays.delivery_deadline(due):
        yield f"{deadline_text(today, due)}."
    if due - today > _FURTHEST_AHEAD:
        yield "Betalingsservice tager tidligst imod opkrævninger 90 dage før forfald. Vent med at sende filen."
    if not bankdays.is_bank_day(due):
        yield f"{danish.day(due)} er ikke en bankdag, så beløbene trækkes {danish.day(bankdays.bank_day_from(due))}."


def _about_missing_rates(found: Plan, bills: dict[int, list[_Bill]]) -> Iterator[str]:
    lacking = sum(
        all(bill.kind != "instalment" for bill in bills.get(each.customer_id, ()))
        for each in found.collected
        if each.amount > 0
    )
    if lacking:
        yield (
            f"{danish.count(lacking, 'kunde', 'kunder')} har ingen rate med forfald den dag. Mangler raten at blive "
            "udstedt, så gør det først: En kunde kan kun opkræves én gang pr. dag."
        )
