"""What Betalingsservice should collect on a due date: one netted amount from each customer."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from sqlmodel import col, select

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.receivables.fates import Fate, FateKind, Fates, decide
from fjvdesk.billing.receivables.ledger import Claim, Movement
from fjvdesk.billing.receivables.requests import Request, RequestState, Way
from fjvdesk.billing.receivables.situation import Situation
from fjvdesk.core import bankdays, danish
from fjvdesk.core.money import ZERO, total
from fjvdesk.core.progress import counted
from fjvdesk.exchange.betalingsservice.write import TEXT_WIDTH
from fjvdesk.office.ledger import accounts, lost, situations
from fjvdesk.office.ledger.bookkeeping import Bookkeeping
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.payments import Collection, Delivery
from fjvdesk.store.tables.register import Customer, Mandate
from fjvdesk.store.tables.requests import StoredRequest
from fjvdesk.store.tables.settlement import Instalment

_FURTHEST_AHEAD = timedelta(90)
_ASKED = "Er allerede opkrævet til den dag"
_SUM = "I alt"
_IF_PAID = "Betal ikke kortet, hvis regningen allerede er betalt."
_NOT_OUR_SLIP = "Betal ikke værkets indbetalingskort på nr."
_PAYOUT = "Udbetaling af tilgodehavende"
_NEEDS_NOTICE = "Venter på en betalingsbesked"
_OPEN = (RequestState.PROMISED, RequestState.SENT, RequestState.ORDERED)
HOLDS_SLIP = "Har værkets indbetalingskort"
_NO_MANDATES = (
    "Der er ikke indlæst nogen aftaler (0603), så alle er med. De, der også har fået værkets eget indbetalingskort, "
    "kan komme til at betale to gange."
)
_BASIS = "Værkets aftale med Betalingsservice er Basis, så kunder uden aftale får intet kort derfra og er ikke med."


class CollectionDraft(NamedTuple):
    customer_id: int
    number: str
    name: str
    amount: Decimal
    automatic: bool
    text: str  # what the payer is shown
    left_out: str = ""  # why
    fates: Sequence[Fate] = ()

    @property
    def how(self) -> str:
        by_mandate = "Trækkes efter aftale" if self.amount > 0 else "Udbetales efter aftale"
        return self.left_out or (by_mandate if self.automatic else "Får kort fra Betalingsservice")

    @property
    def parts(self) -> str:
        """The payer's text on one line, without its sum and its warnings."""
        if self.amount <= 0:
            return self.text
        parts = []
        for line in self.text.splitlines():
            if not line.startswith((_SUM, _IF_PAID, _NOT_OUR_SLIP)):
                text_and_amount = line.rsplit(" ", 1)
                parts.append(": ".join(part.strip() for part in text_and_amount))
        return "; ".join(parts)


@dataclass
class DeliveryDraft:
    due: date
    collected: list[CollectionDraft] = field(default_factory=list)
    left_out: list[CollectionDraft] = field(default_factory=list)
    earlier: list[Delivery] = field(default_factory=list)  # for the same date
    warnings: list[str] = field(default_factory=list)
    needs_agreement: bool = False  # it counts on slips, and the office has not said that Betalingsservice sends them

    @property
    def amount(self) -> Decimal:
        return total(collection.amount for collection in self.collected)

    @property
    def remarks(self) -> list[str]:
        """What the file does not hold."""
        remarks = []
        if self.earlier:
            sent = [f"leverance {delivery.number} af {danish.day(delivery.day)}" for delivery in self.earlier]
            remarks.append(f"Kunderne i {danish.listing(sent)} er opkrævet og kommer ikke med igen.")
        if slips := sum(collection.left_out == HOLDS_SLIP for collection in self.left_out):
            remarks.append(f"{danish.count(slips, 'kunde', 'kunder')} betaler med værkets eget indbetalingskort.")
        return remarks

    def __str__(self) -> str:
        asked = [collection.amount for collection in self.collected if collection.amount > 0]
        paid = [abs(collection.amount) for collection in self.collected if collection.amount <= 0]
        parts = [f"{danish.count(len(asked), 'opkrævning', 'opkrævninger')} på i alt {danish.kroner(total(asked))}"]
        if paid:
            parts.append(f"{danish.count(len(paid), 'udbetaling', 'udbetalinger')} på {danish.kroner(total(paid))}")
        return f"{danish.listing(parts)} med forfald {danish.day(self.due)}"


