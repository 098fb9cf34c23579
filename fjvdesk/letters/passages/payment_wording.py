"""The sentences by which a letter tells the customer what to do, and what the utility will do."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from fjvdesk.billing.kinds import DocumentKind, EntryKind
from fjvdesk.billing.receivables.asking import CollectedOnDate, LoweredSlip, Told
from fjvdesk.billing.receivables.fates import Fate, FateKind, Obstacle, is_on_its_way
from fjvdesk.billing.receivables.requests import Request, Way
from fjvdesk.core import danish
from fjvdesk.core.joining import joined
from fjvdesk.core.money import ZERO, total
from fjvdesk.letters.model.blocks import Highlight
from fjvdesk.letters.model.document import Document

_BILLS = (DocumentKind.INSTALMENT, DocumentKind.INVOICE, DocumentKind.INTEREST)
_NEXT_LETTER = "Hvad det betyder for din betaling, står i det brev, der følger med."
_NOTHING_TO_DO = "Du skal ikke gøre noget."
_TO_WRITTEN_OFF = "modregnes i gæld, der tidligere er afskrevet"
_WHY_HELD = {
    Obstacle.HOLD: "indtil videre",
    Obstacle.FINAL_STATEMENT: "og modregnes, når vi sender din opgørelse",
    Obstacle.WRITE_OFF: f"og {_TO_WRITTEN_OFF}",
}


class _Share(NamedTuple):
    """A part of a credit, and what becomes of it."""

    amount: Decimal
    phrase: str  # ends a sentence about the amount: "modregnes i rate 1"


def answer(document: Document, composed: Highlight, told: Told) -> Highlight:
    """The one figure to act on. `composed` is what the letter says by itself."""
    if told.letter.cover:
        note = f"Beløbet indgår i den samlede regning, nr. {told.letter.cover}, og afregnes ikke for sig."
        return Highlight(_label_without_demand(document, composed), composed.figure, note)
    if told.in_estate:
        return _estate_answer(document, composed)
    if told.parts:
        return _collected_answer(document, told)
    is_bill = document.kind in _BILLS and document.amount > 0
    if to_pay := total(asked.request.amount for asked in told.to_act_on):
        how = _how(document, told, told.to_act_on[0].request)
        if is_bill:
            return Highlight(composed.label, danish.kroner(to_pay), how)
        if document.kind == DocumentKind.STATEMENT:
            return Highlight("Du skal betale", danish.kroner(to_pay), joined(" ", how, _overdue(told, document.day)))
        return Highlight("Du skal betale", danish.kroner(to_pay), joined(" ", how, composed.note))
    if told.letter.more:
        return Highlight(
            _label_without_demand(document, composed), composed.figure, _note_without_demand(document, composed)
        )
    if document.kind == DocumentKind.STATEMENT:
        return _statement_without_demand(document, composed, told)
    if is_bill:
        return Highlight(composed.label, danish.kroner(ZERO), _covered(told, "hele regningen"))
    return composed


def _estate_answer(document: Document, composed: Highlight) -> Highlight:
    """A letter to an estate states its own amount and asks for nothing."""
    note = "Beløbet indgår i mellemværendet med boet, som vi gør op i et brev for sig."
    if document.kind not in (DocumentKind.STATEMENT, DocumentKind.COLLECTED_BILL, *_BILLS):
        return Highlight(composed.label.replace(" dig", " boet"), composed.figure, composed.note)
    label = "Til gode for boet" if document.amount < 0 else "Krav mod boet"
    return Highlight(label, danish.kroner(abs(document.amount)), note)


def _collected_answer(document: Document, told: Told) -> Highlight:
    overdue = _overdue(told, document.day)
    if to_pay := total(asked.request.amount for asked in told.to_act_on):
        how = _how(document, told, told.to_act_on[0].request)
        return Highlight("Til betaling i alt", danish.kroner(to_pay), joined(" ", how, overdue))
    if told.credit:
        credit = danish.kroner(total(fate.amount for fate in told.credit))
        return Highlight("Til gode i alt", credit, _shared(_credit_shares(told.credit, told, document.day)))
    return Highlight("Intet at betale for denne regning", danish.kroner(ZERO), overdue)


def slip(told: Told) -> str:
    """The text of the letter's payment slip, or nothing if it has none."""
    requests = [asked.request for asked in told.asked if asked.request.way is Way.SLIP]
    if not requests or requests[0].due is None:
        return ""
    amount = total(request.amount for request in requests)
    return f"Betal {danish.kroner(amount)} senest {danish.long_day(requests[0].due)}"


