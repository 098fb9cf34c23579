"""What comes in between the runs, each from the search box to its result."""

from datetime import date
from decimal import Decimal

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QImage
from PySide6.QtWidgets import QApplication, QCheckBox

from fjvdesk.core import danish
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.aconto import one_off
from fjvdesk.office.connections import cases
from fjvdesk.office.connections.cases import Enquiry
from fjvdesk.office.ledger import accounts, dispatches, documents
from fjvdesk.office.moves import recording
from fjvdesk.office.moves.recording import Move
from fjvdesk.office.payments import booking
from fjvdesk.office.register.create import CustomerDetails
from tests.support.debtor import add_debtor, balance, bill, on, send
from tests.support.town import add_house, add_standard_year


def look_up(user, typed):
    user.fill("Søg", typed)
    user.type("\n")


def drop(user, *paths):
    """Drops files on the right side of the window, as from Stifinder."""
    files = QMimeData()
    files.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    how = (
        QPointF(900, 110),
        Qt.DropAction.CopyAction,
        files,
        Qt.MouseButton.LeftButton,
        Qt.KeyboardModifier.NoModifier,
    )
    for kind in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(user.window.windowHandle(), kind(*how))
    user.settle()


def huskeliste(user):
    agenda = user.window.workspace.agenda
    agenda.todos = None
    agenda.gather()
    user.qtbot.waitUntil(lambda: agenda.todos is not None)
    return agenda


def test_a_call_is_noted_followed_up_from_huskeliste_mended_and_deleted(user, office):
    office.run(add_house)
    office.run(add_house, "Åse Bæk", "Torvet 1")
    user.open(office)
    look_up(user, "kjærgård")

    user.click("Ny note")
    user.click("Gem")
    assert "Skriv noten." in user.text()
    user.type("Radiatoren <b>banker</b>")
    user.click("Om en uge")
    user.look("note")
    user.click("Gem")

    assert user.rows("Forløb")[0][:5] == ["15.01.2027", "Note", "Radiatoren <b>banker</b>", "", "Følg op 22.01.2027"]
    look_up(user, "torvet")
    agenda = huskeliste(user)
    user.click("Huskeliste")
    texts = [todo.text for todo in agenda.todos]
    agenda.list.setCurrentRow(texts.index("Følg op, Søren Kjærgaard: Radiatoren <b>banker</b>"))
    user.type("\n", agenda.list)
    assert "Følg op 22.01.2027: Radiatoren" in user.text()
    user.look("customer-beside-huskeliste")
    assert user.flaws() == []

    user.click("Fulgt op")
    assert not any("Følg op," in todo.text for todo in huskeliste(user).todos)
    user.click("Ret noten")
    user.fill("Note", "Smeden har været der")
    user.click("Gem")
    assert ["Smeden har været der", "", "Fulgt op 15.01.2027"] in [cells[2:5] for cells in user.rows("Forløb")]
    user.click("Ret noten")
    user.fill("Kunde", "åse")
    user.click("Gem")
    assert "Smeden" not in str(user.rows("Forløb"))
    look_up(user, "åse")
    user.select("Forløb", "Smeden")
    user.click("Slet")
    user.click("Slet")
    assert {cells[1] for cells in user.rows("Forløb")} == {"Ændring"}
    assert "Smeden" not in str(user.rows("Forløb"))


