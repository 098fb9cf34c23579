"""Betalingsservice as the office meets it. It knows only the 0601 files and its own mandates."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cached_property

from fjvdesk.core.bankdays import add_bank_days, bank_day_from
from tests.money.sentences import Broken
from tests.support.town import UTILITY

_FURTHEST_AHEAD = timedelta(90)
_ANSWER_BANK_DAYS = 2


def last_delivery_day(due):
    """The third-last bank day of the month before."""
    return add_bank_days(due.replace(day=1), -3)


@dataclass(eq=False)
class Order:
    """One collection in a 0601. A negative amount is paid out."""

    key: str
    due: date
    amount: Decimal
    reference: str
    text: str = ""  # what the payer is shown
    person: str = ""  # her name in the story
    by_slip: bool = False  # she had no mandate when the file came

    @property
    def customer_number(self):
        return self.key.lstrip("0")


@dataclass(eq=False)
class Answer:
    order: Order
    paid: Decimal  # nothing if it was rejected
    day: date

    @cached_property
    def is_sent_on(self):
        return add_bank_days(self.day, _ANSWER_BANK_DAYS)


class Betalingsservice:
    def __init__(self):
        self.mandates = set()  # customer numbers
        self.orders = []  # to be drawn
        self.answers = []  # that the office has yet to read
        self._asked = set()
        self._files_sent = 0

    def takes(self, due, today):
        return today <= last_delivery_day(due) and due - today <= _FURTHEST_AHEAD

    def receive(self, content):
        """The file's orders. Those with a mandate are kept to be drawn, and the others get a slip."""
        orders = []
        for line in content.decode("latin-1").splitlines():
            if line.startswith("BS042"):
                orders.append(_order(line))
            elif line.startswith("BS052"):
                orders[-1].text += f" {line[52:].strip()}"
        for order in orders:
            if (order.key, order.due) in self._asked:
                raise Broken("Betalingsservice takes one collection a day", f"{order} is the second")
            self._asked.add((order.key, order.due))
            order.by_slip = order.customer_number not in self.mandates
            if not order.by_slip:
                self.orders.append(order)
        return orders

    def take_due(self, today):
        """The orders that are drawn today."""
        due = [order for order in self.orders if order.due <= today and bank_day_from(order.due) <= today]
        self.orders = [order for order in self.orders if order not in due]
        return due

    def answer_file(self, today):
        """A 0602 with the answers that have been sent by today, or None if there are none."""
        sent = [answer for answer in self.answers if answer.is_sent_on <= today]
        if not sent:
            return None
        self.answers = [answer for answer in self.answers if answer not in sent]
        self._files_sent += 1
        sections = {
            "0211": [answer for answer in sent if not answer.order.by_slip],
            "0215": [answer for answer in sent if answer.order.by_slip],
        }
        lines = [f"BS002{UTILITY.cvr}BS10602{self._files_sent:010}{'':19}{today:%d%m%y}"]
        for section, answers in sections.items():
            if answers:
                prefix = f"{UTILITY.bs_creditor}{section}000{UTILITY.bs_debtor_group}"
                lines.append(f"BS012{prefix}{'':24}{today:%d%m%y}")
                lines += map(_record, answers)
                lines.append(f"BS092{prefix}{'':6}{_sums(answers)}{'':15}{0:011}")
        count = sum(bool(answers) for answers in sections.values())
        lines.append(f"BS992{UTILITY.cvr}BS10602{count:011}{_sums(sent)}{0:060}")
        return "".join(f"{line}\r\n" for line in lines).encode("latin-1")


def _order(line):
    amount = Decimal(line[60:73]).scaleb(-2)
    return Order(
        key=line[27:42],
        due=datetime.strptime(line[51:59], "%d%m%Y").date(),
        amount=-amount if line[59] == "2" else amount,
        reference=line[73:103],
    )


def _oere(amount):
    return abs(int(amount * 100))


def _sums(answers):
    return f"{len(answers):011}{sum(_oere(answer.paid) for answer in answers):015}{0:011}"


def _record(answer):
    order = answer.order
    asked = f"{order.due:%d%m%y}{1 if order.amount > 0 else 2}{_oere(order.amount):013}"
    days = f"{answer.day:%d%m%y}" * 2 if answer.paid else "0" * 12
    paid = f"{days}{_oere(answer.paid):013}"
    group = f"000{UTILITY.bs_debtor_group}"
    if answer.order.by_slip:
        return f"BS042{UTILITY.bs_creditor}0297{group}0000{order.key}71000000{asked}{order.reference[:9]}{'':22}{paid}"
    code = "0236" if answer.paid else "0237"
    return f"BS042{UTILITY.bs_creditor}{code}{group}{order.key}900000001{asked}{order.reference}{'':4}{paid}"