def changes(told: Told, today: date, *, has_slips: bool) -> list[str]:
    """What no longer holds of the earlier letters. A utility that is paid by transfer alone speaks of no slip."""
    slips = told.lowered
    if told.in_estate:  # what is left is lodged as a claim, and no slip asks for it
        slips = [lowered._replace(amount=ZERO) for lowered in slips]
    sentences = [_lowered(lowered, today, has_slips) for lowered in slips]
    if _has_other_overdue_slips(told, slips, today):
        sentences.append("Dine øvrige forfaldne regninger skal stadig betales.")
    if any(lowered.due >= today for lowered in slips):
        paid = "betalt kortet" if has_slips else "betalt"
        sentences.append(f"Har du allerede {paid}, får du det for meget betalte modregnet eller udbetalt.")
    if told.payout_lapses:
        sentences.append("Den udbetaling, vi tidligere har skrevet om, bortfalder.")
    return sentences


def _has_other_overdue_slips(told: Told, slips: Sequence[LoweredSlip], today: date) -> bool:
    """Whether »Betal kun« could be read as all there is to pay, while a bill that it does not name is overdue."""
    if not any(lowered.amount for lowered in slips):
        return False
    named = {lowered.name for lowered in slips}
    for fate in told.fates.overdue(today):
        is_named = fate.request is not None and (fate.request.document in named or fate.request.due in named)
        if not is_named and not fate.obstacle:
            return True
    return False


def what_we_do(told: Told, today: date) -> list[str]:
    """The draws, the payout, and what stays on the account."""
    sentences = [_collection(collection, told, today) for collection in told.collections]
    if told.recovered and told.closes:
        sentences.append(f"{danish.kroner(told.recovered)} går til gæld, der tidligere er afskrevet.")
    sentences += _credit(told)
    if told.letter.asks.rate_day and (others := _other_slips_that_day(told)):
        sentences.append(f"Samme dag forfalder {danish.kroner(others)} fra andre regninger. Det betales for sig.")
    only_draws = all(asked.request.way is Way.MANDATE for asked in told.asked)
    if told.asked and only_draws and not any(fate.kind is FateKind.BY_HAND for fate in told.fates.claims):
        sentences.append(_NOTHING_TO_DO)
    return sentences


def owed_besides(document: Document, told: Told) -> list[str]:
    """The debt that a statement neither lists nor asks for: what a payment plan covers, and what is on hold."""
    if document.kind != DocumentKind.STATEMENT or not told.closes or told.in_estate:
        return []
    others = [fate for fate in told.fates.claims if not told.is_own(fate.claim)]
    sentences = []
    if planned := total(fate.amount for fate in others if fate.kind is FateKind.PLANNED and not fate.obstacle):
        sentences.append(f"Du mangler desuden at betale {danish.kroner(planned)} af din betalingsordning.")
    if on_hold := total(fate.amount for fate in others if fate.obstacle is Obstacle.HOLD):
        sentences.append(f"Ubetalte regninger på {danish.kroner(on_hold)} er sat i bero og er ikke regnet med.")
    return sentences


def _other_slips_that_day(told: Told) -> Decimal:
    days = {asked.request.due for asked in told.asked}
    return total(fate.amount for fate in told.fates.claims if fate.kind is FateKind.BY_HAND and fate.day in days)


