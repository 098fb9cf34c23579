"""The facts of a customer's styringstabel."""

from dataclasses import replace

from fjvdesk.billing.aconto.billed_use import told_working
from fjvdesk.billing.aconto.budget import M3_DEGREES_PER_KWH
from fjvdesk.billing.metering.meters import ReadingOrigin
from fjvdesk.core.periods import DAY, year_name
from fjvdesk.core.problems import Refused
from fjvdesk.letters.heat.control_table import ControlFacts, control_table
from fjvdesk.letters.model.document import Document
from fjvdesk.office.budget.plans import RatePlan, plans, supplies_for
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.texts import texts
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.supplies import Supply
from fjvdesk.store.tables.register import Customer


def control_facts(books: Books, supply: Supply, plan: RatePlan) -> ControlFacts:
    """What the table needs to show where the meter should stand each month.

    With several meters, or no reading to start from, the table counts from nothing.
    """
    metering = supply.metering
    use = plan.budget.use
    meters = [meter for meter in metering.meters if meter.period.overlap(plan.period)]
    meter_number = ""
    start = None
    start_is_read = True
    if len(meters) == 1:
        meter = meters[0]
        if reading := meter.at(plan.period.first - DAY, metering.normal, metering.tolerance_days):
            meter_number = meter.number
            start = meter.face("energy", reading.energy)
            start_is_read = reading.origin == ReadingOrigin.READ
    cooling = use.kwh * M3_DEGREES_PER_KWH / use.volume if use.volume else None
    unit = meters[-1].unit if meters else "MWh"
    year = books.tariff.year(plan.year)
    text = texts(books)["control_table"]
    return ControlFacts(
        year=year,
        period=plan.period,
        use=replace(use, working=told_working(use, plan.budget.bill)),
        normal=metering.normal,
        unit=unit,
        meter=meter_number,
        start=start,
        cooling=cooling,
        text=text,
        start_is_read=start_is_read,
    )


def choices(books: Books, installation_id: int) -> dict[tuple[int, int], str]:
    """The years and customers that a table can be made for: this year's payers, and then next year's."""
    this_year = books.tariff.year_of(books.today)
    running = []
    for year in (this_year, this_year + 1):
        for plan in plans(books, year, [installation_id]).get(installation_id, ()):
            if plan.period.last >= books.today:
                running.append(plan)
    if not running:
        raise Refused("Der er intet budget at lave en styringstabel af. Det kræver et takstblad, et areal og en kunde.")
    customers = parties.customers(books, {plan.customer_id for plan in running})
    return {
        (plan.year, plan.customer_id): f"{year_name(books.tariff.year(plan.year))}, {customers[plan.customer_id].name}"
        for plan in running
    }


def draft_control_table(books: Books, year: int, installation_id: int, customer_id: int) -> Document:
    supplies = supplies_for(books, year, [installation_id])
    for plan in plans(books, year, supplies=supplies).get(installation_id, ()):
        if plan.customer_id == customer_id:
            supply = supplies[installation_id]
            letter = control_table(control_facts(books, supply, plan), books.today)
            return parties.addressed(letter, parties.sender(books), books.get(Customer, customer_id), supply.site)
    raise Refused("Kunden har intet budget for året, så der kan ikke laves en styringstabel.")
