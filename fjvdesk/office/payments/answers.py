"""Booking what Betalingsservice answers, once, and the list of what must wait for a case handler."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from sqlmodel import col, select

from fjvdesk.billing.kinds import EntryKind
from fjvdesk.core import danish
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.core.progress import counted
from fjvdesk.exchange.betalingsservice import read
from fjvdesk.exchange.betalingsservice.read import CHARGED_BACK, DeliveryRecord, Incoming, Placed
from fjvdesk.office.ledger import accounts
from fjvdesk.office.payments import booking
from fjvdesk.office.payments.bank_lines import sums
from fjvdesk.office.payments.clerk import AnswerOutcome, Clerk, DeliveryReport, shown_key
from fjvdesk.office.payments.orders import Answered, record_answers
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Utility
from fjvdesk.store.bulk import among, insert_many
from fjvdesk.store.tables.payments import Answer, BankLine, Delivery, DeliveryKind, WaitingReason
from fjvdesk.store.tables.register import Customer

REASONS: dict[str, str] = {
    WaitingReason.UNKNOWN_CUSTOMER: "Kundenummeret kendes ikke",
    WaitingReason.UNKNOWN_CODE: "Koden kendes ikke",
    WaitingReason.OTHER_CREDITOR: "Hører til et andet PBS-nummer eller en anden debitorgruppe",
    WaitingReason.NO_PAYMENT: "Betalingen, der føres tilbage, er ikke fundet",
    WaitingReason.UNKNOWN_PAYOUT: "En udbetaling, som ikke er sendt herfra",
    WaitingReason.NO_AMOUNT: "Beløbet er 0 kr.",
    WaitingReason.LIKELY_REPEAT: "Samme beløb er allerede bogført på kunden fra banken eller indtastet",
}
LACKS_ONLY_CUSTOMER = (WaitingReason.UNKNOWN_CUSTOMER, WaitingReason.OTHER_CREDITOR, WaitingReason.LIKELY_REPEAT)


def read_delivery(books: Books, path: Path, *, dry_run: bool = False) -> DeliveryReport:
    """Books a 0602 or a 0603. Each record counts once, whichever delivery it comes in.

    A dry run needs no right to write.
    """
    incoming = read.read_file(path)
    report = DeliveryReport(incoming.kind, incoming.number, problems=list(incoming.warnings))
    ours = _ours(books, incoming, path.name)
    made = incoming.made or books.today
    new = _not_read_before(books, incoming)
    report.unchanged = len(incoming.records) - len(new)
    clerk = Clerk(books, [placed.record for placed in new], report)
    rows: list[dict[str, Any]] = []
    answered: list[Answered] = []
    # A charge-back may stand before its payment.
    charge_backs_last = sorted(new, key=lambda placed: placed.record.code in CHARGED_BACK)
    for placed in counted(charge_backs_last, "Læser", books.progress, 250):
        record = placed.record
        if (placed.creditor, placed.debtor_group) not in ours:
            outcome = AnswerOutcome(
                waiting=WaitingReason.OTHER_CREDITOR if placed.known else WaitingReason.UNKNOWN_CODE
            )
        elif not placed.known:
            outcome = AnswerOutcome(clerk.customer(record), waiting=WaitingReason.UNKNOWN_CODE)
        else:
            outcome = clerk.take(record, incoming.number, made)
        if outcome.waiting:
            report.waiting += 1
            about = f"Kunde {shown_key(record.key)}, kode {record.code}"
            message = f"{about}: {REASONS[outcome.waiting].rstrip('.')}. Posten står på ventelisten."
            report.problems.append(Problem(message, f"{path.name}, linje {placed.row}", placed.row))
        answered += _as_answer(record.code, outcome)
        if outcome.waiting or incoming.kind == DeliveryKind.PAYMENTS:
            rows.append({"fingerprint": placed.fingerprint, **record._asdict(), **outcome._asdict()})
    same = select(Delivery).where(Delivery.kind == incoming.kind, Delivery.number == incoming.number)
    if report.is_news and books.session.exec(same.where(Delivery.day == made)).first():
        message = f"Leverance {incoming.number} er indlæst før med et andet indhold. Kun det nye er taget med."
        report.problems.append(Problem(message, path.name, 1))
    report.problems += clerk.unlisted(incoming, made, path.name)
    lumps = _booked_lumps(books, [placed for placed in new if (placed.creditor, placed.debtor_group) in ours])
    lumps = [line for line in lumps if line.entry_id not in clerk.repeated_entries]
    report.problems += [Problem(_about_lump(books, line), path.name) for line in lumps]
    if report.is_news and not dry_run:
        books.back_up("betalingsservice")
        delivery = books.add(
            Delivery(
                kind=incoming.kind,
                number=incoming.number,
                day=made,
                count=len(incoming.records),
                amount=report.received,
            )
        )
        clerk.store()
        for line in lumps:
            booking.reverse(books, line.entry_id or 0, f"Sum af leverance {incoming.number} fra Betalingsservice")
        record_answers(books, answered)
        insert_many(books.session, Answer, [{**row, "delivery_id": delivery.id} for row in rows])
        books.log(f"Leverance {incoming.number} ({incoming.kind}) fra Betalingsservice indlæst")
        # A charge-back that came before its payment's delivery can now be booked.
        _take_waiting(books, [answer for answer in waiting(books) if answer.waiting == WaitingReason.NO_PAYMENT])
    return report


def _booked_lumps(books: Books, records: Sequence[Placed]) -> list[BankLine]:
    """The bank's lines that are sums of these records, but stand on one customer's account."""
    received = []
    for placed in records:
        record = placed.record
        day = record.booked or record.day
        amount = sums.received_amount(record.code, record.amount, payout=record.payout)
        if day and amount:
            received.append(sums.Received(delivery_id=0, day=day, code=record.code, amount=amount))
    return sums.booked_lumps(books, received)


def _about_lump(books: Books, line: BankLine) -> str:
    customer = books.get(Customer, line.customer_id or 0)
    return (
        f"Bankens linje på {danish.kroner(line.amount)} fra {danish.day(line.day)} er summen af disse betalinger, men "
        f"er bogført på kunde {customer.number}. Den tilbageføres og kommer på listen under Bank igen."
    )


def _not_read_before(books: Books, incoming: Incoming) -> list[Placed]:
    fingerprints = [placed.fingerprint for placed in incoming.records]
    seen = set(books.session.exec(select(Answer.fingerprint).where(among(Answer.fingerprint, fingerprints))))
    return [placed for placed in incoming.records if placed.fingerprint not in seen]


def waiting(books: Books) -> list[Answer]:
    return list(books.session.exec(select(Answer).where(col(Answer.waiting).in_(REASONS)).order_by(col(Answer.id))))


def assign(books: Books, answer_id: int, customer_id: int) -> int:
    """Uses a waiting record for this customer, and all others that wait under the same unknown number."""
    answer = _waiting(books, answer_id)
    books.get(Customer, customer_id)
    if answer.waiting not in LACKS_ONLY_CUSTOMER:
        raise Refused("Posten kan ikke bogføres automatisk. Angiv selv beløbet og retningen.")
    alike = [other for other in waiting(books) if (other.key, other.waiting) == (answer.key, answer.waiting)]
    # Records without a number need not be the same customer's, and each likely repeat is judged by itself.
    if not answer.key.strip("0 ") or answer.waiting == WaitingReason.LIKELY_REPEAT:
        alike = [answer]
    for other in alike:
        other.customer_id = customer_id
    books.log(f"Nummer {shown_key(answer.key)} hos Betalingsservice knyttet til kunden", customer_id=customer_id)
    _take_waiting(books, alike)
    return len(alike)


def book_as(books: Books, answer_id: int, customer_id: int, amount: Decimal, *, received: bool) -> None:
    """For a record that the program cannot interpret: the case handler says which way the money went."""
    answer = _waiting(books, answer_id)
    if amount <= 0:
        raise Refused("Beløbet skal være over 0 kr.", field="amount")
    voucher = f"BS {books.get(Delivery, answer.delivery_id).number}"
    customer = books.get(Customer, customer_id)
    if received:
        entry = accounts.post(
            books, customer.id, EntryKind.PAYMENT, -amount, "Betalt via Betalingsservice", voucher, day=answer.day
        )
    else:
        entry = accounts.post(
            books, customer.id, EntryKind.REVERSAL, amount, "Tilbageført af Betalingsservice", voucher, day=answer.day
        )
    answer.entry_id = books.add(entry).id
    answer.customer_id = customer_id
    answer.amount = amount
    answer.waiting = ""


def set_aside(books: Books, answer_ids: Iterable[int]) -> None:
    for answer_id in answer_ids:
        answer = _waiting(books, answer_id)
        answer.waiting = WaitingReason.SET_ASIDE
        books.log(
            f"Post fra Betalingsservice lagt til side: nummer {shown_key(answer.key)}, {danish.kroner(answer.amount)}"
        )


def _waiting(books: Books, answer_id: int) -> Answer:
    answer = books.get(Answer, answer_id)
    if answer.waiting not in REASONS:
        raise Refused("Posten er allerede behandlet.")
    return answer


def _take_waiting(books: Books, answers: Sequence[Answer]) -> None:
    """Tries waiting records again. Those that still cannot be used go on waiting."""
    if not answers:
        return
    records = {answer.id: _as_record(answer) for answer in answers}
    clerk = Clerk(books, list(records.values()), DeliveryReport("", 0))
    deliveries = {delivery.id: delivery for delivery in books.session.exec(select(Delivery))}
    outcomes = []
    for answer in sorted(answers, key=lambda answer: answer.code in CHARGED_BACK):
        delivery = deliveries[answer.delivery_id]
        outcome = clerk.take(records[answer.id], delivery.number, delivery.day, answer.customer_id)
        outcomes.append((answer, outcome))
    clerk.store()
    answered = []
    for answer, outcome in outcomes:
        answer.customer_id = outcome.customer_id
        answer.collection_id = outcome.collection_id
        answer.entry_id = outcome.entry_id
        answer.waiting = outcome.waiting
        answered += _as_answer(answer.code, outcome)
    record_answers(books, answered)


def _as_record(answer: Answer) -> DeliveryRecord:
    return DeliveryRecord(
        section=answer.section,
        code=answer.code,
        key=answer.key,
        mandate=answer.mandate,
        due=answer.due,
        day=answer.day,
        booked=answer.booked,
        amount=answer.amount,
        reference=answer.reference,
        payout=answer.payout,
    )


def _as_answer(code: str, outcome: AnswerOutcome) -> list[Answered]:
    """The answer that a record gives to a collection, if any. One that waits has not answered anything yet."""
    if outcome.collection_id is None or outcome.waiting:
        return []
    return [Answered(outcome.collection_id, code, outcome.entry_id)]


def _ours(books: Books, incoming: Incoming, name: str) -> set[tuple[str, str]]:
    """Those of the delivery's PBS numbers and debtor groups that are the utility's."""
    if incoming.test:
        raise Refused(Problem("Filen er en testleverance. Den er i orden, men bliver ikke bogført.", name, 1))
    utility = books.settings(Utility)
    addressees = {(placed.creditor, placed.debtor_group) for placed in incoming.records}
    if addressees and utility.bs_creditor and all(creditor != utility.bs_creditor for creditor, _ in addressees):
        message = f"Leverancen er til PBS-nummer {min(addressees)[0]}, men værket har {utility.bs_creditor}."
        raise Refused(Problem(f"{message} Vælg en anden fil, eller ret nummeret under Indstillinger.", name, 2))
    ours = set()
    for creditor, group in addressees:
        is_our_number = utility.bs_creditor in ("", creditor)
        is_our_group = not utility.bs_debtor_group or group.strip("0 ") == "" or utility.bs_debtor_group == group
        if is_our_number and is_our_group:
            ours.add((creditor, group))
    return ours
