"""The sentences by which a story says what must be so."""

from fjvdesk.core.problems import Refused
from tests.money import rules
from tests.money.desk import arrears, billing, payments
from tests.money.sentences import Broken, expectation

_STORY = "The story holds"


def _same(actual, expected):
    if actual != expected:
        raise Broken(_STORY, f"it is {actual}")


def _mentions(texts, words, *, expected=True):
    text = " ".join(" ".join(texts).split())
    if (words in text) != expected:
        raise Broken(_STORY, f"it says: {text}")


@expectation("{person} owes {amount}")
def owes(world, person, amount):
    """By her account in the books."""
    _same(world.desk.balances()[person].owed, amount)


@expectation("{person} has {amount} to her credit")
def has_credit(world, person, amount):
    _same(-world.desk.balances()[person].owed, amount)


@expectation("{person}'s deposit is {amount}")
def has_deposit(world, person, amount):
    _same(world.desk.balances()[person].deposit, amount)


@expectation("{person}'s slips ask for {amount}")
def slips_ask(world, person, amount):
    """Those that she has not paid, and that no later letter has replaced."""
    _same(world.customer(person).on_slips, amount)


@expectation("{person} holds no slip")
def holds_no_slip(world, person):
    _same(world.customer(person).slips, [])


@expectation("{person} is asked for just what she owes")
def is_asked_what_she_owes(world, person):
    customer = world.customer(person)
    _same(rules.asked(world, customer), rules.owed_in_the_end(world, customer, world.desk.balances()[person]))


@expectation("{person} expects {amount} to be drawn on {day}")
def expects_draw(world, person, amount, day):
    _same(world.customer(person).draws.get(day, 0), amount)


@expectation("{person} expects no draw on {day}")
def expects_no_draw(world, person, day):
    expects_draw(world, person, 0, day)


@expectation("{person} expects {amount} back")
def expects_back(world, person, amount):
    """Paid out, or kept for her next bill."""
    customer = world.customer(person)
    _same(customer.payout + customer.kept, amount)


@expectation("{amount} was drawn from {person} for {day}")
def was_drawn(world, amount, person, day):
    _same(world.customer(person).drawn.get(day, 0), amount)


@expectation("{person} has paid {amount} in all")
def has_paid(world, person, amount):
    """Less what she has got back."""
    _same(world.customer(person).paid, amount)


@expectation("{person} has got {amount} back")
def has_got_back(world, person, amount):
    _same(world.customer(person).got_back, amount)


@expectation("{person}'s last {kind} is for {amount}")
def letter_is_for(world, person, kind, amount):
    """What it puts on her account."""
    _same(world.customer(person).last_letter(kind).amount, amount)


@expectation("{person}'s last {kind} asks for {amount}")
def letter_asks_for(world, person, kind, amount):
    slip = world.customer(person).last_letter(kind).says.slip
    _same(slip[0] if slip else 0, amount)


@expectation("{person}'s last {kind} says »{words}«")
def letter_says(world, person, kind, words):
    _mentions([world.customer(person).last_letter(kind).words], words)


@expectation("{person}'s last {kind} does not say »{words}«")
def letter_does_not_say(world, person, kind, words):
    _mentions([world.customer(person).last_letter(kind).words], words, expected=False)


@expectation("Huskeliste says »{words}«")
def list_says(world, words):
    _mentions(world.desk.reminders_to_self(), words)


@expectation("Huskeliste does not say »{words}«")
def list_does_not_say(world, words):
    _mentions(world.desk.reminders_to_self(), words, expected=False)


@expectation("The office is told »{words}«")
def office_is_told(world, words):
    """By a question or a warning in the last step."""
    _mentions([*world.said, *world.desk.doubts], words)


@expectation("The program refuses to »{words}«")
def refuses(world, step):
    try:
        world.do(step)
    except Refused as refusal:
        world.said = [str(refusal)]
    else:
        raise Broken(_STORY, "it went through")


@expectation("Nobody is ticked for a reminder")
def nobody_is_ticked(world):
    """Nor for an interest note."""
    _same(list(arrears.ticked(world.desk, late_payers=True)), [])


@expectation("{person} is ticked for »{words}«")
def is_ticked_for(world, person, letter):
    row = arrears.ticked(world.desk).get(person)
    _same(row and row.text, letter)


@expectation("{person}'s plan is kept")
def plan_is_kept(world, person):
    _same(arrears.plan_state(world.desk, person), "kept")


@expectation("The payout list has nothing for {person}")
def nothing_to_pay_out(world, person):
    _same(payments.to_pay_out(world.desk).get(person, 0), 0)


@expectation("The payout list has for {person} what her letters promise")
def payout_list_agrees(world, person):
    _same(payments.to_pay_out(world.desk).get(person, 0), world.customer(person).payout)


@expectation("The page of {house} shows {amount} as the next payment")
def page_shows(world, address, amount):
    _same(billing.next_payment_shown(world.desk, address), amount)


@expectation("The utility owes {amount} in VAT")
def vat_owed(world, amount):
    _same(payments.vat_owed(world.desk), amount)
