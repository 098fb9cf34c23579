"""The collected bill: one letter and one payment for a customer's installations, with each one's bill enclosed."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.receivables.asking import ComingRate
from fjvdesk.billing.receivables.payments import PaidBy, Payment
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, total
from fjvdesk.core.periods import Period
from fjvdesk.letters.model.blocks import (
    Block,
    Heading,
    Highlight,
    LetterColumn,
    LetterRow,
    LetterTable,
    PageBreak,
    Text,
    Together,
)
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.passages.parts import figure_columns
from fjvdesk.letters.passages.payment import answer_slot, payment_slot

_CUSTOMER_NUMBER = "Kundenr."
_RATES_ACROSS = 6


class Part(NamedTuple):
    """One installation's rate or statement."""

    number: int
    street: str
    bill: Document
    coming: Sequence[ComingRate] = ()  # the rates that a statement announces


def collected_bill(parts: Sequence[Part]) -> Document:
    """The first pages, with a slot for the payment. It books nothing: its lines only repeat those of its parts."""
    first = parts[0].bill
    amount = total(part.bill.amount for part in parts)
    are_statements = first.kind == DocumentKind.STATEMENT
    blocks: list[Block] = [
        answer_slot(Highlight("Til betaling i alt", danish.kroner(amount))),
        _statements_table(parts) if are_statements else _rates_table(parts),
        Text(_about_enclosures(parts, are_statements), "small"),
        payment_slot(),
        *_coming_rates(parts),
    ]
    lines = []
    assumed: list[str] = []
    for part in parts:
        lines += [replace(line, text=f"{part.street}: {line.text}") for line in part.bill.lines]
        assumed += part.bill.assumed
    titles = {part.bill.title for part in parts}
    installations = danish.count(len({part.street for part in parts}), "adresse", "adresser")
    return Document(
        kind=DocumentKind.COLLECTED_BILL,
        title="Samlet opgørelse" if are_statements else "Samlet regning",
        day=first.day,
        blocks=tuple(blocks),
        sender=first.sender,
        receiver=first.receiver,
        subject=f"{first.title} · {installations}" if len(titles) == 1 else installations,
        references=tuple(pair for pair in first.references if pair[0] == _CUSTOMER_NUMBER),
        period=_whole_period(parts),
        lines=tuple(lines),
        vat=total(part.bill.vat for part in parts),
        assumed=tuple(dict.fromkeys(assumed)),
    )


def with_enclosures(cover: Document, parts: Sequence[Part]) -> Document:
    """The finished collected bill: each worded part follows on a page of its own."""
    blocks = list(cover.blocks)
    for part in parts:
        bill = part.bill
        references = [f"{name} {text}" for name, text in bill.references if name != _CUSTOMER_NUMBER]
        blocks += [
            PageBreak(),
            Heading(f"{part.street}: {bill.title}, nr. {part.number}"),
            Text(" · ".join([bill.subject, *references]), "small"),
            *map(_within_the_letter, bill.blocks),
        ]
    return replace(cover, blocks=tuple(blocks), payments=_summed_payments(parts))


def _within_the_letter(block: Block) -> Block:
    """A part's own enclosure does not end the collected bill, whose closing notices come last of all."""
    return replace(block, enclosure=False) if isinstance(block, PageBreak) else block


def _rates_table(parts: Sequence[Part]) -> LetterTable:
    figures = [(part.bill.net, part.bill.vat, part.bill.amount) for part in parts]
    return _by_address(parts, ("Uden moms", "Moms", "I alt, kr."), figures)


def _statements_table(parts: Sequence[Part]) -> LetterTable:
    """A small balance that lapses is counted with the a conto, so that each row adds up."""
    figures = []
    for part in parts:
        balance = part.bill.amount
        cost = Decimal(part.bill.figures.get("total", balance))
        figures.append((cost, balance - cost, balance))
    return _by_address(parts, ("Pris inkl. moms", "Aconto", "Saldo, kr."), figures)


def _by_address(parts: Sequence[Part], titles: Sequence[str], figures: Sequence[Sequence[Decimal]]) -> LetterTable:
    rows = []
    for part, amounts in zip(parts, figures, strict=True):
        dropped = Decimal(part.bill.figures.get("dropped", ZERO))
        note = f"Med et småbeløb på {danish.kroner(abs(dropped))}, der bortfalder" if dropped else ""
        rows.append(LetterRow((part.street, str(part.number), *map(danish.amount, amounts)), note))
    sums = [danish.amount(total(column)) for column in zip(*figures, strict=True)]
    rows.append(LetterRow(("I alt", "", *sums), style="total"))
    columns = (LetterColumn("Adresse", 8), LetterColumn("Nr.", 2), *figure_columns(*titles, width=4))
    return LetterTable(columns, tuple(rows))


def _about_enclosures(parts: Sequence[Part], are_statements: bool) -> str:
    if not are_statements:
        return "Hver adresses regning står på de følgende sider og er bilaget til regnskabet. De betales ikke for sig."
    vat = danish.kroner(total(part.bill.vat for part in parts))
    return (
        f"Minus er til gode. Momsen i saldoen er {vat} Hver adresses opgørelse står på de følgende sider og er bilaget "
        "til regnskabet. De afregnes ikke for sig."
    )


def _coming_rates(parts: Sequence[Part]) -> list[Block]:
    """Next year's rates for all the addresses together."""
    by_day: dict[date, Decimal] = {}
    for part in parts:
        for rate in part.coming:
            if rate.amount is not None:
                by_day[rate.due] = by_day.get(rate.due, ZERO) + rate.amount
    days = sorted(by_day)
    tables = []
    for start in range(0, len(days), _RATES_ACROSS):
        across = days[start : start + _RATES_ACROSS]
        columns = (LetterColumn("Kr.", 4), *figure_columns(*map(danish.day, across), width=3))
        amounts = [danish.amount(by_day[day]) for day in across]
        tables.append(LetterTable(columns, (LetterRow(("Aconto inkl. moms", *amounts)),)))
    return [Together((Heading("Næste års rater for alle adresserne"), *tables))] if tables else []


def _whole_period(parts: Sequence[Part]) -> Period | None:
    periods = [part.bill.period for part in parts if part.bill.period]
    if not periods:
        return None
    return Period(min(period.first for period in periods), max(period.last for period in periods))


def _summed_payments(parts: Sequence[Part]) -> tuple[Payment, ...]:
    """One sum for each way and date. What the parts set off against each other cancels out."""
    sums: dict[tuple[PaidBy, date | None], Decimal] = {}
    for part in parts:
        for payment in part.bill.payments:
            day = part.bill.day if payment.way is PaidBy.SET_OFF else payment.day
            sums[payment.way, day] = sums.get((payment.way, day), ZERO) + payment.amount
    return tuple(Payment(way, amount, day) for (way, day), amount in sums.items() if amount)
