"""A customer's account over a period, and what is still open at its end."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from fjvdesk.billing.receivables.ledger import Movement, standing
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.core.periods import Period
from fjvdesk.letters.model.blocks import Block, Heading, Highlight, LetterColumn, LetterRow, LetterTable, Text
from fjvdesk.letters.model.document import Document


def account_statement(held: Sequence[Movement], period: Period, day: date, deposit: Decimal, text: str) -> Document:
    account = standing(held, period.last)
    overdue = total(claim.left for claim in account.overdue(min(day, period.last)))
    label = "Du skylder" if account.balance > 0 else "Du har til gode" if account.balance else "Saldo"
    late = f"Heraf er {danish.kroner(overdue)} forfaldet." if overdue else "Intet er forfaldet."
    blocks: list[Block] = [
        Highlight(f"{label} pr. {danish.long_day(period.last)}", danish.kroner(abs(account.balance)), late),
        _movements(held, period),
    ]
    if account.open:
        columns = (LetterColumn("Forfald", 2), LetterColumn("Tekst", 7), *_figures("Beløb, kr.", "Mangler, kr."))
        rows = (
            LetterRow(
                (danish.day(each.due), _text(each.movement), *map(danish.amount, (each.movement.amount, each.left)))
            )
            for each in account.open
        )
        blocks += [Heading("Endnu ikke betalt"), LetterTable(columns, tuple(rows))]
    if deposit:
        blocks.append(Text(f"Dit depositum på {danish.kroner(deposit)} står for sig og indgår ikke i saldoen."))
    if text:
        blocks.append(Text(text, "small"))
    return Document("account_statement", "Kontoudtog", day, tuple(blocks), subject=str(period), report=True)


def _movements(held: Sequence[Movement], period: Period) -> LetterTable:
    balance = total(each.amount for each in held if each.day < period.first)
    rows = [LetterRow((danish.day(period.first), "Saldo ved periodens start", "", danish.amount(balance)))]
    for each in sorted((each for each in held if each.day in period), key=lambda each: (each.day, each.id)):
        balance += each.amount
        rows.append(LetterRow((danish.day(each.day), _text(each), danish.amount(each.amount), danish.amount(balance))))
    rows.append(
        LetterRow((danish.day(period.last), "Saldo ved periodens slutning", "", danish.amount(balance)), style="total")
    )
    return LetterTable(
        (LetterColumn("Dato", 2), LetterColumn("Tekst", 7), *_figures("Beløb, kr.", "Saldo, kr.")), tuple(rows)
    )


def _figures(*titles: str) -> list[LetterColumn]:
    return [LetterColumn(title, 2, right=True) for title in titles]


def _text(movement: Movement) -> str:
    return f"{movement.text}, nr. {movement.document}" if movement.document else movement.text
