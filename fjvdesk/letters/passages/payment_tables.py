"""The tables that lead from a letter's own amount to what the customer pays or gets. Each of them adds up."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from fjvdesk.billing.kinds import DocumentKind, EntryKind
from fjvdesk.billing.receivables.asking import Asked, ComingRate, Told
from fjvdesk.billing.receivables.fates import Fate, FateKind, is_on_its_way
from fjvdesk.billing.receivables.interest import claim_name
from fjvdesk.billing.receivables.ledger import Claim, Movement
from fjvdesk.billing.receivables.requests import Way
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, total
from fjvdesk.letters.model.blocks import Block, LetterColumn, LetterRow, LetterTable
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.passages import parts

Steps = list[tuple[str, Decimal]]
"""A table's rows, each a text and what it adds to the amount to pay."""

_IN_PLAN = "Indgår i din betalingsordning"
_BILLS_NAMED = 3
_RATES_ACROSS = 6


def with_account(document: Document, amounts: LetterTable | None, told: Told) -> LetterTable | None:
    """The letter's table of `amounts`, continued with what the account adds to or takes from its sum."""
    overdue = _overdue(document, told)
    steps = [] if told.letter.more else _steps(told, overdue)
    if not steps:
        return amounts
    rows = list(amounts.rows) if amounts else []
    if not amounts and document.amount:
        rows.append(LetterRow((document.title, danish.amount(document.amount))))
    elif (
        rows and document.kind == DocumentKind.STATEMENT and document.amount < 0
    ):  # the sum goes on, so it needs its sign
        rows[-1] = LetterRow(("Opgørelsens saldo (minus er til gode)", danish.amount(document.amount)), style="total")
    rows += [LetterRow((text, danish.amount(amount))) for text, amount in steps]
    result = document.amount + total(amount for _, amount in steps)
    label = "Til betaling" if result >= 0 else "Til gode i alt"
    if told.in_estate and result >= 0:
        label = "Rest, som indgår i kravet mod boet"
    elif overdue:
        is_all = result == total(fate.amount for fate in told.fates.claims)
        label = "Du skylder i alt" if is_all else "I alt for beløbene ovenfor"
    rows.append(LetterRow((label, danish.amount(abs(result))), style="total"))
    return LetterTable(amounts.columns if amounts else parts.AMOUNT_COLUMNS, tuple(rows))


def _overdue(document: Document, told: Told) -> list[Fate]:
    """The overdue bills to list. Of all letters, it is only a statement that lists them."""
    if document.kind != DocumentKind.STATEMENT or not told.closes:
        return []
    return [fate for fate in told.fates.overdue(document.day) if not fate.obstacle]


def _steps(told: Told, overdue: Sequence[Fate]) -> Steps:
    """The rows between the letter's own amount and the result: what covers it, other bills, and other credit."""
    steps = _covering_steps(told) + _other_bills_steps(told, overdue)
    if told.closes:
        # The letter's own credit is in the table already, so what is left of it is not counted again.
        own_credit_left = total(_credit_left(booking) for booking in (told, *told.parts))
        other_credit = total(fate.amount for fate in told.credit) - own_credit_left
        if other_credit:
            steps.append((_other_credit_text(told), -other_credit))
    return steps


def _credit_left(told: Told) -> Decimal:
    """What no claim has taken of the credit that the letter books."""
    entry = told.letter.entry
    if entry is None:
        return ZERO
    return -min(entry.amount, ZERO) - total(amount for _, amount in told.set_off)


def _covering_steps(told: Told) -> Steps:
    """What credit, a deposit or a payment plan takes off the letter's own claims.

    A collected bill's sum already has the credits of the bills that it encloses.
    """
    enclosed = {part.letter.number for part in told.parts}
    own_claims = [booking.claim for booking in (told, *told.parts) if booking.claim]
    covered: dict[str, Decimal] = {}
    for claim in own_claims:
        for credit, amount in claim.met:
            if credit.document not in enclosed:
                source = _source(credit)
                covered[source] = covered.get(source, ZERO) - amount
    for fate in told.fates.claims:
        if told.is_own(fate.claim) and fate.kind is FateKind.PLANNED:
            covered[_IN_PLAN] = covered.get(_IN_PLAN, ZERO) - fate.amount
    return list(covered.items())


def _other_bills_steps(told: Told, overdue: Sequence[Fate]) -> Steps:
    """The other bills that the letter's credit pays, and those that are still to pay.

    A bill that the credit pays in part is shown once, as it stood before the letter.
    """
    behind = [(fate.claim, fate.amount, _overdue_text(fate.claim)) for fate in overdue if fate.claim]
    added = [(claim, request.amount, _added_text(claim)) for claim, request in told.to_act_on if not told.is_own(claim)]
    unpaid: dict[str, Decimal] = {}
    text_by_movement: dict[int, str] = {}
    for claim, amount, text in (*behind, *added):
        text_by_movement[claim.movement.id] = text
        unpaid[text] = unpaid.get(text, ZERO) + amount
    set_off = []
    for claim, amount in told.set_off:
        if claim.movement.id in text_by_movement:
            unpaid[text_by_movement[claim.movement.id]] += amount
        else:
            set_off.append((_set_off_text(claim.movement), amount))
    return _at_most_a_few(set_off, "Modregnet i") + _at_most_a_few(list(unpaid.items()), "Ikke betalt:")


def _added_text(claim: Claim) -> str:
    if claim.movement.kind == EntryKind.REFUND:
        return _set_off_text(claim.movement)
    return f"Opkræves nu: {claim_name(claim.movement)}"


