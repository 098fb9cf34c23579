from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal
from itertools import count
from random import Random

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from fjvdesk.billing.receivables.ledger import in_force
from fjvdesk.core.money import total
from fjvdesk.core.problems import Refused
from fjvdesk.office.aconto import rates
from fjvdesk.office.arrears import deposits
from fjvdesk.office.arrears import run as arrears
from fjvdesk.office.bookkeeping import journal
from fjvdesk.office.importing.flow import ImportRequest, import_table
from fjvdesk.office.ledger import accounts, deposits_held, documents
from fjvdesk.office.ledger.bookkeeping import Bookkeeping
from fjvdesk.office.payments import answers, bank, booking, overview, payouts, sending
from fjvdesk.office.session.books import Books
from fjvdesk.office.yearend.issuing import issue_statements
from tests.support.arrears import charge_interest, remind
from tests.support.payments import DUE, add_payer, automatic, balance, bill, debits, delivery, on, saved
from tests.support.town import add_standard_year, new_office


def test_from_bill_through_rejection_charge_back_and_reminder_to_zero(office, tmp_path):
    houses = [office.run(add_payer, name, f"{name}s Vej 1") for name in ("Anna", "Bo", "Carl")]
    for house in houses:
        office.run(add_standard_year, house.meter, 2025)
    office.run(rates.issue_rate, 2026, 1)
    rate = Decimal(balance(office, houses[0]))
    assert rate == Decimal(4163)  # a quarter of the standard house's 16.651,88, in whole kroner
    office.run(sending.write_delivery, DUE, tmp_path / "0601.txt")
    anna, bo, carl = debits(tmp_path / "0601.txt")
    assert {anna[1], bo[1], carl[1]} == {rate * 100}

    back = automatic("0239", *carl, day=date(2026, 2, 9))
    answer = delivery([automatic("0236", *anna), automatic("0237", *bo), automatic("0236", *carl), back])
    on(office, date(2026, 2, 10)).run(answers.read_delivery, saved(tmp_path, answer))
    assert [Decimal(balance(office, each)) for each in houses] == [0, rate, rate]

    # Interest runs from 30 days after the bill, 19 February, at 1,75 + 7 %: 4.163 x 0,0875 x 30 / 365 = 29,94.
    march = on(office, date(2026, 3, 21))
    for house in houses[1:]:
        reminder = march.run(remind, house.customer)
        assert reminder.amount == Decimal("129.94")
        march.run(booking.book_payment, house.customer, rate + reminder.amount, document=reminder.number)
        assert march.read(arrears.uncharged_interest, house.customer) == 0

    sums = march.read(lambda books: journal.account_sums(books, journal.postings(books)))
    nets = {each.name: each.debit - each.credit for each in sums}
    assert [balance(office, each) for each in houses] == ["0.00"] * 3
    assert (nets["Debitorer"], nets["Gebyrer"], nets["Renteindtægter"]) == (0, -200, Decimal("-59.88"))
    assert (nets["Betalingsservice"], nets["Bank"]) == (rate, 2 * (rate + Decimal("129.94")))
    assert march.read(lambda books: list(journal.disagreements(books))) == []


