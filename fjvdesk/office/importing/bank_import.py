"""Reading the bank's statement. It books nothing: each payment waits for its match to be confirmed."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from typing import Any

from sqlmodel import select

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.mapping import ImportField
from fjvdesk.exchange.source import Record, Source
from fjvdesk.office.importing.work.job import ImportKind, ImportReport, Job
from fjvdesk.office.ledger.accounts import LARGEST_AMOUNT
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import insert_many
from fjvdesk.store.tables.payments import BankLine, BankLineState

PAYMENT_ID = "Betalings-id"
_FIELDS = (
    ImportField(
        "day", "Dato", "Bogføringsdato, Bogført, Posteringsdato, Bogført dato, Date, Booking date", "day", True
    ),
    ImportField("amount", "Beløb", "Amount, Indbetalt, Indsat, Indbetaling", "number", True, ("kr",)),
    ImportField("text", "Tekst", "Beskrivelse, Posteringstekst, Text, Description"),
    ImportField("payer", "Indbetaler", "Navn, Afsendernavn, Betaler, Name"),
    ImportField("message", "Meddelelse", "Besked, Advis, Reference, Tekst til modtager, Message"),
    ImportField("payment_id", PAYMENT_ID, "Betalingsident, Betalingsidentifikation, Betaler-id, FIK, FIK-id"),
    ImportField("status", "Status"),
    ImportField("currency", "Valuta", "Currency"),
)
_DONE = ("", "udført", "bogført", "gennemført", "executed", "booked")


def _fields(books: Books) -> Sequence[ImportField]:
    return _FIELDS


def _take(job: Job, source: Source) -> None:
    books = job.books
    report = job.report
    known_fingerprints = set(books.session.exec(select(BankLine.fingerprint)))
    times_seen = Counter[str]()
    new_lines = []
    outgoing = 0
    pending = 0
    for record in source.records():
        try:
            if record.raw("day").strip().casefold() == "reserveret" or record.text("status").casefold() not in _DONE:
                pending += 1
                continue
            line = _line(record)
        except Refused as refused:
            report.reject(record.row, refused)
            continue
        if line["amount"] <= 0:
            outgoing += 1
            continue
        # Two equal lines in one file are two payments; the same two in the next file are not two more.
        content = f"{line['day']} {line['amount']:.2f} {line['text'].casefold()}"
        times_seen[content] += 1
        fingerprint = hashlib.sha256(f"{content} {times_seen[content]}".encode()).hexdigest()[:32]
        if fingerprint in known_fingerprints:
            report.unchanged += 1
        else:
            new_lines.append({**line, "fingerprint": fingerprint, "state": BankLineState.WAITING})
            report.add(record.row, f"{danish.day(line['day'])}, {danish.kroner(line['amount'])}: {line['text']}")
    _tell_passed_over(report, outgoing, pending)
    if new_lines:
        report.warn("Indbetalingerne bogføres først, når de er godkendt under Betalinger › Bank.")
    if new_lines and job.storing:
        books.back_up("indlæsning")
        insert_many(books.session, BankLine, new_lines)
        books.log(f"Kontoudtog indlæst fra {report.file}: {report.summary()}")


def _tell_passed_over(report: ImportReport, outgoing: int, pending: int) -> None:
    report.tally.pass_over_alike("Linjer uden indbetaling", outgoing)
    report.tally.pass_over_alike("Linjer, som banken ikke har udført", pending)
    if outgoing:
        report.warn(f"{danish.count(outgoing, 'linje', 'linjer')} uden indbetaling er sprunget over.")
    if pending:
        report.warn(f"{danish.count(pending, 'linje', 'linjer')}, som banken ikke har udført, er sprunget over.")


def _line(record: Record) -> dict[str, Any]:
    """The day, amount and text of the `BankLine` that a row gives."""
    day = record.day("day")
    amount = record.amount("amount")
    if day is None or amount is None:
        raise record.refusal("day" if day is None else "amount", "Feltet er tomt. Udfyld det, eller slet rækken.")
    if amount >= LARGEST_AMOUNT:
        raise record.refusal("amount", "Beløbet er for stort. Kontrollér cifrene.")
    if amount > 0 and (currency := record.text("currency")).upper().rstrip(".") not in ("", "DKK", "KR"):
        raise record.refusal("currency", f"Beløbet er i {currency[:10]}. Bogfør det selv i kroner, og slet rækken.")
    payment_id = record.identifier("payment_id")
    texts = [record.text("text"), record.text("payer"), record.text("message")]
    if payment_id:
        texts.append(f"{PAYMENT_ID} {payment_id}")
    different_texts = dict.fromkeys(text for text in texts if text)
    return {"day": day, "amount": amount, "text": " · ".join(different_texts)}


BANK = ImportKind("payments", "Kontoudtog fra banken", _fields, _take)