def _overdue_text(claim: Claim) -> str:
    return f"Ikke betalt: {claim_name(claim.movement)}, forfald {danish.day(claim.due)}"


def _source(credit: Movement) -> str:
    if is_on_its_way(credit):
        return f"Dækket af trækket via Betalingsservice {danish.day(credit.day)}"
    if credit.kind == EntryKind.DEPOSIT_TRANSFER:
        return "Dit depositum, modregnet"
    return "Modregnet af dit tilgodehavende"


def _set_off_text(claim: Movement) -> str:
    if claim.kind == EntryKind.REFUND:
        return f"Allerede udbetalt {danish.day(claim.day)}"
    return f"Modregnet i {danish.in_sentence(claim_name(claim))}"


def _other_credit_text(told: Told) -> str:
    if any(booking.letter.released for booking in (told, *told.parts)):
        return "Til gode i øvrigt, med dit depositum"
    if any(fate.request and fate.request.claim for fate in told.fates.ordered):
        return "Til gode i øvrigt, med det bestilte træk"
    return "Til gode hos os i øvrigt"


def _at_most_a_few(steps: Steps, verb: str) -> Steps:
    """The steps, with the last ones summed in one row if they are many: five become two and "3 andre regninger"."""
    if len(steps) <= _BILLS_NAMED:
        return steps
    named = steps[: _BILLS_NAMED - 1]
    rest = steps[len(named) :]
    return [*named, (f"{verb} {len(rest)} andre regninger", total(amount for _, amount in rest))]


def rate_tables(told: Told, today: date) -> list[Block]:
    """The coming rates side by side, each with what its bill or draw will ask for."""
    rates = [rate for rate in told.letter.asks.coming if rate.amount is not None]
    starts = range(0, len(rates), _RATES_ACROSS)
    return [_rate_table(rates[start : start + _RATES_ACROSS], told, today) for start in starts]


def _rate_table(rates: Sequence[ComingRate], told: Told, today: date) -> LetterTable:
    statement_changes = []
    account_changes = []
    results = []
    for rate in rates:
        from_statement = from_account = ZERO
        if rate.billed and (rate.due < today or rate.document is None):
            result = "opkrævet"
        elif rate.due < today:  # it may never be billed, so nothing is promised about it
            result = "passeret"
        else:
            from_statement = _from_statement(rate, told)
            to_pay = _to_pay(rate, told)
            from_account = to_pay - from_statement - (rate.amount or ZERO)
            result = danish.amount(to_pay)
        statement_changes.append(from_statement)
        account_changes.append(from_account)
        results.append(result)

    rows = [LetterRow(("Aconto inkl. moms", *(danish.amount(rate.amount or ZERO) for rate in rates)))]
    for text, changes in (("Fra opgørelsen", statement_changes), ("Andet på din konto", account_changes)):
        if any(changes):
            rows.append(LetterRow((text, *(danish.amount(change) if change else "" for change in changes))))
    if len(rows) > 1 or told.fates.ordered:
        rows.append(LetterRow(("Til betaling", *results), style="sum"))
    titles = [f"Rate {rate.number}\n{danish.day(rate.due)}" for rate in rates]
    return LetterTable((LetterColumn("Kr.", 4), *parts.figure_columns(*titles, width=3)), tuple(rows))


def _asked_with(rate: ComingRate, told: Told) -> list[Asked]:
    """What this letter asks for that is one payment with the rate.

    Only Betalingsservice joins the amounts of one date. An amount is paid apart from the rate if either of them is on
    a slip of the utility's.
    """
    that_day = [asked for asked in told.asked if asked.request.due == rate.due]
    if _has_own_slip(rate, told):
        return [asked for asked in that_day if _is_rate(asked.claim, rate)]
    return [asked for asked in that_day if asked.request.way is not Way.SLIP or _is_rate(asked.claim, rate)]


def _has_own_slip(rate: ComingRate, told: Told) -> bool:
    return any(
        fate.request and fate.request.way is Way.SLIP and _is_rate(fate.claim, rate) for fate in told.fates.claims
    )


def _is_rate(claim: Claim | None, rate: ComingRate) -> bool:
    return claim is not None and rate.document is not None and claim.movement.document == rate.document


def _from_statement(rate: ComingRate, told: Told) -> Decimal:
    """What the statement's own balance adds to the rate's payment, or its own credit takes from the rate."""
    added = total(request.amount for claim, request in _asked_with(rate, told) if claim is told.claim)
    kept = total(fate.amount for fate in told.own_credit if fate.kind is FateKind.KEPT and fate.day == rate.due)
    met = [amount for claim, amount in told.set_off if rate.document and claim.movement.document == rate.document]
    return added - min(kept, told.fates.kept_for(told.letter.installation_id, rate.due)) - total(met)


def _to_pay(rate: ComingRate, told: Told) -> Decimal:
    """What the rate's bill or draw asks for, with the part of this letter that goes with it."""
    asked = total(request.amount for _, request in _asked_with(rate, told))
    if not rate.billed:
        return asked + (rate.amount or ZERO) - told.fates.kept_for(told.letter.installation_id, rate.due)
    asked_before = ZERO
    for fate in told.fates.claims:
        if _is_rate(fate.claim, rate) and fate.kind is not FateKind.MISSED and fate.day == rate.due:
            asked_before += fate.amount
    drawn = ZERO
    if told.fates.ordered:
        for claim in told.fates.standing.claims:
            if claim.movement.document == rate.document:
                drawn += total(amount for credit, amount in claim.met if is_on_its_way(credit))
    return asked + asked_before + drawn
