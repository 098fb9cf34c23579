"""A real SMTP server on loopback that can be made to misbehave, and customers who get their letters by mail."""

import socket
import ssl
from contextlib import contextmanager
from email import message_from_bytes, policy

import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from fjvdesk.office.sending import connecting
from fjvdesk.office.sending.account import MailAccount
from fjvdesk.store.tables.register import Customer
from tests.support import memory_keyring
from tests.support.yearend import read_house

HOST = "127.0.0.1"
SENDER = "varme@example.dk"
PASSWORD = "blåbær grød 42"


def parsed(content):
    return message_from_bytes(content, policy=policy.default)


def attached_pdf(content):
    _, attachment = message_from_bytes(content).get_payload()
    assert attachment.get_content_type() == "application/pdf"
    return attachment.get_payload(decode=True)


def body_of(message):
    return message.get_body().get_content().replace("\r\n", "\n")


class MailServer:
    """`answers` and `on_arrival` are by receiver, and each is used once."""

    def __init__(self):
        self.authority = trustme.CA()
        self.context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        self.show_certificate(self.authority, HOST)
        self.password = PASSWORD
        self.login_refusal = None
        self.logins = 0
        self.arrived = []  # the envelope's receivers, and the message's bytes
        self.answers = {}  # to RCPT; None drops the connection
        self.on_arrival = {}  # called with the connection, before the message is acknowledged
        self.port = None

    def show_certificate(self, authority, name):
        authority.issue_cert(name).configure_cert(self.context)

    @property
    def receivers(self):
        return [address for addresses, _ in self.arrived for address in addresses]

    def account(self, **changes):
        unlimited = {"per_minute": 1000, "per_hour": 1000, "per_day": 1000}
        return MailAccount(host=HOST, port=self.port, user=SENDER, sender=SENDER, **unlimited).changed(**changes)

    def set_up(self, office, **changes):
        connecting.send_test(office, self.account(**changes), PASSWORD, SENDER)
        self.arrived.clear()

    @contextmanager
    def listening(self, **options):
        with socket.create_server((HOST, 0)) as probe:
            self.port = probe.getsockname()[1]
        controller = Controller(self, HOST, self.port, server_hostname="mail", authenticator=self._check, **options)
        controller.start()
        try:
            yield
        finally:
            controller.stop()

    def _check(self, server, session, envelope, mechanism, given):
        self.logins += 1
        is_right = (given.login.decode(), given.password.decode()) == (SENDER, self.password)
        return AuthResult(success=is_right and not self.login_refusal, handled=False, message=self.login_refusal)

    async def handle_RCPT(self, server, session, envelope, address, options):
        answer = self.answers.pop(address, "250 OK")
        if answer is None:
            server.transport.abort()
        elif answer.startswith("250"):
            envelope.rcpt_tos.append(address)
        return answer or "421 gone"

    async def handle_DATA(self, server, session, envelope):
        self.arrived.append((envelope.rcpt_tos, envelope.content))
        if act := self.on_arrival.pop(envelope.rcpt_tos[0], None):
            act(server.transport)
        return "250 OK"


@contextmanager
def running_server(folder, monkeypatch):
    server = MailServer()
    server.authority.cert_pem.write_to_path(folder / "authority.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(folder / "authority.pem"))
    monkeypatch.setattr(memory_keyring, "PASSWORDS", {})
    with server.listening(tls_context=server.context, auth_required=True):
        yield server


def mail_house(books, name, address, email, *, electronic=True):
    """A house that is ready to settle, whose customer has chosen digital post."""
    house = read_house(books, name, address)
    books.get(Customer, house.customer).sqlmodel_update({"email": email, "electronic": electronic})
    return house
