"""The welcome that gives a new customer the contract, its summary, the prices and the rates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from fjvdesk.billing.aconto.budget import Budget
from fjvdesk.billing.aconto.instalments import Rate
from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.core import danish
from fjvdesk.core.money import total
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
from fjvdesk.letters.passages import contract, parts
from fjvdesk.tariff import describe
from fjvdesk.tariff.motivation_rule import Motivation
from fjvdesk.tariff.sheet import Sheet

_RATE_COLUMNS = (LetterColumn("Rate", 4), LetterColumn("Dato", 3), LetterColumn("Beløb, kr.", 2, right=True))
_BY_USE = "Du betaler hver måned for dit faktiske forbrug og får en opgørelse hvert år."
_BY_MONTH = "Du betaler aconto hver måned og får en opgørelse hvert år."


@dataclass(frozen=True)
class Welcome:
    first_day: date | None  # none for a customer of long standing, who has asked for the contract
    period: Period  # the days that the budget is for
    budget: Budget
    rates: Sequence[Rate]
    left_over: Decimal  # of the budget, what no rate carries
    pays_by_use: bool
    pays_monthly: bool
    meters: Sequence[str]
    opening_readings: Sequence[str]  # as "123,456 MWh", where they are read
    sheet: Sheet
    texts: Mapping[str, str]
    can_join_betalingsservice: bool


def welcome_letter(welcome: Welcome, day: date) -> Document:
    budget = welcome.budget
    price = f"Vi venter, at din varme koster {danish.kroner(budget.total)} inkl. moms i perioden {welcome.period}."
    blocks: list[Block] = [
        Text(_opening(welcome)),
        Highlight(
            f"Forventet udgift {welcome.period}", danish.kroner(budget.total), "Inkl. moms. Brevet er ikke en regning."
        ),
        *_rates(welcome, day),
        Together((Heading("Dine priser og dit budget"), *_budget(welcome))),
        *_standard_text(welcome, "welcome_closing"),
        PageBreak(first_page_only=True, enclosure=True),
        contract.summary(welcome.sheet, welcome.texts, price, paying=_paying(welcome)),
        contract.terms(welcome.texts),
        *_standard_text(welcome, "welcome_acceptance"),
    ]
    return Document(
        kind=DocumentKind.WELCOME,
        title="Velkommen som varmekunde" if welcome.first_day else "Din aftale om fjernvarme",
        day=day,
        blocks=tuple(blocks),
        references=tuple(("Målernr.", number) for number in welcome.meters),
        period=welcome.period,
        assumed=budget.bill.assumed,
    )


def _opening(welcome: Welcome) -> str:
    sentences = []
    if welcome.first_day:
        sentences.append(f"Du er kunde hos os på adressen fra {danish.long_day(welcome.first_day)}.")
    if welcome.opening_readings:
        sentences.append(f"Dit forbrug regnes fra målerstanden {danish.listing(welcome.opening_readings)}.")
    sentences.append("Her er dine priser og din aftale med os. Gem brevet.")
    return " ".join(sentences)


def _paying(welcome: Welcome) -> str:
    """How the customer pays, where it is not by the sheet's own rates."""
    if welcome.pays_by_use:
        return _BY_USE
    return _BY_MONTH if welcome.pays_monthly else ""


def _rates(welcome: Welcome, day: date) -> list[Block]:
    """The a conto rates, and what becomes of the part of the budget that they do not carry."""
    if welcome.pays_by_use:
        return [Heading("Sådan betaler du"), Text(_BY_USE)]
    rates = [rate for rate in welcome.rates if rate.amount]
    if not rates:
        text = "Der er ikke flere rater i dette varmeår. Du betaler på årsopgørelsen, som også viser de nye rater."
        return [Heading("Sådan betaler du"), Text(text)]
    rows = [
        LetterRow((rate.name, danish.day(rate.due), danish.amount(rate.amount)), _note(rate, day)) for rate in rates
    ]
    rows.append(LetterRow(("I alt inkl. moms", "", danish.amount(total(rate.amount for rate in rates))), style="sum"))
    sentences = ["Du får en regning for hver rate."]
    if welcome.left_over > 0:
        sentences.append(f"De sidste {danish.kroner(welcome.left_over)} af budgettet kommer på opgørelsen.")
    if welcome.can_join_betalingsservice:
        sentences.append("Du kan tilmelde regningerne til Betalingsservice.")
    return [Heading("Dine acontorater"), LetterTable(_RATE_COLUMNS, tuple(rows)), Text(" ".join(sentences))]


def _note(rate: Rate, day: date) -> str:
    if rate.billed:
        return "Er opkrævet"
    if rate.due < day:
        return "Datoen er passeret. Du får en regning med ny frist, eller beløbet kommer på opgørelsen."
    return ""


def _budget(welcome: Welcome) -> list[Block]:
    budget = welcome.budget
    notes = [budget.use.working, budget.note]
    if any(not rule.when for rule in welcome.sheet.motivation):
        notes += [_motivation(rule) for rule in welcome.sheet.motivation if not rule.when]
    elif welcome.sheet.motivation:
        notes.append("Din afkøling kan give tillæg eller fradrag på opgørelsen. Se takstbladet.")
    if budget.adjustment:
        notes.append(f"Efter aftale er budgettet sat til {danish.kroner(budget.total)}")
    return [parts.bill_table(budget.bill, welcome.period), Text(" ".join(filter(None, notes)), "small")]


def _motivation(rule: Motivation) -> str:
    return f"{rule.text} kommer på opgørelsen: {describe.motivation_rates(rule)}. Grænserne står i takstbladet."


def _standard_text(welcome: Welcome, text_id: str) -> list[Block]:
    text = welcome.texts.get(text_id)
    return [Text(text)] if text else []
