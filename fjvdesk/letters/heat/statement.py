"""The annual and the final statement."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from fjvdesk.billing.pricing.lines import Line
from fjvdesk.billing.statements.statement import Statement
from fjvdesk.core import danish
from fjvdesk.core.money import ONE, plain, total, vat_within
from fjvdesk.core.periods import DAY, Period, heating_year, twelve_months_from, year_name
from fjvdesk.letters.heat import statement_use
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

_ON_ACCOUNT = (
    LetterColumn("Regning", 5),
    *(LetterColumn(title, 4, right=True) for title in ("Uden moms", "Moms", "I alt")),
)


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
    usage: bool = True
    on_account: Sequence[OnAccount] | None = None
    due: date | None = None
    has_rates: bool = False  # whether next year's are known
    rates_note: str = ""  # what next year's rates rest on, or why there are none
    last_year: Sequence[Block] = ()
    peers: Peers | None = None
    declaration: Declaration = field(default_factory=Declaration)
    control_table: Sequence[Block] = ()
    replaces: Sequence[int] = ()
    texts: Mapping[str, str] = field(default_factory=dict)


def statement_letter(statement: Statement, day: date, about: StatementBackground | None = None) -> Document:
    """Without its parties, which the office fills in."""
    about = about or StatementBackground()
    year = about.year or heating_year(statement.period.first.year)
    billed = about.on_account if about.on_account is not None else _in_one_sum(statement.billed)
    blocks = [
        *_replacing(about.replaces),
        answer_slot(_result(statement)),
        *_text(about, "final_statement_intro" if statement.final else "statement_intro"),
        payment_slot(_amounts(statement, billed)),
        *_next_rates(statement, about, year),
        *([PageBreak(first_page_only=True)] if about.usage else []),
        *_background(statement, about, billed, year),
        *([PageBreak(enclosure=True), *about.control_table] if about.control_table else []),
    ]
    return Document(
        "statement",
        _title(statement, about, year),
        day,
        tuple(blocks),
        subject=str(statement.period),
        due=about.due or day + timedelta(30),
        period=statement.period,
        booked=True,
        lines=_booked(statement, billed),
        vat=statement.bill.vat - total(each.vat for each in billed),
        assumed=statement.bill.assumed,
        figures=figures(statement),
    )


def unworded(statement: Statement, day: date, due: date) -> Document:
    """Only what the statement books, which is all that it takes to find out how it will be paid."""
    balance = Line("balance", "other", "Saldo", ONE, "stk.", statement.balance, statement.balance, "")
    blocks = (payment_slot(),)
    return Document(
        "statement", "Opgørelse", day, blocks, due=due, period=statement.period, booked=True, lines=(balance,)
    )


def figures(statement: Statement) -> dict[str, str]:
    bill, volume = statement.bill, statement.use.volume
    amounts = {"net": bill.net, "vat": bill.vat, "total": bill.total, "billed": statement.billed}
    return {
        "from": statement.period.first.isoformat(),
        "to": statement.period.last.isoformat(),
        **({"area_m2": plain(statement.area.m2)} if statement.area else {}),
        "energy_kwh": f"{statement.use.kwh:f}",
        **({"volume_m3": plain(volume)} if volume is not None else {}),
        **{key: plain(amount) for key, amount in amounts.items()},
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
    return [OnAccount(billed - vat_within(billed), vat_within(billed))] if billed else []


def _booked(statement: Statement, billed: Sequence[OnAccount]) -> tuple[Line, ...]:
    """What was invoiced a conto is taken out again, so that only the difference is booked."""

    def less(charge: str, group: str, text: str, amount: Decimal, vat: bool = True) -> list[Line]:
        return [Line(charge, group, text, ONE, "stk.", -amount, -amount, "", vat=vat)] if amount else []

    own, earlier = (total(each.net for each in billed if (each.document is None) is old) for old in (False, True))
    return (
        *statement.bill.lines,
        *less("instalment", "instalment", "Aconto faktureret", own),
        *less("earlier", "instalment", "Aconto opkrævet i tidligere system", earlier),
        *less("dropped", "dropped", "Småbeløb, der bortfalder", statement.dropped, vat=False),
    )


def _text(about: StatementBackground, key: str) -> list[Block]:
    return [Text(text)] if (text := about.texts.get(key)) else []


def _replacing(numbers: Sequence[int]) -> list[Block]:
    named = danish.listing([str(number) for number in numbers])
    return [Text(f"Denne opgørelse erstatter opgørelse nr. {named}, som er krediteret.", "strong")] if numbers else []


def _result(statement: Statement) -> Highlight:
    """The balance by itself, before the account has had its say."""
    if statement.balance:
        label = "Du skal betale" if statement.balance > 0 else "Du har til gode"
        return Highlight(label, danish.kroner(abs(statement.balance)))
    why = "Det, vi har opkrævet aconto, passer med opgørelsen."
    if statement.dropped:
        why = f"Forskellen på {danish.kroner(abs(statement.dropped))} er så lille, at den bortfalder."
    return Highlight("Du skal ikke betale for opgørelsen", danish.kroner(statement.balance), why)


def _amounts(statement: Statement, billed: Sequence[OnAccount]) -> LetterTable:
    bill, balance = statement.bill, statement.balance
    *sums, whole = parts.sum_rows(bill.lines, bill.vat)
    rows = [*parts.line_rows(bill.lines, statement.period), *sums, LetterRow(whole.cells, style="sum")]
    vat, note = total(each.vat for each in billed), ""
    if billed:
        note = (
            f"{danish.kroner(statement.billed - vat)} + moms {danish.kroner(vat)} "
            f"Moms på denne opgørelse er derfor {danish.kroner(bill.vat - vat)}"
        )
    rows.append(LetterRow(("Opkrævet aconto", danish.amount(-statement.billed)), note))
    if statement.dropped:
        rows.append(LetterRow(("Småbeløb, der bortfalder", danish.amount(-statement.dropped))))
    label = "Efterbetaling" if balance > 0 else "Til gode" if balance else "Opgørelsen går lige op"
    result = (label, danish.amount(abs(balance)))
    return LetterTable(parts.AMOUNT_COLUMNS, (*rows, LetterRow(result, style="total")))


def _next_rates(statement: Statement, about: StatementBackground, year: Period) -> list[Block]:
    if statement.final or not about.usage:
        return []
    name = year_name(about.next_year or twelve_months_from(year.last + DAY))
    if not about.has_rates:
        return [Text(about.rates_note or f"Acontoraterne for {name} følger, når priserne er fastsat.")]
    note = [Text(about.rates_note, "small")] if about.rates_note else []
    return [Together((Heading(f"Dine rater i {name}"), rates_slot(), *note))]


def _background(
    statement: Statement, about: StatementBackground, billed: Sequence[OnAccount], year: Period
) -> list[Block]:
    area: list[Block] = [Heading("Dit areal"), parts.narrow_area_table(statement.area)] if statement.area else []
    blocks = statement_use.readings(statement)
    if about.usage:
        unknown = Text("Vi kender ikke forbruget i samme periode sidste år, så det kan ikke sammenlignes.")
        blocks.append(Together((Heading("Dit forbrug mod sidste år"), *(about.last_year or [unknown]))))
    halves = [statement_use.temperatures(statement), statement_use.beside_peers(statement, about.peers)]
    blocks += _in_pairs([*halves, area, _on_account(billed)])
    measured_kwh = Decimal(0) if statement.use.volume_alone else statement.use.kwh
    about_heat = declared(about.declaration, year_name(year), measured_kwh)
    ending = [Heading("Om varmen og prisen"), *about_heat, *_small(about, "statement_charges")]
    if closing := " ".join(filter(None, map(about.texts.get, ("advice", "complaints")))):
        ending += [Heading("Råd og klage"), Text(closing)]
    return [*blocks, Together(tuple(ending))]


def _small(about: StatementBackground, key: str) -> list[Block]:
    return [Text(text, "small")] if (text := about.texts.get(key)) else []


def _in_pairs(sections: Sequence[Sequence[Block]]) -> list[Block]:
    filled = [tuple(section) for section in sections if section]
    pairs: list[Block] = [SideBySide(*pair) for pair in zip(filled[::2], filled[1::2], strict=False)]
    return [*pairs, Together(filled[-1])] if len(filled) % 2 else pairs


def _on_account(billed: Sequence[OnAccount]) -> list[Block]:
    def row(name: str, net: Decimal, vat: Decimal) -> tuple[str, ...]:
        return name, *map(danish.amount, (net, vat, net + vat))

    rows = [
        LetterRow(row(f"Nr. {each.document}" if each.document else "Aconto", each.net, each.vat)) for each in billed
    ]
    if len(rows) > 1:
        rows.append(LetterRow(row("I alt", total(e.net for e in billed), total(e.vat for e in billed)), style="sum"))
    return [Heading("Opkrævet aconto, kr."), LetterTable(_ON_ACCOUNT, tuple(rows))] if rows else []
