"""A customer, who knows only her letters and her own bank account."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal

from fjvdesk.core.problems import Refused
from tests.money.betalingsservice import Order

ZERO = Decimal(0)


@dataclass(eq=False)
class Slip:
    amount: Decimal
    due: date
    letter: int | None = None
    order: Order | None = None  # of a slip from Betalingsservice
    is_part: bool = False  # of a payment plan
    is_reminder: bool = False
    put_off_until: date | None = None

    @property
    def name(self):
        return self.order.due if self.order else self.letter

    @property
    def pay_day(self):
        return self.put_off_until or self.due


@dataclass
class Mistake:
    """How she will get her next payment wrong."""

    days_late: int = 0
    twice: bool = False
    short_by: Decimal = ZERO
    rejects_draw: bool = False


@dataclass(eq=False)
class Customer:
    name: str
    letters: list = field(default_factory=list)
    slips: list[Slip] = field(default_factory=list)  # unpaid, and not replaced
    draws: dict[date, Decimal] = field(default_factory=dict)  # that she has been told of, and still expects
    slips_to_come: dict[date, Decimal] = field(default_factory=dict)
    payout: Decimal = ZERO  # promised
    kept: Decimal = ZERO  # the credit that her last letter about money names
    asked_later: Decimal = ZERO
    planned: set[int] = field(default_factory=set)  # the bills in her payment plan
    paid: Decimal = ZERO  # less what she has got back
    got_back: Decimal = ZERO
    drawn: dict[date, Decimal] = field(default_factory=dict)
    misbooked: Decimal = ZERO  # others' payments on her account, less her own on theirs
    on_hold: bool = False
    paying: bool = True
    next_payment: Mistake = field(default_factory=Mistake)
    careful: bool = True  # she has always done as her letters said
    in_step: bool = True  # the office has known of all her payments whenever it wrote to her

    @property
    def exact(self):
        """Whether her letters can be held to the øre."""
        return self.careful and self.in_step

    @property
    def billed(self):
        return sum(letter.amount for letter in self.letters)

    @property
    def on_slips(self):
        return sum(slip.amount for slip in self.slips)

    def last_letter(self, kind):
        for letter in reversed(self.letters):
            if letter.is_a(kind) and not letter.credited:
                return letter
        raise Refused(f"{self.name} has no {kind}")

    def read(self, letter):
        self.letters.append(letter)
        says = letter.says
        for name, amount in says.slips_changed.items():
            self._change_slip(name, amount)
        if says.replaces_overdue_slips or letter.kind == "payment_plan":
            self._drop_overdue_slips(letter)
        if letter.kind in ("payment_plan", "plan_change"):
            self._take_plan(letter)
        if says.slip:
            self.slips.append(Slip(*says.slip, letter.number, is_reminder=says.replaces_overdue_slips))
        for day, amount in says.draws.items():
            self.slips_to_come.pop(day, None)
            self.draws[day] = amount
        for day, amount in says.slips_to_come.items():
            self.draws.pop(day, None)
            self.slips_to_come[day] = amount
        if says.payout is not None:
            self.payout = says.payout
        if letter.is_about_money or says.kept or says.payout:
            self.kept = says.kept
            self.asked_later = says.asked_later

    def _change_slip(self, name, amount):
        named = [slip for slip in self.slips if slip.name == name]
        self.slips = [slip for slip in self.slips if slip not in named]
        if amount and named:
            named[0].amount = amount
            self.slips.append(named[0])

    def _drop_overdue_slips(self, letter):
        listed = set(letter.numbers_in_table("Ikke betalt"))
        ends_plan = bool(listed & self.planned)

        def is_replaced(slip):
            if slip.is_part:
                return ends_plan
            return slip.is_reminder or slip.due < letter.day or slip.letter in listed

        self.slips = [slip for slip in self.slips if not is_replaced(slip)]

    def _take_plan(self, letter):
        """Changed parts are paid with the payment line of the plan's own letter."""
        if letter.kind == "payment_plan":
            self.planned = set(letter.numbers_in_table("Ikke betalt"))
        agreement = next(earlier for earlier in reversed(self.letters) if earlier.kind == "payment_plan")
        self.slips = [slip for slip in self.slips if not slip.is_part]
        self.slips += [Slip(amount, due, agreement.number, is_part=True) for amount, due in letter.says.parts]

    def get_slip_from_betalingsservice(self, order):
        self.draws.pop(order.due, None)
        self.slips_to_come.pop(order.due, None)
        self.slips.append(Slip(order.amount, order.due, order=order))

    def payments(self, today):
        """Each slip that she pays today, with the amount."""
        payments = []
        for slip in [slip for slip in self.slips if slip.pay_day <= today]:
            mistake = self.next_payment
            self.next_payment = Mistake(rejects_draw=mistake.rejects_draw)
            if not self.paying:
                slip.put_off_until = date.max
            elif mistake.days_late:
                slip.put_off_until = today + timedelta(mistake.days_late)
            elif 0 < mistake.short_by < slip.amount:
                payments.append((slip, slip.amount - mistake.short_by))
                slip.amount = mistake.short_by
                slip.put_off_until = date.max
            else:
                payments += [(slip, slip.amount)] * (2 if mistake.twice else 1)
                self.slips.remove(slip)
        return payments

    def accepts_draw(self):
        accepts = self.paying and not self.next_payment.rejects_draw
        self.next_payment.rejects_draw = False
        return accepts
