"""Reminders, shut-offs, plans, deposits and write-offs."""

from datetime import timedelta

from fjvdesk.billing.receivables.holds import HoldReason
from fjvdesk.core.problems import Refused
from fjvdesk.office.arrears import cases, deposits, plans, proposals, run, shutoffs
from fjvdesk.office.ledger import accounts, deposits_held, holds
from fjvdesk.office.payments import booking
from tests.money.sentences import sentence


def proposed(desk, *, late_payers=False):
    return desk.read(proposals.propose, late_payers=late_payers).rows


def ticked(desk, *, late_payers=False):
    """By name: the letters that Restancer has ticked when it is opened."""
    return {
        desk.person_numbered(row.customer.number): row
        for row in proposed(desk, late_payers=late_payers)
        if row.sendable
    }


@sentence("Send the reminders that are ticked")
def send_ticked(world, *, late_payers=False):
    """No claim is handed to a collector."""
    rows = ticked(world.desk, late_payers=late_payers).values()
    choices = [row.choice for row in rows if row.next.step != "handover"]
    if not choices:
        raise Refused("Nobody is ticked")
    world.desk.run(run.send, choices)


@sentence("Send the reminders and interest notes that are ticked")
def send_ticked_with_interest(world):
    """Also to those who have paid, but late."""
    send_ticked(world, late_payers=True)


@sentence("Send {person} a reminder")
def remind(world, person):
    world.desk.run(run.send, [run.ChosenLetter(world.desk.customer(person), "reminder")])


@sentence("Send {person} a shut-off notice")
def warn_of_shutoff(world, person):
    world.desk.run(run.send, [run.ChosenLetter(world.desk.customer(person), "shutoff_notice")])


@sentence("Shut off {person}'s heat")
def shut_off(world, person):
    world.desk.run(shutoffs.shut_off, world.desk.customer(person), world.today, shutoffs.CHECKLIST)


@sentence("Reopen {house}")
def reopen(world, address):
    reopen_from(world, address, world.today)


@sentence("Reopen {house} from {day}")
def reopen_from(world, address, day):
    world.desk.run(shutoffs.reopen, world.desk.house(address).installation, day)


@sentence("Agree a plan with {person} in {number} parts from {day}")
def agree_plan(world, person, parts, first_day):
    """Without fee or interest."""
    terms = plans.PlanTerms(parts, first_day, fee=False, interest=False)
    world.desk.run(plans.agree_plan, world.desk.customer(person), terms)


@sentence("End {person}'s plan")
def end_plan(world, person):
    world.desk.run(plans.end_plan, world.desk.customer(person))


@sentence("{person} puts up a deposit of {amount} for {house}")
def put_up_deposit(world, person, amount, address):
    """The office demands it, and she pays it the same day."""

    def take(books, installation, customer_id):
        deposits.demand_deposit(books, installation, customer_id, amount, world.today + timedelta(14))
        deposits.receive_deposit(books, customer_id, amount, world.today)

    world.desk.run(take, world.desk.house(address).installation, world.desk.customer(person))
    world.customer(person).paid += amount


@sentence("Release {person}'s deposit")
def release_deposit(world, person):
    def release(books, customer_id):
        held = [holding for holding in deposits_held.holdings(books, [customer_id]) if holding.held]
        if not held:
            raise Refused("She has no deposit")
        deposits.release_deposit(books, customer_id, held[0].demand and held[0].demand.id, held[0].held)

    world.desk.run(release, world.desk.customer(person))


@sentence("Write off what {person} owes")
def write_off(world, person):
    def write_off_all(books, customer_id):
        owed = accounts.standing_of(books, customer_id).balance
        booking.write_off(books, customer_id, owed, "Uerholdelig")

    world.desk.run(write_off_all, world.desk.customer(person))


def plan_state(desk, person):
    return desk.read(cases.load_case, desk.customer(person)).debt.plan_state


@sentence("Put {person} on hold")
def hold(world, person, *, stops_collection=False):
    if world.customer(person).on_hold:
        raise Refused("She is on hold already")
    terms = holds.HoldTerms(HoldReason.DISPUTE, world.today + timedelta(30), stops_collection=stops_collection)
    world.desk.run(holds.place, world.desk.customer(person), terms)
    world.customer(person).on_hold = True


@sentence("Put {person} on hold, and stop collecting")
def hold_collection(world, person):
    hold(world, person, stops_collection=True)


@sentence("Lift the hold on {person}")
def lift_hold(world, person):
    def lift(books, customer_id):
        running = holds.in_force(books, [customer_id]).get(customer_id)
        if not running:
            raise Refused("She is not on hold")
        for running_hold in running:
            holds.lift(books, running_hold.id)

    world.desk.run(lift, world.desk.customer(person))
    world.customer(person).on_hold = False
