"""What a statement says about paying: the answer at the top, the account below the balance, and the next rates."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from fjvdesk.billing.balance import Account, ComingRate, Meeting, Terms, Unpaid
from fjvdesk.billing.statement import Statement
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, total
from fjvdesk.letters.blocks import Block, Column, Highlight, PaymentSlip, Row, Table

_UNPAID_NAMED = 3
_RATES_ACROSS = 6


def answer(statement: Statement, account: Account, terms: Terms, meeting: Meeting, today: date) -> Highlight:
    balance = statement.balance + account.given
    late = total(each.amount for each in account.unpaid if each.late(today)) - meeting.to_unpaid
    reminder = [f"Husk også {danish.kroner(late)}, som er forfaldet tidligere."] if late > 0 else []
    if meeting.to_pay:
        return Highlight("Du skal betale", danish.kroner(meeting.to_pay), " ".join([_when_and_how(terms), *reminder]))
    if balance < 0 and late > 0:
        note = f"Opgørelsen giver {danish.kroner(-balance)} til gode, som er modregnet i dine ubetalte regninger."
        how = "Resten er forfaldet og skal betales nu, som det står på regningerne."
        return Highlight("Du skylder stadig", danish.kroner(late), f"{note} {how}")
    if balance < 0:
        note = " ".join(_credit_goes(account, terms, meeting))
        return Highlight("Du har til gode", danish.kroner(account.credit + account.deposit - balance), note)
    if statement.dropped:
        why = f"Forskellen på {danish.kroner(abs(statement.dropped))} er så lille, at den bortfalder."
    elif balance:
        source = "dit depositum" if account.deposit else "det, du har til gode hos os"
        why = f"Efterbetalingen på {danish.kroner(balance)} dækkes af {source}."
    elif account.given:
        why = "Det, du har til gode, er allerede udbetalt eller modregnet."
    else:
        why = "Det, vi har opkrævet aconto, passer med opgørelsen."
    note = " ".join([why, *_credit_goes(account, terms, meeting), *reminder])
    return Highlight("Du skal ikke betale for opgørelsen", danish.kroner(ZERO), note)


def _when_and_how(terms: Terms) -> str:
    day = danish.long_day(terms.due)
    rate = next((f"rate {each.number}" for each in terms.rates if each.due == terms.due), "")
    if terms.mandate and terms.with_rate:
        return f"Beløbet trækkes via Betalingsservice {day}{f' sammen med {rate}' if rate else ''}."
    return f"Betal senest {day} som vist nedenfor.{f' {rate.capitalize()} får sin egen regning.' if rate else ''}"


def _credit_goes(account: Account, terms: Terms, meeting: Meeting) -> list[str]:
    met = [rate for rate, amount in zip(terms.rates, meeting.to_rates, strict=True) if amount]
    rates = danish.listing([str(rate.number) for rate in met])
    rates += f", der forfalder {danish.long_day(met[0].due)}" if len(met) == 1 and not meeting.paid_out else ""
    by_mandate = terms.payout == "mandate"
    paid = f"udbetales via Betalingsservice {danish.long_day(terms.due)}" if by_mandate else "udbetales til dig"
    shares = [
        (meeting.to_unpaid, "modregnes i dine ubetalte regninger"),
        (meeting.to_written_off, "modregnes i gæld, der tidligere er afskrevet"),
        (total(meeting.to_rates), f"modregnes i rate {rates}"),
        (meeting.paid_out, paid),
        (meeting.kept, "modregnes i dine kommende regninger"),
    ]
    shares = [(amount, fate) for amount, fate in shares if amount]
    if not shares:
        return []
    if len(shares) == 1 and not account.credit + account.deposit:
        sentences = [f"Beløbet {shares[0][1]}."]
    else:
        sentences = [danish.listing([f"{danish.kroner(amount)} {fate}" for amount, fate in shares]) + "."]
    return sentences + ["Kontakt os med dit kontonummer."] * bool(
        meeting.paid_out and terms.payout == "unknown_account"
    )


def account_rows(balance: Decimal, account: Account, meeting: Meeting, today: date) -> list[Row]:
    """Below the balance. Bills that are not due yet matter only when a credit meets them."""
    unpaid = [each for each in account.unpaid if each.late(today) or meeting.to_unpaid]
    rows = [Row((text, danish.amount(amount))) for text, amount in _named(unpaid)]
    if account.given:
        rows.insert(
            0, Row(("Allerede udbetalt eller modregnet efter den gamle opgørelse", danish.amount(account.given)))
        )
    if account.credit:
        rows.append(Row(("Til gode hos os i forvejen", danish.amount(-account.credit))))
    if account.deposit:
        rows.append(Row(("Dit depositum, modregnet", danish.amount(-account.deposit))))
    if not rows:
        return []
    whole = balance + account.given + total(each.amount for each in unpaid) - account.credit - account.deposit
    return [
        *rows,
        Row(("Du skylder i alt" if whole >= 0 else "Til gode i alt", danish.amount(abs(whole))), style="sum"),
    ]


def _named(unpaid: Sequence[Unpaid]) -> list[tuple[str, Decimal]]:
    named = unpaid if len(unpaid) <= _UNPAID_NAMED else unpaid[: _UNPAID_NAMED - 1]
    rows = [(f"Ikke betalt: {each.text}, forfald {danish.day(each.due)}", each.amount) for each in named]
    if rest := unpaid[len(named) :]:
        rows.append((f"Ikke betalt: {len(rest)} andre regninger", total(each.amount for each in rest)))
    return rows


def slip(terms: Terms, meeting: Meeting) -> list[Block]:
    if not meeting.to_pay or (terms.mandate and terms.with_rate):
        return []
    return [PaymentSlip(f"Betal {danish.kroner(meeting.to_pay)} senest {danish.long_day(terms.due)}")]


def rate_tables(terms: Terms, meeting: Meeting, today: date) -> list[Block]:
    """The rates side by side, with what the statement adds to or takes from each."""
    changes = [
        (meeting.to_pay if terms.with_rate and rate.due == terms.due else ZERO) - credit
        for rate, credit in zip(terms.rates, meeting.to_rates, strict=True)
    ]
    tables: list[Block] = []
    for start in range(0, len(terms.rates), _RATES_ACROSS):
        rates, changed = terms.rates[start : start + _RATES_ACROSS], changes[start : start + _RATES_ACROSS]
        titles = (f"Rate {rate.number}\n{danish.day(rate.due)}" for rate in rates)
        rows = [Row(("Aconto inkl. moms", *(danish.amount(rate.amount) for rate in rates)))]
        if any(changed):
            rows.append(Row(("Fra opgørelsen", *(danish.amount(each) if each else "" for each in changed))))
            left = (_left(rate, change, today) for rate, change in zip(rates, changed, strict=True))
            rows.append(Row(("Til betaling", *left), style="sum"))
        tables.append(Table((Column("Kr.", 4), *(Column(title, 3, right=True) for title in titles)), tuple(rows)))
    return tables


def _left(rate: ComingRate, change: Decimal, today: date) -> str:
    return "opkrævet" if rate.due < today and rate.left is not None else danish.amount(rate.open + change)
