"""Each customer's billed use, as a table to make the report to BBR from. It is not BBR's file format."""

from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path

from sqlmodel import select

from fjvdesk.core import danish
from fjvdesk.core.units import DECIMALS, ENERGY_UNITS, WATER, as_billed
from fjvdesk.exchange.write_table import Cell, write_table
from fjvdesk.office.bookkeeping.heat import heat_sales
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Utility
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site
from fjvdesk.office.yearend.review import refuse_unpriced
from fjvdesk.office.yearend.sales import Sale, YearSales, installations, year_sales
from fjvdesk.store.tables.register import Property

NOT_THE_FORMAT = "Tabellen er et grundlag for indberetningen. Den er ikke i BBR's filformat."
_TITLES = (
    "Værkets CVR",
    "Installation",
    "Adresse",
    "Postnr",
    "By",
    "BFE-nr",
    "Kundenr",
    "Fra",
    "Til",
    "Forbrug",
    "Enhed",
    "Målt eller skønnet",
    "Opgørelse",
    "Bemærkning",
)


def write_billed_use(books: Books, path: Path, year: int) -> tuple[int, list[str]]:
    """Writes a row for each statement's period, and returns the number of rows and what to know before reporting.

    A statement that is not issued says so, and one that cannot be calculated has its cause and no use.
    """
    refuse_unpriced(books, year)
    sold = year_sales(books, year)
    cvr = books.settings(Utility).cvr
    bfe_numbers = dict(books.session.exec(select(Property.id, Property.bfe)).all())
    customers = parties.customers(books)

    def place(site: Site) -> tuple[Cell, ...]:
        return cvr, site.number, site.street, site.postcode, site.town, bfe_numbers[site.property_id]

    rows: list[Sequence[Cell]] = []
    for supply, sales in heat_sales(books, books.tariff.year(year), sold):
        for sale in sorted(sales, key=lambda sale: sale.period):
            use = supply.metering.use_if_known(sale.period)
            basis = ""
            if use:
                basis = "Skønnet" if use.estimated else "Målt"
            who = (*place(sale.site), customers[sale.customer_id].number, sale.period.first, sale.period.last)
            quantity = _as_billed(sale, volume_alone=bool(use and use.volume_alone))
            rows.append((*who, *quantity, basis, str(sale.number or ""), "" if sale.number else "Ikke udstedt"))
    for row in sold.unknown:
        who = (*place(row.site), row.customer_number, row.period.first, row.period.last)
        rows.append((*who, None, "", "", "", f"Kan ikke beregnes: {row.reason}"))
    return write_table(path, _TITLES, rows), _warnings(sold)


def _as_billed(sale: Sale, *, volume_alone: bool) -> tuple[Decimal, str]:
    """The use in the unit that its price was in. It is the whole use, however many prices it was billed at."""
    if volume_alone:
        return Decimal(sale.figures["volume_m3"]), WATER
    kwh = Decimal(sale.figures["energy_kwh"])
    priced = [line for line in sale.lines if line.group == "usage" and line.unit in ENERGY_UNITS]
    unit = priced[0].unit if priced else "kWh"
    converted = as_billed(kwh, "kWh", unit)
    # A reading is rounded in the unit that it is billed in, so the lines may differ from the kWh in the last decimal.
    on_lines = sum((line.quantity for line in priced if line.charge == priced[0].charge), Decimal(0))
    last_decimal = Decimal(1).scaleb(-DECIMALS[unit])
    return (on_lines if abs(on_lines - converted) <= 2 * last_decimal else converted), unit


def _warnings(sold: YearSales) -> list[str]:
    texts = []
    if sold.unissued:
        count = danish.count(len(sold.unissued), "opgørelse", "opgørelser")
        texts.append(f"{count} er ikke udstedt. BBR skal have forbruget, som det er afregnet.")
    if sold.unknown:
        texts.append(f"{installations(sold.unknown)} kan ikke beregnes og står uden forbrug.")
    return texts
