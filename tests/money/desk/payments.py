"""Betalingsservice's files, the bank's lines, and payouts."""

import csv
from datetime import timedelta
from decimal import Decimal

from fjvdesk.billing.receivables.ledger import in_force
from fjvdesk.core.problems import Refused
from fjvdesk.office.bookkeeping import journal
from fjvdesk.office.importing import flow
from fjvdesk.office.ledger import accounts
from fjvdesk.office.ledger.bookkeeping import Bookkeeping
from fjvdesk.office.payments import answers, bank, booking, collecting, deliveries, mandates, notices, payouts, sending
from fjvdesk.office.session.books import Books
from tests.money.sentences import danish_number, kroner, sentence


@sentence("{person} has a mandate")
def has_mandate(world, person):
    """From today."""
    desk = world.desk
    desk.run(mandates.start, desk.customer(person), world.today)
    world.betalingsservice.mandates.add(desk.numbers[person])


@sentence("{person} cancels her mandate")
def cancels_mandate(world, person):
    def end(books, customer_id):
        running = [row for row in mandates.listed(books) if row.customer_id == customer_id and not row.last_day]
        if not running:
            raise Refused("She has no mandate")
        mandates.end(books, running[0].id, world.today - timedelta(1))

    world.desk.run(end, world.desk.customer(person))
    world.betalingsservice.mandates.discard(world.desk.numbers[person])


@sentence("Credits are paid out through Betalingsservice")
def pay_out_by_mandate(world):
    world.desk.run(lambda books: books.save(books.settings(Bookkeeping).changed(pay_out_by_mandate=True)))


@sentence("Betalingsservice also sends slips to those without a mandate")
def collect_from_all(world):
    world.desk.run(lambda books: books.save(books.settings(Bookkeeping).changed(collect_from_all=True)))


@sentence("Send the 0601 for {day}")
def send(world, due):
    """The office withdraws a file that Betalingsservice refuses."""
    content = write_only(world, due)
    if world.betalingsservice.takes(due, world.today):
        world.deliver(content)
    else:
        withdraw(world, due)


@sentence("Send the 0601 for {day}, if Betalingsservice is used")
def send_if_used(world, due):
    if (
        not world.desk.sql("SELECT id FROM mandate")
        and not world.desk.read(Books.settings, Bookkeeping).collect_from_all
    ):
        raise Refused("Everyone pays with the utility's own slips")
    send(world, due)


@sentence("Write the 0601 for {day} and withdraw it")
def write_and_withdraw(world, due):
    write_only(world, due)
    withdraw(world, due)


@sentence("Write the 0601 for {day} without sending it")
def write_only(world, due):
    path = world.desk.folder / "0601.txt"
    world.said = world.desk.run(sending.write_delivery, due, path).warnings
    return path.read_bytes()


def withdraw(world, due):
    def withdraw_last(books):
        written = [delivery for delivery in deliveries.deliveries(books) if delivery.due == due]
        if not written:
            raise Refused("There is no such delivery")
        sending.withdraw(books, written[0].id)

    world.desk.run(withdraw_last)


@sentence("Send the payment notices")
def send_notices(world):
    """To those who owe what no letter asks for, or whose promised draw was never ordered."""

    def send_pending(books):
        pending = notices.pending(books)
        if not pending:
            raise Refused("Nobody needs one")
        notices.send(books, {row.customer.id for row in pending})

    world.desk.run(send_pending)


def collection_days(desk):
    """The dates that the window offers a 0601 for."""
    return desk.read(collecting.due_dates)


def read_answers(desk, content):
    path = desk.folder / "0602.txt"
    path.write_bytes(content)
    return desk.run(answers.read_delivery, path)


def book_transfers(desk, transfers):
    def book(books):
        for transfer in transfers:
            customer_id = desk.customer_ids[transfer.person]
            booking.book_payment(books, customer_id, transfer.amount, transfer.day, document=transfer.document)

    desk.run(book)


def import_transfers(desk, transfers):
    """As the bank's statement, whose lines then wait to be confirmed."""
    rows = [f"{line.day:%d.%m.%Y};{line.text};{kroner(line.amount)}\n" for line in transfers]
    path = desk.folder / "bank.csv"
    path.write_text("".join(["Dato;Tekst;Beløb\n", *rows]), encoding="utf-8")
    desk.run(flow.import_table, flow.ImportRequest(path, "payments"))


def confirm_transfers(desk):
    """Each line's payment id names its customer, also where the same amount has just been booked."""

    def confirm(books):
        for suggestion in bank.suggestions(books):
            bank.book(books, suggestion.line.id, suggestion.customer_id, suggestion.document)

    desk.run(confirm)


@sentence("Book {person}'s last payment on {person2}'s account")
def misbook(world, payer, other):
    """The office's mistake. Neither of them can be held to her letters after it."""
    desk = world.desk
    if world.customer(other).misbooked or world.customer(payer).misbooked or payer == other:
        raise Refused("One mistake at a time")
    amount = _move_last_payment(desk, payer, other)
    world.misbookings[other] = payer
    for person, change in ((payer, -amount), (other, amount)):
        world.customer(person).misbooked += change
        world.customer(person).careful = False


@sentence("Move the payment on {person}'s account to the one who paid it")
def move_payment_back(world, other):
    if other not in world.misbookings:
        raise Refused("No payment is on the wrong account")
    payer = world.misbookings[other]
    _move_last_payment(world.desk, other, payer, world.customer(other).misbooked)
    del world.misbookings[other]
    world.customer(payer).misbooked = world.customer(other).misbooked = Decimal(0)


def _move_last_payment(desk, source, target, amount=None):
    def move(books, source_id, target_id):
        entries = in_force(accounts.movements(books, [source_id]).get(source_id, []))
        paid = [entry for entry in entries if entry.kind == "payment" and amount in (None, -entry.amount)]
        if not paid:
            raise Refused("She has paid nothing")
        booking.move_payment(books, paid[-1].id, target_id, "Bogført på en forkert kunde")
        return -paid[-1].amount

    return desk.run(move, desk.customer(source), desk.customer(target))


@sentence("{person} gives her bank account")
def gives_account(world, person):
    world.desk.run(payouts.set_bank_account, world.desk.customer(person), "1234", "567890")


def to_pay_out(desk):
    """By name: what the payout list says should be paid now."""
    ready = [credit for credit in desk.read(payouts.credits) if not credit.kept]
    return {desk.person_numbered(credit.number): credit.amount for credit in ready}


@sentence("Pay out what is ready")
def pay_out(world):
    """The office asks for any bank account that is missing. The bank pays what the list says."""
    path = world.desk.folder / "payouts.csv"

    def pay(books):
        ready = [credit for credit in payouts.credits(books) if not credit.kept]
        lacking = [credit for credit in ready if not credit.bank_account]
        for credit in lacking:
            payouts.set_bank_account(books, credit.customer_id, "1234", "567890")
        if lacking:
            ready = [credit for credit in payouts.credits(books) if not credit.kept]
        if not ready:
            raise Refused("Nothing is ready")
        payouts.pay_out(books, ready, path)

    world.desk.run(pay)
    for row in csv.DictReader(path.read_text("utf-8-sig").splitlines(), delimiter=";"):
        world.pay_out(world.desk.person_numbered(row["Kundenr"]), danish_number(row["Beløb"]))


def vat_owed(desk):
    return -sum(posting.amount for posting in desk.read(journal.postings) if posting.account == "vat")
