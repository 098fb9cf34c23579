"""The bank's files, laid out from their descriptions and not by the program."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from stdnum import luhn

from tests.support.town import SAMPLES

NOTIFICATION = SAMPLES / "payments" / "camt054.xml"


class Paid(NamedTuple):
    """Money that has come to the bank: by slip if it has a document's number, and else by transfer."""

    day: date
    amount: Decimal
    document: int | None = None
    text: str = ""
    reference: str = ""

    @property
    def payment_id(self):
        digits = f"{self.document:014}"
        return digits + luhn.calc_check_digit(digits)


def danish(amount):
    return f"{amount:,.2f}".translate(str.maketrans(",.", ".,"))


def fi_advice(payments, creditor="81234567", mark="N"):
    lines = ["FI010123456740000000001", f"FI020{creditor}99990001234567"]
    for paid in payments:
        head = f"FI030{paid.day:%Y%m%d}71{paid.payment_id:0>19}{paid.reference:0>22}"
        lines.append(f"{head}{paid.day:%Y%m%d}{int(paid.amount * 100):015}{'':22}CC{0:09}{mark}")
    return "".join(f"{line}\r\n" for line in [*lines, f"FI080{creditor}", "FI090123456740000000001"])


def transaction(paid, version="02"):
    amount = f'<Amt Ccy="DKK">{paid.amount:.2f}</Amt>'
    parts = [f"<Refs><AcctSvcrRef>{paid.reference}</AcctSvcrRef></Refs>"] if paid.reference else []
    parts.append(amount if version == "08" else f"<AmtDtls><TxAmt>{amount}</TxAmt></AmtDtls>")
    if paid.text:
        name = f"<Nm>{paid.text}</Nm>"
        parts.append(f"<RltdPties><Dbtr>{f'<Pty>{name}</Pty>' if version == '08' else name}</Dbtr></RltdPties>")
    if paid.document:
        parts.append(f"<RmtInf><Strd><CdtrRefInf><Ref>71/{paid.payment_id}</Ref></CdtrRefInf></Strd></RmtInf>")
    return f"<TxDtls>{''.join(parts)}</TxDtls>"


def entry(payments, version="02", *, direction="CRDT", status="BOOK", reversal=False, amount=None, details=True):
    """One entry of a camt file, with the sum of the payments."""
    amount = sum(paid.amount for paid in payments) if amount is None else amount
    batch = f"<Btch><NbOfTxs>{len(payments)}</NbOfTxs></Btch>" if len(payments) > 1 else ""
    transactions = "".join(transaction(paid, version) for paid in payments) if details else ""
    return (
        f'<Ntry><Amt Ccy="DKK">{amount:.2f}</Amt><CdtDbtInd>{direction}</CdtDbtInd>'
        f"{'<RvslInd>true</RvslInd>' if reversal else ''}"
        f"<Sts>{f'<Cd>{status}</Cd>' if version == '08' else status}</Sts>"
        f"<BookgDt><Dt>{payments[0].day}</Dt></BookgDt><BkTxCd/><NtryDtls>{batch}{transactions}</NtryDtls></Ntry>"
    )


def camt(entries, kind="054", version="02", balances=None):
    """A statement (053) has an opening and a closing balance. Without `balances` it gives only the latter."""
    message, report = ("BkToCstmrStmt", "Stmt") if kind == "053" else ("BkToCstmrDbtCdtNtfctn", "Ntfctn")
    stated = "".join(
        f'<Bal><Tp><CdOrPrtry><Cd>{code}</Cd></CdOrPrtry></Tp><Amt Ccy="DKK">{amount}</Amt>'
        "<CdtDbtInd>CRDT</CdtDbtInd><Dt><Dt>2026-02-05</Dt></Dt></Bal>"
        for code, amount in (balances or {"CLBD": 0}).items()
        if kind == "053"
    )
    made = "<CreDtTm>2026-02-12T06:00:00</CreDtTm>"
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.{kind}.001.{version}"><{message}>'
        f"<GrpHdr><MsgId>1</MsgId>{made}</GrpHdr><{report}><Id>1</Id>{made}"
        f"<Acct><Id><IBAN>DK5099990001234567</IBAN></Id></Acct>{stated}{''.join(entries)}"
        f"</{report}></{message}></Document>"
    )
