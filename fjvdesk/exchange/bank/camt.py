"""The bank's statement (camt.053) and its notification (camt.054), in versions 02 and 08."""

import re
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from xml.etree.ElementTree import Element

from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.bank.postings import LONGEST_MESSAGE, BankFormat, Marking, Posting, as_table
from fjvdesk.exchange.bank.safe_xml import read_xml
from fjvdesk.exchange.table import Figure, TableFile
from fjvdesk.exchange.text_file import refused

_SIGNS = re.compile(r"iso:20022|<(\w+:)?(BkToCstmr|Document[\s>])|<!ENTITY|<!DOCTYPE\s+(\w+:)?Document")
_REPORTS = {"BkToCstmrStmt/Stmt": BankFormat.STATEMENT, "BkToCstmrDbtCdtNtfctn/Ntfctn": BankFormat.NOTIFICATION}
_AMOUNT = re.compile(r"\+?([0-9]{1,15}(\.[0-9]{0,5})?|\.[0-9]{1,5})")
_DAY = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_PAYMENT_ID = re.compile(r"(?:\+?71[/<]?)?0{0,4}([0-9]{15})(?:\+[0-9]{8}<?)?")
_NO_REFERENCE = ("NOTPROVIDED", "NONREF")


def is_bank_xml(beginning: str) -> bool:
    """Whether a file that begins so is meant as one of the bank's XML messages."""
    return beginning.startswith("<") and bool(_SIGNS.search(beginning))


def read_camt(path: Path) -> TableFile:
    """A row for each payment. An entry that lists its payments gives those, and never its own sum."""
    root = read_xml(path)
    for place, bank_format in _REPORTS.items():
        if reports := root.findall(place):
            return _table(path, bank_format, reports)
    raise refused(path, "XML-filen er hverken et kontoudtog (camt.053) eller en advisering (camt.054). Vælg en anden.")


def _table(path: Path, bank_format: BankFormat, reports: list[Element]) -> TableFile:
    postings: list[Posting] = []
    notes: list[str] = []
    entry_number = 0
    for report in reports:
        account = _text(report, "Acct/Id/IBAN", "Acct/Id/Othr/Id")
        for entry in report.findall("Ntry"):
            entry_number += 1
            try:
                postings += _postings(entry, entry_number, account)
            except Refused as fault:
                raise refused(path, f"Postering nr. {entry_number}: {fault} Hent filen i banken igen.") from None
        notes += _about_balances(report)
    if not postings:
        raise refused(path, "Filen har ingen posteringer. Vælg en anden periode i banken.")
    return as_table(path, bank_format, dict(enumerate(postings, 1)), notes)


def _postings(entry: Element, entry_number: int, account: str) -> list[Posting]:
    amount = _signed(entry)
    is_reversal = _text(entry, "RvslInd") in ("true", "1")
    day = _DAY.match(_text(entry, "BookgDt/Dt", "BookgDt/DtTm", "ValDt/Dt", "ValDt/DtTm"))
    whole = Posting(
        day=day[0] if day else "",
        amount=Figure(amount),
        text=_text(entry, "AddtlNtryInf"),
        status="Bogført" if _is_booked(entry) else "Venter",
        currency=_currency(entry.find("Amt")),
        reference=_reference(entry, "AcctSvcrRef"),
        account=account,
        marking=Marking.REVERSAL if is_reversal else Marking.NONE,
    )
    transactions = entry.findall("NtryDtls/TxDtls")
    if amount < 0 and not is_reversal:
        return [whole]
    if len(transactions) > 1:
        return _parts(whole, transactions, entry_number)
    is_sum = _text(entry, "NtryDtls/Btch/NbOfTxs").lstrip("0") not in ("", "1")
    if is_sum:
        return [whole._replace(marking=whole.marking or Marking.SUM)]
    if not transactions:
        return [whole]
    stated = _amount_element(transactions[0])
    if stated is not None and _currency(stated) == whole.currency and _amount(stated) != abs(amount):
        return [whole._replace(marking=Marking.PARTS_DIFFER)]
    payment = _detailed(whole, transactions[0])
    return [payment._replace(reference=f"{payment.reference} {whole.reference}".strip())]


