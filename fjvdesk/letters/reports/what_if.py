"""The board's report on what a sheet would bring in, and from whom."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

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
from fjvdesk.tariff.assumed import assumptions
from fjvdesk.tariff.prices import PriceChange

_HARDEST = 10


def signed(value: Decimal, decimals: int = 2) -> str:
    return f"{'+' if rounded(value, decimals) > 0 else ''}{danish.number(value, decimals)}"


def percent_text(percent: Decimal | None) -> str:
    return "" if percent is None else f"{signed(percent, 1)} %"


def change_columns(first: str, before: str = "Før, kr.", after: str = "Efter, kr.") -> tuple[LetterColumn, ...]:
    figures = ((before, 4), (after, 4), ("Ændring, kr.", 4), ("Ændring", 3))
    return (LetterColumn(first, 10), *(LetterColumn(title, width, right=True) for title, width in figures))


def change_cells(change: AmountChange) -> tuple[str, ...]:
    return (
        danish.amount(change.before),
        danish.amount(change.after),
        signed(change.amount),
        percent_text(change.percent),
    )


def price_changes_table(changes: Sequence[PriceChange], *, with_vat: bool) -> LetterTable:
    titles = ("Før, kr.", "Efter, kr.", "Ændring")
    columns = (
        LetterColumn(f"Pris {'inkl.' if with_vat else 'uden'} moms", 14),
        *(LetterColumn(each, 4, right=True) for each in titles),
    )
    rows = []
    for change in changes:
        both = (
            danish.price(each.printed if with_vat else each.net) if each else "–"
            for each in (change.before, change.after)
        )
        unit = change.either.unit.removeprefix("kr.").strip()
        rows.append(
            LetterRow((f"{change.either.name} {unit}".strip(), *both, percent_text(change.percent)), change.either.row)
        )
    return LetterTable(columns, tuple(rows))


def counts_text(comparison: TariffComparison) -> str:
    more, same, less = map(danish.number, comparison.counts())
    whole = danish.count(len(comparison.effects), "installation", "installationer")
    return f"Af {whole} betaler {more} mere, {same} det samme og {less} mindre."


def break_even_text(even: BreakEven) -> str:
    each = [f"{danish.price(price.net)} {price.unit}{f' ({price.row})' if price.row else ''}" for price in even.prices]
    revenue = danish.number(even.revenue, 0)
    return f"Med »{even.prices[0].name}« på {danish.listing(each)} uden moms bliver indtægten ca. {revenue} kr."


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
    """Installations are named by number alone, as the report leaves the office."""
    net, name = comparison.net, year_name(year)
    moved = f"{signed(net.amount)} kr. ({percent_text(net.percent)}) mod de priser, der gjaldt i {name}."
    revenues = [LetterRow((each.text, *change_cells(each))) for each in comparison.revenues]
    labels, counts = zip(*comparison.spread() or [("", 0)], strict=True)
    blocks: list[Block] = [
        Highlight("Indtægt uden moms med de nye priser", danish.kroner(net.after), moved),
        LetterTable(
            change_columns("Indtægt uden moms"), (*revenues, LetterRow(("I alt", *change_cells(net)), style="total"))
        ),
    ]
    if even:
        blocks.append(Together((Heading("Energipris, der giver balance"), Text(break_even_text(even)))))
    if changes:
        blocks += [Heading("Priserne"), price_changes_table(changes, with_vat=False)]
    chart = BarChart(
        "Installationer efter årsregningens ændring i %", labels, (Series("", tuple(map(Decimal, counts))),)
    )
    blocks.append(Together((Heading("Sådan fordeler ændringen sig"), Text(counts_text(comparison)), chart)))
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
    billed = (
        each for each in assumptions(comparison.sheet) if each.location[0] in ("area", "yearly", "usage", "motivation")
    )
    return Document(
        "what_if",
        "Konsekvens af nye takster",
        day,
        tuple(blocks),
        subject=f"Takstblad {comparison.sheet.period} prøvet på forbruget i {name}",
        report=True,
        assumed=tuple(dict.fromkeys(each.text for each in billed)),
    )


def _hardest(title: str, effects: Sequence[Effect]) -> list[Block]:
    rows = tuple(LetterRow((f"Installation {each.number}", *change_cells(each))) for each in effects)
    return [Together((Heading(title), LetterTable(change_columns("Årsregning inkl. moms"), rows)))] if rows else []
