"""The FI advice file: the payments that have come by slip, in records of fixed width."""

import re
from decimal import Decimal
from pathlib import Path

from fjvdesk.exchange.bank.postings import BankFormat, Marking, Posting, as_table
from fjvdesk.exchange.table import Figure, TableFile
from fjvdesk.exchange.text_file import TextFile, refused

MAX_BYTES = 30_000_000
_START = re.compile(r"FI0[123][0-9]")
_PAYMENT = re.compile(
    r"FI03.{9}(?P<card>[0-9]{2})(?P<id>[0-9 ]{19})(?P<reference>.{22})"
    r"(?P<year>[0-9]{4})(?P<month>[0-9]{2})(?P<day>[0-9]{2})(?P<oere>[0-9]{15})(?P<rest>.{0,49})"
)
_CREDITOR = re.compile(r"FI02.(8[0-9]{7})")
_OUR_CARD = "71"
_WITHOUT_AMOUNT = ("FI01", "FI04", "FI05", "FI06", "FI07", "FI08")
_AGAIN = "Hent filen i banken igen."


def is_fi_advice(beginning: str) -> bool:
    return bool(_START.match(beginning))


def read_fi_advice(file: TextFile) -> TableFile:
    """A row for each payment, with the number of its line. A file that is cut off or garbled is refused whole."""
    path = file.path
    if path.stat().st_size > MAX_BYTES:
        raise refused(path, f"FI-filen er større end {MAX_BYTES // 10**6} MB. Hent en kortere periode i banken.")
    postings = {}
    creditor = ""
    last_type = ""
    with file.open() as text:
        for number, raw in enumerate(text, 1):
            line = raw.strip("\ufeff\x1a \t\r\n")
            if not line:
                continue
            last_type = line[:4]
            if last_type == "FI02":
                named = _CREDITOR.match(line)
                creditor = named[1] if named else ""
            elif last_type == "FI03":
                postings[number] = _payment(path, number, line)._replace(creditor=creditor)
            elif last_type not in (*_WITHOUT_AMOUNT, "FI09") or len(line) > 128:
                raise refused(path, f"Linjen hører ikke til i en FI-fil. {_AGAIN}", number)
    if last_type != "FI09":
        raise refused(path, f"Slutlinjen FI09 mangler, så filen er ikke hel. {_AGAIN}", file.lines)
    if not postings:
        raise refused(path, "Filen har ingen indbetalinger. Vælg en anden periode i banken.")
    return as_table(path, BankFormat.FI_ADVICE, postings)


def _payment(path: Path, number: int, line: str) -> Posting:
    record = _PAYMENT.fullmatch(line)
    if record is None:
        raise refused(path, f"Indbetalingens id, dato eller beløb står ikke på sin plads. {_AGAIN}", number)
    has_our_id = record["card"] == _OUR_CARD
    is_ordinary = line[112:113] == "N"
    return Posting(
        day=f"{record['year']}-{record['month']}-{record['day']}",
        amount=Figure(Decimal(record["oere"]).scaleb(-2)),
        text="Indbetalingskort" if has_our_id else f"Indbetalingskort, kortart {record['card']}",
        payment_id=record["id"].replace(" ", "")[-15:] if has_our_id else "",
        reference=record["reference"].replace(" ", ""),
        marking=Marking.NONE if is_ordinary else Marking.UNKNOWN,
    )
