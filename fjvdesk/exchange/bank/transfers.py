"""Payouts as pain.001.001.03: Danish transfers by account number, with what each bank wants differently."""

import re
import textwrap
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from fjvdesk.core.money import total
from fjvdesk.exchange.betalingsservice.write import latin

NAMESPACE = "urn:iso:std:iso:20022:tech:xsd:pain.001.001.03"
_UNSAFE = re.compile(r"[^A-Za-z0-9æøåÆØÅ/\-?:().,'+ ]")
_SHORT_TEXT = 20  # what the receiver's statement shows


class Bank(StrEnum):
    """A bank, or the central that runs its netbank."""

    DANSKE_BANK = "danske_bank"
    NORDEA = "nordea"
    BANKDATA = "bankdata"
    BEC = "bec"
    SDC = "sdc"


@dataclass(frozen=True)
class BankProfile:
    name: str
    message_lines: int = 5
    message_width: int = 35
    local_instrument: str = "ONCL"
    knows_sender_by_cvr: bool = False  # the others give the utility an id
    needs_agreement: bool = False
    needs_address: bool = True
    short_text_in_message: bool = False  # as its first line


PROFILES = {
    Bank.DANSKE_BANK: BankProfile("Danske Bank", message_lines=4, knows_sender_by_cvr=True, needs_address=False),
    Bank.NORDEA: BankProfile(
        "Nordea", message_lines=10, message_width=140, local_instrument="", needs_agreement=True, needs_address=False
    ),
    Bank.BANKDATA: BankProfile("Bankdata"),
    Bank.BEC: BankProfile("BEC"),
    Bank.SDC: BankProfile("SDC", short_text_in_message=True),
}


@dataclass(frozen=True)
class Remitter:
    """The utility, as its bank knows it."""

    profile: BankProfile
    name: str
    account: str  # the registration number and the account in 14 digits
    bic: str
    sender_id: str
    agreement: str


@dataclass(frozen=True)
class PayeeAddress:
    street: str
    postcode: str
    town: str
    country: str  # two letters, or empty where it is not known


@dataclass(frozen=True)
class Transfer:
    voucher: str
    amount: Decimal
    name: str
    address: PayeeAddress
    account: str  # as the remitter's
    message: str


def transfers_file(
    remitter: Remitter, transfers: Sequence[Transfer], *, message_id: str, made: datetime, execution: date
) -> bytes:
    """The file that asks the bank to make the transfers on that day."""
    profile = remitter.profile
    document = Element("Document", xmlns=NAMESPACE)
    initiation = SubElement(document, "CstmrCdtTrfInitn")
    header = SubElement(initiation, "GrpHdr")
    _add(header, "MsgId", message_id)
    _add(header, "CreDtTm", f"{made:%Y-%m-%dT%H:%M:%S}")
    _add(header, "NbOfTxs", str(len(transfers)))
    _add(header, "CtrlSum", f"{total(transfer.amount for transfer in transfers):.2f}")
    sender = SubElement(header, "InitgPty")
    _add(sender, "Nm", _safe(remitter.name, 70))
    _add_id(sender, "Id/OrgId/Othr", remitter.sender_id, "BANK" if profile.knows_sender_by_cvr else "CUST")

    payment = SubElement(initiation, "PmtInf")
    _add(payment, "PmtInfId", f"{message_id}-1")
    _add(payment, "PmtMtd", "TRF")
    payment_type = SubElement(payment, "PmtTpInf")
    _add(payment_type, "SvcLvl/Cd", "NURG")
    _add(payment_type, "LclInstrm/Cd", profile.local_instrument)
    _add(payment, "ReqdExctnDt", execution.isoformat())
    debtor = SubElement(payment, "Dbtr")
    _add(debtor, "Nm", _safe(remitter.name, 70))
    if profile.needs_agreement:
        _add_id(debtor, "Id/OrgId/Othr", remitter.agreement, "BANK")
    account = SubElement(payment, "DbtrAcct")
    _add_id(account, "Id/Othr", remitter.account, "BBAN")
    _add(account, "Ccy", "DKK")
    _add(payment, "DbtrAgt/FinInstnId/BIC", remitter.bic)
    for transfer in transfers:
        _add_transfer(payment, remitter, transfer)
    indent(document)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(document, "unicode")}\n'.encode()


def _add_transfer(payment: Element, remitter: Remitter, transfer: Transfer) -> None:
    profile = remitter.profile
    transaction = SubElement(payment, "CdtTrfTxInf")
    ids = SubElement(transaction, "PmtId")
    _add(ids, "InstrId", transfer.voucher)
    _add(ids, "EndToEndId", transfer.voucher)
    amount = _nested(transaction, "Amt/InstdAmt")
    amount.text = f"{transfer.amount:.2f}"
    amount.set("Ccy", "DKK")
    _add(transaction, "ChrgBr", "SHAR")
    creditor = SubElement(transaction, "Cdtr")
    _add(creditor, "Nm", _safe(transfer.name, 70))
    if transfer.address.street:
        address = SubElement(creditor, "PstlAdr")
        _add(address, "StrtNm", _safe(transfer.address.street, 70))
        _add(address, "PstCd", _safe(transfer.address.postcode, 16))
        _add(address, "TwnNm", _safe(transfer.address.town, 35))
        _add(address, "Ctry", transfer.address.country)
    _add_id(transaction, "CdtrAcct/Id/Othr", transfer.account, "BBAN")

    short_text = _safe(remitter.name, _SHORT_TEXT)
    lines = textwrap.wrap(_safe(transfer.message, 1400), profile.message_width)
    if profile.short_text_in_message:
        lines.insert(0, short_text)
    else:
        _add(transaction, "Purp/Prtry", short_text)
    message = SubElement(transaction, "RmtInf")
    for line in lines[: profile.message_lines]:
        _add(message, "Ustrd", line)


def _nested(parent: Element, place: str) -> Element:
    for name in place.split("/"):
        parent = SubElement(parent, name)
    return parent


def _add(parent: Element, place: str, text: str) -> None:
    """Adds an element with that text. The schema allows no empty ones, so without a text nothing is added."""
    if text:
        _nested(parent, place).text = text


def _add_id(parent: Element, place: str, identifier: str, scheme: str) -> None:
    holder = _nested(parent, place)
    _add(holder, "Id", identifier)
    _add(holder, "SchmeNm/Cd", scheme)


def _safe(text: str, longest: int) -> str:
    """The text in the characters that the banks take: é becomes e, & becomes +, and other signs a space."""

    def nearest(sign: re.Match[str]) -> str:
        return _UNSAFE.sub(" ", unicodedata.normalize("NFKD", sign[0])[0])

    spelt = latin(text).replace("&", "+").replace("ß", "ss")
    return " ".join(_UNSAFE.sub(nearest, spelt).split())[:longest].strip()
