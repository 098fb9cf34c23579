"""200 statements through a real SMTP server, and through all that can go wrong on the way."""

import json
import os
import subprocess
import sys
from pathlib import Path

import trustme

import fjvdesk
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.ledger import documents
from fjvdesk.office.office import open_office
from fjvdesk.office.sending import outbox, todo, ways
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.store.tables.dispatches import DispatchState, Way
from tests.support.mail import HOST, PASSWORD, attached_pdf, mail_house
from tests.support.town import pdf_text

SIZE = 202  # two of them have addresses that do not exist


def address(house_number):
    return f"kunde{house_number}@example.dk"


def fill_town(books):
    for number in range(1, SIZE + 1):
        mail_house(books, f"Kunde Nummer{number}", f"Havnegade {number}", address(number))


def send_until_killed(path, server, victim):
    """Runs `send` in a process of its own, and kills it when the server has got the victim's mail but not answered."""
    environment = os.environ | {"TEST_MAIL_PASSWORD": PASSWORD}
    root = Path(fjvdesk.__file__).parent.parent

    def kill(_connection):
        process.kill()
        process.wait()

    server.on_arrival[victim] = kill
    with subprocess.Popen([sys.executable, "-m", "fjvdesk", "send", path], env=environment, cwd=root) as process:
        assert process.wait(timeout=300) != 0


def test_each_statement_arrives_once_with_its_own_pdf(office, mail_server, cli):
    office.run(fill_town)
    office.run(issue_statements, 2026)
    mail_server.set_up(office)
    order = [letter.address for letter in office.read(ways.unsent)]
    path = office.path
    office.close()

    mail_server.password = "changed by the provider"
    status, _, errors = cli("send", path)
    assert (status, mail_server.arrived) == (1, [])
    assert "afviser brugernavnet eller adgangskoden" in errors
    mail_server.password = PASSWORD

    logins = mail_server.logins
    for authority, name in ((trustme.CA(), HOST), (mail_server.authority, "mail.example.dk")):
        mail_server.show_certificate(authority, name)
        status, _, errors = cli("send", path)
        assert (status, mail_server.arrived, mail_server.logins) == (1, [], logins)
        assert "Certifikatet for 127.0.0.1 kan ikke godkendes" in errors
    mail_server.show_certificate(mail_server.authority, HOST)

    refused = [order[3], order[150]]
    mail_server.answers = dict.fromkeys(refused, "550 5.1.1 No such user")
    mail_server.answers[order[10]] = None  # the connection drops before the message
    mail_server.on_arrival[order[120]] = lambda connection: connection.abort()  # and after it
    send_until_killed(path, mail_server, order[20])
    assert len(mail_server.arrived) == 20

    status, output, errors = cli("send", path, "--json")
    assert status == 3
    assert "Det er uvist, om 2 mails blev sendt" in errors
    assert json.loads(output)["unsent"] == {"mail": 2, "einvoice": 0, "paper": 2}
    assert cli("send", path)[0] == 0

    assert sorted(mail_server.receivers) == sorted(set(order) - set(refused))
    assert len(mail_server.arrived) == 200
    with open_office(path, office.today) as office:
        letters = {
            letter.receiver.name: letter for letter in office.read(lambda books: list(documents.load_all(books)))
        }
        for (receiver,), message in mail_server.arrived:
            name = f"Kunde Nummer{receiver.removeprefix('kunde').removesuffix('@example.dk')}"
            assert attached_pdf(message) == render(letters[name])
        assert f"{name} " in pdf_text(attached_pdf(message))
        assert "16.651,88" in pdf_text(attached_pdf(message))

        unknown = [letter for letter in office.read(ways.unsent) if letter.state == DispatchState.UNKNOWN]
        assert [letter.address for letter in unknown] == [order[20], order[120]]
        assert [letter.note for letter in office.read(ways.waiting, Way.PAPER)] == [
            f"Mail til {receiver} er blevet afvist" for receiver in refused
        ]
        assert [entry.text for entry in office.read(lambda books: list(todo.todos(books)))] == [
            "2 breve er ikke sendt: 2 til udskrift.",
            "Det er uvist, om 2 mails blev sendt. Vælg, hvad der skal ske.",
        ]
        office.run(outbox.mark_sent, [unknown[0].id])
        office.run(outbox.send_again, [unknown[1].id])

    assert cli("send", path)[0] == 0
    assert mail_server.receivers[200:] == [order[120]]
    for file in path.parent.rglob("*"):
        assert not file.is_file() or PASSWORD.encode() not in file.read_bytes()
