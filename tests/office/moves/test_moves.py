from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.office.aconto.rates import issue_rate
from fjvdesk.office.crediting.by_hand import credit_document
from fjvdesk.office.ledger import accounts, documents
from fjvdesk.office.ledger.statements import billed_instalments, issued_statements, open_charges
from fjvdesk.office.moves import meter_mending, move_mending, move_standing, recording
from fjvdesk.office.moves.recording import Address, Move
from fjvdesk.office.register import meters, people
from fjvdesk.office.register.create import CustomerDetails
from fjvdesk.office.register.heading import heading
from fjvdesk.office.register.todo import loose_ends
from fjvdesk.office.yearend.corrections import correct, differences
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.store.tables.register import OwnerLiability
from tests.support.register import amounts, days_read, read, statements_of, the_statement
from tests.support.town import add_house, add_reading, add_standard_year

DAY = date(2026, 6, 14)  # the 165th
READING = read(DAY, "110", "2250", "153000", "74250")
# (750 + 130 × 25) × 165/365 = 339,04 + 1.469,18; 10 MWh × 515; the fee of 100; and 25 % VAT
FINAL_TOTAL = Decimal("8822.78")


@pytest.fixture
def house(office):
    house = office.run(add_house)
    office.run(add_standard_year, house.meter, 2026)
    return house


def a_move(house, **changes):
    move = Move(DAY, CustomerDetails("Åse Bæk"), {house.meter: READING}, "move", Address("Nyvej 1", "9000", "Aalborg"))
    return replace(move, **changes)


def standing(office, house):
    handover = office.read(move_standing.handovers, house.installation)[0]
    return office.read(move_standing.standing, house.installation, handover)


def who_and_when(office, house):
    found = office.read(move_standing.handovers, house.installation)[::-1]
    return [(each.leaver and each.leaver.name, each.last_day, each.newcomer and each.newcomer.name) for each in found]


def bill_rates(office, year, *numbers):
    today, office.work_date = office.today, date(year, 1, 10)
    for number in numbers:
        office.run(issue_rate, year, number)
    office.work_date = today


def test_a_move_gives_a_final_statement_with_the_fee_sent_to_the_new_address(office, house):
    office.run(recording.record_move, house.installation, a_move(house))
    assert [each.day for each in office.read(loose_ends, "moves")] == [DAY]

    (letter,) = office.run(move_standing.issue_final, house.installation, DAY)

    assert Decimal(letter.figures["total"]) == FINAL_TOTAL
    assert letter.receiver.address == ("Nyvej 1", "9000 Aalborg")
    assert the_statement(office, 2026).use.kwh == 8100
    assert office.read(loose_ends, "moves") == []


def test_rates_due_after_the_move_are_credited_and_the_newcomer_gets_the_dates_left(office, house):
    bill_rates(office, 2026, 1, 2, 3)
    office.work_date = date(2026, 6, 15)

    office.run(recording.record_move, house.installation, a_move(house))

    assert [row.rate for row in office.read(billed_instalments, 2026)] == [1, 2]
    assert [rate.due for rate in standing(office, house).rates] == [date(2026, 7, 6), date(2026, 10, 5)]


def test_a_move_notified_ahead_waits_for_its_reading_and_charges_the_fee_once(make_office):
    office = make_office(today=date(2026, 5, 1))
    house = office.run(add_house)
    office.run(add_reading, house.meter, date(2025, 12, 31), "100", "2000", "136000", "66000")
    with pytest.raises(Refused, match="ikke kommet endnu"):
        office.run(recording.record_move, house.installation, a_move(house))

    office.run(recording.record_move, house.installation, a_move(house, readings={}))
    assert standing(office, house).statement.state == "waiting"
    assert office.read(heading, house.installation).notices == ["Flytning meldt med 14.06.2026 som sidste dag."]

    office.work_date = date(2026, 6, 20)
    assert standing(office, house).statement.field == "readings"
    office.run(recording.complete_move, house.installation, a_move(house))
    assert standing(office, house).statement.figure("total") == FINAL_TOTAL


def test_vacant_days_go_to_the_owner_until_somebody_moves_in(office, house):
    office.run(recording.record_move, house.installation, a_move(house, newcomer=None))
    assert len(office.read(loose_ends, "unowned")) == 1

    office.run(recording.change_owner, house.installation, CustomerDetails("Udlejer ApS"), date(2019, 6, 1))
    office.run(recording.record_move, house.installation, Move(date(2026, 8, 31), CustomerDetails("Åse Bæk")))

    assert who_and_when(office, house) == [
        ("Søren Kjærgaard", DAY, "Udlejer ApS"),
        ("Udlejer ApS", date(2026, 8, 31), "Åse Bæk"),
    ]
    assert [each.period.days for each in statements_of(office, 2026)] == [165, 78, 122]
    assert sum(each.use.kwh for each in statements_of(office, 2026)) == 18100


