"""The letter that tells one customer of a price rise: from when, how much, and why."""

from collections.abc import Mapping, Sequence
from datetime import date

from fjvdesk.billing.aconto.budget import ExpectedUse
from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.pricing.lines import measure
from fjvdesk.billing.trials.comparison import AmountChange
from fjvdesk.billing.trials.price_rise import PriceRise
from fjvdesk.core import danish
from fjvdesk.core.periods import Period
from fjvdesk.letters.model.blocks import Block, Bullets, Heading, Highlight, LetterRow, LetterTable, Text
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.prices.new_rates import NewRates, rates_section
from fjvdesk.letters.reports.what_if import change_cells, change_columns, percent_text, price_changes_table
from fjvdesk.tariff.prices import PriceChange


def price_notice(
    rise: PriceRise,
    use: ExpectedUse,
    changes: Sequence[PriceChange],
    change_day: date,
    day: date,
    reason: str,
    texts: Mapping[str, str],
    others: Sequence[str] = (),
    new_rates: NewRates | None = None,
) -> Document:
    """The notice, dated `day`, of the prices that hold from `change_day`.

    `changes` holds the sheet's prices, of which the letter shows those that this customer pays.
    `others` are sentences about the rises that a yearly figure does not show.
    """
    yearly = rise.with_vat
    paid_changes = _paid_by_customer(changes, rise)
    blocks: list[Block] = [_answer(rise, change_day), Heading("Derfor ændrer vi priserne"), Text(reason)]
    if paid_changes:
        blocks.append(price_changes_table(paid_changes, with_vat=True))
    if paid_changes or yearly.amount:
        blocks += _whole_year(rise, use)
    if new_rates:
        blocks.append(rates_section(new_rates))
    if others:
        blocks += [Heading("Gebyrer og motivationstarif"), Bullets(tuple(others))]
    for text_id in ("price_notice", "advice", "complaints"):
        if texts.get(text_id):
            blocks.append(Text(texts[text_id]))
    return Document(
        kind=DocumentKind.PRICE_NOTICE,
        title="Varsel om prisstigning",
        day=day,
        blocks=tuple(blocks),
        period=Period(change_day, change_day),
        assumed=rise.after.assumed,
        figures={"before": str(yearly.before), "after": str(yearly.after), "lead": rise.lead or ""},
    )


def _paid_by_customer(changes: Sequence[PriceChange], rise: PriceRise) -> list[PriceChange]:
    """The changes whose old and new price both appear on this customer's bills."""
    billed = {(line.group, line.charge, line.price) for line in (*rise.before.lines, *rise.after.lines)}
    paid = []
    for change in changes:
        prices = [price for price in (change.before, change.after) if price]
        if all((price.group, price.id, price.net) in billed for price in prices):
            paid.append(change)
    return paid


def _answer(rise: PriceRise, change_day: date) -> Highlight:
    yearly = rise.with_vat
    day = danish.long_day(change_day)
    if not yearly.amount:
        return Highlight("Vi ændrer nogle af vores takster", day, "Din udgift til faste bidrag og forbrug er uændret.")
    direction = "falder" if yearly.amount < 0 else "stiger"
    monthly = abs(rise.a_month)
    decimals = 0 if monthly >= 1 else 2
    percent = f" ({percent_text(yearly.percent)})" if yearly.percent else ""
    return Highlight(
        f"Fra {day} {direction} din udgift til varme med ca.",
        f"{danish.number(monthly, decimals)} kr. om måneden",
        f"Det er {danish.kroner(abs(yearly.amount))} om året inkl. moms{percent}.",
    )


def _whole_year(rise: PriceRise, use: ExpectedUse) -> list[Block]:
    rows = (
        LetterRow(("Faste bidrag", *change_cells(rise.part("yearly")))),
        LetterRow(("Forbrug", *change_cells(rise.part("usage")))),
        LetterRow(("Moms 25 %", *change_cells(AmountChange(rise.before.vat, rise.after.vat)))),
        LetterRow(("I alt inkl. moms", *change_cells(rise.with_vat)), style="total"),
    )
    expected = measure(use.volume, "m³") if use.volume_alone else measure(use.kwh / 1000, "MWh")
    basis = (
        f"Vi regner med et forbrug på {expected} om året og uden motivationstarif. "
        "Du betaler altid for dit faktiske forbrug."
    )
    return [LetterTable(change_columns("Din udgift for et helt år"), rows), Text(basis, "small")]