def _parts(whole: Posting, transactions: list[Element], entry_number: int) -> list[Posting]:
    """An entry's payments. If they do not add up to it, it is given whole, with a marking that says so."""
    direction = "DBIT" if Decimal(whole.amount) < 0 else "CRDT"
    parts = []
    for position, transaction in enumerate(transactions, 1):
        stated = _amount_element(transaction)
        if stated is None:
            return [whole._replace(marking=whole.marking or Marking.SUM)]
        amount = _amount(stated)
        if (_text(transaction, "CdtDbtInd") or direction) == "DBIT":
            amount = -amount
        part = _detailed(whole, transaction)
        if whole.reference and not part.reference:
            part = part._replace(reference=f"{whole.reference}/{position}")
        parts.append(part._replace(amount=Figure(amount), currency=_currency(stated), batch=str(entry_number)))
    if total(Decimal(part.amount) for part in parts) != Decimal(whole.amount):
        return [whole._replace(marking=Marking.PARTS_DIFFER)]
    return parts


def _detailed(whole: Posting, transaction: Element) -> Posting:
    """The posting with what its transaction says of payer and purpose."""
    payment_id = ""
    messages = []
    for place in ("RmtInf/Strd/CdtrRefInf/Ref", "RmtInf/Ustrd", "Refs/EndToEndId", "RmtInf/Strd/AddtlRmtInf"):
        for element in transaction.findall(place):
            text = _text(element, ".")
            written_id = _PAYMENT_ID.fullmatch(text.replace(" ", ""))
            if written_id and not payment_id:
                payment_id = written_id[1]
            elif text and text not in _NO_REFERENCE:
                messages.append(text)
    return whole._replace(
        text=_text(transaction, "AddtlTxInf") or whole.text,
        payer=_text(transaction, "RltdPties/Dbtr/Nm", "RltdPties/Dbtr/Pty/Nm"),
        message=" ".join(messages)[:LONGEST_MESSAGE],
        payment_id=payment_id,
        reference=_reference(transaction, "Refs/AcctSvcrRef"),
    )


def _about_balances(report: Element) -> Iterator[str]:
    """A warning if the entries do not lead from the statement's opening balance to its closing one."""
    balances = {_text(balance, "Tp/CdOrPrtry/Cd"): balance for balance in report.findall("Bal")}
    opening = balances.get("OPBD", balances.get("PRCD"))
    closing = balances.get("CLBD")
    if opening is None or closing is None:
        return
    moved = total(_signed(entry) for entry in report.findall("Ntry") if _is_booked(entry))
    try:
        lacking = _signed(closing) - _signed(opening) - moved
    except Refused:
        yield "Udtogets start- eller slutsaldo kan ikke læses, så det er ikke kontrolleret, at alle posteringer er med."
        return
    if lacking:
        yield f"Posteringerne afviger {danish.kroner(abs(lacking))} fra udtogets saldi. Se i banken, om nogen mangler."


def _is_booked(entry: Element) -> bool:
    status = _text(entry, "Sts/Cd", "Sts/Prtry", "Sts")
    if not status:
        raise Refused("Der står ikke, om den er bogført.")
    return status == "BOOK"


def _signed(holder: Element) -> Decimal:
    """The amount of an entry or a balance. A debit is negative."""
    amount = _amount(holder.find("Amt"))
    direction = _text(holder, "CdtDbtInd")
    if direction not in ("CRDT", "DBIT"):
        raise Refused("Der står ikke, om beløbet er sat ind eller hævet.")
    return amount if direction == "CRDT" else -amount


def _amount_element(transaction: Element) -> Element | None:
    for place in ("Amt", "AmtDtls/TxAmt/Amt", "AmtDtls/InstdAmt/Amt"):
        if (element := transaction.find(place)) is not None:
            return element
    return None


def _amount(element: Element | None) -> Decimal:
    text = "" if element is None else _text(element, ".")
    if not _AMOUNT.fullmatch(text) or Decimal(text) * 100 % 1:
        raise Refused(f"»{text[:30]}« er ikke et beløb i kroner og øre.")
    return Decimal(text).quantize(Decimal("0.01"))


def _currency(amount: Element | None) -> str:
    return "" if amount is None else amount.get("Ccy", "")


def _reference(holder: Element, place: str) -> str:
    reference = _text(holder, place).replace(" ", "")
    return "" if reference in _NO_REFERENCE else reference


def _text(holder: Element, *places: str) -> str:
    """The text at the first of the places that has any."""
    for place in places:
        if text := " ".join(holder.findtext(place, "").split()):
            return text[:LONGEST_MESSAGE]
    return ""