def test_a_scanned_letter_and_a_photo_are_attached_to_a_customer_a_property_and_a_case(user, office, tmp_path):
    house = office.run(add_debtor, "2027-02-01")
    office.run(cases.create_case, Enquiry("Nyvej 1", "9370", "Hals", "Bo Ege"))
    letter = tmp_path / "Klage.pdf"
    letter.write_bytes(render(office.read(documents.load, house.bill)))
    scanned = letter.read_bytes()
    photo = QImage(1600, 1200, QImage.Format.Format_RGB32)
    photo.fill(Qt.GlobalColor.gray)
    photo.save(str(tmp_path / "måler.jpg"))
    user.open(office)

    look_up(user, "søren")
    drop(user, letter)
    user.type("Klager over raten")
    user.look("attach")
    user.click("Vedhæft")
    letter.unlink()
    assert user.rows("Forløb")[0][1:3] == ["Fil", "Klage.pdf: Klager over raten"]
    user.click("Vis filen")
    user.look("attachment")
    user.will_pick(tmp_path / "kopi.pdf")
    user.click("Gem en kopi")
    assert (tmp_path / "kopi.pdf").read_bytes() == scanned
    user.click("Luk")

    look_up(user, "havnegade 12")
    drop(user, tmp_path / "måler.jpg")
    user.fill("Handler om", "Kun ejendommen")
    user.click("Vedhæft")
    user.tab("Noter")
    assert [cells[2:4] for cells in user.rows("Noter")] == [["måler.jpg", "Havnegade 12"]]
    user.look("property-notes")
    user.activate("Noter", "måler.jpg")
    assert user.front.windowTitle() == "Vedhæftet fil: måler.jpg"
    user.click("Luk")

    look_up(user, "bo ege")
    assert "Tilslutningssag 1, Nyvej 1" in user.text()
    user.tab("Adresser")
    user.click("Gå til adressen")
    drop(user, tmp_path / "kopi.pdf")
    user.click("Vedhæft")
    user.tab("Noter")
    user.will_pick(tmp_path / "måler.jpg")
    user.click("Vedhæft fil")
    user.click("Vedhæft")
    assert [cells[1] for cells in user.rows("Noter")] == ["måler.jpg", "kopi.pdf"]
    user.look("case-notes")
    assert user.flaws() == []

    user.menu("Noter og filer")
    assert [cells[3] for cells in user.rows("Noter og filer")] == [
        "Bo Ege",
        "Bo Ege",
        "Havnegade 12",
        "Søren Kjærgaard",
    ]
    user.look("all-notes")
    user.select("Noter og filer", "Klage.pdf")
    user.click("Gå til")
    assert user.table("Forløb").current.text == "Klage.pdf: Klager over raten"


def test_a_table_that_is_dropped_on_a_property_can_still_be_imported(user, office, tmp_path):
    office.run(add_house)
    (tmp_path / "tal.csv").write_text("Målernr;Dato;Energi\n07120001;31.12.2026;100\n", encoding="utf-8")
    user.open(office)
    look_up(user, "havnegade")

    drop(user, tmp_path / "tal.csv")
    user.click("Indlæs filen i stedet")

    assert user.front.windowTitle().startswith("Indlæs")


def test_someone_who_has_moved_out_gets_their_own_page_and_the_newcomer_none_of_it(user, office):
    house = on(office, "2026-03-01").run(add_debtor, "2026-03-15")
    office.run(dispatches.record, [house.bill], dispatches.Way.PAPER)
    send(office, "2026-04-01", house, "reminder")
    newcomer = CustomerDetails("Åse Bæk", email="aase@example.dk", care_of="Ib Eg")
    forwarding = recording.Address("Nyvej 4", "9000", "Aalborg")
    move = Move(date(2026, 6, 14), newcomer, forwarding=forwarding, fee="move")
    on(office, "2026-06-20").run(recording.record_move, house.installation, move)
    (fee,) = office.read(one_off.waiting)
    user.open(office)

    look_up(user, "søren")

    (row,) = user.rows("Ejendomme")
    assert row[:2] == ["Havnegade 12", "Søren Kjærgaard (tidligere)"]
    owed = row[2]
    assert owed == danish.amount(balance(office, house.customer))
    for text in (
        "Tidligere kunde · var beboer på Havnegade 12, 9370 Hals til og med 14.06.2026",
        "Nyvej 4, 9000 Aalborg",
        f"{owed} kr. siden 15.03.2026",
        "Rykker af 01.04.2026",
        fee.line.text,
    ):
        assert text in user.text()
    assert ["4.000,00", "Forfaldet 15.03.2026", "Udskrevet"] in [cells[3:] for cells in user.rows("Forløb")]
    user.look("leaver")

    user.click("Vis ejendommen")
    user.look("newcomer")
    for text in ("Beboer: Åse Bæk", "aase@example.dk", "c/o Ib Eg", "Indbetalingskort"):
        assert text in user.text()
    for text in ("Rykker", owed, fee.line.text):
        assert text not in user.text()
    user.fill("Vis i listen", "Tidligere kunder")
    assert user.rows("Ejendomme") == [row]


