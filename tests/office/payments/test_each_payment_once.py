"""A payment is booked once, by whatever roads it comes and in whatever order."""

import hashlib
import os
import random
from datetime import date, timedelta
from decimal import Decimal as D

import pytest
from sqlmodel import select

from fjvdesk.core.problems import Refused
from fjvdesk.office.arrears import held_back
from fjvdesk.office.ledger import situations
from fjvdesk.office.payments import answers, bank, booking
from fjvdesk.store.tables.payments import BankLine
from tests.support.bank import Paid, camt, danish, entry, fi_advice
from tests.support.payments import PAYMENTS, SAMPLE_CUSTOMERS, balance

DAY = date(2026, 2, 5)
SOEREN = Paid(DAY, D("4125.00"), 1, reference="A1")
AASE = Paid(DAY, D("3287.50"), 2, reference="A2")
HEAD = "Dato;Tekst;Beløb\n"
THEIR_SUM = HEAD + "05.02.2026;FI-indbetalinger;7.412,50\n"


def steps(office):
    return [(suggestion.step, suggestion.certain) for suggestion in office.read(bank.suggestions)]


def confirm_all(office):
    office.run(bank.confirm, office.read(bank.suggestions))


def first_line(office):
    return office.read(bank.suggestions)[0].line.id


@pytest.mark.parametrize(
    ("titles", "one", "other"),
    [
        ("Saldo;Transaktionsnr", "14.379,00;900001", "18.558,00;900002"),
        ("Saldo", "14.379,00", "18.558,00"),
        ("Transaktionsnr", "900001", "900002"),
    ],
)
def test_twins_in_two_files_are_two_payments_and_what_is_skipped_is_listed(later, load, titles, one, other):
    first, second = (f"Dato;Tekst;Beløb;{titles}\n05.02.2026;Kunde 1001;4.179,00;{marks}\n" for marks in (one, other))

    reports = [load(content) for content in (first, second, second)]

    assert ([report.added for report in reports], steps(later)) == ([1, 1, 0], [("book", False)] * 2)
    (skipped,) = reports[2].tally.notes
    assert (skipped.row, "Indlæst før" in skipped.text, "4.179,00 kr.: Kunde 1001" in skipped.text) == (2, True, True)


@pytest.mark.parametrize(
    "again",
    [
        "Dato;Tekst;Beløb;Saldo\n05.02.2026;Indbetalingskort 000000000000018;4.125,00;14.179,00\n",
        HEAD + "06.02.2026;FIK 000000000000018;4.125,00\n",
        HEAD + "05.02.2026;Overførsel;4.125,00\n",
        fi_advice([SOEREN]),
    ],
    ids=["other words", "other day", "no clue", "other format"],
)
def test_a_booked_payment_that_comes_again_is_a_likely_repeat(later, load, houses, again):
    load("Dato;Tekst;Beløb;Saldo\n05.02.2026;FI-indbetaling 000000000000018;4.125,00;14.179,00\n")
    confirm_all(later)

    report = load(again)

    assert (steps(later), "Ligner en gentagelse" in report.warnings[0].text) == ([("repeat", False)], True)
    confirm_all(later)
    assert (balance(later, houses[0]), load(again).added) == ("0.00", 0)


def test_a_reference_is_the_same_after_a_spreadsheet_has_saved_it(load):
    line = "Dato;Tekst;Beløb;Transaktionsnr\n05.02.2026;Kunde 1001;4.179,00;"

    assert [load(line + written).added for written in ("0900001", "900.001", "900001,0", "9E+05")] == [1, 0, 0, 0]


def test_the_line_with_the_payment_id_is_the_one_that_is_booked_and_both_become_the_customers(later, load, houses):
    load(HEAD + "05.02.2026;Fra mor;4.125,00\n")
    load(fi_advice([SOEREN]))
    assert steps(later) == [("repeat", False), ("book", True)]

    confirm_all(later)

    assert later.read(lambda books: list(books.session.exec(select(BankLine.customer_id)))) == [houses[0].customer] * 2


