"""The tables that lead from a letter's own amount to what the customer pays or gets. Each of them adds up."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from fjvdesk.billing.receivables.asking import ComingRate, Told
from fjvdesk.billing.receivables.fates import Fate, FateKind, is_on_its_way
from fjvdesk.billing.receivables.interest import claim_name
from fjvdesk.billing.receivables.ledger import Claim, Movement
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, total
from fjvdesk.letters.model.blocks import Block, LetterColumn, LetterRow, LetterTable
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.passages import parts

Steps = list[tuple[str, Decimal]]

_BILLS_NAMED = 3
_RATES_ACROSS = 6


def with_account(document: Document, amounts: LetterTable | None, told: Told) -> LetterTable | None:
    """`amounts`, continued with what the account adds to or takes from it."""
    overdue = _overdue(document, told)
    steps = [] if told.letter.more else _steps(document, told, overdue)
    if not steps:
        return amounts
    rows = list(amounts.rows) if amounts else []
    if not amounts and document.amount:
        rows.append(LetterRow((document.title, danish.amount(document.amount))))
    elif rows and document.kind == "statement" and document.amount < 0:  # the sum goes on, so it needs its sign
        rows[-1] = LetterRow(("Opgørelsens saldo (minus er til gode)", danish.amount(document.amount)), style="total")
    rows += [LetterRow((text, danish.amount(amount))) for text, amount in steps]
    result = document.amount + total(amount for _, amount in steps)
    label = "Til betaling" if result >= 0 else "Til gode i alt"
    if overdue:
        label = "Du skylder i alt"
    rows.append(LetterRow((label, danish.amount(abs(result))), style="total"))
    return LetterTable(amounts.columns if amounts else parts.AMOUNT_COLUMNS, tuple(rows))


def _overdue(document: Document, told: Told) -> list[Fate]:
    """A statement also lists the bills that are behind."""
    if document.kind != "statement" or not told.closes:
        return []
    return [fate for fate in told.fates.overdue(document.day) if not fate.obstacle]


def _steps(document: Document, told: Told, overdue: Sequence[Fate]) -> Steps:
    own = told.claim
    steps: dict[str, Decimal] = {}
    for credit, amount in own.met if own else ():
        steps[_source(credit)] = steps.get(_source(credit), ZERO) - amount
    for fate in told.fates.claims:
        if fate.claim is own and fate.kind is FateKind.PLANNED:
            steps["Indgår i din betalingsordning"] = -fate.amount

    # A bill that the letter's credit has met in part is shown as it stood before the letter.
    unpaid: dict[str, Decimal] = {}
    texts: dict[int, str] = {}
    behind = [(fate.claim, fate.amount, _overdue_text(fate.claim)) for fate in overdue if fate.claim]
    added = [(claim, request.amount, _added_text(claim)) for claim, request in told.to_act_on if claim is not own]
    for claim, amount, text in (*behind, *added):
        texts[claim.movement.id] = text
        unpaid[text] = unpaid.get(text, ZERO) + amount
    set_off = []
    for claim, amount in told.set_off:
        if claim.movement.id in texts:
            unpaid[texts[claim.movement.id]] += amount
        else:
            set_off.append((_set_off_text(claim.movement), amount))

    found = [
        *steps.items(),
        *_at_most_a_few(set_off, "Modregnet i"),
        *_at_most_a_few(list(unpaid.items()), "Ikke betalt:"),
    ]
    spare = min(document.amount, ZERO) + total(amount for _, amount in told.set_off)
    if told.closes and (other_credit := total(fate.amount for fate in told.credit) + spare):
        found.append((_other_credit_text(told), -other_credit))
    return found


def _added_text(claim: Claim) -> str:
    if claim.movement.kind == "refund":
        return _set_off_text(claim.movement)
    return f"Opkræves nu: {claim_name(claim.movement)}"


def _overdue_text(claim: Claim) -> str:
    return f"Ikke betalt: {claim_name(claim.movement)}, forfald {danish.day(claim.due)}"


def _source(credit: Movement) -> str:
    if is_on_its_way(credit):
        return f"Dækket af trækket via Betalingsservice {danish.day(credit.day)}"
    if credit.kind == "deposit_transfer":
        return "Dit depositum, modregnet"
    return "Modregnet af dit tilgodehavende"


def _set_off_text(claim: Movement) -> str:
    if claim.kind == "refund":
        return f"Allerede udbetalt {danish.day(claim.day)}"
    return f"Modregnet i {danish.in_sentence(claim_name(claim))}"


def _other_credit_text(told: Told) -> str:
    if told.letter.released:
        return "Til gode i øvrigt, med dit depositum"
    if any(fate.request and fate.request.claim for fate in told.fates.ordered):
        return "Til gode i øvrigt, med det bestilte træk"
    return "Til gode hos os i øvrigt"


def _at_most_a_few(steps: Steps, verb: str) -> Steps:
    if len(steps) <= _BILLS_NAMED:
        return steps
    named = steps[: _BILLS_NAMED - 1]
    rest = steps[len(named) :]
    return [*named, (f"{verb} {len(rest)} andre regninger", total(amount for _, amount in rest))]


def rate_tables(told: Told, today: date) -> list[Block]:
    """The coming rates side by side, each with what will be paid on its date."""
    rates = [rate for rate in told.letter.asks.coming if rate.amount is not None]
    starts = range(0, len(rates), _RATES_ACROSS)
    return [_rate_table(rates[start : start + _RATES_ACROSS], told, today) for start in starts]


def _rate_table(rates: Sequence[ComingRate], told: Told, today: date) -> LetterTable:
    own_changes = []
    other_changes = []
    results = []
    for rate in rates:
        if rate.billed and (rate.due < today or rate.document is None):
            own, other, result = ZERO, ZERO, "opkrævet"
        elif rate.due < today:  # it may never be billed, so nothing is promised about it
            own, other, result = ZERO, ZERO, "passeret"
        else:
            own = _from_statement(rate, told)
            to_pay = _to_pay(rate, told)
            other = to_pay - own - (rate.amount or ZERO)
            result = danish.amount(to_pay)
        own_changes.append(own)
        other_changes.append(other)
        results.append(result)

    rows = [LetterRow(("Aconto inkl. moms", *(danish.amount(rate.amount or ZERO) for rate in rates)))]
    for text, changes in (("Fra opgørelsen", own_changes), ("Andet på din konto", other_changes)):
        if any(changes):
            rows.append(LetterRow((text, *(danish.amount(change) if change else "" for change in changes))))
    if len(rows) > 1 or told.fates.ordered:
        rows.append(LetterRow(("Til betaling", *results), style="sum"))
    titles = (f"Rate {rate.number}\n{danish.day(rate.due)}" for rate in rates)
    return LetterTable((LetterColumn("Kr.", 4), *(LetterColumn(title, 3, right=True) for title in titles)), tuple(rows))


def _from_statement(rate: ComingRate, told: Told) -> Decimal:
    """What the statement's own balance adds on the rate's date, or its own credit takes from the rate."""
    own = told.claim
    added = total(request.amount for claim, request in told.asked if claim is own and request.due == rate.due)
    kept = total(fate.amount for fate in told.own_credit if fate.kind is FateKind.KEPT and fate.day == rate.due)
    met = [amount for claim, amount in told.set_off if rate.document and claim.movement.document == rate.document]
    return added - min(kept, told.fates.kept_for(told.letter.installation_id, rate.due)) - total(met)


def _to_pay(rate: ComingRate, told: Told) -> Decimal:
    """On the rate's date, for the rate and for this letter."""
    asked = total(request.amount for _, request in told.asked if request.due == rate.due)
    if not rate.billed:
        return asked + (rate.amount or ZERO) - told.fates.kept_for(told.letter.installation_id, rate.due)
    asked_before = ZERO
    for fate in told.fates.claims:
        if fate.claim and fate.claim.movement.document == rate.document and fate.kind is not FateKind.MISSED:
            asked_before += fate.amount if fate.day == rate.due else ZERO
    drawn = ZERO
    for claim in told.fates.standing.claims if told.fates.ordered else ():
        if claim.movement.document == rate.document:
            drawn += total(amount for credit, amount in claim.met if is_on_its_way(credit))
    return asked + asked_before + drawn
