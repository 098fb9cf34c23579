from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.billing.receivables.holds import HoldReason
from fjvdesk.office.counter.glance import glance, identity
from fjvdesk.office.counter.timeline import timeline
from fjvdesk.office.ledger import holds
from fjvdesk.office.moves import recording
from fjvdesk.office.moves.recording import Move
from fjvdesk.office.payments import answers, booking, sending
from fjvdesk.office.payments.bill_states import BillState, bill_states
from fjvdesk.office.register import create
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.register import Customer, Tenancy
from tests.support.budget import add_mandate, budgeted_house
from tests.support.payments import DUE, add_payer, automatic, bill, debits, delivery, on, saved
from tests.support.town import UTILITY, add_house


@pytest.fixture
def office(make_office):
    return make_office("hals", date(2026, 1, 20))


def test_a_draw_is_not_overdue_until_betalingsservice_has_said_no(office, tmp_path):
    house = office.run(add_payer)
    rate = office.run(bill, house, "4000")
    office.run(bill, house, "300", date(2026, 2, 20), kind="invoice")
    office.run(sending.write_delivery, DUE, tmp_path / "0601.txt")

    before = office.read(glance, house.customer)
    assert (before.overdue, before.not_due) == (0, 4300)
    assert before.coming == ["4.000,00 kr. trækkes 05.02.2026", "300,00 kr. betales 20.02.2026"]
    assert office.read(bill_states, house.customer)[rate].text == "Via Betalingsservice 05.02.2026"

    later = on(office, date(2026, 2, 10))
    unanswered = later.read(glance, house.customer)
    assert (unanswered.overdue, unanswered.not_due) == (0, 4300)
    assert "svar er ikke indlæst" in unanswered.alerts[0].text

    ((key, oere, reference),) = debits(tmp_path / "0601.txt")
    later.run(answers.read_delivery, saved(tmp_path, delivery([automatic("0237", key, oere, reference)])))
    later.run(booking.book_payment, house.customer, Decimal(1000), date(2026, 2, 10), document=rate)
    rejected = later.read(glance, house.customer)
    assert (rejected.overdue, rejected.overdue_since, rejected.not_due) == (3000, DUE, 300)
    assert later.read(bill_states, house.customer)[rate] == BillState(
        "Forfaldet 05.02.2026, rest 3.000,00 kr.", overdue=True
    )

    later.run(booking.write_off, house.customer, Decimal(3000), "Konkurs", document=rate)
    assert later.read(bill_states, house.customer)[rate] == BillState("Delvis afskrevet", met=True)


def test_the_next_draw_is_the_planned_rates_of_all_the_customers_installations(office):
    house = office.run(budgeted_house, 2026)
    other = office.run(budgeted_house, 2026, "Ib Eg", "Torvet 1")
    office.run(add_mandate, house)
    office.run(lambda books: books.get(Tenancy, other.installation).sqlmodel_update({"customer_id": house.customer}))

    # Each is a quarter of 16.651,88 kr., in whole kroner: 4.163 kr.
    assert office.read(glance, house.customer).coming == ["8.326,00 kr. trækkes 05.02.2026 (planlagt)"]

    office.run(holds.place, house.customer, holds.HoldTerms(HoldReason.ESTATE, date(2026, 3, 1), stops_collection=True))
    held = office.read(glance, house.customer)
    assert held.coming == []
    assert [alert.text for alert in held.alerts] == ["I bero: dødsbo, ses på igen 01.03.2026"]


def test_someone_who_has_moved_but_still_owns_is_not_a_former_customer(office):
    house = office.run(add_house)
    office.run(create.set_owner, house.property, house.customer, date(2019, 6, 1))
    assert office.read(identity, house.customer).whereabouts.startswith("Beboer og ejer på Havnegade 12")

    office.run(recording.record_move, house.installation, Move(date(2025, 12, 31), create.CustomerDetails("Åse")))

    who = office.read(identity, house.customer)
    assert (who.has_left, who.whereabouts) == (False, "Ejer på Havnegade 12, 9370 Hals siden 01.06.2019")


def test_the_timeline_has_each_krone_of_the_account_once(office):
    house = office.run(add_house)
    office.run(bill, house, "4000")
    office.run(booking.book_payment, house.customer, Decimal(1500), date(2026, 1, 20))
    mistake = office.run(booking.book_payment, house.customer, Decimal(700), date(2026, 1, 20)).id
    office.run(booking.reverse, mistake, "Bogført to gange")

    events = [event for event in office.read(timeline, house.customer) if event.amount]

    assert [(event.amount, event.void) for event in events] == [
        (700, False),
        (-700, True),
        (-1500, False),
        (4000, False),
    ]


def test_a_second_name_is_not_taken_for_another_address(office):
    house = office.run(add_house)
    office.run(lambda books: setattr(books.get(Customer, house.customer), "second_name", "Ib Holm"))

    assert office.read(glance, house.customer).letters == "Får breve på papir."


def test_a_utility_without_slips_is_paid_by_transfer(office):
    house = office.run(add_house)
    office.run(Books.save, UTILITY.changed(fi_creditor="", bank_account="1234 1234567890"))

    assert office.read(glance, house.customer).pays.startswith("Bankoverførsel")
