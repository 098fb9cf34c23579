"""A step against a debtor is doubted while the letter that it rests on lies in the outbox."""

from datetime import date

from fjvdesk.office.arrears import shutoffs
from fjvdesk.office.arrears.proposals import propose
from fjvdesk.office.ledger import dispatches
from tests.support.debtor import bill, on, send
from tests.support.town import add_house


def reason(office, day):
    (row,) = on(office, day).read(propose).rows
    return row.reason


def test_an_unsent_bill_is_named_until_it_has_gone(office):
    house = office.run(add_house)
    number = office.run(bill, house, 4000, "2026-02-05", posted=False)
    assert "kunden har ikke fået regning nr. 1, som stadig ligger i Udbakke" in reason(office, "2026-02-16")

    office.run(dispatches.record, [number], dispatches.Way.OTHER)

    assert reason(office, "2026-02-16") == "Forfaldt 05.02.2026"


def test_a_bill_that_only_waits_to_be_sent_again_is_not_named(office, house):
    office.run(dispatches.expect, {house.bill: house.customer})

    assert reason(office, "2026-02-16") == "Forfaldt 05.02.2026"


def test_a_notice_after_an_unsent_reminder_is_doubted(office, house):
    send(office, "2026-02-16", house, "reminder", posted=False)
    doubts = []

    send(office.heard_by(doubts.extend), "2026-03-02", house, "shutoff_notice")

    assert [doubt.text for doubt in doubts if doubt.mend == "outbox"] == [
        "Søren Kjærgaard: Kunden har ikke fået rykker nr. 2, som stadig ligger i Udbakke."
    ]


def test_an_unsent_notice_is_named_before_and_at_the_shutoff(office, house):
    send(office, "2026-02-16", house, "reminder")
    send(office, "2026-03-02", house, "shutoff_notice", posted=False)
    unsent = "har ikke fået lukkevarsel nr. 3 og brev nr. 4"
    day = date(2026, 4, 10)
    doubts = []

    assert unsent in reason(office, "2026-04-10")
    assert unsent in office.read(shutoffs.plan_visit, house.customer, day).text
    office.heard_by(doubts.extend).run(shutoffs.shut_off, house.customer, day, shutoffs.CHECKLIST)
    assert any(unsent in doubt.text for doubt in doubts)


def test_the_first_reminder_for_an_unsent_bill_is_doubted(office):
    house = office.run(add_house)
    office.run(bill, house, 4000, "2026-02-05", posted=False)
    doubts = []

    send(office.heard_by(doubts.extend), "2026-02-16", house, "reminder")

    assert any("ikke fået regning nr. 1" in doubt.text for doubt in doubts)


def test_an_unsent_bill_that_fell_due_after_the_reminder_is_named(office, house):
    send(office, "2026-02-16", house, "reminder")
    office.run(bill, house, 4000, "2026-03-05", posted=False)

    assert "ikke fået regning nr. 3" in reason(office, "2026-03-20")