def _how(document: Document, told: Told, request: Request) -> str:
    """The sentence that says how and when a request is paid."""
    day = danish.long_day(request.due or document.day)
    rate = next((rate for rate in told.letter.asks.coming if rate.due == request.due and rate.amount), None)
    if request.way is Way.BETALINGSSERVICE_SLIP:
        return f"Betal senest {day} med det kort, du får fra Betalingsservice."
    if document.kind in _BILLS:
        when = "Trækkes via Betalingsservice" if request.way is Way.MANDATE else "Sidste rettidige betalingsdag er"
        return f"{when} {day}."
    if request.way is Way.MANDATE:
        figure_holds_rate = rate and any(asked.claim.movement.document == rate.document for asked in told.to_act_on)
        with_rate = f" sammen med rate {rate.number}" if rate and not (rate.document and figure_holds_rate) else ""
        return f"Beløbet trækkes via Betalingsservice {day}{with_rate}."
    own_bill = f"Rate {rate.number} får sin egen regning." if rate and not rate.billed else ""
    return joined(" ", f"Betal senest {day} som vist nedenfor.", own_bill)


def _overdue(told: Told, today: date) -> str:
    late = total(fate.amount for fate in told.fates.overdue(today) if not fate.obstacle)
    return f"Husk også {danish.kroner(late)}, som er forfaldet tidligere." if late and told.closes else ""


def _label_without_demand(document: Document, composed: Highlight) -> str:
    """The label of a letter that leaves the paying to another letter in the same envelope."""
    if document.kind == DocumentKind.STATEMENT:
        return "Opgørelsen giver en efterbetaling på" if document.amount > 0 else "Opgørelsen giver til gode"
    return "Regningen lyder på" if document.kind in _BILLS and document.amount > 0 else composed.label


def _note_without_demand(document: Document, composed: Highlight) -> str:
    keeps_note = document.kind != DocumentKind.STATEMENT and document.kind not in _BILLS
    return joined(" ", composed.note if keeps_note else "", _NEXT_LETTER)


def _statement_without_demand(document: Document, composed: Highlight, told: Told) -> Highlight:
    """The answer of a statement that asks for nothing: it gives a credit, or its balance is covered."""
    balance = document.amount
    late = total(fate.amount for fate in told.fates.overdue(document.day) if not fate.obstacle)
    if balance < 0 and late and told.closes:
        note = (
            f"Opgørelsen giver {danish.kroner(-balance)} til gode, som er modregnet i dine ubetalte regninger. "
            "Resten er forfaldet og skal betales nu, som det står på regningerne."
        )
        return Highlight("Du skylder stadig", danish.kroner(late), note)
    credit = told.credit if told.closes else told.own_credit
    if balance < 0:
        shares = [*_set_off_shares(told), *_credit_shares(credit, told, document.day)]
        if told.letter.replaces and not credit:  # nothing comes back that the customer has not had already
            note = f"Opgørelsen giver {danish.kroner(-balance)} til gode. {_shared(shares)}"
            return Highlight("Du skal ikke betale for opgørelsen", danish.kroner(ZERO), note)
        return _credit_answer(total(share.amount for share in shares), _shared(shares), document, told)
    why = composed.note
    if balance > 0:
        why = _covered(told, f"efterbetalingen på {danish.kroner(balance)}")
    if credit:
        rest = _shared(_credit_shares(credit, told, document.day), "Resten" if balance else "Beløbet")
        return _credit_answer(total(fate.amount for fate in credit), joined(" ", why, rest), document, told)
    note = joined(" ", why, _overdue(told, document.day))
    return Highlight("Du skal ikke betale for opgørelsen", danish.kroner(ZERO), note)


