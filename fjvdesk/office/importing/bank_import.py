"""Reading the bank's statement or advice. It books nothing: each payment waits for its match to be confirmed."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.bank import columns
from fjvdesk.exchange.bank.postings import BankFormat, Marking
from fjvdesk.exchange.mapping import ImportField
from fjvdesk.exchange.source import Record, Source, cell_text, is_empty
from fjvdesk.office.importing.work.job import ImportKind, ImportReport, Job
from fjvdesk.office.ledger.accounts import LARGEST_AMOUNT
from fjvdesk.office.payments.bank_lines import arrivals, repeats
from fjvdesk.office.payments.bank_lines.clues import Clues
from fjvdesk.office.payments.bank_lines.repeats import Arrival
from fjvdesk.office.payments.bank_lines.suggesting import CAUTIONS
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Utility
from fjvdesk.store.tables.payments import BankLine, Caution, Road

PAYMENT_ID = "Betalings-id"
_FIELDS = (
    ImportField(
        "day", "Dato", "Bogføringsdato, Bogført, Posteringsdato, Bogført dato, Date, Booking date", "day", True
    ),
    ImportField(
        "amount",
        "Beløb",
        "Amount, Indbetalt, Indsat, Indbetaling",
        "number",
        required=True,
        units=("kr",),
        vague="Kredit, Credit, Ind, Indsat beløb, Beløb ind, Indgående, Indbetalinger, Paid in, Money in, Deposit",
    ),
    ImportField("text", "Tekst", "Beskrivelse, Posteringstekst, Text, Description", vague="Title, Titel, Postering"),
    ImportField("payer", "Indbetaler", "Navn, Afsendernavn, Betaler, Name"),
    ImportField("message", "Meddelelse", "Besked, Advis, Reference, Tekst til modtager, Message"),
    ImportField("payment_id", PAYMENT_ID, "Betalingsident, Betalingsidentifikation, Betaler-id, FIK, FIK-id"),
    ImportField("status", "Status"),
    ImportField("currency", "Valuta", "Currency"),
    ImportField(
        "out",
        "Hævet",
        "Debet, Debit, Ud, Udbetalt, Udbetaling, Udbetalinger, Hævet beløb, Beløb ud, Udgående, Paid out, Money out, "
        "Withdrawal",
        "number",
        units=("kr",),
    ),
    ImportField("direction", "Debet/Kredit", "Kredit/Debet, D/K, K/D, D/C, Debit/Credit, Credit/Debit, Ind/Ud"),
    ImportField("balance", "Saldo", "Balance, Bogført saldo, Ny saldo, Løbende saldo", "number", units=("kr",)),
    ImportField(
        "reference",
        "Bankens reference",
        "Bankreference, Transaktionsnr, Transaktionsnummer, Transaktions-id, Transaction ID, Arkivreference, "
        "Arkivnummer, Posterings-id, Posteringsnr, Bank reference",
    ),
    ImportField("account", "Værkets konto"),
    ImportField("creditor", "FI-kreditornr."),
    ImportField("batch", "Del af sum"),
    ImportField("marking", "Bankens markering"),
)
_DONE = ("", "udført", "bogført", "gennemført", "executed", "booked")
_ROADS: dict[str, Road] = {
    BankFormat.STATEMENT: Road.CAMT_053,
    BankFormat.NOTIFICATION: Road.CAMT_054,
    BankFormat.FI_ADVICE: Road.FI_ADVICE,
}
_YEARS = range(1990, 2200)
_ACCOUNT_DIGITS = 10  # an IBAN ends with them too
_PARTS_DIFFER = (
    "Posteringens enkelte indbetalinger giver ikke dens sum. Spørg banken, og indtast dem selv, når de kendes."
)


def _fields(books: Books) -> Sequence[ImportField]:
    return _FIELDS


def _take(job: Job, source: Source) -> None:
    books = job.books
    report = job.report
    incoming = _incoming(source, report, books.settings(Utility).fi_creditor)
    clues = Clues(books)
    repeats.recognise(books, incoming, clues)
    for arrival in incoming:
        _tell(report, arrival)
    if report.added:
        report.warn("Indbetalingerne bogføres først, når de er godkendt under Betalinger › Bank.")
    if not job.storing:
        return
    if report.added or report.changed:
        books.back_up("indlæsning")
        books.log(f"Kontoudtog indlæst fra {report.file}: {report.summary()}")
    arrivals.store(books, incoming, clues)


def _incoming(source: Source, report: ImportReport, our_creditor: str) -> list[Arrival]:
    """The rows with money coming in, and the bank's reversals. Every other row is listed with its reason."""
    incoming = []
    outgoing = 0
    pending = 0
    for record in source.records():
        try:
            if record.raw("day").strip().casefold() == "reserveret" or record.text("status").casefold() not in _DONE:
                pending += 1
                about = f"{cell_text(record.raw('amount'))[:20]} {cell_text(record.raw('text'))[:60]}".strip()
                report.tally.pass_over(record.row, f"Banken har ikke udført den: {about}")
                continue
            line = _line(record, our_creditor)
            if line.amount > 0 or line.caution == Caution.TAKEN_BACK:
                incoming.append(Arrival(record.row, line, record.text("batch")))
            else:
                outgoing += 1
                report.tally.pass_over(record.row, f"Ikke en indbetaling: {_described(line)}")
        except Refused as refused:
            report.reject(record.row, refused)
    if outgoing:
        report.warn(f"{danish.count(outgoing, 'linje', 'linjer')} uden indbetaling er sprunget over.")
    if pending:
        report.warn(f"{danish.count(pending, 'linje', 'linjer')}, som banken ikke har udført, er sprunget over.")
    return incoming


