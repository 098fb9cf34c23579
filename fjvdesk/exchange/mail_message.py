"""A mail as the bytes that a server or a mail program reads. No text in it can become a header."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from email import policy
from email.headerregistry import Address
from email.message import EmailMessage
from email.utils import formatdate, make_msgid

from fjvdesk.core.danish import clean

_POLICY = policy.SMTP.clone(cte_type="7bit")  # every server takes that
_ADDRESS_SYNTAX = re.compile(r'[()<>\[\]:;@\\,"]')
_LONGEST_HEADER = 150


@dataclass(frozen=True)
class Mail:
    """Its addresses must have come through `core.mail_addresses`. All its other texts may be anything."""

    sender_name: str
    sender: str  # may be empty in a file, where the mail program fills it in
    receiver_name: str
    receivers: Sequence[str]
    subject: str
    body: str
    reply_to: Sequence[str] = ()
    pdf_name: str = ""
    pdf: bytes = b""


def as_bytes(mail: Mail, *, draft: bool = False) -> bytes:
    """The whole message. A `draft` opens in Outlook and Thunderbird as a mail that is yet to be sent."""
    message = EmailMessage(_POLICY)
    if mail.sender:
        message["From"] = _named(mail.sender_name, mail.sender)
    message["To"] = [_named(mail.receiver_name, address) for address in mail.receivers]
    if mail.reply_to:
        message["Reply-To"] = [_named(mail.sender_name, address) for address in mail.reply_to]
    message["Subject"] = _one_line(mail.subject)
    message["Date"] = formatdate(localtime=True)
    if draft:
        message["X-Unsent"] = "1"
    else:
        message["Message-ID"] = make_msgid(domain=mail.sender.rpartition("@")[2])
    message.set_content(mail.body, cte="quoted-printable")
    if mail.pdf:
        message.add_attachment(mail.pdf, maintype="application", subtype="pdf", filename=_one_line(mail.pdf_name))
    return message.as_bytes()


def _named(name: str, address: str) -> Address:
    """The address with a name that cannot be read as further addresses, however the line is folded."""
    return Address(_one_line(_ADDRESS_SYNTAX.sub(" ", name)), addr_spec=address)


def _one_line(text: str) -> str:
    """The text without line breaks, control characters and the "=?" that could encode them."""
    visible = "".join(" " if unicodedata.category(letter).startswith("C") else letter for letter in text)
    return clean(visible.replace("=?", "= ?"))[:_LONGEST_HEADER].strip()
