"""The year's key figures beside those of the years before it, as a page or a spreadsheet."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from functools import partial
from pathlib import Path

from fjvdesk.billing.trials.standard_house import House
from fjvdesk.core import danish
from fjvdesk.core.files import write_bytes
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import year_name
from fjvdesk.core.units import convert
from fjvdesk.exchange.write_table import Cell, write_table
from fjvdesk.letters.model.blocks import Series
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.render.pdf import render
from fjvdesk.letters.reports.key_figures import FigureChart, FigureRow, KeyFigures, key_figures_report
from fjvdesk.office.bookkeeping.closing import REVENUE_ACCOUNTS
from fjvdesk.office.bookkeeping.year_figures import YearFigures, first_known_year, year_figures
from fjvdesk.office.ledger.bookkeeping import LEDGER_ACCOUNTS
from fjvdesk.office.output import printing
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.tariffs.houses import standard_houses
from fjvdesk.office.yearend import sales, summary
from fjvdesk.office.yearend.review import refuse_unpriced

YEARS_SHOWN = 5
Figure = Callable[[YearFigures], Decimal | None]

_METHOD = (
    "Indtægterne er uden moms og hører til det år, varmen er brugt i, uanset hvornår opgørelsen er udstedt.",
    "Gennemsnitsprisen er faste bidrag, varmeforbrug og motivationstarif delt med den solgte varme.",
    "Temperaturerne er målt hos kunderne og vægtet efter vandmængden. Husenes priser følger årets sidste takstblad.",
    "En streg betyder, at tallet ikke kendes.",
)
_RECOVERY = (
    "Dækningen medregner ikke tilslutnings-, udvidelses- og byggemodningsbidrag eller tilbagebetalt overskud. "
    "Den er vejledende og træder ikke i stedet for priseftervisningen."
)


def key_figures(books: Books, year: int) -> KeyFigures:
    """The year and up to four before it. An earlier year of which nothing is known is left out."""
    refuse_unpriced(books, year)
    first_year = max(year - YEARS_SHOWN + 1, first_known_year(books))
    years = [year_figures(books, earlier) for earlier in range(first_year, year)]
    years = [figures for figures in years if _has_figures(figures)]
    years.append(year_figures(books, year))
    houses = standard_houses(books)
    rows = [*_heat_rows(years), *_revenue_rows(years), *_price_rows(years, houses), *_plant_rows(years)]
    notes: list[str] = []
    for figures in years[:-1]:
        notes += _reservations(books, figures)
    notes += _METHOD
    if any(figures.recovery is not None for figures in years):
        notes.append(_RECOVERY)
    return KeyFigures(
        years=tuple(year_name(figures.period) for figures in years),
        rows=[row for row in rows if any(value is not None for value in row.values)],
        charts=_charts(years, houses),
        warnings=list(_reservations(books, years[-1])),
        notes=notes,
        unknown=[sales.named(row) for row in years[-1].sold.unknown],
    )


def report(books: Books, figures: KeyFigures) -> Document:
    return key_figures_report(figures, books.today, parties.sender(books))


def write_figures(books: Books, path: Path, figures: KeyFigures) -> None:
    """As PDF, XLSX or CSV, by the path's suffix."""
    summary.refuse_unknown_kind(path)
    if path.suffix.lower() == ".pdf":
        printing.refuse_unwritable(path, folder=False)
        write_bytes(path, render(report(books, figures)))
        return
    rows: list[Sequence[Cell]] = [(row.section, row.name, row.unit, *row.values) for row in figures.rows]
    blanks = [None] * (len(figures.years) + 1)
    rows += [("Bemærk", text, *blanks) for text in (*figures.warnings, *figures.unknown, *figures.notes)]
    write_table(path, ("Afsnit", "Post", "Enhed", *figures.years), rows)


def _has_figures(figures: YearFigures) -> bool:
    return figures.mwh is not None or bool(figures.typed.model_dump(exclude_none=True))


def _values(years: Sequence[YearFigures], figure: Figure, decimals: int) -> tuple[Decimal | None, ...]:
    values = map(figure, years)
    return tuple(None if value is None else rounded(value, decimals) for value in values)


def _row(years: Sequence[YearFigures], section: str, name: str, unit: str, decimals: int, figure: Figure) -> FigureRow:
    return FigureRow(section, name, unit, decimals, _values(years, figure, decimals))


def _heat_rows(years: Sequence[YearFigures]) -> Iterator[FigureRow]:
    row = partial(_row, years, "Varme")
    yield row("Solgt varme", "MWh", 3, lambda year: year.mwh)
    yield row("Solgt varme", "GJ", 2, lambda year: year.gj)
    yield row("Målere ved årets slutning", "stk.", 0, lambda year: Decimal(year.heat.meters) or None)
    yield row("Afregnet areal", "m²", 0, lambda year: year.area)
    yield row("Fremløb i gennemsnit", "°C", 1, lambda year: year.heat.supply.degrees)
    yield row("Retur i gennemsnit", "°C", 1, lambda year: year.heat.returned.degrees)
    yield row("Afkøling i gennemsnit", "°C", 1, lambda year: year.cooling)