def sent(books: Books, due: date) -> list[Delivery]:
    """The 0601s for that date that have not been withdrawn."""
    return list(books.session.exec(select(Delivery).where(Delivery.due == due, col(Delivery.withdrawn).is_(None))))


def plan(books: Books, due: date, *, everyone: bool = False) -> DeliveryDraft:
    """What the letters have promised for that date.

    A rate that has the utility's own slip is taken along only if a mandate has come since, or `everyone` is set.
    Under a Basis agreement nobody is taken along without a mandate.
    """
    settings = books.settings(Bookkeeping)
    no_mandates_known = not books.session.exec(select(Mandate.id)).first()
    delivery = DeliveryDraft(due, earlier=sent(books, due))
    wants_everyone = everyone or settings.collect_from_all or no_mandates_known
    sorter = _Sorter(books, delivery, everyone=wants_everyone and not settings.only_mandates)

    asked = select(StoredRequest.customer_id).where(StoredRequest.due == due, col(StoredRequest.state).in_(_OPEN))
    customer_ids = set(books.session.exec(asked.where(col(StoredRequest.claim).is_not(None))))
    if settings.pay_out_by_mandate:
        customer_ids |= {customer_id for customer_id, balance in accounts.balances(books).items() if balance < 0}
    all_situations = situations.load(books, customer_ids)
    rows = select(Customer.id, Customer.number, Customer.name).where(among(Customer.id, customer_ids))
    customers = sorted(books.session.exec(rows), key=lambda row: danish.sort_key(row[1]))
    payouts = []
    for customer_id, number, name in counted(customers, "Samler opkrævninger", books.progress, 250):
        situation = all_situations[customer_id]
        fates = decide(situation)
        automatic = situation.has_mandate(due)
        for reason, part in sorter.by_reason(customer_id, situation, fates).items():
            amount = total(fate.amount for fate in part)
            planned = CollectionDraft(
                customer_id=customer_id,
                number=number,
                name=name,
                amount=amount,
                automatic=automatic,
                text=_text(part, automatic),
                left_out=reason,
                fates=part,
            )
            if reason:
                delivery.left_out.append(planned)
            else:
                delivery.collected.append(planned)
        payout = fates.payout
        may_be_paid = settings.pay_out_by_mandate and automatic and customer_id not in sorter.already
        if may_be_paid and payout and not payout.obstacle and payout.day in (None, due):
            payouts.append(
                CollectionDraft(customer_id, number, name, -payout.amount, automatic=True, text=_PAYOUT, fates=[payout])
            )
    delivery.collected += payouts

    if delivery.collected:
        delivery.warnings += _warnings(
            books, delivery, is_rate_day=sorter.is_rate_day, no_mandates_known=no_mandates_known
        )
    slips = sum(not collection.automatic for collection in delivery.collected)
    if slips and settings.agreement is None:
        delivery.needs_agreement = True
        delivery.warnings.append(_about_the_agreement(slips))
    if everyone and settings.only_mandates:
        delivery.warnings.append(_BASIS)
    return delivery


def _warnings(books: Books, delivery: DeliveryDraft, *, is_rate_day: bool, no_mandates_known: bool) -> Iterator[str]:
    yield from lost.delivery_warnings(books, delivery.due)
    yield from _about_the_date(books.today, delivery.due)
    if is_rate_day:
        yield from _about_missing_rates(books, delivery)
    if no_mandates_known:
        yield _NO_MANDATES
    else:
        yield from _about_slips_taken_over(delivery)