def test_a_false_repeat_comes_back_when_one_file_shows_both(later, load, houses):
    monday, friday = "02.02.2026;Kunde 1001;100,00\n", "06.02.2026;Kunde 1001;100,00\n"
    for line in (monday, friday):
        load(HEAD + line)
        confirm_all(later)

    assert load(HEAD + monday + friday).changed == 1
    confirm_all(later)
    assert balance(later, houses[0]) == "3925.00"


def test_a_line_twice_in_one_file_under_one_reference_is_a_likely_repeat(later, load):
    load(camt([entry([SOEREN]), entry([SOEREN]), entry([SOEREN._replace(reference="B1")])]))

    assert steps(later) == [("book", True), ("repeat", False), ("book", True)]


@pytest.mark.parametrize(
    ("read_then", "kept", "title"),
    [("Fjernvarme", "Fjernvarme", "Tekst"), ("Fjernvarme", "", "Tekst"), ("", "", "Title")],
    ids=["as it was", "anonymised", "its text was not read"],
)
def test_a_line_from_data_format_1_is_recognised_and_its_twin_is_not(later, load, read_then, kept, title):
    fingerprint = hashlib.sha256(f"2026-02-05 4179.00 {read_then.lower()} 1".encode()).hexdigest()[:32]
    later.run(lambda books: books.add(BankLine(fingerprint=fingerprint, day=DAY, amount=D(4179), text=kept)))
    line = f"Dato;{title};Beløb;Saldo\n05.02.2026;Fjernvarme;4.179,00;"

    assert [load(line + saldo).added for saldo in ("14.379,00", "14.379,00", "18.558,00")] == [0, 0, 1]


@pytest.mark.parametrize(
    ("typed", "lines"),
    [
        ([(0, 4179), (0, 4179)], ["Kunde 1001;8.358,00"]),
        ([(0, 4179), (0, 4179)], ["FIK 000000000000018;8.358,00"]),
        ([(0, 4179), (1, 4179), (2, 50)], ["Kontant indsat;8.358,00"]),
        ([(0, 8358)], ["FIK 000000000000018;4.179,00", "Kunde 1001;4.179,00"]),
        ([(0, 4179)], ["Overførsel;4.179,00"]),
    ],
    ids=["two as one line", "with a payment id", "two customers", "one as two lines", "no clue"],
)
def test_what_was_typed_by_hand_is_linked_and_not_booked_again(later, load, houses, typed, lines):
    for house, amount in typed:
        later.run(booking.book_payment, houses[house].customer, D(amount), DAY)
    before = [balance(later, house) for house in houses]
    load(HEAD + "".join(f"06.02.2026;{line}\n" for line in lines))

    for _ in lines:
        suggestion = later.read(bank.suggestions)[0]
        assert (suggestion.step, suggestion.certain) == ("link", False)
        later.run(bank.confirm, [suggestion])

    assert ([balance(later, house) for house in houses], steps(later)) == (before, [])


@pytest.mark.parametrize("order", [1, -1])
def test_a_link_by_the_amount_alone_gives_way_to_lines_that_name_their_customers(later, load, houses, order):
    later.run(booking.book_payment, houses[0].customer, D(500), date(2026, 2, 2))
    load(HEAD + "05.02.2026;Indbetalingskort;500,00\n")
    confirm_all(later)

    for paid in (Paid(date(2026, 2, 2), D(500), 1), Paid(DAY, D(500), 2))[::order]:
        load(fi_advice([paid]))
        confirm_all(later)

    assert ([balance(later, house) for house in houses[:2]], steps(later)) == (["3625.00", "2787.50"], [])


def test_a_line_of_two_typed_payments_follows_a_move_and_waits_again_after_a_reversal(later, load, houses):
    typed = [later.run(booking.book_payment, houses[0].customer, D(4179), DAY).id for _ in range(2)]
    load(HEAD + "06.02.2026;Kunde 1001;8.358,00\n")
    confirm_all(later)

    moved = later.run(booking.move_payment, typed[0], houses[1].customer, "Forkert kunde")
    assert steps(later) == []
    later.run(booking.reverse, moved.id, "Tastet forkert")

    assert len(steps(later)) == 1


