"""Which way a letter goes, what its mail says, and when the program may not send."""

import gzip
import json
import shutil
from dataclasses import replace
from datetime import date, datetime, timedelta
from pathlib import Path
from zipfile import ZipFile

import pytest

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.core.mail_addresses import mail_addresses
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.mail_message import Mail, as_bytes
from fjvdesk.letters.model.blocks import Text
from fjvdesk.letters.model.document import Document
from fjvdesk.office.aconto import rates
from fjvdesk.office.crediting import undoing
from fjvdesk.office.importing import undo
from fjvdesk.office.ledger import dispatches, documents
from fjvdesk.office.office import open_office
from fjvdesk.office.register.create import CustomerDetails, create_customer
from fjvdesk.office.safety import anonymising, personal_export, restore
from fjvdesk.office.sending import account, connecting, messages, outbox, throttle, todo, ways
from fjvdesk.office.sending.account import PROVIDERS, MailAccount
from fjvdesk.office.sending.delivery import Delivery
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Demo
from fjvdesk.office.supply import parties
from fjvdesk.store.tables.dispatches import DispatchState, Way
from fjvdesk.store.tables.register import Customer
from tests.support import memory_keyring
from tests.support.collected import add_association
from tests.support.importing import REGISTER, SOEREN, rows, take
from tests.support.mail import PASSWORD, SENDER, MailServer, attached_pdf, body_of, mail_house, parsed
from tests.support.town import pdf_text

IDA = "ida@example.dk"


def add_customer(books, email=IDA, electronic=True):
    return create_customer(books, CustomerDetails("Ida Holm", email=email, electronic=electronic)).id


def draft(books, customer_id, kind=DocumentKind.PRICE_NOTICE, title="Nye priser", **fields):
    letter = Document(kind, title, books.today, (Text("Kære kunde"),), **fields)
    return parties.addressed(letter, parties.sender(books), books.get(Customer, customer_id), None)


def write_to(books, customer_id, *words, **fields):
    return documents.issue(books, documents.Filing(draft(books, customer_id, *words, **fields), customer_id))


def write_to_new(books, *emails):
    return [write_to(books, add_customer(books, email)) for email in emails]


def send(office, **options):
    office.run(outbox.queue, [letter.id for letter in office.read(ways.unsent)])
    return Delivery(office, **options).run()


def routes(office):
    return [(letter.way, letter.state) for letter in office.read(ways.unsent)]


@pytest.mark.parametrize(
    ("email", "electronic", "kind", "way", "reason"),
    [
        (IDA, True, DocumentKind.REMINDER, Way.MAIL, ""),
        (IDA, False, DocumentKind.REMINDER, Way.PAPER, ""),
        ("", True, DocumentKind.REMINDER, Way.PAPER, "ingen e-mailadresse"),
        ("ida hos example.dk", True, DocumentKind.REMINDER, Way.PAPER, "er ikke en e-mailadresse"),
        (IDA, True, DocumentKind.SHUTOFF_NOTICE, Way.PAPER, "altid på papir"),
        (IDA, True, DocumentKind.OWNER_NOTICE, Way.PAPER, "altid på papir"),
        (IDA, True, DocumentKind.MUNICIPALITY_NOTICE, Way.PAPER, "altid på papir"),
    ],
)
def test_a_letter_is_mailed_only_to_one_who_wants_it_and_can_get_it(office, email, electronic, kind, way, reason):
    office.run(write_to, office.run(add_customer, email, electronic), kind)

    (letter,) = office.read(ways.unsent)

    assert letter.way == way
    assert reason in letter.note


def test_a_shutoff_notice_cannot_be_mailed_by_hand_either(office):
    notice = office.run(write_to, office.run(add_customer), DocumentKind.SHUTOFF_NOTICE)

    with pytest.raises(Refused, match="altid på papir"):
        office.run(outbox.address_one, notice, IDA)


def test_the_documents_of_an_earlier_release_do_not_wait(tmp_path):
    path = tmp_path / "old.fjv"
    path.write_bytes(gzip.decompress((Path(__file__).parents[2] / "released" / "version1.fjv.gz").read_bytes()))

    with open_office(path) as office:
        assert office.read(documents.listed)
        assert office.read(lambda books: list(todo.todos(books))) == []