class Round:
    """Each step does one operation, and says what that should add to the customer's balance."""

    def __init__(self, office, folder):
        self.office, self.folder, self.numbers = office, folder, count(1)
        self.houses = [office.run(add_payer, name, f"{name}s Vej 1") for name in ("Anna", "Bo")]
        office.run(Books.save, Bookkeeping(pay_out_by_mandate=True))
        for house in self.houses:
            office.run(payouts.set_bank_account, house.customer, "1234", "1")
            office.run(add_standard_year, house.meter, 2024)

    def pick(self, house, amount, documents):
        held = self.office.read(accounts.movements).get(house.customer, [])
        if not (held := [each for each in held if bool(each.document) == documents]):
            raise Refused("Intet at vælge")
        return held[int(amount * 100) % len(held)]

    def rate(self, house, amount):
        self.office.run(bill, house, amount, self.office.today + timedelta(10))
        return amount

    def statement(self, house, amount):
        self.office.run(bill, house, 1000 - amount, self.office.today + timedelta(10), "statement")
        return 1000 - amount

    def budgeted_rate(self, house, amount):
        issued = self.office.run(rates.issue_rate, 2025, int(amount) % 4 + 1, [house.installation]).documents
        return total(each.amount for each in issued)

    def settle(self, house, amount):
        numbers = self.office.run(issue_statements, 2024, [house.installation]).numbers
        return total(self.office.read(documents.load, number).amount for number in numbers)

    def deposit(self, house, amount):
        def take_and_release(books):
            deposits.demand_deposit(books, house.installation, house.customer, amount, books.today + timedelta(30))
            deposits.receive_deposit(books, house.customer, amount, books.today)
            demand = deposits_held.holdings(books, [house.customer])[-1].demand
            deposits.release_deposit(books, house.customer, demand.id, amount // 2)

        self.office.run(take_and_release)
        return -(amount // 2)

    def opening(self, house, amount):
        self.office.run(accounts.post, house.customer, "opening", amount, "Primosaldo", "Overført")
        return amount

    def credit(self, house, amount):
        chosen = self.pick(house, amount, documents=True)
        self.office.run(documents.credit, chosen.document, "Fejl")
        return -chosen.amount

    def pay(self, house, amount):
        self.office.run(booking.book_payment, house.customer, amount)
        return -amount

    def refund(self, house, amount):
        self.office.run(booking.refund, house.customer, amount // 10)
        return amount // 10

    def pay_out(self, house, amount):
        chosen = [each for each in self.office.read(payouts.credits) if each.customer_id == house.customer]
        self.office.run(payouts.pay_out, chosen, self.folder / "liste.csv")
        return chosen[0].amount

    def write_off(self, house, amount):
        self.office.run(booking.write_off, house.customer, amount // 3, "Tab")
        return 0

    def reverse(self, house, amount):
        chosen = self.pick(house, amount, documents=False)
        self.office.run(booking.reverse, chosen.id, "Fejl")
        return 0 if chosen.kind == "write_off" else -chosen.amount

    def collect(self, house, amount):
        """The answer names one customer; the other's collection stays on its way."""
        due, path = self.office.today + timedelta(10), self.folder / "0601.txt"
        self.office.run(sending.write_delivery, due, path)
        codes = (["0236"], ["0237"], ["0236", "0239"])[int(amount) % 3]
        asked = [each for each in debits(path) if int(each[0]) == 1000 + house.customer]
        answer = delivery([automatic(code, *each, due=due) for each in asked for code in codes], next(self.numbers))
        for _ in range(2):
            self.office.run(answers.read_delivery, saved(self.folder, answer))
        return -Decimal(asked[0][1]) / 100 if asked and codes == ["0236"] else 0

    def bank(self, house, amount):
        line = f"{self.office.today};Kunde {1000 + house.customer} del{next(self.numbers)};{amount}".replace(".", ",")
        self.office.run(
            import_table, ImportRequest(saved(self.folder, f"Dato;Tekst;Beløb\n{line}\n", "b.csv"), "payments")
        )
        self.office.run(bank.book, self.office.read(bank.suggestions)[-1].line.id, house.customer)
        return -amount

    def remind(self, house, amount):
        return self.office.run(remind, house.customer).amount

    def interest(self, house, amount):
        note = self.office.run(charge_interest, house.customer)
        return note.amount if note else 0

    def wait(self, house, amount):
        self.office = on(self.office, self.office.today + timedelta(45))
        return 0


STEPS = [name for name in vars(Round) if not name.startswith("_") and name != "pick"]


def written_off(office, customer_id):
    movements = in_force(office.read(accounts.movements).get(customer_id, []))
    return -total(movement.amount for movement in movements if movement.kind == "write_off")


@pytest.mark.long
@settings(max_examples=6, phases=[Phase.generate])
@given(st.integers(0, 10**6))
def test_after_any_operations_each_balance_equals_its_entries_and_the_journal_balances(tmp_path_factory, seed):
    folder, chance = tmp_path_factory.mktemp("round"), Random(seed)
    with new_office(folder / "værk.fjv", "kalundborg", date(2025, 1, 5), years=3) as office:
        state = Round(office, folder)
        expected = dict.fromkeys((house.customer for house in state.houses), 0)
        for step in chance.choices([*STEPS, "rate", "rate", "collect"], k=40):
            house, amount = chance.choice(state.houses), Decimal(chance.randint(100, 300_000)).scaleb(-2)
            with suppress(Refused):
                expected[house.customer] += getattr(state, step)(house, amount)
            found = office.read(accounts.balances)
            # A write-off is not the customer's money: it changes nothing that she has been billed or has paid.
            lost = {key: written_off(office, key) for key in expected}
            assert {key: found.get(key, 0) + lost[key] for key in expected} == expected, step
            assert not any(lost[key] and found[key] < 0 for key in expected), step
        expected = {key: owed - lost[key] for key, owed in expected.items()}

        for row in state.office.read(overview.aged_accounts):
            account = office.read(accounts.standing_of, row.customer_id)
            assert row.balance == total(row.ages) - account.credit == expected[row.customer_id]
            assert not (account.credit and account.open)
        postings = office.read(journal.postings)
        for day in {each.day for each in postings}:
            assert total(each.amount for each in postings if each.day == day) == 0
        assert total(each.amount for each in postings if each.account == "debtors") == sum(expected.values())
        assert office.read(lambda books: list(journal.disagreements(books))) == []