def _tell(report: ImportReport, arrival: Arrival) -> None:
    line = arrival.line
    if arrival.is_another:
        report.change(arrival.row, f"Er alligevel ikke en gentagelse og skal godkendes: {_described(line)}")
        return
    if arrival.known:
        report.unchanged += 1
        report.tally.pass_over(arrival.row, f"Indlæst før ({arrival.why}): {_described(line)}")
        return
    report.add(arrival.row, _described(line))
    if arrival.likely:
        report.warn(f"Ligner en gentagelse ({arrival.why}) af {_described(arrival.likely)}", arrival.row)
    elif line.caution:
        report.warn(f"{CAUTIONS[line.caution]}.", arrival.row)


def _described(line: BankLine) -> str:
    about = f"{danish.day(line.day)}, {danish.kroner(line.amount)}"
    return f"{about}: {line.text}" if line.text else about


def _line(record: Record, our_creditor: str) -> BankLine:
    """The line that a row gives, still without its fingerprint."""
    day = _day(record)
    amount = _amount(record)
    if amount > 0 and (currency := record.text("currency")).upper().rstrip(".") not in ("", "DKK", "KR"):
        raise record.refusal("currency", f"Beløbet er i {currency[:10]}. Bogfør det selv i kroner, og slet rækken.")
    payment_id = record.identifier("payment_id")
    texts = [record.text("text"), record.text("payer"), record.text("message")]
    if payment_id:
        texts.append(f"{PAYMENT_ID} {payment_id}")
    different_texts = dict.fromkeys(text for text in texts if text)
    road = _ROADS.get(record.source.table.shape, Road.TABLE)
    return BankLine(
        fingerprint="",
        day=day,
        amount=amount,
        text=" · ".join(different_texts),
        road=road,
        reference=_reference(record, road),
        balance=_balance(record),
        account=re.sub("[^0-9]", "", record.text("account"))[-_ACCOUNT_DIGITS:].lstrip("0") or None,
        caution=_caution(record, amount, our_creditor),
    )


def _day(record: Record) -> date:
    day = record.day("day")
    if day is None:
        raise record.refusal("day", "Feltet er tomt. Udfyld det, eller slet rækken.")
    if day.year not in _YEARS:
        raise record.refusal("day", f"Året {day.year} kan ikke passe. Ret datoen.")
    return day


def _amount(record: Record) -> Decimal:
    """What the row brings in. It is negative if its sign, its column or its direction says that money goes out."""
    amount = record.amount("amount")
    if not amount and (taken_out := record.amount("out")) is not None:
        amount = -abs(taken_out)
    if amount is None:
        raise record.refusal("amount", "Feltet er tomt. Udfyld det, eller slet rækken.")
    if abs(amount) >= LARGEST_AMOUNT:
        raise record.refusal("amount", "Beløbet er for stort. Kontrollér cifrene.")
    if amount <= 0:
        return amount
    if record.amount("out"):
        raise record.refusal("out", "Rækken har både et indsat og et hævet beløb. Tøm det ene felt.")
    if not record.source.has("direction"):
        return amount
    comes_in = columns.comes_in(record.raw("direction"))
    if comes_in is None:
        raise record.refusal("direction", "Det fremgår ikke, hvilken vej pengene går. Skriv K for ind eller D for ud.")
    return amount if comes_in else -amount


def _balance(record: Record) -> Decimal | None:
    """The balance only helps to tell lines apart, so one that cannot be read stops nothing."""
    with suppress(Refused):
        balance = record.amount("balance")
        if balance is not None and abs(balance) < LARGEST_AMOUNT:
            return balance
    return None


def _reference(record: Record, road: Road) -> str | None:
    """The bank's references, without the signs and zeros that a spreadsheet may add or drop.

    An error value is none, and neither is a number that has been cut to 1,2E+15.
    """
    text = unicodedata.normalize("NFKC", cell_text(record.raw("reference")))[:100]
    if is_empty(text) or re.fullmatch(r"#.*|[0-9.,]+[eE][+-]?[0-9]{1,2}", text):
        return None
    written = [re.sub(r"[.,]00?$", "", text)] if road is Road.TABLE else text.split()
    references = [re.sub(r"[ .,']", "", reference).lstrip("0") for reference in written]
    return " ".join(references).strip() or None


def _caution(record: Record, amount: Decimal, our_creditor: str) -> Caution | None:
    marking = record.text("marking")
    creditor = record.text("creditor")
    if marking == Marking.PARTS_DIFFER:
        raise Refused(f"{danish.kroner(amount)}: {_PARTS_DIFFER}")
    if marking == Marking.REVERSAL and amount:
        return Caution.RETURNED if amount > 0 else Caution.TAKEN_BACK
    if creditor and our_creditor and creditor != our_creditor:
        return Caution.OTHER_CREDITOR
    if marking == Marking.SUM:
        return Caution.SUM
    return Caution.MARKED if marking else None


BANK = ImportKind("payments", "Kontoudtog fra banken", _fields, _take, refine=columns.by_content)
