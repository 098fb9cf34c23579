"""The board's report on what a sheet would bring in, and from whom."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.trials.comparison import AmountChange, BreakEven, Effect, TariffComparison
from fjvdesk.core import danish
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import Period, year_name
from fjvdesk.letters.model.blocks import (
    BarChart,
    Block,
    Heading,
    Highlight,
    LetterColumn,
    LetterRow,
    LetterTable,
    Series,
    Text,
    Together,
)
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.passages.parts import figure_columns
from fjvdesk.tariff.assumed import assumptions
from fjvdesk.tariff.prices import Price, PriceChange

_HARDEST = 10  # installations in each list of those that are hit hardest
_BILLED_YEARLY = ("area", "yearly", "usage", "motivation")  # the sheet's sections that a year's bill rests on


def signed(value: Decimal, decimals: int = 2) -> str:
    """A change with its sign, also when that is a plus: "+12,50"."""
    plus = "+" if rounded(value, decimals) > 0 else ""
    return plus + danish.number(value, decimals)


def percent_text(percent: Decimal | None) -> str:
    return "" if percent is None else f"{signed(percent, 1)} %"


def change_columns(first: str, before: str = "Før, kr.", after: str = "Efter, kr.") -> tuple[LetterColumn, ...]:
    """A column for the name, and those that `change_cells` fills."""
    amounts = figure_columns(before, after, "Ændring, kr.", width=4)
    return (LetterColumn(first, 10), *amounts, LetterColumn("Ændring", 3, right=True))


def change_cells(change: AmountChange) -> tuple[str, ...]:
    return (
        danish.amount(change.before),
        danish.amount(change.after),
        signed(change.amount),
        percent_text(change.percent),
    )


def price_changes_table(changes: Sequence[PriceChange], *, with_vat: bool) -> LetterTable:
    def cell(price: Price | None) -> str:
        if price is None:
            return "–"
        return danish.price(price.printed if with_vat else price.net)

    rows = []
    for change in changes:
        unit = change.either.unit.removeprefix("kr.").strip()
        name = f"{change.either.name} {unit}".strip()
        cells = (name, cell(change.before), cell(change.after), percent_text(change.percent))
        rows.append(LetterRow(cells, note=change.either.row))
    first = LetterColumn("Pris inkl. moms" if with_vat else "Pris uden moms", 14)
    return LetterTable((first, *figure_columns("Før, kr.", "Efter, kr.", "Ændring", width=4)), tuple(rows))


def counts_text(comparison: TariffComparison) -> str:
    more, same, less = map(danish.number, comparison.counts())
    whole = danish.count(len(comparison.effects), "installation", "installationer")
    return f"Af {whole} betaler {more} mere, {same} det samme og {less} mindre."


def break_even_text(even: BreakEven) -> str:
    prices = []
    for price in even.prices:
        row = f" ({price.row})" if price.row else ""
        prices.append(f"{danish.price(price.net)} {price.unit}{row}")
    revenue = danish.number(even.revenue, 0)
    return f"Med »{even.prices[0].name}« på {danish.listing(prices)} uden moms bliver indtægten ca. {revenue} kr."


def board_report(
    comparison: TariffComparison,
    year: Period,
    day: date,
    *,
    changes: Sequence[PriceChange],
    houses: Sequence[tuple[str, AmountChange]],
    left_out: int,
    even: BreakEven | None,
) -> Document:
    """The report on a sheet tried on a year's use. It leaves the office, so it names installations by number alone."""
    net = comparison.net
    name = year_name(year)
    moved = f"{signed(net.amount)} kr. ({percent_text(net.percent)}) mod de priser, der gjaldt i {name}."
    revenues = [LetterRow((revenue.text, *change_cells(revenue))) for revenue in comparison.revenues]
    revenues.append(LetterRow(("I alt", *change_cells(net)), style="total"))
    blocks: list[Block] = [
        Highlight("Indtægt uden moms med de nye priser", danish.kroner(net.after), moved),
        LetterTable(change_columns("Indtægt uden moms"), tuple(revenues)),
    ]
    if even:
        blocks.append(Together((Heading("Energipris, der giver balance"), Text(break_even_text(even)))))
    if changes:
        blocks += [Heading("Priserne"), price_changes_table(changes, with_vat=False)]
    blocks.append(_spread(comparison))
    if houses:
        rows = tuple(LetterRow((title, *change_cells(change))) for title, change in houses)
        blocks.append(LetterTable(change_columns("Årsregning inkl. moms"), rows))
    blocks += _hardest("Største stigninger i kroner", comparison.hardest_hit(_HARDEST))
    blocks += _hardest("Største stigninger i procent", comparison.hardest_hit(_HARDEST, by_percent=True))
    basis = (
        f"Beregningen bruger det målte forbrug og de målte temperaturer i {name}, uden korrektion for vejret. "
        "Gebyrer og tilslutningsbidrag er ikke med."
    )
    if left_out:
        basis += f" Udeladt, fordi oplysninger mangler: {danish.count(left_out, 'installation', 'installationer')}."
    blocks.append(Text(basis, "small"))
    assumed = [value.text for value in assumptions(comparison.sheet) if value.location[0] in _BILLED_YEARLY]
    return Document(
        kind=DocumentKind.WHAT_IF,
        title="Konsekvens af nye takster",
        day=day,
        blocks=tuple(blocks),
        subject=f"Takstblad {comparison.sheet.period} prøvet på forbruget i {name}",
        report=True,
        assumed=tuple(dict.fromkeys(assumed)),
    )


def _spread(comparison: TariffComparison) -> Block:
    """The chart of how many installations get how large a change."""
    bands = comparison.spread() or [("", 0)]
    labels = tuple(label for label, _ in bands)
    counts = tuple(Decimal(count) for _, count in bands)
    chart = BarChart("Installationer efter årsregningens ændring i %", labels, (Series("", counts),))
    return Together((Heading("Sådan fordeler ændringen sig"), Text(counts_text(comparison)), chart))


def _hardest(title: str, effects: Sequence[Effect]) -> list[Block]:
    rows = tuple(LetterRow((f"Installation {effect.number}", *change_cells(effect))) for effect in effects)
    return [Together((Heading(title), LetterTable(change_columns("Årsregning inkl. moms"), rows)))] if rows else []
