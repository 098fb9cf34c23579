"""A page's long calculation is done again just as far as a change bears on it, and then gives what a new one would."""

from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.billing.metering.meters import Reading
from fjvdesk.office.agenda.gatherer import Gatherer
from fjvdesk.office.agenda.gathering import agenda
from fjvdesk.office.budget import outlook
from fjvdesk.office.correspondence import monthly
from fjvdesk.office.register import readings
from fjvdesk.office.yearend import issuing, review
from fjvdesk.store.tables.metering import StoredMeter
from fjvdesk.store.tables.register import Customer
from fjvdesk.ui.kept import Kept
from tests.support.town import add_house, add_reading, add_standard_year

LAST_DAY = date(2026, 12, 31)
CALCULATIONS = {
    "statements": (review.review_year, review.review_again, 2026),
    "forecasts": (outlook.outlooks, outlook.outlooks_again, 2026),
    "month": (monthly.listed_rows, monthly.listed_again, date(2026, 12, 1)),
}


def town(books):
    """Four remotely read houses, whose addresses run against their ids."""
    houses = [add_house(books, f"Kunde {number}", f"Havnegade {9 - number}") for number in range(4)]
    for house in houses:
        books.get(StoredMeter, house.meter).remote = True
        add_standard_year(books, house.meter, 2026)
        add_reading(books, house.meter, date(2026, 11, 30), "115", "2400", "163200", "79200")
    return houses


class Counted:
    """A kept calculation that notes how it was asked to calculate."""

    def __init__(self, desk, name):
        self.desk = desk
        self.whole, again, self.question = CALCULATIONS[name]
        self.calls = []

        def calculate(books, question):
            self.calls.append("all")
            return self.whole(books, question)

        def update(books, question, before, installation_ids):
            self.calls.append(set(installation_ids))
            return again(books, question, before, installation_ids)

        self.kept = Kept(desk, "Beregner", calculate, update)

    def needed(self):
        """What was calculated to give the result, which must be that of a new calculation."""
        self.calls = []
        assert self.kept.result(self.question) == self.desk.read(self.whole, self.question)
        return self.calls


def rename(books, customer_id):
    books.get(Customer, customer_id).name = "Nyt Navn"


@pytest.mark.parametrize("name", CALCULATIONS)
def test_only_what_a_change_bears_on_is_calculated_again(user, office, name):
    first, second, third, fourth = office.run(town)
    desk = user.open(office)
    calculation = Counted(desk, name)
    assert calculation.needed() == ["all"]

    desk.run(lambda books: books.log("Kunden har ringet"))
    desk.rehearse(rename, first.customer)
    assert calculation.needed() == []

    desk.run(issuing.issue_statements, 2026, [fourth.installation])
    assert calculation.needed() == ["all"]

    desk.run(readings.delete_reading, third.meter, LAST_DAY)
    desk.run(readings.delete_reading, first.meter, LAST_DAY)
    assert calculation.needed() == [{first.installation, third.installation}]

    reading = Reading(LAST_DAY, Decimal(119), Decimal(2480), Decimal(168_640), Decimal(81_840))
    desk.run(readings.record_reading, first.meter, reading)
    assert calculation.needed() == [{first.installation}]

    desk.run(rename, second.customer)
    assert calculation.needed() == ["all"]

    office.work_date = date(2027, 1, 16)
    assert calculation.needed() == ["all"]


def test_a_file_that_another_program_may_write_to_is_calculated_each_time(user, office):
    office.run(town)
    desk = user.open(office)
    calculation = Counted(desk, "statements")
    office.read_only = True

    assert calculation.needed() == ["all"]
    assert calculation.needed() == ["all"]


def test_huskeliste_follows_a_change_though_its_long_parts_are_kept(office):
    gatherer = Gatherer(office)
    before = gatherer.agenda()

    office.run(town)

    assert gatherer.agenda() == office.read(agenda)
    assert {todo.place.pane for todo in gatherer.agenda()} - {todo.place.pane for todo in before} >= {"instalments"}
