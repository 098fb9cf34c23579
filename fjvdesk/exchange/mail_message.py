"""A mail as the bytes that a server or a mail program reads. No text in it can become a header.

It uses the email package's older classes, because `EmailMessage` can lose a space where it folds a subject with æøå.
"""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from email import policy
from email.header import Header
from email.message import Message
from email.mime.application import MIMEApplication
from email.mime.multipart import MIMEMultipart
from email.mime.text import MIMEText
from email.utils import formataddr, formatdate, make_msgid

from fjvdesk.core.danish import clean

_POLICY = policy.compat32.clone(linesep="\r\n")
_ADDRESS_SYNTAX = re.compile(r'[()<>\[\]:;@\\,"]')
_LONGEST_HEADER = 150
_ENCODED_WORD = 75  # characters at most
_BOUNDARY = "=_fjvdesk_="  # base64, which both parts are in, cannot hold it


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
    message = _content(mail)
    if mail.sender:
        message["From"] = _named(mail.sender_name, [mail.sender])
    message["To"] = _named(mail.receiver_name, mail.receivers)
    if mail.reply_to:
        message["Reply-To"] = _named(mail.sender_name, mail.reply_to)
    message["Subject"] = _one_line(mail.subject)
    message["Date"] = formatdate(localtime=True)
    if draft:
        message["X-Unsent"] = "1"
    else:
        message["Message-ID"] = make_msgid(domain=mail.sender.rpartition("@")[2])
    return message.as_bytes(policy=_POLICY)


def _content(mail: Mail) -> Message:
    text = MIMEText(mail.body.replace("\n", "\r\n"), "plain", "utf-8")
    if not mail.pdf:
        return text
    attachment = MIMEApplication(mail.pdf, "pdf")
    attachment.add_header("Content-Disposition", "attachment", filename=_one_line(mail.pdf_name))
    return MIMEMultipart("mixed", _BOUNDARY, [text, attachment])


def _named(name: str, addresses: Sequence[str]) -> str:
    """The addresses under a name that cannot be read as further addresses."""
    name = _one_line(_ADDRESS_SYNTAX.sub(" ", name))
    if name.isascii():
        return ", ".join(formataddr((name, address)) for address in addresses)
    encoded = Header(name, "utf-8").encode(maxlinelen=_ENCODED_WORD)
    return ", ".join(f"{encoded} <{address}>" for address in addresses)


def _one_line(text: str) -> str:
    """The text without line breaks, control characters and the "=?" that could encode them."""
    visible = "".join(" " if unicodedata.category(letter).startswith("C") else letter for letter in text)
    return clean(visible.replace("=?", "= ?"))[:_LONGEST_HEADER].strip()
