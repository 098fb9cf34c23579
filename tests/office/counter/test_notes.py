from datetime import date
from zipfile import ZipFile

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.office.connections import cases
from fjvdesk.office.connections.cases import Enquiry
from fjvdesk.office.counter import attachments, notes, todo
from fjvdesk.office.counter.notes import Topic
from fjvdesk.office.moves import recording
from fjvdesk.office.moves.recording import Move
from fjvdesk.office.register import create, deleting
from fjvdesk.office.register.create import CustomerDetails
from fjvdesk.office.safety import anonymising, personal_export
from tests.support.debtor import on
from tests.support.town import add_house


@pytest.fixture
def scan(tmp_path):
    path = tmp_path / "Brev fra Søren.pdf"
    path.write_bytes(b"scanned-secret" * 2000)
    return path


def texts(office, topic):
    return [note.text for note in office.read(notes.notes_on, topic)]


def test_a_follow_up_is_urgent_from_its_day_and_comes_back_with_a_new_date(office):
    house = office.run(add_house)
    note_id = office.run(notes.write, Topic(house.customer), "Ring om\nmåleren", date(2027, 1, 22))

    def listed():
        return [(entry.text, entry.due, entry.urgent) for entry in office.read(lambda books: list(todo.todos(books)))]

    assert listed() == [("Følg op, Søren Kjærgaard: Ring om måleren", date(2027, 1, 22), False)]
    on(office, "2027-01-25").run(notes.mend, note_id, house.customer, "Ring igen", date(2027, 1, 22))
    assert listed() == [("Følg op, Søren Kjærgaard: Ring igen", date(2027, 1, 22), True)]
    office.run(notes.set_followed_up, note_id, done=True)
    assert listed() == []
    with pytest.raises(Refused, match="Datoen er passeret"):
        office.run(notes.mend, note_id, house.customer, "Ring igen", date(2027, 1, 24))
    office.run(notes.mend, note_id, house.customer, "Ring igen", date(2027, 2, 1))
    assert len(listed()) == 1


def test_the_export_and_anonymising_reach_a_persons_notes_but_not_the_buildings(office, scan, tmp_path):
    house = office.run(add_house)
    theirs = office.read(notes.topic_at, house.installation)
    office.run(notes.write, theirs, "Har en hemmelig hund", date(2027, 2, 1))
    office.run(attachments.attach, theirs, [scan, scan], "Klage")
    office.run(notes.write, Topic(installation_id=house.installation), "Stophanen er i skuret")
    office.run(recording.record_move, house.installation, Move(date(2027, 1, 31), CustomerDetails("Åse")))

    office.read(personal_export.export, house.customer, tmp_path / "kunde.zip")
    on(office, "2033-01-01").run(anonymising.anonymise, [house.customer])

    with ZipFile(tmp_path / "kunde.zip") as archive:
        sheet = archive.read("Noter.csv").decode("utf-8-sig")
        copies = [archive.read(f"Filer/{number} Brev fra Søren.pdf") for number in (2, 3)]
    assert "Har en hemmelig hund" in sheet
    assert "Stophanen" not in sheet
    assert copies == [scan.read_bytes()] * 2
    assert texts(office, Topic(installation_id=house.installation)) == ["Stophanen er i skuret"]
    for secret in (b"scanned-secret", b"hemmelig hund", b"Brev fra S"):
        assert secret not in office.path.read_bytes()
    with pytest.raises(Refused, match="anonymiseret"):
        office.run(notes.write, Topic(house.customer), "Ringede igen")


def test_files_that_cannot_be_kept_are_refused_together_with_the_others(office, scan, tmp_path, monkeypatch):
    topic = Topic(office.run(add_house).customer)
    (tmp_path / "tom.pdf").touch()
    (tmp_path / "stor.jpg").write_bytes(bytes(10 * 1024 * 1024 + 1))
    reasons = {"tom.pdf": "er tom", "stor.jpg": "10 MB", "væk.pdf": "findes ikke", "": "en mappe"}

    for name, reason in reasons.items():
        with pytest.raises(Refused, match=reason):
            office.run(attachments.attach, topic, [scan, tmp_path / name])
    assert texts(office, topic) == []

    monkeypatch.setattr(attachments, "ROOM_FOR_ALL", 50_000)  # the scan is 28,000 bytes
    office.run(attachments.attach, topic, [scan])
    with pytest.raises(Refused, match="ikke plads til 27 kB mere"):
        office.run(attachments.attach, topic, [scan])
    office.run(notes.remove, 1)
    assert b"scanned-secret" not in office.path.read_bytes()
    office.run(attachments.attach, topic, [scan])


def test_nothing_is_deleted_from_under_a_note(office):
    house = office.run(add_house)
    customer_id = office.run(create.create_customer, CustomerDetails("Ida")).id
    case_id = office.run(cases.create_case, Enquiry("Nyvej 1", "9370", "Hals", "Bo"))
    office.run(notes.write, Topic(customer_id), "Ringede")
    office.run(notes.write, office.read(notes.topic_at, house.installation), "Ringede")
    office.run(notes.write, office.read(notes.topic_of_case, case_id), "Vil vente til maj")

    for delete, key in (
        (deleting.delete_customer, customer_id),
        (deleting.delete_installation, house.installation),
        (cases.delete_case, case_id),
    ):
        with pytest.raises(Refused, match="har noter eller vedhæftede filer"):
            office.run(delete, key)

    office.run(cases.update_case, case_id, Enquiry("Nyvej 1", "9370", "Hals", customer_id=customer_id))
    assert texts(office, Topic(customer_id)) == ["Vil vente til maj", "Ringede"]