@pytest.mark.parametrize(
    ("text", "addresses"),
    [
        (" ida@example.dk; bo@example.dk, ", ["ida@example.dk", "bo@example.dk"]),
        ("ida@blåbær.example", ["ida@xn--blbr-roah.example"]),
        ("ida@example.dk\r\nBcc: bo@example.dk", []),
        ("ida@example.dk; ring", []),
        ("søren@example.dk", []),
        ("ida@example", []),
    ],
)
def test_a_field_gives_all_its_addresses_or_none(text, addresses):
    assert mail_addresses(text) == addresses


@pytest.mark.parametrize(
    "text",
    [
        "Ida\r\nBcc: other@example.dk",
        "Ida\u2028Bcc: other@example.dk\x00",
        "=?utf-8?q?Ida=0D=0ABcc:_other@example.dk?=",
        'Ærø " <other@example.dk>, ' * 12,
    ],
)
def test_no_name_or_subject_becomes_a_header(text):
    message = parsed(as_bytes(Mail(text, SENDER, text, [IDA], text, text, pdf_name=text, pdf=b"%PDF-")))

    assert set(message) == {"From", "To", "Subject", "Date", "Message-ID", "MIME-Version", "Content-Type"}
    assert [address.addr_spec for address in message["To"].addresses] == [IDA]
    assert [address.addr_spec for address in message["From"].addresses] == [SENDER]
    assert "Bcc" not in next(message.iter_attachments())


def test_a_long_danish_subject_keeps_its_spaces():
    subject = "A.m.b.A. A.m.b.A. Prøvekøbing Prøvekøbing Varmeværk Sønder Dit i rate i i"

    assert parsed(as_bytes(Mail("", SENDER, "", [IDA], subject, "")))["Subject"] == subject


def test_mail_files_need_no_account_and_are_saved_once(office, cli, tmp_path):
    ida = office.run(add_customer)
    office.run(write_to, ida, DocumentKind.REMINDER, "Rykker 2")
    office.run(write_to, ida, title="Dit forbrug i december", figures={"summary": "Du brugte 2,4 MWh."})
    office.run(write_to, office.run(add_customer, electronic=False))
    office.close()

    status, _, errors = cli("send", office.path)
    assert (status, "Mail er ikke sat op" in errors) == (1, True)
    status, output, errors = cli("send", office.path, "--eml", tmp_path / "ud", "--json")

    assert (status, "Ikke sendt endnu: 1 til udskrift." in errors) == (0, True)
    contents = [Path(mail["file"]).read_bytes() for mail in json.loads(output)["messages"]]
    reminder, month = map(parsed, contents)
    assert reminder["To"] == "Ida Holm <ida@example.dk>"
    assert reminder["Subject"] == "Brev fra Eksempel Fjernvarme A.m.b.A."
    assert "Rykker" not in body_of(reminder) + next(reminder.iter_attachments()).get_filename()
    assert "Rykker 2" in pdf_text(attached_pdf(contents[0]))
    assert month["Subject"].startswith("Dit forbrug i december fra")
    assert body_of(month).startswith("Kære Ida Holm\n\nDit forbrug i december\n\nDu brugte 2,4 MWh.\n")
    assert cli("send", office.path, "--eml", tmp_path / "ud")[0] == 0
    assert len(list((tmp_path / "ud").iterdir())) == 2


def test_nothing_is_sent_until_a_test_message_has_gone_through_these_very_settings(office, mail_server):
    office.run(write_to_new, IDA)
    office.run(Books.save, mail_server.account())
    with pytest.raises(Refused, match="ikke afprøvet"):
        send(office)

    mail_server.set_up(office)
    office.run(Books.save, mail_server.account(sender="anden@example.dk"))
    with pytest.raises(Refused, match="ikke afprøvet"):
        send(office)

    office.run(Books.save, mail_server.account(per_hour=5))
    assert send(office).sent == 1
    office.run(connecting.switch_off)
    assert (memory_keyring.PASSWORDS, "ikke sat op" in office.read(account.obstacle)) == ({}, True)


def test_a_demo_never_connects(office, mail_server):
    office.run(write_to_new, IDA)
    mail_server.set_up(office)
    office.run(outbox.queue, [letter.id for letter in office.read(ways.unsent)])
    office.run(Books.save, Demo(work_date=office.today))

    assert "demo sender aldrig" in str(Delivery(office).run().fault)
    with pytest.raises(Refused, match="demo sender aldrig"):
        mail_server.set_up(office)
    assert mail_server.logins == 1


