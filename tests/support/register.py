"""Short ways to say what the register's tests look at."""

from decimal import Decimal

from fjvdesk.billing.metering.meters import Reading
from fjvdesk.office.ledger.statements import calculate_year
from fjvdesk.office.register.readings import whole_meter


def read(day, *figures):
    return Reading(day, *map(Decimal, figures))


def days_read(office, meter_id):
    return [each.day for each in office.read(whole_meter, meter_id).readings]


def statements_of(office, year):
    """Those that can be issued, when none is blocked."""
    found = office.read(calculate_year, year)
    assert [each.reason for each in found.blocked] == []
    return [draft.statement for draft in found.drafts]


def the_statement(office, year):
    (statement,) = statements_of(office, year)
    return statement


def amounts(statement, charge):
    return [line.amount for line in statement.bill.lines if line.charge == charge]
