"""Faults that the program has had, put back for a while to show that the lives find them."""

from dataclasses import replace
from unittest.mock import patch

from fjvdesk.billing.receivables import asking, fates
from fjvdesk.billing.receivables.requests import Way
from fjvdesk.office.ledger import asking as office_asking


def forgotten_draw():
    """A correction overlooks that the old statement is being drawn, and asks for the new one in full."""
    ordered = fates._ordered

    def without_credited_statements(situation):
        credited = {movement.settles for movement in situation.movements if movement.kind == "document"}
        statements = [movement for movement in situation.movements if "opgørelse" in movement.text]
        forgotten = {movement.id for movement in statements if movement.document in credited - {None}}
        return [fate for fate in ordered(situation) if fate.request.claim not in forgotten]

    return patch.object(fates, "_ordered", without_credited_statements)


def asking_alone():
    """Each statement of a run asks without regard to the credit on the customer's other statements."""

    def ask(situation, letters, last_entry):
        entries = [letter.entry for letter in letters if letter.entry and letter.asks.coming]
        if any(entry.amount > 0 for entry in entries):
            unseen = {entry.id for entry in entries if entry.amount < 0}
            movements = [movement for movement in situation.movements if movement.id not in unseen]
            situation = replace(situation, movements=movements)
            letters = [replace(letter, entry=None) if letter.entry.id in unseen else letter for letter in letters]
        return asking.ask(situation, letters, last_entry)

    return patch.object(office_asking, "ask", ask)


def late_promise():
    """A statement promises a draw with the first rate, though Betalingsservice's last deadline has passed."""
    way_for_own = asking._Asker._way_for_own

    def heedless(asker, letter, claim):
        situation = asker.situation
        ahead = [rate.due for rate in letter.asks.coming if rate.due > situation.terms.today]
        if ahead and situation.has_mandate(ahead[0]) and not situation.in_time_for(ahead[0]):
            return Way.MANDATE, ahead[0]
        return way_for_own(asker, letter, claim)

    return patch.object(asking._Asker, "_way_for_own", heedless)


FAULTS = {"forgotten-draw": forgotten_draw, "asking-alone": asking_alone, "late-promise": late_promise}
