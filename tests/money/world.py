"""The office, its customers, the bank and Betalingsservice, living through the days together."""

import heapq
import re
from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from itertools import count

from fjvdesk.core.problems import Refused
from fjvdesk.letters.model.document import payment_id
from tests.money import rules
from tests.money.betalingsservice import Answer, Betalingsservice
from tests.money.customer import Customer
from tests.money.desk import payments
from tests.money.desk.desk import Desk
from tests.money.letters import Letter
from tests.money.sentences import Broken, understand

_DAY = timedelta(1)


@dataclass
class Transfer:
    """A payment into the utility's bank account."""

    person: str
    amount: Decimal
    day: date
    document: int
    serial: int

    @property
    def text(self):
        return f"FIK {payment_id(self.document)} bilag {self.serial}"


class World:
    """Customers pay and Betalingsservice draws by themselves. The office books what has come before each step."""

    def __init__(self, utility):
        self.utility = utility
        self.desk = Desk(utility)
        self.betalingsservice = Betalingsservice()
        self.today = utility.opens
        self.customers = {}
        self.letters = {}  # by number
        self.in_bank = []  # transfers that the office has not seen
        self.unconfirmed = []  # imported, but not booked
        self.misbookings = {}  # whose payment stands on this customer's account
        self.confirms_bank_lines = True
        self.reads_answers = True
        self.wrong_work_date = None
        self.said = []  # by the program, to the office, in the last step
        self.done = Counter()  # by sentence
        self.refused = Counter()
        self.events = Counter()
        self.last_behind = None
        self._planned = []
        self._serial = count()

    def customer(self, person):
        if person not in self.customers:
            self.customers[person] = Customer(person)
        return self.customers[person]

    def do(self, text):
        """One sentence of a story. The rules are checked after it."""
        sentence, blanks = understand(text)
        self._book_what_has_come()
        if sentence.only_looks:
            sentence.action(self, *blanks)
            return
        self.said = []
        self.desk.doubts.clear()
        self.desk.office.work_date = self.wrong_work_date or self.today
        self.wrong_work_date = None
        try:
            sentence.action(self, *blanks)
        except Refused:
            self.refused[sentence.wording] += 1
            raise
        finally:
            self.desk.office.work_date = self.today
        self.done[sentence.wording] += 1
        rules.after_step(self, self._post_letters())

    def attempt(self, text):
        """Whether it went through."""
        try:
            self.do(text)
        except Refused:
            return False
        return True

    def plan(self, day, text):
        heapq.heappush(self._planned, (day, next(self._serial), text))

    @property
    def last_planned_day(self):
        return max([self.today, *(day for day, _, _ in self._planned)])

    def standing(self, kind):
        """The letters of that kind that have not been credited."""
        return [letter for letter in self.letters.values() if letter.is_a(kind) and not letter.credited]

    def statements_at(self, address):
        here = re.compile(rf"{address}\b")
        return [letter for letter in self.standing("statement") if here.search(letter.document.subject)]

    def year_of_last_credited(self, person):
        statements = [
            letter for letter in self.customer(person).letters if letter.credited and letter.is_a("statement")
        ]
        return self.utility.year_of(statements[-1].document.period.first)

    def live_until(self, day):
        while self._planned and self._planned[0][0] <= day:
            planned_day, _, text = heapq.heappop(self._planned)
            self._pass_days(planned_day)
            self.attempt(text)
        self._pass_days(day)

    def _pass_days(self, last):
        while self.today < last:
            self.today += _DAY
            if self.betalingsservice.orders:
                self._draw()
            for customer in self.customers.values():
                if customer.slips:
                    self.let_pay(customer)
        self.desk.office.work_date = self.today

    def let_pay(self, customer):
        for slip, amount in customer.payments(self.today):
            customer.paid += amount
            self.events["slips paid"] += 1
            if slip.order:
                self.betalingsservice.answers.append(Answer(slip.order, amount, self.today))
            else:
                self.in_bank.append(Transfer(customer.name, amount, self.today, slip.letter, next(self._serial)))

    def _draw(self):
        for order in self.betalingsservice.take_due(self.today):
            customer = self.customer(order.person)
            paid = order.amount
            if order.amount < 0:
                self._hand_back(customer, -order.amount)
            else:
                rules.draw_was_announced(customer, order)
                customer.draws.pop(order.due, None)
                paid = order.amount if customer.accepts_draw() else Decimal(0)
                customer.paid += paid
                customer.drawn[order.due] = paid
                self.events["draws" if paid else "draws rejected"] += 1
            self.betalingsservice.answers.append(Answer(order, paid, self.today))

    def deliver(self, content):
        """Hands a 0601 to Betalingsservice, which shows each customer her text."""
        for order in self.betalingsservice.receive(content):
            order.person = self.desk.person_numbered(order.customer_number)
            customer = self.customer(order.person)
            for number in re.findall(r"Betal ikke værkets indbetalingskort på nr\. (\d+)", order.text):
                customer.slips = [slip for slip in customer.slips if slip.letter != int(number)]
            if order.by_slip:
                if order.amount < 0:
                    raise Broken("Betalingsservice pays out only by mandate", f"{customer.name} has none")
                customer.get_slip_from_betalingsservice(order)
            elif order.amount < 0:
                self._keep_promise(customer, -order.amount)
            elif "Betal ikke værkets" in order.text:
                customer.draws[order.due] = order.amount

    def pay_out(self, person, amount):
        self._keep_promise(self.customer(person), amount)
        self._hand_back(self.customer(person), amount)

    def _keep_promise(self, customer, amount):
        rules.payout_was_announced(customer, amount)
        customer.payout = max(customer.payout - amount, Decimal(0))

    def _hand_back(self, customer, amount):
        customer.paid -= amount
        customer.got_back += amount
        self.events["payouts"] += 1

    def _book_what_has_come(self):
        if self.in_bank and self.confirms_bank_lines:
            payments.book_transfers(self.desk, self.in_bank)
        elif self.in_bank:
            payments.import_transfers(self.desk, self.in_bank)
            self.unconfirmed += self.in_bank
        self.in_bank = []
        if self.reads_answers and (content := self.betalingsservice.answer_file(self.today)):
            payments.read_answers(self.desk, content)

    def unbooked(self, customer):
        """What she has paid, or got, that the books do not have yet."""
        transfers = [line.amount for line in (*self.in_bank, *self.unconfirmed) if line.person == customer.name]
        answers = [answer.paid for answer in self._answers_about(customer)]
        return sum(transfers) + sum(answers)

    def _answers_about(self, customer):
        return [answer for answer in self.betalingsservice.answers if answer.order.person == customer.name]

    def orders_for(self, customer):
        return [order for order in self.betalingsservice.orders if order.person == customer.name]

    def _post_letters(self):
        """Hands out the new letters, and returns those who got any."""
        readers = []
        for document, credits in self.desk.documents_after(max(self.letters, default=0)):
            letter = self.letters[document.number] = Letter(document)
            self.events["letters"] += 1
            if credits:
                self.letters[credits].credited = True
            person = self.desk.addressees.get(document.receiver.name, document.receiver.name)
            if person not in self.desk.customer_ids:
                continue  # to the municipality
            customer = self.customer(person)
            if self._has_paid_unseen(customer):
                customer.in_step = False
            rules.letter_is_sound(self, customer, letter)
            customer.read(letter)
            if customer not in readers:
                readers.append(customer)
        return readers

    def _has_paid_unseen(self, customer):
        """Whether a slip that she has paid crosses this letter in the post."""
        by_bank = any(line.person == customer.name for line in self.unconfirmed)
        return by_bank or any(answer.order.by_slip for answer in self._answers_about(customer))