def _credit_answer(credit: Decimal, note: str, document: Document, told: Told) -> Highlight:
    """A credit that the statements for other addresses may show too is called a sum, lest it be counted twice."""
    is_shared = told.has_other_addresses and credit != -document.amount
    label = "Til gode i alt for alle dine adresser" if is_shared else "Du har til gode"
    return Highlight(label, danish.kroner(credit), note)


def _covered(told: Told, what: str) -> str:
    """Why a debt that the letter books is not asked for."""
    claim = told.claim
    if claim is None or claim.left:
        return f"Din betalingsordning omfatter {what}".rstrip(".") + "."
    if any(is_on_its_way(credit) for credit, _ in claim.met):
        source = "Det træk, vi allerede har bestilt hos Betalingsservice,"
    elif any(credit.kind == EntryKind.DEPOSIT_TRANSFER for credit, _ in claim.met):
        source = "Dit depositum"
    else:
        source = "Dit tilgodehavende"
    return f"{source} dækker {what}".rstrip(".") + "."


def _set_off_shares(told: Told) -> list[_Share]:
    """The parts of the letter's credit that pay other claims, starting with any debt that was written off."""
    rates = {rate.document: rate for rate in told.letter.asks.coming if rate.document}
    shares: dict[str, Decimal] = {}
    recovered = told.recovered
    for claim, amount in told.set_off:
        if written_off := min(amount, recovered):
            recovered -= written_off
            amount -= written_off
            shares[_TO_WRITTEN_OFF] = shares.get(_TO_WRITTEN_OFF, ZERO) + written_off
        rate = rates.get(claim.movement.document or 0)
        if rate:
            phrase = f"modregnes i rate {rate.number}"
        elif claim.movement.kind == EntryKind.REFUND:
            phrase = "er allerede udbetalt"
        elif told.letter.entry and claim.movement.day == told.letter.entry.day:
            phrase = "modregnes i de andre regninger, du får i dag"
        else:
            phrase = "modregnes i dine ubetalte regninger"
        shares[phrase] = shares.get(phrase, ZERO) + amount
    return [_Share(amount, phrase) for phrase, amount in shares.items() if amount]


def _credit_shares(credit: Sequence[Fate], told: Told, today: date) -> list[_Share]:
    """The parts of a credit that is left: kept for rates, kept for later bills, paid out or held.

    A rate is named only if it lies ahead. One whose date has passed may never be billed, and the next bill takes
    the credit.
    """
    ahead = [rate for rate in told.letter.asks.coming if rate.due >= today]
    numbers = {rate.due: rate.number for rate in ahead if rate.amount is not None}
    for_rates = [fate for fate in credit if fate.kind is FateKind.KEPT and fate.day in numbers]
    shares = []
    if for_rates:
        days = sorted({fate.day for fate in for_rates if fate.day})
        phrase = f"modregnes i rate {danish.listing([str(numbers[day]) for day in days])}"
        is_ahead = told.letter.entry is not None and days[0] >= told.letter.entry.day
        if is_ahead and len(days) == 1 and len(credit) == 1:
            phrase += f", der forfalder {danish.long_day(days[0])}"
        shares.append(_Share(total(fate.amount for fate in for_rates), phrase + _where(for_rates, told)))
    if kept := total(fate.amount for fate in credit if fate.kind is FateKind.KEPT and fate.day not in numbers):
        shares.append(_Share(kept, "modregnes i dine kommende regninger"))
    for fate in credit:
        if fate.kind is FateKind.PAYOUT:
            shares.append(_Share(fate.amount, _paid_out(fate)))
        elif fate.kind is FateKind.HELD:
            shares.append(_Share(fate.amount, _stays(fate)))
    return shares


def _where(kept: Sequence[Fate], told: Told) -> str:
    """The words to add if the credit waits for the rate of another address than the letter's."""
    installation_ids = {fate.request.installation_id for fate in kept if fate.request}
    if installation_ids <= {told.letter.installation_id, None}:
        return ""
    if told.letter.installation_id in installation_ids or len(installation_ids) > 1:
        return " (fordelt på dine adresser)"
    return " (for en anden af dine adresser)"


