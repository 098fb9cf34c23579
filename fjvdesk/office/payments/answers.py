"""Booking what Betalingsservice answers, once, and the list of what must wait for a case handler."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from sqlmodel import col, select

from fjvdesk.core import danish
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.core.progress import counted
from fjvdesk.exchange.betalingsservice import read
from fjvdesk.exchange.betalingsservice.read import CHARGED_BACK, DeliveryRecord, Incoming
from fjvdesk.office.ledger import accounts
from fjvdesk.office.payments.clerk import AnswerOutcome, Clerk, DeliveryReport, shown_key
from fjvdesk.office.payments.orders import Answered, record_answers
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Utility
from fjvdesk.store.bulk import among, insert_many
from fjvdesk.store.tables.payments import Answer, Delivery
from fjvdesk.store.tables.register import Customer

REASONS = {
    "customer": "Kundenummeret kendes ikke",
    "code": "Koden kendes ikke",
    "creditor": "Hører til et andet PBS-nummer eller en anden debitorgruppe",
    "payment": "Betalingen, der føres tilbage, er ikke fundet",
    "payout": "En udbetaling, som ikke er sendt herfra",
    "amount": "Beløbet er 0 kr.",
}
LACKS_ONLY_CUSTOMER = ("customer", "creditor")


def read_delivery(books: Books, path: Path, *, dry_run: bool = False) -> DeliveryReport:
    """Each record counts once, whichever delivery it comes in. A dry run needs no right to write."""
    incoming = read.read_file(path)
    report = DeliveryReport(incoming.kind, incoming.number, problems=list(incoming.warnings))
    ours = _ours(books, incoming, path.name)
    prints = select(Answer.fingerprint).where(
        among(Answer.fingerprint, (each.fingerprint for each in incoming.records))
    )
    seen, made = set(books.session.exec(prints)), incoming.made or books.today
    new = [each for each in incoming.records if each.fingerprint not in seen]
    report.unchanged = len(incoming.records) - len(new)
    clerk, rows = Clerk(books, [each.record for each in new], report), list[dict[str, Any]]()
    answered: list[Answered] = []
    # A charge-back may stand before its payment.
    for each in counted(sorted(new, key=lambda each: each.record.code in CHARGED_BACK), "Læser", books.progress, 250):
        if (each.creditor, each.debtor_group) not in ours:
            outcome = AnswerOutcome(waiting="creditor" if each.known else "code")
        elif not each.known:
            outcome = AnswerOutcome(clerk.customer(each.record), waiting="code")
        else:
            outcome = clerk.take(each.record, incoming.number, made)
        if outcome.waiting:
            report.waiting += 1
            about = f"Kunde {shown_key(each.record.key)}, kode {each.record.code}"
            message = f"{about}: {REASONS[outcome.waiting].rstrip('.')}. Posten står på ventelisten."
            report.problems.append(Problem(message, f"{path.name}, linje {each.row}", each.row))
        answered += _as_answer(each.record.code, outcome)
        if outcome.waiting or incoming.kind == "0602":
            rows.append({"fingerprint": each.fingerprint, **each.record._asdict(), **outcome._asdict()})
    same = select(Delivery).where(Delivery.kind == incoming.kind, Delivery.number == incoming.number)
    if report.is_news and books.session.exec(same.where(Delivery.day == made)).first():
        message = f"Leverance {incoming.number} er indlæst før med et andet indhold. Kun det nye er taget med."
        report.problems.append(Problem(message, path.name, 1))
    report.problems += clerk.unlisted(incoming, made, path.name)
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
        record_answers(books, answered)
        insert_many(books.session, Answer, [{**row, "delivery_id": delivery.id} for row in rows])
        books.log(f"Leverance {incoming.number} ({incoming.kind}) fra Betalingsservice indlæst")
        # A charge-back that came before its payment's delivery can now be booked.
        _take_waiting(books, [each for each in waiting(books) if each.waiting == "payment"])
    return report


def waiting(books: Books) -> list[Answer]:
    return list(books.session.exec(select(Answer).where(col(Answer.waiting).in_(REASONS)).order_by(col(Answer.id))))


def assign(books: Books, answer_id: int, customer_id: int) -> int:
    """Uses a waiting record for this customer, and all others that wait under the same unknown number."""
    answer = _waiting(books, answer_id)
    books.get(Customer, customer_id)
    if answer.waiting not in LACKS_ONLY_CUSTOMER:
        raise Refused("Posten kan ikke bogføres automatisk. Angiv selv beløbet og retningen.")
    alike = [each for each in waiting(books) if (each.key, each.waiting) == (answer.key, answer.waiting)]
    alike = alike if answer.key.strip("0 ") else [answer]
    for each in alike:
        each.customer_id = customer_id
    books.log(f"Nummer {shown_key(answer.key)} hos Betalingsservice knyttet til kunden", customer_id=customer_id)
    _take_waiting(books, alike)
    return len(alike)


def book_as(books: Books, answer_id: int, customer_id: int, amount: Decimal, *, received: bool) -> None:
    """For a record that the program cannot interpret: the case handler says which way the money went."""
    answer = _waiting(books, answer_id)
    if amount <= 0:
        raise Refused("Beløbet skal være over 0 kr.", field="amount")
    voucher = f"BS {books.get(Delivery, answer.delivery_id).number}"
    kind, text = ("payment", "Betalt via") if received else ("reversal", "Tilbageført af")
    signed = -amount if received else amount
    entry = accounts.post(
        books, books.get(Customer, customer_id).id, kind, signed, f"{text} Betalingsservice", voucher, day=answer.day
    )
    entry_id = books.add(entry).id
    answer.customer_id, answer.entry_id, answer.amount, answer.waiting = customer_id, entry_id, amount, ""


def set_aside(books: Books, answer_ids: Iterable[int]) -> None:
    for answer in (_waiting(books, answer_id) for answer_id in answer_ids):
        answer.waiting = "aside"
        books.log(
            f"Post fra Betalingsservice lagt til side: nummer {shown_key(answer.key)}, {danish.kroner(answer.amount)}"
        )


def _waiting(books: Books, answer_id: int) -> Answer:
    answer = books.get(Answer, answer_id)
    if answer.waiting not in REASONS:
        raise Refused("Posten er allerede behandlet.")
    return answer


def _take_waiting(books: Books, answers: Sequence[Answer]) -> None:
    if not answers:
        return
    records = {
        each.id: DeliveryRecord._make(getattr(each, name) for name in DeliveryRecord._fields) for each in answers
    }
    clerk = Clerk(books, list(records.values()), DeliveryReport("", 0))
    deliveries = {each.id: each for each in books.session.exec(select(Delivery))}
    outcomes = []
    for each in sorted(answers, key=lambda each: each.code in CHARGED_BACK):
        delivery = deliveries[each.delivery_id]
        outcomes.append((each, clerk.take(records[each.id], delivery.number, delivery.day, each.customer_id)))
    clerk.store()
    for each, outcome in outcomes:
        each.customer_id, each.collection_id, each.entry_id, each.waiting = outcome
    record_answers(books, [answer for each, outcome in outcomes for answer in _as_answer(each.code, outcome)])


def _as_answer(code: str, outcome: AnswerOutcome) -> list[Answered]:
    """A record that waits has not answered anything yet."""
    if outcome.collection_id is None or outcome.waiting:
        return []
    return [Answered(outcome.collection_id, code, outcome.entry_id)]


def _ours(books: Books, incoming: Incoming, name: str) -> set[tuple[str, str]]:
    """Those of the delivery's PBS numbers and debtor groups that are the utility's."""
    if incoming.test:
        raise Refused(Problem("Filen er en testleverance. Den er i orden, men bliver ikke bogført.", name, 1))
    utility, found = books.settings(Utility), {(each.creditor, each.debtor_group) for each in incoming.records}
    if found and utility.bs_creditor and all(creditor != utility.bs_creditor for creditor, _ in found):
        message = f"Leverancen er til PBS-nummer {min(found)[0]}, men værket har {utility.bs_creditor}."
        raise Refused(Problem(f"{message} Vælg en anden fil, eller ret nummeret under Indstillinger.", name, 2))
    return {
        (creditor, group)
        for creditor, group in found
        if utility.bs_creditor in ("", creditor)
        and (not utility.bs_debtor_group or group.strip("0 ") == "" or utility.bs_debtor_group == group)
    }
