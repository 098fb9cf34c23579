"""The annual and the final statement."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.pricing.lines import Line
from fjvdesk.billing.statements.causes import BillChange
from fjvdesk.billing.statements.statement import Statement
from fjvdesk.core import danish
from fjvdesk.core.joining import joined
from fjvdesk.core.money import ONE, plain, total, vat_within
from fjvdesk.core.periods import DAY, Period, heating_year, twelve_months_from, year_name
from fjvdesk.letters.heat import bill_change, statement_use
from fjvdesk.letters.heat.declaration import Declaration, declared
from fjvdesk.letters.heat.statement_use import Peers
from fjvdesk.letters.model.blocks import (
    Block,
    Heading,
    Highlight,
    LetterColumn,
    LetterRow,
    LetterTable,
    PageBreak,
    SideBySide,
    Text,
    Together,
)
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.passages import parts
from fjvdesk.letters.passages.payment import answer_slot, payment_slot, rates_slot

_ON_ACCOUNT = (LetterColumn("Regning", 5), *parts.figure_columns("Uden moms", "Moms", "I alt", width=4))


class OnAccount(NamedTuple):
    """An a conto bill that the statement takes in."""

    net: Decimal
    vat: Decimal
    document: int | None = None  # none: not invoiced from these books


@dataclass(frozen=True)
class StatementBackground:
    """What the books know beyond the calculation. A statement can be written without any of it."""

    year: Period | None = None
    next_year: Period | None = None
    moving: bool = True  # why a statement is final; else an owner stops paying, or a tenant is shut off
    usage: bool = True  # false where the customer pays the fixed charges alone
    on_account: Sequence[OnAccount] | None = None
    due: date | None = None
    has_rates: bool = False  # whether next year's are known
    rates_note: str = ""  # what next year's rates rest on, or why there are none
    last_year: Sequence[Block] = ()
    change: BillChange | None = None  # from last year's bill
    peers: Peers | None = None
    declaration: Declaration = field(default_factory=Declaration)
    control_table: Sequence[Block] = ()
    replaces: Sequence[int] = ()
    texts: Mapping[str, str] = field(default_factory=dict)


def statement_letter(statement: Statement, day: date, about: StatementBackground | None = None) -> Document:
    """The statement: the balance and next year's rates on the first page, and what they rest on after that."""
    about = about or StatementBackground()
    year = about.year or heating_year(statement.period.first.year)
    billed = about.on_account if about.on_account is not None else _in_one_sum(statement.billed)
    blocks = [*_replacing(about.replaces), answer_slot(_result(statement))]
    introduction = about.texts.get("final_statement_intro" if statement.final else "statement_intro")
    if introduction:
        blocks.append(Text(introduction))
    blocks.append(payment_slot(_amounts(statement, billed)))
    blocks += _next_rates(statement, about, year)
    if about.change:
        blocks.append(Text(bill_change.in_short(about.change), "aside"))
    if about.usage:
        blocks.append(PageBreak(first_page_only=True))
    blocks += _background(statement, about, billed)
    blocks.append(_ending(statement, about, year))
    if about.control_table:
        blocks += [PageBreak(enclosure=True), *about.control_table]
    return Document(
        kind=DocumentKind.STATEMENT,
        title=_title(statement, about, year),
        day=day,
        blocks=tuple(blocks),
        subject=str(statement.period),
        due=about.due or day + timedelta(30),
        period=statement.period,
        booked=True,
        lines=booked_lines(statement, billed),
        vat=statement.bill.vat - total(rate.vat for rate in billed),
        assumed=statement.bill.assumed,
        figures=figures(statement),
    )


def unworded(statement: Statement, day: date, due: date) -> Document:
    """A stand-in that books the statement's balance but has no text. It is enough to find out how that is paid."""
    return Document(
        kind=DocumentKind.STATEMENT,
        title="Opgørelse",
        day=day,
        blocks=(payment_slot(),),
        due=due,
        period=statement.period,
        booked=True,
        lines=(_lump_sum("balance", "other", "Saldo", statement.balance),),
    )


