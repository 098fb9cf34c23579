"""The office's mail account: its settings, the providers' presets, and whether it may be used."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated, ClassVar

from pydantic import AfterValidator, Field

from fjvdesk.core.mail_addresses import mail_addresses
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Demo, Settings

IN_A_DEMO = "En demo sender aldrig mail. Gem brevene som mailfiler for at se, hvordan de ser ud."
_NOT_SET_UP = "Mail er ikke sat op. Gør det under Indstillinger › Mail, eller gem brevene som mailfiler."
_NOT_TESTED = "Mailopsætningen er ikke afprøvet. Send en prøvemail under Indstillinger › Mail."


class Encryption(StrEnum):
    STARTTLS = "starttls"
    TLS = "tls"


@dataclass(frozen=True)
class Provider:
    """What choosing a provider fills in. Its limits keep below those that the provider is known to have."""

    name: str
    host: str
    per_minute: int
    per_hour: int
    per_day: int
    advice: str


PROVIDERS = {
    "other": Provider(
        name="Anden udbyder",
        host="",
        per_minute=4,
        per_hour=100,
        per_day=400,
        advice="Udbyderen oplyser server og port. Spørg også, hvor mange mails I må sende, før I hæver grænserne.",
    ),
    "microsoft": Provider(
        name="Microsoft 365",
        host="smtp.office365.com",
        per_minute=20,
        per_hour=1000,
        per_day=5000,
        advice=(
            "Microsoft 365 kan afvise adgangskoder fra programmer og gør det som standard fra udgangen af 2026. "
            "Bed jeres it-ansvarlige om at slå »Godkendt SMTP« til for postkassen. Kan det ikke lade sig gøre, "
            "så brug en anden mailtjeneste, eller gem brevene som mailfiler, og send dem fra Outlook."
        ),
    ),
    "gmail": Provider(
        name="Gmail",
        host="smtp.gmail.com",
        per_minute=10,
        per_hour=200,
        per_day=400,
        advice="Gmail kræver totrinsbekræftelse og en app-adgangskode. Jeres almindelige adgangskode virker ikke.",
    ),
    "simply": Provider(
        name="Simply.com",
        host="smtp.simply.com",
        per_minute=4,
        per_hour=100,
        per_day=400,
        advice=(
            "Simply.com forbyder massemail og spærrer kontoen ved 300 mails på to timer. "
            "Spørg dem, før I sender til alle kunder."
        ),
    ),
    "one": Provider(
        name="one.com",
        host="send.one.com",
        per_minute=4,
        per_hour=200,
        per_day=1000,
        advice="one.com tillader kun få mails ad gangen. Spørg dem om grænserne, før I sender til alle kunder.",
    ),
}
_CAUTIOUS = PROVIDERS["other"]


def _one_address(text: str) -> str:
    if not text:
        return text
    addresses = mail_addresses(text)
    if len(addresses) != 1:
        raise ValueError(f"»{text}« er ikke en e-mailadresse.")
    return addresses[0]


def _host_name(text: str) -> str:
    if not all(letter.isalnum() or letter in ".-" for letter in text):
        raise ValueError("Skriv kun serverens navn, fx smtp.example.dk.")
    return text


class MailAccount(Settings):
    """The password is not here: the computer's keyring holds it."""

    key: ClassVar[str] = "mail"
    provider: str = "other"
    host: Annotated[str, AfterValidator(_host_name)] = ""
    port: int = Field(default=587, ge=1, le=65535)
    encryption: Encryption = Encryption.STARTTLS
    user: str = ""
    sender: Annotated[str, AfterValidator(_one_address)] = ""
    per_minute: int = Field(default=_CAUTIOUS.per_minute, ge=1, le=100_000)
    per_hour: int = Field(default=_CAUTIOUS.per_hour, ge=1, le=100_000)
    per_day: int = Field(default=_CAUTIOUS.per_day, ge=1, le=100_000)

    @property
    def connection(self) -> str:
        """All that a test message proves. The limits may change without a new one."""
        return f"{self.host} {self.port} {self.encryption} {self.user} {self.sender}"


class TestedAccount(Settings):
    """The connection through which a test message last went."""

    key: ClassVar[str] = "mail_tested"
    connection: str = ""


def is_demo(books: Books) -> bool:
    return books.settings(Demo).work_date is not None


def obstacle(books: Books) -> str:
    """Why the program may not connect to a mail server, or "" if it may."""
    account = books.settings(MailAccount)
    if is_demo(books):
        return IN_A_DEMO
    if not account.host:
        return _NOT_SET_UP
    if account.connection != books.settings(TestedAccount).connection:
        return _NOT_TESTED
    return ""
