import errno
from datetime import date

import pytest
from sqlmodel import select

from fjvdesk.core.faultlog import log_path
from fjvdesk.office.ledger.numbers import last_number
from fjvdesk.office.session import backups
from fjvdesk.office.supply import parties
from fjvdesk.store import copies
from fjvdesk.store.tables.register import Tenancy
from fjvdesk.ui.app import show_fault
from tests.support.books import damage, invoice_fees
from tests.support.town import add_house


def test_closing_the_file_backs_it_up_in_both_folders(user, office, tmp_path):
    (stick := tmp_path / "usb").mkdir()
    user.open(office)
    user.menu("Sikkerhedskopier")
    user.will_pick(stick)
    user.click("Vælg mappe")
    user.look("backups")
    user.click("Gem, og tag en kopi nu")
    assert "taget og kontrolleret" in user.text()
    user.click("OK")
    user.menu("Sikkerhedskopier")
    assert user.text().count("fylder 1 MB") == 2
    user.click("Annullér")

    user.window.desk.run(add_house)
    user.menu("Luk filen")

    for folder in (copies.folder_of(office.path), next(stick.iterdir())):
        assert [copy.reason for copy in copies.copies_in(folder, office.path)] == ["ved lukning", "manuel"]


def test_a_damaged_file_leads_to_a_restore(user, office, monkeypatch):
    house = office.run(add_house)
    office.run(invoice_fees, house)
    office.read(backups.back_up, "manuel")
    office.close()
    damage(office.path, "change")

    monkeypatch.setattr("fjvdesk.ui.shell.agenda._CALM_MS", 0)
    user.window.open_path(office.path)
    user.qtbot.waitUntil(lambda: "beskadiget" in user.text(), timeout=30_000)
    user.click("Gendan en sikkerhedskopi")
    assert user.rows("Sikkerhedskopier")[0][1:3] == ["manuel", "1"]
    user.fill("Sidste sendte nummer", 7)
    user.look("restore")
    user.click("Gendan")

    assert "Næste dokument får nummer 8" in user.text()
    assert user.window.desk.read(last_number) == 7
    user.click("OK")
    user.menu("Kontrollér datafilen")
    assert "er i orden" in user.text()


def test_a_second_window_offers_read_only(user, office):
    user.window.open_path(office.path)
    assert "er åben hos" in user.text()

    user.click("Åbn skrivebeskyttet")
    assert "skrivebeskyttet" in user.window.windowTitle()
    assert "intet kan ændres" in user.text()

    for editing in ("Ny ejendom", "Indlæs fil", "Brev til flere kunder"):
        user.menu(editing)
        assert "intet kan ændres" in user.text()
        user.click("OK")
        assert not user.in_dialog

    user.menu("Indstillinger")
    with pytest.raises(AssertionError, match="Gem is disabled"):
        user.click("Gem")
    user.click("Annullér")

    user.menu("Arbejdsdato")
    user.fill("Arbejdsdato", "01.02.2027")
    user.click("Gem")
    assert "Arbejdsdato 01.02.2027" in user.text()


def test_an_unexpected_error_keeps_what_was_typed_and_logs_no_name(user, office):
    user.open(office)
    user.menu("Indstillinger")
    user.fill("Adresse", "Halvt skrevet")
    name = "Søren Kjærgaard"

    try:
        {}[name]
    except KeyError as error:
        show_fault(user.window, error)

    assert "uventet fejl" in user.text() and "KeyError" not in user.text()
    user.click("OK")
    assert user.field("Adresse").text() == "Halvt skrevet"
    logged = log_path().read_text(encoding="utf-8")
    assert "KeyError" in logged and "test_safety_window.py" in logged and "Søren" not in logged


def test_a_former_customer_is_exported_and_anonymised(user, office, tmp_path):
    def left_long_ago(books):
        house = add_house(books, "Valdemar Enestående")
        books.session.exec(select(Tenancy)).one().last_day = date(2020, 6, 30)
        return house

    house = office.run(left_long_ago)
    user.open(office)
    user.menu("Udlevér en kundes oplysninger")
    user.fill("Kunde", "valdemar")
    user.will_pick(tmp_path / "kunde.zip")
    user.click("Gem")
    assert (tmp_path / "kunde.zip").exists()

    user.menu("Anonymisér tidligere kunder")
    user.select("Tidligere kunder", "Valdemar")
    user.look("anonymise")
    user.click("Anonymisér de valgte")
    assert "kan ikke fortrydes" in user.text()
    user.click("Anonymisér")

    assert office.read(parties.customers)[house.customer].name == "Anonymiseret"


def test_the_self_test_passes_from_the_welcome_page(user):
    user.window.show_welcome()
    user.menu("Selvtest")
    user.look("self-test")

    assert user.text().count("I orden") == 10
    assert "Selvtesten er bestået" in user.text()


def test_the_self_test_says_what_failed_and_what_it_could_not_try(cli, monkeypatch):
    def full_disk(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("fjvdesk.office.self_test.steps.create_demo", full_disk)

    status, report, _ = cli("selftest")

    assert status == 1
    assert "Fejl: Opret en demo. Disken er fuld" in report
    assert "Ikke prøvet: Gendan kopien" in report
    assert "I orden: Skriv og læs et regneark" in report
