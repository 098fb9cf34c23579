"""Checking the data file also looks at the files that it keeps."""

from fjvdesk.office.bookkeeping import accrual
from fjvdesk.office.bookkeeping.ledger_files import FileForm
from fjvdesk.office.counter import attachments, notes
from fjvdesk.office.safety.verify import verify
from tests.support.books import sql
from tests.support.yearend import read_house


def test_a_cut_attachment_and_an_unreadable_export_are_found(office, tmp_path):
    topic = notes.Topic(office.run(read_house).customer)
    scan = tmp_path / "skifteretsattest.pdf"
    scan.write_bytes(b"%PDF-1.4 \x00 and more")
    office.run(notes.write, topic, "Ringede")
    office.run(attachments.attach, topic, [scan])
    office.run(accrual.hand_over, tmp_path / "p.csv", 2026, FileForm())
    assert office.read(verify) == []

    sql(office.path, "UPDATE note_file SET content = substr(content, 1, 4)")
    sql(office.path, "UPDATE ledger_file SET parcel = substr(parcel, 1, 20)")

    assert [problem.message for problem in office.read(verify)] == [
        "Den vedhæftede fil »skifteretsattest.pdf« er ikke hel.",
        "Eksportens indhold kan ikke læses.",
    ]