def test_a_server_without_encryption_is_not_told_the_password(office):
    server = MailServer()
    with server.listening(auth_require_tls=False), pytest.raises(Refused, match="tilbyder ikke kryptering"):
        server.set_up(office)

    assert server.logins == 0


def test_tls_from_the_first_byte_and_the_login_method_work_too(office, mail_server):
    options = {"auth_require_tls": False, "auth_exclude_mechanism": ["PLAIN"]}
    with mail_server.listening(ssl_context=mail_server.context, **options):
        connecting.send_test(office, mail_server.account(encryption="tls"), PASSWORD, IDA)

    assert (mail_server.receivers, mail_server.logins) == ([IDA], 1)


def test_an_account_whose_passwords_are_switched_off_is_told_what_to_do(office, mail_server):
    mail_server.login_refusal = "535 5.7.139 Authentication unsuccessful, SmtpClientAuthentication is disabled"

    with pytest.raises(Refused, match=r"Microsoft 365.*gem brevene som mailfiler"):
        mail_server.set_up(office)
    assert memory_keyring.PASSWORDS == {}


def test_a_refusal_of_the_sender_stops_the_run_and_blames_no_address(office, mail_server):
    emails = [f"kunde{number}@example.dk" for number in range(5)]
    office.run(write_to_new, *emails)
    mail_server.set_up(office)
    mail_server.answers = dict(zip(emails, ["451 4.7.1 Later", "550 Relay denied", "554 5.7.1 No"], strict=False))

    assert "554 5.7.1" in str(send(office).fault)
    assert routes(office) == [(Way.MAIL, DispatchState.WAITING)] * 3 + [(Way.MAIL, DispatchState.QUEUED)] * 2
    assert send(office).sent == 5


def test_a_mail_that_came_back_sends_the_next_letters_to_paper_until_the_address_is_mended(office, mail_server):
    ida = office.run(add_customer)
    first = office.run(write_to, ida)
    mail_server.set_up(office)
    send(office)

    office.run(outbox.record_bounces, [letter.id for letter in office.read(ways.latest_gone, 10)])
    office.run(write_to, ida)
    assert routes(office) == [(Way.PAPER, DispatchState.WAITING)] * 2
    office.run(lambda books: books.get(Customer, ida).sqlmodel_update({"email": "holm@example.dk"}))
    send(office)

    assert mail_server.receivers == [IDA, "holm@example.dk", "holm@example.dk"]
    latest, earlier = office.read(dispatches.told, [first.number])[first.number].split(" · ")
    assert latest.startswith("Sendt på mail til holm@example.dk ")
    assert earlier.startswith("Afvist mail til ida@example.dk ")


def test_a_printed_copy_does_not_stand_for_the_mail_and_a_mark_can_be_taken_back(office):
    (letter,) = office.run(write_to_new, IDA)
    office.run(outbox.record_printed, [letter.number])
    (waiting,) = office.read(ways.unsent)

    office.run(outbox.withhold, [waiting.id])
    assert routes(office) == []
    office.run(outbox.send_again, [waiting.id])

    assert routes(office) == [(Way.MAIL, DispatchState.WAITING)]
    assert "Holdt tilbage" not in office.read(dispatches.told, [letter.number])[letter.number]


def test_the_limit_holds_across_a_restart(office, mail_server):
    office.run(write_to_new, "a@example.dk", "b@example.dk", "c@example.dk")
    mail_server.set_up(office, per_day=2)

    rounds = [send(office, patience=timedelta(hours=1)) for _ in range(2)]

    assert [(done.sent, done.queued) for done in rounds] == [(2, 1), (0, 1)]


def test_the_pause_lasts_until_the_strictest_limit_allows_one_more():
    limits = MailAccount(per_minute=2, per_hour=3, per_day=100)
    noon = datetime(2027, 1, 15, 12)

    def pause(*seconds_ago):
        return throttle.pause(limits, [noon - timedelta(seconds=ago) for ago in seconds_ago], noon).total_seconds()

    assert [pause(5), pause(5, 20), pause(5, 70), pause(5, 20, 600)] == [0, 40, 0, 3000]
    assert [throttle.duration(MailAccount(), count) for count in (4, 40, 212, 900)] == [
        "",
        "10 minutter",
        "2 timer",
        "3 dage",
    ]
    assert 2 * PROVIDERS["simply"].per_hour < 300