def test_a_sale_of_a_let_house_leaves_the_tenant_paying(office, house):
    for name, day in (("Sælger", date(2019, 6, 1)), ("Køber", DAY)):
        office.run(recording.change_owner, house.installation, CustomerDetails(name), day)

    assert office.read(heading, house.installation).owner.name == "Køber"
    assert who_and_when(office, house) == []
    assert office.read(loose_ends, "moves") == []


def test_a_move_reported_two_statements_late_leaves_the_leaver_owing_only_their_own_days(office, house):
    office.work_date = date(2028, 2, 1)
    office.run(add_reading, house.meter, date(2027, 12, 31), "136.2", "2940", "199920", "97020")
    bill_rates(office, 2026, 1, 2, 3, 4)
    office.run(issue_statements, 2026, [house.installation])
    bill_rates(office, 2027, 1, 2, 3, 4)
    office.run(issue_statements, 2027, [house.installation])

    office.run(recording.record_move, house.installation, a_move(house))
    assert len(standing(office, house).stale) == 2
    office.run(correct, [house.installation], "Flytning meldt for sent")

    assert office.read(accounts.balances)[house.customer] == FINAL_TOTAL
    assert [row.last_day for row in office.read(issued_statements, None)] == [
        DAY,
        date(2026, 12, 31),
        date(2027, 12, 31),
    ]
    assert office.read(differences) == []


def test_a_move_put_in_before_a_later_one_hands_that_ones_fee_to_the_newcomer(office, house):
    later = date(2026, 9, 30)
    office.run(recording.record_move, house.installation, Move(later, CustomerDetails("Bo Ege"), fee="move"))

    office.run(recording.record_move, house.installation, a_move(house))

    assert who_and_when(office, house) == [("Søren Kjærgaard", DAY, "Åse Bæk"), ("Åse Bæk", later, "Bo Ege")]
    assert [amounts(each, "move") for each in statements_of(office, 2026)] == [[100], [100], []]


def test_a_wrong_date_takes_the_reading_the_fee_and_the_sale_along(office, house):
    wrong = date(2026, 7, 14)
    move = a_move(house, last_day=wrong, readings={house.meter: READING._replace(day=wrong)}, newcomer_owns=True)
    office.run(recording.record_move, house.installation, move)
    office.run(move_standing.issue_final, house.installation, wrong)

    office.run(move_mending.redate_move, house.installation, wrong, DAY)
    office.run(correct, [house.installation], "Forkert dato")

    assert wrong not in days_read(office, house.meter)
    assert office.read(move_mending.owners, house.installation)[0][0].first_day == date(2026, 6, 15)
    assert office.read(accounts.balances)[house.customer] == FINAL_TOTAL


def test_undoing_a_settled_move_gives_the_leaver_the_whole_year_without_a_fee(office, house):
    office.run(recording.record_move, house.installation, a_move(house, newcomer_owns=True))
    bill_rates(office, 2026, 4)
    office.run(move_standing.issue_final, house.installation, DAY)

    office.run(move_mending.undo_move, house.installation, DAY)
    office.run(correct, [house.installation], "Flytningen blev ikke til noget")

    assert {key: owed for key, owed in office.read(accounts.balances).items() if owed} == {
        house.customer: Decimal("16651.88")
    }
    assert office.read(move_mending.owners, house.installation) == []


def test_leaving_the_utility_ends_every_charge_and_can_be_undone(office):
    house = office.run(add_house)
    office.run(add_reading, house.meter, date(2025, 12, 31), "100", "2000", "136000", "66000")

    office.run(recording.leave_utility, house.installation, a_move(house, newcomer=None))

    assert the_statement(office, 2026).bill.total == FINAL_TOTAL
    assert statements_of(office, 2027) == []
    assert office.read(heading, house.installation).meters == []

    office.run(move_mending.redate_move, house.installation, DAY, date(2026, 6, 20))
    assert the_statement(office, 2026).period.days == 171

    office.run(move_mending.undo_move, house.installation, date(2026, 6, 20))
    assert len(office.read(heading, house.installation).meters) == 1
    assert office.read(open_charges, None) == []


def owner_pays_all(office, house, first_day, last_day=None):
    office.run(recording.change_owner, house.installation, CustomerDetails("Udlejer ApS"), date(2019, 6, 1))
    liability = OwnerLiability(installation_id=house.installation, first_day=first_day, last_day=last_day, share="all")
    office.run(lambda books: books.add(liability))


def test_a_tenant_who_is_shut_off_is_still_the_one_who_moves_and_pays_the_fee(office, house):
    owner_pays_all(office, house, date(2026, 3, 1), DAY)

    office.run(recording.record_move, house.installation, a_move(house))

    assert office.read(people.details_of, house.customer).address == "Nyvej 1"
    assert [(each.customer_id, each.amount) for each in office.read(documents.listed)] == [(house.customer, 125)]