class _Sorter:
    """Tells the amounts that go in a 0601 from those of the same date that do not."""

    def __init__(self, books: Books, delivery: DeliveryDraft, *, everyone: bool) -> None:
        self.due = delivery.due
        self.everyone = everyone
        self.is_rate_day = self.due in books.tariff.due_dates(books.tariff.year_of(self.due))
        self.last_day_to_deliver = bankdays.late_delivery_deadline(self.due)
        in_earlier = among(Collection.delivery_id, [earlier.id for earlier in delivery.earlier])
        self.already = set(books.session.exec(select(Collection.customer_id).where(in_earlier)))

        bills = select(StoredDocument.number).where(StoredDocument.due == self.due)
        self.rates = set(books.session.exec(bills.where(StoredDocument.kind == DocumentKind.INSTALMENT)))
        self.collected_bills = set(books.session.exec(bills.where(StoredDocument.kind == DocumentKind.COLLECTED_BILL)))

    def by_reason(self, customer_id: int, situation: Situation, fates: Fates) -> dict[str, list[Fate]]:
        """By why they are left out. Those to collect have the empty reason."""
        parts: dict[str, list[Fate]] = {}
        for fate in fates.claims:
            if fate.claim and (fate.day or fate.claim.due) == self.due:
                parts.setdefault(self._why_not(customer_id, situation, fate, fate.claim), []).append(fate)
        for fate in fates.ordered:
            if fate.day == self.due and fate.request and fate.request.claim:
                parts.setdefault(_ASKED, []).append(fate)
        return parts

    def _why_not(self, customer_id: int, situation: Situation, fate: Fate, claim: Claim) -> str:
        request = fate.request
        if fate.kind is FateKind.PLANNED:
            return "Er med i en betalingsordning"
        if any(hold.stops_collection and hold.covers(claim.movement.document) for hold in situation.holds):
            return "Er i bero"
        if request is None:
            return _NEEDS_NOTICE if fate.kind is FateKind.UNASKED else HOLDS_SLIP
        if situation.is_out_of_reach(self.due) and request.state is not RequestState.ORDERED:
            return HOLDS_SLIP if request.way is Way.SLIP else _NEEDS_NOTICE
        if request.way is Way.SLIP:
            wanted = self._takes_over(situation, request, claim) and customer_id not in self.already
            return "" if wanted else HOLDS_SLIP
        if request.state is not RequestState.PROMISED:
            return _ASKED
        return _NEEDS_NOTICE if customer_id in self.already else ""

    def _takes_over(self, situation: Situation, slip: Request, claim: Claim) -> bool:
        """Whether the 0601 collects what is on one of the utility's own slips, as it does when a mandate has come.

        A rate billed after its date, or for a month's use, is collected only if everyone is to be.
        """
        if self.everyone:
            is_collected_rate = slip.document in self.collected_bills and claim.movement.document in self.rates
            return slip.collectable or slip.document in self.rates or is_collected_rate
        return slip.collectable and situation.has_mandate(self.due) and slip.day <= self.last_day_to_deliver


def due_dates(books: Books) -> list[date]:
    """From the work date on: the rates' dates for a year, and those of the monthly rates that have been billed."""
    year = books.tariff.year_of(books.today)
    rates = {*books.tariff.due_dates(year), *books.tariff.due_dates(year + 1)}
    billed = select(col(Instalment.due)).join(StoredDocument).where(StoredDocument.due == Instalment.due)
    days = rates | {day for day in books.session.exec(billed.distinct()) if day}
    return sorted(day for day in days if timedelta(0) <= day - books.today <= timedelta(366))


def next_due(books: Books) -> date | None:
    """The first of `due_dates` that a delivery can still be made for."""
    return next((due for due in due_dates(books) if books.today <= bankdays.late_delivery_deadline(due)), None)