@pytest.mark.parametrize("order", [1, -1], ids=["sum first", "parts first"])
@pytest.mark.parametrize("parts", [fi_advice([SOEREN, AASE]), camt([entry([SOEREN, AASE])])], ids=["FI", "054"])
def test_a_sum_is_set_aside_and_its_parts_are_booked(later, load, houses, parts, order):
    for content in (THEIR_SUM, parts)[::order]:
        load(content)
    summed = next(suggestion.line.id for suggestion in later.read(bank.suggestions) if suggestion.step == "aside")
    with pytest.raises(Refused, match="to gange"):
        later.run(bank.book, summed, houses[2].customer)

    later.run(bank.confirm_certain)

    assert ([balance(later, house) for house in houses[:3]], steps(later)) == (["0.00", "0.00", "2750.00"], [])


def test_the_parts_of_a_sum_that_was_booked_on_one_customer_wait_until_it_is_reversed(later, load, houses):
    load(THEIR_SUM)
    later.run(bank.book, first_line(later), houses[2].customer)
    load(fi_advice([SOEREN, AASE]))

    assert steps(later) == [("", False)] * 2
    fates = later.read(situations.fates, [house.customer for house in houses])
    assert set(later.read(held_back.money_may_have_come, fates)) == {houses[0].customer, houses[1].customer}
    with pytest.raises(Refused, match="bogført på 1003 Jørgen Færch: tilbagefør først summen"):
        later.run(bank.book, first_line(later), houses[0].customer)
    later.run(booking.reverse, later.read(bank.handled)[0].line.entry_id, "Det var en sum")
    later.run(bank.confirm_certain)
    assert [balance(later, house) for house in houses[:3]] == ["0.00", "0.00", "2750.00"]


def test_a_payment_that_only_happens_to_equal_a_sum_can_be_booked(later, load, houses):
    load(THEIR_SUM)
    load(fi_advice([SOEREN, AASE]))

    later.run(bank.book, first_line(later), houses[2].customer, separate=True)

    assert steps(later) == [("book", True)] * 2


def test_suggestions_that_a_later_file_has_overtaken_are_not_booked(later, load):
    load(HEAD + "05.02.2026;Kunde 1001;4.125,00\n")
    shown = later.read(bank.suggestions)
    load(fi_advice([SOEREN]))

    with pytest.raises(Refused, match="har ændret sig"):
        later.run(bank.confirm, shown)


def test_betalingsservices_sum_that_was_booked_on_a_customer_is_reversed_by_its_0602(later, load, houses):
    load(HEAD + "05.02.2026;Opkrævning;9.393,25\n")  # 4.125,00 + 3.287,50 + 1.980,75
    later.run(bank.book, first_line(later), houses[2].customer)

    report = later.run(answers.read_delivery, PAYMENTS)

    assert "er summen af disse betalinger" in report.problems[0].message
    assert ([balance(later, house) for house in houses[:3]], steps(later)) == (
        ["0.00", "0.00", "2750.00"],
        [("aside", False)],
    )


def test_a_slip_in_a_0602_that_is_booked_from_the_bank_waits_and_a_typed_draw_is_warned_of(later, load, houses):
    load(HEAD + "09.02.2026;Kåre Højbjerg;3.640,00\n")
    confirm_all(later)
    later.run(booking.book_payment, houses[0].customer, D(4125), DAY)

    report = later.run(answers.read_delivery, PAYMENTS)

    assert "Kunde 1001: 4.125,00 kr. er trukket, og samme beløb er bogført" in report.problems[0].message
    (slip,) = later.read(answers.waiting)
    assert balance(later, houses[5]) == "0.00"
    later.run(answers.assign, slip.id, houses[5].customer)
    assert balance(later, houses[5]) == "-3640.00"