def figures(statement: Statement) -> dict[str, str]:
    """The statement's key figures as plain text, which are stored with it for programs to read back."""
    bill = statement.bill
    stored = {"from": statement.period.first.isoformat(), "to": statement.period.last.isoformat()}
    if statement.area:
        stored["area_m2"] = plain(statement.area.m2)
    stored["energy_kwh"] = f"{statement.use.kwh:f}"
    volume = statement.use.volume
    if volume is not None:
        stored["volume_m3"] = plain(volume)
    return stored | {
        "net": plain(bill.net),
        "vat": plain(bill.vat),
        "total": plain(bill.total),
        "billed": plain(statement.billed),
        "dropped": plain(statement.dropped),
        "balance": plain(statement.balance),
        "final": str(statement.final).lower(),
    }


def _title(statement: Statement, about: StatementBackground, year: Period) -> str:
    if not about.usage:
        return f"Opgørelse af faste bidrag {year_name(year)}"
    if statement.final:
        return f"{'Flytteopgørelse' if about.moving else 'Slutopgørelse'} {year_name(year)}"
    return f"Årsopgørelse {year_name(year)}"


def _in_one_sum(billed: Decimal) -> list[OnAccount]:
    """What was billed a conto as if it were one bill, for a statement that is not told of each."""
    return [OnAccount(billed - vat_within(billed), vat_within(billed))] if billed else []


def booked_lines(statement: Statement, billed: Sequence[OnAccount]) -> tuple[Line, ...]:
    """The lines that go on the account: the year's cost less what was invoiced a conto, which is there already."""
    invoiced = total(rate.net for rate in billed if rate.document is not None)
    earlier = total(rate.net for rate in billed if rate.document is None)
    lines = list(statement.bill.lines)
    if invoiced:
        lines.append(_lump_sum("instalment", "instalment", "Aconto faktureret", -invoiced))
    if earlier:
        lines.append(_lump_sum("earlier", "instalment", "Aconto opkrævet i tidligere system", -earlier))
    if statement.dropped:
        lines.append(_lump_sum("dropped", "dropped", "Småbeløb, der bortfalder", -statement.dropped, vat=False))
    return tuple(lines)


def _lump_sum(charge: str, group: str, text: str, amount: Decimal, *, vat: bool = True) -> Line:
    return Line(
        charge=charge,
        group=group,
        text=text,
        quantity=ONE,
        unit="stk.",
        price=amount,
        amount=amount,
        working="",
        vat=vat,
    )


def _replacing(numbers: Sequence[int]) -> list[Block]:
    named = danish.listing([str(number) for number in numbers])
    return [Text(f"Denne opgørelse erstatter opgørelse nr. {named}, som er krediteret.", "strong")] if numbers else []


def _result(statement: Statement) -> Highlight:
    """The statement's own balance. What else is on the customer's account may change this answer later."""
    if statement.balance:
        label = "Du skal betale" if statement.balance > 0 else "Du har til gode"
        return Highlight(label, danish.kroner(abs(statement.balance)))
    why = "Det, vi har opkrævet aconto, passer med opgørelsen."
    if statement.dropped:
        why = f"Forskellen på {danish.kroner(abs(statement.dropped))} er så lille, at den bortfalder."
    return Highlight("Du skal ikke betale for opgørelsen", danish.kroner(statement.balance), why)