def _revenue_rows(years: Sequence[YearFigures]) -> Iterator[FigureRow]:
    row = partial(_row, years, "Indtægter uden moms")
    for account in REVENUE_ACCOUNTS:
        earned = row(LEDGER_ACCOUNTS[account][1], "kr.", 2, partial(_earned, account))
        if any(earned.values):
            yield earned
    whole = row("Indtægter i alt", "kr.", 2, lambda year: year.earned(*REVENUE_ACCOUNTS))
    yield whole._replace(strong=True)


def _price_rows(years: Sequence[YearFigures], houses: Sequence[House]) -> Iterator[FigureRow]:
    row = partial(_row, years, "Priser")
    yield row("Gennemsnitspris uden moms", "kr./GJ", 0, lambda year: year.price_per(year.gj))
    yield row("Gennemsnitspris uden moms", "kr./MWh", 0, lambda year: year.price_per(year.mwh))
    for position, house in enumerate(houses):
        yield row(f"{house.title}, med moms", "kr.", 2, partial(_house_price, position))


def _plant_rows(years: Sequence[YearFigures]) -> Iterator[FigureRow]:
    row = partial(_row, years, "Nettab og dækning")
    yield row("Varme sendt ud i nettet", "MWh", 3, lambda year: year.typed.produced_mwh)
    yield row("Nettab", "MWh", 3, lambda year: year.loss_mwh)
    yield row("Nettab", "%", 1, lambda year: year.loss_percent)
    yield row("Indtægter til dækning", "kr.", 2, lambda year: year.recovering)
    yield row("Heraf andre indtægter", "kr.", 2, lambda year: year.typed.other_income)
    yield row("Omkostninger", "kr.", 2, lambda year: year.typed.costs)
    yield row("Årets overdækning (+) eller underdækning (−)", "kr.", 2, lambda year: year.recovery)._replace(
        strong=True
    )
    yield row("Overført fra tidligere år", "kr.", 2, lambda year: year.typed.brought_forward)
    yield row("Overføres til næste år", "kr.", 2, lambda year: year.carried_forward)


def _charts(years: Sequence[YearFigures], houses: Sequence[House]) -> list[FigureChart]:
    def series(name: str, figure: Figure) -> Series:
        return Series(name, _values(years, figure, 1))

    heat = [series("Solgt", lambda year: year.mwh), series("Nettab", lambda year: year.loss_mwh)]
    revenue = [series(LEDGER_ACCOUNTS[account][1], partial(_thousands, account)) for account in ("yearly", "usage")]
    temperatures = [
        series("Fremløb", lambda year: year.heat.supply.degrees),
        series("Retur", lambda year: year.heat.returned.degrees),
    ]
    prices = []
    for position, house in enumerate(houses[:3]):  # a chart has three shades
        prices.append(series(f"{danish.number(house.m2)} m²", partial(_house_price, position)))
    charts = []
    for title, unit, candidates in (
        ("Varme", "MWh", heat),
        ("Indtægter", "1.000 kr.", revenue),
        ("Temperaturer", "°C", temperatures),
        ("Standardhuse", "kr. om året", prices),
    ):
        if drawn := tuple(candidate for candidate in candidates if any(candidate.values)):
            charts.append(FigureChart(title, unit, drawn))
    return charts


def _earned(account: str, year: YearFigures) -> Decimal | None:
    return year.earned(account)


def _thousands(account: str, year: YearFigures) -> Decimal | None:
    earned = year.earned(account)
    return None if earned is None else earned / 1000


def _house_price(position: int, year: YearFigures) -> Decimal | None:
    return year.house_prices[position]


def _reservations(books: Books, figures: YearFigures) -> Iterator[str]:
    """What a reader must know before she compares the year with another."""
    name = year_name(figures.period)
    heat = figures.heat
    if books.today < figures.period.last:
        yield f"{name} slutter først {danish.day(figures.period.last)}."
    if figures.revenue is None and heat.installations:
        yield f"{name} er ikke afregnet her. Varmen er det målte eller indlæste forbrug."
    if figures.sold.unissued:
        count = danish.count(len(figures.sold.unissued), "opgørelse", "opgørelser")
        yield f"{name} er foreløbigt: {count} er beregnet, men ikke udstedt."
    if heat.unknown:
        count = danish.count(len(heat.unknown), "installation", "installationer")
        yield f"{name} er ufuldstændigt: {count} kan ikke beregnes og er ikke med."
    if not figures.billed_from_start:
        yield f"{name} er ufuldstændigt, da afregningen her begyndte inde i året."
    if not figures.whole and figures.typed.model_dump(exclude_none=True):
        yield f"Nettab og dækning for {name} kan først opgøres, når hele årets salg kendes."
    if heat.from_water_kwh:
        mwh = danish.number(convert(heat.from_water_kwh, "kWh", "MWh"), 3)
        yield f"{mwh} MWh i {name} er målt som m³ og omregnet ved 35 °C afkøling."
    if figures.loss_mwh is not None and figures.loss_mwh < 0:
        yield f"Der er solgt mere varme i {name}, end der er sendt ud i nettet. Kontrollér produktionen."
