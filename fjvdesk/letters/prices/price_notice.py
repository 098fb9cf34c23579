"""The letter that tells one customer of a price rise: from when, how much, and why."""

from collections.abc import Mapping, Sequence
from datetime import date

from fjvdesk.billing.aconto.budget import ExpectedUse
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

KIND = "price_notice"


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
    """`changes` holds the sheet's prices, of which the letter shows those that this customer pays.

    `others` are sentences about the rises that a yearly figure does not show.
    """
    whole = rise.with_vat
    paid = {(line.group, line.charge, line.price) for bill in (rise.before, rise.after) for line in bill.lines}
    own = [
        change
        for change in changes
        if all((each.group, each.id, each.net) in paid for each in (change.before, change.after) if each)
    ]
    blocks: list[Block] = [
        _answer(rise, change_day),
        Heading("Derfor ændrer vi priserne"),
        Text(reason),
        *([price_changes_table(own, with_vat=True)] if own else []),
        *(_whole_year(rise, use) if own or rise.with_vat.amount else []),
        *([rates_section(new_rates)] if new_rates else []),
        *((Heading("Gebyrer og motivationstarif"), Bullets(tuple(others))) if others else ()),
        *(Text(texts[key]) for key in (KIND, "advice", "complaints") if texts.get(key)),
    ]
    return Document(
        KIND,
        "Varsel om prisstigning",
        day,
        tuple(blocks),
        period=Period(change_day, change_day),
        assumed=rise.after.assumed,
        figures={"before": str(whole.before), "after": str(whole.after), "lead": rise.lead or ""},
    )


def _answer(rise: PriceRise, change_day: date) -> Highlight:
    whole, day = rise.with_vat, danish.long_day(change_day)
    if not whole.amount:
        return Highlight("Vi ændrer nogle af vores takster", day, "Din udgift til faste bidrag og forbrug er uændret.")
    percent = f" ({percent_text(whole.percent)})" if whole.percent else ""
    return Highlight(
        f"Fra {day} {'falder' if whole.amount < 0 else 'stiger'} din udgift til varme med ca.",
        f"{danish.number(abs(rise.a_month), 0 if abs(rise.a_month) >= 1 else 2)} kr. om måneden",
        f"Det er {danish.kroner(abs(whole.amount))} om året inkl. moms{percent}.",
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
