"""Connecting to the office's mail server with the password from the computer's keyring, and the test message."""

from contextlib import closing

import keyring
from keyring.errors import KeyringError, PasswordDeleteError

from fjvdesk.core.mail_addresses import mail_addresses
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.mail_message import Mail, as_bytes
from fjvdesk.exchange.smtp import Connection, Server
from fjvdesk.office.office import Office
from fjvdesk.office.sending import copied
from fjvdesk.office.sending.account import IN_A_DEMO, Encryption, MailAccount, TestedAccount, is_demo, obstacle
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Utility

_NO_KEYRING = (
    "Computerens nøglering svarer ikke, og adgangskoden gemmes kun der. "
    "Lås nøgleringen op, eller gem brevene som mailfiler."
)
_NO_PASSWORD = "Adgangskoden til mail er ikke gemt på denne computer. Skriv den under Indstillinger › Mail."
_TEST_BODY = "Dette er en prøvemail fra fjvdesk.\n\nNår du kan læse den, kan værket sende breve på mail.\n"


def server_of(account: MailAccount) -> Server:
    return Server(
        host=account.host,
        port=account.port,
        starttls=account.encryption == Encryption.STARTTLS,
        user=account.user,
        sender=account.sender,
    )


def connect(account: MailAccount) -> Connection:
    return Connection(server_of(account), _stored_password(account))


def try_logging_in(office: Office) -> None:
    """Refuses if the account may not be used, or does not work just now."""
    if reason := office.read(obstacle):
        raise Refused(reason)
    connect(office.read(Books.settings, MailAccount)).close()


def send_test(office: Office, account: MailAccount, password: str, receiver: str) -> None:
    """Sends a test message. If the server takes it, the account and its password are saved and may be used.

    An empty `password` stands for the one that is stored.
    """
    if office.read(is_demo):
        raise Refused(IN_A_DEMO)
    office.run(copied.notice)  # also refuses a file that is open for reading only
    if not account.host:
        raise Refused("Skriv mailserverens navn.", field="host")
    if not account.sender:
        raise Refused("Skriv den adresse, som mails skal sendes fra.", field="sender")
    receivers = mail_addresses(receiver)
    if not receivers:
        raise Refused("Skriv den e-mailadresse, som prøvemailen skal sendes til.", field="receiver")
    mail = Mail(
        sender_name=office.read(Books.settings, Utility).name,
        sender=account.sender,
        receiver_name="",
        receivers=receivers,
        subject="Prøvemail fra fjvdesk",
        body=_TEST_BODY,
    )
    with closing(Connection(server_of(account), password or _stored_password(account))) as connection:
        connection.address(receivers)
        connection.hand_over(as_bytes(mail))
    if password:
        store_password(account, password)
    office.run(_approve, account)


def store_password(account: MailAccount, password: str) -> None:
    try:
        keyring.set_password(_service(account), account.user, password)
    except KeyringError as error:
        raise Refused(_NO_KEYRING, field="password") from error


def switch_off(books: Books) -> None:
    """Forgets the account and its password, so that the program is offline again."""
    account = books.settings(MailAccount)
    books.save(MailAccount())
    books.save(TestedAccount())
    books.log("Mail er slået fra")
    if not account.user:
        return
    try:
        keyring.delete_password(_service(account), account.user)
    except PasswordDeleteError:  # there was none on this computer
        return
    except KeyringError:
        books.log("Adgangskoden til mail kunne ikke slettes fra computerens nøglering")


def _stored_password(account: MailAccount) -> str:
    if not account.user:
        return ""
    try:
        password = keyring.get_password(_service(account), account.user)
    except KeyringError as error:
        raise Refused(_NO_KEYRING, field="password") from error
    if not password:
        raise Refused(_NO_PASSWORD, field="password")
    return password


def _service(account: MailAccount) -> str:
    """The password's name in the keyring. It names the host, so that no other server is ever told the password."""
    return f"fjvdesk mail {account.host}"


def _approve(books: Books, account: MailAccount) -> None:
    copied.begin_trail(books, books.path)
    books.save(account)
    books.save(TestedAccount(connection=account.connection))
    books.log(f"Mail er sat op og afprøvet: {account.sender} gennem {account.host}")