@pytest.mark.parametrize("how", ["restored", "put back by hand", "opened where it lies"])
def test_a_backup_asks_before_it_mails_what_may_have_gone(office, mail_server, cli, tmp_path, how):
    office.run(write_to_new, IDA)
    mail_server.set_up(office)
    office.run(outbox.queue, [letter.id for letter in office.read(ways.unsent)])
    backup = Path(shutil.copy(office.path, tmp_path / "kopi.fjv"))
    Delivery(office).run()
    office.close()
    path = office.path
    if how == "restored":
        path = tmp_path / "ny pc.fjv"
        restore.restore(backup, path, 1)
    elif how == "put back by hand":
        shutil.copy(backup, path)
    else:
        path = backup

    with open_office(path) as reopened:
        assert Delivery(reopened).run().sent == 0
    status, _, errors = cli("send", path)

    assert (status, mail_server.receivers) == (1, [IDA])
    assert "1 mail kan være sendt" in errors
    assert cli("send", path, "--restored")[0] == 0
    assert mail_server.receivers == [IDA, IDA]


def test_the_personal_export_and_anonymising_reach_the_outbox(office, tmp_path):
    ida = office.run(add_customer)
    office.run(write_to, ida)
    statement = replace(office.read(draft, ida, DocumentKind.ACCOUNT_STATEMENT, "Kontoudtog"), report=True)
    office.run(outbox.address_one, statement, "revisor@example.dk")
    office.run(messages.save_as_files, office.read(ways.unsent), tmp_path / "ud")
    office.run(write_to, ida)

    office.read(personal_export.export, ida, tmp_path / "ida.zip")
    office.work_date = date(2040, 1, 1)
    office.run(anonymising.anonymise, [ida])

    with ZipFile(tmp_path / "ida.zip") as archive:
        assert "Gemt som mailfil til revisor@example.dk" in archive.read("Forsendelser.csv").decode()
    assert "Ida Holm" in pdf_text(attached_pdf(next((tmp_path / "ud").glob("Kontoudtog*")).read_bytes()))
    assert routes(office) == []
    for trace in (b"Ida Holm", b"ida@example.dk", b"revisor@example.dk"):
        assert trace not in office.path.read_bytes()


def test_a_print_file_stands_for_the_paper_letters_alone(office, cli, tmp_path):
    office.run(mail_house, "Ida Holm", "Havnegade 2", IDA)
    office.run(mail_house, "Bo Lund", "Havnegade 4", "bo@example.dk", electronic=False)
    office.close()

    cli("settle", office.path, "--year", 2026, "--today", office.today, "--issue", "--print-file", tmp_path / "a.pdf")

    assert office.read(dispatches.told_briefly, [1, 2]) == {1: "Ikke sendt endnu", 2: "Gemt til udskrift"}


def test_a_credited_bill_leaves_the_queue_also_within_a_collected_bill(office, cli, tmp_path):
    association = office.run(add_association, 2)
    office.run(lambda books: books.get(Customer, association).sqlmodel_update({"email": IDA, "electronic": True}))
    office.run(rates.issue_rate, 2027, 1)
    office.run(dispatches.change, [1], DispatchState.QUEUED)

    office.run(undoing.credit, [2], "Forkert areal")

    cover, note = office.read(ways.unsent)
    assert (cover.state, cover.credited_by, note.credited_by) == (DispatchState.WAITING, 4, None)
    office.close()
    _, _, err = cli("send", office.path, "--eml", tmp_path / "ud")
    assert "En af regningerne i brevet er krediteret med nr. 4." in err


def test_undoing_an_import_takes_the_mails_to_its_customers_along(office):
    take(office, REGISTER, SOEREN)
    office.run(outbox.address_one, office.read(draft, 1, report=True), IDA)
    assert rows(office, "SELECT customer_id FROM dispatch") == [(1,)]

    office.run(undo.take_back, 1)

    assert rows(office, "SELECT * FROM dispatch") == []