@pytest.mark.parametrize(
    ("changes", "says"),
    [
        ({"last_day": date(2019, 1, 1), "readings": {}}, "afregnes først fra"),
        ({"newcomer": 1}, "bor der allerede"),
        ({"forwarding": Address("Nyvej 1")}, "hele adressen"),
        ({"readings": {1: read(DAY, "99")}}, "falder"),
    ],
)
def test_a_move_that_cannot_be_right_changes_nothing(office, house, changes, says):
    with pytest.raises(Refused, match=says):
        office.run(recording.record_move, house.installation, a_move(house, **changes))

    assert who_and_when(office, house) == []
    assert len(office.read(people.people)) == 1


def test_the_same_move_cannot_be_recorded_twice(office, house):
    office.run(recording.record_move, house.installation, a_move(house))

    with pytest.raises(Refused, match="allerede flyttet ind"):
        office.run(recording.record_move, house.installation, a_move(house))


def test_an_owner_who_moves_out_pays_on_and_gets_one_final_statement_with_one_fee_at_the_sale(office, house):
    office.run(recording.change_owner, house.installation, house.customer, date(2019, 6, 1))
    office.run(recording.record_move, house.installation, Move(date(2026, 3, 31), fee="move"))
    assert not office.read(move_standing.eve, house.installation, DAY).vacant

    office.run(recording.record_move, house.installation, a_move(house, newcomer_owns=True))

    assert statements_of(office, 2026)[0].bill.total == FINAL_TOTAL


def test_a_sale_reported_late_leaves_a_later_sale_standing(office, house):
    office.run(recording.change_owner, house.installation, CustomerDetails("Sidste køber"), date(2026, 10, 1))

    office.run(recording.record_move, house.installation, a_move(house, newcomer_owns=True))

    owners = office.read(move_mending.owners, house.installation)
    assert [(who.name, row.last_day) for row, who in owners] == [("Sidste køber", None), ("Åse Bæk", date(2026, 9, 30))]


@pytest.mark.parametrize("how", ["the move is undone", "the invoice is credited"])
def test_an_invoiced_move_fee_is_charged_once_and_can_lapse(office, house, how):
    owner_pays_all(office, house, date(2026, 3, 1), DAY)
    office.run(recording.record_move, house.installation, a_move(house, readings={}))
    office.run(recording.complete_move, house.installation, a_move(house))
    assert office.read(accounts.balances) == {house.customer: 125}
    assert office.read(open_charges, None) == []

    if how == "the move is undone":
        office.run(move_mending.undo_move, house.installation, DAY)
    else:
        office.run(credit_document, 1, "Frafaldet")

    assert office.read(accounts.balances) == {house.customer: 0}
    assert office.read(open_charges, None) == []


def test_the_fee_for_a_meter_stays_with_a_shut_off_tenant_when_its_date_is_mended(make_office):
    office, day = make_office("aulum", date(2025, 6, 1)), date(2025, 2, 20)
    house = office.run(add_house)
    owner_pays_all(office, house, date(2025, 3, 1))
    office.run(meters.take_down, house.meter, read(day, "110"), "arrears", fee="meter_removal")

    office.run(meter_mending.move_meter_work, house.installation, day, date(2025, 3, 20))

    assert [row.customer_id for row in office.read(open_charges, None)] == [house.customer]


def letters_go_to(office, house, today):
    office.work_date = today
    return next(each.address for each in office.read(people.people) if each.id == house.customer)


def test_a_forwarding_address_holds_from_the_move_and_follows_its_date(office, house):
    office.work_date = date(2026, 3, 1)
    office.run(recording.record_move, house.installation, a_move(house, readings={}))

    (bill,) = office.run(issue_rate, 2026, 2).documents
    assert bill.receiver.address == ("Havnegade 12", "9370 Hals")
    assert letters_go_to(office, house, DAY) == "Nyvej 1, 9000 Aalborg"

    office.run(move_mending.redate_move, house.installation, DAY, date(2026, 7, 31))
    assert letters_go_to(office, house, date(2026, 7, 30)) == "Havnegade 12, 9370 Hals"


@pytest.mark.parametrize(
    ("since", "expected"), [({}, "Havnegade 12, 9370 Hals"), ({"address": "Ny 2"}, "Ny 2, 9000 Aalborg")]
)
def test_undoing_a_move_brings_back_the_address_unless_another_has_come_since(office, house, since, expected):
    office.run(recording.record_move, house.installation, a_move(house))
    office.run(people.edit_customer, house.customer, replace(office.read(people.details_of, house.customer), **since))

    office.run(move_mending.undo_move, house.installation, DAY)

    assert letters_go_to(office, house, office.today) == expected


def test_the_leavers_credited_rates_are_billed_again_when_they_get_the_days_back(office, house):
    bill_rates(office, 2026, 1, 2, 3, 4)
    owed, office.work_date = office.read(accounts.balances), date(2026, 6, 15)
    office.run(recording.record_move, house.installation, a_move(house))

    later = date(2026, 7, 31)
    (said,) = office.run(move_mending.redate_move, house.installation, DAY, later, with_readings=False)
    assert "nr. 7" in said  # after four bills and two credit notes
    assert [row.rate for row in office.read(billed_instalments, 2026)] == [1, 2, 3]

    office.run(move_mending.undo_move, house.installation, later)
    assert office.read(accounts.balances) == owed