def test_a_payment_on_the_wrong_customer_is_moved_in_one_step(user, office):
    wrong = office.run(add_house)
    right = office.run(add_debtor, "2027-02-01", "Åse Bæk", "Torvet 1")
    office.run(booking.book_payment, wrong.customer, Decimal(4000), date(2027, 1, 15))
    user.open(office)
    look_up(user, "søren")
    assert "4.000,00 kr. til gode" in user.text()

    user.select("Forløb", "Indbetaling")
    user.click("Flyt indbetalingen")
    user.fill("Kunde", "åse")
    user.click("Flyt")

    assert "til gode" not in user.text()
    look_up(user, "åse")
    assert [cells[3:5] for cells in user.rows("Forløb")[:2]] == [["-4.000,00", ""], ["4.000,00", "Betalt"]]
    assert [balance(office, house.customer) for house in (wrong, right)] == [0, 0]


def test_a_plan_for_one_bill_at_so_much_a_month_shows_at_a_glance_also_when_it_is_broken(user, office):
    house = on(office, "2026-03-01").run(add_debtor, "2026-03-15")
    office.run(bill, house, 1000, "2026-05-15")
    desk = user.open(on(office, "2026-04-01"))
    look_up(user, "søren")
    assert "4.000,00 kr. siden 15.03.2026" in user.text()

    user.menu("Betalingsordning")
    ticks = [box.text() for box in user.visible(QCheckBox) if "forfald" in box.text()]
    user.fill_all({ticks[0]: True, ticks[1]: False, "Deles op i": "Et fast beløb", "Beløb om måneden": "1500"})
    user.fill_all({"Med takstbladets gebyr": False, "Med renter til i dag": False})
    assert "det sidste af 3 er 1.000,00 kr. den 01.07.2026" in user.text()  # after 1.500 kr. in May and in June
    user.click("Udsted")
    assert "4.000,00" in user.letters_text()
    user.click("Luk")

    assert "Betalingsordning af 01.04.2026, rest 4.000,00 kr." in user.text()
    assert "1.500,00 kr. i afdrag 01.05.2026" in user.text()
    assert "5.000,00 kr." in user.text()  # none of it is due
    on(office, "2026-05-20")
    desk.changed.emit()
    user.click("Vis ejendommen")
    assert "Betalingsordningen er misligholdt: 1.500,00 kr. bagud" in user.text()
    assert "2.500,00 kr. siden 01.05.2026" in user.text()  # the first part, and the other bill
    user.look("broken-plan")

    user.window.resize(910, 480)  # a small screen at 150 %
    user.settle()
    user.window.resize(910, 480)  # as a drag does, once the page has made room
    user.settle()
    user.look("low-property")
    assert "Forfaldet: 2.500,00 kr. siden 01.05.2026" in user.text()
    user.click("Vis kunden")
    user.look("low-customer")
    assert (user.window.size().toTuple(), user.flaws()) == ((910, 480), [])


def test_last_years_surplus_goes_back_to_everyone_and_shows_on_each_customer(user, office):
    for name, address in (("Søren Kjærgaard", "Havnegade 12"), ("Åse Bæk", "Torvet 1")):
        office.run(add_standard_year, office.run(add_house, name, address).meter, 2026)
    user.open(office)
    look_up(user, "åse")

    user.menu("Betal overskud tilbage")
    user.fill_all({"Beløb": "1000", "Gives": "Som kreditnotaer nu"})
    user.click("Vis andelene")
    user.click("Betal tilbage")
    user.front.reject()

    # They used the same, so each gets 500 kr. and its VAT.
    assert list(office.read(accounts.balances).values()) == [-625, -625]
    assert "625,00 kr. til gode" in user.text()
    assert user.rows("Forløb")[0][3] == "-625,00"
