"""The public price list, made from the same sheet that bills."""

from collections.abc import Iterator, Sequence
from datetime import date

from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.core import danish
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
    LetterColumn("Uden moms", 4, True),
    LetterColumn("Med moms", 4, True),
)
_SHORT = 14  # rows that are kept on one page with their heading
_ZONES_ACROSS = 3


def takstblad(sheet: Sheet, day: date, houses: Sequence[tuple[str, Bill]], *, draft: bool = False) -> Document:
    """The prices with VAT are worked out, not the ones that the sheet's source printed.

    `houses` holds each standard house's title and its year.
    """
    blocks = [*_charges(sheet, "yearly"), *_charges(sheet, "usage")]
    if sheet.example:
        blocks.insert(0, Text("Priserne er et opdigtet eksempel.", "notice"))
    for title, standard in houses:
        rows = (*(LetterRow((line.text, danish.amount(line.amount)), line.working) for line in standard.lines),)
        table = LetterTable(
            parts.AMOUNT_COLUMNS, (*rows, *parts.sum_rows(standard.lines, standard.vat, "Et år inkl. moms"))
        )
        blocks.append(Together((Heading(title), table)))
    if sheet.area:
        blocks += _points(sheet.area.text, describe_rules.area(sheet, sheet.area))
    for rule in sheet.motivation:
        blocks.append(Together((*_points(rule.text, describe_rules.motivation(sheet, rule)), *_zones(rule))))
    blocks += [*_charges(sheet, "connection"), *_points("Vilkår for tilslutning", describe_rules.connection(sheet))]
    blocks += [*_charges(sheet, "extension"), *_charges(sheet, "development")]
    blocks += _headed("Gebyrer", list(_fee_rows(sheet)), "Gebyr")
    blocks += _points("Betaling", describe_rules.payment(sheet))
    blocks += _points("Regulering", describe_rules.indexes(sheet))
    filed = f"Anmeldt til Forsyningstilsynet {danish.long_day(sheet.filed)}" if sheet.filed else ""
    return Document(
        "takstblad",
        "Takstblad, udkast" if draft else "Takstblad",
        day,
        tuple(blocks),
        subject=" · ".join(filter(None, [sheet.utility, f"Gælder {sheet.period}", filed])),
        report=True,
        assumed=tuple(dict.fromkeys(each.text for each in assumptions(sheet))),
    )


def _headed(title: str, rows: list[LetterRow], first: str = "Bidrag") -> list[Block]:
    blocks: list[Block] = [
        Heading(title),
        LetterTable((LetterColumn(first, _COLUMNS[0].width), *_COLUMNS[1:]), tuple(rows)),
    ]
    return [] if not rows else blocks if len(rows) > _SHORT else [Together(tuple(blocks))]


def _points(title: str, points: list[str]) -> list[Block]:
    return [Together((Heading(title), Bullets(tuple(points))))] if points else []


def _price_row(price: Price, text: str, note: str = "") -> LetterRow:
    gross = danish.price(price.printed) if price.vat else "momsfri"
    return LetterRow((text, price.unit, danish.price(price.net), gross), note)


def _charges(sheet: Sheet, section: Section) -> list[Block]:
    charges = (each for each in sheet.charges(section) if each.period.overlap(sheet.period))
    return _headed(SECTIONS[section], [row for charge in charges for row in _charge_rows(sheet, section, charge)])


def _charge_rows(sheet: Sheet, section: Section, charge: Charge) -> Iterator[LetterRow]:
    terms, unit = describe.terms(sheet, charge), describe.priced_unit(sheet, charge)
    if charge.percent is not None:
        note = ". ".join(filter(None, [f"Af {describe.names(sheet, charge.of)}", terms]))
        yield LetterRow((charge.text, f"pr. {unit}" if unit else "", f"{danish.number(charge.percent)} %", ""), note)
        return
    if not charge.has_price:
        yield LetterRow((charge.text, "", "", ""), terms)
    for price in charge_prices(sheet, (section,), charge):
        text, note = (charge.text, terms) if charge.has_price else (f"– {price.row}", "")
        share = (text, "af udgiften", f"{danish.number(price.net * 100)} %", "")
        yield LetterRow(share, note) if unit == "kr." else _price_row(price, text, note)


def _fee_rows(sheet: Sheet) -> Iterator[LetterRow]:
    yield from (_price_row(price, price.text) for price in prices(sheet) if price.group == "fees")
    yield from (
        LetterRow((fee.text, "efter regning", "", "" if fee.vat else "momsfri")) for fee in sheet.fees if fee.at_cost
    )


def _zones(rule: Motivation) -> list[Block]:
    """A long table is set in several columns."""
    rows = rule.neutral.rows
    if len(rows) == 1:
        return []
    supplies = describe_rules.supplies(rule.neutral)
    pairs = [(supply, describe_rules.limits(rule, row)) for supply, row in zip(supplies, rows, strict=True)]
    across = 1 if len(pairs) <= 4 else 2 if len(pairs) <= 24 else _ZONES_ACROSS
    down = -(-len(pairs) // across)
    pairs += [("", "")] * (down * across - len(pairs))
    lines = (LetterRow(tuple(cell for pair in pairs[line::down] for cell in pair)) for line in range(down))
    return [LetterTable((LetterColumn("Fremløb"), LetterColumn("Neutralområde")) * across, tuple(lines))]
