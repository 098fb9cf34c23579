"""Deaths and bankruptcies."""

from fjvdesk.billing.receivables.holds import HoldReason
from fjvdesk.office.moves import estate_standing, estates
from fjvdesk.office.moves.estates import Contact, EstateTerms, NextPayer
from tests.money.sentences import Broken, expectation, sentence

_LAWYER = Contact(care_of="Advokat Lund", address="Retsvej 1", postcode="9000", town="Aalborg")


@sentence("{person} dies on {day}, and {person2} stays on")
def dies(world, person, day, successor):
    terms = EstateTerms(HoldReason.ESTATE, day, _LAWYER, NextPayer.SUCCESSOR, world.desk.customer(successor))
    _open(world, person, terms, f"Boet efter {person}")


@sentence("{person} goes bankrupt on {day}, and {person2} is the estate's running account")
def goes_bankrupt(world, person, day, account):
    desk = world.desk
    _open(world, person, EstateTerms(HoldReason.BANKRUPTCY, day, _LAWYER), f"{person} under konkurs")
    (running,) = desk.read(estate_standing.standing, desk.customer(person)).afterwards
    desk.new_number(account)
    desk.customer_ids[account] = running.customer.id
    desk.addressees[running.customer.name] = account


def _open(world, person, terms, addressee):
    world.desk.run(estates.open_estate, world.desk.customer(person), terms)
    world.desk.addressees[addressee] = person
    world.customer(person).on_hold = True


@sentence("Issue the statement and the claim to {person}'s estate")
def issue_letters(world, person):
    world.desk.run(estate_standing.issue_letters, world.desk.customer(person))


@sentence("Close {person}'s estate")
def close(world, person):
    world.desk.run(estates.close_estate, world.desk.customer(person), bank_account=("9999", "1234567"))
    world.customer(person).on_hold = False


@sentence("Take {person}'s estate back")
def take_back(world, person):
    world.desk.run(estates.take_back, world.desk.customer(person))
    world.customer(person).on_hold = False


@expectation("The claim on {person}'s estate is {amount}")
def claim_is(world, person, amount):
    claim = world.desk.read(estate_standing.standing, world.desk.customer(person)).claim
    if claim.amount - claim.credit != amount:
        raise Broken("The story holds", f"it is {claim.amount - claim.credit}")