def deadline_text(today: date, due: date) -> str:
    deadline = bankdays.delivery_deadline(due)
    late = bankdays.late_delivery_deadline(due)
    if today > late:
        return f"Fristen var {danish.day(deadline)}, og også den sene frist er overskredet"
    if today > deadline:
        return f"Fristen var {danish.day(deadline)}. Til og med {danish.day(late)} kan der leveres mod gebyr"
    days = bankdays.bank_days_between(today, deadline)
    left = f"om {danish.count(days, 'bankdag', 'bankdage')}" if days else "i dag"
    return f"Fristen er {danish.day(deadline)}, {left}"


def _text(fates: Sequence[Fate], automatic: bool) -> str:
    """The lines that Betalingsservice shows the payer: the bills, what has met them, and the sum."""
    claims = list({fate.claim.movement.id: fate.claim for fate in fates if fate.claim}.values())
    lines = [_line(claim.movement.text, claim.movement.document, claim.movement.amount) for claim in claims]
    met: dict[Movement, Decimal] = {}
    for claim in claims:
        for credit, amount in claim.met:
            met[credit] = met.get(credit, ZERO) + amount
    lines += [_line(credit.text, credit.document, -amount) for credit, amount in met.items()]
    collected = total(fate.amount for fate in fates)
    if claims and (elsewhere := total(claim.left for claim in claims) - collected):
        lines.append(_line("Opkræves for sig", None, -elsewhere))
    if len(lines) > 1:
        lines.append(_line(_SUM, None, collected))
    lines += [f"{_NOT_OUR_SLIP} {number}." for number in _own_slips(fates)]
    return "\n".join(lines if automatic else [*lines, _IF_PAID])


def _line(text: str, number: int | None, amount: Decimal) -> str:
    tail = f", nr. {number}" if number else ""
    figure = danish.amount(amount)
    room = TEXT_WIDTH - len(figure) - 1
    return f"{text[: room - len(tail)] + tail:{room}} {figure}"


def _own_slips(fates: Sequence[Fate]) -> list[int | None]:
    """The numbers of the letters whose slips these amounts are on."""
    return list(dict.fromkeys(fate.request.document for fate in fates if fate.request and fate.request.way is Way.SLIP))


def _about_the_date(today: date, due: date) -> Iterator[str]:
    if today > bankdays.delivery_deadline(due):
        yield f"{deadline_text(today, due)}."
    if due - today > _FURTHEST_AHEAD:
        yield "Betalingsservice tager tidligst imod opkrævninger 90 dage før forfald. Vent med at sende filen."
    if not bankdays.is_bank_day(due):
        yield f"{danish.day(due)} er ikke en bankdag, så beløbene trækkes {danish.day(bankdays.bank_day_from(due))}."


def _about_the_agreement(slips: int) -> str:
    return (
        f"{danish.count(slips, 'kunde', 'kunder')} i filen er ikke tilmeldt og får kun et kort fra Betalingsservice, "
        "hvis værkets aftale er Total. Angiv aftalen under Indstillinger › Bogføring."
    )


def _about_slips_taken_over(delivery: DeliveryDraft) -> Iterator[str]:
    if count := sum(bool(_own_slips(planned.fates)) for planned in delivery.collected):
        yield (
            f"{danish.count(count, 'kunde', 'kunder')} har også fået værkets eget indbetalingskort. Teksten fra "
            "Betalingsservice beder dem om ikke at betale det."
        )


def _about_missing_rates(books: Books, delivery: DeliveryDraft) -> Iterator[str]:
    billed = set(books.session.exec(select(Instalment.customer_id).where(Instalment.due == delivery.due)))
    lacking = sum(planned.amount > 0 and planned.customer_id not in billed for planned in delivery.collected)
    if lacking:
        yield (
            f"{danish.count(lacking, 'kunde', 'kunder')} har ingen rate med forfald den dag. Mangler raten at blive "
            "udstedt, så gør det først: En kunde kan kun opkræves én gang pr. dag."
        )