class Bank:
    """A fortnight's payments, and every file that a bank could make of some of its days."""

    def __init__(self, dice):
        self.dice = dice
        self.days = [day for day in (date(2026, 1, 26) + timedelta(n) for n in range(12)) if day.weekday() < 5]
        self.paid = dict.fromkeys(range(6), D(0))
        self.payments = []
        self.payers = {}
        # Customers share amounts, but one customer pays an amount on one day only: once, or twice.
        for house, name in enumerate(SAMPLE_CUSTOMERS):
            for amount in dice.sample([D("410.01"), D("825.10"), D("1701.00"), D("3510.00")], 3):
                paid = Paid(dice.choice(self.days), amount, house + 1)
                if dice.random() < 0.3:
                    paid = paid._replace(document=None, text=name)
                for _ in range(dice.choice([1, 1, 1, 2])):
                    self.payments.append(paid._replace(reference=f"R{len(self.payments)}"))
                    self.payers[self.payments[-1]] = house
                    self.paid[house] += amount

    def on(self, day, *, slips):
        return [paid for paid in self.payments if paid.day == day and bool(paid.document) == slips]

    def statement(self, days, word, *, summed=False):
        """Rows of day, text, amount and balance."""
        rows = []
        saldo = D(0)
        for day in self.days:
            slips = [(f"{word} {paid.payment_id}", paid.amount) for paid in self.on(day, slips=True)]
            if summed and slips:
                slips = [(word, sum(amount for _, amount in slips))]
            for text, amount in [
                *slips,
                *((paid.text, paid.amount) for paid in self.on(day, slips=False)),
                ("Flis", -7),
            ]:
                saldo += amount
                if day in days:
                    rows.append((f"{day:%d.%m.%Y}", text, amount, danish(saldo)))
        return rows

    def file(self, form, days):
        slips = [self.on(day, slips=True) for day in days if self.on(day, slips=True)]
        transfers = [[paid] for day in days for paid in self.on(day, slips=False)]
        if form == "FI":
            return slips and fi_advice(
                [paid._replace(reference=paid.reference[1:] + "7") for day in slips for paid in day]
            )
        if form == "054":
            return slips and camt([entry(day, "08") for day in slips], "054", "08")
        if form == "053":
            return (slips or transfers) and camt([entry(payments) for payments in slips + transfers], "053")
        if form == "no header":
            return "".join(f"{d};{t};{danish(a)};{s}\n" for d, t, a, s in reversed(self.statement(days, "FIK")))
        if form == "direction":
            rows = [f"{d};{t};{danish(abs(a))};{'KD'[a < 0]}\n" for d, t, a, _ in self.statement(days, "Kort")]
            return "Dato;Tekst;Beløb;D/K\n" + "".join(rows)
        rows = self.statement(days, "Indbetalingskort", summed=form == "sums")
        return "Dato;Tekst;Beløb;Saldo\n" + "".join(f"{d};{t};{danish(a)};{s}\n" for d, t, a, s in rows)

    def files(self):
        """Some that overlap by chance, and among them one that has every payment."""
        forms = ["FI", "054", "053", "no header", "direction", "sums", "balance"]
        files = [self.file(self.dice.choice(["053", "balance", "direction"]), self.days)]
        for form in self.dice.choices(forms, k=7):
            first = self.dice.randrange(len(self.days))
            files.append(self.file(form, self.days[first : first + self.dice.randint(1, 7)]))
        self.dice.shuffle(files)
        return [content for content in files if content]


@pytest.mark.parametrize("seed", range(int(os.environ.get("FJVDESK_SEEDS", "4"))))
def test_overlapping_files_in_mixed_formats_and_orders_book_each_payment_once(later, load, houses, seed):
    dice = random.Random(seed)
    netbank = Bank(dice)
    for paid in dice.sample(netbank.payments, 2):
        later.run(booking.book_payment, houses[netbank.payers[paid]].customer, paid.amount, paid.day)

    for content in netbank.files():
        load(content)
        if dice.random() < 0.6:
            confirm_all(later)
    confirm_all(later)

    owed = [str(D(billed) - netbank.paid[house]) for house, billed in enumerate(SAMPLE_CUSTOMERS.values())]
    assert [balance(later, house) for house in houses] == owed
    assert [suggestion.why for suggestion in later.read(bank.suggestions)] == []
