"""A customer's account over a period, and what is still open at its end."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.receivables.ledger import Claim, Movement, standing
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.core.periods import Period
from fjvdesk.letters.model.blocks import Block, Heading, Highlight, LetterColumn, LetterRow, LetterTable, Text
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.passages.parts import figure_columns


def account_statement(
    movements: Sequence[Movement], period: Period, day: date, deposit: Decimal, text: str
) -> Document:
    """The kontoudtog for a period. `movements` is the whole account, as the earlier ones give the opening balance."""
    account = standing(movements, period.last)
    overdue = total(claim.left for claim in account.overdue(min(day, period.last)))
    label = f"{_balance_label(account.balance)} pr. {danish.long_day(period.last)}"
    late = f"Heraf er {danish.kroner(overdue)} forfaldet." if overdue else "Intet er forfaldet."
    blocks: list[Block] = [
        Highlight(label, danish.kroner(abs(account.balance)), late),
        _movements_table(movements, period),
    ]
    if account.open:
        blocks += [Heading("Endnu ikke betalt"), _unpaid_table(account.open)]
    if deposit:
        blocks.append(Text(f"Dit depositum på {danish.kroner(deposit)} står for sig og indgår ikke i saldoen."))
    if text:
        blocks.append(Text(text, "small"))
    return Document(DocumentKind.ACCOUNT_STATEMENT, "Kontoudtog", day, tuple(blocks), subject=str(period), report=True)


def _balance_label(balance: Decimal) -> str:
    if balance > 0:
        return "Du skylder"
    if balance < 0:
        return "Du har til gode"
    return "Saldo"


def _movements_table(movements: Sequence[Movement], period: Period) -> LetterTable:
    balance = total(movement.amount for movement in movements if movement.day < period.first)
    rows = [LetterRow((danish.day(period.first), "Saldo ved periodens start", "", danish.amount(balance)))]
    in_period = [movement for movement in movements if movement.day in period]
    for movement in sorted(in_period, key=lambda movement: (movement.day, movement.id)):
        balance += movement.amount
        cells = (danish.day(movement.day), _text(movement), danish.amount(movement.amount), danish.amount(balance))
        rows.append(LetterRow(cells))
    closing = (danish.day(period.last), "Saldo ved periodens slutning", "", danish.amount(balance))
    rows.append(LetterRow(closing, style="total"))
    columns = (LetterColumn("Dato", 2), LetterColumn("Tekst", 7), *figure_columns("Beløb, kr.", "Saldo, kr.", width=2))
    return LetterTable(columns, tuple(rows))


def _unpaid_table(claims: Sequence[Claim]) -> LetterTable:
    rows = []
    for claim in claims:
        amount = danish.amount(claim.movement.amount)
        rows.append(LetterRow((danish.day(claim.due), _text(claim.movement), amount, danish.amount(claim.left))))
    figures = figure_columns("Beløb, kr.", "Mangler, kr.", width=2)
    return LetterTable((LetterColumn("Forfald", 2), LetterColumn("Tekst", 7), *figures), tuple(rows))


def _text(movement: Movement) -> str:
    return f"{movement.text}, nr. {movement.document}" if movement.document else movement.text
