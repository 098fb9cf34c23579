"""The way out as the case handler meets it: setting mail up, ending a year, one letter, and the outbox."""

import shutil

import pytest
from PySide6.QtPrintSupport import QPrintDialog

from fjvdesk.office.sending import outbox, ways
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Demo
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.store.tables.register import Customer
from fjvdesk.ui.printing import ink
from tests.support.einvoices import give_ean
from tests.support.mail import HOST, PASSWORD, SENDER, attached_pdf, mail_house, parsed
from tests.support.town import pdf_pages, pdf_text


@pytest.fixture
def printed(monkeypatch, tmp_path):
    """The file that the print dialog sends its pages to."""

    def answer(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "printer.pdf"))
        return 1

    monkeypatch.setattr(ink, "DPI", 30)
    monkeypatch.setattr(QPrintDialog, "exec", answer)
    return tmp_path / "printer.pdf"


def wait_for(user, text):
    user.qtbot.waitUntil(lambda: text in user.text(), timeout=60_000)


def reminders(user):
    agenda = user.window.workspace.agenda
    agenda.todos = None
    agenda.gather()
    user.qtbot.waitUntil(lambda: agenda.todos is not None, timeout=60_000)
    return [todo.text for todo in agenda.todos if todo.place.action == "outbox"]


def standings(user):
    return {name: standing for _, _, name, standing, _ in user.rows("Breve")}


def set_mail_up(user, server):
    user.fill("Udbyder", "Microsoft 365")
    assert "Microsoft 365 kan afvise adgangskoder" in user.text()
    assert user.field("Mailserver (SMTP)").text() == "smtp.office365.com"
    user.look("mail-settings-microsoft")
    user.fill("Udbyder", "Anden udbyder")
    user.fill_all({"Mailserver (SMTP)": HOST, "Port": server.port, "Afsenderadresse": SENDER, "Brugernavn": SENDER})
    user.fill("Adgangskode", "forkert")
    user.click("Send prøvemail")
    assert "afviser brugernavnet eller adgangskoden" in user.text()
    user.fill("Adgangskode", PASSWORD)
    user.click("Gem")
    assert "Klik på »Send prøvemail«" in user.text()
    user.click("Send prøvemail")
    assert server.receivers == ["kontor@example.dk"]
    user.look("mail-settings")
    user.click("Gem")


def test_a_year_end_goes_all_three_ways(user, office, mail_server, printed, tmp_path):
    office.run(mail_house, "Ida Holm", "Havnegade 2", "ida@example.dk")
    office.run(mail_house, "Bo Væk", "Havnegade 4", "bo@example.dk")
    office.run(mail_house, "Åse Bækgård", "Havnegade 6", "", electronic=False)
    school = office.run(mail_house, "Hals Skole", "Havnegade 8", "skolen@example.dk")
    office.run(give_ean, school.customer)
    mail_server.answers["bo@example.dk"] = "550 5.1.1 No such user"
    user.open(office)
    user.menu("Årsafregning")
    user.tab("4")
    user.click("Udsted 4")
    user.click("Udsted")
    assert "2 på mail, 1 som e-faktura, 1 til udskrift" in user.text()
    assert reminders(user) == ["4 breve er ikke sendt: 2 på mail, 1 som e-faktura, 1 til udskrift."]
    assert not user.flaws()
    user.look("year-end")

    user.click("Send ud")
    user.look("step-before-set-up")
    user.click("Sæt mail op")
    set_mail_up(user, mail_server)
    assert not user.flaws()
    user.look("step")
    user.will_pick(tmp_path / "e-fakturaer")
    user.click("Send det hele")
    assert "1 e-faktura er gemt" in user.text()
    user.click("Luk")
    wait_for(user, "1 mail er sendt. 1 blev afvist og venter nu på udskrift.")

    assert standings(user) == {
        "Ida Holm": "Sendt på mail",
        "Bo Væk": "Skal udskrives",
        "Åse Bækgård": "Udskrevet",
        "Hals Skole": "Gemt som e-faktura",
    }
    (einvoice,) = (tmp_path / "e-fakturaer").iterdir()
    assert "Hals Skole" in einvoice.read_text(encoding="utf-8")
    user.select("Breve", "Åse Bækgård")
    user.qtbot.waitUntil(lambda: "Åse Bækgård" in pdf_text(user.front.letter.pdf))
    assert len(pdf_pages(printed)) == len(pdf_pages(user.front.letter.pdf))
    assert "Ida Holm" in pdf_text(attached_pdf(mail_server.arrived[1][1]))
    user.select("Breve", "Bo Væk")
    assert "Mail til bo@example.dk er blevet afvist" in user.text()
    user.look("step-after")
    user.will_pick(tmp_path / "print.pdf")
    user.click("Gem printfil")
    assert "Bo Væk" in pdf_text(tmp_path / "print.pdf")
    assert "Ingen breve venter" in user.text()
    assert reminders(user) == []


