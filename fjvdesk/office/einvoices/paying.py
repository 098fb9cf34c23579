"""How an e-invoice says that it is paid: in words, and with the account to pay into."""

from collections.abc import Sequence

from fjvdesk.billing.receivables.payments import PaidBy, Payment
from fjvdesk.core import danish
from fjvdesk.core.bank_accounts import account_in
from fjvdesk.exchange.einvoice.model import Means, PaymentMeans
from fjvdesk.letters.model.document import Sender, payment_id

_COLLECTED = {PaidBy.MANDATE, PaidBy.BETALINGSSERVICE_SLIP}
_WORDS = {
    PaidBy.MANDATE: "trækkes via Betalingsservice",
    PaidBy.SLIP: "betales senest",
    PaidBy.BETALINGSSERVICE_SLIP: "betales med indbetalingskortet fra Betalingsservice senest",
    PaidBy.PLAN: "betales efter betalingsordningen",
    PaidBy.SET_OFF: "er modregnet på kundens konto hos os",
    PaidBy.KEPT: "modregnes i kommende regninger",
    PaidBy.PAYOUT: "udbetales",
    PaidBy.PAYOUT_BY_MANDATE: "udbetales via Betalingsservice",
    PaidBy.HELD: "bliver stående på kundens konto hos os",
    PaidBy.NEXT_LETTER: "afregnes sammen med næste dokument",
    PaidBy.UNKNOWN: "er godskrevet kundens konto hos os",
}
_DATED = {*_COLLECTED, PaidBy.SLIP, PaidBy.PAYOUT_BY_MANDATE}


def in_words(payments: Sequence[Payment]) -> str:
    """A sentence for each part of the amount: "800,00 kr. er modregnet …. 3.363,00 kr. betales senest 05.02.2027."."""
    sentences = []
    for payment in payments:
        day = f" {danish.day(payment.day)}" if payment.day and payment.way in _DATED else ""
        sentences.append(f"{danish.kroner(abs(payment.amount))} {_WORDS[payment.way]}{day}.")
    return " ".join(sentences) or "Der er intet at betale."


def means_of(payments: Sequence[Payment], number: int, sender: Sender, *, has_mandate: bool) -> PaymentMeans:
    """An account to pay into is given only for what the customer pays by herself, so that nothing is paid twice."""
    ways = {payment.way for payment in payments} - {PaidBy.SET_OFF}
    if not ways:
        return PaymentMeans(Means.SET_OFF)
    if ways <= _COLLECTED or (PaidBy.NEXT_LETTER in ways and has_mandate):
        return PaymentMeans(Means.AS_AGREED, name="Betalingsservice")
    if ways & {*_COLLECTED, PaidBy.PLAN, PaidBy.HELD}:
        return PaymentMeans(Means.AS_AGREED)
    if sender.fi_creditor:
        return PaymentMeans(Means.SLIP, payment_id=payment_id(number), account=sender.fi_creditor)
    if account := account_in(sender.bank_account):
        return PaymentMeans(Means.TRANSFER, payment_id=str(number), account=account.number, branch=account.registration)
    return PaymentMeans(Means.AS_AGREED)
