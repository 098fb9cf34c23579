"""The public price list, made from the same sheet that bills."""

import math
from collections.abc import Iterator, Sequence
from datetime import date

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.core import danish
from fjvdesk.core.joining import joined
from fjvdesk.letters.model.blocks import Block, Bullets, Heading, LetterColumn, LetterRow, LetterTable, Text, Together
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.passages import parts
from fjvdesk.tariff import describe, describe_rules
from fjvdesk.tariff.assumed import assumptions
from fjvdesk.tariff.charge import Charge
from fjvdesk.tariff.motivation_rule import Motivation
from fjvdesk.tariff.prices import Price, charge_prices, prices
from fjvdesk.tariff.sheet import SECTIONS, Section, Sheet

_COLUMNS = (
    LetterColumn("Bidrag", 12),
    LetterColumn("Enhed", 5),
    LetterColumn("Uden moms", 4, right=True),
    LetterColumn("Med moms", 4, right=True),
)
_SHORT = 14  # rows that are kept on one page with their heading


def takstblad(sheet: Sheet, day: date, houses: Sequence[tuple[str, Bill]], *, draft: bool = False) -> Document:
    """The price list. Its prices with VAT are worked out, and not those that the sheet's source printed.

    `houses` holds each standard house's title and its bill for a year.
    """
    blocks = [*_charges(sheet, "yearly"), *_charges(sheet, "usage")]
    if sheet.example:
        blocks.insert(0, Text("Priserne er et opdigtet eksempel.", "notice"))
    for title, bill in houses:
        rows = [LetterRow((line.text, danish.amount(line.amount)), line.working) for line in bill.lines]
        rows += parts.sum_rows(bill.lines, bill.vat, "Et år inkl. moms")
        blocks.append(Together((Heading(title), LetterTable(parts.AMOUNT_COLUMNS, tuple(rows)))))
    if sheet.area:
        blocks += _points(sheet.area.text, describe_rules.area(sheet, sheet.area))
    for rule in sheet.motivation:
        blocks.append(Together((*_points(rule.text, describe_rules.motivation(sheet, rule)), *_zones(rule))))
    blocks += [*_charges(sheet, "connection"), *_points("Vilkår for tilslutning", describe_rules.connection(sheet))]
    blocks += [*_charges(sheet, "extension"), *_charges(sheet, "development")]
    blocks += _price_table("Gebyrer", list(_fee_rows(sheet)), "Gebyr")
    blocks += _points("Betaling", describe_rules.payment(sheet))
    blocks += _points("Regulering", describe_rules.indexes(sheet))
    filed = f"Anmeldt til Forsyningstilsynet {danish.long_day(sheet.filed)}" if sheet.filed else ""
    return Document(
        kind=DocumentKind.TAKSTBLAD,
        title="Takstblad, udkast" if draft else "Takstblad",
        day=day,
        blocks=tuple(blocks),
        subject=joined(" · ", sheet.utility, f"Gælder {sheet.period}", filed),
        report=True,
        assumed=tuple(dict.fromkeys(assumption.text for assumption in assumptions(sheet))),
    )


def _price_table(title: str, rows: list[LetterRow], first_column: str = "Bidrag") -> list[Block]:
    """The rows under a heading, kept on one page unless they are many. No rows give no table."""
    if not rows:
        return []
    columns = (LetterColumn(first_column, _COLUMNS[0].width), *_COLUMNS[1:])
    blocks: list[Block] = [Heading(title), LetterTable(columns, tuple(rows))]
    if len(rows) > _SHORT:
        return blocks
    return [Together(tuple(blocks))]


def _points(title: str, points: list[str]) -> list[Block]:
    return [Together((Heading(title), Bullets(tuple(points))))] if points else []


def _price_row(price: Price, text: str, note: str = "") -> LetterRow:
    gross = danish.price(price.printed) if price.vat else "momsfri"
    return LetterRow((text, price.unit, danish.price(price.net), gross), note)


def _charges(sheet: Sheet, section: Section) -> list[Block]:
    rows: list[LetterRow] = []
    for charge in sheet.charges(section):
        if charge.period.overlap(sheet.period):
            rows += _charge_rows(sheet, section, charge)
    return _price_table(SECTIONS[section], rows)


def _charge_rows(sheet: Sheet, section: Section, charge: Charge) -> Iterator[LetterRow]:
    """One row for a charge with one price. One with several gets a row for its name, and one under it for each."""
    terms = describe.terms(sheet, charge)
    unit = describe.priced_unit(sheet, charge)
    if charge.percent is not None:
        note = joined(". ", f"Af {describe.names(sheet, charge.of)}", terms)
        yield LetterRow((charge.text, f"pr. {unit}" if unit else "", f"{danish.number(charge.percent)} %", ""), note)
        return
    if not charge.has_price:
        yield LetterRow((charge.text, "", "", ""), terms)
    for price in charge_prices(sheet, (section,), charge):
        text = charge.text if charge.has_price else f"– {price.row}"
        note = terms if charge.has_price else ""
        if unit == "kr.":  # a price for each krone is a share of the cost
            yield LetterRow((text, "af udgiften", f"{danish.number(price.net * 100)} %", ""), note)
        else:
            yield _price_row(price, text, note)


def _fee_rows(sheet: Sheet) -> Iterator[LetterRow]:
    for price in prices(sheet):
        if price.group == "fees":
            yield _price_row(price, price.text)
    for fee in sheet.fees:
        if fee.at_cost:
            yield LetterRow((fee.text, "efter regning", "", "" if fee.vat else "momsfri"))


def _zones(rule: Motivation) -> list[Block]:
    """The table of the neutral zone at each supply temperature, where the zone depends on that.

    A long one is set in two or three columns, which are read downwards.
    """
    zones = rule.neutral.rows
    if len(zones) == 1:
        return []
    supplies = describe_rules.supplies(rule.neutral)
    pairs = [(supply, describe_rules.limits(rule, zone)) for supply, zone in zip(supplies, zones, strict=True)]
    if len(pairs) <= 4:
        across = 1
    elif len(pairs) <= 24:
        across = 2
    else:
        across = 3
    down = math.ceil(len(pairs) / across)
    while len(pairs) < down * across:
        pairs.append(("", ""))
    rows = []
    for line in range(down):
        cells = tuple(cell for pair in pairs[line::down] for cell in pair)
        rows.append(LetterRow(cells))
    return [LetterTable((LetterColumn("Fremløb"), LetterColumn("Neutralområde")) * across, tuple(rows))]