def _amounts(statement: Statement, billed: Sequence[OnAccount]) -> LetterTable:
    """The table that goes from the year's lines, over what was billed a conto, to the balance."""
    bill = statement.bill
    *sums, whole = parts.sum_rows(bill.lines, bill.vat)
    rows = [*parts.line_rows(bill.lines, statement.period), *sums, LetterRow(whole.cells, style="sum")]
    note = ""
    if billed:
        billed_vat = total(rate.vat for rate in billed)
        note = (
            f"{danish.kroner(statement.billed - billed_vat)} + moms {danish.kroner(billed_vat)} "
            f"Moms på denne opgørelse er derfor {danish.kroner(bill.vat - billed_vat)}"
        )
    rows.append(LetterRow(("Opkrævet aconto", danish.amount(-statement.billed)), note))
    if statement.dropped:
        rows.append(LetterRow(("Småbeløb, der bortfalder", danish.amount(-statement.dropped))))
    balance = statement.balance
    if balance > 0:
        label = "Efterbetaling"
    elif balance < 0:
        label = "Til gode"
    else:
        label = "Opgørelsen går lige op"
    rows.append(LetterRow((label, danish.amount(abs(balance))), style="total"))
    return LetterTable(parts.AMOUNT_COLUMNS, tuple(rows))


def _next_rates(statement: Statement, about: StatementBackground, year: Period) -> list[Block]:
    if statement.final or not about.usage:
        return []
    name = year_name(about.next_year or twelve_months_from(year.last + DAY))
    if not about.has_rates:
        return [Text(about.rates_note or f"Acontoraterne for {name} følger, når priserne er fastsat.")]
    note = [Text(about.rates_note, "small")] if about.rates_note else []
    return [Together((Heading(f"Dine rater i {name}"), rates_slot(), *note))]


def _background(statement: Statement, about: StatementBackground, billed: Sequence[OnAccount]) -> list[Block]:
    """What the figures rest on: the readings, the use, the temperatures, the area and the a conto bills."""
    blocks = statement_use.readings(statement)
    if about.usage:
        unknown = Text("Vi kender ikke forbruget i samme periode sidste år, så det kan ikke sammenlignes.")
        last_year = about.last_year or [unknown]
        blocks.append(Together((Heading("Dit forbrug mod sidste år"), *last_year)))
    half_width = [statement_use.temperatures(statement), statement_use.beside_peers(statement, about.peers)]
    if statement.area:
        half_width.append([Heading("Dit areal"), parts.narrow_area_table(statement.area)])
    half_width.append(_on_account(billed))
    return blocks + _in_pairs(half_width)


def _ending(statement: Statement, about: StatementBackground, year: Period) -> Block:
    """What the law asks a heat bill to tell: the declaration, and where to get advice and to complain."""
    measured_kwh = Decimal(0) if statement.use.volume_alone else statement.use.kwh
    blocks = [Heading("Om varmen og prisen"), *declared(about.declaration, year_name(year), measured_kwh)]
    if charges := about.texts.get("statement_charges"):
        blocks.append(Text(charges, "small"))
    if advice := joined(" ", about.texts.get("advice"), about.texts.get("complaints")):
        blocks += [Heading("Råd og klage"), Text(advice)]
    return Together(tuple(blocks))


def _in_pairs(sections: Sequence[Sequence[Block]]) -> list[Block]:
    """The sections that are not empty, two and two side by side. An odd one at the end gets the whole width."""
    filled = [tuple(section) for section in sections if section]
    blocks: list[Block] = [SideBySide(left, right) for left, right in zip(filled[::2], filled[1::2], strict=False)]
    if len(filled) % 2:
        blocks.append(Together(filled[-1]))
    return blocks


def _on_account(billed: Sequence[OnAccount]) -> list[Block]:
    def cells(name: str, net: Decimal, vat: Decimal) -> tuple[str, ...]:
        return name, danish.amount(net), danish.amount(vat), danish.amount(net + vat)

    if not billed:
        return []
    rows = []
    for rate in billed:
        name = f"Nr. {rate.document}" if rate.document else "Aconto"
        rows.append(LetterRow(cells(name, rate.net, rate.vat)))
    if len(rows) > 1:
        net = total(rate.net for rate in billed)
        vat = total(rate.vat for rate in billed)
        rows.append(LetterRow(cells("I alt", net, vat), style="sum"))
    return [Heading("Opkrævet aconto, kr."), LetterTable(_ON_ACCOUNT, tuple(rows))]