def _shared(shares: Sequence[_Share], whole: str = "Beløbet") -> str:
    """The sentence that says what becomes of each share. A single share is called `whole`, without its amount."""
    if not shares:
        return ""
    if len(shares) == 1:
        return f"{whole} {shares[0].phrase}."
    return danish.listing([f"{danish.kroner(share.amount)} {share.phrase}" for share in shares]) + "."


def _paid_out(fate: Fate) -> str:
    if fate.day:
        return f"udbetales via Betalingsservice {danish.long_day(fate.day)}"
    return "udbetales til dig, når trækket er gået igennem" if fate.obstacle is Obstacle.ANSWER else "udbetales til dig"


def _stays(fate: Fate) -> str:
    return f"bliver stående på din konto {_WHY_HELD[fate.obstacle or Obstacle.HOLD]}"


def _credit(told: Told) -> list[str]:
    sentences = []
    if kept := total(fate.amount for fate in told.credit if fate.kind is FateKind.KEPT):
        sentences.append(f"{danish.kroner(kept)} bliver stående på din konto og modregnes i dine kommende regninger.")
    for fate in told.credit:
        if fate.kind is FateKind.HELD and told.in_estate:
            sentences.append(f"{danish.kroner(fate.amount)} bliver stående på kontoen, til vi afregner med boet.")
        elif fate.kind is FateKind.HELD:
            sentences.append(f"{danish.kroner(fate.amount)} {_stays(fate)}.")
        elif fate.kind is FateKind.PAYOUT:
            sentences.append(f"{danish.kroner(fate.amount)} {_paid_out(fate)}.")
            if not fate.day and not told.has_bank_account:
                sentences.append("Kontakt os med dit kontonummer.")
    return sentences


def _lowered(lowered: LoweredSlip, today: date, has_slips: bool) -> str:
    """The sentence that says how much is left to pay of an earlier letter's slip."""
    due = danish.long_day(lowered.due)
    which = f"på nr. {lowered.document}" if lowered.document else f"fra Betalingsservice til {due}"
    by_transfer = bool(lowered.document) and not has_slips
    if not lowered.amount:
        return f"Betal ikke beløbet {which}." if by_transfer else f"Betal ikke indbetalingskortet {which}."
    when = f", senest {due}." if lowered.due >= today else ". Beløbet er forfaldet."
    means = "af beløbet" if by_transfer else "med indbetalingskortet"
    return f"Betal kun {danish.kroner(lowered.amount)} {means} {which}{when}"


def _collection(collection: CollectedOnDate, told: Told, today: date) -> str:
    """The sentence on what Betalingsservice collects, or has collected, on one date."""
    amount = danish.kroner(collection.amount)
    day = danish.long_day(collection.due)
    if collection.way is Way.BETALINGSSERVICE_SLIP:
        if collection.amount:
            return f"Du får et indbetalingskort fra Betalingsservice på {amount} til betaling {day}."
        return f"Du får ikke noget indbetalingskort fra Betalingsservice til {day}."
    if collection.due < today:
        if collection.amount:
            return f"Vi har regnet med de {amount}, der er trukket via Betalingsservice {day}."
        return f"Der blev ikke trukket noget via Betalingsservice {day}, som vi ellers havde skrevet."
    if not collection.amount:
        return f"Der trækkes ikke noget via Betalingsservice {day}."
    for_this_letter = total(asked.request.amount for asked in told.asked if asked.request.due == collection.due)
    in_all = "I alt " if for_this_letter and for_this_letter != collection.amount else ""
    sentence = f"{in_all}{amount} trækkes via Betalingsservice {day}."
    if any(fate.day == collection.due for fate in told.fates.ordered):
        sentence += " Det træk er bestilt og kan ikke ændres."
    return sentence
