"""Handing mail to an SMTP server, always encrypted and with its certificate checked."""

import base64
import re
import smtplib
import ssl
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from fjvdesk.core.danish import clean
from fjvdesk.core.problems import Refused

_TIMEOUT_SECONDS = 60
_OK = (250, 251)
_LOGGED_IN = 235
_GO_ON = 334
_CLOSING = 421
# A permanent refusal that is about the sender's rights or limits, and so says nothing about the receiver's address.
_ABOUT_THE_SENDER = re.compile(r"^53\d|\b5\.7\.\d|\b5\.4\.5|relay|authenticat|sender|limit|too many", re.IGNORECASE)

_WRONG_PASSWORD = "Mailserveren afviser brugernavnet eller adgangskoden. Ret dem under Indstillinger › Mail."
_NO_PASSWORDS = (
    "Mailserveren tager ikke imod adgangskoder fra programmer. Det gælder ofte Microsoft 365. "
    "Bed jeres it-ansvarlige om at slå »Godkendt SMTP« til for postkassen, brug en anden mailtjeneste, "
    "eller gem brevene som mailfiler, og send dem fra Outlook."
)
_PASSWORDS_ARE_OFF = re.compile(r"5\.7\.(139|30)\b|is disabled|basic authentication", re.IGNORECASE)


class Unreachable(Refused):
    """There is no connection to the server, and it has not got the message. Later it may work."""


class AddressRefused(Refused):
    """The server says for good that the receiver's address takes no mail."""


class PutOff(Refused):
    """The server has not taken this message, for another reason than its address."""


class FateUnknown(Refused):
    """The connection was lost while the message was handed over, so the server may have taken it."""


@dataclass(frozen=True)
class Server:
    host: str
    port: int
    starttls: bool  # else the connection is encrypted from its first byte
    user: str  # empty where the server asks for none
    sender: str


class Connection:
    """An open, encrypted and logged-in connection. A message is sent by `address` and then `hand_over`."""

    def __init__(self, server: Server, password: str) -> None:
        self.server = server
        with self._before_handing_over():
            self._smtp = self._connect()
            try:
                self._secure()
                if server.user:
                    self._log_in(password)
            except BaseException:
                self._smtp.close()
                raise

    def address(self, receivers: Sequence[str]) -> list[str]:
        """Begins a message, and returns the receivers that the server refused while it took the others."""
        with self._before_handing_over():
            self._smtp.rset()
            code, words = self._smtp.mail(self.server.sender)
            if code not in _OK:
                raise _not_taken(code, words, f"Mailserveren vil ikke sende fra {self.server.sender}")
            replies = {receiver: self._smtp.rcpt(receiver) for receiver in receivers}
        refusals = {receiver: reply for receiver, reply in replies.items() if reply[0] not in _OK}
        for code, words in refusals.values():
            if code < 500 or _ABOUT_THE_SENDER.search(_reply(code, words)):
                raise _not_taken(code, words)
        if len(refusals) == len(receivers):
            raise AddressRefused(f"Adressen blev afvist ({_reply(*refusals[receivers[0]])})")
        return list(refusals)

    def hand_over(self, message: bytes) -> None:
        """Sends the message that `address` began. When this returns, the server has taken it."""
        try:
            code, words = self._smtp.data(message)
        except smtplib.SMTPDataError as error:  # it said no before it got any of the message
            raise _not_taken(error.smtp_code, error.smtp_error) from error
        except OSError as error:
            raise FateUnknown("Forbindelsen blev afbrudt, før mailserveren kvitterede") from error
        if code in _OK:
            return
        if not 400 <= code < 600:
            raise FateUnknown("Mailserverens kvittering kunne ikke læses")
        raise _not_taken(code, words)

    def close(self) -> None:
        with suppress(OSError):
            self._smtp.quit()
        self._smtp.close()

    def _connect(self) -> smtplib.SMTP:
        server = self.server
        own_name = server.sender.rpartition("@")[2]  # the computer's name is nobody's business, and may hold æøå
        if server.starttls:
            return smtplib.SMTP(server.host, server.port, own_name, timeout=_TIMEOUT_SECONDS)
        context = ssl.create_default_context()
        return smtplib.SMTP_SSL(server.host, server.port, own_name, timeout=_TIMEOUT_SECONDS, context=context)

    def _secure(self) -> None:
        self._smtp.ehlo_or_helo_if_needed()
        if not self.server.starttls:
            return
        if not self._smtp.has_extn("starttls"):
            raise Refused("Mailserveren tilbyder ikke kryptering, så intet er sendt. Kontrollér server og port.")
        self._smtp.starttls(context=ssl.create_default_context())  # without a context, any certificate would do
        self._smtp.ehlo_or_helo_if_needed()

    def _log_in(self, password: str) -> None:
        """Logs in with UTF-8, since smtplib's own login cannot send æ, ø and å."""
        methods = self._smtp.esmtp_features.get("auth", "").upper().split()
        if "PLAIN" in methods:
            credentials = "\0".join(("", self.server.user, password))
            code, words = self._smtp.docmd("AUTH", f"PLAIN {_base64(credentials)}")
        elif "LOGIN" in methods:
            code, words = self._smtp.docmd("AUTH", "LOGIN")
            for answer in (self.server.user, password):
                if code == _GO_ON:
                    code, words = self._smtp.docmd(_base64(answer))
        else:
            raise Refused(_NO_PASSWORDS)
        if code == _LOGGED_IN:
            return
        reply = _reply(code, words)
        if code < 500:
            raise Unreachable(f"Mailserveren kan ikke logge jer ind lige nu ({reply}). Prøv igen senere.")
        raise Refused(_NO_PASSWORDS if _PASSWORDS_ARE_OFF.search(reply) else _WRONG_PASSWORD)

    @contextmanager
    def _before_handing_over(self) -> Iterator[None]:
        """Words what can go wrong with the connection while no message is at stake."""
        host = self.server.host
        try:
            yield
        except ssl.SSLCertVerificationError as error:
            raise Refused(
                f"Certifikatet for {host} kan ikke godkendes, så intet er sendt. "
                "Kontrollér serverens navn og computerens ur, eller spørg jeres mailudbyder."
            ) from error
        except (OSError, UnicodeError) as error:
            raise Unreachable(
                f"Der er ingen forbindelse til {host}, port {self.server.port}. "
                "Kontrollér internettet, og se server, port og kryptering efter under Indstillinger › Mail."
            ) from error


def _not_taken(code: int, words: bytes | str, text: str = "Mailserveren tog ikke imod mailen") -> Refused:
    kind = Unreachable if code == _CLOSING else PutOff
    return kind(f"{text} ({_reply(code, words)})")


def _reply(code: int, words: bytes | str) -> str:
    text = words.decode(errors="replace") if isinstance(words, bytes) else words
    return f"{code} {clean(text)[:200]}"


def _base64(text: str) -> str:
    return base64.b64encode(text.encode()).decode()