def test_a_queue_goes_on_when_the_file_is_opened_and_one_letter_is_mailed_from_its_preview(user, office, mail_server):
    office.run(mail_house, "Ida Holm", "Havnegade 2", "ida@example.dk")
    office.run(issue_statements, 2026)
    mail_server.set_up(office)
    office.run(outbox.queue, [letter.id for letter in office.read(ways.unsent)])
    user.open(office)
    user.qtbot.waitUntil(lambda: not office.read(ways.unsent), timeout=60_000)
    assert mail_server.receivers == ["ida@example.dk"]

    user.menu("Årsafregning")
    user.click("Udskriv")
    assert "Sendt på mail til ida@example.dk" in user.text()
    user.click("Send på mail")
    assert user.field("E-mailadresse").text() == "ida@example.dk"
    user.fill("E-mailadresse", "revisor hos example.dk")
    user.click("Send")
    assert "er ikke en e-mailadresse" in user.text()
    user.look("one-letter")
    user.fill("E-mailadresse", "revisor@example.dk")
    user.click("Send")
    wait_for(user, "Sendt på mail til revisor@example.dk")
    assert not user.flaws()
    user.look("preview")
    user.click("Luk")

    user.menu("Udbakke")
    user.tab("Sendt")
    user.select("Breve", "Ida Holm")
    user.menu("Mailen kom retur")
    user.click("Mailen kom retur")
    assert [row[3] for row in user.rows("Breve")] == ["Afvist mail", "Sendt på mail"]
    assert "1 til udskrift" in user.text()
    user.look("outbox")


def test_a_copied_file_asks_first_and_a_paused_queue_can_be_stopped(user, office, mail_server, tmp_path):
    for number in (2, 4):
        office.run(mail_house, f"Kunde {number}", f"Havnegade {number}", f"kunde{number}@example.dk")
    office.run(issue_statements, 2026)
    mail_server.set_up(office, per_day=1)
    office.close()
    user.window.open_path(shutil.copy(office.path, tmp_path / "kopi.fjv"), office.today)

    user.menu("Udbakke")
    user.click("Send det hele")
    assert "2 mails kan være sendt" in user.text()
    assert mail_server.arrived == []
    user.click("Send alligevel")
    wait_for(user, "Holder pause til")
    user.look("paused")
    user.click("Luk")
    user.menu("Luk filen")
    assert "Der står stadig mails i kø" in user.text()
    user.click("Annullér")
    user.menu("Udbakke")
    user.click("Stands afsendelsen")

    assert mail_server.receivers == ["kunde2@example.dk"]
    assert standings(user) == {"Kunde 4": "Skal på mail"}
    user.menu("Send på papir i stedet")
    assert "1 til udskrift" in user.text()


def test_a_demo_saves_its_mail_as_files(user, office, tmp_path):
    house = office.run(mail_house, "Ida Holm", "Havnegade 2", "")
    office.run(Books.save, Demo(work_date=office.today))
    office.run(issue_statements, 2026)
    office.run(lambda books: books.get(Customer, house.customer).sqlmodel_update({"email": "ida@example.dk"}))
    user.open(office)

    user.menu("Udbakke")
    assert "En demo sender aldrig mail" in user.text()
    user.will_pick(tmp_path / "ud")
    user.click("Send det hele")

    (file,) = (tmp_path / "ud").iterdir()
    assert parsed(file.read_bytes())["Subject"].startswith("DEMO: Årsopgørelse")
