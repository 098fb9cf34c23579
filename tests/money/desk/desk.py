"""An open data file, and which of its rows a story's names stand for."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal

from fjvdesk.core.problems import Refused
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.agenda import gathering
from fjvdesk.office.ledger import documents, statements
from fjvdesk.office.register import create
from fjvdesk.office.safety.verify import verify
from tests.money.utilities import new_office

_FIRST_CUSTOMER_NUMBER = 1001


@dataclass
class House:
    installation: int
    meter: int
    yearly_mwh: Decimal = Decimal(18)


class Desk:
    def __init__(self, utility):
        self.doubts = []  # what the window would have asked about. The office answers yes
        self.office = new_office(utility).heard_by(lambda doubts: self.doubts.extend(doubt.text for doubt in doubts))
        self.run = self.office.run
        self.read = self.office.read
        self.folder = self.office.path.parent
        self.customer_ids = {}  # by name
        self.numbers = {}  # customer numbers, by name
        self._named = {}  # names, by customer number
        self.addressees = {}  # names, by what an estate's letters call her
        self.houses = {}
        self.cases = {}  # ids, by address
        self.changed_cases = set()

    def customer(self, person):
        """Her id. She is entered in the register when she is first named."""
        if person not in self.customer_ids:
            number = self.new_number(person)
            details = create.CustomerDetails(person, number, address="Postvej 1", postcode="9370", town="Hals")
            self.customer_ids[person] = self.run(create.create_customer, details).id
        return self.customer_ids[person]

    def new_number(self, person):
        self.numbers[person] = str(_FIRST_CUSTOMER_NUMBER + len(self.numbers))
        self._named[self.numbers[person]] = person
        return self.numbers[person]

    def person_numbered(self, number):
        return self._named[number]

    def house(self, address):
        if address not in self.houses:
            raise Refused(f"{address} is not in the register")
        return self.houses[address]

    def take_changed_cases(self):
        changed = self.changed_cases
        self.changed_cases = set()
        return changed

    def sql(self, query, *values):
        return self.office.file.sql(query, *values)

    def documents_after(self, number):
        """Each later document, with the number of the one that it credits."""
        credits = dict(self.sql("SELECT number, credits FROM document WHERE number > ?", number))
        if not credits:
            return []
        loaded = self.read(lambda books: list(documents.load_all(books, credits)))
        return [(document, credits[document.number]) for document in loaded]

    def balances(self):
        """By name: the sums of her entries."""
        query = """
            SELECT entry.customer_id, entry.account, coalesce(undone.kind, entry.kind),
                   entry.amount > 0 AND coalesce(entry.due, '') >= ?, sum(entry.amount)
            FROM entry LEFT JOIN entry AS undone ON undone.id = entry.reverses GROUP BY 1, 2, 3, 4
        """
        balances = defaultdict(Balance)
        names = {customer_id: person for person, customer_id in self.customer_ids.items()}
        for customer_id, account, kind, is_ahead, oere in self.sql(query, self.office.today.isoformat()):
            balance = balances[names[customer_id]]
            amount = Decimal(oere).scaleb(-2)
            if account == "deposit":
                balance.deposit -= amount
                continue
            balance.owed += amount
            if kind == "write_off":
                balance.written_off -= amount
            if kind == "opening":
                balance.brought_in += amount
            if not is_ahead:
                balance.overdue += amount
        return balances

    def reminders_to_self(self):
        """The lines of Huskeliste, each after its date."""
        return [f"{todo.due:%d.%m.%Y}: {todo.text}" if todo.due else todo.text for todo in self.read(gathering.agenda)]

    def faults_in_file(self):
        return [str(problem) for problem in self.read(verify)]

    def on_no_statement(self, years):
        """The a conto sums and the waiting charges that no statement has taken in."""

        def look(books):
            rates = [row for year in years for row in statements.open_instalments(books, year, None)]
            return [*rates, *statements.open_charges(books, None)]

        names = {customer_id: person for person, customer_id in self.customer_ids.items()}
        return [f"{names[row.customer_id]}: {row!r}" for row in self.read(look)]


@dataclass
class Balance:
    owed: Decimal = Decimal(0)
    deposit: Decimal = Decimal(0)
    written_off: Decimal = Decimal(0)
    brought_in: Decimal = Decimal(0)  # from an earlier system
    overdue: Decimal = Decimal(0)  # what has fallen due, less all payments and credits


def write_pdf(document, path):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(render(document))
